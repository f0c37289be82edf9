"""The load of the JRA bridge code, part V. It comes from secondary sources, not the printed code."""

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.seismic.motion.spectra import GroundType, Level

DEEPEST = 20.0
STANDARD_COEFFICIENTS = {
    "1": {"I": 0.12, "II": 0.15, "III": 0.18},
    "2-I": {"I": 0.50, "II": 0.45, "III": 0.40},
    "2-II": {"I": 0.80, "II": 0.70, "III": 0.60},
}
"""khg₀ by level and ground type; type I as from 2012."""


def seismic_coefficient(*, level: Level, ground_type: GroundType, zone_factor: float = 1.0) -> float:
    """cz·khg₀: the design acceleration of the surface, over that of gravity."""
    return zone_factor * STANDARD_COEFFICIENTS[level][ground_type]


def depth_reduction(depth: Array) -> Array:
    """r_d = 1 − 0.015·z, masked below 20 m, where the code ends."""
    return np.ma.masked_where(depth > DEEPEST, 1 - 0.015 * depth)


def code_load(coefficient: float, depth: Array, stress_ratio: Array) -> Array:
    """L = r_d·cz·khg₀·σv/σ′v at each `depth` in m, where `stress_ratio` is σv/σ′v."""
    return depth_reduction(depth) * coefficient * stress_ratio
