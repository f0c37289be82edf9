"""A table of tests by depth: blow counts, or a PS log. It becomes a log, and its layers follow from that."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import inf
from statistics import median

from tunnelkit.core.checks import InputError
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.blow_counts import driven
from tunnelkit.files.logs.borehole import FULL_DRIVE, Borehole, Interval, LogLayer, Spt, water_depths
from tunnelkit.files.logs.samples import SampleCollector
from tunnelkit.files.logs.soil_names import soil_class
from tunnelkit.files.logs.table_layers import depth_keys, half_space_warnings, logged_layers
from tunnelkit.files.logs.table_rows import Entry, GroundSheet
from tunnelkit.files.separators import Row
from tunnelkit.ground import GRAVITY

WIDEST_SPACING = 3.1
"""The widest spacing of tests, in m. Rows more than 10 ft apart are as likely to be layers as tests."""
VELOCITY_SPREAD = 1.2
"""With no soil named, a new layer starts where Vs would vary by more than this factor within one."""
POSSIBLE_VELOCITY = (10, 10_000)
"""The least and the greatest possible velocity, in m/s."""
_OF_A_LAYER = "平均|設計|代表|average|mean|design"
"""Words that make a blow count that of a layer, and not of one test."""
_SAMPLED = ("density", "fines_percent", "plasticity_index", "d50_mm", "d10_mm")
_OF_THE_SOIL = ("name", "soil", "top", "bottom", "unit_weight", *_SAMPLED, "vs", "vp", "water_table")
TEST_KEYS = (*_OF_THE_SOIL, "depth", "spt_n", "blows", "penetration")
PROFILE_KEYS = ("name", "soil", "top", "bottom", "thickness", "vs", "vp")


def _tests(table: GroundSheet, entries: list[Entry]) -> Iterator[Spt]:
    for entry in entries:
        if entry.test:
            yield replace(entry.test, depth=entry.values["depth"])
        elif (count := entry.values.get("spt_n")) is not None:
            with table.at(entry.row):
                try:
                    yield replace(driven(count, FULL_DRIVE), depth=entry.values["depth"])
                except InputError as error:
                    raise InputError(f'{table.heading("spt_n")} = "{count:g}": {error}') from None


def _speeds(table: GroundSheet, entry: Entry) -> dict[str, float]:
    """A row's Vs and Vp, which must be possible values. A log writes 0 where it has none."""
    speeds = {key: entry.values[key] for key in ("vs", "vp") if entry.values.get(key)}
    least, most = POSSIBLE_VELOCITY
    for key, speed in speeds.items():
        with table.at(entry.row):
            if not least <= speed <= most:
                raise InputError(
                    f'{table.heading(key)} = "{entry.texts[key][:40]}": must be from {least} to {most} m/s;'
                    " put any other unit in the heading"
                )
    return speeds


def _velocities(table: GroundSheet, entries: list[Entry]) -> Iterator[Interval]:
    """The intervals of a PS log.

    Each reading stands for the ground halfway to the next, and the first for one spacing above it.
    """
    logged = [(entry.values["depth"], speeds) for entry in entries if (speeds := _speeds(table, entry))]
    depths = [depth for depth, _ in logged]
    if len(depths) == 1:
        raise InputError(f"{table.sheet.path}: has a velocity at only one depth; a PS log needs two or more")
    middles = [round((above + below) / 2, 9) for above, below in pairwise(depths)]
    ends = [max(0.0, 2 * depths[0] - depths[1]), *middles, depths[-1]] if depths else []
    for (top, bottom), (_, speeds) in zip(pairwise(ends), logged, strict=True):
        if bottom > top:
            yield Interval(top, bottom, speeds)


def _samples(entries: list[Entry]) -> SampleCollector:
    found = SampleCollector()
    for entry in entries:
        values = {key: entry.values.get(key) for key in _SAMPLED}
        if "unit_weight" in entry.values and values["density"] is None:
            values["density"] = round(entry.values["unit_weight"] / GRAVITY, 6)
        found.add(entry.values["depth"], entry.values["depth"], values)
    return found


def _check_depths(table: GroundSheet, entries: list[Entry]) -> None:
    reached = 0.0
    for entry in entries:
        with table.at(entry.row):
            if "depth" not in entry.values:
                raise InputError("has no depth")
            if not reached <= entry.values["depth"] < 1e4:
                raise InputError(
                    f"its depth of {entry.values['depth']:g} m must be from {reached:g} to 10000 m. Depths"
                    " must rise down the table; give several holes a column called borehole"
                )
        reached = entry.values["depth"]


def _is_regular(gaps: list[float]) -> bool:
    """Whether at least half of the gaps are like a neighbour, as those between tests are."""
    alike = [abs(first - second) <= 0.15 * first for first, second in pairwise(gaps)]
    return not alike or 2 * sum(map(any, pairwise([False, *alike, False]))) >= len(gaps)


def _check_spacing(table: GroundSheet, entries: list[Entry], tests: tuple[Spt, ...]) -> None:
    """Refuse rows that are not spaced as tests are.

    A plain "depth" may as well be the top or the bottom of a layer, and only the rows can show which.
    """
    key = "depth" if table.has("depth") else "level"
    spacings = [below.depth - above.depth for above, below in pairwise(tests)]
    if len(spacings) > 2 and median(spacings) < FULL_DRIVE - 1e-6:
        raise InputError(
            f"{table.sheet.path}: its blow counts are {median(spacings):g} m apart, and an SPT is 0.3 m long;"
            " a dynamic probe's counts are not read"
        )
    depths = [entry.values["depth"] for entry in entries]
    gaps = [below - above for above, below in pairwise(depths)] or depths
    # A profile that is drawn as steps lists each boundary twice.
    stepped = not tests and 2 * gaps.count(0) >= len(gaps) - 1 and len(gaps) > 2
    repeated = any(above.stated == below.stated != "" for above, below in pairwise(entries))
    if stepped or table.column(key).tested:
        return
    of_layers = table.has("spt_n") and re.search(_OF_A_LAYER, table.heading("spt_n"), re.IGNORECASE)
    if of_layers or median(gaps) > WIDEST_SPACING or not (_is_regular(gaps) or (tests and repeated)):
        raise InputError(
            f'{table.sheet.path}: "{table.heading(key)}" could be that of a test, or the top or the bottom of'
            " a layer. Head it test depth (試験深度) for tests; a table of layers needs a column of thickness"
            " (層厚) or bottom (下端深度)"
        )


def _named_layers(entries: list[Entry], end: float) -> Iterator[LogLayer]:
    """The layers that the rows' soil names give.

    A layer ends halfway between two rows that name different soils, and goes on through a row that names
    none.
    """
    current = entries[0]
    for above, below in pairwise(entries):
        if below.stated and below.stated != current.stated:
            if (bottom := round((above.values["depth"] + below.values["depth"]) / 2, 9)) > 0:
                yield LogLayer(bottom=bottom, name=current.stated, soil=soil_class(current.stated))
            current = below
    yield LogLayer(bottom=end, name=current.stated, soil=soil_class(current.stated))


def _velocity_layers(velocities: tuple[Interval, ...], end: float) -> Iterator[LogLayer]:
    least, most = inf, 0.0
    for top, _, values in velocities:
        if speed := values.get("vs"):
            least, most = min(least, speed), max(most, speed)
            if most > VELOCITY_SPREAD * least:
                yield LogLayer(bottom=top, name="", soil=None)
                least = most = speed
    yield LogLayer(bottom=end, name="", soil=None)


def _soil_warnings(entries: list[Entry]) -> Iterator[Caution]:
    named = [entry.values["depth"] for entry in entries if entry.stated]
    if not named:
        yield Caution("tables.warning.no_soil")
        return
    yield Caution("tables.warning.boundaries")
    if blank := [x.values["depth"] for x in entries if not x.stated and x.values["depth"] > named[0]]:
        yield Caution("tables.warning.continued", {"depths": ", ".join(f"{depth:g}" for depth in blank)})


def _hole(
    table: GroundSheet, name: str, entries: list[Entry], tested: list[Entry], layers: tuple[LogLayer, ...]
) -> Borehole:
    """A borehole of these `layers`, with what was measured in the `tested` entries."""
    samples = _samples(tested)
    readings = dict.fromkeys(x.values["water_table"] for x in entries if "water_table" in x.values)
    levels, about_water = water_depths(name, readings, layers[-1].bottom, None)
    return Borehole(
        name=name,
        layers=layers,
        spt=tuple(_tests(table, tested)),
        velocities=tuple(_velocities(table, tested)),
        samples=tuple(samples.kept),
        water_levels=levels,
        warnings=(*table.unread(TEST_KEYS), *about_water, *samples.warnings(name)),
    )


def _warned(hole: Borehole, *warnings: Caution) -> Borehole:
    return replace(hole, warnings=(*hole.warnings, *warnings))


def tests_by_depth(table: GroundSheet, name: str, rows: list[Row]) -> Borehole:
    """Read a hole from a table with a row for each test, at one depth or between two."""
    entries, notes = table.entries(rows, TEST_KEYS)
    spans = all("top" in entry.values for entry in entries)
    for entry in entries if spans else ():
        entry.values["depth"] = entry.values["top"]
    _check_depths(table, entries)
    tests = tuple(_tests(table, entries))
    velocities = tuple(_velocities(table, entries))
    if not tests and not velocities:
        raise InputError(
            f"{table.sheet.path}: has depths, but no N and no Vs beside them. If its rows are layers, it"
            " needs a column of thickness (層厚) or bottom (下端深度)"
        )
    if not spans:
        _check_spacing(table, entries, tests)
    last = entries[-1].values
    end = round(max(last.get("bottom", last["depth"]), tests[-1].depth + FULL_DRIVE if tests else 0), 9)
    named = any(entry.stated for entry in entries)
    layers = tuple(_named_layers(entries, end) if named else _velocity_layers(velocities, end))
    return _warned(_hole(table, name, entries, entries, layers), *notes, *_soil_warnings(entries))


def layers_and_tests(table: GroundSheet, name: str, rows: list[Row]) -> Borehole:
    """Read a hole from a sheet that lists both layers and tests.

    A layer's bottom stands in one row or in each of its rows, beside the tests.
    """
    entries, notes = table.entries(rows, TEST_KEYS)
    tested = [entry for entry in entries if "depth" in entry.values]
    listed: list[Entry] = []
    for entry in entries:
        above = listed[-1] if listed else None
        with table.at(entry.row):
            results = entry.values.keys() - {"top", "bottom", "water_table"}
            if "depth" not in entry.values and (entry.test or results):
                raise InputError(f"has a test's result, but nothing under {table.heading('depth')}")
            if "bottom" in entry.values and not (above and above.values["bottom"] == entry.values["bottom"]):
                listed.append(entry)
            elif entry.stated and not (above and entry.stated == above.stated):
                raise InputError(f'names the soil "{entry.stated[:40]}", but gives it no bottom of its own')
    if not listed:
        raise InputError(f"{table.sheet.path}: has nothing under {table.heading('bottom')}")
    _check_depths(table, tested)
    hole = _hole(table, name, entries, tested, tuple(logged_layers(table, listed)))
    return _warned(hole, *notes, *_unnamed(hole.layers))


def _unnamed(layers: tuple[LogLayer, ...]) -> list[Caution]:
    return [] if any(layer.name for layer in layers) else [Caution("tables.warning.no_soil")]


def velocity_profile(table: GroundSheet, name: str, rows: list[Row]) -> Borehole:
    """Read a hole from a PS log that is listed as layers.

    It may start below the surface, and may end in a half-space.
    """
    entries, notes = table.entries(rows, PROFILE_KEYS if table.has("thickness", "bottom") else TEST_KEYS)
    start = entries[0].values.get("top", 0.0)
    layers = tuple(logged_layers(table, entries, start))
    spans = pairwise([start, *(layer.bottom for layer in layers)])
    velocities = (Interval(*span, _speeds(table, x)) for span, x in zip(spans, entries, strict=True))
    used = [*PROFILE_KEYS, *(depth_keys(table, rows, layers) if not table.has_ranges else ["depth"])]
    warnings = (*table.unread(used), *notes, *_unnamed(layers), *half_space_warnings(layers))
    return Borehole(name=name, layers=layers, velocities=tuple(velocities), warnings=warnings)
