"""What `tunnelkit inspect` shows of a file."""

from pathlib import Path

from tunnelkit.files.logs import LogFile
from tunnelkit.files.logs.reading import recognise_log
from tunnelkit.files.records import RecordFile, parse_record
from tunnelkit.files.text import decode, read_bytes


def inspect_file(
    path: Path, *, unit: str | None, component: str | None, time_step: float | None, sheet: str | None
) -> LogFile | RecordFile:
    content = read_bytes(path)
    return recognise_log(content, path, sheet) or parse_record(
        decode(content, path), path, unit=unit, component=component, time_step=time_step
    )
