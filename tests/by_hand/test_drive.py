"""The drive: Peck's trough, Burland and Wroth's beam, the limits of the thrust and the grout, and readings.

The ground is so stiff that the Gaussian trough governs. What only elements can give is a stand-in.
"""

from dataclasses import replace
from functools import cache
from math import hypot, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from by_hand.worked import G, assert_check, either_side, finding, names, results_given, results_of

from tunnelkit.core.result import Caution

AREA, INFLECTION = pi * 3**2, 0.5 * 14
PEAK_PER_LOSS = AREA / (sqrt(2 * pi) * INFLECTION)

# The sand stands by itself, so the face needs only 1.05 times the water at the crown, which is at 11 m.
LEAST_THRUST = AREA * (1.05 * G * 8 + 14 * 3)
GREATEST_THRUST = AREA * (0.9 * 19 * 11 + 14 * 3)


def site(face=None, **drive):
    strength = {"cohesion": 150, "friction_angle": 32, "k0": 0.5}
    layer = {"soil": "sand", "thickness": 24, "unit_weight": 19, "youngs_modulus": 2e6, "poisson": 0.3}
    lining = {"thickness": 0.3, "youngs_modulus": 3e7, "density": 2.5}
    usual = {
        "beta_j": 0.2,
        "beta_t": 0.3,
        "beta_s": 1,
        "volume_loss": 0.002,
        "trough_width": 0.5,
        "segments": 48,
    }
    return {
        "ground": {"layers": [layer | strength], "water_table": 3},
        "tunnel": {"depth": 14, "outer_diameter": 6, "lining": lining},
        "drive": usual | drive,
        **({"face": face} if face else {}),
    }


@cache
def solved():
    return results_of("drive", site()).drive


def standing_in(*warnings, **changes):
    """The results of the usual drive, with some of what it found replaced."""
    found = replace(solved(), warnings=(*solved().warnings, *warnings), **changes)
    return results_given("drive", found, site())


@pytest.mark.check("drive.settlement")
@either_side()
def test_settlement(utilisation, verdict):
    results = results_of("drive", site(volume_loss=0.01 * utilisation / PEAK_PER_LOSS))
    assert_check(results, "drive.settlement", value=0.01 * utilisation, limit=0.01, verdict=verdict)
    assert names(results, "drive") == ["settlement", "heave"]


def heaving(heave):
    return (SimpleNamespace(max_heave=heave, max_settlement=0),)


@pytest.mark.check("drive.heave")
@either_side()
def test_heave(utilisation, verdict):
    results = standing_in(stages=heaving(0.002) + heaving(0.01 * utilisation))
    assert_check(results, "drive.heave", value=0.01 * utilisation, limit=0.01, verdict=verdict)


@pytest.mark.parametrize(("utilisation", "verdict"), [(0.995, "pass"), (1.005, "in_doubt")])
def test_a_heave_that_only_the_surcharge_holds_down_is_not_a_sure_pass(utilisation, verdict):
    """The heave with no surcharge comes from elements, so the limit is set on each side of it."""
    data = site(tail_pressure=200, heave_limit=1, settlement_limit=1, segments=64)
    data["ground"]["layers"][0]["youngs_modulus"] = 5e4
    data["drive"]["heave_limit"] = results_of("drive", data).drive.max_heave / utilisation
    data["ground"]["surcharge"] = 50
    assert [x.verdict for x in results_of("drive", data).findings] == ["pass", verdict]


def hogging_strain():
    """Of a masonry wall 8 m high from i to 2.4·i, for each unit of volume loss."""
    x = np.linspace(INFLECTION, 2.4 * INFLECTION, 2001)
    settlement = PEAK_PER_LOSS * np.exp(-(x**2) / (2 * INFLECTION**2))
    span, inertia = x[-1] - x[0], 8**3 / 3
    ratio = (np.linspace(settlement[0], settlement[-1], x.size) - settlement).max() / span
    stretch = (settlement[0] * x[0] - settlement[-1] * x[-1]) / 14 / span
    bending = ratio / (span / (12 * 8) + 3 * inertia * 2.6 / (2 * 8 * span * 8))
    diagonal = ratio / (1 + 8 * span**2 / (18 * inertia * 2.6))
    return max(bending + stretch, 0.35 * stretch + hypot(0.65 * stretch, diagonal))


@pytest.mark.check("drive.tensile_strain")
@either_side("in_doubt")
def test_the_worst_building(utilisation, verdict):
    """The beam only screens, so past slight damage, at 0.15 %, a building is in doubt and does not fail."""
    buildings = [
        {"name": "Far", "left": 25, "right": 30, "height": 8},
        {"name": "Near", "left": INFLECTION, "right": 2.4 * INFLECTION, "height": 8},
    ]
    loss = 0.0015 * utilisation / hogging_strain()
    results = results_of("drive", site(volume_loss=loss, buildings=buildings, settlement_limit=0.1))
    key = "drive.tensile_strain"
    assert_check(results, key, value=0.0015 * utilisation, limit=0.0015, verdict=verdict, rel=1e-3)
    assert finding(results, key).subject == "Near"


def assert_only_if_beyond(results, name, *, value, limit, verdict):
    """Some checks are a finding only where they do not pass."""
    if verdict == "pass":
        assert (names(results, "drive"), results.verdict) == (["settlement", "heave"], "pass")
    else:
        assert_check(results, f"drive.{name}", value=value, limit=limit, verdict=verdict)


@pytest.mark.check("drive.thrust")
@either_side()
def test_least_thrust(utilisation, verdict):
    least = LEAST_THRUST + 500
    results = results_of("drive", site({"drag": 500}, thrust=least / utilisation, face_force=0.9 * least))
    assert_only_if_beyond(results, "thrust", value=least / utilisation, limit=least, verdict=verdict)
    assert all(x.ranked == (x.name != "thrust") for x in results.findings)


@pytest.mark.check("drive.thrust")
@pytest.mark.parametrize(
    ("drag", "utilisation", "verdict"),
    [(500, 0.995, "pass"), (500, 1.005, "fail"), (None, 0.995, "pass"), (None, 1.005, "in_doubt")],
)
def test_greatest_thrust(drag, utilisation, verdict):
    """A drag that was not given might take the excess."""
    greatest = GREATEST_THRUST + (drag or 0)
    data = site(drag and {"drag": drag}, thrust=greatest * utilisation, face_force=0.9 * greatest)
    results = results_of("drive", data)
    assert_only_if_beyond(results, "thrust", value=greatest * utilisation, limit=greatest, verdict=verdict)


@pytest.mark.parametrize(
    ("given", "window", "verdict"),
    [
        (False, {"holds_face": False, "least_thrust": 6000}, None),
        (False, {"greatest_thrust": 4000}, None),
        (False, {"holds_face": False, "no_thrust_holds": True, "least_thrust": 6000}, "fail"),
        (True, {"holds_face": False, "least_thrust": 6000}, "fail"),
        (True, {"holds_face": False, "least_thrust": 5000, "greatest_thrust": 4000}, "fail"),
        (True, {"greatest_thrust": 5000}, None),
        (True, {"greatest_thrust": None}, None),
    ],
)
def test_a_thrust_that_nobody_gave_fails_only_where_none_would_hold(given, window, verdict):
    (first,) = solved().sourced
    driving = replace(first.driving, thrust=5000)
    sourced = replace(first, given=replace(first.given, thrust=5000 if given else None), driving=driving)
    results = standing_in(sourced=(sourced,), window=replace(solved().window, **window))
    found = [(x.value, x.limit, x.verdict) for x in results.findings if x.name == "thrust"]
    assert found == ([(5000, window.get("greatest_thrust", 6000), verdict)] if verdict else [])


@pytest.mark.check("drive.tail_pressure")
@either_side()
def test_tail_pressure(utilisation, verdict):
    water = G * (17 - 3)
    results = results_of("drive", site(tail_pressure=water / utilisation))
    assert_only_if_beyond(results, "tail_pressure", value=water / utilisation, limit=water, verdict=verdict)


def test_grout_at_the_waters_own_pressure_holds_it():
    assert names(results_of("drive", site(tail_pressure=solved().window.water_pressure)), "drive") == [
        "settlement",
        "heave",
    ]


def test_a_second_tunnel_alone_can_fail_the_thrust_and_the_grout():
    """The finding is put as the first drive's thrust, short by as much as the second's is."""
    water = G * (17 - 3)
    second = {"offset": 15, "thrust": LEAST_THRUST - 30, "tail_pressure": water - 1}
    results = results_of("drive", site(second_tunnel=second, segments=32))
    thrust, grout = finding(results, "drive.thrust"), finding(results, "drive.tail_pressure")
    assert (thrust.verdict, thrust.limit - thrust.value) == ("fail", pytest.approx(30))
    assert (grout.verdict, grout.value, grout.limit) == ("fail", water - 1, pytest.approx(water))


def yielding(**changes):
    """A stand-in for the drive in soil that yields."""
    usual = {"outcome": "converged", "control": "steps", "share": None, "max_heave": 0, "warnings": ()}
    return SimpleNamespace(**usual | {"reliable": True, "lacks_long_term": False} | changes)


@pytest.mark.check("drive.collapse")
@pytest.mark.parametrize(
    ("outcome", "share", "verdict"), [("converged", None, "pass"), ("collapsed", 0.995, "fail")]
)
def test_collapse(outcome, share, verdict):
    results = standing_in(nonlinear=yielding(outcome=outcome, share=share, reliable=verdict == "pass"))
    assert_only_if_beyond(results, "collapse", value=share, limit=1, verdict=verdict)
    assert all(x.reliable for x in results.findings if x.name == "collapse")


@pytest.mark.parametrize(
    "soil",
    [
        {"outcome": "unconverged"},
        *({"outcome": "collapsed", "control": x} for x in ("volume_loss", "contraction")),
    ],
)
def test_soil_that_finds_no_equilibrium_without_collapsing_under_the_drive_is_in_doubt(soil):
    warning = Caution("drive.warning.unconverged", {"percent": 50}, puts_in_doubt="result")
    results = standing_in(warning, nonlinear=yielding(share=0.5, reliable=False, **soil))
    assert (names(results, "drive"), results.verdict) == (["settlement", "heave"], "in_doubt")


@pytest.mark.parametrize(("lacking", "verdict"), [(False, "pass"), (True, "incomplete")])
def test_consolidation_that_was_asked_for_and_not_found_is_incomplete(lacking, verdict):
    house = SimpleNamespace(name="House", tensile_strain=1e-4)
    warnings = [Caution("drive.warning.no_long_term")] if lacking else []
    results = standing_in(*warnings, nonlinear=yielding(lacks_long_term=lacking), buildings=(house,))
    assert [x.verdict for x in results.findings] == [verdict, "pass", verdict]


def test_a_mesh_that_has_not_converged_puts_a_pass_in_doubt():
    results = results_of("drive", site(segments=32))
    assert [x.verdict for x in results.findings] == ["in_doubt", "in_doubt"]


OUTLIER = Caution(
    "drive.warning.outlier",
    {"name": "P1", "offset": 0, "settlement": 30, "expected": 5},
    puts_in_doubt="reading_failure",
)


def readings(settlement=(0, 0), heave=(0, 0)):
    """A stand-in for a fit. Each pair is the greatest reading without the outliers and with them, in mm."""
    return SimpleNamespace(
        greatest_reading=lambda *, outliers: settlement[outliers] / 1000,
        greatest_heave=lambda *, outliers: heave[outliers] / 1000,
    )


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        pytest.param("settlement", "measured", marks=pytest.mark.check("drive.measured")),
        pytest.param("heave", "measured_heave", marks=pytest.mark.check("drive.measured_heave")),
    ],
)
@pytest.mark.parametrize(
    ("pair", "value", "verdict"),
    [
        ((9.95, 9.95), None, "pass"),
        ((10, 10), None, "pass"),
        ((10.05, 10.05), 10.05, "fail"),
        ((10.05, 30), 10.05, "fail"),
        ((10, 30), 30, "in_doubt"),
        ((5, 10.05), 10.05, "in_doubt"),
    ],
)
def test_a_reading_past_the_limit_fails_unless_it_is_an_outlier(kind, name, pair, value, verdict):
    results = standing_in(OUTLIER, fitted=readings(**{kind: pair}))
    assert_only_if_beyond(results, name, value=value and value / 1000, limit=0.01, verdict=verdict)


@pytest.mark.check("drive.measured")
@either_side()
def test_a_typed_reading_that_the_fitted_trough_smooths_away(utilisation, verdict):
    offsets = np.arange(-15, 16, 3.0)
    scatter = 0.0003 * np.cos(pi * offsets / 3)
    settlements = (0.01 * utilisation - 0.0003) * np.exp(-(offsets**2) / (2 * INFLECTION**2)) + scatter
    results = results_of(
        "drive", site(measurements={"offset": offsets.tolist(), "settlement": settlements.tolist()})
    )
    assert_only_if_beyond(results, "measured", value=0.01 * utilisation, limit=0.01, verdict=verdict)


def test_a_reading_within_what_was_designed_on_is_no_second_finding():
    deep = replace(solved().design, troughs={"gaussian": np.array([0.012])})
    results = standing_in(design=deep, stages=heaving(0.012), fitted=readings((12, 12), (11, 11)))
    assert names(results, "drive") == ["settlement", "heave"]


def test_readings_whose_sign_was_not_stated_may_be_of_either_kind():
    warning = Caution("drive.warning.sign", puts_in_doubt="sign")
    results = standing_in(warning, fitted=readings(heave=(11, 11)))
    assert finding(results, "drive.measured_heave").verdict == "in_doubt"
    window = replace(solved().window, settlement_limit=0.02)
    for greatest, verdict in ((9.95, "pass"), (10, "pass"), (10.05, "in_doubt")):
        assert standing_in(warning, window=window, fitted=readings((5, greatest))).verdict == verdict
    assert standing_in(window=window, fitted=readings((15, 15))).verdict == "pass"
    # The doubt is about a pass, and has no bearing on a heave that fails.
    for heave, reliable in ((0.01, False), (0.011, True)):
        results = standing_in(warning, window=window, stages=heaving(heave), fitted=readings((15, 15)))
        assert finding(results, "drive.heave").reliable == reliable
