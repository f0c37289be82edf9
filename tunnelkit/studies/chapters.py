"""The report's chapters on sizing and on uncertainty."""

from collections.abc import Iterable, Sequence

from tunnelkit.core.words import Words
from tunnelkit.pages.blocks import Prose, literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.studies import figures, wording
from tunnelkit.studies.sensitivity import Sensitivity
from tunnelkit.studies.sizing import Sizing

MOST_ERRORS = 20


def _say(chapter: Chapter, sentences: Iterable[str]) -> None:
    chapter.blocks.append(Prose(literal(Words(chapter.language).entry("case.space").join(sentences))))


def _literal(rows: Iterable[Sequence[str]]) -> list[list[str]]:
    return [list(map(literal, row)) for row in rows]


def _errors(chapter: Chapter, errors: list[str]) -> None:
    if errors:
        chapter.section("errors")
        chapter.items([*map(literal, errors[:MOST_ERRORS]), *(["…"] if len(errors) > MOST_ERRORS else [])])


def write_sizing(chapter: Chapter, found: Sizing, *, in_report: bool = True) -> None:
    words = Words(chapter.language)
    _say(chapter, wording.sizing_sentences(found, words))
    if in_report and (lining := found.case.given_tunnel.lining):
        chapter.text("own", thickness=wording.millimetres(lining.thickness))
    chapter.section("method")
    chapter.assumptions()
    chapter.section("candidates")
    chapter.figure("chart", figures.plot_sizing(found, language=chapter.language))
    rows = [wording.candidate_cells(candidate, words) for candidate in found.candidates]
    chapter.table("candidates", _literal(rows), text_columns=4)
    if any("§" in row[2] for row in rows):
        chapter.text("partly")
    _errors(chapter, wording.sizing_errors(found, words))


def write_uncertainty(chapter: Chapter, found: Sensitivity) -> None:
    words, (opening, *tests) = Words(chapter.language), found.advice(chapter.language)
    chapter.section("advice")
    _say(chapter, [opening])
    chapter.items(map(literal, tests), marker="1.")
    chapter.text("caveat")
    chapter.section("inputs")
    _say(chapter, wording.sensitivity_sentences(found, words))
    if telling := wording.telling(found):
        chapter.figure("tornado", figures.plot_tornado(found, language=chapter.language))
        chapter.table(
            "inputs", _literal(wording.effect_cells(found.case, x, words) for x in telling), text_columns=3
        )
    if samples := found.samples:
        chapter.section("samples")
        _say(chapter, wording.sample_sentences(samples, words))
        chapter.table("spread", _literal(wording.spread_rows(samples, words)))
    _errors(chapter, wording.errors_of(found, words))
