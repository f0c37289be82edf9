"""Damping at small strain that is the same in every mode of the column (after Phillips & Hashash, 2009)."""

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.ground.column import Column
from tunnelkit.seismic.nonlinear.soil import least_damping


def node_masses(column: Column) -> Array:
    half = column.density * column.thickness / 2
    return np.append(half, 0) + np.append(0, half)


def modes(column: Column, *, fixed: bool) -> tuple[Array, Array]:
    """Each mode's ω, and its strains times √(G₀·h) as a column, on a base that is `fixed` or free."""
    root = np.sqrt(column.initial_modulus / column.thickness)
    inverse = 1 / node_masses(column)
    inverse[-1] *= not fixed
    squares, shapes = scipy.linalg.eigh_tridiagonal(
        root**2 * (inverse[:-1] + inverse[1:]), -root[:-1] * root[1:] * inverse[1:-1]
    )
    return np.sqrt(squares), shapes


def viscosity(column: Column) -> Array:
    """The matrix from the sublayers' rates of strain to their stresses, in kPa·s: 2·h₀·G₀/ω in each mode.

    Scale its rows and its columns by √(G/G₀) as the soil softens. On the initial stiffness it would let a
    failed layer carry far more than its strength.
    """
    omega, shapes = modes(column, fixed=True)
    root = np.sqrt(np.array([least_damping(curve) for curve in column.curves]) * column.initial_modulus)
    length = np.sqrt(column.thickness)
    return (root / length)[:, None] * (2 * shapes / omega @ shapes.T) * (root * length)
