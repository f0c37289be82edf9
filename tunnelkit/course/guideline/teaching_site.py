"""The made-up site and motions that the lessons on the guideline share."""

from functools import cache, lru_cache

from tunnelkit import seismic
from tunnelkit.ground import Bedrock, Ground, HyperbolicCurve, Layer
from tunnelkit.ground.layers import Soil
from tunnelkit.seismic.motion.displacement import CORRECTIONS
from tunnelkit.seismic.motion.spectra import Level
from tunnelkit.seismic.motion.synthetic import SyntheticRecord
from tunnelkit.seismic.nonlinear.response import NonlinearSite
from tunnelkit.seismic.site.equivalent_linear import RecordSite
from tunnelkit.seismic.site.spectrum_method import SpectrumSite

TUNNEL = (17.0, 23.0)
"""The depths of the crown and the invert in the banded ground, in m."""


def teaching_ground(
    *,
    sand_vs: float = 170.0,
    clay_vs: float = 230.0,
    reference_strain: float = 0.002,
    spt_n: float = 10.0,
    fines_percent: float = 15.0,
    water_table: float = 2.0,
    reduction_factor: float | None = None,
    liquefied_strain: float | None = None,
) -> Ground:
    """12 m of loose sand on 18 m of firm clay, on rock of 500 m/s."""
    curve = HyperbolicCurve(reference_strain=reference_strain, max_damping=0.2, min_damping=0.02)
    sand = Layer(
        name="sand",
        soil="sand",
        thickness=12,
        density=1.8,
        vs=sand_vs,
        poisson=0.45,
        curve=curve,
        spt_n=spt_n,
        fines_percent=fines_percent,
        d50_mm=0.25,
        reduction_factor=reduction_factor,
        liquefied_strain=liquefied_strain,
    )
    clay = Layer(name="clay", soil="clay", thickness=18, density=1.7, vs=clay_vs, poisson=0.45, curve=curve)
    rock = Bedrock(density=2.1, vs=500, poisson=0.35, damping=0.01)
    return Ground(layers=[sand, clay], bedrock=rock, water_table=water_table)


def banded_ground(cohesion: float = 25.0) -> Ground:
    """8 m of sand on 2 m of clay with that `cohesion` in kPa, on 20 m of dense gravel, on rock of 500 m/s."""

    def layer(name: Soil, thickness: float, vs: float, reference: float, c: float, angle: float) -> Layer:
        curve = HyperbolicCurve(reference_strain=reference, max_damping=0.2, min_damping=0.02)
        return Layer(
            name=name,
            soil=name,
            thickness=thickness,
            density=1.8,
            vs=vs,
            curve=curve,
            cohesion=c,
            friction_angle=angle,
        )

    layers = [
        layer("sand", 8, 140, 0.001, 0, 35),
        layer("clay", 2, 130, 0.002, cohesion, 0),
        layer("gravel", 20, 320, 0.001, 0, 42),
    ]
    return Ground(layers=layers, bedrock=Bedrock(density=2.1, vs=500), water_table=2)


def strong_record(scale: float = 1.0) -> seismic.Record:
    """A synthetic record that matches `scale` times the Level 2 type II spectrum of firm ground."""
    spectrum = seismic.JraSpectrum(level="2-II", ground_type="I")
    (record,) = seismic.synthetic_suite(spectrum=spectrum, size=1, duration=20).records
    return record.scaled_to(scale * record.peak_acceleration)


def standard_response(ground: Ground, level: Level = "1", scale: float = 1.0) -> SpectrumSite:
    """The spectrum method under `scale` times the JRA spectrum, of ground type II whatever the sliders do."""
    spectrum = seismic.JraSpectrum(level=level, ground_type="II", zone_factor=scale)
    c_n, c_a = CORRECTIONS[level]
    return seismic.spectrum_method(
        ground=ground, motion=seismic.SpectrumDisplacement(spectrum=spectrum, c_n=c_n, c_a=c_a)
    )


@cache
def teaching_response(level: Level) -> SpectrumSite:
    """The `standard_response` of the `teaching_ground`, which several figures share."""
    return standard_response(teaching_ground(), level)


@lru_cache(maxsize=8)
def matched_record(seed: int, duration: float) -> SyntheticRecord:
    """A synthetic record of `duration` s that matches the Level 1 spectrum of firm ground."""
    spectrum = seismic.JraSpectrum(level="1", ground_type="I")
    return seismic.synthetic_record(spectrum=spectrum, seed=seed, duration=duration)


@cache
def rock_record() -> seismic.Record:
    """A synthetic record that matches the Level 1 spectrum of firm ground."""
    return matched_record(1, 20.0)


@lru_cache(maxsize=8)
def outcrop_response(peak: float, strain_ratio: float) -> RecordSite:
    """Multiple reflection in the `teaching_ground`, with the `rock_record` scaled to `peak` in m/s²."""
    record = rock_record().scaled_to(peak)
    return seismic.equivalent_linear(
        ground=teaching_ground(), record=record, applied_at="outcrop", strain_ratio=strain_ratio
    )


@lru_cache(maxsize=8)
def banded_response(cohesion: float, scale: float) -> NonlinearSite:
    """The `banded_ground`, at its own strength, in time under the `strong_record`."""
    return seismic.nonlinear_response(
        ground=banded_ground(cohesion), records=[strong_record(scale)], tunnel=TUNNEL, strength_factors=[1]
    )
