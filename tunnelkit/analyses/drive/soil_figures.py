"""Soil that yields: where it does, the ground reaction curve, and the long term."""

from collections.abc import Mapping

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.tri import Triangulation

from tunnelkit.core.words import Words
from tunnelkit.drive.long_term import YEAR, LongTerm
from tunnelkit.drive.reaction_curve import ReactionCurve
from tunnelkit.fem.nonlinear.excavation import Excavation
from tunnelkit.pages.mesh import draw_holes, frame
from tunnelkit.pages.style import BLUE, GREEN, GREY, INK, PALE_RED, RED, SOIL, Plot, styled

_SHADES = (SOIL, PALE_RED, "#dd9a86", RED)
_LEVELS = {
    "minimum_pressure": (INK, "-."),
    "safe_pressure": (GREEN, "--"),
    "collapse_pressure": (RED, ":"),
    "water": (GREY, (0, (8, 3))),
}


@styled
def plot_yielded(models: Mapping[str, Excavation], *, language: str = "en") -> Plot:
    """Plot where the soil has yielded, with a panel for each title.

    A triangle is darker the more of its three points are at their strength.
    """
    words = Words(language)
    plot = Plot(3.0)
    panels = plot.subplots(1, len(models), sharey=True, squeeze=False)[0]
    for axes, (title, model) in zip(panels, models.items(), strict=True):
        body = model.body
        holes = model.mesh.holes
        ground = model.ground.ground
        mesh = Triangulation(model.mesh.nodes[:, 0], model.mesh.nodes[:, 1], body.elements.triangles[:, :3])
        count = body.soil.at_strength(body.state).reshape(-1, 3).sum(axis=1)
        axes.tripcolor(mesh, facecolors=count, cmap=ListedColormap(_SHADES), vmin=0, vmax=3, rasterized=True)
        bottom = min(ground.thickness, max(hole.depth + 3 * hole.radius for hole in holes))
        left, right = (
            pick(hole.offset for hole in holes) + side * 0.6 * bottom for pick, side in ((min, -1), (max, 1))
        )
        axes.hlines(ground.boundaries, left, right, color=GREY, linewidth=0.5, linestyle="-")
        dug = sum(not np.any(hole.distance(body.elements.points) < -0.2 * hole.radius) for hole in holes)
        draw_holes(axes, holes, dug=dug)
        frame(axes, left, right, 0, bottom)
        axes.set(title=title, xlabel=words("inputs.plot.offset"))
    panels[0].set_ylabel(words("inputs.plot.depth"))
    plot.legend([Patch(color=RED)], [words("drive.plot.yielded")], loc="outside upper center")
    return plot


@styled
def plot_reaction_curve(
    curve: ReactionCurve, pressures: Mapping[str, float | None], *, language: str = "en"
) -> Plot:
    """Plot the ground reaction curve.

    `pressures` may hold Nishimura's `minimum_pressure`, and the bounds' `safe_pressure` and
    `collapse_pressure`.
    """
    words = Words(language)
    plot = Plot(2.8)
    axes = plot.subplots()
    axes.plot(100 * curve.area_loss, curve.pressure, ".-", color=BLUE, label=words("drive.plot.curve"))
    for name, pressure in {**pressures, "water": curve.water_pressure or None}.items():
        if pressure is not None:
            colour, dashes = _LEVELS[name]
            axes.axhline(
                pressure, color=colour, linestyle=dashes, linewidth=1, label=words(f"drive.plot.{name}")
            )
    axes.set(xlabel=words("drive.plot.area_loss"), ylabel=words("drive.plot.crown_pressure"))
    axes.legend(loc="upper right")
    return plot


@styled
def plot_long_term(found: LongTerm, *, language: str = "en") -> Plot:
    """Plot the consolidation against time, with the design's lining as the solid line."""
    words = Words(language)
    plot = Plot(2.5)
    panels = plot.subplots(1, 1 + (found.lining_load is not None), squeeze=False)[0]
    for each in filter(None, (found, found.other)):
        colour = BLUE if each.lining == "tight" else RED
        dashes = "-" if each is found else "--"
        label = words(f"drive.label.{each.lining}")
        panels[0].semilogx(
            each.time / YEAR, 1000 * each.settlement, color=colour, linestyle=dashes, label=label
        )
        if each.lining_load is not None:
            panels[1].semilogx(each.time / YEAR, each.lining_load, color=colour, linestyle=dashes)
    for axes, name in zip(panels, ("added", "lining_load"), strict=False):
        axes.set(xlabel=words("drive.plot.years"), ylabel=words(f"drive.plot.{name}"))
        axes.xaxis.set_major_formatter("{x:g}")
    panels[0].invert_yaxis()
    plot.legend(loc="outside upper center", ncols=2)
    return plot
