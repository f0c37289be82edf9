"""What a drive does to the ground and to the lining, stage by stage."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tunnelkit.core.formatting import as_given
from tunnelkit.core.words import Words
from tunnelkit.drive.profile import DriveProfile
from tunnelkit.drive.readings import Stage
from tunnelkit.drive.section import DriveSection
from tunnelkit.drive.unit_loads import DriveModel
from tunnelkit.pages.mesh import draw_holes, frame, quartered
from tunnelkit.pages.pieces import draw_rings
from tunnelkit.pages.style import BLUE, GREY, INK, RED, Plot, styled

MOST_BOREHOLES = 5


def view(section: DriveSection) -> tuple[float, float]:
    """The offsets between which the surface moves."""
    left, right = section.sides
    reach = 2.5 * max(tunnel.depth for tunnel in section.tunnels)
    offsets = [tunnel.offset for tunnel in section.tunnels]
    return max(left, min(offsets) - reach), min(right, max(offsets) + reach)


def _look(number: int, stage: Stage, words: Words) -> dict[str, Any]:
    first = number < 3
    look = {
        "color": BLUE if first else RED,
        "linewidth": 1.0 if first else 1.7,
        "linestyle": (":", "--", "-")[number % 3],
    }
    return look | {"label": words(f"drive.stage.{stage.name}")}


def _legend(plot: Plot, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    order = np.arange(len(handles)).reshape(-1, 3).T.ravel()
    plot.legend([handles[i] for i in order], [labels[i] for i in order], loc="outside upper center", ncols=3)


@styled
def plot_troughs(
    section: DriveSection, stages: Sequence[Stage], *, trough: int | None = None, language: str = "en"
) -> Plot:
    """Plot each stage's trough at the surface, or along the stages' `trough` of this index."""
    words = Words(language)
    plot = Plot(2.7)
    down, across = plot.subplots(1, 2, sharex=True)
    for number, stage in enumerate(stages):
        line = stage if trough is None else stage.troughs[trough]
        down.plot(line.offset, 1000 * line.settlement, **_look(number, stage, words))
        across.plot(line.offset, 1000 * line.horizontal, **_look(number, stage, words))
    down.invert_yaxis()
    for axes, name in ((down, "settlement"), (across, "horizontal")):
        axes.set(xlim=view(section), xlabel=words("inputs.plot.offset"), ylabel=words(f"drive.plot.{name}"))
    _legend(plot, down)
    return plot


@styled
def plot_boreholes(
    section: DriveSection, stages: Sequence[Stage], *, first: int = 0, language: str = "en"
) -> Plot:
    """Up to five boreholes from the `first`, with the height of the first tunnel shaded (Figs. 12, 13)."""
    words = Words(language)
    plot = Plot(4.6)
    tunnel = section.tunnels[0]
    chosen = range(first, min(first + MOST_BOREHOLES, len(stages[0].boreholes)))
    panels = plot.subplots(2, len(chosen), sharey=True, sharex="row", squeeze=False)
    for column, index in zip(panels.T, chosen, strict=True):
        for axes, name in zip(column, ("horizontal", "settlement"), strict=True):
            axes.axhspan(
                tunnel.depth - tunnel.radius, tunnel.depth + tunnel.radius, color="#ececec", zorder=0
            )
            for number, stage in enumerate(stages):
                line = stage.boreholes[index]
                axes.plot(1000 * getattr(line, name), line.depth, **_look(number, stage, words))
            axes.set_xlabel(words(f"drive.plot.{name}"))
        column[0].set_title(words("drive.plot.borehole", offset=as_given(float(line.offset))))
    for axes in panels[:, 0]:
        axes.set(ylim=(section.ground.thickness, 0), ylabel=words("inputs.plot.depth"))
    _legend(plot, panels[0, 0])
    return plot


@styled
def plot_contours(model: DriveModel, stages: Sequence[Stage], *, language: str = "en") -> Plot:
    """Settlement and horizontal movement in mm, a row for each of `stages`."""
    words = Words(language)
    section = model.section
    tunnels = model.section.tunnels
    left, right = view(section)
    left, right = left + 0.2 * (right - left), right - 0.2 * (right - left)
    bottom = min(
        section.ground.thickness, max(0.5 * (right - left), *(t.depth + 2 * t.radius for t in tunnels))
    )
    plot = Plot(0.4 + len(stages) * (0.3 + min(1.9, 2.6 * bottom / (right - left))))
    panels = plot.subplots(len(stages), 2, sharex=True, sharey=True, squeeze=False)
    for row, stage in zip(panels, stages, strict=True):
        dug = (model.names.index(stage.name) + 2) // 3
        ground = model.model.ground(range(dug))
        flat = quartered(model.mesh, ground)
        moved = 1000 * model.nodal @ stage.weights
        for axes, values, name in zip(row, moved.T[::-1], ("settlement", "horizontal"), strict=True):
            if (most := np.abs(values[model.mesh.nodes_of(ground)]).max()) > 1e-6:
                levels = np.array(MaxNLocator(20, steps=[1, 2, 5, 10]).tick_values(-most, most))
                levels = levels[np.abs(levels) > 1e-6 * most]
                filled = axes.tricontourf(flat, values, levels=levels, cmap="RdBu")
                axes.tricontour(flat, values, levels=levels, colors=INK, linewidths=0.3)
                plot.colorbar(
                    filled, cax=axes.inset_axes((1.02, 0, 0.025, 1)), ticks=MaxNLocator(5, symmetric=True)
                )
            draw_holes(axes, tunnels, dug=dug)
            frame(axes, left, right, 0, bottom)
            axes.set_title(f"{words(f'drive.stage.{stage.name}')}: {words(f'drive.plot.{name}')}")
        row[0].set_ylabel(words("inputs.plot.depth"))
    for axes in panels[-1]:
        axes.set_xlabel(words("inputs.plot.offset"))
    return plot


@styled
def plot_lining(stage: Stage, *, tunnel: int | None = None, language: str = "en") -> Plot:
    """The forces in the lining of this index, or else the change in the first lining (Fig. 14)."""
    words = Words(language)
    plot = Plot(1.9 if tunnel is None else 2.35)
    ring = stage.first_lining_change if tunnel is None else stage.linings[tunnel]
    assert ring
    scales = {"moment": (1, -1), "axial": (1, 1), "convergence": (1000, -1), "earth_pressure": (1, 1)}
    diagrams = {
        words(f"drive.plot.{name}"): (scale * getattr(ring, name), outward)
        for name, (scale, outward) in scales.items()
        if name in ring.KEYS
    }
    draw_rings(plot.subplots(1, len(diagrams)), ring.angle, diagrams)
    return plot


@styled
def plot_profiles(profiles: Sequence[DriveProfile], *, language: str = "en") -> Plot:
    """Each drive's own settlement along the tunnel, and the two parts of the first (Figs. 7, 15)."""
    words = Words(language)
    plot = Plot(2.4)
    first = profiles[0]
    axes = plot.subplots()
    axes.axvspan(-first.shield_length, 0, color="#e4e4e4", zorder=0)
    for number, (profile, colour) in enumerate(zip(profiles, (BLUE, RED), strict=False), 1):
        label = words("drive.plot.total", number=str(number))
        axes.plot(
            profile.distance,
            1000 * profile.settlement,
            linestyle="-",
            label=label,
            color=colour,
            linewidth=number,
        )
    for share, dashes, label in (
        (first.thrust_share, ":", "stage.thrust"),
        (first.tail_share, "--", "plot.tail"),
    ):
        axes.plot(
            first.distance,
            1000 * share(first.distance),
            color=GREY,
            linestyle=dashes,
            label=words(f"drive.{label}"),
        )
    axes.set(xlabel=words("drive.plot.distance"), ylabel=words("drive.plot.settlement"))
    axes.invert_yaxis()
    axes.legend(loc="lower right")
    return plot
