"""Telling a table of something else from a record, so that its user is not asked for a record's unit."""

import re
from itertools import pairwise
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.acceleration import stated_units
from tunnelkit.files.clock import has_fast_clock
from tunnelkit.files.headings import ACCELERATION, AXIS, bracketed, says
from tunnelkit.files.numerals import is_numeral
from tunnelkit.files.records.components import names_direction
from tunnelkit.files.separators import SEPARATORS, Row, split_line, split_rows, text_lines
from tunnelkit.files.unread import TABLES

_WHAT_IS_READ = f"{TABLES}. A record needs a column headed time, and one headed acceleration with its unit"
_KINDS = (
    (
        r"chainage|距離程|キロ程|追加距離|^(tunnel|ground)\.[a-z]",
        "a table along a line",
        "A table of sections goes to tunnelkit batch",
    ),
    (
        r"(?<![a-z])(depths?|tiefe|diepte|profond(eur|ità)|profundidade?|penetration|elevation|thickness"
        r"|q_?[ct]|spt)(?![a-z])|深度|深さ|標高|層厚|n値|^z ?[(\[](c?m|ft)",
        "a table by depth",
        f"[ground] file reads such a table if it knows its headings. {TABLES}",
    ),
    (
        r"settlement|沈下",
        "a table of settlements",
        "Measured settlements go under drive.measurements",
    ),
    (r"wave ?length|roughness|波長", "a table by wavelength", "A rail's roughness goes under [train]"),
    (r"easting|northing|latitude|longitude|緯度|経度|座標", "a table of coordinates", _WHAT_IS_READ),
)
_OF_A_RECORD = (
    rf"{ACCELERATION}|\b(time|dt|npts|sampling|earthquake|seismic|motion|record)|(?<![a-z])(gal|hz)\b"
    r"|時間|時刻|地震|波形|サンプリング"
)
_NOT_TIME = r"[kcm]?m|ft|feet|met(er|re)s?|[kmg]?pa|kn(/m\d?)?|g\.?l\.?\W*m"
_OPENING = 20_000
"""The number of characters that are looked at: enough for the titles, and for some rows under them."""


def _opening(text: str) -> tuple[list[str], list[str], list[Row]]:
    """The lines above the first row that has a number, the heading among them, and the rows from there on."""
    lines = text_lines(text[:_OPENING])
    rows, separator = split_rows(lines)
    # Rows that start with a name are not cut at their separator by the rule for rows of numbers.
    shared = [mark for mark in SEPARATORS if all(mark in line for _, line in lines[-6:-1])]
    if separator == " " and shared and len(lines) > 1 and not rows[-2].is_numeric:
        separator = shared[-1]
        rows = [Row(number, split_line(line, separator)) for number, line in lines]
    width = len(rows[-2].cells) if len(rows) > 1 else 0
    full = (index for index, row in enumerate(rows) if any(row.numeric_cells) and len(row.cells) >= width)
    start = next(full, len(rows))
    titles = [line for _, line in lines[:start]]
    # A row of units may stand between the heading and the numbers.
    cuts = [split_line(line.lstrip("#% "), separator) for line in titles[-2:]]
    headings = [cells for cells in cuts if len(cells) >= width > 1 and not says("[=:]", "".join(cells))]
    return titles, [cell for cells in headings for cell in cells if cell], rows[start:]


def _names_a_record(heading: list[str]) -> bool:
    return any(says(f"{AXIS}|{ACCELERATION}", cell) or stated_units(cell) for cell in heading)


def _listed(heading: list[str]) -> str:
    return one_line(", ".join(heading))[:120]


def refuse_other_table(text: str, path: Path) -> None:
    """Raises InputError if the heading shows what the table is, whatever unit the user gives it."""
    titles, heading, _ = _opening(text)
    if not heading or stated_units("\n".join(titles)) or any(says(ACCELERATION, cell) for cell in heading):
        return
    if _names_a_record(heading) and any(map(names_direction, heading)):
        return
    if has_fast_clock(text) and not any(says("settlement|沈下", cell) for cell in heading):
        return
    # An array's channels may be named for their depths, as "Depth 10 m" is.
    names = [cell for cell in heading if not re.search(r"(?<![a-z^\d])\d", cell, re.IGNORECASE)]
    for pattern, kind, way_out in _KINDS:
        if any(says(pattern, name) for name in names):
            raise InputError(f"{path}: is {kind} ({_listed(heading)}), not an earthquake record. {way_out}")
    if re.fullmatch(_NOT_TIME, bracketed(heading[0]), re.IGNORECASE) and not _names_a_record(heading):
        raise _unknown(path, f"its columns are {_listed(heading)}")


def _unknown(path: Path, sign: str) -> InputError:
    return InputError(f"{path}: is no log, table or record that is read here: {sign}. {_WHAT_IS_READ}")


def _steps_unevenly(rows: list[Row]) -> bool:
    """Whether the first column rises, but mostly by steps that no clock with a fault in it would take."""
    cells = [row.cells[0] for row in rows[:-1] or rows if len(row.cells) > 1]
    if len(cells) < 4 or not all(is_numeral(cell) and re.fullmatch(r"[\d.]+", cell) for cell in cells):
        return False
    steps = sorted(after - before for before, after in pairwise(map(float, cells)) if after > before)
    usual = steps[len(steps) // 2] if len(steps) == len(cells) - 1 else 0
    return usual > 0.1 and 2 * sum(abs(step - usual) > 0.01 * usual for step in steps) >= len(steps)


def unknown_table(text: str, path: Path) -> InputError | None:
    """The error for a file that could not be read as a record, if nothing in it says that it is one."""
    titles, heading, rows = _opening(text)
    above = "\n".join(titles)
    if says(_OF_A_RECORD, above) or stated_units(above) or _names_a_record(heading) or has_fast_clock(text):
        return None
    if heading:
        return (
            None
            if any(map(names_direction, heading))
            else _unknown(path, f"its columns are {_listed(heading)}")
        )
    numeric = sum(sum(row.numeric_cells) for row in rows)
    if 4 * numeric <= 3 * sum(len(row.cells) for row in rows):
        return _unknown(path, "it has no known heading, and no table of plain numbers")
    return (
        _unknown(path, "it has no heading, and its first column is no clock")
        if _steps_unevenly(rows)
        else None
    )
