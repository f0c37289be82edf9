"""Telling a log's layout by its content."""

import os
import re
from pathlib import Path

from tunnelkit.checks import InputError
from tunnelkit.files.logs.ags import read_ags
from tunnelkit.files.logs.borehole import LogFile
from tunnelkit.files.logs.exchange import read_exchange
from tunnelkit.files.logs.tables import read_table
from tunnelkit.files.sheet import is_workbook
from tunnelkit.files.text import decode, read_bytes
from tunnelkit.files.unread import TABLES, refuse_unread_format

LARGEST_LOG = 50_000_000
_AGS = r'\s*"?(GROUP"?\s*,|\*\*\??[A-Z]{4}"?\s*(,|$|[\r\n]))'


def recognise_log(content: bytes, path: Path, sheet: str | None = None) -> LogFile | None:
    """None for text that is no log and no table of layers or of tests."""
    if is_workbook(content):
        if not (found := read_table(content, path, sheet)):
            raise _no_table(path)
        return found
    # British files are often in their Windows code page.
    text = decode(content, path, legacy="cp1252" if re.match(_AGS.encode(), content) else "cp932")
    refuse_unread_format(text, path)
    reader = (
        read_exchange
        if text.lstrip().startswith("<")
        else read_ags
        if re.match(_AGS, text, re.IGNORECASE)
        else None
    )
    if reader and len(content) > LARGEST_LOG:
        raise InputError(f"{path}: is larger than the limit of {LARGEST_LOG // 10**6} MB for a log")
    return reader(text, path) if reader else read_table(content, path)


def _no_table(path: Path) -> InputError:
    return InputError(
        f"{path}: is not borehole XML or AGS, and has no heading of a table of layers. {TABLES}"
    )


def parse_log(content: bytes, path: Path, *, sheet: str | None = None) -> LogFile:
    if not (found := recognise_log(content, path, sheet)):
        raise _no_table(path)
    return found


def read_log(path: str | os.PathLike[str], *, sheet: str | None = None) -> LogFile:
    """Read a borehole log or a table of layers, whose layout is told from its content.

    It reads borehole exchange XML and its laboratory file, AGS 3 or 4, NIED's soil profiles, and a table of
    layers or of tests by depth in CSV or xlsx (docs/input-files.md).

    Args:
        path: The file.
        sheet: The sheet's name, for a workbook with several tables.

    Returns:
        A `LogFile`, whose `boreholes` each have their `layers`, `spt` and `water_table`, with depths in m.

    Raises:
        InputError: If the file cannot be read, or has none of those layouts.
    """
    return parse_log(read_bytes(Path(path)), Path(path), sheet=sheet)
