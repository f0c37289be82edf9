"""What `[site]` concludes."""

from collections.abc import Iterator, Mapping

from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results
from tunnelkit.seismic.site.response import SiteResponse


def findings(results: Results, sites: Mapping[str, SiteResponse]) -> Iterator[Finding]:
    # Any motion in doubt might be the one that governs.
    reliable = all(site.reliable for site in sites.values())
    value, motion = greatest(sites, lambda site: site.surface_displacement)
    yield Finding(
        analysis="site", name="surface_displacement", value=value, unit="m", subject=motion, reliable=reliable
    )
