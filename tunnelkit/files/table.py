"""Rows of numbers under title lines. Every line is a title, a heading or a row of data."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tunnelkit.core.checks import Array, InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.headings import AXIS, REMARKS, find_heading, says
from tunnelkit.files.numerals import NUMBER, Notation
from tunnelkit.files.separators import Row, split_line, split_rows, text_lines

__all__ = ["NUMBER", "NumberTable", "Row", "matrix", "number_table", "numbers"]

MOST_VALUES = 5_000_000
_NO_VALUE = re.compile(r"[-+]?(nan|inf|infinity)|n/a|null|#[A-Z/0]+[!?]|#N/A", re.IGNORECASE)
_END = re.compile(r"\W*(end|eof)( of [a-z ]+)?\W*|\s*#\s\D*", re.IGNORECASE)


def _pointed(cells: list[str]) -> Array | None:
    """Read a long record quickly if it is plainly written with decimal points, or else return None."""
    if Notation.of({0: cells[:1000]}).overall == {"."} and not re.search(r"[^-+0-9.eE]", "".join(cells)):
        with suppress(ValueError):
            values = np.array(list(map(float, cells)))
            return values if (np.abs(values) < 1e100).all() else None
    return None


def numbers(rows: list[Row], path: Path, usual: str = ".") -> Array:
    """Every cell, in reading order; InputError at the first that is not a number, or could be two.

    `usual` is the decimal mark of the file's format. A user's own table has none.
    """
    if sum(len(row.cells) for row in rows) > MOST_VALUES:
        raise InputError(f"{path}: has more than the limit of {MOST_VALUES} values")
    if (plain := _pointed([cell for row in rows for cell in row.cells])) is not None:
        return plain
    columns: dict[int, list[str]] = {}
    for row in rows:
        for index, cell in enumerate(row.cells):
            columns.setdefault(index, []).append(cell)
    notation = Notation.of(columns)
    values = []
    for row in rows:
        try:
            for index, cell in enumerate(row.cells):
                if (value := notation.read(cell, index, usual)) is None:
                    raise InputError(f'"{one_line(cell)[:40]}" is not a finite number')
                values.append(value)
        except InputError as error:
            raise InputError(f"{path}, line {row.line}: {error}") from None
    return np.array(values)


def check_lengths(rows: list[Row], path: Path, width: int | None = None) -> None:
    """Refuse a row whose length is not the `width`, or else the commonest length."""
    width = width or Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in rows:
        if len(row.cells) != width:
            cut = "; the file is truncated" if row is rows[-1] and len(row.cells) < width else ""
            raise InputError(f"{path}, line {row.line}: has {len(row.cells)} values, not {width}{cut}")


def matrix(rows: list[Row], path: Path, usual: str = ".") -> Array:
    """The rows, which must all be of one length."""
    values = numbers(rows, path, usual)
    check_lengths(rows, path)
    return values.reshape(len(rows), -1)


@dataclass(frozen=True)
class NumberTable:
    """A table of numbers, still as text.

    `heading` has a cell for each column, or none. The `titles` are all the lines above the `rows`.
    """

    titles: list[str]
    heading: list[str]
    rows: list[Row]
    separator: str

    def find(self, pattern: str) -> list[int]:
        return [index for index, cell in enumerate(self.heading) if says(pattern, cell)]

    def starts_with_labels(self) -> bool:
        """Whether the first row may be pandas's heading, 0,1,…: no other number is written so bare."""
        first, *rest = self.rows
        if any(self.heading) or first.cells != [str(index) for index in range(len(first.cells))]:
            return False
        return not any(re.fullmatch(r"[-+]?\d+", cell) for row in rest for cell in row.cells)

    def check_labels(self, path: Path) -> None:
        if len(self.rows[0].cells) > 1 and self.starts_with_labels():
            raise InputError(
                f'{path}, line {self.rows[0].line}: "{" ".join(self.rows[0].cells)[:40]}" could be values, or'
                " the numbers of the columns; put their names in its place, or above it if it is values"
            )

    def check_heading(self, width: int, path: Path) -> None:
        """Refuse rows that do not have as many values as their heading.

        With a comma inside every number, the rows agree with each other, but not with the heading.
        """
        if self.titles and not self.heading and self.separator != " ":
            cells = split_line(self.titles[-1].lstrip("# "), self.separator)
            if len(cells) not in (1, width) and says(AXIS, cells[0]) and not says("[=:]|step", cells[0]):
                hint = "; a comma inside a number needs semicolons between the cells"
                raise InputError(
                    f"{path}, line {self.rows[0].line}: has {width} values under {len(cells)} headings"
                    + (hint if self.separator == "," and width > len(cells) else "")
                )


def _is_damaged(cells: list[str], width: int, under_heading: bool) -> bool:
    """Whether a row that is not all numbers is a row of data all the same."""
    numeric = Row(0, cells).numeric_cells
    text = " ".join(cells).strip()
    if re.match(r"(19|20)\d\d [^\W\d]{2}", text):  # A title that starts with its year.
        return False
    if len(cells) == width and (
        numeric[0] or _NO_VALUE.fullmatch(cells[0]) or (under_heading and any(numeric))
    ):
        return True
    if text.startswith(("#", "%", "!", "//")) or re.match(r"\d{1,4}([./-])\d\d?\1\d{1,4}\b", text):
        return False
    wordless = not re.search(r"[a-z]{2}|[^\W\x00-\x7f]", _NO_VALUE.sub("", text), re.IGNORECASE)
    return wordless and bool(re.search(r"^[\WOl]?\d*[.,]\d", text) or 2 * sum(numeric) > len(cells))


def _first_data_row(rows: list[Row], width: int, indent: int) -> int | None:
    """The index of the first row of data.

    A damaged row counts, so that it is refused and not passed over as a title.
    """
    under_heading = False
    for index, row in enumerate(rows[:-1]):
        cells, following = row.cells[indent:] or row.cells, rows[index + 1].cells[indent:]
        numeric = Row(0, cells).numeric_cells
        if all(numeric):
            # A count and a step may stand above the heading.
            sizes = len(cells) == 2 and re.fullmatch(r"[1-9]\d+ 0?[.,]\d+", " ".join(cells))
            if any(Row(0, following).numeric_cells[:1]) or (len(cells) == width and not sizes):
                return index
        elif says(AXIS, cells[0]) or (len(cells) == width and not any(numeric)):
            if _is_damaged(cells, width, False):
                return index
            under_heading = width > 1 and len(cells) == width
            continue
        elif _is_damaged(cells, width, under_heading):
            return index
        under_heading = False
    return None


def _without_remarks(table: NumberTable, width: int) -> NumberTable:
    """The table without its columns of remarks: those so headed, and those with no digit anywhere."""
    remarks = set(table.find(REMARKS))
    for index in range(width):
        cells = (cell for row in table.rows for cell in row.cells[index : index + 1])
        if not any(re.search(r"\d", cell) or _NO_VALUE.fullmatch(cell) for cell in cells):
            remarks.add(index)
    if not remarks or len(remarks) == width:
        return table

    def kept(cells: list[str]) -> list[str]:
        return [cell for index, cell in enumerate(cells) if index not in remarks] or [""]

    rows = [Row(row.line, kept(row.cells)) for row in table.rows]
    return NumberTable(table.titles, kept(table.heading) if table.heading else [], rows, table.separator)


def number_table(text: str, path: Path) -> NumberTable:
    lines = text_lines(text)
    while lines and _END.fullmatch(lines[-1][1][:200]):
        lines.pop()
    rows, separator = split_rows(lines)
    last = rows[-2].cells if len(rows) > 1 else []
    # A spreadsheet's table may start in its second column.
    indent = next((index for index, cell in enumerate(last) if cell), 0)
    if (start := _first_data_row(rows, len(last) - indent, indent)) is None:
        raise InputError(f"{path}: holds no table of two or more rows of plain numbers")
    titles = [line for _, line in lines[:start]]
    width = len(last)
    heading = find_heading(titles, separator, width)
    if not heading and titles and separator != " ":
        # Its last columns may be empty, or hold a remark now and then.
        named = split_line(titles[-1], separator)
        if len(named) > width and (
            lines[-1][1].count(separator) >= len(named) - 1 or all(says(REMARKS, x) for x in named[width:])
        ):
            heading = find_heading(titles, separator, len(named))
    return _without_remarks(NumberTable(titles, heading, rows[start:], separator), len(heading) or width)
