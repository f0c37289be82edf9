from dataclasses import replace

import numpy as np
import opensees_peer
import pytest

from tunnelkit import lining, seismic
from tunnelkit.lining.jointed import Shaken, jointed_model, seismic_modulus, uniform_model
from tunnelkit.lining.joints import BoltedSection, janssen_moment
from tunnelkit.verification.joints import ANGLES_OF_JOINTS, GROUND, SEGMENT, loads, solved


@pytest.mark.parametrize(("modulus", "tie"), [(3e4, 2e5), (5e3, 1e6)])
def test_against_opensees(modulus, tie):
    given = loads()
    model = {
        "radius": given.radius,
        "EA": SEGMENT.axial_stiffness,
        "EI": SEGMENT.bending_stiffness,
        "joints": [ANGLES_OF_JOINTS, [(angle + 30) % 360 for angle in ANGLES_OF_JOINTS]],
        **{"positive": 6e4, "negative": 2.5e4, "ties": 36, "tie": 2 * tie / 1.2, "subgrade": modulus},
        **{
            "vertical": given.vertical,
            "top": given.lateral_top,
            "bottom": given.lateral_bottom,
            "weight": given.weight,
        },
    }
    if not (theirs := opensees_peer.solve("rings", model)):
        pytest.skip(opensees_peer.MISSING)
    springs = {
        "rotational_stiffness": 6e4,
        "negative_stiffness": 2.5e4,
        "shear_stiffness": tie,
        "ring_width": 1.2,
    }
    found = solved(modulus, weight_reaction=True, stagger=30, **springs)
    ours = {"moment": found.max_moment, "joint": found.max_joint_moment, "axial": found.max_axial}
    assert ours == pytest.approx(theirs, rel=0.01)


def test_the_key_is_turned_to_its_worst_place_and_staggering_raises_eta_and_zeta():
    straight, staggered = solved(2e4), solved(2e4, ring_bolts=24, stagger=28)
    there = solved(
        2e4, ring_bolts=24, stagger=28, angles=np.add(ANGLES_OF_JOINTS, staggered.worst.turn), turn_key=False
    )
    assert there.max_moment == pytest.approx(staggered.worst.max_moment, rel=0.005)
    assert staggered.worst.max_moment > 1.05 * staggered.max_moment
    assert straight.rigidity_ratio < staggered.rigidity_ratio < 1
    assert straight.moment_increase < staggered.moment_increase


def test_joints_that_open_follow_their_law_and_too_many_with_no_ground_collapse():
    found = solved(3e4, law="janssen", rotational_stiffness=None, contact_depth=0.25)
    at = found.jointed
    expected = janssen_moment(found.rotation[at], found.axial[at], modulus=33e6, depth=0.25)
    assert found.converged and found.moment[at] == pytest.approx(expected, abs=0.005 * found.max_moment)
    assert not solved(law="janssen", rotational_stiffness=None, contact_depth=0.1).converged


def test_a_bolted_joint_balances_its_forces_and_its_bolts_never_push():
    section, rng = (
        BoltedSection(depth=0.3, area=1e-3, place=-0.04, modular_ratio=15),
        np.random.default_rng(0),
    )
    axial, moment, y = (
        rng.uniform(-300, 3000, 50),
        rng.uniform(-200, 200, 50),
        np.linspace(-0.15, 0.15, 20001)[:, None],
    )
    found = section.stresses(axial=axial, moment=moment)
    contact = np.maximum(found.inner_face + (found.outer_face - found.inner_face) * (y / 0.3 + 0.5), 0)
    assert (found.bolt <= 0).all() and found.bolt.any() and not found.bolt.all()
    assert np.trapezoid(contact, y, axis=0) + 1e-3 * found.bolt == pytest.approx(axial, abs=0.1)
    assert np.trapezoid(contact * y, y, axis=0) - 4e-5 * found.bolt == pytest.approx(moment, abs=0.1)


def seismic_ring(ratio):
    section = seismic.ring_section(
        outer_diameter=8, thickness=0.35, youngs_modulus=33e6, rigidity_ratio=ratio
    )
    field = seismic.first_mode(
        ground=replace(GROUND, layers=[replace(GROUND.layers[0], vs=70)]), surface_displacement=0.1
    )
    return seismic.analyse_ring(ground=GROUND, section=section, depth=22, free_field=field)


@pytest.mark.parametrize("ratio", [1, 0.3])
def test_a_softer_ring_under_the_uniform_ones_earthquake_gets_what_the_series_gives_it(ratio):
    whole, softer = seismic_ring(1), seismic_ring(ratio)
    spring = seismic_modulus(shear_modulus=whole.shear_modulus, poisson=0.35, radius=3.825)
    quake = Shaken(
        whole.moment, whole.axial, whole.inward_displacement, whole.tangential_displacement, spring
    )
    model = uniform_model(3.825, replace(SEGMENT, bending_stiffness=ratio * SEGMENT.bending_stiffness), 1, 0)
    rest, load = model.rest(loads(), 2e4, False)
    forth, back = model.shaken(rest, load, quake).moment - rest.moment
    assert forth[0] == pytest.approx(softer.moment[::10], abs=0.03 * softer.max_moment)
    assert back == pytest.approx(-forth, abs=1e-3 * softer.max_moment)


def test_segments_that_soften_lie_on_their_moment_curvature_relation():
    section = lining.ConcreteSection(
        thickness=0.35, inner_steel=2e-3, outer_steel=2e-3, inner_cover=0.06, outer_cover=0.06
    )
    law = lining.MomentCurvature(
        lining.Capacity(section=section, concrete_strength=42e3, steel_strength=345e3)
    )
    joints = lining.Joints(angles=ANGLES_OF_JOINTS, stagger=28, rotational_stiffness=6e4, turn_key=False)
    model, whole = jointed_model(3.825, SEGMENT, joints, law.secant), seismic_ring(1)
    quake = Shaken(
        *(
            6 * x
            for x in (whole.moment, whole.axial, whole.inward_displacement, whole.tangential_displacement)
        ),
        5e3,
    )
    found = model.shaken(*model.rest(loads(), 2e4, False), quake)
    cracked = np.abs(found.moment) < 0.8 * SEGMENT.bending_stiffness * np.abs(found.curvature)
    assert model.stands(found) and cracked.mean() > 0.3
    assert found.moment[cracked] == pytest.approx(
        law.moment(found.curvature, found.axial)[cracked], rel=0.015
    )
