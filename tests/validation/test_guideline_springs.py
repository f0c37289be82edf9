"""The guideline's Table 3.6-1 and its text, and our cylinder against two classical limits."""

import numpy as np
import pytest

from tunnelkit.course.guideline.printed import PAPER
from tunnelkit.seismic import cylinder_factors, ground_springs


def test_our_reading_of_the_waterworks_formula_lies_in_the_texts_ranges():
    stated = PAPER["figure_3_6_1"]
    found = ground_springs(
        rule="waterworks_fem", shear_modulus=1, diameter=2, ground_thickness=stated["ground_thickness"]
    )
    assert stated["axial"][0] < found.axial < stated["axial"][1]
    assert stated["transverse"][0] < found.vertical < stated["transverse"][1]


def test_the_gas_spring_is_independent_of_g_and_warns():
    found = ground_springs(rule="gas", shear_modulus=np.array([1e4, 1e5]), diameter=0.6)
    assert found.axial == pytest.approx(0.6 * np.pi * 60 * 98.0665)
    assert found.warnings


def test_the_axial_factor_in_the_usual_range():
    least, most = PAPER["figure_3_6_2"]["usual"]
    found = np.abs(
        cylinder_factors(
            diameter_ratio=np.array([[1e-3], [0.02]]), poisson=0.45, speed_ratio=np.array([1, 3])
        ).axial
    )
    assert ((least < found) & (found < most)).all()
