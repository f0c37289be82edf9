import numpy as np
import pytest
from scipy.linalg import solve_circulant

from tunnelkit import seismic
from tunnelkit.ground import GRAVITY, Ground, Layer

SIZES = {"outer_diameter": 8, "thickness": 0.35, "youngs_modulus": 33e6}
WHOLE, JOINTED = (
    seismic.jointed_tube(**SIZES),
    seismic.jointed_tube(**SIZES, ring_width=1, joint_stiffness=1.2e7),
)
WAVE = seismic.TravellingWave(period=1.5, phase_velocity=450, displacement=0.3)


def discrete_bar(tube, spring, friction, travel=0.0, count=240):
    """A whole wavelength of bars on springs with sliders. The wave stands, and then may travel."""
    length, x = WAVE.wavelength / count, np.arange(count) / count
    limit, pushed = np.pi * 8 * friction, tube.compression_stiffness / length**2
    column = np.zeros(count)
    column[[0, 1, -1]] = 2 * pushed + spring, -pushed, -pushed
    inverse = solve_circulant(column, np.eye(count))
    moved, slid = np.zeros((2, count))
    for shift in np.arange(0, travel + 0.01, 1 / 40):
        ground, before = WAVE.displacement * np.sin(2 * np.pi * (x - shift)), moved
        for turn in range(4000):
            trial = moved + turn / (turn + 3) * (moved - before)
            strain = (np.roll(trial, -1) - trial) / length
            force = strain * np.where(strain > 0, tube.tension_stiffness, tube.compression_stiffness)
            drag = np.clip(spring * (ground - trial - slid), -limit, limit)
            change = inverse @ (drag + (force - np.roll(force, 1)) / length)
            before, moved = moved, trial + change
            if np.abs(change).max() < 1e-8:
                break
        slid = ground - moved - drag / spring
    return -force.min(), force.max()


@pytest.mark.parametrize("tube", [WHOLE, JOINTED], ids=["whole", "jointed"])
@pytest.mark.parametrize("friction", [30, 135])
def test_against_a_discrete_bar(tube, friction):
    found = seismic.slipping_forces(tube=tube, wave=WAVE, spring=1.2e5, friction=friction)
    assert 0 < found.slipped <= 1
    assert (found.compression, found.tension) == pytest.approx(discrete_bar(tube, 1.2e5, friction), rel=0.01)


@pytest.mark.parametrize("tube", [WHOLE, JOINTED], ids=["whole", "jointed"])
def test_a_wave_that_travels_gives_the_same_within_a_twentieth(tube):
    found = seismic.slipping_forces(tube=tube, wave=WAVE, spring=1.2e5, friction=135)
    ratios = np.divide(
        discrete_bar(tube, 1.2e5, 135, travel=1.5, count=120), (found.compression, found.tension)
    )
    assert ratios == pytest.approx(1, abs=0.05)


def test_the_limits_of_no_slip_and_of_slip_everywhere():
    def forces(tube, friction):
        found = seismic.slipping_forces(tube=tube, wave=WAVE, spring=1.2e5, friction=friction)
        return found.compression, found.tension

    bonded = seismic.axial_forces(tube=JOINTED, wave=WAVE, spring=1.2e5)
    assert forces(JOINTED, 1e5) == forces(JOINTED, np.inf) == (bonded.compression, bonded.tension)
    quarter = np.pi * 8 * 0.1 * WAVE.wavelength / 4
    assert forces(WHOLE, 0.1) == pytest.approx((quarter, quarter), rel=0.005)
    # The two zones share the half wave so that one's shortening is the other's stretch.
    ratio = np.sqrt(JOINTED.compression_stiffness / JOINTED.tension_stiffness)
    assert forces(JOINTED, 0.1) == pytest.approx(2 * quarter / (1 + ratio) * np.array([ratio, 1]), rel=0.02)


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
