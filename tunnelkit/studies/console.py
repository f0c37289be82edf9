"""The studies as plain text, with charts of characters."""

from collections.abc import Iterable, Iterator

from tunnelkit.core.formatting import one_line, wrapped
from tunnelkit.core.result import Table
from tunnelkit.core.words import Words
from tunnelkit.studies import wording
from tunnelkit.studies.cover import AlignmentSizing
from tunnelkit.studies.effects import Effect
from tunnelkit.studies.sensitivity import Sensitivity
from tunnelkit.studies.sizing import Sizing

COLUMNS = 100
BAR = 12
MOST_ROWS = 20
MOST_ERRORS = 10


def _paragraph(sentences: Iterable[str], words: Words) -> str:
    return "\n".join(wrapped(words.entry("case.space").join(sentences), COLUMNS))


def _errors(errors: list[str]) -> list[str]:
    lines = [*map(one_line, errors[:MOST_ERRORS]), *(["…"] if len(errors) > MOST_ERRORS else [])]
    return ["\n".join(lines)] if lines else []


def _chart(found: Sizing, words: Words) -> str:
    cells: dict[float, list[str]] = {}
    for each in found.candidates:
        used = each.worst.shown_utilisation if each.worst else "–"
        marked = (
            f"[{used}]"
            if each is found.chosen
            else used
            + {"pass": " §" if each.passes_in_part else "", "fail": " x"}.get(each.verdict or "", " ?")
        )
        cells.setdefault(each.thickness, []).append(marked)
    heading = [
        words("sizing.text.corner"),
        *dict.fromkeys(wording.square_millimetres(x.steel) for x in found.candidates),
    ]
    rows = [[wording.millimetres(thickness), *row] for thickness, row in cells.items()]
    return f"{_paragraph([words('sizing.text.chart')], words)}\n{Table(heading, rows)}"


def sizing_text(found: Sizing, language: str) -> str:
    words = Words(language)
    rows = [wording.candidate_cells(candidate, words) for candidate in found.candidates]
    partly = [_paragraph([words("sizing.text.partly")], words)] if any("§" in row[2] for row in rows) else []
    errors = wording.sizing_errors(found, words)
    table = str(Table(words.entry("sizing.heading.candidates"), rows))
    closing = _paragraph(wording.sizing_sentences(found, words), words)
    return "\n\n".join([table, *partly, *_errors(errors), _chart(found, words), closing])


def alignment_text(found: AlignmentSizing, language: str) -> str:
    words = Words(language)
    rows = [[name, *wording.candidate_cells(candidate, words)] for name, candidate in found.assigned.items()]
    table = Table([words("sizing.text.section"), *words.entry("sizing.heading.candidates")], rows)
    lines = (_paragraph([line], words) for line in wording.alignment_sentences(found, words))
    return "\n\n".join([*([str(table)] if rows else []), *lines])


def _bars(effects: list[Effect]) -> Iterator[str]:
    sizes = [min(effect.reach or 0 if effect.loads else effect.most_moved[1], 1e3) for effect in effects]
    return ("#" * round(BAR * size / (max(sizes) or 1)) for size in sizes)


def sensitivity_text(found: Sensitivity, language: str) -> str:
    """The study of sensitivity as text for a terminal. The advice comes last, where the reader's eye is."""
    words = Words(language)
    shown = (telling := wording.telling(found))[:MOST_ROWS]
    rows = [
        [*wording.effect_cells(found.case, x, words), bar] for x, bar in zip(shown, _bars(shown), strict=True)
    ]
    parts = [_paragraph(wording.sensitivity_sentences(found, words), words)]
    parts += [str(Table([*words.entry("uncertainty.heading.inputs"), ""], rows))] if rows else []
    parts += (
        [words("uncertainty.text.more", count=len(telling) - len(shown))] if len(telling) > len(shown) else []
    )
    if samples := found.samples:
        parts.append(_paragraph(wording.sample_sentences(samples, words), words))
        parts.append(
            str(Table(words.entry("uncertainty.heading.spread"), wording.spread_rows(samples, words)))
        )
    opening, *tests = found.advice(language)
    steps = [
        (f"{number}." if index == 0 else "").ljust(4) + line
        for number, test in enumerate(tests, 1)
        for index, line in enumerate(wrapped(test, COLUMNS - 4))
    ]
    closing = "\n".join([words("uncertainty.section.advice"), _paragraph([opening], words), *steps])
    caveat = _paragraph([words("uncertainty.text.caveat")], words)
    return "\n\n".join([*parts, *_errors(wording.errors_of(found, words)), caveat, closing])
