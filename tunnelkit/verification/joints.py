"""Rings of beams and springs, and the joints between their segments."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tunnelkit import lining
from tunnelkit.course.comparison import Comparison
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Ground, Layer
from tunnelkit.lining.conventional import ANGLES
from tunnelkit.lining.jointed import BeamSpring
from tunnelkit.lining.joints import BoltedSection, janssen_moment, opening
from tunnelkit.lining.loads import RingLoads

SEGMENT = Lining(thickness=0.35, axial_stiffness=33e6 * 0.35, bending_stiffness=33e6 * 0.35**3 / 12, mass=0.9)
GROUND = Ground(layers=[Layer(thickness=60, density=2, vs=200, poisson=0.35)], water_table=6)
ANGLES_OF_JOINTS = (12, 68, 124, 180, 236, 292, 348)


def loads(internal_pressure: float | None = None) -> RingLoads:
    return lining.ring_loads(
        ground=GROUND,
        tunnel=Hole(depth=22, radius=4),
        lining=SEGMENT,
        lateral_ratio=0.45,
        internal_pressure=internal_pressure,
    )


def solved(
    modulus: float = 0.0, given: RingLoads | None = None, weight_reaction: bool = False, **joints: Any
) -> BeamSpring:
    usual: dict[str, Any] = {"angles": ANGLES_OF_JOINTS, "rotational_stiffness": 4e4}
    return lining.beam_spring(
        loads=given or loads(),
        segment=SEGMENT,
        joints=lining.Joints(**usual | joints),
        subgrade_modulus=modulus,
        weight_reaction=weight_reaction,
    )


def stiff() -> Iterator[Comparison]:
    for state, inside in (("empty", None), ("full", 150)):
        given = loads(inside)
        found = solved(given=given, rotational_stiffness=1e13, stagger=30)
        plain = lining.conventional_forces(loads=given, bending_stiffness=SEGMENT.bending_stiffness)
        for name in ("moment", "axial"):
            expected = np.interp(found.angle, ANGLES, getattr(plain, name))
            yield Comparison.of(f"{state}: {name}", expected, getattr(found, name))
        yield Comparison.of(f"{state}: η", 1, found.rigidity_ratio)
        yield Comparison.of(f"{state}: ζ", 0, found.moment_increase, scale=1)


def force_method() -> Iterator[Comparison]:
    angles = np.array([20, 75, 150, 200, 290])
    given = loads()
    whole = lining.conventional_forces(loads=given, bending_stiffness=SEGMENT.bending_stiffness).moment
    # The three redundants add a moment of a + b·cos θ + c·sin θ, which must close the ring at its joints.
    shapes = np.array([np.ones(720), np.cos(np.radians(ANGLES)), np.sin(np.radians(ANGLES))])
    flexibility = given.radius * np.radians(0.5) / SEGMENT.bending_stiffness + np.isin(ANGLES, angles) / 2e4
    moment = whole - np.linalg.solve(shapes * flexibility @ shapes.T, shapes * flexibility @ whole) @ shapes
    found = solved(angles=angles, rotational_stiffness=2e4)
    yield Comparison.of("the moment", np.interp(found.angle, ANGLES, moment), found.moment[0])
    yield Comparison.of("the greatest at a joint", np.abs(moment[2 * angles]).max(), found.max_joint_moment)


def in_series() -> Iterator[Comparison]:
    found = solved(angles=np.arange(0, 360, 15), turn_key=False)
    added = 24 / 4e4 / (2 * np.pi * loads().radius) * SEGMENT.bending_stiffness
    yield Comparison.of("η", 1 / (1 + added), found.rigidity_ratio)


def janssen() -> Iterator[Comparison]:
    y = np.linspace(-0.15, 0.15, 3001)[:, None]
    thrust = np.array(900.0)
    rotation = np.geomspace(2e-5, 2e-2, 12)
    closing = np.zeros(12)
    for step in 0.005 * 0.5 ** np.arange(40):
        stress = 33e6 * np.maximum(closing + rotation * y, 0) / 0.3
        closing += step * np.sign(thrust - np.trapezoid(stress, y, axis=0))
    moment = janssen_moment(rotation, thrust, modulus=33e6, depth=0.3)
    yield Comparison.each("the moment", np.trapezoid(stress * y, y, axis=0), moment)
    gap, _ = opening(rotation, moment, thrust, 0.3, None)
    yield Comparison.of(
        "the opening, against 1 mm", np.maximum(0.15 * rotation - closing, 0), gap, scale=1e-3
    )


def bolted_capacity() -> Iterator[Comparison]:
    """Check a bolted joint's capacity under three thrusts.

    The second thrust crushes the joint, and the third tears its bolts.
    """
    section = BoltedSection(depth=0.3, area=1e-3, place=-0.05, modular_ratio=15)
    block = (500 + 640) / (0.85 * 30e3)
    found = section.capacity(np.array([500.0, 9000, -700]), np.ones(3), 30e3, 640e3)["resisted"]
    yield Comparison.of("the moment", [640 * (0.2 - block / 2) + 500 * (0.15 - block / 2), 0, 0], found)
