"""The layouts of PEER, of Europe's ESM and ITACA, and of Taiwan's Central Weather Administration."""

import re
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.records.channels import Channel, Channels, check_count, check_step
from tunnelkit.files.records.components import is_vertical
from tunnelkit.files.records.header import check_last_value, field, positive
from tunnelkit.files.records.series import even_step
from tunnelkit.files.separators import Lines, split_rows, text_lines
from tunnelkit.files.table import NUMBER, check_lengths, matrix, numbers

BOREHOLE_DEPTH = 5.0
"""A sensor deeper than this, in m, is in a borehole. A shallower one is in a vault or a basement."""


def read_peer(text: str, path: Path) -> Channels:
    lines = text.split("\n")
    sizes = next(index for index, line in enumerate(lines) if "NPTS" in line.upper())
    kind = lines[sizes - 1] if sizes else ""
    if re.search("VELOCITY|DISPLACEMENT", kind, re.IGNORECASE):
        raise InputError(f"{path}: holds a velocity or a displacement; give the acceleration (.AT2)")
    count, step = positive(lines[sizes], rf"^\D*?(\d+)[^\d.]+({NUMBER})", "NPTS, DT", path)
    rows, _ = split_rows([(number, line) for number, line in text_lines(text) if number > sizes + 1])
    values = numbers(rows, path)
    check_count(len(values), count, path)
    check_last_value(text, path)
    # The component is the last field of the line above, but for the agency in brackets.
    fields = re.sub(r"\(.*?(\)|$)", "", lines[max(sizes - 2, 0)]).strip(" ,").rpartition(",")[2].split()
    name = "UD" if any(map(is_vertical, fields[:1] + fields[-1:])) else "".join(fields[:1]) or "1"
    return Channels(layout="PEER", channels=[Channel(name, kind.strip(), values)], time_step=step, titles=[])


def _header_and_data(text: str) -> tuple[str, Lines]:
    """Split a file into its header and its data.

    The header is the leading lines that have a colon or start with #.
    """
    lines = text_lines(text)
    keyed = [index for index, (_, line) in enumerate(lines[:200]) if re.match(r"\s*(#(?!N/A)|\D.*:)", line)]
    end = next((index + 1 for index in keyed if not {index + 1, index + 2} & set(keyed)), 0)
    if any(re.match(r"\s*[-+.]*\d[-+\d.eE\s]*$", line) for _, line in lines[:end]):
        end = 0
    return "\n".join(line.strip('# \t",;') for _, line in lines[:end]), lines[end:]


def _optional(header: str, key: str, value: str = NUMBER) -> str:
    found = re.search(rf"^{key}[ \t]*:[ \t]*({value})", header, re.IGNORECASE | re.MULTILINE)
    return found[1].strip() if found else ""


def read_esm(text: str, path: Path) -> Channels:
    header, lines = _header_and_data(text)
    kind = _optional(header, "DATA_TYPE", ".*")
    if kind and (not kind.upper().startswith("ACC") or "SPECTR" in kind.upper()):
        raise InputError(f'{path}: has DATA_TYPE "{kind[:60]}"; give the file of ACCELERATION (ACC)')
    (step,) = positive(header, r"^SAMPLING_INTERVAL_S\s*:[ \t]*(\S+)", "SAMPLING_INTERVAL_S", path)
    (count,) = positive(header, r"^NDATA\s*:[ \t]*(\S+)", "NDATA", path)
    values = numbers(split_rows(lines)[0], path)
    check_count(len(values), count, path)
    unit = _optional(header, "UNITS", ".*")
    peak = _optional(header, r"PGA_\S+?")
    channel = Channel(
        _optional(header, "(?:STREAM|COMPONENT)", r"\S+") or "1",
        f"({unit})" if unit else "",
        values,
        peak=abs(float(peak)) if peak and f"PGA_{unit}:".upper() in header.upper() else None,
        borehole=float(_optional(header, "SENSOR_DEPTH_M", r"\d+") or 0) > BOREHOLE_DEPTH,
    )
    return Channels(layout="ESM", channels=[channel], time_step=step, titles=[])


def read_taiwan(text: str, path: Path) -> Channels:
    header, lines = _header_and_data(text)
    (sequence,) = field(header, r"^DataSequence\s*:\s*Time\W+(.+)", "DataSequence", path)
    (rate,) = positive(header, rf"^SampleRate.*?:\s*({NUMBER})", "SampleRate", path)
    named = re.findall(r"\w+", sequence)
    rows, _ = split_rows(lines)
    if len(rows) < 2 or not named:
        raise InputError(f"{path}: is truncated or damaged: it has no samples under its header")
    check_lengths(rows, path, 1 + len(named))
    values = matrix(rows, path)
    check_last_value(text, path)
    check_step(even_step(values[:, 0], [row.line for row in rows], path), 1 / rate, path)
    # The length is stated in whole seconds.
    length = float(_optional(header, r"RecordLength\S*?", r"\d+\.?\d*") or 0)
    if length and abs(len(values) / rate - length) >= 1:
        check_count(len(values), round(length * rate), path)
    unit = _optional(header, "AmplitudeUnit", r"[^\s.]+")
    channels = []
    for name, column in zip(named, values.T[1:], strict=True):
        extremes = re.findall(r"\d+\.?\d*", _optional(header, rf"AmplitudeMAX\.\s*{name}", ".*"))
        peak = max(map(float, extremes), default=None)
        channels.append(Channel(name, f"({unit})" if unit else "", column, peak=peak))
    # The vertical stands first in the file, and must not be the one that is read by default.
    channels.sort(key=lambda channel: is_vertical(channel.name))
    return Channels(
        layout="Taiwan CWA", channels=channels, time_step=1 / rate, titles=[], clear=len(channels) == 1
    )
