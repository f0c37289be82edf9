"""A table with a row for each layer, under English or Japanese headings."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from tunnelkit.checks import InputError
from tunnelkit.files.logs.borehole import Borehole, LogFile, LogLayer
from tunnelkit.files.logs.soil_names import soil_class
from tunnelkit.files.sheet import Sheet, plain, read_sheet, split_unit
from tunnelkit.files.table import Row
from tunnelkit.files.units import unit_factor
from tunnelkit.formatting import one_line
from tunnelkit.result import Caution

_COLUMNS = {
    "name": (None, "layer|layername|stratum|地層|地層名|層名|土層名|名称|土質記号|地層記号|記号"),
    "soil": (None, "soiltype|soilclass|soilname|土質|土質名|土質区分|土質分類|地質"),
    "curve": (None, "soilcurve"),
    "thickness": ("m", "layerthickness|層厚|厚さ"),
    "top": ("m", "topdepth|from|上端|上端深度"),
    "bottom": ("m", "bottomdepth|base|to|下端|下端深度|下端深さ"),
    "density": ("t/m³", "ρ|ρt|密度|湿潤密度"),
    "unit_weight": ("kN/m³", "γ|γt|単位体積重量|湿潤単位体積重量|単位重量"),
    "vs": ("m/s", "shearwavevelocity|せん断波速度|せん断弾性波速度|s波速度"),
    "vp": ("m/s", "pwavevelocity|p波速度"),
    "poisson": ("", "poissonsratio|poissonratio|ν|ポアソン比"),
    "damping": ("", "dampingratio|減衰定数|減衰"),
    "spt_n": ("", "n|spt|nvalue|n値|平均n値"),
    "youngs_modulus": ("kPa", "e|変形係数|ヤング率|ヤング係数|弾性係数"),
    "k0": ("", "静止土圧係数"),
    "cohesion": ("kPa", "c|粘着力"),
    "friction_angle": ("°", "phi|φ|内部摩擦角|せん断抵抗角"),
    "fines_percent": ("%", "fines|finescontent|fc|細粒分含有率|細粒分"),
    "plasticity_index": ("%", "pi|ip|塑性指数"),
    "d50_mm": ("mm", "d50|平均粒径|50%粒径"),
    "d10_mm": ("mm", "d10|10%粒径"),
    "cyclic_strength": ("", "rl|繰返し三軸強度比"),
    "liquefied_strain": ("", "液状化時のひずみ"),
    "reduction_factor": ("", "低減係数"),
    "permeability": ("m/s", "透水係数"),
}
"""By key: its unit (None is text), and its other headings."""
_KEYS = {
    word: key for key, (_, words) in _COLUMNS.items() for word in (key.replace("_", ""), *words.split("|"))
}
_REMARKS = r"|no|#|number|remarks?|notes?|comments?|description|備考|番号|層番号"
_BLANKS = ("", "-", "—", "–", "―", "ー")
_UNIT_WORDS = {"度": "°", "deg": "°", "-": "", "回": "", "blows": ""}
_SYMBOLS = r"[hzd]i?|e[0s]|cu?|k0|ν|φ|[γρ]t?"


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_.:-]|['’](?=s)|(?<![γρ])['’]", "", name)


def _is_unit(text: str, key: str) -> bool:
    with suppress(InputError):
        return (wanted := _COLUMNS[key][0]) is not None and unit_factor(text, wanted) > 0
    return False


def _column(heading: str) -> tuple[str | None, str]:
    """Its key and its unit. The name may have its symbol after it, as in 粘着力 c, or a bare unit."""
    name, unit = split_unit(heading)
    if plain(heading) == "e":  # The void ratio.
        return None, ""
    if _squeezed(name) in _KEYS:
        return _KEYS[_squeezed(name)], unit
    parts = re.fullmatch(
        r"(.+)[ _](\S+)|(.*[^\x00-\u2fff])([\x21-\u2fff]+)", name if unit else plain(heading)
    )
    if parts and (key := _KEYS.get(_squeezed((parts[1] or parts[3]).casefold()))):
        tail = parts[2] or parts[4]
        if _KEYS.get(_squeezed(tail.casefold())) == key or re.fullmatch(_SYMBOLS, tail.casefold()):
            return key, unit
        if not unit and _is_unit(tail := split_unit(f"({tail})")[1], key):
            return key, tail
    return None, ""


def _key(heading: str) -> str | None:
    return _column(heading)[0]


def _score(cells: list[str]) -> int:
    keys = set(map(_key, cells))
    # A record may have a column for the motion at the base.
    if "thickness" not in keys and re.match(r"(time|時間|時刻)\b", plain(cells[0]), re.IGNORECASE):
        return 0
    return len(keys - {None}) if keys & {"thickness", "bottom"} else 0


def _units(sheet: Sheet) -> tuple[list[str], list[Row]]:
    """From the heading, or from a row of units under it; and the rows of data."""
    units, rows = [_column(cell)[1] for cell in sheet.heading], sheet.rows
    numeric = [i for i, cell in enumerate(sheet.heading) if _key(cell) in ("thickness", "bottom")]
    if rows and re.fullmatch(r"[(\[]?(c?m|mm|ft)[)\]]?", plain(rows[0].cells[numeric[0]])):
        units, rows = (
            [own or plain(cell).strip("()[] ") for own, cell in zip(units, rows[0].cells, strict=False)],
            rows[1:],
        )
    return [_UNIT_WORDS.get(unit.lower(), unit) for unit in units], rows


def _layers(sheet: Sheet, keys: dict[int, str]) -> Iterator[LogLayer]:
    (units, rows), reached = _units(sheet), 0.0
    columns = {key: index for index, key in keys.items()}
    sheet = sheet.with_numbers_in(index for index, key in keys.items() if _COLUMNS[key][0] is not None)
    for row in rows:
        values: dict[str, float] = {}
        texts = {
            key: row.cells[index] for index, key in keys.items() if plain(row.cells[index]) not in _BLANKS
        }
        try:
            sheet.check_row(row)
            for index, key in keys.items():
                if key in texts and (wanted := _COLUMNS[key][0]) is not None:
                    try:
                        values[key] = sheet.quantity(row, index, units[index], wanted)
                    except InputError as error:
                        raise InputError(f'{sheet.heading[index]} = "{texts[key][:40]}": {error}') from None
            if not values.keys() & {"thickness", "bottom"}:
                raise InputError("has no thickness and no bottom")
            if "bottom" not in values and sheet.continues(row, columns["thickness"]):
                raise InputError(
                    "its thickness is merged with the row above, and could be for each row or for them all;"
                    " give each row its own thickness, or its bottom"
                )
            bottom = values.pop("bottom", round(reached + values.get("thickness", 0), 9))
            if (
                abs(values.pop("top", reached) - reached) > 0.011
                or abs(values.setdefault("thickness", round(bottom - reached, 9)) + reached - bottom) > 0.011
            ):
                raise InputError(
                    f"its depths do not follow from the layer above, which ends at {reached:g} m"
                )
        except InputError as error:
            raise InputError(one_line(f"{sheet.path}, line {row.line}: {error}")) from None
        stated = texts.get("soil") or texts.get("name", "")
        name = texts.get("name") or ("" if plain(stated).lower() == soil_class(stated) else stated)
        reached, curve = bottom, {"curve": texts["curve"]} if "curve" in texts else {}
        yield LogLayer(bottom=bottom, name=name, soil=soil_class(stated), values={**values, **curve})


def read_layer_table(content: bytes, path: Path, sheet_name: str | None = None) -> LogFile | None:
    """None if no row is a heading with a thickness or a bottom."""
    if not (sheet := read_sheet(content, path, _score, sheet_name)):
        return None
    keys = {index: key for index, cell in enumerate(sheet.heading) if (key := _key(cell))}
    if twice := [sheet.heading[index] for index, key in keys.items() if list(keys.values()).count(key) > 1]:
        raise InputError(one_line(f"{path}: the columns {' and '.join(twice)} give the same value; keep one"))
    others = [
        cell
        for i, cell in enumerate(sheet.heading)
        if i not in keys and not re.fullmatch(_REMARKS, _squeezed(split_unit(cell)[0]))
    ]
    # Row numbers may stand before the table with no heading; other values may not go unmentioned.
    others += [
        f"#{index + 1}"
        for index, cell in enumerate(sheet.heading)
        if not cell and index > min(keys) and any(row.cells[index] for row in sheet.rows)
    ]
    if not (layers := tuple(_layers(sheet, keys))):
        raise InputError(f"{path}: has a heading, but no layer under it")
    warnings = [Caution("log.warning.columns", {"columns": ", ".join(others)})] if others else []
    # Layers differ too much for their values to prove a shift, or to rule one out in the only short row.
    alone = len(sheet.short) == 1 and len(layers) > 2
    if lines := [
        str(x.line) for x in _units(sheet)[1] if sheet.looks_shifted(x) or (alone and x.line in sheet.short)
    ]:
        warnings.append(Caution("log.warning.short_row", {"lines": ", ".join(lines)}))
    if "soil" in keys.values() and (unknown := [x.name for x in layers if not x.soil and x.name]):
        warnings.append(Caution("log.warning.unknown", {"layers": ", ".join(unknown)}))
    return LogFile(
        layout="table",
        boreholes=(Borehole(name=path.stem, layers=layers, warnings=tuple(warnings)).check(path),),
    )
