"""Where each input came from, and that a case which says nothing of water never passes in silence."""

import copy
import re

import pytest
from helpers import CASES, case_of, example
from random_cases import make_case

from tunnelkit import InputError, parse_case, run
from tunnelkit.workbench.draft import Draft

ACTION = "basis.warning.no_water"
WATER = ("ground", "water_table")
SAND = {"soil": "sand", "thickness": 30, "density": 1.9, "spt_n": 20, "cohesion": 0, "friction_angle": 35}


def face(**ground):
    """The water at the invert is 9.81 × 21 = 206 kPa if the table is 2 m down, so 100 kPa cannot hold it."""
    tunnel = {"depth": 20, "outer_diameter": 6}
    data = {"format": 1, "ground": {"layers": [SAND], **ground}, "tunnel": tunnel, "face": {"pressure": 100}}
    return case_of(data)


def notices(results):
    return {notice.key: notice.severity for notice in results.notices}


def test_a_face_that_fails_does_not_pass_when_its_water_table_is_deleted():
    wet, silent, dry = (run(face(**x)) for x in ({"water_table": 2}, {}, {"dry": True}))
    assert (wet.verdict, silent.verdict, dry.verdict) == ("fail", "in_doubt", "pass")
    assert notices(silent)[ACTION] == "action" and ACTION not in notices(wet) | notices(dry)
    assert silent.governing.doubts == (ACTION,)
    assert silent["face"] == dry["face"]
    assert run(face(dry=False)).verdict == "in_doubt"


@pytest.mark.parametrize("ground", [{"water_table": 25}, {"dry": True}])
def test_water_that_is_marked_as_assumed_raises_the_caution(ground):
    assert run(face(**ground)).verdict == "pass"
    marked = run(face(**ground, assumed=list(ground)))
    assert (marked.verdict, notices(marked)["face.warning.water"]) == ("pass", "caution")


def test_other_analyses_say_that_they_stand_on_an_assumed_water_table():
    found = run(case_of(example(ground__water_table=3, ground__assumed=["water_table"])))
    assert notices(found)["basis.warning.assumed_water"] == "caution"


def with_water(seed, **water):
    data = copy.deepcopy(make_case(seed))
    del data["ground"]["water_table"]
    data["ground"] |= water
    return run(case_of(data))


@pytest.mark.parametrize(
    "seed", [0, 1, 2, 3, 5, 9], ids=["modal", "lining", "spectrum", "drive", "support", "face"]
)
def test_nothing_that_water_changes_can_pass_without_it(seed):
    wet, silent, dry = (with_water(seed, **x) for x in ({"water_table": 0}, {}, {"dry": True}))
    before = {x.key: (x.value, x.limit) for x in wet.findings}
    moved = [x for x in silent.findings if before.get(x.key) != (x.value, x.limit)]
    assert [x.key for x in moved if x.reliable and x.analysis != "longitudinal"] == []
    assert not moved or {ACTION, "liquefaction.warning.dry"} & set(notices(silent))
    assert [(x.key, x.value) for x in dry.findings] == [(x.key, x.value) for x in silent.findings]
    assert not {ACTION, "liquefaction.warning.dry"} & set(notices(dry))
    assert not (silent.lining and any(check.verdict == "pass" for check in silent.lining.checks))


def tube_in_a_log_with_no_water(tube=None, **ground):
    log = (CASES / "synthetic-log.xml").read_text(encoding="utf-8")
    log = re.sub("(?s)<孔内水位>.*</孔内水位>", "", log)
    data = example(ring=None, support=None, tunnel__depth=10, ground={"file": "log.xml", **ground})
    data["longitudinal"] = example("metro")["longitudinal"] | (tube or {})
    results = run(parse_case(data, files={"log.xml": log.encode()}))
    return next(x for x in results.findings if x.key == "longitudinal.max_compression")


def test_a_tube_that_slips_under_water_assumed_at_the_surface_is_in_doubt():
    assumed, given = tube_in_a_log_with_no_water(), tube_in_a_log_with_no_water(water_table=5)
    assert assumed.value < 0.7 * given.value
    assert (assumed.doubts, given.doubts) == (("log.warning.no_water",), ())
    assert tube_in_a_log_with_no_water({"wall_friction": 20}).reliable


def test_a_level_typed_into_the_workbench_replaces_dry():
    draft = Draft(CASES / "starter.toml")
    assert draft.case().origin(WATER) == "absent"
    draft.data["ground"]["dry"] = True
    draft.assume(("ground", "dry"), True)
    draft.type_in(WATER, "3")
    assert (draft.case().ground.water_table, draft.case().origin(WATER)) == (3, "given")
    draft.type_in(WATER, "")
    assert draft.case().origin(WATER) == "absent"


def test_a_ring_in_linear_ground_needs_no_water():
    assert ACTION not in notices(run(case_of(example("shiba-1"))))


def test_ground_that_is_said_to_be_dry_is_cleared_of_liquefaction():
    verdicts = [
        run(case_of(example(liquefaction={}, ground__dry=dry)).only("liquefaction")).verdict
        for dry in (True, False)
    ]
    assert verdicts == ["pass", "incomplete"]


def test_dry_is_refused_beside_a_level():
    with pytest.raises(InputError, match=r"ground\.dry.*give dry = true or water_table, not both"):
        face(dry=True, water_table=0)
    with pytest.raises(InputError, match=r"ground\.dry.*has water at"):
        case_of(example("walkthrough", ground__dry=True))
    with pytest.raises(InputError, match=r"ground\.dry"):
        face(dry="yes")


def test_the_origin_of_a_typed_input():
    curve = {"reference_strain": 0.001, "max_damping": 0.2}
    case = face(layers=[SAND | {"curve": curve, "assumed": ["density", "curve"]}])
    origins = {x: case.origin(("ground", "layers", 0, x)) for x in ("spt_n", "vs", "density", "k0")}
    assert origins == {"spt_n": "given", "vs": "derived", "density": "assumed", "k0": "absent"}
    assert case.origin(("ground", "layers", 0, "curve", "max_damping")) == "assumed"
    assert case.origin(WATER) == case.origin(("tunnel", "lining", "thickness")) == "absent"
    assert face(dry=True).origin(WATER) == face(water_table=0).origin(WATER) == "given"
    with pytest.raises(InputError, match=r"ground\.water is not a key"):
        case.origin(("ground", "water"))


def test_the_origin_of_a_logged_input():
    case = case_of(example("walkthrough"))
    assert case.origin(WATER) == "measured"
    assert case_of(example("walkthrough", ground__water_table=1)).origin(WATER) == "given"
    pairs = {
        (case.origin(("ground", "layers", index, key)), value.source)
        for index, layer in enumerate(case.log.layers)
        for key, value in layer.values.items()
    }
    assert pairs >= {(x, x) for x in ("measured", "derived", "assumed")}
    assert all(origin == source for origin, source in pairs)
