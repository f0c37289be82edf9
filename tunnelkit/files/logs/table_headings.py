"""What the rows round a table's heading add to it: a unit over two columns, or the names of holes."""

import re

from tunnelkit.files.logs.table_columns import (
    LEVELS,
    UNITS,
    TableColumn,
    column_of,
    is_datum,
    is_unit_of,
    plain_unit,
)
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain, split_unit

PLACES = ("thickness", *LEVELS, *LEVELS.values())
_HOLE_NAMES = (
    (r"location|site|point ?(id)?|exploratory hole|地点|地点番号|調査位置|位置", r"\D{0,12}\d{1,4}\S{0,8}"),
    (r"|no\.?|id|ref\.?|番号", r"(bh|dh|bor|b(?=-)|bv|no)[-. ]*(no\.? ?)?\d{1,4}\w?"),
)
"""Headings that may stand over other things too, each with the cells that show it to name holes."""


def _is_length(unit: str) -> bool:
    return bool(re.fullmatch("[cm]?m|ft", plain_unit(unit))) or is_datum(unit)


def _with_units(sheet: Sheet) -> tuple[list[TableColumn], list[Row]]:
    """The columns, with any units from a row under the heading; and the rows of data."""
    columns = list(map(column_of, sheet.heading))
    rows = sheet.rows
    below = [plain(cell).strip("()[] ") for cell in rows[0].cells] if rows else []
    places = [unit for column, unit in zip(columns, below, strict=False) if column.key in PLACES]
    if not any(map(_is_length, places)):
        return columns, rows
    for index, (name, unit) in enumerate(zip(sheet.heading, below, strict=False)):
        if unit and not columns[index].unit and columns[index].key:
            joined = column_of(f"{split_unit(name)[0]} ({unit})")
            columns[index] = joined if joined.key else columns[index]._replace(unit=plain_unit(unit))
    return columns, rows[1:]


def _under_upper_row(sheet: Sheet, columns: list[TableColumn]) -> None:
    """Complete the columns from the row above, where a cell such as "Depth (ft)" or 標高 may span
    From and To.
    """
    above = sheet.titles[-1].cells if sheet.titles else []
    for index, cell in enumerate(above[: len(columns)]):
        upper = column_of(cell)
        if not upper.key:
            continue
        if upper.key == columns[index].key and not columns[index].unit:
            columns[index] = columns[index]._replace(unit=upper.unit)
        if upper.key not in ("depth", "level"):
            continue
        for place, own in enumerate(columns[index : index + 2], index):
            if own.key in ("top", "bottom") and (place == index or not any(above[place : place + 1])):
                key = LEVELS[own.key] if upper.key == "level" and not own.downward else own.key
                columns[place] = TableColumn(key, own.unit or upper.unit, own.downward or upper.downward)


def _under_group(sheet: Sheet, columns: list[TableColumn]) -> None:
    """Give the unit of a cell such as "Velocity (ft/s)" to the columns under it, as far as the next cell."""
    above = sheet.titles[-1].cells if sheet.titles else []
    if sum(map(bool, above)) < 2:
        return  # One cell alone is a title.
    unit = ""
    for index, column in enumerate(columns):
        if any(above[index : index + 1]):
            unit = split_unit(above[index])[1]
        if unit and column.key and UNITS[column.key] and not column.unit and is_unit_of(unit, column.key):
            columns[index] = column._replace(unit=unit)


def _share_unit(columns: list[TableColumn]) -> None:
    """Give a pair of columns such as "From, To (ft)" the one unit that is stated."""
    for pair in (("top", "bottom"), ("top_level", "bottom_level")):
        ends = [index for index, column in enumerate(columns) if column.key in pair]
        unit = next((columns[index].unit for index in ends if columns[index].unit), "")
        for index in ends:
            columns[index] = columns[index]._replace(unit=columns[index].unit or unit)


def _names_holes(heading: str, cells: list[str]) -> bool:
    """Whether the cells are names of holes, with two rows or more to a name."""
    names = {plain(cell).lower() for cell in cells if cell}
    if not (cells and cells[0] and 1 < len(names) <= len(cells) / 2):
        return False
    return any(
        re.fullmatch(headings, split_unit(heading)[0]) and all(re.fullmatch(form, name) for name in names)
        for headings, form in _HOLE_NAMES
    )


def columns_and_rows(sheet: Sheet) -> tuple[list[TableColumn], list[Row]]:
    """What each column means, and the rows of data."""
    columns, rows = _with_units(sheet)
    _under_upper_row(sheet, columns)
    _under_group(sheet, columns)
    _share_unit(columns)
    keys = {column.key for column in columns if not column.spare}
    for index, heading in enumerate(sheet.heading):
        if columns[index].spare and columns[index].key in keys:
            columns[index] = TableColumn(None)
        elif "borehole" not in keys and _names_holes(heading, [row.cells[index] for row in rows]):
            columns[index] = TableColumn("borehole")
        keys.add(columns[index].key)
    return columns, rows
