"""Keeping a widget's axes still, so that a slider moves the curves and not the ticks."""

from collections.abc import Mapping
from typing import Any, Literal

from matplotlib.axes import Axes

from tunnelkit.pages.style import Plot

Scales = Mapping[tuple[int, Literal["x", "y"]], tuple[float, float]]
"""The least and greatest values to show, by the panel's place in `figure.axes` and the axis."""
_GHOST = "#c4c4c4"


class StillScale:
    """Gives each figure the limits of those before it. They widen where a curve would leave them."""

    def __init__(self, scales: Scales, ghosts: bool) -> None:
        self.limits = dict(scales)
        self.ghosts = ghosts
        self._first: list[list[Any]] | None = None

    def hold(self, plot: Plot) -> str:
        """Apply the limits and draw the first figure's curves behind. It gives a remark for the reader."""
        before = dict(self.limits)
        for index, axes in enumerate(plot.axes):
            self._hold_axis(axes, index, "x")
            self._hold_axis(axes, index, "y")
        if self._first is None:
            self._first = [_curves(axes) if self.ghosts else [] for axes in plot.axes]
            return ""
        for axes, curves in zip(plot.axes, self._first, strict=False):
            for points in curves:
                axes.plot(*points.T, color=_GHOST, linestyle="-", linewidth=1, zorder=1.9)
        remarks = ["The pale grey lines are those of the starting values."] if any(self._first) else []
        return " ".join(remarks + (["The scale has been widened to fit."] if self.limits != before else []))

    def _hold_axis(self, axes: Axes, index: int, name: Literal["x", "y"]) -> None:
        start, end = map(float, getattr(axes, f"get_{name}lim")())
        held = self.limits.get((index, name), ())
        low, high = getattr(axes.dataLim, f"interval{name}")
        # An automatic margin is no reason to widen.
        fits = held and getattr(axes, f"get_autoscale{name}_on")() and held[0] <= low and high <= held[1]
        ends = held if fits else (start, end, *held)
        least, most = self.limits[index, name] = min(ends), max(ends)
        getattr(axes, f"set_{name}lim")((least, most) if start <= end else (most, least))


def _curves(axes: Axes) -> list[Any]:
    return [
        line.get_xydata()
        for line in axes.lines
        if line.get_transform() is axes.transData and line.get_linestyle() != "None"
    ]
