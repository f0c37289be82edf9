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
_WATER_DEPTH = r"WDEP|WDPT|DTW|GW[LD]?|WL|WAT\w*"
_DRY = r"dry|none|nil|n/?a|-+|no water.*|not encountered"


def _monitored(row: Row, ground_level: float | None) -> Iterator[float | str]:
    """The depth of the water from a row of MOND, and its text if that is in doubt. Most rows are of gas."""
    kind, unit, text = row.text("MOND_TYPE").upper(), row.text("MOND_UNIT"), row.text("MOND_RDNG")
    shown, number, tip = f"{kind} {text} {unit}", reading(text), reading(row.text("MONG_DIS"))
    is_level = bool(re.search("OD|ASL", unit.upper()))
    if not re.fullmatch(f"{_WATER_DEPTH}|WLEV|WHD|PWP|PRES", kind):
        return
    if number is None:
        yield text
        return
    try:
        if is_level:
            yield shown if ground_level is None else round(ground_level - number, 6)
        elif kind in ("WHD", "PWP", "PRES"):
            head = (
                convert(number, unit, "m")
                if kind == "WHD"
                else convert(number, unit, "kPa") / WATER_UNIT_WEIGHT
            )
            yield shown if not tip else round(tip - head, 3) if head > 0 else ""
        else:
            yield convert(number, unit, "m")
            # A level with no datum may be either. Both stand, and the shallower decides.
            if (
                kind == "WLEV"
                and "BGL" not in unit.upper()
                and ground_level is not None
                and number <= ground_level
            ):
                yield round(ground_level - number, 6)
    except InputError:
        yield shown


def _struck(group: str, row: Row) -> Iterator[float | str]:
    remark = row.text(f"{group}_REM", f"{group}_FLOW").lower()
    if re.match(r"(hole |borehole )?dry\b|no (ground ?)?water", remark):
        return
    for key in DEPTHS[group]:
        yield row.text(key) if (depth := row.number(key, "m")) is None else depth
    yield from map(
        float, re.findall(r"(?:rose|rising|rises|standing) (?:to|at) (\d+(?:\.\d+)?) ?m\b", remark)
    )


def _readings(groups: Mapping[str, list[Row]], ground_level: float | None) -> Iterator[float | str | None]:
    for group, keys in DEPTHS.items():
        for row in groups.get(group, ()):
            yield from _struck(group, row)
            if group in _HEADS and not row.text(*keys):
                tip, head = (row.number(key, "m") for key in _HEADS[group])
                yield round(tip - head, 6) if tip and head else None
    for row in groups.get("MOND", ()):
        yield from _monitored(row, ground_level)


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
