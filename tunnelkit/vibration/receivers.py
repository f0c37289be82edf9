"""From the response to a unit load, to what an instrument reads under a given one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.fem.assembly import Numbers
from tunnelkit.vibration import levels
from tunnelkit.vibration.loads import HarmonicLoad, LoadHistory

LEAST_AVERAGING_TIME = 1.0
SAMPLES_PER_CYCLE = 16
RINGING = 0.01
LONGEST_TAIL = 32.0


@dataclass(frozen=True, kw_only=True)
class Receiver(Result):
    """What an instrument reads at one point. Peaks are of the vector, and levels of the vertical motion.

    Attributes:
        offset: The point's offset from the axis, in m.
        depth: Its depth, in m.
        along: Its distance along the tunnel from a point load, in m, or None under a line load.
        peak_displacement: The peak displacement, in m.
        peak_velocity: The peak velocity, in m/s.
        peak_acceleration: The peak acceleration, in m/s².
        acceleration_level: The root mean square of the acceleration, in dB re 10⁻⁵ m/s².
        vibration_level: The level weighted as in JIS C 1510, in dB re 10⁻⁵ m/s². It is None outside 1 to 80
            Hz.
        band_acceleration_level: The acceleration in each one-third-octave band, in dB re 10⁻⁵ m/s².
        band_velocity_level: The velocity in each band, in dB re 10⁻⁹ m/s.
        top_share: The share of the acceleration's energy that lies in the highest half band.
    """

    offset: float
    depth: float
    peak_displacement: float
    peak_velocity: float
    peak_acceleration: float
    acceleration_level: float
    vibration_level: float | None
    band_acceleration_level: Array
    band_velocity_level: Array
    top_share: float = 0.0
    along: float | None = None

    KEYS: ClassVar = {
        "offset": "m",
        "depth": "m",
        "along": "m",
        "peak_displacement": "m",
        "peak_velocity": "m/s",
        "peak_acceleration": "m/s²",
        **dict.fromkeys(
            ("acceleration_level", "vibration_level", "band_acceleration_level", "band_velocity_level"), "dB"
        ),
    }
    UNKNOWABLE: ClassVar = ("vibration_level",)


@dataclass(frozen=True, eq=False)
class Lines:
    """A load as a sum of sinusoids with complex `amplitude`: one line if harmonic, else those of a `period`
    in s.
    """

    frequency: Array
    amplitude: Numbers
    highest: float
    period: float | None = None
    averaging_time: float | None = None

    @classmethod
    def of(cls, load: HarmonicLoad | LoadHistory, highest: float, tail: float = 2.0) -> "Lines":
        """Split a load into its sinusoids.

        A history is followed by `tail` s of rest, and kept up to the end of the band at `highest` Hz.
        """
        if isinstance(load, HarmonicLoad):
            return cls(np.array([load.frequency]), np.array([load.amplitude + 0j]), load.frequency)
        size = scipy.fft.next_fast_len(len(load.values) + int(tail / load.time_step), real=True)
        period = size * load.time_step
        amplitude = 2 * scipy.fft.rfft(load.values, size) / size
        amplitude[0] /= 2
        amplitude = amplitude[: min(int(highest * levels.HALF_BAND * period) + 1, (size + 1) // 2)]
        averaging_time = max(load.duration, LEAST_AVERAGING_TIME)
        return cls(np.arange(len(amplitude)) / period, amplitude, highest, period, averaging_time)

    @property
    def bands(self) -> Array:
        if self.period is None:
            return np.atleast_1d(levels.band_number(self.frequency))
        # Whole bands only, give or take a line.
        return np.arange(
            np.floor(10 * np.log10((self.frequency[-1] + 1 / self.period) / levels.HALF_BAND)) + 1
        )

    @property
    def time(self) -> Array:
        size = scipy.fft.next_fast_len(SAMPLES_PER_CYCLE * len(self.frequency), real=True)
        return np.arange(size) * (self.period or 0) / size

    def history(self, unit: Numbers, derivative: int = 0, *, faded: bool = True) -> Array:
        """The motion at `time`, from the displacements (..., frequency) under a unit load.

        It fades out above `highest`, since a sharp cut would ring.
        """
        beyond = np.clip((self.frequency / self.highest - 1) / (levels.HALF_BAND - 1), 0, 1) * faded
        lines = (
            unit
            * self.amplitude
            * (2j * np.pi * self.frequency) ** derivative
            * np.cos(np.pi / 2 * beyond) ** 2
        )
        lines[..., 0] *= 2
        return scipy.fft.irfft(lines, size := len(self.time)) * size / 2

    def _peak(self, unit: Numbers, derivative: int) -> float:
        if self.period:
            return float(np.hypot(*self.history(unit, derivative)).max())
        # The long axis of the ellipse that the point runs round.
        vector = (unit * self.amplitude * (2 * np.pi * self.frequency) ** derivative)[:, 0]
        return float(np.sqrt((np.abs(vector @ vector) + (np.abs(vector) ** 2).sum()) / 2))

    def _vibration_level(self, vertical: Numbers) -> float | None:
        weighted = vertical * levels.vertical_weighting(self.frequency)
        if not weighted.any():
            return None
        if self.period:
            mean_square = levels.greatest_mean_square(self.history(weighted, 2, faded=False), self.time[1])
        else:
            mean_square = self._peak(weighted[None], 2) ** 2 / 2
        return float(levels.decibels(mean_square, levels.REFERENCE_ACCELERATION))

    def read(self, point: Array, unit: Numbers) -> Receiver:
        """A receiver's results, from its `point`'s displacement (direction, frequency) under a
        `unit` load.
        """
        omega = 2 * np.pi * self.frequency
        share = self.period / self.averaging_time if self.period and self.averaging_time else 1
        velocity = np.abs(unit * self.amplitude * omega) ** 2 / 2 * share
        acceleration = velocity * omega**2
        inside = levels.band_number(self.frequency) == self.bands[:, None]
        return Receiver(
            offset=float(point[0]),
            depth=float(point[1]),
            along=float(point[2]) if len(point) > 2 else None,
            peak_displacement=self._peak(unit, 0),
            peak_velocity=self._peak(unit, 1),
            peak_acceleration=self._peak(unit, 2),
            acceleration_level=float(levels.decibels(acceleration[1].sum(), levels.REFERENCE_ACCELERATION)),
            vibration_level=self._vibration_level(unit[1]),
            band_acceleration_level=np.asarray(
                levels.decibels(inside @ acceleration[1], levels.REFERENCE_ACCELERATION)
            ),
            band_velocity_level=np.asarray(levels.decibels(inside @ velocity[1], levels.REFERENCE_VELOCITY)),
            top_share=float(acceleration[:, self.frequency > self.highest].sum() / (acceleration.sum() or 1)),
        )


def settled_lines(
    load: HarmonicLoad | LoadHistory, highest: float, unit: Callable[[Array], Numbers]
) -> tuple[Lines, bool]:
    """Lines with a tail long enough for the response `unit(frequency)` to die out in, and whether it did."""
    tail = 4.0
    while isinstance(load, LoadHistory):
        lines = Lines.of(load, highest, tail)
        speed = np.abs(lines.history(unit(lines.frequency), 1)).max(axis=-2)
        # Not the very end, where the start's slight precursor wraps round.
        late = np.abs(lines.time - load.duration - 0.75 * tail) < 0.1 * tail
        settled = bool((speed[..., late].max(axis=-1) <= RINGING * speed.max(axis=-1)).all())
        if settled or tail >= LONGEST_TAIL:
            return lines, settled
        tail *= 2
    return Lines.of(load, highest), True
