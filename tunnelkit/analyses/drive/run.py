"""Handing `[drive]` to its solver."""

from dataclasses import replace

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.drive.table import DriveTable
from tunnelkit.case.plausibility import weight_warnings
from tunnelkit.case.results import Results
from tunnelkit.drive import Building, DriveSection, ImprovedZone, Operation, analyse_drive
from tunnelkit.drive.analysis import DriveAnalysis
from tunnelkit.fem import Hole


def run(table: DriveTable, done: Results) -> Outcome[DriveAnalysis]:
    first = done.case.given_tunnel
    tunnels, operations = [first.hole], [Operation(**table.values_for(Operation))]
    if second := table.second_tunnel:
        tunnels.append(replace(tunnels[0], **second.values_for(Hole)))
        operations.append(replace(operations[0], **second.values_for(Operation)))
    zones = [ImprovedZone(**zone.values_for(ImprovedZone)) for zone in table.improved_zones]
    options = ("factors", "shield_length", "tail_length", "trough_depths", "boreholes", "volume_loss")
    found = analyse_drive(
        section=DriveSection(
            ground=done.ground,
            tunnels=tunnels,
            lining=first.beams(),
            zones=zones,
            base=table.base,
            margin=table.margin,
        ),
        operations=operations,
        buildings=[Building(**building.values_for(Building)) for building in table.buildings],
        segments=int(table.segments),
        **{key: getattr(table, key) for key in (*options, "trough_width", "settlement_limit", "heave_limit")},
    )
    return Outcome(found, [*weight_warnings(first), *found.warnings])
