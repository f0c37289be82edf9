"""The empirical trough: a Gaussian curve of a given volume."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Array, Range, check_fields
from tunnelkit.core.result import Result
from tunnelkit.fem import Hole
from tunnelkit.ground import Ground

TROUGH_WIDTHS = {"clay": 0.5, "sand": 0.35, "gravel": 0.35}
"""The middles of the usual ranges of K. Other ground takes sand's, which is the steeper trough."""


def usual_trough_width(*, ground: Ground, depth: float) -> float:
    """K, averaged by thickness over the layers above the axis."""
    soils = (ground.layers[index].soil for index in ground.spans(0, depth))
    return ground.average(
        np.array([TROUGH_WIDTHS.get(str(soil), TROUGH_WIDTHS["sand"]) for soil in soils]), 0, depth
    )


@dataclass(frozen=True, kw_only=True)
class GaussianTrough(Result):
    """The empirical trough of settlement, which is a Gaussian curve of a given volume.

    S = Smax·exp(−x²/2i²), with i = K·(z₀ − z) and Smax = V_L·A/(√(2π)·i). The ground moves toward the axis.
    The trough is the final one in open ground, and has no heave.

    Attributes:
        tunnel: The tunnel, with its area A and the depth z₀ of its axis.
        volume_loss: V_L, the trough's area as a fraction of the face's.
        trough_width: K, which is i over the height above the axis. It is usually 0.5 in clay and 0.35 in
            sand.
        inflection: i at the surface, the distance from the axis to the point of inflection, in m.
        max_settlement: Smax at the surface, in m.
    """

    tunnel: Hole
    volume_loss: float
    trough_width: float

    KEYS: ClassVar = {"volume_loss": "", "trough_width": "", "inflection": "m", "max_settlement": "m"}

    def __post_init__(self) -> None:
        check_fields(self, volume_loss=NOT_NEGATIVE, trough_width=POSITIVE)

    @property
    def inflection(self) -> float:
        return self.trough_width * self.tunnel.depth

    @property
    def max_settlement(self) -> float:
        return float(self.at(np.array([self.tunnel.offset]))[0, 1])

    def at(self, offset: Array, depth: float = 0.0) -> Array:
        """The movement of points at one depth.

        Args:
            offset: An array of the points' offsets, in m.
            depth: Their depth, in m, less than that of the axis.

        Returns:
            The displacements (point, direction), right and down, in m.
        """
        height = self.tunnel.depth - Range(at_least=0, below=self.tunnel.depth).check("depth", depth)
        x = offset - self.tunnel.offset
        inflection = self.trough_width * height
        peak = self.volume_loss * self.tunnel.area / (np.sqrt(2 * np.pi) * inflection)
        settlement = peak * np.exp(-(x**2) / (2 * inflection**2))
        return np.stack([-settlement * x / height, settlement], axis=1)
