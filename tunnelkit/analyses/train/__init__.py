"""Vibration and noise from a train."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.train.table import TrainTable

if TYPE_CHECKING:
    from tunnelkit.vibration.train import TrainAnalysis


def _work() -> Work[TrainTable, TrainAnalysis]:
    from tunnelkit.analyses.train import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[TrainAnalysis]:
    from tunnelkit.analyses.train import chapter

    return Pages({"train": chapter.write})


TRAIN = Analysis("train", TrainTable, _work, _pages, early=True)
