"""The figures of the lesson on Shiba & Okamoto, under the paper's numbers, and those behind its widgets."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Rectangle

from tunnelkit.analyses.ring.figures import draw_forces, plot_free_field
from tunnelkit.core.words import Words
from tunnelkit.course.shiba_okamoto import printed as paper
from tunnelkit.ground import Ground, Layer
from tunnelkit.pages.pieces import (
    OUTWARD,
    around,
    arrow,
    blank,
    closed,
    dimension,
    log_axis,
    point,
    show_warnings,
)
from tunnelkit.pages.style import BLUE, COLOURS, GREY, INK, PALE_BLUE, PALE_RED, RED, SOIL, Plot, styled
from tunnelkit.seismic import analyse_ring, first_mode, ovaling_forces, ring_section, ring_springs
from tunnelkit.seismic.ring.ovaling import approximate_forces
from tunnelkit.seismic.ring.response import RingResponse

CONCRETE = 34.3e6
"""Table 2's modulus, in kPa."""
FULL_SCALE = {"moment": 5000, "shear": 1400, "axial": 4500}
"""The forces, in kN·m/m and kN/m, that the widgets draw 0.6 radii from the ring.

No single slider passes them.
"""


def _sketch_site(axes: Axes) -> None:
    axes.add_patch(Rectangle((-3, -5), 6, 5, fc=SOIL))
    axes.add_patch(Rectangle((-3, -5.4), 6, 0.4, fc="white", ec=GREY, hatch="////", lw=0.5))
    axes.add_patch(Circle((0.4, -2.5), 0.8, fc="white", ec=INK, lw=2))
    z = np.linspace(0, 5, 50)
    axes.plot(-2.7 + 1.2 * np.cos(np.pi * z / 10), -z, color=BLUE)
    axes.plot([-2.7, -2.7], [0, -5], color=GREY, linestyle=":", linewidth=0.8)
    dimension(axes, (-2.7, 0.3), (-1.5, 0.3), "Uh")
    dimension(axes, (1.7, 0), (1.7, -2.5), "H", SOIL)
    dimension(axes, (2.5, 0), (2.5, -5), "Hg", SOIL)
    dimension(axes, (-0.4, -2.5), (1.2, -2.5), "2R")
    axes.text(0, -4.3, "G, ρ, ν", ha="center")
    axes.text(-1.6, -1.6, "U(z)", color=BLUE)
    blank(axes, (-3, 3), (-5.5, 0.7))
    axes.set_title("The site (after Fig. 1)")


def _sketch_loads(axes: Axes) -> None:
    axes.add_patch(Circle((0, 0), 1, fill=False, ec=INK, lw=2))
    coil = np.linspace(1, 1.5, 10), np.array([0, 0, 4, -4, 4, -4, 4, -4, 0, 0])
    for angle in range(15, 360, 30):
        axes.plot(*around(angle + coil[1], coil[0]), color=GREY, linewidth=0.7, linestyle="-")
        x, y = point(angle, 1.5)
        arrow(axes, (x, y), (x + 0.33 + 0.11 * y, y), BLUE)
        x, y = point(angle, 0.72)
        arrow(axes, (x - 0.2 * y, y - 0.2 * x), (x + 0.2 * y, y + 0.2 * x), RED)
    axes.text(0, 1.75, "U(z), through springs", color=BLUE, ha="center")
    axes.text(0, 0, "τ(z),\ndirectly", color=RED, ha="center", va="center")
    blank(axes, (-1.9, 2.1), (-1.9, 2.1))
    axes.set_title("The two loads (after Fig. 2)")


def _sketch_signs(axes: Axes) -> None:
    axes.add_patch(Circle((0, 0), 1, fill=False, ec=INK, lw=2))
    x, y = point(55, 1)
    axes.plot([0, 0, x], [1.25, 0, y], color=GREY, linewidth=0.6, linestyle="-.")
    axes.plot(*around(np.linspace(0, 55, 20), 0.3), color=INK, linewidth=0.7, linestyle="-")
    axes.text(0.12, 0.36, "θ")
    arrow(axes, (x, y), (0.55 * x, 0.55 * y), BLUE)
    arrow(axes, (x, y), (x + 0.55 * y, y - 0.55 * x), BLUE)
    axes.text(0.5, 0.12, "w", color=BLUE)
    axes.text(1.2, 0.15, "v", color=BLUE)
    axes.text(0, -1.2, "M > 0 stretches the inner face\nN > 0 is compression", ha="center", va="top")
    blank(axes, (-1.6, 1.6), (-1.8, 1.4))
    axes.set_title("Our signs (compare Fig. 3)")


@styled
def sketch() -> Plot:
    plot = Plot(2.6)
    for draw, axes in zip((_sketch_site, _sketch_loads, _sketch_signs), plot.subplots(1, 3), strict=True):
        draw(axes)
    return plot


@styled
def plot_springs(poisson: float = 0.45) -> Plot:
    """Plot the ground's spring constants of eq. 6, mode by mode."""
    plot = Plot(2.3, 4.5)
    order = np.arange(7.0)
    axes = plot.subplots()
    direct, cross = ring_springs(order=order, radius=1, shear_modulus=0.5, poisson=poisson)
    axes.plot(order, direct, marker="o", label="Kₙ")
    axes.plot(order, cross, marker="s", label="K′ₙ")
    axes.set(xlabel="Mode n", ylabel="Spring constant / (2G/R)", title=f"ν = {poisson:.2f}")
    axes.legend()
    return plot


def figure_5() -> Plot:
    """The first mode of case 1."""
    ground = Ground(layers=[Layer(thickness=50, density=1.6, vs=120)])
    return plot_free_field(first_mode(ground=ground, surface_displacement=0.25), crown=16.6, invert=33.4)


@styled
def figure_7() -> Plot:
    """The forces of the four cases, with coupled and with Winkler springs."""
    plot = Plot(9)
    for number, row in enumerate(plot.subplots(4, 3), start=1):
        draw_forces(row, paper.case(number)[0], Words(), paper.case(number, "winkler")[0])
        for axes in row:
            axes.text(0, 0, f"Case {number}", ha="center", va="center")
    lines = [Line2D([], [], color=INK, linewidth=0.7), Line2D([], [], color=RED, linestyle="--")]
    plot.legend(lines, ["coupled springs", "Winkler springs"], loc="outside lower center", ncols=2)
    return plot


@styled
def figure_8() -> Plot:
    """M*, Q* and N* against Vs, by the series (solid) and by eq. 29 (dashed)."""
    plot = Plot(7)
    panels = plot.subplots(3, 2, sharex=True, sharey="row")
    symbols = {"diameter_ratio": "2R/Hg", "depth_ratio": "H/Hg"}
    for column, (varied, ratios) in zip(panels.T, paper.STUDIES.items(), strict=True):
        series, approximate = paper.parameter_study(**ratios)
        for axes, force in zip(column, series.KEYS, strict=True):
            for i, value in enumerate(np.ravel(ratios[varied])):
                look = {"color": COLOURS[i], "marker": "os^"[i], "markevery": 25, "markersize": 3.5}
                label = f"{symbols[varied]} = {value:g}"
                axes.plot(paper.STUDY_VS, 1e3 * getattr(series, force)[i], "-", label=label, **look)
                axes.plot(
                    paper.STUDY_VS, 1e3 * getattr(approximate, force)[i], "--", color=COLOURS[i], lw=0.8
                )
        (fixed,) = set(symbols) - {varied}
        column[0].set_title(f"{symbols[fixed]} = {ratios[fixed]:g}; dashed: eq. 29")
        column[0].legend()
        column[-1].set_xlabel("Vs (m/s)")
    for axes, symbol in zip(panels[:, 0], "MQN", strict=True):
        axes.set(ylabel=f"{symbol}* (10⁻³ s/m)", ylim=(0, None))
    return plot


def _plot_to_scale(ring: RingResponse) -> Plot:
    """Plot the ring's forces on a fixed scale.

    They are not hatched, since that would hide a widget's grey outline.
    """
    plot = Plot(2.5)
    words = Words()
    angle = closed(ring.angle)
    circle = np.array(around(angle, 1))
    for axes, (force, outward) in zip(plot.subplots(1, 3), OUTWARD.items(), strict=True):
        values = closed(getattr(ring, force))
        greatest = np.abs(values).max()
        scale = 0.6 * outward / max(FULL_SCALE[force], greatest)
        for part, colour in ((values.clip(min=0), PALE_BLUE), (values.clip(max=0), PALE_RED)):
            axes.fill(*np.hstack([circle * (1 + scale * part), circle[:, ::-1]]), color=colour, linewidth=0)
        axes.plot(*circle, color=INK, linewidth=1.6, linestyle="-")
        axes.plot(*circle * (1 + scale * values), color=INK, linewidth=0.7, linestyle="-")
        axes.text(0, 0, f"peak\n{greatest:.0f}", ha="center", va="center")
        axes.set_title(words(f"ring.plot.{force}") + (", shrunk" if greatest > FULL_SCALE[force] else ""))
        blank(axes, (-1.65, 1.65), (-1.65, 1.65))
    show_warnings(plot, ring.warnings)
    return plot


@styled
def plot_uniform_site(
    diameter: float = 16.0,
    thickness: float = 0.8,
    depth: float = 25.0,
    vs: float = 120.0,
    poisson: float = 0.45,
    surface_displacement: float = 0.25,
) -> Plot:
    """Case 1 with other values: 50 m of soil at 1.6 t/m³, and a concrete ring."""
    series, _ = paper.uniform_case(
        diameter=diameter,
        thickness=thickness,
        youngs_modulus=CONCRETE,
        depth=depth,
        ground_thickness=50,
        density=1.6,
        vs=vs,
        poisson=poisson,
        surface_displacement=surface_displacement,
    )
    return _plot_to_scale(series)


@styled
def plot_two_layers(boundary: float = 25.0, upper_vs: float = 120.0, lower_vs: float = 240.0) -> Plot:
    """Case 1's ring in two layers that meet at the depth `boundary`, under Sv = 0.8 m/s."""
    layers = zip((boundary, 50 - boundary), (upper_vs, lower_vs), strict=True)
    ground = Ground(
        layers=[Layer(thickness=thickness, density=1.6, vs=vs, poisson=0.45) for thickness, vs in layers]
    )
    ring = analyse_ring(
        ground=ground,
        section=ring_section(outer_diameter=16.8, thickness=0.8, youngs_modulus=CONCRETE),
        depth=25,
        free_field=first_mode(ground=ground, velocity_spectrum=0.8),
    )
    return _plot_to_scale(ring)


@styled
def plot_ovaling(poisson: float = 0.45, thickness: float = 0.8) -> Plot:
    """Eq. 29 beside Wang and Park, for a concrete ring of 2R = 16 m."""
    section = ring_section(outer_diameter=16 + thickness, thickness=thickness, youngs_modulus=CONCRETE)
    modulus = 1.6 * np.geomspace(30, 1000, 80) ** 2
    shiba = approximate_forces(section=section, shear_modulus=modulus, poisson=poisson, shear_strain=1)
    ovaling = ovaling_forces(section=section, shear_modulus=modulus, poisson=poisson, shear_strain=1)
    plot = Plot(2.6)
    moment, axial = plot.subplots(1, 2, sharex=True)
    methods = {"Eq. 29": shiba, "Park, no slip": ovaling.no_slip, "Wang, full slip": ovaling.full_slip}
    for label, forces in methods.items():
        moment.plot(ovaling.flexibility_ratio, forces.max_moment * section.radius / section.bending_stiffness)
        axial.plot(ovaling.flexibility_ratio, forces.max_axial / (modulus * section.radius), label=label)
    moment.set_xlim(0.04, 2000)
    log_axis(moment, "x")
    moment.set(xlabel="Flexibility ratio F", ylabel="M·R / (EI·γ)", ylim=(0, 6))
    axial.set(xlabel="Flexibility ratio F", ylabel="N / (G·R·γ)", ylim=(0, 2))
    plot.legend(loc="outside upper center", ncols=3)
    return plot
