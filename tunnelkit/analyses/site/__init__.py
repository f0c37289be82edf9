"""The ground's response to each motion."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tunnelkit.analyses.analysis import Analysis, Pages, Work
from tunnelkit.analyses.site.table import SiteTable

if TYPE_CHECKING:
    from tunnelkit.seismic.site.response import SiteResponse

__all__ = ["SITE", "SiteTable"]


def _work() -> Work[SiteTable, Mapping[str, SiteResponse]]:
    from tunnelkit.analyses.site import findings, run

    return Work(run.run, findings.findings)


def _pages() -> Pages[Mapping[str, SiteResponse]]:
    from tunnelkit.analyses.site import chapter, motion_chapter

    return Pages({"motions": motion_chapter.write, "site": chapter.write})


SITE = Analysis("site", SiteTable, _work, _pages)
