"""A seeded suite of synthetic records for one spectrum."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array, Range
from tunnelkit.core.result import Caution, Result
from tunnelkit.seismic.motion.spectra import Spectrum, TabulatedSpectrum
from tunnelkit.seismic.motion.synthetic import SyntheticRecord, synthetic_record

SUITE_SIZE = 7
MOST_RECORDS = 30
PERIODS = (0.1, 5.0)
DURATION, LONG_DURATION = 30.0, 60.0
"""The length of a record, and of one for a type I motion of Level 2, in s."""
ITERATIONS = 12
SHORTFALL = 0.1
"""The most by which the suite's mean spectrum may fall short at any period, without a warning."""


@dataclass(frozen=True, kw_only=True)
class Suite(Result):
    """Synthetic records that match one spectrum.

    Attributes:
        target: The spectrum that was matched.
        records: Each `SyntheticRecord`.
        period: The periods that were matched, in s.
        misfit: The mean of the records' spectra over the target, less one, at each period.
        warnings: A warning if that mean falls more than 10 % short at any period.
    """

    target: Spectrum
    records: tuple[SyntheticRecord, ...]

    KEYS: ClassVar = {"period": "s", "misfit": ""}

    @property
    def period(self) -> Array:
        return self.records[0].period

    @property
    def misfit(self) -> Array:
        return np.mean([record.misfit for record in self.records], axis=0)

    @property
    def warnings(self) -> tuple[Caution, ...]:
        values = {"misfit": -100 * self.misfit.min(), "period": self.period[self.misfit.argmin()]}
        return (
            (Caution("motions.warning.suite_misfit", values, puts_in_doubt="result"),)
            if self.misfit.min() < -SHORTFALL
            else ()
        )


def _covering(spectrum: Spectrum) -> Spectrum:
    """The spectrum extended to cover the PERIODS.

    A table goes on level before its start, and as 1/T past its end.
    """
    if not isinstance(spectrum, TabulatedSpectrum):
        return spectrum
    points = list(zip(map(float, spectrum.period), map(float, spectrum.acceleration), strict=True))
    first, at_first = points[0]
    last, at_last = points[-1]
    shortest, longest = PERIODS
    if first > shortest:
        points.insert(0, (shortest, at_first))
    if last < longest:
        points.append((longest, at_last * last / longest))
    period, acceleration = zip(*points, strict=True)
    return TabulatedSpectrum(period=period, acceleration=acceleration, damping=spectrum.damping)


_remembered = lru_cache(maxsize=4 * MOST_RECORDS)(synthetic_record)


def synthetic_suite(
    *, spectrum: Spectrum, size: int = SUITE_SIZE, seed: int = 0, duration: float = DURATION
) -> Suite:
    """A seeded suite of records, each matched to a spectrum from 0.1 to 5 s.

    They are shaped noise, and no earthquakes. A table that is short of those periods goes on level before its
    start, and as 1/T past its end.

    Args:
        spectrum: The acceleration spectrum to match.
        size: The number of records, from 1 to 30.
        seed: A whole number from 0. The same seed gives the same suite, and another gives one that shares no
            record with it.
        duration: The length of each record, in s, at least 20.

    Returns:
        A `Suite`, whose `records` are in m/s² at a step of 0.01 s, with their mean `misfit` as a fraction.
    """
    Range(at_least=1, at_most=MOST_RECORDS).check("size", size)
    Range(at_least=0).check("seed", seed)
    target = _covering(spectrum)
    # The standard spectra come again and again, in a batch. A table holds arrays, and cannot be a key.
    match = synthetic_record if isinstance(target, TabulatedSpectrum) else _remembered
    records = (
        match(
            spectrum=target,
            seed=MOST_RECORDS * seed + number,
            duration=duration,
            shortest_period=PERIODS[0],
            longest_period=PERIODS[1],
            iterations=ITERATIONS,
        )
        for number in range(size)
    )
    return Suite(target=target, records=tuple(records))
