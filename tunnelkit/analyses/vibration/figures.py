"""Vibration at the receivers and along the surface."""

import numpy as np

from tunnelkit.core.words import Words
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import GREY, INK, Plot, styled
from tunnelkit.vibration.analysis import VibrationAnalysis
from tunnelkit.vibration.loads import LoadHistory

MOST_CURVES = 4


def _name(words: Words, index: int) -> str:
    return words("vibration.label.receiver", number=str(index + 1))


@styled
def plot_histories(found: VibrationAnalysis, *, language: str = "en") -> Plot:
    """The load, and the vertical velocity at the first receivers for as long as they move."""
    assert isinstance(found.load, LoadHistory)
    words = Words(language)
    time = found.lines.time
    speed = 1000 * found.lines.history(found.unit[:MOST_CURVES, 1], 1)
    plot = Plot(1.3 + 0.95 * len(speed))
    above, *panels = plot.subplots(1 + len(speed), sharex=True)
    above.plot(found.load.time, found.load.values, color=INK, linewidth=0.8)
    above.set_ylabel(words(f"vibration.plot.{found.applied_at}"))
    for index, (axes, values) in enumerate(zip(panels, speed, strict=True)):
        axes.plot(time, values, linewidth=0.8)
        axes.set_ylabel("mm/s")
        axes.set_title(_name(words, index), loc="right", y=0.74, x=0.99)
    early = time < (found.load.duration + time[-1]) / 2
    moving = time[early & (np.abs(speed).max(axis=0) >= 0.03 * np.abs(speed).max())]
    panels[-1].set(
        xlim=(0, 1.1 * moving.max(initial=found.load.duration)), xlabel=words("vibration.plot.time")
    )
    return plot


@styled
def plot_bands(found: VibrationAnalysis, *, language: str = "en") -> Plot:
    """One-third-octave levels of vertical acceleration and velocity."""
    words = Words(language)
    plot = Plot(2.7)
    for axes, key, label in zip(
        plot.subplots(1, 2), ("acceleration", "velocity"), ("acceleration", "velocity_level"), strict=True
    ):
        for index, receiver in enumerate(found.receivers[:MOST_CURVES]):
            axes.plot(
                found.band_frequency,
                getattr(receiver, f"band_{key}_level"),
                marker="o",
                markersize=2.5,
                label=_name(words, index),
            )
        axes.set(xlabel=words("vibration.plot.frequency"), ylabel=words(f"vibration.plot.{label}"))
        log_axis(axes, "x")
    plot.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=MOST_CURVES)
    return plot


@styled
def plot_surface(found: VibrationAnalysis, *, language: str = "en") -> Plot:
    """Level and peak velocity against the distance from the centre line."""
    words = Words(language)
    plot = Plot(2.6)
    level, peak = plot.subplots(1, 2)
    lines = {"with_slab": found.surface} | ({"without": found.slab.surface_without} if found.slab else {})
    weighted = found.receivers[0].vibration_level is not None
    for name, line in lines.items():
        level.plot(
            line.offset,
            line.vibration_level if weighted else line.acceleration_level,
            label=words(f"vibration.plot.{name}"),
        )
        peak.plot(line.offset, [1000 * point.peak_velocity for point in line.points])
    level.set(
        xlabel=words("inputs.plot.offset"),
        ylabel=words(f"vibration.plot.{'level' if weighted else 'unweighted'}"),
    )
    peak.set(xlabel=words("inputs.plot.offset"), ylabel=words("vibration.plot.peak"), ylim=(0, None))
    if found.slab:
        plot.legend(loc="outside upper center", ncols=2)
    return plot


@styled
def plot_insertion_loss(found: VibrationAnalysis, *, language: str = "en") -> Plot:
    """Plot the slab's insertion loss by band, beside that of the same slab on a rigid floor."""
    assert found.slab
    words = Words(language)
    plot = Plot(2.4)
    slab = found.slab.slab
    axes = plot.subplots()
    frequency = np.geomspace(1, max(80, found.highest_frequency), 300)
    axes.plot(
        found.band_frequency,
        found.slab.insertion_loss,
        "o",
        markersize=4,
        label=words("vibration.plot.model"),
    )
    rigid = -20 * np.log10(np.abs(slab.transmission(frequency)))
    axes.plot(frequency, rigid, color=GREY, linestyle="--", label=words("vibration.plot.rigid"))
    axes.set(xlabel=words("vibration.plot.frequency"), ylabel=words("vibration.plot.loss"))
    log_axis(axes, "x")
    axes.legend()
    return plot
