"""Measured settlements: a table with a column of offsets and one of settlements."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from tunnelkit.checks import Array, InputError
from tunnelkit.drive.fitting import Measurements
from tunnelkit.drive.unit_loads import STAGES
from tunnelkit.fem.mesh import Mask
from tunnelkit.files.headings import REMARKS, says
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain, read_sheet, split_unit

COLUMNS = {
    "offset": ("offset", "x", "水平距離", "離れ", "離隔"),
    "settlement": ("settlement", "沈下", "沈下量"),
    "stage": ("stage", "段階"),
    "name": ("name", "point", "測点"),
}
MOST_POINTS = 2000
GREATEST_PLAIN = 0.3
"""In m. A greater settlement with no unit was surely meant in mm."""
GREATEST = 0.9
"""In m. Beyond it are a wrong unit, and the 999 mm that stands for no reading."""


def _key(heading: str) -> str | None:
    return next((key for key, names in COLUMNS.items() if split_unit(heading)[0] in names), None)


def _check(settlement: Array, bare: Mask) -> None:
    """`bare` marks those that were written with no unit."""
    if (most := np.abs(settlement[bare]).max(initial=0)) > (GREATEST_PLAIN if bare.all() else 0):
        raise InputError(
            f"has a settlement of {most:g} with no unit, which would be in m; state the unit, such as mm"
        )
    if (most := np.abs(settlement).max()) > GREATEST:
        raise InputError(
            f"has a settlement of {most:g} m; check its unit, and remove any row that stands for no reading"
        )
    if settlement.sum() <= 0:
        raise InputError(
            "shows more heave than settlement, so no trough fits it; settlement must be positive"
        )


def _length(sheet: Sheet, row: Row, column: int, unit: str) -> float:
    try:
        return sheet.quantity(row, column, unit, "m")
    except InputError as error:
        raise InputError(f'{sheet.heading[column]} = "{plain(row.cells[column])[:40]}": {error}') from None


def read_settlements(content: bytes, path: Path) -> Measurements:
    """From CSV or xlsx. A length with no unit, in its cell or in brackets in its heading, is in m."""
    sheet = read_sheet(content, path, lambda cells: 2 * ({"offset", "settlement"} <= set(map(_key, cells))))
    if not sheet:
        raise InputError(
            f'{path}: needs a heading with "offset" and "settlement", such as "offset (m),settlement (mm)"'
        )
    keys = [_key(heading) for heading in sheet.heading]
    for index, (heading, key) in enumerate(zip(sheet.heading, keys, strict=True)):
        filled = any(plain(row.cells[index]) for row in sheet.rows)
        if keys.count(key) > 1 if key else filled and not says(REMARKS, heading):
            raise InputError(
                f'{path}: has a column "{heading}"; it may have one each of {", ".join(COLUMNS)} and remarks'
            )
    if not 0 < len(sheet.rows) <= MOST_POINTS:
        raise InputError(f"{path}: has {len(sheet.rows)} points, and must have from 1 to {MOST_POINTS}")
    lengths = {
        keys.index(key): split_unit(sheet.heading[keys.index(key)])[1] for key in ("offset", "settlement")
    }
    units = {column: plain(sheet.rows[0].cells[column]).strip("()[]") for column in lengths}
    if sheet.rows[1:] and all(unit in ("m", "cm", "mm") for unit in units.values()):
        sheet, lengths = replace(sheet, rows=sheet.rows[1:]), units
    sheet, points, bare = sheet.with_numbers_in(lengths), [], []
    texts = {
        key: [plain(row.cells[keys.index(key)]) for row in sheet.rows]
        for key in ("stage", "name")
        if key in keys
    }
    for number, row in enumerate(sheet.rows):
        try:
            sheet.check_row(row)
            if empty := [sheet.heading[column] for column in lengths if not plain(row.cells[column])]:
                raise InputError(f'has no "{empty[0]}"; give it, or remove the row')
            if "stage" in texts and texts["stage"][number] not in ("", *STAGES):
                raise InputError(
                    f'the stage "{texts["stage"][number]}" must be empty, or one of {", ".join(STAGES)}'
                )
            points.append([_length(sheet, row, column, unit) for column, unit in lengths.items()])
            column = keys.index("settlement")
            bare.append(not lengths[column] and not isinstance(sheet.measure(row, column, "", "m"), str))
        except InputError as error:
            raise InputError(f"{path}, line {row.line}: {error}") from None
    offset, settlement = np.array(points).T
    try:
        _check(settlement, np.array(bare))
        return Measurements(offset=offset, settlement=settlement, **texts)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
