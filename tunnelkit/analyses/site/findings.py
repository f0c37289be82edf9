"""What `[site]` concludes."""

from collections.abc import Iterator, Mapping

from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results
from tunnelkit.core.doubt import joined
from tunnelkit.seismic.site.response import SiteResponse


def findings(results: Results, sites: Mapping[str, SiteResponse]) -> Iterator[Finding]:
    value, motion = greatest(sites, lambda site: site.surface_displacement)
    # Any motion in doubt might be the one that governs.
    doubts = joined(*(site.doubts for site in sites.values()))
    yield Finding(
        analysis="site",
        name="surface_displacement",
        value=value,
        unit="m",
        subject=motion,
        value_doubts=doubts,
    )
