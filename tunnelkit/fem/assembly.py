"""From elements' matrices to a model's, and its solution.

Node n moves by unknowns 2n (right), 2n + 1 (down).
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from tunnelkit.fem.memory import COARSER, check_memory, refusing_exhaustion
from tunnelkit.fem.mesh import Indices, Mask

Numbers = NDArray[Any]
"""An array of real or complex numbers."""
Matrix = Any
"""A scipy sparse array."""
FACTOR_ENTRIES = 300
"""The room that a plane model's factors take for each unknown, in numbers."""


def unknowns_of(nodes: Indices, components: int = 2) -> Indices:
    """The unknowns of each row of nodes, node by node."""
    return (components * nodes[..., None] + np.arange(components)).reshape(
        len(nodes), components * nodes.shape[1]
    )


def assemble(matrices: Numbers, unknowns: Indices, size: int) -> Matrix:
    """Sum the elements' `matrices`, whose rows and columns are their `unknowns`."""
    rows = np.broadcast_to(unknowns.astype(np.int32)[:, :, None], matrices.shape)
    places = rows.ravel(), rows.transpose(0, 2, 1).ravel()
    return scipy.sparse.coo_array((matrices.ravel(), places), shape=(size, size)).tocsr()


def lumped(masses: Numbers) -> Numbers:
    """Each element's mass matrix as a diagonal one with the same total mass.

    Row sums would leave a triangle's corners with no mass.
    """
    scale = masses.sum(axis=(1, 2)) / np.trace(masses, axis1=1, axis2=2)
    return masses * np.eye(masses.shape[1]) * scale[:, None, None]


@refusing_exhaustion()
def decompose(matrix: Matrix) -> Any:
    """The LU factors of a symmetric matrix.

    Pivots stay on the diagonal, which keeps the ordering's sparsity. Narrow panels are a sixth faster here.
    """
    options = {"SymmetricMode": True}
    return scipy.sparse.linalg.splu(
        matrix.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=8,
        options=options,
    )


def factorise(matrix: Matrix, free: Mask) -> Callable[[Numbers], Numbers]:
    """A function from loads, one or a column each, to displacements that are zero where not `free`."""
    # A ring alone is solved many times over, and is too small to matter.
    if (unknowns := int(free.sum())) > 10_000:
        check_memory(unknowns=unknowns, bytes_each=FACTOR_ENTRIES * matrix.dtype.itemsize, remedy=COARSER)
    factors = decompose(matrix[free][:, free])

    def solve(loads: Numbers) -> Numbers:
        displacements = np.zeros(loads.shape, dtype=np.result_type(loads, matrix.dtype))
        displacements[free] = factors.solve(loads[free].astype(displacements.dtype))
        return displacements

    return solve
