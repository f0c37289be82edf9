"""Findings with no limit. They fail nothing, but one that is in doubt keeps a case from passing."""

from math import pi
from types import SimpleNamespace

import pytest
from by_hand.worked import finding, results_given, results_of
from pytest import approx

from tunnelkit.case.findings import Finding, case_verdict
from tunnelkit.core.result import Caution

PASSING = Finding(analysis="face", name="range", value=1, limit=2)
LAYER = {"thickness": 40, "density": 1.8, "vs": 150, "poisson": 0.4, "damping": 0.03}
SITE = {
    "ground": {"layers": [LAYER], "water_table": 40},
    "tunnel": {"depth": 20, "outer_diameter": 4, "lining": {"thickness": 0.2, "youngs_modulus": 3e7}},
}
EDGE = 0.01 * 2 * 40 / pi
"""The displacement at which the first mode strains the bottom of the ground by 1 %, where the method ends."""


def shaken(analysis, *displacements, **table):
    motions = [{"name": f"M{i}", "surface_displacement": x} for i, x in enumerate(displacements, 1)]
    return results_of(analysis, SITE | {"motions": motions, analysis: table})


def beside_a_pass(results):
    assert results.verdict is None
    return case_verdict([PASSING, *results.findings])


@pytest.mark.parametrize(("share", "verdict"), [(0.995, "pass"), (1.005, "in_doubt")])
def test_the_site_is_in_doubt_if_one_motion_is(share, verdict):
    results = shaken("site", 0.01, share * EDGE, 0.02)
    found = finding(results, "site.surface_displacement")
    assert (found.value, found.subject) == (approx(share * EDGE), "M2")
    assert beside_a_pass(results) == verdict


@pytest.mark.parametrize(("share", "verdict"), [(0.995, "pass"), (1.005, "in_doubt")])
def test_the_ring_is_in_doubt_if_one_motion_is(share, verdict):
    results = shaken("ring", 0.01, share * EDGE, 0.02, finite_element=False)
    assert beside_a_pass(results) == verdict
    # The ring is linear, so the strongest motion gives the weakest's forces in proportion.
    weakest = shaken("ring", 0.01, finite_element=False).findings
    assert [x.name for x in weakest] == ["max_moment", "max_axial", "max_shear", "max_diameter_change"]
    expected = [(approx(x.value * share * EDGE / 0.01), "M2") for x in weakest]
    assert [(x.value, x.subject) for x in results.findings] == expected


def vibrating(*warnings, levels=(50, 60, None), receivers=("A", "B", "C")):
    """The motion comes from elements, so these readings stand in for it."""
    readings = [
        SimpleNamespace(vibration_level=level, peak_velocity=velocity)
        for level, velocity in zip(levels, (1e-4, 2e-4, 3e-4), strict=False)
    ]
    table = {"receivers": [{"name": name, "offset": 5 * i} for i, name in enumerate(receivers)]}
    found = SimpleNamespace(receivers=readings, warnings=(Caution("vibration.warning.rigid"), *warnings))
    return results_given("vibration", found, SITE | {"vibration": table})


def test_vibration_is_that_of_the_worst_receiver():
    results = vibrating()
    assert [(x.value, x.subject) for x in results.findings] == [(60, "B"), (3e-4, "C")]
    assert beside_a_pass(results) == "pass"
    assert [(x.value, x.subject) for x in vibrating(levels=[50], receivers=[]).findings] == [
        (50, None),
        (1e-4, None),
    ]
    assert [x.name for x in vibrating(levels=[None], receivers=[]).findings] == ["peak_velocity"]


@pytest.mark.parametrize(
    ("warning", "doubted"),
    [
        (Caution("vibration.warning.ringing", puts_in_doubt="result"), ["vibration_level", "peak_velocity"]),
        (
            Caution("vibration.warning.bands", {"highest": 31.5}, puts_in_doubt="vibration_level"),
            ["vibration_level"],
        ),
    ],
)
def test_what_a_warning_of_vibration_puts_in_doubt(warning, doubted):
    results = vibrating(warning)
    assert [x.name for x in results.findings if not x.reliable] == doubted
    assert beside_a_pass(results) == "in_doubt"
