import json

import pytest
from helpers import CASES, ROOT, case_of, example, metro

import tunnelkit
from tunnelkit import parse_case, run
from tunnelkit.runtime.installed import program_digest


def test_the_documented_keys():
    results = json.loads(run(case_of(metro()).only("ring", "support")).to_json())
    assert (results["format"], results["version"]) == (1, tunnelkit.__version__)
    assert all(isinstance(warning, str) for warning in results["warnings"])
    ring = results["ring"]["L2"]
    for force in ("moment", "shear", "axial"):
        assert len(ring[force]) == len(ring["angle"])
        assert ring[f"max_{force}"] == max(map(abs, ring[force]))
        assert ring["approximate"][f"max_{force}"] > 0
    assert 0 < results["support"]["minimum_pressure"] < results["support"]["terzaghi_pressure"]


def test_units_do_not_change_the_results():
    other = example(tunnel__depth="1500 cm", tunnel__lining__youngs_modulus="33000 N/mm2")
    assert run(parse_case(other)).to_json() == run(parse_case(example())).to_json()


@pytest.mark.parametrize("name", ["starter", "shiba-1"])
def test_a_sound_case_has_no_warning(name):
    assert run(parse_case(example(name)))["warnings"] == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"tunnel__lining__youngs_modulus": 34.3}, "tunnel.lining.youngs_modulus = 34.3 kPa is outside"),
        ({"ground__layers__0__unit_weight": 1.8}, "unit_weight = 1.8 kN/m³"),
        ({"ground__layers__0__friction_angle": 0.52}, "radians"),
        (
            {
                "ground__layers__0__curve": {
                    "strain": [1e-3, 0.1, 1],
                    "modulus_ratio": [1, 0.35, 0.06],
                    "damping": [0, 0, 0],
                }
            },
            "not percent",
        ),
        ({"ground__layers__0__vp": 1500, "ground__layers__0__poisson": 0.25}, "Poisson's ratio of 0.49"),
        ({"ring": None, "support": None}, "no analysis"),
    ],
)
def test_implausible_input_warns(changes, expected):
    assert expected in run(parse_case(example(**changes)))["warnings"][0]


def test_a_warning_names_its_motion_unless_all_share_it():
    motions = [{"name": "mild", "surface_displacement": 0.05}, {"name": "wild", "surface_displacement": 0.9}]
    warnings = run(
        parse_case(example(motions=motions, tunnel__depth=9, support=None, ring__finite_element=False))
    )["warnings"]
    assert [warning.split(":")[0] for warning in warnings] == ["Motion wild", "Ring", "Ring", "Motion wild"]


def test_the_version_is_one_in_the_citation_and_the_manual_and_results_carry_the_digest():
    results = tunnelkit.run(tunnelkit.load_case(CASES / "shiba-3.toml"))
    assert results["digest"] == program_digest() and len(program_digest()) == 64
    assert f"\nversion: {tunnelkit.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    upgrading = (ROOT / "docs" / "upgrading.md").read_text(encoding="utf-8")
    assert upgrading.split("\n## ")[1].startswith(f"{tunnelkit.__version__}\n")
