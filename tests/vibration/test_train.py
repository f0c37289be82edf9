"""The closed forms and the reference values are among the claims of `tunnelkit verify`."""

from functools import cache

import numpy as np
import pytest

from tunnelkit.ground import Ground, Layer
from tunnelkit.verification.trains import ALONG, EXACT_TUBE, PIPE, POINTS, section
from tunnelkit.vibration import (
    Calibration,
    Place,
    Train,
    analyse_train,
    as_waves_see_it,
    solve_ground,
    transfer,
)
from tunnelkit.vibration.assessment import Exposure, a_weighting
from tunnelkit.vibration.elements import GuidedModel
from tunnelkit.vibration.pipe_in_pipe import pipe_in_pipe


@pytest.mark.slow
def test_refined_elements_meet_the_exact_tube_at_30_hz():
    model = GuidedModel(section(), PIPE, POINTS, 30, fineness=9, segments=64, surface=False)
    moved, converged = model.of_point(30, ALONG)
    assert converged and 1e9 * moved[:4, 1] == pytest.approx(EXACT_TUBE[30], rel=0.01)


def test_at_no_wavenumber_the_elements_are_the_line_source():
    layered, points = section({"thickness": 5, "vs": 140}, {"thickness": 20}), np.array([[0, 0], [9, 0.0]])
    found, _ = GuidedModel(layered, None, points, 12, fineness=7, segments=48).receptances(12, 0.005)
    line = transfer(layered, points=points, lowest=12, highest=12, elements_per_wavelength=7)(12)[:, 1, 0]
    assert found.receivers[:, 0] == pytest.approx(line, rel=0.01)


def test_reciprocity_between_the_invert_and_the_surface():
    model = GuidedModel(section(), PIPE, np.array([[0, 0], [0, 20.0]]), 12)
    forth, back = (model.of_point(12, np.array([6.0, 6]), source)[0] for source in (1, 0))
    assert forth[0, 1] == pytest.approx(back[1, 1], rel=0.005)


def test_saturated_soil_does_not_lock_and_the_two_models_agree_in_layers():
    wet, points = (
        section({"thickness": 6, "vs": 120}, {"thickness": 22}, vp=1500),
        np.array([[0, 0], [12, 0.0]]),
    )
    coarse, fine = (GuidedModel(wet, PIPE, points, 20, fineness=x).receptances(20)[0] for x in (3.5, 6))
    levels = [
        10 * np.log10(np.abs(x.receivers) ** 2 @ x.weights)
        for x in (coarse, fine, pipe_in_pipe(wet, PIPE, points, 20))
    ]
    assert levels[0] == pytest.approx(levels[1], abs=0.5)
    assert levels[2] == pytest.approx(levels[1], abs=2)


def test_one_band_by_hand():
    one = {"frequency": np.array([63.1]), "squares": np.array([25.4e-6**2]), "passing": (16, 1)}
    found = Exposure(name="", offset=0, depth=0, adjustment=None, fta_vdb=0, **one)
    assert (found.vdb, found.noise_level) == pytest.approx((60, 60 - 26.2 - 5), abs=0.05)
    assert found.vibration_level == pytest.approx(20 * np.log10(25.4e-6 * 396.5 / 1e-5) - 18, abs=0.5)
    assert found.day_dose == pytest.approx(1.4 * 25.4e-6 * 396.5 * 0.0834 * 2, rel=0.005)
    assert a_weighting(np.array([100.0, 1000])) == pytest.approx([-19.1, 0], abs=0.05)


@cache
def ground():
    points = [(x, 0) for x in (0, 10, 20, 30)]
    return solve_ground(
        section({"thickness": 20}, depth=15), PIPE, points, highest_frequency=125, elements=False
    )


def test_a_slab_worsens_its_own_band_and_helps_the_highest():
    found = analyse_train(ground(), Train(speed=80 / 3.6))
    assert 10 in found.slab_worsens and found.tracks[-1].insertion_loss[-1] > 20


def test_a_calibration_meets_its_measurement_and_keeps_the_differences():
    places, train = [Place(points=[1]), Place(points=[2], foundation="timber")], Train(speed=20)
    measured = Calibration(point=1, frequency=[31.5, 63], velocity_level=[90, 80])
    plain, found = (analyse_train(ground(), train, receivers=places, measured=x) for x in (None, measured))
    assert found.receivers[0].band_velocity_level[[9, 12]] == pytest.approx([90, 80])
    assert found.receivers[1].band_velocity_level - plain.receivers[1].band_velocity_level == pytest.approx(
        found.correction
    )
    assert found.tracks[-1].insertion_loss == pytest.approx(plain.tracks[-1].insertion_loss)


def test_only_what_is_under_water_and_has_no_vp_is_saturated():
    layers = [
        Layer(thickness=10, density=2, vs=150, poisson=0.3),
        Layer(thickness=10, density=2, vs=200, vp=600),
    ]
    seen = as_waves_see_it(Ground(layers=layers, water_table=4)).layers
    assert [(x.thickness, x.vp) for x in seen] == [(4, None), (6, 1500), (10, 600)]
