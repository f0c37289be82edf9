"""A file of settlements or levels, with a row for each reading, or a column for each date or each point."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Literal

from tunnelkit.core.checks import InputError
from tunnelkit.core.result import Caution, doubts_about
from tunnelkit.drive.fitting import Measurements
from tunnelkit.drive.unit_loads import STAGES
from tunnelkit.files.dates import order_in, split_date
from tunnelkit.files.headings import REMARKS, says
from tunnelkit.files.measured_table import is_mark, is_nines, quantity_in, read_measured
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain
from tunnelkit.files.survey_columns import (
    NEEDS,
    Places,
    columns_of_points,
    columns_of_readings,
    has_point_columns,
    offset_in,
    offsets_by_name,
    score_with_offsets,
    score_without_offsets,
    with_dates_in_heading,
    without_notes,
)
from tunnelkit.files.survey_headings import (
    SurveyColumn,
    check_titles,
    from_titles,
    name_and_unit,
    stated_sign,
)
from tunnelkit.files.surveys import MOST_READINGS, Monitoring, Point, Reading, measurements_of

GREATEST_PLAIN = 0.3
"""The greatest settlement that may have no unit, in m. A greater one was surely meant in mm."""


def _completed(columns: list[SurveyColumn], titles: list[str], given: Monitoring) -> list[SurveyColumn]:
    """The columns with the kind and the unit that the titles or the case give, where a heading has none."""
    if not any(column.kind for column in columns):
        check_titles(titles)
    kind, unit = from_titles(titles)
    kind = next((column.kind for column in columns if column.kind), kind)
    stated = {column.unit or unit for column in columns} - {""}
    if given.unit and stated - {given.unit}:
        raise InputError(f'states {", ".join(sorted(stated))}, but drive.monitoring.unit is "{given.unit}"')
    return [x._replace(kind=kind, unit=x.unit or unit or given.unit or "") for x in columns]


def _row_dates(sheet: Sheet, places: Places, points: list[tuple[Point, str]]) -> list[str]:
    """The date of each row. The remarks give it only where points repeat, since they may date anything."""
    if columns := [places[key] for key in ("date", "time") if key in places]:
        dates: list[str] = []
        for row in sheet.rows:
            text = " ".join(plain(row.cells[column]) for column in columns).strip()
            date, rest = split_date(text.replace(" 00:00:00 ", " "))
            if rest:
                raise InputError(f'row {row.line} has "{text[:40]}" for a date; write it as 2024-05-22')
            dates.append(date)
        return dates
    remarks = [place for place, heading in enumerate(sheet.heading) if says(REMARKS, heading)]
    if max(Counter(points).values()) == 1:
        remarks = []
    return [split_date(" ".join(row.cells[place] for place in remarks))[0] for row in sheet.rows]


def _point(sheet: Sheet, row: Row, places: Places, offsets: dict[str, float]) -> tuple[Point, str]:
    """The row's point, and its stage. `offsets` are by name, for a table that has no column of them."""
    sheet.check_row(row)
    name, stage = (plain(row.cells[places[key]]) if key in places else "" for key in ("name", "stage"))
    if stage not in ("", *STAGES):
        raise InputError(f'the stage "{stage}" must be empty, or one of {", ".join(STAGES)}')
    if "offset" not in places:
        return Point(name, offsets.get(name, 0.0)), stage
    heading = sheet.heading[places["offset"]]
    if not plain(row.cells[places["offset"]]):
        raise InputError(f'has no "{heading}"; give it, or remove the row')
    return Point(name, offset_in(sheet, row, places["offset"], name_and_unit(heading)[1])), stage


def _value(sheet: Sheet, row: Row, place: int, unit: str) -> float | None:
    if is_mark(text := plain(row.cells[place])):
        return None
    # In a Japanese table, a triangle is a minus sign.
    if found := re.fullmatch(r"[▲△] ?(\d.*)", text):
        row = Row(row.line, [f"-{found[1]}"] * len(row.cells))
    return quantity_in(sheet, row, place, unit, "m")


def _readings(
    sheet: Sheet, places: Places, columns: list[SurveyColumn], offsets: dict[str, float]
) -> Iterator[Reading]:
    points = []
    cells = []
    for row in sheet.rows:
        try:
            points.append(_point(sheet, row, places, offsets))
            if columns[1:] and row.line in sheet.short:
                raise InputError(
                    "has fewer cells than headings, so its columns are in doubt; write out the gaps"
                )
            initial = None
            if (place := places.get("baseline")) is not None:
                initial = _value(sheet, row, place, name_and_unit(sheet.heading[place])[1] or columns[0].unit)
            cells.append((initial, [_value(sheet, row, column.place, column.unit) for column in columns]))
        except InputError as error:
            raise InputError(f"line {row.line}: {error}") from None
    dates = _row_dates(sheet, places, points)
    for row, (point, stage), date, (initial, values) in zip(sheet.rows, points, dates, cells, strict=True):
        for column, value in zip(columns, values, strict=True):
            yield Reading(
                point=column.point or point,
                row=row.line,
                value=value,
                text=plain(row.cells[column.place])[:40],
                date=column.date or date,
                stage=stage,
                initial=initial,
            )


def _check_units(readings: list[Reading], columns: list[SurveyColumn], *, levels: bool) -> None:
    """Refuse a number with no unit, which would be in m, where that cannot have been meant."""
    bare = []
    others = False
    for index, each in enumerate(readings):
        if each.value is None or is_nines(each.value):
            continue
        if columns[index % len(columns)].unit or says(r"[a-z]$", each.text):
            others = True
        else:
            bare.append(each)
    worst = max(bare, key=lambda each: abs(each.number), default=None)
    if worst and not levels and abs(worst.number) > (0 if others else GREATEST_PLAIN):
        raise InputError(
            f"line {worst.row}: has a settlement of {abs(worst.number):g} with no unit, which would be in m;"
            ' state the unit, such as mm, in its heading or in drive.monitoring.unit ("m" for levels)'
        )


def _check_not_levels(readings: list[Reading]) -> None:
    """Refuse settlements in mm that look like levels in m.

    A sheet of levels may be titled with the settlement that is to be found from them.
    """
    by_point: dict[Point, list[float]] = defaultdict(list)
    for each in readings:
        if each.value is not None and not is_nines(each.value):
            by_point[each.point].append(1000 * each.value)
    fine = sum(says(r"[.,]\d{3}", each.text) for each in readings) > len(readings) / 4
    steady = all(max(values) - min(values) < 0.3 for values in by_point.values())
    if fine and steady and by_point and median(abs(values[0]) for values in by_point.values()) > 0.9:
        raise InputError(
            "has readings in mm that hardly change, and look like levels in m;"
            ' title them "Levels (m)", or give drive.monitoring.kind = "settlement"'
        )


def _measurements(sheet: Sheet, titles: list[str], given: Monitoring) -> Measurements:
    sheet, notes = without_notes(with_dates_in_heading(sheet))
    titles = [*titles, *notes]
    offsets: dict[str, float] = {}
    if has_point_columns(sheet):
        sheet, places, columns = columns_of_points(sheet, given)
    else:
        places, columns = columns_of_readings(sheet)
        if offsets := offsets_by_name(sheet, places, given):
            sheet = replace(sheet, rows=[x for x in sheet.rows if plain(x.cells[places["name"]]) in offsets])
    if "date" in places and given.date_order is None:
        given = replace(given, date_order=order_in(sheet.heading[places["date"]]))
    only_titled = given.kind is None and len(columns) > 1 and not any(x.unit for x in columns)
    if len(sheet.rows) * len(columns) > MOST_READINGS:
        raise InputError(f"has more than the limit of {MOST_READINGS:,} readings")
    columns = _completed(columns, titles, given)
    kind = columns[0].kind
    if kind:
        quantity: Literal["level", "settlement"] = "level" if kind == "level" else "settlement"
        if given.kind not in (None, quantity):
            raise InputError(f'lists each {kind}, but drive.monitoring.kind is "{given.kind}"')
        given = replace(given, kind=quantity)
    # A note on signs beside levels is about their differences.
    if given.positive is None and given.kind != "level":
        stated = stated_sign([*titles, *(plain(sheet.heading[column.place]) for column in columns)])
        given = replace(given, positive=stated or ("up" if kind == "heave" else None))
    numeric = [places[key] for key in ("offset", "baseline") if key in places]
    sheet = sheet.with_numbers_in([*numeric, *(column.place for column in columns)])
    readings = list(_readings(sheet, places, columns, offsets))
    if only_titled and kind != "level" and columns[0].unit == "mm" and len({x.date for x in readings}) > 1:
        _check_not_levels(readings)
    _check_units(readings, columns, levels=given.kind == "level")
    found = measurements_of(readings, given, in_sequence=len(columns) > 1)
    # A displacement is as often positive upward, and only a negative one has been warned of.
    if kind == "movement" and given.positive is None and not doubts_about(found.warnings, "sign"):
        return replace(
            found, warnings=(Caution("drive.warning.sign_down", puts_in_doubt="sign"), *found.warnings)
        )
    return found


def read_settlements(content: bytes, path: Path, given: Monitoring | None = None) -> Measurements:
    """Read measured settlements from CSV or xlsx.

    A length with no unit in its cell, its heading, a title or the case is in m.
    """
    given = given or Monitoring()
    sheet, titles = read_measured(
        content, path, score_with_offsets, given.sheet, NEEDS, otherwise=score_without_offsets
    )
    try:
        return _measurements(sheet, titles, given)
    except InputError as error:
        raise InputError(f"{path}{',' if says(r'^(line|rows?) ', str(error)) else ':'} {error}") from None
