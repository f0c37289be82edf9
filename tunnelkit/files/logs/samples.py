"""What a test on a sample, or in the hole, can measure."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from tunnelkit.core.result import Caution
from tunnelkit.files.logs.borehole import Interval

POSSIBLE = {
    "density": (1.01, 3.5),
    "fines_percent": (0, 100),
    "plasticity_index": (0, 1000),
    "d50_mm": (1e-6, 1e3),
    "d10_mm": (1e-6, 1e3),
    "unconfined_strength": (1, 1e6),
    "undrained_strength": (0.5, 1e6),
    "vane_strength": (0.5, 1e3),
    "drained_cohesion": (0, 1e5),
    "drained_friction_angle": (5, 60),
    "total_cohesion": (0, 1e5),
    "total_friction_angle": (0, 60),
    "pressuremeter_modulus": (100, 2e8),
    "pressuremeter_shear_modulus": (40, 1e8),
}
"""The possible range of each value, in t/m³, %, mm, kPa and degrees.

A value outside its range is a slip, most often of the unit.
"""
FINES_SIZE = 0.063
"""The British sieve for fines, in mm.

It passes a little less than Japan's 0.075 mm, which is on the safe side.
"""


class SampleCollector:
    """Collects a hole's test results, and what had to be left out of them."""

    def __init__(self) -> None:
        self.kept: list[Interval] = []
        self._left_out: dict[str, list[str]] = defaultdict(list)

    def leave_out(self, what: str, text: str) -> None:
        self._left_out[what].append(text[:120])

    def add(self, top: float, bottom: float, values: Mapping[str, float | None]) -> None:
        kept = {}
        for key, value in values.items():
            if value is not None and POSSIBLE[key][0] <= value <= POSSIBLE[key][1]:
                kept[key] = value
            elif value is not None:
                self.leave_out(key, f"{value:g}")
        if kept:
            self.kept.append(Interval(top, bottom, kept))

    def warnings(self, name: str) -> Iterator[Caution]:
        for what, texts in self._left_out.items():
            shown = list(dict.fromkeys(texts))
            values = ", ".join(shown[:5]) + (", …" if len(shown) > 5 else "")
            yield Caution("log.warning.left_out", {"borehole": name, "test": what, "values": values})


def grading(points: Iterable[tuple[float, float]]) -> dict[str, float | None]:
    """The fines, D50 and D10 of a curve of sizes in mm and percentages passing. It is never extrapolated."""
    size, passing = np.array(sorted(points)).T
    log_size = np.log(size)
    passing = np.maximum.accumulate(passing)

    def diameter(percent: float) -> float | None:
        if not passing[0] <= percent <= passing[-1]:
            return None
        above = int(np.searchsorted(passing, percent))
        part = slice(max(above - 1, 0), above + 1)
        return float(f"{np.exp(np.interp(percent, passing[part], log_size[part])):.4g}")

    # The finest sieve may be the American or Japanese one.
    sieved = size[0] <= 0.0751 and size[-1] >= FINES_SIZE
    return {
        "fines_percent": round(float(np.interp(np.log(FINES_SIZE), log_size, passing)), 2)
        if sieved
        else None,
        "d50_mm": diameter(50),
        "d10_mm": diameter(10),
    }
