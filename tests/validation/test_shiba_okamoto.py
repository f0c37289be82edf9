"""Shiba & Okamoto (1991), Tables 1 to 4 and the statements of sections 4 to 6."""

import numpy as np
import pytest
from helpers import CASES

import tunnelkit
from tunnelkit.course.shiba_okamoto import printed as paper

# The printed axial forces are up to 0.5 % above both of our solutions (docs/errata.md).
TOLERANCE = 0.006


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_table_3_from_the_example_case_files(number):
    ring = tunnelkit.run(tunnelkit.load_case(CASES / f"shiba-{number}.toml"))["ring"]["100 Gal"]
    for method, ours in (("series", ring), ("approximate", ring["approximate"])):
        for key, printed in paper.PAPER["table_3"][method].items():
            assert ours[key] == pytest.approx(float(printed[number - 1]), rel=TOLERANCE)


def test_only_the_case_near_the_bedrock_warns():
    assert [[w.key for w in paper.case(n)[0].warnings] for n in (1, 2, 3, 4)] == [
        [],
        ["ring.warning.bedrock"],
        [],
        [],
    ]


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_where_the_forces_peak_and_what_winkler_springs_lose(number):
    series, winkler = paper.case(number)[0], paper.case(number, "winkler")[0]
    least, most = paper.PAPER["section_5"]["peak_angle"]
    assert least <= series.peak_angle("moment") <= most
    assert least <= series.peak_angle("axial") <= most
    assert series.peak_angle("shear") == 180
    assert 1 - winkler.max_axial / series.max_axial > abs(1 - winkler.max_moment / series.max_moment)


@pytest.mark.parametrize("ratios", paper.STUDIES.values())
def test_the_trends_of_figure_8(ratios):
    series, _ = paper.parameter_study(**ratios)
    assert (series.moment > series.axial).all()
    assert (np.diff(series.axial, axis=1) > 0).all()
    for force in (series.moment, series.shear, series.axial):
        assert (np.diff(force, axis=0) > 0).all()


def test_bending_peaks_in_soft_ground():
    vs = np.arange(40.0, 200.0)
    series, _ = paper.parameter_study(diameter_ratio=0.2, depth_ratio=0.5, vs=vs)
    least, most = paper.PAPER["section_5"]["peak_vs"]
    assert least <= vs[series.moment.argmax()] <= most
    assert least <= vs[series.shear.argmax()] <= most
