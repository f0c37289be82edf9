"""The tunnel along its length: its joints, and the ground that slips on it."""

from collections.abc import Iterator

import numpy as np
import scipy

from tunnelkit import seismic
from tunnelkit.course.comparison import Comparison
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.seismic.longitudinal.tube import Tube

WHOLE = seismic.jointed_tube(outer_diameter=8, thickness=0.35, youngs_modulus=33e6)
JOINTED = seismic.jointed_tube(
    outer_diameter=8, thickness=0.35, youngs_modulus=33e6, ring_width=1, joint_stiffness=1.2e7
)
WAVE = seismic.TravellingWave(period=1.5, phase_velocity=450, displacement=0.3)
SPRING = 1.2e5


def _bolted(ring_width: float, joint_stiffness: float) -> Tube:
    return seismic.jointed_tube(
        outer_diameter=6.2,
        thickness=0.35,
        youngs_modulus=34.5e6,
        ring_width=ring_width,
        joint_stiffness=joint_stiffness,
    )


def ye() -> Iterator[Comparison]:
    """Rings of 1 m, joined by 17 steel bolts that are 30 mm thick and 0.4 m long."""
    tube = _bolted(1, 17 * 200e6 * np.pi * 0.015**2 / 0.4)
    yield Comparison("the neutral axis, in degrees", "55", tube.neutral_angle)
    yield Comparison("the bending stiffness, in kN·m²", "6.61e7", tube.bending_stiffness)


def jointed_section() -> Iterator[Comparison]:
    """Where a fibre is stretched, the joint's spring is in series with the ring's."""
    y = np.cos(np.linspace(0, np.pi, 20001)[1:] - np.pi / 40000)
    for joint in (1e5, 6e6, 1e9):
        tube = _bolted(1.2, joint)
        label = f"{joint:.0e} kN/m"
        ring = tube.compression_stiffness / 1.2
        soft = joint / (joint + ring)
        axis = scipy.optimize.brentq(lambda at, k: np.minimum(y - at, k * (y - at)).mean(), -1, 1, (soft,))
        stress = np.minimum(y - axis, soft * (y - axis))
        yield Comparison.of(f"{label}: the axis", -axis, np.sin(np.radians(tube.neutral_angle)), scale=1)
        stiffness = 34.5e6 * tube.inertia * 2 * (stress * y).mean()
        yield Comparison.of(f"{label}: the stiffness", stiffness, tube.bending_stiffness)
        bent = seismic.bending_forces(tube=tube, wave=WAVE, spring=1e5)
        opening = bent.moment / stiffness * 3.1 * stress[0] * 1.2 * ring / joint
        yield Comparison.of(f"{label}: the opening", opening, bent.opening)


def discrete_bar(tube: Tube, friction: float, travel: float = 0.0, count: int = 240) -> tuple[float, float]:
    """The compression and tension in a wavelength of bars on springs with sliders.

    The wave stands, and then travels by `travel` wavelengths.
    """
    length = float(WAVE.wavelength) / count
    x = np.arange(count) / count
    limit = np.pi * tube.outer_diameter * friction
    pushed = tube.compression_stiffness / length**2
    column = np.zeros(count)
    column[[0, 1, -1]] = 2 * pushed + SPRING, -pushed, -pushed
    inverse = scipy.linalg.solve_circulant(column, np.eye(count))
    moved, slid = np.zeros((2, count))
    for shift in np.arange(0, travel + 0.01, 1 / 40):
        ground = WAVE.displacement * np.sin(2 * np.pi * (x - shift))
        before = moved
        for turn in range(4000):
            trial = moved + turn / (turn + 3) * (moved - before)
            strain = (np.roll(trial, -1) - trial) / length
            force = strain * np.where(strain > 0, tube.tension_stiffness, tube.compression_stiffness)
            drag = np.clip(SPRING * (ground - trial - slid), -limit, limit)
            change = inverse @ (drag + (force - np.roll(force, 1)) / length)
            before, moved = moved, trial + change
            if np.abs(change).max() < 1e-8:
                break
        slid = ground - moved - drag / SPRING
    return -force.min(), force.max()


def _slipping(tube: Tube, friction: float) -> list[float]:
    found = seismic.slipping_forces(tube=tube, wave=WAVE, spring=SPRING, friction=friction)
    return [float(found.compression), float(found.tension)]


def slip() -> Iterator[Comparison]:
    for name, tube in (("whole", WHOLE), ("jointed", JOINTED)):
        for friction in (30, 135):
            label = f"{name}, at {friction} kPa"
            yield Comparison.each(label, discrete_bar(tube, friction), _slipping(tube, friction))


def full_slip() -> Iterator[Comparison]:
    """With little friction the whole wall slips, and the force is the friction on a quarter of a wave."""
    quarter = np.pi * 8 * 0.1 * WAVE.wavelength / 4
    yield Comparison.each("whole", quarter, _slipping(WHOLE, 0.1))
    # The two zones share the half wave so that one's shortening is the other's stretch.
    ratio = np.sqrt(JOINTED.compression_stiffness / JOINTED.tension_stiffness)
    yield Comparison.each(
        "jointed", 2 * quarter / (1 + ratio) * np.array([ratio, 1]), _slipping(JOINTED, 0.1)
    )
    ground = Ground(
        layers=[Layer(thickness=30, density=1.8, vs=150, poisson=0.4)],
        bedrock=Bedrock(density=2, vs=500, poisson=0.3),
    )
    mode = seismic.first_mode(ground=ground, surface_displacement=0.3)
    design = seismic.design_longitudinal(
        site=seismic.modal_response(ground=ground, mode=mode),
        waves=seismic.dispersion(ground=ground, period=1),
        tube=WHOLE,
        depth=20,
        friction=0.1,
    )
    force = np.pi * 8 * 0.1 * design.states[0].tension.wave.wavelength / 4
    yield Comparison.of("the design's tension", force, design.max_tension)
