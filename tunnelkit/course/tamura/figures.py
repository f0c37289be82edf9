"""The figures of Tamura et al., rebuilt from their captions and the text. None holds a measured curve."""

import io
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from tunnelkit import vibration
from tunnelkit.core.checks import Array
from tunnelkit.course.tamura import printed as paper
from tunnelkit.pages.mesh import draw_mesh, frame
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import BLUE, GREY, INK, RED, Plot, styled
from tunnelkit.vibration.levels import HALF_BAND
from tunnelkit.vibration.modal import CUT_OFF, TransientResponse
from tunnelkit.vibration.receivers import Lines


def shade_window(axes: Axes, window: float) -> None:
    axes.axvspan(0, window, color="#e3efe3", zorder=0)


@styled
def plot_reflection(poisson: float = 0.25, a: float = 1, b: float = 1) -> Plot:
    """The waves of Figs. 1 and 2, from a boundary with dashpots a and b; both 0 is a free edge."""
    plot = Plot(2.5)
    angle = np.linspace(0.25, 90, 360)
    for axes, wave in zip(plot.subplots(1, 2, sharey=True), ("P", "S"), strict=True):
        found = vibration.reflection(wave=wave, angle=angle, poisson=poisson, boundary=(a, b))  # type: ignore[arg-type]
        for values, label in (
            (found.p_amplitude, "Reflected P"),
            (found.s_amplitude, "Reflected S"),
            (found.energy, "Energy"),
        ):
            axes.plot(angle, values, label=label if wave == "P" else None)
        axes.set(title=f"{wave} wave arrives", xlabel="Angle to the boundary (°)", xlim=(0, 90), ylim=(0, 2))
    axes.axvline(
        np.degrees(np.arccos(np.sqrt((1 - 2 * poisson) / (2 - 2 * poisson)))),
        color=GREY,
        linestyle=":",
        label="Critical angle",
    )
    plot.legend(loc="outside upper center", ncols=4)
    return plot


@styled
def figure_3() -> Plot:
    """The sector's mesh, with points 1 to 5."""
    plot = Plot(2.5)
    mesh = paper.CAVITY.sector(outer_radius=23)
    axes = plot.subplots()
    draw_mesh(axes, mesh)
    for number, distance in enumerate(paper.DISTANCES, 1):
        axes.plot(distance, 0, "o", color=RED, zorder=4)
        axes.annotate(str(number), (distance, 0), (4, 4), textcoords="offset points", color=RED)
    frame(axes, -0.5, 24.5, -4.3, 4.3)
    axes.set_xlabel("r (m)")
    return plot


@styled
def figure_4() -> Plot:
    """Four modes with boundary II, along the middle of the sector."""
    plot = Plot(2.0)
    distance = np.linspace(3, 23, 161)
    modes = paper.CAVITY.modal_model(distances=distance, outer_radius=23).second
    # Of the modes that the pressure drives; the others vary across the sector.
    driven = np.flatnonzero(np.abs(modes.participation) > 0.2 * np.abs(modes.participation).max())
    for axes, index in zip(
        plot.subplots(1, 4, sharey=True), driven[[0, 2, len(driven) // 2, -1]], strict=True
    ):
        shape = modes.shapes[:, index]
        axes.plot(distance, shape / shape[np.abs(shape).argmax()], linewidth=0.9)
        phi = CUT_OFF * modes.frequency[index] / paper.cavity_model().highest
        axes.set(
            title=f"{modes.frequency[index]:.1f} Hz, φ = {phi:.2f}",
            xlabel="r (m)",
        )
    return plot


def _traces(rows: list[tuple[str, TransientResponse, int]], *, same_scale: bool = True) -> Plot:
    plot = Plot(0.6 + 0.62 * len(rows))
    for axes, (label, found, point) in zip(
        plot.subplots(len(rows), sharex=True, sharey=same_scale), rows, strict=True
    ):
        shade_window(axes, found.window[point])
        axes.plot(found.time, 1e6 * found.displacement[point], linewidth=0.8)
        axes.set_ylabel(label, rotation=0, ha="right", va="center")
    axes.set(
        xlim=(0, found.time[-1]), xlabel="Time (s). Displacement is in µm, and the reliable window is shaded."
    )
    return plot


@styled
def figure_5() -> Plot:
    """The cavity's wall under the triangle, with boundary I, for three cut-offs."""
    return _traces(
        [
            (f"φ ≤ {x}", paper.cavity_response("triangle", boundary="I", cut_off=x), 0)
            for x in (4.84, 2.6, 1.0)
        ]
    )


@styled
def figure_6(point: float = 4, damping: float = 0) -> Plot:
    """Plot one point's response with each boundary, and the average of the two."""
    names = {"I": "I", "II": "II", "Average": None}
    return _traces(
        [
            (name, paper.cavity_response("triangle", boundary=b, damping=damping), round(point) - 1)
            for name, b in names.items()
        ]
    )


@styled
def plot_points(shape: str = "triangle", damping: float = 0) -> Plot:
    """Points 1 to 5: Fig. 7 for the "triangle", 8 for the "half sine", 11 for the "sine", and 13 with
    damping.
    """
    found = paper.cavity_response(shape, damping=damping)
    return _traces([(f"{r:g} m", found, point) for point, r in enumerate(paper.DISTANCES)], same_scale=False)


@styled
def figures_9_and_10() -> Plot:
    """The crest's time and height against distance."""
    plot = Plot(2.6)
    r = paper.DISTANCES
    travel, decay = plot.subplots(1, 2)
    cases = (("triangle", 0.0, "^"), ("half sine", 0.0, "o"), ("triangle", paper.paper_damping(), "x"))
    for shape, damping, marker in cases:
        time, height = paper.peaks(shape, damping)
        travel.plot(
            r, time, marker=marker, label=shape.capitalize() + (f", h = {damping:.3f}" if damping else "")
        )
        decay.plot(r, 1e6 * height, marker=marker)
    travel.plot(r, (r - 3) / 100, color=GREY, linestyle=":", label="100 m/s, and 1/√r")
    decay.plot(r, 7 / np.sqrt(r), color=GREY, linestyle=":")
    travel.set(xlabel="r (m)", ylabel="Time of the crest (s)")
    decay.set(xlabel="r (m)", ylabel="Height of the crest (µm)")
    log_axis(decay, "x")
    log_axis(decay, "y")
    plot.legend(loc="outside upper center", ncols=4)
    return plot


@styled
def figure_12() -> Plot:
    """Twice the steady amplitude, and the phase lag: eq. 7 as lines, the model as marks."""
    plot = Plot(2.7)
    r = np.linspace(3, 23, 200)
    height, lag = plot.subplots(1, 2)
    for frequency, damping, marker, colour, dashes in (
        (8.33, 0.0, "o", BLUE, "-"),
        (16.67, 0.0, "s", RED, "--"),
        (8.33, paper.paper_damping(), "x", INK, ":"),
    ):
        decay = np.exp(-vibration.attenuation(damping=damping, wavelength=100 / frequency) * (r - 3))
        exact = paper.PRESSURE * paper.CAVITY.steady(distance=r, frequency=frequency) * decay
        ours = paper.steady_state(frequency, damping)
        phase = -np.unwrap(np.angle(exact))
        near = np.interp(paper.DISTANCES, r, phase)
        height.plot(r, 2e6 * np.abs(exact), color=colour, linestyle=dashes)
        height.plot(
            paper.DISTANCES,
            2e6 * np.abs(ours),
            marker,
            color=colour,
            label=f"{frequency} Hz, h = {damping:.2g}",
        )
        lag.plot(r, phase, color=colour, linestyle=dashes)
        lag.plot(paper.DISTANCES, near - np.angle(ours * np.exp(1j * near)), marker, color=colour)
    height.set(xlabel="r (m)", ylabel="Double amplitude (µm)", ylim=(0, None))
    lag.set(xlabel="r (m)", ylabel="Phase lag (rad)")
    plot.legend(loc="outside upper center", ncols=3)
    return plot


@styled
def figure_24() -> Plot:
    """Our mesh of models SI and SII, with the load and the receiver."""
    plot = Plot(3.0)
    section = paper.site("SII")
    axes = plot.subplots()
    draw_mesh(axes, paper.site_model("SII").mesh)
    axes.plot(
        *section.tunnel.at(np.radians(np.linspace(0, section.lined_to, 60))).T,
        color=INK,
        linewidth=3,
        zorder=4,
    )
    axes.plot([0, 0], [0, 14], "o", color=RED, clip_on=False, zorder=5)
    frame(axes, 0, paper.WIDTH, 0, 22)
    axes.set(xlabel="Offset (m)", ylabel="Depth (m)")
    return plot


def _draw_site(axes: Axes, name: str, dampings: tuple[float, ...]) -> None:
    for damping in dampings:
        found = paper.site_response(name, damping)
        axes.plot(found.time, -100 * found.acceleration[1], label=f"h = {100 * damping:g} %", linewidth=1)
    shade_window(axes, found.window[1])
    axes.set(
        xlim=(0, 0.12),
        xlabel="Time (s). The reliable window is shaded.",
        ylabel="Upward (Gal)",
        title=f"Model {name}",
    )


@styled
def figures_25_and_28() -> Plot:
    """The surface above the axis, under a blow of 1 tf/m."""
    plot = Plot(2.6)
    for axes, name in zip(plot.subplots(1, 2, sharey=True), ("SI", "SII"), strict=True):
        _draw_site(axes, name, (0.05, 0.1))
    axes.legend()
    return plot


def _blow_lines() -> Lines:
    return Lines.of(paper.blow(), 200 / HALF_BAND, tail=1.0)


@styled
def plot_two_methods() -> Plot:
    """Model SII at 5 %, by modes and in the frequency domain."""
    plot = Plot(2.4)
    lines = _blow_lines()
    modal = paper.site_model("SII").respond(paper.blow(), damping=0.05, duration=0.2)
    axes = plot.subplots()
    shade_window(axes, modal.window[1])
    axes.plot(modal.time, -1000 * modal.velocity[1], label="Modes, boundaries I and II")
    axes.plot(
        lines.time,
        -1000 * lines.history(paper.site_transfer()(lines.frequency, slice(1))[0, 1], 1),
        label="Absorbing layers",
    )
    axes.set(xlim=(0, 0.2), xlabel="Time (s). The reliable window is shaded.", ylabel="Upward (mm/s)")
    axes.legend()
    return plot


@cache
def _field() -> tuple[Array, Array]:
    """Times in ms, and the upward velocity (depth, offset, time) of model SII on both sides of the axis."""
    solved = paper.site_transfer()
    lines = _blow_lines()
    early = lines.time < 0.085
    speed = -1000 * lines.history(solved(lines.frequency)[:, 1], 1)[:, early]
    column, row = (2 * solved.points).round().astype(int).T
    grid = np.zeros((row.max() + 1, column.max() + 1, early.sum()))
    grid[row, column] = speed
    return 1000 * lines.time[early], np.concatenate([grid[:, :0:-1], grid], axis=1)


@styled
def plot_wave_field(time: float = 20) -> Plot:
    """Model SII at a `time` in ms after the blow begins."""
    plot = Plot(2.7, 5.6)
    times, field = _field()
    tunnel = paper.site("SII").tunnel
    axes = plot.subplots()
    most = 0.15 * np.abs(field).max()
    image = axes.imshow(
        field[..., np.abs(times - time).argmin()],
        cmap="RdBu_r",
        vmin=-most,
        vmax=most,
        extent=(-22.25, 22.25, 22.25, -0.25),
        interpolation="bicubic",
    )
    axes.add_patch(Circle((0, tunnel.depth), tunnel.radius, fc="white", ec=INK))
    frame(axes, -22, 22, 0, 22)
    axes.set(title=f"{time:.0f} ms", xlabel="Offset (m)", ylabel="Depth (m)")
    plot.colorbar(image, label="Upward (mm/s)", shrink=0.8)
    return plot


def animate_wave_field() -> Any:
    """Show the wave field of `plot_wave_field` as a moving picture."""
    from IPython.display import Image
    from PIL import Image as Picture

    plot = plot_wave_field()
    times, field = _field()
    frames = []
    # Building and laying out the figure cost more than drawing it, so all the frames share one.
    # They share its palette too, or the colour bar would fade with the wave.
    palette = Picture.open(io.BytesIO(plot.image())).convert("RGB").quantize(96)
    plot.set_layout_engine("none")
    for time in range(2, 66, 3):
        plot.axes[0].images[0].set_data(field[..., np.abs(times - time).argmin()])
        plot.axes[0].title.set_text(f"{time} ms")
        picture = Picture.open(io.BytesIO(plot.image(dpi=80))).convert("RGB")
        frames.append(picture.quantize(palette=palette, dither=Picture.Dither.NONE))
    frames[0].save(film := io.BytesIO(), "gif", save_all=True, append_images=frames[1:], duration=180, loop=0)
    return Image(film.getvalue(), format="gif")


@styled
def plot_slab(frequency: float = 12, mass: float = 5, damping: float = 0.1) -> Plot:
    """The insertion loss of a slab on the bare invert of model SII, a rigid floor and a soft one."""
    plot = Plot(2.4)
    solved = paper.site_transfer()
    sweep = np.geomspace(2, 150, 300)
    slab = vibration.FloatingSlab(mass=mass, frequency=frequency, damping=damping)
    under = int(np.hypot(*(solved.points - [0, 14.5]).T).argmin())
    axes = plot.subplots()
    for receptance, label in (
        (solved(sweep, slice(under, under + 1))[0, 1], "On the ground"),
        (0.0, "On a rigid floor"),
        (1 / (2e5 + 2000j * 2 * np.pi * sweep), "On the soft floor of the worked cell"),
    ):
        axes.plot(sweep, -20 * np.log10(np.abs(slab.transmission(sweep, receptance))), label=label)
    axes.set(xlabel="Frequency (Hz)", ylabel="Insertion loss (dB)", ylim=(-30, 50))
    log_axis(axes, "x")
    axes.legend(loc="upper left")
    return plot
