from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import case_of, example

from tunnelkit import InputError, run
from tunnelkit.analyses.train.findings import findings
from tunnelkit.analyses.train.run import _foundation
from tunnelkit.analyses.train.table import TrainTable
from tunnelkit.case.schema import Footprint
from tunnelkit.vibration.train import Calibration, analyse_train

QUICK = {"speed": "80 km/h", "method": "pipe_in_pipe", "highest_frequency": 4}


@pytest.fixture(scope="module")
def plain():
    """One band's solution stands for every band of both models."""
    found = run(case_of(example("tamura", vibration=None, train=QUICK))).train
    bands = found.ground.pipe_in_pipe * 14
    ground = replace(found.ground, bands=np.arange(6.0, 20), elements=bands, pipe_in_pipe=bands)
    return analyse_train(ground, found.train)


def calibrated(plain, count, change):
    levels = plain.receivers[0].band_velocity_level[:count] + change
    measured = Calibration(point=0, frequency=plain.band_frequency[:count], velocity_level=levels)
    return analyse_train(plain.ground, plain.train, measured=measured)


def verdict(found, margin):
    table = TrainTable(speed=20, limits={"vdb": found.receivers[0].vdb + margin})
    results = SimpleNamespace(case=SimpleNamespace(table=lambda kind: table, other_tunnels=[]))
    return next(x.verdict for x in findings(results, found) if x.name == "vdb")


def test_only_the_bands_that_were_measured_are_surer(plain):
    assert [verdict(plain, margin) for margin in (9.9, 10.1)] == ["in_doubt", "pass"]
    assert verdict(calibrated(plain, 2, 1), 6) == "in_doubt"
    assert verdict(calibrated(plain, 14, 1), 6) == "pass"


def test_a_spectrum_given_in_vdb_passes_nothing(plain):
    found = calibrated(plain, 14, -28.1)
    assert "train.warning.measured_low" in [x.key for x in found.warnings]
    assert [verdict(found, margin) for margin in (20, 39)] == ["in_doubt", "pass"]


def test_a_frame_of_three_storeys_may_be_of_timber():
    house = Footprint("", 0, 8, 0, None, 9.5, "frame")
    assert _foundation(house) == "timber"
    assert (
        _foundation(house._replace(height=24))
        == _foundation(house._replace(structure="masonry"))
        == "masonry"
    )


def test_a_point_on_a_rigid_base_is_refused():
    data = example("tamura", vibration=None, train=QUICK)
    data["ground"].pop("bedrock", None)
    data["train"] = QUICK | {"receivers": [{"offset": 0, "depth": case_of(data).ground.thickness}]}
    with pytest.raises(InputError, match="rigid base"):
        run(case_of(data))


def test_too_little_damping_is_blamed_on_the_bedrock():
    rock = {"density": 2.1, "vs": 500, "poisson": 0.3, "damping": 0.002}
    with pytest.raises(InputError, match=r"bedrock\.damping"):
        case_of(example("tamura", vibration=None, train=QUICK, ground__bedrock=rock))
