"""What an analysis is made of. Its solver and its pages load only when they are used."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from tunnelkit.case.faults import CaseError
from tunnelkit.case.findings import Finding
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.results import Found, Part, Results
from tunnelkit.case.schema import Case, Table
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution
from tunnelkit.fem.memory import refusing_exhaustion

if TYPE_CHECKING:
    from tunnelkit.pages.chapter import Chapter

_Each = TypeVar("_Each")


class Outcome(NamedTuple, Generic[Found]):
    found: Found
    warnings: Iterable[Caution]


@dataclass(frozen=True)
class Work(Generic[Table, Found]):
    """`run` is given its table, and the results of the analyses that it stands on."""

    run: Callable[[Table, Results], Outcome[Found]]
    findings: Callable[[Results, Found], Iterable[Finding]]


@dataclass(frozen=True)
class Pages(Generic[Found]):
    """The writer of each of its chapters, by topic, of its remarks in the summary, and of its appendices."""

    chapters: Mapping[str, Callable[[Chapter, Results, Found], None]]
    remarks: Callable[[Chapter, Results, Found], None] | None = None
    appendices: Mapping[str, Callable[[Chapter, Results, Found], None]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Analysis(Part[Found], Generic[Table, Found]):
    """Its `name` is that of its folder, its table in the case, its words and its part of the results.

    An `early` one stands on no other, and runs first: its model may be refused, which nobody should wait for.
    """

    table: type[Table]
    work: Callable[[], Work[Table, Found]]
    pages: Callable[[], Pages[Found]]
    early: bool = False

    def findings(self, results: Results, found: Found) -> list[Finding]:
        """What it concludes from what it has `found`. An analysis that stands on it inherits their doubt."""
        return list(self.work().findings(results, found))


def _named(warnings: Mapping[str, tuple[Caution, ...]]) -> Iterator[Caution]:
    """Each distinct warning of the motions, naming those that have it unless all do."""
    for cautions in warnings.values():
        for caution in cautions:
            names = [name for name, others in warnings.items() if caution in others]
            yield caution if len(names) == len(warnings) else caution.about(", ".join(names))


def for_each_motion(case: Case, run: Callable[[MotionTable], Outcome[_Each]]) -> Outcome[Mapping[str, _Each]]:
    """Run an analysis for each motion, and raise the faults of them all together.

    Some faults show only once a motion is run, such as a liquefied layer that lacks its strain.
    """
    found = {}
    warnings = {}
    faults = []
    for number, motion in enumerate(case.motions, start=1):
        try:
            with refusing_exhaustion():
                found[motion.name], cautions = run(motion)
            warnings[motion.name] = tuple(cautions)
        except InputError as error:
            faults.append(one_line(f'motions[{number}] "{motion.name}": {error}'))
    if faults:
        raise CaseError(case.source, faults)
    return Outcome(MappingProxyType(found), tuple(_named(warnings)))
