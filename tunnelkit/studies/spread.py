"""What the samples found, when all the uncertain inputs vary at once."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from tunnelkit.case.findings import Finding
from tunnelkit.core.result import Result
from tunnelkit.studies.sampling import percentiles, share_interval
from tunnelkit.studies.trials import VariantRun


def by_key(trial: VariantRun) -> dict[str, Finding]:
    """A run's findings by their key. Where two have one key, the worse is kept."""
    return {x.key: x for x in sorted(trial.findings, key=lambda x: x.load)} if trial.findings else {}


@dataclass(frozen=True, kw_only=True)
class Share(Result):
    """`failing` of `count` samples fail. The `unknown` ones could not be run, or their checks not made."""

    count: int
    failing: int
    unknown: int

    KEYS: ClassVar = dict.fromkeys(("failing", "unknown", "failing_share", "sampling_error", "interval"), "")

    @property
    def failing_share(self) -> float:
        return self.failing / self.count

    @property
    def sampling_error(self) -> float:
        """Half the width of the share's 95 % interval."""
        least, most = share_interval(self.failing, self.count)
        return (most - least) / 2

    @property
    def interval(self) -> tuple[float, float]:
        """The 95 % confidence interval of the share.

        Its upper end counts each unknown sample as one that fails.
        """
        most = share_interval(self.failing + self.unknown, self.count)[1]
        return share_interval(self.failing, self.count)[0], most


@dataclass(frozen=True, kw_only=True)
class Spread(Share):
    """The spread of one finding, in its `unit`, over the `found` samples that gave it a value."""

    finding: Finding
    found: int
    p5: float | None
    p50: float | None
    p95: float | None
    limited: bool

    KEYS: ClassVar = (
        dict.fromkeys(("analysis", "name", "unit", "found", "p5", "p50", "p95", "limited"), "") | Share.KEYS
    )
    UNKNOWABLE: ClassVar = ("p5", "p50", "p95")

    @property
    def analysis(self) -> str:
        return self.finding.analysis

    @property
    def name(self) -> str:
        return self.finding.name

    @property
    def unit(self) -> str:
        return self.finding.unit


@dataclass(frozen=True, kw_only=True)
class Unrun(Result):
    """The sample of this `number`, from 1, with its `inputs` by their keys."""

    number: int
    error: str
    inputs: Mapping[str, float]

    KEYS: ClassVar = dict.fromkeys(("number", "error", "inputs"), "")


@dataclass(frozen=True, kw_only=True)
class Samples(Share):
    """The results of all the samples.

    `verdicts` counts the samples by their verdict, with "none" for no limit and "not_run" for an error.
    """

    seed: int
    verdicts: Mapping[str, int]
    findings: tuple[Spread, ...]
    not_run: tuple[Unrun, ...]

    KEYS: ClassVar = (
        {"count": "", "seed": ""} | Share.KEYS | dict.fromkeys(("verdicts", "findings", "not_run"), "")
    )


def _spread(found: Sequence[Finding], count: int, unrun: int) -> Spread:
    values = [x.value for x in found if x.value is not None]
    verdicts = Counter(x.verdict for x in found)
    p5, p50, p95 = percentiles(values) if values else (None, None, None)
    return Spread(
        finding=found[0],
        count=count,
        found=len(values),
        failing=verdicts["fail"],
        unknown=unrun + verdicts["incomplete"] + verdicts["in_doubt"],
        limited=any(finding.limit is not None for finding in found),
        p5=p5,
        p50=p50,
        p95=p95,
    )


def summarise(
    base: VariantRun, trials: Sequence[VariantRun], inputs: Sequence[Mapping[str, float]], seed: int
) -> Samples:
    found: dict[str, list[Finding]] = {finding.key: [] for finding in base.findings}
    for key, finding in (pair for trial in trials for pair in by_key(trial).items()):
        found.setdefault(key, []).append(finding)
    verdicts = Counter("not_run" if trial.error else trial.verdict or "none" for trial in trials)
    return Samples(
        count=len(trials),
        seed=seed,
        failing=verdicts["fail"],
        unknown=verdicts["not_run"] + verdicts["incomplete"] + verdicts["in_doubt"],
        verdicts=dict(sorted(verdicts.items())),
        findings=tuple(_spread(each, len(trials), verdicts["not_run"]) for each in found.values() if each),
        not_run=tuple(
            Unrun(number=index + 1, error=trial.error, inputs=inputs[index])
            for index, trial in enumerate(trials)
            if trial.error
        ),
    )
