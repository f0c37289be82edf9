import numpy as np
import pytest

from tunnelkit import InputError
from tunnelkit.files.settlements import read_settlements
from tunnelkit.verification.settlement import DRIVING, GAUGES, fitted, model, trough


def test_the_intervals_hold_about_95_times_in_100_and_noise_is_no_outlier():
    noise = np.random.default_rng(0).normal(0, 5e-4, (60, len(GAUGES)))
    fits = [fitted(trough(0, 0.01, 0.45) + each) for each in noise]
    for key, true in (("volume_loss_interval", 0.01), ("trough_width_interval", 0.45)):
        assert 53 <= sum(getattr(x, key)[0] < true < getattr(x, key)[1] for x in fits) < 60
    assert sum(bool(x.outliers) for x in fits) <= 2


def test_two_outliers_do_not_mask_each_other():
    settlement = trough(0, 0.01, 0.45) + np.random.default_rng(1).normal(0, 2e-4, len(GAUGES))
    settlement[[6, 13]] += 0.008
    found = fitted(settlement)
    assert [x.number for x in found.outliers] == [7, 14]
    assert found.volume_loss == pytest.approx(0.01, rel=0.03)
    assert found.with_outliers[0].volume_loss > 0.0105


def test_a_final_trough_gives_only_one_factor():
    read = (model(1).at(GAUGES, 0.0)[:, 1] @ model(1).weights([DRIVING])).T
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
        ("Settlement is positive\noffset,settlement (mm)\n-5,-4\n0,-12\n", "must be positive"),
        ("offset,settlement (mm)\n,4\n0,12\n", "line 2: has no"),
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
        ("offset,settlement (mm)\n0,8\n5,8888\n20,1", "no reading"),
        ("offset,settlement (m)\n0,8\n5,3", "check its unit"),
    ],
)
def test_a_forgotten_unit_or_a_mark_for_no_reading_is_not_a_settlement(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_settlements(text.encode(), tmp_path / "read.csv")
