"""Where the closed forms of the support pressure are safe."""

import numpy as np

from tunnelkit.course.nishimura import bounds as paper
from tunnelkit.pages.style import BLUE, GREY, INK, RED, Plot, styled


@styled
def plot_map() -> Plot:
    """A panel for each depth and cohesion. A closed form that is proven unsafe has a cross."""
    plot = Plot(4.2)
    panels = plot.subplots(len(paper.DEPTH_RATIOS), len(paper.COHESION_RATIOS), sharex=True)
    for row, depth in zip(panels, paper.DEPTH_RATIOS, strict=True):
        for axes, cohesion in zip(row, paper.COHESION_RATIOS, strict=True):
            # With neither friction nor cohesion the soil is a fluid, which no uniform pressure holds.
            angles = np.array([angle for angle in paper.FRICTION_ANGLES if angle or cohesion])
            found = [
                paper.bounds(depth, angle, cohesion, most_triangles=paper.MAP_TRIANGLES) for angle in angles
            ]
            limits = (
                np.array([(each.collapse_pressure, each.safe_pressure) for each in found], dtype=float).T
                / depth
            )
            axes.fill_between(
                angles, *limits, color=GREY, linestyle="-", linewidth=1, label="Between the bounds"
            )
            forms = np.array([paper.closed_forms(depth, angle, cohesion) for angle in angles]).T
            for values, colour, dashes, label in zip(
                forms, (BLUE, RED), ("-", "--"), ("Eq. 5", "Terzaghi"), strict=True
            ):
                unsafe = [each.verdict(value) == "unsafe" for each, value in zip(found, values, strict=True)]
                axes.plot(angles, values / depth, color=colour, linestyle=dashes, marker=".", label=label)
                crosses = axes.plot(angles[unsafe], values[unsafe] / depth, "x", color=INK, markersize=7)
            axes.set_title(f"h/a = {depth}, c/γa = {cohesion}")
        row[0].set_ylabel("σ/γh")
    for axes in panels[-1]:
        axes.set_xlabel("Friction angle φ (°)")
    crosses[0].set_label("Proven unsafe")
    plot.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return plot
