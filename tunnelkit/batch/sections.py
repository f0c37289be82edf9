"""The sections table: a row for each section, under dotted keys of the case."""

import copy
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from operator import eq, getitem
from pathlib import Path
from typing import Any

from tunnelkit.analyses.catalogue import Case
from tunnelkit.case.folder import Folder
from tunnelkit.case.keys import find_key
from tunnelkit.case.table import CaseTable, Key, dotted, put
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.chainage import FORMS, Stationing
from tunnelkit.files.headings import is_unit
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain, read_sheet, split_unit
from tunnelkit.files.text import read_bytes
from tunnelkit.files.units import parse_quantity

NAME = ("name", "section", "断面", "断面名", "名称")
STATION = ("station", "sta", "sta.", "測点")
KILOMETRES = ("km", "kp")
CHAINAGE = ("chainage", "ch", "ch.", "距離程", "キロ程", "追加距離", *KILOMETRES, *STATION)
REMARKS = ("", "remarks", "remark", "notes", "note", "備考")


@dataclass(frozen=True)
class Section:
    """`data` is the case with this row's values in it, or None if the row has a `fault`."""

    name: str
    chainage: float | None
    data: dict[str, Any] | None
    fault: str = ""
    inputs: tuple[Any, ...] = ()
    """Return the section's value under each of the table's `keys`."""


@dataclass(frozen=True)
class _KeyColumn:
    key: Key
    table: type[CaseTable]
    unit: str


def _column(heading: str, base: Mapping[str, Any]) -> _KeyColumn:
    text, unit = split_unit(heading)
    return _KeyColumn(*find_key(text, Case, base), unit)


def _value(sheet: Sheet, column: _KeyColumn, row: Row, index: int) -> Any:
    name, text = str(column.key[-1]), plain(cell := row.cells[index])
    if text.startswith(("[", "{")) and (column.table.is_list(name) or column.table.subtables(name)):
        try:
            value = tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            raise InputError("is not a list or a table as TOML writes them") from None
        if column.unit and isinstance(value, list):
            return [f"{x!r} {column.unit}" if type(x) in (int, float) else x for x in value]
        return value
    if quantity := column.table.quantity(name):
        return sheet.measure(row, index, column.unit, quantity.unit)
    if column.table.is_switch(name):
        return {"true": True, "false": False}.get(text.lower(), text)
    return cell


def _used(data: Any, column: _KeyColumn) -> Any:
    """The row's value or the case's, in the key's own unit where it is one number."""
    try:
        value = reduce(getitem, column.key, data)
        quantity = column.table.quantity(str(column.key[-1]))
        return quantity.convert(value) if quantity and not isinstance(value, list) else value
    except (LookupError, TypeError, InputError):
        return None


def _change_water(ground: dict[str, Any], base: Mapping[str, Any], given: set[str | int]) -> None:
    """A row's own level or log replaces the case's `dry`, and its own `dry` replaces the case's level."""
    other_log = "file" in given and ground["file"] != base.get("file")
    if "dry" not in given and ("water_table" in given or other_log):
        replaced = "dry"
    elif "dry" in given and "water_table" not in given and ground["dry"] is True:
        replaced = "water_table"
    else:
        return
    ground.pop(replaced, None)
    if "assumed" not in given and isinstance(marks := ground.get("assumed"), list):
        ground["assumed"] = [mark for mark in marks if mark != replaced]


def _change_ground(ground: dict[str, Any], base: Any, keys: list[Key]) -> None:
    """A row's own file replaces the case's layers, and must not inherit what was written for another log."""
    given = {key[1] for key in keys if key[0] == "ground" and key[1:]}
    if not isinstance(base, dict):
        return
    _change_water(ground, base, given)
    if "file" not in given:
        return
    if "layers" in given:
        raise InputError("gives ground.file and ground.layers; ground.overrides changes a file's layer")
    ground.pop("layers", None)
    for key in ("overrides", "laboratory_file"):
        if base.get(key) and key not in given and ground["file"] != base.get("file"):
            raise InputError(
                f"the case's ground.{key} is for its own file; give this row's too, or remove it"
            )


def _chainage(sheet: Sheet, row: Row, index: int) -> float | None:
    """Return the chainage in m."""
    if not (cell := row.cells[index]):
        return None
    name, bracket = split_unit(sheet.heading[index])
    counting = Stationing.of(bracket or ("km" if name in KILOMETRES else ""), numbered=name in STATION)
    if (distance := counting.metres(cell)) is not None:
        return distance
    value = sheet.measure(row, index, counting.unit, None)
    try:
        return parse_quantity(value, "m") if isinstance(value, str) else value
    except InputError as error:
        raise InputError(f"{str(error).partition(';')[0]}; {FORMS}") from None


def _with_units(sheet: Sheet) -> Sheet:
    """A row of units under the heading joins it."""
    first, *rows = sheet.rows
    cells = [plain(cell).strip("()[]-") for cell in first.cells]
    named = any(cells[index] for index, cell in enumerate(sheet.heading) if split_unit(cell)[0] in NAME)
    if named or not rows or not all(re.fullmatch(r"|[A-Za-z%°][\w/^*·]*", cell) for cell in cells):
        return sheet
    heading = [
        f"{name} ({unit})" if name and unit and not split_unit(name)[1] else name
        for name, unit in zip(sheet.heading, cells, strict=False)
    ]
    # A first section that only lacks its name has words too.
    return replace(sheet, heading=heading, rows=rows) if any(map(is_unit, filter(None, cells))) else sheet


class Sections:
    """A column that names no key of the case is refused at once. A bad cell spoils only its row."""

    def __init__(self, path: Path, base: Mapping[str, Any], sheet: str | None = None) -> None:
        def score(cells: list[str]) -> int:
            names = [split_unit(cell)[0] for cell in cells]
            return 1 + sum("." in name or name in CHAINAGE for name in names) if set(names) & set(NAME) else 0

        if not (found := read_sheet(read_bytes(path), path, score, sheet)) or not found.rows:
            raise InputError(
                f"{path}: needs a heading with a column called name, and a row under it for each section"
            )
        found = _with_units(found)
        self.sheet, self.base, names = found, base, [split_unit(cell)[0] for cell in found.heading]
        self._name, self._chainage = (
            next((i for i, name in enumerate(names) if name in words), None) for words in (NAME, CHAINAGE)
        )
        self._columns: dict[int, _KeyColumn] = {}
        for index, heading in enumerate(found.heading):
            try:
                if not heading and any(row.cells[index] for row in found.rows) and index > (self._name or 0):
                    raise InputError("has values but no heading")
                if index not in (self._name, self._chainage) and names[index] not in REMARKS:
                    column = _column(heading, base)
                    if any(all(map(eq, column.key, other.key)) for other in self._columns.values()):
                        raise InputError("stands twice, or overlaps another column's table")
                    self._columns[index] = column
            except InputError as error:
                raise InputError(one_line(f'{path}: column {index + 1}, "{heading}": {error}')) from None
        numeric = [index for index, each in self._columns.items() if each.table.quantity(str(each.key[-1]))]
        self.sheet = found.with_numbers_in(numeric + ([] if self._chainage is None else [self._chainage]))

    def __len__(self) -> int:
        return len(self.sheet.rows)

    def folder_of(self, name: str, case_file: Path) -> Folder:
        """A file is beside the case; or else beside the table, which may have named it."""
        folders = [Folder(path.parent) for path in (case_file, self.sheet.path)]
        return next((x for x in folders if os.path.lexists(x.path / name.replace("\\", "/"))), folders[0])

    @property
    def keys(self) -> list[str]:
        """Return the keys of the case that its columns set."""
        return [dotted(column.key) for column in self._columns.values()]

    def __iter__(self) -> Iterator[Section]:
        seen, sheet = set[str](), self.sheet
        for row in sheet.rows:
            name, chainage, data, place = (
                one_line(row.cells[self._name or 0]),
                None,
                copy.deepcopy(dict(self.base)),
                "",
            )
            try:
                if not name or name in seen or len(name) > 200:
                    raise InputError("its name is empty, over 200 characters, or that of an earlier section")
                seen.add(name)
                sheet.check_row(row)
                if sheet.looks_shifted(row):
                    raise InputError(
                        f"has {sheet.short[row.line]} cells under {len(sheet.heading)} headings, and its last"
                        " value could belong to a later column; write out its empty cells"
                    )
                for index, cell in enumerate(row.cells[: len(sheet.heading)]):
                    place = f'{sheet.heading[index]} = "{cell[:40]}": '
                    if index == self._chainage:
                        chainage = _chainage(sheet, row, index)
                    elif cell and (column := self._columns.get(index)):
                        put(data, column.key, _value(sheet, column, row, index))
                place, keys = "", [column.key for index, column in self._columns.items() if row.cells[index]]
                _change_ground(data.get("ground", {}), self.base.get("ground"), keys)
            except InputError as error:
                yield Section(
                    name, chainage, None, one_line(f"{sheet.path.name}, line {row.line}: {place}{error}")
                )
            else:
                yield Section(
                    name, chainage, data, inputs=tuple(_used(data, x) for x in self._columns.values())
                )
