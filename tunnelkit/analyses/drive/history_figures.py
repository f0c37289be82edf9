"""Measured settlements against time."""

import numpy as np
from matplotlib import colormaps
from matplotlib.dates import DateFormatter

from tunnelkit.core.words import Words
from tunnelkit.drive.history import History
from tunnelkit.pages.style import GREY, INK, RED, Plot, styled

MOST_LINES = 5
"""More points, or more dates, than this cannot be told apart in a legend."""


def _spread(count: int, most: int) -> list[int]:
    """Pick up to `most` of `count` indices, evenly spread from the first to the last."""
    return sorted({round(x) for x in np.linspace(0, count - 1, most)})


@styled
def plot_history(history: History, date: str, limit: float, *, language: str = "en") -> Plot:
    """Each point against time, and the trough on some dates. `date` is the one that was fitted."""
    words = Words(language)
    plot = Plot(3.5)
    in_time, across = plot.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    days = np.array(history.date, dtype="datetime64[D]")
    table = 1000 * history.settlement
    for rank, index in enumerate(np.argsort(-table.max(axis=1).filled(), kind="stable")):
        read = ~np.ma.getmaskarray(table)[index]
        if rank < MOST_LINES:
            # matplotlib leaves out of a legend any label that starts with an underscore.
            label = f"{history.name[index][:16].lstrip('_')} ({history.offset[index]:g} m)".lstrip()
            marker = "osD^v"[rank] if len(days) <= 40 else ""
            in_time.plot(days[read], table[index][read], marker=marker, markersize=3, label=label)
        else:
            in_time.plot(days[read], table[index][read], color=GREY, linestyle="-", linewidth=0.4, zorder=1)
    in_time.axhline(1000 * limit, color=RED, linestyle="-", linewidth=0.7, label=words("drive.plot.limit"))
    fitted = history.date.index(date)
    in_time.axvline(
        days[fitted], color=INK, linestyle=":", linewidth=0.8, label=words("drive.plot.fitted_date")
    )
    in_time.set_xticks(days[0] + np.array(_spread((days[-1] - days[0]).astype(int) + 1, 4)))
    in_time.xaxis.set_major_formatter(DateFormatter("%Y-%m-%d"))
    in_time.set(xlabel=words("drive.plot.date"), ylabel=words("drive.plot.settlement"))
    in_time.invert_yaxis()
    shown = sorted({*_spread(len(days), MOST_LINES), fitted})
    for index, colour in zip(shown, colormaps["Blues"](np.linspace(0.4, 1, len(shown))), strict=True):
        read = ~np.ma.getmaskarray(table)[:, index]
        across.plot(
            history.offset[read],
            table[read, index],
            color=colour,
            linestyle="-" if index == fitted else "--",
            linewidth=2 if index == fitted else 0.9,
            marker=".",
            label=history.date[index],
        )
    across.set(xlabel=words("inputs.plot.offset"))
    plot.legend(*in_time.get_legend_handles_labels(), loc="outside lower left", ncols=3)
    plot.legend(*across.get_legend_handles_labels(), loc="outside lower right", ncols=2)
    return plot
