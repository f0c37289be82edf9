"""The `[vibration]` table, and what the analysis needs."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, ValidationInfo, field_validator

from tunnelkit.case import needs
from tunnelkit.case import quantities as q
from tunnelkit.case.schema import AnalysisTable, Case
from tunnelkit.case.table import SALVAGE, CaseTable, DataTable, Fault, FileTable, key
from tunnelkit.core.checks import Range
from tunnelkit.core.defaults import vibration as defaults

MOST_RECEIVERS = 100
LOAD_UNITS = {"invert": "kN/m", "wall": "kPa"}
_KEYS = {
    "harmonic": ("frequency", "amplitude"),
    "point": ("frequency", "amplitude"),
    "pulse": ("duration", "amplitude"),
    "record": ("file", "unit", "time_step"),
}

AMPLITUDE = Range(at_least=1e-9, at_most=1e7)

Frequency = Annotated[float, q.between("Hz", 0.01, 2000, (1, 250))]
HighestFrequency = Annotated[float, q.between("Hz", 2, 2000, (16, 250))]
PulseDuration = Annotated[float, q.between("s", 1e-4, 4, (2e-3, 0.5))]
LoadTimeStep = Annotated[float, q.between("s", 1e-6, 0.25)]
SlabMass = Annotated[float, q.between("t/m", 1e-3, 1e3, (0.5, 20))]
SlabFrequency = Annotated[float, q.between("Hz", 0.5, 500, (4, 50))]
SlabDamping = Annotated[float, q.between("", 1e-3, 0.99, (0.02, 0.4))]
Reach = Annotated[float, q.between("m", 0.1, 1e4)]
Fineness = Annotated[float, q.between("", 2, 50)]


class LoadTable(FileTable):
    """The load on each metre of tunnel. Without it that is a pulse of 1 kN/m and 0.02 s."""

    kind: Literal["harmonic", "pulse", "record", "point"] = key(
        "The kind of load. A pulse is half a sine. A point load is harmonic, and acts at one point alone.",
        example="pulse",
    )
    applied_at: Literal["invert", "wall"] = key(
        "Where it acts: down on the invert, or outward on the wall.", "invert"
    )
    amplitude: float | None = key(
        "Its amplitude: in kN/m on the invert, in kPa on the wall, or in kN at a point.", None, example=10
    )
    frequency: Frequency | None = key("The frequency of a harmonic load.", None)
    duration: PulseDuration | None = key("The duration of a pulse.", None, example=0.05)
    file: q.Text | None = key(
        f"The [file](input-files.md) of a record, of at most {defaults.LONGEST_LOAD:g} s.", None
    )
    unit: q.Text | None = key("The unit, for a file that states none.", None)
    time_step: LoadTimeStep | None = key("The time step, for a file with no times.", None)

    FILES: ClassVar = ("file",)

    @field_validator("amplitude", mode="plain")
    @classmethod
    def _amplitude(cls, value: Any, info: ValidationInfo) -> float:
        """Read a load's amplitude, whose unit depends on where the load acts."""
        try:
            unit = LOAD_UNITS.get(info.data.get("applied_at", ""), "kN/m")
            return q.Quantity("kN" if info.data.get("kind") == "point" else unit, AMPLITUDE).convert(value)
        except ValueError:
            if info.context is SALVAGE:
                return math.nan
            raise

    def faults(self) -> Iterator[Fault]:
        if own := _KEYS.get(self.kind):
            for name in sorted(self.model_fields_set - {"kind", "applied_at", "assumed", *own}):
                yield Fault((name,), f'does not apply to kind = "{self.kind}", which takes {", ".join(own)}')
            for name in own[: 1 if self.kind == "record" else 2]:
                if name not in self.model_fields_set:
                    yield Fault((name,), f'is missing; kind = "{self.kind}" needs it')

    def parse_text(self, text: str, path: Path) -> object:
        from tunnelkit.files.load import parse_load

        return parse_load(
            text, path, wanted=LOAD_UNITS[self.applied_at], unit=self.unit, time_step=self.time_step
        )


class ReceiverTable(CaseTable):
    """A point at which the vibration is found. With none it is the surface above the axis."""

    name: q.Text = key("The receiver's name.", "")
    offset: q.Offset = key("Its offset from the axis.", example=10)
    depth: q.Depth = key("Its depth.", 0.0)
    along: q.Offset = key("Its distance along the tunnel from a point load.", 0.0)


class SlabTable(DataTable):
    """A floating slab between the load and the invert."""

    mass: SlabMass = key("The mass of each metre of slab.")
    frequency: SlabFrequency = key("Its natural frequency on a rigid floor.")
    damping: SlabDamping = key("The damping of its springs.", defaults.SLAB_DAMPING)


class VibrationTable(AnalysisTable):
    """Ground vibration from a source in the tunnel.

    It needs a tunnel inside the layers, and in every layer and any bedrock the density, `vs`, and `poisson`
    or `vp`. A layer with no `damping` is undamped, and a pulse or a record on a rigid base needs some.
    """

    load: LoadTable | None = None
    receivers: Annotated[tuple[ReceiverTable, ...], Field(max_length=MOST_RECEIVERS)] = ()
    slab: SlabTable | None = None
    highest_frequency: HighestFrequency = key(
        "The last band, for a pulse or a record.", defaults.HIGHEST, example=31.5
    )
    reach: Reach | None = key(
        "The length of the line along the surface. By default it is the farthest receiver's"
        f" offset, or the depth up to {defaults.REACH:g} m.",
        None,
    )
    elements_per_wavelength: Fineness = key("The fineness of the mesh.", defaults.PLANE_FINENESS)

    @property
    def is_slow(self) -> bool:
        return True

    def needs(self, case: Case, who: str) -> Iterator[Fault]:
        yield from needs.placement_faults(case, "[vibration]", lined=False)
        yield from needs.meshing_faults(case, "[vibration]")
        yield from needs.layers_lack(case, "[vibration]", "density|unit_weight", "vs", "poisson|vp")
        if rock := case.ground.bedrock:
            yield from needs.lacks(("ground", "bedrock"), rock, "[vibration]", "density", "vs", "poisson|vp")
        if case.tunnel and case.ground.layers:
            bottom = math.inf if rock else case.ground.thickness
            for fault in _placing_faults(self, case.tunnel.depth, case.tunnel.outer_diameter / 2, bottom):
                yield Fault(("vibration", *fault.key), fault.problem)


def _placing_faults(table: VibrationTable, depth: float, radius: float, bottom: float) -> Iterator[Fault]:
    """Find what is out of place. `bottom` is the depth of a rigid base, and is infinite without one."""
    for index, receiver in enumerate(table.receivers):
        if math.hypot(receiver.offset, receiver.depth - depth) < radius - 1e-6:
            yield Fault(
                ("receivers", index), f"is inside the tunnel, whose axis is at offset 0 and depth {depth:g} m"
            )
        if receiver.depth > bottom:
            yield Fault(
                ("receivers", index, "depth"), f"must be within the layers, which end at {bottom:g} m"
            )
    point = bool(table.load and table.load.kind == "point")
    for index in (index for index, receiver in enumerate(table.receivers) if receiver.along and not point):
        yield Fault(("receivers", index, "along"), 'applies only to a load of kind = "point"')
    if table.load and point and table.load.applied_at == "wall":
        yield Fault(("load", "applied_at"), 'must be "invert" for a point load')
    if point and table.slab:
        yield Fault(("slab",), "does not apply to a point load; [train] has a slab that bends")
    if table.load and table.slab and table.load.applied_at == "wall":
        yield Fault(("slab",), 'needs a load with applied_at = "invert"')
    if (
        table.load
        and table.load.kind in ("harmonic", "point")
        and "highest_frequency" in table.model_fields_set
    ):
        yield Fault(("highest_frequency",), "does not apply to a harmonic load, which has its own frequency")
