"""Liquefaction under each motion."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.liquefaction.table import LiquefactionTable

if TYPE_CHECKING:
    from tunnelkit.seismic.liquefaction.assessment import Liquefaction

__all__ = ["LIQUEFACTION", "LiquefactionTable"]


def _work() -> Work[LiquefactionTable, Mapping[str, Liquefaction]]:
    from tunnelkit.analyses.liquefaction import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[Mapping[str, Liquefaction]]:
    from tunnelkit.analyses.liquefaction import chapter

    return Pages({"liquefaction": chapter.write})


LIQUEFACTION = Analysis("liquefaction", LiquefactionTable, _work, _pages)
