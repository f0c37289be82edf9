"""What `[vibration]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.analyses.vibration.table import VibrationTable
from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.core.result import doubts_about
from tunnelkit.vibration.analysis import VibrationAnalysis


def findings(results: Results, found: VibrationAnalysis) -> Iterator[Finding]:
    finding = partial(Finding, analysis="vibration", value_doubts=doubts_about(found.warnings, "result"))
    names = [receiver.name for receiver in results.case.table(VibrationTable).receivers] or [""]
    named = list(zip(names, found.receivers, strict=True))
    if levels := [(x.vibration_level, name) for name, x in named if x.vibration_level is not None]:
        level, name = max(levels)
        yield finding(
            name="vibration_level",
            value=level,
            unit="dB",
            subject=name or None,
            value_doubts=doubts_about(found.warnings, "result", "vibration_level"),
        )
    velocity, name = max((receiver.peak_velocity, name) for name, receiver in named)
    yield finding(name="peak_velocity", value=velocity, unit="m/s", subject=name or None)
