"""The pressures on the face, and the wedge at each angle."""

import numpy as np

from tunnelkit.core.words import Words
from tunnelkit.drive.face import ANGLES, FaceAnalysis
from tunnelkit.ground import Ground
from tunnelkit.pages.style import BLUE, GREEN, GREY, INK, RED, Plot, styled


@styled
def plot_face(
    face: FaceAnalysis, ground: Ground, pressure: float | None = None, *, language: str = "en"
) -> Plot:
    """Plot the pressures down the face, and the wedge's pressure against its angle.

    `pressure` is the setting at the crown, in kPa.
    """
    words = Words(language)
    plot = Plot(2.8)
    wedge = face.wedge
    down, around = plot.subplots(1, 2, width_ratios=[1.4, 1])
    depth = face.tunnel.depth + face.tunnel.radius * np.linspace(-1, 1, 41)
    rise = face.support.gradient * (depth - depth[0])
    if face.least_setting < face.greatest_setting:
        settings = face.least_setting + rise, face.greatest_setting + rise
        down.fill_betweenx(depth, *settings, color="#d3e6d3", linewidth=0, label=words("face.plot.settings"))
    for name, values, colour, dashes in (
        ("water", ground.pore_pressure(depth), BLUE, ":"),
        ("least", face.least_pressure + rise, GREEN, "-"),
        ("greatest", face.greatest_pressure + rise, RED, "--"),
    ):
        down.plot(values, depth, color=colour, linestyle=dashes, label=words(f"face.plot.{name}"))
    if pressure is not None:
        down.plot(pressure + rise, depth, color=INK, linestyle="-.", label=words("face.plot.given"))
    down.set(
        xlabel=words("face.plot.pressure"), ylabel=words("inputs.plot.depth"), ylim=(depth[-1], depth[0])
    )
    mean = wedge.forces / (wedge.width * (wedge.bottom - wedge.top))
    around.plot(ANGLES, mean, color=INK, linestyle="-")
    around.plot(wedge.angle, mean.max(), "o", color=INK)
    around.axhline(0, color=GREY, linewidth=0.6, linestyle="-")
    around.set(xlabel=words("face.plot.angle"), ylabel=words("face.plot.wedge"))
    plot.legend(loc="outside upper center", ncols=5)
    return plot
