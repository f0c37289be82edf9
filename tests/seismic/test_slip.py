import numpy as np
import pytest

from tunnelkit import seismic
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.verification.tube import JOINTED, WAVE, WHOLE, discrete_bar


@pytest.mark.parametrize("tube", [WHOLE, JOINTED], ids=["whole", "jointed"])
def test_a_wave_that_travels_gives_the_same_within_a_twentieth(tube):
    found = seismic.slipping_forces(tube=tube, wave=WAVE, spring=1.2e5, friction=135)
    assert 0 < found.slipped <= 1
    ratios = np.divide(discrete_bar(tube, 135, travel=1.5, count=120), (found.compression, found.tension))
    assert ratios == pytest.approx(1, abs=0.05)


def test_the_limit_of_no_slip():
    def forces(tube, friction):
        found = seismic.slipping_forces(tube=tube, wave=WAVE, spring=1.2e5, friction=friction)
        return found.compression, found.tension

    bonded = seismic.axial_forces(tube=JOINTED, wave=WAVE, spring=1.2e5)
    assert forces(JOINTED, 1e5) == forces(JOINTED, np.inf) == (bonded.compression, bonded.tension)


def test_every_wave_of_a_spectrum_converges():
    rng = np.random.default_rng(0)
    period, velocity, moved, spring = 10 ** rng.uniform([-1, 2, -4, 1], [0.7, 3, 0, 6.5], (150, 4)).T
    wave = seismic.TravellingWave(period=period, phase_velocity=velocity, displacement=moved)
    for friction in (1, 100):
        found = seismic.slipping_forces(tube=JOINTED, wave=wave, spring=spring, friction=friction)
        assert (found.compression + found.tension <= 1.001 * np.pi * 8 * friction * wave.wavelength / 2).all()


def test_the_walls_friction():
    def friction(**soil):
        ground = Ground(layers=[Layer(thickness=40, density=2, **soil)], water_table=0)
        return seismic.wall_friction(ground=ground, depth=20, outer_diameter=8)

    assert friction(cohesion=5, friction_angle=30) == pytest.approx(5 + 0.75 * 20 * GRAVITY / np.sqrt(3))
    assert (friction(soil="clay", spt_n=8), friction()) == (50, np.inf)
