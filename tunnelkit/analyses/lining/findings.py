"""What `[lining]` concludes."""

from collections.abc import Iterator

from tunnelkit.analyses.lining.along import compression_along
from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.lining.analysis import LiningAnalysis


def findings(results: Results, found: LiningAnalysis) -> Iterator[Finding]:
    """Each kind of check in its worst combination. Any combination in doubt might be the worst."""
    # An assumed water table is the highest, and a lower one can bend the ring more.
    water_known = results.ground.water_table_known
    for worst in sorted(found.worst_checks, key=lambda check: -check.utilisation):
        doubted = any(check.doubted for check in found.checks if check.name == worst.name)
        yield Finding(
            analysis="lining",
            name=worst.name,
            value=worst.demand,
            unit=worst.unit,
            limit=worst.capacity,
            subject=worst.motion,
            reliable=water_known and not doubted,
        )
    if along := compression_along(results):
        yield along
    if "strength" in found.not_checked:
        yield Finding(analysis="lining", name="strength", value=None, complete=False)
