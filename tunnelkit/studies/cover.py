"""The fewest types of segment that serve every section of an alignment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.studies.candidates import Candidate
from tunnelkit.studies.sizing import Search, Sizing


def least_cover(costs: Array) -> list[int]:
    """Choose a column for each row, so as to use the fewest columns and then to have the least total cost.

    A cost is infinite where the column does not serve the row. Every row must have one that does.
    """
    rows, columns = np.nonzero(np.isfinite(costs))
    pairs = np.arange(len(rows))
    kinds = costs.shape[1]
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
    outer_diameter: float
    sections: tuple[str, ...]

    KEYS: ClassVar = {"thickness": "m", "steel": "m²", "outer_diameter": "m", "sections": ""}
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
        """Each type's `thickness` and `outer_diameter` in m, its `steel` in m², and its `sections`."""
        served: dict[tuple[float, float, float], list[str]] = {}
        for name, candidate in self.assigned.items():
            served.setdefault(_kind(candidate), []).append(name)
        return tuple(
            SegmentType(outer_diameter=outer, thickness=thickness, steel=steel or None, sections=tuple(names))
            for (outer, thickness, steel), names in sorted(served.items())
        )

    @property
    def uncovered(self) -> tuple[str, ...]:
        """The sections that no type serves, since nothing passes there or the row has an error."""
        return (*(name for name in self.sections if name not in self.assigned), *self.errors)


def _kind(candidate: Candidate) -> tuple[float, float, float]:
    """What makes a type of segment: its outer diameter, its thickness and its steel."""
    return candidate.outer_diameter, candidate.thickness, candidate.steel or 0


def cover(search: Search, names: Sequence[str], errors: Mapping[str, str]) -> AlignmentSizing:
    kinds = sorted({*map(_kind, search.found.values())})
    while True:
        passing = {
            section: {_kind(search.found[section, size]): (section, size) for size in sizes}
            for section in range(len(names))
            if (sizes := search.passing(section))
        }
        costs = [
            [search.found[own[x]].mass if x in own else np.inf for x in kinds] for own in passing.values()
        ]
        taken = zip(passing.values(), least_cover(np.array(costs)) if costs else (), strict=True)
        if search.confirm(pairs := [own[kinds[column]] for own, column in taken]):
            return AlignmentSizing(
                sections={name: search.sizing(section) for section, name in enumerate(names)},
                assigned={names[pair[0]]: search.found[pair] for pair in pairs},
                errors=errors,
            )
