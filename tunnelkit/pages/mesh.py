"""Meshes, and fields drawn on them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.tri import Triangulation

from tunnelkit.core.words import Words
from tunnelkit.fem import Hole, Mesh
from tunnelkit.fem.mesh import Mask
from tunnelkit.pages.style import GREY, INK, Plot, styled

_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]


def quartered(mesh: Mesh, triangles: Mask | slice = slice(None)) -> Triangulation:
    """Four flat triangles for each quadratic one, so that a field is drawn through all its nodes."""
    return Triangulation(
        mesh.nodes[:, 0], mesh.nodes[:, 1], mesh.triangles[triangles][:, _QUARTERS].reshape(-1, 3)
    )


def frame(axes: Axes, left: float, right: float, top: float, bottom: float) -> None:
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    axes.grid(False)


def draw_holes(axes: Axes, holes: Sequence[Hole], *, dug: int = 2) -> None:
    """The first `dug` holes empty, and the rest as dotted outlines."""
    for index, hole in enumerate(holes):
        look = {"facecolor": "white"} if index < dug else {"fill": False, "linestyle": ":"}
        axes.add_patch(
            Circle((hole.offset, hole.depth), hole.radius, edgecolor=INK, linewidth=0.9, zorder=3, **look)
        )


def draw_mesh(axes: Axes, mesh: Mesh) -> None:
    x, y = mesh.nodes.T
    axes.triplot(
        x, y, mesh.triangles[:, :3], color=GREY, linewidth=0.25, linestyle="-", rasterized=len(x) > 8000
    )
    draw_holes(axes, mesh.holes)


@styled
def plot_mesh(mesh: Mesh, *, levels: Sequence[float] = (), language: str = "en") -> Plot:
    """The whole mesh, and the part around its holes; `levels` are drawn as layer boundaries."""
    words = Words(language)
    low, high = mesh.nodes.min(axis=0), mesh.nodes.max(axis=0)
    whole = float(np.clip(6.2 * (high - low)[1] / (high - low)[0], 0.6, 2.6))
    plot = Plot(whole + 3.1)
    panels = plot.subplots(2, 1, height_ratios=[whole, 2.3])
    centres = np.array([hole.centre for hole in mesh.holes])
    reach = 1.8 * mesh.holes[0].radius
    middle, half = centres.mean(axis=0), np.ptp(centres, axis=0) / 2 + reach
    half = np.maximum(half, [2.6 * half[1], 0])
    for axes, (near, far) in zip(
        panels, [(low, high), (np.maximum(middle - half, low), np.minimum(middle + half, high))], strict=True
    ):
        draw_mesh(axes, mesh)
        axes.hlines(levels, low[0], high[0], color=INK, linewidth=0.6, linestyle="-")
        frame(axes, near[0], far[0], near[1], far[1])
        axes.set_ylabel(words("inputs.plot.depth"))
    panels[1].set_xlabel(words("inputs.plot.offset"))
    return plot
