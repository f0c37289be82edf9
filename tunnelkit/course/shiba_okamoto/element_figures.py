"""The ring by finite elements, for the lesson on Shiba & Okamoto."""

import numpy as np

from tunnelkit.analyses.ring.figures import draw_forces
from tunnelkit.core.words import Words
from tunnelkit.course.shiba_okamoto import elements as paper
from tunnelkit.course.shiba_okamoto.printed import case
from tunnelkit.pages.mesh import frame
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import BLUE, GREY, INK, Plot, styled
from tunnelkit.seismic.ring.finite_elements import FiniteElementRing


def _phase(number: int) -> complex:
    """The factor that turns a complex response to the instant when the surface is farthest right of the
    bedrock.
    """
    found = paper.harmonic_case(number)
    surface, rock = (found.displacement[found.mesh.on_line(depth=z), 0].mean() for z in (0, 50))
    return abs(surface - rock) / (surface - rock)


@styled
def figure_6() -> Plot:
    """Case 1 at that instant, with its displacement twenty times as large."""
    plot = Plot(3.0)
    found = paper.harmonic_case(1)
    axes = plot.subplots()
    moved = found.mesh.nodes + 20 * (found.displacement * _phase(1)).real
    axes.triplot(*moved.T, found.mesh.triangles[:, :3], color=GREY, linewidth=0.3, linestyle="-")
    axes.plot(
        *moved[found.mesh.wall(found.mesh.holes[0]).ravel()].T, color=BLUE, linewidth=1.6, linestyle="-"
    )
    axes.axhline(50, color=INK, linewidth=0.8, linestyle="-")
    frame(axes, -70, 70, -2, 62)
    axes.set(xlabel="Offset (m)", ylabel="Depth (m)")
    return plot


@styled
def figure_7() -> Plot:
    """Cases 1 and 2 by the dynamic finite elements, with the series dashed."""
    plot = Plot(4.6)
    for panels, number in zip(plot.subplots(2, 3), (1, 2), strict=True):
        ring = paper.harmonic_case(number).ring
        assert ring
        names = ("moment", "shear", "axial", "inward_displacement", "tangential_displacement")
        instant = FiniteElementRing(
            mesh=ring.mesh, **{name: (getattr(ring, name) * _phase(number)).real for name in names}
        )
        draw_forces(panels, instant, Words(), case(number)[0])
        panels[0].text(-1.8, 1.4, f"Case {number}")
    return plot


@styled
def plot_series_error() -> Plot:
    """The series over the finite elements, as the surface, the bedrock or a stiffer layer comes near."""
    plot = Plot(2.6)
    labels = ("Cover (diameters)", "Invert to bedrock (diameters)", "G below the axis over G above")
    for axes, (name, values), label in zip(
        plot.subplots(1, 3, sharey=True), paper.STUDIES.items(), labels, strict=True
    ):
        axes.axhspan(0.95, 1.05, color="#e3efe3", zorder=0)
        axes.plot(
            values,
            np.array([paper.series_ratios(**{name: value}) for value in values]),
            marker="o",
            markersize=3,
        )
        axes.set_xlabel(label)
        log_axis(axes, "x")
    plot.axes[0].set_ylabel("Series over finite elements")
    plot.legend(axes.lines, ["Moment", "Shear", "Axial force"], loc="outside upper center", ncols=3)
    return plot
