"""From a file of any layout to one component in m/s²."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import InputError, Range
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution
from tunnelkit.files.acceleration import choose_unit, stated_units, to_si, unknown_unit
from tunnelkit.files.records.channels import Channel, Channels
from tunnelkit.files.records.columns import read_columns
from tunnelkit.files.records.components import is_vertical, names_direction, select
from tunnelkit.files.records.databases import read_esm, read_peer, read_taiwan
from tunnelkit.files.records.networks import read_jma, read_knet, read_nied_csv
from tunnelkit.files.records.other_tables import refuse_other_table, unknown_table
from tunnelkit.files.records.series import check_fillers, without_offset
from tunnelkit.files.records.titles import check_acceleration, says_vertical, stated_peaks
from tunnelkit.files.text import decode, read_bytes
from tunnelkit.files.unread import refuse_unread_format, refuse_unread_record
from tunnelkit.ground import GRAVITY
from tunnelkit.seismic.motion.record import Record

MOST_SAMPLES = 1_000_000
TIME_STEP = Range(at_least=1e-6, at_most=1)
USUAL_STEP = 0.05
USUAL_PEAK = (0.01, 30.0)
"""The usual range of a record's peak acceleration, in m/s²."""


@dataclass(frozen=True, kw_only=True)
class RecordFile(Record):
    """A `Record`, with what its reader understood of the file.

    Attributes:
        layout: The name of the file's layout.
        unit: The unit that the file's samples were taken in. The `acceleration` is always in m/s².
        component: The name of the component that was read.
        components: The names of all that the file has.
        borehole: Whether the instrument was down a borehole.
        warnings: What was doubtful in the file.
        offset: The constant that was taken off the file's samples, in m/s².
    """

    layout: str
    unit: str
    component: str
    components: tuple[str, ...]
    borehole: bool
    warnings: tuple[Caution, ...]
    offset: float = 0.0

    KEYS: ClassVar = (
        {"layout": "", "component": "", "components": "", "unit": ""} | Record.KEYS | {"offset": "m/s²"}
    )


def _recognise(text: str, path: Path) -> Channels:
    opening = "\n".join(text.lstrip().split("\n", 8)[:8])
    refuse_unread_record(text, path)
    refuse_unread_format(text, path)
    if re.search(r"^[\s\"]*#(K-NET|KiK-net) CSV", opening, re.IGNORECASE | re.MULTILINE):
        return read_nied_csv(text, path)
    if re.search(r"^[#\s\"]{0,9}DataSequence\s*:\s*Time", text[:10_000], re.IGNORECASE | re.MULTILINE):
        return read_taiwan(text, path)
    if all(
        re.search(rf"^[# \"]*{key}\s*:", text[:10_000], re.MULTILINE)
        for key in ("SAMPLING_INTERVAL_S", "NDATA")
    ):
        return read_esm(text, path)
    if re.search(r"^\s*Origin Time\b", opening, re.IGNORECASE | re.MULTILINE):
        return read_knet(text[text.lower().index("origin time") :], path)
    if re.search(r"^[\s\"]*SITE CODE", opening, re.IGNORECASE):
        return read_jma(text, path)
    if re.search(
        r"^\s*(NPTS\s*=.*DT\s*=|[\d.\s]+NPTS\s*,\s*DT)", opening, re.IGNORECASE | re.MULTILINE
    ) and re.search("PEER|PACIFIC ENG|TIME (SERIES|HISTORY)", opening, re.IGNORECASE):
        return read_peer(text, path)
    if opening.startswith(("<", '"GROUP"', "GROUP,", '"**')):
        raise InputError(f"{path}: is XML or AGS, not a record; a borehole log goes under [ground] file")
    if opening.upper().startswith("#GEFID"):
        raise InputError(f"{path}: is a GEF file, not a record; a CPT goes under [ground] file")
    refuse_other_table(text, path)
    try:
        return read_columns(text, path)
    except InputError as error:
        raise unknown_table(text, path) or error from None


def _peak_warnings(channel: Channel, titles: list[str], factor: float, sure_of_unit: bool) -> list[Caution]:
    """Warn if the peak that a file states is not that of its samples, which checks how they were read."""
    found = float(np.abs(channel.values).max())
    if channel.peak is not None:
        if abs(found - channel.peak) > 0.005 * channel.peak + 1e-5 / factor:
            peaks = {"found": 100 * factor * found, "stated": 100 * factor * channel.peak}
            return [Caution("motions.warning.peak", peaks)]
    elif stated := stated_peaks(titles):
        # A title may give the peak in another unit than the samples', or only that of one sign.
        sizes = [factor, *((0.01, 1.0, GRAVITY) if sure_of_unit else ())]
        extremes = np.abs([channel.values.min(), channel.values.max()]) * factor
        if not np.isclose(np.outer(stated, sizes)[..., None], extremes, rtol=0.05, atol=0).any():
            return [Caution("motions.warning.title_peak", {"found": found, "stated": stated[0]})]
    return []


def parse_record(
    text: str,
    path: Path,
    *,
    unit: str | None = None,
    component: str | None = None,
    time_step: float | None = None,
) -> RecordFile:
    found = _recognise(text, path)
    channel = select(found.channels, component, path)
    check_fillers(channel.values, path)
    sure_of_unit = unit is not None or bool(stated_units(channel.heading))
    check_acceleration(channel.heading, found.titles, path)
    if unit is None and found.layout == "columns" and (unknown := unknown_table(text, path)):
        raise unknown
    unit = choose_unit(path, unit, channel.heading, found.titles)
    factor = to_si(unit, path)
    step = found.step(time_step, path)
    try:
        Range(at_most=MOST_SAMPLES).check("samples", len(channel.values))
        acceleration, removed = without_offset(factor * channel.values)
        record = Record(acceleration=acceleration, time_step=float(TIME_STEP.check("time step", step)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    names = tuple(each.name for each in found.channels)
    warnings = list(found.warnings)
    # Of several components, the titles may speak of any.
    titles = found.titles if len(names) == 1 else []
    warnings += _peak_warnings(channel, titles, factor, sure_of_unit)
    offset = float(removed + factor * channel.offset)
    # K-NET's counts always stand on an offset, and its own peak is stated without it.
    if offset and found.layout not in ("K-NET", "KiK-net"):
        warnings.append(Caution("motions.warning.offset", {"offset": 100 * offset}))
    if component is None and not found.clear:
        warnings.append(
            Caution("motions.warning.component", {"component": channel.name, "components": ", ".join(names)})
        )
    if is_vertical(channel.name) or says_vertical(titles):
        warnings.append(Caution("motions.warning.vertical"))
    # (V) is as likely to be volts as the vertical.
    if (own := unknown_unit(channel.heading)) and (own == "V" or not names_direction(own)):
        warnings.append(Caution("motions.warning.unknown_unit", {"stated": one_line(own), "unit": unit}))
    if record.time_step > USUAL_STEP:
        warnings.append(Caution("motions.warning.step", {"step": record.time_step}))
    if not USUAL_PEAK[0] <= record.peak_acceleration <= USUAL_PEAK[1]:
        warnings.append(Caution("motions.warning.unusual", {"peak": record.peak_acceleration, "unit": unit}))
    return RecordFile(
        acceleration=record.acceleration,
        time_step=record.time_step,
        layout=found.layout,
        unit=unit,
        component=channel.name,
        components=names,
        borehole=channel.borehole,
        offset=offset,
        warnings=tuple(warnings),
    )


def read_record(
    path: str | os.PathLike[str],
    *,
    unit: str | None = None,
    component: str | None = None,
    time_step: float | None = None,
) -> RecordFile:
    """Read one component of an earthquake record, whose layout is told from its content.

    It reads K-NET, KiK-net, JMA, PEER, ESM, Taiwanese and plain-column files (docs/input-files.md) of up to a
    million samples.

    Args:
        path: The file.
        unit: The unit of the samples, such as `"gal"`, for a file that states none.
        component: The component's name. If None, the first of several is read, with a warning.
        time_step: The time step, in s, for a file that states none.

    Returns:
        A `RecordFile`, which is a `Record` with its `acceleration` in m/s² and `time_step` in s.

    Raises:
        InputError: If the file cannot be read as a record, lacks a unit or a time step that is not given, or
            states a unit other than the given one.
    """
    path = Path(path)
    return parse_record(
        decode(read_bytes(path), path), path, unit=unit, component=component, time_step=time_step
    )


def write_record(record: Record, path: str | os.PathLike[str], *, title: str) -> None:
    """Write a record as a new CSV file that `read_record` reads back.

    Its columns are the time in s, and the acceleration in m/s² to six figures.

    Args:
        record: The record to write.
        path: The file to make.
        title: The file's first line, which should say where the record is from.

    Raises:
        FileExistsError: If the file is already there.
    """
    rows = (
        f"{time:.10g},{value:z.6g}\n" for time, value in zip(record.time, record.acceleration, strict=True)
    )
    with Path(path).open("x", encoding="utf-8", newline="\n") as file:
        file.write(
            f"# {one_line(title).replace(',', ';')}\n# NPTS"
            f" = {record.samples}\nTime (s),Acceleration (m/s2)\n"
        )
        file.writelines(rows)
