"""The site's response in time, with its soil's loops and its pore pressure."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tunnelkit import seismic
from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.ground import GRAVITY, Bedrock, Ground, HyperbolicCurve, Layer, TabulatedCurve
from tunnelkit.ground.column import make_column, middles
from tunnelkit.seismic.motion.spectra import Level
from tunnelkit.seismic.nonlinear.pore_pressure import PorePressure, draining
from tunnelkit.seismic.nonlinear.soil import Loops, backbone, make_springs

CURVE = HyperbolicCurve(reference_strain=1e-3, max_damping=0.2, min_damping=0.02)
TABLE = TabulatedCurve(
    strain=[1e-6, 1e-5, 1e-4, 1e-3, 1e-2],
    modulus_ratio=[1, 0.97, 0.75, 0.3, 0.06],
    damping=[0.02, 0.02, 0.05, 0.14, 0.24],
)
ROCK = Bedrock(density=2.1, vs=600)
BASES = {"outcrop": (ROCK, "outcrop"), "within": (ROCK, "within"), "rigid": (None, "outcrop")}


def layer(thickness: float, vs: float, **more: Any) -> Layer:
    usual: dict[str, Any] = {"density": 1.8, "poisson": 0.4, "curve": CURVE}
    return Layer(thickness=thickness, vs=vs, **usual | more)


def shaking(level: Level = "2-II", scale: float = 1.0, seed: int = 1) -> seismic.Record:
    spectrum = seismic.JraSpectrum(level=level, ground_type="I", zone_factor=scale)
    return seismic.synthetic_record(
        spectrum=spectrum, seed=seed, duration=10, longest_period=2.5, iterations=6
    )


def loops() -> Iterator[Comparison]:
    """Check one cycle at each of four strains. A loop's area gives the damping, less that at no strain."""
    amplitudes = np.array([1e-4, 1e-3, 1e-2, 0.1])
    path = np.sin(np.linspace(0, 2.5 * np.pi, 1001))[:, None] * amplitudes
    for name, curve in (("hyperbola", CURVE), ("table", TABLE), ("Darendeli", "darendeli")):
        column = make_column(Ground(layers=[layer(20, 200, curve=curve)]), subdivide=False)
        (soil,) = column.curves
        history = []
        springs = Loops(make_springs(column, np.array([100.0])), np.zeros(4, int))
        for step in np.diff(path, axis=0, prepend=0):
            history.append(springs.stress(step.astype(np.float32)))
            springs.refresh()
        stress = np.array(history)[200:]
        yield Comparison.each(f"{name}: stress", backbone(soil, 72000, 100, amplitudes), stress[-1])
        damping = np.trapezoid(stress, path[200:], axis=0) / (2 * np.pi * stress[-1] * amplitudes)
        target = soil.damping_at(amplitudes) - soil.damping_at(1e-9)
        yield Comparison.of(f"{name}: damping", target, damping, scale=1)


def weakly_shaken(curve: Any, base: str) -> tuple[Array, Array]:
    """The peaks by multiple reflection, and then in time: two at the surface, one between, three stresses."""
    bedrock, applied_at = BASES[base]
    layers = [layer(h, vs, curve=curve, damping=0.02, friction_angle=30) for h, vs in ((8, 140), (14, 240))]
    given: dict[str, Any] = {"ground": Ground(layers=layers, bedrock=bedrock), "applied_at": applied_at}
    record = shaking("1").scaled_to(1e-3)

    def peaks(site: Any) -> Array:
        stress = site.peak_stress(np.array([4.0, 12, 20]))
        return np.array(
            [site.surface_acceleration, site.surface_displacement, site.peak_between(9, 15), *stress]
        )

    return (
        peaks(seismic.equivalent_linear(record=record, **given)),
        peaks(seismic.nonlinear_response(records=[record], strength_factors=[1], **given)),
    )


def weak_motion() -> Iterator[Comparison]:
    for base in BASES:
        yield Comparison.each(f"{base}: the worst of six peaks", *weakly_shaken(CURVE, base))


def sliding_block() -> Iterator[Comparison]:
    """Check the slip of a stiff block on a thin layer with a strength of 14 kPa, under 0.5 g for 0.4 s."""
    ground = Ground(layers=[layer(4, 1000, curve="linear", damping=0.02), layer(0.2, 400, cohesion=14)])
    pulse = seismic.Record(acceleration=np.repeat([0, 0.5 * GRAVITY, 0], [10, 80, 400]), time_step=0.005)
    found = seismic.nonlinear_response(ground=ground, records=[pulse], strength_factors=[1])
    given, yielding = 0.5 * GRAVITY, 14 / (1.8 * 4.15)
    yield Comparison.of("the slip", 0.4**2 / 2 * given * (given / yielding - 1), found.surface_displacement)


def drainage() -> Iterator[Comparison]:
    """Check that half of an even pore pressure has drained at a time factor of 0.197."""
    ground = Ground(layers=[layer(2, 50), layer(10, 50, permeability=1e-4)], water_table=2)
    column = make_column(ground, subdivide=True)
    wet = middles(column.boundaries) > 2
    consolidation = 1e-4 * 3.5 * 1.8 * 50**2 / GRAVITY
    left = np.linalg.matrix_power(draining(column, 0.197 * 10**2 / consolidation / 1000), 1000) @ wet
    yield Comparison.of("the share that is left", 0.5, left[wet].mean())


def pore_pressure() -> Iterator[Comparison]:
    """Check the pore pressure in undrained cycles at the cyclic strength, of which twenty liquefy sand."""
    ground = Ground(
        layers=[layer(10, 150, soil="sand", friction_angle=33, permeability=1e-15)], water_table=0
    )
    water = PorePressure(make_column(ground, subdivide=False), np.array([[0.2]]), 0.01)
    ratios = []
    for stress in 0.2 * ground.effective_stress(5) * np.sin(np.arange(1, 21 * 40 + 1) * np.pi / 20):
        water.advance(np.array([[stress]]))
        ratios.append(water.ratio.item())
    for cycles in (10, 19):
        exact = 2 / np.pi * np.arcsin((cycles / 20) ** (1 / 1.4))
        yield Comparison.of(f"r_u after {cycles} cycles", exact, ratios[40 * cycles - 1])
    yield Comparison.of("r_u at its cap, after 20", 0.95, ratios[20 * 40])
