"""What shakes the ground: the synthetic suite, the cosine mode and the code's load for liquefaction."""

from collections.abc import Iterator

import numpy as np

from tunnelkit import seismic
from tunnelkit.course.comparison import Comparison
from tunnelkit.ground import Ground, Layer


def suite() -> Iterator[Comparison]:
    """Check that a suite's mean spectrum matches its target.

    The first period lies before the table, where it is level, and the last beyond it, where it is 1/T.
    """
    spectrum = seismic.TabulatedSpectrum(period=[0.2, 0.5, 2], acceleration=[8, 8, 2])
    first, other = (
        seismic.synthetic_suite(spectrum=spectrum, size=2, seed=seed, duration=20) for seed in (0, 1)
    )
    period = np.array([0.12, 0.3, 1, 4])
    spectra = [seismic.response_spectrum(record=x, period=period).acceleration for x in first.records]
    for at, target, mean in zip(period, (8, 8, 4, 1), np.mean(spectra, axis=0), strict=True):
        yield Comparison.of(f"m/s² at {at:g} s", target, mean)
    peaks = {record.peak_acceleration for record in (*first.records, *other.records)}
    yield Comparison.of("different records from two seeds", 4, len(peaks))


def cosine() -> Iterator[Comparison]:
    """Two layers with 4ΣH/Vs = 0.8 s, so that Ts = 1 s, and with a mean density of 1.8 t/m³."""
    layers = [Layer(thickness=10, density=1.6, vs=100), Layer(thickness=20, density=1.9, vs=200)]
    mode = seismic.cosine_mode(ground=Ground(layers=layers), velocity_spectrum=0.24)
    depth = np.linspace(0, 30, 3001)
    moved = 2 / np.pi**2 * 0.24 * np.cos(np.pi * depth / 60)
    yield Comparison.of("the period", 1, mode.natural_period)
    yield Comparison.of("the displacement", moved, mode.displacement(depth))
    inertia = np.trapezoid(1.8 * (2 * np.pi) ** 2 * moved, depth)
    yield Comparison.of("the stress at the base, by the inertia above", inertia, mode.shear_stress(depth)[-1])


def code_load() -> Iterator[Comparison]:
    sand = Layer(thickness=20, density=1.9, vs=150, soil="sand", spt_n=8, fines_percent=5, d50_mm=0.3)
    ground = Ground(layers=[sand], water_table=1.5)
    site = seismic.modal_response(
        ground=ground, mode=seismic.first_mode(ground=ground, surface_displacement=0.014)
    )
    found = seismic.assess_liquefaction(site=site, seismic_coefficient=0.15)
    assert found.code
    z = found.depth
    load = (1 - 0.015 * z) * 0.15 * 1.9 * z / (1.9 * z - (z - 1.5))
    yield Comparison.each("L", load, found.code.load)
    yield Comparison.each("F_L", found.resistance / load, found.code.safety_factor)
