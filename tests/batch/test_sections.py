import contextlib

import pytest
from helpers import example
from hypothesis import given
from hypothesis import strategies as st

from tunnelkit import InputError
from tunnelkit.batch.sections import Sections


def read(folder, text, base="starter"):
    (path := folder / "sections.csv").write_text(text, encoding="utf-8")
    return list(Sections(path, example(base)))


@pytest.mark.parametrize(
    ("base", "text", "fault"),
    [
        ("walkthrough", "name,ground.file\nA,other.xml\n", "overrides is for its own file"),
        ("walkthrough", "name,ground.file,ground.overrides\nA,other.xml,[]\n", ""),
        ("starter", "name,ground.file,ground.layers[1].vs\nA,a.xml,150\n", "ground.file and ground.layers"),
        ("starter", "name,ground.layers[1].vs,ground.file\nA,150,a.xml\n", "ground.file and ground.layers"),
    ],
)
def test_a_rows_own_log(tmp_path, base, text, fault):
    (section,) = read(tmp_path, text, base)
    assert fault in section.fault
    assert bool(section.data) != bool(fault)


def test_a_list_takes_its_headings_unit(tmp_path):
    (section,) = read(tmp_path, 'name,ground.layers[1].spt_depths (cm)\nA,"[200,400]"\n')
    assert section.data["ground"]["layers"][0]["spt_depths"] == ["200 cm", "400 cm"]


KEYS = [
    "chainage",
    "ground",
    "ground.file",
    "ground.layers",
    "ground.layers.1.vs",
    "motions",
    "motions.1.name",
    "tunnel",
]
CELLS = ["", "1", "[]", "{}", "[1]", "[{}]", "a", "1e999", '"', "1k200"]


@given(
    st.lists(
        st.tuples(st.sampled_from(KEYS), st.sampled_from(CELLS)),
        min_size=2,
        max_size=5,
        unique_by=lambda x: x[0],
    )
)
def test_any_row_is_read_or_refused(tmp_path_factory, columns):
    text = "".join(
        f"{first},{','.join(cells)}\n"
        for first, cells in zip(("name", "A"), zip(*columns, strict=True), strict=True)
    )
    with contextlib.suppress(InputError):
        (section,) = read(tmp_path_factory.mktemp("row"), text)
        assert bool(section.fault) == (section.data is None)


@pytest.mark.parametrize(
    ("unit", "cell", "metres"),
    [
        ("", "0K+120", 120),
        ("", "12k+345.6", 12345.6),
        ("", "K12+345", 12345),
        *((unit, "1+234", 1234) for unit in ("", "(m)", "(km)", "(k+m)")),
        *((unit, "1+234", None) for unit in ("(ft)", "(FT)", "(yd)", "(mile)")),
        ("(ft)", "1km234", 1234),
        ("(ft)", "12+50", 381),
        ("", "12+50", None),
    ],
)
def test_a_chainage_in_two_parts(tmp_path, unit, cell, metres):
    (section,) = read(tmp_path, f"name,chainage {unit}\nA,{cell}\n")
    assert (section.chainage, bool(section.fault)) == (metres, metres is None)


@pytest.mark.parametrize(
    ("rows", "faults"),
    [
        ("A,12,3,x\nB,4\nC,14,5,y", [False, True, False]),
        ("A,12,3,x\nB,13\nC,14,5,y", [False] * 3),
        ("A,12,3,x\nB,4,,\nC,14,5\nD", [False] * 4),
        ("A,12,3,x\nB,4\nC,5", [False] * 3),
    ],
)
def test_a_short_row_whose_value_suits_a_later_column(tmp_path, rows, faults):
    sections = read(tmp_path, f"name,tunnel.depth,ground.water_table,remarks\n{rows}\n")
    assert ["later column" in section.fault for section in sections] == faults


@pytest.mark.parametrize(
    ("heading", "cell", "metres"),
    [
        *(("chainage", cell, 1250) for cell in ("CH 1+250", "Ch.1250", "CH1250m", "STA. 1+250", "1k250m")),
        *(("chainage", cell, 1250) for cell in ("KP 1.25", "km 1+250", "1.25 km", "1.25k", "ＣＨ１＋２５０")),
        *(("chainage", cell, -50) for cell in ("-0+050", "CH -0+050", "0-050", "-0k050m", "-50")),
        *(("chainage", cell, 12345.6) for cell in ("DK12+345.6", '"PK 12+345,6"', "12k345m60")),
        ("距離程", "12k50m", 12050),
        ("km", "1.25", 1250),
        ("chainage (20 m stations)", "No.12+5.0", 245),
        ("測点(20m間隔)", "No.12-5.0", 235),
        ("測点 (No. 20 m)", "NO.12", 240),
        ("station (100 m stations)", "STA 12+34.5", 1234.5),
        ("chainage (20 m stations)", "245 m", 245),
        ("station (ft)", "Sta. 12+50", 381),
    ],
)
def test_the_spellings_of_a_chainage(tmp_path, heading, cell, metres):
    (section,) = read(tmp_path, f"name,{heading}\nA,{cell}\n")
    assert (section.chainage, section.fault) == (metres, "")


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        *(("chainage", cell, "20 m stations") for cell in ("No.12+5.0", "No.12+105", "No.12", "STA 12+34")),
        ("chainage (20 m stations)", "No.12+25", "a whole station or more"),
        ("chainage (20 m stations)", "1+250", "a whole station or more"),
        ("chainage (20 m stations)", "12", "a station's number or a distance"),
        ("測点", "12", "a station's number or a distance"),
        ("chainage", "12k5", "three digits"),
        ("chainage", "1-250", "three digits"),
        ("chainage", '"CH 1,250"', "could be 1.25"),
        ("chainage", "the portal", "CH 1+250"),
    ],
)
def test_a_chainage_in_doubt_is_refused(tmp_path, heading, cell, cause):
    (section,) = read(tmp_path, f"name,{heading}\nA,{cell}\n")
    assert cause in section.fault


@pytest.mark.parametrize(
    ("base", "text", "water"),
    [
        ("starter", "name,ground.water_table\nA,3\n", {"water_table": 3}),
        ("starter", "name,ground.water_table\nA,\n", {"dry": True}),
        ("starter", "name,ground.file\nA,a.xml\n", {}),
        ("starter", "name,ground.file,ground.dry\nA,a.xml,true\n", {"dry": True}),
        ("metro", "name,ground.dry\nA,true\n", {"dry": True}),
        ("metro", "name,ground.dry\nA,false\n", {"water_table": 2.8, "dry": False}),
    ],
)
def test_a_rows_own_water_replaces_the_cases(tmp_path, base, text, water):
    (section,) = read(tmp_path, text, base)
    ground = section.data["ground"]
    assert {key: ground[key] for key in ("water_table", "dry") if key in ground} == water
    assert set(ground.get("assumed", ())) <= set(ground)
