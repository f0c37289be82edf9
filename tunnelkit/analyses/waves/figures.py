"""Phase velocities of the surface waves."""

import numpy as np

from tunnelkit.core.words import Words
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import Plot, styled
from tunnelkit.seismic.surface_waves import SOLVERS, Dispersion


@styled
def plot_dispersion(waves: Dispersion, *, language: str = "en") -> Plot:
    words = Words(language)
    plot = Plot(2.4)
    order = np.argsort(waves.period)
    axes = plot.subplots()
    for wave, marker in zip(SOLVERS, "os", strict=True):
        dots = marker if wave in waves.measured or len(order) < 15 else ""
        axes.plot(
            waves.period[order],
            getattr(waves, wave)[order],
            marker=dots,
            ms=3,
            label=words(f"waves.plot.{wave}"),
        )
    axes.set_xlim(0.9 * waves.period.min(), 1.1 * waves.period.max())
    log_axis(axes, "x")
    axes.set(xlabel=words("motions.plot.period"), ylabel=words("waves.plot.velocity"), ylim=(0, None))
    axes.legend()
    return plot
