"""Seismic forces in the ring."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.ring.table import RingTable

if TYPE_CHECKING:
    from tunnelkit.seismic.ring.analysis import RingAnalysis

__all__ = ["RING", "RingTable"]


def _work() -> Work[RingTable, Mapping[str, RingAnalysis]]:
    from tunnelkit.analyses.ring import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[Mapping[str, RingAnalysis]]:
    from tunnelkit.analyses.ring import chapter

    return Pages({"ring": chapter.write}, chapter.remarks)


RING = Analysis("ring", RingTable, _work, _pages)
