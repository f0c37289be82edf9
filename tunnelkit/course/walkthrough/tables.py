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
    rows = [
        (
            c.name,
            c.motion or "permanent",
            figures(c.demand, 3),
            figures(c.capacity, 3),
            c.unit,
            f"{c.utilisation:.2f}",
            c.verdict,
        )
        for c in found.checks
    ]
    return Table(("check", "with", "demand", "capacity", "unit", "utilisation", "verdict"), rows)
