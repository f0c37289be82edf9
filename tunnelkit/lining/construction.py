"""The segment while the tunnel is built: jacks, grout, lifting and stacking."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, check_optional
from tunnelkit.ground import GRAVITY
from tunnelkit.lining.checks import Check, Segment
from tunnelkit.lining.concrete import BLOCK
from tunnelkit.lining.conventional import ANGLES, RingForces, unit_forces
from tunnelkit.lining.loads import RingLoads
from tunnelkit.lining.shear import tensile_strength


@dataclass(frozen=True, kw_only=True)
class Construction:
    """The loads on a segment while the tunnel is built, from jacks, grout, lifting and stacking.

    A check whose value is None is not made.

    Attributes:
        jacks: The number of the shield's jacks.
        jack_thrust: The greatest thrust that one jack can give, in kN.
        shoe_length: The length of its shoe along the ring, in m.
        shoe_depth: The depth of its shoe across the segment's thickness, in m.
        eccentricity: The shoe's distance from the segment's mid-thickness, in m.
        bursting_steel: The area of the bars behind one shoe, in each direction across the thrust, in m². With
            None the concrete takes the bursting force.
        grout_pressure: The pressure of the fluid grout at the crown, in kPa.
        grout_density: The grout's density, in t/m³.
        segment_angle: The arc of the longest segment, in degrees. None finds it from the joints' `angles`.
        early_strength: The concrete's strength when it is lifted and stacked, in kPa.
        stack: The number of segments in a stack.
        bearer_offset: How far the bearers of a stack are out of line, in m.
        stress_increase: The factor on the allowable stresses during construction.
    """

    jacks: float | None = None
    jack_thrust: float | None = None
    shoe_length: float | None = None
    shoe_depth: float | None = None
    eccentricity: float = 0.01
    bursting_steel: float | None = None
    grout_pressure: float | None = None
    grout_density: float = 1.8
    segment_angle: float | None = None
    early_strength: float | None = None
    stack: float | None = None
    bearer_offset: float = 0.1
    stress_increase: float = 1.5

    def __post_init__(self) -> None:
        zero = ("eccentricity", "bearer_offset", "grout_pressure")
        check_optional(self, **{name: NOT_NEGATIVE if name in zero else POSITIVE for name in vars(self)})


def grout_forces(loads: RingLoads, construction: Construction) -> RingForces | None:
    """The ring in grout that is still fluid: it floats, and the ground above holds it down.

    A fluid around a ring bends it as a weight of the same total would, but upward.
    """
    if construction.grout_pressure is None:
        return None
    radius = loads.radius
    fluid = GRAVITY * construction.grout_density
    outer = 2 * radius - loads.inner_radius
    net = loads.weight - fluid * outer**2 / (2 * radius)
    unit = unit_forces(ANGLES if net > 0 else (180 - ANGLES) % 360)["weight"]
    moment, shear, axial = abs(net) * np.array([[radius**2], [np.sign(net) * radius], [radius]]) * unit
    ring = construction.grout_pressure * outer + fluid * outer**2 * (1 - np.cos(np.radians(ANGLES)) / 2)
    return RingForces(moment=moment, shear=shear, axial=axial + ring)


def _bursting(
    segment: Segment, force: float, shoe: tuple[float, float], room: tuple[float, float], steel: float | None
) -> Check:
    """Check bursting through the thickness or along the ring, whichever is worse.

    The tension acts over half of the room.
    """
    assert segment.capacity
    capacity = segment.capacity
    pulls = 0.25 * force * np.maximum(1 - np.divide(shoe, room), 0)
    stresses = 2 * pulls / (np.array(room) * [shoe[1], room[0]])
    way = int(np.argmax(pulls if steel else stresses))
    values = {
        "P": force,
        "shoe": shoe[way],
        "room": room[way],
        "T": pulls[way],
        "across": (shoe[1], room[0])[way],
    }
    if steel:
        values |= {"area": steel, "strength": capacity.design_yield}
        return Check.whole(
            "bursting", "jacking", pulls[way] / steel, capacity.design_yield, "bursting_steel", **values
        )
    tensile = tensile_strength(capacity.concrete_strength, segment.factors.code == "eurocode")
    return Check.whole("bursting", "jacking", stresses[way], tensile / capacity.concrete_factor, **values)


def jack_checks(segment: Segment, radius: float, works: Construction) -> Iterator[Check]:
    """The checks of a concrete segment under one jack's shoe."""
    if not (
        works.jacks and works.jack_thrust and works.shoe_length and works.shoe_depth and segment.is_concrete
    ):
        return
    thrust = works.jack_thrust
    offset = works.eccentricity
    shoe = (works.shoe_depth, works.shoe_length)
    sizes = {"a": shoe[0], "l": shoe[1], "e": offset}
    if allowable := segment.limits.allowable_concrete:
        stress = thrust / (shoe[0] * shoe[1]) * (1 + 6 * offset / shoe[0])
        yield Check.whole(
            "jack_stress", "jacking", stress, works.stress_increase * allowable, P=thrust, **sizes
        )
    if capacity := segment.capacity:
        room = (segment.thickness - 2 * offset, 2 * np.pi * radius / works.jacks)
        # What overhangs the segment's edge bears on nothing.
        shoe = (min(shoe[0], room[0]), min(shoe[1], room[1]))
        force = segment.factors.jack * segment.factors.importance * thrust
        spread = min(*np.divide(room, shoe), 3)
        strength = BLOCK * capacity.design_strength
        values = {
            "P": force,
            "a": shoe[0],
            "l": shoe[1],
            "spread": spread,
            "strength": capacity.design_strength,
        }
        yield Check.whole("bearing", "jacking", force / (shoe[0] * shoe[1]), strength * spread, **values)
        yield _bursting(segment, force, shoe, room, works.bursting_steel)


def handling_checks(
    segment: Segment, loads: RingLoads, works: Construction, angle: float | None
) -> Iterator[Check]:
    """The checks of a segment that is lifted at its middle, and of the lowest one in a stack.

    That rests on bearers at its quarter points, which are out of line with those above.
    """
    if not (angle := works.segment_angle or angle):
        return
    if (capacity := segment.capacity) and works.early_strength:
        young = replace(
            capacity,
            concrete_strength=works.early_strength,
            residual_strength=capacity.residual_strength
            * min(1, works.early_strength / capacity.concrete_strength),
        )
        resisted = float(np.abs(young.moments(np.zeros(1))).min())
        factor = segment.factors.handling
    elif segment.section_modulus and segment.limits.allowable_steel:
        resisted = works.stress_increase * segment.limits.allowable_steel * segment.section_modulus
        factor = 1.0
    else:
        return
    length = loads.radius * np.radians(angle)
    factor = factor * segment.factors.impact
    values = {"w": loads.weight, "L": length, "factor": factor}
    yield Check.whole("lifting", "handling", factor * loads.weight * length**2 / 8, resisted, **values)
    if works.stack:
        above = (works.stack - 1) * loads.weight * length / 2
        moment = factor * (loads.weight * length**2 / 32 + above * works.bearer_offset)
        yield Check.whole("stacking", "handling", moment, resisted, F=above, e=works.bearer_offset, **values)
