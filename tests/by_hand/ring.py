"""The invented ring that the lining's checks are worked on, in kN and m, and the ways of loading it."""

from dataclasses import replace
from math import pi
from types import SimpleNamespace

import numpy as np
from by_hand.worked import finding, results_given
from pytest import approx
from scipy.optimize import brentq

from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Ground, Layer
from tunnelkit.lining import (
    ConcreteSection,
    Factors,
    Limits,
    LoadCase,
    MetalSection,
    SeismicLoad,
    analyse_lining,
    ring_loads,
)

R, H, E = 3.0, 0.3, 33e6
"""The radius of the centroid, the thickness, and Young's modulus."""
FCK, FY = 42e3, 345e3
STRENGTHS = {"concrete_strength": FCK, "steel_strength": FY}
TUNNEL = Hole(depth=20, radius=R + H / 2)
LINING = Lining(thickness=H, axial_stiffness=E * H, bending_stiffness=E * H**3 / 12)
DRY = Ground(layers=[Layer(thickness=40, density=2.0)])
BARS = ConcreteSection(
    thickness=H, inner_steel=0.003, outer_steel=0.002, inner_cover=0.05, outer_cover=0.06, bar_diameter=0.022
)
INNER, OUTER = (0.003, 0.05), (0.002, 0.06)
"""The area of those bars, and the distance from their face."""
PLAIN = ConcreteSection(thickness=H, inner_steel=0, outer_steel=0, inner_cover=0.03, outer_cover=0.03)
GIRDER = MetalSection(thickness=H, area=0.02, inertia=2.4e-4)
STEEL = Lining(thickness=H, axial_stiffness=2.1e8 * 0.02, bending_stiffness=2.1e8 * 2.4e-4, mass=0.2)
_LOADS = ring_loads(ground=DRY, tunnel=TUNNEL, lining=LINING, lateral_ratio=0)
AROUND = np.ones(720)
ANGLE = np.arange(720) * pi / 360


def case(lining, ground=(), segment=()):
    """The same tunnel as a case file has it."""
    layer = {"thickness": 40, "unit_weight": 19, "cohesion": 5, "friction_angle": 30}
    return {
        "ground": {"layers": [layer], "water_table": 40, **dict(ground)},
        "tunnel": {
            "depth": 20,
            "outer_diameter": 6.3,
            "lining": {"thickness": H, "youngs_modulus": E, "density": 2.6, **dict(segment)},
        },
        "lining": {"lateral_ratio": 0.5, **lining},
    }


def pressed(vertical=0.0, ratio=1.0, **more):
    """A uniform vertical pressure, and `ratio` times it on the sides, with no weight and no water."""
    return replace(_LOADS, earth=vertical, lateral_ratio=ratio, earth_increase=(0, 0), **more)


def analysed(limits=(), factors=(), **options):
    usual = {"ground": DRY, "tunnel": TUNNEL, "lining": LINING, "loads": pressed(), "section": BARS}
    return analyse_lining(limits=Limits(**dict(limits)), factors=Factors(**dict(factors)), **usual | options)


def carrying(moment=0.0, axial=0.0, shear=0.0, closing=0.0, **options):
    """A load case with these forces all round the ring. A limit state gives them the earth's factor."""
    forces = SimpleNamespace(moment=moment * AROUND, shear=shear * AROUND, axial=axial * AROUND)
    return [LoadCase(name="given", ground=DRY, loads=pressed(), added=(forces, closing * AROUND), **options)]


def quake(moment=0.0, axial=0.0, shear=0.0, inward=0.0, name="quake", **options):
    forces = {"moment": moment, "axial": axial, "shear": shear, "inward_displacement": inward}
    return SeismicLoad(name=name, **{key: value * AROUND for key, value in forces.items()}, **options)


def worst(found, name):
    return max((x for x in found.checks if x.name == name), key=lambda x: x.utilisation)


def made(found):
    return {check.name for check in found.checks}


def concluded(found):
    """The findings and the verdict of a case whose lining has these checks."""
    return results_given("lining", found, case({}))


def assert_worked(found, name, demand, capacity, verdict=None, rel=1e-6):
    """The check has these numbers. With a `verdict`, so has its finding, and a failure fails the case."""
    check = worst(found, name)
    assert (check.demand, check.capacity) == approx((demand, capacity), rel=rel), (check, demand, capacity)
    if verdict:
        results = concluded(found)
        judged = finding(results, f"lining.{name}")
        assert (judged.value, judged.limit) == approx((demand, capacity), rel=rel)
        assert (check.verdict, judged.verdict) == (verdict, verdict)
        assert verdict != "fail" or (found.verdict, results.verdict) == ("fail", "fail")
    return check


def cracked(x, stress, pressed_bars=OUTER, pulled_bars=INNER):
    """M, N and the pulled bars' tension, from the neutral axis and the `stress` at the compressed face."""
    (near_area, near_cover), (far_area, far_cover) = pressed_bars, pulled_bars
    concrete = stress * x / 2
    push = 15 * stress * (x - near_cover) / x
    pull = 15 * stress * (H - far_cover - x) / x
    moment = concrete * (H / 2 - x / 3) + near_area * push * (H / 2 - near_cover)
    moment += far_area * pull * (H / 2 - far_cover)
    return moment, concrete + near_area * push - far_area * pull, pull


def crushing(x, fcd, fyd, pressed_bars=OUTER, pulled_bars=INNER):
    """M and N as the concrete crushes. Its stress block fills 17/21 of x, and acts at 99/238 of it."""
    axial = 17 / 21 * 0.85 * fcd * x
    moment = axial * (H / 2 - 99 / 238 * x)
    for area, depth in (pressed_bars, (pulled_bars[0], H - pulled_bars[1])):
        strain = 0.0035 * (x - depth) / x
        share = min(max(strain / 0.002, 0), 1)
        force = area * (min(max(2e8 * strain, -fyd), fyd) - 0.85 * fcd * share * (2 - share))
        axial += force
        moment += force * (H / 2 - depth)
    return moment, axial


def pure_bending(*materials):
    """The moment that crushes the section with no axial force."""
    return crushing(brentq(lambda x: crushing(x, *materials)[1], 0.001, H), *materials)[0]
