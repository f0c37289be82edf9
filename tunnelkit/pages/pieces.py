"""Pieces that several drawings share."""

from collections.abc import Iterable, Mapping, Sequence
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from tunnelkit.core.checks import Array, Real
from tunnelkit.core.formatting import figures
from tunnelkit.core.result import Caution
from tunnelkit.pages.style import INK, PALE_BLUE, PALE_RED, RED, Plot

Point = tuple[float, float]

OUTWARD = {"moment": -1, "shear": 1, "axial": 1}
"""The sign with which each force is drawn outside a ring. A moment then lies on its side of tension."""


def around(angle: Real, radius: Real) -> tuple[Array, Array]:
    """x and y (up) at an angle in degrees, clockwise from the crown."""
    return np.asarray(radius * np.sin(np.radians(angle))), np.asarray(radius * np.cos(np.radians(angle)))


def point(angle: float, radius: float) -> Point:
    x, y = around(angle, radius)
    return float(x), float(y)


def closed(values: Real) -> Array:
    return np.append(values, np.ravel(values)[0])


def blank(axes: Axes, x: Point, y: Point) -> None:
    """Equal scales and no axes, for a drawing."""
    # Anchored at the top, so that the layout leaves room for a title.
    axes.set(xlim=x, ylim=y, aspect="equal", anchor="N")
    axes.set_axis_off()


def log_axis(axes: Axes, which: str) -> None:
    """A logarithmic "x" or "y", with plain numbers: the style has no maths text."""
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 500 else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def arrow(axes: Axes, start: Point, end: Point, colour: str = INK, style: str = "-|>") -> None:
    look = {"arrowstyle": style, "color": colour, "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=look | {"mutation_scale": 7})


def dimension(axes: Axes, start: Point, end: Point, label: str, ground: str = "white") -> None:
    arrow(axes, start, end, style="<|-|>")
    x, y = np.add(start, end) / 2
    axes.text(x, y, label, ha="center", va="center", bbox={"facecolor": ground, "linewidth": 0, "pad": 1})


def ring_diagram(axes: Axes, angle: Array, values: Array, scale: float) -> None:
    """Draw `scale`·`values` outward from a unit circle, hatched by radial lines, dark where positive."""
    radius = 1 + scale * values
    for side, colour in ((values > 0, PALE_BLUE), (values < 0, PALE_RED)):
        outline = closed(np.where(side, radius, 1))
        x, y = around(
            np.append(closed(angle), closed(angle)[::-1]), np.append(outline, np.ones_like(outline))
        )
        axes.fill(x, y, color=colour, linewidth=0, linestyle="-")
    step = max(1, round(len(angle) / 72))
    ticks = around(angle[::step], np.array([np.ones_like(radius), radius, np.nan * radius])[:, ::step])
    # One line with gaps, which is drawn many times faster than a line for each.
    axes.plot(*(each.T.ravel() for each in ticks), color=INK, linewidth=0.25, linestyle="-")
    axes.plot(*around(closed(angle), 1), color=INK, linewidth=1.6, linestyle="-")
    axes.plot(*around(closed(angle), closed(radius)), color=INK, linewidth=0.7, linestyle="-")
    blank(axes, (-1.8, 1.8), (-1.65, 1.65))


def label_around(axes: Axes, angle: float, radius: float, text: str) -> None:
    """A dot on the diagram, with its value beside it on the side away from the ring."""
    axes.plot(*around(angle, radius), "o", color=INK, markersize=2.5)
    side = 1 if radius >= 1 else -1
    place = point(angle, radius + 0.11 * side)
    x, y = point(angle, side)
    across = "center" if abs(x) < 0.4 else "left" if x > 0 else "right"
    axes.text(*place, text, ha=across, va="center" if abs(y) < 0.4 else "bottom" if y > 0 else "top")


def show_warnings(plot: Plot, warnings: Iterable[Caution]) -> None:
    """Print a lesson's warnings under its figure, which grows to hold them."""
    if text := "\n".join(fill(f"Warning: {caution}", 125) for caution in warnings):
        plot.supxlabel(text, color=RED, fontsize=7, x=0.01, ha="left")
        plot.set_figheight(plot.get_figheight() + 0.13 * (text.count("\n") + 1))


def labelled_ring(axes: Axes, angle: Array, values: Array, scale: float, title: str, digits: int) -> None:
    """A ring diagram with the values of its two peaks."""
    ring_diagram(axes, angle, values, scale)
    # Rounded, so that of two mirrored peaks it is always the first that is labelled.
    shape = np.round(scale * values, 9)
    for index in dict.fromkeys((shape.argmax(), shape.argmin())):
        label_around(axes, angle[index], 1 + scale * values[index], figures(values[index], digits))
    axes.set_title(title)


def draw_rings(panels: Sequence[Axes], angle: Array, diagrams: Mapping[str, tuple[Array, int]]) -> None:
    """A titled diagram on each of `panels`; positive values go outward (1) or inward (−1)."""
    for axes, (title, (values, outward)) in zip(panels, diagrams.items(), strict=True):
        labelled_ring(axes, angle, values, 0.4 * outward / (np.abs(values).max() or 1), title, 3)
