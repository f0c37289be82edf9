"""What each analysis concludes, and the one verdict over them all."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeVar, get_args

import numpy as np

from tunnelkit.core.formatting import figures
from tunnelkit.core.result import Result
from tunnelkit.core.words import Words
from tunnelkit.files.units import unit_factor

Verdict = Literal["fail", "incomplete", "in_doubt", "pass"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
"""The worst first."""
_Each = TypeVar("_Each")


@dataclass(frozen=True, kw_only=True)
class Finding(Result):
    """One governing value, in its `unit`, with the `limit` that the case sets on it, if any.

    A `least` value, such as a safety factor, must stay above its limit. `subject` is the motion, building or
    receiver that governs. A finding that is not `complete` left out something that could make it worse, and
    one that is not `reliable` stands on something in doubt. Between the bounds of a limit analysis a value is
    `undecided`: over its limit, and not shown to fail. One that is not `ranked` has a utilisation that is
    never small, so it governs only if it fails.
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
        ),
        "",
    )
    UNKNOWABLE: ClassVar = tuple(KEYS)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Finding":
        """The inverse of `to_dict`."""
        values = {key: value for key, value in stored.items() if key not in ("utilisation", "verdict")}
        return cls(
            **values, complete=stored["verdict"] != "incomplete", undecided=stored["verdict"] == "in_doubt"
        )

    @property
    def key(self) -> str:
        return f"{self.analysis}.{self.name}"

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity: above 1 it fails. None too where the capacity is nothing."""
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
        """For ranking: the utilisation, which is endless past a capacity of nothing, and 0 with no limit."""
        return np.inf if self.exceeds and self.utilisation is None else self.utilisation or 0

    @property
    def verdict(self) -> Verdict | None:
        if self.exceeds:
            return "in_doubt" if self.undecided else "fail"
        if not self.complete:
            return "incomplete"
        return None if self.limit is None else "pass" if self.reliable else "in_doubt"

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
    """So that a check that fails never shows 1.00."""
    return f"{np.ceil(100 * utilisation - 1e-9) / 100:z.2f}"


def greatest(by_subject: Mapping[str, _Each], value: Callable[[_Each], float]) -> tuple[float, str]:
    """The greatest value among several motions, and the first that has it."""
    subject = max(by_subject, key=lambda name: value(by_subject[name]))
    return float(value(by_subject[subject])), subject


def by_gravity(findings: Iterable[Finding]) -> list[Finding]:
    """The worst verdict first, and within it the greatest utilisation. Those with no limit come last."""

    def gravity(finding: Finding) -> tuple[int, float]:
        rank = VERDICTS.index(finding.verdict) if finding.verdict else len(VERDICTS)
        return rank, -finding.load if finding.ranked or finding.exceeds else 0

    return sorted(findings, key=gravity)


def governing(findings: Sequence[Finding]) -> Finding | None:
    """The one that decides the verdict. If every check passes, that may be a value in doubt with no limit."""
    worst = next((finding for finding in by_gravity(findings) if finding.verdict), None)
    if worst and worst.verdict == "pass":
        return next((finding for finding in findings if not finding.reliable), worst)
    return worst


def case_verdict(findings: Sequence[Finding]) -> Verdict | None:
    """None if nothing has a limit. A case passes only if none of its findings is in doubt."""
    if not (worst := governing(findings)):
        return None
    return worst.verdict or "in_doubt"
