import json

import numpy as np
import pytest
from helpers import case_of, example, example_with, warning_keys

from tunnelkit import InputError, parse_case, run
from tunnelkit.drive.nonlinear import Driver, NonlinearDrive


def twins(**changes):
    return example("nishi-hatchobori", **{"drive__segments": 32, "drive__soil_model": None} | changes)


def test_the_results_have_the_fixed_keys_and_are_json():
    found = json.loads(
        run(case_of(twins(drive__second_tunnel={"offset": -9, "depth": 24, "tail_pressure": 250}))).to_json()
    )
    assert len(found["drive"]["stages"]) == 6
    assert found["drive"]["stages"][0].keys() >= {
        "name",
        "offset",
        "settlement",
        "max_settlement",
        "horizontal_convergence",
    }
    assert [each["tail_pressure"] for each in found["drive"]["drivings"]] == pytest.approx([294.1995, 250])
    assert None in found["drive"]["stages"][1]["boreholes"][1]["settlement"]


def test_an_empty_table_runs_and_says_what_it_took():
    results = run(case_of(twins(tunnel__lining__weight=None, drive={"segments": 32})))
    assert {"weight", "no_thrust", "no_tail_pressure", "k0"} <= set(warning_keys(results))
    assert results.drive.stages[0].max_heave == 0


def test_the_model_widens_to_hold_a_far_building():
    building = {"name": "far", "left": 300, "right": 320, "height": 9}
    assert run(case_of(twins(drive__buildings=[building]))).drive.buildings[0].category == "negligible"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"drive__second_tunnel": {"offset": 8}}, "drive.second_tunnel.offset = 8: puts the axes 8 m apart"),
        (
            {"drive__second_tunnel": {"offset": 20, "depth": 38}},
            "drive.second_tunnel.depth = 38: must be from",
        ),
        ({"drive__beta_t": 35}, "drive.beta_t = 35: must be at least 0 and at most 1"),
        ({"drive__thrust": "3 MPa"}, "drive.thrust"),
        ({"drive__trough_depths": [50]}, r"drive.trough_depths\[1\] = 50: must be within"),
        ({"drive__margin": 10, "drive__boreholes": [30]}, r"drive.boreholes\[1\] = 30: must be inside"),
        (
            {"drive__buildings": [{"name": "a", "left": 5, "right": 1, "height": 9}]},
            "right = 1: must exceed left",
        ),
        (
            {"drive__buildings": [{"name": "a", "left": 1, "right": 5, "height": 9, "foundation_depth": 22}]},
            "above the crown",
        ),
        ({"ground__layers__2__youngs_modulus": None}, r"layers\[3\].youngs_modulus.*\[drive\] needs it"),
        ({"tunnel__depth": 34.95}, "tunnel.depth = 34.95: must leave at least"),
        ({"tunnel__lining__density": 7}, "give density or weight, not both"),
    ],
)
def test_faults_name_their_key(changes, message):
    with pytest.raises(InputError, match=message):
        case_of(twins(**changes))


def real(**changes):
    coarse = {"drive__segments": 32, "drive__second_tunnel": None, "drive__soil_model": None}
    data = example_with(example("nishi-hatchobori", **coarse), **changes)
    return run(case_of(data))


def notices(results):
    return {notice.key.removeprefix("drive.warning.") for notice in results.notices}


def test_with_no_volume_loss_a_customary_one_is_designed_on_and_every_page_agrees():
    slurry, earth = real(), real(face=None, ground__layers__4__cohesion=30)
    assert [x.drive.gaussian[0].volume_loss for x in (slurry, earth)] == [0.01, 0.02]
    (finding,) = (x for x in slurry.findings if x.name == "settlement")
    assert slurry.drive.max_settlement < 0.01 < finding.value == slurry.drive.design.max_settlement
    assert not slurry.drive.window.within_limits and "usual_loss" in notices(slurry)


def test_the_window_excludes_a_thrust_that_fails_the_face_and_grout_below_the_inverts_water():
    window = real().drive.window
    assert window.least_tail_pressure == pytest.approx(9.80665 * (29.05 - 2.8))
    assert window.least_thrust > 1.05 * 9.80665 * (25 - 2.8) * 51.5
    for changes, name in (
        ({"drive__thrust": 8500}, "thrust"),
        ({"face__drag": 1000}, "thrust"),
        ({"drive__tail_pressure": 218}, "tail_pressure"),
    ):
        found = real(**changes)
        assert [x.verdict for x in found.findings if x.name == name] == ["fail"]
        assert (found.drive.window.least_tail_pressure is None) == (name == "thrust")


def test_a_collapse_fails_the_case_and_gives_no_settlement():
    soft = {
        "ground__layers__0__thickness": 24,
        "ground__layers__0__cohesion": 25,
        "ground__layers__0__friction_angle": 0,
    }
    drive = {"soil_model": "mohr_coulomb", "beta_t": 1, "tail_pressure": 0, "segments": 32}
    found = run(
        case_of(
            example(
                **soft,
                ring=None,
                motions=None,
                support=None,
                drive=drive,
                ground__layers__0__youngs_modulus=2e4,
            )
        )
    )
    assert (found["drive"]["nonlinear"]["max_settlement"], found.drive.nonlinear.converged) == (None, False)
    assert ("collapse", "fail") in [(x.name, x.verdict) for x in found.findings]
    assert "nonlinear" not in found.drive.design.by_method


def test_a_leaking_lining_is_added_to_the_design_trough_and_to_the_buildings():
    house = {"name": "House", "left": 0, "right": 20, "height": 8}
    found = real(drive__consolidation={"lining_permeability": 1e-6}, drive__buildings=[house]).drive
    assert found.design.method == "long_term"
    assert found.buildings[0].settlement == pytest.approx(found.design.max_settlement, rel=0.01)
    assert found.design.max_settlement > found.design.by_method["gaussian"] + 1e-3


def test_measurements_may_be_typed_by_columns_or_by_points():
    columns = {"offset": [-20, -10, 0, 10, 20], "settlement": ["1 mm", "5 mm", "8 mm", "5 mm", "1.2 mm"]}
    points = [{"offset": x, "settlement": s} for x, s in zip(*columns.values(), strict=True)]
    first, second = (real(drive__measurements=x)["drive"]["fitted"] for x in (columns, points))
    assert first == second and 0.003 < first["volume_loss"] < 0.005


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"drive__wall_friction": 0.5}, "drive.wall_friction.*applies only to soil_model"),
        ({"drive__soil_model": "small_strain"}, r"layers\[1\].vs"),
        ({"drive__soil_model": "mohr_coulomb", "drive__undrained_layers": [9]}, "from 1 to 8"),
        ({"drive__measurements": "nowhere.csv"}, "drive.measurements.*nowhere.csv"),
        ({"drive__measurements": {"offset": [0, 5], "settlement": [8, 5]}}, r"settlement\[1\]"),
        ({"drive__measurements": {"offset": [0, 5], "settlement": [0.008, 0.005]}}, "4 or more offsets"),
    ],
)
def test_real_soil_refuses(changes, message):
    with pytest.raises(InputError, match=message):
        real(**changes)


@pytest.mark.parametrize("thrust", [None, 2e4])
def test_no_thrust_holds_a_face_that_needs_more_than_would_lift_the_ground(thrust):
    found = real(face__overburden_share=0.3, drive__thrust=thrust)
    assert not found.drive.window.holds_face and "no_safe_thrust" in notices(found)
    assert [x.verdict for x in found.findings if x.name == "thrust"] == ["fail"]


def measured(settlement, **changes):
    offset = [-30, -20, -15, -10, -5, 0, 5, 10, 15, 20, 500]  # the last is beyond the model
    table = {"offset": offset, "settlement": [f"{x} mm" for x in settlement]}
    return real(drive__measurements=table, drive__volume_loss=0.001, **changes)


@pytest.mark.parametrize(
    ("middle", "verdict"),
    [([8.6, 9.5, 8.6, 25], "in_doubt"), ([8.2, 10.3, 8.2, 7], "fail"), ([8.6, 9.5, 8.6, 7], None)],
)
def test_a_reading_beyond_the_limit_counts_though_the_fit_is_within_it(middle, verdict):
    found = measured([0.6, 2, 4.6, 6, *middle, 3.8, 2.4, 0])
    assert found.drive.design.max_settlement < 0.01
    assert [x.verdict for x in found.findings if x.name == "measured"] == [verdict] * bool(verdict)


def test_a_second_drive_is_expected_to_lose_what_the_first_was_measured_to(tmp_path):
    rows = [f"{x},{20 * np.exp(-(x**2) / 200):.2f},lining" for x in range(-20, 21, 5)]
    (tmp_path / "read.csv").write_text("\n".join(["offset,settlement (mm),stage", *rows]))
    changes = {"drive__soil_model": None, "drive__volume_loss": 0.002, "drive__measurements": "read.csv"}
    found = run(parse_case(twins(**changes), source=tmp_path / "case.toml")).drive
    assert len(found.fitted.troughs) == 1 and found.design.max_settlement > 0.03


def test_a_consolidation_that_could_not_be_followed_leaves_the_settlement_incomplete(monkeypatch):
    def stalled(self, start, control, given, offset):
        return NonlinearDrive(
            control=control, stages=(), outcome="unconverged", last=start, failed_stage="tail_void", share=0.5
        )

    monkeypatch.setattr(Driver, "drive", stalled)
    found = real(drive__consolidation={"lining": "leaking"}, drive__settlement_limit=0.1)
    assert [x.verdict for x in found.findings if x.name == "settlement"] == ["incomplete"]
    assert "no_long_term" in notices(found)


def test_a_thrust_that_only_an_unknown_drag_makes_safe_is_in_doubt():
    assert [x.verdict for x in real().findings if x.name == "thrust"] == ["in_doubt"]


def test_the_face_does_not_pass_under_a_building_of_unknown_weight():
    house = {"name": "House", "left": -5, "right": 5, "height": 8}
    for more, verdict in (({}, "in_doubt"), ({"pressure": 20}, "pass")):
        found = real(drive__buildings=[house | more])
        assert [x.verdict for x in found.findings if x.analysis == "face"] == [verdict]


def test_a_bare_wall_that_needs_support_does_not_pass_at_a_volume_loss():
    found = real(tunnel__lining=None, drive__soil_model="mohr_coulomb", drive__volume_loss=0.002)
    assert "held_open" in notices(found)
    assert not any(x.reliable for x in found.findings if x.name == "settlement")
