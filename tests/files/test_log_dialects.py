"""The many ways in which logs write one thing. Every file here is invented."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from invented_ags import CLAY, ags, hole, keys, read

from tunnelkit import InputError
from tunnelkit.files.logs import parse_log
from tunnelkit.files.logs.soil_names import soil_class


def one_spt(**cells):
    """A hole with one SPT, whose cells are named without their ISPT_."""
    heading = " ".join(f"ISPT_{key}" for key in ("TOP", *cells))
    return hole(("ISPT", heading, ["A", "3", *cells.values()]))


def steps(blows, lengths=()):
    cells = {f"INC{i}": x for i, x in enumerate(blows, 1)}
    return cells | {f"PEN{i}": x for i, x in enumerate(lengths, 1)}


@pytest.mark.parametrize(
    ("cells", "blows", "penetration"),
    [
        ({"SEAT": 25, "MAIN": 0}, 25, None),
        ({"SEAT": 25, "MAIN": 0, "NVAL": 0, "NPEN": 60}, 25, 0.06),
        ({"SEAT": 25, "MAIN": 0, "NVAL": 25, "NPEN": 60}, 25, 0.06),
        ({"SEAT": 100, "MAIN": 0, "NPEN": 0.04, "REM": "100 / 40mm"}, 100, 0.04),
        ({"SEAT": 25, "NPEN": 150}, 25, 0.15),
        ({"SEAT": 12, "MAIN": 0, "NPEN": 10}, 12, 0.01),
        ({"SEAT": 25, "MAIN": 0, "NPEN": 450, "REP": "25 for 40mm"}, 25, 0.04),
        ({"MAIN": 0, "NPEN": 450} | steps([15, 10, 0, 0, 0, 0], [75, 20, 0, 0, 0, 0]), 25, 0.095),
        (steps([25, 0, 0, 0, 0, 0]), 25, None),
        (steps([40, 60]) | {"LAST": 25, "MAIN": 0}, 100, 0.1),
        (steps([50], [100]), 50, 0.1),
        ({"REP": "(25)"}, 25, None),
        ({"REP": "(20,40 for 25mm)", "SEAT": 60, "MAIN": 0, "NPEN": 100}, 60, 0.1),
        ({"REP": "0 (25 for 10mm/0 for 0mm)"}, 25, 0.01),
        ({"REP": "N=0 (10,15 for 30mm/0 for 0mm)", "NVAL": 0}, 25, 0.105),
        ({"REP": "N=25 (25 for 70mm)"}, 25, 0.07),
        ({"REP": "25,0/0,0,0,0"}, 25, None),
        ({"REP": "50,0,0"}, 50, None),
        ({"REP": "25*/-"}, 25, None),
        ({"NVAL": 0, "REM": "Seating drive only, 25 blows for 35mm"}, 25, 0.035),
    ],
)
def test_a_refusal_in_the_seating_drive(cells, blows, penetration):
    (test,) = (found := one_spt(**cells)).spt
    assert (test.blows, test.penetration, test.remark) == (blows, penetration, "refusal")
    assert (test.n >= 50, keys(found)) == (True, ["seating"])


@pytest.mark.parametrize(
    ("cells", "n"),
    [
        ({"NVAL": 0}, 0),
        ({"NVAL": 0, "NPEN": 0}, 0),
        ({"SEAT": 0, "MAIN": 0, "NPEN": 450}, 0),
        ({"SEAT": 1, "MAIN": 0, "NPEN": 0.45}, 0),
        ({"SEAT": 0, "MAIN": 0, "NPEN": 0, "REM": "Sank under own weight"}, 0),
        ({"NVAL": 0, "REM": "No penetration resistance"}, 0),
        ({"SWP": 450}, 0),
        ({"REP": "N=0 (1,0/0,0,0,0)"}, 0),
        ({"REP": "0,0,0"}, 0),
        ({"REP": "WOH/450mm"}, 0),
        (steps([1, 0, 0, 0, 0, 0], [75] * 6), 0),
        ({"NVAL": 0, "REM": "Hammer bouncing"}, 300),
        ({"NVAL": "R"}, 300),
        ({"NVAL": 0, "MAIN": 50, "NPEN": 250}, 150),
        ({"SEAT": 3, "MAIN": 0, "NPEN": 150}, None),
        ({"SEAT": 0, "MAIN": 0, "NPEN": 0}, None),
        ({"SEAT": 25, "MAIN": 22, "NVAL": 22, "NPEN": 375}, 22),
        ({"SEAT": 30, "MAIN": 30, "NVAL": 30}, 30),
        ({"SEAT": 40, "MAIN": 100, "NPEN": 0.3}, 200),
        ({"REM": "100 / 150mm"}, 200),
        (steps([10, 20, 30, 40]) | {"LAST": 30}, 200),
        (steps([5, 5, 20, 20, 20], ["", "", "", "", 50]), 90),
        (steps([2, 3, 9], [150] * 3), 12),
        (steps([2, 3, 9]), 12),
        (steps([2, 3, 9]) | {"NPEN": 450}, 12),
        (steps([2, "", 3, "", 9], [150, "", 150, "", 150]), 12),
        (steps([12, 30, 50], [150, 150, 50]), 120),
        (steps([12, 30], [150, 80]), 112.5),
        (steps([10, 12, 50], [75, 75, 60]), 250),
        (steps(["", 10, 6, 7, 8, 10], ["", 150, 75, 75, 75, 75]), 31),
        ({"REP": "5,9,14"}, 23),
        ({"REP": "5-9-14"}, 23),
        ({"REP": "20, 35, 55"}, 90),
        ({"REP": "12,30/80mm N=R"}, 112.5),
        ({"REP": "12,30,50/50mm"}, 120),
        ({"REP": "2,3,10,15,25/50mm"}, 75),
    ],
)
def test_what_else_a_record_may_mean(cells, n):
    found = one_spt(**cells)
    assert (found.spt[0].n, keys(found)) == (n, ["blank"] if n is None else [])


def test_no_blows_over_a_whole_drive_after_a_hard_seating_stay_0_and_are_questioned():
    found = one_spt(**steps([20, 10, 0, 0, 0, 0], [75] * 6))
    assert (found.spt[0].n, keys(found)) == (0, ["hard_seating"])


@given(st.lists(st.integers(0, 24), min_size=3, max_size=3))
def test_three_increments_give_the_sum_of_the_last_two(blows):
    forms = (steps(blows), steps(blows, [150] * 3), {"REP": "{},{},{}".format(*blows)})
    assert [one_spt(**cells).spt[0].n for cells in forms] == [blows[1] + blows[2]] * 3


def test_increments_of_six_inches():
    heading = "ISPT_TOP ISPT_INC1 ISPT_INC2 ISPT_INC3 ISPT_PEN1 ISPT_PEN2 ISPT_PEN3"
    found = hole(("ISPT", heading, ["UNIT", "m", "", "", "", "in", "in", "in"], ["A", 3, 2, 3, 9, 6, 6, 6]))
    assert found.spt[0].n == 12


def exchange(more):
    layer = "<岩石土区分_下端深度>9</岩石土区分_下端深度><岩石土区分_岩石土名>砂</岩石土区分_岩石土名>"
    text = f'<ボーリング情報 DTD_version="3.00"><岩石土区分>{layer}</岩石土区分>{more}</ボーリング情報>'
    return parse_log(text.encode(), Path("log.xml")).boreholes[0]


@pytest.mark.parametrize(
    ("cells", "n"),
    [
        ({"合計打撃回数": 0, "合計貫入量": 0, "備考": "予備打ちで50回"}, 300),
        ({"合計打撃回数": 0, "合計貫入量": 30, "備考": "予備打 ５０/８"}, 300),
        ({"合計打撃回数": 0, "合計貫入量": 30, "備考": "予備打ちで貫入不能"}, 300),
        ({"備考": "ハンマーバウンド"}, 300),
        ({"合計打撃回数": 0, "合計貫入量": 0, "0_10打撃回数": 50, "0_10貫入量": 6}, 250),
        ({"合計打撃回数": "50以上", "合計貫入量": 30}, 50),
        ({"合計打撃回数": 0, "合計貫入量": 45, "備考": "予備打ちで自沈"}, 0),
        ({"合計打撃回数": 0, "合計貫入量": 30, "備考": "予備打ち1回/60cm"}, 0),
        ({"合計打撃回数": 0, "合計貫入量": 30, "備考": "予備打ち 1/60"}, 0),
        ({"合計打撃回数": 12, "合計貫入量": 30, "備考": "予備打ち50回"}, 12),
        ({"合計打撃回数": 0, "合計貫入量": 0}, None),
    ],
)
def test_a_japanese_seating_drive(cells, n):
    parts = (f"<標準貫入試験_{key}>{x}</標準貫入試験_{key}>" for key, x in ({"開始深度": 3} | cells).items())
    assert exchange(f"<標準貫入試験>{''.join(parts)}</標準貫入試験>").spt[0].n == n


@pytest.mark.parametrize(
    "said", ["<相対密度_コード>50</相対密度_コード>", "<相対密度_状態>非常に密な</相対密度_状態>"]
)
def test_a_japanese_log_gives_its_density_apart(said):
    found = exchange(f"<相対密度稠度><相対密度稠度_下端深度>9</相対密度稠度_下端深度>{said}</相対密度稠度>")
    assert found.layers[0].state == "非常に密な"


@pytest.mark.parametrize(
    ("name", "soil"),
    [
        (
            "Extremely weak, brown, completely decomposed GRANITE. (Silty coarse SAND with some gravel)",
            "sand",
        ),
        ("Extremely weak, completely decomposed coarse ash crystal TUFF (Stiff, sandy SILT)", "clay"),
        ("Extremely weak, with black spots, completely decomposed TUFF (Firm, clayey SILT)", "clay"),
        ("Extremely weak, pink with white spots completely decomposed GRANITE (Silty SAND)", "sand"),
        ("Weak, highly decomposed GRANITE (Sandy angular GRAVEL of granite fragments)", "gravel"),
        ("COMPLETELY DECOMPOSED GRANITE (SILTY SAND)", "sand"),
        ("Highly to completely weathered SANDSTONE", "sand"),
        ("Completely weathered MUDSTONE recovered as firm gravelly CLAY", "clay"),
        ("Completely weathered SHALE", "clay"),
        ("Grade V GRANITE. Sandy SILT.", "clay"),
        ("Granite residual soil", "sand"),
        ("Saprolite (clayey silt)", "clay"),
        ("CDG", "sand"),
        ("CDV (sandy SILT)", "clay"),
        ("Structureless CHALK composed of silty subangular GRAVEL. Clasts are weak. (Grade Dc)", "gravel"),
        ("Structureless CHALK composed of cream gravelly SILT", "clay"),
        ("風化花崗岩（まさ土）", "sand"),
        ("強風化花崗岩", "rock"),
        ("Strong, slightly decomposed GRANITE with completely decomposed seams (silty SAND)", "rock"),
        ("Moderately weak, moderately decomposed GRANITE, locally completely decomposed", "rock"),
        ("Weak MUDSTONE. Joints are completely weathered to clay", "rock"),
        ("Weak MUDSTONE. Some completely weathered zones", "rock"),
        ("Weak SANDSTONE recovered as sandy GRAVEL", "rock"),
        ("Weak medium density white CHALK (Grade B2)", "rock"),
        ("Soft CLAY with completely decomposed plants", "clay"),
    ],
)
def test_rock_that_has_weathered_to_a_soil(name, soil):
    assert soil_class(name) == soil


@pytest.mark.parametrize(("version", "key"), [(4, "WETH_WETH"), (3, "WETH_GRAD")])
def test_the_grade_of_weathering_may_stand_in_its_own_group(version, key):
    layers = [["A", top, top + 10, "Pink GRANITE"] for top in (0, 10, 20)]
    zones = [["A", 0, 4, "VI"], ["A", 4, 12, "IV/V"], ["A", 12, 30, "II"]]
    found = read(ags((*CLAY[:2], *layers), ("WETH", f"WETH_TOP WETH_BASE {key}", *zones), version=version))
    assert [(x.weathering, x.soil) for x in found.boreholes[0].layers] == [(5, "sand"), *[(2, "rock")] * 2]
    assert found.warnings == ()


def test_a_geology_code_gives_the_grade():
    found = read(ags(("GEOL", f"{CLAY[1]} GEOL_GEOL", ["A", 0, 9, "Pink GRANITE", "CDG"])))
    assert found.boreholes[0].layers[0].soil == "sand"


@pytest.mark.parametrize(
    ("top", "base"), [("10", ""), ("10", "0.00"), ("10", "10"), ("", ""), ("", "10"), ("0", "4"), ("8", "9")]
)
def test_a_note_among_the_layers_is_named_and_makes_none(top, base):
    (found,) = read(ags((*CLAY[:2], ["A", top, base, "See next sheet"], CLAY[2]))).boreholes
    assert ([layer.bottom for layer in found.layers], keys(found)) == ([20], ["strata_note"])
    assert 'line 3 ("See next sheet")' in str(found.warnings[0])


def test_a_soil_is_never_lost_as_a_note_in_silence():
    assert keys(read(ags((*CLAY, ["A", "20", "", "Loose SAND"])))) == ["strata_note"]
    with pytest.raises(InputError, match="the layer above ends at 20 m"):
        read(ags((*CLAY, ["A", "8", "9", "Loose SAND"])))


@pytest.mark.parametrize(
    ("key", "value", "unit", "expected"),
    [
        *(("LDEN_BDEN", 19.6133, unit, 2) for unit in ("kN/m3", "KN/M3", "kN/m³", "kN m-3", "kN/cu.m")),
        *(("LDEN_BDEN", 2, unit, 2) for unit in ("g/cc", "g/cm3", "Mg/m^3", "T/m3")),
        ("LDEN_BDEN", 124.856, "pcf", 2),
        ("RDEN_BDEN", 2.5, "Mg/m3", 2.5),
        ("RDEN_BDEN", 24.5166, "kN/m3", 2.5),
        ("TRIT_CU", 1, "kg/cm2", 98.0665),
        ("TRIT_CU", 1, "tsf", 95.7605),
        ("TRIT_CU", 1000, "psf", 47.8803),
        ("IVAN_IVAN", 0.05, "MN/m²", 50),
        ("RUCS_UCS", 1000, "psi", 6894.76),
    ],
)
def test_a_value_is_in_the_unit_that_its_file_states(key, value, unit, expected):
    (sample,) = hole((key[:4], f"SAMP_TOP {key}", ["UNIT", "m", unit], ["A", "8", value])).samples
    assert list(sample.values.values()) == pytest.approx([expected], rel=1e-5)


def test_feet_are_converted_only_where_every_depth_has_its_unit():
    layers = (*CLAY[:2], ["UNIT", "ft", "ft", ""], ["A", 0, 100, "CLAY"])
    tests = ("ISPT", "ISPT_TOP ISPT_NVAL", ["A", 10, 5])
    (found,) = read(ags(layers, (*tests[:2], ["UNIT", "feet", ""], tests[2]))).boreholes
    assert (found.layers[0].bottom, found.spt[0].depth) == (30.48, 3.048)
    with pytest.raises(InputError, match="ISPT_TOP has no unit, and other depths are in feet"):
        read(ags(layers, tests))


SHIFTS = [("07:30", "0.00", "0.00"), ("17:00", "9", "0.4"), ("08:00", "9", "3.1"), ("08:00", "15", "Dry")]


@pytest.mark.parametrize(
    ("others", "depth", "warnings"),
    [
        ((), 3.1, ["shift"]),
        ((("WSTG", "WSTG_DPTH", ["A", "8"]),), 3.1, ["shift"]),
        ((("WSTG", "WSTG_DPTH", ["A", "2"]),), 2, []),
        ((("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["A", "WDEP", "5", "m"]),), 5, ["shift_unused"]),
    ],
)
def test_the_mornings_water_counts_unless_an_instrument_measured_it(others, depth, warnings):
    new = ("PTIM", "PTIM_DTIM PTIM_DPTH PTIM_WAT", *(["A", f"2020-01-02T{t}", *x] for t, *x in SHIFTS))
    old = ("PTIM", "PTIM_TIME PTIM_DEP PTIM_WAT", *(["A", t.replace(":", ""), *x] for t, *x in SHIFTS))
    for found in (hole(new, *others), hole(old, *others, version=3)):
        assert (found.water_table, keys(found)) == (depth, warnings)


@pytest.mark.parametrize(("seating", "length", "n"), [(25, 160, 35 * 300 / 160), (4, 250, 10), (25, 450, 10)])
def test_a_few_blows_of_a_main_drive_that_stopped_at_once_are_no_n(seating, length, n):
    tests = ("ISPT", "ISPT_TOP ISPT_SEAT ISPT_MAIN ISPT_NPEN", ["A", 2, seating, 10, length])
    assert hole(tests).spt[0].n == pytest.approx(n)


@pytest.mark.parametrize(
    ("name", "soil"),
    [
        ("Weak grey MUDSTONE. From 12.0 to 12.2m completely weathered to clay.", "rock"),
        ("Moderately decomposed GRANITE. 20.10-20.30m: completely decomposed (silty SAND)", "rock"),
        ("Completely decomposed GRANITE (silty SAND). At 12.5m: a corestone", "sand"),
        ("Decomposed granite (silty sand)", "sand"),
    ],
)
def test_the_weathering_of_the_whole_layer_decides_and_not_that_of_a_detail(name, soil):
    assert soil_class(name) == soil
