"""The `[train]` table, and what the analysis needs."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from tunnelkit.analyses.train.measured_tables import MeasuredTable, RoughnessTable
from tunnelkit.analyses.train.subtables import (
    FARTHEST,
    LimitsTable,
    ListenerTable,
    TrackTable,
    VehicleTable,
)
from tunnelkit.analyses.vibration import MOST_RECEIVERS, Fineness, SlabTable
from tunnelkit.case import needs
from tunnelkit.case import quantities as q
from tunnelkit.case.schema import AnalysisTable, Case
from tunnelkit.case.table import Fault, Key, key
from tunnelkit.core.defaults import vibration as defaults

Trains = Annotated[float, q.between("", 0, 1e4, (0, 1500))]


class TrainTable(AnalysisTable):
    """Vibration and ground-borne noise from a train, at receivers and in the buildings of `[drive]`.

    It needs a lined tunnel inside the layers, and in every layer and any bedrock the density, `vs`, and
    `poisson` or `vp`. With a `speed` alone it runs a typical metro.
    """

    speed: Annotated[float, q.between("m/s", 1, 170, (5, 45))] = key("The train's speed.", example="80 km/h")
    receivers: Annotated[tuple[ListenerTable, ...], Field(max_length=MOST_RECEIVERS)] = ()
    highest_frequency: Annotated[float, q.between("Hz", defaults.LOWEST_BAND, defaults.NOISE_BANDS)] = key(
        f"The last band. Vibration needs {defaults.VIBRATION_BANDS} Hz, and noise {defaults.NOISE_BANDS} Hz.",
        float(defaults.NOISE_BANDS),
    )
    rail: Literal["average", "iso_3095", "fra_1", "fra_2", "fra_3", "fra_4", "fra_5", "fra_6"] = key(
        "The rail's roughness: an average network's, the limit of ISO 3095, or an FRA class of track.",
        "average",
    )
    wheel: Literal["smooth", "worn"] = key(f"The wheels. Worn ones add {defaults.WORN} dB.", "smooth")
    day_trains: Trains = key(
        "The trains in the 16 hours of a day, in both directions.", float(defaults.DAY_TRAINS)
    )
    night_trains: Trains = key("Those in the 8 hours of a night.", float(defaults.NIGHT_TRAINS))
    method: Literal["both", "pipe_in_pipe"] = key(
        f"Finite elements up to {defaults.MESHED_BANDS} Hz with Pipe-in-Pipe; or that alone, which is quick"
        " and rougher.",
        "both",
    )
    elements_per_wavelength: Fineness = key("The fineness of the mesh.", defaults.GUIDED_FINENESS)
    vehicle: VehicleTable | None = None
    track: TrackTable | None = None
    slab: SlabTable | None = None
    rail_roughness: RoughnessTable | None = None
    wheel_roughness: RoughnessTable | None = None
    limits: LimitsTable | None = None
    measured: MeasuredTable | None = None

    def faults(self) -> Iterator[Fault]:
        for name in ("rail", "wheel"):
            if name in self.model_fields_set and getattr(self, f"{name}_roughness"):
                yield Fault((name,), f"give this or {name}_roughness, not both")

    @property
    def is_slow(self) -> bool:
        return True

    def needs(self, case: Case, who: str) -> Iterator[Fault]:
        yield from needs.placement_faults(case, "[train]", lined=True)
        yield from needs.meshing_faults(case, "[train]")
        yield from needs.layers_lack(case, "[train]", "density|unit_weight", "vs", "poisson|vp")
        if rock := case.ground.bedrock:
            yield from needs.lacks(("ground", "bedrock"), rock, "[train]", "density", "vs", "poisson|vp")
            if rock.damping and rock.damping < defaults.LEAST_DAMPING:
                yield Fault(
                    ("ground", "bedrock", "damping"),
                    f"must be at least {defaults.LEAST_DAMPING:g} for [train];"
                    f" {defaults.BEDROCK_DAMPING:g} is usual",
                )
        for place, layer in needs.layers_between(case):
            if layer.damping is not None and layer.damping < defaults.LEAST_DAMPING:
                yield Fault(
                    (*place, "damping"),
                    f"must be at least {defaults.LEAST_DAMPING:g} for [train];"
                    f" {defaults.USUAL_DAMPING:g} is usual",
                )
        for index, building in enumerate(case.footprints):
            for side in ("left", "right"):
                if abs(getattr(building, side)) > FARTHEST:
                    yield Fault(
                        ("drive", "buildings", index, side),
                        f"must be within {FARTHEST:g} m of the axis for [train]",
                    )
        if not (case.tunnel and case.ground.layers):
            return
        points: list[tuple[Key, ListenerTable | MeasuredTable]] = [
            (("receivers", i), x) for i, x in enumerate(self.receivers)
        ]
        points += [(("measured",), self.measured)] if isinstance(self.measured, MeasuredTable) else []
        for place, point in points:
            if (
                math.hypot(point.offset, point.depth - case.tunnel.depth)
                < case.tunnel.outer_diameter / 2 - 1e-6
            ):
                yield Fault(
                    ("train", *place),
                    f"is inside the tunnel, whose axis is at a depth of {case.tunnel.depth:g} m",
                )
            if point.depth > (bottom := case.ground.thickness) and not rock:
                yield Fault(
                    ("train", *place, "depth"), f"must be within the layers, which end at {bottom:g} m"
                )
