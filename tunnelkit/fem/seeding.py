"""Points spaced as a size function asks: along a line, around a hole, and over a band of ground."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.geometry import Hole

Size = Callable[[Array], Array]
"""The wanted side of a triangle at each of some points, in m."""

_ROW = np.sqrt(3) / 2
_NEIGHBOURS = np.array([(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1) if abs(i + j) < 2])


def _coarsest(step: float, length: float) -> float:
    return step * 2 ** max(0, np.ceil(np.log2(length / step)))


def along_line(size: Callable[[Array], Array], start: float, end: float, origin: float, step: float) -> Array:
    """Positions that are multiples of a power of two times `step` from `origin`.

    Two lines that nearly meet then have the same ones. Staggered points would make a seam of flat triangles,
    which locks.
    """
    step = _coarsest(step, max(abs(start - origin), abs(end - origin)))
    found = [np.array([origin])]
    middles = origin + step * np.array([-0.5, 0.5])
    while middles.size:
        middles = middles[(middles + step / 2 > start) & (middles - step / 2 < end)]
        middles = middles[step > 1.25 * size(middles.clip(start, end))]
        found.append(middles)
        step /= 2
        middles = np.concatenate([middles - step / 2, middles + step / 2])
    positions = np.concatenate(found)
    return positions[(positions > start) & (positions < end)]


def around_hole(size: Size, hole: Hole, wanted: Sequence[float]) -> Array:
    """Angles of the wall's corners: the quarter points, and those `wanted` that crowd no other."""
    angle = np.linspace(0, 2 * np.pi, 8193)
    density = hole.radius / size(hole.at(angle))
    count = np.append(0, np.cumsum(density[1:] + density[:-1]) * angle[1] / 2)
    marks = list(angle[::2048])
    for mark in wanted:
        if np.abs(np.interp(marks, angle, count) - np.interp(mark, angle, count)).min() > 0.3:
            marks.append(mark)
    angles = []
    for first, last in pairwise(sorted(marks)):
        low, high = np.interp([first, last], angle, count)
        steps = np.linspace(low, high, max(1, int(np.ceil(high - low - 0.25))) + 1)
        angles += [first, *np.interp(steps[1:-1], count, angle)]
    return np.array(angles)


def over_band(size: Size, low: Array, high: Array, centre: float, step: float) -> Array:
    """Points of nested lattices of equilateral triangles, in the rectangle from `low` to `high`."""
    origin = np.array([centre, (low[1] + high[1]) / 2])
    step = _coarsest(step, float(np.max(high - low)))
    lattice = _NEIGHBOURS
    found = [origin[None]]
    while len(lattice):
        step /= 2
        spawned = (2 * lattice[:, None] + _NEIGHBOURS).reshape(-1, 2)
        lattice = spawned[np.unique(spawned[:, 0] * 2**31 + spawned[:, 1], return_index=True)[1]]
        points = origin + step * lattice @ np.array([[1, 0], [0.5, _ROW]])
        nearest = points.clip(low, high)
        near = np.hypot(*(points - nearest).T) < step
        wanted = size(nearest)
        found.append(points[(lattice % 2).any(axis=1) & (wanted < 1.45 * step)])
        # With a margin, since the size can be less between the points.
        lattice = lattice[near & (wanted < 1.2 * step)]
    points = np.vstack(found)
    return points[((points > low) & (points < high)).all(axis=1)]
