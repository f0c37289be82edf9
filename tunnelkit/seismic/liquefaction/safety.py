"""What follows from one load on the slices: F_L, a verdict, and the potential index P_L."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result

INDEX_DEPTH = 20.0
LIQUEFIES, PORE_PRESSURE = 1.0, 1.5


@dataclass(frozen=True, kw_only=True)
class Safety(Result):
    """The safety against liquefaction, with a value for each slice.

    Where the `load` is masked, so is all that follows from it.

    A load that is not `trusted` may be too low, so it shows no slice to be stable. `covered` says that every
    layer down to 20 m was assessed or excluded.
    """

    depth: Array
    thickness: Array
    resistance: Array
    load: Array
    trusted: NDArray[np.bool_]
    covered: bool

    KEYS: ClassVar = {"potential_index": "", "load": "", "safety_factor": "", "verdict": ""}
    UNKNOWABLE: ClassVar = ("potential_index",)

    @property
    def safety_factor(self) -> Array:
        return self.resistance / self.load

    @property
    def liquefies(self) -> NDArray[np.bool_]:
        return np.ma.filled(self.safety_factor, np.inf) <= LIQUEFIES

    @property
    def verdict(self) -> tuple[str | None, ...]:
        def of(factor: float, trusted: bool) -> str | None:
            if factor is np.ma.masked:
                return None
            if factor <= PORE_PRESSURE:
                return "liquefies" if factor <= LIQUEFIES else "excess_pore_pressure"
            return "stable" if trusted else "in_doubt"

        return tuple(map(of, self.safety_factor, self.trusted))

    @property
    def index_shares(self) -> Array:
        shortfall = np.maximum(0, 1 - np.ma.filled(self.safety_factor, 1))
        return shortfall * np.maximum(0, 10 - 0.5 * self.depth) * self.thickness

    @property
    def potential_index(self) -> float | None:
        """The potential P_L, or None in place of a 0 that a missing layer or a doubted load could give."""
        index = float(self.index_shares.sum())
        return index if index or (self.covered and self.trusted[self.depth < INDEX_DEPTH].all()) else None
