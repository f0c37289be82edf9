"""Solving an extruded model: conjugate gradients, with a multigrid that coarsens along the axis only.

Each cross-section is solved exactly as the smoother, so a stiff thin lining, thin layers and long elements
cost no iterations. Algebraic multigrid smooths point by point, and slows down on all three.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import decompose
from tunnelkit.fem.extrusion import Term
from tunnelkit.fem.mesh import Mask

TOLERANCE = 1e-7
MOST_ITERATIONS = 300
COARSEST = 3


class _Level:
    def __init__(self, terms: Sequence[Term], planes: Array, fixed: Mask, colours: int) -> None:
        self.terms = terms
        stiff = sum(np.outer(along.diagonal(), across.diagonal()) for along, across in terms) > 0
        self.free: Mask = stiff & ~fixed
        self.coarse = None
        if len(planes) <= COARSEST:
            colours = 1
        else:
            kept = np.unique([*range(0, len(planes), 2), len(planes) - 1])
            self.spread = np.array([np.interp(planes, planes[kept], unit) for unit in np.eye(len(kept))]).T
            coarse = [Term(self.spread.T @ along @ self.spread, across) for along, across in terms]
            self.coarse = _Level(coarse, planes[kept], fixed[kept], 2)
        # Planes of one colour do not touch, so they are solved as one.
        self.colours = [slice(first, None, colours) for first in range(colours)]
        self.factors = [self._decompose(rows) for rows in self.colours]

    def _decompose(self, rows: slice) -> Any:
        matrix = sum(scipy.sparse.kron(along[rows, rows], across, "csr") for along, across in self.terms)
        free = self.free[rows].ravel()
        return decompose(matrix[free][:, free])  # type: ignore[index]

    def forces(self, field: Array, rows: slice = slice(None)) -> Array:
        forces = sum(across @ (field.T @ along[rows].T) for along, across in self.terms)
        return np.transpose(forces) * self.free[rows]

    def _smooth(self, field: Array, load: Array, order: int) -> None:
        for rows, factors in list(zip(self.colours, self.factors, strict=True))[::order]:
            free = self.free[rows]
            field[rows][free] += factors.solve((load[rows] - self.forces(field, rows))[free])

    def cycle(self, load: Array) -> Array:
        field = np.zeros_like(load)
        self._smooth(field, load, 1)
        if self.coarse:
            remainder = self.spread.T @ (load - self.forces(field)) * self.coarse.free
            field += self.spread @ self.coarse.cycle(remainder) * self.free
            # In reverse, since conjugate gradients need a symmetric preconditioner.
            self._smooth(field, load, -1)
        return field


class ExtrudedSolver:
    """Takes loads (plane, 3·node) to displacements. Nodes of no element, and those `fixed`, stay at zero."""

    def __init__(self, terms: Sequence[Term], planes: Array, fixed: Mask) -> None:
        self._top = _Level(terms, planes, fixed, 3)
        self.unknowns = int(self._top.free.sum())

    def __call__(self, load: Array) -> Array:
        top = self._top
        shape = load.shape
        stiffness, cycle = (
            scipy.sparse.linalg.LinearOperator(
                (load.size,) * 2, lambda x, step=step: step(x.reshape(shape)).ravel(), dtype=float
            )
            for step in (top.forces, top.cycle)
        )
        field, failed = scipy.sparse.linalg.cg(
            stiffness, (load * top.free).ravel(), rtol=TOLERANCE, maxiter=MOST_ITERATIONS, M=cycle
        )
        if failed:
            raise RuntimeError(
                f"the three-dimensional model did not converge in {MOST_ITERATIONS} iterations;"
                " a Poisson's ratio very near 0.5 can cause this"
            )
        return field.reshape(shape)
