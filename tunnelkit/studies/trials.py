"""Running variants of a case on the batch's workers. What each found is kept, so a stopped study goes on."""

import json
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from tunnelkit.analyses.catalogue import Case
from tunnelkit.analyses.running import run_some
from tunnelkit.case import loading, schema
from tunnelkit.case.findings import Finding, Verdict, case_verdict
from tunnelkit.case.table import Key
from tunnelkit.core.checks import Range
from tunnelkit.core.progress import Progress, listening
from tunnelkit.runtime.cache import Cache
from tunnelkit.runtime.calls import Sharing, cores, current
from tunnelkit.runtime.cluster import on_cluster
from tunnelkit.runtime.experiments import forget_memos
from tunnelkit.runtime.fingerprint import fingerprint
from tunnelkit.runtime.installed import program_digest
from tunnelkit.runtime.job import check_program, error_line, locally
from tunnelkit.runtime.progress import Throttle

LONGEST_JOB = 12
"""So many variants go to a worker at once, at most. A stop loses no more than these."""
_UNUSED = ("project", "sizing", "uncertainty")


@dataclass(frozen=True)
class Variant:
    """A case's `tables` and `files` with some `changes`, and the analyses that are `wanted` of it."""

    source: str
    tables: Mapping[str, Any]
    files: Mapping[str, bytes]
    wanted: tuple[str, ...]
    changes: Mapping[Key, float] = field(default_factory=dict)

    @classmethod
    def of(
        cls, case: schema.Case, wanted: Sequence[str], changes: Mapping[Key, float] | None = None
    ) -> "Variant":
        tables = {name: table for name, table in case.tables.items() if name not in _UNUSED}
        # Its errors are printed in reports, where the user's folders have no place.
        return cls(PurePath(case.source).name, tables, case.files, tuple(wanted), dict(changes or {}))

    @property
    def name(self) -> str:
        return fingerprint(("trial", self.tables, self.files, self.wanted, self.changes))


@dataclass(frozen=True)
class VariantRun:
    """The `findings` of the analyses that `ran`, or else the `error`."""

    findings: tuple[Finding, ...] = ()
    ran: tuple[str, ...] = ()
    error: str | None = None

    @property
    def verdict(self) -> Verdict | None:
        return case_verdict(self.findings)

    def packed(self) -> bytes:
        findings = [vars(finding) for finding in self.findings]
        return json.dumps([findings, self.ran], default=lambda number: number.item()).encode("ascii")

    @classmethod
    def unpacked(cls, content: bytes) -> "VariantRun":
        findings, ran = json.loads(content)
        return cls(tuple(Finding(**finding) for finding in findings), tuple(ran))


@dataclass(frozen=True)
class _Job:
    variants: Sequence[Variant]
    cache: Cache
    program: str

    def _trial(self, variant: Variant) -> VariantRun:
        try:
            check_program(self.program)
            case = loading.parse(Case, variant.tables, variant.source, variant.files, variant.changes)
            results = run_some(case, [name for name in variant.wanted if name in case.plan()])
            return VariantRun.unpacked(VariantRun(results.findings, tuple(results.parts)).packed())
        except Exception as error:  # One variant must not stop the rest.
            return VariantRun(error=error_line(error))

    def do(self) -> list[VariantRun]:
        with Sharing(self.cache).used(), listening(lambda line: None):
            return [self._trial(variant) for variant in self.variants]

    def failed(self, reason: str) -> list[VariantRun]:
        return [VariantRun(error=reason)] * len(self.variants)


class Runner:
    """It runs variants on `jobs` processes, or on the cluster of a Dask `scheduler`."""

    def __init__(self, jobs: int | None, scheduler: str | None, progress: Progress | None) -> None:
        self.jobs = int(Range(at_least=1).check("jobs", cores() if jobs is None else jobs))
        self.scheduler = scheduler
        self.say = progress or (lambda line: None)
        self.cache = ((shared := current()) and shared.cache) or Cache()
        forget_memos()

    def _jobs(
        self, waiting: Mapping[int, Variant], groups: Sequence[Hashable]
    ) -> Iterator[tuple[list[int], _Job]]:
        grouped: dict[Hashable, list[int]] = {}
        for index in waiting:
            grouped.setdefault(groups[index], []).append(index)
        for number, indices in enumerate(grouped.values()):
            # A group that is left over at the end is shared out, or the other workers would stand idle.
            left_over = len(grouped) % self.jobs
            parts = self.jobs // left_over if number >= len(grouped) - left_over else 1
            size = min(LONGEST_JOB, -(-len(indices) // parts))
            for part in (indices[start : start + size] for start in range(0, len(indices), size)):
                # The many variants would push all else out of the cache. Another machine has none of it.
                cache = Cache() if self.scheduler else replace(self.cache, writes=len(groups) == 1)
                yield part, _Job([waiting[index] for index in part], cache, program_digest())

    def run(
        self, what: str, variants: Sequence[Variant], groups: Sequence[Hashable] | None = None
    ) -> list[VariantRun]:
        """Variants of one group share costly results, so they go to one worker."""
        names = [variant.name for variant in variants]
        if not self.cache.is_usable:
            self.cache = Cache(private={})
        found = {
            i: VariantRun.unpacked(kept) for i, name in enumerate(names) if (kept := self.cache.read(name))
        }
        waiting = {i: variant for i, variant in enumerate(variants) if i not in found}
        throttle = Throttle(self.say, lambda: f"{what}: {len(found)}/{len(variants)}")
        self.say(f"{what}: {len(waiting)} to run" + (f", {len(found)} kept from before" if found else ""))
        jobs = self._jobs(waiting, groups or range(len(variants)))
        outcomes = (
            on_cluster(jobs, self.scheduler, self.say)
            if self.scheduler and waiting
            else locally(jobs, self.jobs)
        )
        with closing(outcomes), throttle.heartbeat():
            for indices, trials in outcomes:
                for index, trial in zip(indices, trials, strict=True):
                    found[index] = trial
                    # An error may be the machine's, and pass.
                    if not trial.error:
                        self.cache.write(names[index], trial.packed())
                throttle.tell()
        return [found[index] for index in range(len(variants))]
