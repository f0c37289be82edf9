"""What a log holds, as it was written. Depths are in m, along the hole."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import ClassVar, Literal, NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution, Result
from tunnelkit.files.logs.sounding import Sounding
from tunnelkit.files.sheet import plain

MOST_LAYERS = 1000
MOST_TESTS = 10_000
FULL_DRIVE = 0.3
GREATEST_N = 300.0
DEGREES = "°|度|deg\\.?"
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


def reading(text: str | None, unit: str = "") -> float | None:
    """A number, with or without its `unit` (a pattern); None for a blank or for anything else."""
    text = re.sub(rf"\s*(?:{unit})$", "", plain(text or ""))
    return float(text) if re.fullmatch(_NUMBER, text) and abs(float(text)) < 1e9 else None


def blow_count(text: str | None) -> float | None:
    """The blow count in a text, or None if it has none.

    A negative number, or 999 or more, stands for no reading.
    """
    return count if (count := reading(text)) is not None and 0 <= count < 999 else None


@dataclass(frozen=True, kw_only=True)
class LogLayer(Result):
    """A layer as a log gives it.

    `soil` is None where the name does not say. `values` are a table's, by the case file's keys.

    Some logs give two things apart from the name: a rock's grade of `weathering`, from 1 (fresh) to 6
    (residual soil), and a soil's `state`, which is its density or consistency in words. A layer
    that only a CPT shows has `is_logged` false.
    """

    bottom: float
    name: str
    soil: str | None
    values: Mapping[str, float | str] | None = None
    weathering: int | None = None
    state: str | None = None
    is_logged: bool = True

    KEYS: ClassVar = {"bottom": "m", "name": "", "soil": "", "values": "", "weathering": "", "state": ""}
    UNKNOWABLE: ClassVar = ("soil",)


@dataclass(frozen=True, kw_only=True)
class Spt(Result):
    """A standard penetration test; a blank is None.

    The driller's `remark` is that the sampler would not go in, or that it sank under its own weight.
    """

    depth: float
    blows: float | None
    penetration: float | None
    remark: Literal["refusal", "sank"] | None = None

    KEYS: ClassVar = {"depth": "m", "blows": "", "penetration": "m", "n": "", "remark": ""}
    UNKNOWABLE: ClassVar = ("blows", "penetration", "n")

    @property
    def n(self) -> float | None:
        """The blows for 0.3 m. A drive that went nowhere is a refusal if it took 50 blows, or says so."""
        if self.remark == "sank" and not self.blows:
            return 0.0
        if (
            self.remark == "refusal"
            and not (self.blows == 0 and self.penetration)
            and not (self.penetration and self.blows)
        ):
            return GREATEST_N
        if self.blows is None or self.penetration is None or (self.penetration == 0 and self.blows < 50):
            return None
        return min(GREATEST_N, round(self.blows * FULL_DRIVE / max(self.penetration, 1e-9), 9))


class Interval(NamedTuple):
    """Values that were measured between two depths. `samples.POSSIBLE` lists those of a sample."""

    top: float
    bottom: float
    values: Mapping[str, float]

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def scaled(self, factor: float) -> "Interval":
        return Interval(self.top * factor, self.bottom * factor, self.values)


def _listed(samples: Iterable[Interval]) -> tuple[Mapping[str, float], ...] | None:
    return tuple({"top": top, "bottom": bottom, **values} for top, bottom, values in samples) or None


@dataclass(frozen=True, kw_only=True)
class Borehole(Result):
    """What a log gives of one hole.

    `water_levels` are the usable readings, of which the shallowest is the `water_table`.

    `inclination` is in degrees from the vertical, and None for a vertical hole. `samples` are the tests of
    the laboratory and the field, other than the SPT. A hole with a `sounding`, which is a CPT, may have no
    layers.
    """

    name: str
    layers: tuple[LogLayer, ...]
    spt: tuple[Spt, ...] = ()
    water_levels: tuple[float, ...] = ()
    velocities: tuple[Interval, ...] = ()
    samples: tuple[Interval, ...] = ()
    sounding: Sounding | None = None
    inclination: float | None = None
    warnings: tuple[Caution, ...] = ()

    KEYS: ClassVar = {
        "name": "",
        "inclination": "°",
        "water_table": "m",
        "water_levels": "m",
        "layers": "",
        "spt": "",
        "laboratory": "",
        "cpt": "",
    }
    UNKNOWABLE: ClassVar = ("water_table",)

    @property
    def water_table(self) -> float | None:
        return max(0.0, min(self.water_levels)) if self.water_levels else None

    @property
    def laboratory(self) -> tuple[Mapping[str, float], ...] | None:
        return _listed(self.samples)

    @property
    def cpt(self) -> tuple[Mapping[str, float | None], ...] | None:
        return tuple(each._asdict() for each in self.sounding.readings) if self.sounding else None

    @property
    def end(self) -> float:
        """The depth that its layers or its CPT reach. It is 0 if the hole says nothing of the ground."""
        logged = self.layers[-1].bottom if self.layers else 0.0
        return max(logged, self.sounding.readings[-1].depth if self.sounding else 0.0)

    def upright(self) -> "Borehole":
        """The same hole with true depths, to the mm, in place of lengths along it."""
        factor = math.cos(math.radians(self.inclination or 0))
        sounding = self.sounding and self.sounding.upright(factor)
        if not self.inclination:
            return replace(self, sounding=sounding)
        return replace(
            self,
            sounding=sounding,
            layers=tuple(replace(layer, bottom=round(layer.bottom * factor, 3)) for layer in self.layers),
            spt=tuple(replace(test, depth=round(test.depth * factor, 3)) for test in self.spt),
            water_levels=tuple(round(level * factor, 3) for level in self.water_levels),
            velocities=tuple(interval.scaled(factor) for interval in self.velocities),
            samples=tuple(sample.scaled(factor) for sample in self.samples),
        )

    def check(self, path: Path) -> "Borehole":
        where = f"{path}: borehole {one_line(self.name)}"
        tests = len(self.spt) + len(self.velocities) + len(self.samples)
        if len(self.layers) > MOST_LAYERS or tests > MOST_TESTS:
            raise InputError(
                f"{where}: has more than the limit of {MOST_LAYERS} layers or {MOST_TESTS} tests"
            )
        for number, (above, below) in enumerate(pairwise([0.0, *(layer.bottom for layer in self.layers)]), 1):
            if below <= above:
                raise InputError(
                    f"{where}: layer {number} ends at {below:g} m, which must be below {above:g} m"
                )
        return self


@dataclass(frozen=True, kw_only=True)
class LogFile(Result):
    """What was read from a borehole log or a table of layers.

    Attributes:
        layout: The file's layout. A `"table"` lists finished layers, and the others are logs.
        boreholes: Each hole that was read, with its `name`, `layers`, `spt` and `water_table`. Depths are in
            m.
        samples: The tests of a laboratory file, which has no holes.
        sampled: The name of the hole that those samples came from.
        refused: The fault of each hole that could not be read, by its name.
        unread_groups: The names of the groups of an AGS file that were not read.
        notes: The warnings that belong to no one hole.
        laboratory: The `samples` as plain mappings.
    """

    layout: str
    boreholes: tuple[Borehole, ...]
    samples: tuple[Interval, ...] = field(default=())
    sampled: str | None = None
    refused: Mapping[str, str] | None = None
    unread_groups: tuple[str, ...] | None = None
    notes: tuple[Caution, ...] = ()

    KEYS: ClassVar = dict.fromkeys(
        ("layout", "boreholes", "laboratory", "sampled", "refused", "unread_groups"), ""
    )

    @property
    def laboratory(self) -> tuple[Mapping[str, float], ...] | None:
        return _listed(self.samples)

    @property
    def warnings(self) -> tuple[Caution, ...]:
        refused = [
            Caution("log.warning.refused", {"borehole": name, "fault": fault})
            for name, fault in (self.refused or {}).items()
        ]
        return (*self.notes, *refused, *(caution for hole in self.boreholes for caution in hole.warnings))


def spt_warnings(name: str, tests: tuple[Spt, ...], unplaced: int) -> tuple[Caution, ...]:
    depths = [f"{test.depth:g}" for test in tests if test.n is None] + ["?"] * unplaced
    return (Caution("log.warning.blank", {"borehole": name, "depths": ", ".join(depths)}),) if depths else ()


def hole_inclination(name: str, from_vertical: float | None) -> tuple[float | None, list[Caution]]:
    """A hole's angle from the vertical, or None if it is vertical, and any warning.

    A hole that is logged as level was nearly always vertical, with its angle counted the other way.
    """
    if from_vertical is not None and abs(from_vertical) == 90:
        return None, [Caution("log.warning.level", {"borehole": name})]
    return abs(from_vertical or 0) or None, []


def water_depths(
    name: str, readings: Iterable[float], end: float, ground_level: float | None
) -> tuple[tuple[float, ...], list[Caution]]:
    """The depths of the water from a hole's readings, and the warnings about them.

    A reading below the `end` of the hole is no depth. It may be an elevation, like `ground_level`.
    """
    depths = []
    warnings = []
    for level in readings:
        values: dict[str, float | str] = {"borehole": name, "level": f"{level:g}", "end": end}
        # Drillers' depths and levels disagree by a few cm.
        if level <= end + 0.5:
            depths.append(level)
        elif ground_level is not None and -1 <= (depth := round(ground_level - level, 6)) <= end:
            depths.append(depth)
            warnings.append(Caution("log.warning.elevation", values | {"depth": depth}))
        else:
            warnings.append(Caution("log.warning.below_hole", values))
    return tuple(depths), warnings
