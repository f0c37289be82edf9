"""A train's spectra: at each place, by each model, and over each form of track."""

import numpy as np
from matplotlib.axes import Axes

from tunnelkit.core.words import Words
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import BLUE, GREY, PALE_RED, RED, Plot, styled
from tunnelkit.vibration import levels
from tunnelkit.vibration.train import TrainAnalysis

MOST_CURVES = 5


def _spectrum(axes: Axes, words: Words, label: str = "level") -> None:
    axes.set(xlabel=words("train.plot.frequency"), ylabel=words(f"train.plot.{label}"))
    log_axis(axes, "x")


@styled
def plot_spectra(found: TrainAnalysis, *, language: str = "en") -> Plot:
    """The first places, numbered as they are listed; and the ground at the first by both models."""
    words = Words(language)
    plot = Plot(2.9)
    frequency = found.band_frequency
    places, *models = plot.subplots(1, 2 if found.both_models else 1, sharey=True, squeeze=False)[0]
    for number, place in enumerate(found.own.places[:MOST_CURVES], 1):
        label = words("train.plot.place", number=number)
        places.plot(frequency, place.band_velocity_level, marker="o", markersize=2.5, label=label)
    places.legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    _spectrum(places, words)
    for axes in models:
        for squares, name, colour in zip(
            found.both_models or (), ("elements", "pipe_in_pipe"), (BLUE, RED), strict=True
        ):
            level = levels.decibels(squares[0], levels.REFERENCE_VELOCITY)
            axes.plot(frequency[: squares.shape[1]], level, color=colour, label=words(f"train.plot.{name}"))
        axes.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
        _spectrum(axes, words)
        axes.set_ylabel("")
    return plot


@styled
def plot_tracks(found: TrainAnalysis, *, language: str = "en") -> Plot:
    """Plot each form of track's level and insertion loss at the first place.

    Where the loss is below zero, that form is worse than direct fixing.
    """
    words = Words(language)
    plot = Plot(2.9)
    frequency = found.band_frequency
    level, loss = plot.subplots(1, 2)
    for track in found.tracks:
        label = words.entry("train.choice.form")[track.form]
        level.plot(frequency, track.places[0].band_velocity_level, label=label)
        loss.plot(frequency, track.insertion_loss)
    slab = found.tracks[-1].insertion_loss
    loss.fill_between(frequency, slab, 0, where=list(slab < 0), interpolate=True, color=PALE_RED, linewidth=0)
    _spectrum(level, words)
    _spectrum(loss, words, "loss")
    plot.legend(loc="outside upper center", ncols=3)
    return plot


@styled
def plot_against_fta(
    found: TrainAnalysis, curve: tuple[np.ndarray, np.ndarray], *, language: str = "en"
) -> Plot:
    """The ground at each place, less any building's adjustment, on FTA's `curve` of VdB by offset."""
    words = Words(language)
    plot = Plot(2.3)
    axes = plot.subplots()
    axes.plot(*curve, color=GREY, linestyle="--", label=words("train.plot.fta"))
    points = np.array([(abs(x.offset), x.vdb - (x.adjustment or 0)) for x in found.own.places])
    axes.errorbar(
        points[:, 0],
        points[:, 1],
        10,
        fmt="o",
        color=BLUE,
        linewidth=0.7,
        capsize=2,
        label=words("train.plot.ours"),
    )
    # Places that nearly coincide share a label.
    close = np.all(np.abs(points[:, None] - points) < (1, 3), axis=2).argmax(axis=1)
    for first in np.unique(close):
        numbers = ", ".join(str(index + 1) for index in np.flatnonzero(close == first))
        axes.annotate(numbers, points[first], xytext=(6, 3), textcoords="offset points")
    axes.set(xlabel=words("inputs.plot.offset"), ylabel="VdB")
    plot.legend(loc="outside upper center", ncols=2)
    return plot
