"""Settlements that were read on several dates."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.fem.mesh import Indices


@dataclass(frozen=True, kw_only=True)
class Gap:
    """A `mark` that stood in a table's `row` for no reading of a `point`. The `date` may be empty."""

    point: str
    date: str
    row: int
    mark: str

    def __str__(self) -> str:
        return f"{self.point} {self.date}".rstrip() + f' "{self.mark}"'


@dataclass(frozen=True, kw_only=True)
class History(Result):
    """Each point's settlement against time.

    Attributes:
        date: Each day on which a point was read, as 2024-05-22, in order.
        name: The name of each point, which may be empty.
        offset: The offset of each point, in m.
        readings: Every settlement that was read, in m, in order of time.
        point_index: The index of each reading's point.
        date_index: The index of each reading's day.
    """

    date: tuple[str, ...]
    name: tuple[str, ...]
    offset: Array
    readings: Array
    point_index: Indices
    date_index: Indices

    KEYS: ClassVar = {"date": "", "name": "", "offset": "m", "settlement": "m", "max_settlement": "m"}

    @property
    def settlement(self) -> np.ma.MaskedArray:
        """The last reading of each (point, day), in m. It is masked where there was none."""
        table = np.ma.masked_array(np.zeros((len(self.offset), len(self.date))), mask=True)
        table[self.point_index, self.date_index] = self.readings
        return table

    @property
    def max_settlement(self) -> Array:
        """The greatest reading of each day, in m."""
        greatest = np.full(len(self.date), -np.inf)
        np.maximum.at(greatest, self.date_index, self.readings)
        return greatest
