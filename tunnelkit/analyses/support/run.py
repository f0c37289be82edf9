"""Handing `[support]` to its solver."""

from collections.abc import Iterator
from dataclasses import replace

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.support.table import SupportTable
from tunnelkit.case.results import Results
from tunnelkit.case.water import water_warnings
from tunnelkit.core.doubt import Doubt
from tunnelkit.core.result import Caution
from tunnelkit.ground import Ground
from tunnelkit.runtime import cached
from tunnelkit.support.analysis import SupportAnalysis, analyse_support, shortfall_warnings


def _doubts(found: SupportAnalysis, ground: Ground) -> Iterator[Caution]:
    """The warnings that say why a given pressure does not pass, although it is not shown to fail."""
    if (pressure := found.pressure) is None:
        return
    if found.limit_analysis:
        if found.limit_analysis.verdict(pressure) == "undecided":
            yield Caution("support.warning.undecided", {"pressure": pressure}, puts_in_doubt="bounds")
        return
    # Eq. 5 is an estimate for uniform ground. A pass is sure only above the other estimates too.
    others = max(found.terzaghi_pressure, *found.layer_pressures.values())
    if found.minimum_pressure <= pressure < others:
        yield Caution(
            "support.warning.estimates", {"pressure": pressure, "others": others}, puts_in_doubt="closed_form"
        )
    if pressure > (overburden := float(ground.vertical_stress(found.depth - found.radius))):
        yield Caution(
            "support.warning.lifting",
            {"pressure": pressure, "overburden": overburden},
            puts_in_doubt="closed_form",
        )


def _held_down(found: SupportAnalysis, ground: Ground) -> Iterator[Caution]:
    """A warning wherever the surcharge helps to keep a given pressure from lifting the ground."""
    if found.pressure is None or not ground.surcharge:
        return
    cover = float(ground.vertical_stress(found.depth - found.radius)) - ground.surcharge
    if found.limit_analysis or found.pressure > cover:
        # A pressure above the cover's weight may be safe only for as long as the surcharge is there.
        doubt: Doubt | None = "heave" if found.pressure > cover else None
        yield Caution(
            "support.warning.held_down", {"pressure": found.pressure, "cover": cover}, puts_in_doubt=doubt
        )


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
    overruled = shortfall_warnings(found.pressure, found.minimum_pressure) if found.limit_analysis else []
    kept = (caution for caution in found.warnings if caution not in overruled)
    found = replace(found, warnings=(*kept, *_doubts(found, done.ground), *_held_down(found, done.ground)))
    return Outcome(found, [*found.warnings, *water_warnings(done.case)])
