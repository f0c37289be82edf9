"""The two troughs under the buildings, and the window of thrust and tail pressure."""

import numpy as np
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from tunnelkit.analyses.drive.figures import view
from tunnelkit.drawing.style import BLUE, GREY, INK, RED, Plot, styled
from tunnelkit.drive.analysis import DriveAnalysis
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.window import OperatingWindow
from tunnelkit.words import Words


@styled
def plot_gaussian(drive: DriveAnalysis, *, language: str = "en") -> Plot:
    """The final surface by both methods. The buildings are numbered as they are listed."""
    words, plot, last = Words(language), Plot(3.2 if drive.buildings else 2.4), drive.stages[-1]
    left, right = view(drive.model.section)
    if drive.buildings:
        above, axes = plot.subplots(2, 1, sharex=True, height_ratios=[1, 2.6])
        for number, damage in enumerate(drive.buildings, 1):
            b = damage.gaussian.building
            above.add_patch(
                Rectangle(
                    (b.left, -b.foundation_depth), b.right - b.left, b.height, fc="#e4e4e4", ec=INK, lw=0.6
                )
            )
            above.text(
                (b.left + b.right) / 2,
                b.height / 2 - b.foundation_depth,
                str(number),
                ha="center",
                va="center",
            )
            left, right = min(left, b.left - 2), max(right, b.right + 2)
        above.axhline(0, color=INK, linewidth=0.8, linestyle="-", zorder=0)
        above.autoscale_view()
        above.set_axis_off()
    else:
        axes = plot.subplots()
    axes.plot(last.offset, 1000 * last.settlement, label=words("drive.plot.finite_element"))
    axes.plot(last.offset, 1000 * drive.gaussian_settlement, label=words("drive.plot.gaussian"))
    axes.set(xlim=(left, right), xlabel=words("inputs.plot.offset"), ylabel=words("drive.plot.settlement"))
    axes.invert_yaxis()
    axes.legend(loc="lower right")
    return plot


@styled
def plot_window(window: OperatingWindow, driving: Driving, *, language: str = "en") -> Plot:
    """Contours in mm against thrust and tail pressure, with the first drive's values marked."""
    words, plot = Words(language), Plot(3.6)
    axes = plot.subplots()
    grid = window.thrust / 1000, window.tail_pressure
    excess = np.maximum(window.settlement / window.settlement_limit, window.heave / window.heave_limit)
    if window.overburden > window.water_pressure:
        band = (grid[0][0], window.water_pressure), np.ptp(grid[0]), window.overburden - window.water_pressure
        shade = axes.contourf(*grid, excess, levels=[-1, 1], colors=["#d3e6d3"])
        shade.set_clip_path(Rectangle(*band, transform=axes.transData))
    for values, limit, colour, dashes in (
        (1000 * window.settlement, 1000 * window.settlement_limit, BLUE, "solid"),
        (1000 * window.heave, 1000 * window.heave_limit, RED, "dashed"),
    ):
        steps = np.array(MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(values.min(), values.max() + 1e-9))
        levels = np.union1d(steps.round(9), [round(limit, 9)])
        if (levels := levels[(levels > max(values.min(), 1e-6)) & (levels < values.max())]).size:
            widths = np.where(np.isclose(levels, limit), 1.8, 0.6)
            lines = axes.contour(
                *grid, values, levels=levels, colors=colour, linestyles=dashes, linewidths=widths
            )
            for level, path in zip(levels, lines.get_paths(), strict=True):
                x, y = np.asarray(path.vertices)[len(path) // 2]
                backing = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
                axes.text(
                    x, y, f"{level:g}", color=colour, ha="center", va="center", fontsize=7, bbox=backing
                )
    axes.axhline(window.water_pressure, color=GREY, linestyle=(0, (8, 3)), label=words("drive.plot.water"))
    axes.axhline(window.overburden, color=GREY, linestyle="-.", label=words("drive.plot.overburden"))
    axes.axvline(driving.face_force / 1000, color=GREY, linestyle=":", label=words("drive.plot.face_force"))
    axes.plot(
        driving.thrust / 1000,
        driving.tail_pressure,
        "o",
        color=INK,
        label=words("drive.plot.given"),
        clip_on=False,
    )
    axes.set(xlabel=words("drive.plot.thrust"), ylabel=words("drive.plot.tail_pressure"))
    plot.legend(loc="outside upper center", ncols=4)
    return plot
