"""Us_max(T): the surface displacement, in m, that a motion gives to ground of natural period T."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from tunnelkit.core.checks import POSITIVE, Range, Real, check_fields
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.motion.spectra import Spectrum

CORRECTIONS = {"1": (2.0, 2.0), "2-I": (2.0, 1.0), "2-II": (3.5, 1.0)}
"""C_N and C_A by level. Type I stands for the guideline's magnitude 8, and type II for its magnitude 7."""


@dataclass(frozen=True, kw_only=True)
class SpectrumDisplacement:
    """The surface displacement that a spectrum gives to ground of each natural period.

    Us = hs·T²/(2π²)·Sa(T)·C_N·C_A (guideline, eq. 3.3-1), where hs is the damping of the spectrum. Us shrinks
    with hs, so below 5 % it understates the earthquake. Call it with periods.

    Attributes:
        spectrum: The acceleration spectrum Sa(T) at the surface. Its damping must be above 0.
        c_n: The guideline's correction factor C_N. A case takes 2, or 3.5 for Level 2 type II.
        c_a: The guideline's correction factor C_A. A case takes 1, or 2 for Level 1.
    """

    spectrum: Spectrum
    c_n: float
    c_a: float

    def __post_init__(self) -> None:
        check_fields(self, c_n=POSITIVE, c_a=POSITIVE)
        POSITIVE.check("damping of the spectrum", self.spectrum.damping)

    @property
    def period_range(self) -> tuple[float, float]:
        return self.spectrum.period_range

    def __call__(self, period: Real) -> Real:
        """The surface displacement of ground with a given period.

        Args:
            period: The ground's natural period T, in s, within the spectrum's range. It may be an array.

        Returns:
            Us_max(T), in m.
        """
        return (
            self.spectrum(period)
            * self.spectrum.damping
            * np.square(period)
            / (2 * np.pi**2)
            * self.c_n
            * self.c_a
        )


@dataclass(frozen=True, kw_only=True)
class NarrowBandDisplacement:
    """The peak displacement of a surface record, filtered around each period (guideline, section 3.3).

    The guideline names no filter. Ours has zero phase, the gain of a fourth-order Butterworth band-pass, and
    a `bandwidth` in octaves; at one octave it is eq. 3.3-1 with a C_N in the guideline's range
    (docs/verification.md).

    Attributes:
        record: The acceleration at the surface.
        bandwidth: The width of the filter, in octaves, from 0.1 to 3.
    """

    record: Record
    bandwidth: float = 1.0

    def __post_init__(self) -> None:
        check_fields(self, bandwidth=Range(at_least=0.1, at_most=3))

    @property
    def period_range(self) -> tuple[float, float]:
        return 4 * self.record.time_step, self.record.duration

    def __call__(self, period: Real) -> Real:
        """The surface displacement of ground with a given period.

        Args:
            period: The ground's natural period T, in s. It may be an array.

        Returns:
            Us_max(T), in m.

        Raises:
            InputError: If a period is below four time steps, or above the record's duration.
        """
        first, last = self.period_range
        periods = Range(at_least=first, at_most=last).check("period within the record's range", period)
        size = scipy.fft.next_fast_len(4 * self.record.samples, real=True)
        frequency = scipy.fft.rfftfreq(size, self.record.time_step)[1:]
        displacement = scipy.fft.rfft(self.record.acceleration, size)[1:] / (2 * np.pi * frequency) ** 2
        width = 2 * np.sinh(np.log(2) * self.bandwidth / 2)

        def peak(centre: float) -> float:
            detuning = (frequency * centre - 1 / (frequency * centre)) / width
            return np.abs(scipy.fft.irfft(np.append(0, displacement / np.hypot(1, detuning**4)), size)).max()

        return np.vectorize(peak, otypes=[float])(periods)[()]


DisplacementSpectrum = SpectrumDisplacement | NarrowBandDisplacement


@dataclass(frozen=True, kw_only=True)
class SuiteDisplacement:
    """The `NarrowBandDisplacement` of surface records: the mean of each suite, and the greatest of those."""

    suites: Sequence[Sequence[Record]]

    @property
    def period_range(self) -> tuple[float, float]:
        return NarrowBandDisplacement(record=self.suites[0][0]).period_range

    def __call__(self, period: Real) -> Real:
        # A band of an octave is smooth in the period, so a few are filtered and the rest read between them.
        first, last = np.min(period), np.max(period)
        few = np.geomspace(first, last, 1 + int(np.ceil(12 * np.log2(last / first)))).clip(first, last)
        means = [
            np.array([NarrowBandDisplacement(record=x)(few) for x in suite]).mean(axis=0)
            for suite in self.suites
        ]
        return np.interp(np.log(period), np.log(few), np.max(means, axis=0))
