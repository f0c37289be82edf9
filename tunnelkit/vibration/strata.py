"""P and SV waves through level layers, by direct stiffness. A vector is the radial and the downward part."""

from collections.abc import Sequence

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import Numbers
from tunnelkit.vibration.cylinder import Medium


def _waves(medium: Medium, k: Array, sense: int) -> tuple[Numbers, Numbers]:
    """The movement and the traction (wavenumber, 2, wave) of a P and an S wave that go down, or up for −1."""
    p, s = (sense * x for x in medium.decays(k))
    across = 1j * k
    both = medium.shear * (k**2 + s**2)
    moved = [[across, s], [-p, across]]
    traction = [[-2 * medium.shear * across * p, -both], [both, -2 * medium.shear * across * s]]
    return np.transpose(moved, (2, 0, 1)), np.transpose(traction, (2, 0, 1))


def _inverse(m: Numbers) -> Numbers:
    swapped = m[:, ::-1, ::-1].swapaxes(1, 2) * [[1, -1], [-1, 1]]
    return swapped / (m[:, 0, 0] * m[:, 1, 1] - m[:, 0, 1] * m[:, 1, 0])[:, None, None]


def half_space(medium: Medium, k: Array, sense: int) -> Numbers:
    """The stiffness of endless ground below a plane, or above it for −1."""
    moved, traction = _waves(medium, k, sense)
    return -sense * traction @ _inverse(moved)


def layer(medium: Medium, k: Array, thickness: float) -> Numbers:
    """The stiffness (wavenumber, 4, 4) of its top and its bottom, from its even and its odd motion."""
    (down, pulls), (up, pushes) = _waves(medium, k, 1), _waves(medium, k, -1)
    fading = np.exp(-thickness * np.stack(medium.decays(k), axis=1))[:, None] * [1, -1]
    mirror = np.array([1, -1])
    even, odd = (-(pulls + x * pushes * fading) @ _inverse(down + x * up * fading) for x in (1, -1))
    own, mutual = (even + odd) / 2, (even - odd) / 2 * mirror
    return np.block([[own, mutual], [mutual * np.outer(mirror, mirror), own * np.outer(mirror, mirror)]])


def solve(
    layers: Sequence[Numbers], above: Numbers | float, below: Numbers | None, loads: Numbers
) -> Numbers:
    """The movement of each boundary under `loads` (boundary, wavenumber, 2, case). With no `below`, it is
    rigid.
    """
    carried = above
    pivots = []
    loads = loads.copy()
    for index, each in enumerate(layers):
        pivots.append(_inverse(carried + each[:, :2, :2]))
        passing = each[:, 2:, :2] @ pivots[-1]
        carried = each[:, 2:, 2:] - passing @ each[:, :2, 2:]
        loads[index + 1] -= passing @ loads[index]
    loads[-1] = 0 if below is None else _inverse(carried + below) @ loads[-1]
    for index in reversed(range(len(layers))):
        loads[index] = pivots[index] @ (loads[index] - layers[index][:, :2, 2:] @ loads[index + 1])
    return loads
