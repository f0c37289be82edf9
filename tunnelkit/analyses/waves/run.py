"""The curves that were measured, and those that the layers give."""

from typing import Any

from tunnelkit import seismic
from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.waves.table import WavesTable
from tunnelkit.case.plausibility import velocity_warnings
from tunnelkit.case.results import Results
from tunnelkit.seismic.surface_waves import Dispersion


def run(table: WavesTable, done: Results) -> Outcome[Dispersion]:
    curves: dict[str, Any] = {
        "period": table.periods,
        "rayleigh": table.rayleigh or None,
        "love": table.love or None,
    }
    found = seismic.dispersion(ground=done.ground, **curves)
    return Outcome(found, [*velocity_warnings(done.case), *found.warnings])
