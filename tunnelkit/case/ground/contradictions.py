"""Layers whose class, description and tests contradict each other, whatever they were read from.

Each limit lies well outside the usual scatter, so that a layer which meets one deserves a look at its record.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tunnelkit.case.ground.customary import FIRM_VS, REFUSAL, from_blows, state_words
from tunnelkit.case.ground.layering import THIN, LoggedLayer
from tunnelkit.case.ground.table import LayerTable
from tunnelkit.case.ground.weak_rock import CHALK_N, SOIL_VS, is_chalk
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.borehole import FULL_DRIVE
from tunnelkit.files.logs.soil_names import is_interbedded, is_silt, soil_class, soil_within

POSSIBLE_N = {
    "very loose": (0, 15),
    "loose": (0, 30),
    "medium dense": (3, math.inf),
    "dense": (10, math.inf),
    "very dense": (15, math.inf),
    "very soft": (0, 10),
    "soft": (0, 20),
    "firm": (1, 45),
    "stiff": (3, math.inf),
    "very stiff": (6, math.inf),
    "hard": (8, math.inf),
}
"""What each word allows: its customary range of N, widened by about a class on each side."""
LEAST_ROCK_N, SOFT_SEAM_N = 25.0, 15.0
"""Rock is in doubt if its mean N is below the first, or if two of its tests are below the second."""
NEXT_TO_NOTHING, NEAR_REFUSAL = 3.0, 40.0
VS_FACTOR = 3.0
"""A Vs that is off the rule for N by more than this factor contradicts it.

Measured velocities scatter about the rule by a factor of up to two.
"""
MOST_FINES_OF_SAND = 65.0
LEAST_FINES_OF_CLAY, LEAST_FINES_IF_NOT_PLASTIC = 15.0, 35.0
NOT_PLASTIC = 4.0
"""The plasticity index up to which fines are a silt with no cohesion."""
_KEYS = ("spt_n", "vs", "fines_percent", "plasticity_index")
Found = Iterator[tuple[str, dict[str, float | str]]]


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What is known of a layer. `values` and `tests` (N by depth) hold nothing that was assumed or derived.

    `other_tests` are those of the other parts of a layer that was divided.
    `settled` has the keys that the engineer has overridden, which are not questioned again.
    """

    label: str
    top: float
    bottom: float
    name: str
    state: str = ""
    soil: str | None
    values: Mapping[str, float]
    tests: Mapping[float, float]
    other_tests: Mapping[float, float] = field(default_factory=dict)
    settled: frozenset[str] = frozenset()

    @property
    def place(self) -> dict[str, float | str]:
        return {"layer": self.label, "top": self.top, "bottom": self.bottom}

    @property
    def counts(self) -> list[float]:
        """The layer's blow counts, without any test that ran on into the layer below."""
        if not self.tests:
            return [self.values["spt_n"]] if "spt_n" in self.values else []
        return [n for depth, n in self.tests.items() if depth + FULL_DRIVE <= self.bottom + 1e-6]


def layer_label(number: int, name: str | None) -> str:
    return f"{number} ({name})" if name else str(number)


def _tests(layer: LoggedLayer) -> dict[float, float]:
    return dict(zip(layer.get("spt_depths") or (), layer.get("spt_counts") or (), strict=False))


def logged_evidence(label: str, layer: LoggedLayer, logged: Sequence[LoggedLayer]) -> Evidence:
    """The evidence about one logged layer. `logged` are all the layers of its hole."""
    parts = (other for other in logged if other.number == layer.number and other is not layer)
    known = {key: value for key, (value, source) in layer.values.items() if source in ("measured", "given")}
    # The layer's own grading is that of its most liquefiable samples, and not of them all.
    for key in ("fines_percent", "plasticity_index"):
        if layer.source(key) == "measured":
            known[key] = float(np.median([sample[key] for sample in layer.samples if key in sample]))
    return Evidence(
        label=label,
        top=layer.top,
        bottom=layer.logged.bottom,
        name=layer.logged.name,
        state=layer.logged.state or "",
        soil=None if layer.rules.get("soil") in ("fill", "unknown") else layer.get("soil"),
        values={key: known[key] for key in _KEYS if key in known},
        tests=_tests(layer),
        other_tests={depth: n for part in parts for depth, n in _tests(part).items()},
        settled=frozenset(key for key, rule in layer.rules.items() if rule == "case"),
    )


def typed_evidence(label: str, top: float, layer: LayerTable) -> Evidence:
    known: dict[str, Any] = {key: x for key, x in layer if x is not None and key not in layer.assumed}
    return Evidence(
        label=label,
        top=top,
        bottom=top + layer.thickness,
        name=layer.name,
        soil=layer.soil,
        values={key: known[key] for key in _KEYS if key in known},
        tests=dict(zip(layer.spt_depths, layer.spt_counts, strict=True)),
    )


def _span(counts: Sequence[float]) -> str:
    least, most = (f"{round(n, 1):g}" for n in (min(counts), max(counts)))
    return least if least == most else f"{least}–{most}"


def _rock(layer: Evidence) -> Found:
    if layer.soil != "rock" or "soil" in layer.settled:
        return
    counts = layer.counts
    vs = layer.values.get("vs")
    if vs and vs < SOIL_VS:
        yield "rock_vs", {"vs": vs}
    elif counts:
        # Chalk, and rock with a rock's velocity, may crush under the sampler and still be rock.
        crushes = is_chalk(layer.name) or (vs or 0) >= FIRM_VS
        low = np.minimum(counts, REFUSAL).mean() < (CHALK_N if crushes else LEAST_ROCK_N)
        if low or (not crushes and sum(n < SOFT_SEAM_N for n in counts) > 1):
            yield "rock_n", {"n": _span(counts)}
    elif not layer.tests and not vs and layer.bottom - layer.top >= THIN:
        named = soil_within(layer.name) if soil_class(layer.name) == "rock" else None
        # Any rock comes up as gravel from under a chisel, but not as sand or clay.
        if named in ("sand", "clay"):
            yield "rock_untested", {"named": str(named)}


def _name(layer: Evidence) -> Found:
    """Find a name that contradicts the layer's class of soil.

    Rock that is given a soil's class, or a silt that is called sand, is a cautious choice and no slip.
    """
    named = soil_class(layer.name)
    if "soil" in layer.settled or not layer.soil or named in (None, "rock") or is_interbedded(layer.name):
        return
    coarse = {named, layer.soil} <= {"sand", "gravel"}
    if named != layer.soil and not coarse and not (is_silt(layer.name) and layer.soil == "sand"):
        yield "name_class", {"named": str(named), "soil": layer.soil}


def _description(layer: Evidence) -> Found:
    words = state_words(f"{layer.state} {layer.name}")
    if layer.soil == "rock" or not words or not layer.counts or layer.settled & {"spt_n", "spt_counts"}:
        return
    least, most = min(POSSIBLE_N[x][0] for x in words), max(POSSIBLE_N[x][1] for x in words)
    if not least <= np.median(layer.counts) <= most:
        yield "state_n", {"words": ", ".join(dict.fromkeys(words)), "n": _span(layer.counts)}


def _velocity(layer: Evidence) -> Found:
    vs = layer.values.get("vs")
    if layer.soil in (None, "rock") or not vs or not layer.counts or layer.settled & {"vs", "spt_n"}:
        return
    n = float(np.minimum(layer.counts, REFUSAL).mean())
    expected = dict(from_blows(str(layer.soil), max(n, 1)))["vs"]
    # N stops at 50, so it sets no ceiling on hard ground.
    if vs < expected / VS_FACTOR or (vs > expected * VS_FACTOR and n < REFUSAL):
        yield "vs_n", {"vs": vs, "n": _span(layer.counts), "expected": round(expected)}


def _grading(layer: Evidence) -> Found:
    fines = layer.values.get("fines_percent")
    plasticity = layer.values.get("plasticity_index", math.inf)
    if fines is None or layer.settled & {"soil", "fines_percent"}:
        return
    least = LEAST_FINES_IF_NOT_PLASTIC if plasticity <= NOT_PLASTIC else LEAST_FINES_OF_CLAY
    if layer.soil in ("sand", "gravel") and fines > MOST_FINES_OF_SAND:
        yield "many_fines", {"soil": str(layer.soil), "fines": fines}
    elif layer.soil == "clay" and fines < least:
        yield "few_fines", {"fines": fines}


def _odd_tests(layer: Evidence) -> Found:
    """Find a blow count of next to nothing among refusals, or a refusal among such counts."""
    tests = dict(sorted({**layer.other_tests, **layer.tests}.items()))
    if layer.settled & {"spt_n", "spt_counts"} or len(tests) < 3:
        return
    counts = list(tests.values())
    odd: dict[str, list[str]] = {"lone_low": [], "lone_high": []}
    for index, (depth, n) in enumerate(tests.items()):
        if depth not in layer.tests:
            continue
        beside = [counts[i] for i in (index - 1, index + 1) if 0 <= i < len(counts)]
        # A layer is often soft at its very top, and firm at its foot.
        if min(beside) >= NEAR_REFUSAL and n <= (NEXT_TO_NOTHING if index else 0):
            odd["lone_low"].append(f"{depth:g}")
        elif len(beside) == 2 and max(beside) <= NEXT_TO_NOTHING and n >= NEAR_REFUSAL:
            odd["lone_high"].append(f"{depth:g}")
    for key, depths in odd.items():
        if depths:
            yield key, {"depths": ", ".join(depths)}


def reclassed(layer: Evidence) -> Caution:
    """The action for a layer that is logged as rock, and that its tests have made a soil."""
    tests = [f"N = {_span(counts)}"] if (counts := list(layer.tests.values()) or layer.counts) else []
    tests += [f"Vs = {layer.values['vs']:.0f} m/s"] if "vs" in layer.values else []
    return Caution(
        "log.warning.soft_rock", layer.place | {"tests": ", ".join(tests), "soil": str(layer.soil)}
    )


def contradictions(layer: Evidence) -> Iterator[Caution]:
    for check in (_rock, _name, _description, _velocity, _grading, _odd_tests):
        yield from (Caution(f"log.warning.{key}", layer.place | values) for key, values in check(layer))
