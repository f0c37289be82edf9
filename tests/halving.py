"""Phase velocities by plain halving on the count of modes: slow, and the reference for the solver."""

from typing import NamedTuple

import numpy as np

SCAN, HALVINGS = 24, 36


class _Medium(NamedTuple):
    thickness: float
    modulus: float
    vs: float
    vp: float


def _media(ground):
    """From the half-space up."""
    for x in [ground.bedrock, *ground.layers[::-1]]:
        yield _Medium(getattr(x, "thickness", np.inf), x.density * x.vs**2, x.vs, x.vp)


def _tanh_ratio(square, half):
    """tanh(ν·half)/ν for ν² = `square`: a tangent where the wave travels."""
    x = np.maximum(np.sqrt(np.abs(square)) * half, 1e-100)
    return half * np.where(square > 0, np.tanh(x), np.tan(x)) / x


def _love_is_stable(media, omega, k):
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


def _face_stiffness(medium, k, s2, f, df, g, dg):
    """xx, xz and zz of a lower face, from the P and S potentials f, g and their slopes on it."""
    inertia = k**2 - s2
    scale = medium.modulus / (k**2 * f * g - df * dg)
    return scale * np.array([inertia * df * g, 2 * k * df * dg - k * (k**2 + s2) * f * g, inertia * f * dg])


def _is_positive(matrix):
    xx, xz, zz = matrix
    return (xx > 0) & (xx * zz > xz**2)


def _rayleigh_is_stable(media, omega, k):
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


def is_stable(wave, ground, omega, velocity):
    test = {"rayleigh": _rayleigh_is_stable, "love": _love_is_stable}[wave]
    return test(list(_media(ground)), omega, omega / velocity)


def halved_velocity(wave, ground, period):
    media, omega = list(_media(ground)), 2 * np.pi / np.reshape(period, (-1, 1))
    slowest = 0.5 * np.sqrt(min(m.modulus for m in media) / max(m.modulus / m.vs**2 for m in media))
    trials = np.geomspace(slowest, media[0].vs * (1 - 1e-12), SCAN)
    passed = ~is_stable(wave, ground, omega, trials)
    first = np.argmax(passed, axis=1)[:, None]
    low, high = trials[np.maximum(first - 1, 0)], trials[first]
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        stable = is_stable(wave, ground, omega, middle)
        low, high = np.where(stable, middle, low), np.where(stable, high, middle)
    return np.ma.masked_array(high.ravel(), ~passed.any(axis=1))
