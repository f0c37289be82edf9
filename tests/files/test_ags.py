"""Every file here is invented, after the ways in which real ones are written."""

import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from invented_ags import CLAY, ags, hole, keys, read

from tunnelkit import InputError
from tunnelkit.files.logs import parse_log


@pytest.mark.parametrize("column", ["ISPT_REP", "ISPT_NVAL"])
@pytest.mark.parametrize(
    ("report", "blows", "penetration"),
    [
        ("N=50 (9,12/50 for 180mm)", 50, 0.18),
        ("1,1/1,1,2,1 N=5", 5, 0.3),
        ("1, 1 / 1, 1, 2, 1", 5, 0.3),
        ("N=9 (1,1/2,2,2,3)", 9, 0.3),
        ("2/3,3,4,4 SPT N=14", 14, 0.3),
        ("N=22 (25 for 75mm/5,5,6,6)", 22, 0.3),
        ("N=34 (2,6,8,9,7,10)", 34, 0.3),
        ("50/120mm", 50, 0.12),
        ("50 for 120mm", 50, 0.12),
        ("50 (25 for 70mm/50 for 120mm)", 50, 0.12),
        ("25 for 70mm/50 for 120mm", 50, 0.12),
        ("25/70, 50/120", 50, 0.12),
        ("50/120", 50, 0.12),
        ("50/0.12", 50, 0.12),
        ("50/12cm", 50, 0.12),
        ("1/450", 1, 0.45),
        ("N>50 (4,5/8,13,18,26 for 25mm)", 65, 0.25),
        ("8,17/41,9 SPT =25*/145=50/85", 50, 0.085),
        ("50/230mm (14,11,14,15,15,6)", 50, 0.23),
        ("50 for 0mm (25 for 125mm/0 for 0mm)", 50, 0),
        (">50", 50, 0.3),
        ("2/3/4", 7, 0.3),
        ("1/1/1/1/1/2 N=5", 5, 0.3),
        ("1,1/1/1/1/2", 5, 0.3),
        ("1/1/2,2,3,3", 10, 0.3),
        ("2/150, 3/150, 4/150", 7, 0.3),
        ("1/75,1/75,2/75,2/75,2/75,3/75", 9, 0.3),
        ("9999", None, None),
        ("3/12", None, None),
        ("1,1/1,2", None, None),
        ("see log", None, None),
    ],
)
def test_the_ways_of_reporting_a_drive(column, report, blows, penetration):
    found = hole(("ISPT", f"ISPT_TOP {column}", ["A", "3", report]))
    assert (found.spt[0].blows, found.spt[0].penetration) == (blows, penetration)
    assert keys(found) == ["blank"] * (blows is None)


@given(
    st.lists(st.integers(0, 12), min_size=6, max_size=6), st.sampled_from(["{} N={}", "N={1} ({0})", "{}"])
)
def test_increments_are_never_taken_for_a_refusal(blows, form):
    report = form.format("{},{}/{},{},{},{}".format(*blows), sum(blows[2:]))
    assert hole(("ISPT", "ISPT_TOP ISPT_REP", ["A", "3", report])).spt[0].n == sum(blows[2:])


def test_a_drive_from_its_columns():
    heading = "ISPT_TOP ISPT_MAIN ISPT_NPEN ISPT_INC3 ISPT_INC4 ISPT_PEN3 ISPT_PEN4 ISPT_REM"
    rows = [["A", "1", "", "", "30", "20", "75", "25", ""], ["A", "2", "50", "350", "", "", "", "", ""]]
    rows += [["A", "3", *[""] * 6, "No refusal, rods sank"], ["A", "4", *[""] * 6, "Refusal"]]
    assert [test.n for test in hole(("ISPT", heading, *rows)).spt] == [150, 75, 0, 300]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["B", "0", "0.2", "TOPSOIL"], ["B", "0.25", "1", "SAND"]], "the layer above ends at 0.2"),
        ([["B", "12", "30", "MUDSTONE"]], "must start at the surface"),
        ([["B", "0", "?", "SAND"]], 'GEOL_BASE = "?"'),
        ([["B", "0", "1"]], "has 3 fields under 4 headings"),
    ],
)
def test_a_fault_in_one_hole_leaves_the_other(rows, cause):
    found = read(ags((*CLAY, *rows)))
    assert ([each.name for each in found.boreholes], keys(found)) == (["A"], ["refused"])
    assert cause in found.refused["B"]


def test_an_unused_group_may_be_broken_and_is_named():
    broken = ("CHIS", "CHIS_REM CHIS_REM", ["A", 'a 6" casing'], ["A", 'Plot "B"', "x", "y"])
    found = read(ags(("PROJ", "PROJ_NAME", ["1", 'Plot "B" sewer']), broken, CLAY))
    assert (found.boreholes[0].layers[0].bottom, found.unread_groups) == (20, ("CHIS", "PROJ"))
    assert str(found.warnings[0]) == "Log: the group CHIS of the file was not read."


@pytest.mark.parametrize("name", ['Stiff CLAY with 2" stones', "Stiff grey\r\nCLAY", 'Stiff ""blue"" CLAY'])
def test_a_description_with_a_quote_or_a_line_break(name):
    found = read(ags((*CLAY[:2], ["A", "0", "2", name], ["A", "2", "5", "SAND"])))
    assert [(layer.bottom, layer.soil) for layer in found.boreholes[0].layers] == [(2, "clay"), (5, "sand")]


def test_rows_that_are_only_remarks():
    rows = [["A", "5", "5", "Becoming stiff"], ["A", "20", "", "End of borehole"]]
    (found,) = read(ags((*CLAY, *rows), ("ISPT", "ISPT_TOP ISPT_NVAL", ["A", "", ""]))).boreholes
    assert ([layer.bottom for layer in found.layers], found.spt) == ([20], ())


def test_two_columns_of_one_name_are_refused():
    with pytest.raises(InputError, match="two columns headed ISPT_NVAL"):
        hole(("ISPT", "ISPT_TOP ISPT_NVAL ISPT_NVAL", ["A", "2", "4", "40"]))


def test_version_3_folds_its_headings_and_its_text():
    text = '"**GEOL"\n"*HOLE_ID","*GEOL_TOP",\n"*GEOL_BASE","*?GEOL_DESC"\n"<UNITS>","m","m",""\n'
    found = read(text + '"A","0","3.5","Firm sandy CL"\n"<CONT>","","","AY"\n')
    assert found.layout == "AGS3"
    assert found.boreholes[0].to_dict()["layers"] == [
        {"bottom": 3.5, "name": "Firm sandy CLAY", "soil": "clay"}
    ]


@pytest.mark.parametrize(
    ("version", "group", "values"),
    [
        (4, ("LDEN", "LDEN_BDEN", "2.05"), {"density": 2.05}),
        (4, ("LDEN", "LDEN_BDEN", "2050", "kg/m3"), {"density": 2.05}),
        (4, ("LLPL", "LLPL_PI", "47"), {"plasticity_index": 47}),
        (4, ("LLPL", "LLPL_PL", "NP"), {"plasticity_index": 0}),
        (4, ("TRIT", "TRIT_CU", "140", "kN/m2"), {"undrained_strength": 140}),
        (4, ("TRIT", "TRIT_DEVF", "280"), {"undrained_strength": 140}),
        (4, ("TREG", "TREG_PHI", "28", "deg"), {"drained_cohesion": 0, "drained_friction_angle": 28}),
        (4, ("GRAG", "GRAG_FINE", "12"), {"fines_percent": 12}),
        (4, ("RUCS", "RUCS_UCS", "1.5"), {"unconfined_strength": 1500}),
        (4, ("PMTG", "PMTG_GI", "20", "MPa"), {"pressuremeter_shear_modulus": 20000}),
        (3, ("CLSS", "CLSS_BDEN", "1.9", "Mg/m3"), {"density": 1.9}),
        (3, ("TRIG", "TRIG_CU", "82"), {"undrained_strength": 82}),
    ],
)
def test_measured_values_in_our_units(version, group, values):
    name, key, value, *unit = group
    rows = [["UNIT", "m", *unit]] * len(unit) + [["A", "8", value]]
    assert hole((name, f"SAMP_TOP {key}", *rows), version=version).samples == ((8, 8, values),)


@pytest.mark.parametrize("row", [["A", "8", "20.5"], ["A", "8", ">2"], ["A", "", "2.0"], ["A", "8"]])
def test_a_result_that_cannot_be_used_is_named(row):
    found = hole(("LDEN", "SAMP_TOP LDEN_BDEN", row))
    assert (found.samples, keys(found)) == ((), ["left_out"])


def test_a_drained_or_remoulded_triaxial_test_is_no_undrained_strength():
    kinds = ("TRIG", "SAMP_TOP TRIG_TYPE TRIG_COND", ["A", "2", "CD", ""], ["A", "3", "UU", "REMOULDED"])
    stages = ("TRIT", "SAMP_TOP TRIT_DEVF", ["A", "2", "900"], ["A", "3", "20"], ["A", "4", "100"])
    assert hole(kinds, stages).samples == ((4, 4, {"undrained_strength": 50}),)


def test_a_grading_curve_is_read_on_a_logarithmic_scale():
    rows = [["A", "5", size, passing] for size, passing in (("0.063", "8"), ("0.1", "10"), ("10", "90"))]
    (sample,) = hole(("GRAT", "SAMP_TOP GRAT_SIZE GRAT_PERP", *rows)).samples
    assert sample.values == {"fines_percent": 8, "d50_mm": 1, "d10_mm": 0.1}


@pytest.mark.parametrize(
    ("group", "depth"),
    [
        (("WSTD", "WSTG_DPTH WSTD_POST", ["A", "6", "2.4"]), 2.4),
        (("WSTG", "WSTG_DPTH WSTG_REM", ["A", "15", "Rose to 2.4m in 20 mins"], ["A", "1", "Dry"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "WLEV", "2.4", "m"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "WLEV", "9.6", "m"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "GWL", "2.4", "m bgl."]), 2.4),
        (("WSTK", "WSTK_DEP WSTK_POST", ["A", "6", "2.4"]), 2.4),
        (("POBS", "PREF_TDEP POBS_DEP POBS_HEAD", ["A", "10", "", "7.6"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "WDEP", "2400", "mm"], ["A", "GOX", "1", "%"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "WLEV", "9.6", "mAOD"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT MONG_DIS", ["A", "PWP", "98.0665", "kPa", "12.4"]), 2.4),
        (("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "WDEP", "dry", "-"]), None),
    ],
)
def test_water_from_strikes_and_piezometers(group, depth):
    found = hole(("LOCA", "LOCA_GL", ["A", "12.0"]), group)
    assert (found.water_table, found.warnings) == (depth, ())


@pytest.mark.parametrize(("angle", "bottom"), [("90", 20), ("-90", 20), ("30", 10), ("0", 20), ("", 20)])
def test_the_angle_is_counted_from_the_horizontal(angle, bottom):
    found = hole(("HORN", "HORN_TOP HORN_BASE HORN_INCL", ["A", "0", "20", angle]))
    assert (found.upright().layers[0].bottom, keys(found)) == (bottom, ["level"] * (angle == "0"))


def test_real_files(samples):
    """The counts are those of the files' own DATA rows; one hole's layers overlap."""
    with zipfile.ZipFile(samples / "boreholes" / "uk-ags.zip") as archive:
        found = {name: parse_log(archive.read(name), Path(name)) for name in sorted(archive.namelist())}
    assert [sum(len(each.spt) for each in log.boreholes) for log in found.values()] == [
        173,
        15,
        11,
        77,
        9,
        89,
        24,
    ]
    assert [name for log in found.values() for name in log.refused or ()] == ["ATK/2018/WS09"]
    assert all(test.n is not None for log in found.values() for each in log.boreholes for test in each.spt)
    first = found["ags3-1.ags"].boreholes[0]
    assert (first.water_table, first.layers[-1].bottom, first.spt[0].n) == (3.11, 40, 17)
