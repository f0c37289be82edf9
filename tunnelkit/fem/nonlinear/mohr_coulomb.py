"""The return of a trial stress to Mohr-Coulomb's yield surface, with its derivative."""

from typing import NamedTuple

import numpy as np

from tunnelkit.core.checks import Array

_TO_PRINCIPAL = np.array([[1.0, 1, 0], [1, -1, 0], [0, 0, 1]])
"""Turns the centre and the radius of Mohr's circle, and σzz, into the principal stresses."""
_FROM_PRINCIPAL = np.linalg.inv(_TO_PRINCIPAL)


class YieldSurface(NamedTuple):
    """At each point the soil yields where `friction`·σ₁ − σ₃ = `strength`, and flows by `dilation`."""

    friction: Array
    dilation: Array
    strength: Array

    @classmethod
    def of(cls, cohesion: Array, friction_angle: Array, dilation_angle: Array) -> "YieldSurface":
        """Make the surface from a cohesion in kPa and angles in degrees."""
        k, m = (np.tan(np.radians(45 + angle / 2)) ** 2 for angle in (friction_angle, dilation_angle))
        return cls(k, m, 2 * cohesion * np.sqrt(k))

    def excess(self, stress: Array) -> Array:
        """The yield function, which is above zero for a stress outside the surface."""
        centre, radius, across = stress[0], np.hypot(stress[1], stress[2]), stress[3]
        most, least = np.maximum(centre + radius, across), np.minimum(centre - radius, across)
        return self.friction * most - least - self.strength


def _sorted_return(
    trial: Array, surface: YieldSurface, lame: Array, shear: Array
) -> tuple[Array, Array, Array]:
    """Return trial stresses σ₁ ≥ σ₂ ≥ σ₃ to the yield surface.

    It gives the new stresses (3, point), and the pairs of vectors that project onto the surface's planes.
    """
    k, m, strength = surface
    zero, one = 0 * k, 1 + 0 * k
    top = (trial[0] - trial[1]) / m < trial[1] - trial[2]
    normals, flows = (
        np.array([[x, zero, -one], np.where(top, [zero, x, -one], [x, -one, zero])]) for x in (k, m)
    )
    flows = lame * (m - 1) + 2 * shear * flows
    own, mutual = (normals[0] * flows).sum(axis=1)
    first, second = (normals * trial).sum(axis=1) - strength
    # The second plane takes part if a return to the first alone would cross it.
    mutual = mutual * (edge := own * second > mutual * first)
    weights = np.array(
        [own * normals[0] - mutual * normals[1], (own * normals[1] - mutual * normals[0]) * edge]
    )
    weights /= own**2 - mutual**2
    amounts = np.array([own * first - mutual * second, (own * second - mutual * first) * edge])
    return trial - (flows * amounts[:, None]).sum(axis=0) / (own**2 - mutual**2), flows, weights


def returned(
    trial: Array, surface: YieldSurface, lame: Array, shear: Array, *, derivative: bool = False
) -> tuple[Array, Array | None]:
    """Return stresses (4, point) onto the yield surface, with the `derivative` (point, 4, 4) if asked."""
    radius = np.maximum(np.hypot(trial[1], trial[2]), 1e-12)
    principal = _TO_PRINCIPAL @ [trial[0], radius, trial[3]]
    order = np.argsort(-principal, axis=0, kind="stable")
    found, flows, weights = _sorted_return(np.take_along_axis(principal, order, 0), surface, lame, shear)
    apex = (found[0] < found[2]) & (surface.friction > 1 + 1e-9)
    found[:, apex] = surface.strength[apex] / (surface.friction[apex] - 1)
    back = np.argsort(order, axis=0)
    centre, shrunk, across = _FROM_PRINCIPAL @ np.take_along_axis(found, back, 0)
    direction = trial[1:3] / radius
    stress = np.array([centre, *(shrunk * direction), across])
    if not derivative:
        return stress, None

    flows, weights = (np.take_along_axis(x, back[None], 1) for x in (flows, weights))
    projection = (np.eye(3) - np.einsum("aip,ajp->pij", flows, weights)) * ~apex[:, None, None]
    spread = np.zeros((len(radius), 4, 3))
    spread[:, 0, 0], spread[:, 1:3, 1], spread[:, 3, 2] = 1, direction.T, 1
    slopes = spread @ (_FROM_PRINCIPAL @ projection @ _TO_PRINCIPAL) @ spread.swapaxes(1, 2)
    # A turn of the principal axes passes through in the ratio of the two circles.
    turn = np.stack([-direction[1], direction[0]], axis=1)
    slopes[:, 1:3, 1:3] += (shrunk / radius)[:, None, None] * turn[:, :, None] * turn[:, None]
    return stress, slopes
