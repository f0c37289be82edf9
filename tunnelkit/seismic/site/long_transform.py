"""The inverse of a long real Fourier transform, made of short ones that fit the processor's cache."""

from functools import lru_cache
from math import isqrt

import numpy as np
import scipy
from numpy.typing import NDArray

from tunnelkit.checks import Array

Complex = NDArray[np.complex128]

LONG = 32768
"""Past so many samples, a transform with its tables and its scratch space outgrows a cache of 1 MB."""


@lru_cache(maxsize=1)
def _twiddles(size: int) -> Complex:
    rows = max(n for n in range(1, isqrt(size) + 1) if size % n == 0)
    return np.exp(2j * np.pi / size * np.outer(np.arange(rows), np.arange(size // rows // 2 + 1)))


def folded_history(spectrum: Complex, size: int) -> Array:
    """`irfft(spectrum, size)` as a table, in which time runs down each column in turn.

    This is Cooley and Tukey's splitting. The spectrum is laid out in rows, transformed down the columns,
    turned in phase, and transformed along the rows. The history is real, so half of each row is enough.
    """
    if size <= LONG:
        return scipy.fft.irfft(spectrum, size)[:, None]
    twiddles = _twiddles(size)
    (rows, kept), table = twiddles.shape, np.empty_like(twiddles)
    half, length = rows // 2, size // rows
    table[:half] = spectrum[: half * length].reshape(half, length)[:, :kept]
    if rows % 2:
        table[half] = spectrum[half * length :]
    # The frequencies past the highest mirror those below it.
    np.conjugate(spectrum[half * length : 0 : -1].reshape(half, length)[:, :kept], out=table[rows - half :])
    table = scipy.fft.ifft(table, axis=0, overwrite_x=True)
    table *= twiddles
    return scipy.fft.irfft(table, length, axis=1)
