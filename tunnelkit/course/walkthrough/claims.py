"""The conventional method's formulae, against a ring of beams under the same loads."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from tunnelkit import lining
from tunnelkit.course.comparison import Comparison
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Ground, Layer


def conventional() -> Iterator[Comparison]:
    ring = Lining(thickness=0.4, axial_stiffness=1.3e7, bending_stiffness=1.4e5, mass=1.0)
    ground = Ground(
        layers=[Layer(thickness=24, density=2, cohesion=0, friction_angle=35)], water_table=4, surcharge=10
    )
    loads = lining.ring_loads(ground=ground, tunnel=Hole(depth=20, radius=4), lining=ring, lateral_ratio=0.4)
    heights = [-(0.5**0.5), 0, 0.5**0.5]
    for modulus in (0, 3e4):
        found = lining.conventional_forces(loads=loads, bending_stiffness=1.4e5, subgrade_modulus=modulus)
        reaction: Any = partial(np.interp, xp=heights, fp=[0, found.reaction, 0])
        beams = lining.ring_on_springs(loads=loads, lining=ring, side_pressure=reaction)
        for name in ("moment", "shear", "axial"):
            yield Comparison.of(f"{name}, k = {modulus:g} kPa/m", getattr(beams, name), getattr(found, name))
