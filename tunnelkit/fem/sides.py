"""Integrals along three-node sides: tractions, dashpots and beams all stand on them."""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Numbers, unknowns_of
from tunnelkit.fem.mesh import Indices, Mesh
from tunnelkit.fem.shapes import line_rule


@dataclass(frozen=True, eq=False)
class Sides:
    """Sides at their Gauss points; the arrays start with (side, point)."""

    nodes: Indices
    points: Array
    weights: Array
    tangents: Array
    values: Array
    slopes: Array
    """The slopes of the shape functions, by length along the side."""

    @classmethod
    def of(cls, mesh: Mesh, nodes: Indices, points: int = 3) -> "Sides":
        weights, values, slopes = line_rule(points)
        along = slopes @ mesh.nodes[nodes]
        stretch = np.linalg.norm(along, axis=2, keepdims=True)
        places = values @ mesh.nodes[nodes]
        return cls(nodes, places, weights * stretch[..., 0], along / stretch, values, slopes / stretch)

    @property
    def normals(self) -> Array:
        """The unit normals. On the sides of a hole's wall they point out of the hole."""
        return self.tangents[..., ::-1] * [1, -1]

    def load(self, traction: Numbers, size: int) -> Numbers:
        """The nodal forces, among `size` unknowns, of a traction (side, point, 2) in kPa."""
        forces = self.values.T @ (self.weights[..., None] * traction)
        load = np.zeros(size, dtype=forces.dtype)
        np.add.at(load, unknowns_of(self.nodes), forces.reshape(-1, 6))
        return load

    def mass(self, density: Numbers | float) -> Numbers:
        """The mass matrix ∫ density·N_a·N_b of each side."""
        return np.tensordot(density * self.weights, self.values[:, :, None] * self.values[:, None], 1)
