"""The chart of what passes, and the tornado."""

import numpy as np
from matplotlib.patches import Patch, Rectangle

from tunnelkit.core.formatting import wrapped
from tunnelkit.core.words import Words
from tunnelkit.pages.style import BLUE, GREY, INK, PALE_RED, RED, Plot, styled
from tunnelkit.studies import wording
from tunnelkit.studies.effects import Effect, finite, greatest_load
from tunnelkit.studies.sensitivity import Sensitivity
from tunnelkit.studies.sizing import Sizing
from tunnelkit.studies.spread import by_key
from tunnelkit.studies.trials import VariantRun

FILLS = {
    "pass": ("#cfe8d1", ""),
    "fail": (PALE_RED, "///"),
    "in_doubt": ("#fdf0c8", ".."),
    None: ("white", ""),
}
MOST_BARS = 15


@styled
def plot_sizing(found: Sizing, *, language: str = "en") -> Plot:
    """Each candidate's governing utilisation and its verdict, by thickness and steel."""
    words = Words(language)
    across = list(dict.fromkeys(each.steel for each in found.candidates))
    up = list(dict.fromkeys(each.thickness for each in found.candidates))
    axes = (plot := Plot(min(8.0, 1.2 + 0.33 * len(up)))).subplots()
    for each in found.candidates:
        x, y = across.index(each.steel), up.index(each.thickness)
        colour, hatch = FILLS["in_doubt" if each.verdict == "incomplete" else each.verdict]
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=colour, ec="white", hatch=hatch, lw=1.5))
        text = each.worst.shown_utilisation if each.worst else words("sizing.text.not_run")
        text += " §" if each.passes_in_part else ""
        axes.text(x, y, text, ha="center", va="center", size=min(8, 110 / len(across)))
    marked = {"chosen": found.chosen, "nearest": found.nearest}
    keys = [
        Patch(fc=FILLS[x][0], ec="white", hatch=FILLS[x][1], label=words(f"summary.verdict.{x}"))
        for x in FILLS
        if x
    ]
    for name, candidate in marked.items():
        if candidate:
            corner = (across.index(candidate.steel) - 0.47, up.index(candidate.thickness) - 0.45)
            box = Rectangle(corner, 0.94, 0.9, fill=False, ec=INK, lw=1.6, label=words(f"sizing.plot.{name}"))
            keys.append(axes.add_patch(box))
    axes.set_xticks(
        range(len(across)), map(wording.square_millimetres, across), rotation=90 * (len(across) > 12)
    )
    axes.set_yticks(range(len(up)), map(wording.millimetres, up))
    axes.set(xlim=(-0.5, len(across) - 0.5), ylim=(-0.5, len(up) - 0.5))
    axes.set(xlabel=words("sizing.plot.steel"), ylabel=words("sizing.plot.thickness"))
    axes.grid(False)
    if any(each.passes_in_part for each in found.candidates):
        axes.set_title(words("sizing.plot.partly"), loc="left", size=7)
    plot.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    return plot


def _height(effect: Effect, trial: VariantRun) -> float | None:
    """The governing utilisation; or with no limit, the change in percent of the finding that moves most."""
    if effect.loads:
        return greatest_load(trial)
    key = (moved := effect.most_moved[0]) and moved.key
    before, after = (x.value if (x := by_key(each).get(key or "")) else None for each in (effect.base, trial))
    return None if after is None or not before else 100 * (after / before - 1)


@styled
def plot_tornado(found: Sensitivity, *, language: str = "en") -> Plot:
    """The governing utilisation with each input at each end of its range, the greatest swing on top."""
    words = Words(language)
    shown = wording.telling(found)[:MOST_BARS]
    axes = (plot := Plot(1.3 + 0.34 * max(len(shown), 2))).subplots()
    limited = found.verdict is not None
    heights = [[_height(x, end) for end in x.ends] for x in shown]
    reached = [
        x for x in (found.utilisation or 0, *np.ravel(np.array(heights, object))) if finite(x) is not None
    ]
    edge = max(reached) + 0.15 * (np.ptp(reached) or 1)
    middle = min(greatest_load(found.base) or 0, edge)
    for side, (name, colour, hatch) in enumerate((("low", BLUE, ""), ("high", "#e3a23c", "////"))):
        ends = np.minimum(np.array([each[side] for each in heights], float), edge)
        rows = np.arange(len(shown)) + 0.36 * (side - 0.5)
        label = words(f"uncertainty.plot.{name}")
        axes.barh(
            rows,
            np.nan_to_num(ends - middle),
            0.36,
            middle,
            fc=colour,
            ec="white",
            lw=0,
            hatch=hatch,
            label=label,
        )
        for row in rows[np.isnan(ends)]:
            axes.text(middle, row, f" {words('sizing.text.not_run')}", va="center", color=GREY, size=6.5)
    axes.axvline(middle, color=INK, linewidth=0.8, linestyle="-")
    if limited and 0.5 * min(reached) <= 1 <= 2 * max(reached):
        axes.axvline(1, color=RED, linewidth=1, linestyle="--", label=words("uncertainty.plot.limit"))
    names = (
        "\n".join(
            [*wrapped(wording.input_label(found.case, x, words, 20), 60), wording.input_range(x, words)]
        )
        for x in shown
    )
    axes.set_yticks(range(len(shown)), names, size=7)
    axes.use_sticky_edges = False
    axes.set(
        ylim=(max(len(shown), 1) - 0.4, -0.6),
        xlabel=words(f"uncertainty.plot.{'utilisation' if limited else 'change'}"),
    )
    axes.grid(False, axis="y")
    # Long labels come out a little wider than they were laid out.
    plot.set_layout_engine("constrained", w_pad=0.2)
    plot.legend(loc="outside upper right", ncols=3)
    return plot
