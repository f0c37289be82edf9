"""The groups GEOL and WETH: the layers of a hole, and how far its rock has weathered."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.ags.groups import GroupRow
from tunnelkit.files.logs.borehole import LogLayer
from tunnelkit.files.logs.soil_names import soil_class, weathering_grade

GROUPS = ("GEOL", "WETH")
_TOUCHING = 0.011
"""Layers touch if their depths differ by no more than this, in m. Depths are rounded to the cm."""
_GRADES = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5, "VI": 6, "DC": 5, "DM": 5}
"""The grade of weathering for each code.

Dc and Dm are structureless chalk. Figures and other letters mean different things in different schemes.
"""


class _Stratum(NamedTuple):
    top: float
    bottom: float
    row: GroupRow


class _Zone(NamedTuple):
    top: float
    bottom: float
    grade: int


def _has_thickness(row: GroupRow) -> bool:
    if not row.text("GEOL_BASE").strip("-") or not row.text("GEOL_TOP").strip("-"):
        # The first layer may leave its top at the surface unsaid, and that is no note.
        if row.text("GEOL_BASE").strip("-") and soil_class(row.text("GEOL_DESC")):
            row.depth("GEOL_TOP")
        return False
    return row.depth("GEOL_BASE") not in (0, row.depth("GEOL_TOP"))


def _strata_and_notes(rows: list[GroupRow]) -> tuple[list[_Stratum], list[GroupRow]]:
    """Sort the rows of GEOL into strata and notes.

    A note has no thickness, or lies within a layer and names no soil of its own.
    """
    notes = [row for row in rows if not _has_thickness(row)]
    spans = (_Stratum(x.depth("GEOL_TOP"), x.depth("GEOL_BASE"), x) for x in rows if _has_thickness(x))
    strata: list[_Stratum] = []
    for span in sorted(spans, key=lambda x: (x.top, not soil_class(x.row.text("GEOL_DESC")), -x.bottom)):
        reached = strata[-1].bottom if strata else 0.0
        if abs(span.top - reached) <= _TOUCHING:
            strata.append(span)
        elif span.top < span.bottom <= reached and not soil_class(span.row.text("GEOL_DESC")):
            notes.append(span.row)
        else:
            above = f"the layer above ends at {reached:g} m" if reached else "a log must start at the surface"
            raise span.row.fault(f"GEOL_TOP = {span.top:g}, but {above}")
    return strata, notes


def _zones(rows: list[GroupRow]) -> Iterator[_Zone]:
    for row in rows:
        # The description still decides where a row cannot be read.
        with suppress(InputError):
            text = row.text("WETH_WETH", "WETH_GRAD")
            grades = [_GRADES[x] for x in re.findall("[A-Z]+", text.upper()) if x in _GRADES]
            if grade := max(grades, default=None) or weathering_grade(text):
                yield _Zone(row.depth("WETH_TOP"), row.depth("WETH_BASE"), grade)


def _grade(stratum: _Stratum, zones: list[_Zone]) -> int | None:
    """The highest grade of weathering that half of the layer reaches, or else that of its code,
    such as CDG.
    """
    covered = 0.0
    for zone in sorted(zones, key=lambda zone: -zone.grade):
        covered += max(0.0, min(zone.bottom, stratum.bottom) - max(zone.top, stratum.top))
        if covered >= (stratum.bottom - stratum.top) / 2:
            return zone.grade
    return weathering_grade(" ".join(stratum.row.text(key) for key in ("GEOL_GEOL", "GEOL_GEO2")))


def _is_end_mark(note: GroupRow, end: float) -> bool:
    """Whether a note is empty or only marks the end, as "End of borehole" does, and so can be dropped."""
    text = note.text("GEOL_DESC")
    return not text or (note.number("GEOL_TOP", "m") == end and not soil_class(text))


def read_strata(
    name: str, groups: Mapping[str, list[GroupRow]]
) -> tuple[tuple[LogLayer, ...], list[Caution]]:
    """The layers of the hole of this `name`, and the warnings about them."""
    strata, notes = _strata_and_notes(groups.get("GEOL", []))
    zones = list(_zones(groups.get("WETH", [])))
    layers = []
    for stratum in strata:
        text = stratum.row.text("GEOL_DESC")
        grade = _grade(stratum, zones)
        layers.append(
            LogLayer(bottom=stratum.bottom, name=text, soil=soil_class(text, grade), weathering=grade)
        )
    warnings = [
        Caution(
            "log.warning.strata_note",
            {"borehole": name, "line": str(note.line), "text": one_line(note.text("GEOL_DESC"))[:60]},
        )
        for note in notes
        if not _is_end_mark(note, layers[-1].bottom if layers else 0.0)
    ]
    return tuple(layers), warnings
