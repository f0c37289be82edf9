"""F_L = R/L, by the formulae of the JRA bridge code, part V, and P_L after Iwasaki et al."""

from math import log10, pi, sin, sqrt

import numpy as np
import pytest
from by_hand.worked import G, assert_check, either_side, finding, names, results_of
from pytest import approx

from tunnelkit import InputError
from tunnelkit.seismic.liquefaction.code_load import code_load, seismic_coefficient
from tunnelkit.seismic.liquefaction.resistance import code_reduction, cyclic_strength, motion_factor
from tunnelkit.seismic.liquefaction.safety import Safety

KEY = "liquefaction.safety_factor"
SOIL = {"density": 1.9, "vs": 150, "poisson": 0.45, "cohesion": 0, "friction_angle": 30}
CLAY = SOIL | {"soil": "clay"}
SAND = SOIL | {"soil": "sand", "spt_n": 10, "fines_percent": 20, "d50_mm": 0.2}

# One slice of sand lies from 5 to 6 m in 20 m of ground, with the water at 2 m.
TOTAL, EFFECTIVE = 1.9 * G * 5.5, 1.9 * G * 5.5 - G * 3.5
ADJUSTED_N = (20 + 40) / 50 * 170 * 10 / (EFFECTIVE + 70) + (20 - 10) / 18
STRENGTH = 0.0882 * sqrt(ADJUSTED_N / 1.7) + 1.6e-6 * (ADJUSTED_N - 14) ** 4.5
LOAD_PER_METRE = 1.9 * 150**2 * pi / 40 * sin(pi * 5.5 / 40) / EFFECTIVE
"""L = τ/σ′v under the first mode U·cos(πz/2H), for each metre of U."""
CRITICAL = STRENGTH / LOAD_PER_METRE
"""The displacement of the surface at which F_L is 1."""


def site(*motions, sand=SAND, last=CLAY, surcharge=0, **table):
    layers = [CLAY | {"thickness": 5}, sand | {"thickness": 1}, last | {"thickness": 14}]
    return {
        "ground": {"layers": layers, "water_table": 2, "surcharge": surcharge},
        "motions": [{"name": f"M{number}", **motion} for number, motion in enumerate(motions, 1)],
        "liquefaction": table,
    }


def shaking(utilisation, **more):
    return {"surface_displacement": CRITICAL * utilisation, **more}


@pytest.mark.check(KEY)
@either_side()
def test_safety_under_the_worst_of_three_motions(utilisation, verdict):
    results = results_of("liquefaction", site(shaking(0.5), shaking(utilisation), shaking(0.7)))
    assert_check(results, KEY, value=1 / utilisation, limit=1, verdict=verdict)
    assert finding(results, KEY).subject == "M2"
    index = finding(results, "liquefaction.potential_index")
    assert index.value == approx(max(0, 1 - 1 / utilisation) * (10 - 0.5 * 5.5))
    assert index.subject == ("M2" if verdict == "fail" else None)


@pytest.mark.check(KEY)
@either_side()
def test_safety_under_the_codes_load_and_a_type_ii_motion(utilisation, verdict):
    resistance = (3.3 * STRENGTH + 0.67) * STRENGTH
    coefficient = utilisation * resistance / ((1 - 0.015 * 5.5) * TOTAL / EFFECTIVE)
    results = results_of("liquefaction", site(shaking(0.5, level="2-II", seismic_coefficient=coefficient)))
    assert_check(results, KEY, value=1 / utilisation, limit=1, verdict=verdict)


def test_the_least_safe_slice_governs():
    strong = SAND | {"cyclic_strength": 3}
    assert finding(results_of("liquefaction", site(shaking(0.9), last=strong)), KEY).value == approx(1 / 0.9)


def test_accepted_liquefaction_is_incomplete_until_uplift_is_checked():
    data = site(shaking(0.5), shaking(1.2), sand=SAND | {"liquefied_strain": 0.05}, profile="strain")
    results = results_of("liquefaction", data)
    assert (finding(results, KEY).limit, results.verdict) == (None, "incomplete")
    # The slice's metre is strained by 5 %, in place of its share of the cosine.
    intact = 1 - (np.cos(pi * 5 / 40) - np.cos(pi * 6 / 40))
    moved = finding(results, "liquefaction.displacement")
    assert (moved.value, moved.subject) == (approx(1.2 * CRITICAL * intact + 0.05), "M2")
    tunnel = {"depth": 12, "outer_diameter": 4, "lining": {"thickness": 0.2, "youngs_modulus": 3e7}}
    lined = data | {"tunnel": tunnel, "lining": {"lateral_ratio": 0.5, "subgrade_modulus": 1e4}}
    assert finding(results_of("liquefaction", lined), KEY).verdict is None
    assert results_of("liquefaction", site(shaking(0.5), profile="strain")).verdict is None


def test_a_layer_that_was_not_assessed_leaves_it_incomplete():
    results = results_of("liquefaction", site(shaking(0.5), last=SOIL | {"soil": "sand"}))
    assert (results.verdict, names(results, "liquefaction")) == ("incomplete", ["safety_factor"])


def test_an_index_that_one_motion_shows_is_given_though_another_cannot_tell():
    results = results_of("liquefaction", site(shaking(0.5), shaking(1.02), last=SOIL | {"soil": "sand"}))
    assert finding(results, "liquefaction.potential_index").value == approx((1 - 1 / 1.02) * 7.25)


def test_ground_with_no_sand_passes_but_not_without_a_water_table():
    data = site(shaking(2), sand=CLAY)
    results = results_of("liquefaction", data)
    assert (finding(results, KEY).value, results.verdict) == (None, "pass")
    assert names(results, "liquefaction") == ["safety_factor"]
    del data["ground"]["water_table"]
    assert results_of("liquefaction", data).verdict == "incomplete"


def test_a_surcharge_puts_a_pass_in_doubt():
    assert results_of("liquefaction", site(shaking(0.5), surcharge=10)).verdict == "in_doubt"


def test_one_motion_in_doubt_puts_a_pass_in_doubt():
    """A displacement of 0.14 m strains the ground by 0.14 × π/40 = 1.1 %, past the method's range."""
    data = site(shaking(0.5), {"surface_displacement": 0.14}, sand=SAND | {"cyclic_strength": 3.9})
    assert finding(results_of("liquefaction", data), KEY).verdict == "in_doubt"


@pytest.mark.parametrize(
    ("edition", "fines", "adjusted"),
    [
        (1996, 5, 8),
        (1996, 9.5, 8),
        (1996, 10.5, 50.5 / 50 * 8 + 0.5 / 18),
        (1996, 59.5, 99.5 / 50 * 8 + 49.5 / 18),
        (1996, 60.5, (60.5 / 20 - 1) * 8 + 50.5 / 18),
        (1996, 100, 4 * 8 + 90 / 18),
        (2017, 0, 8),
        (2017, 9.5, 8),
        (2017, 10.5, 30.5 / 30 * 10.47 - 2.47),
        (2017, 39.5, 59.5 / 30 * 10.47 - 2.47),
        (2017, 40.5, 24.5 / 12 * 10.47 - 2.47),
    ],
)
def test_cyclic_strength_of_sand(edition, fines, adjusted):
    found = cyclic_strength(spt_n=6, effective_stress=57.5, fines_percent=fines, d50_mm=1.9, edition=edition)
    if adjusted >= 14:
        strength = 0.0882 * sqrt(adjusted / 1.7) + 1.6e-6 * (adjusted - 14) ** 4.5
    else:
        strength = 0.0882 * sqrt((adjusted if edition == 1996 else 0.85 * adjusted + 2.1) / 1.7)
    assert found.normalised_n == approx(170 * 6 / (57.5 + 70))
    assert (found.adjusted_n, found.cyclic_strength) == approx((adjusted, strength))


@pytest.mark.parametrize("size", [2, 8, 1000])
def test_cyclic_strength_of_gravel_by_the_edition_of_1996(size):
    found = cyclic_strength(spt_n=9, effective_stress=100, d50_mm=size)
    assert found.cyclic_strength == approx(0.0882 * sqrt((1 - 0.36 * log10(size / 2)) * 9 / 1.7))


@pytest.mark.parametrize(
    "given", [{}, {"fines_percent": -0.5}, {"fines_percent": 100.5}, {"d50_mm": 0}, {"d50_mm": 1000.5}]
)
def test_impossible_grading_is_refused(given):
    with pytest.raises(InputError, match=next(iter(given), "fines_percent")):
        cyclic_strength(spt_n=9, effective_stress=100, **given)


def test_the_factor_of_the_motion():
    strength = np.array([0.05, 0.1, 0.11, 0.4, 0.41])
    assert motion_factor(strength, "2-II") == approx([1, 1, 3.3 * 0.11 + 0.67, 3.3 * 0.4 + 0.67, 2])
    for level in ("1", "2-I", None):
        assert motion_factor(strength, level) == approx(1)


def test_the_codes_seismic_coefficients():
    table = {"1": (0.12, 0.15, 0.18), "2-I": (0.5, 0.45, 0.4), "2-II": (0.8, 0.7, 0.6)}
    for level, row in table.items():
        for kind, standard in zip(("I", "II", "III"), row, strict=True):
            assert seismic_coefficient(level=level, ground_type=kind) == approx(standard)
    assert seismic_coefficient(level="1", ground_type="II", zone_factor=0.85) == approx(0.85 * 0.15)


def test_the_codes_load_ends_at_20_m():
    load = code_load(0.3, np.array([4, 20, 20.5]), np.array([1.5, 1.8, 1.8]))
    assert load.tolist() == [approx(0.94 * 0.3 * 1.5), approx(0.7 * 0.3 * 1.8), None]


@pytest.mark.parametrize(
    ("factors", "row"),
    [((0.1, 1 / 3), (0, 1 / 6, 1 / 3)), ((0.34, 2 / 3), (1 / 3, 2 / 3, 2 / 3)), ((0.67, 1), (2 / 3, 1, 1))],
)
def test_the_codes_table_of_reductions(factors, row):
    loose, dense, deep = row
    for factor in factors:
        assert [code_reduction(factor, resistance, 10) for resistance in (0.2, 0.3, 0.31)] == [
            loose,
            loose,
            dense,
        ]
        assert [code_reduction(factor, 0.2, depth) for depth in (5, 10.5, 20, 20.5)] == [
            loose,
            deep,
            deep,
            None,
        ]


def safety(factors, depths=None, trusted=True, covered=True):
    """Slices of 2 m under a load of a half. A factor of None has no load."""
    return Safety(
        depth=np.array(depths or [5.0] * len(factors)),
        thickness=np.full(len(factors), 2.0),
        resistance=np.array([(factor or 1) / 2 for factor in factors]),
        load=np.ma.masked_array(np.full(len(factors), 0.5), [factor is None for factor in factors]),
        trusted=np.broadcast_to(trusted, len(factors)),
        covered=covered,
    )


@pytest.mark.parametrize(("trusted", "safe"), [(True, "stable"), (False, "in_doubt")])
def test_the_verdict_of_a_slice(trusted, safe):
    found = safety([0.5, 1, 1.01, 1.5, 1.51, None], trusted=trusted)
    assert found.verdict == (
        "liquefies",
        "liquefies",
        "excess_pore_pressure",
        "excess_pore_pressure",
        safe,
        None,
    )
    assert found.liquefies.tolist() == [True, True, False, False, False, False]


def test_the_potential_index():
    found = safety([0.6, 1.3, None, 0.8, 0.5], [3, 5, 7, 19, 23], trusted=False, covered=False)
    assert found.potential_index == approx(0.4 * (10 - 1.5) * 2 + 0.2 * (10 - 9.5) * 2)


def test_an_index_of_zero_needs_every_slice_above_20_m_to_be_sure():
    assert safety([2, 2], covered=False).potential_index is None
    assert safety([2, 2], [5, 19.5], trusted=[True, False]).potential_index is None
    assert safety([2, 2, 2], [5, 20, 21], trusted=[True, False, False]).potential_index == 0
