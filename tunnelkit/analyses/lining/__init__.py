"""Checks of the segment."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.lining.table import LiningCheckTable

if TYPE_CHECKING:
    from tunnelkit.lining.analysis import LiningAnalysis

__all__ = ["LINING", "LiningCheckTable"]


def _work() -> Work[LiningCheckTable, LiningAnalysis]:
    from tunnelkit.analyses.lining import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[LiningAnalysis]:
    from tunnelkit.analyses.lining import chapter

    return Pages({"lining": chapter.write}, chapter.remarks, {"load_cases": chapter.write_appendix})


LINING = Analysis("lining", LiningCheckTable, _work, _pages)
