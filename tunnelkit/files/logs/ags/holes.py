"""The holes of an AGS file. A fault in one of them leaves the others whole."""

import math
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.ags import cone, laboratory, strata, water
from tunnelkit.files.logs.ags.groups import GroupRow, read_groups
from tunnelkit.files.logs.ags.spt import read_spts
from tunnelkit.files.logs.borehole import Borehole, LogFile, hole_inclination

_READ = {"LOCA", "HOLE", "HORN", "ISPT", *strata.GROUPS, *water.GROUPS, *laboratory.GROUPS, *cone.GROUPS}
_ABOUT_THE_FILE = {"PROJ", "TRAN", "ABBR", "DICT", "TYPE", "UNIT", "FILE", "CODE"}
"""The groups that hold nothing about the ground, and so may be left unread without a warning."""
Groups = Mapping[str, list[GroupRow]]


def _ground_level(groups: Groups) -> float | None:
    for group in ("LOCA", "HOLE"):
        for row in groups.get(group, ()):
            with suppress(InputError):
                return row.number(f"{group}_GL", "m")
    return None


def _from_vertical(groups: Groups) -> float | None:
    """The hole's angle from the vertical in degrees, or None if it is not given.

    AGS counts the angle from the horizontal. A hole that bends takes the mean over its lengths.
    """
    parts = [
        (angle, (row.number("HORN_BASE", "m") or 1) - (row.number("HORN_TOP", "m") or 0))
        for group in ("HORN", "HOLE")
        for row in groups.get(group, ())
        if f"{group}_INCL" in row.group.heading and (angle := row.number(f"{group}_INCL", "°")) is not None
    ]
    if not (length := sum(abs(part) for _, part in parts)):
        return None
    steepness = sum(abs(math.sin(math.radians(angle)) * part) for angle, part in parts) / length
    return round(math.degrees(math.acos(min(steepness, 1))), 2)


def _hole(name: str, groups: Groups, path: Path) -> Borehole:
    groups = {key: [row for row in rows if not row.is_empty] for key, rows in groups.items()}
    layers, about_layers = strata.read_strata(name, groups)
    tests, about_tests = read_spts(name, groups.get("ISPT", []))
    pushed = cone.read_cone(name, groups)
    end = layers[-1].bottom if layers else math.inf
    levels, about_water = water.read_water(name, groups, end, _ground_level(groups))
    inclination, about_angle = hole_inclination(name, _from_vertical(groups))
    samples = laboratory.read_tests(groups)
    return Borehole(
        name=name,
        layers=layers,
        spt=tests,
        water_levels=(*levels, *pushed.water_levels),
        sounding=pushed.sounding,
        samples=tuple(samples.kept),
        inclination=inclination,
        warnings=(
            *about_layers,
            *about_tests,
            *about_water,
            *about_angle,
            *samples.warnings(name),
            *pushed.warnings,
        ),
    ).check(path)


def read_ags(text: str, path: Path) -> LogFile:
    layout, groups = read_groups(text, path)
    holes = []
    refused = {}
    for name in dict.fromkeys(
        name for key in ("LOCA", "HOLE", "GEOL", "ISPT", *cone.READINGS) for name in groups.get(key, ())
    ):
        try:
            holes.append(_hole(name, {key: rows[name] for key, rows in groups.items() if name in rows}, path))
        except InputError as error:
            refused[name] = str(error)
    if not any(hole.end for hole in holes):
        raise InputError(
            next(
                iter(refused.values()),
                f"{path}: has no layers, which AGS lists in the group GEOL, and no CPT",
            )
        )
    unread = tuple(sorted(groups.keys() - _READ))
    notes = []
    if about_ground := [name for name in unread if name not in _ABOUT_THE_FILE]:
        notes.append(Caution("log.warning.unread", {"groups": ", ".join(about_ground)}))
    known = {hole.name for hole in holes} | refused.keys()
    for key in sorted(groups.keys() & _READ):
        if strays := [str(rows[0].line) for name, rows in groups[key].items() if name not in known]:
            notes.append(Caution("log.warning.stray", {"group": key, "lines": ", ".join(strays[:10])}))
    return LogFile(
        layout=layout,
        boreholes=tuple(holes),
        refused=refused or None,
        unread_groups=unread or None,
        notes=tuple(notes),
    )
