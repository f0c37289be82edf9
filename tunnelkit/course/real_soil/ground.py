"""The lesson's invented clay, and a tunnel driven through it."""

from functools import lru_cache

import numpy as np

from tunnelkit.drive import DriveSection
from tunnelkit.drive.nonlinear import Control, Driver, NonlinearDrive, at_rest
from tunnelkit.fem import Hole
from tunnelkit.fem.nonlinear.layers import LayeredSoil, SoilModel
from tunnelkit.ground import Ground, Layer
from tunnelkit.ground.curves import HyperbolicCurve

TUNNEL = Hole(depth=20, radius=3)
OFFSET = np.linspace(-150, 150, 601)


def clay(reference_strain: float = 1e-3, base: float = 40) -> Ground:
    """G₀ = 20 + 4z MPa and su = 50 + 8z kPa, down to a `base` in m. Its working modulus is G₀/4."""
    levels = np.linspace(0, base, round(base / 4) + 1)
    layers = [
        Layer(
            thickness=levels[1],
            soil="clay",
            density=2,
            vs=np.sqrt((20 + 4 * z) * 1000 / 2),
            youngs_modulus=(20 + 4 * z) * 1000 / 4 * 2 * 1.49,
            poisson=0.49,
            k0=1,
            cohesion=50 + 8 * z,
            friction_angle=0,
            curve=HyperbolicCurve(reference_strain=reference_strain, max_damping=0.2),
        )
        for z in levels[1:] - levels[1] / 2
    ]
    return Ground(layers=layers, water_table=0)


@lru_cache(maxsize=64)
def _driven(model: SoilModel, control: Control, loss: float, strain: float, base: float) -> NonlinearDrive:
    section = DriveSection(ground=clay(strain, base), tunnels=[TUNNEL], margin=150)
    start = at_rest(section, LayeredSoil(ground=section.ground, model=model), 32)
    return Driver(section=section).drive(start, control, [loss], OFFSET)


def driven(
    model: SoilModel,
    control: Control = "volume_loss",
    loss: float = 0.01,
    reference_strain: float = 1e-3,
    base: float = 40,
) -> NonlinearDrive:
    """The lesson's drive, solved on a coarse mesh so that a slider is quick."""
    # A cache tells a default from the same value given by name, so every value goes to it by position.
    return _driven(model, control, loss, reference_strain, base)
