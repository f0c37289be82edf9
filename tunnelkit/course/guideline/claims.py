"""The guideline's methods. It has no worked example, so most references are closed forms."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import get_args

import numpy as np
from scipy.optimize import brentq
from scipy.special import k0, kv

from tunnelkit import seismic
from tunnelkit.course.comparison import Comparison, printed
from tunnelkit.course.guideline import printed as guideline
from tunnelkit.ground import Bedrock, Ground, HyperbolicCurve, Layer
from tunnelkit.seismic.liquefaction.resistance import Edition

SOIL = Layer(thickness=30, density=1.8, vs=150, poisson=0.25, damping=0.05)
ROCK = Bedrock(density=2, vs=600, poisson=0.25, damping=0)
DAMPED_VS = 150 * np.sqrt(np.sqrt(1 - 4 * 0.05**2) + 0.1j)


def step() -> Iterator[Comparison]:
    record = seismic.Record(acceleration=np.ones(51), time_step=0.02)
    for period, damping in product((0.013, 0.02, 0.05, 0.5), (0, 0.05)):
        found = seismic.response_spectrum(record=record, period=period, damping=damping)
        yield Comparison.of(
            f"overshoot at T = {period} s, h = {damping}",
            1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2)),
            found.pseudo_acceleration,
        )


def first_mode() -> Iterator[Comparison]:
    mode = seismic.first_mode(ground=Ground(layers=[SOIL]), velocity_spectrum=0.8)
    depth = np.linspace(0, 30, 7)
    uh = 2 / np.pi**2 * 0.8 * 0.8
    phase = np.pi * depth / 60
    yield Comparison.of("period (s)", 0.8, mode.natural_period)
    yield Comparison.of(
        "period by eq. 3.3-6 (s)", 0.8, seismic.approximate_period(ground=Ground(layers=[SOIL]))
    )
    yield Comparison.of("displacement (m)", uh * np.cos(phase), mode.displacement(depth))
    yield Comparison.of("stress (kPa)", 40500 * uh * np.pi / 60 * np.sin(phase), mode.shear_stress(depth))


def spectrum_method() -> Iterator[Comparison]:
    def excess(ratio: float) -> float:
        stress = 40500 * 1e-3 * (1 - ratio) / np.sin(np.pi / 4)
        return float(
            stress * 60 / (np.pi * 40500 * ratio) - 0.05 * 0.8 / np.sqrt(ratio) / (2 * np.pi**2) * 3 * 4
        )

    spectrum = seismic.TabulatedSpectrum(period=np.array([0.3, 50]), acceleration=np.array([10, 0.06]))
    soft = replace(SOIL, curve=HyperbolicCurve(reference_strain=1e-3, max_damping=0.2))
    motion = seismic.SpectrumDisplacement(spectrum=spectrum, c_n=2, c_a=2)
    site = seismic.spectrum_method(ground=Ground(layers=[soft]), motion=motion, subdivide=False)
    yield Comparison.of("G/G₀ at the crossing", brentq(excess, 0.01, 0.99), site.modulus_ratio[1])


def _gain(frequency: float, radiates: bool = True) -> tuple[complex, complex]:
    """The surface's motion over the input's, and the layer's thickness in radians."""
    kh = 2 * np.pi * frequency * 30 / DAMPED_VS
    return 1 / (np.cos(kh) + radiates * 1j * 1.8 * DAMPED_VS / 1200 * np.sin(kh)), kh


def multiple_reflection() -> Iterator[Comparison]:
    time = np.arange(40000) / 200
    ground = Ground(layers=[SOIL], bedrock=ROCK)
    for frequency, radiates in product((0.5, 1.25, 3), (True, False)):
        omega = 2 * np.pi * frequency
        gain, kh = _gain(frequency, radiates)
        swell = seismic.Record(
            acceleration=np.sin(np.pi * time / 200) ** 2 * np.sin(omega * time), time_step=0.005
        )
        found = seismic.equivalent_linear(
            ground=ground, record=swell, applied_at="outcrop" if radiates else "within", subdivide=False
        )
        label = f"{frequency} Hz, {found.applied_at}"
        yield Comparison.of(f"acceleration, {label}", abs(gain), found.surface_acceleration)
        yield Comparison.of(
            f"displacement, {label}", abs(gain * (1 - np.cos(kh))) / omega**2, found.surface_displacement
        )
        yield Comparison.of(
            f"strain, {label}", abs(gain * kh / 30 * np.sin(kh / 2)) / omega**2, found.shear_strain[1]
        )


def harmonic_mesh() -> Iterator[Comparison]:
    found = seismic.harmonic_response(ground=Ground(layers=[SOIL], bedrock=ROCK), frequency=1.25)
    gain, kh = _gain(1.25)
    soil = found.mesh.nodes[:, 1] <= 30
    exact = gain * np.cos(kh * found.mesh.nodes[soil, 1] / 30) / (2.5 * np.pi) ** 2
    yield Comparison.of("displacement (m)", np.outer(exact, [1, 0]), found.displacement[soil])


def cyclic_strength() -> Iterator[Comparison]:
    example = printed("guideline", "bridge_code")
    for edition in get_args(Edition):
        found = seismic.cyclic_strength(**example["given"], edition=edition)
        yield Comparison(
            f"R_L, {edition}", example["cyclic_strength"][str(edition)], float(found.cyclic_strength)
        )


def surface_waves() -> Iterator[Comparison]:
    def love(speed: float, period: float) -> float:
        inside, below = np.sqrt(1 / 150**2 - 1 / speed**2), np.sqrt(1 / speed**2 - 1 / 600**2)
        return float(2 * np.pi / period * 30 * inside - np.arctan2(2 * 600**2 * below, 1.8 * 150**2 * inside))

    for period in (0.01, 0.2, 0.6, 5):
        found = seismic.love_velocity(ground=Ground(layers=[SOIL], bedrock=ROCK), period=period)
        yield Comparison.of(f"Love at {period} s (m/s)", brentq(love, 150, 600, args=period), found)
    half_space = Ground(layers=[replace(SOIL, vs=600, density=2)], bedrock=ROCK)
    yield Comparison.of(
        "Rayleigh, half-space (m/s)",
        600 * np.sqrt(2 - 2 / np.sqrt(3)),
        seismic.rayleigh_velocity(ground=half_space, period=0.1),
    )


def spring_table() -> Iterator[Comparison]:
    for rule, factors in guideline.PAPER["table_3_6_1"].items():
        springs = seismic.ground_springs(rule=rule, shear_modulus=2).to_dict()
        yield from (
            Comparison.of(f"{rule}, {key} / G", factor, springs[key] / 2)
            for key, factor in zip(springs, factors, strict=True)
        )


def statements() -> Iterator[Comparison]:
    return (Comparison.within(label, *pair) for label, pair in guideline.stated_ranges().items())


def thin_cylinder() -> Iterator[Comparison]:
    for poisson in (0.1, 0.3, 0.49):
        found = seismic.cylinder_factors(diameter_ratio=1e-4, poisson=poisson)
        spread = 2 * k0(np.pi * 1e-4)
        yield Comparison.of(
            f"k_A, ν = {poisson}", 16 * np.pi * (1 - poisson) / ((4 - 4 * poisson) * spread - 2), found.axial
        )
        yield Comparison.of(
            f"k_B, ν = {poisson}",
            16 * np.pi * (1 - poisson) / ((3 - 4 * poisson) * spread + 1),
            found.transverse,
        )


def rigid_disc() -> Iterator[Comparison]:
    for frequency in (0.1, 0.5, 2):
        found = seismic.cylinder_factors(
            diameter_ratio=1e-6, poisson=0.25, speed_ratio=frequency / (np.pi * 1e-6)
        )
        s, p = 1j * frequency, 1j * frequency / np.sqrt(3)
        mixed = s * kv(1, p) * kv(0, s) + p * kv(0, p) * kv(1, s)
        disc = (
            -np.pi * frequency**2 * (4 * kv(1, p) * kv(1, s) + mixed) / (mixed + s * p * kv(0, p) * kv(0, s))
        )
        yield Comparison.of(f"k_A, ωa/Vs = {frequency}", 2 * np.pi * s * kv(1, s) / kv(0, s), found.axial)
        yield Comparison.of(f"k_B, ωa/Vs = {frequency}", disc, found.transverse)
