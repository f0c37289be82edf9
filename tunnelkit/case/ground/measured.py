"""A layer's values from the tests that were made within it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tunnelkit.case.ground.customary import MODULUS_PER_BLOW
from tunnelkit.files.logs.borehole import Interval
from tunnelkit.ground.shear_strength import LEAST_N
from tunnelkit.seismic.liquefaction import screening

GREATEST_ROCK_COHESION = 1000.0
"""The greatest cohesion taken for rock, in kPa.

A core is far stronger than the jointed mass that it came from.
"""
MODULUS_SPREAD = 10
"""A pressuremeter modulus further than this factor from the rule for N is taken to be in another unit."""
STIFFEST_SOIL = 2e6
"""The greatest credible Young's modulus of a soil, in kPa."""
Sample = Mapping[str, float]


class Measured(NamedTuple):
    """`test` names the kind of test, as a key of the words."""

    test: str
    values: dict[str, float]


def _travel_velocity(intervals: Iterable[Interval], key: str, top: float, bottom: float) -> float | None:
    """The layer's mean velocity by travel time, or None if the logging covers less than half of it."""
    spans = [
        (min(bottom, b) - max(top, t), values[key])
        for t, b, values in intervals
        if key in values and t < bottom and b > top
    ]
    covered = sum(span for span, _ in spans)
    if covered < (bottom - top) / 2:
        return None
    return round(covered / sum(span / speed for span, speed in spans), 6)


def velocities(intervals: Sequence[Interval], top: float, bottom: float) -> dict[str, float | None]:
    return {key: _travel_velocity(intervals, key, top, bottom) for key in ("vs", "vp")}


def _mean(samples: Sequence[Sample], key: str) -> float | None:
    values = [sample[key] for sample in samples if key in sample]
    return round(float(np.mean(values)), 9) if values else None


def index_values(samples: Sequence[Sample]) -> dict[str, float | None]:
    """The means of the samples' density, grading and plasticity.

    Where some samples could liquefy only theirs count, so that a seam cannot clear a layer.
    """
    means = {"density": _mean(samples, "density")}
    for key, limit in screening.LIMITS.items():
        means[key] = _mean([x for x in samples if x.get(key, np.inf) <= limit] or samples, key)
    # The two may come from different samples.
    if means["d10_mm"] and means["d50_mm"]:
        means["d10_mm"] = min(means["d10_mm"], means["d50_mm"])
    return means


def undrained_strength(sample: Sample) -> float:
    """The greatest that any test of the sample gave, in kPa; 0 if it had none."""
    return max(sample.get("vane_strength", 0), *_undrained([sample]), 0)


def credible_strength(n: float) -> float:
    """The greatest credible strength of a clay with this N, in kPa.

    It is generous: soft clay is often three times as strong as 6.25N.
    """
    return 75 + 20 * n


def _undrained(samples: Sequence[Sample]) -> Iterator[float]:
    for sample in samples:
        if "undrained_strength" in sample:
            yield sample["undrained_strength"]
        if "unconfined_strength" in sample:
            yield sample["unconfined_strength"] / 2


def _envelope(samples: Sequence[Sample], kind: str) -> Measured | None:
    if (angle := _mean(samples, f"{kind}_friction_angle")) is None:
        return None
    return Measured(kind, {"cohesion": _mean(samples, f"{kind}_cohesion") or 0.0, "friction_angle": angle})


def strength(soil: str, samples: Sequence[Sample]) -> Measured | None:
    """The strength that a layer's samples give, if any.

    Clay and rock take their undrained strength first. Sand and gravel never take one.
    """
    if soil in ("clay", "rock"):
        if undrained := list(_undrained(samples)):
            cohesion = round(float(np.mean(undrained)), 9)
            if soil == "rock" and cohesion > GREATEST_ROCK_COHESION:
                return Measured("core", {"cohesion": GREATEST_ROCK_COHESION, "friction_angle": 0.0})
            return Measured("undrained", {"cohesion": cohesion, "friction_angle": 0.0})
        if soil == "clay" and (vane := _mean(samples, "vane_strength")):
            return Measured("vane", {"cohesion": vane, "friction_angle": 0.0})
    return _envelope(samples, "drained") or _envelope(samples, "total")


def moduli(
    samples: Sequence[Sample], poisson: float, soil: str, n: float | None
) -> tuple[list[float], list[float]]:
    """The pressuremeter's Young's moduli in kPa: those that agree with a measured N, and the others."""
    found = [sample["pressuremeter_modulus"] for sample in samples if "pressuremeter_modulus" in sample]
    found += [
        2 * (1 + poisson) * x["pressuremeter_shear_modulus"]
        for x in samples
        if "pressuremeter_shear_modulus" in x
    ]
    least = MODULUS_PER_BLOW * max(n, LEAST_N) / MODULUS_SPREAD if n is not None else 0
    # N stops at 50, so it sets no ceiling on hard ground.
    most = STIFFEST_SOIL if n is None or n >= 50 else MODULUS_SPREAD * MODULUS_PER_BLOW * max(n, 1)
    kept = [modulus for modulus in found if least <= modulus <= (np.inf if soil == "rock" else most)]
    return kept, [modulus for modulus in found if modulus not in kept]
