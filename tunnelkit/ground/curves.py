"""How a soil softens and dissipates under cyclic shear. Strains and damping are fractions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import (
    DAMPING,
    NOT_NEGATIVE,
    POSITIVE,
    Array,
    Range,
    Real,
    check_fields,
    check_table,
)

ATMOSPHERE = 101.325
"""The pressure of the atmosphere, in kPa."""


def damped_modulus(modulus: Real, damping: Real) -> NDArray[np.complex128]:
    """G·(√(1 − 4h²) + 2ih), whose loop has both the secant G and the damping h, at any frequency."""
    return np.asarray(modulus * (np.sqrt(1 - 4 * damping**2) + 2j * damping))


class SoilCurve(Protocol):
    def modulus_at(self, strain: Real) -> Real:
        """The modulus ratio G/G₀ at a shear strain."""

    def damping_at(self, strain: Real) -> Real: ...


@dataclass(frozen=True)
class LinearCurve:
    damping: float

    def modulus_at(self, strain: Real) -> Real:
        return np.ones_like(strain)

    def damping_at(self, strain: Real) -> Real:
        return np.full_like(strain, self.damping)


@dataclass(frozen=True, kw_only=True)
class HyperbolicCurve:
    """A soil that softens along a hyperbola.

    G/G₀ = 1/(1 + γ/γ_ref) and h = h₀ + h_max·(1 − G/G₀). It cannot carry more than G₀·γ_ref.

    Attributes:
        reference_strain: γ_ref, the shear strain at which G is halved, as a fraction.
        max_damping: h_max, the damping ratio that softening adds at most, as a fraction below 0.5.
        min_damping: h₀, the damping ratio at small strain, as a fraction below 0.5.
    """

    reference_strain: float
    max_damping: float
    min_damping: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self, reference_strain=POSITIVE, max_damping=DAMPING, min_damping=DAMPING)

    def modulus_at(self, strain: Real) -> Real:
        """The share of its stiffness that the soil keeps at a strain.

        Args:
            strain: The amplitude of the shear strain, as a fraction that is not negative. It may be an array.

        Returns:
            G/G₀, the secant shear modulus over that at small strain.
        """
        return 1 / (1 + strain / self.reference_strain)

    def damping_at(self, strain: Real) -> Real:
        """The soil's damping at a strain.

        Args:
            strain: The amplitude of the shear strain, as a fraction that is not negative. It may be an array.

        Returns:
            The damping ratio h, as a fraction.
        """
        return self.min_damping + self.max_damping * (1 - self.modulus_at(strain))


@dataclass(frozen=True, kw_only=True)
class TabulatedCurve:
    """A soil whose stiffness and damping are given as a table against strain.

    The table is read along straight lines against the logarithm of strain. Beyond it, its end values hold.

    Attributes:
        strain: Two or more shear strains, as fractions, each greater than the one before.
        modulus_ratio: G/G₀ at each strain, above 0 and at most 1.
        damping: The damping ratio at each strain, as a fraction below 0.5.
    """

    strain: Sequence[float] | Array
    modulus_ratio: Sequence[float] | Array
    damping: Sequence[float] | Array

    def __post_init__(self) -> None:
        check_table(self, strain=POSITIVE, modulus_ratio=Range(above=0, at_most=1), damping=DAMPING)

    def _read(self, strain: Real, values: Sequence[float] | Array) -> Real:
        return np.interp(np.log(np.maximum(strain, self.strain[0])), np.log(self.strain), values)

    def modulus_at(self, strain: Real) -> Real:
        """The share of its stiffness that the soil keeps at a strain.

        Args:
            strain: The amplitude of the shear strain, as a fraction that is not negative. It may be an array.

        Returns:
            G/G₀, the secant shear modulus over that at small strain.
        """
        return self._read(strain, self.modulus_ratio)

    def damping_at(self, strain: Real) -> Real:
        """The soil's damping at a strain.

        Args:
            strain: The amplitude of the shear strain, as a fraction that is not negative. It may be an array.

        Returns:
            The damping ratio h, as a fraction.
        """
        return self._read(strain, self.damping)


_CURVATURE = 0.919


def _masing_damping(x: Real) -> Real:
    """Darendeli's scaled Masing damping (G/G₀)^0.1·D_M in percent, at x = γ/γr."""
    a = _CURVATURE
    d = 100 / np.pi * (4 * (x - np.log1p(x)) * (1 + x) / x**2 - 2)
    c1 = -1.1143 * a**2 + 1.8618 * a + 0.2523
    c2 = 0.0805 * a**2 - 0.0710 * a - 0.0095
    c3 = -0.0005 * a**2 + 0.0002 * a + 0.0003
    return (c1 * d + c2 * d**2 + c3 * d**3) / (1 + x**a) ** 0.1


@cache
def _peak_of_damping() -> float:
    x = np.geomspace(1, 1e3, 2000)
    return float(x[np.argmax(_masing_damping(x))])


@dataclass(frozen=True, kw_only=True)
class DarendeliCurve:
    """The empirical curves of stiffness and damping of Darendeli (2001).

    The formula's damping falls again at very large strain; here it stays at its peak.

    Attributes:
        mean_stress: The mean effective stress, in kPa.
        plasticity_index: The plasticity index, in percent.
        overconsolidation: The overconsolidation ratio, at least 1.
        frequency: The frequency of loading, in Hz, at least 0.05. It changes only the damping.
        cycles: The number of cycles of loading, at least 1. It changes only the damping.
        reference_strain: The shear strain at which G is halved, as a fraction.
    """

    mean_stress: float
    plasticity_index: float = 0.0
    overconsolidation: float = 1.0
    frequency: float = 1.0
    cycles: float = 10.0

    def __post_init__(self) -> None:
        check_fields(self, mean_stress=POSITIVE, plasticity_index=NOT_NEGATIVE, cycles=Range(at_least=1))
        check_fields(self, overconsolidation=Range(at_least=1), frequency=Range(at_least=0.05))

    @property
    def reference_strain(self) -> float:
        soil = 0.0352 + 0.001 * self.plasticity_index * self.overconsolidation**0.3246
        return soil * (self.mean_stress / ATMOSPHERE) ** 0.3483 / 100

    def modulus_at(self, strain: Real) -> Real:
        """The share of its stiffness that the soil keeps at a strain.

        Args:
            strain: The amplitude of the shear strain, as a fraction that is not negative. It may be an array.

        Returns:
            G/G₀, the secant shear modulus over that at small strain.
        """
        return 1 / (1 + (strain / self.reference_strain) ** _CURVATURE)

    def damping_at(self, strain: Real) -> Real:
        """The soil's damping at a strain.

        Args:
            strain: The amplitude of the shear strain, as a fraction that is not negative. It may be an array.

        Returns:
            The damping ratio h, as a fraction.
        """
        soil = 0.8005 + 0.0129 * self.plasticity_index * self.overconsolidation**-0.1069
        least = soil * (self.mean_stress / ATMOSPHERE) ** -0.2889 * (1 + 0.2919 * np.log(self.frequency))
        x = np.clip(strain / self.reference_strain, 1e-6, _peak_of_damping())
        return (least + (0.6329 - 0.0057 * np.log(self.cycles)) * _masing_damping(x)) / 100
