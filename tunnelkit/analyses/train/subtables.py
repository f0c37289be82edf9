"""The tables inside `[train]`."""

from typing import Annotated, Literal

from tunnelkit.case import quantities as q
from tunnelkit.case.table import CaseTable, DataTable, key
from tunnelkit.core.defaults import vibration as defaults

FARTHEST = 1000.0
"""The greatest offset from the axis, in m.

The work of Pipe-in-Pipe grows with the farthest point's offset.
"""

Form = Literal["direct", "ballast", "slab"]
Mass = Annotated[float, q.between("t", 0.01, 100, (0.1, 6))]
Spring = Annotated[float, q.between("kN/m", 1, 1e9, (300, 5e6))]
Bending = Annotated[float, q.between("kN·m²", 10, 1e10, (2e3, 2e7))]
Damping = Annotated[float, q.between("", 0.01, 0.99, (0.03, 0.5))]
Level = Annotated[float, q.between("dB", -40, 160)]
Offset = Annotated[float, q.between("m", -FARTHEST, FARTHEST, (-500, 500))]
Dose = Annotated[float, q.between("", 1e-4, 100, (0.05, 2))]


class VehicleTable(DataTable):
    """The train, for each axle. The defaults are those of a typical metro."""

    wheelset_mass: Mass = key("The mass under the suspension.", defaults.WHEELSET_MASS)
    bogie_mass: Mass = key("One axle's share of the bogie.", defaults.BOGIE_MASS)
    suspension_stiffness: Spring = key("That of the primary suspension.", defaults.SUSPENSION_STIFFNESS)
    suspension_damping: Annotated[float, q.between("kN·s/m", 0.01, 1e4, (2, 100))] = key(
        "Its dashpot.", defaults.SUSPENSION_DAMPING
    )
    contact_stiffness: Spring = key("That of both wheels on the rails.", defaults.CONTACT_STIFFNESS)
    axle_spacing: Annotated[float, q.between("m", 0.5, 100, (3, 10))] = key(
        "The train's length over its number of axles.", defaults.AXLE_SPACING
    )
    length: Annotated[float, q.between("m", 5, 5000, (30, 500))] = key(
        "The train's length, for the dose.", defaults.TRAIN_LENGTH
    )


class TrackTable(DataTable):
    """The track. All three forms are compared, and the limits are judged on this one."""

    form: Form | None = key(
        "By default it is a slab if `[train.slab]` is given, and else direct fixing.", None
    )
    rail_mass: Annotated[float, q.between("t/m", 0.005, 1, (0.03, 0.08))] = key(
        "That of one rail.", defaults.RAIL_MASS
    )
    rail_stiffness: Bending = key("EI of one rail.", defaults.RAIL_STIFFNESS)
    pad_stiffness: Spring = key("That of one pad.", defaults.PAD_STIFFNESS)
    pad_damping: Damping = key("Its damping ratio, which is half of its loss factor.", defaults.PAD_DAMPING)
    pad_spacing: Annotated[float, q.between("m", 0.1, 5, (0.5, 1))] = key(
        "That of the pads and the sleepers.", defaults.PAD_SPACING
    )
    sleeper_mass: Mass = key("That of one sleeper, on ballast.", defaults.SLEEPER_MASS)
    ballast_stiffness: Spring = key(
        "That of the ballast and any mat, under one sleeper.", defaults.BALLAST_STIFFNESS
    )
    ballast_damping: Damping = key("Its damping ratio.", defaults.BALLAST_DAMPING)
    slab_stiffness: Bending = key("EI of a floating slab.", defaults.SLAB_STIFFNESS)


class ListenerTable(CaseTable):
    """A point at which the vibration is judged. With none it is the surface above the axis."""

    name: q.Text = key("The receiver's name.", "")
    offset: Offset = key("Its offset from the axis.", example=10)
    depth: q.Depth = key("Its depth.", 0.0)
    building: Literal["timber", "low_masonry", "masonry", "large"] | None = key(
        "The building whose lowest floor it is: masonry of up to two storeys, or higher or on piles,"
        " or a large"
        " one on footings. Without it, it is the ground.",
        None,
    )


class LimitsTable(DataTable):
    """The limits at every receiver and building. A value replaces that of the `criteria`."""

    criteria: Literal["homes", "institutions", "VC-A", "VC-B", "VC-C", "VC-D", "VC-E"] | None = key(
        "FTA's limits, with the doses for homes; or a curve for sensitive equipment.", None
    )
    vibration_level: Level | None = key("On the Japanese vibration level, in dB.", None)
    vdb: Annotated[float, q.between("VdB", -40, 160)] | None = key("On the velocity, in VdB.", None)
    noise_level: Annotated[float, q.between("dBA", -40, 160)] | None = key(
        "On the ground-borne noise, in dBA.", None
    )
    day_dose: Dose | None = key("On the vibration dose by day, in m/s^1.75.", None)
    night_dose: Dose | None = key("On that by night.", None)
    band_velocity: Annotated[float, q.between("m/s", 1e-8, 0.1, (1e-6, 1e-3))] | None = key(
        f"On the velocity in any band up to {defaults.VIBRATION_BANDS} Hz.", None
    )
