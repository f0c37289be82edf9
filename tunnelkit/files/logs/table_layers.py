"""A table with a row for each layer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import figures
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.blow_counts import REFUSAL_BLOWS
from tunnelkit.files.logs.borehole import Borehole, LogLayer
from tunnelkit.files.logs.soil_names import soil_class
from tunnelkit.files.logs.table_columns import LAYER_KEYS
from tunnelkit.files.logs.table_rows import Entry, GroundSheet
from tunnelkit.files.separators import Row
from tunnelkit.files.sheet import plain, split_unit

SLACK = 0.011
"""Depths that were rounded to the cm may disagree by this much, in m."""
HALF_SPACE_DEPTH = 1.0
"""The thickness of a half-space that is listed as a layer, in m."""
USUAL_POROSITY = (20, 70)
"""The usual range of a soil's porosity, in percent."""


@dataclass(frozen=True, kw_only=True)
class HalfSpace(LogLayer):
    """The last row of a table, if it has a velocity and no end. It is the bedrock."""


def _is_endless(entry: Entry) -> bool:
    return "vs" in entry.values and not (entry.values.get("thickness") or entry.values.get("bottom"))


def ends_in_half_space(entries: list[Entry]) -> bool:
    return len(entries) > 1 and _is_endless(entries[-1])


def _bottom(table: GroundSheet, entry: Entry, reached: float) -> float:
    values = entry.values
    if not values.keys() & {"thickness", "bottom"}:
        raise InputError("has no thickness and no bottom")
    if "bottom" not in values and table.sheet.continues(entry.row, table.places["thickness"]):
        raise InputError(
            "its thickness is merged with the row above, and could be for each row or for them all;"
            " give each row its own thickness, or its bottom"
        )
    bottom = values.get("bottom", round(reached + values.get("thickness", 0), 9))
    if bottom < values.get("top", reached) and "bottom" in values:
        raise InputError(
            f"it ends at {bottom:g} m, which must be below {values.get('top', reached):g} m. Head elevations"
            " as such (bottom elevation, 下端標高), and give several holes a column called borehole"
        )
    if abs(values.get("thickness", bottom - reached) + reached - bottom) > SLACK:
        raise _gap(reached)
    return bottom


def _gap(reached: float) -> InputError:
    return InputError(f"its depths do not follow from the layer above, which ends at {reached:g} m")


def logged_layers(table: GroundSheet, entries: list[Entry], start: float = 0.0) -> Iterator[LogLayer]:
    """A layer for each entry, with its name and its soil but no values. The first starts at `start`."""
    reached = start
    for entry in entries:
        endless = entry is entries[-1] and ends_in_half_space(entries)
        with table.at(entry.row):
            bottom = reached + HALF_SPACE_DEPTH if endless else _bottom(table, entry, reached)
            if abs(entry.values.get("top", reached) - reached) > SLACK:
                raise _gap(reached)
        kind = HalfSpace if endless else LogLayer
        yield kind(bottom=bottom, name=entry.texts.get("name") or entry.stated, soil=soil_class(entry.stated))
        reached = bottom


def half_space_warnings(layers: tuple[LogLayer, ...]) -> list[Caution]:
    if not isinstance(layers[-1], HalfSpace):
        return []
    return [Caution("tables.warning.half_space", {"depth": layers[-2].bottom})]


def _count(entry: Entry) -> float | None:
    """A row's N, if it has a test. A refusal counts as 50, as it does in the mean of a log's layer."""
    count = entry.test.n if entry.test else None
    return None if count is None else min(count, REFUSAL_BLOWS)


def _with_values(layer: LogLayer, entry: Entry, top: float) -> LogLayer:
    values: dict[str, float | str] = {key: x for key, x in entry.values.items() if key in LAYER_KEYS}
    if isinstance(layer, HalfSpace) or "thickness" not in values:
        values["thickness"] = round(layer.bottom - top, 9)
    if (count := _count(entry)) is not None:
        values["spt_n"] = count
    if "curve" in entry.texts:
        values["curve"] = entry.texts["curve"]
    # A name that is only the class says nothing more.
    name = "" if "name" not in entry.texts and plain(layer.name).lower() == layer.soil else layer.name
    return type(layer)(bottom=layer.bottom, name=name, soil=layer.soil, values=values)


def _count_warnings(table: GroundSheet, entries: list[Entry]) -> Iterator[Caution]:
    written = [
        f"{entry.texts.get('spt_n') or entry.texts['blows']} → {figures(count, 3, trim=True)}"
        for entry in entries
        if (count := _count(entry)) is not None
    ]
    if written:
        yield Caution("tables.warning.written", {"counts": "; ".join(dict.fromkeys(written))})
    counts = [entry.values["spt_n"] for entry in entries if "spt_n" in entry.values]
    if counts and re.match(r"n(?!\w)", plain(heading := table.heading("spt_n"))):
        least, most = USUAL_POROSITY
        if split_unit(heading)[0] == "n" and all(least <= count <= most for count in counts):
            yield Caution("tables.warning.porosity")


def _repeats_the_ends(table: GroundSheet, rows: list[Row], layers: tuple[LogLayer, ...]) -> bool:
    """Whether a plain column of depths, beside the thicknesses, only adds them up."""
    try:
        entries, _ = table.entries(rows, ["depth"])
    except InputError:
        return False
    depths = [entry.values.get("depth", entry.values.get("bottom")) for entry in entries]
    bottoms = [layer.bottom for layer in layers]
    return any(
        all(depth is None or abs(depth - end) <= SLACK for depth, end in zip(depths, ends, strict=True))
        for ends in (bottoms, [0.0, *bottoms[:-1]])
    )


def layer_keys(table: GroundSheet) -> list[str]:
    """The keys of the columns that give a layer and its values."""
    keys = [*LAYER_KEYS, "top", "bottom"]
    if table.has("penetration") and table.has("blows", "spt_n"):
        keys += ["blows", "penetration"]
    return keys if table.has("thickness", "bottom") else [*keys, "depth"]


def depth_keys(table: GroundSheet, rows: list[Row], layers: tuple[LogLayer, ...]) -> list[str]:
    """The key of a column of depths, if nothing is lost by leaving that column out."""
    return ["depth"] if table.has("depth") and _repeats_the_ends(table, rows, layers) else []


def finished_layers(table: GroundSheet, name: str, rows: list[Row]) -> Borehole:
    """The layers of one hole, each with the values that its row gives."""
    entries, notes = table.entries(rows, layer_keys(table))
    bare = tuple(logged_layers(table, entries))
    tops = [0.0, *(layer.bottom for layer in bare)]
    layers = tuple(map(_with_values, bare, entries, tops))
    warnings = [*table.unread([*layer_keys(table), *depth_keys(table, rows, layers)]), *notes]
    if table.has("soil") and (unknown := [x.name for x in layers if not x.soil and x.name]):
        warnings.append(Caution("log.warning.unknown", {"layers": ", ".join(unknown)}))
    warnings += [*_count_warnings(table, entries), *half_space_warnings(layers)]
    return Borehole(name=name, layers=layers, warnings=tuple(warnings))
