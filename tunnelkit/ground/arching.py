"""Terzaghi's loosening pressure: a sinking column of soil, held by shear on its sides."""

import numpy as np
from scipy.special import exprel

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Real
from tunnelkit.ground.strength import Strength


def loosening_half_width(*, radius: Real, soil: Strength) -> Real:
    """Half the width of the column of soil that sinks onto a tunnel, after Terzaghi.

    B₁ = a·cot[(45° + φ/2)/2] (Nishimura et al., eq. 8). The arguments broadcast.

    Args:
        radius: The excavated radius a, in m.
        soil: The soil, of which only the friction angle φ counts.

    Returns:
        B₁, in m.
    """
    return POSITIVE.check("radius", radius) / np.tan(np.radians(45 + soil.friction_angle / 2) / 2)


def loosening_pressure(
    *, radius: Real, cover: Real, soil: Strength, surcharge: Real = 0.0, lateral_ratio: Real = 1.0
) -> Real:
    """Terzaghi's vertical pressure on the crown (Nishimura et al., eqs. 7 and 8).

    σv = (γB₁ − c)/(K·tan φ)·[1 − exp(−K·tan φ·H/B₁)] + q₀·exp(−K·tan φ·H/B₁). It holds in uniform soil down
    to φ = 0, and includes no water pressure. The arguments broadcast.

    Args:
        radius: The excavated radius a, in m.
        cover: H, from the surface to the crown, in m.
        soil: The soil's γ, c and φ.
        surcharge: The load q₀ on the surface, in kPa.
        lateral_ratio: K, the horizontal over the vertical stress on the sides of the sinking column.

    Returns:
        σv, in kPa. It is negative where cohesion alone carries the column.
    """
    cover = POSITIVE.check("cover", cover)
    half_width = loosening_half_width(radius=radius, soil=soil)
    friction = POSITIVE.check("lateral_ratio", lateral_ratio) * np.tan(np.radians(soil.friction_angle))
    decay = friction * cover / half_width
    weight = (soil.unit_weight - soil.cohesion / half_width) * cover * exprel(-decay)
    return weight + NOT_NEGATIVE.check("surcharge", surcharge) * np.exp(-decay)
