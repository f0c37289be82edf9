"""A mesh of six-node triangles, curved where they meet a hole."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.fem.geometry import Hole

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
SIDES = np.array([[0, 3, 1], [1, 4, 2], [2, 5, 0]])
"""A triangle's sides, each as its first, middle and last node."""
ON = 1e-9
"""A node this near a line or a wall, over the size of the model, is on it."""


def grid_triangles(grid: Indices) -> Indices:
    """The corners of two triangles for each cell of a grid of points."""
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


@dataclass(frozen=True, eq=False)
class Mesh:
    """A mesh of six-node triangles.

    `nodes` holds offset and depth. Each of `triangles` lists three corners, then three mid-sides.
    """

    nodes: Array
    triangles: Indices
    holes: Sequence[Hole] = ()

    @classmethod
    def from_corners(cls, points: Array, triangles: Indices, holes: Sequence[Hole] = ()) -> "Mesh":
        """Add the mid-side nodes, on the arc where a side follows a hole's wall or crosses its ring."""
        first, second = (points[triangles[:, k]] - points[triangles[:, 0]] for k in (1, 2))
        backward = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
        triangles = np.where(backward[:, None], triangles[:, ::-1], triangles).astype(np.intp)
        ends = np.sort(triangles[:, SIDES[:, ::2]], axis=2)
        keys, side = np.unique(ends[..., 0] * len(points) + ends[..., 1], return_inverse=True)
        pairs = points[np.stack(np.divmod(keys, len(points)), axis=1)]
        middles = pairs.mean(axis=1)
        for hole in holes:
            distance = hole.distance(pairs)
            slack = ON * np.ptp(points)
            curved = ((distance < slack) & (distance > -hole.thickness - slack)).all(axis=1)
            directions = (pairs[curved] - hole.centre) / (hole.radius + distance[curved, :, None])
            angle = hole.angle(hole.centre + directions.sum(axis=1))
            middles[curved] = hole.at(angle, hole.radius + distance[curved].mean(axis=1))
        return cls(
            np.vstack([points, middles]), np.hstack([triangles, len(points) + side.reshape(-1, 3)]), holes
        )

    @cached_property
    def centres(self) -> Array:
        corners, middles = self.nodes[self.triangles[:, :3]], self.nodes[self.triangles[:, 3:]]
        return (4 * middles.sum(axis=1) - corners.sum(axis=1)) / 9

    @cached_property
    def slack(self) -> float:
        return ON * float(np.ptp(self.nodes))

    def inside(self, hole: Hole) -> Mask:
        """The triangles inside a hole's wall, with those of its ring."""
        return np.all((hole.distance(self.nodes) < self.slack)[self.triangles], axis=1)

    def ring(self, hole: Hole) -> Mask:
        beyond_core = hole.distance(self.nodes) > -hole.thickness - self.slack
        return self.inside(hole) & beyond_core[self.triangles].all(axis=1)

    def on_line(self, *, offset: float | None = None, depth: float | None = None) -> Mask:
        """The nodes on a vertical or a horizontal line."""
        axis, position = (1, depth) if offset is None else (0, offset)
        assert position is not None
        return np.abs(self.nodes[:, axis] - position) < self.slack

    def sides(self, nodes: Mask) -> Indices:
        """The sides whose nodes are all among `nodes`, each once, as first, middle and last node."""
        sides = self.triangles[:, SIDES].reshape(-1, 3)
        sides = sides[nodes[sides].all(axis=1)]
        return sides[np.unique(sides[:, 1], return_index=True)[1]]

    def wall(self, hole: Hole) -> Indices:
        """The sides on a hole's wall, in order, and each clockwise from the crown."""
        sides = self.sides(np.abs(hole.distance(self.nodes)) < self.slack)
        angle = hole.angle(self.nodes[sides])
        backward = np.sin(angle[:, 2] - angle[:, 0]) < 0
        return np.where(backward[:, None], sides[:, ::-1], sides)[np.argsort(angle[:, 1])]

    def nodes_of(self, triangles: Mask) -> Mask:
        used = np.zeros(len(self.nodes), dtype=bool)
        used[self.triangles[triangles]] = True
        return used

    def part(self, triangles: Mask) -> "Mesh":
        """The mesh of some of the triangles."""
        used = self.nodes_of(triangles)
        return Mesh(self.nodes[used], (np.cumsum(used) - 1)[self.triangles[triangles]], self.holes)
