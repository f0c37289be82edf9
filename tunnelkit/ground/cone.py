"""What a cone penetration test says of the soil, by published correlations. Stresses are in kPa.

The forms are those of Robertson (2009, 2010), Kulhawy & Mayne (1990), Lengkeek et al. (2018) and Suzuki et
al. (2003). They were taken from secondary sources, and not from those papers.
"""

import numpy as np

from tunnelkit.core.checks import Array

ATMOSPHERE = 100.0
CONE_FACTOR = 14.0
"""N_kt: the net cone resistance over the undrained strength."""
MODULUS_SHARE = 0.25
"""The share of Robertson's modulus that is taken."""
MODULUS_FACTOR = 0.015 * MODULUS_SHARE
CLAY_INDEX = 2.6
"""Above this behaviour index a soil acts as a clay."""
GREATEST_NORMALISER = 1.7
"""The most that a low stress multiplies the resistance by (Youd et al. 2001). Else a crust is sand."""


def corrected_resistance(resistance: Array, pore_pressure: Array, area_ratio: float) -> Array:
    """q_t, which adds the water that presses on the back of the cone."""
    return resistance + (1 - area_ratio) * pore_pressure


def unit_weight(resistance: Array, friction: Array) -> Array:
    """The unit weight in kN/m³, from q_t and f_s.

    Lengkeek's rule holds for peat too, and is kept from 11 to 21.
    """
    ratio = np.clip(100 * friction / resistance, 0.1, 15)
    return np.clip(19 - 4.12 * np.log10(5000 / resistance) / np.log10(30 / ratio), 11, 21)


def behaviour_index(normalised_resistance: Array, friction_percent: Array) -> Array:
    """I_c, from Q and F. Both are held within Robertson's chart."""
    return np.hypot(
        3.47 - np.log10(np.clip(normalised_resistance, 1, 1000)),
        1.22 + np.log10(np.clip(friction_percent, 0.1, 10)),
    )


def _normalised(resistance: Array, effective_stress: Array, exponent: Array | float) -> Array:
    return (
        resistance / ATMOSPHERE * np.minimum((ATMOSPHERE / effective_stress) ** exponent, GREATEST_NORMALISER)
    )


def normalised_index(net_resistance: Array, friction: Array, effective_stress: Array) -> Array:
    """I_c at its own stress exponent, which is found by bisection: repeated substitution can oscillate."""
    percent = 100 * friction / net_resistance
    low, high = np.zeros_like(percent), np.ones_like(percent)
    for _ in range(40):
        exponent = (low + high) / 2
        index = behaviour_index(_normalised(net_resistance, effective_stress, exponent), percent)
        too_low = exponent < 0.381 * index + 0.05 * effective_stress / ATMOSPHERE - 0.15
        low, high = np.where(too_low, exponent, low), np.where(too_low, high, exponent)
    return index


def friction_angle(resistance: Array, effective_stress: Array) -> Array:
    """A sand's φ in degrees, at most 45. Its q_t is normalised by the square root of the stress."""
    return np.clip(17.6 + 11 * np.log10(_normalised(resistance, effective_stress, 0.5)), 15, 45)


def shear_velocity(net_resistance: Array, index: Array) -> Array:
    """The shear wave velocity in m/s, from the net resistance and the behaviour index."""
    return np.sqrt(10 ** (0.55 * index + 1.68) * net_resistance / ATMOSPHERE)


def youngs_modulus(net_resistance: Array, index: Array) -> Array:
    """A quarter of Robertson's modulus, which is for a strain of 0.1 %.

    The quarter is ours. It brings the modulus to that which a log takes, 700N in sand and 112c in clay.
    """
    return MODULUS_FACTOR * 10 ** (0.55 * index + 1.68) * net_resistance


def blow_count(resistance: Array, index: Array) -> Array:
    """The N of a Japanese SPT in the same soil. It is 0 where q_t is under 0.2 MPa."""
    return 0.341 * index**1.94 * np.maximum(resistance / 1000 - 0.2, 0) ** (1.34 - 0.0927 * index)


def fines_percent(index: Array) -> Array:
    return np.minimum(index**4.2, 100)
