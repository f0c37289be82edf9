"""The arithmetic of the studies: their samples, and the fewest types of segment."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison, Overlap
from tunnelkit.studies.cover import least_cover
from tunnelkit.studies.sampling import PERCENTS, percentiles, sample_shares, share_interval

SAMPLES = 4096


def _ishigami_below(value: float) -> float:
    """The share of Ishigami's function below a value: exact over x₁, and by midpoints over the rest."""
    middles = (np.arange(300) + 0.5) / 300
    sine = (value - 7 * np.sin(np.pi / 2 * middles[:, None]) ** 2) / (1 + 0.1 * (np.pi * middles) ** 4)
    return float(0.5 + np.arcsin(sine.clip(-1, 1)).mean() / np.pi)


def _moments(values: Array, mean: float, variance: float, quantiles: list[float]) -> Iterator[Comparison]:
    """The mean and the percentiles are judged as shares of the standard deviation."""
    yield Comparison.of("the mean", mean, values.mean(), variance**0.5)
    yield Comparison.of("the variance", variance, values.var())
    for percent, exact, ours in zip(PERCENTS, quantiles, percentiles(values.tolist()), strict=True):
        yield Comparison.of(f"{percent} %", exact, ours, variance**0.5)


def ishigami() -> Iterator[Comparison]:
    """sin x₁ + 7·sin² x₂ + 0.1·x₃⁴·sin x₁, with each x even from −π to π."""
    x1, x2, x3 = np.pi * (2 * sample_shares("abc", SAMPLES, seed=0).T - 1)
    values = np.sin(x1) + 7 * np.sin(x2) ** 2 + 0.1 * x3**4 * np.sin(x1)
    variance = 7**2 / 8 + 0.1 * np.pi**4 / 5 + 0.1**2 * np.pi**8 / 18 + 1 / 2
    quantiles = [
        scipy.optimize.brentq(lambda value, share: _ishigami_below(value) - share, -11, 18, (percent / 100,))
        for percent in PERCENTS
    ]
    yield from _moments(values, 3.5, variance, quantiles)
    exact = 1 - _ishigami_below(8)
    ours = share_interval(int((values > 8).sum()), SAMPLES)
    yield Overlap.between("the share above 8", (exact, exact), ours, 1)


def linear() -> Iterator[Comparison]:
    """Check the samples of a linear function.

    The first and the last input move together, so the sum is 2(u + v), which is triangular from 0 to 4.
    """
    tail = 2 * np.sqrt(2 * 0.05)
    yield from _moments(sample_shares("aba", SAMPLES, seed=0) @ [1, 2, 1], 2, 2 / 3, [tail, 2, 4 - tail])


def interval() -> Iterator[Comparison]:
    for hits in (0, 5, 32, 64):
        theirs = scipy.stats.binomtest(hits, 64).proportion_ci(method="wilson")
        yield Comparison.of(f"{hits} of 64", list(theirs), share_interval(hits, 64))
    # How often it holds the truth, summed over every count that 256 independent samples can give.
    counts = np.arange(257)
    share = 1 - _ishigami_below(8)
    low, high = np.transpose([share_interval(hits, 256) for hits in range(257)])
    held = scipy.stats.binom.pmf(counts, 256, share) @ ((low <= share) & (share <= high))
    yield Comparison.of("how often it holds", 0.95, held)


def _by_every_set(costs: Array) -> tuple[int, float]:
    columns = range(costs.shape[1])
    sets = [list(chosen) for count in columns for chosen in combinations(columns, count + 1)]
    totals = [(len(chosen), costs[:, chosen].min(axis=1).sum()) for chosen in sets]
    return min(each for each in totals if np.isfinite(each[1]))


def cover() -> Iterator[Comparison]:
    """Twenty seeded alignments of nine sections, with seven types of which about two in five serve each."""
    random = np.random.default_rng(0)
    rows = np.arange(9)
    exact = []
    ours = []
    for _ in range(20):
        serves = random.random((9, 7)) < 0.3
        serves[rows, random.integers(7, size=9)] = True
        costs = np.where(serves, random.uniform(1, 10, serves.shape), np.inf)
        taken = least_cover(costs)
        exact.append(_by_every_set(costs))
        ours.append((len(set(taken)), costs[rows, taken].sum()))
    for index, label in enumerate(("the number of types", "their cost")):
        yield Comparison.each(label, np.array(exact)[:, index], np.array(ours)[:, index])
