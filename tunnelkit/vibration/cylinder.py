"""A thick tube in endless ground, under a load on its invert: the exact solution, by Bessel functions.

Each of three potentials goes as Z_n(qr)·exp(inα + iky), with α from the invert. The first is that of P waves,
the second of S waves that move in the plane, and the third of the other S waves.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ive, kv

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Numbers
from tunnelkit.ground.curves import damped_modulus


class Medium(NamedTuple):
    """A material at one frequency: its damped λ and G, and the squares of its P and its S wavenumber."""

    lame: complex
    shear: complex
    p: complex
    s: complex

    @classmethod
    def of(cls, medium: Array, frequency: float) -> "Medium":
        """Make the medium at a frequency from an array of its density, λ, G and damping."""
        lame, shear = (complex(damped_modulus(x, medium[3])) for x in medium[1:3])
        inertia = medium[0] * (2 * np.pi * frequency) ** 2
        return cls(lame, shear, inertia / (lame + 2 * shear), inertia / shear)

    def decays(self, wavenumber: Array) -> tuple[Numbers, Numbers]:
        """The rates at which P and S waves decay across the direction of a `wavenumber`."""
        return np.sqrt(wavenumber**2 - self.p), np.sqrt(wavenumber**2 - self.s)


def _bessel(x: Numbers, orders: int, outward: bool) -> tuple[Numbers, Numbers]:
    """The Bessel function K_n(x) if `outward`, or else I_n(x), and x times its slope, each as (order, x).

    Each recurrence runs the way that is stable.
    """
    values = np.empty((orders + 1, len(x)), complex)
    if outward:
        values[:2] = kv([[0], [1]], x)
        for n in range(1, orders):
            values[n + 1] = values[n - 1] + 2 * n / x * values[n]
    else:
        values[-2:] = ive([[orders - 1], [orders]], x) * np.exp(x.real)
        for n in range(orders - 1, 0, -1):
            values[n - 1] = values[n + 1] + 2 * n / x * values[n]
    return values[:-1], np.arange(orders)[:, None] * values[:-1] + (-x if outward else x) * values[1:]


def _fields(medium: Medium, k: Array, r: float, orders: int, outward: bool) -> Numbers:
    """The fields u_r, u_α, u_y, σ_rr, σ_rα and σ_ry of each potential, as (6, 3, order, wavenumber)."""
    turn = 1j * np.arange(orders)[:, None] / r
    axial = 1j * k
    found = []
    for kind, q in enumerate(medium.decays(k)):
        z, slope = _bessel(q * r, orders, outward)
        slope /= r
        bend = (q**2 - turn**2) * z - slope / r
        around = turn * z
        growth = turn * (slope - z / r)
        # Each is a movement, and its slope along the radius.
        shapes = [((slope, around, axial * z), (bend, growth, axial * slope))]
        if kind:
            shapes = [
                ((around, -slope, 0 * z), (growth, -bend, 0 * z)),
                (
                    (axial * slope, axial * around, -(q**2) * z),
                    (axial * bend, axial * growth, -(q**2) * slope),
                ),
            ]
        for moved, slopes in shapes:
            radial = 2 * medium.shear * slopes[0] - (0 if kind else medium.lame * medium.p * z)
            hoop = medium.shear * (slopes[1] - moved[1] / r + turn * moved[0])
            found.append([*moved, radial, hoop, medium.shear * (slopes[2] + axial * moved[0])])
    return np.swapaxes(found, 0, 1)


class TubeResponse(NamedTuple):
    """The ground's `potentials` (3, order, wavenumber) for n ≥ 0, with that of n = 0 halved.

    The second is odd in n, and the others even. `invert` is the movement under the load.
    """

    ground: Medium
    wavenumber: Array
    potentials: Numbers
    invert: Numbers

    def down_at(self, offset: float, below: float) -> Numbers:
        """The downward movement of a point that is `offset` m to the side of the axis, and `below` m under
        it.
        """
        orders = self.potentials.shape[1]
        angle = np.arctan2(-offset, below)
        fields = _fields(self.ground, self.wavenumber, float(np.hypot(offset, below)), orders, True)
        radial, around = (fields[:2] * self.potentials).sum(axis=1)
        turns = np.arange(orders) * angle
        return 2 * (np.cos(angle) * np.cos(turns) @ radial - 1j * np.sin(angle) * np.sin(turns) @ around)


def loaded_tube(
    ground: Medium, lining: Medium, radii: tuple[float, float], k: Array, orders: int
) -> TubeResponse:
    """The response of a tube in endless ground to 1 kN/m that varies as cos ky.

    The `radii` are the inner and the outer.
    """
    inner, outer = (np.hstack([_fields(lining, k, r, orders, way) for way in (False, True)]) for r in radii)
    soil = _fields(ground, k, radii[1], orders, True)
    system = np.vstack([np.hstack([outer, -soil]), np.hstack([inner[3:], 0 * soil[3:]])])
    system[3:] *= radii[1] / abs(lining.shear)
    scale = np.abs(system).max(axis=0)
    load = -np.eye(9)[6] / (2 * np.pi * radii[0]) * radii[1] / abs(lining.shear)
    found = np.moveaxis(np.linalg.solve(np.moveaxis(system / scale, (0, 1), (2, 3)), load), 2, 0) / scale
    found[:, 0] /= 2
    return TubeResponse(ground, k, found[6:], 2 * (inner[0] * found[:6]).sum(axis=(0, 1)))
