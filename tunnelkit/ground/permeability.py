"""How fast water passes through a layer."""

from tunnelkit.ground.layers import Layer

PERMEABILITY = {"gravel": 1e-3, "sand": 1e-5, None: 1e-5, "clay": 1e-9, "rock": 1e-9}
"""A low permeability for each class of soil, in m/s."""


def permeability(layer: Layer) -> float:
    """A layer's permeability in m/s: its own, or else its class's.

    One with no class and no friction is taken for a clay.
    """
    return layer.permeability or PERMEABILITY[layer.soil or ("clay" if layer.friction_angle == 0 else None)]
