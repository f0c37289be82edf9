"""The figures of the lessons on motions, the free field and liquefaction, and those behind their widgets."""

from dataclasses import replace
from functools import lru_cache
from typing import get_args

import numpy as np

from tunnelkit import seismic
from tunnelkit.analyses.liquefaction.figures import plot_liquefaction, plot_liquefied_profile
from tunnelkit.analyses.site.figures import plot_crossing, plot_profiles
from tunnelkit.analyses.site.motion_figures import PERIODS, plot_records, plotted_periods, spectrum_axes
from tunnelkit.core.checks import Array
from tunnelkit.core.words import Words
from tunnelkit.course.guideline.teaching_site import (
    matched_record,
    outcrop_response,
    rock_record,
    standard_response,
    teaching_ground,
    teaching_response,
)
from tunnelkit.ground import DarendeliCurve, Ground, HyperbolicCurve, Layer
from tunnelkit.ground.curves import SoilCurve
from tunnelkit.pages.pieces import log_axis, show_warnings
from tunnelkit.pages.style import GREY, INK, Plot, styled
from tunnelkit.seismic.liquefaction.liquefied import ProfileMethod
from tunnelkit.seismic.motion.response_spectrum import oscillate, oscillator_pole
from tunnelkit.seismic.motion.spectra import GroundType, Level


@styled
def plot_standard_spectra(damping: float = 0.05, zone_factor: float = 1.0) -> Plot:
    """Fig. 3.2-1 on the left, and the two Level 2 spectra beside it."""
    plot = Plot(2.5)
    period = plotted_periods(0.1, 5)
    for axes, level in zip(plot.subplots(1, 3), get_args(Level), strict=True):
        for kind in get_args(GroundType):
            spectrum = seismic.JraSpectrum(
                level=level, ground_type=kind, zone_factor=zone_factor, damping=damping
            )
            axes.plot(period, spectrum(period), label=f"Ground type {kind}")
        spectrum_axes(axes, Words())
        axes.set_title(f"Level {level}")
    plot.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return plot


@lru_cache(maxsize=8)
def _rock_spectrum(damping: float) -> Array:
    return seismic.response_spectrum(record=rock_record(), period=PERIODS, damping=damping).acceleration


@styled
def plot_oscillator(period: float = 1.0, damping: float = 0.05) -> Plot:
    """One oscillator's history, and the point of the spectrum that its peak makes."""
    record = rock_record()
    pole = oscillator_pole(period, damping)
    plot = Plot(2.3)
    history, spectrum = plot.subplots(1, 2, width_ratios=[1.6, 1])
    response = (pole**2 * oscillate(record.acceleration, record.time_step, pole)).imag / pole.imag
    history.plot(record.time, record.acceleration, color=GREY, linewidth=0.4, linestyle="-", label="Ground")
    history.plot(record.time, response, linewidth=0.8, linestyle="-", label="Oscillator")
    history.set(xlabel="Time (s)", ylabel="Acceleration (m/s²)")
    history.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    own = seismic.response_spectrum(record=record, period=period, damping=damping).acceleration
    spectrum.plot(PERIODS, _rock_spectrum(damping))
    spectrum.plot(period, own, "o", color=INK)
    spectrum_axes(spectrum, Words())
    return plot


@styled
def plot_synthetic(seed: float = 1, duration: float = 20.0) -> Plot:
    """A synthetic record beside its target, Level 1 on firm ground."""
    target = seismic.JraSpectrum(level="1", ground_type="I")
    record = matched_record(int(seed), duration)
    plot = plot_records({f"Synthetic, seed {seed:g}": record})
    plot.axes[-1].plot(record.period, target(record.period), label="Target")
    plot.axes[-1].legend(loc="lower left")
    show_warnings(plot, record.warnings)
    return plot


@styled
def plot_displacement_spectra(bandwidth: float = 1.0) -> Plot:
    """Us_max(T) of a record by filtering, and of the spectrum that it matches by eq. 3.3-1."""
    plot = Plot(2.5, 4.8)
    period = np.linspace(0.2, 3, 36)
    axes = plot.subplots()
    spectrum = seismic.JraSpectrum(level="1", ground_type="I")
    filtered = seismic.NarrowBandDisplacement(record=rock_record(), bandwidth=bandwidth)
    axes.plot(period, 1000 * filtered(period), label=f"Record, {bandwidth:g}-octave filter")
    for c_n in (2, 3.5):
        formula = seismic.SpectrumDisplacement(spectrum=spectrum, c_n=c_n, c_a=1)
        axes.plot(period, 1000 * formula(period), label=f"Eq. 3.3-1, CN = {c_n}")
    axes.set(xlabel="Period (s)", ylabel="Us (mm)", ylim=(0, None))
    axes.legend()
    return plot


@styled
def plot_soil_curves(mean_stress: float = 100.0, plasticity_index: float = 0.0) -> Plot:
    """Stiffness, damping and the stress that follows, for Darendeli's curve and the lessons' hyperbola."""
    plot = Plot(2.3)
    strain = np.geomspace(1e-6, 0.03, 150)
    modulus, damping, stress = panels = plot.subplots(1, 3, sharex=True)
    curves: dict[str, SoilCurve] = {
        "Hyperbolic, γr = 0.2 %": HyperbolicCurve(reference_strain=0.002, max_damping=0.2, min_damping=0.02),
        "Darendeli": DarendeliCurve(mean_stress=mean_stress, plasticity_index=plasticity_index),
    }
    for label, curve in curves.items():
        modulus.plot(100 * strain, curve.modulus_at(strain), label=label)
        damping.plot(100 * strain, curve.damping_at(strain))
        stress.plot(100 * strain, 1000 * strain * curve.modulus_at(strain))
    for axes, label in zip(panels, ("G/G₀", "Damping", "1000·τ/G₀"), strict=True):
        log_axis(axes, "x")
        axes.set(xlabel="Shear strain (%)", ylabel=label, xticks=[1e-4, 1e-2, 1])
    plot.legend(loc="outside upper center", ncols=2)
    return plot


@styled
def plot_period_formula(upper_share: float = 0.4) -> Plot:
    """Eq. 3.3-6 and 4ΣH/Vs over the exact period, for two layers on a rigid base."""
    plot = Plot(2.5, 4.8)
    ratios = np.geomspace(0.3, 4, 30)
    rows = []
    for ratio in ratios:
        layers = ((upper_share, 1), (1 - upper_share, ratio))
        ground = Ground(layers=[Layer(thickness=thickness, density=1, vs=vs) for thickness, vs in layers])
        exact = seismic.first_mode(ground=ground, surface_displacement=1).natural_period
        rows.append(
            np.array(
                [seismic.approximate_period(ground=ground), seismic.characteristic_period(ground=ground)]
            )
            / exact
        )
    axes = plot.subplots()
    axes.plot(ratios, rows, label=["Eq. 3.3-6", "4ΣH/Vs"])
    log_axis(axes, "x")
    axes.set(xlabel="Vs of the lower layer / Vs of the upper", ylabel="Period / exact period")
    axes.legend()
    return plot


@styled
def plot_spectrum_method(scale: float = 1.0, clay_vs: float = 230.0, reference_strain: float = 0.2) -> Plot:
    """The crossing under `scale` times the Level 1 spectrum; `reference_strain` is in percent."""
    site = standard_response(
        teaching_ground(clay_vs=clay_vs, reference_strain=reference_strain / 100), scale=scale
    )
    plot = plot_crossing(site)
    # The sliders move the crossing from 2 mm to over 100 mm, which only logarithmic axes can hold.
    (axes,) = plot.axes
    period = np.geomspace(0.3, 5, 120)
    axes.lines[0].set_data(period, 1000 * site.motion(period))
    axes.set(xlim=(0.3, 5), ylim=(0.5, 1000))
    log_axis(axes, "x")
    log_axis(axes, "y")
    show_warnings(plot, site.warnings)
    return plot


@styled
def plot_multiple_reflection(peak: float = 1.0, strain_ratio: float = 0.65) -> Plot:
    """The peaks under the synthetic outcrop record, scaled to `peak` in m/s²."""
    site = outcrop_response(peak, strain_ratio)
    plot = plot_profiles(site)
    plot.suptitle(
        f"Surface: {site.surface_acceleration:.2f} m/s², period {site.natural_period:.2f} s", fontsize=8.5
    )
    show_warnings(plot, site.warnings)
    return plot


@styled
def plot_cyclic_strength(fines_percent: float = 15.0, effective_stress: float = 100.0) -> Plot:
    """R_L against the blow count, by both editions of the code."""
    plot = Plot(2.5, 4.8)
    blows = np.linspace(0, 35, 141)
    axes = plot.subplots()
    for edition in (1996, 2017):
        found = seismic.cyclic_strength(
            spt_n=blows, effective_stress=effective_stress, fines_percent=fines_percent, edition=edition
        )
        axes.plot(blows, found.cyclic_strength, label=str(edition))
    axes.set(xlabel="SPT N", ylabel="Cyclic strength RL", xlim=(0, 35), ylim=(0, 0.8))
    axes.legend()
    return plot


@styled
def plot_sheet(
    spt_n: float = 10.0, fines_percent: float = 15.0, water_table: float = 2.0, scale: float = 1.0
) -> Plot:
    """The assessment under `scale` times the Level 2 type II spectrum."""
    ground = teaching_ground(spt_n=spt_n, fines_percent=fines_percent, water_table=water_table)
    found = seismic.assess_liquefaction(site=standard_response(ground, "2-II", scale), level="2-II")
    plot = plot_liquefaction(found)
    index = "not known" if found.potential_index is None else f"{found.potential_index:.1f}"
    plot.suptitle(f"Potential index PL: {index}", fontsize=8.5)
    show_warnings(plot, (warning for warning in found.warnings if not warning.key.endswith("code")))
    return plot


def _liquefied(ground: Ground, method: ProfileMethod) -> Plot:
    # What a layer does once it has liquefied changes neither the response nor the verdict.
    site = teaching_response("2-II")
    found = replace(seismic.assess_liquefaction(site=site, level="2-II"), ground=ground)
    profile = seismic.liquefied_profile(field=site.field, assessment=found, method=method)
    plot = plot_liquefied_profile(profile, ground)
    # A report cuts the strain off at 10 %, which would hide what a small factor on G does.
    for axes in plot.axes:
        axes.set_xlim(0, 1.05 * axes.dataLim.xmax)
    return plot


def plot_replaced_strain(liquefied_strain: float = 2.0) -> Plot:
    """Way (a), with the strain in percent."""
    return _liquefied(teaching_ground(liquefied_strain=liquefied_strain / 100), "strain")


def plot_reduced_modulus(reduction_factor: float = 0.2) -> Plot:
    """Plot way (b) of allowing for liquefaction, which reduces the modulus."""
    return _liquefied(teaching_ground(reduction_factor=reduction_factor), "modulus")
