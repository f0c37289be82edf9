"""Cutting lines into cells: at commas, semicolons, tabs or spaces, or at Fortran's fixed columns."""

import csv
import re
from itertools import pairwise
from typing import NamedTuple

from tunnelkit.files.numerals import NUMBER, is_numeral, narrow

SEPARATORS = ",;\t"
FENCE = "```"
"""The fence that comes with a table that was copied from Markdown."""
Lines = list[tuple[int, str]]
"""Lines of text, each with its number in the file."""
_POINTED = r"[-+]?(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
_FORTRAN_LINE = re.compile(r"[-+0-9.eEdD ]+")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def numeric_cells(self) -> list[bool]:
        return [is_numeral(cell) for cell in self.cells]

    @property
    def is_numeric(self) -> bool:
        return all(map(is_numeral, self.cells))


def _holds_something(line: str) -> bool:
    return bool(line.strip(' \t,;"\x1a')) and not line.startswith(FENCE)


def text_lines(text: str) -> Lines:
    """The lines that hold something, made plain. They keep their indent, which fixed columns need."""
    lines = enumerate(narrow(text).split("\n"), start=1)
    return [(number, line.rstrip(" \x1a")) for number, line in lines if _holds_something(line)]


def split_line(line: str, separator: str) -> list[str]:
    """A line's cells, with no empty ones at its end.

    A space as the `separator` stands for any run of blanks.
    """
    if separator == " " and not re.search(r'["(\[]', line):
        cells = line.split()
    elif separator == " ":
        # A unit in brackets belongs to the heading before it.
        cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]{0,40}[)\]])?', line)]
    elif '"' in line and len(line) < 10_000:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells or [line]


def _is_one_column(lines: list[str]) -> bool:
    """Whether lines such as 12,5 hold one number each, not two."""
    lines = [line.strip() for line in lines if re.fullmatch(r"\s*[-+.]*\d[-+\d.,eE]*", line)]
    if not lines or not all(map(is_numeral, lines)):
        return False
    divided = [line for line in lines if "," in line]
    return len(divided) < 0.9 * len(lines) or any(re.search(r"^-0,|,0\d", line) for line in divided)


def _separator(lines: list[str]) -> str:
    """The separator under which most of a sample of the lines reads as numbers."""
    sample = lines[:: len(lines) // 50 + 1] + lines[-20:]

    def fit(separator: str) -> tuple[int, int]:
        rows = [
            [is_numeral(cell) and " " not in cell for cell in split_line(line, separator) if cell]
            for line in sample
        ]
        return sum(map(all, rows)), sum(map(sum, rows))

    best = max(SEPARATORS + " ", key=fit)
    if best == " " or not any(best in line for line in sample if re.match(r'[-+\s".,;]*\d', line)):
        return " "
    return " " if best == "," and fit(" ")[0] >= fit(",")[0] and _is_one_column(lines) else best


def _fields(line: str, ends: list[int]) -> list[str]:
    """The line cut at the `ends`. It is empty unless a number ends at each of those that the line reaches."""
    fields = [line[start:end] for start, end in pairwise([0, *ends]) if start < len(line)]
    whole = len(line) in ends and all(re.fullmatch(rf" *{NUMBER}", field) for field in fields)
    return fields if whole else []


def _points(fields: list[str]) -> list[int]:
    return [field.find(".") for field in fields]


def _model_line(lines: list[str]) -> list[str]:
    """The fields of a full line: one whose numbers stand apart, or else one that cuts into equal widths."""
    if not lines:
        return []
    length = sorted(map(len, lines))[len(lines) // 2]
    full = [line for line in lines if len(line) == length]
    if clean := next((line for line in full if all(re.fullmatch(NUMBER, x) for x in line.split())), None):
        return re.findall(r" *\S+", clean)
    for width in range(4, min(length, 30)):
        fields = _fields(full[0], list(range(width, length + 1, width)))
        if fields and len(set(_points(fields))) == 1 and "." in fields[0]:
            return fields
    return []


def _parted(line: str, model: list[str]) -> list[str]:
    """Cut a line into its numbers by the fields of a `model` line, or else at spaces and signs.

    Fortran leaves no space before a number that fills its field.
    """
    fields = _fields(line, [len("".join(model[: index + 1])) for index in range(len(model))])
    if fields and _points(fields) == _points(model)[: len(fields)]:
        return [field.strip() for field in fields]
    cells: list[str] = []
    for word in line.split():
        # A sign starts a new number only between two with points: 1.5-100 may be 1.5e-100.
        parts = re.split(r"(?<=[0-9.])(?=[-+])", word)
        cells += parts if all(re.fullmatch(_POINTED, part) for part in parts) else [word]
    return cells


def split_rows(lines: Lines) -> tuple[list[Row], str]:
    """The cells, and the separator between them."""
    separator = _separator([line for _, line in lines])
    rows = [Row(number, split_line(line, separator)) for number, line in lines]
    if separator == " ":
        figures = {index: line for index, (_, line) in enumerate(lines) if _FORTRAN_LINE.fullmatch(line)}
        if touching := [index for index in figures if not rows[index].is_numeric]:
            model = _model_line([line for line in figures.values() if len(line) < 1000])
            for index in touching:
                rows[index] = Row(rows[index].line, _parted(figures[index], model))
    return rows, separator
