"""The response of K − ω²M over a band of frequencies, from one factorisation.

With A = (K − σM)⁻¹M, the solutions for all ω lie near one Krylov space of A. Arnoldi's method builds it at
the cost of a back-substitution for each vector, and gives the residual at any frequency for nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.core.progress import announce
from tunnelkit.fem.assembly import Matrix, Numbers, decompose
from tunnelkit.fem.mesh import Indices

TOLERANCE = 1e-4
MOST_VECTORS = 160
MOST_SPLITS = 4


@dataclass(frozen=True, eq=False)
class Band:
    """A small triangular system that stands for the model from `low` to `high` Hz."""

    low: float
    high: float
    shift: complex
    triangle: Numbers
    load: Numbers
    readout: Numbers
    converged: bool = True

    def __call__(self, frequency: Array, outputs: Indices | slice = slice(None)) -> Numbers:
        """The outputs (output, frequency)."""
        step = (2 * np.pi * frequency) ** 2 - self.shift
        reduced = np.zeros((len(self.load), len(step)), dtype=complex)
        for row in reversed(range(len(reduced))):
            coupled = self.triangle[row, row + 1 :] @ reduced[row + 1 :]
            reduced[row] = (self.load[row] + step * coupled) / (1 - step * self.triangle[row, row])
        return self.readout[outputs] @ reduced


def _factors(matrix: Matrix, load: Numbers) -> tuple[Any, Numbers]:
    factors = decompose(matrix)
    solution = factors.solve(load.astype(complex))
    # Without pivoting an indefinite matrix can lose its accuracy, rarely.
    if not np.linalg.norm(matrix @ solution - load) < 1e-4 * np.linalg.norm(load):
        raise RuntimeError(
            "the model of the waves could not be solved accurately; change its mesh or its damping"
        )
    return factors, solution


def extend(basis: Numbers, hessenberg: Numbers, count: int, vector: Numbers) -> float:
    """Arnoldi's step: what is new in a `vector` joins the `count` of the basis. Returns its length."""
    for _ in range(2):
        shares = (basis[:count] @ vector.conj()).conj()
        vector -= shares @ basis[:count]
        hessenberg[:count, count - 1] += shares
    hessenberg[count, count - 1] = remainder = float(np.linalg.norm(vector))
    basis[count] = vector / remainder
    return remainder


def _reduce(stiffness: Matrix, mass: Matrix, load: Numbers, readout: Matrix, low: float, high: float) -> Band:
    squares = (2 * np.pi * np.array([low, high])) ** 2
    # Below the real axis, away from the damped modes, which lie above it.
    shift = squares.mean() - 0.25j * np.ptp(squares)
    factors, first = _factors(stiffness - shift * mass, load)
    if low == high:
        return Band(low, high, shift, np.zeros((1, 1)), np.ones(1), (readout @ first)[:, None])
    size = np.linalg.norm(first)
    trials = np.linspace(low, high, 60)
    basis = np.empty((MOST_VECTORS + 1, len(load)), dtype=complex)
    hessenberg = np.zeros((MOST_VECTORS + 1, MOST_VECTORS), dtype=complex)
    basis[0] = first / size
    for count in range(1, MOST_VECTORS + 1):
        remainder = extend(basis, hessenberg, count, factors.solve(mass @ basis[count - 1]))
        if count % 5 == 0:
            triangle, turn = scipy.linalg.schur(hessenberg[:count, :count], output="complex")
            last = Band(low, high, shift, triangle, turn[0].conj(), turn[-1:])(trials)
            residual = np.abs(((2 * np.pi * trials) ** 2 - shift) * remainder * last).max()
            if residual < TOLERANCE:
                break
        if count % 40 == 0:
            announce(f"  {low:.3g} to {high:.3g} Hz: {count} of at most {MOST_VECTORS} vectors")
    outputs = np.array([readout @ vector for vector in basis[:count]]).T @ turn
    return Band(low, high, shift, triangle, size * turn[0].conj(), outputs, bool(residual < TOLERANCE))


def sweep(
    stiffness: Matrix, mass: Matrix, load: Numbers, readout: Matrix, low: float, high: float, splits: int = 0
) -> Iterator[Band]:
    """Bands that cover `low` to `high` Hz, rising. The outputs are `readout` times the displacements."""
    band = _reduce(stiffness, mass, load, readout, low, high)
    if band.converged or splits == MOST_SPLITS:
        yield band
    else:
        middle = (low + high) / 2
        yield from sweep(stiffness, mass, load, readout, low, middle, splits + 1)
        yield from sweep(stiffness, mass, load, readout, middle, high, splits + 1)
