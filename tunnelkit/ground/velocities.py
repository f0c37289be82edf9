"""Wave velocities that were not measured."""

import numpy as np

from tunnelkit.core.checks import InputError, Range, Real, check_choice
from tunnelkit.ground.layers import Bedrock, Layer

SPT_RULES = {"clay": (100.0, 25.0), "sand": (80.0, 50.0), "gravel": (80.0, 50.0)}
"""Vs at N = 1 in m/s, and the greatest N for which the rule holds."""


def vs_from_spt(*, spt_n: Real, soil: str) -> Real:
    """The shear-wave velocity that goes with a blow count (JRA bridge code, part V).

    Vs = 100·N^⅓ for clay (1 ≤ N ≤ 25) and 80·N^⅓ for sand (1 ≤ N ≤ 50). Gravel counts as sand. A greater N is
    taken at the limit, and an N below 1 is refused.

    Args:
        spt_n: The blow count N. It may be an array.
        soil: `"clay"`, `"sand"` or `"gravel"`.

    Returns:
        Vs, in m/s.
    """
    check_choice("soil", soil, SPT_RULES)
    factor, limit = SPT_RULES[soil]
    return factor * np.cbrt(np.minimum(Range(at_least=1).check("spt_n", spt_n), limit))


def pressure_velocity(material: Layer | Bedrock, name: str) -> float:
    """Vp as given, or else from Vs and Poisson's ratio."""
    if material.vp is not None:
        return material.vp
    if material.vs is None or material.poisson is None:
        raise InputError(f"{name} has neither vp nor poisson, and this analysis needs one")
    return float(material.vs * np.sqrt((2 - 2 * material.poisson) / (1 - 2 * material.poisson)))
