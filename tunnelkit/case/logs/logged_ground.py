"""`[ground] file`: a log or a table, put into the case as if its layers had been typed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from tunnelkit.case.folder import Folder
from tunnelkit.case.ground import BedrockTable, GroundTable
from tunnelkit.case.layering import LoggedLayer, Value, firm_top, make_layer
from tunnelkit.case.table import Fault, FaultError
from tunnelkit.checks import InputError
from tunnelkit.files.logs import Borehole, LogFile, parse_log
from tunnelkit.files.logs.borehole import Interval
from tunnelkit.files.logs.soil_names import is_interbedded
from tunnelkit.formatting import one_line
from tunnelkit.ground import GRAVITY
from tunnelkit.result import Caution

_BEDROCK_KEYS = [key for key in BedrockTable.model_fields if key != "assumed"]


@dataclass(frozen=True, kw_only=True)
class LoggedGround:
    """`base` is where the layers end, and `base_rule` why: "table", "given", "firm", "tunnel" or "end"."""

    layout: str
    borehole: Borehole
    layers: tuple[LoggedLayer, ...]
    bedrock: Mapping[str, Value]
    water_table: Value | None
    base: float
    base_rule: str
    warnings: tuple[Caution, ...] = ()

    def tables(self) -> dict[str, Any]:
        """As a case file would hold them."""

        def table(values: Mapping[str, Value]) -> dict[str, Any]:
            assumed = [key for key, (_, source) in values.items() if source == "assumed"]
            return {key: value for key, (value, _) in values.items()} | {"assumed": assumed}

        found: dict[str, Any] = {"layers": [table(layer.values) for layer in self.layers]}
        found |= {"bedrock": table(self.bedrock)} if self.bedrock else {}
        return found | ({"water_table": self.water_table.value} if self.water_table else {})


def _read(table: GroundTable, folder: Folder, key: str) -> LogFile:
    try:
        found = parse_log(*folder.read(getattr(table, key)), sheet=table.sheet)
        if bool(found.boreholes) != (key == "file"):
            raise InputError(
                f"is {found.layout}; the log goes under file, and its tests under laboratory_file"
            )
        return found
    except InputError as error:
        raise FaultError(Fault(("ground", key), str(error))) from None


def _choose(log: LogFile, name: str | None) -> Borehole:
    holes = [hole for hole in log.boreholes if hole.layers]
    chosen = [hole for hole in holes if name is None or hole.name == name]
    chosen = chosen or [hole for hole in holes if hole.name.casefold() == str(name).strip().casefold()]
    if len(chosen) != 1:
        names = one_line(", ".join(hole.name for hole in holes[:50]))
        raise FaultError(Fault(("ground", "borehole"), f"must name one of the file's boreholes: {names}"))
    return chosen[0]


def _given(table: BedrockTable | Any) -> dict[str, Any]:
    return {key: value for key, value in table if key in table.model_fields_set - {"layer", "assumed"}}


def _layers(table: GroundTable, hole: Borehole, samples: Sequence[Interval]) -> Iterator[LoggedLayer]:
    for position, override in enumerate(table.overrides):
        if override.layer > len(hole.layers):
            raise FaultError(
                Fault(
                    ("ground", "overrides", position, "layer"),
                    f"must be at most {len(hole.layers)}, the log's last",
                )
            )
    for index in range(len(hole.layers)):
        own = [override for override in table.overrides if override.layer == index + 1]
        layer = make_layer(
            hole, index, samples, {key: x for override in own for key, x in _given(override).items()}
        )
        layer.values.update(
            {
                key: Value(layer.get(key), "assumed")
                for each in own
                for key in each.assumed
                if key in layer.values
            }
        )
        yield layer


def _base(table: GroundTable, layers: Sequence[LoggedLayer], clear_to: float) -> tuple[float, str]:
    end = layers[-1].logged.bottom
    if table.bedrock_depth:
        return table.bedrock_depth, "given"
    if layers[0].logged.values is not None:
        return end, "table"
    if (firm := firm_top(layers)) is None:
        return end, "given" if table.bedrock else "end"
    return (firm, "firm") if firm >= max(clear_to, 1e-6) else (end, "tunnel")


def _cut(layers: Sequence[LoggedLayer], base: float) -> Iterator[LoggedLayer]:
    kept = [layer for layer in layers if layer.top < base - 1e-6]
    yield from kept[:-1]
    last = kept[-1]
    if abs(base - last.logged.bottom) > 1e-9:
        values = last.values | {
            "thickness": Value(round(base - last.top, 9), "assumed" if base > last.logged.bottom else "given")
        }
        if count := sum(depth < base for depth in last.get("spt_depths") or ()):
            values |= {
                key: Value(values[key].value[:count], values[key].source)
                for key in ("spt_depths", "spt_counts")
            }
        else:
            values = {key: value for key, value in values.items() if key not in ("spt_depths", "spt_counts")}
        last = replace(last, values=values)
    yield last


def _bedrock(table: GroundTable, layers: Sequence[LoggedLayer], base: float) -> dict[str, Value]:
    """The firm layer at the base stands for it.

    Under soft ground it is rigid, unless the case describes it.
    """
    under = next((layer for layer in layers if layer.logged.bottom > base + 1e-6), layers[-1])
    known = under.logged.values is None and under.is_firm
    values = {key: under.values[key] for key in _BEDROCK_KEYS if known and key in under.values}
    if known and (weight := under.values.get("unit_weight")):
        values["density"] = Value(weight.value / GRAVITY, weight.source)
    if table.bedrock:
        values |= {
            key: Value(x, "assumed" if key in table.bedrock.assumed else "given")
            for key, x in _given(table.bedrock).items()
        }
    return values if table.bedrock or {"density", "vs"} <= values.keys() else {}


def _warnings(found: LoggedGround, table: GroundTable) -> Iterator[Caution]:
    hole = found.borehole
    yield from hole.warnings
    if found.base > hole.layers[-1].bottom:
        yield Caution("log.warning.extended", {"end": hole.layers[-1].bottom, "depth": found.base})
    if found.layout == "table":
        return
    named = {f"{number} ({layer.get('name')})": layer for number, layer in enumerate(found.layers, 1)}
    groups = {
        "unknown": [name for name, layer in named.items() if not layer.get("soil")],
        "fill": [name for name, layer in named.items() if layer.values.get("soil") == ("sand", "assumed")],
        "interbedded": [
            name
            for name, x in named.items()
            if is_interbedded(x.logged.name) and x.values.get("soil", ("", ""))[1] == "derived"
        ],
    }
    yield from (
        Caution(f"log.warning.{key}", {"layers": ", ".join(names)}) for key, names in groups.items() if names
    )
    yield Caution("log.warning.rules")
    if table.water_table is None:
        if not hole.water_levels:
            yield Caution("log.warning.dry")
        elif min(hole.water_levels) < 0 or max(hole.water_levels) - min(hole.water_levels) > 0.5:
            yield Caution(
                "log.warning.levels", {"least": min(hole.water_levels), "most": max(hole.water_levels)}
            )
    if found.base_rule == "end":
        yield Caution("log.warning.shallow", {"depth": found.base})
    elif not found.bedrock:
        yield Caution("log.warning.rigid", {"depth": found.base})


def logged_ground(table: GroundTable, folder: Folder, clear_to: float) -> LoggedGround:
    """Firm layers above `clear_to`, a diameter below the invert, stay layers. Raises FaultError."""
    log = _read(table, folder, "file")
    hole = _choose(log, table.borehole)
    layers = list(
        _layers(table, hole, _read(table, folder, "laboratory_file").samples if table.laboratory_file else ())
    )
    base, rule = _base(table, layers, clear_to)
    water = (
        Value(table.water_table, "given")
        if table.water_table is not None
        else Value(hole.water_table, "measured")
    )
    found = LoggedGround(
        layout=log.layout,
        borehole=hole,
        layers=tuple(_cut(layers, base)),
        bedrock=_bedrock(table, layers, base),
        water_table=None if water.value is None else water,
        base=base,
        base_rule=rule,
    )
    return replace(found, warnings=tuple(_warnings(found, table)))
