from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from helpers import warning_keys

from tunnelkit import InputError, seismic
from tunnelkit.ground import Ground
from tunnelkit.seismic.liquefaction.assessment import cyclic_strengths
from tunnelkit.seismic.nonlinear import stepping
from tunnelkit.seismic.nonlinear.soil import backbone
from tunnelkit.seismic.ring.design import design_ring
from tunnelkit.seismic.site.free_field import FieldSet
from tunnelkit.verification.nonlinear_site import BASES, CURVE, ROCK, TABLE, layer, shaking, weakly_shaken

WEAK_BAND = Ground(
    layers=[layer(6, 160, cohesion=80), layer(2, 120, cohesion=20), layer(16, 250, cohesion=250)],
    bedrock=ROCK,
)


def test_the_backbone_leaves_the_curve_smoothly_and_rises_to_the_strength():
    strain = np.geomspace(1e-6, 10, 2000)
    for strength in (20, 400):
        stress = backbone(CURVE, 72000, strength, strain)
        early = (stress < 0.29 * strength) & (strain < 1e-3)
        assert stress[early] == pytest.approx(72000 * strain[early] / (1 + strain[early] / 1e-3))
        assert np.abs(np.diff(np.log(np.diff(stress) / np.diff(strain)))).max() < 0.05
        assert stress[-1] == pytest.approx(strength, rel=0.005)


@pytest.mark.parametrize("curve", [TABLE, "darendeli", "linear"])
@pytest.mark.parametrize("base", BASES)
def test_under_weak_motion_it_is_multiple_reflection(curve, base):
    """`tunnelkit verify` has the hyperbola."""
    linear, found = weakly_shaken(curve, base)
    assert found == pytest.approx(linear, rel=0.02)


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
