"""The ground's response to each motion."""

from collections.abc import Mapping

import numpy as np

from tunnelkit.analyses.site.figures import plot_crossing, plot_profiles
from tunnelkit.analyses.site.motion_figures import plot_records
from tunnelkit.analyses.site.nonlinear_chapter import side_by_side, write_method, write_response
from tunnelkit.case.notices import notices
from tunnelkit.case.results import Results
from tunnelkit.core.formatting import figures
from tunnelkit.ground import HyperbolicCurve, TabulatedCurve
from tunnelkit.pages.blocks import literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.free_field import write_first_mode
from tunnelkit.seismic.motion.displacement import SpectrumDisplacement
from tunnelkit.seismic.nonlinear.response import NonlinearSite
from tunnelkit.seismic.site.equivalent_linear import RecordSite
from tunnelkit.seismic.site.response import ModalSite, SiteResponse
from tunnelkit.seismic.site.spectrum_method import SpectrumSite


def _most_strained(site: SiteResponse) -> list[int]:
    """Find the index, in the profiles, of each layer's most strained sublayer."""
    layers = site.column.layer
    strain = site.shear_strain[1:-1]
    return [1 + int(np.argmax(np.where(layers == index, strain, -1))) for index in np.unique(layers)]


def _layer_rows(site: SiteResponse, *columns: np.ndarray) -> list[list[str]]:
    ground = site.column.ground
    return [
        [literal(ground.label(i)), *(figures(column[i]) for column in columns)]
        for i in range(len(ground.layers))
    ]


def _spectrum_method(chapter: Chapter, name: str, site: SpectrumSite) -> None:
    bounds = site.column.ground.boundaries
    period = site.natural_period
    at = _most_strained(site)
    chapter.text("spectrum")
    chapter.figure("crossing", plot_crossing(site, language=chapter.language), motion=name)
    chapter.equation(
        "ground",
        r"\tau(z) &= \tau_{max}\sin\frac{\pi z}{2H}, \qquad \tau_{max} = <tau>\,\mathrm{kPa},"
        r" \qquad H = <H>\,\mathrm{m}",
        r"U_n &= \tau_{max}\sum\frac{2H}{\pi G_i}\left(\cos\frac{\pi z_{i-1}}{2H} - \cos\frac{\pi"
        r" z_i}{2H}\right)"
        r" = <U>\,\mathrm{m}",
        tau=site.base_stress,
        H=bounds[-1],
        U=site.surface_displacement,
    )
    displacement = (1000 * site.field.displacement(bounds)).round(9)
    state = (
        site.column.initial_modulus[np.subtract(at, 1)],
        site.modulus_ratio[at],
        100 * site.shear_strain[at],
    )
    rows = _layer_rows(
        site, *state, site.field.shear_stress(bounds[1:]), -np.diff(displacement), displacement[1:]
    )
    chapter.table("softened", rows, motion=name)
    if site.period_working.used:
        chapter.equation(
            "period",
            r"t_i &= 4\sum_{k \le i}H_k\sqrt{\rho_k/G_k}, \qquad S_i = \frac{Z_{i+1} - Z_i}{Z_{i+1} + Z_i},"
            r" \qquad Z_i = \sqrt{\rho_iG_i}, \qquad s_m = \sum S_it_i^m",
            r"T_n &= \frac{3s_3 + \sqrt{9s_3^2 - 8s_2s_4}}{4s_2}"
            r" = \frac{3 \times <s3> + \sqrt{9 \times <s3>^2 - 8 \times <s2> \times <s4>}}{4 \times <s2>}"
            r" = <T>\,\mathrm{s}",
            T=site.formula_period,
            **dict(zip(("s2", "s3", "s4"), site.period_working.sums, strict=True)),
        )
    chapter.text("periods", elastic=site.elastic_period, period=site.formula_period, exact=site.exact_period)
    if site.period_rule == "exact":
        chapter.text("exact")
    elif site.exact_displacement:
        chapter.text("exact_displacement", exact=site.exact_displacement, used=site.surface_displacement)
    covered = np.clip(period, *site.motion.period_range)
    if isinstance(motion := site.motion, SpectrumDisplacement):
        chapter.equation(
            "motion",
            r"U_s &= \frac{h_sT^2}{2\pi^2}S_aC_NC_A"
            r" = \frac{<h> \times <T>^2}{2\pi^2} \times <Sa> \times <cn> \times <ca> = <U>\,\mathrm{m}",
            h=motion.spectrum.damping,
            T=covered,
            Sa=motion.spectrum(covered),
            cn=motion.c_n,
            ca=motion.c_a,
            U=motion(covered),
        )
    else:
        chapter.text("narrow_band", octaves=motion.bandwidth, U=motion(covered))


def _multiple_reflection(chapter: Chapter, name: str, site: RecordSite) -> None:
    chapter.text(
        "reflection", ratio=site.strain_ratio, iterations=site.iterations, change=round(100 * site.change, 3)
    )
    chapter.equation(
        "waves",
        r"u &= (Ae^{ikz} + Be^{-ikz})\,e^{i\omega t}, \qquad k = \omega\sqrt{\rho/G_c},"
        r" \qquad G_c = G\left(\sqrt{1 - 4h^2} + 2ih\right)",
    )
    chapter.text(site.applied_at, surface=site.surface_acceleration, outcrop=site.outcrop_acceleration)
    records = {
        chapter.say("plot.surface"): site.surface_record,
        chapter.say("plot.outcrop"): site.outcrop_record,
    }
    chapter.figure("histories", plot_records(records, language=chapter.language), motion=name)
    at = _most_strained(site)
    profiles = (
        site.modulus_ratio,
        site.damping,
        100 * site.shear_strain,
        site.shear_stress,
        1000 * site.displacement,
    )
    initial = site.column.initial_modulus[np.subtract(at, 1)]
    chapter.table(
        "peaks", _layer_rows(site, site.depth[at], initial, *(x[at] for x in profiles)), motion=name
    )


def _summary_row(chapter: Chapter, name: str, site: SiteResponse) -> tuple[str, ...]:
    across = site.tunnel_displacement
    slips = isinstance(site, NonlinearSite) and site.slips
    return (
        literal(name),
        chapter.say(f"label.{site.method}"),
        chapter.say(f"label.{site.converged}"),
        *map(figures, (site.natural_period, site.exact_period, 1000 * site.surface_displacement)),
        "–" if across is None else figures(1000 * across),
        chapter.say("label.slips") if slips else figures(100 * site.shear_strain.max()),
    )


def _working(chapter: Chapter, results: Results, name: str, site: SiteResponse) -> None:
    match site:
        case NonlinearSite():
            write_response(chapter, name, site)
            if site.guideline:
                chapter.section("guideline", motion=name)
                chapter.text("beside")
                if doubts := [x for x in site.guideline.warnings if x not in site.warnings]:
                    chapter.notices(notices(tuple(doubts)))
                _working(chapter, results, name, site.guideline)
        case ModalSite():
            write_first_mode(chapter, results, name, site.mode)
            if other := site.cosine or site.first_mode:
                write_first_mode(chapter, results, name, other.mode)
                side_by_side(chapter, name, [site, other])
        case SpectrumSite():
            _spectrum_method(chapter, name, site)
        case RecordSite():
            _multiple_reflection(chapter, name, site)


def write(chapter: Chapter, results: Results, sites: Mapping[str, SiteResponse]) -> None:
    chapter.table("responses", [_summary_row(chapter, *pair) for pair in sites.items()], text_columns=3)
    if not all(isinstance(site, ModalSite) for site in sites.values()):
        chapter.section("assumptions")
        curves = [layer.curve for layer in results.ground.layers]
        every = (site.guideline or site for site in sites.values())
        linear = next((site for site in every if isinstance(site, SpectrumSite | RecordSite)), None)
        chapter.assumptions(
            rigid=not results.ground.bedrock,
            linear=bool(linear),
            hyperbolic=any(isinstance(curve, HyperbolicCurve) for curve in curves),
            tabulated=any(isinstance(curve, TabulatedCurve) for curve in curves),
            darendeli="darendeli" in curves,
        )
        if linear:
            chapter.text("sublayers", count=len(linear.column.layer))
    if nonlinear := next((site for site in sites.values() if isinstance(site, NonlinearSite)), None):
        write_method(chapter, nonlinear)
    for name, site in sites.items():
        chapter.section("motion", motion=name)
        _working(chapter, results, name, site)
        if not isinstance(site, NonlinearSite):
            chapter.figure("profiles", plot_profiles(site, language=chapter.language), motion=name)
