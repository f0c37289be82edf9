import io
import json
from pathlib import Path

import openpyxl
import pytest
from helpers import CASES, SAVED_AS, command
from hypothesis import given, settings
from hypothesis import strategies as st

from tunnelkit import InputError
from tunnelkit.files import read_log
from tunnelkit.files.logs import parse_log
from tunnelkit.files.logs.soil_names import soil_class

XML = (CASES / "synthetic-log.xml").read_text(encoding="utf-8")
TABLE = "土質,層厚 (m),Unit weight [tf/m3],N値,減衰定数(%)\nシルト質砂,6.5,1.8,12,2\nclay,3,1.65,-,2.5\n"
AGS = """"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","A","0.00","4.00","Firm sandy CLAY, bedded at 5°"
"DATA","A","4.00","9.00","Dense clayey SAND and GRAVEL"

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL","ISPT_REP"
"DATA","A","5.00","31","N=31 (3,4/7,7,8,9)"
"DATA","A","7.00","","50/295"
"DATA","A","8.00","","50 (12,13/50 for 120mm) 50/120"
"""


def parsed(content):
    return parse_log(
        content if isinstance(content, bytes) else content.encode("utf-8"), Path("log")
    ).to_dict()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "layers", "bottom", "tests", "water"),
    [
        ("BED0210.XML", 10, 32.15, 15, 5.05),
        ("BED0300.XML", 10, 32.15, 15, 5.05),
        ("BED0400.XML", 10, 32.15, 15, 5.05),
        ("fukui-dtd400.xml", 7, 21.33, 21, 0.85),
        ("fukui-sentinel-water.xml", 4, 22, 23, 10.2),
        ("kinki-mislabelled-encoding.xml", 9, 23, 15, 12.5),
        ("Southwark.ags", 10, 60.05, 7, 5.85),
    ],
)
def test_real_logs(samples, name, layers, bottom, tests, water):
    hole = read_log(samples / "boreholes" / name).boreholes[0]
    assert (len(hole.layers), hole.layers[-1].bottom, len(hole.spt), hole.water_table) == (
        layers,
        bottom,
        tests,
        water,
    )
    assert sum(test.blows is None for test in hole.spt) == 3 * name.startswith("kinki")
    if name.startswith("BED"):
        assert (hole.spt[0].blows, hole.spt[0].penetration) == (3, 0.45)


def test_inspect_keeps_a_blank_as_null(tmp_path):
    (path := tmp_path / "柱状図 1.xml").write_text(XML.replace("回数>6<", "回数><"), encoding="utf-8")
    found = json.loads(command("inspect", path, "--json").stdout)
    assert found["boreholes"][0]["spt"][0] == {"depth": 1.15, "blows": None, "penetration": 0.3, "n": None}
    assert "1.15 m has a blank" in found["warnings"][0]


def test_dtd_1_10_has_other_elements_and_centimetres():
    old = XML.replace('"4.00"', '"1.10"').replace("_工学的地質区分名現場土質名>", "_地質名称1>")
    old = old.replace("工学的地質区分名現場土質名", "地質区分").replace("地質区分_下端深度", "地質区分_深度")
    assert (
        parsed(old.replace("0</標準貫入試験_合計貫入量", "</標準貫入試験_合計貫入量"))["boreholes"]
        == parsed(XML)["boreholes"]
    )


def test_the_laboratory_file():
    sample = "<試料情報><上端深度>6</上端深度><下端深度>6.8</下端深度></試料情報>"
    sample += "<一般><湿潤密度>-1</湿潤密度></一般>"
    sample += "<粒度><シルト分>9.5</シルト分><粘土分>4</粘土分></粒度>"
    found = parsed(f"<SOILTESTLIST><試験情報>{sample}</試験情報></SOILTESTLIST>")
    assert found["laboratory"] == [{"top": 6, "bottom": 6.8, "fines_percent": 13.5}]


def test_ags_refusals_in_a_western_code_page():
    (hole,) = parsed(AGS.encode("cp1252"))["boreholes"]
    assert [(test["blows"], test["penetration"]) for test in hole["spt"]] == [
        (31, 0.3),
        (50, 0.295),
        (50, 0.12),
    ]
    assert [layer["soil"] for layer in hole["layers"]] == ["clay", "sand"]


@pytest.mark.parametrize(
    ("soil", "names"),
    [
        (
            "clay",
            [
                "砂質シルト",
                "礫混り粘土",
                "シルト（砂混じり）",
                "粘土砂混じり",
                "ｼﾙﾄ",
                "MERCIA MUDSTONE: Firm red CLAY",
                "Stiff brown BOULDER CLAY",
                "Very soft white shell MARL",
                "Soft brown clay some gravel",
                "粘土礫混入",
                "Grey clay and claystones",
                "Soft, dark brown, sandy clay. Gravel is of flint.",
                "sandy silt with gravel",
            ],
        ),
        (
            "sand",
            [
                "シルト混じり砂",
                "玉石混り砂質土",
                "埋土（砂）",
                "細砂",
                "Dense sand. LONDON CLAY FORMATION",
                "Silty SAND (LONDON CLAY)",
            ],
        ),
        (
            "gravel",
            [
                "Loose gravel of sandstone",
                "Loose grey LIMESTONE GRAVEL",
                "砂礫",
                "粘土質砂礫",
                "岩塊混じり礫質土",
                "sandy gravel",
            ],
        ),
        (
            "rock",
            [
                "砂岩",
                "軟岩・風化岩",
                "シルト岩",
                "Weak MUDSTONE",
                "Weak black COAL",
                "Strong GRANODIORITE",
                "Red MARL",
            ],
        ),
        (
            None,
            [
                "崩積土(泥岩主体)",
                "VOID (old coal workings)",
                "埋土",
                "火山灰",
                "不明",
                "",
                "sandy",
                "FILL - Brick",
            ],
        ),
    ],
)
def test_soil_names(soil, names):
    assert {name: soil_class(name) for name in names} == dict.fromkeys(names, soil)


def test_a_table_converts_the_units_of_its_heading():
    first, second = parsed(TABLE)["boreholes"][0]["layers"]
    assert first["values"] == {
        "thickness": 6.5,
        "unit_weight": pytest.approx(17.65197),
        "spt_n": 12,
        "damping": 0.02,
    }
    assert (second["bottom"], second["soil"], "spt_n" in second["values"]) == (9.5, "clay", False)


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_however_it_was_saved(form):
    assert parsed(SAVED_AS[form](TABLE)) == parsed(TABLE)


def test_a_workbook_with_a_title_bottom_depths_and_a_row_of_units():
    rows = [["Site A"], [], ["Soil", "Bottom", "γt", "SPT N", "Damping"], ["", "cm", "tf/m3", "", "%"]]
    rows += [["シルト質砂", 650, 1.8, 12, 2], ["Clay", 950, "1.65", None, 2.5]]
    assert parsed(workbook([["notes"]], rows)) == parsed(TABLE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><ボーリング情報>&b;</ボーリング情報>', "declares an XML entity"),
        (
            '<!DOCTYPE a [<!ENTITY b SYSTEM "beside.txt">]><ボーリング情報>&b;</ボーリング情報>',
            "declares an XML entity",
        ),
        (XML[:900], "not whole"),
        (XML.replace("4.00", "5.00", 1), "must be from 1.10 to 4.00"),
        (XML.replace(">15.00<", ">0-2.30<"), 'layer 2 is "0-2.30"'),
        (XML.replace(">15.00<", ">3<"), "layer 2 ends at 3 m"),
        (XML.replace(">300<", ">30<"), "look like cm"),
        (XML.replace(">300<", ">0.3<").replace(">150<", ">0.15<"), "look like m,"),
        (AGS.replace('"4.00","9.00"', '"4.50","9.00"'), "line 5: GEOL_TOP = 4.5"),
        (AGS.replace('"m","m"', '"kPa","kPa"'), "must be in m"),
        (AGS[:-20], "truncated"),
        (TABLE[:-7], "truncated"),
        (TABLE.replace("6.5", "6,5"), "line 2: has 6 cells.*decimal comma"),
        (TABLE.replace(",12,", ',"1,200",'), "thousands"),
        (TABLE.replace("tf/m3", "t/m2"), "line 2: Unit weight.*wrong dimension"),
        (TABLE.replace("N値", "thickness"), "give the same value"),
        (TABLE.replace("6.5", "six"), 'line 2: 層厚 .* = "six"'),
        ("thickness\n" + "1\n" * 1001, "limit of 1000 layers"),
        (workbook([["thickness"], [1]], [["層厚"], [2]]), "give sheet, one of S0, S1"),
        (workbook([["thickness"], ["=1+1"]]), "UNCALCULATED"),
        (workbook([["thickness"], [1]])[:2000], "not a whole xlsx"),
        (b"\xd0\xcf\x11\xe0 old", "save it as xlsx"),
    ],
    ids=lambda value: value[:28] if isinstance(value, str) and len(value) < 40 else "",
)
def test_faults_name_their_cause(content, cause):
    with pytest.raises(InputError, match=f"^log.*{cause}"):
        parsed(content)


WHOLE = [text.encode("utf-8") for text in (XML, AGS, TABLE)] + [workbook([["thickness", "vs"], [1, 100]])]
JUNK = st.sampled_from(
    [b"", b'"', b",", b"\n", b"<", b"&", b"-", b"\0", b"\xff", b"1e999", b"nan", b"9" * 400]
) | st.binary(max_size=4)


@settings(max_examples=400)
@given(st.sampled_from(WHOLE), st.floats(0, 1), st.integers(0, 30), JUNK)
def test_damage_is_refused_or_read_as_finite_numbers(content, place, lost, junk):
    at = int(place * len(content))
    try:
        found = parsed(content[:at] + junk + content[at + lost :])
    except InputError as error:
        assert str(error).startswith("log")
    else:
        assert json.loads(json.dumps(found, allow_nan=False))["boreholes"]


@given(st.integers(1, len(XML.rstrip()) - 1))
def test_xml_that_was_cut_is_never_read_in_part(length):
    with pytest.raises(InputError):
        parsed(XML[:length])


def test_a_heading_in_capitals_and_a_row_of_totals():
    table = "NAME,THICKNESS (M),COHESION (KPA)\nAs,2.5,10\n"
    assert parse_log(table.encode(), Path("a.csv")).boreholes[0].layers[0].values == {
        "thickness": 2.5,
        "cohesion": 10,
    }
    with pytest.raises(InputError, match="line 3: is a total"):
        parse_log(f"{table}合計,2.5,\n".encode(), Path("a.csv"))


def test_units_with_no_brackets_and_columns_that_only_look_known():
    table = "soil,層厚cm,Vs ft/s,cohesion tf/m2,E MPa,γ' (kN/m3),Density dry (t/m3),e\n"
    table += "clay,650,1000,5,200,10,1.2,0.8\n"
    (hole,) = parse_log(table.encode(), Path("a.csv")).boreholes
    assert hole.layers[0].values == pytest.approx(
        {"thickness": 6.5, "vs": 304.8, "cohesion": 49.03325, "youngs_modulus": 2e5}
    )
    assert "γ' (kN/m3), Density dry (t/m3), e" in str(hole.warnings[0])


def test_a_modifier_or_a_fills_stones_decide_nothing():
    names = (
        "Rock fill",
        "MADE GROUND: limestone fill",
        "礫混じり火山灰",
        "砂混じり腐植物",
        "Soft clay and sand lenses",
    )
    assert list(map(soil_class, names)) == [None, None, None, None, "clay"]
