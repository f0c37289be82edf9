"""Telling a log's layout by its content."""

import os
import re
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.logs.ags import read_ags
from tunnelkit.files.logs.borehole import LogFile
from tunnelkit.files.logs.cone_table import read_cone_table
from tunnelkit.files.logs.exchange import read_exchange
from tunnelkit.files.logs.gef import read_gef
from tunnelkit.files.logs.tables import read_table
from tunnelkit.files.sheet import is_workbook
from tunnelkit.files.text import decode, read_bytes
from tunnelkit.files.unread import TABLES, refuse_unread_format

LARGEST_LOG = 50_000_000
_AGS = r'\s*"?(GROUP"?\s*,|\*\*\??[A-Z]{4}"?\s*(,|$|[\r\n]))'
_GEF = r"\s*#\s*GEFID\s*="
_READERS = ((r"\s*<", read_exchange), (_AGS, read_ags), (_GEF, read_gef))


def _table(content: bytes, path: Path, sheet: str | None = None) -> LogFile | None:
    """Read a table as finished layers, or else as a CPT, or else as other tests.

    The order matters, since layers may list their cone resistance, and a CPT may list the N or Vs that it
    implies.
    """
    try:
        found = read_table(content, path, sheet)
    except InputError:
        if cone := read_cone_table(content, path, sheet):
            return cone
        raise
    return found if found and found.layout == "table" else read_cone_table(content, path, sheet) or found


def recognise_log(content: bytes, path: Path, sheet: str | None = None) -> LogFile | None:
    """Read a log in any known format, or return None for text that is no log, CPT, or table of layers or
    tests.
    """
    if is_workbook(content):
        if not (found := _table(content, path, sheet)):
            raise _no_table(path)
        return found
    # British and Dutch files are often in their Windows code page.
    western = re.match(f"{_AGS}|{_GEF}".encode(), content)
    text = decode(content, path, legacy="cp1252" if western else "cp932")
    refuse_unread_format(text, path)
    reader = next((read for start, read in _READERS if re.match(start, text, re.IGNORECASE)), None)
    if reader and len(content) > LARGEST_LOG:
        raise InputError(f"{path}: is larger than the limit of {LARGEST_LOG // 10**6} MB for a log")
    return reader(text, path) if reader else _table(content, path)


def _no_table(path: Path) -> InputError:
    return InputError(
        f"{path}: is not borehole XML, AGS or GEF, and has no heading of a table of layers. {TABLES}"
    )


def parse_log(content: bytes, path: Path, *, sheet: str | None = None) -> LogFile:
    if not (found := recognise_log(content, path, sheet)):
        raise _no_table(path)
    return found


def read_log(path: str | os.PathLike[str], *, sheet: str | None = None) -> LogFile:
    """Read a borehole log or a table of layers, whose layout is told from its content.

    It reads borehole exchange XML and its laboratory file, AGS 3 or 4, NIED's soil profiles, and a table of
    layers or of tests by depth in CSV or xlsx (docs/input-files.md). It reads a CPT from GEF, AGS or a table
    (docs/cpt.md).

    Args:
        path: The file.
        sheet: The sheet's name, for a workbook with several tables.

    Returns:
        A `LogFile`, whose `boreholes` each have their `layers`, `spt` and `water_table`, with depths in m.

    Raises:
        InputError: If the file cannot be read, or has none of those layouts.
    """
    return parse_log(read_bytes(Path(path)), Path(path), sheet=sheet)
