"""Biot's consolidation of an elastic skeleton, with quadratic displacement and linear pore pressure."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Matrix, factorise
from tunnelkit.fem.mesh import Indices, Mask
from tunnelkit.fem.nonlinear.body import POINTS, Elements
from tunnelkit.fem.shapes import CORNER_SHAPES, triangle_rule
from tunnelkit.fem.sides import Sides

STEPS, GROWTH = 4, 4
"""STEPS equal time steps share one factorisation, and the next block's steps are GROWTH times as long."""
_STAGE = 1 - 0.5**0.5
"""The coefficient of Alexander's two-stage rule in time, which is of the second order and does not ring."""


class Leak(NamedTuple):
    """Water leaves by `sides` at `conductance` m/s for each kPa of excess and of `head` (side, point)."""

    sides: Sides
    conductance: float
    head: Array


class Moment(NamedTuple):
    """The `time` in s, the movement since the start, and the excess pressure at the Gauss points."""

    time: float
    moved: Array
    pore: Array


def _operator(values: Array, nodes: Indices, size: int) -> Matrix:
    """The matrix that turns a value at each node into one at each point.

    `values` has the shape (element, point, node), and `nodes` has the shape (element, node).
    """
    columns = np.broadcast_to(nodes[:, None], values.shape)
    starts = np.arange(0, values.size + 1, values.shape[-1])
    return scipy.sparse.csr_array((values.ravel(), columns.ravel(), starts), (len(starts) - 1, size))


def _product(first: Matrix, weights: Array, second: Matrix) -> Matrix:
    return first.T @ scipy.sparse.diags_array(weights.ravel()) @ second


def elastic_moduli(bulk: Array, shear: Array) -> Array:
    """The matrix of elastic moduli at each point, with the shape (point, 3, 3)."""
    return np.stack([bulk + shear / 3, shear, shear], axis=1)[:, None] * np.eye(3)


def consolidate(
    elements: Elements,
    *,
    stiffness: Matrix,
    free: Mask,
    conductivity: Array,
    storage: Array,
    drained: Mask,
    pore: Array,
    end: float,
    blocks: int = 10,
    leaks: tuple[Leak, ...] = (),
    load: Array | float = 0.0,
) -> Iterator[Moment]:
    """Consolidate until `end` s, from an excess `pore` pressure at the Gauss points and a `load` applied at
    once.

    The `stiffness` is the skeleton's with any linings. At the points, `conductivity` is k/γw and `storage` is
    n/Kw. The nodes that are `drained` have no excess pressure. The steps grow through so many `blocks`.
    """
    corners = elements.triangles[:, :3]
    count = len(drained)
    weights = elements.weights
    shapes = np.broadcast_to(triangle_rule(2)[1] @ CORNER_SHAPES, (len(corners), POINTS, 3))
    values = _operator(shapes, corners, count)
    swelling = elements.operator[: len(weights)]
    slopes = [
        _operator(elements.strains[:, :, 0, axis::2] @ CORNER_SHAPES, corners, count) for axis in (0, 1)
    ]
    coupling = _product(swelling, weights, values)
    stored = _product(values, weights * storage, values)
    flow = _product(slopes[0], weights * conductivity, slopes[0]) + _product(
        slopes[1], weights * conductivity, slopes[1]
    )
    outflow = np.zeros(count)
    for sides, conductance, head in leaks:
        linear = sides.values @ np.array([[1, 0], [0.5, 0.5], [0, 1]])
        on_wall = _operator(np.broadcast_to(linear, (*head.shape, 2)), sides.nodes[:, ::2], count)
        flow += _product(on_wall, conductance * sides.weights, on_wall)
        outflow += (conductance * sides.weights * head).ravel() @ on_wall
    wet = np.isin(np.arange(count), corners) & ~drained
    forces = load - (weights * pore) @ swelling
    content = (weights * storage * pore) @ values
    contents = scipy.sparse.hstack([coupling.T, stored]).tocsr()
    time = 0.0
    lengths = float(GROWTH) ** np.arange(blocks)
    for step in lengths * end / (STEPS * lengths.sum()):
        rows = [[stiffness, -coupling], [-coupling.T, -stored - _STAGE * step * flow]]
        solve = factorise(scipy.sparse.block_array(rows).tocsr(), np.append(free, wet))
        for _ in range(STEPS):
            first = contents @ solve(np.append(forces, _STAGE * step * outflow - content))
            ahead = content + (first - content) * (1 - _STAGE) / _STAGE
            found = solve(np.append(forces, _STAGE * step * outflow - ahead))
            content = contents @ found
            time = time + step
            yield Moment(time, found[:-count], values @ found[-count:])
