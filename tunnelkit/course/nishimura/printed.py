"""Nishimura et al. print no result, so their closed form stands beside an integration of their eq. 1."""

import numpy as np
from scipy.integrate import solve_ivp

from tunnelkit.core.checks import Real
from tunnelkit.core.result import Table
from tunnelkit.course.comparison import printed
from tunnelkit.ground import Strength
from tunnelkit.support import wall_pressure

PAPER = printed("nishimura")
POINTS = [
    {"depth_ratio": depth, "friction_angle": friction, "cohesion_ratio": cohesion, "angle": angle}
    for depth, friction, cohesion, angle in [
        (2, 30, 0.3, 0),
        (3, 30, 0.3, 0),
        (2, 30, 0.3, 180),
        (2, 0, 1, 0),
        (2, np.degrees(np.arcsin(1 / 3)), 0.3, 0),
    ]
]


def unit_soil(*, friction_angle: Real, cohesion_ratio: Real) -> Strength:
    """A soil with γ = 1. Around a tunnel of radius 1, its cohesion is then c/γa and the depth is h/a."""
    return Strength(unit_weight=1, cohesion=cohesion_ratio, friction_angle=friction_angle)


def pressure_ratio(*, depth_ratio: Real, friction_angle: Real, cohesion_ratio: Real, angle: Real = 0) -> Real:
    """The pressure ratio σ/γh on the wall (eqs. 4 to 6)."""
    soil = unit_soil(friction_angle=friction_angle, cohesion_ratio=cohesion_ratio)
    return wall_pressure(radius=1, depth=depth_ratio, soil=soil, angle=angle) / depth_ratio


def integrated_ratio(
    *, depth_ratio: float, friction_angle: float, cohesion_ratio: float, angle: float = 0
) -> float:
    """σ/γh by integrating eq. 1 inward from the plastic circle; it shares no code with the solver."""
    sin, cos = np.sin(np.radians(friction_angle)), np.cos(np.radians(friction_angle))
    zeta = (1 + sin) / (1 - sin)
    strength = 2 * cohesion_ratio * cos / (1 - sin)
    path = solve_ivp(
        lambda r, stress: ((zeta - 1) * stress + strength) / r - np.cos(np.radians(angle)),
        (depth_ratio, 1),
        [(2 * depth_ratio - strength) / (zeta + 1)],
        method="DOP853",
        rtol=1e-12,
        atol=1e-12,
    )
    return float(path.y[0, -1] / depth_ratio)


def integration_table() -> Table:
    rows = []
    for inputs in POINTS:
        ours, integrated = pressure_ratio(**inputs), integrated_ratio(**inputs)
        rows.append(
            (
                *(f"{x:.4g}" for x in inputs.values()),
                *(f"{x:z.8f}" for x in (integrated, ours, ours - integrated)),
            )
        )
    return Table(("h/a", "φ (°)", "c/γa", "θ (°)", "σ/γh, eq. 1 integrated", "ours", "difference"), rows)
