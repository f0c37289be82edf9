"""A file of measured settlements or levels: a row for each reading, or a column for each date."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from tunnelkit.checks import InputError
from tunnelkit.drive.fitting import Measurements
from tunnelkit.drive.unit_loads import STAGES
from tunnelkit.files.dates import split_date
from tunnelkit.files.headings import REMARKS, says
from tunnelkit.files.measured_table import is_mark, is_nines, quantity_in, read_measured
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain, split_unit
from tunnelkit.files.surveys import MOST_READINGS, Monitoring, Point, Reading, measurements_of
from tunnelkit.result import Caution

COLUMNS = {
    "offset": r"offset|x|水平距離|離れ|離隔",
    "settlement": r"(cumulative |total )?settlements?|(累計|累積)?沈下量?",
    "movement": r"(vertical )?(displacement|movement)s?|(累計|累積)?(鉛直)?変位量?",
    "heave": r"heave|d[zh]|δ[zh]|level change|change in level|隆起量?",
    "level": r"(reduced )?levels?|elevations?|r\.?l\.?|標高|地盤高",
    "baseline": r"(baseline|initial)( level| elevation| reading)?|初期値|初期標高",
    "date": r"(survey |reading )?date|date ?(/|and |& )?time|timestamp|(測定|計測|観測)?(日付?|日時|年月日)",
    "time": r"time|時刻",
    "stage": r"stage|段階",
    "name": r"name|id|(point|marker|stud)( id| name| no\.?)?|測点(名|番号)?",
}
"""The headings of each column."""
_VALUES = ("settlement", "movement", "heave", "level")
GREATEST_PLAIN = 0.3
"""In m. A greater settlement with no unit was surely meant in mm."""
_NEEDS = '"offset", and "settlement", "level" or dates, such as "offset (m),settlement (mm)"'
_LENGTH = r"(mm|cm|m|ft|in)"
_DOWN = r"(?:settle\w*|down\w*|沈下量?)"
_UP = r"(?:heave|(?<![a-z])up(?:wards?)?\b|隆起量?)"
# A bare sign counts only in brackets or beside a colon or an equals sign, since a title may hold a dash.
_PLUS = r"(?:positive|\+ve|plus|(?<![補修訂])正|プラス|\(\+\)|\+ ?[=:]|[=:] ?\+(?! ?\d))"
_MINUS = r"(?:negative|-ve|minus|負(?!荷)|マイナス|\(-\)|- ?[=:]|[=:] ?-(?! ?\d))"
_LINK = r"(?: |[=:(]|values?|readings?|is|are|as|for|means?|indicates?|denotes?|shown|を|は|が|側|値){0,8}"


class _Column(NamedTuple):
    """A column of readings. Its `kind` is one of `_VALUES` or empty, and its `date` may be empty."""

    place: int
    kind: str
    unit: str
    date: str


@lru_cache(maxsize=1024)
def _name_and_unit(heading: str) -> tuple[str, str]:
    """The unit may stand in brackets, or after the name, as in settlement_mm. A datum is no unit."""
    name, unit = split_unit(re.sub(rf"(?:^|[_ /]|\bin ){_LENGTH}$", r"(\1)", plain(heading)))
    unit = re.sub(r"(?i)^m ?(a?od|asl|ahd|pd|nap|t\.?p\.?)$|^t\.?p\.?[ +]*m$", "m", unit)
    if _stated_sign([unit]):
        unit = found[1] if (found := re.match(rf"{_LENGTH}\b", unit)) else ""
    return name.replace("_", " ").strip(), unit


def _key(heading: str) -> str | None:
    name = _name_and_unit(heading)[0]
    return next((key for key, names in COLUMNS.items() if re.fullmatch(names, name)), None)


def _dated(place: int, heading: str) -> _Column | None:
    date, rest = split_date(heading)
    if not date:
        date, rest = split_date(split_unit(heading)[0])[0], f"({split_unit(heading)[1]})"
    rest = re.sub(r"\(\s*\)|\b(on|at)\b", "", rest).strip(" _")
    name, unit = _name_and_unit(rest)
    kind = _key(rest) or ""
    if date and (kind in _VALUES or kind == "baseline" or not name):
        return _Column(place, kind if kind in _VALUES else "", unit, date)
    return None


def _score(cells: list[str]) -> int:
    keys = set(map(_key, cells))
    if "offset" not in keys:
        return 0
    dated = sum(_dated(0, cell) is not None for cell in cells)
    return 2 + dated if dated or keys & set(_VALUES) else 0


def _stated_sign(texts: list[str]) -> Literal["down", "up"] | None:
    """The direction that is positive, if notes such as "negative = settlement" say so and agree."""
    direction, sign = f"(?:{_DOWN}|{_UP})", f"(?:{_PLUS}|{_MINUS})"
    pairs = re.findall(f"{direction}{_LINK}{sign}|{sign}{_LINK}{direction}", "\n".join(texts).casefold())
    downward = {says(_DOWN, pair) == says(_PLUS, pair) for pair in pairs}
    if len(downward) != 1:
        return None
    return "down" if downward.pop() else "up"


def _layout(sheet: Sheet) -> tuple[dict[str, int], list[_Column]]:
    """The place of each named column, and the columns of readings."""
    places: dict[str, int] = {}
    dated = []
    for place, heading in enumerate(sheet.heading):
        key = _key(heading)
        if column := _dated(place, heading):
            dated.append(column)
        elif key and key not in places:
            places[key] = place
        elif key or not (says(REMARKS, heading) or not any(plain(row.cells[place]) for row in sheet.rows)):
            raise InputError(
                f'has a column "{heading}"; it may have one each of {", ".join(COLUMNS)} and remarks,'
                " or columns headed by whole dates, such as 2024-05-22"
            )
    kinds = [kind for kind in _VALUES if kind in places]
    if dated:
        if extra := [key for key in (*kinds, "date", "time") if key in places]:
            raise InputError(
                f'has dated columns, and also "{sheet.heading[places[extra[0]]]}"; keep one kind'
            )
        if len({column.kind for column in dated} - {""}) > 1:
            raise InputError("has dated columns of different quantities; keep those of one")
        return places, dated
    # Beside the levels, a table often has the settlements that were worked out from them.
    if kinds[1:] not in ([], ["level"]):
        raise InputError(f"has columns of both {kinds[0]} and {kinds[1]}; keep one")
    if kinds[1:]:
        places.pop("baseline", None)
    place = places[kinds[0]]
    return places, [_Column(place, kinds[0], _name_and_unit(sheet.heading[place])[1], "")]


def _from_titles(titles: list[str]) -> tuple[str, str]:
    """The kind of reading and its unit, from such as "Levels (m)" or "Unit: mm". Either may be empty."""
    text = "\n".join(titles).casefold()
    text = re.sub(r"(alert|alarm|trigger|action|warning|water) levels?", "limit", text)
    named = {
        (kind, found["unit"])
        for kind in _VALUES
        for found in re.finditer(
            rf"(?<![a-z])(?:{COLUMNS[kind]})(?: readings)? ?(?:[(\[]|in )(?P<unit>{_LENGTH})(?![a-z/])", text
        )
    }
    if len(named) == 1:
        return named.pop()
    units = set(
        re.findall(rf"(?:units?|単位|(?:values|readings)(?: are)? in)[ :=(]*{_LENGTH}(?![a-z/])", text)
    )
    return "", units.pop() if len(units) == 1 else ""


def _completed(columns: list[_Column], titles: list[str], given: Monitoring) -> list[_Column]:
    """With the kind and the unit that the titles or the case give, where a heading has none."""
    kind, unit = _from_titles(titles)
    kind = next((column.kind for column in columns if column.kind), kind)
    stated = {column.unit or unit for column in columns} - {""}
    if given.unit and stated - {given.unit}:
        raise InputError(f'states {", ".join(sorted(stated))}, but drive.monitoring.unit is "{given.unit}"')
    return [x._replace(kind=kind, unit=x.unit or unit or given.unit or "") for x in columns]


def _row_dates(sheet: Sheet, places: dict[str, int], points: list[tuple[Point, str]]) -> list[str]:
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


def _point(sheet: Sheet, row: Row, places: dict[str, int]) -> tuple[Point, str]:
    """The row's point, and its stage."""
    sheet.check_row(row)
    name, stage = (plain(row.cells[places[key]]) if key in places else "" for key in ("name", "stage"))
    heading = sheet.heading[places["offset"]]
    if not plain(row.cells[places["offset"]]):
        raise InputError(f'has no "{heading}"; give it, or remove the row')
    if stage not in ("", *STAGES):
        raise InputError(f'the stage "{stage}" must be empty, or one of {", ".join(STAGES)}')
    return Point(name, quantity_in(sheet, row, places["offset"], _name_and_unit(heading)[1], "m")), stage


def _value(sheet: Sheet, row: Row, place: int, unit: str) -> float | None:
    return None if is_mark(plain(row.cells[place])) else quantity_in(sheet, row, place, unit, "m")


def _readings(sheet: Sheet, places: dict[str, int], columns: list[_Column]) -> Iterator[Reading]:
    points, cells = [], []
    for row in sheet.rows:
        try:
            points.append(_point(sheet, row, places))
            if columns[1:] and row.line in sheet.short:
                raise InputError(
                    "has fewer cells than headings, so its dates are in doubt; write out the gaps"
                )
            initial = None
            if (place := places.get("baseline")) is not None:
                initial = _value(
                    sheet, row, place, _name_and_unit(sheet.heading[place])[1] or columns[0].unit
                )
            cells.append((initial, [_value(sheet, row, column.place, column.unit) for column in columns]))
        except InputError as error:
            raise InputError(f"line {row.line}: {error}") from None
    dates = _row_dates(sheet, places, points)
    for row, (point, stage), date, (initial, values) in zip(sheet.rows, points, dates, cells, strict=True):
        for column, value in zip(columns, values, strict=True):
            yield Reading(
                point=point,
                row=row.line,
                value=value,
                text=plain(row.cells[column.place])[:40],
                date=column.date or date,
                stage=stage,
                initial=initial,
            )


def _check_units(readings: list[Reading], columns: list[_Column], *, levels: bool) -> None:
    """A number with no unit is in m, so it is refused where that cannot have been meant."""
    bare, others = [], False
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


def _measurements(sheet: Sheet, titles: list[str], given: Monitoring) -> Measurements:
    places, columns = _layout(sheet)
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
        stated = _stated_sign([*titles, *(plain(sheet.heading[column.place]) for column in columns)])
        given = replace(given, positive=stated or ("up" if kind == "heave" else None))
    numeric = [places[key] for key in ("offset", "baseline") if key in places]
    sheet = sheet.with_numbers_in([*numeric, *(column.place for column in columns)])
    readings = list(_readings(sheet, places, columns))
    _check_units(readings, columns, levels=given.kind == "level")
    found = measurements_of(readings, given)
    # A displacement is as often positive upward, and only a negative one has been warned of.
    if kind == "movement" and given.positive is None and Caution("drive.warning.sign") not in found.warnings:
        return replace(found, warnings=(Caution("drive.warning.sign_down"), *found.warnings))
    return found


def read_settlements(content: bytes, path: Path, given: Monitoring | None = None) -> Measurements:
    """From CSV or xlsx. A length with no unit, in its cell, its heading, a title or the case, is in m."""
    given = given or Monitoring()
    sheet, titles = read_measured(content, path, _score, given.sheet, _NEEDS)
    try:
        return _measurements(sheet, titles, given)
    except InputError as error:
        raise InputError(f"{path}{',' if says(r'^(line|rows?) ', str(error)) else ':'} {error}") from None
