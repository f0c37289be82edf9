"""Reading a table of the ground."""

from pathlib import Path

from tunnelkit.files.logs.borehole import LogFile
from tunnelkit.files.logs.layer_table import read_layer_table


def read_table(content: bytes, path: Path, sheet_name: str | None = None) -> LogFile | None:
    """None if no row is the heading of such a table."""
    return read_layer_table(content, path, sheet_name)
