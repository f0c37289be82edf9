"""The soil at the Gauss points: springs that follow its curve, inside Mohr-Coulomb's strength."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from tunnelkit.core.checks import Array, Real
from tunnelkit.fem.mesh import Mask
from tunnelkit.fem.nonlinear.mohr_coulomb import YieldSurface, returned

SLIPS = np.geomspace(2e-5, 2e-2, 11)
"""The shear strain at which each of Iwan's parallel springs slips."""
LEAST_STIFFNESS = 0.05
"""The tangent stays above this share of G₀: from there on it is the strength that limits the stress."""
_THIRD = 3**-0.5
_DEVIATOR = np.array([_THIRD, 1, 1])
"""Turns a strain into one whose length is the shear strain, and whose stress is G times it."""
_FROM_DEVIATOR = np.array([[_THIRD, 0, 0], [0, 1, 0], [0, 0, 1], [-2 * _THIRD, 0, 0]])
_MEAN = np.array([1.0, 0, 0, 1])


def spring_shares(modulus_ratio: Callable[[Array], Real]) -> Array:
    """Each spring's share of G₀, so that together they follow a curve of G/G₀ against the shear strain."""
    strain = np.append(SLIPS, 2 * SLIPS[-1])
    slopes = np.diff(strain * modulus_ratio(strain), prepend=0) / np.diff(strain, prepend=0)
    return -np.diff(np.minimum.accumulate(np.clip(slopes, LEAST_STIFFNESS, 1)), append=0)


@dataclass(frozen=True, eq=False)
class _AtPoints:
    def part(self, kept: Mask) -> Self:
        return replace(self, **{x.name: getattr(self, x.name)[..., kept] for x in fields(self)})


@dataclass(frozen=True, eq=False)
class State(_AtPoints):
    """The effective `stress`, and the excess `pore` pressure, which is positive in compression."""

    stress: Array
    pore: Array
    stretch: Array
    """The stretch of each spring, with the shape (spring, 3, point)."""
    shear: Array
    """The tangent G, were the strain to go on as it came."""
    yielding: Mask

    @property
    def total(self) -> Array:
        """The stresses that work in the plane."""
        return self.stress[:3] - self.pore * _MEAN[:3, None]


@dataclass(frozen=True, eq=False)
class Soil(_AtPoints):
    """The soil's properties in kPa, with the points along the last axis.

    The bulk modulus stays as it is while G falls. `water` is what the pores add to it in undrained soil.
    """

    bulk: Array
    lasting: Array
    """The part of G that never slips."""
    springs: Array
    """The parts that slip at each of SLIPS; there are none in soil that is linear until it yields."""
    water: Array
    yield_surface: Array

    @classmethod
    def of(
        cls,
        points: int,
        *,
        bulk: Array | float,
        shear: Array | float,
        cohesion: Array | float,
        friction_angle: Array | float,
        dilation_angle: Array | float = 0.0,
        water: Array | float = 0.0,
        shares: Array | None = None,
    ) -> "Soil":
        """Make the soil at so many `points`. `shares` (spring, point) are those of `spring_shares`."""
        ones = np.ones(points)
        parts = shear * ones * (np.ones((1, 1)) if shares is None else shares)
        surface = YieldSurface.of(cohesion * ones, friction_angle * ones, dilation_angle * ones)
        return cls(bulk * ones, parts[-1], parts[:-1], water * ones, np.array(surface))

    def at_rest(self, stress: Array) -> State:
        none = 0 * self.bulk
        shear = self.lasting + self.springs.sum(axis=0)
        return State(stress, none, np.zeros((len(self.springs), 3, len(none))), shear, none > 0)

    def at_strength(self, state: State) -> Mask:
        """Whether each point has reached the yield surface, to within a hundredth of the stress that makes it
        yield.
        """
        surface = YieldSurface(*self.yield_surface)
        return surface.excess(state.stress) > -0.02 * np.hypot(state.stress[1], state.stress[2])

    def _trial(self, state: State, strain: Array) -> tuple[State, Array]:
        """The state after a `strain` if the soil could not yield, and the share of its stretch that each
        spring keeps.
        """
        deviator = _DEVIATOR[:, None] * strain
        stretch = state.stretch + deviator
        length = np.sqrt(np.einsum("sip,sip->sp", stretch, stretch))
        slips = SLIPS[: len(stretch), None]
        kept = slips / np.maximum(length, slips)
        stretch *= kept[:, None]
        added = self.lasting * deviator + np.einsum("sp,sip->ip", self.springs, stretch - state.stretch)
        stress = state.stress + _FROM_DEVIATOR @ added + _MEAN[:, None] * (self.bulk * strain[0])
        shear = self.lasting + (self.springs * (kept == 1)).sum(axis=0)
        yielding = YieldSurface(*self.yield_surface).excess(stress) > 0
        return State(stress, state.pore - self.water * strain[0], stretch, shear, yielding), kept

    def _returned(self, state: State, trial: State, derivative: bool) -> tuple[Array, Array | None]:
        at = trial.yielding
        shear = state.shear[at]
        lame = self.bulk[at] - 2 * shear / 3
        return returned(
            trial.stress[:, at], YieldSurface(*self.yield_surface[:, at]), lame, shear, derivative=derivative
        )

    def strained(self, state: State, strain: Array) -> State:
        """The state after a further `strain` (3, point).

        A spring that slipped holds again when the strain reverses.
        """
        trial, _ = self._trial(state, strain)
        trial.stress[:, trial.yielding] = self._returned(state, trial, False)[0]
        return trial

    def tangent(self, state: State, strain: Array, elastic: float = 0.0) -> Array:
        """The derivative (point, 3, 3) of `strained`'s total stress, blended with a share of the `elastic`
        one.
        """
        trial, kept = self._trial(state, strain)
        along = trial.stretch / SLIPS[: len(kept), None, None]
        lost = np.einsum("sp,sip,sjp->pij", self.springs * kept * (kept < 1), along, along)
        shear = (self.lasting + (self.springs * kept).sum(axis=0))[:, None, None] * np.eye(3) - lost
        moduli = _FROM_DEVIATOR @ shear * _DEVIATOR
        moduli[:, :, 0] += self.bulk[:, None] * _MEAN
        slopes = self._returned(state, trial, True)[1]
        assert slopes is not None
        moduli[trial.yielding] = ((1 - elastic) * slopes + elastic * np.eye(4)) @ moduli[trial.yielding]
        moduli[:, 0, 0] += self.water
        return moduli[:, :3]
