"""Handing `[support]` to its solver."""

from collections.abc import Iterator
from dataclasses import replace

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.support.table import SupportTable
from tunnelkit.case.results import Results
from tunnelkit.core.result import Caution
from tunnelkit.ground import Ground
from tunnelkit.runtime import cached
from tunnelkit.support.analysis import SupportAnalysis, analyse_support


def _doubts(found: SupportAnalysis, ground: Ground) -> Iterator[Caution]:
    """Why a given pressure that is not shown to fail does not pass either."""
    if (pressure := found.pressure) is None:
        return
    if found.limit_analysis:
        if found.limit_analysis.verdict(pressure) == "undecided":
            yield Caution("support.warning.undecided", {"pressure": pressure})
        return
    # Eq. 5 is an estimate for uniform ground. A pass is sure only above the other estimates too.
    others = max(found.terzaghi_pressure, *found.layer_pressures.values())
    if found.minimum_pressure <= pressure < others:
        yield Caution("support.warning.estimates", {"pressure": pressure, "others": others})
    if pressure > (overburden := float(ground.vertical_stress(found.depth - found.radius))):
        yield Caution("support.warning.lifting", {"pressure": pressure, "overburden": overburden})


def _held_down(found: SupportAnalysis, ground: Ground) -> Iterator[Caution]:
    """Wherever a given pressure is judged against lifting with the surcharge's help."""
    if found.pressure is None or not ground.surcharge:
        return
    cover = float(ground.vertical_stress(found.depth - found.radius)) - ground.surcharge
    if found.limit_analysis or found.pressure > cover:
        yield Caution("support.warning.held_down", {"pressure": found.pressure, "cover": cover})


def run(table: SupportTable, done: Results) -> Outcome[SupportAnalysis]:
    tunnel = done.case.given_tunnel
    found = analyse_support(
        ground=done.ground,
        radius=tunnel.outer_diameter / 2,
        depth=tunnel.depth,
        pressure=table.pressure,
        water=table.water,
        bounds=table.limit_analysis,
        call=cached,
    )
    # The bounds judge the given pressure in place of eq. 5.
    kept = (
        x for x in found.warnings if not (found.limit_analysis and x.key == "support.warning.insufficient")
    )
    found = replace(found, warnings=(*kept, *_doubts(found, done.ground), *_held_down(found, done.ground)))
    return Outcome(found, found.warnings)
