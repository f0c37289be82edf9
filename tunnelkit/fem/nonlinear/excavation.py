"""Tunnels dug and lined in soil that yields. Each method returns the model after it, and changes nothing."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Matrix, assemble, unknowns_of
from tunnelkit.fem.beams import Beams, Lining
from tunnelkit.fem.geometry import Hole
from tunnelkit.fem.mesh import Indices, Mask, Mesh
from tunnelkit.fem.nonlinear.body import Body, Elements, Sliders
from tunnelkit.fem.nonlinear.layers import LayeredSoil
from tunnelkit.fem.nonlinear.loading import Path, follow
from tunnelkit.fem.sides import Sides

Improved = Callable[[Array], tuple[Array, Array, Array]]
BOND = 300
"""The springs between a lining and the ground are this much stiffer than the ring is in compression."""
GRIP = 30
"""The springs that may slip are this many times as stiff as the ground beside them."""


@dataclass(frozen=True, eq=False)
class Wall:
    """A hole's wall. Its loads are nodal forces among `size` unknowns, and point into the hole."""

    hole: Hole
    sides: Sides
    size: int
    first_unknown: int
    """The first unknown of the wall's lining, which has two displacements and a rotation at each node."""

    @property
    def nodes(self) -> Indices:
        return np.unique(self.sides.nodes)

    @property
    def depth(self) -> Array:
        return self.sides.points[..., 1]

    def pressed(self, stress: Array | float = 1.0) -> Array:
        """The nodal forces of a pressure on the wall, or of a horizontal and a vertical stress (side, point,
        2).

        The product of `pressed()` with a movement is the area that the hole loses.
        """
        return self.sides.load(-stress * self.sides.normals, self.size)

    def weighed(self, weight: float) -> Array:
        return self.sides.load(np.array([0, weight]), self.size)

    def between(self, directions: Array) -> Matrix:
        """The matrix that gives the ground's movement past the lining's, along `directions` (node, 2)."""
        own = self.first_unknown // 2 + np.arange(len(directions))
        columns = unknowns_of(np.stack([self.nodes, own], axis=1))
        entries = np.hstack([directions, -directions]).ravel(), columns.ravel(), 4 * np.arange(len(own) + 1)
        return scipy.sparse.csr_array(entries, shape=(len(own), self.size))


@dataclass(frozen=True, eq=False)
class Excavation:
    """`body` is the ground as it now stands, with the `linings` that are in it, by their hole's index."""

    ground: LayeredSoil
    walls: tuple[Wall, ...]
    body: Body
    linings: dict[int, Beams]

    @classmethod
    def of(
        cls, mesh: Mesh, ground: LayeredSoil, fixed: Mask, improved: Improved | None = None
    ) -> "Excavation":
        """Make the model with its ground at rest.

        `improved` gives what `LayeredSoil.at` takes, at an array of points.
        """
        sides = [Sides.of(mesh, mesh.wall(hole)) for hole in mesh.holes]
        starts = np.cumsum([mesh.nodes.size, *(6 * len(each.nodes) for each in sides)]).tolist()
        elements = Elements.of(mesh, starts[-1])
        depth = elements.points[:, 1]
        at_points = ground.at(depth, improved(elements.points) if improved else None)
        walls = (
            Wall(hole, each, starts[-1], start)
            for hole, each, start in zip(mesh.holes, sides, starts, strict=False)
        )
        return cls(ground, tuple(walls), Body.at_rest(elements, at_points, _stress(ground, depth), fixed), {})

    @property
    def mesh(self) -> Mesh:
        return self.body.elements.mesh

    def water(self, index: int) -> Array:
        """The load of the pore pressure at rest on a wall."""
        wall = self.walls[index]
        return wall.pressed(np.asarray(self.ground.ground.pore_pressure(wall.depth))[..., None])

    def at_rest(self, index: int) -> Array:
        """The load of the total stress at rest on a wall."""
        wall = self.walls[index]
        return wall.pressed(self.ground.at_rest(wall.depth)) + self.water(index)

    def held(self, index: int) -> Array:
        """The load that the ground now puts on whatever holds the wall of a hole that is dug."""
        elements = self.body.elements
        unknowns = unknowns_of(self.walls[index].nodes[:, None])
        change = elements.forces(self.body.state.total - _stress(self.ground, elements.points[:, 1])[:3])
        load = self.at_rest(index)
        load[unknowns] -= change[unknowns]
        return load

    def dug(self, index: int) -> "Excavation":
        """The model with a hole's soil taken out. Its pressure on the wall stays."""
        elements = self.body.elements
        inside = Mesh(self.mesh.nodes, elements.triangles).inside(self.walls[index].hole)
        return replace(self, body=self.body.without(inside))

    def loaded(
        self, load: Array, *, until: tuple[Array, float] | None = None, most: float = 1.0, steps: int = 10
    ) -> tuple["Excavation", Path]:
        path = follow(self.body, load, until=until, most=most, steps=steps)
        return replace(self, body=path.body), path

    def contracted(self, index: int, volume_loss: float) -> tuple["Excavation", Path]:
        """Shrink a wall to a smaller circle with the same invert, and return the model and its path."""
        wall = self.walls[index]
        pushed = np.zeros(len(self.body.free))
        free = self.body.free.copy()
        unknowns = unknowns_of(wall.nodes[:, None])
        invert = wall.hole.at(np.array(np.pi))
        pushed[unknowns] = volume_loss / 2 * (invert - self.mesh.nodes[wall.nodes])
        free[unknowns] = False
        path = follow(replace(self.body, free=free), pushed=pushed)
        return replace(self, body=replace(path.body, free=self.body.free)), path

    def lined(self, index: int, lining: Lining, wall_friction: float | None = None) -> "Excavation":
        """A ring with no stress in it. It slips at `wall_friction` times the soil's strength; None is bonded.

        That strength is at the pressure which the wall has now.
        """
        wall = self.walls[index]
        body = self.body
        nodes = wall.nodes
        first = wall.first_unknown
        count = len(wall.nodes)
        own = np.searchsorted(nodes, wall.sides.nodes)
        beams = Beams.of(self.mesh, wall.hole, lining, first + 2 * count)
        beams = replace(beams, unknowns=np.hstack([first + unknowns_of(own), beams.unknowns[:, 6:]]))
        inward = wall.pressed()[unknowns_of(nodes[:, None])]
        length = np.linalg.norm(inward, axis=1)
        inward /= length[:, None]
        normal = wall.between(inward)
        slip = wall.between(inward[:, ::-1] * [1, -1])
        bond = scipy.sparse.diags_array(BOND * lining.axial_stiffness / wall.hole.radius**2 * length)
        structure = (
            body.structure + assemble(beams.stiffness(), beams.unknowns, wall.size) + normal.T @ bond @ normal
        )
        sliders = body.sliders
        if wall_friction is None:
            structure += slip.T @ bond @ slip
        else:
            places = self.mesh.nodes[nodes]
            cohesion, angle = self.ground.strength(places[:, 1])
            pressing = np.maximum(normal @ (self.held(index) - self.water(index)), 0)
            limit = wall_friction * (cohesion * length + np.tan(np.radians(angle)) * pressing)
            shear = body.state.shear[scipy.spatial.KDTree(body.elements.points).query(places)[1]]
            sliders += (Sliders(slip, GRIP * shear / wall.hole.radius * length, limit, 0 * limit),)
        free = body.free.copy()
        free[first : first + 3 * count] = True
        body = replace(body, structure=structure, sliders=sliders, free=free)
        return replace(self, body=body, linings=self.linings | {index: beams})


def _stress(ground: LayeredSoil, depth: Array) -> Array:
    horizontal, vertical = -ground.at_rest(depth).T
    return np.array([(horizontal + vertical) / 2, (horizontal - vertical) / 2, 0 * depth, horizontal])
