"""The ring's displacements and forces, from their Fourier modes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from tunnelkit.core.checks import POSITIVE, Array, Real
from tunnelkit.core.result import Caution, Result
from tunnelkit.seismic.ring.section import RingSection

POINTS = 720
"""The number of points around the ring.

Half-degree steps put a sampled maximum within 0.004 % of the true one.
"""
ANGLES = np.linspace(0, 360, POINTS, endpoint=False)
ANGLES.flags.writeable = False

MAXIMA = {"max_moment": "kN·m/m", "max_shear": "kN/m", "max_axial": "kN/m"}


def per_mode(value: Real) -> Array:
    """`value` with a last axis, to broadcast against mode numbers."""
    return np.asarray(value)[..., None]


class RingModes(NamedTuple):
    """Amplitudes, the last axis being n = 0, 1, 2, …: of cos nθ for `tangential` and `shear`, else sin nθ."""

    inward: Array
    tangential: Array
    moment: Array
    shear: Array
    axial: Array


def _cosine_sum(amplitudes: np.typing.NDArray[np.inexact]) -> Array:
    return (np.fft.irfft(amplitudes, POINTS, norm="forward") + amplitudes[..., :1].real) / 2


def _sine_sum(amplitudes: Array) -> Array:
    return _cosine_sum(-1j * amplitudes)


def _greatest(amplitudes: Array, wave: Callable[[Array], Array]) -> Real:
    """The greatest size of the modes' sum around the ring.

    Only half of the ring is summed, since the other mirrors it, and in blocks that stay in the processor's
    cache.
    """
    rows = amplitudes.reshape(-1, amplitudes.shape[-1])
    count = amplitudes.shape[-1]
    shapes = wave(np.outer(np.arange(float(count)), np.radians(ANGLES[: POINTS // 2 + 1])))
    peaks = [np.abs(block @ shapes).max(axis=1) for block in np.array_split(rows, 1 + len(rows) // 128)]
    return np.concatenate(peaks).reshape(amplitudes.shape[:-1])


class RingValues(Result):
    """Forces and displacements around a ring, along the last axis, for each metre of tunnel.

    Attributes:
        angle: Angles clockwise from the crown, in degrees, from 0 to 359.5 in steps of 0.5.
        moment: The moment at each angle, in kN·m/m. A positive one stretches the inner face.
        shear: The shear force, in kN/m, which is the moment's slope along the ring.
        axial: The axial force, in kN/m, with compression positive.
        inward_displacement: The displacement toward the axis, in m.
        tangential_displacement: The clockwise displacement, in m.
        max_moment: The greatest absolute moment, in kN·m/m.
        max_shear: The greatest absolute shear force, in kN/m.
        max_axial: The greatest absolute axial force, in kN/m.
        max_diameter_change: The greatest absolute change of any diameter, in m.
    """

    moment: Array
    shear: Array
    axial: Array
    inward_displacement: Array
    tangential_displacement: Array

    KEYS: ClassVar = MAXIMA | {
        "max_diameter_change": "m",
        "angle": "°",
        "moment": "kN·m/m",
        "shear": "kN/m",
        "axial": "kN/m",
        "inward_displacement": "m",
        "tangential_displacement": "m",
    }

    @property
    def angle(self) -> Array:
        return ANGLES

    @property
    def max_moment(self) -> Real:
        return np.abs(self.moment).max(axis=-1)

    @property
    def max_shear(self) -> Real:
        return np.abs(self.shear).max(axis=-1)

    @property
    def max_axial(self) -> Real:
        return np.abs(self.axial).max(axis=-1)

    @property
    def max_diameter_change(self) -> Real:
        inward = self.inward_displacement
        return np.abs(inward + np.roll(inward, POINTS // 2, axis=-1)).max(axis=-1)

    def peak_angle(self, force: str) -> Real:
        """Where a force is greatest in absolute value.

        Args:
            force: `"moment"`, `"shear"` or `"axial"`.

        Returns:
            The angle from the crown, in degrees from 0 to 180. The other half of the ring mirrors it.
        """
        return self.angle[np.abs(getattr(self, force)[..., : POINTS // 2 + 1]).argmax(axis=-1)]


@dataclass(frozen=True, kw_only=True)
class RingResponse(RingValues):
    """The `RingValues` of a Fourier series, each summed on first use.

    Attributes:
        modes: The amplitude of each mode of the displacements and the forces.
        warnings: Where the case lies outside the method's range.
    """

    modes: RingModes
    warnings: tuple[Caution, ...] = ()

    def _maximum(self, force: str, wave: Callable[[Array], Array]) -> Real:
        """A force's greatest size around the ring.

        For many sections, it is found without keeping all their values.
        """
        amplitudes = getattr(self.modes, force)
        return _greatest(amplitudes, wave) if amplitudes.ndim > 1 else np.abs(getattr(self, force)).max()

    @cached_property
    def max_moment(self) -> Real:
        return self._maximum("moment", np.sin)

    @cached_property
    def max_shear(self) -> Real:
        return self._maximum("shear", np.cos)

    @cached_property
    def max_axial(self) -> Real:
        return self._maximum("axial", np.sin)

    @cached_property
    def moment(self) -> Array:  # type: ignore[override]
        return _sine_sum(self.modes.moment)

    @cached_property
    def shear(self) -> Array:  # type: ignore[override]
        return _cosine_sum(self.modes.shear)

    @cached_property
    def axial(self) -> Array:  # type: ignore[override]
        return _sine_sum(self.modes.axial)

    @cached_property
    def inward_displacement(self) -> Array:  # type: ignore[override]
        return _sine_sum(self.modes.inward)

    @cached_property
    def tangential_displacement(self) -> Array:  # type: ignore[override]
        return _cosine_sum(self.modes.tangential)


@dataclass(frozen=True, kw_only=True)
class PeakForces(Result):
    """The greatest forces in a ring, for each metre of tunnel.

    Attributes:
        max_moment: The greatest absolute moment, in kN·m/m.
        max_shear: The greatest absolute shear force, in kN/m.
        max_axial: The greatest absolute axial force, in kN/m.
    """

    max_moment: Real
    max_shear: Real
    max_axial: Real

    KEYS: ClassVar = MAXIMA


@dataclass(frozen=True, kw_only=True)
class NormalisedForces(Result):
    """A ring's greatest forces as strains, for each m/s of the velocity spectrum.

    Attributes:
        moment: `M*`, in s/m.
        shear: `Q*`, in s/m.
        axial: `N*`, in s/m.
    """

    moment: Real
    shear: Real
    axial: Real

    KEYS: ClassVar = {"moment": "s/m", "shear": "s/m", "axial": "s/m"}


def normalised_forces(
    *, forces: RingResponse | PeakForces, section: RingSection, velocity_spectrum: Real
) -> NormalisedForces:
    """A ring's greatest forces in the normalised form of Shiba & Okamoto's eq. 25.

    `M*` is the strain at the inner face of the ring of uniform stiffness, over Sv. `Q*` and `N*` are the
    forces over EA·Sv. The arguments broadcast.

    Args:
        forces: Any result with the ring's `max_moment`, `max_shear` and `max_axial`.
        section: The lining that those forces are in.
        velocity_spectrum: The Sv that gave them, in m/s.

    Returns:
        `NormalisedForces`, whose `moment`, `shear` and `axial` are in s/m.
    """
    scale = section.axial_stiffness * POSITIVE.check("velocity_spectrum", velocity_spectrum)
    fibre = section.thickness / (2 * section.radius - section.thickness) - section.kappa
    return NormalisedForces(
        moment=forces.max_moment * fibre / (section.kappa * section.radius * scale),
        shear=forces.max_shear / scale,
        axial=forces.max_axial / scale,
    )
