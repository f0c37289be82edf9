import numpy as np
import pytest

from tunnelkit.ground import GRAVITY, cone

# Net resistance, friction and effective stress in kPa: dense sand, loose sand, silt, and two clays.
NET, FRICTION, STRESS = np.array(
    [(2e4, 120, 100), (4e3, 25, 60), (2e3, 30, 80), (800, 25, 90), (2e3, 80, 150)]
).T
INDEX = cone.normalised_index(NET, FRICTION, STRESS)


def test_the_index_satisfies_its_own_exponent():
    exponent = np.minimum(0.381 * INDEX + 0.05 * STRESS / 100 - 0.15, 1)
    resistance, percent = NET / 100 * (100 / STRESS) ** exponent, 100 * FRICTION / NET
    assert np.sqrt((3.47 - np.log10(resistance)) ** 2 + (1.22 + np.log10(percent)) ** 2) == pytest.approx(
        INDEX
    )
    assert list(INDEX > cone.CLAY_INDEX) == [False, False, False, True, True]


def test_the_blow_count_is_a_little_under_that_of_another_correlation():
    """Jefferies & Davies (1993) give N at 60 % of the energy, and a Japanese hammer delivers about 78 %."""
    resistance = NET + 2 * STRESS
    other = resistance / 100 / (8.5 * (1 - INDEX / 4.6)) * 60 / 78
    ratio = cone.blow_count(resistance, INDEX) / other
    assert ratio.min() > 0.7 and ratio.max() < 1.25


def test_the_modulus_is_a_fifth_of_the_shear_modulus_at_rest_and_near_that_of_a_log():
    density = cone.unit_weight(NET, FRICTION) / GRAVITY
    modulus = cone.youngs_modulus(NET, INDEX)
    assert modulus == pytest.approx(0.2 * density * cone.shear_velocity(NET, INDEX) ** 2, rel=0.2)
    of_a_log = np.where(INDEX > 2.6, 112 * NET / 14, 700 * cone.blow_count(NET + 2 * STRESS, INDEX))
    assert modulus[[0, 3, 4]] == pytest.approx(of_a_log[[0, 3, 4]], rel=0.3)


def test_peat_is_light():
    assert cone.unit_weight(np.array([300.0, 5000.0]), np.array([24.0, 30.0])) == pytest.approx([11, 19])
