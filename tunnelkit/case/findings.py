"""What each analysis concludes, and the one verdict over them all."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeVar

import numpy as np

from tunnelkit.core.doubt import VERDICTS as VERDICTS
from tunnelkit.core.doubt import Doubts, joined, judge, judge_all
from tunnelkit.core.doubt import Verdict as Verdict
from tunnelkit.core.formatting import figures
from tunnelkit.core.result import Result
from tunnelkit.core.words import Words
from tunnelkit.files.units import unit_factor

_Each = TypeVar("_Each")


@dataclass(frozen=True, kw_only=True)
class Finding(Result):
    """One governing value, in its `unit`, with the `limit` that the case sets on it, if any.

    A `least` value, such as a safety factor, must stay above its limit. `subject` is the motion, building or
    receiver that governs. A finding that is not `complete` left out something that could make it worse. One
    that is not `ranked` has a utilisation that is never small, so it governs only if it fails.

    `value_doubts` are the keys of the warnings that put the value in doubt, so that it cannot pass. With any,
    it is not `reliable`. `failure_doubts` are those of the warnings by which a value over its limit is not
    shown to fail, as between the bounds of a limit analysis. With any, it is `undecided`. Either flag may
    also be set with no reason given.
    """

    analysis: str
    name: str
    value: float | None
    unit: str = ""
    limit: float | None = None
    least: bool = False
    subject: str | None = None
    reliable: bool = True
    complete: bool = True
    undecided: bool = False
    ranked: bool = True
    value_doubts: Doubts = ()
    failure_doubts: Doubts = ()

    KEYS: ClassVar = dict.fromkeys(
        (
            "analysis",
            "name",
            "value",
            "unit",
            "limit",
            "utilisation",
            "verdict",
            "reliable",
            "subject",
            "least",
            "ranked",
            "doubts",
        ),
        "",
    )
    UNKNOWABLE: ClassVar = tuple(KEYS)

    def __post_init__(self) -> None:
        object.__setattr__(self, "reliable", bool(self.reliable and not self.value_doubts))
        object.__setattr__(self, "undecided", bool(self.undecided or self.failure_doubts))

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Finding":
        """The inverse of `to_dict`."""
        values = {key: value for key, value in stored.items() if key not in ("utilisation", "verdict")}
        values["failure_doubts" if stored["reliable"] else "value_doubts"] = tuple(values.pop("doubts", ()))
        return cls(
            **values, complete=stored["verdict"] != "incomplete", undecided=stored["verdict"] == "in_doubt"
        )

    def with_doubts(self, doubts: Doubts) -> "Finding":
        """A copy whose value has these doubts as well as its own."""
        return replace(self, value_doubts=joined(self.value_doubts, doubts))

    @property
    def doubts(self) -> Doubts:
        """Why it is in doubt: the keys of the warnings behind that."""
        return joined(self.value_doubts, self.failure_doubts if self.exceeds else ())

    @property
    def key(self) -> str:
        return f"{self.analysis}.{self.name}"

    @property
    def utilisation(self) -> float | None:
        """The demand over the capacity, which fails above 1.

        It is None with no value, no limit, or a capacity of zero.
        """
        if self.value is None or self.limit is None:
            return None
        demand, capacity = (self.limit, self.value) if self.least else (self.value, self.limit)
        return max(0.0, float(demand / capacity)) if capacity > 0 else None

    @property
    def exceeds(self) -> bool:
        if self.value is None or self.limit is None:
            return False
        return bool(self.value <= self.limit if self.least else self.value > self.limit)

    @property
    def load(self) -> float:
        """The utilisation as a key for ranking.

        It is infinite past a capacity of zero, and 0 with no limit.
        """
        return np.inf if self.exceeds and self.utilisation is None else self.utilisation or 0

    @property
    def verdict(self) -> Verdict | None:
        if self.limit is None and self.complete:
            return None
        return judge(
            exceeds=self.exceeds,
            complete=self.complete,
            in_doubt=not self.reliable,
            failure_in_doubt=self.undecided,
        )

    def label(self, words: Words) -> str:
        return words(f"{self.analysis}.finding.{self.name}")

    @property
    def scale(self) -> tuple[str, float]:
        """The unit that a reader expects, which the words may name, and the factor to it."""
        entry = f"{self.analysis}.shown_in.{self.name}"
        unit = Words().entry(entry) if Words().has(entry) else "mm" if self.unit == "m" else self.unit
        return unit, 1.0 if unit == self.unit else 100.0 if unit == "%" else unit_factor(self.unit, unit)

    def shown(self, number: float | None) -> str:
        """The value or the limit, with its unit."""
        unit, scale = self.scale
        return "–" if number is None else f"{figures(scale * number, 3)} {unit}".strip()

    @property
    def shown_utilisation(self) -> str:
        return "–" if self.utilisation is None else rounded_up(self.utilisation)


def rounded_up(utilisation: float) -> str:
    """A utilisation as text, rounded up so that a check that fails never shows 1.00."""
    return f"{np.ceil(100 * utilisation - 1e-9) / 100:z.2f}"


def greatest(by_subject: Mapping[str, _Each], value: Callable[[_Each], float]) -> tuple[float, str]:
    """The greatest value among several motions, and the first that has it."""
    subject = max(by_subject, key=lambda name: value(by_subject[name]))
    return float(value(by_subject[subject])), subject


def by_gravity(findings: Iterable[Finding]) -> list[Finding]:
    """The findings sorted by their verdict, the worst first, and then by the greatest utilisation.

    Those with no limit come last.
    """

    def gravity(finding: Finding) -> tuple[int, float]:
        rank = VERDICTS.index(finding.verdict) if finding.verdict else len(VERDICTS)
        return rank, -finding.load if finding.ranked or finding.exceeds else 0

    return sorted(findings, key=gravity)


def governing(findings: Sequence[Finding]) -> Finding | None:
    """The finding that decides the verdict.

    If every check passes, that may be a value in doubt with no limit.
    """
    worst = next((finding for finding in by_gravity(findings) if finding.verdict), None)
    if worst and worst.verdict == "pass":
        return next((finding for finding in findings if not finding.reliable), worst)
    return worst


def case_verdict(findings: Sequence[Finding]) -> Verdict | None:
    """The verdict of a whole case, or None if nothing has a limit.

    A case passes only if none of its findings is in doubt.
    """
    verdicts = [finding.verdict for finding in findings]
    if not any(verdicts):
        return None
    return judge_all(verdicts, in_doubt=not all(finding.reliable for finding in findings))
