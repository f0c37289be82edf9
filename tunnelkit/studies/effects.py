"""What one uncertain input does to the findings, between the ends of its range."""

from dataclasses import dataclass
from functools import cached_property
from math import inf, isfinite
from typing import ClassVar

from tunnelkit.case.findings import VERDICTS, Finding, Verdict
from tunnelkit.case.table import dotted
from tunnelkit.core.result import Result
from tunnelkit.studies.ranges import Uncertain, custom_for
from tunnelkit.studies.spread import by_key
from tunnelkit.studies.trials import VariantRun

NOTICEABLE = 1e-9
NEAR = 0.7
"""A check whose utilisation stays below this is not worth a test."""


def greatest_load(trial: VariantRun) -> float | None:
    """The governing utilisation: endless past a capacity of nothing, and None with no limit."""
    limited = [x for x in trial.findings if x.limit is not None and x.value is not None]
    ranked = [x for x in limited if x.ranked or x.exceeds]
    return max((finding.load for finding in ranked or limited), default=None)


def finite(number: float | None) -> float | None:
    return number if number is not None and isfinite(number) else None


@dataclass(frozen=True, kw_only=True)
class Effect(Result):
    """One input at each end of its range, with all the others as in the case.

    Attributes:
        input: The input and its range, in the key's own unit.
        base: What the case as given found.
        ends: What was found at the `low` and at the `high` end.
    """

    input: Uncertain
    base: VariantRun
    ends: tuple[VariantRun, VariantRun]

    KEYS: ClassVar = dict.fromkeys(
        (
            *(
                "key",
                "swing",
                "source",
                "unit",
                "value",
                "low",
                "high",
                "low_utilisation",
                "high_utilisation",
            ),
            *("low_verdict", "high_verdict", "turns", "finding", "finding_swing", "test", "errors"),
        ),
        "",
    )
    UNKNOWABLE: ClassVar = tuple(KEYS)

    def _entries(self) -> dict[str, object]:
        own = {name: getattr(self.input, name) for name in ("source", "value", "low", "high")}
        for side, trial in zip(("low", "high"), self.ends, strict=True):
            own |= {f"{side}_utilisation": finite(greatest_load(trial)), f"{side}_verdict": trial.verdict}
        moved, by = self.most_moved
        own |= {"unit": self.input.quantity.unit, "finding": moved and moved.key, "finding_swing": finite(by)}
        own["turns"] = tuple(finding.key for finding in self.turns)
        return {key: own[key] if key in own else getattr(self, key) for key in self.KEYS}

    @property
    def key(self) -> str:
        return dotted(self.input.key)

    @property
    def test(self) -> str:
        return custom_for(self.input.key).test

    @property
    def errors(self) -> tuple[str, ...]:
        return tuple(trial.error for trial in self.ends if trial.error)

    @property
    def ran(self) -> list[VariantRun]:
        """The runs that span the input's range.

        The case as given counts too, since the worst need not be at an end.
        """
        inside = self.input.value is None or self.input.low <= self.input.value <= self.input.high
        ends = [trial for trial in self.ends if not trial.error]
        return [self.base, *ends] if inside or len(ends) < 2 else ends

    @property
    def loads(self) -> list[float]:
        return [load for trial in self.ran if (load := greatest_load(trial)) is not None]

    @property
    def reach(self) -> float | None:
        if len(loads := self.loads) < 2:
            return None
        return 0.0 if max(loads) == min(loads) else max(loads) - min(loads)

    @property
    def swing(self) -> float | None:
        """The range of the governing utilisation. None if there is none, or it has no end."""
        return finite(self.reach)

    @property
    def other_verdict(self) -> Verdict | None:
        """The verdict that an end has in place of the case's own; the worse, if both have one."""
        found = {end.verdict for end in self.ends} - {self.base.verdict}
        return next((verdict for verdict in VERDICTS if verdict in found), None)

    @cached_property
    def _followed(self) -> list[list[Finding]]:
        tables = list(map(by_key, self.ran))
        keys = dict.fromkeys(key for table in tables for key in table)
        return [[table[key] for table in tables if key in table] for key in keys]

    @property
    def turns(self) -> list[Finding]:
        """The checks that are met at one value and not at another."""
        return [each[0] for each in self._followed if len({finding.exceeds for finding in each}) > 1]

    @cached_property
    def most_moved(self) -> tuple[Finding | None, float]:
        """The check whose utilisation moves most, and by how much.

        If no finding has a limit, it is the one that moves by the greatest share of its size.
        """
        return self._most_moved(self._followed)

    def _most_moved(self, followed: list[list[Finding]]) -> tuple[Finding | None, float]:
        def moved(found: list[Finding]) -> float:
            if self.loads:
                loads = [finding.load for finding in found]
                return 0.0 if max(loads) == min(loads) else max(loads) - min(loads)
            values = [finding.value for finding in found if finding.value is not None] or [0.0]
            return (max(values) - min(values)) / (abs(values[0]) or max(map(abs, values)) or 1)

        worst = max(followed, key=moved, default=None)
        return (worst[0], moved(worst)) if worst and moved(worst) > NOTICEABLE else (None, 0.0)

    @cached_property
    def most_felt(self) -> tuple[Finding | None, float]:
        """The finding that moves most and by how much, as in `most_moved`, among the checks near their
        limits.
        """
        if not self.loads:
            return self.most_moved
        return self._most_moved([each for each in self._followed if max(x.load for x in each) >= NEAR])

    @property
    def rank(self) -> tuple[float, float]:
        reach = -inf if self.reach is None and self.loads else round(self.reach or 0, 9)
        return -reach, -self.most_moved[1]
