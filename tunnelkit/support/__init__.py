"""The support pressure that a shallow tunnel needs, after Nishimura, Kohno, Kawabata & Ogawa.

Equation numbers are theirs. `depth` is that of the axis, angles run from the crown, compression is positive.
"""

from tunnelkit.ground.arching import loosening_half_width, loosening_pressure
from tunnelkit.support.analysis import analyse_support
from tunnelkit.support.bounds import limit_analysis
from tunnelkit.support.plastic_zone import minimum_support, plastic_radius, radial_stress, wall_pressure

__all__ = [
    "analyse_support",
    "limit_analysis",
    "loosening_half_width",
    "loosening_pressure",
    "minimum_support",
    "plastic_radius",
    "radial_stress",
    "wall_pressure",
]
