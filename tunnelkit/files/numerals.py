"""The one rule by which records, spectra, loads and tables read a number."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from tunnelkit.core.checks import InputError

_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
NUMBER = rf"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}"
_LEADING = r"[-+]?[1-9][0-9]{0,2}"
_WITH_MARK = {
    ".": re.compile(rf"{NUMBER}|{_LEADING}(?:[, '’][0-9]{{3}})+(?:\.[0-9]*)?"),
    ",": re.compile(
        rf"[-+]?(?:[0-9]+(?:,[0-9]+)?|,[0-9]+){_EXPONENT}|{_LEADING}(?:[. '’][0-9]{{3}})+(?:,[0-9]+)?"
    ),
}
"""The pattern of a number, by its decimal mark.

The other mark, a space or an apostrophe may group its thousands.
"""
_TWO_WAYS = re.compile(rf"{_LEADING}([.,])[0-9]{{3}}")
_AS_PYTHON = {".": str.maketrans("dD", "ee", ", '’"), ",": str.maketrans("dD,", "ee.", ". '’")}


def narrow(text: str) -> str:
    """The text with full-width characters and minus signs made plain."""
    if text.isascii():
        return text
    # NFKC alone would turn 10³ into 103.
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", text))
    return re.sub(r"−|(?<![\w.)])[–‐](?=[\d.])", "-", text)


def is_numeral(cell: str) -> bool:
    return bool(_WITH_MARK["."].fullmatch(cell) or _WITH_MARK[","].fullmatch(cell))


def reads_two_ways(cell: str) -> bool:
    """Whether a number's one mark could be a decimal mark or could group thousands, as in 1,400 and 1.400."""
    return bool(_TWO_WAYS.fullmatch(cell))


def _shown_marks(cells: list[str]) -> frozenset[str]:
    """The decimal marks that the cells leave in no doubt."""
    marks = set[str]()
    for cell in cells:
        if ("," in cell or ("." in cell and "." not in marks)) and not reads_two_ways(cell):
            marks.update(mark for mark, form in _WITH_MARK.items() if form.fullmatch(cell))
    return frozenset(marks)


def _mark_of_series(cells: list[str]) -> frozenset[str]:
    """The decimal mark of a long series that is printed to three decimals.

    If the marks grouped thousands, the series would pass through smaller values too.
    """
    if len(cells) < 20 or not all(map(reads_two_ways, cells)):
        return frozenset()
    marks = frozenset(cell[-4] for cell in cells)
    return marks if marks == {"."} or len({cell[0] == "-" for cell in cells}) == 2 else frozenset()


@dataclass(frozen=True)
class Notation:
    """The decimal marks that each column shows, and the whole table's, for a column that shows none."""

    by_column: Mapping[int, frozenset[str]]
    overall: frozenset[str]

    @classmethod
    def of(cls, columns: Mapping[int, list[str]]) -> "Notation":
        shown = {index: _shown_marks(cells) for index, cells in columns.items()}
        overall = frozenset[str]().union(*shown.values())
        return cls(shown, overall or _mark_of_series([cell for cells in columns.values() for cell in cells]))

    def read(self, cell: str, column: int, usual: str = "") -> float | None:
        """A cell's number, or None if it is no finite number.

        It raises InputError if nothing settles which of two numbers it is. `usual` are the marks to take as
        decimal in a table that shows none.
        """
        mark = "." if _WITH_MARK["."].fullmatch(cell) else "," if _WITH_MARK[","].fullmatch(cell) else None
        if mark is None:
            return None
        if reads_two_ways(cell):
            marks = self.by_column.get(column) or self.overall or {cell[-4]} & set(usual)
            # A point beside decimal commas is as often a slip of the hand as a thousands separator.
            if len(marks) != 1 or (cell[-4] == "." and "," in marks):
                raise two_readings(cell)
            (mark,) = marks
        value = float(cell.translate(_AS_PYTHON[mark]))
        return value if abs(value) < 1e100 else None


def two_readings(cell: str) -> InputError:
    whole, decimal = re.sub("[.,]", "", cell), cell.replace(",", ".")
    return InputError(
        f'"{cell}" could be {float(decimal):g} or, with a thousands separator, {whole};'
        f" write it as {decimal}0 or as {whole}"
    )
