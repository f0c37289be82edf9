"""The groups of laboratory and field tests, as samples at their depths."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from tunnelkit.core.checks import InputError
from tunnelkit.files.logs.ags.groups import GroupRow
from tunnelkit.files.logs.borehole import reading
from tunnelkit.files.logs.samples import SampleCollector, grading

_DENSITY = ("density", "t/m³", "Mg/m3")
_STRESS = ("kPa", "kPa")
_FIELDS = {
    **dict.fromkeys(("LDEN_BDEN", "CLSS_BDEN", "TRIT_BDEN", "TRIX_BDEN", "TRET_BDEN", "CONG_BDEN"), _DENSITY),
    "IDEN_IDEN": _DENSITY,
    "RDEN_BDEN": ("density", "t/m³", "kg/m3"),
    "ROCK_BDEN": _DENSITY,
    **dict.fromkeys(("IVAN_IVAN", "LVAN_VNPK", "CLSS_VNPK", "CLSS_HVP"), ("vane_strength", *_STRESS)),
    **dict.fromkeys(("RUCS_UCS", "ROCK_UCS"), ("unconfined_strength", "kPa", "MPa")),
    "LUCT_UCS": ("unconfined_strength", *_STRESS),
    **dict.fromkeys(("PMTG_GI", "PRTG_GI"), ("pressuremeter_shear_modulus", "kPa", "MPa")),
}
"""The fields that are taken as they stand, each with our name for it, our unit and the format's own unit."""
_ENVELOPES = {
    "TREG": ("TREG_COH", "TREG_PHI"),
    "SHBG": ("SHBG_PCOH", "SHBG_PHI"),
    "TRIG": ("TRIG_COH", "TRIG_PHI"),
}
_CURVES = ("GRAT", "GRAD")
GROUPS = tuple(dict.fromkeys([*(key[:4] for key in _FIELDS), *_ENVELOPES, "LLPL", "GRAG", *_CURVES]))
_DEPTHS = ("SPEC_DPTH", "SAMP_TOP", "IVAN_DPTH", "IDEN_DPTH", "PMTG_DPTH", "PRTD_DPTH", "PRTG_DPTH")
_REMADE = r"REMOULD|RECOMPACT|RECONSTIT|COMPACTED"
_UNDRAINED = r"(?!(TX)?(C|D|EFF)).*"
"""Matches any kind of test but a consolidated or a drained one, whose peak is not the strength
in the ground.
"""
Values = dict[str, float | None]


def _specimen(row: GroupRow) -> tuple[float | str | None, ...]:
    return reading(row.text("SAMP_TOP")), *(row.text(key) for key in ("SAMP_REF", "SAMP_TYPE", "SPEC_REF"))


def _depth(row: GroupRow) -> float:
    for key in _DEPTHS:
        if (depth := row.number(key, "m")) is not None and depth >= 0:
            return depth
    raise row.fault("has no depth")


class _Reader:
    def __init__(self, groups: Mapping[str, list[GroupRow]]) -> None:
        self.groups = groups
        self.found = SampleCollector()
        self.general: dict[tuple[float | str | None, ...], GroupRow] = {}
        """The row of TRIG that says what kind of test each specimen had."""
        self.graded: set[tuple[float | str | None, ...]] = set()

    @contextmanager
    def skipping(self, group: str) -> Iterator[None]:
        """Leave out, with a warning, a test that cannot be read in this block, so that the hole is still
        read.
        """
        try:
            yield
        except InputError as error:
            self.found.leave_out(group, "line " + str(error).split(", line ", 1)[-1])

    def number(self, row: GroupRow, key: str, unit: str, customary: str = "") -> float | None:
        if (number := row.number(key, unit, customary)) is None and (text := row.text(key)).strip("-"):
            self.found.leave_out(key, text[:20])
        return number

    def plasticity(self, group: str, row: GroupRow) -> Values:
        keys = [f"{group}_{name}" for name in ("PI", "LL", "PL")]
        if any(re.fullmatch(r"N\.?/?P\.?|NON.?PLASTIC", row.text(key).upper()) for key in keys):
            return {"plasticity_index": 0.0}
        index, liquid, plastic = (self.number(row, key, "%") for key in keys)
        return {
            "plasticity_index": round(liquid - plastic, 6) if index is None and liquid and plastic else index
        }

    def fines(self, row: GroupRow) -> Values:
        fines, silt, clay = (self.number(row, f"GRAG_{name}", "%") for name in ("FINE", "SILT", "CLAY"))
        if fines is None and (silt is not None or clay is not None):
            fines = min(100.0, (silt or 0) + (clay or 0))
        if fines is not None:
            self.graded.add(_specimen(row))
        return {"fines_percent": fines}

    def envelope(self, group: str, row: GroupRow) -> Values:
        cohesion_key, angle_key = _ENVELOPES[group]
        cohesion, angle = self.number(row, cohesion_key, "kPa"), self.number(row, angle_key, "°")
        kind = row.text(f"{group}_TYPE").upper()
        if group == "TRIG" and re.fullmatch(_UNDRAINED, kind):
            undrained = self.number(row, "TRIG_CU", "kPa")
            if undrained or kind or not angle:
                return {"undrained_strength": undrained or cohesion or None}
            return {"total_cohesion": cohesion or 0.0, "total_friction_angle": angle}
        return {"drained_cohesion": cohesion or 0.0, "drained_friction_angle": angle} if angle else {}

    def triaxial(self, group: str, row: GroupRow) -> Values:
        """The undrained strength from one stage of a test, unless TRIG has it already or calls the test
        drained.
        """
        general = self.general.get(_specimen(row))
        if general and general.text("TRIG_CU", "TRIG_COH", "TRIG_PHI"):
            return {}
        if general and not re.fullmatch(_UNDRAINED, kind := general.text("TRIG_TYPE").upper()):
            self.found.leave_out(group, kind[:20])
            return {}
        deviator = self.number(row, f"{group}_DEVF", "kPa")
        return {"undrained_strength": self.number(row, f"{group}_CU", "kPa") or (deviator or 0) / 2 or None}

    def values(self, group: str, row: GroupRow) -> Values:
        general = self.general.get(_specimen(row)) if group in ("TRIT", "TRIX") else None
        if re.search(_REMADE, (general or row).text("TRIG_COND", f"{group}_COND").upper()):
            self.found.leave_out(group, "remoulded")
            return {}
        values: Values = {}
        for key, (name, unit, customary) in _FIELDS.items():
            if key.startswith(group) and values.get(name) is None:
                values[name] = self.number(row, key, unit, customary) or None
        if group in ("LLPL", "CLSS"):
            values |= self.plasticity(group, row)
        elif group == "GRAG":
            values |= self.fines(row)
        elif group in _ENVELOPES:
            values |= self.envelope(group, row)
        elif group in ("TRIT", "TRIX"):
            values |= self.triaxial(group, row)
        return values

    def curves(self) -> None:
        points = defaultdict(list)
        for group in _CURVES:
            for row in self.groups.get(group, ()):
                with self.skipping(group):
                    size, passing = (
                        self.number(row, f"{group}_SIZE", "mm"),
                        self.number(row, f"{group}_PERP", "%"),
                    )
                    if size and size > 0 and passing is not None:
                        points[_depth(row), _specimen(row)].append((size, min(passing, 100.0)))
        for (depth, specimen), curve in points.items():
            self.found.add(
                depth, depth, grading(curve) | ({"fines_percent": None} if specimen in self.graded else {})
            )

    def read(self) -> SampleCollector:
        for row in self.groups.get("TRIG", ()):
            with self.skipping("TRIG"):
                self.general[_specimen(row)] = row
        for group in (group for group in GROUPS if group not in _CURVES):
            for row in self.groups.get(group, ()):
                with self.skipping(group):
                    values = self.values(group, row)
                    if any(value is not None for value in values.values()):
                        self.found.add(depth := _depth(row), depth, values)
        self.curves()
        self.found.kept.sort(key=lambda sample: sample.top)
        return self.found


def read_tests(groups: Mapping[str, list[GroupRow]]) -> SampleCollector:
    """Read the laboratory tests from `groups`, which holds the rows of one hole."""
    return _Reader(groups).read()
