"""The rows of a table of the ground, as numbers in the program's units and depths below the surface."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.blow_counts import FORMS, REFUSAL_BLOWS, driven, penetration_of, written_test
from tunnelkit.files.logs.borehole import FULL_DRIVE, Spt
from tunnelkit.files.logs.soil_names import soil_class
from tunnelkit.files.logs.table_columns import LEVELS, UNITS, TableColumn, is_remark
from tunnelkit.files.logs.table_headings import PLACES, columns_and_rows
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain, split_unit

_BLANK = r"[-—–―ー]*"
_DITTO = r"[〃″\"]|′′|同上|ditto|do\."
_ENDLESS = r"∞|inf(inity|inite)?\.?|half[- ]?space|bedrock|半無限|以深|基盤"
_PART = r"(?:g\.?l\.? ?[-±]? ?|(?<=[~〜])-|^-(?=.*[~〜]))?(\d[\d.,]*) ?(?:m ?)?"
_RANGE = rf"(?:{_PART}|(?=[~〜] ?\S))(?:(?:[-~〜–—]|to) ?{_PART}|[-~〜–—+]|以深)"
_ABOVE_DATUM = r"^(?:[tao]\.?p|e\.?l)\.? ?=? ?±?"
_BELOW_GROUND = r"^g\.?l\.? ?(?:- ?|[±+]? ?(?=0(?:\.0*)? ?m?$))"
_NO_TEST = r"n/?a|n\.a\.|ud|u100|no test|欠測|未実施"


@dataclass
class Entry:
    """One row. `texts` are its cells that hold something, and `values` those that are numbers, by key."""

    row: Row
    texts: dict[str, str]
    values: dict[str, float] = field(default_factory=dict)
    test: Spt | None = None
    """The row's SPT, placed at a depth of 0, if the row gives more than a plain N."""

    @property
    def stated(self) -> str:
        """The words that name its soil. A name such as "Layer 2" gives way to a description that does."""
        name, description = self.texts.get("name", ""), self.texts.get("description", "")
        if name and not soil_class(name) and soil_class(description):
            name = description
        return self.texts.get("soil") or name or description


def _is_porosity(heading: str, cells: list[str]) -> bool:
    """Whether a column `n` holds fractions, and so porosities.

    A blow count may be below 1, but not in every row.
    """
    filled = [plain(cell) for cell in cells if not re.fullmatch(_BLANK, plain(cell))]
    fractions = all(re.fullmatch(r"0?[.,]\d*[1-9]\d*|[\d.,]+ ?%", cell) for cell in filled)
    return split_unit(heading)[0] == "n" and bool(filled) and fractions


class GroundSheet:
    """A `Sheet` whose columns are known by their keys. `places` holds the index of each key's column."""

    def __init__(self, sheet: Sheet) -> None:
        self.columns, self.rows = columns_and_rows(sheet)
        self.places: dict[str, int] = {}
        counts = sum(column.key == "spt_n" for column in self.columns)
        for index, (heading, (key, *_)) in enumerate(zip(sheet.heading, self.columns, strict=True)):
            beside_count = counts > 1 and plain(heading) == "n"
            if not key or beside_count or _is_porosity(heading, [row.cells[index] for row in self.rows]):
                continue
            if key in self.places and key not in ("description", *LEVELS.values()):
                both = f"{sheet.heading[self.places[key]]} and {heading}"
                raise InputError(one_line(f"{sheet.path}: the columns {both} give the same value; keep one"))
            self.places.setdefault(key, index)
        # A log's 記事 speaks of seams and traces more than of the soil itself.
        remarks = self.has("description") and "記事" in sheet.heading[self.places["description"]]
        if self.has("soil") or (self.has("name") and remarks):
            self.places.pop("description", None)
        if self.has("thickness", "bottom", "depth"):
            # Elevations beside depths say nothing more.
            for key in (*LEVELS.values(), "ground_level"):
                self.places.pop(key, None)
        self.sheet = sheet.with_numbers_in(i for key, i in self.places.items() if UNITS[key] is not None)

    def has(self, *keys: str) -> bool:
        """Whether it has a column for any of the keys."""
        return any(key in self.places for key in keys)

    def heading(self, key: str) -> str:
        return self.sheet.heading[self.places[key]]

    def column(self, key: str) -> TableColumn:
        return self.columns[self.places[key]]

    def cell(self, row: Row, key: str) -> str:
        """A row's cell under a key. It is empty for a dash, and where the table has no such column."""
        cell = row.cells[self.places[key]] if key in self.places else ""
        return "" if re.fullmatch(_BLANK, plain(cell)) else cell

    @property
    def has_ranges(self) -> bool:
        """Whether its depths are written as ranges, such as 0-3.5."""
        cells = [cell for row in self.rows if (cell := self.cell(row, "depth"))]
        return bool(cells) and all(re.fullmatch(_RANGE, plain(cell).lower()) for cell in cells)

    def unread(self, used: Sequence[str]) -> list[Caution]:
        """The warning about the columns that hold something other than remarks and the `used` keys.

        With it comes any doubt about the units of those that are used.
        """
        known = {index for key, index in self.places.items() if key in used}
        known |= {
            index
            for index, column in enumerate(self.columns)
            if column.key in ("borehole", "description", "ground_level", *LEVELS.values())
        }
        headings = self.sheet.heading
        others = [cell for index, cell in enumerate(headings) if index not in known and not is_remark(cell)]
        # Row numbers may stand before the table with no heading; other values may not go unmentioned.
        others += [
            f"#{index + 1}"
            for index, cell in enumerate(headings)
            if not cell and index > min(self.places.values()) and any(row.cells[index] for row in self.rows)
        ]
        left_out = [Caution("log.warning.columns", {"columns": ", ".join(others)})] if others else []
        return [*left_out, *self._perhaps_in_feet(used)]

    def _perhaps_in_feet(self, used: Sequence[str]) -> list[Caution]:
        """The warning about lengths and velocities with no unit, in a table that speaks of feet."""
        stated = [cell for row in self.sheet.titles for cell in row.cells]
        stated += [column.unit for column in self.columns if column.key]
        if not re.search(r"(?<![a-z])(ft|feet|fps)(?![a-z])", " ".join(stated), re.IGNORECASE):
            return []
        bare = [
            self.heading(key)
            for key in self.places
            if key in used
            and UNITS[key] in ("m", "m/s")
            and not self.column(key).unit
            and any(self.cell(row, key)[-1:].isdigit() for row in self.rows)
        ]
        return [Caution("tables.warning.feet", {"columns": ", ".join(bare)})] if bare else []

    def short_rows(self, rows: list[Row]) -> list[Caution]:
        # Layers differ too much for their values to prove a shift, or to rule one out in the only short row.
        sheet = self.sheet
        alone = len(sheet.short) == 1 and len(self.rows) > 2
        lines = [str(x.line) for x in rows if sheet.looks_shifted(x) or (alone and x.line in sheet.short)]
        return [Caution("log.warning.short_row", {"lines": ", ".join(lines)})] if lines else []

    @contextmanager
    def at(self, row: Row) -> Iterator[None]:
        """Puts the file and the line before an error's message."""
        try:
            yield
        except InputError as error:
            raise InputError(one_line(f"{self.sheet.path}, line {row.line}: {error}")) from None

    def _number(self, row: Row, key: str, text: str) -> float:
        """The value of `text`, as if it stood in the row under the key's heading."""
        index = self.places[key]
        cells = [*row.cells[:index], text]
        return self.sheet.quantity(Row(row.line, cells), index, self.columns[index].unit, UNITS[key] or "")

    def _read_count(self, entry: Entry, key: str) -> None:
        if re.fullmatch(_NO_TEST, plain(entry.texts[key]).lower()):
            return
        if test := written_test(entry.texts[key]):
            entry.test = entry.test or test
            return
        try:
            entry.values[key] = self._number(entry.row, key, entry.texts[key])
        except InputError as error:
            raise InputError(str(error) if "thousands" in str(error) else f"is not known; {FORMS}") from None

    def _read_cell(self, entry: Entry, key: str) -> None:
        row = entry.row
        text = plain(entry.texts[key])
        if key in ("spt_n", "blows"):
            self._read_count(entry, key)
        elif key in PLACES and re.fullmatch(_ENDLESS, text.lower()):
            return
        elif key == "depth" and (ends := re.fullmatch(_RANGE, text.lower())):
            found = zip(("top", "bottom"), ends.groups(), strict=True)
            entry.values |= {end: self._number(row, key, part) for end, part in found if part}
        elif key in (*LEVELS, "water_table"):
            entry.values[key] = self._number(row, key, re.sub(_BELOW_GROUND, "", text, flags=re.IGNORECASE))
        elif key in (*LEVELS.values(), "ground_level"):
            entry.values[key] = self._number(row, key, re.sub(_ABOVE_DATUM, "", text, flags=re.IGNORECASE))
        else:
            entry.values[key] = self._number(row, key, text)

    def _join_penetration(self, entry: Entry) -> None:
        """Make a row's SPT from its blows and its penetration.

        A column of N stands as it is, except for the 50 blows of a drive that was stopped short.
        """
        count, length = entry.values.get("spt_n"), entry.values.get("penetration")
        blows = entry.values.get("blows", count)
        if entry.test or blows is None:
            return
        stopped = count == blows and blows in (REFUSAL_BLOWS, 60, 100)
        if count is not None and (length is None or not stopped):
            return
        if length is None:
            raise InputError(f"has {blows:g} blows, but no penetration")
        if not self.column("penetration").unit and not re.search("[a-z]", plain(entry.texts["penetration"])):
            length = penetration_of(blows, length)
        if count is None or length < FULL_DRIVE:
            entry.test = driven(blows, length)

    def _entry(self, row: Row, keys: Sequence[str], above: Entry | None) -> Entry:
        self.sheet.check_row(row)
        entry = Entry(
            row, {key: cell for key in self.places if key in keys and (cell := self.cell(row, key))}
        )
        for key, text in entry.texts.items():
            try:
                if UNITS[key] is not None:
                    self._read_cell(entry, key)
                elif above and re.fullmatch(_DITTO, plain(text).lower()):
                    entry.texts[key] = above.texts.get(key, "")
            except InputError as error:
                raise InputError(f'{self.heading(key)} = "{text[:40]}": {error}') from None
        self._join_penetration(entry)
        return entry

    def _turn_downward(self, entries: list[Entry]) -> None:
        """Make the depths positive where they are written as negative heights, as under GL (m)."""
        depths = [entry.values[key] for entry in entries for key in LEVELS if key in entry.values]
        downward = any(self.column(key).downward for key in LEVELS if self.has(key))
        if downward and depths and max(depths) <= 0:
            for entry in entries:
                signed = entry.values.keys() & {*LEVELS, "water_table"}
                entry.values |= {key: abs(entry.values[key]) for key in signed}

    def _water_signs(self, entries: list[Entry]) -> list[Caution]:
        """Turn negative water levels under GL (m) into depths, so that -1.5 is 1.5 m deep.

        Under another heading they stay above the ground, with a warning that depths may have been meant.
        """
        negative = [entry for entry in entries if entry.values.get("water_table", 0) < 0]
        if not negative:
            return []
        if not re.search(r"(?<![a-z])g\.?l\.?(?![a-z.]| ?-)", plain(self.heading("water_table")).lower()):
            return [Caution("tables.warning.water_above", {"height": -negative[0].values["water_table"]})]
        for entry in negative:
            entry.values["water_table"] *= -1
        return []

    def _from_levels(self, entries: list[Entry]) -> list[Caution]:
        """Turn elevations into depths, and return the warning that says so."""
        if not self.has(*LEVELS.values()):
            return []
        stated = {entry.values["ground_level"] for entry in entries if "ground_level" in entry.values}
        surface = min(stated) if stated else entries[0].values.get("top_level")
        with self.at(entries[0].row):
            if len(stated) > 1:
                raise InputError(f"its hole has ground levels of {min(stated):g} and {max(stated):g} m")
            if surface is None:
                heading = self.heading(next(filter(self.has, reversed(LEVELS.values()))))
                raise InputError(
                    f"{heading} is an elevation, and the table does not give that of the surface; add a"
                    " column of ground level (孔口標高), or of depths"
                )
        for entry in entries:
            entry.values |= {
                key: round(surface - entry.values[level], 9)
                for key, level in LEVELS.items()
                if level in entry.values
            }
        return [Caution("tables.warning.elevations", {"level": f"{surface:g}"})]

    def entries(self, rows: list[Row], keys: Sequence[str]) -> tuple[list[Entry], list[Caution]]:
        """The rows of one hole, with what they hold under the `keys`; and the warnings about reading them."""
        entries: list[Entry] = []
        for row in rows:
            with self.at(row):
                wanted = (*keys, "description", "ground_level", *LEVELS.values())
                entries.append(self._entry(row, wanted, entries[-1] if entries else None))
        self._turn_downward(entries)
        return entries, [*self._from_levels(entries), *self._water_signs(entries), *self.short_rows(rows)]

    def holes(self) -> dict[str, list[Row]]:
        """The rows by their hole's name, which may stand only in its first row."""
        found: dict[str, list[Row]] = {}
        name = "" if self.has("borehole") else self.sheet.path.stem
        for row in self.rows:
            if row.cells[: len(self.sheet.heading)] == self.sheet.heading and self.has("borehole"):
                continue
            if (cell := self.cell(row, "borehole")) and not re.fullmatch(_DITTO, plain(cell).lower()):
                name = one_line(cell)
            with self.at(row):
                if not name and any(self.cell(other, "borehole") for other in self.rows):
                    raise InputError(f"{self.heading('borehole')} is empty; name the row's hole")
            found.setdefault(name := name or self.sheet.path.stem, []).append(row)
        return found
