"""Synthetic records that match a spectrum."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array, Range
from tunnelkit.core.result import Caution
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.response_spectrum import response_spectrum
from tunnelkit.seismic.motion.spectra import Spectrum

ITERATIONS = 30
PERIODS_PER_DECADE = 40
TOLERANCE = 0.15
"""The greatest misfit at any period that passes without a warning."""


@dataclass(frozen=True, kw_only=True)
class SyntheticRecord(Record):
    """A `Record` that was matched to a spectrum.

    Attributes:
        period: The periods that were matched, in s.
        misfit: The record's spectrum over the target, less one, at each period.
        warnings: A warning if it misses by more than 15 % at any period.
    """

    period: Array
    misfit: Array
    warnings: tuple[Caution, ...]

    KEYS: ClassVar = Record.KEYS | {"period": "s", "misfit": ""}


def _envelope(share: Array) -> Array:
    """A rise over the first 15 % of the duration, a hold until half, and a decay to 5 %."""
    return np.minimum(np.minimum((share / 0.15) ** 2, 1), 0.05 ** (2 * share - 1))


def _at_rest(acceleration: Array, envelope: Array, share: Array) -> Array:
    """The least correction, shaped as the envelope, that ends the motion with no velocity or displacement."""
    moments = np.array([np.ones_like(share), share])
    shapes = moments * envelope
    return acceleration - np.linalg.solve(moments @ shapes.T, moments @ acceleration) @ shapes


def synthetic_record(
    *,
    spectrum: Spectrum,
    seed: int,
    duration: float = 30.0,
    time_step: float = 0.01,
    shortest_period: float = 0.1,
    longest_period: float = 4.0,
    iterations: int = ITERATIONS,
) -> SyntheticRecord:
    """A seeded record that matches a spectrum between two periods.

    It is shaped noise whose Fourier amplitudes are adjusted, and no earthquake: only its spectrum means
    anything. It warns if it misses by more than 15 % at any period.

    Args:
        spectrum: The acceleration spectrum to match, at its own damping.
        seed: The seed of the noise. The same seed gives the same record.
        duration: The record's length, in s, of at most 100,000 time steps.
        time_step: The time between samples, in s, at most a quarter of the shortest period.
        shortest_period: The shortest period to match, in s.
        longest_period: The longest period to match, in s, at most a quarter of the duration.
        iterations: The number of trials, of which the closest is kept.

    Returns:
        A `SyntheticRecord`, with its `acceleration` in m/s² and its `misfit` as a fraction at each `period`.
    """
    Range(above=0, at_most=shortest_period / 4).check("time_step", time_step)
    Range(above=shortest_period, at_most=duration / 4).check("longest_period", longest_period)
    samples = round(float(Range(at_most=1e5).check("duration / time_step", duration / time_step)))
    count = 2 + int(PERIODS_PER_DECADE * np.log10(longest_period / shortest_period))
    period = np.geomspace(shortest_period, longest_period, count)
    target = np.asarray(spectrum(period))
    share = np.linspace(0, 1, samples)
    envelope = _envelope(share)
    wave_period = 1 / np.maximum(np.fft.rfftfreq(2 * samples, time_step), 1e-9)

    def adjusted(acceleration: Array, factor: Array, outside: Array | float = 1.0) -> Array:
        gain = outside * np.interp(np.log(wave_period), np.log(period), factor)
        return np.fft.irfft(gain * np.fft.rfft(acceleration, 2 * samples))[:samples]

    band = 1 / (1 + (wave_period / (1.3 * longest_period)) ** 8 + (0.7 * shortest_period / wave_period) ** 8)
    noise = np.random.default_rng(seed).standard_normal(samples)
    acceleration = envelope * adjusted(noise, target * np.sqrt(period), band)
    trials = []
    for _ in range(iterations):
        # Adjusting spreads the motion in time; this keeps both ends quiet.
        ends = np.clip(np.minimum(share, 1 - share) / 0.02, 0, 1)
        record = Record(
            acceleration=_at_rest(ends * acceleration, ends * envelope, share), time_step=time_step
        )
        ratio = (
            response_spectrum(record=record, period=period, damping=spectrum.damping).acceleration / target
        )
        trials.append((record.acceleration, ratio - 1))
        acceleration = adjusted(record.acceleration, 1 / ratio)
    best, misfit = min(trials, key=lambda trial: np.abs(trial[1]).max())
    worst = float(np.abs(misfit).max())
    warnings = (Caution("motions.warning.misfit", {"misfit": 100 * worst}),) if worst > TOLERANCE else ()
    return SyntheticRecord(
        acceleration=best, time_step=time_step, period=period, misfit=misfit, warnings=warnings
    )
