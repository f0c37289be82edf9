"""A table with a heading, from CSV or xlsx, however it was saved."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from math import inf
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.headings import REMARKS, is_unit, says
from tunnelkit.files.numerals import Notation, is_numeral, narrow, reads_two_ways, two_readings
from tunnelkit.files.separators import FENCE, SEPARATORS, Row
from tunnelkit.files.text import decode
from tunnelkit.files.units import parse_quantity, unit_factor
from tunnelkit.files.workbook import (
    MOST_COLUMNS,
    MOST_ROWS,
    Merged,
    Worksheet,
    is_workbook,
    read_workbook,
    spread,
)

__all__ = ["Sheet", "is_workbook", "plain", "read_sheet", "split_unit"]

MOST_TITLES = 30
WIDE_COMMA = "，"
_NEVER_THOUSANDS = ("", "%", "°", "m", "mm", "s", "t/m³", "kN/m³")
"""In these units, no value of the ground or of a tunnel reaches 1000."""
_LARGE_UNITS = ("km", "km/s", "GPa", "g/cm3", "t/m3", "tf/m3")
_WITH_UNIT = r"([-+]?[\d.,]*\d)\s*((?![eEdD][-+]?\d)[^\d.,^ ].*)"
_TOTAL = r"(grand |sub-?)?total:?|sum|average|mean|合\s*計|小計|計|平均"
_LABEL = r"[(\[]?(units?|単位|單位|einheit|unités?)[)\]:]?"
_UNITS = {
    unit.lower(): unit
    for unit in [
        "m",
        "cm",
        "mm",
        "m/s",
        "km/s",
        "t/m3",
        "g/cm3",
        "kg/m3",
        "kN/m3",
        "tf/m3",
        "kPa",
        "MPa",
        "GPa",
        "kN/m2",
        "MN/m2",
        "N/mm2",
        "tf/m2",
        "t/m2",
        "kgf/cm2",
        "kg/cm2",
        "kN",
        "kN/m",
        "Hz",
        "s",
    ]
}
"""The units that have one meaning in a heading, whatever their letter case."""

Score = Callable[[list[str]], int]
"""How many of a row's cells are headings that the reader knows; 0 if it cannot be the heading."""


def plain(cell: str) -> str:
    """The cell with full-width characters and minus signs made plain, and no padding."""
    return narrow(cell).strip()


def split_unit(heading: str) -> tuple[str, str]:
    """The name in lower case, and the unit in brackets after it."""
    found = re.fullmatch(r"(.*?)\s*[(\[]\s*([^()\[\]]*?)\s*[)\]]", text := " ".join(plain(heading).split()))
    if not found or found[2].isdigit():
        return text.casefold(), ""
    return found[1].casefold(), _UNITS.get(found[2].lower(), found[2])


def _number_and_unit(cell: str) -> tuple[str, str]:
    found = None if is_numeral(text := plain(cell)) else re.fullmatch(_WITH_UNIT, text)
    return (found[1], found[2]) if found else (text, "")


def _distance(cell: str, other: str) -> float:
    """How unlike two cells are. A number is nothing like a word, and neither is like an empty cell."""
    first, second = (_number_and_unit(x)[0].replace(",", ".") for x in (cell, other))
    numeric = [bool(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", x)) for x in (first, second)]
    if all(numeric):
        return abs(float(first) - float(second))
    return inf if any(numeric) or not other else float(first != second)


@dataclass(frozen=True)
class Sheet:
    """A table under one heading, from CSV or a workbook.

    Each row has at least as many cells as the `heading`. `separator` is empty for a workbook.
    """

    path: Path
    heading: list[str]
    rows: list[Row]
    separator: str
    faults: dict[int, str] = field(default_factory=dict)
    """For each line whose cells cannot be told apart, the reason."""
    merged: list[Merged] = field(default_factory=list)
    notation: Notation = field(default_factory=lambda: Notation.of({}))
    short: dict[int, int] = field(default_factory=dict)
    """For each line that ended before a column other than one of remarks, the number of cells that it had."""
    titles: list[Row] = field(default_factory=list)
    """The rows above the heading."""

    def with_numbers_in(self, columns: Iterable[int]) -> "Sheet":
        """The sheet with its decimal mark found from these columns alone, so that a name such as 1,2 has no
        say.
        """
        cells = {index: [_number_and_unit(row.cells[index])[0] for row in self.rows] for index in columns}
        return replace(self, notation=Notation.of(cells))

    def measure(self, row: Row, column: int, unit: str, wanted: str | None) -> float | str:
        """A number; or text, with the cell's unit or else the heading's `unit`; or the cell if it is neither.

        1,500 is refused where it would be a thousand or more of a `wanted` unit that never runs to thousands.
        """
        text, own = _number_and_unit(row.cells[column])
        unit = own or unit
        small = wanted in _NEVER_THOUSANDS
        # In a table that shows no decimal mark, 12.125 m has one reading, and 12.125 kPa has two.
        plainly_decimal = (small and unit in ("", plain(wanted or ""))) or unit in _LARGE_UNITS
        usual = "." if plainly_decimal or wanted is None or not self.separator else ""
        usual += "," if plainly_decimal and self.separator == ";" else ""
        if (number := self.notation.read(text, column, usual)) is None:
            return plain(row.cells[column])
        value = number if unit in ("", plain(wanted or "")) else f"{number!r} {unit}"
        grouped = reads_two_ways(text) and abs(number) >= 1000
        if grouped and small and abs(parse_quantity(str(value), wanted or "")) >= 1000:
            raise two_readings(text)
        return value

    def quantity(self, row: Row, column: int, unit: str, wanted: str) -> float:
        """A cell's value in the `wanted` unit. A plain number is in its heading's `unit`, if that has one."""
        value = self.measure(row, column, unit, wanted)
        return parse_quantity(value, wanted) if isinstance(value, str) else value

    def continues(self, row: Row, column: int) -> bool:
        """Whether the cell is merged with one in a row above."""
        return any(row.line in each.lines[1:] and column in each.columns for each in self.merged)

    def looks_shifted(self, row: Row) -> bool:
        """Whether a short row seems to lack a cell in its middle, and not only the empty ones at its end.

        Such a gap moves the last value too. That value is then as like those of a later column as those of
        its own, in the full rows. Where most rows are short, leaving cells off is the table's habit.
        """
        if row.line not in self.short or 2 * len(self.short) > len(self.rows):
            return False
        last = max((index for index, cell in enumerate(row.cells) if cell), default=0)
        full = [other for other in self.rows if other.line not in self.short]
        nearby = sorted(full, key=lambda other: abs(other.line - row.line))[:50]
        own, *later = (
            min(_distance(row.cells[last], other.cells[index]) for other in nearby)
            for index in range(last, last + len(self.heading) - self.short[row.line] + 1)
            if index == last or not says(REMARKS, self.heading[index])
        )
        return last > 0 and any(distance <= own and distance < inf for distance in later)

    def check_row(self, row: Row) -> None:
        if any(re.fullmatch(_TOTAL, plain(cell).lower()) for cell in row.cells):
            raise InputError("is a total of other rows; remove it")
        if any(row.cells[len(self.heading) :]):
            raise InputError(_misfit(len(row.cells), len(self.heading), self.separator))
        if row.line in self.faults:
            raise InputError(self.faults[row.line])


def _misfit(cells: int, headings: int, separator: str) -> str:
    hint = "; put quotes round a cell that holds a comma, and semicolons between cells with a decimal comma"
    return f"has {cells} cells under {headings} headings{hint if separator in (',', WIDE_COMMA) else ''}"


def _swallows_a_row(cells: list[str], separator: str) -> bool:
    """Whether a cell holds a whole row.

    Two stray quotation marks make one cell of everything between them.
    """
    lines = [line.split(separator) for cell in cells for line in cell.split("\n")[1:]]
    return any(len(line) >= len(cells) > 1 and any(is_numeral(plain(x)) for x in line) for line in lines)


def _text_rows(text: str, separator: str, path: Path) -> Iterator[Row]:
    """The rows of a CSV text that are not empty."""
    reader = csv.reader(
        io.StringIO(text.rstrip("\x1a")), delimiter=separator, skipinitialspace=True, strict=False
    )
    try:
        for cells in reader:
            if _swallows_a_row(cells, separator):
                raise InputError(
                    f"{path}, line {reader.line_num}: stands inside quotation marks that open on a line"
                    " above, but looks like a row; remove a mark that means ditto or inches"
                )
            if "".join(cells).strip() and not cells[0].startswith(FENCE):
                yield Row(reader.line_num, [cell.strip() for cell in cells])
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}; is a quotation mark left open?") from None


def _heading(rows: list[Row], score: Score) -> tuple[int, int]:
    """The best score among the first rows, and the negative of that row's index."""
    return max(((score(row.cells), -index) for index, row in enumerate(rows[:MOST_TITLES])), default=(0, 0))


def _is_same_unit(first: str, second: str) -> bool:
    first, second = (unit.replace("度", "°").replace("秒", "s") for unit in (first, second))
    try:
        return first.lower() == second.lower() or abs(unit_factor(first, second) - 1) < 1e-9
    except InputError:
        return False


def _row_of_units(heading: list[str], row: Row, path: Path) -> Row:
    """A row of units with its label blanked, since that is no section's name.

    Any other row is returned as it is.
    """
    units = [plain(cell).strip("()[]-") for cell in row.cells]
    if any(re.match(r"[+.]?\d", unit) for unit in units) or not any(map(is_unit, filter(None, units))):
        return row
    for name, unit in zip(heading, units, strict=False):
        if unit and is_unit(unit) and (own := split_unit(name)[1]) and not _is_same_unit(unit, own):
            raise InputError(f'{path}, line {row.line}: has "{unit}" under "{one_line(name)}"; give one unit')
    return Row(row.line, ["" if re.fullmatch(_LABEL, plain(cell).lower()) else cell for cell in row.cells])


def _table(path: Path, rows: list[Row], separator: str) -> Sheet:
    """Make a sheet whose heading is the first of the rows."""
    heading, *rows = rows
    names = heading.cells[: max(index for index, cell in enumerate(heading.cells) if cell) + 1]
    if len(rows) > MOST_ROWS or len(names) > MOST_COLUMNS:
        raise InputError(f"{path}: has more than the limit of {MOST_ROWS:,} rows or {MOST_COLUMNS} columns")
    padded = [Row(row.line, row.cells + [""] * (len(names) - len(row.cells))) for row in rows]
    padded[:1] = [_row_of_units(names, row, path) for row in padded[:1]]
    return Sheet(path, names, padded, separator)


def _top_rows(found: Worksheet) -> list[Row]:
    """A worksheet's first rows, with each cell that is merged downwards repeated in the rows that it spans.

    So both rows of a heading have such a name, while a title that is merged across stays one cell.
    """
    return spread(
        found.rows[:MOST_TITLES], [each._replace(columns=each.columns[:1]) for each in found.merged]
    )


def _from_workbook(content: bytes, path: Path, score: Score, sheet: str | None) -> Sheet | None:
    sheets = read_workbook(content, path)
    titles = [
        title
        for title, found in sheets.items()
        if title == sheet or (sheet is None and _heading(_top_rows(found), score)[0])
    ]
    if len(titles) > 1 or (sheet is not None and not titles):
        raise InputError(f"{path}: give sheet, one of {one_line(', '.join(titles or sheets))}")
    found = sheets[titles[0]] if titles else Worksheet([], [])
    best, first = _heading(top := _top_rows(found), score)
    if not best:
        return None
    heading = top[-first]
    # One column of the table may be several of the sheet's, of which only the first has the heading.
    merged = [
        each._replace(columns=range(index, index + 1))
        for each in found.merged
        for index in each.columns
        if each.lines[0] > heading.line and any(heading.cells[index : index + 1])
    ]
    rows = spread(found.rows[1 - first :], merged)
    return replace(_table(path, [heading, *rows], ""), merged=merged, titles=top[:-first])


def _either_comma(own: Row, other: str, width: int) -> tuple[Row, str]:
    """A row as its heading's comma cuts it, or as the `other` comma does too; and its fault, if any."""
    if len(own.cells) >= width or not any(other in cell for cell in own.cells):
        return own, ""
    pieces = [[piece.strip() for piece in cell.split(other)] for cell in own.cells]
    cells = [piece for parts in pieces for piece in parts]
    numeric = all(is_numeral(plain(piece)) for parts in pieces if parts[1:] for piece in parts if piece)
    if len(cells) == width and (len(own.cells) == 1 or numeric):
        return Row(own.line, cells), ""
    return own, (
        f'has {len(own.cells)} cells under {width} headings, and a "{other}" that could part two cells or'
        " belong to one; use one kind of comma between the cells, and write out the empty ones"
    )


def _with_upper_row(heading: Row, above: Row, score: Score) -> Row:
    """The heading with its empty cells filled from the row above, if it then scores better.

    In CSV, a name that was merged down over two rows stands only in the upper one.
    """
    cells = [own or upper for own, upper in zip_longest(heading.cells, above.cells, fillvalue="")]
    return Row(heading.line, cells) if score(cells) > score(heading.cells) else heading


def _from_text(text: str, path: Path, score: Score) -> Sheet | None:
    # The heading says which comma parts the cells; the other is then a part of the text.
    forms = [(text, separator) for separator in (*SEPARATORS, WIDE_COMMA)]
    forms += [(text.replace(WIDE_COMMA, ","), ",")] if WIDE_COMMA in text else []
    scores = [_heading(list(islice(_text_rows(*form, path), MOST_TITLES)), score) for form in forms]
    (best, first), (text, separator) = max(zip(scores, forms, strict=True), key=lambda pair: pair[0])
    if not best:
        return None
    listed = list(islice(_text_rows(text, separator, path), MOST_ROWS + MOST_TITLES + 2))
    heading, *rows = listed[-first:]
    if first:
        heading = _with_upper_row(heading, listed[-first - 1], score)
    faults = {}
    width = len(_table(path, [heading], separator).heading)
    if other := {",": WIDE_COMMA, WIDE_COMMA: ","}.get(separator):
        for index, row in enumerate(rows):
            rows[index], faults[row.line] = _either_comma(row, other, width)
    if rows and not text.endswith("\n") and len(rows[-1].cells) < width:
        raise InputError(f"{path}, line {rows[-1].line}: has fewer than {width} cells; the file is truncated")
    broken = next((row for row in rows if any(separator in x and "\n" in x for x in row.cells)), None)
    if broken and text.count('"') % 2:
        raise InputError(f"{path}, line {broken.line}: a quotation mark is left open")
    # A stray separator shifts the cells after it, even where only an empty one is pushed off the end.
    usual = len(heading.cells)
    if len(rows) > 1 and all(len(row.cells) == usual + 1 and not row.cells[-1] for row in rows):
        usual += 1  # Some programs end every row with a separator.
    faults |= {row.line: _misfit(len(row.cells), width, separator) for row in rows if len(row.cells) > usual}
    short = {
        row.line: len(row.cells)
        for row in rows
        if not all(says(REMARKS, name) for name in heading.cells[len(row.cells) : width])
    }
    faults = {line: fault for line, fault in faults.items() if fault}
    return replace(
        _table(path, [heading, *rows], separator), faults=faults, short=short, titles=listed[:-first]
    )


def read_sheet(content: bytes, path: Path, score: Score, sheet: str | None = None) -> Sheet | None:
    """The table under the row that scores best, or None if no row can be its heading."""
    if is_workbook(content):
        return _from_workbook(content, path, score, sheet)
    return _from_text(decode(content, path), path, score)
