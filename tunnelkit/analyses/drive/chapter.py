"""Ground movement from driving: the model, its loads and what moves."""

from collections.abc import Sequence

import numpy as np

from tunnelkit.analyses.drive import damage_chapter, fit_chapter, soil_chapter
from tunnelkit.analyses.drive import figures as plots
from tunnelkit.analyses.face import FaceTable
from tunnelkit.case.results import Results
from tunnelkit.core.formatting import as_given, figures
from tunnelkit.drive.defaults import SourcedDriving
from tunnelkit.drive.result import DriveAnalysis
from tunnelkit.drive.three_dimensions import VERTICAL
from tunnelkit.fem import Hole
from tunnelkit.ground.at_rest import at_rest_ratio, at_rest_stresses
from tunnelkit.pages.blocks import literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.mesh import plot_mesh


def _model(chapter: Chapter, drive: DriveAnalysis) -> None:
    section = drive.model.section
    mesh = drive.model.mesh
    ground = section.ground
    left, right = section.sides
    chapter.section("model")
    chapter.text(section.base, triangles=str(len(mesh.triangles)), left=left, right=right)
    chapter.figure("mesh", plot_mesh(mesh, levels=list(ground.boundaries), language=chapter.language))
    check = drive.refinement
    rows = []
    for key in ("segments", "unknowns"):
        rows.append(
            (chapter.say(f"label.{key}"), str(getattr(check.coarse, key)), str(getattr(check.fine, key)), "")
        )
    for key, scale in (
        {"surface": 1000, "convergence": 1000} | ({"moment": 1} if section.lining else {})
    ).items():
        values = (figures(scale * getattr(each, key)) for each in (check.coarse, check.fine))
        rows.append((chapter.say(f"label.{key}"), *values, f"{100 * check.change(key):.2f}"))  # type: ignore[arg-type]
    chapter.table("refinement", rows)
    feet = ground.boundaries[1:]
    horizontal, vertical = at_rest_stresses(ground, feet * (1 - 1e-12)).T
    columns = np.array(
        [
            feet,
            [at_rest_ratio(ground, i) for i in range(len(feet))],
            vertical,
            ground.pore_pressure(feet),
            horizontal,
        ]
    ).T
    chapter.table(
        "stresses", [(literal(ground.label(i)), *map(figures, row)) for i, row in enumerate(columns)]
    )


def _factors(chapter: Chapter, sourced: SourcedDriving) -> None:
    pair = sourced.thrust_factor, sourced.tail_factor
    if not (found := pair[0] or pair[1]):
        return
    rows = [
        (
            str(point + 1),
            chapter.say("label.vertical" if down else "label.horizontal"),
            *(figures(place[point], trim=True) for place in (found.offset, found.depth)),
            *(f"{factor.beta[point]:z.2f}" if factor else "–" for factor in pair),
        )
        for point, down in enumerate(VERTICAL)
    ]
    chapter.table("factors", rows, text_columns=2)


def _loads(chapter: Chapter, sourced: SourcedDriving, tunnel: Hole) -> None:
    driving = sourced.driving
    rows = []
    sources = {
        "face_force": "ground",
        "beta_j": "computed" if sourced.thrust_factor else "paper",
        "beta_t": "computed" if sourced.tail_factor else "paper",
        "beta_s": "terzaghi" if sourced.loosening else "default",
    }
    for key, unit in driving.KEYS.items():
        source = sources.get(key, "default") if getattr(sourced.given, key) is None else "given"
        name = chapter.say(f"key.{key}")
        rows.append((name, chapter.say(f"label.{source}"), f"{figures(getattr(driving, key))} {unit}"))
    chapter.table("driving", rows, text_columns=2)
    _factors(chapter, sourced)
    chapter.equation(
        "push",
        r"q_j &= \beta_j\frac{P_j - P_0}{A_s}"
        r" = <beta_j> \times \frac{<thrust> - <face_force>}{<area>} = <push>\,\mathrm{kPa}",
        area=tunnel.area,
        push=driving.push(tunnel.area),
        **vars(driving),
    )
    if loose := sourced.loosening:
        chapter.equation(
            "terzaghi",
            r"\beta_s &= \frac{\sigma_t + u}{\sigma_v}"
            r" = \frac{<soil_pressure> + <water_pressure>}{<overburden>} = <beta>",
            beta=loose.beta_s,
            **vars(loose),
        )
    chapter.equation(
        "release",
        r"\Delta p &= \beta_t(\sigma - p_t) = <beta_t>\,(\sigma - <tail_pressure>\,\mathrm{kPa})",
        r"p &= \beta_s\sigma_0 - \Delta p = <beta_s>\,\sigma_0 - \Delta p",
        **vars(driving),
    )


def _movement(chapter: Chapter, drive: DriveAnalysis) -> None:
    section = drive.model.section
    stages = drive.stages
    language = chapter.language
    chapter.section("movement")
    lengths = ("max_settlement", "max_heave", "horizontal_convergence", "vertical_convergence")
    rows = [
        (
            chapter.say(f"stage.{stage.name}"),
            *(f"{1000 * getattr(stage, key):z.2f}" for key in lengths),
            *(f"{100 * share:z.3f}" for share in (stage.volume_loss, stage.area_loss)),
        )
        for stage in stages
    ]
    chapter.table("stages", rows)
    chapter.text("rebound", settlement=f"{1000 * drive.settlement_without_rebound:.2f}")
    chapter.figure("troughs", plots.plot_troughs(section, stages, language=language), depth="0")
    for index, line in enumerate(stages[0].troughs):
        plot = plots.plot_troughs(section, stages, trough=index, language=language)
        chapter.figure("troughs", plot, depth=as_given(float(line.depth)))
    for first in range(0, len(stages[0].boreholes), plots.MOST_BOREHOLES):
        chapter.figure("boreholes", plots.plot_boreholes(section, stages, first=first, language=language))
    for first in range(0, len(stages), 3):
        chapter.figure(
            "contours", plots.plot_contours(drive.model, stages[first : first + 3], language=language)
        )


def _span(chapter: Chapter, values: Sequence[float]) -> str:
    return chapter.say("label.range", least=figures(min(values), 3), most=figures(max(values), 3))


def _lining(chapter: Chapter, drive: DriveAnalysis) -> None:
    last = drive.stages[-1]
    chapter.section("lining")
    for index in range(len(last.linings)):
        plot = plots.plot_lining(last, tunnel=index, language=chapter.language)
        chapter.figure("lining", plot, number=str(index + 1))
    changes = {stage.name: change for stage in drive.stages if (change := stage.first_lining_change)}
    rows = [
        (
            chapter.say(f"stage.{name}"),
            *(_span(chapter, list(x)) for x in (c.moment, c.axial, 1000 * c.convergence, c.earth_pressure)),
        )
        for name, c in changes.items()
    ]
    if rows:
        chapter.table("change", rows)
        chapter.figure("change", plots.plot_lining(last, language=chapter.language))


def _along(chapter: Chapter, drive: DriveAnalysis) -> None:
    chapter.section("along")
    first = drive.profiles[0]
    chapter.equation(
        "reach",
        r"a_j &= (z + D/2)\tan(45° + \phi/2)"
        r" = (<height> + <diameter>/2)\tan(45° + <friction_angle>°/2) = <aj>\,\mathrm{m}",
        r"a_t &= z - D/2 + L_t/2 = <height> - <diameter>/2 + <tail_length>/2 = <at>\,\mathrm{m},"
        r" \qquad L = <shield_length>\,\mathrm{m}",
        aj=first.thrust_reach,
        at=first.tail_reach,
        **vars(first),
    )
    chapter.figure("profile", plots.plot_profiles(drive.profiles, language=chapter.language))


def write(chapter: Chapter, results: Results, drive: DriveAnalysis) -> None:
    damage_chapter.write_decision(chapter, drive)
    chapter.section("assumptions")
    chapter.assumptions(lining=bool(results.case.given_tunnel.lining))
    _model(chapter, drive)
    for number, (sourced, tunnel) in enumerate(
        zip(drive.sourced, drive.model.section.tunnels, strict=True), 1
    ):
        chapter.section("loads", number=str(number))
        _loads(chapter, sourced, tunnel)
    _movement(chapter, drive)
    if drive.model.section.lining:
        _lining(chapter, drive)
    if drive.profiles:
        _along(chapter, drive)
    damage_chapter.write_gaussian(chapter, drive, results.case.table(FaceTable).shield)
    if drive.nonlinear:
        soil_chapter.write(chapter, results, drive, drive.nonlinear)
    if drive.fitted:
        fit_chapter.write(chapter, drive, drive.fitted)
    damage_chapter.write_design(chapter, drive)


def remarks(chapter: Chapter, results: Results, drive: DriveAnalysis) -> None:
    if drive.buildings:
        worst = max(drive.buildings, key=lambda damage: damage.tensile_strain)
        chapter.text("worst_damage", category=chapter.say(f"category.{worst.category}"), name=worst.name)
