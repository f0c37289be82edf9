"""The figures of the lesson on Nishimura et al., under the paper's numbers, and those behind its widgets.

The text leaves out which curves each figure has; the families of h/a and c/γa here are our choice.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from tunnelkit.course.nishimura.printed import PAPER, pressure_ratio, unit_soil
from tunnelkit.ground import Strength
from tunnelkit.pages.pieces import (
    around,
    arrow,
    blank,
    dimension,
    label_around,
    point,
    ring_diagram,
    show_warnings,
)
from tunnelkit.pages.style import BLUE, GREY, INK, PALE_RED, RED, SOIL, Plot, styled
from tunnelkit.support import loosening_pressure, minimum_support, plastic_radius, radial_stress

DEPTH_RATIOS = (2, 3, 4, 5)
COHESION_RATIOS = (0, 0.3, 0.6, 1.0)
FULL_SCALE = 0.8
"""The σ/γh that is drawn 0.65 radii from the wall. No single slider passes it."""
DEEPEST = 18
"""The drawing of the plastic zone keeps one frame down to this depth of the axis, in m."""


def _draw_tunnel(axes: Axes, radius: float, depth: float, edge: float, reach: float) -> None:
    axes.add_patch(Rectangle((-reach, -reach), 2 * reach, reach + depth, fc=SOIL))
    axes.plot([-reach, reach], [depth, depth], color=INK, linestyle="-")
    axes.add_patch(Circle((0, 0), edge, fc=PALE_RED, ec=RED, ls="--"))
    axes.add_patch(Circle((0, 0), radius, fc="white", ec=INK))
    blank(axes, (-reach, reach), (-reach, reach))


@styled
def figure_2() -> Plot:
    """The setting: the plastic circle touches the surface."""
    plot = Plot(3.4, 4.6)
    axes = plot.subplots()
    _draw_tunnel(axes, 1, 2.6, 2.6, 3.5)
    axes.set_ylim(top=3)
    for angle in range(0, 360, 30):
        arrow(axes, point(angle, 0.65), point(angle, 1), BLUE)
        if 30 < angle < 330:
            arrow(axes, point(angle, 3.35), point(angle, 2.85))
    axes.text(0, -0.35, "σra", color=BLUE, ha="center", va="center")
    axes.text(2.2, -3.2, "p₀ = γh")
    axes.text(0, -1.8, "yielded: c, φ, γ", ha="center", color=RED)
    axes.plot([0, 0, 1.75], [2.6, 0, 1.75], color=GREY, linewidth=0.6, linestyle="-.")
    axes.plot(*around(np.linspace(0, 45, 20), 1.4), color=INK, linewidth=0.7, linestyle="-")
    axes.text(0.55, 1.45, "θ")
    dimension(axes, (0, 0), (-1.84, 1.84), "", PALE_RED)
    axes.text(-1.25, 1.45, "R = h")
    axes.text(1.05, -0.3, "r = a")
    axes.text(0, 2.7, "ground surface", ha="center")
    return plot


@styled
def figure_3(
    friction_angle: float = PAPER["figure_3"]["friction_angle"],
    cohesion_ratio: float = PAPER["figure_3"]["cohesion_ratio"],
    depth_ratio: float = 2.0,
) -> Plot:
    """Plot the pressure ratio σ/γh around the wall (eq. 4)."""
    plot = Plot(2.7)
    angle = np.arange(360.0)
    ratio = pressure_ratio(
        depth_ratio=depth_ratio, friction_angle=friction_angle, cohesion_ratio=cohesion_ratio, angle=angle
    )
    wall, curve = plot.subplots(1, 2)
    full = max(FULL_SCALE, np.abs(ratio).max())
    ring_diagram(wall, angle, np.asarray(ratio), 0.65 / full)
    for at in (0, 90, 180):
        value = float(np.interp(at, angle, ratio))
        label_around(wall, at, 1 + 0.65 / full * value, f"{value:z.3f}")
    if full > FULL_SCALE:
        wall.set_title("Shrunk to fit")
    curve.plot(angle, ratio)
    curve.axhline(0, color=GREY, linewidth=0.6, linestyle="-")
    curve.set(xlabel="Angle from the crown θ (°)", ylabel="σra / γh", xlim=(0, 360), xticks=range(0, 361, 90))
    plot.suptitle(f"φ = {friction_angle:g}°, c/γa = {cohesion_ratio:g}, h/a = {depth_ratio:g}", fontsize=8.5)
    return plot


def _chart(axes: Axes, xlabel: str, title: str) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6, linestyle="-")
    axes.set(xlabel=xlabel, ylabel="Pressure at the crown / γh", title=title)
    axes.margins(x=0)
    axes.legend()


@styled
def plot_against_cohesion(friction_angle: float = 30.0, greatest_cohesion: float = 1.5) -> Plot:
    """The least pressure against c/γa, at several depths (eqs. 5 and 6)."""
    plot = Plot(2.9, 4.8)
    cohesion = np.linspace(0, greatest_cohesion, 50)
    axes = plot.subplots()
    for depth in DEPTH_RATIOS:
        ratio = pressure_ratio(depth_ratio=depth, friction_angle=friction_angle, cohesion_ratio=cohesion)
        axes.plot(cohesion, ratio, label=f"h/a = {depth}")
    _chart(axes, "c/γa", f"φ = {friction_angle:g}°")
    return plot


def figure_4() -> Plot:
    return plot_against_cohesion(PAPER["figure_4"]["friction_angle"], 1)


def figure_5() -> Plot:
    return plot_against_cohesion(PAPER["figure_5"]["friction_angle"], 2.5)


@styled
def figure_6(depth_ratio: float = 2.0) -> Plot:
    """The least pressure against φ, with eq. 6, as printed, marked on the axis."""
    plot = Plot(2.9, 4.8)
    friction = np.linspace(0, 45, 181)
    cohesion = np.array(COHESION_RATIOS)
    axes = plot.subplots()
    for ratio in cohesion:
        curve = pressure_ratio(depth_ratio=depth_ratio, friction_angle=friction, cohesion_ratio=ratio)
        axes.plot(friction, curve, label=f"c/γa = {ratio:g}")
    equation_6 = 2 - (1 + (2 * np.log(depth_ratio) + 1) * cohesion) / depth_ratio
    axes.plot(0 * cohesion, equation_6, "x", color=INK, clip_on=False, label="eq. 6")
    _chart(axes, "φ (°)", f"h/a = {depth_ratio:g}")
    return plot


@styled
def figure_7(
    friction_angle: float = PAPER["figure_7"]["friction_angle"],
    depth_ratio: float = PAPER["figure_7"]["depth_ratio"],
    lateral_ratio: float = PAPER["figure_7"]["lateral_ratio"],
) -> Plot:
    """Eq. 5 beside Terzaghi's eq. 7, with the axis depth and with the cover as the height of the column."""
    plot = Plot(2.9, 4.8)
    cohesion = np.linspace(0, 2, 50)
    axes = plot.subplots()
    soil = unit_soil(friction_angle=friction_angle, cohesion_ratio=cohesion)
    axes.plot(cohesion, minimum_support(radius=1, depth=depth_ratio, soil=soil).ratio, label="Eq. 5")
    for label, cover in (("Terzaghi, axis depth", depth_ratio), ("Terzaghi, cover", depth_ratio - 1)):
        pressure = loosening_pressure(radius=1, cover=cover, soil=soil, lateral_ratio=lateral_ratio)
        axes.plot(cohesion, pressure / depth_ratio, label=label)
    _chart(axes, "c/γa", f"φ = {friction_angle:g}°, h/a = {depth_ratio:g}, K = {lateral_ratio:g}")
    return plot


@styled
def plot_plastic_zone(
    pressure: float = 40.0, depth: float = 12.0, cohesion: float = 15.0, friction_angle: float = 30.0
) -> Plot:
    """The yielded ground, and the stresses above the crown, for a tunnel of radius 4 m in 18 kN/m³ soil."""
    soil = Strength(unit_weight=18, cohesion=cohesion, friction_angle=friction_angle)
    zone = plastic_radius(radius=4, depth=depth, soil=soil, pressure=pressure)
    least = minimum_support(radius=4, depth=depth, soil=soil)
    plot = Plot(2.8)
    edge = float(zone.radius)
    drawing, stresses = plot.subplots(1, 2)
    frame = max(depth, DEEPEST)
    _draw_tunnel(drawing, 4, depth, edge, 1.1 * frame)
    state = f"R = {edge:.2f} m" if zone.contained else "no equilibrium"
    drawing.set_title(f"{state}; least pressure {least.pressure:.1f} kPa")
    far_field = float(least.far_field_stress)
    if zone.contained:
        distance = np.union1d(np.linspace(4, depth, 80), [edge])
        plastic = radial_stress(radius=4, distance=np.minimum(distance, edge), pressure=pressure, soil=soil)
        # Outside the circle, the change from the far field's stress dies away as 1/r².
        radial = far_field - (far_field - plastic) * np.minimum(edge / distance, 1) ** 2
        at_yield = soil.passive_ratio * radial + soil.unconfined_strength
        stresses.axvspan(4, edge, color=PALE_RED, zorder=0, label="Yielded")
        stresses.plot(distance, radial, label="Radial, σr")
        stresses.plot(distance, np.where(distance < edge, at_yield, 2 * far_field - radial), label="Hoop, σθ")
        stresses.legend(loc="upper right")
    stresses.set(xlim=(4, frame), xlabel="Distance above the axis (m)", ylabel="Stress (kPa)")
    stresses.set_ylim(0, max(2 * soil.unit_weight * frame, pressure))
    show_warnings(plot, (*zone.warnings, *least.warnings))
    return plot
