"""Governing values along an alignment."""

from collections.abc import Mapping

import numpy as np

from tunnelkit.checks import Array
from tunnelkit.drawing.style import INK, RED, Plot, styled
from tunnelkit.fem.mesh import Mask
from tunnelkit.words import Words

LIMITS = {"utilisation": 1, "safety_factor": 1}


@styled
def plot_alignment(
    position: Array, values: Mapping[str, Array], doubted: Mask, *, by_chainage: bool, language: str = "en"
) -> Plot:
    """A panel for each quantity. A section with no value is a gap, and one in doubt has a cross."""
    words, plot, order = Words(language), Plot(0.5 + 1.45 * len(values)), np.argsort(position, kind="stable")
    for axes, (name, column) in zip(
        plot.subplots(len(values), sharex=True, squeeze=False)[:, 0], values.items(), strict=True
    ):
        axes.plot(
            position[order],
            column[order],
            marker="o" if len(order) <= 200 else "",
            markersize=2.5,
            linewidth=1,
        )
        axes.plot(
            position[doubted],
            column[doubted],
            "x",
            color=RED,
            markersize=5,
            rasterized=bool(doubted.sum() > 200),
        )
        if name in LIMITS:
            axes.axhline(LIMITS[name], color=INK, linewidth=0.8, linestyle="--")
        axes.set_title(words(f"alignment.label.{name}"), loc="left")
    axes.set_xlabel(words(f"alignment.plot.{'chainage' if by_chainage else 'row'}"))
    return plot
