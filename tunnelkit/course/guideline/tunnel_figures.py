"""The figures of the lesson on forces along the tunnel, and those behind its widgets."""

import numpy as np

from tunnelkit import seismic
from tunnelkit.analyses.longitudinal.figures import plot_longitudinal
from tunnelkit.analyses.waves.figures import plot_dispersion
from tunnelkit.course.guideline.printed import PAPER, POISSON
from tunnelkit.course.guideline.teaching_site import teaching_ground, teaching_response
from tunnelkit.pages.pieces import log_axis, show_warnings
from tunnelkit.pages.style import Plot, styled

SPEED_RATIOS = (0, 1.2, 2, 3)


def plot_phase_velocities(sand_vs: float = 170.0, clay_vs: float = 230.0) -> Plot:
    ground = teaching_ground(sand_vs=sand_vs, clay_vs=clay_vs)
    return plot_dispersion(seismic.dispersion(ground=ground, period=np.geomspace(0.02, 5, 80)))


@styled
def figure_3_6_1(ground_thickness: float = PAPER["figure_3_6_1"]["ground_thickness"]) -> Plot:
    """The water works' finite-element springs over G, against the diameter."""
    plot = Plot(2.5, 4.8)
    diameter = np.linspace(0.1, 10, 100)
    springs = seismic.ground_springs(
        rule="waterworks_fem", shear_modulus=1, diameter=diameter, ground_thickness=ground_thickness
    )
    axes = plot.subplots()
    axes.axvspan(*PAPER["figure_3_6_1"]["diameter"], color="#f0f0f0", zorder=0)
    axes.plot(diameter, springs.horizontal, label="Transverse")
    axes.plot(diameter, springs.axial, label="Axial")
    axes.set(xlabel="Diameter (m)", ylabel="Spring / G", ylim=(0, None), title=f"H = {ground_thickness:g} m")
    axes.legend()
    return plot


@styled
def figures_3_6_2_and_3(poisson: float = POISSON) -> Plot:
    """Our cylinder's |k_A| and |k_B| against D/L, in place of Koike's."""
    plot = Plot(2.6)
    ratio = np.geomspace(1e-4, 0.1, 80)
    axial, transverse = panels = plot.subplots(1, 2)
    for speed in SPEED_RATIOS:
        factors = seismic.cylinder_factors(diameter_ratio=ratio, poisson=poisson, speed_ratio=speed)
        axial.plot(ratio, np.abs(factors.axial), label=f"c/Vs = {speed:g}" if speed else "static")
        transverse.plot(ratio, np.abs(factors.transverse))
    for axes, label in zip(panels, ("Axial |kA|", "Transverse |kB|"), strict=True):
        log_axis(axes, "x")
        axes.set(xlabel="Diameter / wavelength", ylabel=label, ylim=(0, None))
    axial.legend()
    return plot


@styled
def figure_3_6_4() -> Plot:
    """Our |k_B| against the wavelength, for several diameters, at c/Vs = 2."""
    plot = Plot(2.5, 4.8)
    wavelength = np.linspace(50, 600, 60)
    axes = plot.subplots()
    for diameter in (10, 5, 2, 0.6):
        factors = seismic.cylinder_factors(
            diameter_ratio=diameter / wavelength, poisson=POISSON, speed_ratio=2
        )
        axes.plot(wavelength, np.abs(factors.transverse), label=f"D = {diameter:g} m")
    axes.set(xlabel="Wavelength (m)", ylabel="Transverse |kB|", ylim=(0, None))
    axes.legend()
    return plot


@styled
def plot_joints() -> Plot:
    """What is left of EA in tension, and of EI, against the joints' stiffness."""
    plot = Plot(2.5, 4.8)
    ratios = np.geomspace(1e-3, 100, 60)
    tubes = [
        seismic.jointed_tube(
            outer_diameter=2, thickness=0.1, youngs_modulus=1, area=1, ring_width=1, joint_stiffness=x
        )
        for x in ratios
    ]
    axes = plot.subplots()
    axes.plot(ratios, [tube.tension_stiffness for tube in tubes], label="In tension")
    axes.plot(ratios, [tube.bending_stiffness / tube.inertia for tube in tubes], label="In bending")
    log_axis(axes, "x")
    axes.set(xlabel="Kj / Ks", ylabel="Stiffness / that with no joints")
    axes.legend()
    return plot


@styled
def plot_tunnel_forces(
    diameter: float = 6.0, joint_stiffness: float = 6.0, spring_factor: float = 1.5
) -> Plot:
    """A tunnel 20 m deep under Level 1, with Kj in GN/m, K_A = `spring_factor`·G and K_B twice that."""
    ground = teaching_ground()
    tube = seismic.jointed_tube(
        outer_diameter=diameter,
        thickness=0.05 * diameter,
        youngs_modulus=34.5e6,
        ring_width=1,
        joint_stiffness=1e6 * joint_stiffness,
    )
    found = seismic.analyse_longitudinal(
        site=teaching_response("1"),
        waves=seismic.dispersion(ground=ground, period=1),
        tube=tube,
        depth=20,
        springs=(spring_factor, 2 * spring_factor, 2 * spring_factor),
    )
    plot = plot_longitudinal(found)
    # The diameter changes the forces a hundredfold, which only logarithmic axes can hold.
    for axes, limits in zip(plot.axes[2:], ((0.1, 500), (0.01, 50)), strict=True):
        axes.set_ylim(limits)
        log_axis(axes, "y")
    plot.suptitle(f"Greatest opening of a joint: {1000 * found.joint_opening:.2f} mm", fontsize=8.5)
    show_warnings(plot, found.warnings)
    return plot
