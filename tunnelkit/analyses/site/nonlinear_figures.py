"""The nonlinear response: its suite, its histories, its loops, and its profiles beside the guideline's."""

from collections.abc import Mapping

import numpy as np

from tunnelkit.analyses.site.motion_figures import spectrum_axes
from tunnelkit.core.words import Words
from tunnelkit.ground.column import locate, middles
from tunnelkit.pages.depth import depth_panels
from tunnelkit.pages.style import BLUE, GREY, INK, PALE_BLUE, PALE_RED, RED, Plot, styled
from tunnelkit.seismic.motion.suite import Suite
from tunnelkit.seismic.nonlinear.response import NonlinearSite
from tunnelkit.seismic.site.response import SiteResponse


def typical_record(site: NonlinearSite) -> int:
    """The index of the record whose peak is nearest to the mean that the design takes."""
    peaks = site.design_trial.peaks_between(*site.span)
    return int(np.argmin(np.abs(peaks - peaks.mean())))


@styled
def plot_suite(suite: Suite, *, language: str = "en") -> Plot:
    words = Words(language)
    plot = Plot(2.2)
    history, spectra = plot.subplots(1, 2, width_ratios=[1.5, 1])
    first = suite.records[0]
    history.plot(first.time, first.acceleration, linewidth=0.4)
    history.set(xlabel=words("motions.plot.time"), ylabel=words("motions.plot.acceleration"))
    target = np.asarray(suite.target(suite.period))
    for record in suite.records:
        spectra.plot(
            suite.period, target * (1 + record.misfit), color=PALE_BLUE, linestyle="-", linewidth=0.6
        )
    spectra.plot(suite.period, target * (1 + suite.misfit), label=words("motions.plot.mean"))
    spectra.plot(suite.period, target, label=words("motions.plot.target"))
    spectrum_axes(spectra, words)
    spectra.legend()
    return plot


@styled
def plot_histories(site: NonlinearSite, *, language: str = "en") -> Plot:
    """Plot the histories under the typical record, in the trial that the design takes."""
    words = Words(language)
    trial = site.design_trial
    index = typical_record(site)
    given = site.records[index]
    surface = trial.surface_records[index]
    spans = {"surface_moved": (0.0, site.column.ground.thickness)}
    spans |= {"tunnel_moved": site.tunnel} if site.tunnel else {}
    plot = Plot(1.6 + 0.9 * len(spans))
    shaking, *others = plot.subplots(1 + len(spans), sharex=True)
    shaking.plot(given.time, given.acceleration, color=GREY, lw=0.4, ls="-", label=words("site.plot.bedrock"))
    shaking.plot(
        surface.time, surface.acceleration, color=BLUE, lw=0.7, ls="-", label=words("site.plot.surface")
    )
    shaking.set_title(words("motions.plot.acceleration"), loc="left")
    shaking.legend(ncols=2, loc="upper right")
    for axes, (name, span) in zip(others, spans.items(), strict=True):
        moved = 1000 * trial.relative_displacement(*span)[:, index]
        peak = int(np.argmax(np.abs(moved)))
        axes.plot(surface.time, moved, linewidth=0.8)
        axes.plot(surface.time[peak], moved[peak], "o", color=RED, markersize=3.5)
        axes.set_title(words(f"site.plot.{name}"), loc="left")
    others[-1].set(xlabel=words("motions.plot.time"), xlim=(0, surface.duration))
    return plot


@styled
def plot_loops(site: NonlinearSite, *, language: str = "en") -> Plot:
    """Plot the loops of stress and strain in up to three sublayers.

    They are the most strained one, that at the tunnel's axis, and that halfway from the surface to the first.
    """
    words = Words(language)
    plot = Plot(2.3)
    trial = site.design_trial
    index = typical_record(site)
    bounds = site.column.boundaries
    most = int(np.argmax(trial.strain))
    chosen = sorted({most, *map(int, locate(bounds, np.array([np.mean(site.span), bounds[most] / 2])))})
    panels = np.atleast_1d(plot.subplots(1, len(chosen)))
    for axes, sublayer in zip(panels, chosen, strict=True):
        strain, stress = (x[:, sublayer, index] for x in (trial.histories.strain, trial.histories.stress))
        sweep = np.linspace(-1.05, 1.05, 401) * np.abs(strain).max()
        carried = np.sign(sweep) * trial.springs.stress(np.abs(sweep)[:, None])[:, sublayer]
        axes.plot(100 * strain, stress, linewidth=0.4)
        axes.plot(100 * sweep, carried, color=INK, linewidth=0.8)
        if (strength := trial.strength[sublayer]) < 2 * carried.max():
            axes.hlines([-strength, strength], *100 * sweep[[0, -1]], color=RED, linestyle=":", linewidth=0.9)
        title = words(
            "site.plot.loop",
            depth=f"{middles(bounds)[sublayer]:.1f}",
            layer=site.column.layer[sublayer] + 1.0,
        )
        axes.set(title=title, xlabel=words("ring.plot.strain"))
        axes.locator_params(axis="x", nbins=3)
    panels[0].set_ylabel(words("ring.plot.stress"))
    return plot


@styled
def plot_methods(sites: Mapping[str, SiteResponse], *, language: str = "en") -> Plot:
    """Peaks against depth, by each label. A layer that slips is shaded, and the tunnel is ruled."""
    words = Words(language)
    plot = Plot(3.0)
    first = next(iter(sites.values()))
    moved, strained, stressed = panels = depth_panels(plot, 3, first.column.ground, words)
    for label, site in sites.items():
        moved.plot(1000 * site.displacement, site.depth, label=label)
        strained.plot(100 * site.shear_strain[1:], site.depth[1:])
        stressed.plot(site.shear_stress, site.depth)
    slips = [slip for site in sites.values() if isinstance(site, NonlinearSite) for slip in site.slips]
    for axes in panels:
        for slip in slips:
            axes.axhspan(slip.top, slip.bottom, color=PALE_RED, zorder=0)
        for depth in first.tunnel or ():
            axes.axhline(depth, color=INK, linewidth=0.7, linestyle=":")
    moved.set(xlabel=words("ring.plot.displacement"), xlim=(0, None))
    strained.set(xlabel=words("ring.plot.strain"), xscale="log")
    strained.xaxis.set_major_formatter("{x:g}")
    strained.xaxis.set_minor_formatter("")
    stressed.set(xlabel=words("ring.plot.stress"), xlim=(0, None))
    plot.legend(loc="outside upper center", ncols=len(sites))
    return plot
