"""The defaults and limits that `[vibration]` and `[train]` share with their solvers."""

LEAST_DAMPING = 0.005
"""With less damping, the peaks of the ground's response are too sharp to resolve."""
USUAL_DAMPING = 0.02
"""A train's analysis takes this for a layer that has none."""
BEDROCK_DAMPING = 0.01
"""A train's analysis takes this for a bedrock that has none."""
SLAB_DAMPING = 0.1

HIGHEST = 80.0
"""The last band of a pulse or a record, in Hz."""
LONGEST_LOAD = 300.0
"""The longest record of a load, in s."""
REACH = 30.0
"""The line along the surface is as long as the tunnel is deep, up to this length in m."""
PLANE_FINENESS = 5.0
"""The elements to a wavelength, in plane strain."""
GUIDED_FINENESS = 3.5
"""The elements to a wavelength, in two and a half dimensions."""

LOWEST_BAND = 4
"""The first band of a train, in Hz."""
VIBRATION_BANDS, NOISE_BANDS = 80, 250
"""The bands that a level of vibration and one of noise must reach to be whole, in Hz."""
MESHED_BANDS = 80
"""The last band that finite elements solve, in Hz."""
WORN = 10
"""What FTA adds for worn wheels, in dB."""
DAY_TRAINS, NIGHT_TRAINS = 400, 60

# One axle of a metro car. `Vehicle` gives the units.
WHEELSET_MASS = 1.5
BOGIE_MASS = 1.25
SUSPENSION_STIFFNESS = 1500.0
SUSPENSION_DAMPING = 20.0
CONTACT_STIFFNESS = 2.4e6
AXLE_SPACING = 5.0
TRAIN_LENGTH = 120.0

# Its track. `Track` gives the units.
RAIL_MASS = 0.0602
RAIL_STIFFNESS = 6380.0
PAD_STIFFNESS = 4e4
PAD_DAMPING = 0.075
PAD_SPACING = 0.6
SLEEPER_MASS = 0.3
BALLAST_STIFFNESS = 2e5
BALLAST_DAMPING = 0.25
SLAB_STIFFNESS = 1.4e6
