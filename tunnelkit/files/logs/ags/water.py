"""Water strikes, the levels that they rose to, and the readings of standpipes and piezometers."""

import re
from collections.abc import Iterator, Mapping

from tunnelkit.checks import InputError
from tunnelkit.files.logs.ags.groups import Row, convert
from tunnelkit.files.logs.borehole import reading, water_depths
from tunnelkit.ground import WATER_UNIT_WEIGHT
from tunnelkit.result import Caution

DEPTHS = {
    "WSTG": ("WSTG_DPTH",),
    "WSTD": ("WSTD_POST",),
    "WSTK": ("WSTK_DEP", "WSTK_POST"),
    "POBS": ("POBS_DEP",),
    "MONR": ("MONR_WDEP",),
}
GROUPS = (*DEPTHS, "MOND")
_HEADS = {"POBS": ("PREF_TDEP", "POBS_HEAD"), "MONR": ("MONP_DIS", "MONR_WHD")}
"""The depth of a piezometer's tip, and the head above it."""
_DRY = r"dry|none|nil|n/?a|-+|no water.*|not encountered"


def _monitored(row: Row, ground_level: float | None) -> float | str | None:
    """The depth of the water from a row of MOND, or its text if that cannot be told. Most rows are of gas."""
    kind, unit, text = row.text("MOND_TYPE").upper(), row.text("MOND_UNIT"), row.text("MOND_RDNG")
    if kind not in ("WDEP", "WLEV", "WHD", "PWP", "PRES") or not text:
        return None
    if (number := reading(text)) is None:
        return text
    tip, is_level = reading(row.text("MONG_DIS")), bool(re.search("OD|ASL", unit.upper()))
    try:
        if is_level or (kind == "WLEV" and unit.lower().replace(" ", "") != "mbgl"):
            return f"{text} {unit}" if ground_level is None else round(ground_level - number, 6)
        if kind in ("WDEP", "WLEV"):
            return convert(number, unit, "m")
        head = (
            convert(number, unit, "m") if kind == "WHD" else convert(number, unit, "kPa") / WATER_UNIT_WEIGHT
        )
    except InputError:
        return f"{text} {unit}"
    return f"{text} {unit}" if not tip else round(tip - head, 3) if head > 0 else None


def _readings(groups: Mapping[str, list[Row]], ground_level: float | None) -> Iterator[float | str | None]:
    for group, keys in DEPTHS.items():
        for row in groups.get(group, ()):
            for key in keys:
                yield row.text(key) if (depth := row.number(key, "m")) is None else depth
            if group in _HEADS and not row.text(*keys):
                tip, head = (row.number(key, "m") for key in _HEADS[group])
                yield round(tip - head, 6) if tip and head else None
    for row in groups.get("MOND", ()):
        yield _monitored(row, ground_level)


def read_water(
    name: str, groups: Mapping[str, list[Row]], end: float, ground_level: float | None
) -> tuple[tuple[float, ...], list[Caution]]:
    readings = list(_readings(groups, ground_level))
    depths, warnings = water_depths(name, (x for x in readings if isinstance(x, float)), end, ground_level)
    texts = (x for x in readings if isinstance(x, str) and x and not re.fullmatch(_DRY, x, re.IGNORECASE))
    return depths, warnings + [
        Caution("log.warning.water_text", {"borehole": name, "text": text[:40]})
        for text in dict.fromkeys(texts)
    ]
