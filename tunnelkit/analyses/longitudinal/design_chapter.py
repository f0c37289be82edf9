"""The design's forces along the tunnel, and the stresses that follow from them."""

import numpy as np

from tunnelkit.core.formatting import figures
from tunnelkit.pages.chapter import Chapter
from tunnelkit.seismic.longitudinal.design import LongitudinalDesign


def write_method(chapter: Chapter, design: LongitudinalDesign, *, given: bool) -> None:
    if design.wall_friction is None:
        return
    diameter = design.tube.outer_diameter
    chapter.equation(
        "slip_given" if given else "slip",
        r"\frac{dN}{dx} &= K_A(u - u_g), \qquad \left|\frac{dN}{dx}\right| \le \pi D\tau_w"
        r" = \pi \times <D> \times <tau> = <drag>\,\mathrm{kN/m}",
        D=diameter,
        tau=design.wall_friction,
        drag=np.pi * diameter * design.wall_friction,
    )


def write_motion(chapter: Chapter, name: str, design: LongitudinalDesign) -> None:
    tube = design.tube
    rows = []
    chapter.section("design", motion=name)
    chapter.text("design" if design.amplitude_ratio == 1 else "at_depth", ratio=design.amplitude_ratio)
    if len(design.states) > 1:
        chapter.text("liquefied")
    for state in design.states:
        for force in ("compression", "tension", "moment", "shear"):
            found = getattr(state, force)
            numbers = (found.wave.period, found.wave.wavelength, 1000 * found.wave.displacement, found.spring)
            slipped = f"{100 * found.slipped:.0f}" if hasattr(found, "slipped") else "–"
            labels = (f"label.design_{force}", "label.liquefied" if state.liquefied else "label.intact")
            rows.append(
                (*map(chapter.say, labels), *map(figures, numbers), slipped, figures(getattr(found, force)))
            )
    chapter.table("design", rows, text_columns=2, motion=name)
    lines = [
        r"\kappa &= M/EI_{eq} = <M>/<EI> = <kappa>\,\mathrm{m^{-1}}",
        r"\sigma_c &= N_c/A + E\kappa r(1 - \sin\psi) = <Nc>/<A> + <E> \times <kappa> \times <pushed>"
        r" = <compressive>\,\mathrm{kPa}",
        r"\varepsilon_t &= N_t/EA_t + \kappa r(1 + \sin\psi)"
        r" = <Nt>/<EAt> + <kappa> \times <pulled> = <stretch>",
        r"\sigma_t &= \varepsilon_tEA_t/A = <stretch> \times <EAt>/<A> = <tensile>\,\mathrm{kPa}",
    ]
    if design.bolt_force is not None:
        lines += [
            r"\delta &= \varepsilon_t\,lK_s/(K_s + K_j) = <stretch> \times <length> = <opening>\,\mathrm{m}",
            r"P_{bolt} &= \delta K_j/n = <opening> \times <Kj>/<n> = <bolt>\,\mathrm{kN}",
        ]
    chapter.equation(
        "stresses",
        *lines,
        M=design.max_moment,
        Nc=design.max_compression,
        Nt=design.max_tension,
        EI=tube.bending_stiffness,
        EAt=tube.tension_stiffness,
        E=tube.youngs_modulus,
        A=tube.area,
        kappa=design.curvature,
        pushed=tube.outer_diameter - tube.tension_lever,
        pulled=tube.tension_lever,
        stretch=design.stretch,
        compressive=design.compressive_stress,
        tensile=design.tensile_stress,
        length=tube.joint_length,
        opening=design.joint_opening,
        Kj=tube.joint_stiffness,
        n=design.bolts,
        bolt=design.bolt_force,
    )
