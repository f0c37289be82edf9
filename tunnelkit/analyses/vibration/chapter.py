"""Vibration at the receivers and along the surface."""

from tunnelkit.analyses.vibration import figures as plots
from tunnelkit.analyses.vibration.table import VibrationTable
from tunnelkit.case.results import Results
from tunnelkit.core.formatting import as_given, figures
from tunnelkit.pages.blocks import literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.vibration.analysis import SlabEffect, VibrationAnalysis
from tunnelkit.vibration.loads import PointLoad

MOST_COLUMNS = 6


def _level(value: float | None) -> str:
    return "–" if value is None else f"{value:z.1f}"


def _model(chapter: Chapter, found: VibrationAnalysis) -> None:
    ground = found.section.ground
    solved = found.transfer
    highest = found.highest_frequency
    chapter.section("model")
    chapter.text(
        "model", width=solved.width, bottom=solved.bottom, highest=highest, unknowns=str(found.unknowns)
    )
    names = [
        *(literal(ground.label(index)) for index in range(len(ground.layers))),
        chapter.say("label.bedrock"),
    ]
    rows = [
        (name, *(figures(value, 3) for value in (*medium, medium[1] / highest)))
        for name, medium in zip(names, found.section.media, strict=False)
    ]
    chapter.table("media", rows)


def _receivers(chapter: Chapter, found: VibrationAnalysis, names: list[str]) -> None:
    chapter.section("receivers")
    if found.averaging_time:
        chapter.text("history", highest=found.highest_frequency, time=found.averaging_time)
    else:
        chapter.text("harmonic")
    if found.slab:
        chapter.text("with_slab")
    rows = [
        (
            name,
            as_given(r.offset),
            as_given(r.depth),
            *(
                figures(x, 3)
                for x in (1e6 * r.peak_displacement, 1000 * r.peak_velocity, r.peak_acceleration)
            ),
            _level(r.acceleration_level),
            _level(r.vibration_level),
        )
        for name, r in zip(names, found.receivers, strict=True)
    ]
    chapter.table("receivers", rows)
    level = found.receivers[0].acceleration_level
    chapter.equation(
        "level",
        r"L_a &= 20\log_{10}(a_{rms}/a_0) = 20\log_{10}(<rms>/<reference>) = <level>\,\mathrm{dB}",
        rms=found.reference_acceleration * 10 ** (level / 20),
        reference=found.reference_acceleration,
        level=level,
    )
    if not found.averaging_time:
        return
    chapter.figure("histories", plots.plot_histories(found, language=chapter.language))
    chapter.figure("bands", plots.plot_bands(found, language=chapter.language))
    columns = {
        chapter.say("label.receiver", number=str(n)): r.band_acceleration_level
        for n, r in enumerate(found.receivers, 1)
    }
    columns |= {chapter.say("label.loss"): found.slab.insertion_loss} if found.slab else {}
    for first in range(0, len(columns), MOST_COLUMNS):
        shown = list(columns)[first : first + MOST_COLUMNS]
        bands = [
            (as_given(f), *(_level(columns[name][i]) for name in shown))
            for i, f in enumerate(found.band_frequency)
        ]
        chapter.table("bands", bands, heading=[chapter.say("label.band"), *shown], text_columns=0)


def _slab(chapter: Chapter, found: VibrationAnalysis, effect: SlabEffect, names: list[str]) -> None:
    chapter.section("slab")
    chapter.equation(
        "slab",
        r"T &= \frac{Z}{Z(1 - m\omega^2\alpha) - r^2}, \qquad Z = 1 + 2ihr, \qquad r = f/f_0",
        r"m &= <mass>\,\mathrm{t/m}, \qquad f_0 = <frequency>\,\mathrm{Hz}, \qquad h = <damping>",
        **vars(effect.slab),
    )
    rows = [
        (
            name,
            *(figures(1000 * r.peak_velocity, 3) for r in pair),
            *(_level(r.vibration_level) for r in pair),
        )
        for name, *pair in zip(names, effect.receivers_without, found.receivers, strict=True)
    ]
    chapter.table("slab", rows)
    chapter.figure("slab", plots.plot_insertion_loss(found, language=chapter.language))


def write(chapter: Chapter, results: Results, found: VibrationAnalysis) -> None:
    table = results.case.table(VibrationTable)
    names = [f"{n} {literal(receiver.name)}" for n, receiver in enumerate(table.receivers, 1)] or ["1"]
    chapter.section("assumptions")
    point = isinstance(found.load, PointLoad)
    lined = bool(results.case.given_tunnel.lining)
    chapter.assumptions(
        point=point, lining=lined and not point, **dict.fromkeys(("source", "load", "method"), not point)
    )
    _model(chapter, found)
    _receivers(chapter, found, names)
    chapter.section("surface")
    chapter.figure("surface", plots.plot_surface(found, language=chapter.language))
    if found.slab:
        _slab(chapter, found, found.slab, names)
