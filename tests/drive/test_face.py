import numpy as np
import pytest
from helpers import case_of, example

from tunnelkit import InputError, run
from tunnelkit.drive import FaceSupport, analyse_face
from tunnelkit.drive.volume_loss import usual_volume_loss
from tunnelkit.fem import Hole
from tunnelkit.ground import GRAVITY, Ground, Layer

SAND = {"density": 2, "cohesion": 0, "friction_angle": 30}


def face(*layers, depth=12, water_table=None, **support):
    ground = Ground(layers=[Layer(**{"thickness": 60} | x) for x in layers], water_table=water_table)
    return analyse_face(ground=ground, tunnel=Hole(depth=depth, radius=3), support=FaceSupport(**support))


def test_a_deep_face_in_sand_needs_more_than_finite_elements_found_but_not_twice():
    """Vermeer, Ruse & Marcher (2002), as we recall it: p = γD·(1/(9 tan φ) − 0.05)."""
    elements = 2 * GRAVITY * 6 * (1 / (9 * np.tan(np.pi / 6)) - 0.05)
    assert 1 < face(SAND, depth=30).wedge_pressure / elements < 2


def test_a_strong_layer_does_not_hold_the_sand_below_it():
    found = face({"thickness": 11, "density": 2, "cohesion": 500, "friction_angle": 0}, SAND)
    assert (found.wedge.top, found.wedge.bottom) == (11, 15)
    assert found.wedge_pressure > 40


def test_the_terms_by_hand():
    clay = {"density": 1.6, "cohesion": 20, "friction_angle": 0}
    found = face(clay, water_table=2, shield="slurry", unit_weight=5)
    assert found.terms["invert_water"] == pytest.approx(1.05 * 13 * GRAVITY - 5 * 6)
    assert found.terms["stability"] == pytest.approx(1.6 * GRAVITY * 12 - 4 * np.log(4) * 20 / 1.5 - 15)
    assert found.greatest_setting == pytest.approx(0.9 * 1.6 * GRAVITY * 9 - 10)
    assert found.least_pressure == max(found.terms.values())


def checked(**changes):
    return run(case_of(example("nishi-hatchobori", drive=None, **changes)))


@pytest.mark.parametrize(("pressure", "verdict"), [(150, "fail"), (260, "pass"), (330, "fail")])
def test_a_given_pressure_is_checked_both_ways(pressure, verdict):
    assert checked(face__pressure=pressure).verdict == verdict


def test_too_little_cover_leaves_no_safe_setting():
    found = checked(tunnel__depth=6, face={})
    assert (found.verdict, found.notices[0].key) == ("fail", "face.warning.no_range")


def test_it_needs_the_strength_down_to_the_invert():
    with pytest.raises(InputError, match=r"layers\[7\].cohesion.*\[face\] needs it"):
        checked(ground__layers__6__cohesion=None)


def test_a_little_friction_does_not_spare_a_clay_its_stability_number():
    clay = {"soil": "clay", "density": 1.6, "cohesion": 20}
    none, little = (face(clay | {"friction_angle": x}, depth=25, water_table=2) for x in (0, 1))
    mean = (2 - np.sin(np.radians(1))) / 2 * GRAVITY * (1.6 * 22 - 20)
    assert little.stability.strength == pytest.approx(20 + mean * np.radians(1), rel=1e-3)
    assert little.governs == "stability" and little.least_pressure > 0.95 * none.least_pressure


@pytest.mark.parametrize(
    ("layer", "kind"),
    [
        ({}, "soft_clay"),
        ({"cohesion": 80}, "stiff_clay"),
        ({"soil": "rock", "spt_n": 8}, "loose_sand"),
        ({"soil": "rock", "spt_n": 60}, "rock"),
    ],
)
def test_unknown_soil_and_weathered_rock_do_not_take_a_low_volume_loss(layer, kind):
    ground = Ground(layers=[Layer(thickness=30, **layer)])
    assert usual_volume_loss(ground=ground, tunnel=Hole(depth=12, radius=3))[1] == kind
