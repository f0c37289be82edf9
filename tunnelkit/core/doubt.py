"""What a warning can put in doubt, and the one rule that turns limits and doubts into a verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, TypeVar, get_args

Verdict = Literal["fail", "incomplete", "in_doubt", "pass"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
"""The worst first."""

Doubt = Literal[
    # Every value of the analysis that raised the warning.
    "result",
    # The choice of its method: by default another one is run. The values themselves stand.
    "method",
    # An input. The ground around the tunnel bears on every analysis, and the others on those that use them.
    "ground",
    "base",
    "stiffness",
    "water",
    # One model among several, which matters only where the design takes it.
    "elements",
    "closed_form",
    "bounds",
    # One kind of value.
    "safe_pressure",
    "heave",
    "vibration_level",
    "noise_level",
    "sign",
    # Those checks of a lining that carry the warning's key.
    "checks",
    # A value that meets its limit by less than the method's accuracy.
    "margin",
    # A value beyond its limit, which is then not shown to fail.
    "thrust_failure",
    "reading_failure",
    "building_failure",
]
"""What a warning puts in doubt."""
Doubts = tuple[str, ...]
"""The keys of the warnings that put something in doubt. They say why, and their names decide nothing."""


def joined(*doubts: Iterable[str]) -> Doubts:
    """Each of the keys once, in the order in which they come."""
    return tuple(dict.fromkeys(key for each in doubts for key in each))


@dataclass(frozen=True, kw_only=True, eq=False)
class Doubtable:
    """Base of the loads and checks that hand their doubt on to whatever stands on them.

    Attributes:
        doubts: The keys of the warnings that put it in doubt.
        doubted: Whether it is in doubt. Any of the `doubts` makes it so, and a caller may say so with none.
    """

    doubts: Doubts = ()
    doubted: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "doubted", bool(self.doubted or self.doubts))


Each = TypeVar("Each", bound=Doubtable)


def with_doubts(thing: Each, doubts: Doubts, doubted: bool = False) -> Each:
    """A copy that has these doubts as well as its own."""
    return replace(thing, doubts=joined(thing.doubts, doubts), doubted=thing.doubted or doubted)


def inheriting(thing: Each, source: Doubtable) -> Each:
    """A copy that is in doubt wherever its source is."""
    return with_doubts(thing, source.doubts, source.doubted)


def judge(
    *, exceeds: bool, complete: bool = True, in_doubt: bool = False, failure_in_doubt: bool = False
) -> Verdict:
    """The verdict on a finding, a check, a lining or a case.

    Doubt about a value never excuses a failure: only doubt about the failure itself does, as between the
    bounds of a limit analysis. A value within its limit passes if nothing is left out or in doubt.
    """
    if exceeds:
        return "in_doubt" if failure_in_doubt else "fail"
    if not complete:
        return "incomplete"
    return "in_doubt" if in_doubt else "pass"


def judge_all(
    verdicts: Iterable[Verdict | None], *, complete: bool = True, in_doubt: bool = False
) -> Verdict:
    """The verdict on a whole, from those on its parts and from whatever else it lacks or doubts."""
    found = set(verdicts)
    return judge(
        exceeds="fail" in found,
        complete=complete and "incomplete" not in found,
        in_doubt=in_doubt or "in_doubt" in found,
    )
