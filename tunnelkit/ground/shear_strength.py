"""The strength of level ground in simple shear, and the customary one of a soil that was not tested."""

import numpy as np

from tunnelkit.ground.curves import TabulatedCurve
from tunnelkit.ground.layers import Ground, Layer
from tunnelkit.ground.velocities import SPT_RULES

LEAST_N = 0.5
"""The least N that the rules take. Ground that a sampler sinks in still has some strength and stiffness."""
COHESION_PER_BLOW = 6.25
"""A clay's cohesion for each blow of N, in kPa."""


def friction_from_spt(n: float) -> float:
    """The friction angle φ = 15 + √(15·N) in degrees, and at most 45°."""
    return min(45.0, 15 + (15 * n) ** 0.5)


def has_strength(layer: Layer) -> bool:
    """Whether the layer's whole strength is given.

    A sand's cohesion alone is not enough, since most of its strength is friction.
    """
    if layer.soil in ("sand", "gravel") and layer.friction_angle is None:
        return False
    return bool(layer.cohesion or layer.friction_angle)


def strength_parameters(layer: Layer) -> tuple[float, float] | None:
    """c in kPa and φ in degrees: as given, or else from the soil's N, or from the N that its Vs stands for.

    None if the layer has no soil class to tell them by, or a measured curve, which says more than N does.
    """
    if has_strength(layer):
        return layer.cohesion or 0.0, layer.friction_angle or 0.0
    if layer.soil not in SPT_RULES or isinstance(layer.curve, TabulatedCurve):
        return None
    factor, limit = SPT_RULES[layer.soil]
    n = min(((layer.vs or 0) / factor) ** 3, limit) if layer.spt_n is None else layer.spt_n
    if layer.soil == "clay":
        return COHESION_PER_BLOW * max(n, LEAST_N), 0.0
    return layer.cohesion or 0.0, friction_from_spt(n)


def shear_strength(ground: Ground, depth: float, stress_ratio: float = 1.0) -> float:
    """S = c + σ′·tan φ in kPa, where σ′ is `stress_ratio` times σ′v; infinite if it is not known."""
    if not (found := strength_parameters(ground.layers[int(ground.index_at(depth))])):
        return np.inf
    cohesion, angle = found
    if not angle:
        return cohesion
    return cohesion + stress_ratio * ground.effective_stress(depth) * float(np.tan(np.radians(angle)))
