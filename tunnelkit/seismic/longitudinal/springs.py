"""Ground springs along the tunnel, in kN/m for each metre, which is kPa (Table 3.6-1)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, get_args

import numpy as np
from scipy.special import kve

from tunnelkit.core.checks import NOT_NEGATIVE, POISSON, POSITIVE, InputError, Real, check_choice
from tunnelkit.core.result import Caution, Result
from tunnelkit.ground import GRAVITY, Ground

SpringRule = Literal["utility_duct", "waterworks", "waterworks_fem", "gas", "takada", "elastic"]
CONSTANT_FACTORS = {"utility_duct": (1, 1, 3), "waterworks": (1.5, 3, 3), "takada": (np.pi, 16, 16)}
KGF_PER_CM2 = 10 * GRAVITY


@dataclass(frozen=True, kw_only=True)
class GroundSprings(Result):
    """The ground's springs on a tunnel, in kN/m for each metre of its length, which is kPa.

    Attributes:
        axial: The spring along the tunnel, in kPa.
        horizontal: The spring across it horizontally, in kPa.
        vertical: The spring across it vertically, in kPa.
        warnings: How the rule was read, where that is in doubt.
    """

    axial: Real
    horizontal: Real
    vertical: Real
    warnings: tuple[Caution, ...] = ()

    KEYS: ClassVar = {"axial": "kPa", "horizontal": "kPa", "vertical": "kPa"}


@dataclass(frozen=True, kw_only=True)
class CylinderFactors:
    """Springs over G. Their imaginary parts stand for the energy that a fast wave radiates.

    Attributes:
        axial: k_A, the complex factor along the cylinder.
        transverse: k_B, the complex factor across it.
    """

    axial: np.typing.NDArray[np.complex128]
    transverse: np.typing.NDArray[np.complex128]


def cylinder_factors(*, diameter_ratio: Real, poisson: Real, speed_ratio: Real = 0.0) -> CylinderFactors:
    """The springs of a bonded cylinder of rigid section in an infinite elastic solid, over G.

    This is our own derivation. The cylinder moves as a sine wave of length L. The solid's potentials are K₀
    or K₁ of pr and sr, with p² = k² − ω²/Vp² and s² = k² − ω²/Vs². The arguments broadcast.

    Args:
        diameter_ratio: D/L, the cylinder's diameter over the wavelength.
        poisson: The ground's Poisson's ratio, from 0 to below 0.5.
        speed_ratio: The wave's speed over the ground's Vs. At 0 the springs are static.

    Returns:
        `CylinderFactors`, whose complex `axial` and `transverse` have no unit. Times G they are springs in
        kPa.
    """
    ka = np.pi * POSITIVE.check("diameter_ratio", diameter_ratio)
    nu = POISSON.check("poisson", poisson)
    # At rest the two potentials coincide; this close to rest the error is below 1e-6.
    inertia = np.maximum(NOT_NEGATIVE.check("speed_ratio", speed_ratio), 1e-3) ** 2
    # A vanishing imaginary part picks the outgoing wave, and keeps s and p from being zero.
    m, m_p = 1 - inertia + 1e-200j, 1 - inertia * (1 - 2 * nu) / (2 - 2 * nu) + 1e-200j
    p, s = ka * np.sqrt(m_p), ka * np.sqrt(m)
    e_p, e_s = p * kve(0, p) / kve(1, p), s * kve(0, s) / kve(1, s)
    axial = 2 * np.pi * ka**2 * inertia / (e_p / m_p - e_s)
    b = (2 + e_s) / (m * (e_p + e_s + e_p * e_s) - e_s * (2 + e_s))
    transverse = -np.pi * s**2 * (1 + b * (inertia - (m * (1 + e_p) - 1 - e_s)))
    # A wave at exactly Vs, or Vp, needs no force; the formulae reach that only logarithmically.
    return CylinderFactors(axial=axial * (m_p.real != 0), transverse=transverse * (m.real != 0))


def ground_springs(
    *,
    rule: SpringRule,
    shear_modulus: Real,
    diameter: Real | None = None,
    ground_thickness: Real | None = None,
    wavelength: Real | None = None,
    poisson: Real | None = None,
) -> GroundSprings:
    """The ground's springs along the tunnel, by one row of the guideline's Table 3.6-1.

    Two rows are read as docs/errata.md says. `"elastic"` takes the static `cylinder_factors` in place of
    Koike's figures. The numbers broadcast.

    Args:
        rule: `"utility_duct"`, `"waterworks"`, `"waterworks_fem"`, `"gas"`, `"takada"` or `"elastic"`.
        shear_modulus: The ground's shear modulus G, in kPa.
        diameter: The tunnel's outer diameter, in m, for `"waterworks_fem"`, `"gas"` and `"elastic"`.
        ground_thickness: The depth of the bedrock, in m, for `"waterworks_fem"`.
        wavelength: The wave's length, in m, for `"elastic"`.
        poisson: The ground's Poisson's ratio, for `"elastic"`.

    Returns:
        `GroundSprings`, whose `axial`, `horizontal` and `vertical` are in kN/m for each metre, which is kPa.

    Raises:
        InputError: If the rule needs a value that is None.
    """
    check_choice("rule", rule, get_args(SpringRule))
    modulus = POSITIVE.check("shear_modulus", shear_modulus)

    def needed(name: str, value: Real | None) -> Real:
        if value is None:
            raise InputError(f"{name} is missing; the springs of {rule} need it")
        return value if name == "poisson" else POSITIVE.check(name, value)

    factors: tuple[Real, ...]
    if rule in CONSTANT_FACTORS:
        factors = CONSTANT_FACTORS[rule]
    elif rule == "elastic":
        ratio = needed("diameter", diameter) / needed("wavelength", wavelength)
        cylinder = cylinder_factors(diameter_ratio=ratio, poisson=needed("poisson", poisson))
        factors = cylinder.axial.real, cylinder.transverse.real, cylinder.transverse.real
    elif rule == "gas":
        factors = (0.6 * np.pi * 100 * needed("diameter", diameter) * KGF_PER_CM2 / modulus,) * 3
    else:
        size = (
            needed("ground_thickness", ground_thickness) ** -0.4
            * (100 * needed("diameter", diameter)) ** 0.25
        )
        factors = 1.3 * size, 2.3 * size, 2.3 * size
    axial, horizontal, vertical = (factor * modulus for factor in factors)
    warnings = () if rule in CONSTANT_FACTORS else (Caution(f"longitudinal.warning.{rule}"),)
    return GroundSprings(axial=axial, horizontal=horizontal, vertical=vertical, warnings=warnings)


def springs_around(
    ground: Ground, depth: float, diameter: float, rule: SpringRule | Sequence[float]
) -> Callable[[float, Real], GroundSprings]:
    """A tunnel's springs from G and the wavelength, by a row of Table 3.6-1 or by three factors on G."""
    if not isinstance(rule, str):
        axial, horizontal, vertical = np.asarray(POSITIVE.check("springs", rule))
        return lambda g, _: GroundSprings(axial=axial * g, horizontal=horizontal * g, vertical=vertical * g)
    span = depth - diameter / 2, depth + diameter / 2
    poisson = ground.average(ground.values("poisson", *span), *span) if rule == "elastic" else None
    return lambda modulus, wavelength: ground_springs(
        rule=rule,
        shear_modulus=modulus,
        diameter=diameter,
        ground_thickness=ground.thickness,
        wavelength=wavelength,
        poisson=poisson,
    )
