"""Phase velocities of the fundamental Rayleigh and Love modes.

Haskell's layer matrices are used in their stiffness form, which holds only tanh and so cannot overflow. For a
wavenumber k, the column's stiffness is positive definite exactly while ω is below its lowest natural
frequency (Wittrick and Williams). The fundamental mode is the velocity at which that ends. No sign change is
looked for, so two close roots cannot be missed, and each period is solved by itself.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tunnelkit.checks import POSITIVE, Array, InputError, Range, Real
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.ground.velocities import pressure_velocity
from tunnelkit.result import Caution, Result

Mask = NDArray[np.bool_]
SCAN, HALVINGS = 24, 36


class _Medium(NamedTuple):
    thickness: float
    modulus: float
    vs: float
    vp: float


def _media(ground: Ground, *, pressure: bool) -> Iterator[_Medium]:
    """From the half-space up."""
    if ground.bedrock is None:
        raise InputError("surface waves need an elastic bedrock")
    materials: list[tuple[Layer | Bedrock, str]] = [
        (x, f"layer {ground.label(i)}") for i, x in enumerate(ground.layers)
    ]
    rock = ground.bedrock
    columns = (
        [*ground.values("thickness"), np.inf],
        [*ground.values("density"), rock.density],
        [*ground.values("vs"), rock.vs],
        [*materials, (rock, "the bedrock")],
    )
    for thickness, density, vs, material in reversed(list(zip(*columns, strict=True))):
        yield _Medium(thickness, density * vs**2, vs, pressure_velocity(*material) if pressure else np.inf)


def _tanh_ratio(square: Array, half: float) -> Array:
    """tanh(ν·half)/ν for ν² = `square`: a tangent where the wave travels."""
    x = np.maximum(np.sqrt(np.abs(square)) * half, 1e-100)
    return half * np.where(square > 0, np.tanh(x), np.tan(x)) / x


def _love_is_stable(media: list[_Medium], omega: Array, k: Array) -> Mask:
    rock, *layers = media
    below, stable = (
        rock.modulus * np.sqrt(np.maximum(k**2 - (omega / rock.vs) ** 2, 0)),
        np.ones(k.shape, bool),
    )
    for layer in layers:
        s2 = k**2 - (omega / layer.vs) ** 2
        t = _tanh_ratio(s2, layer.thickness / 2)
        direct, across = layer.modulus * (s2 * t + 1 / t) / 2, layer.modulus * (s2 * t - 1 / t) / 2
        # Half a wavelength inside the layer is a mode even with both faces held.
        stable &= (-s2 * layer.thickness**2 < np.pi**2) & (direct + below > 0)
        below = direct - across**2 / np.where(stable, direct + below, np.inf)
    return stable & (below > 0)


def _face_stiffness(medium: _Medium, k: Array, s2: Array, f: Real, df: Real, g: Real, dg: Real) -> Array:
    """xx, xz and zz of a lower face, from the P and S potentials f, g and their slopes on it."""
    inertia = k**2 - s2
    scale = medium.modulus / (k**2 * f * g - df * dg)
    return scale * np.array([inertia * df * g, 2 * k * df * dg - k * (k**2 + s2) * f * g, inertia * f * dg])


def _is_positive(matrix: Array) -> Mask:
    xx, xz, zz = matrix
    return (xx > 0) & (xx * zz > xz**2)


def _rayleigh_is_stable(media: list[_Medium], omega: Array, k: Array) -> Mask:
    rock, *layers = media
    p, s = (np.sqrt(np.maximum(k**2 - (omega / v) ** 2, 0)) for v in (rock.vp, rock.vs))
    below, stable = -_face_stiffness(rock, k, s**2, 1, -p, 1, -s), np.ones(k.shape, bool)
    for layer in layers:
        p2, s2 = k**2 - (omega / layer.vp) ** 2, k**2 - (omega / layer.vs) ** 2
        # A layer with held faces has a mode if a whole S wavelength fits in it. If none does, its halves
        # have no mode of their own, and the pivots tell all.
        stable &= -s2 * layer.thickness**2 < (2 * np.pi) ** 2
        tp, ts = _tanh_ratio(p2, layer.thickness / 4), _tanh_ratio(s2, layer.thickness / 4)
        even = _face_stiffness(layer, k, s2, 1, p2 * tp, ts, 1)
        odd = _face_stiffness(layer, k, s2, tp, 1, 1, s2 * ts)
        direct, (a, b, c) = (even + odd) / 2, (even - odd) / 2
        for _ in range(2):
            xx, xz, zz = pivot = direct + below
            stable &= _is_positive(pivot)
            carried = np.array(
                [
                    a * a * zz - 2 * a * b * xz + b * b * xx,
                    a * b * zz - (a * c + b * b) * xz + b * c * xx,
                    b * b * zz - 2 * b * c * xz + c * c * xx,
                ]
            )
            below = direct - carried / np.where(stable, xx * zz - xz**2, np.inf)
            below[1] *= -1  # The upper face mirrors the lower.
    return stable & _is_positive(below)


def _lowest_velocity(
    is_stable: Callable[[list[_Medium], Array, Array], Mask], media: list[_Medium], period: Real
) -> Array:
    periods = np.asarray(POSITIVE.check("period", period))
    omega = 2 * np.pi / periods.reshape(-1, 1)
    # Rayleigh's quotient puts every mode above 0.68·√(least G / greatest ρ).
    slowest = 0.5 * np.sqrt(min(m.modulus for m in media) / max(m.modulus / m.vs**2 for m in media))
    trials = np.geomspace(slowest, media[0].vs * (1 - 1e-12), SCAN)
    passed = ~is_stable(media, omega, omega / trials)
    first = np.argmax(passed, axis=1)[:, None]
    low, high = trials[np.maximum(first - 1, 0)], trials[first]
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        stable = is_stable(media, omega, omega / middle)
        low, high = np.where(stable, middle, low), np.where(stable, high, middle)
    return np.ma.masked_array(high.reshape(periods.shape), ~passed.any(axis=1))


def rayleigh_velocity(*, ground: Ground, period: Real) -> Array:
    """The phase velocity of the fundamental Rayleigh mode.

    The layers are level, elastic and undamped, on an elastic half-space. Haskell's layer matrices are solved
    in their stiffness form.

    Args:
        ground: The ground, with a `bedrock`. It and every layer need `density`, `vs`, and `vp` or `poisson`.
        period: The wave's period, in s. It may be an array.

    Returns:
        The velocity at each period, in m/s, masked where the wave leaks into the bedrock.
    """
    return _lowest_velocity(_rayleigh_is_stable, list(_media(ground, pressure=True)), period)


def love_velocity(*, ground: Ground, period: Real) -> Array:
    """The phase velocity of the fundamental Love mode.

    The layers are level, elastic and undamped, on an elastic half-space. There is no Love wave unless some
    layer is slower than the bedrock.

    Args:
        ground: The ground, with a `bedrock`. Every layer needs `density` and `vs`.
        period: The wave's period, in s. It may be an array.

    Returns:
        The velocity at each period, in m/s, masked where no wave stays in the layers.
    """
    return _lowest_velocity(_love_is_stable, list(_media(ground, pressure=False)), period)


@dataclass(frozen=True, kw_only=True)
class Dispersion(Result):
    """The phase velocities of both surface waves. Each is masked where there is no such wave.

    Attributes:
        period: The periods, in s.
        rayleigh: The Rayleigh wave's velocity at each, in m/s.
        love: The Love wave's velocity at each, in m/s.
        measured: The names of the curves that were given, and not computed.
    """

    ground: Ground
    period: Array
    rayleigh: Array
    love: Array
    measured: tuple[str, ...]

    KEYS: ClassVar = {"period": "s", "rayleigh": "m/s", "love": "m/s", "measured": ""}

    @property
    def warnings(self) -> tuple[Caution, ...]:
        gaps = {wave: self.period[np.ma.getmaskarray(getattr(self, wave))] for wave in SOLVERS}
        return tuple(
            Caution(f"waves.warning.{wave}", {"first": gap.min(), "last": gap.max()})
            for wave, gap in gaps.items()
            if gap.size
        )

    def period_range(self, wave: str) -> tuple[float, float]:
        return (self.period.min(), self.period.max()) if wave in self.measured else (0, np.inf)

    def velocity(self, wave: str, period: Array) -> Array:
        """A wave's phase velocity at other periods.

        A computed curve is solved anew. A measured one is read along straight lines against the logarithm of
        the period, and a period outside it is refused.

        Args:
            wave: `"rayleigh"` or `"love"`.
            period: The periods, in s.

        Returns:
            The velocity at each, in m/s.
        """
        if wave not in self.measured:
            return SOLVERS[wave](ground=self.ground, period=period)
        first, last = self.period_range(wave)
        Range(at_least=first, at_most=last).check("period within the measured curve", period)
        order = np.argsort(self.period)
        return np.interp(np.log(period), np.log(self.period[order]), getattr(self, wave)[order])


SOLVERS = {"rayleigh": rayleigh_velocity, "love": love_velocity}


def dispersion(
    *, ground: Ground, period: Real, rayleigh: Real | None = None, love: Real | None = None
) -> Dispersion:
    """The phase velocities of Rayleigh and Love waves, computed or measured.

    Args:
        ground: The ground, as `rayleigh_velocity` and `love_velocity` need it for a curve that is not given.
        period: The periods, in s.
        rayleigh: A measured velocity for each period, in m/s. None computes the fundamental mode's.
        love: The same for Love waves, in m/s.

    Returns:
        A `Dispersion`, with `rayleigh` and `love` in m/s at each `period`. It warns where there is no wave.
    """
    periods, given = np.atleast_1d(POSITIVE.check("period", period)), {"rayleigh": rayleigh, "love": love}
    measured = {wave: np.atleast_1d(POSITIVE.check(wave, c)) for wave, c in given.items() if c is not None}
    for wave, curve in measured.items():
        if curve.shape != periods.shape:
            raise InputError(f"{wave} must hold {periods.size} values, one for each period")
    curves = {
        w: measured[w] if w in measured else solve(ground=ground, period=periods)
        for w, solve in SOLVERS.items()
    }
    return Dispersion(ground=ground, period=periods, measured=tuple(measured), **curves)
