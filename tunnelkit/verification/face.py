"""The wedge ahead of the face, and the silo that stands on it."""

from collections.abc import Iterator

import numpy as np

from tunnelkit.course.comparison import Comparison
from tunnelkit.drive import FaceSupport, analyse_face
from tunnelkit.drive.face import silo_stress
from tunnelkit.fem import Hole
from tunnelkit.ground import GRAVITY, Ground, Layer

TUNNEL = Hole(depth=12, radius=3)
OVERBURDEN = 2 * GRAVITY * 12


def _soil(friction_angle: float, thickness: float = 60, cohesion: float = 0) -> Layer:
    return Layer(thickness=thickness, density=2, cohesion=cohesion, friction_angle=friction_angle)


def rankine() -> Iterator[Comparison]:
    found = analyse_face(
        ground=Ground(layers=[_soil(30)]), tunnel=TUNNEL, support=FaceSupport(lateral_ratio=0)
    )
    yield Comparison.of("the angle", 60, found.wedge.angle)
    yield Comparison.of("the pressure", OVERBURDEN / 3, found.wedge_pressure)


def fluid() -> Iterator[Comparison]:
    found = analyse_face(
        ground=Ground(layers=[_soil(0)], water_table=0),
        tunnel=TUNNEL,
        support=FaceSupport(earth_factor=1, water_factor=1, unit_weight=0),
    )
    yield Comparison.of("by the wedge", OVERBURDEN, found.terms["wedge"])
    yield Comparison.of("by the stability number", OVERBURDEN, found.terms["stability"])


def silo() -> Iterator[Comparison]:
    """Check the silo's stress in one soil that is cut into three layers.

    Its area over its perimeter is 1.2 m.
    """
    ground = Ground(layers=[_soil(30, thickness, 5) for thickness in (3, 4, 30)], surcharge=50)
    friction = 0.8 * np.tan(np.pi / 6)
    left = np.exp(-friction * 9 / 1.2)
    exact = (1.2 * 2 * GRAVITY - 5) / friction * (1 - left) + 50 * left
    yield Comparison.of("the stress at 9 m", exact, silo_stress(ground, 9, np.array([1.2])))
