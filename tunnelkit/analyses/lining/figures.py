"""The permanent forces in a lining, and its capacity."""

from typing import Any

import numpy as np

from tunnelkit.analyses.ring.figures import OUTWARD
from tunnelkit.drawing.pieces import draw_rings
from tunnelkit.drawing.style import INK, PALE_BLUE, RED, Plot, styled
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.words import Words


@styled
def plot_permanent_forces(found: LiningAnalysis, *, language: str = "en") -> Plot:
    words, plot = Words(language), Plot(2.35)
    diagrams = {words(f"ring.plot.{name}"): (getattr(found, name), sense) for name, sense in OUTWARD.items()}
    draw_rings(plot.subplots(1, 3), found.angle, diagrams)
    return plot


@styled
def plot_capacity(found: LiningAnalysis, *, language: str = "en") -> Plot:
    """The N–M curve, with each combination's load at every angle as a loop."""
    assert found.capacity
    words, plot = Words(language), Plot(3.4)
    whole, near = plot.subplots(1, 2)
    for axes in (whole, near):
        for each in found.combinations:
            name = (
                words("lining.plot.permanent")
                if each.motion is None
                else "+ " + " ".join(each.motion.split())[:24]
            )
            look = {"linewidth": 2 if each.motion is None else 0.9, "label": name if axes is whole else None}
            gap = np.full((len(each.moment), 1), np.nan)
            axes.plot(np.hstack([each.moment, gap]).ravel(), np.hstack([each.axial, gap]).ravel(), **look)
        axes.set(xlabel=words("lining.plot.moment"), ylabel=words("lining.plot.axial"))
    (low, high), widest = near.get_ylim(), max(map(abs, near.get_xlim()))
    edge = np.abs(found.capacity.moments(np.array([low, high]))).max()
    near.set(
        xlim=1.08 * max(widest, edge) * np.array([-1, 1]),
        ylim=(low - 0.2 * (high - low), high + 0.2 * (high - low)),
    )
    axial, moment = (
        np.append(first, second[::-1]) for first, second in zip(*found.capacity.branches, strict=True)
    )
    whole.plot(moment, axial, color=INK, linestyle="-", label=words("lining.plot.capacity"))
    near.plot(moment, axial, color=INK, linestyle="-")
    plot.legend(loc="outside upper center", ncols=5)
    return plot


@styled
def plot_utilisations(found: LiningAnalysis, *, language: str = "en") -> Plot:
    """A bar for each check in its worst combination; one that fails is hatched."""
    words, worst = Words(language), found.worst_checks
    plot = Plot(0.7 + 0.25 * len(worst))
    axes, used = plot.subplots(), [check.utilisation for check in worst]
    looks: dict[str, Any] = {
        "color": [RED if x > 1 else PALE_BLUE for x in used],
        "hatch": ["//" * (x > 1) for x in used],
    }
    bars = axes.barh(
        [words(f"lining.finding.{check.name}") for check in worst],
        used,
        edgecolor=INK,
        linewidth=0.5,
        **looks,
    )
    axes.bar_label(bars, fmt="%.2f", padding=3)
    axes.axvline(1, color=INK, linestyle="-")
    axes.set(xlim=(0, 1.15 * max(1, *used)), xlabel=words.entry("lining.heading.checks")[-1])
    axes.invert_yaxis()
    return plot
