"""What `[vibration]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.analyses.vibration.table import VibrationTable
from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.vibration.analysis import VibrationAnalysis

_DOUBTS = {"undamped", "mesh", "unconverged", "ringing", "cut_off", "no_load"}
"""The warnings that say that a peak or a level may be wrong."""


def findings(results: Results, found: VibrationAnalysis) -> Iterator[Finding]:
    doubted = any(caution.key.rsplit(".", 1)[1] in _DOUBTS for caution in found.warnings)
    finding = partial(Finding, analysis="vibration", reliable=not doubted)
    names = [receiver.name for receiver in results.case.table(VibrationTable).receivers] or [""]
    named = list(zip(names, found.receivers, strict=True))
    if levels := [(x.vibration_level, name) for name, x in named if x.vibration_level is not None]:
        level, name = max(levels)
        partial_level = any(caution.key == "vibration.warning.bands" for caution in found.warnings)
        yield finding(
            name="vibration_level",
            value=level,
            unit="dB",
            subject=name or None,
            reliable=not (doubted or partial_level),
        )
    velocity, name = max((receiver.peak_velocity, name) for name, receiver in named)
    yield finding(name="peak_velocity", value=velocity, unit="m/s", subject=name or None)
