"""Nishimura et al.: eqs. 2 to 8 as printed, and an integration of eq. 1. The paper prints no result."""

import numpy as np
import pytest

from tunnelkit.course.nishimura.printed import integrated_ratio, pressure_ratio, unit_soil
from tunnelkit.support import minimum_support, radial_stress

ZETA_2 = np.degrees(np.arcsin(1 / 3))


@pytest.mark.parametrize("phi", [0, 1e-9, 5, ZETA_2 - 1e-9, ZETA_2, 30, 45])
@pytest.mark.parametrize("angle", [0, 70, 180])
@pytest.mark.parametrize(("depth", "cohesion"), [(1.2, 0), (2, 0.3), (8, 2)])
def test_equation_4_integrates_equation_1(phi, angle, depth, cohesion):
    inputs = {"depth_ratio": depth, "friction_angle": phi, "cohesion_ratio": cohesion, "angle": angle}
    assert pressure_ratio(**inputs) == pytest.approx(integrated_ratio(**inputs), abs=1e-9)


@pytest.mark.parametrize("phi", [10, 30, 40])
def test_equations_2_and_5_as_printed(phi):
    rho, c, sin, cos = 3, 0.3, np.sin(np.radians(phi)), np.cos(np.radians(phi))
    zeta, sc = (1 + sin) / (1 - sin), 2 * c * cos / (1 - sin)
    first = 2 / (zeta + 1) * rho ** (1 - zeta)
    five = first + (1 - rho ** (2 - zeta)) / (zeta - 2) / rho + sc / (zeta - 1) / rho * (first - 1)
    two = (
        (0.7 + sc / (zeta - 1)) * rho ** (zeta - 1)
        - sc / (zeta - 1)
        + 0.5 / (zeta - 2) * rho * (1 - rho ** (zeta - 2))
    )
    soil = unit_soil(friction_angle=phi, cohesion_ratio=c)
    assert minimum_support(radius=1, depth=rho, soil=soil).ratio == pytest.approx(five, rel=1e-11)
    assert radial_stress(radius=1, distance=rho, pressure=0.7, soil=soil, angle=60) == pytest.approx(
        two, rel=1e-11
    )


def test_equation_6_as_printed():
    rho, c = np.array([[1.5], [2], [6]]), np.array([0, 1, 3])
    ours = minimum_support(radius=1, depth=rho, soil=unit_soil(friction_angle=0, cohesion_ratio=c)).ratio
    assert ours == pytest.approx(2 - 1 / rho - (2 * np.log(rho) + 1) / rho * c, abs=1e-13)


def test_depth_helps_a_sand_and_hurts_a_clay():
    depth = np.arange(2.0, 6.0)
    assert (np.diff(pressure_ratio(depth_ratio=depth, friction_angle=30, cohesion_ratio=0.3)) < 0).all()
    assert (np.diff(pressure_ratio(depth_ratio=depth, friction_angle=0, cohesion_ratio=0.3)) > 0).all()
