"""When the tests of a layer that is logged as rock show it to be a soil."""

import re
from collections.abc import Sequence

import numpy as np

from tunnelkit.case.ground.customary import FIRM_N, FIRM_VS, REFUSAL
from tunnelkit.files.logs.borehole import LogLayer
from tunnelkit.files.logs.soil_names import DECOMPOSED, soil_within, weathering_grade, weathers_to

SOIL_N, DOUBTFUL_N = 20.0, 30.0
"""Any rock with a mean N below SOIL_N is a soil, and so is highly weathered rock below DOUBTFUL_N."""
CHALK_N = 10.0
"""Sound chalk crushes under the sampler, and so has a far lower N than other rock."""
SOIL_VS = 200.0
ONE_TEST_REACH = 3.0
"""One low N does not make a soil of a layer thicker than this, in m, unless its description agrees."""


def is_chalk(name: str) -> bool:
    return bool(re.search(r"\bchalk\b", name, re.IGNORECASE))


def soil_by_tests(
    logged: LogLayer, thickness: float, counts: Sequence[float], vs: float | None
) -> str | None:
    """The class that the rock is to be taken as; None if it stays rock. `vs` is measured or given."""
    if vs and vs >= FIRM_VS:
        return None
    soil = weathers_to(logged.name)
    n = float(np.minimum(counts, REFUSAL).mean()) if counts else None
    if vs and vs < SOIL_VS and (n is None or n < DOUBTFUL_N):
        return soil
    grade = max(logged.weathering or 0, weathering_grade(logged.name) or 0)
    described = grade >= DECOMPOSED - 1 or soil_within(logged.name) is not None
    if n is None or (len(counts) == 1 and thickness > ONE_TEST_REACH and not described):
        return None
    limit = CHALK_N if is_chalk(logged.name) else DOUBTFUL_N if described else SOIL_N
    # Rock that is too soft for a bedrock must not become one by being called a clay.
    return soil if n < min(limit, FIRM_N[soil]) else None
