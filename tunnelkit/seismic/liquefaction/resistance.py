"""The formulae of the JRA bridge code, part V. They come from secondary sources, not the printed code."""

from dataclasses import dataclass
from typing import ClassVar, Literal, get_args

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, InputError, Range, Real, check_choice
from tunnelkit.core.result import Result
from tunnelkit.seismic.liquefaction.code_load import DEEPEST

Edition = Literal[1996, 2017]
EDITION: Edition = 1996
GRAVEL_D50_MM = 2.0


@dataclass(frozen=True, kw_only=True)
class CyclicStrength(Result):
    """A soil's resistance to liquefaction, and the blow counts that it comes from.

    Attributes:
        normalised_n: N₁, the blow count at an effective stress of 100 kPa.
        adjusted_n: Na, which is N₁ adjusted for the fines or the grain size.
        cyclic_strength: R_L, the cyclic triaxial strength over the effective stress.
    """

    normalised_n: Real
    adjusted_n: Real
    cyclic_strength: Real

    KEYS: ClassVar = {"normalised_n": "", "adjusted_n": "", "cyclic_strength": ""}


def _adjust_for_fines(n1: Real, fines: Real, edition: Edition) -> Real:
    if edition == 1996:
        c1 = np.select([fines < 10, fines < 60], [1, (fines + 40) / 50], fines / 20 - 1)
        return c1 * n1 + np.maximum(0, (fines - 10) / 18)
    return np.select([fines < 10, fines < 40], [1, (fines + 20) / 30], (fines - 16) / 12) * (n1 + 2.47) - 2.47


def cyclic_strength(
    *,
    spt_n: Real,
    effective_stress: Real,
    fines_percent: Real | None = None,
    d50_mm: float | None = None,
    edition: Edition = EDITION,
) -> CyclicStrength:
    """The cyclic strength ratio R_L from the blow count (JRA bridge code, part V).

    The formulae come from secondary sources, and not from the printed code. They are not capped here, and in
    dense ground they rise as the 4.5th power of N. The first three arguments broadcast.

    Args:
        spt_n: The blow count N.
        effective_stress: The effective vertical stress σ′v, in kPa.
        fines_percent: The content of silt and clay, in percent. Every soil but a gravel needs it.
        d50_mm: The grain size that half of the soil passes, in mm. From 2 mm the soil is a gravel.
        edition: The year of the code's formulae, 1996 or 2017.

    Returns:
        A `CyclicStrength`, with R_L as its `cyclic_strength`, and N₁ and Na. None of them has a unit.
    """
    check_choice("edition", edition, get_args(Edition))
    n1 = (
        170 * NOT_NEGATIVE.check("spt_n", spt_n) / (POSITIVE.check("effective_stress", effective_stress) + 70)
    )
    if d50_mm is not None and Range(above=0, at_most=1000).check("d50_mm", d50_mm) >= GRAVEL_D50_MM:
        na = (1 - 0.36 * np.log10(d50_mm / 2)) * n1
    elif fines_percent is None:
        raise InputError("fines_percent is missing; a soil with d50_mm below 2 needs it")
    else:
        na = _adjust_for_fines(
            n1, Range(at_least=0, at_most=100).check("fines_percent", fines_percent), edition
        )
    loose = na if edition == 1996 else np.maximum(na, 0.85 * na + 2.1)
    strength = 0.0882 * np.sqrt(loose / 1.7) + 1.6e-6 * np.maximum(na - 14, 0) ** 4.5
    return CyclicStrength(normalised_n=n1, adjusted_n=na, cyclic_strength=strength)


def motion_factor(strength: Real, level: str | None) -> Real:
    """cw: 1, except that a type II motion, with its few cycles, meets up to twice the resistance."""
    raised = np.select([strength <= 0.1, strength <= 0.4], [1, 3.3 * strength + 0.67], 2)
    return raised if level == "2-II" else np.ones_like(raised)


def code_reduction(safety_factor: float, resistance: float, depth: float) -> float | None:
    """D_E of a point that liquefies; the code has none below 20 m."""
    if depth > DEEPEST:
        return None
    row = 0 if safety_factor <= 1 / 3 else 1 if safety_factor <= 2 / 3 else 2
    column = 2 if depth > 10 else int(resistance > 0.3)
    return ((0, 1 / 6, 1 / 3), (1 / 3, 2 / 3, 2 / 3), (2 / 3, 1, 1))[row][column]
