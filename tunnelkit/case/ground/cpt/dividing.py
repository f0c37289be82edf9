"""Where a sounding shows one layer to end and another to begin.

Only the readings decide, and not the stresses, so the layers keep their numbers under any water table.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tunnelkit.case.ground.cpt.profile import SLICE, ConeProfile
from tunnelkit.case.ground.cpt.values import is_clayey
from tunnelkit.core.checks import Array
from tunnelkit.files.logs.borehole import Borehole, LogLayer

THINNEST, THINNEST_SEAM = 4, 2
"""The least thickness of a layer, and of a weak seam, in slices."""
SEAM_THICKNESS = SLICE * THINNEST_SEAM
TRANSITION = 8
"""The longest ramp between two layers, in slices. A cone feels the next layer before it gets there."""
CUT_COST = 0.04
"""The scatter that a boundary must remove, in m. A step of 1.6 times between two layers of 2 m does so."""
SEAM_RATIO = 0.4
"""A seam is weak if its resistance is under this share of its layer's."""
_SOFT = 100.0
"""This many kPa are added to each resistance, so that all very soft readings count as alike."""


def _features(profile: ConeProfile) -> Array:
    """The logarithms of the resistance and of the friction ratio. The second is noisy, so it is halved."""
    resistance = profile.resistance + _SOFT
    percent = np.clip(100 * profile.friction / resistance, 0.5, 10)
    return np.column_stack([np.log10(resistance), 0.5 * np.log10(percent)])


def _best_edges(features: Array) -> list[int]:
    """The edges of the division with the least scatter within its parts, when each cut has a cost.

    The optimum is exact.
    """
    count = len(features)
    sums = np.vstack([np.zeros(features.shape[1]), np.cumsum(features, axis=0)])
    cost = np.full(count + 1, np.inf)
    previous = np.zeros(count + 1, dtype=int)
    cost[0] = 0.0
    for end in range(THINNEST, count + 1):
        starts = np.arange(end - THINNEST + 1)
        # The sum of squares is the same for every division, so only what the means explain is counted.
        explained = ((sums[end] - sums[starts]) ** 2).sum(axis=1) / (end - starts)
        # Rounded, so that a tie falls the same way on every processor.
        total = np.round(cost[starts] - SLICE * explained + CUT_COST, 9)
        previous[end], cost[end] = total.argmin(), total.min()
    edges = [count]
    while edges[-1]:
        edges.append(int(previous[edges[-1]]))
    return edges[::-1]


def _without_transitions(edges: list[int], levels: Array) -> list[int]:
    """The edges after each thin part that only leads from a weak layer to a strong one has joined the weak
    one.
    """
    means = [levels[start:end].mean() for start, end in pairwise(edges)]
    dropped = set()
    for part in range(1, len(means) - 1):
        above, own, below = means[part - 1 : part + 2]
        if edges[part + 1] - edges[part] < TRANSITION and min(above, below) < own < max(above, below):
            dropped.add(edges[part] if above < below else edges[part + 1])
    return [edge for edge in edges if edge not in dropped]


def _seams(resistance: Array, start: int, end: int) -> Iterator[int]:
    """The edges of the weak seams that lie inside a part. At its ends the cone feels the next layer."""
    own = resistance[start:end] + _SOFT
    weak = np.concatenate([[False], own < SEAM_RATIO * np.median(own), [False]])
    for top, bottom in (start + np.flatnonzero(np.diff(weak))).reshape(-1, 2).tolist():
        weakest = resistance[top:bottom].min()
        leads_up = top == start and (not top or resistance[top - 1] <= weakest)
        leads_down = bottom == end < len(resistance) and resistance[bottom] <= weakest
        if bottom - top >= THINNEST_SEAM and not (leads_up or leads_down):
            yield from (top, bottom)


def cone_divisions(profile: ConeProfile, top: float, bottom: float) -> list[float]:
    """The depths between these two at which the sounding changes, starts or stops."""
    cuts = set()
    for start, end in profile.between(top, bottom).runs():
        part = profile.between(start, end)
        features = _features(part)
        edges = _without_transitions(_best_edges(features), features[:, 0])
        edges += [edge for first, last in pairwise(edges) for edge in _seams(part.resistance, first, last)]
        cuts |= {round(start + SLICE * edge, 3) for edge in edges}
    thinnest = SEAM_THICKNESS - 1e-6
    return sorted(cut for cut in cuts if top + thinnest <= cut <= bottom - thinnest)


def _soil(part: ConeProfile | None) -> str | None:
    if part is None:
        return None
    return "clay" if is_clayey(part) else "sand"


def with_cone_layers(hole: Borehole, profile: ConeProfile) -> Borehole:
    """The borehole with the layers that the sounding shows added below any logged ones.

    They have no names.
    """
    logged_end = hole.layers[-1].bottom if hole.layers else 0.0
    end = profile.runs()[-1][1]
    if hole.layers and end < logged_end + SLICE * THINNEST:
        return hole
    edges = [logged_end, *cone_divisions(profile, logged_end, end), end]
    shown = (
        LogLayer(bottom=bottom, name="", soil=_soil(profile.within(top, bottom)), is_logged=False)
        for top, bottom in pairwise(edges)
    )
    return replace(hole, layers=(*hole.layers, *shown))
