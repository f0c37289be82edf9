"""The reference values are those of a separate program's exact tube, which was checked against Stokes."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tunnelkit.fem import Hole
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.vibration import (
    Calibration,
    MeasuredRoughness,
    Pipe,
    Place,
    Roughness,
    Track,
    Train,
    VibrationSection,
    analyse_train,
    as_waves_see_it,
    solve_ground,
    transfer,
)
from tunnelkit.vibration.assessment import Exposure, a_weighting
from tunnelkit.vibration.elements import GuidedModel
from tunnelkit.vibration.pipe_in_pipe import pipe_in_pipe

SOIL, PIPE = (
    {"density": 1.8, "vs": 200, "vp": 400, "damping": 0.04},
    Pipe(thickness=0.25, youngs_modulus=35e6),
)
POINTS, ALONG = np.array([[0, 27], [0, 7], [10, 17], [20, 2.0]]), np.array([0, 0, 0, 5.0])
REFERENCE = {
    10: [-2.904 - 126.656j, -17.067 + 23.651j, -40.416 + 14.830j, -11.659 + 4.216j],
    30: [-6.041 + 49.993j, 7.456 + 13.346j, -42.185 + 19.708j, 3.170 - 2.722j],
    60: [36.286 - 14.409j, -4.446 - 6.792j, 22.223 + 1.952j, 1.724 + 2.910j],
}


def section(*layers, depth=17, **soil):
    layers = [Layer(**SOIL | soil | each) for each in layers or [{"thickness": 28}]]
    return VibrationSection(
        ground=Ground(layers=layers, bedrock=Bedrock(**SOIL | soil)), tunnel=Hole(depth=depth, radius=3)
    )


@pytest.mark.parametrize("frequency", REFERENCE)
def test_pipe_in_pipe_meets_the_reference(frequency):
    found = pipe_in_pipe(section(), PIPE, POINTS, frequency, along=5, fineness=2, surface=False)
    ours = [1e9 * found.of_point(along)[index] for index, along in enumerate(ALONG)]
    assert ours == pytest.approx(REFERENCE[frequency], rel=1e-3)


@pytest.mark.parametrize(("frequency", "fineness"), [(10, 12), pytest.param(30, 9, marks=pytest.mark.slow)])
def test_refined_elements_meet_the_reference(frequency, fineness):
    model = GuidedModel(section(), PIPE, POINTS, frequency, fineness=fineness, segments=64, surface=False)
    moved, converged = model.of_point(frequency, ALONG)
    assert converged and 1e9 * moved[:4, 1] == pytest.approx(REFERENCE[frequency], rel=0.01)


def test_at_no_wavenumber_the_elements_are_the_line_source():
    layered, points = section({"thickness": 5, "vs": 140}, {"thickness": 20}), np.array([[0, 0], [9, 0.0]])
    found, _ = GuidedModel(layered, None, points, 12, fineness=7, segments=48).receptances(12, 0.005)
    line = transfer(layered, points=points, lowest=12, highest=12, elements_per_wavelength=7)(12)[:, 1, 0]
    assert found.receivers[:, 0] == pytest.approx(line, rel=0.01)


def test_reciprocity_between_the_invert_and_the_surface():
    model = GuidedModel(section(), PIPE, np.array([[0, 0], [0, 20.0]]), 12)
    forth, back = (model.of_point(12, np.array([6.0, 6]), source)[0] for source in (1, 0))
    assert forth[0, 1] == pytest.approx(back[1, 1], rel=0.005)


def test_the_axial_movement_from_a_small_hole_is_stokes():
    """The hole has a radius of 0.1 m, in which the S wave turns by 0.03 rad."""
    tiny = replace(section(), tunnel=Hole(depth=17, radius=0.1))
    moved, _ = GuidedModel(tiny, None, np.array([[0, 9.1]]), 10, fineness=8, surface=False).of_point(
        10, np.array([6.0])
    )
    loss, omega = np.sqrt(1 - 4 * 0.04**2) + 0.08j, 20 * np.pi
    p, s = (1j * omega * 10 / (v * loss**0.5) for v in (400, 200))
    radial = np.exp(-p) * (3 + 3 * p + p**2) - np.exp(-s) * (3 + 3 * s + s**2)
    assert moved[0, 2] == pytest.approx(
        -radial / (4 * np.pi * 1.8 * omega**2 * 1000) * (-0.8 * 0.6), rel=0.04
    )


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


@pytest.mark.parametrize("frequency", [10, 60, 200])
def test_a_rail_on_a_rigid_base(frequency):
    support = 4e4 / 0.6 * (1 + 0.15j) - 0.0602 * (2 * np.pi * frequency) ** 2
    exact = 1 / (8 * 6380 * (support / (4 * 6380)) ** 0.75)
    assert 2 * Track().respond(frequency)[0] == pytest.approx(exact, rel=1e-3)


def test_a_slab_under_an_even_load_is_one_mass_on_a_spring():
    passed = Track(form="slab", rail_mass=1e-9, pad_stiffness=1e12).respond(25)[1][0]
    assert passed == pytest.approx((1 + 0.2j) / (1 + 0.2j - 2.5**2), rel=1e-5)


def test_a_rail_follows_the_average_past_its_table_and_a_wheel_adds_its_energy():
    wavelength = np.array([0.4, 2, 20])
    assert Roughness(rail="iso_3095").level(wavelength) == pytest.approx([17.1, 38.6, 78.6], abs=0.1)
    same = MeasuredRoughness(wavelength=[0.1, 1], level=[10, 10])
    assert Roughness(rail=same, wheel=same).level(np.array(0.5)) == pytest.approx(13.01, abs=0.01)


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


def test_a_metro_against_the_separate_program():
    found = analyse_train(ground(), Train(speed=80 / 3.6))
    assert [x.vdb for x in found.receivers] == pytest.approx([62, 60, 61, 56], abs=1.5)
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
