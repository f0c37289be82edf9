"""The stress that buildings add at the tunnel, by Boussinesq's solution for an endless strip."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tunnelkit.core.checks import POSITIVE, Array, Real


class Foundation(NamedTuple):
    """A building's load, as an endless strip along the tunnel.

    It spreads down by Boussinesq's solution. A finite building adds less, and no excavation is taken off.
    """

    left: float
    """The offset of its left edge from the tunnel's axis, in m."""
    right: float
    """The offset of its right edge, in m."""
    depth: float
    """The depth that it bears at, in m, above the crown."""
    pressure: float
    """The pressure under it, in kPa."""


def added_stress(foundations: Sequence[Foundation], offset: Real, depth: float) -> Array:
    """The vertical stress in kPa. A finite building adds less, and no excavation is taken off."""
    stress = np.zeros(np.shape(offset))
    for each in foundations:
        below = POSITIVE.check("depth below a foundation", depth - each.depth)
        first, second = (np.arctan((edge - np.asarray(offset)) / below) for edge in (each.left, each.right))
        stress += each.pressure / np.pi * (second - first + (np.sin(2 * second) - np.sin(2 * first)) / 2)
    return stress
