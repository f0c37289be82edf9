"""A cone program, put together a block of rows at a time."""

from typing import Any

import numpy as np
import scipy

from tunnelkit.core.checks import Array, Real
from tunnelkit.fem.memory import check_memory
from tunnelkit.fem.mesh import Indices

VIOLATION = 1e-5
"""The most by which a solution may miss a condition, in units of the scaled stress or speed."""
REGULARISATIONS = (1e-7, 1e-6)
"""The solver's regularisations, which are tried in turn.

With Clarabel's own 1e-8 it stalls on fine meshes.
"""
MOST_ITERATIONS = 200
BYTES_EACH = 5000


def check_size(unknowns: int) -> None:
    """Refuse a program that is too large, since Clarabel ends the whole process if it is refused memory."""
    remedy = "Leave out limit_analysis, or allow the program more memory."
    check_memory(unknowns=unknowns, bytes_each=BYTES_EACH, remedy=remedy)


class Program:
    """A second-order cone program. Each row is Σ factor·x[column] + constant, summed over the last axis."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._zeros: list[tuple[Any, Array]] = []
        self._cones: list[tuple[Any, Array]] = []

    def _rows(self, factors: Array, columns: Indices, constant: Real) -> tuple[Any, Array]:
        factors, columns = np.broadcast_arrays(factors, columns)
        constants = np.broadcast_to(constant, factors.shape[:-1]).ravel()
        width = factors.shape[-1]
        entries = factors.flatten().astype(float), columns.flatten(), width * np.arange(len(constants) + 1)
        return scipy.sparse.csr_array(entries, shape=(len(constants), self.size)), constants

    def zero(self, factors: Array, columns: Indices, constant: Real = 0.0) -> None:
        self._zeros.append(self._rows(factors, columns, constant))

    def cones(self, factors: Array, columns: Indices, constant: Real = 0.0) -> None:
        """Add cones: rows in threes, of which the first is at least the length of the other two."""
        self._cones.append(self._rows(factors, columns, constant))

    def minimise(self, costs: Array) -> Array | None:
        """The solution, if the solver ends with "Solved" and it meets every condition; else None.

        What a failed solve leaves may meet the conditions too, but may be any point on its way to infinity.
        """
        import clarabel

        check_size(self.size)
        matrices, constants = zip(*self._zeros, *self._cones, strict=True)
        matrix = scipy.sparse.vstack(matrices).tocsc()
        constant = np.concatenate(constants).astype(float)
        matrix.eliminate_zeros()
        zeros = sum(len(block) for _, block in self._zeros)
        cones = [clarabel.ZeroConeT(zeros), *[clarabel.SecondOrderConeT(3)] * ((len(constant) - zeros) // 3)]
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.max_threads = 1
        settings.max_iter = MOST_ITERATIONS
        settings.tol_gap_abs = settings.tol_gap_rel = 1e-5
        settings.tol_feas = 1e-7
        none = scipy.sparse.csc_matrix((self.size, self.size))
        negated = scipy.sparse.csc_matrix(-matrix)
        for regularisation in REGULARISATIONS:
            settings.static_regularization_constant = regularisation
            found = clarabel.DefaultSolver(none, costs, negated, constant, cones, settings).solve()
            if str(found.status) in ("PrimalInfeasible", "DualInfeasible"):
                break
            if (
                str(found.status) == "Solved"
                and _violation(matrix @ (x := np.array(found.x)) + constant, zeros) < VIOLATION
            ):
                return x
        return None


def _violation(rows: Array, zeros: int) -> float:
    """The most by which an equation or a cone is violated. It is NaN if any row is NaN."""
    radius, *rest = rows[zeros:].reshape(-1, 3).T
    return float(np.concatenate([np.abs(rows[:zeros]), np.hypot(*rest) - radius]).max())
