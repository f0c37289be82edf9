"""Plane waves at a boundary that resists with σ = a·ρ·Vp·ẇ and τ = b·ρ·Vs·u̇ (Tamura et al., eqs. 1 and 2)."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from tunnelkit.core.checks import POISSON, InputError, Range, Real, check_choice
from tunnelkit.core.result import Result
from tunnelkit.fem.assembly import Numbers

BOUNDARIES = {"I": (np.inf, 0.0), "II": (0.0, np.inf), "free": (0.0, 0.0), "viscous": (1.0, 1.0)}
"""The dashpots a and b of each kind of boundary. I holds the normal movement only, and II the tangential."""


@dataclass(frozen=True, kw_only=True)
class Reflection(Result):
    """The waves that a boundary sends back.

    Attributes:
        p: The complex potential of the reflected P wave, over that of the arriving wave.
        s: The same for the reflected S wave.
        p_amplitude: The absolute value of `p`.
        s_amplitude: The absolute value of `s`.
        energy: The share of the arriving energy that both carry back.
    """

    p: Numbers
    s: Numbers
    energy: Real

    KEYS: ClassVar = dict.fromkeys(("p_amplitude", "s_amplitude", "energy"), "")

    @property
    def p_amplitude(self) -> Real:
        return np.abs(self.p)

    @property
    def s_amplitude(self) -> Real:
        return np.abs(self.s)


def reflection(
    *, wave: Literal["P", "S"], angle: Real, poisson: Real, boundary: str | tuple[float, float]
) -> Reflection:
    """The reflection of a plane wave at a straight boundary (Tamura et al., eqs. 1 and 2).

    The solid is elastic, and the boundary resists with σ = a·ρ·Vp·ẇ and τ = b·ρ·Vs·u̇. The angle and
    Poisson's ratio broadcast.

    Below the critical angle, cos ν = Vs/Vp, an S wave sends back a P wave that clings to the boundary and
    carries no energy.

    Args:
        wave: The arriving wave, `"P"` or `"S"`.
        angle: The angle between its ray and the boundary, in degrees, above 0. At 90 it arrives head on.
        poisson: The solid's Poisson's ratio, from 0 to below 0.5.
        boundary: The pair (a, b), or a name. `"I"` holds only the normal movement and `"II"` only the
            tangential, `"free"` is (0, 0), and `"viscous"` is (1, 1).

    Returns:
        A `Reflection`, with the complex ratios `p` and `s` of the potentials, and the reflected share of the
        `energy`.
    """
    check_choice("wave", wave, ("P", "S"))
    if isinstance(boundary, str):
        check_choice("boundary", boundary, BOUNDARIES)
        boundary = BOUNDARIES[boundary]
    if not min(boundary) >= 0:
        raise InputError(f"boundary = {boundary}: a and b must be at least 0")
    poisson = POISSON.check("poisson", poisson)
    s = np.sqrt((1 - 2 * poisson) / (2 - 2 * poisson))
    cosine = np.cos(np.radians(Range(above=0, at_most=90).check("angle", angle)))
    cos_p, cos_s = (cosine, s * cosine) if wave == "P" else (cosine / s, cosine)
    sin_p, sin_s = np.conj(np.sqrt(1 - cos_p**2 + 0j)), np.sqrt(1 - cos_s**2)
    # Each equation is divided by 1 + a or 1 + b, so that a fixed boundary is its limit.
    free_a, free_b = (1 / (1 + factor) for factor in boundary)
    a, b = 1 - free_a, 1 - free_b
    cos_2s, sin_2s, sin_2p = 2 * cos_s**2 - 1, 2 * sin_s * cos_s, 2 * sin_p * cos_p
    normal = -free_a * cos_2s + a * sin_p, free_a * sin_2s + a * cos_p
    shear = free_b * s**2 * sin_2p + b * cos_s, free_b * cos_2s - b * sin_s
    if wave == "P":
        right = free_a * cos_2s + a * sin_p, free_b * s**2 * sin_2p - b * cos_s
    else:
        right = free_a * sin_2s - a * cos_p, -free_b * cos_2s - b * sin_s
    determinant = normal[0] * shear[1] - normal[1] * shear[0]
    p = (right[0] * shear[1] - normal[1] * right[1]) / determinant
    reflected_s = (normal[0] * right[1] - right[0] * shear[0]) / determinant
    flux = {"P": s * sin_p.real, "S": sin_s}
    energy = (np.abs(p) ** 2 * flux["P"] + np.abs(reflected_s) ** 2 * flux["S"]) / flux[wave]
    return Reflection(p=p, s=reflected_s, energy=energy)
