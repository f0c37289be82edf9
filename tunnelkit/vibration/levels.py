"""Vibration in decibels."""

from typing import Literal

import numpy as np
import scipy

from tunnelkit.core.checks import Array, Real
from tunnelkit.fem.assembly import Numbers

Bands = Literal["third", "octave"]

REFERENCE_ACCELERATION = 1e-5
"""The reference of a level of acceleration, in m/s², as in JIS C 1510.

ISO's is 10⁻⁶, which gives 20 dB more.
"""
REFERENCE_VELOCITY = 1e-9
TIME_CONSTANT = 0.63
"""The time constant of a vibration level meter, in s."""
HALF_BAND = 10**0.05
WEIGHTED = (1 / HALF_BAND, 10**1.9 * HALF_BAND)
"""The bands from 1 to 80 Hz, for which the weighting is defined."""
_NOMINAL = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)


def decibels(mean_square: Real, reference: float) -> Real:
    return 10 * np.log10(np.maximum(mean_square, 1e-60) / reference**2)


def band_number(frequency: Real) -> Real:
    """The number of the one-third-octave band that holds a frequency, counted from 0 at 1 Hz."""
    return np.round(10 * np.log10(np.maximum(frequency, 1e-9)))


def octaves_apart(centres: Array) -> bool:
    """Whether rising frequencies or wavelengths step by whole octaves, and somewhere by just one."""
    steps = np.round(10 * np.log10(centres[1:] / centres[:-1]))
    return bool(steps.min() == 3 and not (steps % 3).any())


def nominal_frequency(numbers: Array) -> Array:
    return np.array([round(_NOMINAL[int(n) % 10] * 10.0 ** (n // 10), 6) for n in numbers])


def vertical_weighting(frequency: Real) -> Numbers:
    """The response of a vibration level meter to vertical acceleration: 0 dB at 4 Hz, and −18 dB at 63 Hz."""
    p = 2j * np.pi * np.asarray(frequency)
    inside = (frequency >= np.float64(WEIGHTED[0])) & (frequency <= np.float64(WEIGHTED[1]))
    return inside * (0.42 + 0.045 * p) / (1 + 0.044 * p + (0.03 * p) ** 2)


def greatest_mean_square(weighted: Array, time_step: float) -> float:
    """The most that the meter's needle reaches."""
    memory = np.exp(-time_step / TIME_CONSTANT)
    return float(scipy.signal.lfilter([1 - memory], [1, -memory], weighted**2).max())
