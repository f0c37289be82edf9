"""The defaults that `[face]` and `[drive]` share with their solvers."""

UNIT_WEIGHTS = {"slurry": 12.0, "earth_pressure": 14.0}
"""The unit weight of what fills the chamber, in kN/m³."""
TOLERANCES = {"slurry": 10.0, "earth_pressure": 30.0}
"""By how much the pressure strays from its setting, in kPa."""
EARTH_FACTOR = 1.5
WATER_FACTOR = 1.05
OVERBURDEN_SHARE = 0.9

TAIL_LENGTH = 2.0
"""The length of the tail void, in m. It is the shortest that Miyakawa et al. give a factor for."""
NEGLIGIBLE_SETTLEMENT = 0.01
"""The limit on both the settlement and the heave of the surface, in m."""
WALL_SEGMENTS = 64
"""The number of elements around a tunnel."""
CONSOLIDATION_YEARS = 100.0
