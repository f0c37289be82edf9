"""The rules by which a log becomes layers. Each value keeps where it came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from tunnelkit.files.logs.borehole import Borehole, Interval, LogLayer
from tunnelkit.files.logs.soil_names import is_fill
from tunnelkit.ground import vs_from_spt

Source = Literal["given", "measured", "derived", "assumed"]
REFUSAL = 50.0
THIN = 1.0
"""Tests are a metre apart, so a thinner layer often falls between two."""
FIRM_VS = 300.0
FIRM_N = {"clay": 25.0, "sand": 50.0, "gravel": 50.0, "rock": 50.0}
"""The blow counts at which the rule for Vs reaches about FIRM_VS."""
DEFAULTS: dict[str, dict[str, Any]] = {
    "clay": {"density": 1.6, "poisson": 0.45, "friction_angle": 0.0, "plasticity_index": 30.0},
    "sand": {"density": 1.8, "poisson": 0.3, "cohesion": 0.0, "fines_percent": 5.0, "d50_mm": 0.3},
    "gravel": {
        "density": 2.0,
        "poisson": 0.3,
        "cohesion": 0.0,
        "fines_percent": 5.0,
        "d50_mm": 10.0,
        "d10_mm": 0.3,
    },
    "rock": {"density": 2.1, "poisson": 0.3, "vs": FIRM_VS, "curve": "linear"},
}
"""The gradings give the least resistance to liquefaction of any that is assessed."""
ALWAYS = {"damping": 0.02, "curve": "darendeli"}
LONGEST_NAME = 40


class Value(NamedTuple):
    value: Any
    source: Source


@dataclass(frozen=True)
class LoggedLayer:
    top: float
    logged: LogLayer
    values: dict[str, Value]

    def get(self, key: str) -> Any:
        return self.values[key].value if key in self.values else None

    @property
    def is_firm(self) -> bool:
        """A velocity that was measured or given decides; else N; else rock is firm and soil is not."""
        if "vs" in self.values and self.values["vs"].source in ("measured", "given"):
            return bool(self.get("vs") >= FIRM_VS)
        if self.get("spt_n") is not None:
            return bool(self.get("spt_n") >= FIRM_N.get(self.get("soil"), REFUSAL))
        return bool(self.get("soil") == "rock")


def _velocity(intervals: Iterable[Interval], key: str, top: float, bottom: float) -> float | None:
    """By travel time, if the logging covers half of the layer."""
    spans = [
        (min(bottom, b) - max(top, t), values[key])
        for t, b, values in intervals
        if key in values and t < bottom and b > top
    ]
    covered = sum(span for span, _ in spans)
    if covered < (bottom - top) / 2:
        return None
    return round(covered / sum(span / speed for span, speed in spans), 6)


def _measured(
    hole: Borehole, samples: Sequence[Interval], top: float, bottom: float
) -> Iterator[tuple[str, Any]]:
    vs, vp = (_velocity(hole.velocities, key, top, bottom) for key in ("vs", "vp"))
    if vs:
        yield "vs", vs
    if vs and vp and vp >= 2**0.5 * vs:
        yield "vp", vp
    inside = [values for upper, lower, values in samples if top <= (upper + lower) / 2 < bottom]
    for key in dict.fromkeys(key for values in inside for key in values):
        yield key, float(np.mean([values[key] for values in inside if key in values]))


def _from_blows(soil: str, n: float) -> Iterator[tuple[str, float]]:
    if n >= 1:
        yield "vs", float(vs_from_spt(spt_n=n, soil="gravel" if soil == "rock" else soil))
        yield "youngs_modulus", 700 * n
    if soil == "clay":
        yield "cohesion", 6.25 * n
    elif soil != "rock":
        yield "friction_angle", min(45.0, 15 + (15 * n) ** 0.5)


def _short(name: str) -> str:
    name = "".join(c for c in " ".join(name.split()) if c.isprintable())
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


def make_layer(
    hole: Borehole, index: int, samples: Sequence[Interval], given: Mapping[str, Any]
) -> LoggedLayer:
    """What the case gives comes first, then what was measured, then what follows from N, then the class's
    defaults.

    A table's layer is taken as it stands.
    """
    logged, top = hole.layers[index], hole.layers[index - 1].bottom if index else 0.0
    values: dict[str, Value] = {}

    def offer(source: Source, pairs: Iterable[tuple[str, Any]]) -> None:
        for key, value in pairs:
            rivals = {"density", "unit_weight"} if key in ("density", "unit_weight") else {key}
            if value is not None and not rivals & values.keys():
                values[key] = Value(value, source)

    offer("given", given.items())
    if logged.values is not None:
        # Not through `offer`: a table with both a density and a unit weight must be refused.
        weighed = {"density", "unit_weight"} & values.keys() and {"density", "unit_weight"}
        values |= {
            key: Value(x, "given") for key, x in logged.values.items() if key not in {*values, *weighed}
        }
        offer("given", [("name", _short(logged.name) or None), ("soil", logged.soil)])
    else:
        offer("measured", [("name", _short(logged.name)), ("thickness", round(logged.bottom - top, 9))])
        offer("derived", [("soil", logged.soil)])
        offer("assumed", [("soil", "sand" if is_fill(logged.name) else None)])
        tests = sorted(
            {
                test.depth: test.n
                for test in hole.spt
                if top <= test.depth < logged.bottom and test.n is not None
            }.items()
        )
        if tests and not values.keys() & {"spt_n", "spt_depths"}:
            depths, counts = zip(*tests, strict=True)
            offer(
                "measured",
                [
                    ("spt_depths", depths),
                    ("spt_counts", counts),
                    ("spt_n", float(np.minimum(counts, REFUSAL).mean())),
                ],
            )
        elif logged.bottom - top < THIN and values.get("soil", ("rock",))[0] != "rock":
            near = [x.n for x in hole.spt if top - THIN <= x.depth < logged.bottom + THIN and x.n is not None]
            offer("assumed", [("spt_n", min(REFUSAL, *near) if near else None)])
    offer("measured", _measured(hole, samples, top, logged.bottom))
    if logged.values is None and "soil" in values:
        soil = values["soil"].value
        if n := values.get("spt_n"):
            offer("assumed" if n.source == "assumed" else "derived", _from_blows(soil, n.value))
        defaults: dict[str, Any] = ALWAYS | DEFAULTS[soil]
        if "d50_mm" in values:
            defaults["d10_mm"] = (
                min(defaults["d10_mm"], values["d50_mm"].value) if "d10_mm" in defaults else None
            )
        offer("assumed", defaults.items())
    return LoggedLayer(top, logged, values)


def firm_top(layers: Sequence[LoggedLayer]) -> float | None:
    """The top of the firm layers that run unbroken to the end of the log; None if it ends in soft ground."""
    top = None
    for layer in reversed(layers):
        if not layer.is_firm:
            break
        top = layer.top
    return top
