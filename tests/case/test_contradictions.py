"""Rock that is a soil, and layers that contradict themselves. Every log here is invented."""

import zipfile
from pathlib import Path

import invented_ags
import pytest

from tunnelkit import parse_case
from tunnelkit.case.ground.logged_ground import ground_of
from tunnelkit.case.ground.table import GroundTable
from tunnelkit.case.plausibility import plausibility_warnings
from tunnelkit.files.logs import parse_log
from tunnelkit.seismic.liquefaction.screening import screen

TUNNEL = {"depth": 8, "outer_diameter": 4}
LAYERS = "GEOL_TOP GEOL_BASE GEOL_DESC"
COLUMNS = ("name", "soil", "spt_n", "vs", "fines_percent", "plasticity_index")


def case(ground, files=None, analyses=None):
    data = {"format": 1, "ground": {"water_table": 1, **ground}, "tunnel": TUNNEL}
    return parse_case(data | (analyses or {"support": {}}), files=files or {})


def ags(name, counts, fines=(), **ground):
    """15 m of this layer on rock, with its tests 2 m apart."""
    text = invented_ags.ags(
        ("GEOL", LAYERS, ["A", 0, 15, name], ["A", 15, 25, "Strong GRANITE"]),
        ("ISPT", "ISPT_TOP ISPT_NVAL", *(["A", 2 * i, n] for i, n in enumerate(counts, 1))),
        ("GRAG", "SAMP_TOP GRAG_FINE", *(["A", i, x] for i, x in enumerate(fines, 1))),
    )
    return case({"file": "a.ags", **ground}, {"a.ags": text.encode()})


def xml(name, counts, vs=None):
    def element(tag, **children):
        return f"<{tag}>{''.join(f'<{tag}_{k}>{x}</{tag}_{k}>' for k, x in children.items())}</{tag}>"

    parts = [element("岩石土区分", 下端深度=z, 岩石土名=x) for z, x in ((15, name), (25, "硬岩"))]
    parts += [
        element("標準貫入試験", 開始深度=2 * i, 合計打撃回数=n, 合計貫入量=30)
        for i, n in enumerate(counts, 1)
    ]
    parts += [element("S波試験", 上端深度=0, 下端深度=15, 速度=vs)] if vs else []
    text = f'<ボーリング情報 DTD_version="3.00">{"".join(parts)}</ボーリング情報>'
    return case({"file": "a.xml"}, {"a.xml": text.encode()})


def actions(found):
    about_layers = (x for x in plausibility_warnings(found) if x.severity == "action" and "top" in x.values)
    return {caution.key.rsplit(".", 1)[1]: caution for caution in about_layers}


@pytest.mark.parametrize(
    "name", ["Completely decomposed GRANITE (Silty SAND)", "Extremely weak SANDSTONE", "Pink GRANITE"]
)
def test_rock_that_is_a_loose_sand_is_that_sand_and_is_assessed(name):
    rock, sand = (ags(x, [6, 7, 8, 9, 10, 12, 14]).ground for x in (name, "SAND"))
    apart = {"name", "assumed"}
    assert rock.layers[0].model_dump(exclude=apart) == sand.layers[0].model_dump(exclude=apart)
    assert screen(rock.build(), 0).status == "assessed"


@pytest.mark.parametrize(
    ("name", "counts", "vs", "soil", "said"),
    [
        ("花崗岩", [14] * 7, None, "sand", ["soft_rock"]),
        ("泥岩", [14] * 7, None, "clay", ["soft_rock"]),
        ("花崗岩", [22] * 7, None, "rock", ["rock_n"]),
        ("強風化花崗岩", [27] * 7, None, "sand", ["soft_rock"]),
        ("強風化泥岩", [27] * 7, None, "rock", []),
        ("強風化花崗岩", [40] * 7, None, "rock", []),
        ("泥岩", [28] * 7, None, "rock", []),
        ("砂岩", [12], None, "rock", ["rock_n"]),
        ("砂岩", [50, 12, 50, 50, 12, 50, 50], None, "rock", ["rock_n"]),
        ("砂岩", [14] * 7, 450, "rock", []),
        ("砂岩", [], 150, "sand", ["soft_rock"]),
        ("砂岩", [50] * 7, 150, "rock", ["rock_vs"]),
        ("花崗岩（砂状）", [], None, "rock", ["rock_untested"]),
        ("Weak white CHALK", [14] * 7, None, "rock", []),
        ("Weak white CHALK", [5] * 7, None, "clay", ["soft_rock"]),
        ("Weak SILTSTONE recovered as silty SAND", [26] * 7, None, "sand", ["soft_rock"]),
        ("Strong SANDSTONE recovered as GRAVEL", [], None, "rock", []),
    ],
)
def test_the_tests_decide_whether_rock_is_rock(name, counts, vs, soil, said):
    layer = (found := xml(name, counts, vs)).ground.layers[0]
    assert (layer.soil, layer.curve == "linear", list(actions(found))) == (soil, soil == "rock", said)


def test_untested_decomposed_rock_is_as_firm_as_the_tests_beside_it():
    layers = ("GEOL", LAYERS, ["A", 0, 9, "CLAY"], ["A", 9, 20, "Completely weathered SANDSTONE"])
    text = invented_ags.ags(layers, ("ISPT", "ISPT_TOP ISPT_NVAL", ["A", 8, 22]))
    assert case({"file": "a.ags"}, {"a.ags": text.encode()}).ground.layers[1].spt_n == 22


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (("Granite", "rock", 8), "rock_n"),
        (("Granite", "rock", None, 150), "rock_vs"),
        (("Completely decomposed granite", "rock"), "name_class"),
        (("Fine sand", "clay"), "name_class"),
        (("Very dense sand", "sand", 3), "state_n"),
        (("Very soft clay", "clay", 40), "state_n"),
        (("非常に緩い砂", "sand", 45), "state_n"),
        (("A", "sand", 2, 500), "vs_n"),
        (("A", "gravel", 50, 80), "vs_n"),
        (("A", "sand", 10, None, 80), "many_fines"),
        (("A", "clay", 10, None, 25, 0), "few_fines"),
        (("Stiff gravelly clay", "clay", 10, None, 25, 18), None),
        (("Loose to dense sand", "sand", 40), None),
        (("Sandy silt", "sand", 5, 140, 55), None),
        (("Mudstone", "clay", 50, 900), None),
        (("Soft rock", "rock", 50, 400), None),
    ],
)
def test_a_table_and_typed_layers_are_checked_alike(row, said):
    layer = {"thickness": 20, "density": 1.8, "youngs_modulus": 30000, "poisson": 0.3}
    layer |= {key: x for key, x in zip(COLUMNS, row, strict=False) if x is not None}
    table = f"{','.join(layer)}\n{','.join(map(str, layer.values()))}\n"
    found = [
        actions(case(ground, {"a.csv": table.encode()}, {"drive": {"volume_loss": 0.01}}))
        for ground in ({"layers": [layer]}, {"file": "a.csv"})
    ]
    assert found[0] == found[1]
    assert list(found[0]) == ([said] if said else [])
    assert all(row[0] in caution.text("ja") for caution in found[0].values())


@pytest.mark.parametrize(
    ("name", "counts", "fines", "said", "evidence", "remedy"),
    [
        ("Very dense SAND", [3, 4, 3], (), "state_n", "very dense, but its N is 3–4", {"spt_n": 3}),
        ("Very soft CLAY", [40] * 7, (), "state_n", "very soft, but its N is 40", {"spt_n": 1}),
        ("GRAVEL", [60, 60, 60, 0, 60, 60, 60], (), "lone_low", "at 8 m", {"spt_n": 50}),
        ("CLAY", [1, 2, 60, 1, 2], (), "lone_high", "at 6 m", {"spt_n": 2}),
        ("SAND", [9] * 7, (80, 85, 20), "many_fines", "80 %", {"soil": "clay"}),
        ("CLAY", [9] * 7, (8,), "few_fines", "8 %", {"soil": "sand"}),
        ("SANDSTONE", [9] * 7, (), "soft_rock", "(N = 9), so it is taken as sand", {"soil": "rock"}),
    ],
)
def test_an_action_names_the_layer_the_evidence_and_the_key_that_settles_it(
    name, counts, fines, said, evidence, remedy
):
    text = str(actions(ags(name, counts, fines=fines))[said])
    assert [x for x in (f"Layer 1 ({name}), from 0 to 15 m", evidence, *remedy) if x not in text] == []
    assert not actions(ags(name, counts, fines=fines, overrides=[{"layer": 1, **remedy}]))


def test_an_odd_test_is_found_though_it_divides_its_layer():
    found = ags("GRAVEL", [60, 60, 60, 2])
    assert actions(found)["lone_low"].values == {"layer": "2 (GRAVEL)", "top": 5, "bottom": 15, "depths": "8"}


def test_one_sandy_sample_does_not_contradict_a_clay():
    assert not actions(ags("Firm CLAY", [7] * 7, fines=(80, 10, 75)))


def test_real_british_holes_are_seldom_questioned(samples):
    with zipfile.ZipFile(samples / "boreholes" / "uk-ags.zip") as archive:
        logs = [parse_log(archive.read(name), Path(name)) for name in archive.namelist()]
    holes = [hole for log in logs for hole in log.boreholes if hole.layers]
    grounds = [ground_of(GroundTable(file="log"), "AGS", hole) for hole in holes]
    assert 0 < sum(any("top" in x.values for x in each.warnings) for each in grounds) < 0.06 * len(holes)
