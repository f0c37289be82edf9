"""The exact first shear mode of a linear, layered column on a rigid base."""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tunnelkit.core.checks import POSITIVE, Array, InputError, Real
from tunnelkit.ground import Ground
from tunnelkit.ground.column import locate
from tunnelkit.seismic.site.free_field import FreeField


def spectral_displacement(*, velocity_spectrum: Real, natural_period: Real) -> Real:
    """The surface displacement of a layer in its first mode (Shiba & Okamoto, eq. 23).

    Uh = 2·Sv·Ts/π², for one uniform layer on a rigid base. The arguments broadcast.

    Args:
        velocity_spectrum: Sv, the design velocity spectrum at the ground's period, in m/s.
        natural_period: The ground's natural period Ts, in s.

    Returns:
        Uh, in m.
    """
    velocity_spectrum = POSITIVE.check("velocity_spectrum", velocity_spectrum)
    return 2 / np.pi**2 * velocity_spectrum * POSITIVE.check("natural_period", natural_period)


@dataclass(frozen=True, kw_only=True)
class FirstMode(FreeField):
    """A `FreeField` in which each layer moves as U = amplitude·cos(phase + wavenumber·(z − top)).

    Attributes:
        wavenumber: ω/Vs of each layer, in 1/m.
        amplitude: The amplitude in each layer, in m.
        phase: The phase at the top of each layer, in radians.
    """

    wavenumber: Array
    amplitude: Array
    phase: Array

    @property
    def velocity_spectrum(self) -> float:
        """The Sv that gives this displacement by eq. 23, in m/s."""
        per_unit = spectral_displacement(velocity_spectrum=1, natural_period=self.natural_period)
        return self.surface_displacement / float(per_unit)

    def _locate(self, depth: ArrayLike) -> tuple[NDArray[np.intp], Array]:
        z = self._inside(depth)
        layer = locate(self.boundaries, z)
        return layer, self.phase[layer] + self.wavenumber[layer] * (z - self.boundaries[layer])

    def displacement(self, depth: ArrayLike) -> Array:
        layer, phase = self._locate(depth)
        return self.amplitude[layer] * np.cos(phase)

    def shear_strain(self, depth: ArrayLike) -> Array:
        layer, phase = self._locate(depth)
        return self.amplitude[layer] * self.wavenumber[layer] * np.sin(phase)

    def shear_stress(self, depth: ArrayLike) -> Array:
        layer, _ = self._locate(depth)
        return self.shear_modulus[layer] * self.shear_strain(depth)


def _descend(advance: Array, impedance: Array) -> tuple[Array, Array]:
    """Phase and amplitude at the top of each layer that keep U and τ continuous, from U = 1 and τ = 0."""
    phase, amplitude = [0.0], [1.0]
    for step, ratio in zip(advance[:-1].tolist(), (impedance[:-1] / impedance[1:]).tolist(), strict=True):
        bottom = phase[-1] + step
        sin, cos = math.sin(bottom), math.cos(bottom)
        # tan(next) = ratio·tan(bottom), written as a shift so that the phase never wraps.
        phase.append(bottom + math.atan((ratio - 1) * sin * cos / (cos**2 + ratio * sin**2)))
        amplitude.append(amplitude[-1] * math.hypot(cos, ratio * sin))
    return np.array(phase), np.array(amplitude)


def exact_period(travel_time: Array, impedance: Array) -> float:
    """The first period on a rigid base, in s, of layers with these h/Vs and ρ·Vs."""

    def past_base(omega: float) -> float:
        phase, _ = _descend(omega * travel_time, impedance)
        return float(phase[-1] + omega * travel_time[-1] - np.pi / 2)

    # The phase at the base rises with frequency, so its only crossing of π/2 is the first mode.
    # By the Illinois rule: to import a root finder would double the time of a closed-form run.
    kept, last = 0.0, float(np.pi / travel_time.max())
    at_kept, at_last = -np.pi / 2, past_base(last)
    for step in count():
        if abs(last - kept) <= 1e-15 * last or not at_last:
            break
        # Halving ends what the rule has not, as across a very sharp contrast.
        trial = last - at_last * (last - kept) / (at_last - at_kept) if step < 30 else (kept + last) / 2
        if ((at_trial := past_base(trial)) > 0) == (at_last > 0):
            at_kept /= 2
        else:
            kept, at_kept = last, at_last
        last, at_last = trial, at_trial
    return 2 * np.pi / last


def first_mode(
    *, ground: Ground, surface_displacement: float | None = None, velocity_spectrum: float | None = None
) -> FirstMode:
    """The exact first shear mode of linear, layered ground on a rigid base.

    One layer gives Shiba & Okamoto's eqs. 14, 15 and 24. Give exactly one of the two scales.

    Args:
        ground: The ground. Every layer needs `density` and `vs`.
        surface_displacement: The displacement of the surface to scale the mode to, in m.
        velocity_spectrum: Sv, in m/s, which scales the surface to 2·Sv·Ts/π² (eq. 23).

    Returns:
        A `FirstMode`, which is a free field with its `natural_period` in s and its `surface_displacement` in
        m.
    """
    density, vs = ground.values("density"), ground.values("vs")
    travel_time = ground.values("thickness") / vs
    impedance = density * vs
    period = exact_period(travel_time, impedance)
    omega = 2 * np.pi / period
    if velocity_spectrum is not None and surface_displacement is None:
        scale = spectral_displacement(velocity_spectrum=velocity_spectrum, natural_period=period)
    elif surface_displacement is not None and velocity_spectrum is None:
        scale = POSITIVE.check("surface_displacement", surface_displacement)
    else:
        raise InputError("give exactly one of surface_displacement and velocity_spectrum")
    phase, amplitude = _descend(omega * travel_time, impedance)
    return FirstMode(
        natural_period=period,
        surface_displacement=float(scale),
        boundaries=ground.boundaries,
        shear_modulus=impedance * vs,
        wavenumber=omega / vs,
        amplitude=scale * amplitude,
        phase=phase,
    )
