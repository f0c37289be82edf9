"""The body that both bounds are found for."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.mesh import Indices, Mesh


class Edge(IntEnum):
    LOADED = 0
    """The edge carries the unknown pressure."""
    PRESSED = 1
    """The edge carries a given pressure, which may be zero."""
    SMOOTH = 2
    FIXED = 3
    FAR = 4
    """An upright side, beyond which the ground goes on with its vertical stress at rest."""


@dataclass(frozen=True, kw_only=True, eq=False)
class RigidPlasticBody:
    """Straight triangles, each with its soil; gravity acts along y. Stresses should be scaled to about 1.

    `sense` is 1 if the unknown pressure drives the collapse, and −1 if it holds the body up. `kinds` has an
    `Edge` for each side of each triangle, and `pressures` the given pressure, or the stress at rest, at its
    two
    ends.
    """

    mesh: Mesh
    cohesion: Array
    friction_angle: Array
    unit_weight: Array
    kinds: Indices
    pressures: Array
    sense: int

    @cached_property
    def corners(self) -> Array:
        return self.mesh.nodes[self.mesh.triangles[:, :3]]

    @cached_property
    def normals(self) -> Array:
        """The outward normals (triangle, k, 2), each as long as the side from corner k to the next."""
        return (np.roll(self.corners, -1, axis=1) - self.corners)[..., ::-1] * [1, -1]

    @cached_property
    def areas(self) -> Array:
        return (self.normals * self.corners).sum(axis=(1, 2)) / 2

    @cached_property
    def slopes(self) -> Array:
        """The gradient of each corner's linear shape function."""
        return -np.roll(self.normals, -1, axis=1) / (2 * self.areas[:, None, None])

    @cached_property
    def outer(self) -> tuple[Indices, Indices]:
        """The triangle and the side of each side on the boundary."""
        middles = self.mesh.triangles[:, 3:]
        triangle, side = np.nonzero(np.bincount(middles.ravel())[middles] == 1)
        return triangle, side

    @property
    def sine(self) -> Array:
        return np.sin(np.radians(self.friction_angle))

    @property
    def strength(self) -> Array:
        """The strength term c·cos φ of the yield condition."""
        return self.cohesion * np.cos(np.radians(self.friction_angle))
