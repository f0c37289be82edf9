"""The forces that surface waves put along the tunnel."""

from tunnelkit.core.words import Words
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import INK, Plot, styled
from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis


@styled
def plot_longitudinal(analysis: LongitudinalAnalysis, *, language: str = "en") -> Plot:
    """Plot eqs. 3.5-1 and 3.5-2 against the period, and below them the forces at each period."""
    words = Words(language)
    plot = Plot(3.9)
    (strain, gradient), (force, moment) = panels = plot.subplots(2, 2, sharex=True)
    curves = [
        (strain, analysis.axial, "", lambda forces: 100 * forces.wave.strain),
        (force, analysis.axial, "compression", lambda forces: forces.compression / 1000),
        (force, analysis.axial, "tension", lambda forces: forces.tension / 1000),
    ]
    for name in ("horizontal", "vertical"):
        curves += [
            (gradient, getattr(analysis, name), "", lambda forces: 1000 * forces.wave.strain_gradient),
            (moment, getattr(analysis, name), name, lambda forces: forces.moment / 1000),
        ]
    for axes, direction, label, value in curves:
        axes.plot(
            direction.spectrum.wave.period,
            value(direction.spectrum),
            label=label and words(f"longitudinal.plot.{label}"),
        )
        axes.plot(direction.governing.wave.period, value(direction.governing), "o", color=INK, markersize=3.5)
    for axes, label in zip(panels.flat, ("strain", "gradient", "force", "moment"), strict=True):
        axes.set(ylabel=words(f"longitudinal.plot.{label}"), ylim=(0, None))
    for axes in (force, moment):
        log_axis(axes, "x")
        axes.set_xlabel(words("motions.plot.period"))
        axes.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return plot
