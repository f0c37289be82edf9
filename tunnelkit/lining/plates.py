"""The skin plate and the ribs of a steel segment. Its main girders are the ring's own section."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import POSITIVE, check_optional
from tunnelkit.ground import WATER_UNIT_WEIGHT
from tunnelkit.lining.checks import Check, Segment
from tunnelkit.lining.construction import Construction
from tunnelkit.lining.loads import RingLoads

POISSON = 0.3


@dataclass(frozen=True, kw_only=True)
class Plates:
    """The skin plate and the ribs of a steel segment, whose main girders are the ring's own section.

    Attributes:
        skin_thickness: The skin plate's thickness, in m.
        rib_spacing: The distance between the ribs, which the skin spans, in m.
        rib_area: The area of one rib, in m². With None the ribs are not checked.
        rib_inertia: Its second moment of area for bending across the segment's thickness, in m⁴. With None
            the ribs are not checked.
    """

    skin_thickness: float
    rib_spacing: float
    rib_area: float | None = None
    rib_inertia: float | None = None

    def __post_init__(self) -> None:
        check_optional(self, **dict.fromkeys(vars(self), POSITIVE))


def skin_pressure(plates: Plates, stress: float, modulus: float) -> dict[str, float]:
    """What a strip between two ribs carries at a `stress`, in kPa: in plastic bending, or as a membrane.

    The membrane's sag is that which its own stretch allows, so the ribs must hold its edges.
    """
    slender = plates.skin_thickness / plates.rib_spacing
    membrane = stress * slender * np.sqrt(24 * stress * (1 - POISSON**2) / modulus)
    return {"bending": 4 * stress * slender**2, "membrane": float(membrane)}


def skin_checks(
    segment: Segment, plates: Plates, name: str | None, pressure: float, increase: float
) -> Iterator[Check]:
    if allowable := segment.limits.allowable_steel:
        stress = increase * allowable
        carried = skin_pressure(plates, stress, segment.modulus)
        sizes = {"t": plates.skin_thickness, "l": plates.rib_spacing, "stress": stress, "E": segment.modulus}
        yield Check.whole("skin_plate", name, pressure, max(carried.values()), **carried, **sizes)


def greatest_pressure(loads: RingLoads) -> float:
    """The greatest pressure across the skin plate, from outside or from inside."""
    outside = max(loads.vertical + np.pi * (loads.weight + loads.contents), loads.lateral_bottom)
    if loads.internal_pressure is None:
        return outside
    inside = loads.internal_pressure + 2 * WATER_UNIT_WEIGHT * loads.inner_radius
    return max(outside, inside - min(loads.vertical, loads.lateral_top))


def rib_checks(segment: Segment, plates: Plates, works: Construction, width: float) -> Iterator[Check]:
    """Check the ribs behind one shoe, as pinned struts across the ring's `width` that are
    loaded off centre.
    """
    area = plates.rib_area
    inertia = plates.rib_inertia
    allowable = segment.limits.allowable_steel
    if not (area and inertia and allowable and works.jack_thrust and works.shoe_length):
        return
    force = works.jack_thrust / max(1, works.shoe_length // plates.rib_spacing)
    buckling = np.pi**2 * segment.modulus * inertia / width**2
    growth = 1 / max(1 - force / buckling, 1e-3)
    stress = force / area + growth * force * works.eccentricity * segment.thickness / (2 * inertia)
    if force >= buckling:
        stress = max(stress, 10 * allowable * force / buckling)
    values = {"P": force, "A": area, "I": inertia, "e": works.eccentricity, "h": segment.thickness}
    formula = "rib_stress" if force < buckling else "rib_buckles"
    yield Check.whole(
        "rib_stress", "jacking", stress, works.stress_increase * allowable, formula, Pe=buckling, **values
    )
