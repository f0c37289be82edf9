"""The same loss of ground under each law of the soil."""

import numpy as np
from matplotlib.tri import Triangulation

from tunnelkit.course.real_soil.ground import OFFSET, TUNNEL, driven
from tunnelkit.drive import GaussianTrough
from tunnelkit.pages.mesh import draw_holes, frame
from tunnelkit.pages.style import BLUE, GREEN, INK, RED, Plot, styled


@styled
def plot_troughs(volume_loss: float = 1.0, reference_strain: float = 0.1, base: float = 40) -> Plot:
    """Plot each soil model's trough beside the Gaussian one.

    The `volume_loss` and the `reference_strain` are in percent, and the `base` in m.
    """
    plot = Plot(3.2)
    loss = volume_loss / 100
    strain = reference_strain / 100
    axes = plot.subplots()
    usual = GaussianTrough(tunnel=TUNNEL, volume_loss=loss, trough_width=0.5)
    axes.plot(OFFSET, 1000 * usual.at(OFFSET)[:, 1], color=INK, linestyle="-", label="Gaussian, i/z₀ = 0.50")
    for label, found, colour, dashes in (
        ("Elastic", driven("elastic", "volume_loss", loss, base=base), BLUE, "--"),
        ("Small-strain", driven("small_strain", "volume_loss", loss, strain, base), GREEN, "-."),
        ("Small-strain, invert fixed", driven("small_strain", "contraction", loss, strain, base), RED, ":"),
    ):
        if found.trough_width:
            label = f"{label}, i/z₀ = {found.trough_width:.2f}"
            axes.plot(OFFSET, 1000 * found.stages[0].settlement, color=colour, linestyle=dashes, label=label)
    axes.set(xlim=(-60, 60), ylim=(18, -1), xlabel="Offset (m)", ylabel="Settlement (mm)")
    axes.legend(loc="lower right")
    return plot


@styled
def plot_stiffness() -> Plot:
    """The tangent G over G₀ that is left in the small-strain soil, at 1 % of loss."""
    plot = Plot(3.0)
    body = driven("small_strain").last.body
    axes = plot.subplots()
    mesh = body.elements.mesh
    left = (
        (body.state.shear / (body.soil.lasting + body.soil.springs.sum(axis=0))).reshape(-1, 3).mean(axis=1)
    )
    triangles = Triangulation(mesh.nodes[:, 0], mesh.nodes[:, 1], body.elements.triangles[:, :3])
    plot.colorbar(
        axes.tripcolor(triangles, facecolors=np.asarray(left), cmap="YlOrBr_r", vmin=0, vmax=1),
        label="Tangent G / G₀",
    )
    draw_holes(axes, [TUNNEL])
    frame(axes, -45, 45, 0, 40)
    axes.set(xlabel="Offset (m)", ylabel="Depth (m)")
    return plot
