"""Handing `[vibration]` to its solver."""

from dataclasses import replace

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.vibration.table import LoadTable, VibrationTable
from tunnelkit.case.plausibility import velocity_warnings, weight_warnings
from tunnelkit.case.results import Results
from tunnelkit.core.result import Caution
from tunnelkit.files.load import LoadFile
from tunnelkit.runtime import cached
from tunnelkit.vibration import (
    FloatingSlab,
    HarmonicLoad,
    LoadHistory,
    Pipe,
    PointLoad,
    VibrationSection,
    analyse_vibration,
    pulse,
)
from tunnelkit.vibration.analysis import VibrationAnalysis
from tunnelkit.vibration.section import WAVE_KEYS

UNIT_PULSE = {"amplitude": 1.0, "duration": 0.02}


def _load(table: LoadTable | None) -> HarmonicLoad | LoadHistory:
    if not table:
        return pulse(amplitude=UNIT_PULSE["amplitude"], duration=UNIT_PULSE["duration"])
    if table.kind in ("harmonic", "point"):
        return (PointLoad if table.kind == "point" else HarmonicLoad)(**table.values_for(HarmonicLoad))
    if isinstance(table.content, LoadHistory):
        return table.content
    assert table.amplitude and table.duration
    return pulse(amplitude=table.amplitude, duration=table.duration)


def run(table: VibrationTable, done: Results) -> Outcome[VibrationAnalysis]:
    tunnel = done.case.given_tunnel
    load = _load(table.load)
    beams = tunnel.beams()
    lining = tunnel.lining
    found = cached(
        analyse_vibration,
        section=VibrationSection(ground=done.ground.keeping(*WAVE_KEYS), tunnel=tunnel.hole, lining=beams),
        pipe=Pipe.of(beams, lining.rigidity_ratio, lining.poisson) if beams and lining else None,
        load=load,
        receivers=[(x.offset, x.depth, x.along) for x in table.receivers] or [(0.0, 0.0)],
        applied_at=table.load.applied_at if table.load else "invert",
        highest_frequency=table.highest_frequency,
        reach=table.reach,
        slab=FloatingSlab(**table.slab.values_for(FloatingSlab)) if table.slab else None,
        elements_per_wavelength=table.elements_per_wavelength,
    )
    unloaded = (
        () if table.load else (Caution("vibration.warning.no_load", UNIT_PULSE, puts_in_doubt="result"),)
    )
    of_file = load.warnings if isinstance(load, LoadFile) else ()
    found = replace(found, warnings=(*unloaded, *of_file, *found.warnings))
    return Outcome(found, [*velocity_warnings(done.case), *weight_warnings(tunnel), *found.warnings])
