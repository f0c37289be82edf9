"""A segment's section: its curvature, its shear, its cracks, and the skin of a steel one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tunnelkit import lining
from tunnelkit.course.comparison import Comparison
from tunnelkit.lining.cracks import eurocode_crack, fibre_crack, jsce_crack
from tunnelkit.lining.factors import CODES
from tunnelkit.lining.plates import skin_pressure
from tunnelkit.lining.shear import eurocode_shear, jsce_shear

SECTION = lining.ConcreteSection(
    thickness=0.35, inner_steel=3e-3, outer_steel=2e-3, inner_cover=0.06, outer_cover=0.05, bar_diameter=0.022
)
CAPACITY = lining.Capacity(section=SECTION, concrete_strength=42e3, steel_strength=345e3)
PLAIN = replace(SECTION, inner_steel=0, outer_steel=0)
ONE = np.ones(1)


def _cracked(moment: float) -> tuple[float, float]:
    """The compressed depth in m and the inner bars' stress in kPa, for elastic bending with no thrust."""
    n = SECTION.modular_ratio
    areas, depths = n * np.array([3e-3, 2e-3]), np.array([0.29, 0.05])
    neutral = np.sqrt(areas.sum() ** 2 + 2 * areas @ depths) - areas.sum()
    inertia = neutral**3 / 3 + areas @ (depths - neutral) ** 2
    return neutral, n * moment * (0.29 - neutral) / inertia


def curvature() -> Iterator[Comparison]:
    law = lining.MomentCurvature(replace(CAPACITY, concrete_factor=1, member_factor=1))
    axial = np.array([-300.0, 0, 1500, 5000])
    for name, sense in (("positive", 1), ("negative", -1)):
        limit, _ = law.limit(axial, sense + 0 * axial)
        capacity = law.capacity.moments(axial)[sense < 0]
        yield Comparison.each(f"the {name} moment at failure", capacity, law.moment(sense * limit, axial))
    # The parabola starts at 2·0.85·f′ck/0.002, and a small thrust keeps the section closed.
    modulus = 0.85 * 42e3 / 0.001
    areas, places = SECTION.bars
    whole = modulus * 0.35**3 / 12 + (2e8 - modulus) * areas @ places**2
    yield Comparison.of("the first stiffness", whole, law.secant(1e-4 * ONE, 400 * ONE))


def fibres() -> Iterator[Comparison]:
    capacity = lining.Capacity(
        section=PLAIN,
        concrete_strength=40e3,
        steel_strength=1,
        concrete_factor=1.5,
        member_factor=1,
        residual_strength=4500,
    )
    pull, push = 1000, 17 / 21 * 0.85 * 40e3 / 1.5
    neutral = (600 + pull * 0.35) / (push + pull)
    moment = push * neutral * (0.175 - 99 / 238 * neutral) + pull * (0.35 - neutral) * neutral / 2
    yield Comparison.of("the moment", moment, capacity.moments(np.array(600.0))[0])
    yield Comparison.of("the tension", -350, capacity.axial_range[0])


def shear() -> Iterator[Comparison]:
    """Check the shear capacities by hand, in N and mm, with an effective depth of 290 mm."""
    tied = replace(CAPACITY, section=replace(SECTION, shear_steel=0.002))
    concrete = (1000 / 290) ** 0.25 * (100 * 3 / 290) ** (1 / 3) * 0.2 * (42 / 1.3) ** (1 / 3) * 290 / 1.3
    found = jsce_shear(tied, CODES["jsce"], ONE, 0 * ONE)
    yield Comparison.of("JSCE, with stirrups", concrete + 0.002 * 345 * 290 / 1.15 / 1.1, found["resisted"])
    found = jsce_shear(CAPACITY, CODES["jsce"], ONE, 9000 * ONE)
    yield Comparison.of("JSCE, under a great thrust", 2 * concrete, found["resisted"])
    plain = replace(CAPACITY, concrete_factor=1.5, member_factor=1, steel_factor=1.15)
    stress = 0.12 * (1 + np.sqrt(200 / 290)) * (100 * 3 / 290 * 42) ** (1 / 3) + 0.15 * 900 / 350
    found = eurocode_shear(plain, CODES["eurocode"], ONE, 900 * ONE)
    yield Comparison.of("Eurocode 2, under a thrust", stress * 290, found["resisted"])
    tied = replace(plain, section=replace(SECTION, shear_steel=0.006))
    found = eurocode_shear(tied, CODES["eurocode"], ONE, 0 * ONE)
    yield Comparison.of("Eurocode 2, with stirrups", 0.006 * 0.9 * 290 * 345 / 1.15, found["resisted"])


def cracks() -> Iterator[Comparison]:
    """Check the crack widths by hand, in mm. The bars are 22 mm thick, under 49 mm of clear cover."""
    neutral, stress = _cracked(150)
    length = 4 * 49 + 0.7 * (380.13 / 3 - 22)
    width = 1.1 * (15 / 62 + 0.7) * length * (stress / 2e8 + 150e-6)
    yield Comparison.of("JSCE", width, 1000 * jsce_crack(SECTION, 42e3, 150 * ONE, 0 * ONE)["width"])
    ratio = 3e-3 / ((0.35 - neutral) / 3)
    tensile = 300 * 42 ** (2 / 3)
    strain = (stress - 0.4 * tensile / ratio * (1 + 200 / 34 * ratio)) / 2e8
    found = eurocode_crack(SECTION, 42e3, 34e6, 150 * ONE, 0 * ONE)
    yield Comparison.of("Eurocode 2", (3.4 * 49 + 0.17 * 22 / ratio) * strain, 1000 * found["width"])
    # With no bars, a triangle of stress over the compressed depth balances 0.45·f_R1 and the thrust.
    neutral = 0.08
    bent = 4e-3
    across = 0.45 * 4000
    elastic = across / (33e6 * bent)
    pushed = 33e6 * bent * neutral**2 / 2
    plastic = 0.35 - neutral - elastic
    forces = np.array([pushed, -across * elastic / 2, -across * plastic])
    arms = 0.175 - np.array([neutral / 3, neutral + 2 * elastic / 3, 0.35 - plastic / 2])
    found = fibre_crack(PLAIN, 4000, 33e6, forces @ arms * ONE, forces.sum() * ONE)
    yield Comparison.of("held by fibres", 1000 * bent * plastic * 0.35, 1000 * found["width"])


def skin() -> Iterator[Comparison]:
    pressure = skin_pressure(lining.Plates(skin_thickness=0.003, rib_spacing=0.4), 2e5, 2e8)["membrane"]
    radius = 2e5 * 0.003 / pressure
    stretch = 2 * radius * np.arcsin(0.2 / radius) / 0.4 - 1
    yield Comparison.of("the stress", stretch * 2e8 / 0.91, 2e5)
