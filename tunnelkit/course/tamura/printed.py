"""Tamura et al.'s cavity (section 3) and falling weight (section 4)."""

from functools import cache, lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from tunnelkit import vibration
from tunnelkit.core.checks import Array
from tunnelkit.core.result import Table
from tunnelkit.course.comparison import Comparison, printed
from tunnelkit.fem import Hole, Lining
from tunnelkit.fem.assembly import Numbers
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.vibration.frequency_domain import Transfer
from tunnelkit.vibration.loads import LoadHistory, line_factor
from tunnelkit.vibration.modal import CUT_OFF, ModalModel, TransientResponse
from tunnelkit.vibration.reflection import BOUNDARIES

PAPER = printed("tamura")
GIVEN = PAPER["cavity"]
WEIGHT = PAPER["falling_weight"]
CAVITY = vibration.Cavity(**{key: GIVEN[key] for key in ("radius", "vp", "poisson", "density")})
PRESSURE = 98.0665 * GIVEN["pressure"]
DISTANCES = np.array([3.0, 8, 13, 18, 23])
"""The distances of points 1 to 5, in m, which the paper gives only in a figure."""
WIDTH = 22.0
HIGHEST = {"SI": 110.0, "SII": 190.0}
"""The highest frequency of each model, in Hz, chosen so that both have the same mesh."""


def boundary_table(angle: float = 60, poisson: float = 0.25) -> Table:
    rows = []
    for name in BOUNDARIES:
        p, s = (vibration.reflection(wave=w, angle=angle, poisson=poisson, boundary=name) for w in ("P", "S"))
        rows.append((name, *(f"{np.real(x):z.3f}" for x in (p.p, p.s, s.p, s.s, p.energy, s.energy))))
    return Table(("boundary", "A", "B", "C", "D", "energy, P", "energy, S"), rows)


@cache
def cavity_model(cut_off: float = CUT_OFF, curved: bool = False) -> ModalModel:
    return CAVITY.modal_model(
        distances=DISTANCES, outer_radius=GIVEN["outer_radius"], cut_off=cut_off, curved=curved
    )


@lru_cache(maxsize=32)
def cavity_response(
    shape: str,
    *,
    frequency: float = 8.33,
    damping: float = 0.0,
    boundary: str | None = None,
    cut_off: float = CUT_OFF,
    curved: bool = False,
) -> TransientResponse:
    """The response to the paper's "triangle", "half sine" or "sine", sampled five times as finely."""
    step = GIVEN["time_step"] / 5
    time = np.arange(0, 0.9, step)
    sine = np.sin(2 * np.pi * frequency * time)
    shapes = {
        "triangle": np.interp(time, [0, 5 * step, 10 * step], [0, 1, 0]),
        "half sine": sine * (time < 0.5 / frequency),
        "sine": sine,
    }
    load = LoadHistory(values=PRESSURE * shapes[shape], time_step=step)
    return cavity_model(cut_off, curved).respond(load, damping=damping, duration=0.85, boundary=boundary)


def steady_state(
    frequency: float, damping: float = 0.0, *, late: bool = False, curved: bool = False
) -> Numbers:
    """The complex amplitude at each point, from the last cycle before any echo could return from the cavity.

    A `late` reading takes the last cycle of the window.
    """
    found = cavity_response("sine", frequency=frequency, damping=damping, curved=curved)
    amplitudes = []
    returned = (2 * GIVEN["outer_radius"] + DISTANCES - 3 * CAVITY.radius) / CAVITY.vp
    for moved, window in zip(found.displacement, found.window if late else returned, strict=True):
        last = (found.time <= window) & (found.time > window - 1 / frequency)
        amplitudes.append(2j * np.mean(moved[last] * np.exp(-2j * np.pi * frequency * found.time[last])))
    return np.array(amplitudes)


def peaks(shape: str, damping: float = 0.0) -> tuple[Array, Array]:
    """The time and the height of the first wave's crest at each point."""
    found = cavity_response(shape, damping=damping)
    inside = np.where(found.time < found.window[:, None], found.displacement, 0)
    return found.time[inside.argmax(axis=1)], inside.max(axis=1)


def paper_damping() -> float:
    wavelength = GIVEN["vp"] / GIVEN["frequencies"][0]
    return float(vibration.damping_from_attenuation(attenuation=GIVEN["attenuation"], wavelength=wavelength))


def cavity_checks() -> list[Comparison]:
    found = [Comparison("damping h for α = 0.02/m", GIVEN["damping"], paper_damping())]
    for shape in ("triangle", "half sine"):
        time, height = peaks(shape)
        found.append(
            Comparison(
                f"speed of the {shape}'s crest (m/s)",
                GIVEN["speed"][shape],
                np.polyfit(time, DISTANCES, 1)[0],
            )
        )
        decay = -np.polyfit(np.log(DISTANCES[1:]), np.log(height[1:]), 1)[0]
        found.append(Comparison(f"power of the {shape}'s decay", GIVEN["decay"][shape], decay))
    return found


def steady_table(frequency: float = 8.33) -> Table:
    exact = PRESSURE * np.abs(CAVITY.steady(distance=DISTANCES, frequency=frequency))
    readings = (
        steady_state(frequency, late=late, curved=curved)
        for late, curved in ((False, False), (True, False), (True, True))
    )
    columns = [[f"{100 * x:+z.1f} %" for x in np.abs(ours) / exact - 1] for ours in readings]
    rows = zip((f"{r:g}" for r in DISTANCES), (f"{1e6 * x:.3f}" for x in exact), *columns, strict=True)
    return Table(("r (m)", "eq. 7 (µm)", "ours", "read late", "read late, with the spring"), list(rows))


def site(name: str, damping: float = 0.05) -> vibration.VibrationSection:
    """Model SI or SII. The tunnel is only in a figure: ours is a circle of 8 m, lined with 0.5 m of concrete.

    Its invert is bare for 45° each side, since the weight fell on the ground.
    """
    given = WEIGHT[name]
    modulus = 3.4e5 * 98.0665
    layers = [
        Layer(thickness=thickness, vs=vs, density=density, poisson=given["poisson"], damping=damping)
        for thickness, vs, density in zip(
            np.diff(WEIGHT["boundaries"]), given["vs"], given["density"], strict=True
        )
    ]
    lining = Lining(
        thickness=0.5, axial_stiffness=0.5 * modulus, bending_stiffness=0.5**3 / 12 * modulus, mass=1.25
    )
    tunnel = Hole(depth=WEIGHT["cover"] + 4, radius=4)
    return vibration.VibrationSection(
        ground=Ground(layers=layers), tunnel=tunnel, lining=lining, lined_to=135
    )


def _impact(shape: str = "half sine") -> vibration.loads.Impact:
    return vibration.falling_weight(
        **{key: WEIGHT[key] for key in ("mass", "drop_height", "half_peak_time")}, shape=shape
    )


def blow() -> LoadHistory:
    """The weight's pulse, scaled to 1 tf/m."""
    return vibration.pulse(amplitude=GRAVITY, duration=_impact().duration)


@cache
def site_model(name: str) -> ModalModel:
    return vibration.modal_model(site(name), points=[(0, 0)], width=WIDTH, highest=HIGHEST[name])


def site_response(name: str, damping: float) -> TransientResponse:
    """The response of the surface above the axis to the blow. Output 1 is vertical."""
    return site_model(name).respond(blow(), damping=damping, duration=0.12)


@cache
def site_transfer(spacing: float = 0.5) -> Transfer:
    """Model SII at 5 % in the frequency domain, on a grid of points whose first is above the axis."""
    section = site("SII")
    points = np.stack(
        np.meshgrid(np.arange(0, WIDTH + 0.01, spacing), np.arange(0, 22.01, spacing)), axis=-1
    ).reshape(-1, 2)
    return vibration.transfer(
        section, points=points[section.tunnel.distance(points) > 0], highest=200, elements_per_wavelength=3
    )


def _first_swing(name: str) -> Array:
    """The times of the acceleration's first two great peaks, with the 10 % damping of Fig. 25."""
    found = site_response(name, 0.1)
    wave = CubicSpline(found.time, found.acceleration[1])
    turns = wave.derivative().roots(extrapolate=False)
    return turns[np.abs(wave(turns)) > 0.5 * np.abs(found.acceleration[1]).max()][:2]


def weight_checks() -> list[Comparison]:
    force = GRAVITY * float(WEIGHT["peak_force"])
    contact = WEIGHT["contact_length"]
    return [
        *(
            Comparison(f"peak force, {shape} (tf)", WEIGHT["peak_force"], _impact(shape).peak_force / GRAVITY)
            for shape in ("half sine", "triangle")
        ),
        Comparison(
            "factor of eq. 9",
            WEIGHT["line_factor"],
            line_factor(energy_sum=WEIGHT["energy_sum"], peak_force=force, contact_length=contact),
        ),
    ]


def stretch_check() -> list[Comparison]:
    slow, fast = _first_swing("SI"), _first_swing("SII")
    return [
        Comparison("SI over SII: time of the first great peak", WEIGHT["stretch"], slow[0] / fast[0]),
        Comparison("SI over SII: time from it to the next", WEIGHT["stretch"], np.ptp(slow) / np.ptp(fast)),
    ]
