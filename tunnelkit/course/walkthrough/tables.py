"""The section of the last lesson, and its checks as a table."""

from functools import cache

from tunnelkit import bundled
from tunnelkit.analyses.catalogue import load_case
from tunnelkit.analyses.running import run
from tunnelkit.case.results import Results
from tunnelkit.formatting import figures
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.result import Table


@cache
def example() -> Results:
    return run(load_case(bundled.CASES / "walkthrough.toml"))


def check_table(found: LiningAnalysis) -> Table:
    """Each check where it governs."""
    rows = [
        (
            check.name,
            " + ".join(filter(None, [check.load_case, check.motion])) or "permanent",
            figures(check.demand, 3),
            figures(check.capacity, 3),
            check.unit,
            f"{check.utilisation:.2f}",
            check.verdict,
        )
        for check in found.worst_checks
    ]
    return Table(("check", "under", "demand", "capacity", "unit", "utilisation", "verdict"), rows)
