"""Waves along a body of constant cross-section: elements in two and a half dimensions.

The motion in the plane goes as cos ky along the body, and the axial motion as sin ky. With the axial unknowns
divided by k the matrix is linear in k², so one factorisation and Arnoldi's method serve every wavenumber.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Matrix, Numbers, assemble, decompose, unknowns_of
from tunnelkit.fem.mesh import Indices, Mask
from tunnelkit.fem.shapes import CORNER_SHAPES, triangle_rule
from tunnelkit.fem.solid import Solid
from tunnelkit.fem.sweep import extend

MOST_LAME = 4
"""What λ has above so many times G is carried by a pressure of its own, so that saturated soil does not lock.
"""
MOST_VECTORS = 240


def _block(values: Numbers, rows: Indices, columns: Indices, size: int) -> Matrix:
    places = (np.broadcast_to(x, values.shape).ravel() for x in (rows[:, :, None], columns[:, None]))
    return scipy.sparse.coo_array((values.ravel(), tuple(places)), shape=(size, size)).tocsr()


@dataclass(frozen=True, eq=False)
class Guide:
    """K = `plane` + k·(`coupling` + its transpose) + k²·`axial`. Node n has unknowns 3n to 3n + 2: x, z and
    y.
    """

    plane: Matrix
    coupling: Matrix
    axial: Matrix
    mass: Matrix
    free: Mask

    @classmethod
    def of(cls, solid: Solid, density: Array, lame: Numbers, shear: Numbers, fixed: Mask) -> "Guide":
        """Assemble the guide from each triangle's properties. `fixed` has the shape (node, 3)."""
        triangles = solid.mesh.triangles
        values = triangle_rule()[1]
        own = unknowns_of(triangles, 3).reshape(-1, 6, 3)
        across, along = own[..., :2].reshape(-1, 12), own[..., 2]
        wet = np.abs(lame) > 1.5 * MOST_LAME * np.abs(shear)
        excess = (lame - MOST_LAME * shear)[wet]
        lame = np.where(wet, MOST_LAME * shear, lame)
        # The pressure may jump from one material to the next.
        material = np.unique(excess, return_inverse=True)[1]
        places, numbers = np.unique(material[:, None] * len(fixed) + triangles[wet, :3], return_inverse=True)
        pressure = fixed.size + numbers.reshape(-1, 3)
        size = fixed.size + len(places)

        unit = solid.mass(1.0)
        mixed = np.einsum("tp,tpai,pb->taib", solid.weights, solid.gradients, values, optimize=True)

        def masses(*factors: Numbers) -> Matrix:
            return sum(assemble(x[:, None, None] * unit, own[..., i], size) for i, x in enumerate(factors))

        plane = assemble(solid.stiffness(lame[:, None], shear[:, None]), across, size)
        plane += assemble(solid.laplacian(shear[:, None]), along, size)
        paired = lame[:, None, None, None] * mixed - shear[:, None, None, None] * mixed.transpose(0, 3, 2, 1)
        coupling = _block(paired.reshape(-1, 12, 6), across, along, size)
        # The pressure is in units of G, which keeps the pivots alike.
        scale = np.abs(shear[wet])[:, None, None]
        linear = CORNER_SHAPES.T @ unit[wet]
        swelling = _block(scale * mixed[wet].reshape(-1, 12, 6) @ CORNER_SHAPES, across[wet], pressure, size)
        plane += (
            swelling
            + swelling.T
            - assemble(scale**2 / excess[:, None, None] * linear @ CORNER_SHAPES, pressure, size)
        )
        coupling += _block(scale * linear, pressure, along[wet], size)
        free = np.append(~fixed.ravel(), np.ones(len(places), bool))
        matrices = plane, coupling, masses(shear, shear, lame + 2 * shear), masses(density, density, density)
        plane, coupling, axial, mass = (matrix[free][:, free] for matrix in matrices)
        return cls(plane, coupling, axial, mass, free)


@dataclass(frozen=True, eq=False)
class Poles:
    """A response as a sum over poles in the wavenumber k.

    Each output is Σ residue/(k² − pole), and an axial output is k times that. `residues` has the shape
    (output, pole).
    """

    poles: Numbers
    residues: Numbers
    converged: bool = True

    def __call__(self, wavenumber: Array) -> Numbers:
        """The response (output, wavenumber) to a load that varies as cos ky along the body."""
        return self.residues @ (1 / (wavenumber**2 - self.poles[:, None]))

    def along(self, distance: Array, axial: Mask) -> Numbers:
        """The response to a point load, with each output at its own `distance` along the body.

        `axial` marks the outputs that are axial.
        """
        decay = np.sqrt(-self.poles)
        waves = self.residues * np.exp(-decay * np.abs(distance)[:, None]) / 2
        return np.where(axial, np.sign(distance) * waves.sum(axis=1), (waves / decay).sum(axis=1))


def _factors(matrix: Matrix, load: Numbers, single: bool) -> Callable[[Numbers], Numbers]:
    """Factorise the matrix, and return a function that solves with it.

    If `single` is set, single precision is tried first: it is nearly twice as fast, and is kept if it solves
    the load well enough.
    """
    for kind in (np.complex64, np.complex128) if single else (np.complex128,):
        factors = decompose(matrix.astype(kind))
        first = factors.solve(load.astype(kind))
        if np.linalg.norm(factors.solve((load - matrix @ first).astype(kind))) < 3e-3 * np.linalg.norm(first):
            return lambda vector: factors.solve(vector.astype(kind))
    raise RuntimeError(
        "the model of the waves could not be solved accurately; change its mesh or its damping"
    )


def respond(
    guide: Guide,
    frequency: float,
    load: Array,
    readout: Matrix,
    *,
    wavenumber: float,
    settled: Callable[[Poles, Poles], bool],
    single: bool = True,
) -> Poles:
    """The `readout` of the nodes' unknowns under a `load` in the plane, for the waves near a `wavenumber`.

    Vectors are added, ten at a time, until the answer before and the answer after have `settled` twice
    running.
    """
    # Above the real axis, away from the damped waves, which lie below it.
    shift = (0.45 + 0.25j) * wavenumber**2
    root = np.sqrt(shift)
    nodal = np.flatnonzero(guide.free[: len(load)])
    matrix = guide.plane - (2 * np.pi * frequency) ** 2 * guide.mass + shift * guide.axial
    matrix += root * (guide.coupling + guide.coupling.T)
    load = np.pad(load[nodal], (0, matrix.shape[0] - len(nodal)))
    solve = _factors(matrix, load, single)
    readout = readout[:, nodal] * np.where(nodal % 3 == 2, 1 / root, 1)
    first = solve(load)
    growth = (guide.axial + guide.coupling / root).astype(first.dtype)
    size = np.linalg.norm(first)
    basis = np.empty((MOST_VECTORS + 1, len(load)), first.dtype)
    hessenberg = np.zeros((MOST_VECTORS + 1,) * 2, complex)
    basis[0] = first / size
    outputs = []
    calm = 0
    found: Poles | None = None
    for count in range(1, MOST_VECTORS + 1):
        outputs.append(readout @ basis[count - 1, : len(nodal)])
        extend(basis, hessenberg, count, solve(growth @ basis[count - 1]))
        if count % 10 == 0:
            values, vectors = np.linalg.eig(hessenberg[:count, :count])
            shares = size * np.linalg.solve(vectors, np.eye(count)[0]) / values
            before = found
            found = Poles(shift - 1 / values, np.transpose(outputs) @ vectors * shares)
            calm = calm + 1 if before and settled(before, found) else 0
            if calm == 2:
                return found
    assert found
    return Poles(found.poles, found.residues, converged=False)
