from dataclasses import replace

import numpy as np
import pytest
from helpers import warning_keys

from tunnelkit import InputError, drive
from tunnelkit.course.miyakawa.claims import DRIVING, LINING, R, deep, deep_steps
from tunnelkit.drive.unit_loads import _wall_loads
from tunnelkit.fem import Hole, stages
from tunnelkit.ground import GRAVITY, Ground, Layer

IDLE = drive.Driving(thrust=0, face_force=0, tail_pressure=0, beta_j=0, beta_t=0, beta_s=0)


def shallow(**more):
    sand = Layer(
        thickness=30, soil="sand", density=1.9, youngs_modulus=5e4, poisson=0.3, cohesion=0, friction_angle=35
    )
    values = {"ground": Ground(layers=[sand], water_table=3), "tunnels": [Hole(depth=20, radius=4)]}
    return drive.DriveSection(**values | {"lining": replace(LINING, axial_stiffness=1e7, mass=0.5)} | more)


def read(section, driving, **lines):
    return drive.Instruments(drive.solve_drive(section, segments=64), **lines).read(
        [driving] * len(section.tunnels)
    )


def test_the_area_loss_and_the_lining_of_a_deep_tunnel():
    found, (inward, pressure) = read(deep(), DRIVING), deep_steps()
    assert [s.name for s in found] == ["thrust", "tail_void", "lining"]
    assert [s.area_loss for s in found] == pytest.approx(2 * inward / R, rel=2e-3)
    assert found[2].linings[0].axial == pytest.approx(pressure * R, rel=5e-3)
    assert found[2].linings[0].earth_pressure == pytest.approx(pressure, rel=0.02)


def test_two_bare_holes_dug_in_turn_equal_both_dug_at_once():
    """It holds only if the second drive releases the stress that the first has added."""
    section = shallow(lining=None, tunnels=[Hole(depth=20, radius=4), Hole(offset=8.4, depth=20, radius=4)])
    last = read(section, replace(IDLE, beta_t=0.35, beta_s=1), offsets=[4.2])
    model = drive.solve_drive(section, segments=64)
    load = sum(_wall_loads(section, model.model, tunnel)[:, :2].sum(axis=1) for tunnel in section.tunnels)
    at_once = model.model.stage(dug=[0, 1])(load).reshape(-1, 2)
    ground = model.mesh.nodes_of(model.model.ground([0, 1]))
    assert (model.nodal @ last[5].weights)[ground] == pytest.approx(at_once[ground], abs=1e-9)


def test_incompressible_ground_brings_the_whole_loss_to_the_surface():
    clay = Layer(thickness=30, density=1.8, youngs_modulus=3e4, poisson=0.4999, k0=1)
    stage = read(shallow(ground=Ground(layers=[clay])), replace(IDLE, beta_t=0.3))[1]
    assert stage.volume_loss == pytest.approx(stage.area_loss, rel=5e-3)
    assert np.trapezoid(stage.settlement, stage.offset) == pytest.approx(
        stage.volume_loss * 16 * np.pi, rel=5e-3
    )


def test_the_face_force_has_the_water_and_the_surcharge():
    ground = replace(shallow().ground, surcharge=10)
    water = GRAVITY * 17
    expected = (1 - np.sin(np.radians(35))) * (10 + 1.9 * GRAVITY * 20 - water) + water
    assert drive.face_force_at_rest(ground=ground, tunnel=Hole(depth=20, radius=4)) == pytest.approx(
        16 * np.pi * expected
    )


def test_a_zone_over_the_whole_model_is_a_change_of_modulus():
    zone = drive.ImprovedZone(left=-999, right=999, top=0, bottom=99, youngs_modulus=1e5, poisson=0.3)
    plain, improved = (read(shallow(zones=zones), replace(IDLE, beta_t=0.3))[1] for zones in ([], [zone]))
    assert improved.settlement == pytest.approx(plain.settlement / 2)


def test_a_borehole_through_the_tunnel_has_no_reading_once_it_is_dug():
    thrust, tail, _ = read(shallow(), replace(IDLE, beta_t=0.3), offsets=[0])
    line = tail.boreholes[0]
    assert not np.ma.is_masked(thrust.boreholes[0].settlement)
    assert list(line.settlement.mask) == list(np.abs(line.depth - 20) < 4)
    assert line.settlement[0] == pytest.approx(np.interp(0, tail.offset, tail.settlement))


@pytest.fixture(scope="module")
def analysis():
    operation = drive.Operation(thrust=15000, tail_pressure=200)
    return drive.analyse_drive(section=shallow(), operations=[operation], segments=32)


def test_new_values_solve_nothing(analysis, monkeypatch):
    monkeypatch.setattr(stages, "factorise", None)
    changed = replace(analysis.drivings[0], thrust=40000, tail_pressure=100, beta_t=0.5)
    assert analysis.instruments.read([changed])[-1].max_settlement > analysis.max_settlement


def test_the_windows_edges_are_where_a_limit_is_just_met(analysis):
    def worst(**changes):
        found = [
            s
            for r in (True, False)
            for s in analysis.instruments.read([replace(analysis.drivings[0], **changes)], rebound=r)
        ]
        return max(s.max_settlement for s in found), max(s.max_heave for s in found)

    limits = {"settlement_limit": worst(tail_pressure=220)[0], "heave_limit": worst(tail_pressure=280)[1]}
    window = drive.operating_window(instruments=analysis.instruments, drivings=analysis.drivings, **limits)
    assert (window.least_tail_pressure, window.greatest_tail_pressure) == pytest.approx((220, 280))
    assert worst(thrust=window.thrust[50], tail_pressure=window.tail_pressure[9]) == pytest.approx(
        (window.settlement[9, 50], window.heave[9, 50])
    )


def test_beta_s_is_terzaghis_pressure_with_the_water_over_the_overburden(analysis):
    width, friction = 4 / np.tan(np.radians(31.25)), np.tan(np.radians(35))
    soil = (1.9 * 16 - 13) / 16 * width / friction * (1 - np.exp(-friction * 16 / width))
    assert analysis.drivings[0].beta_s == pytest.approx((soil + 13) / (1.9 * 16))


@pytest.mark.parametrize(
    ("section", "options", "operation", "expected"),
    [
        ({"tunnels": [Hole(depth=20, radius=2)]}, {}, {}, {"diameter", "no_thrust", "no_tail_pressure"}),
        (
            {"ground": Ground(layers=[Layer(thickness=30, density=1.6, youngs_modulus=2e3, poisson=0.45)])},
            {},
            {},
            {"soil", "no_strength", "no_profile", "large", "limits"},
        ),
        ({}, {"tail_length": 6}, {"thrust": 100, "tail_pressure": 50}, {"tail_length", "thrust", "water"}),
        ({"margin": 12}, {}, {"tail_pressure": 400}, {"blow_out", "narrow", "rebound"}),
        ({}, {}, {"beta_t": 1, "beta_s": 0.1, "tail_pressure": 0}, {"tension"}),
        ({"lining": None}, {}, {}, {"unlined"}),
    ],
)
def test_warnings(analysis, section, options, operation, expected):
    found = drive.analyse_drive(
        section=shallow(**section), operations=[drive.Operation(**operation)], segments=32, **options
    )
    assert expected <= set(warning_keys(found))
    assert not {"diameter", "soil", "thrust", "blow_out", "narrow", "tension"} & set(warning_keys(analysis))


def test_computed_factors_replace_the_papers_and_their_warnings():
    section = shallow(tunnels=[Hole(depth=20, radius=2)])
    found = drive.analyse_drive(
        section=section, operations=[drive.Operation(tail_pressure=100)], factors="computed", segments=32
    )
    assert "diameter" not in warning_keys(found)
    assert found.drivings[0].beta_j == found.sourced[0].thrust_factor.surface
    # The same void is twice as long beside this diameter as beside the paper's.
    assert (
        found.drivings[0].beta_t
        > drive.tail_factor(shallow(), tail_length=2, tail_pressure=100, segments=24).surface
    )


def test_a_deeper_base_does_not_clear_a_building_by_its_rebound():
    def strain(thickness):
        ground = replace(shallow().ground, layers=[replace(shallow().ground.layers[0], thickness=thickness)])
        building = drive.Building(name="b", left=4, right=24, height=10)
        found = drive.analyse_drive(
            section=shallow(ground=ground), operations=[drive.Operation()], buildings=[building], segments=32
        )
        return found.buildings[0].tensile_strain

    assert strain(60) > 0.9 * strain(27)


def test_bad_values_are_refused():
    with pytest.raises(InputError, match=r"beta_t = 1\.5"):
        replace(IDLE, beta_t=1.5)
    with pytest.raises(InputError, match="one for each tunnel"):
        drive.analyse_drive(section=shallow(), operations=[])
