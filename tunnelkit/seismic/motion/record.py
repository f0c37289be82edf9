"""An acceleration record."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import FINITE, POSITIVE, Array, InputError, check_fields
from tunnelkit.core.result import Result


@dataclass(frozen=True, kw_only=True)
class Record(Result):
    """An earthquake's acceleration, sampled at a constant step.

    Attributes:
        acceleration: Two or more samples, in m/s², that are not all zero.
        time_step: The time between samples, in s.
        samples: The number of samples.
        duration: That number times the time step, in s.
        time: The time of each sample from 0, in s.
        peak_acceleration: The greatest absolute acceleration, in m/s².
    """

    acceleration: Array
    time_step: float

    KEYS: ClassVar = {"samples": "", "time_step": "s", "duration": "s", "peak_acceleration": "m/s²"}

    def __post_init__(self) -> None:
        check_fields(self, acceleration=FINITE, time_step=POSITIVE)
        if np.ndim(self.acceleration) != 1 or self.samples < 2 or not self.acceleration.any():
            raise InputError("a record must be a list of two or more accelerations that are not all zero")

    @property
    def samples(self) -> int:
        return len(self.acceleration)

    @property
    def duration(self) -> float:
        return self.samples * self.time_step

    @property
    def time(self) -> Array:
        return np.arange(self.samples, dtype=float) * self.time_step

    @property
    def peak_acceleration(self) -> float:
        return float(np.abs(self.acceleration).max())

    def scaled_to(self, peak_acceleration: float) -> "Record":
        """The same record, scaled to another peak.

        Args:
            peak_acceleration: The new peak, in m/s².

        Returns:
            A new `Record`, with every sample multiplied by one factor.
        """
        factor = POSITIVE.check("peak_acceleration", peak_acceleration) / self.peak_acceleration
        return replace(self, acceleration=self.acceleration * factor)
