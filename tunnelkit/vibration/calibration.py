"""Correcting a train's predicted vibration by a measured spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from tunnelkit.core.checks import FINITE, POSITIVE, Array, InputError, check_choice, check_table
from tunnelkit.vibration import levels
from tunnelkit.vibration.levels import Bands
from tunnelkit.vibration.track import Form


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """A spectrum that was measured on the ground under the same train.

    Every prediction is corrected by its difference from the computed one. A band that was not measured is
    left as it is.

    Attributes:
        point: The index, from 0, of the point of `solve_ground` where it was measured.
        frequency: Two or more rising frequencies, in Hz, each in another one-third-octave band.
        velocity_level: The vertical velocity in each band while a train passes, in dB re 10⁻⁹ m/s. That is
            VdB + 28.1.
        form: The form of track that it was measured over. None is the train's own.
        bands: `"third"` or `"octave"`, the width of the bands. None means octaves if the frequencies are the
            middles of three or more octaves, such as 8, 16 and 31.5 Hz, and else one-third octaves.
    """

    point: int
    frequency: Sequence[float]
    velocity_level: Sequence[float]
    form: Form | None = None
    bands: Bands | None = None

    def __post_init__(self) -> None:
        check_table(self, frequency=POSITIVE, velocity_level=FINITE)
        check_choice("bands", self.bands, (None, *get_args(Bands)))
        if self.bands == "octave" and np.diff(self._numbers).min() < 3:
            raise InputError("the measured frequencies are closer than octaves, but their bands are octaves")

    @property
    def _numbers(self) -> Array:
        return np.asarray(levels.band_number(np.array(self.frequency)))

    @property
    def in_octaves(self) -> bool:
        """Whether its bands are octaves, as stated or as its frequencies show."""
        if self.bands:
            return self.bands == "octave"
        return self.could_be_octaves and len(self.frequency) > 2

    @property
    def could_be_octaves(self) -> bool:
        """Whether no `bands` are stated, and each frequency is the middle of an octave."""
        apart = levels.octaves_apart(np.array(self.frequency))
        return not self.bands and apart and not (self._numbers % 3).any()

    def correction(self, bands: Array, squares: Array) -> Array:
        """What to add to each predicted band. The thirds of an octave keep their predicted shares of it.

        Args:
            bands: The numbers of the one-third-octave bands that were solved.
            squares: The predicted mean square of the velocity in each, at the measured point, in m²/s².

        Returns:
            The correction of each band, in dB. It is zero where nothing was measured.
        """
        numbers = self._numbers
        if len(np.unique(numbers)) < len(numbers) or not np.isin(numbers, bands).any():
            raise InputError(
                "the measured frequencies must each lie in another one-third-octave band, from 4 Hz up"
            )
        correction = np.zeros(len(bands))
        for number, level in zip(numbers, self.velocity_level, strict=True):
            if number in bands:
                within = np.abs(bands - number) <= (1 if self.in_octaves else 0)
                correction[within] = level - levels.decibels(squares[within].sum(), levels.REFERENCE_VELOCITY)
        return correction
