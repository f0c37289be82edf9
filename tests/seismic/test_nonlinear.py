from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from helpers import warning_keys

from tunnelkit import InputError, seismic
from tunnelkit.ground import GRAVITY, Bedrock, Ground, HyperbolicCurve, Layer, TabulatedCurve
from tunnelkit.ground.column import make_column, middles
from tunnelkit.seismic.liquefaction.assessment import cyclic_strengths
from tunnelkit.seismic.nonlinear import stepping
from tunnelkit.seismic.nonlinear.pore_pressure import PorePressure, draining
from tunnelkit.seismic.nonlinear.soil import Loops, backbone, make_springs
from tunnelkit.seismic.ring.design import design_ring
from tunnelkit.seismic.site.free_field import FieldSet

CURVE = HyperbolicCurve(reference_strain=1e-3, max_damping=0.2, min_damping=0.02)
TABLE = TabulatedCurve(
    strain=[1e-6, 1e-5, 1e-4, 1e-3, 1e-2],
    modulus_ratio=[1, 0.97, 0.75, 0.3, 0.06],
    damping=[0.02, 0.02, 0.05, 0.14, 0.24],
)
ROCK = Bedrock(density=2.1, vs=600)


def layer(thickness, vs, **more):
    return Layer(**{"thickness": thickness, "vs": vs, "density": 1.8, "poisson": 0.4, "curve": CURVE} | more)


def shaking(level="2-II", scale=1.0, seed=1):
    spectrum = seismic.JraSpectrum(level=level, ground_type="I", zone_factor=scale)
    return seismic.synthetic_record(
        spectrum=spectrum, seed=seed, duration=10, longest_period=2.5, iterations=6
    )


WEAK_BAND = Ground(
    layers=[layer(6, 160, cohesion=80), layer(2, 120, cohesion=20), layer(16, 250, cohesion=250)],
    bedrock=ROCK,
)


@pytest.mark.parametrize("curve", [CURVE, TABLE, "darendeli"])
def test_loops_have_the_backbones_stress_and_the_curves_damping(curve):
    column = make_column(Ground(layers=[layer(20, 200, curve=curve)]), subdivide=False)
    amplitudes, (soil,) = np.array([1e-4, 1e-3, 1e-2, 0.1]), column.curves
    springs = make_springs(column, np.array([100.0]))
    loops, path = (
        Loops(springs, np.zeros(4, int)),
        np.sin(np.linspace(0, 2.5 * np.pi, 1001))[:, None] * amplitudes,
    )
    stress = []
    for step in np.diff(path, axis=0, prepend=0):
        stress.append(loops.stress(step.astype(np.float32)))
        loops.refresh()
    stress = np.array(stress)[200:]
    assert stress[-1] == pytest.approx(backbone(soil, 72000, 100, amplitudes), rel=0.02)
    damping = np.trapezoid(stress, path[200:], axis=0) / (2 * np.pi * stress[-1] * amplitudes)
    assert damping == pytest.approx(soil.damping_at(amplitudes) - soil.damping_at(1e-9), abs=0.012)


def test_the_backbone_leaves_the_curve_smoothly_and_rises_to_the_strength():
    strain = np.geomspace(1e-6, 10, 2000)
    for strength in (20, 400):
        stress = backbone(CURVE, 72000, strength, strain)
        early = (stress < 0.29 * strength) & (strain < 1e-3)
        assert stress[early] == pytest.approx(72000 * strain[early] / (1 + strain[early] / 1e-3))
        assert np.abs(np.diff(np.log(np.diff(stress) / np.diff(strain)))).max() < 0.05
        assert stress[-1] == pytest.approx(strength, rel=0.005)


@pytest.mark.parametrize("curve", [CURVE, TABLE, "darendeli", "linear"])
@pytest.mark.parametrize(("bedrock", "applied_at"), [(ROCK, "outcrop"), (ROCK, "within"), (None, "outcrop")])
def test_under_weak_motion_it_is_multiple_reflection(curve, bedrock, applied_at):
    layers = [layer(h, vs, curve=curve, damping=0.02, friction_angle=30) for h, vs in ((8, 140), (14, 240))]
    ground, record = Ground(layers=layers, bedrock=bedrock), shaking("1").scaled_to(1e-3)
    linear = seismic.equivalent_linear(ground=ground, record=record, applied_at=applied_at)
    found = seismic.nonlinear_response(
        ground=ground, records=[record], applied_at=applied_at, strength_factors=[1]
    )
    depth = np.array([4.0, 12, 20])
    for value in (
        lambda site: site.surface_acceleration,
        lambda site: site.surface_displacement,
        lambda site: site.peak_between(9, 15),
        lambda site: site.peak_stress(depth),
    ):
        assert value(found) == pytest.approx(value(linear), rel=0.02)


@pytest.fixture(scope="module")
def failed():
    return seismic.nonlinear_response(ground=WEAK_BAND, records=[shaking(), shaking(seed=2)], tunnel=(11, 17))


def test_a_failed_layer_carries_its_strength_and_shields_the_ground_above(failed):
    for trial in failed.trials:
        strength, inside = 20 * trial.strength_factor, failed.column.layer == 1
        assert trial.stress[inside].max() == pytest.approx(strength, rel=0.02)
    low, high = failed.trials
    assert low.surface_acceleration < high.surface_acceleration == failed.surface_acceleration
    assert high.surface_displacement < low.surface_displacement == failed.surface_displacement
    assert failed.peak_stress(np.array([3.0])) == pytest.approx(high.stress_at(np.array([3.0]), high.stress))


def test_it_reports_slip_which_does_not_follow_the_mesh(failed):
    (slip,), records = failed.slips, failed.records
    thin = replace(
        WEAK_BAND, layers=[WEAK_BAND.layers[0], *[layer(0.1, 120, cohesion=20)] * 20, WEAK_BAND.layers[2]]
    )
    finer = seismic.nonlinear_response(ground=thin, records=records, strength_factors=[0.7])
    assert finer.peak_between(6, 8) == pytest.approx(slip.slip, rel=0.05)
    assert finer.trials[0].strain.max() > 1.3 * failed.trials[0].strain.max()
    assert finer.shear_strain.max() < 0.1 < finer.trials[0].strain.max()
    assert (failed.reliable, warning_keys(failed), slip.layer) == (True, ["failed"], 2)


def test_dry_sand_has_a_surface_displacement_that_converges():
    ground = Ground(layers=[layer(2, 200, friction_angle=30), layer(12, 280, curve="linear", damping=0.02)])
    found = seismic.nonlinear_response(ground=ground, records=[shaking()], strength_factors=[0.7])
    assert found.reliable and found.surface_displacement > 0.05


def test_a_block_on_a_weak_layer_slides_as_newmarks_does():
    ground = Ground(layers=[layer(4, 1000, curve="linear", damping=0.02), layer(0.2, 400, cohesion=14)])
    # One pulse of 0.5 g for 0.4 s, against a yield acceleration of 14/(1.8 × 4.15).
    pulse = seismic.Record(acceleration=np.repeat([0, 0.5 * GRAVITY, 0], [10, 80, 400]), time_step=0.005)
    found = seismic.nonlinear_response(ground=ground, records=[pulse], strength_factors=[1])
    given, yielding = 0.5 * GRAVITY, 14 / (1.8 * 4.15)
    assert found.surface_displacement == pytest.approx(0.4**2 / 2 * given * (given / yielding - 1), rel=0.02)


def test_records_of_any_step_and_length_run_together_as_they_do_alone():
    first = shaking(scale=0.5)
    second = seismic.Record(acceleration=first.acceleration[:600:2], time_step=0.0175)
    run = partial(seismic.nonlinear_response, ground=WEAK_BAND, strength_factors=[1])
    alone = [run(records=[record]).surface_displacement for record in (first, second)]
    assert run(records=[first, second]).trials[0].record_surface_displacement == pytest.approx(
        alone, rel=0.01
    )


@pytest.mark.parametrize(
    ("soil", "options", "key", "reliable"),
    [
        ({}, {}, "no_strength", False),
        ({"curve": "linear", "damping": 0.02}, {}, "linear", False),
        ({"soil": "clay", "spt_n": 8}, {}, "assumed_strength", True),
        ({"cohesion": 50}, {"subdivide": False, "tunnel": (8, 14)}, "whole_layers", False),
    ],
)
def test_what_it_cannot_know_is_said(soil, options, key, reliable):
    ground = Ground(layers=[layer(20, 110, **soil)])
    found = seismic.nonlinear_response(ground=ground, records=[shaking()], strength_factors=[1], **options)
    assert (warning_keys(found)[0], found.reliable) == (key, reliable)


def test_a_run_that_is_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(stepping, "MOST_VALUES", 1e4)
    with pytest.raises(InputError, match="cut the quiet ends"):
        seismic.nonlinear_response(ground=WEAK_BAND, records=[shaking()])


SAND = {"soil": "sand", "friction_angle": 33, "spt_n": 8, "fines_percent": 5, "d50_mm": 0.2}


def test_twenty_cycles_at_the_cyclic_strength_liquefy_the_sand():
    ground = Ground(layers=[layer(10, 150, **SAND, permeability=1e-15)], water_table=0)
    water, ratios = PorePressure(make_column(ground, subdivide=False), np.array([[0.2]]), 0.01), []
    for stress in 0.2 * ground.effective_stress(5) * np.sin(np.arange(1, 21 * 40 + 1) * np.pi / 20):
        water.advance(np.array([[stress]]))
        ratios.append(water.ratio.item())
    # Halfway it is on the curve of Seed, Martin and Lysmer.
    assert ratios[399] == pytest.approx(2 / np.pi * np.arcsin(0.5 ** (1 / 1.4)), rel=1e-4)
    assert ratios[19 * 40] < ratios[20 * 40] == pytest.approx(0.95)


def test_the_pressure_drains_as_terzaghis_does():
    column = make_column(
        Ground(layers=[layer(2, 50), layer(10, 50, permeability=1e-4)], water_table=2), subdivide=True
    )
    wet, consolidation = middles(column.boundaries) > 2, 1e-4 * 3.5 * 1.8 * 50**2 / GRAVITY
    left = np.linalg.matrix_power(draining(column, 0.197 * 10**2 / consolidation / 1000), 1000) @ wet
    assert left[wet].mean() == pytest.approx(0.5, abs=0.003)


def test_effective_stress_softens_loose_sand_and_never_lowers_the_design():
    def response(**changes):
        ground = Ground(
            layers=[layer(12, 150, **SAND | changes), layer(10, 280, soil="clay", cohesion=250)],
            water_table=1,
            bedrock=ROCK,
        )
        return seismic.nonlinear_response(
            ground=ground,
            records=[shaking(scale=0.5)],
            strength_factors=[1],
            cyclic_strength=partial(cyclic_strengths, ground),
        )

    loose, dense = response(), response(spt_n=50)
    total, effective = loose.trials
    assert (loose.pore_ratio.max(), loose.pore_ratio[-1]) == (pytest.approx(0.95, abs=0.01), 0)
    assert effective.natural_period > 1.2 * total.natural_period
    assert loose.surface_acceleration == total.surface_acceleration > effective.surface_acceleration
    assert dense.trials[1].surface_displacement == pytest.approx(
        dense.trials[0].surface_displacement, rel=0.01
    )
    assert "estimate" in warning_keys(loose)


def test_one_stiffness_for_the_suite_gives_the_ring_what_each_records_own_would(failed):
    section = seismic.ring_section(outer_diameter=6, thickness=0.3, youngs_modulus=33e6)
    analyse = partial(seismic.analyse_ring, ground=WEAK_BAND, section=section, depth=14)
    trial = failed.design_trial
    own = [
        replace(trial, histories=trial.histories.runs(slice(k, k + 1))).fields(11, 17).mean for k in range(2)
    ]
    alone = [design_ring(analyse, [FieldSet(mean=field)]).design for field in own]
    shared = design_ring(analyse, [trial.fields(11, 17)]).design
    for key in ("max_moment", "max_shear", "max_axial"):
        assert getattr(shared, key) == pytest.approx(np.mean([getattr(x, key) for x in alone]), rel=0.02)


def test_a_suite_is_seeded_and_its_mean_meets_the_spectrum():
    spectrum = seismic.TabulatedSpectrum(period=[0.2, 0.5, 2], acceleration=[8, 8, 2])
    first, other = (
        seismic.synthetic_suite(spectrum=spectrum, size=2, seed=seed, duration=20) for seed in (0, 1)
    )
    period = np.array([0.12, 0.3, 1, 4])
    mean = np.mean(
        [seismic.response_spectrum(record=x, period=period).acceleration for x in first.records], axis=0
    )
    assert mean == pytest.approx([8, 8, 4, 1], rel=0.1)
    assert len({x.peak_acceleration for x in (*first.records, *other.records)}) == 4
