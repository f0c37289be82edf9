"""Settlement in real soil: its stiffness, the volume loss, the long term, and the fit to measurements."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.real_soil.ground import TUNNEL, clay
from tunnelkit.drive import (
    Consolidation,
    DriveSection,
    Driving,
    GaussianTrough,
    Measurements,
    fit_measurements,
    solve_drive,
)
from tunnelkit.drive.fitting import Fit
from tunnelkit.drive.long_term import long_term
from tunnelkit.drive.nonlinear import Control, Driver, NonlinearDrive, at_rest
from tunnelkit.drive.unit_loads import STAGES, DriveModel
from tunnelkit.fem import Hole, Lining
from tunnelkit.fem.nonlinear.layers import LayeredSoil
from tunnelkit.fem.nonlinear.soil import Soil, spring_shares
from tunnelkit.ground import Ground, Layer

TWINS = Hole(depth=15, radius=3), Hole(offset=14, depth=15, radius=3)
DRIVING = Driving(thrust=9e3, face_force=5e3, tail_pressure=120, beta_j=0.3, beta_t=0.35, beta_s=0.7)
GAUGES = np.arange(-20, 35, 3.0)
SURFACE = np.linspace(-60, 60, 241)
SHARES = spring_shares(lambda strain: 1 / (1 + strain / 1e-3))[:, None]


def small_strain() -> Iterator[Comparison]:
    strain = np.geomspace(1e-4, 3e-3, 9)
    soil = Soil.of(9, bulk=2e5, shear=1e5, cohesion=1e6, friction_angle=0, shares=SHARES)
    loaded = soil.strained(soil.at_rest(np.zeros((4, 9))), np.outer([0, 0, 1], strain))
    yield Comparison.each("the stress", 1e5 * strain / (1 + strain / 1e-3), loaded.stress[2])
    tangent = soil.tangent(loaded, np.outer([0, 0, -1e-6], np.ones(9)))
    yield Comparison.each("the stiffness on reversal", 1e5, tangent[:, 2, 2])
    back = soil.strained(loaded, np.outer([0, 0, -2], strain))
    yield Comparison.each("the loop's other end", -loaded.stress[2], back.stress[2])


def driven(
    section: DriveSection,
    control: Control,
    given: list[Any],
    offset: Array = SURFACE,
    segments: int = 32,
    **soil: Any,
) -> NonlinearDrive:
    start = at_rest(section, LayeredSoil(ground=section.ground, **soil), segments)
    return Driver(section=section).drive(start, control, given, offset)


def volume_loss() -> Iterator[Comparison]:
    """Undrained clay keeps its volume, so all that the tunnel loses reaches the surface."""
    section = DriveSection(ground=clay(), tunnels=[TUNNEL])
    found = driven(section, "volume_loss", [0.01], 2.5 * SURFACE, model="small_strain")
    (stage,) = found.stages
    gaussian = GaussianTrough(tunnel=TUNNEL, volume_loss=0.01, trough_width=0.5)
    lost = 0.01 * np.pi * TUNNEL.radius**2
    offset = stage.offset
    yield Comparison.of("the loss at the tunnel", 0.01, stage.area_loss)
    yield Comparison.of("the trough's area", lost, np.trapezoid(stage.settlement, offset))
    for depth in (0, 12):
        area = np.trapezoid(gaussian.at(offset, depth)[:, 1], offset)
        yield Comparison.of(f"the Gaussian's area at {depth} m", lost, area)
    # The separate program read its stiffness from the strain at each half step, and had no springs.
    yield Comparison("the settlement, in mm", "6.2", 1000 * (found.max_settlement or 0))
    yield Comparison("the trough's width, i/z₀", "0.61", found.trough_width or 0)


def drained() -> Iterator[Comparison]:
    """Around a tight lining the clay ends where it would have gone had it drained at once."""
    layer = Layer(thickness=30, density=1.8, youngs_modulus=2e4, poisson=0.3, soil="clay")
    section = DriveSection(ground=Ground(layers=[layer], water_table=0), tunnels=TWINS[:1])
    wet, dry = (
        driven(section, "steps", [replace(DRIVING, beta_j=1e-9)], model="elastic", undrained=x)
        for x in (None, ())
    )
    later = long_term(section, wet.last, Consolidation(years=1000), SURFACE)
    expected = dry.stages[-1].settlement[120] - wet.stages[-1].settlement[120]
    yield Comparison.of("the later settlement", expected, later.settlement[-1])


@cache
def model(count: int) -> DriveModel:
    ground = Ground(layers=[Layer(thickness=24, density=1.8, youngs_modulus=2e4, poisson=0.3)])
    lining = Lining(thickness=0.3, axial_stiffness=1e7, bending_stiffness=6e4)
    return solve_drive(DriveSection(ground=ground, tunnels=TWINS[:count], lining=lining), segments=24)


def trough(index: int, loss: float, width: float) -> Array:
    """Peck's curve at the gauges, over one of the twins."""
    tunnel = TWINS[index]
    i = width * tunnel.depth
    peak = loss * np.pi * tunnel.radius**2 / (np.sqrt(2 * np.pi) * i)
    return peak * np.exp(-((GAUGES - tunnel.offset) ** 2) / (2 * i**2))


def fitted(settlement: Array, count: int = 1, offset: Array = GAUGES, **more: Any) -> Fit:
    measured = Measurements(offset=offset, settlement=settlement, **more)
    return fit_measurements(measured, model(count), [DRIVING] * count)


def fitting() -> Iterator[Comparison]:
    found = fitted(trough(0, 0.006, 0.4) + trough(1, 0.011, 0.4), 2)
    yield Comparison.each("the twins' losses", [0.006, 0.011], [x.volume_loss for x in found.troughs])
    first = trough(0, 0.006, 0.4)
    stage = ["lining"] * len(GAUGES) + [None] * len(GAUGES)
    found = fitted(np.append(first, first + trough(1, 0.011, 0.55)), 2, np.tile(GAUGES, 2), stage=stage)
    yield Comparison.each("their widths, read apart", [0.4, 0.55], [x.trough_width for x in found.troughs])
    true = replace(DRIVING, beta_j=0.45, beta_t=0.6, beta_s=0.9)
    read = (model(1).at(GAUGES, 0.0)[:, 1] @ model(1).weights([true])).T
    stages = list(np.repeat(STAGES[:3], len(GAUGES)))
    factors = fitted(read.ravel(), offset=np.tile(GAUGES, 3), stage=stages).factors
    for name in ("beta_j", "beta_t", "beta_s"):
        yield Comparison.of(name, getattr(true, name), getattr(factors, name))
