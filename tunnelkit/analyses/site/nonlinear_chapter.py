"""The nonlinear response: its method once, and then each motion's results."""

from collections.abc import Iterator, Sequence

import numpy as np

from tunnelkit.analyses.site.nonlinear_figures import plot_histories, plot_loops, plot_methods, typical_record
from tunnelkit.core.formatting import as_given, figures
from tunnelkit.ground.permeability import permeability
from tunnelkit.ground.shear_strength import has_strength, strength_parameters
from tunnelkit.pages.blocks import literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.free_field import soil_label
from tunnelkit.seismic.nonlinear import pore_pressure
from tunnelkit.seismic.nonlinear.response import NonlinearSite
from tunnelkit.seismic.nonlinear.trial import Trial
from tunnelkit.seismic.site.response import SiteResponse


def _millimetres(value: float | None) -> str:
    return "–" if value is None else figures(1000 * value, 3)


def _strength_rows(chapter: Chapter, site: NonlinearSite) -> Iterator[list[str]]:
    ground = site.column.ground
    trial = site.trials[0]
    for index, layer in enumerate(ground.layers):
        strength = trial.strength[site.column.layer == index] / trial.strength_factor
        found = strength_parameters(layer) if np.isfinite(strength[0]) else None
        source = ("given" if has_strength(layer) else "assumed") if found else "curve_alone"
        span = "–".join(dict.fromkeys(figures(x, 3) for x in strength[[0, -1]])) if found else "–"
        yield [
            literal(ground.label(index)),
            chapter.say("label.linear" if layer.curve == "linear" else f"label.{source}"),
            *([figures(x, 3, trim=True) for x in found] if found else "––"),
            span,
        ]


def write_method(chapter: Chapter, site: NonlinearSite) -> None:
    chapter.section("nonlinear")
    chapter.text("nonlinear")
    chapter.equation(
        "backbone",
        r"\tau &= \tau_1 + \frac{G_td}{1 + G_td/(S - \tau_1)}, \qquad d = \gamma - \gamma_1,"
        r" \qquad S = f\,(c + \sigma'_v\tan\phi)",
    )
    chapter.equation(
        "loops", r"\tau &= FT + (1 - F)\,G_m\gamma, \qquad F = \min\left(1, \frac{h - h_0}{h_{Masing}}\right)"
    )
    chapter.table("strengths", list(_strength_rows(chapter, site)), text_columns=2)
    chapter.text("trials", factors=", ".join(dict.fromkeys(as_given(x.strength_factor) for x in site.trials)))
    if site.pore_ratio is not None:
        chapter.equation(
            "pore_pressure",
            r"s &= \mathrm{sign}\,\tau\left(\frac{|\tau|}{\sigma'_vR_L}\right)^{<power>},"
            r" \qquad D = \sum\frac{|\Delta s|}{<path>},"
            r" \qquad r_u = \frac{2}{\pi}\arcsin D^{1/<shape>} \le <greatest>",
            r"G/G_0 &\propto \sqrt{1 - r_u}, \qquad S \propto 1 - r_u^{<weakening>}",
            power=1 / pore_pressure.SLOPE,
            path=4 * pore_pressure.CYCLES,
            shape=2 * pore_pressure.SHAPE,
            greatest=pore_pressure.GREATEST_RATIO,
            weakening=pore_pressure.WEAKENING,
        )


def side_by_side(
    chapter: Chapter, name: str, sites: Sequence[SiteResponse], trials: Sequence[Trial] = ()
) -> None:
    """Write a table and a figure that compare the methods. The design takes the first of the `sites`."""
    axis = np.array([np.mean(sites[0].span)])

    def row(label: str, found: SiteResponse | Trial, stress: float) -> list[str]:
        moved = map(_millimetres, (found.surface_displacement, found.tunnel_displacement))
        return [label, figures(found.natural_period, 3), *moved, figures(stress, 3)]

    labels = [chapter.say(f"label.{site.method}") for site in sites]
    labels[0] = chapter.say("label.design", method=labels[0])
    design, *others = (row(label, x, x.peak_stress(axis)[0]) for label, x in zip(labels, sites, strict=True))
    each = [row(soil_label(chapter, x), x, x.stress_at(axis, x.stress)[0]) for x in trials]
    chapter.table("methods", [design, *each, *others], motion=name, depth=axis[0])
    named = {chapter.say(f"label.{site.method}"): site for site in sites}
    chapter.figure("methods", plot_methods(named, language=chapter.language), motion=name)


def _records(chapter: Chapter, name: str, site: NonlinearSite) -> None:
    trial = site.design_trial
    across = trial.record_tunnel_displacement
    columns = (
        np.array([record.peak_acceleration for record in site.records]),
        trial.record_surface_acceleration,
        1000 * trial.record_surface_displacement,
        None if across is None else 1000 * across,
    )
    rows = [
        [str(index + 1), *("–" if x is None else figures(x[index], 3) for x in columns)]
        for index in range(len(site.records))
    ]
    rows.append(
        [chapter.say("label.mean"), *("–" if x is None else f"**{figures(x.mean(), 3)}**" for x in columns)]
    )
    rows.append(
        [
            chapter.say("label.spread"),
            *("–" if x is None else f"{100 * x.std(ddof=1) / x.mean():.0f} %" for x in columns),
        ]
    )
    chapter.table("records", rows, motion=name, soil=soil_label(chapter, trial))


def write_response(chapter: Chapter, name: str, site: NonlinearSite) -> None:
    ground = site.column.ground
    base = "rigid" if not ground.bedrock else site.applied_at
    chapter.text(f"base_{base}")
    chapter.text("halving", count=len(site.column.layer), change=f"{100 * site.mesh_change:.1f}")
    side_by_side(chapter, name, [site, *filter(None, [site.guideline])], site.trials)
    if len(site.records) > 1:
        _records(chapter, name, site)
    if site.slips:
        rows = [
            (
                literal(ground.label(x.layer - 1)),
                f"{as_given(x.top)}–{as_given(x.bottom)}",
                _millimetres(x.slip),
            )
            for x in site.slips
        ]
        chapter.table("slips", rows, motion=name)
    values = {
        "motion": name,
        "record": typical_record(site) + 1,
        "soil": soil_label(chapter, site.design_trial),
    }
    chapter.figure("in_time", plot_histories(site, language=chapter.language), **values)
    chapter.figure("loops", plot_loops(site, language=chapter.language), **values)
    if (ratio := site.pore_ratio) is not None:
        rows = [
            (
                literal(ground.label(index)),
                f"{permeability(layer):.0e}",
                f"{ratio[1:-1][site.column.layer == index].max():.2f}",
            )
            for index, layer in enumerate(ground.layers)
        ]
        chapter.table("pore_pressure", rows, motion=name)
