"""The same loads on a uniform ring of beams, whose springs push back wherever it moves outward."""

from collections.abc import Callable

import numpy as np

from tunnelkit.checks import NOT_NEGATIVE, Array
from tunnelkit.fem import Lining
from tunnelkit.lining.conventional import ANGLES, RingForces
from tunnelkit.lining.jointed import uniform_model
from tunnelkit.lining.loads import RingLoads


def ring_on_springs(
    *,
    loads: RingLoads,
    lining: Lining,
    subgrade_modulus: float = 0.0,
    side_pressure: Callable[[Array], Array] | None = None,
    weight_reaction: bool = False,
) -> RingForces:
    """Radial springs of `subgrade_modulus` kPa/m that take no tension. The ring shortens under thrust.

    `side_pressure` adds a horizontal one, as a function of the depth below the axis over the radius. The
    ring's own weight meets the springs only with `weight_reaction`.
    """
    model, modulus = (
        uniform_model(loads.radius, lining, 1, 0, pitch=1.0),
        NOT_NEGATIVE.check("subgrade_modulus", subgrade_modulus),
    )
    found, _ = model.rest(loads, float(modulus), weight_reaction, side_pressure)
    nodes = model.frame.angle
    moment, shear, axial = (
        np.interp(ANGLES, angle, values[0, 0], period=360)
        for angle, values in (
            (nodes, found.moment),
            (nodes + np.degrees(model.frame.half), found.shear),
            (nodes, found.axial),
        )
    )
    return RingForces(moment=moment, shear=shear, axial=axial)
