"""Whether the tunnel floats."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tunnelkit.checks import Array
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import GRAVITY, Ground
from tunnelkit.ground.at_rest import vertical_stresses

LIQUEFIES, STABLE = 1.0, 1.5


class Slices(NamedTuple):
    """The slices that were assessed for liquefaction: their middles and thicknesses in m, and F_L."""

    depth: Array
    thickness: Array
    safety_factor: Array

    def pore_ratio(self, depth: Array) -> Array:
        """Excess pore pressure over σ′v: 1 where the soil liquefies, falling straight to 0 at F_L = 1.5."""
        inside = np.abs(depth[:, None] - self.depth) <= self.thickness / 2
        return (inside * np.interp(self.safety_factor, [LIQUEFIES, STABLE], [1, 0])).max(axis=1, initial=0)


@dataclass(frozen=True, kw_only=True)
class Uplift:
    """In kN for each metre of tunnel. `relief` is taken off both sides of the ratio."""

    soil: float
    lining: float
    water: float
    excess: float
    relief: float = 0.0

    @property
    def resistance(self) -> float:
        return self.soil + self.lining - self.relief

    @property
    def force(self) -> float:
        return self.water + self.excess - self.relief


def uplift(*, ground: Ground, tunnel: Hole, lining: Lining, slices: Slices | None = None) -> Uplift:
    """The weight of the lining and of all that stands on it, against the pore pressure under its lower half.

    Friction on the sides, the surcharge and whatever the tunnel holds are left out. In soil that has wholly
    liquefied, the net force is the buoyancy in a fluid as heavy as the soil. With no `slices` the water above
    the tunnel is taken off both, which leaves the submerged soil against the buoyancy.
    """
    angle = (np.arange(1000) + 0.5) * np.pi / 2000
    height, width = tunnel.radius * np.cos(angle), 2 * tunnel.radius * np.cos(angle) * np.pi / 2000
    below = tunnel.depth + height
    water = np.asarray(ground.pore_pressure(below))
    excess = slices.pore_ratio(below) * (vertical_stresses(ground, below) - water) if slices else 0 * water
    return Uplift(
        soil=float(width @ (vertical_stresses(ground, tunnel.depth - height) - ground.surcharge)),
        lining=GRAVITY * lining.mass * np.pi * (2 * tunnel.radius - lining.thickness),
        water=float(width @ water),
        excess=float(width @ excess),
        relief=0.0 if slices else float(width @ ground.pore_pressure(tunnel.depth - height)),
    )
