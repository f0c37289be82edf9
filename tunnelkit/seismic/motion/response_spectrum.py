"""Peak responses of damped oscillators to a record."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy
from numpy.typing import NDArray

from tunnelkit.core.checks import DAMPING, POSITIVE, Array, Real
from tunnelkit.core.result import Result
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.spectra import STANDARD_DAMPING

POINTS_PER_PERIOD = 240
_ONE_PERIOD = np.linspace(0, 1, POINTS_PER_PERIOD)
SUBSTEPS = (20, 120)
"""The fewest and the most substeps in a time step.

With the most, a period of half the time step has its peak within 0.14 %, and a stiffer one follows the
ground.
"""


@dataclass(frozen=True, kw_only=True)
class ResponseSpectrum(Result):
    """The peak responses of damped oscillators to one record.

    Attributes:
        period: The natural period of each oscillator, in s.
        acceleration: Its peak absolute acceleration, in m/s².
        velocity: Its peak velocity relative to the ground, in m/s.
        displacement: Its peak displacement relative to the ground, in m.
        pseudo_acceleration: ω² times that displacement, in m/s².
    """

    period: Array
    acceleration: Array
    velocity: Array
    displacement: Array

    KEYS: ClassVar = {"period": "s", "acceleration": "m/s²", "velocity": "m/s", "displacement": "m"}

    @property
    def pseudo_acceleration(self) -> Array:
        return (2 * np.pi / self.period) ** 2 * self.displacement


def oscillate(ground: Array, step: float, pole: complex) -> NDArray[np.complex128]:
    """q′ = pole·q − ground, from rest, exactly for a ground acceleration that is straight between samples.

    With pole = ω·(−h + i√(1 − h²)), the imaginary parts of q, pole·q and pole²·q, over that of the pole, are
    the relative displacement, the relative velocity and the absolute acceleration.
    """
    z = pole * step
    whole, ramp = -step * np.expm1(z) / z, -step * (np.expm1(z) - z) / z**2
    # A section with its second order empty: lfilter is slower on complex numbers.
    section = [[ramp, whole - ramp, 0, 1, -np.exp(z), 0]]
    return scipy.signal.sosfilt(section, ground, zi=[[-ramp * ground[0], 0]])[0]


def oscillator_pole(period: float, damping: float) -> complex:
    return 2 * np.pi / period * complex(-damping, np.sqrt(1 - damping**2))


def _within_step(pole: complex, step: float, period: float) -> NDArray[np.complex128]:
    """The oscillator's q across a step, for each unit of Re q, Im q, the ground and its slope
    at the start.
    """
    z = pole * np.linspace(0, step, int(np.clip(POINTS_PER_PERIOD * step / period, *SUBSTEPS)) + 1)
    grown = np.expm1(z)
    return np.array([1 + grown, 1j * (1 + grown), -grown / pole, (z - grown) / pole**2])


def _peaks(state: Array, step: float, period: float, damping: float) -> Iterator[float]:
    """An oscillator's peak acceleration, velocity and displacement.

    The last two rows of `state` hold the ground's acceleration and its slope, and the first two are
    overwritten with q.
    """
    pole = oscillator_pole(period, damping)
    forced = oscillate(state[2], step, pole)
    state[0], state[1] = forced.real, forced.imag
    # In a step q is a straight line plus c·exp(pole·t), so c bounds how far it can rise between samples.
    c = np.array([1, 1j, -1 / pole, -1 / pole**2])
    rise = np.sqrt(2) * np.abs(np.array([c.real, c.imag]) @ state).max() * min(abs(pole * step) ** 2 / 8, 2)
    within = _within_step(pole, step, period)
    free = forced[-1] * np.exp(pole * period * _ONE_PERIOD)
    for factor in (pole**2, pole, 1):
        sampled = np.abs(np.array([factor.imag, factor.real]) @ state[:2])
        peak = sampled.max()
        high = sampled > peak - abs(factor) * rise
        steps = np.flatnonzero(high[:-1] | high[1:])
        for start in range(0, len(steps), 4096):
            peak = max(peak, np.abs(state[:, steps[start : start + 4096]].T @ (factor * within).imag).max())
        yield max(peak, np.abs((factor * free).imag).max()) / pole.imag


def response_spectrum(*, record: Record, period: Real, damping: float = STANDARD_DAMPING) -> ResponseSpectrum:
    """The response spectrum of a record.

    It is exact for an acceleration that is straight between the samples, and includes the peaks between them
    and the free vibration after the record ends.

    Args:
        record: The ground's acceleration.
        period: The oscillators' natural periods, in s, as one value or an array.
        damping: Their damping ratio, as a fraction below 0.5.

    Returns:
        A `ResponseSpectrum`, with the peak absolute `acceleration` in m/s², and the relative `velocity` in
        m/s and `displacement` in m, at each period.
    """
    periods = np.atleast_1d(POSITIVE.check("period", period))
    damping = float(DAMPING.check("damping", damping))
    ground = record.acceleration
    step = record.time_step
    state = np.array([0 * ground, 0 * ground, ground, np.diff(ground, append=ground[-1]) / step])
    peaks = np.reshape(
        [list(_peaks(state, step, each, damping)) for each in periods.flat], (*periods.shape, 3)
    )
    return ResponseSpectrum(
        period=periods, acceleration=peaks[..., 0], velocity=peaks[..., 1], displacement=peaks[..., 2]
    )
