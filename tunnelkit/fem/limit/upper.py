"""The kinematic theorem: a mechanism in which the loads do more work than the soil absorbs proves collapse.

Velocity is quadratic, so strain is linear, and the flow rule at the corners holds throughout a triangle.
"""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import unknowns_of
from tunnelkit.fem.limit.body import Edge, RigidPlasticBody
from tunnelkit.fem.limit.cones import Program
from tunnelkit.fem.mesh import SIDES
from tunnelkit.fem.shapes import triangle_shapes

_SIMPSON = np.array([1, 4, 1]) / 6


@dataclass(frozen=True, eq=False)
class Mechanism:
    pressure: float
    velocity: Array
    """The velocities, with the shape (node, direction)."""
    strain: Array
    """The rates εx, εy and γ: (triangle, corner, 3)."""
    flow: Array
    """The plastic multiplier, which is the rate of shear: (triangle, corner)."""


def _strains(body: RigidPlasticBody) -> Array:
    """The matrices (triangle, corner, 3, 12) that turn a triangle's velocities into its rates of strain."""
    gradients = triangle_shapes(np.array([[0.0, 0], [1, 0], [0, 1]]))[1] @ body.slopes[:, None, 1:]
    strains = np.zeros((len(body.areas), 3, 3, 6, 2))
    strains[:, :, 0, :, 0] = gradients[..., 0]
    strains[:, :, 1, :, 1] = gradients[..., 1]
    strains[:, :, 2] = gradients[..., ::-1]
    return strains.reshape(-1, 3, 3, 12)


def upper_bound(body: RigidPlasticBody) -> Mechanism | None:
    """The mechanism that bounds the pressure most closely, or None if the solver finds none."""
    mesh = body.mesh
    count = len(body.areas)
    size = np.sqrt(body.areas)
    speeds = unknowns_of(mesh.triangles)
    flow = mesh.nodes.size + np.arange(3 * count).reshape(count, 3, 1)
    program = Program(mesh.nodes.size + 3 * count)
    strains = _strains(body)
    # Strains and multipliers are scaled by their triangle's size, so that all the unknowns are speeds.
    ex, ey, gamma = np.moveaxis(strains * size[:, None, None, None], 2, 0)
    columns = np.concatenate([np.broadcast_to(speeds[:, None], ex.shape), flow], axis=2)

    def row(rates: Array, multiplier: Array | float) -> Array:
        return np.concatenate([rates, np.broadcast_to(multiplier, flow.shape)], axis=2)

    program.zero(row(ex + ey, -body.sine[:, None, None]), columns)
    program.cones(np.stack([row(0 * ex, 1), row(ex - ey, 0), row(gamma, 0)], axis=2), columns[:, :, None])

    costs = np.zeros(program.size)
    costs[flow[..., 0]] = (body.strength * size / 3)[:, None]
    np.subtract.at(costs, speeds[:, 7::2], (body.unit_weight * body.areas / 3)[:, None])
    triangle, side = body.outer
    kind = body.kinds[triangle, side]
    normal = body.normals[triangle, side]
    on_side = unknowns_of(mesh.triangles[triangle[:, None], SIDES[side]]).reshape(-1, 3, 2)
    inward = -_SIMPSON[:, None] * normal[:, None]
    given = body.pressures[triangle, side] @ [[1, 0.5, 0], [0, 0.5, 1]]
    pressed, loaded, smooth = (kind == each for each in (Edge.PRESSED, Edge.LOADED, Edge.SMOOTH))
    np.subtract.at(costs, on_side[pressed], (given[..., None] * inward)[pressed])
    length = np.linalg.norm(normal[loaded], axis=1).sum()
    program.zero(inward[loaded].reshape(1, -1) / length, on_side[loaded].reshape(1, -1), -body.sense)
    program.zero((normal / np.linalg.norm(normal, axis=1)[:, None])[smooth, None], on_side[smooth])
    program.zero(np.ones(1), np.unique(on_side[kind >= Edge.FIXED])[:, None])

    if (found := program.minimise(costs / length)) is None:
        return None
    rates = (strains @ found[speeds][:, None, :, None])[..., 0]
    velocity = found[: mesh.nodes.size].reshape(-1, 2)
    return Mechanism(
        float(body.sense * costs @ found / length), velocity, rates, found[flow[..., 0]] / size[:, None]
    )
