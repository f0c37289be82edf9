import numpy as np
import pytest
from helpers import warning_keys

from tunnelkit import seismic
from tunnelkit.course.guideline.teaching_site import standard_response, teaching_ground

LINING = {"outer_diameter": 6.2, "thickness": 0.35, "youngs_modulus": 34.5e6}
JOINTED = seismic.jointed_tube(**LINING, ring_width=1, joint_stiffness=17 * 200e6 * np.pi * 0.015**2 / 0.4)


def wave(length):
    return seismic.TravellingWave(period=1, phase_velocity=length, displacement=0.05)


def chain(length, nodes=400):
    """The difference matrix of a periodic chain, its spacing, and the ground's displacement at its nodes."""
    step = length / nodes
    return (
        (np.roll(np.eye(nodes), 1, axis=1) - np.eye(nodes)) / step,
        step,
        0.05 * np.sin(2 * np.pi * np.arange(nodes) / nodes),
    )


@pytest.mark.parametrize("tube", [JOINTED, seismic.jointed_tube(**LINING)], ids=["jointed", "continuous"])
@pytest.mark.parametrize(("length", "spring"), [(60, 5e4), (200, 5e4), (800, 2e5)])
def test_axial_forces_against_a_discrete_bar_that_is_softer_in_tension(tube, length, spring):
    slope, _, ground = chain(length)
    stiffness = np.full(len(ground), tube.compression_stiffness)
    for _ in range(25):
        strain = slope @ np.linalg.solve(
            slope.T @ (stiffness[:, None] * slope) + spring * np.eye(len(ground)), spring * ground
        )
        stiffness = np.where(strain > 0, tube.tension_stiffness, tube.compression_stiffness)
    found, force = seismic.axial_forces(tube=tube, wave=wave(length), spring=spring), stiffness * strain
    assert (found.tension, found.compression) == pytest.approx((force.max(), -force.min()), rel=1e-3)
    assert found.opening == pytest.approx(force.max() / (tube.joint_stiffness or np.inf), rel=1e-3)


@pytest.mark.parametrize("length", [25, 60, 300])
def test_bending_against_a_discrete_beam(length):
    slope, _, ground = chain(length, 200)
    bend, stiffness = -slope.T @ slope, JOINTED.bending_stiffness
    moment = stiffness * bend @ np.linalg.solve(stiffness * bend @ bend + 1e5 * np.eye(200), 1e5 * ground)
    found = seismic.bending_forces(tube=JOINTED, wave=wave(length), spring=1e5)
    assert (found.moment, found.shear) == pytest.approx((moment.max(), (slope @ moment).max()), rel=1e-3)


def analyse(tube=JOINTED, site=None, **options):
    site = site or standard_response(teaching_ground())
    waves = seismic.dispersion(ground=site.column.ground, period=1)
    return seismic.analyse_longitudinal(site=site, waves=waves, tube=tube, depth=20, **options)


def test_the_guidelines_wave_is_the_peak_of_its_spectrum_and_need_not_be_the_worst():
    found, ground = analyse(seismic.jointed_tube(**LINING)), teaching_ground()
    governing = found.horizontal.governing.wave
    assert found.axial.governing.wave.period == pytest.approx(1.3, rel=0.01)
    assert governing.phase_velocity == pytest.approx(
        float(seismic.love_velocity(ground=ground, period=governing.period))
    )
    assert governing.strain_gradient == pytest.approx(found.horizontal.spectrum.wave.strain_gradient.max())
    assert found.max_moment > 1.5 * max(found.horizontal.governing.moment, found.vertical.governing.moment)
    assert {"edge", "continuous"} <= set(warning_keys(found))


def test_given_factors_equal_the_row_that_has_them():
    row, given = analyse(), analyse(springs=(1.5, 3, 3))
    assert (given.max_tension, given.max_moment) == pytest.approx((row.max_tension, row.max_moment))


def test_a_first_mode_is_one_wave_of_its_own_period():
    mode = seismic.first_mode(ground=teaching_ground(), surface_displacement=0.02)
    found = analyse(site=seismic.modal_response(ground=teaching_ground(), mode=mode))
    wave = found.axial.governing.wave
    assert (wave.period, wave.displacement) == pytest.approx((mode.natural_period, 0.02), rel=1e-12)
    assert found.max_tension == pytest.approx(found.axial.governing.tension)
