import datetime
import json
import math

import pytest
from helpers import CASES, case_of, example, example_with, metro
from hypothesis import given, settings
from hypothesis import strategies as st

from tunnelkit import InputError, load_case, parse_case, run

LAYER = "ground__layers__0__"


def faults(data):
    with pytest.raises(InputError) as caught:
        parse_case(data, source="site.toml")
    assert str(caught.value).startswith("site.toml: ")
    return caught.value.faults


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"tunnel__lining__thicknes": 1}, "tunnel.lining.thicknes = 1: unknown key; did you mean thickness?"),
        ({"rign": {}}, "rign: unknown key; did you mean ring?"),
        ({LAYER + "VS": 1}, "did you mean vs?"),
        ({"tunnel__water_table": 3}, "it belongs in [ground]"),
        ({"tunnel__depth": "15 kPa"}, 'tunnel.depth = "15 kPa": has the wrong dimension'),
        ({LAYER + "vs": math.nan}, "ground.layers[1].vs = nan: must be a finite number"),
        ({LAYER + "vs": math.inf}, "vs = inf"),
        ({LAYER + "vs": 10**400}, "must be a finite number"),
        ({LAYER + "vs": True}, "vs = true: must be a number"),
        ({LAYER + "thickness": -1}, "thickness = -1: must be at least 0.001"),
        ({LAYER + "poisson": 0.5}, "below 0.5"),
        ({LAYER + "soil": "mud"}, '"sand", "clay", "gravel" or "rock"'),
        ({LAYER + "density": 1.8}, "not both"),
        ({LAYER + "vp": 200}, "√2·vs"),
        ({LAYER + "vs": None, LAYER + "spt_n": None}, "ground.layers[1].vs: is missing; [ring] needs it"),
        ({LAYER + "cohesion": None}, "[support] needs it"),
        ({LAYER + "assumed": ["k0"]}, "must be a key given in this table"),
        ({LAYER + "curve": "darendelli"}, '"linear" or "darendeli"'),
        ({LAYER + "curve": {"reference_strain": 1e-3}}, "curve.max_damping: is missing"),
        ({LAYER + "curve": {"strain": [1e-3, 1e-4], "modulus_ratio": [1, 1], "damping": [0, 0]}}, "greater"),
        ({LAYER + "unit_weight": 9, "ground__water_table": 2}, "above that of water"),
        ({"tunnel__depth": 3.3}, "tunnel.depth = 3.3: the tunnel breaks the surface"),
        ({"tunnel__depth": 38}, "below the last layer"),
        ({"tunnel__lining__thickness": 4}, "below half"),
        ({"tunnel__lining__area": 276}, "solid section"),
        ({"tunnel__lining__area": 0.03}, "inertia: is missing"),
        ({"tunnel__lining__inertia": 0.5}, "at most"),
        ({"tunnel__lining": None}, "tunnel.lining: is missing"),
        ({"tunnel": 3}, "must be a table"),
        ({"motions": None}, "needs at least one [[motions]]"),
        ({"motions": {"name": "L2"}}, "[[double brackets]]"),
        ({"motions": [{"name": "a", "velocity_spectrum": 1}] * 2}, "motions[2].name"),
        ({"motions__0__surface_displacement": 0.1}, "exactly one"),
        ({"project__title": "a\x1b[2J"}, "control character"),
        ({"format": 2}, "format = 2: must be 1"),
        ({"format": None}, "format = 1"),
        ({"motions": [{"name": "a", "spectrum": "jra"}]}, "level: is missing"),
        ({"motions": [{"name": "a", "spectrum": "jar", "level": "1"}]}, "jar: cannot be read"),
        ({"motions__0__zone_factor": 0.8}, 'applies only to spectrum = "jra"'),
        (
            {
                "motions": [{"name": "a", "record": str(CASES / "synthetic-record.csv")}],
                LAYER + "damping": None,
            },
            "damping: is missing",
        ),
        ({"waves": {}, "ground__bedrock": None}, "ground.bedrock: is missing"),
        ({"waves": {"periods": [1, 2], "love": [100], "rayleigh": [90, 99]}}, "must hold 2 values"),
        ({"liquefaction": {"edition": 2012}}, "1996 or 2017"),
        ({LAYER + "vs": None, LAYER + "spt_n": 0}, "spt_n of at least 1"),
    ],
)
def test_one_mistake_is_one_fault(changes, expected):
    (fault,) = faults(example(**changes))
    assert expected in fault


def test_faults_of_every_kind_are_listed_together():
    changes = {LAYER + "poison": 0.3, LAYER + "vs": "200 kPa", LAYER + "cohesion": None, "tunnel__depth": 2}
    listed = faults(example(**changes, tunnel__lining__youngs_modulus=math.nan))
    assert sorted(fault.split(" ")[0].rstrip(":") for fault in listed) == [
        "ground.layers[1].cohesion",
        "ground.layers[1].poison",
        "ground.layers[1].vs",
        "tunnel.depth",
        "tunnel.lining.youngs_modulus",
    ]


def test_a_layer_needs_only_what_its_analyses_use():
    crust = {"thickness": 5, "density": 1.8, "vs": 100}
    assert run(
        parse_case(example(support=None, ground__layers=[crust, crust | {"thickness": 35, "poisson": 0.4}]))
    ).ring
    strong = {"thickness": 15, "density": 1.8, "cohesion": 5, "friction_angle": 30}
    bare = example(ring=None, motions=None, tunnel__lining=None, ground__layers=[strong, {"thickness": 9}])
    assert run(parse_case(bare)).support


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    text = (CASES / "starter.toml").read_text(encoding="utf-8").replace("My tunnel", "地下鉄①工区")
    (path := tmp_path / "断面 1.toml").write_text(text, encoding=encoding, errors="replace", newline="\r\n")
    assert dict(load_case(path)) == dict(parse_case(example(project__title="地下鉄①工区", ground__dry=None)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"format = 1\nx = 34.3 GPa\n", "goes in quotes"),
        (b"\x81\x00\xff", "is not text"),
        (b"", "format"),
        (None, "read"),
    ],
)
def test_unreadable_files(tmp_path, content, cause):
    path = tmp_path / "case.toml"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"(?s)case.toml.*{cause}"):
        load_case(path)


def paths(value, prefix=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in items:
        yield "__".join(map(str, (*prefix, key)))
        yield from paths(item, (*prefix, key))


JUNK = st.one_of(
    st.floats(),
    st.integers(-9, 12).map(lambda power: 10.0**power),
    st.sampled_from([0, "", "x", "1 m", True, [], [1], [{}], {}, {"(a)": 1}, datetime.date(2000, 1, 1)]),
)


GUIDELINE = {"motions__1": {"name": "L2", "level": "2-II", "spectrum": "jra", "method": "spectrum"}}
GUIDELINE |= {"motions__0__method": "spectrum", "motions__2__method": "equivalent_linear"}
GUIDELINE |= {"site": {"subdivide": False}, "ring": {"finite_element": False}}
GUIDELINE |= {"lining__joints__turn_key": False}
NONLINEAR = {"motions": [{"name": "L2", "level": "2-II", "spectrum": "jra", "suite_size": 1, "duration": 20}]}
NONLINEAR |= {"site": {"strength_factors": [1], "effective_stress": True}, "ring": {"finite_element": False}}
NONLINEAR |= {"lining__joints__turn_key": False}


def damage(base):
    keys = st.sampled_from(list(paths(metro(**base))))
    changes = st.dictionaries(keys, JUNK, min_size=1, max_size=2)
    return changes.map(lambda found: example_with(metro(**base), **dict(sorted(found.items(), reverse=True))))


@settings(max_examples=50)
@given(damage(GUIDELINE))
def test_a_damaged_case_is_refused_or_gives_finite_results(data):
    refused_or_finite(data)


@settings(max_examples=25)
@given(damage(NONLINEAR))
@pytest.mark.slow
def test_so_is_one_that_is_run_nonlinear(data):
    refused_or_finite(data)


def refused_or_finite(data):
    try:
        results = run(case_of(data))
    except InputError as error:
        assert error.faults
    else:
        assert json.loads(results.to_json())["format"] == 1
