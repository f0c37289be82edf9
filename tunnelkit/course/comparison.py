"""A printed value beside ours."""

import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tunnelkit.core.formatting import figures
from tunnelkit.core.result import Table


def printed(paper: str, name: str = "printed") -> dict[str, Any]:
    """The numbers as the paper prints them, from its folder."""
    return tomllib.loads((Path(__file__).parent / paper / f"{name}.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Comparison:
    label: str
    printed: str
    ours: float
    scale: float | None = None
    """What the difference is a share of, if not the printed value."""

    @classmethod
    def of(cls, label: str, exact: ArrayLike, ours: ArrayLike, scale: float | None = None) -> "Comparison":
        """Compare our value with a closed form.

        Of arrays it takes the worst point, and judges it as a share of the greatest exact value.
        """
        exact, ours = (np.ravel(x).astype(complex) for x in np.broadcast_arrays(exact, ours))
        scale = scale or float(np.abs(exact).max())
        exact = exact.view(float)
        ours = ours.view(float)
        worst = np.argmax(np.abs(ours - exact) + 1e-300 * np.abs(exact))
        return cls(label, f"{exact[worst]:.16e}", float(ours[worst]), scale)

    @classmethod
    def each(cls, label: str, exact: ArrayLike, ours: ArrayLike) -> "Comparison":
        """Compare as `of` does, but judge each point as a share of its own exact value, so that small values
        count.
        """
        exact, ours = map(np.ravel, np.broadcast_arrays(exact, ours))
        worst = np.argmax(np.abs(ours / exact - 1))
        return cls.of(label, exact[worst], ours[worst])

    @classmethod
    def within(cls, label: str, stated: Sequence[float], ours: ArrayLike) -> "Comparison":
        """Compare with a stated range: our value that lies furthest outside it is set beside the end that it
        passes.
        """
        values = np.ravel(ours)
        low = min(stated)
        high = max(stated)
        worst = values[np.argmax(np.maximum(1 - values / low, values / high - 1))]
        return cls.of(f"{label} [{low:g} to {high:g}]", np.clip(worst, low, high), worst)

    @property
    def difference(self) -> float:
        """Ours over the printed value, less one."""
        return (self.ours - float(self.printed)) / (self.scale or float(self.printed))

    @property
    def within_rounding(self) -> bool:
        return (
            abs(self.ours - float(self.printed)) <= 10.0 ** int(Decimal(self.printed).as_tuple().exponent) / 2
        )


@dataclass(frozen=True, kw_only=True)
class Overlap(Comparison):
    """Two brackets on one unknown value. If both are right, they have a point in common.

    `printed` and `ours` are their nearest points, so the difference is the gap between them, or zero. A wide
    bracket overlaps anything, so a claim should limit the width of ours too.
    """

    their_range: tuple[float, float]
    our_range: tuple[float, float]

    @classmethod
    def between(cls, label: str, theirs: Sequence[float], ours: Sequence[float], scale: float) -> "Overlap":
        """Compare two brackets, each a lower and then an upper bound.

        The gap is given as a share of `scale`.
        """
        (low, high), (our_low, our_high) = theirs, ours
        nearest = float(np.clip((low + high) / 2, our_low, our_high))
        reference = float(np.clip(nearest, low, high))
        # Bounds that cross, or one that is not a number, bracket nothing.
        if not our_low <= our_high:
            raise RuntimeError(f"{label}: {our_low:g} to {our_high:g} is no bracket")
        return cls(
            label, f"{reference:.16e}", nearest, scale, their_range=(low, high), our_range=(our_low, our_high)
        )


def comparison_table(comparisons: Iterable[Comparison]) -> Table:
    rows = [
        (
            c.label,
            c.printed,
            figures(c.ours, 5),
            f"{100 * c.difference:+z.2f} %",
            "yes" if c.within_rounding else "no",
        )
        for c in comparisons
    ]
    return Table(("quantity", "printed", "ours", "difference", "within rounding"), rows)
