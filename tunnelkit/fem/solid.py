"""Quadratic triangles in plane strain.

Stress is positive in tension here, as in the textbooks of the method.
"""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import Array, Real
from tunnelkit.fem.assembly import Numbers, unknowns_of
from tunnelkit.fem.mesh import Indices, Mesh
from tunnelkit.fem.shapes import triangle_rule


def lame_constants(*, youngs_modulus: Real, poisson: Real) -> tuple[Real, Real]:
    """Lamé's constant λ and the shear modulus G."""
    shear = youngs_modulus / (2 * (1 + poisson))
    return 2 * shear * poisson / (1 - 2 * poisson), shear


@dataclass(frozen=True, eq=False)
class Solid:
    """A mesh at its Gauss points. A property is a number, or an array (triangle, point) like `weights`.

    Taking properties at the points keeps a layer in place where the mesh does not follow its boundary.
    """

    mesh: Mesh
    points: Array
    weights: Numbers
    gradients: Numbers
    """The gradients of the shape functions, with the shape (triangle, point, node, direction)."""

    @classmethod
    def of(cls, mesh: Mesh, degree: int = 4) -> "Solid":
        weights, values, local = triangle_rule(degree)
        nodes = mesh.nodes[mesh.triangles]
        (a, b), (c, d) = np.tensordot(nodes, local, (1, 1)).transpose(1, 3, 0, 2)
        determinant = a * d - b * c
        if (determinant <= 0).any():
            raise RuntimeError("the mesh has a folded triangle; try another number of segments")
        inverse = np.stack([d, -b, -c, a], axis=-1).reshape(*a.shape, 2, 2) / determinant[..., None, None]
        return cls(mesh, values @ nodes, weights * determinant, local @ inverse)

    @property
    def unknowns(self) -> Indices:
        return unknowns_of(self.mesh.triangles)

    def _gradient_products(self, factor: Numbers | float) -> Numbers:
        """∫ factor·∂N_a/∂x_i·∂N_b/∂x_j, as (triangle, a, i, b, j)."""
        flat = self.gradients.reshape(*self.weights.shape, 12)
        return ((flat * (factor * self.weights)[..., None]).transpose(0, 2, 1) @ flat).reshape(-1, 6, 2, 6, 2)

    def laplacian(self, factor: Numbers | float) -> Numbers:
        """∫ factor·∇N_a·∇N_b of each triangle."""
        return np.trace(self._gradient_products(factor), axis1=2, axis2=4)

    def stiffness(self, lame: Numbers | float, shear: Numbers | float) -> Numbers:
        """The 12 × 12 matrix of each triangle, from λ and G."""
        products = self._gradient_products(shear)
        matrices = self._gradient_products(lame) + products.transpose(0, 1, 4, 3, 2)
        for axis in range(2):
            matrices[:, :, axis, :, axis] += products[:, :, 0, :, 0] + products[:, :, 1, :, 1]
        return matrices.reshape(-1, 12, 12)

    def mass(self, density: Numbers | float) -> Numbers:
        """∫ density·N_a·N_b of each triangle, which is the same for each direction."""
        values = triangle_rule()[1]
        return np.tensordot(density * self.weights, values[:, :, None] * values[:, None], 1)

    def stress(self, displacement: Numbers, lame: Numbers | float, shear: Numbers | float) -> Numbers:
        """The tensor (triangle, point, 2, 2) from the model's unknowns."""
        moved = displacement[self.unknowns].reshape(-1, 1, 6, 2)
        gradient = moved.transpose(0, 1, 3, 2) @ self.gradients
        pressure = np.asarray(lame * np.trace(gradient, axis1=2, axis2=3))[..., None, None]
        return pressure * np.eye(2) + np.asarray(shear)[..., None, None] * (
            gradient + gradient.swapaxes(2, 3)
        )
