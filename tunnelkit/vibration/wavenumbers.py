"""What both models of the ground give at one frequency, and the wavenumbers that they give it at."""

from typing import NamedTuple

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Numbers


class Receptances(NamedTuple):
    """Downward movement in m under 1 kN/m on the invert, which goes as cos ky along the tunnel.

    `receivers` is (receiver, wavenumber), and `weights` integrate over the wavenumbers.
    """

    frequency: float
    wavenumber: Array
    weights: Array
    invert: Numbers
    receivers: Numbers

    def of_point(self, along: float = 0.0) -> Numbers:
        """The receivers' movement under a point load of 1 kN, `along` m down the tunnel.

        The grid must serve that reach.
        """
        return self.receivers @ (self.weights * np.cos(self.wavenumber * along)) / np.pi


def wavenumbers(least: float, most: float, damping: float, reach: float = 0.0) -> tuple[Array, Array]:
    """A grid of wavenumbers from 0 to `most`, with the weights of the trapezoidal rule.

    It resolves each wave's peak, which is `damping` times its wavenumber wide and not below `least`. It also
    follows a cosine out to `reach` m.
    """

    def density(k: Array) -> Array:
        return 1 / (damping * np.hypot(k, least)) + reach / np.pi

    def count(k: Array) -> Array:
        return np.arcsinh(k / least) / damping + reach / np.pi * k

    steps = np.arange(float(count(np.array(most))) + 1)
    found = 0 * steps
    for _ in range(12):  # Newton's method, which rises to the root of this concave count
        found += (steps - count(found)) / density(found)
    return found, np.where(steps, 1, 0.5) / density(found)
