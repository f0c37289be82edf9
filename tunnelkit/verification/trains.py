"""A train's vibration: the tunnel in two and a half dimensions, the track and its roughness."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from tunnelkit import vibration
from tunnelkit.course.comparison import Comparison
from tunnelkit.fem import Hole
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.vibration.elements import GuidedModel
from tunnelkit.vibration.pipe_in_pipe import pipe_in_pipe

SOIL: dict[str, Any] = {"density": 1.8, "vs": 200, "vp": 400, "damping": 0.04}
PIPE = vibration.Pipe(thickness=0.25, youngs_modulus=35e6)
POINTS = np.array([[0, 27], [0, 7], [10, 17], [20, 2.0]])
ALONG = np.array([0, 0, 0, 5.0])
EXACT_TUBE = {
    10: [-2.904 - 126.656j, -17.067 + 23.651j, -40.416 + 14.830j, -11.659 + 4.216j],
    30: [-6.041 + 49.993j, 7.456 + 13.346j, -42.185 + 19.708j, 3.170 - 2.722j],
    60: [36.286 - 14.409j, -4.446 - 6.792j, 22.223 + 1.952j, 1.724 + 2.910j],
}
"""The downward movement of the points in endless ground, in nm for 1 kN on the invert, by frequency in Hz.

The values are from a separate program of ours for an exact thick tube, which was checked against Stokes's
solution.
"""
NEPER = 20 / np.log(10)
"""A small difference of levels in dB, over this, is the share by which the amplitudes differ."""


def section(*layers: dict[str, Any], depth: float = 17, **soil: Any) -> vibration.VibrationSection:
    made = [Layer(**SOIL | soil | each) for each in layers or [{"thickness": 28}]]
    ground = Ground(layers=made, bedrock=Bedrock(**SOIL | soil))
    return vibration.VibrationSection(ground=ground, tunnel=Hole(depth=depth, radius=3))


def pipe() -> Iterator[Comparison]:
    for frequency, exact in EXACT_TUBE.items():
        found = pipe_in_pipe(section(), PIPE, POINTS, frequency, along=5, fineness=2, surface=False)
        ours = [1e9 * found.of_point(along)[index] for index, along in enumerate(ALONG)]
        yield Comparison.each(f"the worst of four points, at {frequency} Hz", exact, ours)


def elements() -> Iterator[Comparison]:
    model = GuidedModel(section(), PIPE, POINTS, 10, fineness=12, segments=64, surface=False)
    moved, converged = model.of_point(10, ALONG)
    yield Comparison.each("the worst of four points, at 10 Hz", EXACT_TUBE[10], 1e9 * moved[:4, 1])
    yield Comparison.of("it converged", 1, converged)


def stokes() -> Iterator[Comparison]:
    """Check the elements against Stokes's solution for a point load.

    The point is 8 m above the load and 6 m along. Across the hole's radius the S wave turns 0.03 rad.
    """
    tiny = replace(section(), tunnel=Hole(depth=17, radius=0.1))
    model = GuidedModel(tiny, None, np.array([[0, 9.1]]), 10, fineness=8, surface=False)
    moved, _ = model.of_point(10, np.array([6.0]))
    loss = np.sqrt(1 - 4 * 0.04**2) + 0.08j
    omega = 20 * np.pi
    p, s = (1j * omega * 10 / (speed * loss**0.5) for speed in (400, 200))
    radial = np.exp(-p) * (3 + 3 * p + p**2) - np.exp(-s) * (3 + 3 * s + s**2)
    exact = radial / (4 * np.pi * 1.8 * omega**2 * 10**3) * 0.8 * 0.6
    yield Comparison.of("the movement along the tunnel", exact, moved[0, 2])


def point_load() -> Iterator[Comparison]:
    """Under a free surface, which the exact tube lacks, the two models are set against each other."""
    deep = section(depth=20)
    load = vibration.PointLoad(frequency=10, amplitude=1)
    found = vibration.analyse_vibration(section=deep, load=load, receivers=[(0, 0, 0)], pipe=PIPE, reach=10)
    other = pipe_in_pipe(deep, PIPE, np.zeros((1, 2)), 10, along=5).of_point(0)
    # Right above the load, symmetry leaves only the vertical movement.
    yield Comparison.of("nm, above the load", 1e9 * abs(other[0]), 1e9 * found.receivers[0].peak_displacement)


def track() -> Iterator[Comparison]:
    """A UIC60 rail on pads of 40 MN/m at 0.6 m, and a slab at 2.5 times its natural frequency."""
    for frequency in (10, 60, 200):
        support = 4e4 / 0.6 * (1 + 0.15j) - 0.0602 * (2 * np.pi * frequency) ** 2
        exact = 1 / (8 * 6380 * (support / (4 * 6380)) ** 0.75)
        yield Comparison.of(f"a rail at {frequency} Hz", exact, 2 * vibration.Track().respond(frequency)[0])
    passed = vibration.Track(form="slab", rail_mass=1e-9, pad_stiffness=1e12).respond(25)[1][0]
    yield Comparison.of("a slab", (1 + 0.2j) / (1 + 0.2j - 2.5**2), passed)


def roughness() -> Iterator[Comparison]:
    """Check the levels of roughness, in dB re 1 µm.

    Past its table's end at 0.4 m, the limit of ISO 3095 rises as the average does.
    """
    for label, rail, wavelength, levels in (
        ("an average network", vibration.Roughness(), [2, 0.5, 0.1, 0.05], [35, 17, 3.5, -0.2]),
        ("ISO 3095", vibration.Roughness(rail="iso_3095"), [0.4, 2, 20], [17.1, 38.6, 78.6]),
    ):
        yield Comparison.of(label, levels, rail.level(np.array(wavelength)), NEPER)
    # The FRA's density for class 6, integrated over the band around 1 m.
    k = 2 * np.pi * np.geomspace(10**-0.05, 10**0.05, 201)
    square = np.trapezoid(0.25 * 0.0339e-4 * 0.8245**2 / (k**2 * (k**2 + 0.8245**2)), k)
    ours = vibration.Roughness(rail="fra_6").level(np.array(1.0))
    yield Comparison.of("FRA class 6", 10 * np.log10(square / 1e-12), ours, NEPER)
    same = vibration.MeasuredRoughness(wavelength=[0.1, 1], level=[10, 10])
    both = vibration.Roughness(rail=same, wheel=same).level(np.array(0.5))
    yield Comparison.of("a wheel as rough as its rail", 10 + 10 * np.log10(2), both, NEPER)


def metro() -> Iterator[Comparison]:
    """The default train at 80 km/h, in a tunnel at 15 m."""
    offsets = (0, 10, 20, 30)
    ground = vibration.solve_ground(
        section({"thickness": 20}, depth=15),
        PIPE,
        [(x, 0) for x in offsets],
        highest_frequency=125,
        elements=False,
    )
    found = vibration.analyse_train(ground, vibration.Train(speed=80 / 3.6))
    for offset, level, receiver in zip(offsets, (62, 60, 61, 56), found.receivers, strict=True):
        yield Comparison.of(f"VdB at {offset} m", level, receiver.vdb, NEPER)
