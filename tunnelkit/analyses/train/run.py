"""Handing `[train]` to its solver."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.train.findings import SECOND_TUNNEL, findings, is_close, limits_of
from tunnelkit.analyses.train.measured_tables import MeasuredTable, RoughnessTable
from tunnelkit.analyses.train.subtables import ListenerTable, TrackTable, VehicleTable
from tunnelkit.analyses.train.table import TrainTable
from tunnelkit.case.plausibility import velocity_warnings, weight_warnings
from tunnelkit.case.results import Results
from tunnelkit.case.schema import Footprint
from tunnelkit.case.water import water_warnings
from tunnelkit.core.result import Caution
from tunnelkit.runtime.calls import shared_map
from tunnelkit.vibration import FloatingSlab, VibrationSection
from tunnelkit.vibration.assessment import Foundation
from tunnelkit.vibration.roughness import MeasuredRoughness, Roughness
from tunnelkit.vibration.section import Pipe
from tunnelkit.vibration.track import USUAL_SLAB, Track, Vehicle
from tunnelkit.vibration.train import Calibration, Place, Train, TrainAnalysis, analyse_train
from tunnelkit.vibration.train_ground import as_waves_see_it, solve_ground

TWO_STOREYS, TALLEST_TIMBER = 8.0, 13.0
"""The greatest heights of low masonry and of a timber house, which may have three storeys, in m."""


def _measured(table: RoughnessTable | None) -> MeasuredRoughness | None:
    if not table:
        return None
    if read := table.content:
        return MeasuredRoughness(wavelength=read.centre, level=read.level, bands=read.bands)
    return MeasuredRoughness(**table.values_for(MeasuredRoughness))


def _calibration(table: MeasuredTable, point: int) -> Calibration:
    values = table.values_for(Calibration)
    if read := table.content:
        values |= {"frequency": read.centre, "velocity_level": read.level, "bands": read.bands}
    return Calibration(point=point, **values)


def train_of(table: TrainTable) -> Train:
    track = Track(form="slab" if table.slab else "direct")
    slab = FloatingSlab(**table.slab.values_for(FloatingSlab)) if table.slab else USUAL_SLAB
    return Train(
        speed=table.speed,
        vehicle=Vehicle(**(table.vehicle or VehicleTable()).values_for(Vehicle)),
        track=replace(track, slab=slab, **(table.track or TrackTable()).values_for(Track)),
        roughness=Roughness(
            rail=_measured(table.rail_roughness) or table.rail,
            wheel=_measured(table.wheel_roughness) or table.wheel,
        ),
        day_trains=table.day_trains,
        night_trains=table.night_trains,
    )


def _foundation(building: Footprint) -> Foundation:
    """The kind of foundation that is taken for a building.

    A low frame may be of timber, which reduces the vibration least.
    """
    if building.structure == "masonry":
        return "masonry" if building.height > TWO_STOREYS else "low_masonry"
    return "masonry" if building.height > TALLEST_TIMBER else "timber"


def _warnings(table: TrainTable, done: Results, found: TrainAnalysis) -> Iterator[Caution]:
    ground = done.ground
    for measured in (table.rail_roughness, table.wheel_roughness, table.measured):
        if measured and measured.content:
            yield from measured.content.warnings
    if not (table.vehicle and table.track and ("rail" in table.model_fields_set or table.rail_roughness)):
        yield Caution("train.warning.typical")
    if not np.array_equal(
        np.unique(found.ground.section.media[:, 2]),
        np.unique(replace(found.ground.section, ground=ground).media[:, 2]),
    ):
        yield Caution("train.warning.saturated")
    if layers := [ground.label(i) for i, layer in enumerate(ground.layers) if layer.damping is None]:
        yield Caution("train.warning.no_damping", {"layers": ", ".join(layers)})
    if done.case.other_tunnels:
        yield SECOND_TUNNEL
    if ground.water_table is None:
        yield Caution("train.warning.dry")
    yield from water_warnings(done.case)
    ours, usual = (max(getattr(x, key) for x in found.own.places) for key in ("vdb", "fta_vdb"))
    if ours <= (limit := limits_of(table).get("vdb", np.inf)) < usual:
        yield Caution("train.warning.fta", {"level": round(usual), "limit": limit})


def run(table: TrainTable, done: Results) -> Outcome[TrainAnalysis]:
    tunnel = done.case.given_tunnel
    listeners = table.receivers or [ListenerTable(offset=0)]
    points = [(x.offset, x.depth) for x in listeners]
    buildings = []
    measured = None
    for each in done.case.footprints:
        # The ground's waves interfere, so the nearest point need not be the worst.
        offsets = np.unique([np.clip(0, each.left, each.right), *np.linspace(each.left, each.right, 5)])
        buildings.append(
            Place(
                name=each.name,
                points=range(len(points), len(points) + len(offsets)),
                foundation=_foundation(each),
            )
        )
        points += [(x, each.depth) for x in offsets]
    if given := table.measured:
        measured = _calibration(given, len(points))
        points.append((given.offset, given.depth))
    lining = tunnel.beams()
    assert lining and tunnel.lining
    ground = solve_ground(
        VibrationSection(ground=as_waves_see_it(done.ground), tunnel=tunnel.hole),
        Pipe.of(lining, tunnel.lining.rigidity_ratio, tunnel.lining.poisson),
        points,
        highest_frequency=table.highest_frequency,
        elements=table.method == "both",
        elements_per_wavelength=table.elements_per_wavelength,
        map=shared_map,
    )
    found = analyse_train(
        ground,
        train_of(table),
        receivers=[Place(name=x.name, points=[i], foundation=x.building) for i, x in enumerate(listeners)],
        buildings=buildings,
        measured=measured,
    )
    near = [Caution("train.warning.near_limit")] if any(map(is_close, findings(done, found))) else []
    over = [Caution("train.warning.over_limit")] if any(x.exceeds for x in findings(done, found)) else near
    return Outcome(
        found,
        [
            *velocity_warnings(done.case),
            *weight_warnings(tunnel),
            *found.warnings,
            *_warnings(table, done, found),
            *over,
        ],
    )
