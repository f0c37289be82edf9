"""Which of a case's uncertain inputs matter, and how often the design fails when all of them vary."""

from dataclasses import dataclass
from typing import Any, ClassVar

from tunnelkit.case.faults import CaseError, describe
from tunnelkit.case.findings import Verdict
from tunnelkit.case.schema import Case
from tunnelkit.case.studies import SAMPLES, UncertaintyTable
from tunnelkit.case.table import Fault, Key, dotted
from tunnelkit.core.checks import InputError
from tunnelkit.core.progress import Progress
from tunnelkit.core.result import Result
from tunnelkit.core.words import Words
from tunnelkit.studies.advice import advice
from tunnelkit.studies.effects import Effect, finite, greatest_load
from tunnelkit.studies.ranges import uncertain_inputs
from tunnelkit.studies.sampling import sample_shares
from tunnelkit.studies.spread import Samples, summarise
from tunnelkit.studies.trials import Runner, Variant, VariantRun


@dataclass(frozen=True, kw_only=True)
class Sensitivity(Result):
    """What the uncertain inputs do to a case. docs/studies.md lists the keys of its parts.

    Attributes:
        case: The case as it was given.
        base: What that case found.
        inputs: The `Effect` of each input, with the greatest `swing` of the governing utilisation first.
        unvaried: The keys of assumed values that have no range: words, lists, and numbers that are nothing.
        samples: What the samples found, if any were asked for.
    """

    case: Case
    base: VariantRun
    inputs: tuple[Effect, ...]
    unvaried: tuple[Key, ...] = ()
    samples: Samples | None = None

    KEYS: ClassVar = dict.fromkeys(
        ("verdict", "utilisation", "analyses", "inputs", "not_varied", "samples"), ""
    )
    UNKNOWABLE: ClassVar = tuple(KEYS)

    @property
    def verdict(self) -> Verdict | None:
        """The verdict of the case as it was given, in the `analyses` that were run."""
        return self.base.verdict

    @property
    def utilisation(self) -> float | None:
        """The governing utilisation of the case as it was given."""
        return finite(greatest_load(self.base))

    @property
    def analyses(self) -> tuple[str, ...]:
        """The names of the analyses that were run."""
        return self.base.ran

    @property
    def not_varied(self) -> tuple[str, ...]:
        """The `unvaried` keys, dotted."""
        return tuple(map(dotted, self.unvaried))

    def advice(self, language: str = "en") -> list[str]:
        """What the study shows of the verdict, and then the tests to make, the most telling first."""
        return advice(self.case, self.base, self.inputs, self.samples, Words(language))

    def to_dict(self, language: str = "en") -> dict[str, Any]:
        caveat = Words(language)("uncertainty.text.caveat")
        return super().to_dict() | {"advice": self.advice(language), "caveat": caveat}


def _refuse(case: Case, fault: Fault) -> CaseError:
    return CaseError(case.source, [describe(fault, case.tables)], [fault])


def study_sensitivity(
    case: Case,
    *,
    samples: int | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Sensitivity:
    """Vary each uncertain input over its range and rank them, as `tunnelkit sensitivity` does.

    The inputs are those of `[uncertainty]`, or else every value that is assumed or derived. The customary
    ranges are judgement, and the share of samples that fail is no code's reliability index.

    Args:
        case: A case with at least one analysis.
        samples: The number of runs in which all inputs vary at once, in place of `[uncertainty]`'s.
        jobs: The number of processes, or None for one on each core.
        scheduler: The address of a Dask scheduler to run on instead.
        progress: It is called with each line of progress.

    Returns:
        A `Sensitivity`. Each of its `inputs` has its `key` and its `swing`, which is the range of the
        governing utilisation. Its `advice()` names the tests that would settle the design.
    """
    table = case.uncertainty or UncertaintyTable()
    plan = case.plan()
    runner = Runner(jobs, scheduler, progress)
    count = int(table.samples or 0) if samples is None else int(SAMPLES.possible.check("samples", samples))
    if not plan or not {*table.analyses} <= plan.keys():
        problem = f"must name analyses that the case runs: {', '.join(plan) or 'it has none'}"
        raise _refuse(case, Fault(("uncertainty", "analyses"), problem))
    # `Case.only` may have taken away the table of an input since the case was read.
    if fault := next(table.range_faults(type(case), case.logged_tables), None):
        raise _refuse(case, fault)
    wanted = table.analyses or tuple(plan)
    inputs, unvaried = uncertain_inputs(case)
    if not inputs:
        problem = (
            "is missing, and no number of the case is assumed or derived; list some, each as {key, low, high}"
        )
        raise _refuse(case, Fault(("uncertainty", "inputs"), problem))
    (base,) = runner.run("The case as given", [Variant.of(case, wanted)])
    if base.error:
        raise InputError(base.error)
    ends = runner.run(
        "Ends of the ranges",
        [Variant.of(case, wanted, {x.key: end}) for x in inputs for end in (x.low, x.high)],
    )
    effects = [Effect(input=x, base=base, ends=(ends[2 * i], ends[2 * i + 1])) for i, x in enumerate(inputs)]
    sampled = None
    if count:
        shares = sample_shares([each.group for each in inputs], count, int(table.seed))
        changes = [{x.key: x.at(share) for x, share in zip(inputs, row, strict=True)} for row in shares]
        trials = runner.run("Samples", [Variant.of(case, wanted, each) for each in changes])
        named = [{dotted(key): value for key, value in each.items()} for each in changes]
        sampled = summarise(base, trials, named, int(table.seed))
    ranked = tuple(sorted(effects, key=lambda effect: effect.rank))
    return Sensitivity(case=case, base=base, inputs=ranked, unvaried=tuple(unvaried), samples=sampled)
