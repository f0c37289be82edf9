"""The troughs under the buildings, the measured points, and the window of thrust and tail pressure."""

from typing import Any

import numpy as np
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from tunnelkit.analyses.drive.figures import view
from tunnelkit.core.words import Words
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.result import DriveAnalysis
from tunnelkit.drive.window import OperatingWindow
from tunnelkit.pages.style import BLUE, GREEN, GREY, INK, RED, Plot, styled

_LOOKS = {
    "finite_element": (BLUE, "-"),
    "gaussian": (RED, "--"),
    "nonlinear": (GREEN, "-."),
    "contraction": (GREEN, ":"),
    "fitted": (INK, "-"),
    "long_term": (GREY, (0, (8, 2))),
}


def _look(method: str, words: Words) -> dict[str, Any]:
    colour, dashes = _LOOKS[method]
    return {"color": colour, "linestyle": dashes, "label": words(f"drive.label.{method}")}


@styled
def plot_gaussian(drive: DriveAnalysis, *, language: str = "en") -> Plot:
    """Each method's deepest trough, with the design's in bold. The buildings are numbered as listed."""
    words = Words(language)
    plot = Plot(3.6 if drive.buildings else 2.8)
    design = drive.design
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
    for name, trough in design.troughs.items():
        width = 2.2 if name == design.method else 1
        axes.plot(design.offset, 1000 * trough, linewidth=width, **_look(name, words))
    axes.set(xlim=(left, right), xlabel=words("inputs.plot.offset"), ylabel=words("drive.plot.settlement"))
    axes.invert_yaxis()
    plot.legend(loc="outside lower center", ncols=3)
    return plot


@styled
def plot_fit(drive: DriveAnalysis, *, language: str = "en") -> Plot:
    """The measured points on the predictions, the fitted trough, and the elastic one of the fitted β."""
    words = Words(language)
    plot = Plot(3.3)
    fit = drive.fitted
    design = drive.design
    assert fit
    axes = plot.subplots()
    points = fit.measurements
    for name in (name for name in design.troughs if name != "long_term"):
        width = 2 if name == "fitted" else 0.8
        axes.plot(design.offset, 1000 * design.troughs[name], linewidth=width, **_look(name, words))
    matched = drive.instruments.read(fit.factors.drivings)[fit.stage.max()]
    axes.plot(
        matched.offset,
        1000 * matched.settlement,
        color=GREY,
        linestyle="-",
        label=words("drive.plot.matched"),
    )
    last = fit.stage == fit.stage.max()
    for chosen, label, face in ((last, "measured", INK), (~last, "earlier", "white")):
        if chosen.any():
            look: dict[str, Any] = {"color": INK, "markerfacecolor": face, "markersize": 3.5, "linestyle": ""}
            axes.plot(
                points.offset[chosen],
                1000 * points.settlement[chosen],
                "o",
                label=words(f"drive.plot.{label}"),
                **look,
            )
    if fit.outliers:
        x, y = np.array([(each.offset, 1000 * each.settlement) for each in fit.outliers]).T
        axes.scatter(x, y, s=90, facecolors="none", edgecolors=RED, label=words("drive.plot.outlier"))
    left, right = view(drive.model.section)
    axes.set_xlim(min(left, points.offset.min() - 2), max(right, points.offset.max() + 2))
    axes.set(xlabel=words("inputs.plot.offset"), ylabel=words("drive.plot.settlement"))
    axes.invert_yaxis()
    plot.legend(loc="outside lower center", ncols=3)
    return plot


@styled
def plot_window(window: OperatingWindow, driving: Driving, *, language: str = "en") -> Plot:
    """Contours in mm against thrust and tail pressure, with the first drive's values marked."""
    words = Words(language)
    plot = Plot(3.6)
    axes = plot.subplots()
    grid = window.thrust / 1000, window.tail_pressure
    excess = np.maximum(window.settlement / window.settlement_limit, window.heave / window.heave_limit)
    least, most = window.least_thrust / 1000, (window.greatest_thrust or window.thrust[-1]) / 1000
    if window.overburden > window.water_pressure and most > least and not window.no_thrust_holds:
        band = (least, window.water_pressure), most - least, window.overburden - window.water_pressure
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
    axes.axhline(
        window.water_pressure, color=GREY, linestyle=(0, (8, 3)), label=words("drive.plot.invert_water")
    )
    axes.axhline(window.overburden, color=GREY, linestyle="-.", label=words("drive.plot.overburden"))
    axes.axvline(driving.face_force / 1000, color=GREY, linestyle=":", label=words("drive.plot.face_force"))
    axes.axvline(least, color=GREEN, linestyle="-", linewidth=1, label=words("drive.plot.face_limits"))
    if window.greatest_thrust:
        axes.axvline(most, color=GREEN, linestyle="-", linewidth=1)
    axes.plot(
        driving.thrust / 1000,
        driving.tail_pressure,
        "o",
        color=INK,
        label=words("drive.plot.given"),
        clip_on=False,
    )
    axes.set(xlabel=words("drive.plot.thrust"), ylabel=words("drive.plot.tail_pressure"))
    plot.legend(loc="outside upper center", ncols=3)
    return plot
