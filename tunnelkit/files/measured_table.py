"""What tables of measurements share: the titles above them, a row of units, and marks for no reading."""

import re
from dataclasses import replace
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.headings import is_unit
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Score, Sheet, plain, read_sheet, split_unit
from tunnelkit.files.text import decode
from tunnelkit.files.workbook import is_workbook, read_workbook


def _titles(content: bytes, table: Sheet, score: Score, sheet: str | None) -> list[str]:
    first = table.rows[0].line
    if not is_workbook(content):
        lines = decode(content, table.path).split("\n", first)[: first - 1]
        return [text for line in lines if (text := plain(line[:500]).strip(',;\t"# '))][:-1]
    for name, found in read_workbook(content, table.path).items():
        above = [row for row in found.rows if row.line < first]
        # Cells that are merged down into the heading have their text only in a row above it.
        known = {cell for row in above for cell in row.cells}
        if name == sheet or (sheet is None and known >= set(table.heading) - {""}):
            return [" ".join(plain(cell[:500]) for cell in row.cells if cell) for row in above[:-1]]
    return []


def _with_units_in_heading(table: Sheet) -> Sheet:
    """The table with its first row joined to the heading, if that row holds only units."""
    units = [re.sub(r"^[(\[](.*)[)\]]$|^-$", r"\1", plain(cell)) for cell in table.rows[0].cells]
    stated = [unit for unit in units if unit]
    if not stated or not all(is_unit(x) or re.match(r"(?i)v?db|[μun]m$", x) for x in stated):
        return table
    heading = [
        f"{name} ({unit})" if unit and not split_unit(name)[1] else name
        for name, unit in zip(table.heading, units, strict=False)
    ]
    return replace(table, heading=heading, rows=table.rows[1:])


def read_measured(
    content: bytes, path: Path, score: Score, sheet: str | None, needs: str, otherwise: Score | None = None
) -> tuple[Sheet, list[str]]:
    """The table, and the titles above it. `needs` describes its heading to someone whose file has none.

    The `otherwise` score is tried only if no row meets the first, since a cover sheet might meet it.
    """
    if sheet is not None and not is_workbook(content):
        raise InputError(f'{path}: is not a workbook, and so has no sheet "{sheet}"')
    found = read_sheet(content, path, score, sheet)
    if not found and otherwise:
        found = read_sheet(content, path, otherwise, sheet)
    if not found:
        raise InputError(f"{path}: needs a heading with {needs}")
    if not found.rows or not (table := _with_units_in_heading(found)).rows:
        raise InputError(f"{path}: has no rows under its heading")
    return table, _titles(content, found, score, sheet)


def is_mark(cell: str) -> bool:
    """Whether a cell stands for no reading: it has no digit, or is a spreadsheet's error."""
    if cell == "#UNCALCULATED":
        raise InputError("holds a formula that was never calculated; open the workbook and save it")
    return not re.search(r"\d", cell) or bool(re.fullmatch(r"#[A-Z/0]+[!?]", cell))


def is_nines(number: float) -> bool:
    """Whether a number is one that loggers write for no reading, such as 9999, -99.9 or -99, in any metric
    unit.

    Some write -888 or -999.25.
    """
    digits = f"{abs(number):.6f}".replace(".", "").strip("0")
    if number < 0 and re.fullmatch("8{3,}|9{3,}25", digits):
        return True
    return set(digits) == {"9"} and len(digits) >= (2 if number < 0 else 3)


def quantity_in(table: Sheet, row: Row, column: int, unit: str, wanted: str) -> float:
    """Read a cell as `Sheet.quantity` does, and name the column and the cell in any error."""
    try:
        return table.quantity(row, column, unit, wanted)
    except InputError as error:
        raise InputError(f'{table.heading[column]} = "{plain(row.cells[column])[:40]}": {error}') from None
