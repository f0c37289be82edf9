"""Vertical shear waves in a damped, linear column, frequency by frequency."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
import scipy

from tunnelkit.core.checks import Array, Real
from tunnelkit.ground.column import Column, locate
from tunnelkit.ground.curves import damped_modulus
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.site.long_transform import Complex, history, peaks

AppliedAt = Literal["outcrop", "within", "surface"]

BLOCK = 128
BAND = 96 * BLOCK
"""This many frequencies are worked at once, so that a long record's arrays stay in the processor's cache."""
GREATEST_GAIN = 30
"""The most that a wave may be amplified on its way down.

Going down from a surface record undoes the damping, which grows exponentially with frequency.
"""


def _velocity(modulus: Real, density: Real, damping: Real) -> Complex:
    return np.sqrt(damped_modulus(modulus / density, damping))


class ShearWaves:
    """The response to a record padded to `size` samples.

    At each sublayer's top the two waves are `rising` and `falling` times exp(iω·delay), where delay is the
    complex travel time from the surface. Only differences of delay are ever exponentiated, so a deep, damped
    column does not overflow.
    """

    def __init__(
        self, column: Column, modulus: Array, damping: Array, record: Record, applied_at: AppliedAt, size: int
    ) -> None:
        self.column = column
        self.size = size
        self.omega = 2 * np.pi * scipy.fft.rfftfreq(size, record.time_step)
        self.omega[0] = 1e-2 * self.omega[1]  # Strain per acceleration has a limit at rest; stay next to it.
        self.per_omega = 1 / self.omega
        self.even = True
        self.velocity = _velocity(modulus, column.density, damping)
        self.delay = np.append(0, np.cumsum(column.thickness / self.velocity))
        self.rising, self.falling = self._descend()

        self.motion = scipy.fft.rfft(record.acceleration, size)
        self.reference = self.delay[-1]
        self.guard = np.ones_like(self.omega)
        if applied_at == "surface":
            self.reference = 0
            # Past the greatest gain, that frequency is held at it. The floor keeps exp() finite further on.
            growth = -self.omega * self.delay[-1].imag
            self.guard = np.exp(np.minimum(np.log(GREATEST_GAIN) - growth, 0)) * (growth < 300)
            self.omega = np.where(growth < 300, self.omega, self.omega[0])
            self.per_omega = 1 / self.omega
            self.even = bool(growth[-1] < 300)
        base = self.rising[-1] + (self.rising if applied_at == "outcrop" else self.falling)[-1]
        self.motion *= self.guard / (2 if applied_at == "surface" else base)

    def _shifts(self, delay: complex, factor: complex = 1) -> Iterator[tuple[slice, Complex]]:
        """Yield factor·exp(iω·delay) for each band of frequencies.

        Where they are evenly spaced, the first band is the outer product of two short series, and each other
        is a multiple of it.
        """
        count = len(self.omega)
        turn = 1j * delay
        if not self.even or count < 2 * BLOCK:
            yield slice(None), factor * np.exp(turn * self.omega)
            return
        step = turn * self.omega[1]
        coarse, fine = np.exp(step * np.arange(0, min(count, BAND), BLOCK)), np.exp(step * np.arange(BLOCK))
        first = (factor * coarse[:, None] * fine).ravel()[:count]
        for start in range(BAND, count, BAND):
            yield slice(start, start + BAND), first[: count - start] * np.exp(step * start)
        # The first band comes last, so that the caller may overwrite it.
        first[0] = factor * np.exp(turn * self.omega[0])
        yield slice(BAND), first

    def _descend(self) -> tuple[Complex, Complex]:
        bedrock = self.column.ground.bedrock
        impedance = self.column.density * self.velocity
        rock = bedrock and bedrock.density * _velocity(bedrock.vs**2, 1, bedrock.damping)
        ratios = np.append(impedance[:-1] / impedance[1:], 0 if rock is None else impedance[-1] / rock)
        rising, falling = np.empty((2, len(ratios) + 1, len(self.omega)), complex)
        rising[0] = falling[0] = 1
        for i, (ratio, crossing) in enumerate(zip(ratios, np.diff(self.delay), strict=True)):
            for band, arriving in self._shifts(-2 * crossing):
                arriving *= falling[i, band]
                exchanged = arriving - rising[i, band]
                exchanged *= (1 - ratio) / 2
                np.add(rising[i, band], exchanged, out=rising[i + 1, band])
                np.subtract(arriving, exchanged, out=falling[i + 1, band])
        return rising, falling

    def _sum(self, index: int, depth: float, motion: Complex, up: complex, down: complex) -> Complex:
        """`up` times the rising wave and `down` times the falling one, at a depth in a sublayer."""
        top = self.delay[index] - self.reference
        inside = (depth - self.column.boundaries[index]) / self.velocity[index]
        total = np.empty_like(motion)
        shifts = zip(self._shifts(top + inside, up), self._shifts(top - inside, down), strict=True)
        for (band, rising), (_, falling) in shifts:
            rising *= self.rising[index, band]
            falling *= self.falling[index, band]
            rising += falling
            np.multiply(rising, motion[band], out=total[band])
        return total

    def _located(self, depth: Array) -> Iterator[tuple[int, float]]:
        return zip(locate(self.column.boundaries, depth), depth, strict=True)

    def history(self, spectrum: Complex) -> Array:
        return history(spectrum, self.size)

    def acceleration(self, depth: float) -> Complex:
        ((i, z),) = self._located(np.array([depth]))
        return self._sum(i, z, self.motion, 1, 1)

    def outcrop(self) -> Complex:
        """The acceleration that the bedrock would have with no soil on it."""
        return 2 * self.motion * self.rising[-1] * np.exp(1j * (self.delay[-1] - self.reference) * self.omega)

    def _gradients(self, depth: Array, modulus: Real | Complex) -> Iterator[Complex]:
        motion = self.motion * self.per_omega
        factor = 1j * modulus / self.velocity
        for i, z in self._located(depth):
            yield self._sum(i, z, motion, factor[i], -factor[i])

    def strains(self, depth: Array) -> Iterator[Complex]:
        return self._gradients(depth, 1)

    def stresses(self, depth: Array) -> Iterator[Complex]:
        """The spectrum of the shear stress at each depth.

        It includes the damping's share, so that the stresses are continuous and in equilibrium.
        """
        return self._gradients(depth, self.column.density * self.velocity**2)

    def displacements(self, depth: Array) -> Iterator[Complex]:
        base = self.acceleration(self.column.boundaries[-1])
        square = self.per_omega**2
        for i, z in self._located(depth):
            moved = self._sum(i, z, self.motion, -1, -1)
            moved += base
            moved *= square
            yield moved

    def peaks(self, spectra: Iterator[Complex]) -> Array:
        return peaks(spectra, self.size)

    def at_instant(self, spectra: Iterator[Complex], sample: int) -> Array:
        """One sample of each history, without the cost of the others."""
        order = np.arange(len(self.omega))
        weight = np.where((order == 0) | (2 * order == self.size), 1, 2) / self.size
        phase = weight * np.exp(2j * np.pi * order * sample / self.size)
        return np.array([(spectrum * phase).real.sum() for spectrum in spectra])
