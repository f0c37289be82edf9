"""A ring in a plane of yielding soil, shaken in time. It shares no code with the package.

The soil is nested von Mises surfaces in quadrilaterals of constant pressure, and the ring is straight beams.
Half is modelled, since the motion is antisymmetric. It takes the same model as opensees_ground.py.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


def _mesh(model):
    """Rows of nodes from the plane of antisymmetry, or from the ring's wall, to the side."""
    levels, ring = np.array(model["boundaries"]), model["ring"]
    wall = np.sqrt(np.maximum(ring["radius"] ** 2 - (levels - ring["depth"]) ** 2, 0)).round(5)
    share = np.append(0, np.cumsum(model["growth"] ** np.arange(model["columns"])))
    x = wall[:, None] + share / share[-1] * (model["width"] - wall[:, None])
    tags = np.arange(x.size).reshape(x.shape)
    quads = np.stack([tags[1:, :-1], tags[1:, 1:], tags[:-1, 1:], tags[:-1, :-1]], axis=-1).reshape(-1, 4)
    return np.stack([x.ravel(), -np.repeat(levels, x.shape[1])], axis=1), quads, tags


def _strains(points, quads, size):
    """Matrices for γxy and εxx − εyy at the Gauss points and for each mean dilatation, and the weights."""
    gauss = CORNERS / np.sqrt(3)
    local = CORNERS * (1 + CORNERS[None, :, ::-1] * gauss[:, None, ::-1]) / 4
    jacobian = np.einsum("gni,enj->egij", local, points[quads])
    weight = np.linalg.det(jacobian)
    dx, dy = np.einsum("egij,gnj->iegn", np.linalg.inv(jacobian), local)

    def matrix(of_u, of_v):
        rows, nodes = np.broadcast_arrays(
            np.arange(of_u[..., 0].size).reshape(*of_u.shape[:2], 1), quads[:, None]
        )
        parts = (
            sparse.csr_array((x.ravel(), (rows.ravel(), 2 * nodes.ravel() + k)), (rows.max() + 1, size))
            for k, x in enumerate((of_u, of_v))
        )
        return sum(parts)

    mean = [
        (x * weight[..., None]).sum(axis=1, keepdims=True) / weight.sum(axis=1)[:, None, None]
        for x in (dx, dy)
    ]
    return sparse.vstack([matrix(dy, dx), matrix(dx, -dy)]).tocsr(), matrix(*mean), weight


def _beams(points, nodes, ring, size):
    """The matrix of the beams' end forces, and their stiffness. Rotations follow the displacements."""
    forces, turned = [], []
    for index, pair in enumerate(pairwise(nodes)):
        length = np.hypot(*(chord := points[pair[1]] - points[pair[0]]))
        (c, s), a, b = chord / length, 6 * length, 2 * length**2
        local, bending = np.zeros((6, 6)), [1, 2, 4, 5]
        local[np.ix_([0, 3], [0, 3])] = ring["EA"] / length * np.array([[1, -1], [-1, 1]])
        shape = [[12, a, -12, a], [a, 2 * b, -a, b], [-12, -a, 12, -a], [a, b, -a, 2 * b]]
        local[np.ix_(bending, bending)] = ring["EI"] / length**3 * np.array(shape)
        turn = sparse.lil_array((6, size))
        for end, node in enumerate(pair):
            turn[3 * end : 3 * end + 3, [2 * node, 2 * node + 1, points.size + index + end]] = [
                [c, s, 0],
                [-s, c, 0],
                [0, 0, 1],
            ]
        forces.append(sparse.csr_array(local) @ turn)
        turned.append(turn)
    forces = sparse.vstack(forces).tocsr()
    return forces, sparse.vstack(turned).T @ forces


def shake(model):
    """The peaks of the ring's forces, and of the displacement at each level of the side."""
    (points, quads, tags), ring, step = _mesh(model), model["ring"], model["step"]
    on_ring = tags[np.abs(points[tags[:, 0], 1] + ring["depth"]) < ring["radius"] + 1e-9, 0]
    size, row = points.size + len(on_ring), np.repeat(np.arange(len(tags) - 1), model["columns"])
    shear, swell, weight = _strains(points, quads, size)
    forces, ring_stiffness = _beams(points, on_ring, ring, size)
    yields, poisson = np.array(model["strain"]), model["poisson"]
    slopes = np.diff(model["stress"], prepend=0) / np.diff(yields, prepend=0)
    springs = (-np.diff(slopes, append=0)[np.repeat(row, 4)] * weight.reshape(-1, 1)).T
    bulk = np.array(model["modulus"])[row] / (1 - 2 * poisson) * weight.sum(axis=1)
    linear = (swell.T @ sparse.diags_array(bulk) @ swell + ring_stiffness).tocsr()
    elastic = linear + shear.T @ sparse.diags_array(np.tile(springs.sum(axis=0), 2)) @ shear
    mass = np.zeros(size)
    mass[: points.size] = np.repeat(
        np.bincount(quads.ravel(), (np.array(model["density"])[row, None] * weight).ravel()), 2
    )
    upright = np.flatnonzero((points[:, 0] == 0) | (points[:, 0] > model["width"] - 1e-6))
    free = np.setdiff1d(np.arange(size), [*(2 * tags[-1]), *(2 * tags[-1] + 1), *(2 * upright + 1)])
    # Central differences, kept stable by a share of the elastic matrix that acts as a slight mass.
    solve = splu((sparse.diags_array(mass) + 0.3 * step**2 * elastic).tocsc()[free][:, free]).solve

    time = model["time_step"] * np.arange(len(model["acceleration"]))
    (moved, change), held = np.zeros((2, size)), np.zeros((2, *springs.shape), np.float32)
    sway, gather, springs = mass * (np.arange(size) % 2 == 0), shear.T.tocsr(), springs.astype(np.float32)
    limits, peaks, side = yields[:, None].astype(np.float32), np.zeros(3), np.zeros(len(tags))
    for ground in np.interp(np.arange(0, time[-1], step), time, model["acceleration"]):
        held += (shear @ change).reshape(2, 1, -1).astype(np.float32)
        held *= limits / np.maximum(np.sqrt(held[0] ** 2 + held[1] ** 2), limits)
        resisted = linear @ moved + gather @ np.einsum("kjp,jp->kp", held, springs).ravel()
        change[free] -= step**2 * solve((resisted + ground * sway)[free])
        moved += change
        peaks = np.maximum(peaks, np.abs(forces @ moved).reshape(-1, 3).max(axis=0))
        side = np.maximum(side, np.abs(moved[2 * tags[:, -1]]))
    return {"displacement": side, **dict(zip(("axial", "shear", "moment"), peaks, strict=True))}
