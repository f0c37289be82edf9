"""The layouts of the Japanese networks: K-NET and KiK-net, and the Japan Meteorological Agency."""

import re
from pathlib import Path

import numpy as np

from tunnelkit.core.checks import InputError
from tunnelkit.core.result import Caution
from tunnelkit.files.records.channels import Channel, Channels, check_count, check_step
from tunnelkit.files.records.header import check_last_value, field, positive
from tunnelkit.files.records.series import even_step
from tunnelkit.files.separators import split_line, split_rows, text_lines
from tunnelkit.files.table import NUMBER, Row, check_lengths, matrix, numbers

KIKNET_DIRECTIONS = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True))


def read_knet(text: str, path: Path) -> Channels:
    lines = text_lines(text)
    header = "\n".join(line for _, line in lines[:17])
    (rate,) = positive(header, rf"^\s*Sampling Freq\(Hz\)\s+({NUMBER})", "Sampling Freq", path)
    (duration,) = positive(header, rf"^\s*Duration Time\(s\)\s+({NUMBER})", "Duration Time", path)
    gal, counts = positive(header, rf"^\s*Scale Factor\s+({NUMBER})\(gal\)/({NUMBER})", "Scale Factor", path)
    (peak,) = positive(header, rf"^\s*Max\. Acc\. \(gal\)\s+({NUMBER})", "Max. Acc.", path)
    (direction,) = field(header, r"^\s*Dir\.[ \t]+(\S+)", "Dir.", path)
    field(header, r"^\s*(Memo)", "Memo.", path)
    values = numbers([Row(number, line.split()) for number, line in lines[17:]], path)
    check_count(len(values), max(round(rate * duration), 1), path)
    check_last_value(text, path)
    offset, values = values.mean() * gal / counts, (values - values.mean()) * gal / counts
    name = KIKNET_DIRECTIONS.get(direction, direction.replace("-", ""))
    return Channels(
        layout="KiK-net" if direction in KIKNET_DIRECTIONS else "K-NET",
        channels=[Channel(name, "(gal)", values, offset, peak, borehole=name.endswith("1"))],
        time_step=1 / rate,
        titles=[],
    )


def read_nied_csv(text: str, path: Path) -> Channels:
    """K-NET's three components, or KiK-net's six, in Gal and with their offsets still in them."""
    lines = [(number, line.replace('"', "").strip()) for number, line in text_lines(text)]
    top = next((i for i, (_, line) in enumerate(lines) if re.match(r"#Time\W+RelativeTime", line)), None)
    if top is None or len(lines) < top + 3:
        raise InputError(f"{path}: is truncated or damaged: it has no samples under #Time,RelativeTime(s)")
    header, separator = "\n".join(line for _, line in lines[:top]), lines[top][1][len("#Time")]
    (rate,) = positive(header, rf"^#SamplingFrequency.*\n#({NUMBER})", "SamplingFrequency", path)
    (duration,) = positive(header, rf"^#DurationTime.*\n#({NUMBER})", "DurationTime", path)
    # The first cell of each line is its date and time of day.
    rows = [Row(number, split_line(line, separator)[1:]) for number, line in lines[top:]]
    (_, *headings), rows = rows[0].cells, rows[1:]
    check_lengths(rows, path, 1 + len(headings))
    values = matrix(rows, path)
    check_count(len(values), round(rate * duration), path)
    check_step(even_step(values[:, 0], [row.line for row in rows], path), 1 / rate, path)
    stated = re.search(r"^#Offset.*\n.*\n#(.*)", header, re.MULTILINE)
    offsets = (
        numbers([Row(top, split_line(stated[1], separator))], path) if stated else np.zeros(len(headings))
    )
    if not headings or len(offsets) != len(headings):
        raise InputError(f"{path}: its header states {len(offsets)} offsets for {len(headings)} components")
    channels = []
    for heading, column, offset in zip(headings, values.T[1:], offsets, strict=True):
        name = heading.partition("(")[0].strip()
        name = KIKNET_DIRECTIONS.get(name, name.replace("-", ""))
        channels.append(Channel(name, heading, column - offset, offset, borehole=name.endswith("1")))
    return Channels(
        layout="NIED CSV", channels=channels, time_step=1 / rate, titles=[], clear=len(channels) == 1
    )


def read_jma(text: str, path: Path) -> Channels:
    lines = text_lines(text)
    header = "\n".join(line for _, line in lines[:7])
    (rate,) = positive(header, rf"SAMPLING RATE\s*=\s*({NUMBER})", "SAMPLING RATE", path)
    (unit,) = field(header, r"^[\s\"]*UNIT\s*=(.*)", "UNIT", path)
    rows, _ = split_rows(lines[6:])
    if len(rows) < 3 or [cell.upper() for cell in rows[0].cells] != ["NS", "EW", "UD"]:
        raise InputError(
            f"{path}: is truncated or damaged: line 7 must be NS,EW,UD, with the samples under it"
        )
    values = matrix(rows[1:], path)
    if values.shape[1] != 3:
        raise InputError(f"{path}, line {rows[1].line}: has {values.shape[1]} values, not 3")
    # The header has no count, but the agency's records last whole seconds.
    seconds = len(values) / rate
    if seconds % 1 and not text.endswith("\n"):
        raise InputError(f"{path}: is truncated: it ends inside a line, after {seconds:g} s")
    return Channels(
        layout="JMA",
        channels=[
            Channel(name, unit, column) for name, column in zip(("NS", "EW", "UD"), values.T, strict=True)
        ],
        time_step=1 / rate,
        titles=[],
        clear=False,
        warnings=(Caution("motions.warning.seconds", {"seconds": seconds}),) if seconds % 1 else (),
    )
