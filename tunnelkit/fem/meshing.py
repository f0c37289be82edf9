"""A graded mesh of a rectangle of layered ground with holes in it."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from tunnelkit.core.checks import Array, InputError, Range
from tunnelkit.fem.geometry import Hole, check_clearances
from tunnelkit.fem.memory import COARSER, check_memory
from tunnelkit.fem.mesh import Indices, Mesh
from tunnelkit.fem.seeding import Size, along_line, around_hole, over_band

SEGMENTS = Range(at_least=16, at_most=1024)
MOST_TRIANGLES = 500_000
GROWTH = 14
"""A side grows by this over the number of segments, for each metre from a wall."""
CLEAR = 0.45
"""Points keep this share of a side clear of a wall, which is what keeps a curved triangle from folding."""


def _size(holes: Sequence[Hole], box: Array, segments: int, half: bool, limit: Size) -> Size:
    def size(points: Array) -> Array:
        sizes = [limit(points)]
        away = [np.abs(hole.distance(points)) for hole in holes]
        edges = np.abs(points[:, None] - box).reshape(-1, 4)[:, int(half) :].min(axis=1)
        for hole, distance in zip(holes, away, strict=True):
            sizes.append((2 * np.pi * hole.radius + GROWTH * distance) / segments)
        # A neck of ground is about two triangles wide at 64 segments, and no less than one.
        necks = [*(a + b for a, b in combinations(away, 2)), *(edges + distance for distance in away)]
        return np.min(sizes + [min(1, 40 / segments) * neck for neck in necks], axis=0)

    return size


def _apart(wanted: Sequence[float], start: float, end: float, gap: float) -> Array:
    """The two ends, and the `wanted` positions that are over `gap` from the last one kept and the end."""
    kept = [start]
    for position in sorted(wanted):
        if kept[-1] + gap < position < end - gap:
            kept.append(position)
    return np.array([*kept, end])


def _crossings(hole: Hole, offsets: Array, levels: Array) -> Iterator[float]:
    """The angles around a wall at which the lines cut it at 25° or more.

    Nearer a tangent, the cusp would be all slivers.
    """
    for level in levels:
        if abs(cosine := (hole.depth - level) / hole.radius) < 0.9:
            yield from (np.arccos(cosine), 2 * np.pi - np.arccos(cosine))
    for offset in offsets:
        if abs(sine := (offset - hole.offset) / hole.radius) < 0.9:
            yield from (np.arcsin(sine) % (2 * np.pi), np.pi - np.arcsin(sine))


def _clearance(holes: Sequence[Hole], points: Array) -> Array:
    """Each point's distance from the nearest wall or ring. It is negative inside a ring."""
    distances = (np.abs(hole.distance(points) + hole.thickness / 2) - hole.thickness / 2 for hole in holes)
    return np.min([np.full(points.shape[:-1], np.inf), *distances], axis=0)


def _line(
    axis: int,
    at: float,
    stops: Array,
    origin: float,
    step: float,
    size: Size,
    holes: Sequence[Hole],
    walls: Array,
) -> tuple[Array, Array]:
    """The points of a line along `axis`, and the pairs of them that must be sides of triangles."""

    def place(positions: Array) -> Array:
        return np.stack([positions, np.full_like(positions, at)], axis=1)[:, :: 1 - 2 * axis]

    seeds = along_line(lambda s: size(place(s)), stops[0], stops[-1], origin, step)
    seeds = seeds[np.abs(seeds[:, None] - stops).min(axis=1) > 0.35 * size(place(seeds))]
    points = place(np.concatenate([stops, seeds]))
    kept = _clearance(holes, points) > CLEAR * size(points)
    lost_stops = stops[~kept[: len(stops)]]
    points = np.vstack([points[kept], walls[np.abs(walls[:, 1 - axis] - at) < 1e-9 * step]])
    points = points[np.argsort(points[:, axis])]
    start, end = points[:-1], points[1:]
    share = np.linspace(0, 1, 13)[1:-1, None]
    between = start + share[..., None] * (end - start)
    length = (end - start)[:, axis]
    needed = 0.25 * np.minimum(np.minimum(share, 1 - share) * length, size((start + end) / 2))
    sound = (_clearance(holes, between) > needed).all(axis=0)
    for hole in holes:
        ends = hole.distance(np.stack([start, end]))
        slack = 1e-6 * hole.radius
        outside = (hole.distance(between) > 0).all(axis=0) & (ends > -slack).all(axis=0)
        # Inside, a chord from wall to wall would be taken for a side of the wall.
        inside = (ends + hole.thickness < slack).all(axis=0) & (ends + hole.thickness < -slack).any(axis=0)
        sound &= outside | inside
    # Else two lines could cross where they share no point.
    sound &= np.searchsorted(lost_stops, start[:, axis]) == np.searchsorted(lost_stops, end[:, axis])
    return points, np.stack([start, end], axis=1)[sound]


def _triangulate(points: Array, sides: Array) -> tuple[Array, Indices]:
    import pythoncdt as cdt

    flat = sides.reshape(-1, 2)
    unique, index = np.unique(np.vstack([flat, points]) @ [1, 1j], return_inverse=True)
    points = np.stack([unique.real, unique.imag], axis=1)
    work: Any = cdt.Triangulation(
        cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0
    )
    work.insert_vertices(points)
    work.insert_edges(index[: len(flat)].reshape(-1, 2).astype(np.uintc))
    work.erase_super_triangle()
    return points, work.triangles_array()["vertices"]


def graded_mesh(
    *,
    offsets: Sequence[float] | Array,
    levels: Sequence[float] | Array,
    holes: Sequence[Hole] = (),
    segments: int = 64,
    largest: float | Sequence[float] | Array = np.inf,
    limit: Size | None = None,
) -> Mesh:
    """Mesh the rectangle that the vertical lines at `offsets` and the horizontal ones at `levels` span, in m.

    Sides follow every line, except within a triangle or two of where it grazes a hole. A wall has at least
    `segments` sides, and the whole grading scales with that number. A side is about `largest` at most, which
    may hold a value for each band between the sorted levels; `limit` can ask for less at any point. Holes are
    meshed inside too. If the first offset is that of the only hole, this is the right half of the section.
    """
    SEGMENTS.check("segments", segments)
    bands = np.sort(levels)
    box = np.array([[min(offsets), bands[0]], [max(offsets), bands[-1]]], dtype=float)
    extent = Range(above=0).check("width and height of the mesh", box[1] - box[0])
    half = len(holes) == 1 and holes[0].offset == box[0, 0]
    check_clearances(holes, -np.inf if half else box[0, 0], box[1, 0], *box[:, 1])
    caps = np.broadcast_to(np.minimum(largest, np.max(extent) / 4), len(bands) - 1)
    if (count := float(np.ptp(box[:, 0]) * (np.diff(bands) / (0.433 * caps**2)).sum())) > MOST_TRIANGLES:
        raise InputError(f"the mesh would have {count:,.0f} triangles: must be at most {MOST_TRIANGLES:,}")

    def bound(points: Array) -> Array:
        # A boundary takes the finer of its two bands.
        either = (np.searchsorted(bands[1:-1], points[:, 1], side) for side in ("left", "right"))
        return np.min([*(caps[band] for band in either), *([limit(points)] if limit else [])], axis=0)

    size = _size(holes, box, segments, half, bound)
    fine = min([caps.min(), *(2 * np.pi * hole.radius / segments for hole in holes)])
    steps = np.where(np.isfinite(np.broadcast_to(largest, caps.shape)), caps, fine)
    xs, ys = (
        _apart(list(lines), box[0, k], box[1, k], 0.01 * fine) for k, lines in enumerate((offsets, levels))
    )
    centre = float(np.mean([hole.offset for hole in holes] or box[:, 0]))

    points, sides = [], []
    for hole in holes:
        angle = around_hole(size, hole, list(_crossings(hole, xs, ys)))
        angle = angle[angle <= np.pi] if half else np.append(angle, 0)
        for radius in {hole.radius, hole.radius - hole.thickness}:
            points.append(wall := hole.at(angle, radius))
            sides.append(np.stack([wall[:-1], wall[1:]], axis=1))
    walls = np.unique(np.vstack([np.empty((0, 2)), *points]), axis=0)
    for axis, (lines, stops, origin) in enumerate([(ys, xs, centre), (xs, ys, ys[0])]):
        for at in lines:
            on_line, pairs = _line(axis, at, stops, origin, steps.min(), size, holes, walls)
            points.append(on_line)
            edge = at in (lines[0], lines[-1])
            sides.append(np.stack([on_line[:-1], on_line[1:]], axis=1) if edge else pairs)
    for top, bottom in pairwise(ys):
        step = steps[np.searchsorted(bands[1:-1], (top + bottom) / 2)]
        inner = over_band(size, np.array([xs[0], top]), np.array([xs[-1], bottom]), centre, step)
        lines = np.abs(np.hstack([inner[:, :1] - xs, inner[:, 1:] - [top, bottom]])).min(axis=1)
        points.append(inner[np.minimum(lines, 0.9 * _clearance(holes, inner)) > CLEAR * size(inner)])
    corners = np.vstack(points)
    # With no point in it, a hole would be filled by chords.
    empty = [h.centre for h in holes if h.distance(corners).min() > -h.thickness - 1e-6 * h.radius]
    corners = np.vstack([corners, *empty])
    if 2 * len(corners) > MOST_TRIANGLES:
        raise InputError(
            f"the mesh would have {2 * len(corners):,} triangles: must be at most {MOST_TRIANGLES:,}"
        )
    # Each corner brings four nodes. The bytes are those of the leanest use of a mesh, a static solution.
    check_memory(unknowns=8 * len(corners), bytes_each=4000, remedy=COARSER)
    return Mesh.from_corners(*_triangulate(corners, np.vstack(sides)), tuple(holes))
