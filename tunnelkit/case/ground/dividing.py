"""Dividing a logged layer whose tests show it to be two. Its mean would hide the softer part."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tunnelkit.case.ground.customary import REFUSAL
from tunnelkit.case.ground.layering import THIN, blow_counts
from tunnelkit.files.logs.borehole import Borehole

LEAST_TESTS = 2
"""The fewest tests in each part of a divided layer. One odd blow count is as likely a stone as a layer."""
N_CONTRAST, VS_CONTRAST = 2.5, 1.3
_SOFT = 2.0
"""This is added to each N before they are compared, so that N = 0 and N = 1 count as alike."""


def _by_blows(tests: dict[float, float]) -> Iterator[float]:
    depths = list(tests)
    levels = np.log(np.minimum(list(tests.values()), REFUSAL) + _SOFT)
    cuts = range(LEAST_TESTS, len(depths) - LEAST_TESTS + 1)
    if not cuts:
        return
    # The cut that leaves the least scatter within the two parts.
    at = min(cuts, key=lambda i: i * levels[:i].var() + (len(depths) - i) * levels[i:].var())
    if abs(levels[:at].mean() - levels[at:].mean()) >= np.log(N_CONTRAST):
        yield from _by_blows({depth: tests[depth] for depth in depths[:at]})
        yield round((depths[at - 1] + depths[at]) / 2, 4)
        yield from _by_blows({depth: tests[depth] for depth in depths[at:]})


def _by_velocity(hole: Borehole) -> Iterator[float]:
    logged = sorted((top, values["vs"]) for top, _, values in hole.velocities if "vs" in values)
    for (_, above), (depth, below) in pairwise(logged):
        if max(above, below) >= VS_CONTRAST * min(above, below):
            yield depth


def divisions(hole: Borehole, top: float, bottom: float) -> list[float]:
    """The depths, between those of one layer, at which its N or its logged velocity changes sharply."""
    cuts = list(_by_blows(blow_counts(hole.spt, top, bottom)))
    for depth in _by_velocity(hole):
        if top < depth < bottom and all(abs(depth - other) >= THIN for other in (top, *cuts, bottom)):
            cuts.append(depth)
    return sorted(cuts)
