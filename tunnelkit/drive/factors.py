"""How a shield is driven, and the three factors that carry it into two dimensions (Miyakawa et al., section
3).
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Range, check_fields
from tunnelkit.core.result import Result
from tunnelkit.fem import Hole
from tunnelkit.ground import Ground, average_strength
from tunnelkit.ground.arching import loosening_pressure
from tunnelkit.ground.at_rest import at_rest_stresses

FACTOR = Range(at_least=0, at_most=1)
PAPER_BETA_J = 0.3
PAPER_TAIL_LENGTHS, PAPER_BETA_T = (2.0, 4.0), (0.35, 0.55)
"""The upper ends of the paper's ranges; its own application takes them."""


@dataclass(frozen=True, kw_only=True)
class Driving(Result):
    """How one shield is driven, with the factors that carry it into two dimensions.

    The factors are those of Miyakawa et al., section 3, and each is from 0 to 1.

    Attributes:
        thrust: Pj, the thrust of all the jacks, in kN.
        face_force: P₀, the force of earth and water at rest on the face, in kN.
        tail_pressure: pt, the grout's pressure in the tail void, in kPa.
        beta_j: βj, the share of the thrust beyond P₀ that pushes the wall outward (eq. 1).
        beta_t: βt, the share of the wall's stress, less pt, that the tail void releases (eq. 2).
        beta_s: βs, the share of the initial stress that has been released once the lining bears (eq. 3).
    """

    thrust: float
    face_force: float
    tail_pressure: float
    beta_j: float
    beta_t: float
    beta_s: float

    KEYS: ClassVar = {
        "thrust": "kN",
        "face_force": "kN",
        "tail_pressure": "kPa",
        "beta_j": "",
        "beta_t": "",
        "beta_s": "",
    }

    def __post_init__(self) -> None:
        check_fields(self, thrust=NOT_NEGATIVE, face_force=NOT_NEGATIVE, tail_pressure=NOT_NEGATIVE)
        check_fields(self, beta_j=FACTOR, beta_t=FACTOR, beta_s=FACTOR)

    def push(self, area: float) -> float:
        """The outward pressure on the wall that stands for the thrust (Miyakawa et al., eq. 1).

        Args:
            area: As, the area of the face, in m².

        Returns:
            qj = βj·(Pj − P₀)/As, in kPa. It is negative if the thrust is below P₀.
        """
        return self.beta_j * (self.thrust - self.face_force) / area


def face_force_at_rest(*, ground: Ground, tunnel: Hole) -> float:
    """The force of earth and water at rest on a tunnel's face.

    It is σh = K₀·(σv − u) + u, summed over the circle.

    Args:
        ground: The ground. Every layer down to the invert needs `density`, and those in the face need `k0`,
            `friction_angle` or `poisson`.
        tunnel: The tunnel's outer circle.

    Returns:
        P₀, in kN.
    """
    angle = (np.arange(4000) + 0.5) * np.pi / 4000
    stress = at_rest_stresses(ground, tunnel.depth - tunnel.radius * np.cos(angle))[:, 0]
    return float(tunnel.area * np.average(stress, weights=np.sin(angle) ** 2))


def paper_beta_t(tail_length: float) -> float:
    """Fig. 6: 0.35 for a void of 2 m and 0.55 for 4 m.

    The line is carried on above 4 m, but not below 2 m.
    """
    slope = np.ptp(PAPER_BETA_T) / np.ptp(PAPER_TAIL_LENGTHS)
    beyond = POSITIVE.check("tail_length", tail_length) - PAPER_TAIL_LENGTHS[0]
    return float(np.clip(PAPER_BETA_T[0] + slope * beyond, PAPER_BETA_T[0], 1))


@dataclass(frozen=True, kw_only=True)
class Loosening:
    """The pressures on the crown, in kPa, that βs is the ratio of."""

    soil_pressure: float
    water_pressure: float
    overburden: float

    @property
    def beta_s(self) -> float:
        return min(1.0, (self.soil_pressure + self.water_pressure) / self.overburden)


def terzaghi_loosening(*, ground: Ground, tunnel: Hole) -> Loosening:
    """Terzaghi's pressure in effective stress, no less than zero, with the mean soil above the crown."""
    cover = tunnel.depth - tunnel.radius
    soil = average_strength(ground=ground, depth=cover, submerged=True)
    pressure = loosening_pressure(radius=tunnel.radius, cover=cover, soil=soil, surcharge=ground.surcharge)
    return Loosening(
        soil_pressure=max(0.0, float(pressure)),
        water_pressure=float(ground.pore_pressure(cover)),
        overburden=ground.vertical_stress(cover),
    )
