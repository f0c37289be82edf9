"""Handing `[drive]` and `[vibration]` to their solvers."""

from dataclasses import replace

from tunnelkit.case.building import build_hole, build_lining, values_for
from tunnelkit.case.schema import Case
from tunnelkit.drive import Building, DriveSection, ImprovedZone, Operation
from tunnelkit.drive.analysis import DriveAnalysis, analyse_drive
from tunnelkit.fem import Hole
from tunnelkit.ground import Ground
from tunnelkit.result import Caution
from tunnelkit.vibration import FloatingSlab, HarmonicLoad, LoadHistory, VibrationSection, pulse
from tunnelkit.vibration.analysis import VibrationAnalysis, analyse_vibration

UNIT_PULSE = {"amplitude": 1.0, "duration": 0.02}


def run_drive(case: Case, ground: Ground) -> DriveAnalysis:
    assert case.drive
    table = case.drive
    tunnels, operations = [build_hole(case)], [Operation(**values_for(Operation, table))]
    if second := table.second_tunnel:
        tunnels.append(replace(tunnels[0], **values_for(Hole, second)))
        operations.append(replace(operations[0], **values_for(Operation, second)))
    zones = [ImprovedZone(**values_for(ImprovedZone, zone)) for zone in table.improved_zones]
    options = ("factors", "shield_length", "tail_length", "trough_depths", "boreholes", "volume_loss")
    return analyse_drive(
        section=DriveSection(
            ground=ground,
            tunnels=tunnels,
            lining=build_lining(case),
            zones=zones,
            base=table.base,
            margin=table.margin,
        ),
        operations=operations,
        buildings=[Building(**values_for(Building, building)) for building in table.buildings],
        segments=int(table.segments),
        **{key: getattr(table, key) for key in (*options, "trough_width", "settlement_limit", "heave_limit")},
    )


def _load(case: Case) -> HarmonicLoad | LoadHistory:
    assert case.vibration
    if not (table := case.vibration.load):
        return pulse(amplitude=UNIT_PULSE["amplitude"], duration=UNIT_PULSE["duration"])
    if table.kind == "harmonic":
        return HarmonicLoad(**values_for(HarmonicLoad, table))
    if case.load_file:
        return case.load_file
    assert table.amplitude and table.duration
    return pulse(amplitude=table.amplitude, duration=table.duration)


def run_vibration(case: Case, ground: Ground) -> VibrationAnalysis:
    assert case.vibration
    table = case.vibration
    found = analyse_vibration(
        section=VibrationSection(ground=ground, tunnel=build_hole(case), lining=build_lining(case)),
        load=_load(case),
        receivers=[(receiver.offset, receiver.depth) for receiver in table.receivers] or [(0.0, 0.0)],
        applied_at=table.load.applied_at if table.load else "invert",
        highest_frequency=table.highest_frequency,
        reach=table.reach,
        slab=FloatingSlab(**values_for(FloatingSlab, table.slab)) if table.slab else None,
        elements_per_wavelength=table.elements_per_wavelength,
    )
    unloaded = () if table.load else (Caution("vibration.warning.no_load", UNIT_PULSE),)
    return replace(found, warnings=(*unloaded, *found.warnings))
