"""The forces along the tunnel: a beam on springs, with Shiba and Kawashima's ring joints."""

from math import cos, pi, radians, sin, tan
from types import SimpleNamespace

import numpy as np
import pytest
from by_hand.worked import assert_check, either_side, finding, names, results_of
from pytest import approx

from tunnelkit.analyses.longitudinal.findings import reliable
from tunnelkit.seismic import design_longitudinal
from tunnelkit.seismic.longitudinal.travelling import TravellingWave

# A tube of 4 m, 0.2 m thick, lies at 12 m in 30 m of uniform ground.
E, AREA, INERTIA = 3e7, pi * (2**2 - 1.8**2), pi * (2**4 - 1.8**4) / 4
MODULUS, PERIOD = 1.8 * 150**2, 4 * 30 / 150
RAYLEIGH, LOVE = 2 * pi / (250 * PERIOD), 2 * pi / (200 * PERIOD)
"""The wavenumbers."""
U = 0.02

# The bolts are chosen to put the neutral axis at 50°, by ψ + cot ψ = π·(½ + Kj/Ks).
PSI = radians(50)
RATIO = (PSI + 1 / tan(PSI)) / pi - 0.5
BOLT = RATIO * E * AREA / 1.2 / 20
JOINTS = {"ring_width": 1.2, "bolts": 20, "bolt_stiffness": BOLT}
HELD = {"spring_factors": [1e4] * 3, "wall_friction": 1e6}
"""On such springs the tube follows the ground, to 0.02 %."""
STRETCH = U * RAYLEIGH + U * LOVE**2 * 2 * (1 + sin(PSI))
OPENING = STRETCH * 1.2 / (1 + RATIO)


def site(displacements=(U / 2, U, U / 3), love=200, **table):
    layer = {"thickness": 30, "density": 1.8, "vs": 150, "poisson": 0.4, "cohesion": 30, "friction_angle": 0}
    return {
        "ground": {"layers": [layer], "water_table": 30},
        "tunnel": {"depth": 12, "outer_diameter": 4, "lining": {"thickness": 0.2, "youngs_modulus": E}},
        "motions": [{"name": f"M{i}", "surface_displacement": x} for i, x in enumerate(displacements, 1)],
        "waves": {"periods": [0.1, 5], "rayleigh": [250, 250], "love": [love, love]},
        "longitudinal": table,
    }


def axial(displacement=U, k=RAYLEIGH, modulus=MODULUS):
    return E * AREA * displacement * k / (1 + E * AREA * k**2 / (1.5 * modulus))


def moment(displacement=U, k=LOVE, modulus=MODULUS):
    return E * INERTIA * displacement * k**2 / (1 + E * INERTIA * k**4 / (3 * modulus))


@pytest.mark.check("longitudinal.compressive_stress")
@either_side()
def test_stress_in_a_continuous_tube_under_the_worst_of_three_motions(utilisation, verdict):
    stress = axial() / AREA + moment() * 2 / INERTIA
    results = results_of("longitudinal", site(wall_friction=1e6, stress_limit=stress / utilisation))
    key = "longitudinal.compressive_stress"
    assert_check(results, key, value=stress, limit=stress / utilisation, verdict=verdict)
    assert {x.name: (x.value, x.subject) for x in results.findings if x.analysis == "longitudinal"} == {
        "joint_opening": (0, "M1"),
        "max_compression": (approx(axial()), "M2"),
        "max_tension": (approx(axial()), "M2"),
        "max_moment": (approx(moment()), "M2"),
        "max_shear": (approx(moment() * LOVE), "M2"),
        "compressive_stress": (approx(stress), "M2"),
    }


@pytest.mark.check("longitudinal.compressive_stress")
@either_side()
def test_stress_in_a_jointed_tube(utilisation, verdict):
    stress = E * (U * RAYLEIGH + U * LOVE**2 * 2 * (1 - sin(PSI)))
    results = results_of("longitudinal", site([U], **JOINTS, **HELD, stress_limit=stress / utilisation))
    key = "longitudinal.compressive_stress"
    assert_check(results, key, value=stress, limit=stress / utilisation, verdict=verdict, rel=1e-3)
    assert results.longitudinal["M1"].design.tensile_stress == approx(
        E * STRETCH * RATIO / (1 + RATIO), rel=1e-3
    )


@pytest.mark.check("longitudinal.joint_opening")
@either_side()
def test_joint_opening(utilisation, verdict):
    limit = OPENING / utilisation
    results = results_of("longitudinal", site([U], **JOINTS, **HELD, opening_limit=limit))
    assert_check(results, "longitudinal.joint_opening", value=OPENING, limit=limit, verdict=verdict, rel=1e-3)


@pytest.mark.check("longitudinal.bolt_force")
@either_side()
def test_bolt_force(utilisation, verdict):
    force = OPENING * BOLT
    results = results_of("longitudinal", site([U], **JOINTS, **HELD, bolt_limit=force / utilisation))
    key = "longitudinal.bolt_force"
    assert_check(results, key, value=force, limit=force / utilisation, verdict=verdict, rel=1e-3)
    assert names(results, "longitudinal").count("bolt_force") == 1


def design_of(**table):
    return results_of("longitudinal", site([U], **table)).longitudinal["M1"].design


def test_a_wall_that_slips_passes_on_only_its_friction():
    """The soil's 30 kPa acts on the wall for a quarter of a wavelength."""
    design = results_of("longitudinal", site([0.15], spring_factors=[30, 3, 3])).longitudinal["M1"].design
    assert design.wall_friction == approx(30)
    assert design.max_compression == approx(pi * 4 * 30 * 250 * PERIOD / 4, rel=0.01)


def test_the_vertical_plane_governs_where_its_wave_is_the_shorter():
    assert design_of(love=400).max_moment == approx(moment(k=RAYLEIGH))


def test_waves_that_fall_with_depth():
    design = design_of(amplitude="tunnel_depth", wall_friction=1e6)
    assert design.max_compression == approx(axial(U * cos(pi * 12 / 60)), rel=1e-3)


@pytest.fixture(scope="module")
def solved():
    return results_of("longitudinal", site([U, U / 2], wall_friction=1e6, stress_limit=1e5))


def designed(solved, waves, site=None, **more):
    """The design under a stand-in spectrum, which serves for both kinds of wave."""
    return design_longitudinal(
        site=site or solved.site["M1"],
        waves=solved.waves,
        tube=solved.longitudinal["M1"].design.tube,
        depth=12,
        friction=np.inf,
        call=lambda *_: {"rayleigh": waves, "love": waves},
        **more,
    )


PERIODS = np.linspace(0.4, 1.5, 12)
WAVENUMBERS = 2 * pi / (250 * PERIODS)


def spectrum(displacements):
    return TravellingWave(period=PERIODS, phase_velocity=np.full(12, 250.0), displacement=displacements)


@pytest.mark.parametrize("peak", range(12))
def test_each_force_is_that_of_the_worst_wave_of_a_spectrum(solved, peak):
    displacements = 1e4 / axial(1, WAVENUMBERS) / (1 + 0.1 * abs(np.arange(12) - peak))
    design = designed(solved, spectrum(displacements))
    moments = moment(displacements, WAVENUMBERS)
    assert (design.max_compression, design.max_tension) == approx((1e4, 1e4))
    assert (design.max_moment, design.max_shear) == approx((moments.max(), (moments * WAVENUMBERS).max()))
    assert (design.wall_friction, design.bolt_force) == (None, None)


def liquefied(slices, kept, added):
    """A stand-in profile, whose ground has `kept` a share of its modulus and moves `added` m more."""

    def field(modulus, displacement):
        return SimpleNamespace(
            mean_modulus=lambda *span: {(10, 14): modulus}[span], displacement=lambda _: displacement
        )

    return SimpleNamespace(
        slice_depth=np.array(slices), field=field(kept * 5e4, 0.01 + added), original=field(5e4, 0.01)
    )


@pytest.mark.parametrize("added", [0.3, 0])
def test_the_design_takes_the_greater_force_of_intact_and_liquefied_ground(solved, added):
    design = designed(solved, spectrum(np.full(12, U)), liquefied=liquefied([2, 6.1], 0.4, added))
    swaying = U * cos(pi * 12 / 60) + added
    forces = axial(swaying, modulus=0.4 * MODULUS), axial(U, WAVENUMBERS).max()
    moments = moment(swaying, RAYLEIGH, 0.4 * MODULUS), moment(U, WAVENUMBERS).max()
    assert (design.max_compression, design.max_tension) == approx((max(forces),) * 2, rel=1e-4)
    assert design.max_moment == approx(max(moments), rel=1e-4)
    assert [(x.liquefied, x.shear_modulus) for x in design.states] == [
        (False, approx(MODULUS)),
        (True, approx(0.4 * MODULUS)),
    ]
    softer = max(forces[0], axial(U, WAVENUMBERS, 0.4 * MODULUS).max())
    assert (design.states[1].compression.compression, design.states[1].tension.tension) == approx(
        (softer,) * 2, rel=1e-4
    )


def test_liquefaction_a_diameter_above_the_crown_does_not_reach_the_tunnel(solved):
    assert len(designed(solved, spectrum(np.full(12, U)), liquefied=liquefied([2, 6], 0.4, 0.3)).states) == 1


@pytest.mark.parametrize(("own", "taken"), [(0.3, cos(pi * 12 / 60)), (0.9, 0.9), (1.2, 1)])
def test_under_a_record_the_amplitude_lies_between_the_cosine_and_the_surfaces(solved, own, taken):
    modal = solved.site["M1"]
    shaken = SimpleNamespace(
        column=modal.column,
        stiffest_modulus=modal.stiffest_modulus,
        depth=[0, 12, 30],
        displacement=[U, own * U, 0],
        surface_displacement=U,
    )
    design = designed(solved, spectrum(np.full(12, U)), shaken, amplitude="tunnel_depth")
    assert design.amplitude_ratio == approx(taken)


def test_the_springs_take_the_mean_modulus_from_crown_to_invert():
    data = site([U])
    (layer,) = data["ground"]["layers"]
    data["ground"]["layers"] = [layer | {"thickness": 11}, layer | {"thickness": 19, "vs": 200}]
    (state,) = results_of("longitudinal", data).longitudinal["M1"].design.states
    assert state.shear_modulus == approx((1 * MODULUS + 3 * 1.8 * 200**2) / 4)


def test_one_motion_in_doubt_puts_a_pass_in_doubt():
    """A displacement of 0.2 m strains the ground by 0.2 × π/60 = 1.05 %, which is past the method's range."""
    results = results_of("longitudinal", site([U, 0.2], wall_friction=1e6, stress_limit=5e5))
    assert finding(results, "longitudinal.compressive_stress").verdict == "in_doubt"
    assert (reliable(results.longitudinal), reliable({"M1": results.longitudinal["M1"]})) == (False, True)


@pytest.mark.parametrize(("diameters", "verdict"), [(3.02, "pass"), (2.98, "in_doubt")])
def test_a_wave_of_under_three_diameters_puts_a_pass_in_doubt(diameters, verdict):
    data = site([U], love=diameters * 4 / PERIOD, stress_limit=5e5)
    assert results_of("longitudinal", data).verdict == verdict
