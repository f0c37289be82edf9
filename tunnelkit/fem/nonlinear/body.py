"""The ground that is left, with the linings in it: its forces and its stiffness after a further movement."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Matrix, assemble, unknowns_of
from tunnelkit.fem.mesh import Indices, Mask, Mesh
from tunnelkit.fem.nonlinear.soil import Soil, State
from tunnelkit.fem.solid import Solid

POINTS = 3
"""Gauss points in a triangle. With more, soil that flows at a constant volume would lock."""


@dataclass(frozen=True, eq=False)
class Sliders:
    """Springs between a lining and the ground, which carry no more than their `limit` in kN/m."""

    slip: Matrix
    stiffness: Array
    limit: Array
    force: Array

    def after(self, moved: Array) -> "Sliders":
        force = self.force + self.stiffness * (self.slip @ moved)
        return replace(self, force=np.clip(force, -self.limit, self.limit))

    def matrix(self, sliding: float = 1e-4) -> Matrix:
        """The springs' stiffness matrix.

        One that slides keeps a share of its stiffness, or a smooth ring could spin.
        """
        stiffness = self.stiffness * np.where(np.abs(self.force) < self.limit, 1, sliding)
        return self.slip.T @ scipy.sparse.diags_array(stiffness) @ self.slip


@dataclass(frozen=True, eq=False)
class Elements:
    """Some of a mesh's triangles, among `size` unknowns. Values at their Gauss points are flat."""

    mesh: Mesh
    triangles: Indices
    points: Array
    weights: Array
    strains: Array
    """The strains that each unknown causes, with the shape (triangle, point, 3, 12)."""
    size: int

    @classmethod
    def of(cls, mesh: Mesh, size: int | None = None) -> "Elements":
        solid = Solid.of(mesh, degree=2)
        x, y = np.moveaxis(solid.gradients, -1, 0)
        strains = np.stack([np.stack(pair, axis=-1) for pair in ((x, y), (x, -y), (y, x))], axis=2)
        return cls(
            mesh,
            mesh.triangles,
            solid.points.reshape(-1, 2),
            solid.weights.ravel(),
            strains.reshape(-1, POINTS, 3, 12),
            size or mesh.nodes.size,
        )

    def part(self, triangles: Mask) -> "Elements":
        at = np.repeat(triangles, POINTS)
        return Elements(
            self.mesh,
            self.triangles[triangles],
            self.points[at],
            self.weights[at],
            self.strains[triangles],
            self.size,
        )

    @cached_property
    def operator(self) -> Matrix:
        entries = self.strains.transpose(2, 0, 1, 3)
        columns = np.broadcast_to(unknowns_of(self.triangles).astype(np.int32)[:, None], entries.shape)
        starts = np.arange(0, entries.size + 1, 12, dtype=np.int32)
        return scipy.sparse.csr_array(
            (entries.ravel(), columns.ravel(), starts), (len(starts) - 1, self.size)
        )

    def strain(self, moved: Array) -> Array:
        return (self.operator @ moved).reshape(3, -1)

    def forces(self, stress: Array) -> Array:
        """The nodal forces that the stresses (3, point) give."""
        return (stress * self.weights).ravel() @ self.operator

    def stiffness(self, moduli: Array) -> Matrix:
        stresses = (moduli * self.weights[:, None, None]).reshape(-1, POINTS, 3, 3) @ self.strains
        flat = self.strains.reshape(-1, 3 * POINTS, 12)
        return assemble(
            flat.swapaxes(1, 2) @ stresses.reshape(flat.shape), unknowns_of(self.triangles), self.size
        )


@dataclass(frozen=True, eq=False)
class Body:
    """A body of soil, in equilibrium except for the `unbalanced` forces, which the next step takes up.

    Only changes of stress give forces, so the ground at rest needs no weight.
    """

    elements: Elements
    soil: Soil
    state: State
    free: Mask
    moved: Array
    unbalanced: Array
    structure: Matrix
    """The stiffness of all that is linear."""
    sliders: tuple[Sliders, ...] = ()

    @classmethod
    def at_rest(cls, elements: Elements, soil: Soil, stress: Array, fixed: Mask) -> "Body":
        """Make a body at rest under a stress.

        `fixed` is (node, direction). Unknowns past the nodes' are kept for linings.
        """
        size = elements.size
        free = np.pad(~fixed.ravel(), (0, size - fixed.size))
        return cls(
            elements,
            soil,
            soil.at_rest(stress),
            free,
            np.zeros(size),
            np.zeros(size),
            scipy.sparse.csr_array((size, size)),
        )

    def without(self, triangles: Mask) -> "Body":
        """The body with some triangles dug out.

        Their forces on the rest stay, until a load takes them away.
        """
        elements = self.elements.part(~triangles)
        at = np.repeat(~triangles, POINTS)
        free = self.free.copy()
        free[unknowns_of(np.setdiff1d(self.elements.triangles, elements.triangles)[:, None])] = False
        return replace(self, elements=elements, soil=self.soil.part(at), state=self.state.part(at), free=free)

    def after(self, moved: Array, load: Array) -> "Body":
        """The body after a further movement and a further load, which need not balance."""
        state = self.soil.strained(self.state, self.elements.strain(moved))
        forces = self.elements.forces(state.total - self.state.total) + self.structure @ moved
        sliders = tuple(each.after(moved) for each in self.sliders)
        for new, old in zip(sliders, self.sliders, strict=True):
            forces += (new.force - old.force) @ old.slip
        unbalanced = self.unbalanced + load - forces
        return replace(self, state=state, sliders=sliders, moved=self.moved + moved, unbalanced=unbalanced)

    def tangent(self, moved: Array, elastic: float = 0.0) -> Matrix:
        moduli = self.soil.tangent(self.state, self.elements.strain(moved), elastic)
        matrices = (each.after(moved).matrix(max(elastic, 1e-4)) for each in self.sliders)
        return sum(matrices, self.elements.stiffness(moduli) + self.structure)
