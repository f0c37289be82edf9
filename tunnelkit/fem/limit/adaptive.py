"""Both bounds, on a mesh that is refined where they disagree."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.progress import announce
from tunnelkit.fem.limit.body import Edge, RigidPlasticBody
from tunnelkit.fem.limit.cones import check_size
from tunnelkit.fem.limit.lower import SafeField, lower_bound
from tunnelkit.fem.limit.upper import Mechanism, upper_bound
from tunnelkit.fem.mesh import Indices

REFINED_SHARE = 0.7
"""The triangles that together hold this share of the gap between the bounds are refined."""
MOST_ROUNDS = 14


@dataclass(frozen=True, eq=False)
class Bounds:
    body: RigidPlasticBody
    safe: SafeField | None
    collapse: Mechanism | None


def _gaps(body: RigidPlasticBody, safe: SafeField, collapse: Mechanism) -> Array:
    """Each triangle's part of the gap: the work that it absorbs, less that of the safe stresses."""
    work = np.einsum("tak,ab,tbk->t", safe.stress, (np.eye(3) + 1) / 12, collapse.strain)
    return body.areas * (body.strength * collapse.flow.mean(axis=1) - work)


def _fanned(body: RigidPlasticBody) -> tuple[Array, Indices]:
    """The points and triangles after each triangle that touches a loaded edge is cut in three about its
    middle.

    Stress can turn at a point only by jumping between the triangles that meet there, and refining adds none.
    """
    corners = body.mesh.triangles[:, :3]
    triangle, side = body.outer
    loaded = body.kinds[triangle, side] <= Edge.PRESSED
    cut = np.isin(corners, corners[triangle[loaded], side[loaded]]).any(axis=1)
    middles = np.repeat(corners.max() + 1 + np.arange(cut.sum()), 3)
    thirds = np.stack([corners[cut].ravel(), np.roll(corners[cut], -1, axis=1).ravel(), middles], axis=1)
    return np.vstack([body.mesh.nodes[: corners.max() + 1], body.mesh.centres[cut]]), np.vstack(
        [corners[~cut], thirds]
    )


def bracket(
    describe: Callable[[Array, Indices], RigidPlasticBody],
    points: Array,
    triangles: Indices,
    *,
    close: Callable[[float, float], bool],
    most_triangles: int,
) -> Bounds:
    """Refine until `close(safe, collapse)` or about `most_triangles`.

    `describe` makes the body of each mesh.
    """
    from skfem import MeshTri

    # For the last mesh, with nine stresses in a triangle, before time is spent on the first.
    check_size(9 * most_triangles)
    best = None
    points, triangles = _fanned(describe(points, triangles))
    for number in range(1, MOST_ROUNDS + 1):
        body = describe(points, triangles)
        announce(
            f"Limit analysis: mesh {number}, {len(triangles):,} of about {most_triangles:,} triangles at most"
        )
        safe, collapse = lower_bound(body), upper_bound(body)
        if best and best.safe and best.collapse and not (safe and collapse):
            break
        best = Bounds(body, safe, collapse)
        if (
            not collapse
            or (safe and close(safe.pressure, collapse.pressure))
            or len(triangles) > most_triangles / 1.4
        ):
            break
        shares = _gaps(body, safe, collapse) if safe else body.areas * collapse.flow.mean(axis=1)
        order = np.argsort(-shares, kind="stable")
        worst = order[
            : 1 + np.searchsorted(np.cumsum(shares[order].clip(0)), REFINED_SHARE * shares.clip(0).sum())
        ]
        corners = body.mesh.triangles[:, :3]
        finer = MeshTri(
            np.ascontiguousarray(body.mesh.nodes[: corners.max() + 1].T), np.ascontiguousarray(corners.T)
        ).refined(worst)
        points, triangles = finer.p.T, finer.t.T
    assert best
    return best
