"""The fewest types of segment that serve every section of an alignment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy

from tunnelkit.checks import Array
from tunnelkit.result import Result
from tunnelkit.studies.candidates import Candidate, Size
from tunnelkit.studies.sizing import Search, Sizing


def least_cover(costs: Array) -> list[int]:
    """For each row the column that it takes, of the fewest columns and then the least total cost.

    A cost is infinite where the column does not serve the row. Every row must have one that does.
    """
    rows, columns = np.nonzero(np.isfinite(costs))
    pairs, kinds = np.arange(len(rows)), costs.shape[1]
    # The unknowns: whether each column is used, and then whether each row takes each column that serves it.
    takes = scipy.sparse.csr_array((np.ones(len(pairs)), (rows, kinds + pairs)))
    used = scipy.sparse.csr_array(
        (np.repeat([1.0, -1.0], len(pairs)), (np.tile(pairs, 2), np.append(kinds + pairs, columns)))
    )
    shares = costs[rows, columns] / (1 + 2 * np.where(np.isfinite(costs), costs, 0).max(axis=1).sum())
    found = scipy.optimize.milp(
        np.append(np.ones(kinds), shares),
        integrality=np.append(np.ones(kinds), 0 * pairs),
        bounds=scipy.optimize.Bounds(0, 1),
        constraints=[
            scipy.optimize.LinearConstraint(takes, 1, 1),
            scipy.optimize.LinearConstraint(used, ub=0),
        ],
        options={"mip_rel_gap": 0},
    )
    if not found.success:
        raise RuntimeError(f"the fewest types of segment were not found: {found.message}")
    return np.where(found.x[:kinds] > 0.5, costs, np.inf).argmin(axis=1).tolist()


@dataclass(frozen=True, kw_only=True)
class SegmentType(Result):
    thickness: float
    steel: float | None
    sections: tuple[str, ...]

    KEYS: ClassVar = {"thickness": "m", "steel": "m²", "sections": ""}
    UNKNOWABLE: ClassVar = ("steel",)


@dataclass(frozen=True, kw_only=True)
class AlignmentSizing(Result):
    """The types of segment along an alignment. Sections are known by their names.

    Attributes:
        sections: The `Sizing` of each section that could be read.
        assigned: The candidate that each section takes, of those that have one that passes.
        errors: Why each of the other rows could not be read.
    """

    sections: Mapping[str, Sizing]
    assigned: Mapping[str, Candidate]
    errors: Mapping[str, str]

    KEYS: ClassVar = dict.fromkeys(("types", "uncovered", "assigned", "errors", "sections"), "")

    @property
    def types(self) -> tuple[SegmentType, ...]:
        """Each type's `thickness` in m, its `steel` in m², and the `sections` that take it."""
        served: dict[Size, list[str]] = {}
        for name, candidate in sorted(self.assigned.items(), key=lambda pair: pair[1].size):
            served.setdefault(candidate.size, []).append(name)
        return tuple(SegmentType(**size._asdict(), sections=tuple(names)) for size, names in served.items())

    @property
    def uncovered(self) -> tuple[str, ...]:
        """The sections that no type serves, since nothing passes there or the row has an error."""
        return (*(name for name in self.sections if name not in self.assigned), *self.errors)


def cover(search: Search, names: Sequence[str], errors: Mapping[str, str]) -> AlignmentSizing:
    while True:
        served = [section for section in range(len(names)) if search.passing(section)]
        costs = np.array(
            [
                [
                    x.mass if (x := search.found[section, size]).verdict == "pass" else np.inf
                    for size in search.sizes
                ]
                for section in served
            ]
        )
        taken = zip(served, least_cover(costs) if served else (), strict=True)
        if search.confirm(pairs := [(section, search.sizes[column]) for section, column in taken]):
            return AlignmentSizing(
                sections={name: search.sizing(section) for section, name in enumerate(names)},
                assigned={names[pair[0]]: search.found[pair] for pair in pairs},
                errors=errors,
            )
