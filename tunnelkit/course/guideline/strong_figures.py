"""Figures of the lesson on strong earthquakes."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tunnelkit import seismic
from tunnelkit.analyses.site.nonlinear_figures import plot_histories, plot_methods
from tunnelkit.core.checks import Array
from tunnelkit.course.guideline.teaching_site import (
    TUNNEL,
    banded_ground,
    banded_response,
    standard_response,
    strong_record,
)
from tunnelkit.ground.column import make_column
from tunnelkit.pages.style import GREEN, INK, RED, Plot, styled
from tunnelkit.seismic.nonlinear.soil import Loops, make_springs
from tunnelkit.seismic.site.response import SiteResponse


def clay_stress(cohesion: float, strain: Array) -> Array:
    """The solver's stress in kPa along a path of `strain`, in the banded ground's clay."""
    springs = make_springs(make_column(banded_ground(), subdivide=False), np.full(3, float(cohesion)))
    return _cycled(Loops(springs, np.ones(1, np.intp)), strain[:, None])[:, 0]


def _cycled(loops: Loops, path: Array) -> Array:
    stress = []
    for step in np.diff(path, axis=0, prepend=0):
        stress.append(loops.stress(step))
        loops.refresh()
    return np.array(stress)


@styled
def plot_soil(strength: float = 60.0, strain: float = 1.0) -> Plot:
    """The sand, cycled to a `strain` in percent and to a fifth of it, with a `strength` in kPa."""
    column = make_column(banded_ground(), subdivide=False)
    plot = Plot(2.8)
    springs = make_springs(column, np.full(3, strength))
    axes = plot.subplots()
    loops = Loops(springs, np.zeros(2, np.intp))
    path = np.outer(np.sin(np.linspace(0, 2.5 * np.pi, 251)), [strain / 100, strain / 500])
    axes.plot(100 * path, _cycled(loops, path), color=GREEN, linestyle="-", linewidth=0.9)
    sweep = np.linspace(0, 1.1 * strain / 100, 200)
    axes.plot(100 * sweep, springs.stress(sweep[:, None])[:, 0], color=INK, linestyle="-", label="Backbone")
    alone = column.initial_modulus[0] * sweep * column.curves[0].modulus_at(sweep)
    axes.plot(100 * sweep, alone, linestyle="--", label="The curve alone")
    axes.axhline(strength, color=RED, linestyle=":", label="Strength")
    axes.set(xlabel="Shear strain (%)", ylabel="Shear stress (kPa)")
    axes.legend(loc="lower right")
    return plot


def plot_compared(methods: Mapping[str, SiteResponse]) -> Plot:
    return plot_methods({name: replace(site, tunnel=TUNNEL) for name, site in methods.items()})


@styled
def plot_growth(cohesion: float = 25.0) -> Plot:
    plot = Plot(2.6)
    ground = banded_ground(cohesion)
    scales = np.array([0.05, 0.1, 0.2, 0.4, 0.7, 1])
    records = [strong_record(scale) for scale in scales]
    (trial,) = seismic.nonlinear_response(ground=ground, records=records, strength_factors=[1]).trials
    simple = [standard_response(ground, "2-II", scale).peak_between(*TUNNEL) for scale in scales]
    axes = plot.subplots()
    axes.plot(scales, 1000 * np.array(simple), marker="o", label="spectrum")
    axes.plot(scales, 1000 * trial.peaks_between(*TUNNEL), marker="s", label="nonlinear")
    axes.set(xlabel="Times Level 2", ylabel="Crown past invert (mm)", xlim=(0, None), ylim=(0, None))
    axes.legend()
    return plot


def plot_in_time(cohesion: float = 25.0, scale: float = 1.0) -> Plot:
    site = banded_response(cohesion, scale)
    plot = plot_histories(site)
    slip = site.peak_between(*site.column.ground.boundaries[1:3])
    plot.suptitle(f"Top of the clay past its foot: {1000 * slip:.0f} mm", fontsize=8.5)
    return plot
