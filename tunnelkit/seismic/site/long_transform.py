"""The inverse of a long real Fourier transform, made of short ones that fit the processor's cache."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import isqrt

import numpy as np
import scipy
from numpy.typing import NDArray

from tunnelkit.core.checks import Array

Complex = NDArray[np.complex128]

LONG = 32768
"""Past so many samples, a transform with its tables and its scratch space outgrows a cache of 1 MB."""


@lru_cache(maxsize=1)
def _twiddles(size: int) -> Complex:
    rows = max(n for n in range(1, isqrt(size) + 1) if size % n == 0)
    return np.exp(2j * np.pi / size * np.outer(np.arange(rows), np.arange(size // rows // 2 + 1)))


def _rows(spectrum: Complex, size: int, table: Complex) -> Iterator[Array]:
    """The history as the rows of a table, a few at a time. Time runs down each column in turn.

    This is Cooley and Tukey's splitting. The spectrum is laid out in `table`, transformed down the columns,
    turned in phase, and transformed along the rows. The history is real, so half of each row is enough.
    """
    twiddles = _twiddles(size)
    rows, kept = table.shape
    half, length = rows // 2, size // rows
    table[:half] = spectrum[: half * length].reshape(half, length)[:, :kept]
    if rows % 2:
        table[half] = spectrum[half * length :]
    # The frequencies past the highest mirror those below it.
    np.conjugate(spectrum[half * length : 0 : -1].reshape(half, length)[:, :kept], out=table[rows - half :])
    table = scipy.fft.ifft(table, axis=0, overwrite_x=True)
    count = max(LONG // length, 1)
    for start in range(0, rows, count):
        some = table[start : start + count]
        some *= twiddles[start : start + count]
        yield scipy.fft.irfft(some, length, axis=1)


def history(spectrum: Complex, size: int) -> Array:
    """The same as `irfft(spectrum, size)`."""
    if size <= LONG:
        return scipy.fft.irfft(spectrum, size)
    return np.vstack(list(_rows(spectrum, size, np.empty_like(_twiddles(size))))).ravel("F")


def peaks(spectra: Iterable[Complex], size: int) -> Array:
    """The greatest absolute value in the history of each spectrum."""
    if size <= LONG:
        return np.array([_peak(scipy.fft.irfft(spectrum, size)) for spectrum in spectra])
    # One table serves all, and no history is ever whole. Large arrays that are freed together go back to the
    # system, and fetching their pages again costs as much as the arithmetic.
    table = np.empty_like(_twiddles(size))
    return np.array([np.max([_peak(x) for x in _rows(spectrum, size, table)]) for spectrum in spectra])


def _peak(values: Array) -> float:
    return float(np.abs(values, out=values).max())
