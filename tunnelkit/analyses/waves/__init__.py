"""Phase velocities of surface waves."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.waves.table import WavesTable

if TYPE_CHECKING:
    from tunnelkit.seismic.surface_waves import Dispersion

__all__ = ["WAVES", "WavesTable"]


def _work() -> Work[WavesTable, Dispersion]:
    from tunnelkit.analyses.waves import run

    return Work(run.run, lambda results, found: ())


def _pages() -> Pages[Dispersion]:
    from tunnelkit.analyses.waves import chapter

    return Pages({"waves": chapter.write})


WAVES = Analysis("waves", WavesTable, _work, _pages)
