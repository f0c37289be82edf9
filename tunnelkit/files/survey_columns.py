"""Which column of a table of settlements holds what, and where its points are."""

import re
from dataclasses import replace

from tunnelkit.core.checks import InputError
from tunnelkit.files.dates import split_date
from tunnelkit.files.headings import REMARKS, is_unit, says
from tunnelkit.files.measured_table import quantity_in
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain
from tunnelkit.files.survey_headings import (
    COLUMNS,
    INCREMENT,
    NUMBERING,
    UNUSED,
    VALUES,
    SurveyColumn,
    dated_column,
    is_headed,
    key_of,
    name_and_unit,
)
from tunnelkit.files.surveys import Monitoring, Point

Places = dict[str, int]
"""The place of each column that has one of the names of `COLUMNS`."""
_SIDE = r"(l|left|左|r|right|右)"
_SUMMARY = r"(max|min)(imum)?\.?( settlement)?|最大値?|最小値?"
NEEDS = (
    '"offset", and "settlement", "level" or whole dates, such as "offset (m),settlement (mm)";'
    ' or with "date" and the names of the points'
)
GIVE_OFFSETS = "drive.monitoring.points and offsets"


def score_with_offsets(cells: list[str]) -> int:
    """Score a row as the heading of a table that has a column of offsets."""
    keys = set(map(key_of, cells))
    if "offset" not in keys:
        return 0
    dated = sum(dated_column(0, cell) is not None for cell in cells)
    return 2 + dated if dated or keys & set(VALUES) else 0


def score_without_offsets(cells: list[str]) -> int:
    """Score a row as the heading of a table with a column for each point, or with names but no offsets."""
    keys = [key_of(cell) for cell in cells if cell]
    dated = sum(dated_column(0, cell) is not None for cell in cells)
    if dated or set(keys) & set(VALUES):
        return 2 * len(keys) if "name" in keys else 0
    if keys.count(None) < 3 or not {"date", "time", "name", "offset"} & set(keys):
        return 0
    # The row of names is the heading, where there is also a row of offsets.
    return 2 * len(keys) - ("offset" in keys)


def offset_in(sheet: Sheet, row: Row, place: int, unit: str) -> float:
    """A cell's offset in m. It may be written by its side, as L6 or 6 R, or as CL."""
    text = plain(row.cells[place]).casefold()
    if text in ("cl", "c/l", "c.l.", "中心"):
        return 0.0
    found = re.fullmatch(rf"{_SIDE}? ?(\d[\d.,]*(?: ?m)?) ?{_SIDE}?", text)
    if not found or bool(found[1]) == bool(found[3]):
        return quantity_in(sheet, row, place, unit, "m")
    distance = quantity_in(sheet, Row(row.line, [found[2]] * len(row.cells)), place, unit, "m")
    return 0.0 - distance if (found[1] or found[3])[0] in "l左" else distance


def without_notes(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """The sheet without the notes and the summary rows at its foot, and those notes, which count as titles
    do.
    """
    rows = list(sheet.rows)
    notes = []
    while rows[1:]:
        first, *others = [plain(cell) for cell in rows[-1].cells if plain(cell)] or [""]
        if says(r"^(notes?\b|n\.?b\b|[*※注]|備考)", first) and not says(r"\d", "".join(others)):
            notes.append(", ".join([first, *others]))
        elif not is_headed(_SUMMARY, first):
            break
        rows.pop()
    return replace(sheet, rows=rows), notes


def with_dates_in_heading(sheet: Sheet) -> Sheet:
    """The sheet with a first row of dates joined to its heading. The name above them spans them all."""
    first = sheet.rows[0]
    dated = [place for place, cell in enumerate(first.cells) if split_date(cell)[0]]
    if len(dated) < 2 or not sheet.rows[1:] or len(dated) < sum(map(bool, first.cells)):
        return sheet
    heading = sheet.heading + [""] * (dated[-1] + 1 - len(sheet.heading))
    name = ""
    for place in dated:
        name = heading[place] or name
        heading[place] = f"{first.cells[place]} {name}".strip()
    rows = [Row(row.line, row.cells + [""] * (len(heading) - len(row.cells))) for row in sheet.rows[1:]]
    short = {row.line: len(row.cells) for row in sheet.rows if len(row.cells) < len(heading)}
    return replace(sheet, heading=heading, rows=rows, short=sheet.short | (short if sheet.separator else {}))


def _is_empty(sheet: Sheet, place: int) -> bool:
    return not any(plain(row.cells[place]) for row in sheet.rows)


def _check_one_section(sheet: Sheet, places: Places) -> None:
    if "chainage" in places:
        sections = list(dict.fromkeys(filter(None, (plain(x.cells[places["chainage"]]) for x in sheet.rows))))
        if sections[1:]:
            raise InputError(f'has the sections "{sections[0][:40]}" and "{sections[1][:40]}"; keep one')


def columns_of_readings(sheet: Sheet) -> tuple[Places, list[SurveyColumn]]:
    """Find the columns of a table that has a row for each reading, or a column for each date."""
    places: Places = {}
    dated = []
    numbering = []
    for place, heading in enumerate(sheet.heading):
        key = key_of(heading)
        if column := dated_column(place, heading):
            dated.append(column)
        elif key != "offset" and _is_empty(sheet, place):
            continue
        elif key and key not in places:
            places[key] = place
        elif is_headed(NUMBERING, heading):
            numbering.append(place)
        elif key or not (says(f"{REMARKS}|{INCREMENT}", heading) or is_headed(UNUSED, heading)):
            raise InputError(
                f'has a column "{heading}"; it may have one each of {", ".join(COLUMNS)} and remarks,'
                " or columns headed by whole dates, such as 2024-05-22"
            )
    kinds = [kind for kind in VALUES if kind in places]
    for place in numbering:
        if "name" in places and is_headed("station", sheet.heading[place]):
            places.setdefault("chainage", place)
        # A number that runs down the rows of several dates names no point.
        elif dated or not all(plain(row.cells[place]).isdigit() for row in sheet.rows):
            places.setdefault("name", place)
    _check_one_section(sheet, places)
    if dated:
        if extra := [key for key in (*kinds, "date", "time") if key in places]:
            raise InputError(
                f'has dated columns, and also "{sheet.heading[places[extra[0]]]}"; keep one kind'
            )
        if len({column.kind for column in dated} - {""}) > 1:
            raise InputError("has dated columns of different quantities; keep those of one")
        return places, dated
    if not kinds:
        raise InputError("has no settlement or level in any row")
    # Beside the levels, a table often has the settlements that were worked out from them.
    if kinds[1:] not in ([], ["level"]):
        raise InputError(f"has columns of both {kinds[0]} and {kinds[1]}; keep one")
    if kinds[1:]:
        places.pop("baseline", None)
    place = places[kinds[0]]
    return places, [SurveyColumn(place, kinds[0], name_and_unit(sheet.heading[place])[1])]


def has_point_columns(sheet: Sheet) -> bool:
    return not any(key_of(cell) in VALUES or dated_column(0, cell) for cell in sheet.heading)


def _point_heading(heading: str) -> tuple[str, str, str, float | None]:
    """The name, the kind, the unit and the offset in such as "P1 settlement (mm)" or "P1 (-6 m)"."""
    text = plain(heading)
    offset = None
    if found := re.search(r"(?i)(?:^|[(\[@=] ?| (?=[-+]))([-+]?\d+(?:\.\d+)?) ?m\b[)\]]?", text):
        offset = float(found[1])
        text = f"{text[: found.start()]} {text[found.end() :]}".strip()
    unit = name_and_unit(text)[1]
    if unit and is_unit(unit):
        text = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$|(^|[_ /])[a-z]+$", "", text)
    else:
        unit = ""
    for kind in VALUES:
        if found := re.search(rf"(?i)[ _]({COLUMNS[kind]})$", text):
            return text[: found.start()], kind, unit, offset
    return text, "", unit, offset


def _offsets_of(names: list[str], given: Monitoring) -> dict[int, float]:
    """The case's offsets, by the index of each point's name."""
    if not given.points:
        if len(given.offsets) != len(names):
            raise InputError(
                f"has {len(names)} points ({', '.join(names)[:200]}), but drive.monitoring.offsets has"
                f" {len(given.offsets)}; name the points to read in drive.monitoring.points"
            )
        return dict(enumerate(given.offsets))
    if lacking := [name for name in given.points if names.count(plain(name)) != 1]:
        raise InputError(
            f'must have the point "{lacking[0]}" of drive.monitoring.points once;'
            f" it has {', '.join(names)[:200]}"
        )
    return {names.index(plain(name)): x for name, x in zip(given.points, given.offsets, strict=True)}


def offsets_by_name(sheet: Sheet, places: Places, given: Monitoring) -> dict[str, float]:
    """The case's offsets by each point's name, for a table that names its points and has no column of
    offsets.
    """
    if "offset" in places:
        if given.offsets:
            raise InputError("has a column of offsets, so drive.monitoring.offsets does not apply")
        return {}
    if not given.points or "name" not in places:
        raise InputError(f'needs a column of "offset", or one of "name" with {GIVE_OFFSETS}')
    names = list(dict.fromkeys(plain(row.cells[places["name"]]) for row in sheet.rows))
    return {names[index]: offset for index, offset in _offsets_of(names, given).items()}


def columns_of_points(sheet: Sheet, given: Monitoring) -> tuple[Sheet, Places, list[SurveyColumn]]:
    """Find the columns of a table that has the dates down its rows.

    The sheet that is returned has only those rows.
    """
    places: Places = {}
    of_points = []
    for place, heading in enumerate(sheet.heading):
        key = key_of(heading)
        # Over the dates may stand the label of the heading's own row.
        key = "date" if key in ("name", "offset") or not (place or heading) else key
        if key in ("date", "time", "stage") and key not in places:
            places[key] = place
        elif not (says(REMARKS, heading) or is_headed(f"{UNUSED}|{NUMBERING}", heading)) and (
            heading or not _is_empty(sheet, place)
        ):
            of_points.append(place)
    dates = places.get("date", places.get("time", 0))
    start = next((i for i, row in enumerate(sheet.rows) if split_date(row.cells[dates])[0]), None)
    if start is None or not of_points or any(key_of(sheet.heading[place]) for place in of_points):
        raise InputError(f"needs a heading with {NEEDS}")
    names, kinds, units, offsets = map(
        list, zip(*(_point_heading(sheet.heading[place]) for place in of_points), strict=True)
    )
    for row in [*sheet.titles, Row(0, sheet.heading), *sheet.rows[:start]]:
        row = Row(row.line, row.cells + [""] * (len(sheet.heading) - len(row.cells)))
        label = next((cell for cell in row.cells if cell), "")
        cells = [plain(row.cells[place]) for place in of_points]
        if key_of(label) == "offset":
            own = replace(sheet, rows=[row]).with_numbers_in(of_points)
            offsets = [
                offset_in(own, row, place, name_and_unit(label)[1]) if cell else None
                for place, cell in zip(of_points, cells, strict=True)
            ]
        elif row.line >= sheet.rows[0].line:
            if says(r"\d", "".join(cells)):
                raise InputError(f'line {row.line}: has "{label[:40]}" for a date; write it as 2024-05-22')
            stated = [name_and_unit(cell)[1] for cell in cells]
            units = [unit or below for unit, below in zip(units, stated, strict=True)]
    if given.offsets:
        chosen = _offsets_of(names, given)
        if odd := [i for i, x in chosen.items() if offsets[i] is not None and abs(offsets[i] - x) > 0.01]:
            raise InputError(
                f'has "{names[odd[0]]}" at {offsets[odd[0]]:g} m, but drive.monitoring.offsets has'
                f" {chosen[odd[0]]:g} m"
            )
    elif None in offsets:
        raise InputError(
            f'has a column for each point, and no offset for "{names[offsets.index(None)][:40]}";'
            f' add a row "offset (m)" under the heading, or give {GIVE_OFFSETS}'
        )
    else:
        chosen = dict(enumerate(offsets))
    columns = [
        SurveyColumn(of_points[i], kinds[i], units[i], point=Point(names[i], x))
        for i, x in sorted(chosen.items())
    ]
    if len({column.kind for column in columns} - {""}) > 1:
        raise InputError("has columns of different quantities; keep those of one")
    return replace(sheet, rows=sheet.rows[start:]), places, columns
