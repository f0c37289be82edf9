"""Telling what a table of the ground lists, and reading each of its holes."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.clock import has_fast_clock
from tunnelkit.files.logs.borehole import Borehole, LogFile
from tunnelkit.files.logs.depth_table import PROFILE_KEYS, layers_and_tests, tests_by_depth, velocity_profile
from tunnelkit.files.logs.nied_profiles import k_net_table, kik_net_table
from tunnelkit.files.logs.table_columns import LAYER_KEYS, column_of, is_remark
from tunnelkit.files.logs.table_layers import SLACK, ends_in_half_space, finished_layers
from tunnelkit.files.logs.table_rows import Entry, GroundSheet
from tunnelkit.files.separators import Row, split_line
from tunnelkit.files.sheet import MOST_TITLES, Sheet, is_workbook, plain, read_sheet
from tunnelkit.files.text import decode

LONGEST_DRIVE = 1.0
"""Rows that span less than this, in m, with gaps between them, are tests and not layers."""
_TIME = r"\W*(time|時間|時刻)\b"
_BESIDE_DEPTH = {"spt_n", "blows", "vs", "soil", "description", "density", "unit_weight"}
Reader = Callable[[GroundSheet, str, list[Row]], Borehole]


def _keys(cells: list[str]) -> set[str]:
    return {key for cell in cells if (key := column_of(cell).key)}


def _layer_score(cells: list[str]) -> int:
    keys = _keys(cells)
    # A record may have a column for the motion at the base.
    if "thickness" not in keys and re.match(_TIME, plain(cells[0]), re.IGNORECASE):
        return 0
    return len(keys) if keys & {"thickness", "bottom", "bottom_level"} else 0


def _test_score(cells: list[str]) -> int:
    keys = _keys(cells)
    return len(keys) if keys & {"depth", "level"} and keys & _BESIDE_DEPTH else 0


def _with_tabs(lines: list[str], text: str, path: Path) -> str | None:
    """A table parted by spaces, rewritten with tabs, if one of the `lines` is made of known
    headings alone.
    """
    for first, line in enumerate(lines):
        heading = split_line(plain(line).lstrip("#"), " ")
        known = all(column_of(cell).key or is_remark(cell) for cell in heading)
        if (
            known
            and _keys(heading) & set(LAYER_KEYS)
            and max(_layer_score(heading), _test_score(heading)) > 1
        ):
            rows = [split_line(each, " ") if each.strip() else [] for each in text.split("\n")[first + 1 :]]
            for number, cells in enumerate(rows, first + 2):
                if cells and len(cells) != len(heading):
                    raise InputError(
                        f"{path}, line {number}: has {len(cells)} cells under {len(heading)} headings."
                        " Between spaces, write - for an empty cell, and put quotes round several words"
                    )
            return "\n" * first + "".join("\t".join(cells) + "\n" for cells in [heading, *rows])
    return None


def _find_sheet(content: bytes, path: Path, sheet_name: str | None) -> tuple[Sheet | None, str | None]:
    """The table, if there is one, and the name of its layout if that is one of NIED's."""
    if is_workbook(content):
        layers = read_sheet(content, path, _layer_score, sheet_name)
        return layers or read_sheet(content, path, _test_score, sheet_name), None
    text = decode(content, path)
    for layout, table in (
        ("KiK-net profile", kik_net_table(text)),
        ("K-NET profile", k_net_table(text, path)),
    ):
        if table:
            return read_sheet(table.encode(), path, _layer_score), layout
    if has_fast_clock(text):
        return None, None
    if found := read_sheet(content, path, _layer_score):
        return found, None
    lines = text.split("\n", MOST_TITLES)[:MOST_TITLES]
    # The titles of a record may list the depth and the soil of its station.
    if any(re.match(rf"{_TIME}(?!\s*[:=])", plain(line), re.IGNORECASE) for line in lines):
        return None, None
    if not (found := read_sheet(content, path, _test_score)) and (tabbed := _with_tabs(lines, text, path)):
        found = read_sheet(tabbed.encode(), path, lambda cells: _layer_score(cells) or _test_score(cells))
    return found, None


def _are_drives(entries: list[Entry]) -> bool:
    """Whether the rows run from the start to the end of each SPT."""
    if not all({"top", "bottom"} <= entry.values.keys() for entry in entries):
        return False
    spans = [(entry.values["top"], entry.values["bottom"]) for entry in entries]
    apart = spans[0][0] > SLACK or any(top > bottom + SLACK for (_, bottom), (top, _) in pairwise(spans))
    return apart and all(0 <= bottom - top < LONGEST_DRIVE for top, bottom in spans)


def _lists_tests_in_layers(table: GroundSheet, rows: list[Row]) -> bool:
    """Whether a row with a depth shares its bottom with the row above, or has none."""
    bottoms = [table.cell(row, "bottom") for row in rows]
    shared = [not bottom or bottom == above for above, bottom in pairwise(["", *bottoms])]
    return any(same and table.cell(row, "depth") for row, same in zip(rows, shared, strict=True))


def _kind(table: GroundSheet, holes: list[list[Row]]) -> tuple[str, Reader]:
    """The table's layout, and the reader of one of its holes."""
    has_blows = table.has("spt_n", "blows")
    of_tests = "SPT table" if has_blows else "PS log"
    if not (table.has("thickness", "bottom", "bottom_level") or table.has_ranges):
        return of_tests, tests_by_depth
    two_depths = table.has("bottom") and table.has("depth") and not table.has("thickness")
    if has_blows and two_depths and any(_lists_tests_in_layers(table, rows) for rows in holes):
        return of_tests, layers_and_tests
    only_velocities = table.has("vs") and not table.has(*set(LAYER_KEYS) - set(PROFILE_KEYS))
    keys = ["top", "bottom", "thickness", "vs", *(["depth"] if table.has_ranges else [])]
    for rows in holes:
        # A hole's own reader reports its faults.
        with suppress(InputError):
            entries = table.entries(rows, keys)[0]
            if has_blows and _are_drives(entries):
                return of_tests, tests_by_depth
            if only_velocities and (ends_in_half_space(entries) or entries[0].values.get("top", 0) > SLACK):
                return of_tests, velocity_profile
    return "table", finished_layers


def read_table(content: bytes, path: Path, sheet_name: str | None = None) -> LogFile | None:
    """Read a table of layers or of tests by depth, or return None if no row is the heading of one."""
    sheet, named = _find_sheet(content, path, sheet_name)
    if not sheet:
        return None
    table = GroundSheet(sheet)
    if not (holes := table.holes()):
        raise InputError(f"{path}: has a heading, but no layer under it")
    layout, reader = _kind(table, list(holes.values()))
    if named:
        layout = named
        reader = layers_and_tests if table.has("spt_n") else velocity_profile
    boreholes = []
    refused = {}
    for name, rows in holes.items():
        try:
            boreholes.append(reader(table, name, rows).check(path))
        except InputError as error:
            refused[name] = str(error)
    if not boreholes:
        raise InputError(next(iter(refused.values())))
    return LogFile(layout=layout, boreholes=tuple(boreholes), refused=refused or None)
