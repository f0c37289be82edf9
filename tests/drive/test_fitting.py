from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tunnelkit import InputError
from tunnelkit.drive import DriveSection, Driving, GaussianTrough, Measurements, fit_measurements, solve_drive
from tunnelkit.drive.unit_loads import STAGES
from tunnelkit.fem import Hole, Lining
from tunnelkit.files.settlements import read_settlements
from tunnelkit.ground import Ground, Layer

TUNNELS = Hole(depth=15, radius=3), Hole(offset=14, depth=15, radius=3)
DRIVING = Driving(thrust=9e3, face_force=5e3, tail_pressure=120, beta_j=0.3, beta_t=0.35, beta_s=0.7)
OFFSET = np.arange(-20, 35, 3.0)


@cache
def model(count):
    ground = Ground(layers=[Layer(thickness=24, density=1.8, youngs_modulus=2e4, poisson=0.3)])
    lining = Lining(thickness=0.3, axial_stiffness=1e7, bending_stiffness=6e4)
    return solve_drive(DriveSection(ground=ground, tunnels=TUNNELS[:count], lining=lining), segments=24)


def trough(index, loss, width):
    return GaussianTrough(tunnel=TUNNELS[index], volume_loss=loss, trough_width=width).at(OFFSET)[:, 1]


def fitted(settlement, count=1, offset=OFFSET, **more):
    return fit_measurements(
        Measurements(offset=offset, settlement=settlement, **more), model(count), [DRIVING] * count
    )


def test_the_intervals_hold_about_95_times_in_100_and_noise_is_no_outlier():
    noise = np.random.default_rng(0).normal(0, 5e-4, (60, len(OFFSET)))
    fits = [fitted(trough(0, 0.01, 0.45) + each) for each in noise]
    for key, true in (("volume_loss_interval", 0.01), ("trough_width_interval", 0.45)):
        assert 53 <= sum(getattr(x, key)[0] < true < getattr(x, key)[1] for x in fits) < 60
    assert sum(bool(x.outliers) for x in fits) <= 2


def test_two_outliers_do_not_mask_each_other():
    settlement = trough(0, 0.01, 0.45) + np.random.default_rng(1).normal(0, 2e-4, len(OFFSET))
    settlement[[6, 13]] += 0.008
    found = fitted(settlement)
    assert [x.number for x in found.outliers] == [7, 14]
    assert found.volume_loss == pytest.approx(0.01, rel=0.03)
    assert found.with_outliers[0].volume_loss > 0.0105


def test_twins_share_a_width_unless_the_first_was_read_alone():
    found = fitted(trough(0, 0.006, 0.4) + trough(1, 0.011, 0.4), 2)
    assert [x.volume_loss for x in found.troughs] == pytest.approx([0.006, 0.011], rel=1e-4)
    first = trough(0, 0.006, 0.4)
    stage = ["lining"] * len(OFFSET) + [None] * len(OFFSET)
    apart = fitted(np.append(first, first + trough(1, 0.011, 0.55)), 2, np.tile(OFFSET, 2), stage=stage)
    assert [x.trough_width for x in apart.troughs] == pytest.approx([0.4, 0.55], rel=1e-4)


def test_readings_after_each_stage_give_back_all_three_factors_and_a_final_trough_only_one():
    true = replace(DRIVING, beta_j=0.45, beta_t=0.6, beta_s=0.9)
    read = (model(1).at(OFFSET, 0.0)[:, 1] @ model(1).weights([true])).T
    found = fitted(
        read.ravel(), offset=np.tile(OFFSET, 3), stage=list(np.repeat(STAGES[:3], len(OFFSET)))
    ).factors
    assert (found.beta_j, found.beta_t, found.beta_s) == pytest.approx((0.45, 0.6, 0.9), rel=1e-3)
    assert fitted(read[-1]).factors.to_dict().keys() == {"beta_t", "misfit"}


def test_points_on_the_far_flank_decide_nothing():
    assert not fitted(np.array([2, 1, 2, 0, 1]) * 1e-4, offset=np.arange(25.0, 30)).decided


@pytest.mark.parametrize(
    "text",
    [
        "offset,settlement\n-5,0.004\n0,0.0125\n",
        "Site 3\nSettlement [mm];Offset [m];remarks\n4;-5;kerb\n12,5;0;\n",
        "測点,水平距離(m),沈下量(mm)\nA,-5,4\nB,0,12.5\n",
        "offset,settlement\nm,cm\n-5,0.4\n0,1.25\n",
        "offset,settlement\n-5,4 mm\n0,12.5 mm\n",
    ],
)
def test_a_table_is_read_in_its_own_units(text, tmp_path):
    found = read_settlements(text.encode(), tmp_path / "a.csv")
    assert [*found.offset, *found.settlement] == pytest.approx([-5, 0, 0.004, 0.0125])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("offset,settlement\n-5,4\n0,12\n", "no unit"),
        ("offset,settlement (mm)\n-5,-4\n0,-12\n", "must be positive"),
        ("offset,settlement (mm)\n-5,\n0,12\n", "line 2: has no"),
        ("offset,settlement (mm),depth\n-5,4,3\n", 'column "depth"'),
        ("offset,settlement (mm),stage\n-5,4,end\n", 'stage "end"'),
        ("offset,settlement (kPa)\n-5,4\n", "line 2"),
        ("1,2\n3,4\n", "needs a heading"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(text, message, tmp_path):
    with pytest.raises(InputError, match=rf"a\.csv.*{message}"):
        read_settlements(text.encode(), tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("offset,settlement\n0,8 mm\n5,3 mm\n20,0.2", "0.2 with no unit"),
        ("offset,settlement (mm)\n0,8\n5,999\n20,1", "no reading"),
        ("offset,settlement (m)\n0,8\n5,3", "check its unit"),
    ],
)
def test_a_forgotten_unit_or_a_mark_for_no_reading_is_not_a_settlement(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_settlements(text.encode(), tmp_path / "read.csv")
