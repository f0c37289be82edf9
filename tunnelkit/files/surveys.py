"""From the readings of a monitoring table, typed or in a file, to the settlements that are fitted."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import groupby, pairwise
from statistics import median
from typing import Literal, NamedTuple

import numpy as np

from tunnelkit.core.checks import InputError
from tunnelkit.core.result import Caution
from tunnelkit.drive.fitting import Measurements
from tunnelkit.drive.history import Gap, History
from tunnelkit.drive.unit_loads import STAGES
from tunnelkit.files.dates import DateOrder, read_dates, split_date
from tunnelkit.files.measured_table import is_nines

MOST_POINTS = 2000
MOST_READINGS = 200_000
MOST_NAMED = 10
"""The warnings name this many missing readings, and the results list them all."""
GREATEST = 0.9
"""The greatest settlement, in m.

A greater one has a wrong unit, and a greater reading of no stated kind is a level.
"""
SURELY_SETTLEMENT = 0.1
"""First readings of no stated kind that are smaller than this, in m, are not levels."""
LEAST_MARK = 0.099
"""The least row of nines that can mark no reading, in m. A smaller one, such as 9.99 mm, is a reading."""
AGREEMENT, LEAST_AGREEMENT = 0.2, 0.001
"""Unnamed readings at one offset agree within this share of the greatest reading, or this much in m."""
STILL_SETTLING = 0.1
"""A point is still settling if it has gone down by this share of the trough's depth, or by a millimetre."""
_STATE_ORDER = 'write dates as 2024-05-22, or give drive.monitoring.date_order, such as "day_first"'


@dataclass(frozen=True, kw_only=True)
class Monitoring:
    """What the case, or else the file, says of the readings. The keys are those of `[drive.monitoring]`."""

    date: str | None = None
    baseline: str | None = None
    kind: Literal["settlement", "level"] | None = None
    positive: Literal["down", "up"] | None = None
    unit: str | None = None
    date_order: DateOrder | None = None
    sheet: str | None = None
    points: Sequence[str] = ()
    offsets: Sequence[float] = ()
    tunnels: int = 1


class Point(NamedTuple):
    name: str
    offset: float

    def __str__(self) -> str:
        return self.name or f"{self.offset:g} m"


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One cell of the table. Its `value` is in m, and is None where its `text` is a mark for no reading."""

    point: Point
    row: int
    value: float | None
    text: str
    date: str = ""
    stage: str = ""
    initial: float | None = None
    """The point's baseline, if the row gives one."""
    time: datetime | None = None

    @property
    def day(self) -> str:
        return f"{self.time:%Y-%m-%d}" if self.time else ""

    @property
    def number(self) -> float:
        assert self.value is not None
        return self.value


def _day(key: str, text: str, order: DateOrder | None) -> str:
    date = split_date(text)[0] or text
    try:
        return f"{read_dates([date], order, _STATE_ORDER)[date]:%Y-%m-%d}"
    except InputError as error:
        raise InputError(f"drive.monitoring.{key}: {error}") from None


def _known_day(key: str, text: str, readings: list[Reading], order: DateOrder | None) -> str:
    day = _day(key, text, order)
    days = sorted({each.day for each in readings} - {""})
    if not days:
        raise InputError(f"has no dates, so drive.monitoring.{key} = {day} does not apply")
    if day not in days:
        nearest = [*[x for x in days if x < day][-2:], *[x for x in days if x > day][:2]]
        raise InputError(
            f"has no reading on drive.monitoring.{key} = {day}; the nearest dates are {', '.join(nearest)}"
        )
    return day


def _in_order(readings: list[Reading], order: DateOrder | None) -> list[Reading]:
    """The readings with their times, in order of time.

    Each named point is kept at one offset, though a survey may find it a little off.
    """
    times = read_dates((each.date for each in readings if each.date), order, _STATE_ORDER)
    if times and (undated := next((x for x in readings if not x.date and x.value is not None), None)):
        raise InputError(f"row {undated.row} has no date, though other rows have; give it")
    seen: dict[str, list[Point]] = defaultdict(list)
    placed = []
    for each in readings:
        point = each.point
        if point.name:
            point = next((x for x in seen[point.name] if abs(x.offset - point.offset) < 0.25), point)
            if point not in seen[point.name]:
                seen[point.name].append(point)
        placed.append(replace(each, point=point, time=times.get(each.date)))
        if len(seen[point.name]) > MOST_POINTS:
            raise InputError(f"has more than the limit of {MOST_POINTS} points")
    return sorted(placed, key=lambda each: each.time or datetime.min)


def _are_levels(readings: list[Reading]) -> bool:
    """Whether readings of no stated kind are levels.

    A first settlement is small, and a level is seldom so.
    """
    first = {
        x.point: abs(x.value) for x in reversed(readings) if x.value is not None and not is_nines(x.value)
    }
    size = median(first.values()) if first else 0
    if SURELY_SETTLEMENT < size <= GREATEST:
        raise InputError(
            f"starts at about {size:g} m, which could be a level or a settlement;"
            ' give drive.monitoring.kind = "level" or "settlement"'
        )
    return size > GREATEST


def _without_nines(readings: list[Reading], *, levels: bool) -> list[Reading]:
    """The readings with None for each row of nines that marks no reading.

    One stays if ordinary readings come near it, as levels on a datum of 100 m do.
    """
    ordinary: dict[Point | None, list[float]] = defaultdict(list)
    for each in readings:
        for value in (each.value, each.initial):
            if value is not None and not is_nines(value):
                ordinary[each.point if levels else None].append(value)
    arrays = {point: np.array(values) for point, values in ordinary.items()}

    def kept(value: float | None, point: Point) -> float | None:
        if value is None or abs(value) < LEAST_MARK or not is_nines(value):
            return value
        others = arrays.get(point if levels else None, np.empty(0))
        return value if (np.abs(others - value) <= (0.1 if levels else abs(value) / 2)).any() else None

    return [replace(x, value=kept(x.value, x.point), initial=kept(x.initial, x.point)) for x in readings]


def _without_repeats(readings: list[Reading], last_stage: str, *, levels: bool) -> list[Reading]:
    """The readings without any that only copies another.

    Settlements with no name or date that nearly agree are kept, as those of two points at one offset.
    """
    seen: dict[tuple[Point, str, datetime | None], Reading] = {}
    close = max(LEAST_AGREEMENT, AGREEMENT * max((abs(each.number) for each in readings), default=0))
    kept = []
    for each in readings:
        first = seen.setdefault((each.point, each.stage or last_stage, each.time), each)
        anonymous = not (levels or each.point.name or each.time)
        if first is each or (anonymous and 0 < abs(first.number - each.number) <= close):
            kept.append(each)
        elif first.value != each.value:
            when = f"on {each.day}; give each reading its time" if each.time else "with no date; give dates"
            raise InputError(
                f"rows {first.row} and {each.row} both read the point {'' if each.point.name else 'at '}"
                f"{each.point}, {when}, or keep one, or give different points their own names"
            )
    return kept


def _repeat_warnings(readings: list[Reading]) -> Iterator[Caution]:
    counts = Counter((each.point, each.stage, each.time) for each in readings)
    if shared := [str(point) for (point, *_), count in counts.items() if count > 1]:
        yield Caution("drive.warning.shared_offset", {"points": ", ".join(dict.fromkeys(shared))})


def _sequence_warnings(listed: list[Reading], timed: list[Reading]) -> Iterator[Caution]:
    """Warn of a date that is out of order.

    Dated columns, or a logger's rows, run one way in time, so it is likely to be mistyped.
    """
    day_of = {each.date: each.day for each in timed}
    days = list(dict.fromkeys(day_of[each.date] for each in listed if each.date))
    steps = list(pairwise(days))
    rising = 2 * sum(before < after for before, after in steps) >= len(steps)
    if odd := next(((before, after) for before, after in steps if (before < after) != rising), None):
        yield Caution("drive.warning.out_of_order", {"first": odd[0], "last": odd[1]})


def _since_baseline(readings: list[Reading], given: Monitoring) -> tuple[list[Reading], list[Caution]]:
    """Each reading less its point's baseline. A later first reading would hide what had settled by then."""
    warnings = []
    if given.baseline is None and any(each.initial is not None for each in readings):
        zeros = {x.point: x.initial for x in reversed(readings) if x.initial is not None}
    elif given.baseline is None and not readings[0].day:
        raise InputError("has levels, which need a column of dates or one of baseline levels")
    else:
        day = readings[0].day
        if given.baseline is not None:
            day = _known_day("baseline", given.baseline, readings, given.date_order)
        zeros = {x.point: x.number for x in reversed(readings) if x.day == day}
        warnings.append(Caution("drive.warning.baseline", {"date": day}))
    if lacking := [str(point) for point in dict.fromkeys(x.point for x in readings) if point not in zeros]:
        warnings.append(Caution("drive.warning.no_baseline", {"points": ", ".join(lacking)}))
    # Rounding takes off what subtracting two large levels leaves in the last digits.
    changes = [replace(x, value=round(x.number - zeros[x.point], 9)) for x in readings if x.point in zeros]
    return changes, warnings


def _settlements(readings: list[Reading], given: Monitoring) -> tuple[list[Reading], list[Caution]]:
    """The readings as settlements, positive downward and counted from any baseline, with the warnings."""
    levels = given.kind == "level"
    warnings: list[Caution] = []
    if not levels:
        if odd := next((x for x in readings if x.initial and abs(x.initial) <= GREATEST), None):
            raise InputError(
                f"row {odd.row} has a baseline beside settlements, which may or may not include it;"
                " remove that column, or head it with its date and give drive.monitoring.baseline"
            )
        if nines := next((x for x in readings if abs(x.number) >= LEAST_MARK and is_nines(x.number)), None):
            values = {"name": str(nines.point), "row": str(nines.row), "mark": nines.text}
            warnings.append(Caution("drive.warning.nines", values))
    if levels or given.baseline is not None:
        readings, of_baseline = _since_baseline(readings, given)
        warnings += of_baseline
    upward = given.positive == "up" or (levels and given.positive is None)
    if given.positive is None and not levels and sum({x.point: x.number for x in readings}.values()) < 0:
        upward = True
        warnings.append(Caution("drive.warning.sign", puts_in_doubt="sign"))
    if upward:
        readings = [replace(each, value=0.0 - each.number) for each in readings]
    if abs((worst := max(readings, key=lambda each: abs(each.number))).number) > GREATEST:
        raise InputError(
            f'row {worst.row} has "{worst.text}" at {worst.point}, a settlement of {worst.number:g} m;'
            " check its unit, or leave the cell empty if it stands for no reading"
        )
    return readings, warnings


def _is_one_survey(readings: list[Reading]) -> bool:
    """Whether each point was read once, and the last day did not go over the ground of the earlier ones."""
    if len({each.point for each in readings}) < len(readings):
        return False
    last = [each.point.offset for each in readings if each.day == readings[-1].day]
    earlier = np.array([each.point.offset for each in readings[: -len(last)]])
    return len(last) < 4 or not ((min(last) <= earlier) & (earlier <= max(last))).any()


def _last_full_day(readings: list[Reading], stage: str) -> str:
    """The last day with enough offsets to fit a trough, and some in its deeper half; or else the last."""
    index = STAGES.index(stage)
    full = readings[-1].day
    if index % 3 != 2:
        return full
    latest: dict[Point, float] = {}
    for day, of_day in groupby(readings, key=lambda each: each.day):
        read = {each.point: each.number for each in of_day}
        # The deepest of those that were not read may have been dropped as a misreading.
        unread = sorted(abs(value) for point, value in latest.items() if point not in read)[-2:-1]
        # A fit needs two more offsets than it has unknowns.
        enough = len({point.offset for point in read}) >= 4 + index // 3
        if enough and 2 * max(map(abs, read.values())) >= sum(unread):
            full = day
        latest |= read
    return full


def _chosen(readings: list[Reading], asked: str | None, last_stage: str) -> list[Reading]:
    """Each stage's last survey up to the day that is `asked` for, with each point's last reading that day."""
    stages: dict[str, list[Reading]] = defaultdict(list)
    for each in readings:
        if asked is None or each.day <= asked:
            stages[each.stage or last_stage].append(each)
    chosen: list[Reading] = []
    for stage, staged in stages.items():
        if asked is not None or not _is_one_survey(staged):
            day = staged[-1].day if asked else _last_full_day(staged, stage)
            staged = [each for each in staged if each.day == day]
        chosen += {each.point: each for each in staged}.values() if staged[-1].day else staged
    return sorted(chosen, key=lambda each: each.row)


def _history(readings: list[Reading]) -> History | None:
    days = {day: index for index, day in enumerate(dict.fromkeys(each.day for each in readings))}
    if len(days) < 2:
        return None
    ordered = sorted(dict.fromkeys(each.point for each in readings), key=lambda point: point.offset)
    points = {point: index for index, point in enumerate(ordered)}
    if len(points) * len(days) > MOST_READINGS:
        raise InputError(
            f"has {len(points)} points on {len(days)} dates; the limit on their product is {MOST_READINGS:,}"
        )
    return History(
        date=tuple(days),
        name=tuple(point.name for point in points),
        offset=np.array([point.offset for point in points]),
        readings=np.array([each.number for each in readings]),
        point_index=np.array([points[each.point] for each in readings]),
        date_index=np.array([days[each.day] for each in readings]),
    )


def _gap_warnings(gaps: list[Gap]) -> Iterator[Caution]:
    """Warn of missing readings.

    The latest are named, since they bear on the fit, and the rest are counted.
    """
    for gap in gaps[-MOST_NAMED:]:
        values: dict[str, float | str] = {"name": gap.point, "row": str(gap.row), "mark": gap.mark}
        if gap.date:
            yield Caution("drive.warning.no_reading_on", values | {"date": gap.date})
        else:
            yield Caution("drive.warning.no_reading", values)
    if len(gaps) > MOST_NAMED:
        yield Caution("drive.warning.more_gaps", {"count": str(len(gaps) - MOST_NAMED)})


def _date_warnings(
    readings: list[Reading], chosen: list[Reading], day: str, *, asked: bool
) -> Iterator[Caution]:
    fitted = {each.point: each.number for each in sorted(chosen, key=lambda each: each.day)}
    if absent := [str(point) for point in dict.fromkeys(x.point for x in readings) if point not in fitted]:
        yield Caution("drive.warning.not_read", {"points": ", ".join(absent), "date": day})
    stage = max(chosen, key=lambda each: each.day).stage
    if (first := min(each.day for each in chosen if each.stage == stage)) < day:
        yield Caution("drive.warning.several_days", {"first": first, "last": day})
    if day < readings[-1].day:
        depth = max(fitted.values())
        further = max(x.number - fitted.get(x.point, depth) for x in readings if x.day > day)
        values: dict[str, float | str] = {"date": day, "last": readings[-1].day}
        if asked:
            yield Caution("drive.warning.earlier_date", values)
        elif further > min(LEAST_AGREEMENT, STILL_SETTLING * depth):
            yield Caution(
                "drive.warning.still_settling", values | {"further": 1000 * further}, puts_in_doubt="result"
            )
        else:
            yield Caution("drive.warning.few_points", values)


def measurements_of(readings: list[Reading], given: Monitoring, *, in_sequence: bool = False) -> Measurements:
    """The measurements of the date that is asked for, or of the last, with the history of all the dates.

    `in_sequence` says that the table's layout lists its dates in order.
    """
    last_stage = STAGES[3 * given.tunnels - 1]
    listed = readings
    readings = _in_order(listed, given.date_order)
    of_sequence = list(_sequence_warnings(listed, readings)) if in_sequence else []
    if (count := len({each.point for each in readings})) > MOST_POINTS:
        raise InputError(f"has {count} points, and the limit is {MOST_POINTS}")
    if given.kind is None:
        given = replace(given, kind="level" if _are_levels(readings) else "settlement")
    readings = _without_nines(readings, levels=given.kind == "level")
    gaps = [Gap(point=str(x.point), date=x.day, row=x.row, mark=x.text) for x in readings if x.value is None]
    readings = [each for each in readings if each.value is not None]
    if not (readings := _without_repeats(readings, last_stage, levels=given.kind == "level")):
        raise InputError("has only marks for no reading")
    readings, warnings = _settlements(readings, given)
    asked = None if given.date is None else _known_day("date", given.date, readings, given.date_order)
    chosen = _chosen(readings, asked, last_stage)
    day = max(each.day for each in chosen)
    if sum(each.number for each in chosen) <= 0:
        heave = max(0.0, -min(each.number for each in chosen))
        raise InputError(
            f"shows no more settlement than heave{f' on {day}' if day else ''}, so no trough fits it;"
            f" its greatest heave is {1000 * heave:.1f} mm;"
            " settlement must be positive, unless drive.monitoring.positive says otherwise"
        )
    fitted = set(chosen)
    # A point stood higher before a later baseline because it had yet to settle, and that is no heave.
    start = "" if given.baseline is None else _day("baseline", given.baseline, given.date_order)
    heaves = [-each.number for each in readings if each not in fitted and each.day >= start]
    return Measurements(
        offset=np.array([each.point.offset for each in chosen]),
        settlement=np.array([each.number for each in chosen]),
        stage=[each.stage for each in chosen] if any(each.stage for each in chosen) else (),
        name=[each.point.name for each in chosen] if any(each.point.name for each in chosen) else (),
        date=day or None,
        greatest_other=max((each.number for each in readings if each not in fitted), default=None),
        greatest_other_heave=max([0.0, *heaves]),
        history=_history(readings),
        gaps=tuple(gaps),
        warnings=(
            *warnings,
            *of_sequence,
            *_repeat_warnings(readings),
            *_gap_warnings(gaps),
            *_date_warnings(readings, chosen, day, asked=asked is not None),
        ),
    )


def typed_measurements(
    *,
    offset: Sequence[float],
    settlement: Sequence[float],
    date: Sequence[str],
    name: Sequence[str],
    given: Monitoring,
) -> Measurements:
    """The measurements that are typed in a case, in m.

    There, settlement is positive downward unless it says otherwise.
    """
    readings = [
        Reading(
            point=Point(name[index] if name else "", offset[index]),
            row=index + 1,
            value=value,
            text=f"{1000 * value:g} mm",
            date=(split_date(date[index])[0] or date[index]) if date else "",
        )
        for index, value in enumerate(settlement)
    ]
    return measurements_of(readings, replace(given, kind="settlement", positive=given.positive or "down"))
