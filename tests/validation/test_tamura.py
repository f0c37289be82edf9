"""Tamura et al., sections 3 and 4."""

import numpy as np
import pytest
from scipy.special import j0, j1, y0, y1

from tunnelkit import vibration
from tunnelkit.course.tamura import printed as paper
from tunnelkit.vibration.levels import HALF_BAND
from tunnelkit.vibration.receivers import Lines


def test_eq_7_as_corrected():
    beta, r, a = 2 * np.pi * 8.33 / 100, paper.DISTANCES, 3
    real, imaginary = (3 * beta * f0(beta * a) - 2 * f1(beta * a) / a for f0, f1 in ((j0, j1), (y0, y1)))
    parts = real * j1(beta * r) + imaginary * y1(beta * r), real * y1(beta * r) - imaginary * j1(beta * r)
    printed = np.hypot(*parts) / (1e4 / 3 * (real**2 + imaginary**2))
    assert np.abs(paper.CAVITY.steady(distance=r, frequency=8.33)) == pytest.approx(printed)


@pytest.mark.parametrize("damping", [0, 0.038])
def test_the_steady_amplitude_is_within_3_percent_of_eq_7(damping):
    decay = np.exp(-vibration.attenuation(damping=damping, wavelength=100 / 8.33) * (paper.DISTANCES - 3))
    exact = paper.PRESSURE * paper.CAVITY.steady(distance=paper.DISTANCES, frequency=8.33, damping=damping)
    found = paper.steady_state(8.33, damping)
    assert np.abs(found) == pytest.approx(np.abs(exact), rel=0.03)
    # The paper's own reference ignores what damping does at the wall, which is 2 to 3 %.
    assert np.abs(found / found[0]) == pytest.approx(
        decay * np.abs(paper.steady_state(8.33) / paper.steady_state(8.33)[0]), rel=0.05
    )


def test_late_in_the_window_the_boundarys_curvature_shows():
    exact = paper.PRESSURE * np.abs(paper.CAVITY.steady(distance=paper.DISTANCES, frequency=8.33))
    plain, sprung = (
        np.abs(np.abs(paper.steady_state(8.33, late=True, curved=c)) / exact - 1).max() for c in (False, True)
    )
    assert sprung < 0.03 < plain < 0.05


def test_the_crest_travels_at_vp_and_spreads_as_a_cylinder():
    _, sharp_speed, sharp_decay, speed, decay = (each.ours for each in paper.cavity_checks())
    assert [sharp_speed, speed] == pytest.approx([100, 100], rel=0.05)
    assert 0.5 < decay < sharp_decay < 0.65


def test_the_first_reflection_vanishes_and_the_second_remains():
    def size(boundary, start):
        found = paper.cavity_response("half sine", frequency=16.67, boundary=boundary)
        return np.abs(found.displacement[2, (found.time > start) & (found.time < start + 0.06)]).max()

    direct = size(None, 0.1)
    assert min(size("I", 0.3), size("II", 0.3), size(None, 0.7)) > 0.4 * direct
    assert size(None, 0.3) < 0.15 * direct
    assert paper.cavity_model().window[2] == pytest.approx(0.7)


def test_the_two_methods_agree_inside_the_window():
    modal = paper.site_response("SII", 0.05)
    lines = Lines.of(paper.blow(), 200 / HALF_BAND, tail=1.0)
    steady = np.interp(
        modal.time, lines.time, lines.history(paper.site_transfer()(lines.frequency, slice(1))[0, 1], 1)
    )
    inside = modal.time < modal.window[1]
    # They differ in mesh, in mass and in the kind of damping.
    assert modal.velocity[1, inside] == pytest.approx(steady[inside], abs=0.1 * np.abs(steady).max())
    assert modal.warnings
