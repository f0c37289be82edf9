"""The pressure around the wall, and the plastic zone that a pressure allows."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.tri import Triangulation

from tunnelkit.core.checks import Array
from tunnelkit.core.formatting import figures
from tunnelkit.core.words import Words
from tunnelkit.pages.mesh import frame
from tunnelkit.pages.pieces import label_around, ring_diagram
from tunnelkit.pages.style import GREY, INK, Plot, styled
from tunnelkit.support import wall_pressure
from tunnelkit.support.analysis import SupportAnalysis, with_water
from tunnelkit.support.bounds import LimitAnalysis


def draw_wall_pressure(axes: Axes, angle: Array, pressure: Array, digits: int = 4) -> None:
    """Pressure drawn outward from the wall, with its values at the crown, the side and the invert."""
    scale = 0.5 / (np.abs(pressure).max() or 1)
    ring_diagram(axes, angle, pressure, scale)
    for at in (0, 90, 180):
        value = float(np.interp(at, angle, pressure))
        label_around(axes, at, 1 + scale * value, figures(value, digits))


@styled
def plot_support(analysis: SupportAnalysis, *, language: str = "en") -> Plot:
    """Eq. 4 around the wall, and eq. 3 against the plastic radius, with Terzaghi's pressure beside it."""
    words = Words(language)
    plot = Plot(2.9)
    wall, curve = plot.subplots(1, 2, width_ratios=[1, 1.25])
    draw_wall_pressure(wall, analysis.angle, np.asarray(analysis.wall_pressure))
    wall.set_title(words("support.plot.wall"))

    edges = np.linspace(analysis.radius, analysis.depth, 200)
    soil_share = wall_pressure(
        radius=analysis.radius,
        depth=analysis.depth,
        soil=analysis.soil,
        surcharge=analysis.surcharge,
        plastic_radius=edges,
    )
    curve.plot(edges, with_water(soil_share, analysis.water_pressure), label=words("support.plot.curve"))
    curve.plot(edges[[0, -1]], [analysis.terzaghi_pressure] * 2, label=words("support.plot.terzaghi"))
    if analysis.water_pressure:
        curve.plot(edges[[0, -1]], [analysis.water_pressure] * 2, label=words("support.plot.water"))
    curve.plot(analysis.depth, analysis.minimum_pressure, "o", color=INK, label=words("support.plot.least"))
    if analysis.plastic_zone and analysis.plastic_zone.contained:
        label = words("support.plot.applied")
        curve.plot(analysis.plastic_zone.radius, analysis.pressure, "s", color=INK, mfc="white", label=label)
    curve.axhline(0, color=GREY, linewidth=0.6, linestyle="-")
    curve.set(xlabel=words("support.plot.radius"), ylabel=words("support.plot.pressure"))
    curve.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return plot


@styled
def plot_mechanism(found: LimitAnalysis, *, language: str = "en") -> Plot:
    """The refined mesh on the left, and on the right the rate of shear with the direction of movement."""
    body = found.bounds.body
    mechanism = found.bounds.collapse
    words = Words(language)
    plot = Plot(3.3)
    assert mechanism
    axes = plot.subplots()
    x, y = found.radius * body.mesh.nodes.T
    corners = body.mesh.triangles[:, :3]
    rate = mechanism.flow.mean(axis=1)
    speed = np.hypot(*mechanism.velocity.T)
    most = np.quantile(rate, 0.95) or 1
    axes.triplot(-x, y, corners, color=GREY, linewidth=0.2, linestyle="-", rasterized=True)
    axes.tripcolor(
        Triangulation(x, y, corners),
        np.sqrt(np.clip(rate / most, 0, 1)),
        cmap="Oranges",
        vmin=0,
        vmax=1,
        rasterized=True,
    )
    bottom = min(y.max(), 1.15 * max(y[speed > 0.01 * speed.max()].max(), found.depth + found.radius))
    reach = min(x.max(), max(1.05 * bottom, 1.1 * x[speed > 0.01 * speed.max()].max()))
    cells = np.round(np.stack([x, y], axis=1) * 24 / bottom)
    shown = np.unique(cells, axis=0, return_index=True)[1]
    shown = shown[speed[shown] > 0.02 * speed.max()]
    axes.quiver(
        x[shown], y[shown], *mechanism.velocity[shown].T / speed[shown], angles="xy", width=0.002, scale=60
    )
    frame(axes, -reach, reach, 0, bottom)
    axes.set(xlabel=words("inputs.plot.offset"), ylabel=words("inputs.plot.depth"))
    return plot
