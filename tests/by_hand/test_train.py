"""A train's levels against their limits. The ground's motion comes from elements, so one band stands in."""

from math import log10, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from by_hand.worked import assert_check, finding, names, results_given

from tunnelkit.analyses.train.findings import is_close
from tunnelkit.case.findings import Finding
from tunnelkit.core.result import Caution
from tunnelkit.vibration.assessment import Exposure

VELOCITY, HERTZ = 1e-4, 10**1.5
"""The root mean square in m/s, all in the band of 31.5 Hz."""
ACCELERATION = 2 * pi * HERTZ * VELOCITY
VDB = 20 * log10(VELOCITY / 25.4e-9)
WM = 1 / sqrt((1 + (HERTZ / 5.684) ** 2) * (1 + (HERTZ / 100) ** 4))
DEMANDS = {
    # At 31.5 Hz JIS C 1510 weighs by −12 dB and the A-weighting by −39.4 dB. A floor radiates 5 dB less.
    "vibration_level": 20 * log10(ACCELERATION / 1e-5) - 12,
    "vdb": VDB,
    "noise_level": VDB - 39.4 - 5,
    # The estimated dose is 1.4·a·t^¼, for 2000 s of trains by day and 300 s by night.
    "day_dose": 1.4 * WM * ACCELERATION * 2000**0.25,
    "night_dose": 1.4 * WM * ACCELERATION * 300**0.25,
    "band_velocity": VELOCITY,
}
LEVELS = ["vibration_level", "vdb", "noise_level"]


def judged(limits, *warnings, highest=250, correction=None, too_low=False, train=None, **tables):
    def place(name, velocity):
        return Exposure(
            name=name,
            offset=0,
            depth=0,
            frequency=np.array([HERTZ, highest]),
            squares=np.array([velocity**2, 0]),
            passing=(2000, 300),
            adjustment=None,
            fta_vdb=0,
        )

    found = SimpleNamespace(
        band_frequency=np.array([31.5, highest]),
        own=SimpleNamespace(places=(place("Far", VELOCITY / 100), place("Near", VELOCITY))),
        correction=None if correction is None else np.array([correction, 0]),
        measured_too_low=too_low,
        warnings=(Caution("train.warning.accuracy", puts_in_doubt="margin"), *warnings),
    )
    layer = {"thickness": 30, "density": 1.8, "vs": 200, "poisson": 0.4, "youngs_modulus": 5e4}
    data = {
        "ground": {"layers": [layer], "water_table": 30},
        "tunnel": {"depth": 12, "outer_diameter": 6, "lining": {"thickness": 0.3, "youngs_modulus": 3e7}},
        "train": {"speed": 20, **({"limits": limits} if limits else {}), **(train or {})},
    }
    return results_given("train", found, data | tables)


def limit_of(name, margin):
    """So many dB above the demand."""
    return DEMANDS[name] + margin if name in LEVELS else DEMANDS[name] * 10 ** (margin / 20)


@pytest.mark.parametrize("name", [pytest.param(x, marks=pytest.mark.check(f"train.{x}")) for x in DEMANDS])
@pytest.mark.parametrize(
    ("margin", "verdict"), [(10.08, "pass"), (9.92, "in_doubt"), (0.08, "in_doubt"), (-0.08, "fail")]
)
def test_each_limit(name, margin, verdict):
    """A prediction may be 10 dB too low, so it passes only with that margin. 0.08 dB is 1 %."""
    limit = limit_of(name, margin)
    results = judged({name: limit})
    assert_check(results, f"train.{name}", value=DEMANDS[name], limit=limit, verdict=verdict, rel=2e-3)
    found = finding(results, f"train.{name}")
    assert (found.subject, found.ranked) == ("Near", name not in LEVELS)
    assert (found.reliable, is_close(found)) == (verdict != "in_doubt", verdict == "in_doubt")
    assert set(names(results, "train")) == {name, *LEVELS}


@pytest.mark.parametrize(
    ("correction", "too_low", "error"),
    [(3, False, 5), (-3, False, 5), (0, False, 10), (-14, True, 24), (3, True, 10)],
)
def test_the_margin_that_a_measurement_leaves(correction, too_low, error):
    """A measured band is good to 5 dB. A measurement that is too low to believe earns nothing."""
    for margin, verdict in ((error + 0.08, "pass"), (error - 0.08, "in_doubt")):
        assert judged({"vdb": VDB + margin}, correction=correction, too_low=too_low).verdict == verdict


@pytest.mark.parametrize(("day", "vdb", "noise"), [(61, 72, 35), (60, 75, 38), (20, 75, 38), (19, 80, 43)])
def test_ftas_limits_for_homes_follow_the_trains_of_day_and_night(day, vdb, noise):
    results = judged({"criteria": "homes", "day_dose": 0.3}, train={"day_trains": day, "night_trains": 10})
    limits = {"vibration_level": None, "vdb": vdb, "noise_level": noise, "day_dose": 0.3, "night_dose": 0.2}
    assert {x.name: x.limit for x in results.findings} == limits


@pytest.mark.parametrize(
    ("name", "highest", "verdict"),
    [
        ("vdb", 80, "pass"),
        ("vdb", 79.5, "incomplete"),
        ("day_dose", 80, "pass"),
        ("noise_level", 249.5, "incomplete"),
    ],
)
def test_a_limit_needs_every_band(name, highest, verdict):
    results = judged({name: limit_of(name, 20)}, highest=highest)
    assert (results.verdict, results.governing.name) == (verdict, name)
    assert ("noise_level" in names(results, "train")) == (name == "noise_level")


@pytest.mark.parametrize(
    ("warning", "doubted"),
    [
        (Caution("train.warning.unconverged", puts_in_doubt="result"), LEVELS),
        (Caution("train.warning.apart", {"difference": 8}, puts_in_doubt="noise_level"), ["noise_level"]),
        (Caution("train.warning.typical"), []),
    ],
)
def test_what_a_warning_puts_in_doubt(warning, doubted):
    results = judged({"vdb": VDB + 20}, Caution("train.warning.rigid"), warning)
    assert [x.name for x in results.findings if not x.reliable] == doubted
    assert results.verdict == ("in_doubt" if doubted else "pass")
    assert not any(map(is_close, results.findings))


def test_a_second_tunnel_puts_a_pass_in_doubt():
    results = judged({"vdb": VDB + 20}, drive={"second_tunnel": {"offset": 15}})
    assert [x.name for x in results.findings if not x.reliable] == ["vdb"]


@pytest.mark.parametrize(
    ("value", "limit", "unit", "close"),
    [
        (60, 70, "dB", False),
        (1, 10**0.504, "m/s", False),
        (2, 2 * 10**0.496, "m/s", True),
        (0, 1, "m/s", False),
    ],
)
def test_a_level_in_doubt_is_close_within_10_db(value, limit, unit, close):
    doubted = Finding(analysis="train", name="vdb", value=value, limit=limit, unit=unit, reliable=False)
    assert is_close(doubted) == close
