"""Nishimura et al.'s open question: their eq. 5, and Terzaghi's pressure, against limit analysis."""

from functools import cache

from tunnelkit import support
from tunnelkit.course.nishimura.printed import unit_soil
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.support.bounds import MOST_TRIANGLES, LimitAnalysis

DEPTH_RATIOS = (1.5, 6)
FRICTION_ANGLES = (0, 10, 25, 40)
COHESION_RATIOS = (0, 0.3, 1)
MAP_TRIANGLES = 500
"""The map has 22 analyses, so their meshes stay coarse. That widens the bounds, and they still hold."""


@cache
def bounds(
    depth_ratio: float,
    friction_angle: float,
    cohesion_ratio: float,
    tolerance: float = 1.0,
    most_triangles: int = MOST_TRIANGLES,
) -> LimitAnalysis:
    """The bounds on the support pressure with γ = 1 and a = 1, and the base three radii below the invert."""
    soil = Layer(
        thickness=depth_ratio + 4, density=1 / GRAVITY, cohesion=cohesion_ratio, friction_angle=friction_angle
    )
    return support.limit_analysis(
        ground=Ground(layers=[soil]),
        radius=1,
        depth=depth_ratio,
        blow_out=False,
        tolerance=tolerance,
        most_triangles=most_triangles,
    )


def closed_forms(depth_ratio: float, friction_angle: float, cohesion_ratio: float) -> tuple[float, float]:
    """Eq. 5, and Terzaghi's pressure with the cover, over γa."""
    soil = unit_soil(friction_angle=friction_angle, cohesion_ratio=cohesion_ratio)
    least = support.minimum_support(radius=1, depth=depth_ratio, soil=soil).pressure
    return float(least), float(support.loosening_pressure(radius=1, cover=depth_ratio - 1, soil=soil))
