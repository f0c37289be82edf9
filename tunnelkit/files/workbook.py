"""The cells of an xlsx workbook, as text."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.headings import is_unit
from tunnelkit.files.numerals import narrow
from tunnelkit.files.separators import Row
from tunnelkit.files.text import LARGEST_FILE

MOST_ROWS, MOST_COLUMNS = 100_000, 500


class Merged(NamedTuple):
    """Cells merged into one. Only the first holds their `value` in the file."""

    value: str
    lines: range
    columns: range


class Worksheet(NamedTuple):
    """One sheet of a workbook. Its `rows` are those that hold something of their own."""

    rows: list[Row]
    merged: list[Merged]


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _text(cell: Any, written: Any) -> str:
    """A workbook's cell as text. `written` is the same cell with its formula in place of its value."""
    if cell.value is None:
        return "#UNCALCULATED" if written.data_type == "f" and cell.data_type != "str" else ""
    if type(cell.value) not in (int, float):
        return str(cell.value).strip()
    form = re.sub(r"_.|\[[^\]]*\]", "", cell.number_format or "").partition(";")[0]
    # A cell that shows 5 % holds 0.05, and must not be read as 0.05 % under a heading in percent.
    if "%" in (digits := re.sub(r'"[^"]*"|\\.', "", form)):
        return f"{100 * cell.value:.15g} %"
    # A comma after the last digit shows thousands, and the heading's unit could be for either number.
    if re.search(r"[0#?],+\s*$", digits):
        return f"{cell.value} shown in thousands"
    # Nor must a cell that shows 80 cm be read as 80 m.
    found = re.search(r'(?:[0#?]|General)((?:"[^"]*"|\\.| )+)$', form)
    unit = narrow(re.sub(r'["\\]', "", found[1])).strip() if found else ""
    shown = unit[:1].isascii() and unit[:1].isalpha() and is_unit(unit)
    return f"{cell.value} {unit}" if shown else str(cell.value)


def _worksheet(values: Any, formulas: Any) -> Worksheet:
    from openpyxl.utils import range_boundaries

    values.reset_dimensions()
    formulas.reset_dimensions()
    pairs = islice(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 2 * MOST_ROWS)
    rows = [
        Row(line, list(map(_text, cells[: MOST_COLUMNS + 1], written)))
        for line, (cells, written) in enumerate(pairs, 1)
    ]
    # Read a row at a time, openpyxl does not list merged cells.
    with values._get_source() as source:
        ranges = re.findall(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=.([A-Z]+\d+:[A-Z]+\d+)", source.read())
    merged = []
    for left, top, right, bottom in (range_boundaries(found.decode()) for found in ranges):
        if value := "".join(rows[top - 1].cells[left - 1 : left]) if top <= len(rows) else "":
            merged.append(Merged(value, range(top, bottom + 1), range(left - 1, min(right, MOST_COLUMNS))))
    return Worksheet([row for row in rows if any(row.cells)], merged)


def read_workbook(content: bytes, path: Path) -> dict[str, Worksheet]:
    """Read each worksheet of an xlsx file, by its title."""
    if not content.startswith(b"PK"):
        raise InputError(f"{path}: is an old or a protected Excel file; save it as xlsx or CSV")
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(part.file_size for part in archive.infolist())
            names = archive.namelist()
        if "[Content_Types].xml" not in names:
            problem = "is a zip archive, not an xlsx workbook; unpack it, and give the file inside"
            if "content.xml" in names:
                problem = "is an OpenDocument file; save it as xlsx or CSV"
        elif size > LARGEST_FILE:
            problem = f"unpacks to more than the limit of {LARGEST_FILE // 10**6} MB"
        else:
            with warnings.catch_warnings(action="ignore"):
                values, formulas = (
                    openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=only).worksheets
                    for only in (True, False)
                )
                return {pair[0].title: _worksheet(*pair) for pair in zip(values, formulas, strict=True)}
    except Exception as error:  # openpyxl raises whatever a damaged part happens to cause.
        problem = f"is not a whole xlsx workbook: {one_line(str(error))[:100]}"
    raise InputError(f"{path}: {problem}")


def spread(rows: list[Row], merged: list[Merged]) -> list[Row]:
    """The rows, with the value of merged cells in each of them."""
    filled = [Row(row.line, list(row.cells)) for row in rows]
    lines = [row.line for row in rows]
    for value, covered, columns in merged:
        for row in filled[bisect_left(lines, covered[0]) : bisect_right(lines, covered[-1])]:
            row.cells.extend([""] * (columns.stop - len(row.cells)))
            row.cells[columns.start : columns.stop] = [value] * len(columns)
    return filled
