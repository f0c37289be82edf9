"""The cone penetration test of a hole: STCN in AGS3, SCPT and SCPG in AGS4, and CPTT and CPTG from 4.2."""

from collections.abc import Mapping
from typing import NamedTuple

from tunnelkit.core.result import Caution
from tunnelkit.files.logs.ags.groups import GroupRow
from tunnelkit.files.logs.borehole import reading
from tunnelkit.files.logs.sounding import Column, Sounding, make_sounding, unless_void

_FIELDS = {
    "STCN": {
        "depth": ("DPTH", "m"),
        "cone_resistance": ("RES", "MPa"),
        "sleeve_friction": ("FRES", "kPa"),
        "pore_pressure": ("PWP2", "kPa"),
        "friction_ratio": ("FRR", "%"),
    },
    "SCPT": {
        "depth": ("DPTH", "m"),
        "cone_resistance": ("RES", "MPa"),
        "sleeve_friction": ("FRES", "MPa"),
        "pore_pressure": ("PWP2", "MPa"),
        "corrected_resistance": ("QT", "MPa"),
        "friction_ratio": ("FRR", "%"),
    },
    "CPTT": {
        "depth": ("PLEN", "m"),
        "true_depth": ("DPTH", "m"),
        "cone_resistance": ("QC", "MPa"),
        "sleeve_friction": ("FS", "kPa"),
        "pore_pressure": ("U2", "kPa"),
        "corrected_resistance": ("QT", "MPa"),
    },
}
"""For each group, the heading of each value and the unit that it has where the file states none."""
READINGS = tuple(_FIELDS)
GROUPS = (*READINGS, "SCPG", "CPTG")
Groups = Mapping[str, list[GroupRow]]


class ConeTest(NamedTuple):
    sounding: Sounding | None
    water_levels: tuple[float, ...]
    warnings: list[Caution]


def _column(rows: list[GroupRow], key: str, customary: str) -> Column:
    wanted = "kPa" if customary.endswith("Pa") else customary
    return [
        None if unless_void(reading(row.text(key))) is None else row.number(key, wanted, customary)
        for row in rows
    ]


def _of_the_pushes(groups: Groups, field: str, unit: str | None = None) -> list[float]:
    found = (
        row.number(f"{group}_{field}", unit) if unit else reading(row.text(f"{group}_{field}"))
        for group in ("SCPG", "CPTG")
        for row in groups.get(group, ())
    )
    return [value for value in map(unless_void, found) if value is not None]


def read_cone(name: str, groups: Groups) -> ConeTest:
    if not (group := next((each for each in READINGS if groups.get(each)), None)):
        return ConeTest(None, (), [])
    rows = groups[group]
    columns = {key: _column(rows, f"{group}_{field}", unit) for key, (field, unit) in _FIELDS[group].items()}
    # Of several cones, the greatest ratio adds the least to the resistance.
    ratio = max(_of_the_pushes(groups, "CAR"), default=0) or None
    place = f"{rows[0].group.path}, line {rows[0].line}"
    sounding, warnings = make_sounding(name, place, columns, ratio)
    pushes: dict[str, list[float]] = {}
    for row, depth in zip(rows, columns["true_depth" if group == "CPTT" else "depth"], strict=True):
        if depth is not None:
            pushes.setdefault(row.text("SCPG_TESN", "CPTG_TESN"), []).append(depth)
    pushed = sum(max(depths) - min(depths) for depths in pushes.values())
    if pushed > sounding.readings[-1].depth - sounding.readings[0].depth + 1:
        warnings.append(Caution("cpt.warning.overlap", {"borehole": name}))
    return ConeTest(sounding, tuple(_of_the_pushes(groups, "WAT", "m")), warnings)
