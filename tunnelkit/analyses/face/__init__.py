"""The pressure at the face of the shield."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.face.table import FaceTable

if TYPE_CHECKING:
    from tunnelkit.drive.face import FaceAnalysis

__all__ = ["FACE", "FaceTable"]


def _work() -> Work[FaceTable, FaceAnalysis]:
    from tunnelkit.analyses.face import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[FaceAnalysis]:
    from tunnelkit.analyses.face import chapter

    return Pages({"face": chapter.write})


FACE = Analysis("face", FaceTable, _work, _pages)
