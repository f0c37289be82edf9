from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from tunnelkit import lining
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.lining import cracks, shear
from tunnelkit.lining.buildings import added_stress
from tunnelkit.lining.construction import grout_forces
from tunnelkit.lining.conventional import ANGLES
from tunnelkit.lining.factors import CODES
from tunnelkit.lining.frame import Bed, Frame, Stiffness
from tunnelkit.lining.joints import BoltedSection
from tunnelkit.lining.plates import skin_pressure

SECTION = lining.ConcreteSection(
    thickness=0.35, inner_steel=3e-3, outer_steel=2e-3, inner_cover=0.06, outer_cover=0.05, bar_diameter=0.022
)
CAPACITY = lining.Capacity(section=SECTION, concrete_strength=42e3, steel_strength=345e3)
PLAIN = replace(SECTION, inner_steel=0, outer_steel=0)
RING = Lining(thickness=0.35, axial_stiffness=1.2e7, bending_stiffness=1.2e5, mass=0.9)
LOADS = lining.ring_loads(
    ground=Ground(layers=[Layer(thickness=40, density=2)]),
    tunnel=Hole(depth=20, radius=4),
    lining=RING,
    lateral_ratio=0.5,
)


def test_the_own_weight_in_the_itas_example():
    """As we recall its figures: δ = 0.1637 mm, and 6.52 kN·m and 278.0 kN at the crown."""
    given = {"radius": 1.6125, "earth": 183.6, "water": 0, "weight": 3.25, "lateral_ratio": 0}
    loads = replace(LOADS, **given, lateral_water=(157.68, 202.83))
    free, retained = (
        lining.conventional_forces(
            loads=loads, bending_stiffness=33e6 * 0.125**3 / 12, subgrade_modulus=2e4, weight_reaction=flag
        )
        for flag in (False, True)
    )
    assert (1000 * free.deflection, free.moment[0], free.axial[0]) == pytest.approx(
        (0.1637, 6.52, 278.0), rel=0.003
    )
    assert retained.moment[0] < 0.8 * free.moment[0]


def test_a_strip_is_the_sum_of_boussinesqs_lines():
    def line(x):
        return 2 * 80 * 15**3 / (np.pi * ((x - 3) ** 2 + 15**2) ** 2)

    assert added_stress([lining.Foundation(-10, 2, 4, 80)], 3, 19) == pytest.approx(quad(line, -10, 2)[0])


@pytest.mark.parametrize("density", [1.8, 0.2])
def test_a_ring_in_grout_against_a_ring_of_beams(density):
    found = grout_forces(LOADS, lining.Construction(grout_pressure=200, grout_density=density))
    frame, fluid, radius = Frame(LOADS.radius, pitch=1), density * GRAVITY, LOADS.radius
    sin, cos = (f(np.radians(frame.angle + 0.5)) for f in (np.sin, np.cos))
    lift = np.pi * (fluid * 16 - 2 * radius * LOADS.weight)
    down = LOADS.weight + lift / (2 * radius) * np.maximum(np.sign(lift) * cos, 0)
    load = frame.nodal(-(200 + fluid * 4 * (1 - cos)) * 4 / radius - down * cos, down * sin)
    beams = frame.solve(Stiffness(axial=1.2e7, bending=1.2e5), load[None, None], Bed(0, np.zeros(3)))
    assert found.moment[::2] == pytest.approx(beams.moment[0, 0], abs=0.002 * found.max_moment)
    assert found.axial[::2] == pytest.approx(beams.axial[0, 0], rel=0.002)
    assert found.shear == pytest.approx(
        np.gradient(found.moment, radius * np.radians(ANGLES)), abs=0.02 * found.max_shear
    )


def test_the_moment_curvature_runs_from_the_whole_section_to_its_failure():
    law = lining.MomentCurvature(replace(CAPACITY, concrete_factor=1, member_factor=1))
    axial = np.array([-300.0, 0, 1500, 5000])
    for sense in (1, -1):
        limit, _ = law.limit(axial, sense + 0 * axial)
        assert law.moment(sense * limit, axial) == pytest.approx(
            law.capacity.moments(axial)[sense < 0], rel=0.01
        )
    # The parabola starts at 2·0.85·f′ck/0.002, and a small thrust keeps the section closed.
    modulus, (areas, places) = 0.85 * 42e3 / 0.001, SECTION.bars
    whole = modulus * 0.35**3 / 12 + (2e8 - modulus) * areas @ places**2
    assert law.secant(np.array([1e-4]), np.array([400.0])) == pytest.approx(whole, rel=0.02)


def test_fibres_alone_carry_what_a_plastic_block_does():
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
    expected = push * neutral * (0.175 - 99 / 238 * neutral) + pull * (0.35 - neutral) * neutral / 2
    assert capacity.moments(np.array(600.0))[0] == pytest.approx(expected, rel=0.003)
    assert capacity.axial_range[0] == pytest.approx(-350, rel=0.005)


def test_a_crack_held_by_fibres():
    # With a compressed depth x, a triangle of stress balances the fibres' 0.45·f_R1 and the thrust.
    neutral, curvature, across = 0.08, 4e-3, 0.45 * 4000
    elastic, pushed = across / (33e6 * curvature), 33e6 * curvature * neutral**2 / 2
    plastic = 0.35 - neutral - elastic
    forces = np.array([pushed, -across * elastic / 2, -across * plastic])
    arms = 0.175 - np.array([neutral / 3, neutral + 2 * elastic / 3, 0.35 - plastic / 2])
    found = cracks.fibre_crack(PLAIN, 4000, 33e6, np.array([forces @ arms]), np.array([forces.sum()]))
    assert found["width"] == pytest.approx(curvature * plastic * 0.35, rel=0.02)


def test_jsces_shear_and_crack_by_hand():
    one = np.ones(1)
    found = shear.jsce_shear(
        replace(CAPACITY, section=replace(SECTION, shear_steel=0.002)), CODES["jsce"], one, 0 * one
    )
    concrete = (1000 / 290) ** 0.25 * (100 * 3 / 290) ** (1 / 3) * 0.2 * (42 / 1.3) ** (1 / 3) * 290 / 1.3
    assert found["resisted"] == pytest.approx(concrete + 0.002 * 345 * 290 / 1.15 / 1.1)
    assert shear.jsce_shear(CAPACITY, CODES["jsce"], one, 9000 * one)["resisted"] == pytest.approx(
        2 * concrete
    )
    crack = cracks.jsce_crack(SECTION, 42e3, 150 * one, 300 * one)
    stress = -SECTION.stresses(axial=300, moment=150).inner_steel
    length = 4 * 49 + 0.7 * (380.13 / 3 - 22)
    assert 1000 * crack["width"] == pytest.approx(
        1.1 * (15 / 62 + 0.7) * length * (stress / 2e8 + 150e-6), rel=1e-4
    )


@pytest.mark.parametrize(
    ("axial", "stirrups"), [(-200, 0), (0, 0), (900, 0), (4000, 0), (0, 0.006), (0, 0.06)]
)
def test_eurocodes_shear_against_structuralcodes(axial, stirrups):
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004", reason="a peer: uv sync --group peers")
    factors = {"concrete_factor": 1.5, "member_factor": 1, "steel_factor": 1.15}
    capacity = replace(CAPACITY, section=replace(SECTION, shear_steel=stirrups), **factors)
    plain = ec2.VRdc(fck=42, d=290, Asl=3000, bw=1000, NEd=1000 * axial, Ac=350e3, fcd=28)
    tied = ec2.VRds(Asw=1e5 * stirrups, s=100, z=261, theta=45, fyk=345)
    struts = ec2.VRdmax(bw=1000, z=261, fck=42, theta=45, NEd=0, Ac=350e3, fcd=28)
    found = shear.eurocode_shear(capacity, CODES["eurocode"], np.ones(1), np.array([axial]))
    assert 1000 * found["resisted"] == pytest.approx(max(plain, min(tied, struts)))


@pytest.mark.parametrize("moment", [90.0, 220.0])
def test_eurocodes_crack_against_structuralcodes(moment):
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004", reason="a peer: uv sync --group peers")
    found = {
        name: float(x[0])
        for name, x in cracks.eurocode_crack(
            SECTION, 42e3, 34e6, np.array([moment]), np.array([300.0])
        ).items()
    }
    ratio = 3000 / (1000 * ec2.hc_eff(h=350, d=290, x=1000 * found["neutral"]))
    strain = ec2.eps_sm_eps_cm(found["stress"] / 1000, 200 / 34, ratio, 0.4, ec2.fctm(42), 2e5)
    assert 1000 * found["width"] == pytest.approx(ec2.wk(ec2.sr_max_close(49, 22, ratio, 0.8, 0.5), strain))


def test_a_joints_capacity_is_its_bolts_couple_and_its_thrusts():
    section, block = (
        BoltedSection(depth=0.3, area=1e-3, place=-0.05, modular_ratio=15),
        (500 + 640) / (0.85 * 30e3),
    )
    found = section.capacity(np.array([500.0, 9000, -700]), np.ones(3), 30e3, 640e3)["resisted"]
    assert found == pytest.approx([640 * (0.2 - block / 2) + 500 * (0.15 - block / 2), 0, 0])


def test_a_skin_that_hangs_as_an_arc_is_stressed_as_the_formula_says():
    pressure = skin_pressure(lining.Plates(skin_thickness=0.003, rib_spacing=0.4), 2e5, 2e8)["membrane"]
    radius = 2e5 * 0.003 / pressure
    stretch = 2 * radius * np.arcsin(0.2 / radius) / 0.4 - 1
    assert stretch * 2e8 / 0.91 == pytest.approx(2e5, rel=0.005)
