"""Pipe-in-Pipe in layered ground, after Hussein, Gupta, Hunt and others.

The tunnel is solved in endless ground. Its waves are then taken as plane waves, and sent through the layers.
Waves that come back to the tunnel pass through it as if it were soil.
"""

from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from tunnelkit.core.checks import Array, InputError
from tunnelkit.core.defaults.vibration import LEAST_DAMPING
from tunnelkit.fem.assembly import Numbers
from tunnelkit.vibration import strata
from tunnelkit.vibration.cylinder import Medium, TubeResponse, loaded_tube
from tunnelkit.vibration.section import Pipe, VibrationSection
from tunnelkit.vibration.wavenumbers import Receptances, wavenumbers

MOST_WAVES = 2_000_000
"""The plane waves at one frequency. A far point in slow ground needs the most."""


def surrounding(section: VibrationSection) -> Array:
    """Density, λ, G and damping of the one soil that stands for all those beside the tunnel."""
    tunnel = section.tunnel
    return section.media_at(tunnel.depth + tunnel.radius * np.linspace(-0.99, 0.99, 100)).mean(axis=1)


def _passage(section: VibrationSection, frequency: float, depths: Array, k: Array, surface: bool) -> Numbers:
    """The transfer from the waves that leave the tunnel's crown and invert to the downward movement at each
    depth.

    Its shape is (wavenumber, depth, 4). Beside the tunnel it holds only what the layers send back.
    """
    tunnel = section.tunnel
    ground = section.ground
    own = Medium.of(surrounding(section), frequency)
    top, bottom = tunnel.depth - tunnel.radius, tunnel.depth + tunnel.radius
    outside = [z for z in ground.boundaries if not top < z < bottom]
    levels = np.unique(np.round([*outside, top, bottom, *depths], 4))
    first, last, *read = np.searchsorted(levels, np.round([top, bottom, *depths], 4))

    def medium(depth: float) -> Medium:
        return own if top < depth < bottom else Medium.of(section.media_at(np.array(depth)), frequency)

    layers = [strata.layer(medium((a + b) / 2), k, b - a) for a, b in pairwise(levels)]
    loads = np.zeros((len(levels), len(k), 2, 4), complex)
    loads[first : first + 2, ..., :2] += layers[first][..., :2].reshape(-1, 2, 2, 2).swapaxes(0, 1)
    loads[last - 1 : last + 1, ..., 2:] += layers[last - 1][..., 2:].reshape(-1, 2, 2, 2).swapaxes(0, 1)
    loads[first, ..., :2] += strata.half_space(own, k, -1)
    loads[last, ..., 2:] += strata.half_space(own, k, 1)
    above = 0.0 if surface else strata.half_space(medium(0), k, -1)
    below = strata.half_space(medium(np.inf), k, 1) if ground.bedrock else None
    return strata.solve(layers, above, below, loads)[read, :, 1].swapaxes(0, 1)


def _series(terms: Numbers, x: Numbers) -> tuple[Numbers, Numbers]:
    """The sum Σ terms·xⁿ, and the same at −x. The `terms` have the shape (order, ...)."""
    square = x * x
    halves = []
    for part in (terms[::2], terms[1::2]):
        total = np.zeros(np.broadcast_shapes(part.shape[1:], x.shape), complex)
        for term in part[::-1]:
            total *= square
            total += term
        halves.append(total)
    return halves[0] + x * halves[1], halves[0] - x * halves[1]


def _plane_waves(tube: TubeResponse, across: Array, radius: float) -> Numbers:
    """The radial and downward movement at the crown's level and the invert's: (4, wavenumber, across)."""
    k = tube.wavenumber[:, None]
    amplitudes = []
    radial = np.maximum(np.hypot(k, across), 1e-12)
    decays = tube.ground.decays(radial)
    for kinds, q, decay in zip((slice(1), slice(1, 3)), tube.ground.decays(k), decays, strict=True):
        terms = tube.potentials[kinds].swapaxes(0, 1)[..., None]
        ratio = (across + decay) / q
        (ahead, back), (over, under) = _series(terms, ratio), _series(terms, 1 / ratio)
        parity = np.array([1, -1, 1])[kinds, None, None]
        amplitudes.append(
            np.exp(-decay * radius) / (2 * decay) * [back + parity * under, over + parity * ahead]
        )
    found = []
    for side, sense in enumerate((-1, 1)):
        (p,), (turning, s) = (each[side] for each in amplitudes)
        found.append(
            1j * radial * p - (sense * decays[1] * across * turning + k * decays[1] ** 2 * s) / radial
        )
        found.append(-sense * decays[0] * p - 1j * (across * turning + sense * k * decays[1] * s))
    return np.array(found)


def pipe_in_pipe(
    section: VibrationSection,
    pipe: Pipe,
    points: Array,
    frequency: float,
    *,
    along: float = 0.0,
    fineness: float = 1.0,
    surface: bool = True,
) -> Receptances:
    """The receptances at `points` (offset, depth), on a grid that serves a point load up to `along` m away.

    A greater `fineness` takes more wavenumbers. With no `surface` the ground goes on upward without end.
    """
    tunnel = section.tunnel
    _, vs, vp, damping = section.media.T
    omega = 2 * np.pi * frequency
    own = Medium.of(surrounding(section), frequency)
    below = points[:, 1] - tunnel.depth
    width = max(damping.min(), LEAST_DAMPING) / fineness
    beside = np.round(np.abs(below), 4) < round(tunnel.radius, 4)
    gap = max(np.abs(np.abs(below) - tunnel.radius).min(), tunnel.radius / 2)
    span = omega / vp.max(), 1.1 * omega / vs.min() + 7 * fineness / gap
    # The integral of a train's energy along the tunnel is far smoother than one of a phase.
    k, weights = wavenumbers(*span, width if along else 3 * width, along)
    across, steps = wavenumbers(*span, width, np.abs(points[:, 0]).max() + tunnel.radius)
    if (waves := len(k) * len(across)) > MOST_WAVES:
        raise InputError(
            f"Pipe-in-Pipe would need {waves:,} plane waves at {frequency:.3g} Hz, and the limit is"
            f" {MOST_WAVES:,}; lower the highest frequency, or bring the receivers nearer"
        )
    orders = int(abs(own.s) ** 0.5 * tunnel.radius + 10 * fineness)
    radii = tunnel.radius - pipe.thickness, tunnel.radius
    tube = loaded_tube(own, Medium.of(pipe.medium, frequency), radii, k, min(orders, 60))

    depths, level = np.unique(points[:, 1], return_inverse=True)
    table = wavenumbers(span[0], 1.5 * span[1], width / 2, tunnel.depth)[0].clip(1e-9)
    passage = CubicSpline(table, _passage(section, frequency, depths, table, surface))(
        np.hypot(k[:, None], across)
    )
    arriving = np.einsum("kxdw,wkx->dkx", passage, _plane_waves(tube, across, tunnel.radius))
    moved = np.array(
        [arriving[i] @ (2 * steps * np.cos(across * x)) for i, x in zip(level, points[:, 0], strict=True)]
    )
    for index in np.flatnonzero(beside):
        moved[index] += tube.down_at(points[index, 0], below[index])
    return Receptances(frequency, k, weights, tube.invert, moved)
