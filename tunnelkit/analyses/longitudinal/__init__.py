"""Seismic forces along the tunnel."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.longitudinal.table import LongitudinalTable

if TYPE_CHECKING:
    from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis

__all__ = ["LONGITUDINAL", "LongitudinalTable"]


def _work() -> Work[LongitudinalTable, Mapping[str, LongitudinalAnalysis]]:
    from tunnelkit.analyses.longitudinal import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[Mapping[str, LongitudinalAnalysis]]:
    from tunnelkit.analyses.longitudinal import chapter

    return Pages({"longitudinal": chapter.write}, chapter.remarks)


LONGITUDINAL = Analysis("longitudinal", LongitudinalTable, _work, _pages)
