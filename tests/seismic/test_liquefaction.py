from dataclasses import replace

import numpy as np
import pytest
from helpers import warning_keys
from scipy.integrate import quad

from tunnelkit import seismic
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.seismic.liquefaction.resistance import code_reduction, motion_factor

SAND = {
    "thickness": 24,
    "density": 1.9,
    "vs": 150,
    "soil": "sand",
    "spt_n": 8,
    "fines_percent": 5,
    "d50_mm": 0.3,
}


def site(water_table=1.5, shaking=0.03, **changes):
    ground = Ground(layers=[Layer(**SAND | changes)], water_table=water_table)
    return seismic.modal_response(
        ground=ground, mode=seismic.first_mode(ground=ground, surface_displacement=shaking)
    )


def assess(**changes):
    return seismic.assess_liquefaction(site=site(**changes))


@pytest.mark.parametrize("edition", [1996, 2017])
def test_the_branches_of_the_strength_meet(edition):
    fines, blows = np.linspace(0, 100, 2001), np.linspace(1, 15, 1401)[:, None]
    adjusted = seismic.cyclic_strength(
        spt_n=blows, effective_stress=100, fines_percent=fines, edition=edition
    )
    assert np.abs(np.diff(adjusted.adjusted_n, axis=1)).max() < 0.08
    assert np.abs(np.diff(adjusted.cyclic_strength[:, 0])).max() < 5e-4


def test_gravel_cw_and_the_reduction_table():
    assert seismic.cyclic_strength(spt_n=10, effective_stress=100, d50_mm=20).adjusted_n == pytest.approx(6.4)
    strengths = np.array([0.05, 0.3, 0.5])
    assert motion_factor(strengths, "2-II") == pytest.approx([1, 1.66, 2])
    assert motion_factor(strengths, "2-I") == pytest.approx(1)
    cases = [
        (0.3, 0.2, 5),
        (0.3, 0.4, 5),
        (0.5, 0.2, 5),
        (0.9, 0.2, 5),
        (0.3, 0.2, 15),
        (0.9, 0.2, 15),
        (0.5, 0.2, 21),
    ]
    assert [code_reduction(*case) for case in cases] == [0, 1 / 6, 1 / 3, 2 / 3, 1 / 3, 1, None]


def test_the_sheet_and_its_index_by_hand():
    def factor(z):
        effective = GRAVITY * (1.9 * z - (z - 1.5))
        stress = 1.9 * 150**2 * 0.03 * np.pi / 48 * np.sin(np.pi * z / 48)
        return 0.0882 * np.sqrt(170 * 8 / (effective + 70) / 1.7) / (stress / effective)

    found = assess()
    assert found.safety_factor == pytest.approx(factor(found.depth))
    assert found.thickness.sum() == pytest.approx(22.5)
    assert found.potential_index == pytest.approx(
        quad(lambda z: max(0, 1 - factor(z)) * (10 - z / 2), 1.5, 20)[0], rel=0.005
    )


@pytest.mark.parametrize(
    ("factor", "verdict"),
    [
        (0.999, "liquefies"),
        (1.001, "excess_pore_pressure"),
        (1.499, "excess_pore_pressure"),
        (1.501, "stable"),
    ],
)
def test_the_verdicts(factor, verdict):
    assert assess(shaking=0.03 * assess().safety_factor[0] / factor).verdict[0] == verdict


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"water_table": None}, "dry"),
        ({"water_table": 10}, "assessed"),
        ({"water_table": 10.1}, "deep_water"),
        ({"fines_percent": 35}, "assessed"),
        ({"fines_percent": 60, "plasticity_index": 15}, "assessed"),
        ({"fines_percent": 36, "plasticity_index": 16}, "plastic"),
        ({"d50_mm": 11}, "coarse"),
        ({"d50_mm": 5, "d10_mm": 1.1}, "coarse"),
        ({"d50_mm": 5, "d10_mm": 1}, "assessed"),
        ({"soil": "clay", "fines_percent": None}, "clay"),
        ({"soil": "clay", "fines_percent": 70, "plasticity_index": 8}, "assessed"),
        ({"soil": "rock"}, "rock"),
        ({"spt_n": None, "cyclic_strength": 0.2}, "assessed"),
    ],
)
def test_screening(changes, expected):
    (layer,) = (found := assess(**changes)).layers
    assert (layer.reason or layer.status) == expected
    assert bool(found.depth.size) == (expected == "assessed")


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"fines_percent": None}, "fines_percent"),
        ({"fines_percent": None, "plasticity_index": 30, "soil": None}, "fines_percent"),
        ({"fines_percent": 40}, "plasticity_index"),
        ({"d50_mm": None, "d10_mm": 0.1}, "d50_mm"),
        ({"d50_mm": 3}, "d10_mm"),
        ({"spt_n": None}, "spt_n"),
    ],
)
def test_a_sand_that_lacks_data_is_never_safe(changes, missing):
    found = assess(**changes)
    assert found.layers[0].missing == (missing,)
    assert warning_keys(found) == ["not_assessed"]
    assert (
        found.to_dict().items() >= {"potential_index": None, "complete": False, "safety_factor": []}.items()
    )


def profile(method, **changes):
    response = site(**changes)
    return seismic.liquefied_profile(
        field=response.mode, assessment=seismic.assess_liquefaction(site=response), method=method
    )


def test_both_ways_into_the_displacement_profile():
    replaced, reduced = profile("strain", liquefied_strain=0.02), profile("modulus", reduction_factor=0.25)
    saturated = 0.03 * np.cos(np.pi * 1.5 / 48)
    assert replaced.surface_displacement == pytest.approx(0.03 - saturated + 0.02 * 22.5)
    assert reduced.surface_displacement == pytest.approx(0.03 + 3 * saturated)
    assert reduced.field.mean_modulus(5, 15) == pytest.approx(1.9 * 150**2 / 4)
    assert replaced.field.shear_stress(9) == pytest.approx(replaced.original.shear_stress(9))
    assert profile("strain", liquefied_strain=1e-9).surface_displacement == pytest.approx(0.03)


def test_the_codes_factor_is_named_as_a_stand_in_and_so_is_our_strain():
    assert warning_keys(profile("modulus", thickness=15, shaking=0.008)) == ["stand_in"]
    assert profile("modulus", shaking=0.1).field.shear_strain(5.2) == pytest.approx(0.075)
    assumed = profile("strain")
    assert (assumed.field.shear_strain(12.2), warning_keys(assumed)) == (pytest.approx(0.075), ["no_strain"])


def test_the_codes_load_ends_at_20_m_and_the_design_takes_the_lower_factor():
    found = seismic.assess_liquefaction(site=site(shaking=0.0140), seismic_coefficient=0.15)
    shallow = found.depth <= 20
    assert found.to_dict()["code"]["safety_factor"][-1] is None
    lower = np.where(shallow, np.minimum(found.safety_factor, found.code.safety_factor), found.safety_factor)
    assert found.design.safety_factor == pytest.approx(lower)
    assert 0 < (lower < found.safety_factor).sum() < shallow.sum()
    assert found.design.potential_index > max(found.potential_index, found.code.potential_index)


def test_a_load_in_doubt_shows_nothing_to_be_stable_by_itself():
    doubted = replace(site(shaking=0.001), converged=False)
    alone = seismic.assess_liquefaction(site=doubted)
    assert (set(alone.verdict), alone.potential_index, alone.design.potential_index) == (
        {"in_doubt"},
        None,
        None,
    )
    design = seismic.assess_liquefaction(site=doubted, seismic_coefficient=0.02).design
    assert (design.verdict[0], design.verdict[-1], design.potential_index) == ("stable", "in_doubt", 0)
