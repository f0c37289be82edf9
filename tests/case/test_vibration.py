import json

import numpy as np
import pytest
from helpers import example, warning_keys

from tunnelkit import InputError, parse_case, run

HARMONIC = {"kind": "harmonic", "frequency": 10, "amplitude": 2}


def case(folder=None, **vibration):
    data = example(
        ring=None,
        support=None,
        motions=None,
        ground__bedrock=None,
        ground__layers__0__damping=0.05,
        vibration=vibration,
    )
    return parse_case(data, source=folder / "case.toml" if folder else "case")


def test_a_harmonic_load_gives_the_fixed_keys():
    receivers = [{"offset": -8, "depth": 0}, {"offset": 8}]
    left, right = json.loads(run(case(load=HARMONIC, receivers=receivers)).to_json())["vibration"][
        "receivers"
    ]
    assert left["peak_acceleration"] == pytest.approx(20 * np.pi * left["peak_velocity"])
    assert left["peak_velocity"] == pytest.approx(20 * np.pi * right["peak_displacement"])


def test_an_amplitude_takes_the_unit_of_its_place():
    assert case(load=HARMONIC | {"amplitude": "1 tf/m"}).vibration.load.amplitude == 9.80665
    assert case(load=HARMONIC | {"amplitude": "500 Pa", "applied_at": "wall"}).vibration.load.amplitude == 0.5


def test_a_record_of_a_pulse_is_that_pulse(tmp_path):
    time = np.arange(0, 0.3, 0.002)
    rows = "".join(f"{t:.3f};{1000 * np.sin(10 * np.pi * t) * (t < 0.1):.3f}\r\n" for t in time).replace(
        ".", ","
    )
    (tmp_path / "荷重.csv").write_bytes(f"時間 (s);荷重 (N/m)\r\n{rows}".encode("cp932"))
    loads = {"kind": "record", "file": "荷重.csv"}, {"kind": "pulse", "amplitude": 1, "duration": 0.1}
    record, pulse = (run(case(tmp_path, load=load, highest_frequency=16)) for load in loads)
    assert record.vibration.receivers[0].peak_velocity == pytest.approx(
        pulse.vibration.receivers[0].peak_velocity, rel=0.02
    )
    assert "荷重.csv" in record.case.digests


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"ground__layers__0__damping": 0},
        {"ground__layers__0__damping": 1e-3},
        {"ground__bedrock": {"density": 2.5, "vs": 2000, "poisson": 0.25}},
    ],
)
def test_ground_that_would_ring_for_ever_is_refused_before_it_is_meshed(monkeypatch, changes):
    monkeypatch.setattr("tunnelkit.vibration.frequency_domain.graded_mesh", None)
    changes = {"ground__bedrock": None, "ground__layers__0__damping": None} | changes
    with pytest.raises(InputError, match=r"\[vibration\]: damping is needed.*at least 0.005.*layers: 1\."):
        run(parse_case(example(vibration={"highest_frequency": 40}, **changes)))


def test_an_empty_table_says_what_it_took():
    assert "no_load" in warning_keys(run(case(highest_frequency=8)))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"load": HARMONIC | {"amplitude": "3 kPa"}}, "load.amplitude.*wrong dimension"),
        ({"load": {"kind": "pulse", "amplitude": 1}}, 'load.duration: is missing; kind = "pulse"'),
        ({"load": HARMONIC | {"duration": 1}}, "load.duration = 1: does not apply"),
        ({"load": {"kind": "record", "file": "none.csv"}}, "load.file.*cannot be read"),
        ({"load": {"kind": "record", "file": "bare.csv"}}, "states no unit"),
        ({"load": {"kind": "record", "file": "bare.csv", "unit": "Gal"}}, "wrong dimension"),
        ({"receivers": [{"offset": 1, "depth": 15}]}, r"receivers\[1\]: is inside the tunnel"),
        ({"receivers": [{"offset": 1, "depth": 400}]}, "must be within the layers"),
        (
            {"load": HARMONIC | {"applied_at": "wall"}, "slab": {"mass": 3, "frequency": 9}},
            "slab: needs a load",
        ),
        ({"highest_frequency": 2000}, r"(?s)case.toml.*\[vibration\]: the model would have"),
    ],
)
def test_faults_name_their_key(tmp_path, table, message):
    (tmp_path / "bare.csv").write_text("0,0\n0.01,1\n0.02,0\n", encoding="utf-8")
    with pytest.raises(InputError, match=message):
        run(case(tmp_path, **table))
