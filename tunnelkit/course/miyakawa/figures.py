"""The figures of Miyakawa et al., rebuilt from their captions and the text. None holds a measured curve."""

from dataclasses import replace

import numpy as np
from matplotlib.patches import Circle, Rectangle

from tunnelkit.analyses.drive import figures as drawn
from tunnelkit.course.miyakawa import printed as paper
from tunnelkit.drive import DriveProfile
from tunnelkit.drive.analysis import drive_profiles
from tunnelkit.drive.readings import Stage
from tunnelkit.drive.three_dimensions import HalfSection
from tunnelkit.ground import GRAVITY
from tunnelkit.pages.mesh import draw_mesh, frame
from tunnelkit.pages.pieces import arrow, blank, point
from tunnelkit.pages.style import BLUE, GREY, INK, PALE_BLUE, RED, SOIL, Plot, styled


@styled
def figure_3() -> Plot:
    """Draw the method's four steps."""
    plot = Plot(1.9)
    steps = (
        ("1  At rest\nσh = K₀σ′v + u", SOIL, 0),
        ("2  Thrust\nqj = βj(Pj − P₀)/As", SOIL, 1),
        ("3  Tail void\nΔp = βt(σ − pt)", "white", -1),
        ("4  Lining\np = βs·σ₀ − Δp", "white", -1),
    )
    for number, (axes, (title, fill, sense)) in enumerate(zip(plot.subplots(1, 4), steps, strict=True)):
        axes.add_patch(Rectangle((-2, -1.8), 4, 3.6, color=SOIL))
        axes.add_patch(
            Circle((0, 0), 1, fc=fill, ec=INK, lw=3 if number == 3 else 0.7, ls="--" if number < 2 else "-")
        )
        for angle in range(0, 360, 30) if sense else ():
            reach = 0.4 if sense > 0 else 0.5 + 0.12 * np.cos(np.radians(2 * angle))
            arrow(axes, point(angle, 1 - sense * reach), point(angle, 1), BLUE if sense > 0 else RED)
        blank(axes, (-2, 2), (-1.8, 1.8))
        axes.set_title(title)
    return plot


@styled
def figure_5() -> Plot:
    """Our section of the three-dimensional model, with the eight points."""
    plot = Plot(2.9)
    half = HalfSection(paper.trial_section(), paper.COARSE)
    axes = plot.subplots()
    draw_mesh(axes, half.mesh)
    for number, (x, y) in enumerate(half.points, 1):
        axes.plot(x, y, "o", color=RED, markersize=4, clip_on=False, zorder=5)
        axes.annotate(str(number), (x, y), (3, -9), textcoords="offset points", color=RED, zorder=5)
    frame(axes, 0, 70, 0, half.section.ground.thickness)
    axes.set(xlabel="Offset (m)", ylabel="Depth (m)")
    return plot


@styled
def plot_mindlin() -> Plot:
    plot = Plot(2.3)
    distance, found, exact = paper.mindlin_case()
    axes = plot.subplots()
    axes.plot(distance, 1e6 * exact, label="Mindlin")
    axes.plot(distance, 1e6 * found, "o", markersize=3, label="Finite elements")
    axes.set(xlabel="Distance ahead of the face (m)", ylabel="Heave under 1 kPa (µm)")
    axes.legend()
    return plot


@styled
def figure_6() -> Plot:
    """βt at the surface against the length of the tail void."""
    plot = Plot(2.5)
    ranges = paper.PAPER["figure_6"]
    lengths = (1, 2, 4, 6)
    axes = plot.subplots()
    axes.fill_between(
        ranges["tail_length"], ranges["least"], ranges["most"], color=PALE_BLUE, label="The paper's range"
    )
    for pressure, marker in ((20, "o"), (0, "s")):
        beta = [paper.void_case(length, pressure).surface for length in lengths]
        axes.plot(lengths, beta, marker=marker, label=f"Ours, pt = {pressure} tf/m²")
    axes.set(xlabel="Length of the tail void Lt (m)", ylabel="βt", xlim=(0, None), ylim=(0, 0.8))
    axes.legend(loc="lower right")
    return plot


@styled
def figure_8() -> Plot:
    """The surface above the axis in three dimensions, beside the shapes of Fig. 9."""
    plot = Plot(2.5)
    thrust = paper.thrust_case()
    tail = paper.tail_case()
    given = paper.PAPER["table_1"]
    tunnel = paper.trial_section().tunnels[0]
    pressure = 1000 * GRAVITY * (given["J-1"]["thrust"] - given["face_force"]) / tunnel.area
    shape = DriveProfile(
        thrust_settlement=pressure * thrust.three_dimensional[0],
        tail_settlement=1000 * tail.three_dimensional[0],
        height=tunnel.depth,
        diameter=2 * tunnel.radius,
        friction_angle=34,
        shield_length=8,
        tail_length=2,
    )
    left, right = plot.subplots(1, 2)
    x = np.linspace(-60, 60, 241)
    left.plot(thrust.distance, pressure * thrust.movement[:, 0], label="Three dimensions")
    left.plot(x, shape.thrust_share(x), label="Fig. 9")
    right.plot(tail.distance - 9, 1000 * tail.movement[:, 0], x, shape.tail_share(x))
    for axes, title in ((left, "(a) Thrust, J-1"), (right, "(b) Tail void, T-1")):
        axes.axvspan(-8, 0, color="#e4e4e4", zorder=0)
        axes.set(
            xlim=(-60, 60), title=title, xlabel="Distance ahead of the face (m)", ylabel="Settlement (mm)"
        )
        axes.invert_yaxis()
    plot.legend(loc="outside upper center", ncols=2)
    return plot


def _stages(**changes: float) -> tuple[Stage, ...]:
    drive = paper.twin_tunnels()
    return drive.instruments.read([replace(driving, **changes) for driving in drive.drivings])


def plot_operation(
    thrust: float = 24.5,
    tail_pressure: float = 295,
    beta_j: float = 0.3,
    beta_t: float = 0.35,
    beta_s: float = 0.68,
) -> Plot:
    """The twin tunnels' troughs, for a thrust in MN and a tail pressure in kPa. Nothing is solved again."""
    stages = _stages(
        thrust=1000 * thrust, tail_pressure=tail_pressure, beta_j=beta_j, beta_t=beta_t, beta_s=beta_s
    )
    return drawn.plot_troughs(paper.twin_tunnels().model.section, stages)


@styled
def plot_passing(face: float = 0, tail_pressure: float = 295, shield_length: float = 8) -> Plot:
    """The surface as the first shield passes under a gauge at 0 (Figs. 7, 15)."""
    section = paper.twin_tunnels().model.section
    plot = Plot(3.4)
    profile = drive_profiles(section, _stages(tail_pressure=tail_pressure), shield_length, 2)[0]
    surface, below = plot.subplots(2, 1, sharex=True)
    x = np.linspace(-80, 80, 321)
    radius = profile.diameter / 2
    depth = profile.height
    reading = 1000 * float(profile.at(np.array(-face)))
    surface.plot(x, 1000 * profile.at(x - face))
    surface.plot(0, reading, "o", color=RED)
    surface.set(ylim=(7, -2), ylabel="Settlement (mm)", title=f"The gauge reads {reading:z.2f} mm")
    below.set_facecolor(SOIL)
    rear = face - shield_length
    for start, end, colour, name in (
        (-130, rear - 2, "white", "Lining"),
        (rear - 2, rear, RED, "Tail void"),
        (rear, face, GREY, "Shield"),
    ):
        below.add_patch(
            Rectangle((start, depth - radius), end - start, 2 * radius, fc=colour, ec=INK, lw=0.6, label=name)
        )
    slips = [
        (face, depth + radius, face + profile.thrust_reach),
        *((rear - 1 + s, depth - radius, rear - 1 + s * profile.tail_reach) for s in (-1, 1)),
    ]
    for start, level, end in slips:
        below.plot([start, end], [level, 0], color=INK, linewidth=0.5, linestyle="--")
    below.set(xlim=(-80, 80), ylim=(33, 0), xlabel="Along the tunnel (m)", ylabel="Depth (m)")
    below.grid(False)
    below.legend(loc="lower right")
    return plot
