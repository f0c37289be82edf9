"""A roughness, or a measured spectrum of vibration, from a table with a row for each band."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tunnelkit.core.checks import Array, InputError, Range
from tunnelkit.core.result import Caution
from tunnelkit.files import band_units
from tunnelkit.files.band_units import ACCELERATION, LENGTH, VELOCITY, Scale, says_decibels, stated_scale
from tunnelkit.files.headings import FREQUENCY, INDEX, REMARKS, says
from tunnelkit.files.measured_table import is_mark, is_nines, quantity_in, read_measured
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import Sheet, plain
from tunnelkit.vibration import levels
from tunnelkit.vibration.levels import Bands

MOST_BANDS = 200
WAVELENGTHS = Range(at_least=1e-4, at_most=100)
ROUGHNESS = Range(at_least=-60, at_most=160)
VELOCITIES = Range(at_least=0, at_most=160)
FREQUENCIES = Range(at_least=3.5, at_most=282)
"""The range of the bands in which a train is solved, in Hz."""
_WAVELENGTH = r"wave.?length|lambda|λ|波長|wellenlänge|longueur d.onde"
_BAND = rf"{FREQUENCY}|^(band|cent(re|er)|fc)\b"
_EDGE = r"lower|upper|\b(low|high|from|min|max)\b|下限|上限|band ?(no|number|index|#)|バンド番号"
_OVERALL = r"overall|total|sum|all.?pass|a\.?p\.?|o\.?a\.?|オールパス|オーバーオール|合成値?"
_THIRDS = r"1 ?[/⁄] ?3|third|terz|tiers|3分の1"
_FINER = r"1 ?/ ?(6|12|24)(th)?[ -]*(oct|オクターブ)"
_VERTICAL = r"vert|(?<![a-z])(z|ud)(?![a-z])|鉛直|上下"
_HORIZONTAL = r"horiz|(?<![a-z])(x|y|ns|ew)(?![a-z])|transverse|longitudinal|radial|水平"


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What the case says of a file. The keys are those of its table."""

    unit: str | None = None
    wavelength_unit: str | None = None
    column: str | None = None
    sheet: str | None = None
    bands: Bands | None = None


@dataclass(frozen=True, kw_only=True)
class BandLevels:
    """The `level` in dB at each `centre`, which rises. `bands` is None unless the case or the file says."""

    centre: Array
    level: Array
    bands: Bands | None
    warnings: tuple[Caution, ...]


@dataclass(frozen=True)
class _Table:
    """A sheet, with the places of its column of bands and its column of values."""

    sheet: Sheet
    titles: list[str]
    axis: int
    place: int

    @property
    def heading(self) -> str:
        return plain(self.sheet.heading[self.place])


def _axis_column(sheet: Sheet, places: list[int]) -> int:
    """The column of the bands' middles, in a table that may also number its bands or give their edges."""
    middles = [place for place in places if not says(_EDGE, plain(sheet.heading[place]))]
    if not middles:
        raise InputError(f'lists "{sheet.heading[places[0]]}"; it must list the middle of each band')
    return next(
        (x for x in middles if says(f"{FREQUENCY}|{_WAVELENGTH}", plain(sheet.heading[x]))), middles[0]
    )


def _value_column(sheet: Sheet, axis: int, column: str | None) -> int:
    names = {
        place: plain(heading)
        for place, heading in enumerate(sheet.heading)
        if place != axis
        and not says(f"{REMARKS}|{INDEX}|{_BAND}|{_WAVELENGTH}", plain(heading))
        and any(not is_mark(plain(row.cells[place])) for row in sheet.rows)
    }
    if not names:
        raise InputError(f'has no column of values beside "{sheet.heading[axis]}"')
    places = list(names)
    if column is not None:
        wanted = plain(column).casefold()
        places = [
            x for x in names if wanted in (names[x].casefold(), re.split(r" ?[(\[]", names[x].casefold())[0])
        ]
    elif places[1:]:
        places = [place for place in names if says(_VERTICAL, names[place])]
    if len(places) != 1:
        raise InputError(f"needs column to name one of these: {'; '.join(names.values())}")
    return places[0]


def _read(content: bytes, path: Path, axis: str, needs: str, given: Stated) -> _Table:
    def places(cells: list[str]) -> list[int]:
        return [place for place, cell in enumerate(cells) if says(axis, plain(cell))]

    def score(cells: list[str]) -> int:
        # A title such as "Frequency range,1 to 80 Hz" has a number where a heading has a name.
        named = [
            cell for cell in cells if cell and not re.match(r"[-+]?[\d.,]+( ?(to|hz|-)|$)", cell.lower())
        ]
        if not places(cells) or len(named) < max(2, sum(map(bool, cells))):
            return 0
        return 1 + sum(says(r"db|[(\[]|level|レベル", cell) for cell in cells[:3])

    sheet, titles = read_measured(content, path, score, given.sheet, needs)
    try:
        if len(sheet.rows) > MOST_BANDS:
            raise InputError(f"has {len(sheet.rows)} rows, and the limit is {MOST_BANDS}")
        first = _axis_column(sheet, places(sheet.heading))
        place = _value_column(sheet, first, given.column)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return _Table(sheet.with_numbers_in([first, place]), titles, first, place)


def _scale(table: _Table, given: Stated, bare_decibels: Scale | None, example: str) -> Scale:
    """The scale of the values: the heading's, or else the titles', or else the case's.

    One that the case gives must agree with the file's.
    """
    band_units.check_band_levels(table.heading)
    scales = {own} if (own := stated_scale(table.heading)) else set()
    band_units.check_titles("\n".join(table.titles))
    if own == band_units.VDB and not says(r"(?<![a-z])ref?\b", table.heading):
        # Outside North America, VdB may stand on another reference, which a title then gives.
        titled = {stated_scale(title, in_title=True) for title in table.titles}
        scales = {x for x in titled if x and x.decibels and x.unit == VELOCITY} or scales
    if not scales:
        band_units.check_band_levels("\n".join(table.titles))
        scales = {scale for title in table.titles if (scale := stated_scale(title, in_title=True))}
    if given.unit is not None:
        typed = stated_scale(given.unit) or (bare_decibels if says_decibels(given.unit) else None)
        if typed is None:
            raise InputError(f'unit = "{given.unit}" is not known; write such as {example}')
        scales.add(typed)
    in_decibels = says_decibels(table.heading)
    if not scales and in_decibels and bare_decibels:
        return bare_decibels
    if not scales:
        lacking = "no reference for its decibels" if in_decibels else "no unit that is known"
        raise InputError(
            f'states {lacking} in "{table.heading}"; write it there, or give unit, such as {example}'
        )
    scale = scales.pop()
    if scales or (in_decibels and not scale.decibels):
        raise InputError(f'has units for "{table.heading}" that disagree, in its heading, its titles or unit')
    return scale


def _number(table: _Table, row: Row, place: int) -> float:
    text = plain(row.cells[place])
    if says_decibels(table.heading):
        text = re.sub(r" ?dB$", "", text)
    if (number := table.sheet.notation.read(text, place, ".")) is None:
        raise InputError(f'"{plain(row.cells[place])[:40]}" must be a plain number')
    return number


def _centre(table: _Table, row: Row, unit: str, wanted: str) -> float:
    cell = plain(row.cells[table.axis])
    if wanted == "Hz" and (found := re.fullmatch(r"(\d+(?:\.\d+)?) ?k", cell, re.IGNORECASE)):
        return 1000 * float(found[1])
    if not unit and not says("[a-z]$", cell):
        raise InputError(
            f'the wavelength "{cell[:40]}" has no unit; write it in the heading, or give wavelength_unit'
        )
    if (centre := quantity_in(table.sheet, row, table.axis, unit, wanted)) <= 0:
        raise InputError(f'"{cell[:40]}" must be above 0')
    return centre


def _levels(table: _Table, unit: str, wanted: str, scale: Scale) -> tuple[Array, Array, list[Caution]]:
    """The rising centres in the `wanted` unit, and the levels in dB re one of the scale's SI unit."""
    found: dict[float, float] = {}
    missing = []
    for row in table.sheet.rows:
        if re.fullmatch(_OVERALL, plain(row.cells[table.axis]), re.IGNORECASE):
            continue
        try:
            table.sheet.check_row(row)
            centre = _centre(table, row, unit, wanted)
            text = plain(row.cells[table.place])
            if centre in found:
                raise InputError(f"repeats the band of {centre:g} {wanted}; keep one spectrum")
            value = None if is_mark(text) else _number(table, row, table.place)
            # 99.9 dB is a level, where -99.9 and 999 are not.
            marked = value is None or (is_nines(value) and not -99 < value < 999)
            # An analyser writes 0 dB in a band that it did not measure. A roughness may well be 0 dB.
            if value is None or marked or (value == 0 and scale.decibels and wanted == "Hz"):
                missing.append(f"{centre:g} {wanted}")
            elif scale.decibels:
                found[centre] = value + 20 * np.log10(scale.size)
            elif value <= 0:
                raise InputError(f"has {text}, but a root mean square must be above 0; is it in dB?")
            else:
                found[centre] = 20 * np.log10(value * scale.size)
        except InputError as error:
            raise InputError(f"line {row.line}: {error}") from None
    if len(found) < 2:
        raise InputError("must have values in two or more bands")
    centres, values = np.array(sorted(found.items())).T
    if np.diff(10 * np.log10(centres)).min() < 0.7:
        raise InputError("has bands that are closer than one-third octaves; sum them into those")
    named = {"file": table.sheet.path.name, "bands": ", ".join(missing)}
    return centres, values, [Caution("train.warning.no_reading", named)] if missing else []


def _bands(table: _Table, given: Stated, centres: Array) -> Bands | None:
    text = plain("\n".join([*table.titles, *table.sheet.heading]))
    if says(_FINER, text):
        raise InputError("has bands that are finer than one-third octaves; sum them into those")
    if given.bands:
        return given.bands
    if says(_THIRDS, text):
        return "third"
    return "octave" if says("oct(ave|\\.| band)|オクターブ", text) and levels.octaves_apart(centres) else None


def _wavelength_unit(table: _Table, given: Stated) -> str:
    heading = plain(table.sheet.heading[table.axis]).casefold()
    found = re.search(r"[(\[]\s*([^()\[\]]+?)\s*[)\]]$|[_ /]([cm]?m)$", heading)
    unit = (found[1] or found[2]) if found else ""
    if unit and given.wavelength_unit not in (None, unit):
        raise InputError(f'states wavelengths in {unit}, but wavelength_unit is "{given.wavelength_unit}"')
    return unit or given.wavelength_unit or ""


def read_roughness(content: bytes, path: Path, given: Stated) -> BandLevels:
    """Wavelengths in m, and levels in dB re 1 µm, which is the one reference in use for roughness."""
    needs = '"wavelength" and the roughness, such as "wavelength (cm),level (dB re 1 µm)"'
    table = _read(content, path, _WAVELENGTH, needs, given)
    try:
        scale = _scale(table, given, Scale(LENGTH, 1e-6, True), '"dB re 1 µm" or "µm"')
        if scale.unit != LENGTH:
            raise InputError(f"has values in {scale.unit}, but a roughness is a length")
        wavelength, level, warnings = _levels(table, _wavelength_unit(table, given), "m", scale)
        WAVELENGTHS.check("a wavelength in m", wavelength)
        ROUGHNESS.check("a level in dB re 1 µm", level + 120)
        bands = _bands(table, given, wavelength)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return BandLevels(centre=wavelength, level=level + 120, bands=bands, warnings=tuple(warnings))


def _check_quantity(table: _Table, scale: Scale) -> None:
    if scale.unit == LENGTH:
        raise InputError("lists displacements; it must list velocities or accelerations")
    if says(_HORIZONTAL, table.heading) and not says(_VERTICAL, table.heading):
        raise InputError(f'lists "{table.heading}", which is horizontal; give the vertical motion')
    words = {ACCELERATION: "acc|加速度", VELOCITY: "(?<!le)vel|(?<!加)速度"}
    named = [unit for unit, word in words.items() if says(word, table.heading)]
    if named and scale.unit not in named:
        raise InputError(f'lists "{table.heading}", but its unit is that of {scale.unit}')


def read_vibration(content: bytes, path: Path, given: Stated) -> BandLevels:
    """Frequencies in Hz, and levels of velocity in dB re 1 nm/s, in the bands from 4 to 250 Hz."""
    needs = '"frequency" and the level, such as "frequency (Hz),velocity (dB re 1 nm/s)"'
    table = _read(content, path, _BAND, needs, given)
    try:
        # A column with the name of the case's key has that key's unit.
        own = says(r"^velocity_level\b", table.heading)
        usual = Scale(VELOCITY, levels.REFERENCE_VELOCITY, True) if own else None
        scale = _scale(table, given, usual, '"dB re 1 nm/s", "VdB", "dB re 1e-5 m/s2" or "mm/s"')
        _check_quantity(table, scale)
        axis = plain(table.sheet.heading[table.axis])
        if says(r"rad/s|ω|omega|cpm|rpm", axis):
            raise InputError(f'lists "{axis}"; frequencies must be in Hz')
        frequency, level, warnings = _levels(table, "kHz" if says("khz", axis) else "Hz", "Hz", scale)
        bands = _bands(table, given, frequency)
        level -= 20 * np.log10(levels.REFERENCE_VELOCITY)
        if scale.unit == ACCELERATION:
            level -= 20 * np.log10(2 * np.pi * 10 ** (levels.band_number(frequency) / 10))
        inside = FREQUENCIES.holds(frequency)
        if inside.sum() < 2:
            raise InputError("must have two or more bands from 4 to 250 Hz")
        VELOCITIES.check("a level in dB re 1 nm/s", level[inside])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not inside.all():
        outside = ", ".join(f"{each:g}" for each in frequency[~inside])
        warnings.append(Caution("train.warning.unused_bands", {"bands": outside}))
    return BandLevels(centre=frequency[inside], level=level[inside], bands=bands, warnings=tuple(warnings))
