"""Records and response spectra."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from tunnelkit.core.checks import Array
from tunnelkit.core.words import Words
from tunnelkit.pages.pieces import log_axis
from tunnelkit.pages.style import COLOURS, Plot, styled
from tunnelkit.seismic import Record, response_spectrum
from tunnelkit.seismic.motion.spectra import Spectrum

PERIODS = np.geomspace(0.05, 5, 80)


def plotted_periods(first: float, last: float) -> Array:
    """The usual periods that a spectrum covers, or all of its own if those are none."""
    low, high = max(first, PERIODS[0]), min(last, PERIODS[-1])
    low, high = (low, high) if low < high else (max(first, last / 100), last)
    return np.geomspace(low, high, 300).clip(low, high)


def spectrum_axes(axes: Axes, words: Words) -> None:
    log_axis(axes, "x")
    axes.set(xlabel=words("motions.plot.period"), ylabel=words("motions.plot.spectrum"), ylim=(0, None))


@styled
def plot_spectrum(spectrum: Spectrum, *, language: str = "en") -> Plot:
    plot = Plot(2.0)
    period = plotted_periods(*spectrum.period_range)
    axes = plot.subplots()
    axes.plot(period, spectrum(period))
    spectrum_axes(axes, Words(language))
    return plot


@styled
def plot_records(records: Mapping[str, Record], *, language: str = "en") -> Plot:
    """Each record by its label, and their response spectra together on the last axes."""
    words = Words(language)
    plot = Plot(1.6 + 0.6 * len(records))
    grid = plot.add_gridspec(len(records), 2, width_ratios=[1.5, 1])
    histories = [plot.add_subplot(grid[row, 0]) for row in range(len(records))]
    spectra = plot.add_subplot(grid[:, 1])
    peak = max(record.peak_acceleration for record in records.values())
    for axes, colour, (label, record) in zip(histories, COLOURS, records.items(), strict=False):
        axes.plot(record.time, record.acceleration, color=colour, linewidth=0.4)
        axes.set(xlim=(0, min(r.duration for r in records.values())), ylim=(-1.1 * peak, 1.1 * peak))
        axes.set_title(label, loc="left")
        spectra.plot(
            PERIODS,
            response_spectrum(record=record, period=PERIODS).acceleration,
            label=label,
        )
    histories[-1].set_xlabel(words("motions.plot.time"))
    plot.supylabel(words("motions.plot.acceleration"), fontsize=8)
    spectrum_axes(spectra, words)
    if len(records) > 1:
        spectra.legend()
    return plot
