"""Where a case or a log is silent, the program takes a value that can be, and says what it took."""

import numpy as np
import pytest
from helpers import case_of, example, warning_keys
from scipy.optimize import brentq

from tunnelkit import parse_case, run, seismic
from tunnelkit.ground import Bedrock, Ground, Layer


def test_the_starter_gives_its_motion_a_level_and_the_lining_names_one_with_none():
    assert [motion.level for motion in case_of(example()).motions] == ["2-II"]
    lining = {"lining": {"lateral_ratio": 0.5}}
    assert "no_level" not in warning_keys(run(case_of(example() | lining)))
    (notice,) = (
        x for x in run(case_of(example(motions__0__level=None) | lining)).notices if "no_level" in x.key
    )
    assert notice.severity == "action" and "motion L2 has no level" in notice.text()


def test_the_elastic_period_is_exact_where_the_formula_drops_the_deep_layer():
    layers = [Layer(thickness=h, vs=vs, density=1.8) for h, vs in ((2, 80), (12, 300), (3, 250))]
    ground = Ground(layers=layers, bedrock=Bedrock(density=1.8, vs=280))
    motion = seismic.SpectrumDisplacement(
        spectrum=seismic.JraSpectrum(level="1", ground_type="I"), c_n=2, c_a=2
    )
    site = seismic.spectrum_method(ground=ground, motion=motion)

    def at_the_base(period):
        displacement, stress = 1.0, 0.0
        for layer in layers:
            turn, impedance = 2 * np.pi / period * layer.thickness / layer.vs, layer.vs
            displacement, stress = (
                displacement * np.cos(turn) - stress / impedance * np.sin(turn),
                stress * np.cos(turn) + displacement * impedance * np.sin(turn),
            )
        return displacement

    exact = brentq(at_the_base, 0.15, 0.5)
    assert seismic.approximate_period(ground=ground) < 0.5 * exact
    assert site.elastic_period == pytest.approx(exact, rel=1e-4)
    assert "elastic_period" in warning_keys(site)


@pytest.mark.parametrize(("name", "count"), [("盛土（礫質土）", 5), ("砂", 2), ("粘土", 0)])
@pytest.mark.parametrize("thickness", [0.6, 1.6])
def test_an_untested_coarse_soil_is_not_as_soft_as_the_mud_below_it(tmp_path, name, count, thickness):
    rows = f"下端深度,土質,深度,N値\n{thickness},{name},,\n8,シルト,{thickness + 0.4},0\n"
    rows += "8,シルト,4,0\n8,シルト,6,0\n"
    (tmp_path / "log.csv").write_text(rows, encoding="utf-8")
    top = parse_case({"format": 1, "ground": {"file": "log.csv"}}, source=tmp_path / "site.toml").log.layers[
        0
    ]
    assert top.values["spt_n"] == (count, "assumed")
    assert top.get("vs") == pytest.approx(80 * count ** (1 / 3) if count else 50)
