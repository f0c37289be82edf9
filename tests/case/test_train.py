import pytest
from helpers import case_of, example, warning_keys

from tunnelkit import InputError, run


def train(**table):
    quick = {"speed": "80 km/h", "method": "pipe_in_pipe", "highest_frequency": 16}
    return run(case_of(example("tamura", vibration=None, train=quick | table)))


def verdicts(results):
    return {finding.name: finding.verdict for finding in results.findings if finding.verdict}


def test_a_speed_alone_runs_a_typical_metro_and_says_so():
    found = train(method="both")
    assert {"typical", "accuracy", "bands"} <= set(warning_keys(found))
    assert (
        len(found["train"]["receivers"][0]["band_velocity_level"]) == len(found.train.model_difference) == 7
    )
    assert found.verdict is None


def test_a_limit_is_never_met_by_leaving_bands_out_or_within_the_models_error():
    assert verdicts(train(limits={"vdb": 150})) == {"vdb": "incomplete"}
    whole = {"method": "both", "highest_frequency": 80, "elements_per_wavelength": 2}
    found = train(**whole, limits={"vdb": 10, "vibration_level": 150, "band_velocity": "0.02 mm/s"})
    assert verdicts(found) == {"vdb": "fail", "vibration_level": "pass", "band_velocity": "in_doubt"}


def test_a_slab_is_designed_on_when_it_is_given_and_its_resonance_is_named():
    found = train(slab={"mass": 3, "frequency": 10}, limits={"criteria": "homes"})
    assert found.train.form == "slab" and "slab_worse" in warning_keys(found)
    assert {x.name: x.limit for x in found.findings if x.limit}["vdb"] == 72


def test_a_point_load_falls_along_the_tunnel_and_wet_ground_is_warned_of():
    load = {"kind": "point", "frequency": 10, "amplitude": "1000 N"}
    table = {"load": load, "receivers": [{"offset": 5}, {"offset": 5, "along": 40}]}
    found = run(
        case_of(example("tamura", vibration=table, ground__water_table=9, ground__layers__1__poisson=0.3))
    )
    near, far = found["vibration"]["receivers"]
    assert far["along"] == 40 and 1e-7 > near["peak_displacement"] > 3 * far["peak_displacement"]
    assert "unsaturated" in warning_keys(found) and "line_source" not in warning_keys(found)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"receivers": [{"offset": 0, "depth": 10}]}, "inside the tunnel"),
        ({"rail": "fra_6", "rail_roughness": {"wavelength": [0.1, 1], "level": [0, 20]}}, "not both"),
        (
            {
                "receivers": [{"offset": 1000}],
                "method": "both",
                "highest_frequency": 80,
                "elements_per_wavelength": 40,
            },
            "bring the receivers nearer",
        ),
        ({"receivers": [{"offset": 9000}]}, r"receivers\[1\].offset = 9000.*at most 1000 m"),
        ({"elements_per_wavelength": 51}, "at most 50"),
        ({"rail_roughness": {"wavelength": [1] * 201, "level": [0] * 201}}, "limit of 200"),
        (
            {"measured": {"offset": 0, "frequency": [10, 10.5], "velocity_level": [70, 70]}},
            "another one-third",
        ),
    ],
)
def test_refused(table, message):
    with pytest.raises(InputError, match=message):
        train(**table)


def test_a_far_receiver_in_very_slow_ground_is_refused_before_it_is_solved():
    table = {"speed": 20, "method": "pipe_in_pipe", "receivers": [{"offset": 1000}]}
    slow = {"ground__layers__0__vs": 30, "ground__layers__0__damping": 0.005}
    with pytest.raises(InputError, match=r"plane waves.*limit is 2,000,000"):
        run(case_of(example("tamura", vibration=None, train=table, **slow)))
