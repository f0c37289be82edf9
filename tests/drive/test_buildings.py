import numpy as np
import pytest

from tunnelkit import drive
from tunnelkit.fem import Hole

TROUGH = drive.GaussianTrough(tunnel=Hole(depth=20, radius=4), volume_loss=0.02, trough_width=0.5)


def under_trough(left, right, **more):
    building = drive.Building(name="b", left=left, right=right, height=10, **more)
    return drive.worst_distortion(building, {"last": TROUGH.at(building.offsets)})


def test_at_its_inflection_the_gaussian_trough_moves_towards_the_axis():
    assert TROUGH.at(np.array([10.0]))[0] == pytest.approx(
        TROUGH.max_settlement * np.exp(-0.5) * np.array([-0.5, 1])
    )


def test_a_building_between_the_inflections_sags_and_is_compressed():
    found, peak = under_trough(-10, 10), TROUGH.max_settlement
    assert (found.mode, found.span) == ("sagging", pytest.approx(20, abs=0.2))
    assert found.deflection_ratio == pytest.approx(peak * (1 - np.exp(-0.5)) / 20, rel=0.01)
    assert found.horizontal_strain == pytest.approx(-peak * np.exp(-0.5) / 20, rel=0.01)
    assert found.slope == pytest.approx(peak * np.exp(-0.5) / 10, rel=1e-3)
    assert found.tensile_strain == max(found.bending_strain, found.diagonal_strain)


def test_still_ground_under_a_long_building_does_not_dilute_its_strain():
    short, long = under_trough(10, 25), under_trough(10, 90)
    assert short.mode == long.mode == "hogging"
    assert long.tensile_strain == pytest.approx(short.tensile_strain, rel=0.03)
    assert short.horizontal_strain > 0


@pytest.mark.parametrize(
    ("percent", "category"),
    [
        (0, "negligible"),
        (0.049, "negligible"),
        (0.051, "very slight"),
        (0.1, "slight"),
        (0.2, "moderate"),
        (0.31, "severe"),
    ],
)
def test_categories(percent, category):
    building = drive.Building(name="b", left=0, right=10, height=5)
    moved = np.stack([percent / 100 * building.offsets, 0 * building.offsets], axis=1)
    assert drive.worst_distortion(building, {"still": 0 * moved, "moved": moved}).category == category


def test_a_ripple_of_the_mesh_does_not_cut_a_span_short():
    building = drive.Building(name="b", left=10, right=25, height=10)
    moved = TROUGH.at(building.offsets) + np.outer(2e-5 * np.sin(3 * building.offsets), [0, 1])
    assert drive.worst_distortion(building, {"last": moved}).tensile_strain == pytest.approx(
        under_trough(10, 25).tensile_strain, rel=0.1
    )


def test_the_profile_follows_figure_9():
    profile = drive.DriveProfile(
        thrust_settlement=-1,
        tail_settlement=10,
        height=20,
        diameter=8,
        friction_angle=30,
        shield_length=7,
        tail_length=2,
    )
    assert (profile.thrust_reach, profile.tail_reach) == pytest.approx((24 * 3**0.5, 17))
    distance = np.array([-99, -25, -8, 9, 8 * 3**0.5, 99])
    assert profile.tail_share(distance) == pytest.approx([10, 10, 10 * (1 - 0.5**0.5), 0, 0, 0])
    assert profile.thrust_share(distance)[[0, 2, 4, 5]] == pytest.approx([-1, -1, -0.5, 0])
