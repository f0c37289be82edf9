"""The Gaussian trough, the buildings, and the window of thrust and tail pressure."""

from tunnelkit.analyses.drive.damage_figures import plot_gaussian, plot_window
from tunnelkit.drive.analysis import DriveAnalysis
from tunnelkit.drive.buildings import E_OVER_G, Distortion
from tunnelkit.writing.blocks import literal
from tunnelkit.writing.chapter import Chapter


def _strains(chapter: Chapter, worst: Distortion) -> None:
    inertia, edge = worst.beam
    chapter.equation(
        "strain",
        r"L &= <L>\,\mathrm{m}, \quad H = <H>\,\mathrm{m}, \quad t"
        r" = <t>\,\mathrm{m}, \quad I = <I>\,\mathrm{m^3}, \quad E/G = <ratio>",
        r"\varepsilon_b &= \frac{\Delta/L}{\frac{L}{12t} + \frac{3IE}{2tLHG}}"
        r" = \frac{<sag>}{\frac{<L>}{12 \times <t>}"
        r" + \frac{3 \times <I> \times <ratio>}{2 \times <t> \times <L> \times <H>}} = <bending>",
        r"\varepsilon_d &= \frac{\Delta/L}{1 + \frac{HL^2G}{18IE}}"
        r" = \frac{<sag>}{1 + \frac{<H> \times <L>^2}{18 \times <I> \times <ratio>}} = <diagonal>",
        r"\varepsilon_{bt} &= \varepsilon_b + \varepsilon_h = <bending> + <stretch> = <bt>",
        r"\varepsilon_{dt} &= 0.35\varepsilon_h + \sqrt{(0.65\varepsilon_h)^2 + \varepsilon_d^2} = <dt>",
        L=worst.span,
        H=worst.building.height,
        t=edge,
        I=inertia,
        ratio=E_OVER_G[worst.building.structure],
        sag=worst.deflection_ratio,
        bending=worst.bending_strain,
        diagonal=worst.diagonal_strain,
        stretch=worst.stretch,
        bt=worst.bending_strain + worst.stretch,
        dt=worst.stretched_diagonal_strain,
    )


def _buildings(chapter: Chapter, drive: DriveAnalysis) -> None:
    chapter.section("buildings")
    chapter.text("buildings")
    rows = []
    for number, damage in enumerate(drive.buildings, 1):
        for trough in ("finite_element", "gaussian"):
            found: Distortion = getattr(damage, trough)
            ratios = found.slope, found.deflection_ratio, found.horizontal_strain, found.tensile_strain
            names = chapter.say(f"label.{trough}"), chapter.say(f"category.{found.category}")
            numbers = f"{1000 * found.settlement:.1f}", *(f"{100 * ratio:z.3f}" for ratio in ratios)
            rows.append((f"{number} {literal(damage.name)}", *names, *numbers))
    chapter.table("buildings", rows, text_columns=3)
    _strains(chapter, max(drive.buildings, key=lambda damage: damage.tensile_strain).governing)


def write(chapter: Chapter, drive: DriveAnalysis, *, volume_given: bool) -> None:
    chapter.section("gaussian")
    chapter.text("given_volume" if volume_given else "equivalent_volume")
    for trough in drive.gaussian:
        chapter.equation(
            "gaussian",
            r"i &= Kz_0 = <K> \times <z> = <i>\,\mathrm{m}",
            r"S_{max} &= \frac{V_LA_s}{2.507\,i} = \frac{<V> \times <A>}{2.507 \times <i>} = <S>\,\mathrm{m}",
            K=trough.trough_width,
            z=trough.tunnel.depth,
            i=trough.inflection,
            V=trough.volume_loss,
            A=trough.tunnel.area,
            S=trough.max_settlement,
        )
    chapter.figure("gaussian", plot_gaussian(drive, language=chapter.language))
    if drive.buildings:
        _buildings(chapter, drive)

    window = drive.window
    chapter.section("window")
    limits = {"settlement": 1000 * window.settlement_limit, "heave": 1000 * window.heave_limit}
    chapter.text("within" if window.within_limits else "outside", **limits)
    if window.least_tail_pressure is None:
        chapter.text("no_pressure")
    else:
        chapter.text("pressures", least=window.least_tail_pressure, greatest=window.greatest_tail_pressure)
    chapter.figure("window", plot_window(window, drive.drivings[0], language=chapter.language))
