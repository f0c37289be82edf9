"""Numbers, commas, merged cells and code pages in tables."""

import io
from pathlib import Path

import openpyxl
import pytest
from helpers import example, warning_keys

from tunnelkit import InputError
from tunnelkit.batch.sections import Sections
from tunnelkit.files.load import parse_load
from tunnelkit.files.logs.layer_table import read_layer_table
from tunnelkit.files.spectrum import parse_spectrum
from tunnelkit.files.text import decode


def workbook(rows, *merged):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()


def borehole(content):
    content = content.encode() if isinstance(content, str) else content
    return read_layer_table(content, Path("layers")).boreholes[0]


def values(content, key):
    return [layer.values.get(key) for layer in borehole(content).layers]


def water_tables(folder, content):
    """Or the row's fault."""
    (path := folder / "sections").write_bytes(content.encode() if isinstance(content, str) else content)
    return [each.fault or each.data["ground"].get("water_table") for each in Sections(path, example())]


@pytest.mark.parametrize(
    "rows",
    ['4.5,"8,400"', "4.5\t8 400", "4,5;8.400,0", "4.5;8'400", '4.5,"8,400 kPa"', '"4,500",8400\n"0,5",1'],
)
def test_thousands_are_read_where_the_decimal_mark_is_plain(rows):
    separator = next(mark for mark in ";\t," if mark in rows)
    layer = borehole(f"thickness{separator}E\n{rows}\n").layers[0]
    assert layer.values == {"thickness": 4.5, "youngs_modulus": 8400}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('thickness,E\n4,"8,400"\n', "could be 8.4 or.* 8400"),
        ('name,thickness,E\n1.5,4,"8,400"\n', "could be 8.4"),
        ("thickness;E\n4;8,400\n", "could be 8.4"),
        ("thickness;E\n4,5;8.400\n", "could be 8.4"),
        ("thickness;E\n4,5;8.400 kPa\n", "could be 8.4"),
        ('thickness,E\n4.5,100\n"1,250",100\n', "could be 1.25"),
        ("thickness,E\n4.5,10³\n", "not a number"),
        ("thickness,E,N\n4,5,8400,\n3,900,12\n", "line 2: has 4 cells under 3"),
        (workbook([["層厚", "N"], [6, 10], [None, 20]], "A2:A3"), "line 3: its thickness is merged"),
    ],
    ids=lambda value: value[:28] if isinstance(value, str) else "",
)
def test_a_cell_with_two_readings_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        borehole(text)


def test_values_under_no_heading_are_a_warning():
    assert warning_keys(borehole("thickness,,vs\n4,1.8,150\n")) == ["columns"]


def test_merged_cells_hold_their_value_in_every_row(tmp_path):
    rows = [["Line 2"], ["name", "tunnel.depth", "ground.water_table"], ["A", 15, 2], ["B", 15], ["C", 15]]
    assert water_tables(tmp_path, workbook(rows, "A1:C1", "C3:C5")) == [2, 2, 2]


def test_a_row_of_units_holds_for_every_section(tmp_path):
    assert water_tables(tmp_path, "```csv\nname,ground.water_table\n,cm\nA,250\n```\n") == ["250.0 cm"]


def test_a_heading_of_two_rows_keeps_its_merged_names():
    rows = [["層厚", "深度", None, "密度"], [None, "上端", "下端"], [4, 0, 4, 1.8], [2, 4, 6]]
    assert values(workbook(rows, "A1:A2", "B1:C1", "D1:D2", "D3:D4"), "density") == [1.8, 1.8]
    rows = [["土質", "層厚"], [None, "cm"], ["砂", 400]]
    assert values(workbook(rows, "A1:A2"), "thickness") == [4]


def test_a_layer_drawn_over_several_rows_and_columns_is_one_layer():
    rows = [["層厚", None, "Vs"], [4, None, 150], [], [2, None, 200]]
    assert values(workbook(rows, "A1:B1", "A2:B3", "C2:C3", "A4:B4"), "vs") == [150, 200]


def test_a_full_width_comma_parts_cells_only_where_it_must(tmp_path):
    heading = "name,remarks,tunnel.depth,ground.water_table\n"
    rows = "A,図 1，12,15,3\nB，，15，3\nC,,15，3\nD,図 1，12,15\nE,fig 1,12,15,\n"
    *sound, short, shifted = water_tables(tmp_path, heading + rows)
    assert sound == [3, 3, 3]
    assert "could part two cells" in short
    assert "has 5 cells under 4 headings" in shifted
    assert water_tables(tmp_path, heading.replace(",", "，") + "A，fig 1,12，15，3\n") == [3]


def test_a_spectrum_with_thousands_and_milliseconds():
    spectrum = parse_spectrum('T (ms),Sa (Gal)\n100.0,700\n"1,000","1,400"\n', Path("s.csv"))
    assert [*spectrum.period, *spectrum.acceleration] == pytest.approx([0.1, 1, 7, 14])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('T,Sa\n1,700\n2,"1,400"\n', "could be 1.4"),
        ("T,Sa\n0.1,1,200\n0.5,1,400\n", "3 values under 2 headings"),
        ("Design acceleration values\n0.1 20 700\n0.5 90 800\n", "one column of periods"),
        ("T,Sv\n0.1,20\n0.5,90\n", "one column of periods"),
        ("2 % damped\n0.1,700\n0.5,800\n", "damping of 0.02"),
        ("T;Sa h=0,02\n0,1;700\n0,5;800\n", "damping of 0.02"),
        ("0.1,700\n0.5,200000\n", "reaches 2000 m/s²"),
    ],
)
def test_a_spectrum_with_two_readings_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_spectrum(text, Path("s.csv"), unit="Gal")


@pytest.mark.parametrize("header", ["t,load\ns,N/m\n", "t,load_N/m\n", "Unit: N/m\n"])
def test_a_loads_unit_is_found_wherever_it_is_stated(header):
    text = f"{header}0,500\n0.01,1500\n0.02,500\n"
    assert list(parse_load(text, Path("p.csv"), wanted="kN/m").values) == pytest.approx([0.5, 1.5, 0.5])
    with pytest.raises(InputError, match="but the file states N/m"):
        parse_load(text, Path("p.csv"), wanted="kN/m", unit="kN/m")


WESTERN = ["Café Road – £2m sewer", "18 kN/m³", "30°", "Société", "Engineer’s", "Straße"]
WESTERN += ["Müller", "Ø 6 m", "São João", "the “new” bore", "m/s²", "Écluse", "Malmö", "5 µm"]
JAPANESE = [
    "N値",
    "礫",
    "砂",
    "土",
    "As層",
    "ｼﾙﾄ",
    "ﾎﾞｰﾘﾝｸﾞ",
    "ｶﾞﾙ",
    "砂質ｼﾙﾄ",
    "①",
    "φ",
    "時間,加速度",
    "sand礫",
]


@pytest.mark.parametrize(
    ("text", "encoding"), [*((x, "cp1252") for x in WESTERN), *((x, "cp932") for x in JAPANESE)]
)
def test_western_and_japanese_code_pages_are_told_apart(text, encoding):
    assert decode(f'name = "{text}"\n'.encode(encoding), Path("a")) == f'name = "{text}"\n'


@pytest.mark.parametrize(
    "content",
    [
        *(text.encode("gbk") for text in ("粘土", "时间,加速度", "粉质黏土,淤泥")),
        *(text.encode("cp949") for text in ("점토", "시간,가속도")),
        "時間,加速度".encode("big5"),
        "時間,加速度".encode("euc-jp"),
        "глина,песок".encode("cp1251"),
        "砂質シルトの層".encode() + b"\xb1",
    ],
)
def test_other_code_pages_are_refused_and_not_garbled(content):
    with pytest.raises(InputError, match="save it as UTF-8"):
        decode(b"name\n" + content + b"\n", Path("a"))


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        ("4,5,20,a\n3,25\n2,8,30,b", ["short_row"]),
        ("4,5,20,a\n3,6\n2,8,30,b", ["short_row"]),
        ("4,5,20,a\n3,6,25\n2,8,30,b", []),
        ("4,5,20\n3,25\n2,30", []),
    ],
)
def test_a_short_row_among_full_layers_is_a_warning(rows, keys):
    assert warning_keys(borehole(f"thickness,N,c,remarks\n{rows}\n")) == keys


def test_a_unit_in_japanese_agrees_with_its_symbol():
    assert values("層厚,内部摩擦角 (度)\nm,°\n4,30\n", "friction_angle") == [30]
