"""The drive in soil that yields, and what follows it."""

import numpy as np

from tunnelkit.analyses.drive.soil_figures import plot_long_term, plot_reaction_curve, plot_yielded
from tunnelkit.analyses.support import SUPPORT
from tunnelkit.case.results import Results
from tunnelkit.core.formatting import as_given, figures
from tunnelkit.drive.long_term import YEAR, LongTerm
from tunnelkit.drive.nonlinear import NonlinearDrive
from tunnelkit.drive.real_soil import NonlinearAnalysis
from tunnelkit.drive.result import DriveAnalysis
from tunnelkit.fem.nonlinear.layers import LayeredSoil
from tunnelkit.ground.column import middles
from tunnelkit.ground.permeability import permeability
from tunnelkit.pages.blocks import literal
from tunnelkit.pages.chapter import Chapter


def _layers(chapter: Chapter, soil: LayeredSoil) -> None:
    ground = soil.ground
    depth = middles(ground.boundaries)
    at = soil.at(depth)
    cohesion, angle = soil.strength(depth)
    shear = at.lasting + at.springs.sum(axis=0)
    columns = np.array(
        [
            shear / 1000,
            at.bulk / 1000,
            cohesion,
            angle,
            np.minimum(soil.dilation_angle, angle) * ~soil.keeps_water,
        ]
    )
    rows = [
        (
            literal(ground.label(index)),
            chapter.say("label.undrained" if soil.keeps_water[index] else "label.drained"),
            *(figures(x, 3, trim=True) for x in values),
        )
        for index, values in enumerate(columns.T)
    ]
    chapter.table("soil", rows, text_columns=2)


def _stages(chapter: Chapter, found: NonlinearAnalysis) -> None:
    drives: list[NonlinearDrive] = [each for each in (found, found.contraction) if each.converged]
    rows = [
        (
            chapter.say(f"control.{drive.control}"),
            chapter.say(f"stage.{stage.name}"),
            *(
                f"{x:z.2f}"
                for x in (1000 * stage.max_settlement, 1000 * stage.max_heave, 100 * stage.area_loss)
            ),
            "–"
            if stage is not drive.stages[0] or drive.trough_width is None
            else f"{drive.trough_width:.2f}",
        )
        for drive in drives
        for stage in drive.stages
    ]
    if rows:
        chapter.table("nonlinear", rows, text_columns=2)
    if not found.converged:
        stage = chapter.say(f"stage.{found.failed_stage}")
        chapter.text(found.outcome, stage=stage, percent=100 * (found.share or 0))
    elif found.mesh_change is not None:
        chapter.text("mesh_change", segments=found.segments, percent=round(100 * found.mesh_change, 1))
    # The lining's stage unloads the soil again, so the yielding is at its widest before it.
    open_wall = [[x.model for x in drive.stages if x.name.endswith("tail_void")] for drive in drives]
    models = {
        chapter.say(f"control.{d.control}"): each[-1] for d, each in zip(drives, open_wall, strict=True)
    }
    failed = {} if found.converged else {chapter.say("label.last_equilibrium"): found.last}
    chapter.figure("yielded", plot_yielded(failed | models, language=chapter.language))


def _curve(chapter: Chapter, results: Results, found: NonlinearAnalysis) -> None:
    curve = found.reaction_curve
    support = results.need(SUPPORT)
    chapter.section("curve")
    if not len(curve.pressure):
        chapter.text("no_curve")
        return
    chapter.text("curve")
    state = "stands" if curve.stands else "falling" if curve.collapse_pressure is None else "levels_off"
    chapter.text(state, pressure=float(curve.pressure.min()), percent=100 * curve.area_loss[-1])
    pressures: dict[str, float | None] = {"minimum_pressure": support.minimum_pressure}
    if bounds := support.limit_analysis:
        pressures |= {"safe_pressure": bounds.safe_pressure, "collapse_pressure": bounds.collapse_pressure}
    chapter.text("bounds" if bounds else "no_bounds")
    chapter.figure("curve", plot_reaction_curve(curve, pressures, language=chapter.language))


def _long_term(chapter: Chapter, found: LongTerm) -> None:
    ground = found.model.ground.ground
    years = round(float(found.time[-1]) / YEAR, 6)
    chapter.section("long_term")
    chapter.text("long_term")
    rows = [
        (
            literal(ground.label(i)),
            chapter.say("label.given" if x.permeability else "label.assumed"),
            figures(permeability(x), 2),
        )
        for i, x in enumerate(ground.layers)
    ]
    chapter.table("permeability", rows, text_columns=2)
    both = []
    for each in filter(None, (found, found.other)):
        forces = ["–"] * 4
        if each.final_lining_load is not None:
            ring = each.linings[0]
            load = each.final_lining_load
            forces = [
                figures(x, 3)
                for x in (load, load / each.overburden, ring.axial.max(), np.abs(ring.moment).max())
            ]
        name = chapter.say(f"label.{each.lining}") + (chapter.say("label.designed") if each is found else "")
        both.append((name, f"{1000 * each.max_settlement:.1f}", *forces))
    chapter.table("long_term", both, years=as_given(years))
    chapter.figure("long_term", plot_long_term(found, language=chapter.language))


def write(chapter: Chapter, results: Results, drive: DriveAnalysis, found: NonlinearAnalysis) -> None:
    chapter.section("real_soil")
    chapter.text("yielding")
    chapter.text(found.soil_model)
    _layers(chapter, found.last.ground)
    loss = " / ".join(dict.fromkeys(as_given(round(100 * each.volume_loss, 9)) for each in drive.gaussian))
    chapter.text(f"by_{found.control}", percent=loss)
    chapter.text("by_contraction", percent=loss)
    if drive.model.section.lining:
        friction = found.options.wall_friction
        chapter.text("bonded" if friction is None else "slips", share=friction or 0)
    _stages(chapter, found)
    _curve(chapter, results, found)
    if found.long_term:
        _long_term(chapter, found.long_term)
