import numpy as np
import pytest
from helpers import CASES, SAVED_AS, example, warning_keys

from tunnelkit import InputError, load_case, parse_case, run

XML = (CASES / "synthetic-log.xml").read_text(encoding="utf-8")
SHAKEN = {"motions": [{"name": "E", "surface_displacement": 0.05}], "liquefaction": {}}
SOFT_END = XML.replace("砂礫", "粘土").replace(">420<", ">200<")


def case(log=XML, analyses=SHAKEN, depth=12, files=None, **ground):
    data = {
        "format": 1,
        "ground": {"file": "log.xml", **ground},
        "tunnel": {"depth": depth, "outer_diameter": 5},
        **analyses,
    }
    return parse_case(data, files={"log.xml": log.encode("utf-8"), **(files or {})})


def test_each_value_follows_its_rule_and_keeps_its_source():
    found = case()
    sand = found.log.layers[1].values
    assert sand["spt_n"] == (40, "measured")
    assert sand["vs"] == (pytest.approx(80 * 40 ** (1 / 3)), "derived")
    assert sand["density"] == (1.8, "assumed")
    assert "density" in found.ground.layers[1].assumed
    assert (found.log.base, found.ground.bedrock.vs, found.ground.water_table) == (24, 420, 5)


def test_liquefaction_takes_each_test_at_its_own_depth():
    sheet = run(case(XML.replace("回数>41<", "回数>3<"))).liquefaction["E"]
    assert list(sheet.depth) == [5.15, 7.15, 9.15, 11.15, 13.15]
    assert sheet.thickness == pytest.approx([1.15, 2, 2, 2, 2.85])
    assert np.asarray(sheet.normalised_n) == pytest.approx(
        170 * np.array([31, 36, 3, 44, 48]) / (sheet.effective_stress + 70)
    )
    assert sheet.safety_factor.argmin() == 2


def test_the_case_overrides_any_value_and_the_rest_follows():
    found = case(
        overrides=[{"layer": 2, "spt_n": 8, "unit_weight": "2 tf/m3"}], water_table=7, bedrock={"vs": 600}
    )
    sand = found.ground.layers[1]
    assert (sand.vs, sand.density, sand.spt_depths, found.ground.water_table) == (160, None, (), 7)
    assert (found.ground.bedrock.vs, found.ground.bedrock.density) == (600, 2)


def test_laboratory_samples_replace_the_defaults():
    sample = "<試験情報><試料情報><上端深度>{}</上端深度></試料情報>"
    sample += "<一般><湿潤密度>{}</湿潤密度></一般></試験情報>"
    tests = f"<SOILTESTLIST>{sample.format(6, 1.9)}{sample.format(9, 2.0)}</SOILTESTLIST>".encode("cp932")
    assert case(laboratory_file="lab.xml", files={"lab.xml": tests}).log.layers[1].values["density"] == (
        1.95,
        "measured",
    )


def test_firm_layers_near_the_tunnel_stay_layers():
    assert (len(case(depth=20).ground.layers), case(depth=20).log.base_rule) == (4, "tunnel")


def test_an_unknown_soil_is_named_and_assumed():
    unknown = XML.replace("ローム", "火山灰")
    assert "1 (火山灰) states no soil class" in str(case(unknown).log.warnings[0])
    assert case(unknown, overrides=[{"layer": 1, "soil": "clay"}]).ground.layers[0].vs == pytest.approx(200)
    assert "fill" in warning_keys(run(case(XML.replace("ローム", "盛土"))))


def test_a_log_that_ends_above_the_bedrock_is_named():
    assert "shallow" in warning_keys(run(case(SOFT_END, {"support": {}})))
    deeper = run(case(SOFT_END, bedrock_depth=40))
    assert (deeper.ground.thickness, "extended" in warning_keys(deeper)) == (40, True)
    assert case(bedrock_depth=18).ground.layers[2].spt_depths == (15.15, 17.15)


@pytest.mark.parametrize(
    ("ground", "message"),
    [
        ({"layers": example()["ground"]["layers"]}, "file or layers, not both"),
        ({"borehole": "B-9"}, "must name one of the file's boreholes: Synthetic-1"),
        ({"overrides": [{"layer": 9}]}, "must be at most 4"),
        ({"overrides": [{"layer": 1, "thickness": 2}]}, "is the file's own"),
        ({"overrides": [{"layer": 1, "vs": "3 kPa"}]}, r"overrides\[1\].vs"),
        ({"laboratory_file": "log.xml"}, "the log goes under file"),
    ],
)
def test_faults_name_their_key(ground, message):
    with pytest.raises(InputError, match=message) as caught:
        case(**ground)
    assert len(caught.value.faults) == 1


def test_real_logs_run(samples):
    data = {"format": 1, "tunnel": {"depth": 9, "outer_diameter": 4}, "support": {}, **SHAKEN}
    results = run(parse_case(data | {"ground": {"file": str(samples / "boreholes" / "fukui-dtd400.xml")}}))
    assert (results.ground.thickness, 7.15 in results.liquefaction["E"].depth) == (pytest.approx(15.9), True)
    assert results.ground.layers[-1].thickness < 1
    assert {"spt_n", "vs"} <= set(results.case.ground.layers[-1].assumed)
    with pytest.raises(InputError, match="18411295, 18411298"):
        parse_case(data | {"ground": {"file": str(samples / "boreholes" / "Southwark.ags")}})


def test_a_table_gives_what_its_layers_would_if_typed():
    typed = example()
    layer = typed["ground"].pop("layers")[0]
    table = f"{','.join(layer)}\n{','.join(map(str, layer.values()))}\n".encode()
    typed["ground"]["file"] = "layers.csv"
    assert (
        run(parse_case(typed, files={"layers.csv": table})).to_json() == run(parse_case(example())).to_json()
    )


@pytest.mark.parametrize("form", ["BOM", "UTF-16", "UTF-16 with no mark", "cp932 and CRLF", "typed"])
def test_a_case_file_however_it_was_saved(tmp_path, form):
    text = 'format = 1\n[project]\ntitle = "第１工区"\n[[ground.layers]]\nthickness = 30.5\nsoil = "sand"\n'
    typed = (
        text.replace("thickness = 30.5", "Thickness　＝　３０．５")
        .replace("sand", "SAND")
        .replace("[project", "[Project")
    )
    (path := tmp_path / "現場 1.toml").write_bytes(
        typed.encode("utf-8") if form == "typed" else SAVED_AS[form](text)
    )
    found = load_case(path)
    assert (found.project.title, found.ground.layers[0].thickness, found.ground.layers[0].soil) == (
        "第１工区",
        30.5,
        "sand",
    )


def test_the_bedrock_may_be_given_by_its_unit_weight():
    assert case(overrides=[{"layer": 4, "unit_weight": "2.2 tf/m3"}]).ground.bedrock.density == pytest.approx(
        2.2
    )


def test_a_table_that_is_stretched_to_the_bedrock_says_so():
    found = case(analyses={}, file="a.csv", files={"a.csv": b"thickness,vs\n8,200\n"}, bedrock_depth=40)
    assert warning_keys(found.log) == ["extended"]
