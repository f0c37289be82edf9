"""Handing `[support]` to its solver."""

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.support.table import SupportTable
from tunnelkit.case.results import Results
from tunnelkit.support.analysis import SupportAnalysis, analyse_support


def run(table: SupportTable, done: Results) -> Outcome[SupportAnalysis]:
    tunnel = done.case.given_tunnel
    found = analyse_support(
        ground=done.ground,
        radius=tunnel.outer_diameter / 2,
        depth=tunnel.depth,
        pressure=table.pressure,
        water=table.water,
        bounds=table.limit_analysis,
    )
    return Outcome(found, found.warnings)
