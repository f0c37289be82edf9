from pathlib import Path

import numpy as np
import pytest
from files.soundings import SITE, ags4, gef, readings, table
from helpers import warning_keys

from tunnelkit import parse_case, run
from tunnelkit.case.faults import CaseError
from tunnelkit.cli.inspecting import inspect_file


@pytest.fixture
def case(tmp_path):
    def made(content, tables=None, **ground):
        (tmp_path / "cone.dat").write_text(content, encoding="utf-8")
        data = {"format": 1, "ground": {"file": "cone.dat", "water_table": 0} | ground}
        return parse_case(data | (tables or {}), source=tmp_path / "site.toml")

    return made


def outline(log):
    return [(pytest.approx(layer.logged.bottom, abs=0.051), layer.get("soil")) for layer in log.layers]


@pytest.mark.parametrize(("noise", "step"), [(0, 0.02), (0.15, 0.01), (0.1, 0.2)])
def test_scatter_makes_no_layers_and_each_value_is_derived(case, noise, step):
    log = case(table(readings(step=step, noise=noise))).log
    assert [(pytest.approx(x.logged.bottom, abs=0.15), x.get("soil")) for x in log.layers] == [
        (3, "clay"),
        (8, "sand"),
        (14, "clay"),
    ]
    keys = ("soil", "vs", "density", "spt_n", "youngs_modulus", "cohesion", "friction_angle", "fines_percent")
    assert {layer.source(key) for layer in log.layers for key in keys} == {"derived"}


def test_the_values_agree_with_a_hand_calculation_at_the_middle_of_each_layer(case):
    # The weights are 19 - 4.12·log(5/qt)/log(30/Rf): 15.91, 19.73 and 16.32 kN/m³.
    _, sand, clay = case(table(scales=(1, 1, 1), heading="z (m),qc (MPa),fs (MPa)")).log.layers
    # At 5.5 m, σv = 97.06 and σ'v = 43.12 kPa. With n = 0.4764, Q = 147.8 and F = 0.606, so Ic = 1.642.
    assert sand.get("density") == pytest.approx(19.73 / 9.80665, rel=1e-3)
    assert sand.get("friction_angle") == pytest.approx(17.6 + 11 * np.log10(100 / 0.4312**0.5), abs=0.1)
    assert sand.get("vs") == pytest.approx((10 ** (0.55 * 1.642 + 1.68) * 99.03) ** 0.5, rel=0.01)
    assert sand.get("spt_n") == pytest.approx(0.341 * 1.642**1.94 * 9.8 ** (1.34 - 0.0927 * 1.642), rel=0.02)
    assert sand.get("fines_percent") == pytest.approx(1.642**4.2, rel=0.03)
    # At 11 m, σv = 195.3 kPa.
    assert clay.get("cohesion") == pytest.approx((1200 - 195.3) / 14, rel=1e-3)


@pytest.mark.parametrize("thickness", [0.1, 0.2, 0.4])
@pytest.mark.parametrize(("seam", "soil"), [((0.7, 0.025), "clay"), ((3.0, 0.015), "sand")])
def test_a_thin_weak_seam_is_a_layer(case, thickness, seam, soil):
    site = [(6, 12, 0.07), (6 + thickness, *seam), (12, 12, 0.07)]
    log = case(table(readings(site, noise=0.05))).log
    assert outline(log) == [(6, "sand"), (6 + thickness, soil), (12, "sand")]
    assert log.layers[1].get("spt_n") < 0.4 * log.layers[0].get("spt_n")


def test_the_ramp_between_two_layers_is_none_of_its_own(case):
    ramp = [(5 + 0.05 * n, 1.5**n, 0.04) for n in range(1, 6)]
    assert outline(case(table(readings([(5, 1, 0.04), *ramp, (10, 12, 0.06)]))).log) == [
        (5.2, "clay"),
        (10, "sand"),
    ]


def test_the_layers_keep_their_numbers_under_any_water_table(case):
    content = table(readings([(x, 0.5 + x % 3, 0.02) for x in range(1, 15)], noise=0.2))
    wet, dry = ([x.logged.bottom for x in case(content, water_table=level).log.layers] for level in (0, 12))
    assert wet == dry and len(wet) > 5


def test_the_area_ratio_raises_a_soft_clays_strength(case):
    def strength(content, **ground):
        return case(content, **ground).log.layers[2].get("cohesion")

    plain, stated = gef(), gef(header="#MEASUREMENTVAR= 3, 0.6, -, a")
    # u₂ is 110 kPa at the layer's middle. The weight that follows from qt rises a little too.
    assert strength(stated) - strength(plain) == pytest.approx(0.4 * 110 / 14, rel=0.03)
    assert strength(plain, area_ratio=0.6) == strength(stated)
    assert strength(stated, area_ratio=1) == strength(plain)
    assert "area_ratio" in warning_keys(case(plain).log)
    assert "area_ratio" not in warning_keys(case(stated).log)


@pytest.mark.parametrize(
    ("content", "ground"),
    [
        (gef(header="#MEASUREMENTVAR= 13, 1.5, m, dug"), {}),
        (gef(readings(start=1.5)), {}),
        (gef(), {"predrilled_depth": 1.5}),
    ],
    ids=["stated", "no readings", "given"],
)
def test_predrilled_ground_is_assumed_and_not_read(case, content, ground):
    log = case(content, **ground).log
    assert outline(log) == [(1.5, "sand"), (3, "clay"), (8, "sand"), (14, "clay")]
    assert {log.layers[0].source(key) for key in ("soil", "spt_n", "vs")} == {"assumed"}
    assert "predrilled" in warning_keys(log)


def test_a_long_gap_is_untested_and_a_short_one_is_bridged(case):
    short, long = (case(table([x for x in readings() if not 9 < x[0] < end])).log for end in (9.6, 13))
    assert outline(short) == [(3, "clay"), (8, "sand"), (14, "clay")]
    assert (long.layers[3].top, long.layers[3].source("vs")) == (9, "assumed")
    assert "gaps" in warning_keys(long)
    assert "log.warning.little_tested" in [doubt.key for doubt in long.doubts]


def test_with_no_sleeve_friction_the_soil_is_assumed_and_that_is_an_action(case):
    log = case(table(heading="z (m),qc (MPa)", scales=(1, 1))).log
    assert outline(log) == [(3, "clay"), (8, "sand"), (14, "clay")]
    assert {layer.source("soil") for layer in log.layers} == {"assumed"}
    assert [x.key for x in log.warnings if x.severity == "action"] == ["cpt.warning.no_friction"]


def test_logged_layers_name_the_soil_and_the_cone_goes_on_below_them(case):
    log = case(ags4(layers=[(0, 3, "Firm CLAY"), (3, 8, "Sandy GRAVEL")])).log
    assert outline(log) == [(3, "clay"), (8, "gravel"), (14, "clay")]
    assert [layer.rules["soil"] for layer in log.layers] == ["name", "name", "cone"]
    assert "contradicts" not in warning_keys(log)


def test_sand_within_a_logged_clay_is_no_strong_clay_and_is_assessed(case):
    log = case(ags4(layers=[(0, 14, "Firm CLAY")])).log
    sand = log.layers[1]
    # As a clay it would have (10000 - 97)/14 = 707 kPa. As a sand it has 43.1·tan 41.6°.
    assert (sand.get("soil"), sand.get("cohesion")) == ("clay", pytest.approx(38.3, rel=0.02))
    assert "contradicts" in warning_keys(log)
    assert sand.get("d50_mm") and sand.get("fines_percent") < 35


def test_a_measured_blow_count_and_an_override_come_before_the_cone(case):
    layers = [(0, 3, "CLAY"), (3, 8, "SAND"), (8, 14, "CLAY")]
    log = case(ags4(layers=layers, spt=[(4, 20), (6, 22)]), overrides=[{"layer": 3, "cohesion": 40}]).log
    assert log.layers[1].values["spt_n"] == (21, "measured")
    assert (log.layers[1].rules["vs"], log.layers[2].values["cohesion"]) == ("cone", (40, "given"))


@pytest.mark.parametrize(("end", "rule"), [(15, "end"), (17, "firm")])
def test_two_metres_of_very_dense_ground_show_a_bedrock(case, end, rule):
    assert case(table(readings([*SITE, (end, 45, 0.4)]))).log.base_rule == rule


def test_the_keys_of_a_cone_are_refused_for_a_log_with_none(case):
    with pytest.raises(CaseError, match=r"area_ratio.*applies only to a CPT"):
        case("thickness,soil\n5,sand\n", area_ratio=0.8)
    with pytest.raises(CaseError, match=r"predrilled_depth.*no readings below"):
        case(gef(), predrilled_depth=20)


def test_the_terminal_draws_a_bar_for_each_length_and_shows_a_seam(tmp_path):
    (path := tmp_path / "cone.gef").write_text(
        gef(readings([(6.1, 12, 0.07), (6.2, 0.6, 0.02), (20, 12, 0.07)])), encoding="utf-8"
    )
    bars = {line[:4]: line.count("#") for line in inspect_file(Path(path)).text.splitlines() if "#" in line}
    assert (bars["5.50"], bars["6.10"], bars["6.20"]) == (44, 3, 44)


def test_loose_sand_liquefies_and_dense_sand_does_not(case):
    def index(resistance):
        site = [(2, 1, 0.035), (10, resistance, 0.006 * resistance), (14, 45, 0.4)]
        motion = {"name": "L1", "level": "1", "spectrum": "jra"}
        results = run(case(table(readings(site)), {"motions": [motion], "liquefaction": {}}))
        return results.to_dict()["liquefaction"]["L1"]["design"]["potential_index"]

    assert index(3) > 15 > index(25) == 0


def test_one_spt_does_not_hide_the_loose_sand_that_the_cone_finds_above_it(case):
    rows, logged = readings([(6, 1, 0.04), (12, 3, 0.015)]), [(0, 6, "CLAY"), (6, 12, "SAND")]
    alone = case(ags4(rows, logged)).log.layers[1]
    sand = case(ags4(rows, logged, spt=[(11.5, 30)])).log.layers[1]
    assert sand.get("spt_counts") == (*alone.get("spt_counts")[:6], 30)
    assert sand.get("spt_n") < 6
    tested = case(ags4(rows, logged, spt=[(z, 8) for z in (6.5, 8, 9.5, 11)])).log.layers[1]
    assert tested.values["spt_n"] == (8, "measured")


def test_a_loggers_zeros_are_no_mud(case):
    log = case(table(readings([(2, 0, 0), (8, 10, 0.06), (8.3, 0, 0)]))).log
    assert outline(log) == [(2, "sand"), (8, "sand")]
    assert "cpt.warning.predrilled" in [caution.key for caution in log.warnings]


@pytest.mark.parametrize("friction", [0, -0.002])
def test_a_sleeve_that_reads_nothing_makes_no_sand_of_a_clay(case, friction):
    log = case(table(readings([(4, 0.6, friction), (9, 1, 0.04)]))).log
    assert {layer.get("soil") for layer in log.layers} == {"clay"}
    assert log.layers[0].source("cohesion") == "assumed"


def test_the_cone_classes_a_layer_whose_name_states_no_soil(case):
    log = case(ags4(layers=[(0, 8, "MADE GROUND"), (8, 14, "Alluvium")])).log
    assert outline(log) == [(3, "clay"), (8, "sand"), (14, "clay")]
