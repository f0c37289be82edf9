"""The guideline's closed form for the natural period of layered ground."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.ground import Ground
from tunnelkit.ground.column import Column, make_column


class ApproximatePeriod(NamedTuple):
    """An approximate natural period, with its working.

    `sums` are ΣSt², ΣSt³ and ΣSt⁴ over the first `used` sublayers.
    """

    period: Array
    used: NDArray[np.intp]
    sums: Array


def column_period(column: Column, modulus: Array) -> ApproximatePeriod:
    """Eqs. 3.3-6 to 3.3-8, with the sign of S reversed (docs/errata.md); sublayers are along the last axis.

    Where the root is imaginary the guideline drops layers from the bottom. If none is left, as on a bedrock
    softer than all the soil, the period is 4·ΣH/Vs.
    """
    impedance = column.impedance(modulus)
    bedrock = column.ground.bedrock
    below = np.full_like(impedance[..., :1], bedrock.density * bedrock.vs if bedrock else np.inf)
    ratio = impedance / np.concatenate([impedance[..., 1:], below], axis=-1)
    reflection = (1 - ratio) / (1 + ratio)
    t = 4 * np.cumsum(column.travel_time(modulus), axis=-1)
    sums = np.array([np.cumsum(reflection * t**power, axis=-1) for power in (2, 3, 4)])
    discriminant = 9 * sums[1] ** 2 - 8 * sums[0] * sums[2]
    numerator = 3 * sums[1] + np.sqrt(np.abs(discriminant))
    real = (discriminant >= 0) & (sums[0] > 1e-12 * t**2) & (numerator > 0)
    used = np.max(real * np.arange(1, real.shape[-1] + 1), axis=-1)
    periods = np.where(real, numerator / np.where(real, 4 * sums[0], 1), t)
    last = (used - 1)[..., None]
    return ApproximatePeriod(
        np.take_along_axis(periods, last, -1)[..., 0], used, np.take_along_axis(sums, last[None], -1)[..., 0]
    )


def approximate_period(*, ground: Ground) -> float:
    """The ground's natural period at small strain, by the guideline's eq. 3.3-6.

    It is exact for one layer. Where the formula's root is imaginary, layers are dropped from the bottom, and
    if none is left the period is 4·ΣH/Vs.

    Args:
        ground: The ground. Every layer needs `density` and `vs`.

    Returns:
        The period, in s.
    """
    column = make_column(ground, subdivide=False)
    return float(column_period(column, column.initial_modulus).period)
