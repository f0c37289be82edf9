"""The studies in words and rows, as the terminal, the report and the workbench all show them."""

from collections.abc import Iterator, Sequence
from math import pi

from tunnelkit.analyses.labels import Labels
from tunnelkit.analyses.lining import LiningCheckTable
from tunnelkit.case.findings import Finding, rounded_up
from tunnelkit.case.schema import Case
from tunnelkit.core.formatting import figures, wrapped
from tunnelkit.core.words import Words, within_a_sentence
from tunnelkit.studies.candidates import Candidate
from tunnelkit.studies.cover import AlignmentSizing, SegmentType
from tunnelkit.studies.effects import Effect, finite, greatest_load
from tunnelkit.studies.sensitivity import Sensitivity
from tunnelkit.studies.sizing import Sizing
from tunnelkit.studies.spread import Samples, Share
from tunnelkit.studies.trials import VariantRun

MOST_NAMED = 6


def millimetres(thickness: float) -> str:
    return figures(1e3 * thickness, trim=True)


def square_millimetres(steel: float | None) -> str:
    return figures(1e6 * steel, 5, trim=True) if steel else "–"


def segment(of: Candidate | SegmentType, words: Words) -> str:
    values = {"thickness": millimetres(of.thickness), "steel": square_millimetres(of.steel)}
    return words("sizing.text.segment" if of.steel else "sizing.text.no_bars", **values)


def _listed(findings: Sequence[Finding], words: Words) -> str:
    def one(finding: Finding) -> str:
        state = words(
            f"summary.verdict.{finding.verdict if finding.verdict in ('fail', 'incomplete') else 'in_doubt'}"
        )
        used = finding.exceeds and finding.utilisation is not None
        return words(
            "sizing.text.stop",
            finding=within_a_sentence(finding.label(words)),
            why=finding.shown_utilisation if used else state,
        )

    more = ["…"] if len(findings) > MOST_NAMED else []
    return words.entry("uncertainty.text.separator").join([*map(one, findings[:MOST_NAMED]), *more])


def _bars(case: Case, chosen: Candidate, words: Words) -> Iterator[str]:
    """Say which bars were checked, since the same area in fewer and thicker bars has wider cracks."""
    bars = case.table(LiningCheckTable).reinforcement
    if chosen.steel and bars and bars.bar_diameter:
        spacing = pi * bars.bar_diameter**2 / 4 / chosen.steel
        yield words(
            "sizing.text.bars", diameter=millimetres(bars.bar_diameter), spacing=f"{1e3 * spacing:.0f}"
        )


def _aside(name: str, words: Words) -> str:
    analysis, _, finding = name.partition(".")
    return within_a_sentence(
        words(f"{analysis}.finding.{finding}") if finding else Labels(words).name((name,))
    )


def sizing_errors(found: Sizing, words: Words) -> list[str]:
    """Why candidates could not be run. A reason that holds for a whole thickness is given once."""
    lines = []
    for candidate in (each for each in found.candidates if each.error):
        alike = all(
            x.error == candidate.error for x in found.candidates if x.thickness == candidate.thickness
        )
        thickness = words("sizing.text.thickness", thickness=millimetres(candidate.thickness))
        lines.append(f"{thickness if alike else segment(candidate, words)}: {candidate.error}")
    return list(dict.fromkeys(lines))


def sizing_sentences(found: Sizing, words: Words) -> Iterator[str]:
    """What was chosen, or what stops the nearest."""
    if (best := found.chosen) and best.worst:
        yield words("sizing.text.chosen", segment=segment(best, words))
        yield words(
            "summary.text.governs_by",
            finding=best.worst.label(words),
            utilisation=best.worst.shown_utilisation,
        )
        values = {"concrete": figures(best.concrete_volume, 3), "steel": figures(best.steel_volume, 3)}
        inner = figures(best.outer_diameter - 2 * best.thickness, trim=True)
        yield words("sizing.text.quantities", mass=figures(best.mass, 3), inner=inner, **values)
        yield from _bars(found.case, best, words)
        yield words("sizing.text.made")
    elif nearest := found.nearest:
        yield words("sizing.text.none", segment=segment(nearest, words), stops=_listed(found.stops, words))
        if not nearest.whole:
            left = (Labels(words).name((x,)) for x in found.case.plan() if x not in nearest.trial.ran)
            yield words(
                "sizing.text.not_whole", analyses=words.entry("uncertainty.text.separator").join(left)
            )
        if nearest.verdict != "fail":
            yield words("sizing.text.doubted")
        elif fixed := [finding for finding in found.stops if finding.exceeds and found.is_fixed(finding)]:
            keys = " ".join(f"--set-aside {key}" for key in dict.fromkeys(finding.key for finding in fixed))
            yield words("sizing.text.fixed", findings=_listed(fixed, words), options=keys)
    else:
        errors = [candidate.error for candidate in found.candidates if candidate.error]
        yield words("sizing.text.unrun", error=errors[0]) if errors else words("sizing.text.no_limit")
    if found.set_aside:
        names = words.entry("uncertainty.text.separator").join(_aside(x, words) for x in found.set_aside)
        yield words("sizing.text.aside", findings=names)
    if found.unmet:
        yield words("sizing.text.unmet", findings=_listed(found.unmet, words))
    if refused := sum(bool(candidate.error) for candidate in found.candidates):
        yield words("sizing.text.refused", count=refused)


def candidate_cells(candidate: Candidate, words: Words) -> list[str]:
    """Return a candidate's row of cells, for the heading `sizing.heading.candidates`."""
    worst, verdict = candidate.worst, candidate.verdict
    partly = " §" if candidate.passes_in_part else ""
    return [
        millimetres(candidate.thickness),
        square_millimetres(candidate.steel),
        words(f"summary.verdict.{verdict}") + partly
        if verdict
        else (words("sizing.text.not_run") if candidate.error else ""),
        worst.label(words) if worst else "",
        worst.shown_utilisation if worst else "",
        figures(candidate.concrete_volume, 3),
        figures(candidate.steel_volume, 3),
    ]


def alignment_sentences(found: AlignmentSizing, words: Words) -> Iterator[str]:
    total = len(found.sections) + len(found.errors)
    yield words("sizing.text.types", count=len(found.types), served=len(found.assigned), total=total)
    for each in found.types:
        names = words.entry("uncertainty.text.separator").join(each.sections)
        outer = figures(each.outer_diameter, trim=True)
        yield words("sizing.text.type", segment=segment(each, words), outer=outer, sections=names)
    if found.assigned:
        yield words("sizing.text.made")
    for name, sizing in found.sections.items():
        if name not in found.assigned:
            yield f"{name}: " + words.entry("case.space").join(sizing_sentences(sizing, words))
        elif unmet := sizing.unmet_by(found.assigned[name]):
            yield f"{name}: " + words("sizing.text.unmet", findings=_listed(unmet, words))
    yield from (f"{name}: {error}" for name, error in found.errors.items())


def input_label(case: Case, effect: Effect, words: Words, room: int = 200) -> str:
    """A layer's name is cut to `room` columns."""
    key = effect.input.key
    if key[:2] == ("ground", "layers") and isinstance(index := key[2], int):
        labels = Labels(words)
        name, *more = wrapped(case.ground.layers[index].name, room) or [""]
        return f"{labels.table(key[:3], name + '…' if more else name)} / {labels.name(key)}"
    return Labels(words).path(key)


def input_range(effect: Effect, words: Words) -> str:
    low, high = (figures(end, 3, trim=True) for end in (effect.input.low, effect.input.high))
    return words("uncertainty.text.range", low=low, high=high, unit=effect.input.quantity.unit).strip()


def _utilisation(trial: VariantRun, words: Words) -> str:
    if (load := greatest_load(trial)) is None:
        return words("sizing.text.not_run") if trial.error else "–"
    return "∞" if finite(load) is None else rounded_up(load)


def effect_cells(case: Case, effect: Effect, words: Words) -> list[str]:
    """Return an input's row of cells, for the heading `uncertainty.heading.inputs`."""
    moved, by = effect.most_moved
    amount = "∞" if finite(by) is None else f"{by:.2f}" if effect.loads else f"{100 * by:.0f} %"
    return [
        input_label(case, effect, words),
        input_range(effect, words),
        words("sizing.text.stop", finding=moved.label(words), why=amount) if moved else "",
        *(_utilisation(trial, words) for trial in effect.ends),
        "–" if effect.reach is None else "∞" if effect.swing is None else f"{effect.swing:.2f}",
    ]


def telling(found: Sensitivity) -> list[Effect]:
    """The inputs that moved any finding, or could not be run."""
    return [effect for effect in found.inputs if effect.most_moved[0] or effect.errors]


def sensitivity_sentences(found: Sensitivity, words: Words) -> Iterator[str]:
    labels, separator = Labels(words), words.entry("uncertainty.text.separator")
    own = "given" if found.inputs[0].input.source == "given" else "customary"
    yield words(f"uncertainty.text.{own}", count=len(found.inputs))
    if found.verdict:
        verdict = words(f"summary.verdict.{found.verdict}")
        yield words("uncertainty.text.base", verdict=verdict, utilisation=_utilisation(found.base, words))
    if left := [name for name in found.case.plan() if name not in found.analyses]:
        yield words(
            "uncertainty.text.left_out", analyses=separator.join(labels.name((name,)) for name in left)
        )
    if idle := len(found.inputs) - len(telling(found)):
        yield words("uncertainty.text.idle" + ("" if found.verdict else "_values"), count=idle)
    if found.unvaried:
        names = separator.join(dict.fromkeys(within_a_sentence(labels.name(key)) for key in found.unvaried))
        yield words("uncertainty.text.unvaried", count=len(found.unvaried), names=names)


def _percent(share: float) -> str:
    return f"{100 * share:.0f}" if share >= 0.095 or not share else f"{100 * share:.1f}"


def _share(share: Share, words: Words) -> str:
    least, most = map(_percent, share.interval)
    return words("uncertainty.text.share", share=_percent(share.failing_share), least=least, most=most)


def sample_sentences(samples: Samples, words: Words) -> Iterator[str]:
    yield words("uncertainty.text.sampled", count=str(samples.count), seed=str(samples.seed))
    if any(each.limited for each in samples.findings):
        yield words("uncertainty.text.failing", failing=str(samples.failing), share=_share(samples, words))
    if samples.unknown:
        yield words(
            "uncertainty.text.unknown",
            unrun=str(len(samples.not_run)),
            others=str(samples.unknown - len(samples.not_run)),
        )
    elif any(each.unknown for each in samples.findings if each.limited):
        yield words("uncertainty.text.unknown_checks")


def spread_rows(samples: Samples, words: Words) -> list[list[str]]:
    """Give a row of cells for each finding, for the heading `uncertainty.heading.spread`."""
    return [
        [
            each.finding.label(words),
            *map(each.finding.shown, (each.p5, each.p50, each.p95)),
            str(each.found),
            _share(each, words) if each.limited else "",
        ]
        for each in samples.findings
    ]


def errors_of(found: Sensitivity, words: Words) -> list[str]:
    """Why each end or sample could not be run."""
    ends = [f"{input_label(found.case, x, words)}: {error}" for x in found.inputs for error in x.errors]
    unrun = found.samples.not_run if found.samples else ()
    return [*ends, *(words("uncertainty.text.sample", number=str(x.number), error=x.error) for x in unrun)]
