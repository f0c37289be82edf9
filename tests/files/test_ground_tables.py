"""Tables of layers between two depths, of tests by depth, and of several holes. All are invented."""

import contextlib
import io
from pathlib import Path

import openpyxl
import pytest
from helpers import warning_keys
from hypothesis import given
from hypothesis import strategies as st

from tunnelkit import InputError
from tunnelkit.case.ground.logged_ground import choose_hole, ground_of
from tunnelkit.case.ground.table import GroundTable
from tunnelkit.files.logs import parse_log
from tunnelkit.files.logs.table_layers import HalfSpace

KIK_NET = """ No Thickness   Depth    Vp       Vs
        (m)       (m)    (m/s)    (m/s)
 1,    2.00,    2.00,  350.00,  110.00
 2,   10.00,   12.00, 1450.00,  240.00
 3,   14.00,   26.00, 1800.00,  410.00
 4, -------, -------, 2300.00,  820.00
"""
K_NET = """      N-Value  P,S-Velocity  Density   Soil Column
                  (m/s)      (g/cm^3)
----------------------------------------------------------
  1m      3     300   110     1.62      0m - 1.5m   Fill soil
  2m      4     300   110     1.65      1.5m - 4m   Silt
  3m      6    1400   150     1.71
  4m     --    1400   150     1.73
"""


def log(text):
    return parse_log(text.encode() if isinstance(text, str) else text, Path("site.csv"))


def hole(text):
    (found,) = log(text).boreholes
    return found


def bottoms(text):
    return [layer.bottom for layer in hole(text).layers]


def ground(text):
    found = log(text)
    return ground_of(GroundTable(), found.layout, found.boreholes[0])


@pytest.mark.parametrize(
    "heading",
    [
        "Depth from [m],Depth to [m]",
        "From (m bgl),To (m bgl)",
        "from_depth_m,to_depth_m",
        "DepthFrom,DepthTo",
        "Depth to top (mbgl),Depth to base (mbgl)",
        "Top of layer (m),Bottom of layer (m)",
        "Start depth,End depth",
        "Upper depth (m below ground level),Lower depth (m below ground level)",
        "z from [m],z to [m]",
        "上端深度(GL-m),下端深度(GL-m)",
        "上端（Ｇ．Ｌ．－ｍ）,下端（Ｇ．Ｌ．－ｍ）",
        "深度(自),深度(至)",
        "深度 上端 (m),深度 下端 (m)",
    ],
)
def test_layers_between_two_depths(heading):
    found = hole(f"{heading},Soil type,Total unit weight [kN/m3]\n0,5,SAND,19\n5,12,CLAY,17\n")
    assert [(x.bottom, x.soil, x.values) for x in found.layers] == [
        (5, "sand", {"thickness": 5, "unit_weight": 19}),
        (12, "clay", {"thickness": 7, "unit_weight": 17}),
    ]
    assert not found.warnings


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("深度(m),土質\n0.0～5.0,砂\n5.0～12.0,粘土\n", []),
        ("Depth (cm),Soil\n0 - 500,sand\n500 to 1200,clay\n", []),
        ("下端深度,土質\nGL-5.0m,砂\nGL-12.0m,粘土\n", []),
        ("下端(GL m),土質\n-5,砂\n-12,粘土\n", []),
        ("下端深度,土質\nGL-m,\n5,砂\n12,粘土\n", []),
        ("標高(T.P.m),層厚(m),深度(m),土質\n-2,5,5,砂\n-9,7,12,粘土\n", []),
        ("thickness,depth,soil\n5,2.5,sand\n7,8.5,clay\n", ["columns"]),
        ("From,To,Description\n0,5,Loose SAND\n5,12,Soft CLAY\n", []),
        ("Top (mAOD),Base (mAOD),Soil\n23,18,sand\n18,11,clay\n", ["elevations"]),
        ("上端,下端,土質\nT.P.m,T.P.m,\n3,-2,砂\n-2,-9,粘土\n", ["elevations"]),
        ("孔口標高(T.P.m),下端標高(m),土質\nT.P.+3.0,T.P.-2.0,砂\n,T.P.-9.0,粘土\n", ["elevations"]),
        ("深度(m),,土質\n上端,下端,\n0,5,砂\n5,12,粘土\n", []),
        ("GL (mAOD),Base (mAOD),Soil\n23,18,sand\n23,11,clay\n", ["elevations"]),
        ("thickness,soil,model\n5,sand,MC\n7,clay,HS\n", ["columns"]),
        ("thickness,depth,soil\n5,0-4,sand\n7,4-12,clay\n", ["columns"]),
        ("Thickness (m)  Soil\n5  sand\n7  clay\n", []),
    ],
)
def test_depths_however_they_are_written(text, warnings):
    found = hole(text)
    assert [(x.bottom, x.soil) for x in found.layers] == [(5, "sand"), (12, "clay")]
    assert warning_keys(found) == warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("下端標高(m),土質\n-2,砂\n-9,粘土\n", "is an elevation.*ground level"),
        ("下端(T.P.m),土質\n12,砂\n19,粘土\n", "is an elevation"),
        ("bottom,soil\n-2,sand\n-9,clay\n", "line 2.*Head elevations"),
        ("top,bottom,soil\n23,18,sand\n18,11,clay\n", "line 2.*Head elevations"),
        ("下端深度,土質\nT.P.-2,砂\n", '下端深度 = "T.P.-2"'),
        ("bottom,soil\n5,sand\n12,clay\n4,sand\n", "line 4.*column called borehole"),
        ("from,to,soil,N\n0,5,sand,3\n6,12,clay,4\n", "line 3.*do not follow"),
        ("depth,soil\n3,sand\n6,clay\n", "no N and no Vs.*thickness"),
        ("depth,soil,N\n3,sand,5\n9,clay,2\n20,gravel,40\n", "could be that of a test, or"),
        ("depth,soil,N\n1.5,sand,5\n4,clay,2\n5,gravel,40\n8,clay,9\n", "could be that of a test, or"),
        ("depth,Vs\n2,120\n5,200\n6,240\n10,300\n", "could be that of a test, or"),
        ("depth,N\n0.1,3\n0.2,4\n0.3,4\n0.4,5\n", "dynamic probe"),
        ("depth,N\n1,3\n2,4\n1,5\n", "line 4.*must rise"),
        ("depth,N\n1,3\n,4\n", "line 3: has no depth"),
        ("depth,N\n1,3\n2,-999\n", "line 3.*at least 0"),
        ("depth,N\n1,3\n2,hard\n", 'line 3: N = "hard".*50以上'),
        ("depth,N\n1,3\n2,25/75\n", "line 3.*cm, mm or inches"),
        ("depth,N\n1,3\n2,3/4/5\n", "line 3.*write N as"),
        ("depth,blows\n1,3\n2,4\n", "line 2.*no penetration"),
        ("depth,Vs\n1,0.12\n2,0.15\n", "line 2.*from 10 to 10000 m/s"),
        ("Depth N Soil\n1 3 sand\n2 sand\n", "line 3: has 2 cells under 3"),
        ("hole,bottom\n,3\nB,5\n", "line 2: hole is empty"),
        (K_NET.replace("1400   150     1.71", "1400   1.71"), "line 6: is a K-NET soil profile"),
    ],
)
def test_a_table_with_two_readings_is_refused(text, cause):
    with pytest.raises(InputError, match=f"^site.csv.*{cause}"):
        log(text)


@pytest.mark.parametrize(
    ("cell", "n"),
    [
        *((cell, 50) for cell in ("50以上", "５０以上", ">50", "≧50", "50+", "50<", "N>50", "50 (R)")),
        *((cell, 150) for cell in ("50/10", "50/10cm", "50/100", "50 for 100mm", "50/0.1")),
        *((cell, 300) for cell in ("R", "Refusal", "貫入不能", "50/0")),
        *((cell, 0) for cell in ("自沈", "モンケン自沈", "WOH", "0/45", "<1")),
        ('50/6"', 50 * 0.3 / 0.1524),
        ("1/45", 30 / 45),
        ("12/30", 12),
        ("25/75 mm", 100),
        ("N=12", 12),
    ],
)
def test_a_blow_count_as_it_is_written(cell, n):
    assert [test.n for test in hole(f"depth\tN\n1\t7\n2\t{cell}\n").spt] == pytest.approx([7, n])
    layered = hole(f"thickness\tN\n4\t{cell}\n")
    assert layered.layers[0].values["spt_n"] == pytest.approx(min(n, 50))
    assert warning_keys(layered) == ["written"]


@pytest.mark.parametrize(
    "text",
    [
        "深度(m),打撃回数,貫入量(cm)\n1,2,40\n2,12,30\n3,50,12\n",
        "深度(m),打撃回数,貫入量\n1,2,400\n2,12,300\n3,50,120\n",
        "深度(m),N値(回),貫入量(cm)\n1,1.5,40\n2,12,30\n3,50,12\n",
        "depth,blows,penetration (mm),N\n1,2,400,1.5\n2,12,300,\n3,50,120,125\n",
        "depth,SPT N-value (blows/300mm),penetration (mm)\n1,1.5,450\n2,12,450\n3,50,120\n",
        "from,to,N\n1,1.4,1.5\n2,2.3,12\n3,3.12,50/12\n",
        "深度,N値\n1.00～1.40,1.5\n2.00～2.30,12\n3.00～3.12,50/12\n",
        "ground level,elevation,N\n10,9,1.5\n,8,12\n,7,125\n",
        "Depth (m)  N\n1  1.5\n2  12\n3  125\n",
    ],
)
def test_tests_by_depth(text):
    assert [(test.depth, test.n) for test in hole(text).spt] == [(1, 1.5), (2, 12), (3, 125)]


def test_blow_counts_go_by_the_road_of_a_log():
    text = "深度(m),N値,土質,Fc(%),地下水位(GL-m)\n1,8,シルト,,1.2\n2,8,〃,,\n3,27,細砂,12,\n4,27,,14,\n"
    found = ground(text)
    clay, sand = (layer.values for layer in found.layers)
    assert (clay["thickness"].value, found.base, found.water_table) == (2.5, 4.3, (1.2, "measured"))
    # 100 N^(1/3) in clay, and 80 N^(1/3) in sand.
    assert [clay["vs"].value, sand["vs"].value] == pytest.approx([200, 240])
    assert (sand["vs"].source, sand["spt_n"], sand["fines_percent"]) == (
        "derived",
        (27, "measured"),
        (13, "measured"),
    )
    assert {"boundaries", "continued"} <= set(warning_keys(found))


def test_a_soil_that_is_not_named_is_assumed_and_is_an_action():
    found = ground("depth,N\n1,2\n2,3\n3,2\n4,30\n5,34\n")
    assert [(x.logged.bottom, x.values["soil"]) for x in found.layers] == [
        (3.5, ("sand", "assumed")),
        (5.3, ("sand", "assumed")),
    ]
    assert [x.severity for x in found.warnings if x.key == "tables.warning.no_soil"] == ["action"]


@pytest.mark.parametrize(
    "rows", ["1.4,clay,1,2\n3.6,sand,2,9\n,,3,11\n", "1.4,clay,1,2\n3.6,sand,2,9\n3.6,sand,3,11\n"]
)
def test_a_sheet_with_layers_beside_its_tests(rows):
    found = hole(f"bottom,soil,test depth,N\n{rows}")
    assert [(x.bottom, x.soil, x.values) for x in found.layers] == [(1.4, "clay", None), (3.6, "sand", None)]
    assert [(test.depth, test.n) for test in found.spt] == [(1, 2), (2, 9), (3, 11)]


@pytest.mark.parametrize(
    "text",
    [
        KIK_NET,
        "Thickness,Vp,Vs\n2,350,110\n10,1450,240\n14,1800,410\n∞,2300,820\n",
        "H (m),Thickness,Vs (km/s)\n,2,0.11\n,10,0.24\n,14,0.41\n,0,0.82\n",
        "深度(m),S波速度(m/s)\n0～2,110\n2～12,240\n12～26,410\n26以深,820\n",
    ],
)
def test_a_profile_that_ends_in_a_half_space(text):
    found = hole(text)
    spans = [(top, bottom, values["vs"]) for top, bottom, values in found.velocities]
    assert spans == [(0, 2, 110), (2, 12, 240), (12, 26, 410), (26, 27, 820)]
    assert [isinstance(layer, HalfSpace) for layer in found.layers] == [False, False, False, True]
    assert ground(text).layers[1].values["vs"] == (240, "measured")


def test_a_ps_log_by_depth_keeps_its_travel_time():
    speeds = [100, 105, 112, 121, 130, 142, 155, 170, 186, 200]
    found = ground("Depth (m),Vs (m/s)\n" + "".join(f"{z},{v}\n" for z, v in enumerate(speeds, 1)))
    exact = 1.5 / 100 + sum(1 / speed for speed in speeds[1:-1]) + 0.5 / 200
    assert sum(x.get("thickness") / x.get("vs") for x in found.layers) == pytest.approx(exact)
    assert [x.logged.bottom for x in found.layers] == [3.5, 6.5, 9.5, 10]
    assert bottoms("Depth,Vs\n0,120\n3,120\n3,220\n14,220\n") == [3, 14]


def test_water_is_negative_downward_only_where_the_depths_are():
    assert hole("depth,N,water level\n-1,2,-1.5\n-2,3,\n").water_levels == (1.5,)
    assert hole("depth,N,water level\n1,2,-1.5\n2,3,\n").water_levels == (-1.5,)


def test_a_k_net_profile():
    found = hole(K_NET)
    assert [(x.bottom, x.name) for x in found.layers] == [(1.5, "Fill soil"), (4, "Silt")]
    assert [(test.depth, test.n) for test in found.spt] == [(1, 3), (2, 4), (3, 6)]
    assert found.velocities[2].values == {"vs": 150, "vp": 1400}
    assert found.samples[0].values == {"density": 1.62}


def test_several_holes_in_one_sheet():
    book = openpyxl.Workbook()
    rows = [
        ["孔番", "下端深度", "土質"],
        ["B-1", 3, "砂"],
        [None, 8, "粘土"],
        ["B-2", 5, "礫"],
        ["B-3", "?", "砂"],
    ]
    for row in rows:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(content := io.BytesIO())
    found = log(content.getvalue())
    assert [x.bottom for x in choose_hole(found, "b-1").layers] == [3, 8]
    assert [x.bottom for x in choose_hole(found, "B-2").layers] == [5]
    assert "line 5" in found.refused["B-3"]
    found = log("Hole ID,Depth,N\nA,1,3\nB,1,20\nA,2,4\nB,2,25\n")
    assert {x.name: [test.n for test in x.spt] for x in found.boreholes} == {"A": [3, 4], "B": [20, 25]}


@pytest.mark.parametrize(
    ("columns", "counts", "warnings"),
    [
        ("n\n8,0.40\n9,0.35", [None, None], ["columns"]),
        ("n (%)\n8,40\n9,35", [None, None], ["columns"]),
        ("n,N\n8,40,3\n9,35,4", [3, 4], ["columns"]),
        ("n\n8,40\n9,35", [40, 35], ["porosity"]),
        ("N\n8,40\n9,35", [40, 35], []),
        ("n\n8,0.5\n9,12", [0.5, 12], []),
    ],
)
def test_a_porosity_is_no_blow_count(columns, counts, warnings):
    found = hole(f"thickness,{columns}\n")
    assert ([x.values.get("spt_n") for x in found.layers], warning_keys(found)) == (counts, warnings)


def test_gravimetric_units_in_headings():
    (layer,) = hole("thickness,cohesion (kg/cm2),E (t/m2),γt (g/cm3)\n4,0.5,1000,1.8\n").layers
    expected = {"thickness": 4, "cohesion": 49.03325, "youngs_modulus": 9806.65, "unit_weight": 17.65197}
    assert layer.values == pytest.approx(expected)


HEADINGS = ["hole", "top", "bottom", "thickness", "depth", "elevation", "top level", "下端標高", "孔口標高"]
HEADINGS += ["N", "blows", "penetration", "Vs", "Vp", "soil", "地下水位"]
CELLS = ["", "0", "1", "2", "3", "-1", "50", "150", "1-2", "2-", "R", "50/0", "∞", "sand", "〃"]


@given(
    st.lists(st.sampled_from(HEADINGS), min_size=2, max_size=5, unique=True),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=5, max_size=5), max_size=4),
)
def test_any_table_is_read_or_refused(heading, rows):
    with contextlib.suppress(InputError):
        found = log("".join(",".join(row[: len(heading)]) + "\n" for row in [heading, *rows]))
        assert all(each.layers[0].bottom > 0 for each in found.boreholes)


def test_a_half_space_is_the_bedrock():
    found = ground(KIK_NET)
    assert [layer.get("vs") for layer in found.layers] == [110, 240, 410]
    assert (found.base, found.bedrock["vs"]) == (26, (820, "measured"))
    found = ground("thickness,density,Vs\n5,1.7,150\n9,1.9,250\n,2.2,280\n")
    assert (found.base, found.bedrock) == (14, {"density": (2.2, "given"), "vs": (280, "given")})
