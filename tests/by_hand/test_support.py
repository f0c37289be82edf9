"""The support pressure, by Nishimura et al.'s eq. 5 and against the bounds of a limit analysis."""

from dataclasses import replace
from math import exp, radians, sin, sqrt, tan
from types import SimpleNamespace

import pytest
from by_hand.worked import G, assert_check, either_side, finding, names, results_of
from pytest import approx

from tunnelkit.support.bounds import LimitAnalysis


def site(*, depth=9, cohesion=10, friction=10, water_table=60, surcharge=0, **support):
    """A tunnel of 6 m in one soil."""
    layer = {"thickness": 60, "unit_weight": 18, "cohesion": cohesion, "friction_angle": friction}
    ground = {"layers": [layer], "water_table": water_table, "surcharge": surcharge}
    return {"ground": ground, "tunnel": {"depth": depth, "outer_diameter": 6}, "support": support}


def equation_5(*, weight=18, depth=9, cohesion=10, friction=10):
    """The pressure at the crown when the plastic circle touches the surface."""
    zeta = (1 + sin(radians(friction))) / (1 - sin(radians(friction)))
    strength, ratio = 2 * cohesion * sqrt(zeta), 3 / depth
    at_edge = (2 * weight * depth - strength) / (zeta + 1)
    yielded = weight * 3 / (zeta - 2) * (1 - ratio ** (zeta - 2))
    return at_edge * ratio ** (zeta - 1) + yielded - strength / (zeta - 1) * (1 - ratio ** (zeta - 1))


def terzaghi(*, weight=18, cover=6, cohesion=10, friction=10):
    half_width, grip = 3 / tan(radians(45 + friction / 2) / 2), tan(radians(friction))
    return (weight * half_width - cohesion) / grip * (1 - exp(-grip * cover / half_width))


@pytest.mark.check("support.minimum_pressure")
@either_side()
def test_minimum_pressure(utilisation, verdict):
    """The check has no factor: the pressure that is given is the limit."""
    least = equation_5(cohesion=12, friction=15)
    results = results_of("support", site(cohesion=12, friction=15, pressure=least / utilisation))
    assert_check(results, "support.minimum_pressure", value=least, limit=least / utilisation, verdict=verdict)
    assert finding(results, "support.terzaghi_pressure").value == approx(terzaghi(cohesion=12, friction=15))


@pytest.mark.check("support.minimum_pressure")
@either_side()
def test_minimum_pressure_under_water(utilisation, verdict):
    least = equation_5(weight=18 - G, cohesion=4, friction=15) + G * 6
    results = results_of(
        "support", site(cohesion=4, friction=15, water_table=0, pressure=least / utilisation)
    )
    assert_check(results, "support.minimum_pressure", value=least, limit=least / utilisation, verdict=verdict)


@pytest.mark.parametrize(("utilisation", "verdict"), [(0.995, "pass"), (1.005, "in_doubt")])
def test_a_pressure_under_terzaghis_is_not_a_sure_pass(utilisation, verdict):
    pressure = terzaghi(cohesion=0, friction=35) / utilisation
    assert equation_5(cohesion=0, friction=35) < pressure
    assert results_of("support", site(cohesion=0, friction=35, pressure=pressure)).verdict == verdict


@either_side("in_doubt")
@pytest.mark.parametrize("surcharge", [0, 5])
def test_a_pressure_over_the_weight_of_the_cover_is_not_a_sure_pass(surcharge, utilisation, verdict):
    data = site(friction=20, surcharge=surcharge, pressure=18 * 6 * utilisation)
    assert results_of("support", data).verdict == verdict


@pytest.mark.parametrize(("depth", "verdict"), [(33, "pass"), (33.1, "in_doubt")])
def test_the_closed_form_holds_to_a_cover_of_five_diameters(depth, verdict):
    assert results_of("support", site(depth=depth, friction=30, pressure=300)).verdict == verdict


def test_with_no_pressure_nothing_is_judged():
    results = results_of("support", site())
    assert (results.verdict, names(results, "support")) == (None, ["minimum_pressure", "terzaghi_pressure"])


BOUNDS = LimitAnalysis(
    bounds=SimpleNamespace(),
    radius=3,
    depth=9,
    collapse_pressure=40,
    safe_pressure=42,
    greatest_safe_pressure=200,
    blow_out_pressure=220,
    water_pressure=0,
    overburden=18 * 9,
)
"""The bounds come from elements, so these stand in for them."""


@pytest.fixture
def bounded(monkeypatch):
    def results(pressure, surcharge=0, **changes):
        monkeypatch.setattr(
            "tunnelkit.support.analysis.limit_analysis", lambda **_: replace(BOUNDS, **changes)
        )
        given = {} if pressure is None else {"pressure": pressure}
        return results_of("support", site(limit_analysis=True, surcharge=surcharge, **given))

    return results


@pytest.mark.check("support.safe_pressure")
@pytest.mark.parametrize(
    ("pressure", "verdict"),
    [(42.2, "pass"), (42, "pass"), (41.8, "in_doubt"), (40.2, "in_doubt"), (39.8, "fail")],
)
def test_safe_pressure(bounded, pressure, verdict):
    """Eq. 5 asks for more than any of these, but the bounds judge in its place."""
    results = bounded(pressure)
    assert_check(results, "support.safe_pressure", value=42, limit=pressure, verdict=verdict)
    assert finding(results, "support.minimum_pressure").value == approx(equation_5())
    assert finding(results, "support.minimum_pressure").verdict is None
    assert ("blow_out" in names(results, "support")) == (pressure > 42)


@pytest.mark.check("support.blow_out")
@pytest.mark.parametrize(
    ("pressure", "verdict"), [(199, "pass"), (201, "in_doubt"), (220, "in_doubt"), (221, "fail")]
)
def test_blow_out(bounded, pressure, verdict):
    assert_check(bounded(pressure), "support.blow_out", value=pressure, limit=220, verdict=verdict)


@pytest.mark.parametrize(
    ("pressure", "verdict"), [(107.5, "pass"), (108, "pass"), (108.5, "in_doubt"), (221, "fail")]
)
def test_a_pressure_that_only_the_surcharge_holds_down_is_not_a_sure_pass(bounded, pressure, verdict):
    """The cover weighs 18 × 6 = 108 kPa."""
    assert_check(bounded(pressure, 20), "support.blow_out", value=pressure, limit=220, verdict=verdict)


@pytest.mark.parametrize(
    ("pressure", "value", "verdict"),
    [(39.8, 40, "fail"), (40.2, None, "in_doubt"), (220, None, "in_doubt"), (221, 40, "fail")],
)
def test_with_no_safe_bound_nothing_passes(bounded, pressure, value, verdict):
    results = bounded(pressure, safe_pressure=None, greatest_safe_pressure=None)
    assert (finding(results, "support.safe_pressure").value, results.verdict) == (value, verdict)
    assert ("blow_out" in names(results, "support")) == (pressure > 220)


@pytest.mark.parametrize(
    ("pressure", "verdict"), [(41, "in_doubt"), (42, "pass"), (199, "pass"), (201, "in_doubt")]
)
def test_with_no_bound_on_a_blow_out_only_the_safe_range_passes(bounded, pressure, verdict):
    results = bounded(pressure, blow_out_pressure=None)
    assert results.verdict == verdict
    assert ("blow_out" in names(results, "support")) == (pressure > 200)


def test_bounds_with_no_pressure_judge_nothing(bounded):
    results = bounded(None)
    assert (results.verdict, finding(results, "support.safe_pressure").value) == (None, 42)
    assert "blow_out" not in names(results, "support")
    assert finding(bounded(None, safe_pressure=None), "support.safe_pressure").value is None
