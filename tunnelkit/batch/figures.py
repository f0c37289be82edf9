"""The findings along an alignment."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from tunnelkit.case.findings import Finding
from tunnelkit.core.checks import Array
from tunnelkit.core.words import Words
from tunnelkit.pages.style import GREY, INK, RED, Plot, styled

MOST_MARKED = 200


class Series(NamedTuple):
    """The finding of each section, by its index. Its `utilisation` is drawn, or else its value."""

    title: str
    findings: Mapping[int, Finding]
    utilisation: bool = False


def _draw(axes: Axes, position: Array, series: Series, words: Words) -> None:
    values, limits = np.full((2, len(position)), np.nan)
    for index, finding in series.findings.items():
        pair = (finding.utilisation, 1) if series.utilisation else (finding.value, finding.limit)
        values[index], limits[index] = np.array(pair, dtype=float) * (
            1 if series.utilisation else finding.scale[1]
        )
    if series.utilisation:
        # A check that fails against a capacity of nothing has no utilisation, and stands above all others.
        endless = [index for index, finding in series.findings.items() if np.isinf(finding.load)]
        values[endless] = 1.2 * np.nanmax([1, *values])
        for index in endless:
            axes.annotate("∞", (position[index], values[index]), (5, -3), textcoords="offset points")
        axes.update_datalim([(position[next(iter(series.findings))], 0)])
    order, many = np.argsort(position, kind="stable"), len(position) > MOST_MARKED
    axes.plot(position[order], values[order], marker="" if many else "o", markersize=2.5, linewidth=1)
    axes.plot(position[order], limits[order], color=INK, linewidth=0.8, linestyle="--")
    doubted = [index for index, finding in series.findings.items() if not finding.reliable]
    axes.plot(position[doubted], values[doubted], "x", color=GREY, markersize=6, rasterized=many)
    failing: dict[str, list[int]] = {}
    for index, finding in series.findings.items():
        if finding.verdict == "fail":
            failing.setdefault(words("alignment.plot.fails", finding=finding.label(words)), []).append(index)
    for number, (label, at) in enumerate(failing.items()):
        marker = "sD^v<>p"[number % 7]
        axes.plot(position[at], values[at], marker, color=RED, markersize=4.5, label=label, rasterized=many)
    if failing and series.utilisation:
        axes.legend(loc="upper left", bbox_to_anchor=(0, -0.02), ncols=2)
    axes.set_title(series.title, loc="left")


@styled
def plot_alignment(
    position: Array, panels: Sequence[Series], *, by_chainage: bool, language: str = "en"
) -> Plot:
    """A section with no value is a gap. The panel of utilisations names each check that fails."""
    words, plot = Words(language), Plot(0.5 + 1.45 * len(panels))
    for axes, series in zip(
        plot.subplots(len(panels), sharex=True, squeeze=False)[:, 0], panels, strict=True
    ):
        _draw(axes, position, series, words)
    axes.set_xlabel(words(f"alignment.plot.{'chainage' if by_chainage else 'row'}"))
    return plot
