"""The ground's displacement and stress at one instant, as the ring takes them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from tunnelkit.core.checks import Array, Range
from tunnelkit.core.result import Result
from tunnelkit.ground.column import split
from tunnelkit.ground.layers import TOUCHING, overlap

_NODES = np.array([0, 0.25, 0.75, 1])


@dataclass(frozen=True, kw_only=True)
class FreeField(Result, ABC):
    """The horizontal displacement U(z) and shear stress τ(z) of ground with no tunnel, at one instant.

    Attributes:
        natural_period: The ground's natural period, in s.
        surface_displacement: U at the surface, relative to the top of the bedrock, in m.
        boundaries: The depths between which the stiffness is constant, in m.
        shear_modulus: G between each two of those depths, in kPa.
    """

    natural_period: float
    surface_displacement: float
    boundaries: Array
    shear_modulus: Array

    KEYS: ClassVar = {"natural_period": "s", "surface_displacement": "m"}

    def _inside(self, depth: ArrayLike) -> Array:
        return np.asarray(
            Range(at_least=-TOUCHING, at_most=self.boundaries[-1] + TOUCHING).check("depth", depth)
        )

    @abstractmethod
    def displacement(self, depth: ArrayLike) -> Array:
        """The horizontal displacement, relative to the top of the bedrock.

        Args:
            depth: Depths within the layers, in m.

        Returns:
            U(z), in m, positive to the right.
        """

    @abstractmethod
    def shear_strain(self, depth: ArrayLike) -> Array:
        """The shear strain. On a boundary it is that of the lower layer.

        Args:
            depth: Depths within the layers, in m.

        Returns:
            γ(z) = −dU/dz, as a fraction.
        """

    @abstractmethod
    def shear_stress(self, depth: ArrayLike) -> Array:
        """The shear stress on a level plane.

        Args:
            depth: Depths within the layers, in m.

        Returns:
            τ(z), in kPa, positive where the ground above has moved further to the right.
        """

    def mean_modulus(self, top: float, bottom: float, power: int = 1) -> float:
        """The mean by thickness of G to a `power`, between two depths."""
        return float(np.average(self.shear_modulus**power, weights=overlap(self.boundaries, top, bottom)))


@dataclass(frozen=True, kw_only=True)
class FieldSet:
    """The fields of one assumed soil: each of a suite's `records` at its own instant, and their `mean`.

    They share one stiffness. With no suite there is only the `mean`.
    """

    mean: FreeField
    records: tuple[FreeField, ...] = ()
    strength_factor: float | None = None
    effective_stress: bool = False
    liquefied: bool = False


@dataclass(frozen=True, kw_only=True)
class SampledField(FreeField):
    """Cubic pieces, which keep the kinks at the boundaries."""

    pieces: Any

    def displacement(self, depth: ArrayLike) -> Array:
        return self.pieces(self._inside(depth))[..., 0]

    def shear_strain(self, depth: ArrayLike) -> Array:
        return -self.pieces(self._inside(depth), 1)[..., 0]

    def shear_stress(self, depth: ArrayLike) -> Array:
        return self.pieces(self._inside(depth))[..., 1]


def sample_field(
    profiles: Callable[[Array], tuple[Array, Array]],
    boundaries: Array,
    shear_modulus: Array,
    natural_period: float,
) -> SampledField:
    """Store `profiles`, which gives U and τ at a list of depths and is smooth between the `boundaries`."""
    from scipy.interpolate import PPoly

    edges = split(boundaries, boundaries[-1] / 100)
    lengths = np.diff(edges)
    depth = edges[:-1] + np.outer(_NODES, lengths)
    values = np.stack(profiles(depth.ravel()), axis=-1)
    unit = np.linalg.solve(np.vander(_NODES), values.reshape(len(_NODES), -1)).reshape(*depth.shape, 2)
    return SampledField(
        natural_period=natural_period,
        surface_displacement=float(values[0, 0]),
        boundaries=boundaries,
        shear_modulus=shear_modulus,
        pieces=PPoly(unit / lengths[:, None] ** np.arange(3, -1, -1)[:, None, None], edges),
    )
