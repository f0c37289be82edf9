"""Quasi-random samples, and what can be said from them. It knows nothing of tunnels."""

from collections.abc import Hashable, Sequence
from statistics import NormalDist

import numpy as np
import scipy

from tunnelkit.core.checks import Array

PERCENTS = (5, 50, 95)
CONFIDENCE = 0.95
_DEVIATE = round(NormalDist().inv_cdf((1 + CONFIDENCE) / 2), 6)


def sample_shares(groups: Sequence[Hashable], count: int, seed: int) -> Array:
    """(sample, input), each even over 0 to 1, by scrambled Sobol points. Those of a group move together."""
    places = {group: place for place, group in enumerate(dict.fromkeys(groups))}
    points = scipy.stats.qmc.Sobol(len(places), rng=seed).random_base2(int(np.ceil(np.log2(count))))
    return np.asarray(points[:count, [places[group] for group in groups]])


def percentiles(values: Sequence[float]) -> list[float]:
    return np.percentile(values, PERCENTS, method="hazen").tolist()


def share_interval(hits: int, count: int) -> tuple[float, float]:
    """Wilson's 95 % interval. It is that of independent samples, which Sobol points usually better."""
    share = hits / count
    spread = _DEVIATE**2 / count
    middle = (share + spread / 2) / (1 + spread)
    half = (spread * (share * (1 - share) + spread / 4)) ** 0.5 / (1 + spread)
    return (middle - half if hits else 0.0), (middle + half if hits < count else 1.0)
