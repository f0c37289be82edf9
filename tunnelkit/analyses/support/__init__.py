"""The least pressure that supports the tunnel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.support.table import SupportTable

if TYPE_CHECKING:
    from tunnelkit.support.analysis import SupportAnalysis

__all__ = ["SUPPORT", "SupportTable"]


def _work() -> Work[SupportTable, SupportAnalysis]:
    from tunnelkit.analyses.support import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[SupportAnalysis]:
    from tunnelkit.analyses.support import chapter

    return Pages({"support": chapter.write}, chapter.remarks)


SUPPORT = Analysis("support", SupportTable, _work, _pages)
