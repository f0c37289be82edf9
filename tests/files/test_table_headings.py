"""Headings and cells of the ground's tables that could be misread in silence. All tables are invented."""

import io
import math
from pathlib import Path

import openpyxl
import pytest
from helpers import warning_keys

from tunnelkit import InputError
from tunnelkit.files.logs import parse_log
from tunnelkit.files.logs.reading import recognise_log
from tunnelkit.files.records.reading import read_record
from tunnelkit.files.units import parse_quantity


def holes(text):
    return parse_log((text.replace("|", "\n") + "\n").encode(), Path("site.csv")).boreholes


def bottoms(hole):
    return [layer.bottom for layer in hole.layers]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Depth (ft),,Soil,N|From,To,,|0,10,sand,5|10,30,clay,3", [3.048, 9.144]),
        ("From,To (ft),Soil,N|0,10,sand,5|10,30,clay,3", [3.048, 9.144]),
        ("From (ft),To,Soil,N|0,10,sand,5|10,30,clay,3", [3.048, 9.144]),
        ("標高(m),,土質,N値|上端,下端,,|2,-4,砂,5|-4,-9,粘土,3", [6, 11]),
        ("深度(m),土質,N値|～3.0,砂,5|～9.5,粘土,2", [3, 9.5]),
        ("深度(GL m),土質,N値|0.0～-3.0,砂,5|-3.0～-9.5,粘土,2", [3, 9.5]),
        ("Depth range (m),Soil,N|0 - 3,clay,3|3 - 9,sand,12", [3, 9]),
        ("区間深度(m),Vs(m/s)|0～3,120|3～9,200", [3, 9]),
    ],
)
def test_the_ends_of_layers(text, expected):
    assert bottoms(holes(text)[0]) == pytest.approx(expected)


def test_a_unit_merged_over_two_columns_of_a_workbook():
    book = openpyxl.Workbook()
    for row in (["Depth (ft)", None, "Soil"], ["From", "To"], [0, 10, "sand"], [10, 30, "clay"]):
        book.active.append(row)
    book.active.merge_cells("A1:B1")
    book.active.merge_cells("C1:C2")
    book.save(content := io.BytesIO())
    (hole,) = parse_log(content.getvalue(), Path("site.xlsx")).boreholes
    assert bottoms(hole) == pytest.approx([3.048, 9.144])


@pytest.mark.parametrize("heading", ["Location", "地点", "No.", ""])
def test_holes_are_not_stacked_on_each_other(heading):
    found = holes(f"{heading},Thickness,Soil|BH1,5,clay|BH1,12,sand|BH2,4,clay|BH2,11,sand")
    assert {hole.name: bottoms(hole) for hole in found} == {"BH1": [5, 17], "BH2": [4, 15]}


@pytest.mark.parametrize("names", ["1 2 3 4", "1 1 2 2", "No.1 No.2 No.3 No.4", "B1 B1 B2 B2"])
def test_numbered_layers_are_one_hole(names):
    (hole,) = holes("No.,Thickness,Soil|" + "|".join(f"{name},2,clay" for name in names.split()))
    assert bottoms(hole) == [2, 4, 6, 8]


def test_a_description_gives_the_soil_of_a_name_that_shows_none():
    (hole,) = holes("Layer,From,To,Description|Unit 1,0,4,Soft CLAY|Upper sand,4,12,with clay seams")
    assert [(layer.name, layer.soil) for layer in hole.layers] == [("Unit 1", "clay"), ("Upper sand", "sand")]
    assert holes("地層名,層厚,記事|第1層,4,細砂を挟む")[0].layers[0].soil is None


def test_a_design_count_is_read_only_where_no_other_is():
    assert holes("層厚,設計N値|4,7")[0].layers[0].values["spt_n"] == 7
    assert holes("層厚,設計N値,平均N値|4,7,9")[0].layers[0].values["spt_n"] == 9


def test_a_mean_count_is_no_test_at_a_depth():
    with pytest.raises(InputError, match="or the bottom of a layer"):
        holes("深度(m),平均N値,土質|3,3,粘土|6,12,砂|9,40,砂礫")


def test_rows_with_no_test():
    (hole,) = holes("Depth (m),Blows/ft,Strata|1,3,clay|2,UD,clay|3,N/A,clay|4,8,sand")
    assert [(test.depth, test.n) for test in hole.spt] == [(1, 3), (4, 8)]
    assert [layer.soil for layer in hole.layers] == ["clay", "sand"]


@pytest.mark.parametrize(("unit", "level"), [("GL m", 1.5), ("GL-m", -1.5), ("m", -1.5)])
def test_a_negative_water_level(unit, level):
    (hole,) = holes(f"深度,N値,土質,地下水位({unit})|1,3,粘土,-1.5|2,4,粘土,|3,8,砂,")
    assert hole.water_levels == (level,)
    assert ("water_above" in warning_keys(hole)) == (level < 0)


def test_a_ton_per_square_foot_is_not_taken_for_a_tonne():
    with pytest.raises(InputError, match="short ton"):
        parse_quantity("2 t/ft2", "kPa")


@pytest.mark.parametrize(
    "heading",
    ["Time,Surface,At depth", "Site,Elevation\ntime,value", "Depth,Vs,Soil\n10,200,sand\nt,acc", "t,GL,N"],
)
def test_a_record_stays_one_though_it_speaks_of_depths(heading, tmp_path):
    width = heading.split("\n")[-1].count(",")
    rows = [",".join([f"{k / 100:.2f}", *[f"{100 * math.sin(0.3 * k):.3f}"] * width]) for k in range(400)]
    path = tmp_path / "motion.csv"
    path.write_text("\n".join([heading, *rows, ""]), encoding="utf-8")
    assert recognise_log(path.read_bytes(), path) is None
    assert abs(read_record(path, unit="Gal").acceleration).max() == pytest.approx(1, rel=0.02)


def test_a_record_under_its_stations_profile_keeps_its_own_unit(tmp_path):
    rows = "".join(f"{k / 100:.2f},{100 * math.sin(0.3 * k):.3f}\n" for k in range(400))
    path = tmp_path / "motion.csv"
    path.write_text(f"Depth,Vs,Soil\n10,200,sand\nt,acc(gal)\n{rows}", encoding="utf-8")
    assert abs(read_record(path).acceleration).max() == pytest.approx(1, rel=0.02)


def test_the_unit_of_a_group_of_columns():
    (hole,) = holes(",Velocity (ft/s),,Weight (pcf)|Thickness (m),Vp,Vs,γ|4,5000,500,120")
    expected = {"thickness": 4, "vp": 1524, "vs": 152.4, "unit_weight": 18.85}
    assert hole.layers[0].values == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "doubted"),
    [
        ("Depths in feet|From,To,Soil|0,10,clay|10,30,sand", True),
        ("Depth (ft),Thickness,Soil|10,10,clay|30,20,sand", True),
        ("Depth (ft),Vs|5,400|10,450|15,800", True),
        ("Depth (ft),Vs (fps)|5,400|10,450|15,800", False),
        ("Soft clay at the shaft|From,To,Soil|0,10,clay", False),
    ],
)
def test_a_column_with_no_unit_in_a_table_in_feet(text, doubted):
    assert ("feet" in warning_keys(holes(text)[0])) == doubted
