"""The static theorem: stresses in equilibrium and nowhere beyond yield prove that a pressure is carried.

Stress is linear in each triangle, tension positive, and may jump between triangles.
"""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.limit.body import Edge, RigidPlasticBody
from tunnelkit.fem.limit.cones import Program
from tunnelkit.fem.mesh import Indices


@dataclass(frozen=True, eq=False)
class SafeField:
    pressure: float
    stress: Array
    """σx, σy and τ: (triangle, corner, 3)."""


def _tractions(body: RigidPlasticBody, triangle: Indices, side: Indices) -> Array:
    """The matrices (side, 2, 3) that turn a stress into the normal and the shear traction on each side."""
    x, y = (body.normals[triangle, side] / np.linalg.norm(body.normals[triangle, side], axis=1)[:, None]).T
    return np.array([[x**2, y**2, 2 * x * y], [-x * y, x * y, x**2 - y**2]]).transpose(2, 0, 1)


def _yield_rows(sine: Array) -> Array:
    """The rows of the yield condition 2c·cos φ − (σx + σy)·sin φ ≥ |(σx − σy, 2τ)|, without its constant."""
    return np.array([[0, 0, 0], [1, -1, 0], [0, 0, 2]]) - np.multiply.outer(
        sine, [[1, 1, 0], [0, 0, 0], [0, 0, 0]]
    )


def lower_bound(body: RigidPlasticBody) -> SafeField | None:
    """The best such field, or None if there is none at any pressure or the solver fails."""
    count = len(body.areas)
    stress = np.arange(9 * count).reshape(count, 3, 3)
    unknown = 9 * count
    program = Program(9 * count + 1)
    size = np.sqrt(body.areas)
    slopes = (body.slopes * size[:, None, None]).reshape(count, 6)
    program.zero(slopes, stress[..., [0, 2]].reshape(count, 6))
    program.zero(slopes, stress[..., [2, 1]].reshape(count, 6), body.unit_weight * size)
    limit = np.outer(2 * body.strength, [1, 0, 0])
    program.cones(_yield_rows(body.sine)[:, None], stress[:, :, None], limit[:, None])

    middles = body.mesh.triangles[:, 3:].ravel()
    order = np.argsort(middles, kind="stable")
    shared = np.flatnonzero(np.diff(middles[order]) == 0)
    (one, side), (other, facing) = np.divmod(order[shared], 3), np.divmod(order[shared + 1], 3)
    across = np.concatenate([traction := _tractions(body, one, side), -traction], axis=2)
    for end in range(2):
        program.zero(
            across, np.hstack([stress[one, (side + end) % 3], stress[other, (facing + 1 - end) % 3]])[:, None]
        )

    triangle, side = body.outer
    kind = body.kinds[triangle, side]
    normal, shear = _tractions(body, triangle, side).swapaxes(0, 1)
    loaded, pressed, far = (kind == each for each in (Edge.LOADED, Edge.PRESSED, Edge.FAR))
    for end in range(2):
        at = stress[triangle, (side + end) % 3]
        given = body.pressures[triangle, side, end]
        program.zero(shear[kind != Edge.FIXED], at[kind != Edge.FIXED])
        program.zero(normal[pressed], at[pressed], given[pressed])
        program.zero(np.insert(normal[loaded], 3, 1, axis=1), np.insert(at[loaded], 3, unknown, axis=1))
        # Beyond the side σx goes on unchanged, under the vertical stress at rest.
        rows = _yield_rows(body.sine[triangle[far]])
        program.cones(
            rows[..., :1], at[far, None, :1], limit[triangle[far]] - rows[..., 1] * given[far, None]
        )

    found = program.minimise(-body.sense * (np.arange(program.size) == unknown).astype(float))
    return None if found is None else SafeField(float(found[unknown]), found[stress])
