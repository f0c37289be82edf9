"""A record as plain numbers: in columns, in pairs of a time and a value, or running across the lines."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from tunnelkit.core.checks import Array, InputError
from tunnelkit.core.formatting import in_full
from tunnelkit.core.result import Caution
from tunnelkit.files.acceleration import stated_units
from tunnelkit.files.headings import (
    ACCELERATION,
    FREQUENCY,
    INDEX,
    NOT_ACCELERATION,
    TIME,
    bracketed,
    find_heading,
    names_columns,
    says,
    seconds,
)
from tunnelkit.files.numerals import reads_two_ways
from tunnelkit.files.records.channels import Channel, Channels, check_count, check_step
from tunnelkit.files.records.header import check_last_value
from tunnelkit.files.records.series import direction, even_step, rises
from tunnelkit.files.records.titles import implies_decimals, scale_warnings, stated_sizes
from tunnelkit.files.table import NumberTable, Row, check_lengths, number_table, numbers

_SIZE = r"\d{1,7}(\.0*)?|0?[.,]\d+"
_USUAL_STEPS = (0.001, 0.002, 0.0025, 0.004, 0.005, 0.01, 0.02)


def _leading_sizes(rows: list[Row], path: Path) -> tuple[float | None, float | None, list[Row]]:
    """The count and the time step, where they stand as bare numbers above the samples, and the rows of
    samples.
    """
    first, *rest = rows
    if len(first.cells) == 2 and rest:
        following = rest[0].cells
        ahead = numbers(rest[:200], path)[0]
        # A first row of samples takes its decimal mark from the rows below; a count line may have its own.
        count, step = numbers(rows[: 200 if any(map(reads_two_ways, first.cells)) else 1], path)[:2]
        # A time would rise into the next row; a count does not.
        falls = len(following) != 2 or ahead < count
        if count.is_integer() and count >= 2 and step > 0 and falls and (step <= 1 or len(following) != 2):
            return count, step, rest
        if 0 < count < 1 and len(following) != 2 and step == sum(len(row.cells) for row in rest):
            return step, count, rest
    # The count, and the step, may each have a line.
    leading = [
        float(row.cells[0].replace(",", ".")) for row in rows[:2] if re.fullmatch(_SIZE, " ".join(row.cells))
    ]
    if len(first.cells) == 1 and leading:
        if len(leading) == 2 and 0 < min(leading) < 1 and max(leading) in _counts(rest[1:]):
            return max(leading), min(leading), rest[1:]
        if leading[0] in _counts(rest) and re.fullmatch(_SIZE, first.cells[0]):
            return leading[0], None, rest
    return None, None, rows


def _counts(rows: list[Row]) -> tuple[int, int]:
    return len(rows), sum(len(row.cells) for row in rows)


def _without_card_numbers(rows: list[Row]) -> list[Row]:
    """The rows without the number that punched cards had in their last columns, as SHAKE's
    files may still.
    """
    if len(rows) < 3 or len(rows[0].cells) < 5 or not all("." in cell for cell in rows[0].cells[:-1]):
        return rows
    if [row.cells[-1].lstrip("0") for row in rows] != [str(number + 1) for number in range(len(rows))]:
        return rows
    return [Row(row.line, row.cells[:-1]) for row in rows if row.cells[1:]]


def _check_gaps(rows: list[Row], path: Path) -> None:
    """Refuse an empty line among the samples.

    With no times and no count, nothing else would show a missing one.
    """
    gaps = np.diff([row.line for row in rows])
    if len(gaps) and gaps.max() > gaps.min():
        raise InputError(
            f"{path}, line {rows[int(gaps.argmax())].line + 1}: is empty, and could be a missing sample or"
            " the start of another record; remove it, or put a line with the count and the step above the"
            " samples"
        )


def _check_first_row(rows: list[Row], values: Array, path: Path) -> None:
    """Refuse a first row that is unlike the samples under it.

    With no times and no count, only its look tells a number of the header from a sample.
    """

    def forms(cells: list[str]) -> set[str]:
        return {re.sub(r"\d", "0", re.sub(r"^[-+]?\d*|[-+]", "", cell)) for cell in cells}

    first = rows[0].cells
    others = forms([cell for row in rows[1:200] for cell in row.cells])
    rest = np.abs(values[len(first) :])
    if len(rest) < 20 or not values[: len(first)].any():
        return
    towers = first[0].isdigit() and values[0] > 2 * rest.max()
    # A record starts quietly, so a usual step stands out above its first samples.
    is_step = len(first) == 1 and values[0] in _USUAL_STEPS and values[0] > 10 * rest[:5].max()
    # Unless it is the least step of the digitiser.
    is_step = is_step and values[0] != rest[rest > 0].min(initial=np.inf)
    if towers or is_step or (len(others) == 1 and forms([cell for cell in first if cell != "0"]) != others):
        raise InputError(
            f'{path}, line {rows[0].line}: "{" ".join(first)[:40]}" is unlike the {len(rest)} samples'
            " under it. If it states their count, the file is truncated; if it is a title, put # before it;"
            " if it is the time step, put DT= before it;"
            " and if it is a sample, write it as the others are"
        )


def _without_label(table: NumberTable, found: Channels) -> tuple[NumberTable, Channels]:
    """Drop a first row of 0 if it is the heading that pandas gives an unnamed column, and warn either way.

    Its files write a zero sample as 0.0, and pad no other.
    """
    if table.rows[0].cells != ["0"] or len(table.rows[1].cells) > 1 or not table.starts_with_labels():
        return table, found
    cells = [row.cells[0] for row in table.rows[1:]]
    padded = any(re.search(r"[.,]\d+0$", cell) for cell in cells)
    if not padded and "0.0" in cells and any(re.search(r"\.\d\d", cell) for cell in cells):
        table = replace(table, rows=table.rows[1:])
        key = "motions.warning.label"
    else:
        key = "motions.warning.first_zero"
    return table, replace(found, warnings=(*found.warnings, Caution(key)))


def _pairs(table: NumberTable, values: Array, found: Channels, path: Path) -> Channels | None:
    """Read a record that has several pairs of a time and a value on each line, or return None
    for any other.
    """
    width = len(table.rows[0].cells)
    # Zeros may fill the last line.
    time = np.trim_zeros(values[::2], "b")
    if width < 4 or width % 2 or not rises(time) or values[2 * len(time) :].any():
        return None
    check_lengths(table.rows[:-1] or table.rows, path, width)
    if len(values) % 2:
        raise InputError(
            f"{path}, line {table.rows[-1].line}: has a time with no value; the file is truncated"
        )
    heading = table.heading or find_heading(table.titles, table.separator, 2) or ["", ""]
    lines = [row.line for row in table.rows for _ in row.cells[::2]]
    step = seconds(heading[0], path) * even_step(time, lines, path)
    check_step(step, found.time_step, path)
    return replace(found, channels=[Channel("1", heading[1], values[1::2][: len(time)])], time_step=step)


def _clock(table: NumberTable, values: Array) -> int | None:
    """The column of times: the one so headed, or else the first that rises and is no sample number."""
    if min(values.shape) < 2:
        return None
    named = [index for index in table.find(TIME) if index not in table.find(ACCELERATION)]
    if named:
        return next((index for index in named if rises(values[:, index])), named[0])
    numbered = 0 in table.find(INDEX) or (np.diff(values[:, 0]) == 1).all()
    if numbered and values.shape[1] > 2 and rises(values[:, 1]):
        return 1
    return 0 if rises(values[:, 0]) and 0 not in table.find(INDEX) else None


def _channels(table: NumberTable, values: Array, clock: int | None, path: Path) -> list[Channel]:
    """Every column that may hold the record, starting with those whose heading says that they do."""
    heading = table.heading or [""] * values.shape[1]
    # Each component may have its own copy of the times, and the samples may be numbered.
    columns = [
        index
        for index, column in enumerate(values.T)
        if clock is None
        or ((column != values[:, clock]).any() and not (index < clock and (np.diff(column) == 1).all()))
    ]
    named = [index for index in columns if index in table.find(ACCELERATION)]
    others = [
        index
        for index in columns
        if index not in named + table.find(f"{NOT_ACCELERATION}|{INDEX}")
        and not (named and bracketed(heading[index]) and not stated_units(heading[index]))
    ]
    if not named + others:
        raise InputError(f"{path}: has no column of accelerations among {', '.join(heading)}")
    if len(named + others) > 1 and len(values) > 5:
        for index in others:
            if (np.diff(values[:, index]) > 0).all() and not (named and index not in table.find(TIME)):
                raise InputError(
                    f"{path}: its column {index + 1} rises like a second column of times; keep one column of"
                    " times, with each component in a column beside it"
                )
    return [Channel(heading[i] or str(i + 1), heading[i], values[:, i]) for i in named + others]


def _runs_across(table: NumberTable, full: Array, count: float | None, path: Path) -> bool:
    """Whether lines of several values with no times are one record, and not several components."""
    shown = direction(full)
    named = names_columns(table.heading)
    if count is not None and count > len(table.rows):
        if not named and shown != "down":
            return True
        if count == full.size:
            raise InputError(
                f"{path}: its header states {in_full(count)} samples, which is all its values, but they"
                f" stand like {full.shape[1]} components of {len(full)} samples; correct the count, or put"
                " one value on each line"
            )
        check_count(len(table.rows), count, path)
    if shown == "across" and not named and count is None:
        return True
    if (named and shown != "across") or (any(table.heading) and (shown == "down" or count is not None)):
        return False
    table.check_heading(full.shape[1], path)
    raise InputError(
        f"{path}: its first column is not a rising time, so its {full.shape[1]} values a line could be one"
        " record or several components; give the columns a heading such as NS,EW,UD, or put a line with the"
        " count and the step above samples that run across the lines"
    )


def _check_axis(table: NumberTable, full: Array, clock: int | None, path: Path) -> None:
    """Refuse a column of periods or frequencies, which rise as times do, and times with no values beside
    them.
    """
    axis = "".join(table.heading[clock : clock + 1]) if clock is not None else ""
    if says(f"{FREQUENCY}|^p[eé]r[ií]od|周期|週期", axis) and not says(TIME, axis):
        raise InputError(f'{path}: lists "{axis}", as a spectrum does; a record needs times')
    if full.shape[1] == 1 and table.titles and says(TIME, table.titles[-1]) and len(full) > 9:
        steps = np.diff(full[:, 0])
        if steps.min() > 0.5 * steps.max() > 0:
            raise InputError(f"{path}: holds times, but no values beside them")


def _read_table(table: NumberTable, count: float | None, found: Channels, path: Path) -> Channels:
    rows = table.rows
    values = numbers(table.rows, path, usual="")
    if paired := _pairs(table, values, found, path):
        if count is not None:
            check_count(len(paired.channels[0].values), count, path)
        return paired
    width = len(rows[0].cells)
    if count is None:
        check_lengths(rows[:-1] or rows, path)
    regular = next((index for index, row in enumerate(rows) if len(row.cells) != width), len(rows))
    full = values[: regular * width].reshape(regular, width)
    # A heading that does not fit the columns is a title.
    timed = [index for index in table.find(TIME) if index not in table.find(ACCELERATION)]
    if len(table.heading) != width or (regular > 9 and timed and not any(rises(full[:, i]) for i in timed)):
        table = replace(table, heading=[])
    clock = _clock(table, full)
    # A short record that runs across its lines may rise in its first column, but not by the time step.
    if count == len(values) and not table.find(TIME) and len(rows) < 10:
        clock = None
    if clock is None and count is None and not table.find(INDEX):
        _check_gaps(rows, path)
    if clock is None and width > 1 and _runs_across(table, full, count, path):
        if count is None:
            _check_first_row(rows, values, path)
            if len(rows[-1].cells) > width:
                check_lengths(rows, path, width)
            guess = Caution("motions.warning.across", {"width": str(width), "samples": str(len(values))})
            found = replace(found, warnings=(*found.warnings, guess))
        else:
            # SHAKE's files fill their last lines with zeros.
            values = values if values[int(count) :].any() else values[: int(count)]
            check_count(len(values), count, path)
        heading = find_heading(table.titles, table.separator, 1)
        return replace(found, channels=[Channel("1", "".join(filter(bracketed, heading)), values)])
    check_lengths(rows, path)
    table.check_heading(width, path)
    if count is not None:
        check_count(len(full), count, path)
    elif width == 1:
        _check_first_row(rows, values, path)
    _check_axis(table, full, clock, path)
    if clock is not None:
        step = even_step(full[:, clock], [row.line for row in rows], path)
        step *= seconds("".join(table.heading[clock : clock + 1]), path)
        if not table.find(TIME) and direction(full[:, clock + 1 :]) == "across":
            raise InputError(
                f"{path}: its samples seem to run across the lines, after a time or a number for each line;"
                " remove that first column, or give each component's column a heading"
            )
        check_step(step, found.time_step, path)
        found = replace(found, time_step=step)
    channels = _channels(table, full, clock, path)
    return replace(found, channels=channels, clear=len(channels) == 1)


def read_columns(text: str, path: Path) -> Channels:
    table = number_table(text, path)
    count, step, rows = _leading_sizes(table.rows, path)
    titled_count, titled_step = stated_sizes(table.titles, path)
    for what, own, titled in (("count of samples", count, titled_count), ("time step", step, titled_step)):
        if own and titled and abs(own / titled - 1) > 1e-3:
            raise InputError(
                f"{path}: its header states a {what} of both {in_full(titled)} and {in_full(own)}"
            )
    if not rows:
        raise InputError(f"{path}: holds no samples")
    if implies_decimals(table.titles) and not any(re.search("[.,]", "".join(row.cells)) for row in rows):
        raise InputError(
            f"{path}: states a Fortran format with decimals, but its values have no points, so their scale"
            " is in doubt; write them with their points"
        )
    found = Channels(
        layout="columns",
        channels=[],
        time_step=step or titled_step,
        titles=table.titles,
        warnings=scale_warnings(table.titles),
    )
    rows = rows if table.find(TIME) else _without_card_numbers(rows)
    table = replace(table, rows=rows)
    count = count or titled_count
    if count is None:
        table.check_labels(path)
        table, found = _without_label(table, found)
    found = _read_table(table, count, found, path)
    if table.separator == " " and text.lstrip("\n").rpartition("\n")[2].startswith((" ", "-")):
        check_last_value(text, path)
    return found
