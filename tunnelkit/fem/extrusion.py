"""Three dimensions: a section drawn out along the tunnel into 18-node wedges.

Such an element is the product of a triangle and a line, so the stiffness is a short sum of products of a
matrix along the axis and one across it. It is kept in that form, and never assembled. A field is an array
(plane, 3·node), with the components right, down and along.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tunnelkit.core.checks import Array, Real
from tunnelkit.fem.assembly import Matrix, assemble, unknowns_of
from tunnelkit.fem.mesh import Mask
from tunnelkit.fem.shapes import line_rule, triangle_rule
from tunnelkit.fem.solid import Solid


class Term(NamedTuple):
    along: Array
    across: Matrix


def graded_stations(*, first: float, length: float, growth: float) -> Array:
    """Distances from 0 to `length`, `first` apart at the start, and more by `growth` for each metre."""
    count = max(1, int(np.ceil(np.log1p(growth * length / first) / growth)))
    return np.expm1(np.linspace(0, np.log1p(growth * length / first), count + 1)) * first / growth


@dataclass(frozen=True, eq=False)
class Extrusion:
    """A plane mesh that is extruded along the tunnel's axis.

    `stations` are the ends of the elements along the axis; a slab lies between two of them.
    """

    solid: Solid
    stations: Array

    @property
    def planes(self) -> Array:
        """The position of each plane of nodes along the axis."""
        return np.interp(np.arange(2 * len(self.stations) - 1) / 2, range(len(self.stations)), self.stations)

    def slabs(self, start: float = -np.inf, end: float = np.inf) -> Mask:
        middles = self.planes[1::2]
        return (middles > start) & (middles < end)

    def _along(self, slabs: Mask, left: int, right: int) -> Array:
        """The integral over the slabs of the products of two sets of shape functions.

        `left` and `right` are each 0 for the functions themselves, or 1 for their slopes.
        """
        weights, *shapes = line_rule(3)
        scale = (np.diff(self.stations)[slabs] / 2) ** (1 - left - right)
        matrices = scale[:, None, None] * (shapes[left].T * weights @ shapes[right])
        return assemble(
            matrices, 2 * np.flatnonzero(slabs)[:, None] + np.arange(3), len(self.planes)
        ).toarray()

    def lengths(self, slabs: Mask) -> Array:
        """Each plane's weight in an integral over the slabs."""
        return self._along(slabs, 0, 0).sum(axis=1)

    def terms(
        self, triangles: Mask, slabs: Mask, lame: Real, shear: Real, *, rings: bool = False
    ) -> Iterator[Term]:
        """The stiffness of a block.

        As `rings` it resists only in the section's plane, and passes nothing along.
        """
        solid = self.solid
        unknowns = unknowns_of(solid.mesh.triangles[triangles], 3)
        size = 3 * len(solid.mesh.nodes)
        plane, mixed, axial = np.zeros((3, len(solid.weights), 6, 3, 6, 3))

        def across(blocks: Array) -> Matrix:
            matrix = assemble(blocks[triangles].reshape(-1, 18, 18), unknowns, size)
            matrix.eliminate_zeros()
            return matrix

        plane[:, :, :2, :, :2] = solid.stiffness(lame, shear).reshape(-1, 6, 2, 6, 2)
        if not rings:
            plane[:, :, 2, :, 2] = solid.laplacian(shear)
            for component, modulus in enumerate((shear, shear, lame + 2 * shear)):
                axial[:, :, component, :, component] = solid.mass(modulus)
            factors = solid.gradients, triangle_rule()[1]
            mixed[:, :, :2, :, 2] = np.einsum("tp,tpai,pb->taib", lame * solid.weights, *factors)
            mixed[:, :, 2, :, :2] = np.einsum("tp,tpai,pb->tabi", shear * solid.weights, *factors)
            yield Term(self._along(slabs, 1, 1), across(axial))
            yield Term(self._along(slabs, 0, 1), coupling := across(mixed))
            yield Term(self._along(slabs, 1, 0), coupling.T.tocsr())
        yield Term(self._along(slabs, 0, 0), across(plane))
