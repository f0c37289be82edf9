"""The ground's response: the spectrum method's crossing, and profiles against depth."""

import numpy as np

from tunnelkit.core.words import Words
from tunnelkit.pages.depth import depth_panels
from tunnelkit.pages.style import GREY, INK, Plot, styled
from tunnelkit.seismic.site.response import SiteResponse
from tunnelkit.seismic.site.spectrum_method import PERIOD_RANGE, SpectrumSite


@styled
def plot_crossing(site: SpectrumSite, *, language: str = "en") -> Plot:
    site = site.guideline if isinstance(site.guideline, SpectrumSite) else site
    words = Words(language)
    plot = Plot(2.5)
    axes = plot.subplots()
    first, last = site.motion.period_range
    reach = max(1.1 * PERIOD_RANGE * site.elastic_period, 1.15 * site.natural_period)
    period = np.linspace(0.5 * min(site.elastic_period, site.natural_period), reach, 120).clip(first, last)
    motion = 1000 * np.asarray(site.motion(period))
    axes.axvspan(site.elastic_period, PERIOD_RANGE * site.elastic_period, color="#f0f0f0", zorder=0)
    axes.plot(period, motion, label=words("site.plot.motion"))
    axes.plot(
        site.ground_spectrum.period, 1000 * site.ground_spectrum.displacement, label=words("site.plot.ground")
    )
    axes.plot(
        site.natural_period,
        1000 * site.surface_displacement,
        "o",
        color=INK,
        label=words("site.plot.crossing"),
    )
    axes.set(xlim=(0, reach), ylim=(0, 1.3 * max(motion.max(), 1000 * site.surface_displacement)))
    axes.set(xlabel=words("motions.plot.period"), ylabel=words("site.plot.surface_displacement"))
    axes.legend(loc="upper left")
    return plot


@styled
def plot_profiles(site: SiteResponse, *, language: str = "en") -> Plot:
    words = Words(language)
    plot = Plot(2.7)
    profiles = {
        "ring.plot.displacement": 1000 * site.displacement,
        "ring.plot.strain": 100 * site.shear_strain,
        "ring.plot.stress": site.shear_stress,
        "site.plot.modulus": site.modulus_ratio,
    }
    panels = depth_panels(plot, len(profiles), site.column.ground, words)
    for axes, (label, values) in zip(panels, profiles.items(), strict=True):
        axes.plot(values, site.depth, marker="." if len(values) < 30 else "", markerfacecolor=GREY)
        axes.set(xlabel=words(label), xlim=(0, 1.08 * values.max()))
    return plot
