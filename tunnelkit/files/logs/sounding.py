"""The readings of a cone penetration test, whatever file they came from."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import figures, one_line
from tunnelkit.core.result import Caution

MOST_READINGS = 100_000
DEEPEST = 300.0
"""The greatest depth of a sounding, in m."""
GREATEST_RESISTANCE, LEAST_RESISTANCE = 150_000.0, -500.0
"""The limits of a cone resistance, in kPa. No cone takes more, and a zero that drifted gives no less."""
_VOID = r"-9{2,}(\.[09]*)?|9{2,}\.99+0*|9{4,}(\.[09]*)?|-?\d{10,}\.\d*|-32768(\.0*)?|-8{4,}(\.[08]*)?"


class ConeReading(NamedTuple):
    """One reading of a CPT. `depth` is the length pushed, in m, and `true_depth` allows for the rods' lean.

    Stresses are in kPa.

    `pore_pressure` is u₂, behind the cone, and `corrected_resistance` is the file's own q_t.
    """

    depth: float
    cone_resistance: float
    sleeve_friction: float | None = None
    pore_pressure: float | None = None
    corrected_resistance: float | None = None
    true_depth: float | None = None


@dataclass(frozen=True, kw_only=True)
class Sounding:
    """A cone penetration test.

    The `readings` go downwards. Those above the `predrilled_depth` were made in an open or filled hole.
    """

    readings: tuple[ConeReading, ...]
    area_ratio: float | None = None
    predrilled_depth: float = 0.0

    def upright(self, factor: float) -> "Sounding":
        """The sounding at true depths: the file's own, or else the lengths times an inclined
        hole's `factor`.
        """
        moved = (
            x._replace(depth=x.depth * factor if x.true_depth is None else x.true_depth, true_depth=None)
            for x in self.readings
        )
        return replace(
            self,
            readings=tuple(sorted(moved, key=lambda x: x.depth)),
            predrilled_depth=self.predrilled_depth * factor,
        )


Column = Sequence[float | None]
Columns = Mapping[str, Column]
"""Columns by the fields of a `ConeReading`, with `friction_ratio` in percent and `inclination` in degrees."""


def unless_void(number: float | None) -> float | None:
    """The number, or None if it is a filler that loggers write for no reading, such as -9999."""
    return None if number is None or re.fullmatch(_VOID, f"{number:f}") else number


def _downwards(depths: Column, where: str) -> list[float | None]:
    """The depths as positive numbers, since some files count depth as negative."""
    known = [depth for depth in depths if depth is not None]
    sign = -1 if known and max(known) <= 0 else 1
    if odd := [depth for depth in known if not -0.5 <= sign * depth <= DEEPEST]:
        raise InputError(f"{where}: has a depth of {odd[0]:g} m: must be 0 to {DEEPEST:g} m below the ground")
    return [None if depth is None or sign * depth < 0 else abs(depth) for depth in depths]


def _true_depths(lengths: Column, inclinations: Column) -> list[float | None]:
    """The true depth at each length: the sum of each push times the cosine of its lean."""
    found: list[float | None] = []
    length_above = depth = lean = 0.0
    for length, inclination in zip(lengths, inclinations, strict=True):
        if length is not None:
            lean = inclination if inclination is not None and abs(inclination) < 45 else lean
            depth += (length - length_above) * (math.cos(math.radians(lean)) if found else 1)
            length_above = length
        found.append(None if length is None else round(depth, 4))
    return found


def _with_what_follows(columns: Columns, where: str) -> dict[str, Column]:
    """A column for each field of a `ConeReading`, derived from another where the file lacks its own."""
    found = {name: column for name, column in columns.items() if any(x is not None for x in column)}
    # A program may fill with zeros a column that it has not worked out.
    for name, own in (("corrected_resistance", "cone_resistance"), ("true_depth", "depth")):
        if own in found and not any(found.get(name, ())):
            found.pop(name, None)
    for name in found.keys() & {"depth", "true_depth"}:
        found[name] = _downwards(found[name], where)
    for name, other in (("depth", "true_depth"), ("cone_resistance", "corrected_resistance")):
        if not found.keys() & {name, other}:
            raise InputError(f"{where}: has no reading of {name.replace('_', ' ')}, which a CPT needs")
        found.setdefault(name, found.get(other, ()))
    if "true_depth" not in found and "inclination" in found:
        found["true_depth"] = _true_depths(found["depth"], found["inclination"])
    if "sleeve_friction" not in found and "friction_ratio" in found:
        found["sleeve_friction"] = [
            None if ratio is None or resistance is None else round(ratio * resistance / 100, 6)
            for ratio, resistance in zip(found["friction_ratio"], found["cone_resistance"], strict=True)
        ]
    return {name: found.get(name, [None] * len(found["depth"])) for name in ConeReading._fields}


def usual_friction_ratio(resistances: Column, frictions: Column) -> float | None:
    """The median of f_s over q_c, in percent."""
    pairs = zip(resistances, frictions, strict=True)
    ratios = [100 * f / q for q, f in pairs if q and f and q > 0 and f > 0]
    return median(ratios) if ratios else None


def is_soil_friction(ratio: float) -> bool:
    """Whether a friction ratio in percent is possible for a soil.

    The range is narrower than the factor between kPa and MPa, so it tells them apart.
    """
    return 0.05 <= ratio <= 20


def _check_correction(readings: Sequence[ConeReading], where: str) -> None:
    """Refuse a q_t that is far from q_c.

    It replaces q_c, so it must not be another quantity or in another unit.
    """
    ratios = [
        x.corrected_resistance / x.cone_resistance
        for x in readings
        if x.corrected_resistance is not None and x.cone_resistance >= 100
    ]
    if ratios and not 0.5 <= (ratio := median(ratios)) <= 5:
        raise InputError(
            f"{where}: its corrected resistance is usually {figures(ratio, 3, trim=True)} times its cone"
            " resistance: must be 0.5 to 5 times; check the units of both"
        )


def _check_sizes(readings: Sequence[ConeReading], where: str) -> None:
    """Refuse readings that no soil gives. A wrong unit is usually out by a factor of a thousand."""
    for reading in readings:
        for value in filter(None, (reading.cone_resistance, reading.corrected_resistance)):
            if not LEAST_RESISTANCE <= value <= GREATEST_RESISTANCE:
                raise InputError(
                    f"{where}: has a cone resistance of {value / 1000:g} MPa at {reading.depth:g} m: must be"
                    f" 0 to {GREATEST_RESISTANCE / 1000:g} MPa; check its unit, or leave a void blank"
                )
        if abs(pressure := reading.pore_pressure or 0) > 20_000:
            raise InputError(
                f"{where}: has a pore pressure of {pressure / 1000:g} MPa at {reading.depth:g} m: must be"
                " under 20 MPa; check its unit, or leave a void blank"
            )
    resistances = [x.cone_resistance for x in readings]
    if max(resistances) < 100 and readings[-1].depth > 8:
        raise InputError(
            f"{where}: its cone resistance is at most {max(resistances):g} kPa, which is less than the weight"
            " of the ground above its end; check whether it is in MPa"
        )
    _check_correction(readings, where)
    ratio = usual_friction_ratio(resistances, [x.sleeve_friction for x in readings])
    if ratio is not None and not is_soil_friction(ratio):
        raise InputError(
            f"{where}: its sleeve friction is usually {figures(ratio, 3, trim=True)} % of its cone"
            " resistance: must be 0.05 to 20 %; check the units of both"
        )


def _while_pushed(readings: list[ConeReading]) -> list[ConeReading]:
    """The readings without the zeros that a logger writes in a pre-drilled hole, or after the cone has
    stopped.
    """
    loaded = [index for index, x in enumerate(readings) if x.cone_resistance or x.sleeve_friction]
    if not loaded:
        return readings
    # The first reading is the zero at the surface, and stands if the next one is under load.
    return readings[loaded[0] if loaded[0] > 1 else 0 : loaded[-1] + 1]


def make_sounding(
    name: str,
    place: object,
    columns: Columns,
    area_ratio: float | None = None,
    predrilled_depth: float | None = None,
) -> tuple[Sounding, list[Caution]]:
    """Make a sounding from columns in m and kPa, in which a void is None.

    An error starts with the `place` in the file.
    """
    where = f"{place}: CPT {one_line(name)}"
    filled = _with_what_follows(columns, where)
    if len(filled["depth"]) > MOST_READINGS:
        raise InputError(f"{where}: has more than the limit of {MOST_READINGS:,} readings")
    if area_ratio is not None and not 0.3 <= area_ratio <= 1:
        raise InputError(f"{where}: its cone's area ratio is {area_ratio:g}: must be 0.3 to 1")
    rows = list(zip(*filled.values(), strict=True))
    readings = [ConeReading(*row) for row in rows if None not in row[:2]]
    # A logger may close its file with a row of zeros.
    while len(readings) > 1 and not any(readings[-1]):
        readings.pop()
    readings = _while_pushed(sorted(readings, key=lambda reading: reading.depth))
    if not readings or readings[-1].depth - readings[0].depth < 0.1:
        raise InputError(f"{where}: has readings over less than 0.1 m, which is too little to make a layer")
    _check_sizes(readings, where)
    warnings = []
    if voids := len(rows) - len(readings):
        warnings.append(Caution("cpt.warning.voids", {"borehole": name, "count": voids}))
    sounding = Sounding(
        readings=tuple(readings), area_ratio=area_ratio, predrilled_depth=abs(predrilled_depth or 0)
    )
    return sounding, warnings
