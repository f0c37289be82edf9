"""Phase velocities of the fundamental Rayleigh and Love modes, computed or measured."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import POSITIVE, Array, InputError, Range, Real
from tunnelkit.core.result import Caution, Result
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.ground.velocities import pressure_velocity
from tunnelkit.seismic.fundamental_mode import Media, Test, love_test, lowest_velocity, rayleigh_test


def _media(ground: Ground, *, pressure: bool) -> Media:
    if ground.bedrock is None:
        raise InputError("surface waves need an elastic bedrock")
    materials: list[tuple[Layer | Bedrock, str]] = [
        (x, f"layer {ground.label(i)}") for i, x in enumerate(ground.layers)
    ]
    rock = ground.bedrock
    thickness, density, vs = (
        np.array(column, float)[::-1, None]
        for column in (
            ground.values("thickness"),
            [*ground.values("density"), rock.density],
            [*ground.values("vs"), rock.vs],
        )
    )
    vp = [pressure_velocity(*x) if pressure else np.inf for x in [(rock, "the bedrock"), *materials[::-1]]]
    return Media(thickness, density * vs**2, vs, np.array(vp)[:, None])


def _velocity(test: Test, media: Media, period: Real) -> Array:
    periods = np.asarray(POSITIVE.check("period", period))
    return lowest_velocity(test, media, 2 * np.pi / periods.ravel()).reshape(periods.shape)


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
    return _velocity(rayleigh_test, _media(ground, pressure=True), period)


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
    return _velocity(love_test, _media(ground, pressure=False), period)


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
    periods = np.atleast_1d(POSITIVE.check("period", period))
    given = {"rayleigh": rayleigh, "love": love}
    measured = {wave: np.atleast_1d(POSITIVE.check(wave, c)) for wave, c in given.items() if c is not None}
    for wave, curve in measured.items():
        if curve.shape != periods.shape:
            raise InputError(f"{wave} must hold {periods.size} values, one for each period")
    curves = {
        w: measured[w] if w in measured else solve(ground=ground, period=periods)
        for w, solve in SOLVERS.items()
    }
    return Dispersion(ground=ground, period=periods, measured=tuple(measured), **curves)
