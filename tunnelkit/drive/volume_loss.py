"""The volume loss that is customary for a soil and a shield."""

from tunnelkit.drive.face import Shield
from tunnelkit.fem import Hole
from tunnelkit.fem.nonlinear.layers import is_clay
from tunnelkit.ground import Ground, Layer
from tunnelkit.ground.shear_strength import strength_parameters

VOLUME_LOSSES = {
    "slurry": {"rock": 0.005, "firm_sand": 0.005, "loose_sand": 0.01, "stiff_clay": 0.01, "soft_clay": 0.015},
    "earth_pressure": {
        "rock": 0.005,
        "firm_sand": 0.01,
        "loose_sand": 0.015,
        "stiff_clay": 0.01,
        "soft_clay": 0.02,
    },
}
"""Our cautious reading of the usual ranges: about 0.5 % in sand and 1 to 2 % in soft clay, for a closed face.
"""
STIFF_CLAY, FIRM_SAND = 50.0, 10
"""A clay is stiff from this strength in kPa, and a sand firm from this blow count."""
SOUND_ROCK = 50
"""Rock with a lower blow count has weathered to a soil."""


def _kind(layer: Layer) -> str:
    cohesion, angle = strength_parameters(layer) or (0, 0)
    if layer.soil == "rock" and (layer.spt_n is None or layer.spt_n >= SOUND_ROCK):
        return "rock"
    # With no class and no known friction, a layer may as well be a clay.
    if is_clay(layer) or (layer.soil is None and not angle):
        return "stiff_clay" if cohesion >= STIFF_CLAY else "soft_clay"
    firm = angle > 30 if layer.spt_n is None else layer.spt_n >= FIRM_SAND
    return "firm_sand" if firm else "loose_sand"


def usual_volume_loss(
    *, ground: Ground, tunnel: Hole, shield: Shield = "earth_pressure"
) -> tuple[float, str]:
    """The customary volume loss for the worst layer in the face.

    The values run from 0.5 to 2 %. They are our cautious reading of the usual ranges for a closed face, and
    no prediction for one drive.

    Args:
        ground: The ground, whose layers are classed by their `soil`, `spt_n` and strength.
        tunnel: The tunnel's outer circle.
        shield: `"earth_pressure"` or `"slurry"`.

    Returns:
        The loss as a fraction of the face's area, and that layer's kind, which is `"rock"`, `"firm_sand"`,
        `"loose_sand"`, `"stiff_clay"` or `"soft_clay"`.
    """
    face = ground.spans(tunnel.depth - tunnel.radius, tunnel.depth + tunnel.radius)
    return max(
        (VOLUME_LOSSES[shield][kind], kind) for kind in (_kind(ground.layers[index]) for index in face)
    )
