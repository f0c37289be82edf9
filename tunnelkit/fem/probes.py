"""Values between the nodes."""

import numpy as np
import scipy

from tunnelkit.core.checks import Array, InputError
from tunnelkit.fem.assembly import Matrix
from tunnelkit.fem.mesh import Indices, Mesh
from tunnelkit.fem.shapes import triangle_shapes

OUTSIDE = 0.25
"""How far outside its corners' triangle, in local coordinates, a curved side may carry a point."""


def _best(corners: Array, points: Array, candidates: Indices) -> tuple[Indices, Array, Array]:
    """For each point: the candidate that it lies deepest in, its local coordinates, and that depth."""
    first, second, point = (
        p - corners[candidates, 0] for p in (*corners[candidates, 1:].transpose(2, 0, 1, 3), points[:, None])
    )
    local = (
        np.stack([_cross(point, second), _cross(first, point)], axis=-1) / _cross(first, second)[..., None]
    )
    depth = np.minimum(local.min(axis=2), 1 - local.sum(axis=2))
    choice = np.arange(len(points)), depth.argmax(axis=1)
    return candidates[choice], local[choice], depth[choice]


def _cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def probe(mesh: Mesh, points: Array, triangles: Indices | None = None) -> Matrix:
    """The matrix from a value at each node to those at `points` (n, 2), which lie in `triangles` or any."""
    among = mesh.triangles if triangles is None else mesh.triangles[triangles]
    corners = mesh.nodes[among[:, :3]]
    tree = scipy.spatial.KDTree(corners.mean(axis=1))
    count = 4
    found = np.zeros(len(points), dtype=np.intp)
    local = np.zeros((len(points), 2))
    depth = np.full(len(points), -np.inf)
    while (lost := depth < -1e-9).any() and count < 8 * len(among):
        near = tree.query(points[lost], range(1, min(count, len(among)) + 1))[1]
        found[lost], local[lost], depth[lost] = _best(corners, points[lost], near)
        count *= 8
    if (depth < -OUTSIDE).any():
        offset, level = points[depth.argmin()]
        raise InputError(f"the point at offset {offset:g} m and depth {level:g} m is outside the model")
    nodes = mesh.nodes[among[found]]
    for _ in range(3):  # Newton's method, for the curved triangles
        values, gradients = triangle_shapes(local)
        miss = points[..., None] - nodes.transpose(0, 2, 1) @ values[..., None]
        local = local + np.linalg.solve(nodes.transpose(0, 2, 1) @ gradients, miss)[..., 0]
    entries = triangle_shapes(local)[0].ravel(), among[found].ravel(), 6 * np.arange(len(points) + 1)
    return scipy.sparse.csr_array(entries, shape=(len(points), len(mesh.nodes)))
