"""Ground movement from driving the shield."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.drive.table import DriveTable

if TYPE_CHECKING:
    from tunnelkit.drive.result import DriveAnalysis


def _work() -> Work[DriveTable, DriveAnalysis]:
    from tunnelkit.analyses.drive import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[DriveAnalysis]:
    from tunnelkit.analyses.drive import chapter

    return Pages({"drive": chapter.write}, chapter.remarks)


DRIVE = Analysis("drive", DriveTable, _work, _pages)
