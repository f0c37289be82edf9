"""Ground vibration from a source in the tunnel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.vibration.table import MOST_RECEIVERS, Fineness, SlabTable, VibrationTable

if TYPE_CHECKING:
    from tunnelkit.vibration.analysis import VibrationAnalysis

__all__ = ["MOST_RECEIVERS", "VIBRATION", "Fineness", "SlabTable", "VibrationTable"]


def _work() -> Work[VibrationTable, VibrationAnalysis]:
    from tunnelkit.analyses.vibration import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[VibrationAnalysis]:
    from tunnelkit.analyses.vibration import chapter

    return Pages({"vibration": chapter.write})


VIBRATION = Analysis("vibration", VibrationTable, _work, _pages, early=True)
