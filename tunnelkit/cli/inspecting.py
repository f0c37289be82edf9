"""What `tunnelkit inspect` shows of a file."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from tunnelkit.analyses.catalogue import load_case
from tunnelkit.case.ground.cpt.profile import ConeProfile
from tunnelkit.case.ground.layering import LoggedLayer, Value, short_name
from tunnelkit.case.ground.logged_ground import LoggedGround, choose_hole, ground_of
from tunnelkit.case.ground.table import GroundTable, LayerTable
from tunnelkit.case.table import FaultError
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import figures, one_line
from tunnelkit.core.result import Caution, Table
from tunnelkit.core.words import Words
from tunnelkit.files.logs import LogFile, read_log
from tunnelkit.files.logs.reading import recognise_log
from tunnelkit.files.records import parse_record
from tunnelkit.files.text import decode, read_bytes

PROFILE_ROWS, PROFILE_WIDTH = 50, 44


class Inspection(NamedTuple):
    """The same reading for a program, and for a person."""

    understood: dict[str, Any]
    text: str
    warnings: tuple[Caution, ...]
    grounds: tuple[LoggedGround, ...] = ()

    def draw(self, path: Path) -> None:
        """Write the figure of its one log or CPT, as the report has it."""
        from tunnelkit.pages.cone import plot_cone
        from tunnelkit.pages.log import plot_log

        if (kind := path.suffix.lower().lstrip(".")) not in ("png", "svg"):
            raise InputError(f"--figure {path}: must end in .png or .svg")
        if len(self.grounds) != 1:
            raise InputError(
                "--figure draws one log or CPT; of a file with several, choose one by --borehole"
            )
        (ground,) = self.grounds
        try:
            path.write_bytes((plot_cone if ground.cone else plot_log)(ground).image(kind, dpi=150))
        except OSError as error:
            raise InputError(f"--figure {path}: cannot be written: {error.strerror}") from None


def _entry(value: Value) -> dict[str, Any]:
    plain = value.value.model_dump() if hasattr(value.value, "model_dump") else value.value
    return {"value": plain, "source": value.source}


def _layer_entry(layer: LoggedLayer) -> dict[str, Any]:
    keys = [
        key for key in LayerTable.model_fields if key in layer.values and key not in ("name", "thickness")
    ]
    return {
        "number": layer.number,
        "top": layer.top,
        "bottom": round(layer.top + layer.get("thickness"), 9),
        "name": layer.logged.name,
        "values": {
            key: _entry(layer.values[key]) | {"from": Words()(f"log.rule.{layer.rules[key]}")} for key in keys
        },
    }


def _ground_entry(ground: LoggedGround) -> dict[str, Any]:
    return {
        "layers": list(map(_layer_entry, ground.layers)),
        "water_table": ground.water_table and _entry(ground.water_table),
        "base": ground.base,
        "base_rule": ground.base_rule,
        "bedrock": {key: _entry(value) for key, value in ground.bedrock.items()} or None,
    }


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    return figures(value, trim=True) if isinstance(value, float) else str(value)


def _rows(values: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    rows = [
        (
            key,
            f"{_shown(x['value'])} {quantity.unit if (quantity := LayerTable.quantity(key)) else ''}",
            x["source"],
            x.get("from", ""),
        )
        for key, x in values.items()
        if key not in ("spt_depths", "spt_counts")
    ]
    yield from (
        f"  {line}" for line in repr(Table(("key", "value", "source", "from"), rows)).splitlines()[1:]
    )
    if "spt_depths" in values:
        tests = zip(values["spt_counts"]["value"], values["spt_depths"]["value"], strict=True)
        label = "N from the cone" if values["spt_counts"]["source"] in ("derived", "assumed") else "N"
        yield f"  {label} (at depth in m): " + ", ".join(
            f"{figures(n, 3, trim=True)} ({z:g})" for n, z in tests
        )


def _cone_lines(name: str, cone: ConeProfile, layers: Sequence[LoggedLayer]) -> Iterator[str]:
    """The profile as bars of text, with a row for each length. Each layer starts a row, however thin."""
    end = cone.runs()[-1][1]
    greatest = float(cone.resistance.max())
    step = next((x for x in (0.1, 0.25, 0.5, 1) if end / x <= PROFILE_ROWS), 2)
    tops = [layer.top for layer in layers if layer.top < end]
    even = (step * n for n in range(math.ceil(end / step)))
    edges = sorted([*tops, *(z for z in even if all(abs(z - x) >= step / 2 for x in (*tops, end))), end])
    rows = []
    for top, bottom in pairwise(edges):
        part = cone.between(top, bottom)
        starts = f"{tops.index(top) + 1} {layers[tops.index(top)].get('soil')}" if top in tops else ""
        cells = ("", "", "no reading")
        if len(part.depth):
            resistance = float(part.resistance.mean())
            bar = "#" * math.ceil(PROFILE_WIDTH * resistance / greatest)
            cells = (f"{part.index.mean():.2f}", f"{resistance / 1000:.2f}", bar)
        rows.append((f"{top:.2f}", starts, *cells))
    yield f"CPT {name}, to {end:g} m. Each row has the means down to the next; clay has Ic above 2.6.\n"
    yield f"{Table(('depth (m)', 'layer', 'Ic', 'qt (MPa)', ''), rows)!r}\n"


def _ground_lines(ground: LoggedGround) -> Iterator[str]:
    entry = _ground_entry(ground)
    name = one_line(ground.borehole.name)
    if ground.cone:
        yield from _cone_lines(name, ground.cone, ground.layers)
    yield f"Borehole {name}, read as {ground.layout}. The layers as they will be used:"
    for number, layer in enumerate(entry["layers"], 1):
        own = f" ({layer['number']} in the file)" if layer["number"] != number else ""
        depths = f"{layer['top']:g} to {layer['bottom']:g} m"
        yield f"\nLayer {number}{own}, {depths}: {one_line(layer['name'])[:100]}"
        yield from _rows(layer["values"])
    yield "\n" + Words()(f"log.text.{ground.base_rule}", depth=ground.base)
    yield from _rows(entry["bedrock"] or {})
    for logged in (layer for layer in ground.borehole.layers if layer.bottom > ground.base):
        yield f"  Logged down to {logged.bottom:g} m: {short_name(logged.name)} ({logged.soil or 'no class'})"
    if water := ground.water_table:
        yield f"\nThe water table is at {water.value:g} m ({water.source})."


def _overview(log: LogFile) -> str:
    rows = [
        (
            hole.name,
            f"{hole.end:g}",
            *(str(len(x)) for x in (hole.layers, hole.spt, hole.cpt or (), hole.samples)),
            _shown(hole.water_table),
        )
        for hole in log.boreholes
        if hole.end
    ]
    table = Table(("borehole", "depth (m)", "layers", "SPT", "CPT", "other tests", "water (m)"), rows)
    advice = "Give --borehole to see the layers of one."
    return f"The file is {log.layout}, with {len(rows)} boreholes. {advice}\n\n{table!r}"


def _inspect_log(log: LogFile, path: Path, borehole: str | None, laboratory: LogFile | None) -> Inspection:
    if not log.boreholes:
        return Inspection(log.to_dict(), repr(log.to_table()), log.warnings)
    if laboratory and laboratory.boreholes:
        raise InputError(
            f"--laboratory-file is {laboratory.layout}: must be the XML of a laboratory's results"
        )
    if borehole is not None:
        try:
            log = replace(log, boreholes=(choose_hole(log, borehole),), refused=None)
        except FaultError as error:
            raise InputError(f"{path}: --borehole {one_line(borehole)}: {error.fault.problem}") from None
    understood = log.to_dict()
    warnings = list(log.warnings)
    grounds = []
    for hole, entry in zip(log.boreholes, understood["boreholes"], strict=True):
        try:
            if hole.end:
                grounds.append(ground := ground_of(GroundTable(), log.layout, hole, laboratory))
                entry["ground"] = _ground_entry(ground)
        except FaultError as error:
            warnings.append(
                Caution("log.warning.refused", {"borehole": hole.name, "fault": error.fault.problem})
            )
    if len(grounds) == 1:
        warnings += [caution for caution in grounds[0].warnings if caution not in warnings]
    # Four holes are about as much as a person will scroll through.
    text = (
        "\n\n".join("\n".join(_ground_lines(x)) for x in grounds) if 0 < len(grounds) <= 4 else _overview(log)
    )
    return Inspection(understood, text, tuple(warnings), tuple(grounds))


def _inspect_case(path: Path) -> Inspection:
    """Inspect the log that a case names, with the case's own overrides and tunnel applied."""
    if not (ground := load_case(path).log):
        raise InputError(f"{path}: is a case whose [ground] names no file, so its layers are used as typed")
    hole = ground.borehole.to_dict() | {"ground": _ground_entry(ground)}
    return Inspection(
        {"layout": ground.layout, "boreholes": [hole]},
        "\n".join(_ground_lines(ground)),
        ground.warnings,
        (ground,),
    )


def inspect_file(
    path: Path,
    *,
    unit: str | None = None,
    component: str | None = None,
    time_step: float | None = None,
    sheet: str | None = None,
    borehole: str | None = None,
    laboratory_file: Path | None = None,
) -> Inspection:
    if path.suffix.lower() == ".toml":
        return _inspect_case(path)
    content = read_bytes(path)
    if log := recognise_log(content, path, sheet):
        return _inspect_log(log, path, borehole, read_log(laboratory_file) if laboratory_file else None)
    record = parse_record(decode(content, path), path, unit=unit, component=component, time_step=time_step)
    return Inspection(record.to_dict(), repr(record.to_table()), record.warnings)
