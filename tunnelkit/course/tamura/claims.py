"""Vibration, against Tamura et al.'s numbers and Hankel's solution."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tunnelkit import vibration
from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.tamura import printed as paper
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Bedrock, Ground, Layer

cavity = paper.cavity_checks
weight = paper.weight_checks
stretch = paper.stretch_check


def steady() -> Iterator[Comparison]:
    for damping, late in ((0, False), (0.038, False), (0, True)):
        exact = paper.PRESSURE * paper.CAVITY.steady(
            distance=paper.DISTANCES, frequency=8.33, damping=damping
        )
        for distance, *pair in zip(
            paper.DISTANCES, exact, paper.steady_state(8.33, damping, late=late), strict=True
        ):
            yield Comparison.of(
                f"µm at {distance:g} m, h = {damping}{', read late' if late else ''}", *1e6 * np.abs(pair)
            )


def _deep_cavity(poisson: float, away: Array, lining: Lining | None = None) -> Any:
    """The movement at points `away` from the axis of a deep tunnel, under a load on its wall at 12 Hz.

    The ground is so damped that nothing returns from the surface.
    """
    soil: dict[str, Any] = {
        "density": 1.8,
        "vs": 150 * ((1 - 2 * poisson) / (2 - 2 * poisson)) ** 0.5,
        "poisson": poisson,
        "damping": 0.2,
    }
    ground = Ground(layers=[Layer(thickness=65, **soil)], bedrock=Bedrock(**soil))
    hole = Hole(depth=55, radius=3)
    section = vibration.VibrationSection(ground=ground, tunnel=hole, lining=lining)
    return vibration.transfer(section, points=hole.centre + away, lowest=12, highest=12, applied_at="wall")(
        np.array([12.0])
    )[..., 0]


def _hankel(poisson: float, distance: Array) -> Any:
    return vibration.Cavity(radius=3, vp=150, poisson=poisson, density=1.8).steady(
        distance=distance, frequency=12, damping=0.2
    )


def absorbing() -> Iterator[Comparison]:
    away = np.array([(3.0, 0), (-9, 0), (0, -6), (0, 14), (8, 8)])
    distance = np.hypot(*away.T)[:, None]
    for poisson in (0.25, 0.4):
        yield Comparison.of(
            f"m/kPa, ν = {poisson}", _hankel(poisson, distance) * away / distance, _deep_cavity(poisson, away)
        )


def lined() -> Iterator[Comparison]:
    lining = Lining(thickness=0.3, axial_stiffness=2e5, bending_stiffness=7.5e4, mass=2)
    ring = 2e5 * (1 + 0.04j) / 9 - 2 * (24 * np.pi) ** 2
    yield Comparison.of(
        "m/kPa",
        1 / (1 / _hankel(0.25, np.array(3.0)) + ring),
        _deep_cavity(0.25, np.array([(3.0, 0)]), lining)[0, 0],
    )
