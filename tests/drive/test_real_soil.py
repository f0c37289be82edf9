from dataclasses import replace

import numpy as np
import pytest

from tunnelkit.course.real_soil.ground import TUNNEL, clay
from tunnelkit.drive import Consolidation, DriveSection, Instruments, solve_drive
from tunnelkit.drive.long_term import long_term
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.verification.settlement import DRIVING, SURFACE, driven

RING = Lining(thickness=0.3, axial_stiffness=1e7, bending_stiffness=6e4, mass=0.75)
SOIL = {"thickness": 30, "density": 1.8, "youngs_modulus": 2e4, "poisson": 0.3}


@pytest.mark.parametrize("lining", [RING, None])
def test_in_soil_that_cannot_yield_two_drives_are_the_papers(lining):
    tunnels = [Hole(depth=15, radius=3), Hole(offset=9, depth=17, radius=3)]
    section = DriveSection(
        ground=Ground(layers=[Layer(**SOIL)], water_table=4), tunnels=tunnels, lining=lining
    )
    paper = Instruments(solve_drive(section, segments=32)).read([DRIVING] * 2)
    found = driven(section, "steps", [DRIVING] * 2, paper[0].offset, model="elastic")
    for ours, theirs in zip(found.stages, paper, strict=True):
        assert ours.settlement == pytest.approx(theirs.settlement, abs=0.005 * paper[-1].max_settlement)
    for ours, theirs in zip(found.linings, paper[-1].linings, strict=True):
        assert ours.moment == pytest.approx(theirs.moment, abs=0.01 * theirs.moment.max())


@pytest.mark.parametrize(
    ("model", "control", "settlement", "width"),
    [
        ("mohr_coulomb", "volume_loss", 4.3e-3, 0.9),
        ("small_strain", "contraction", 10e-3, 0.48),
    ],
)
def test_undrained_clay_against_a_separate_program(model, control, settlement, width):
    """That one read its stiffness from the strain at each half step, and had no springs."""
    found = driven(DriveSection(ground=clay(), tunnels=[TUNNEL]), control, [0.01], 2.5 * SURFACE, model=model)
    assert (found.max_settlement, found.trough_width) == pytest.approx((settlement, width), rel=0.05)
    (stage,) = found.stages
    assert stage.area_loss == pytest.approx(0.01, rel=1e-3)
    assert np.trapezoid(stage.settlement, stage.offset) == pytest.approx(0.01 * TUNNEL.area, rel=0.05)


def test_a_collapse_has_no_settlement_and_comes_at_the_stability_number():
    ground = Ground(layers=[Layer(**SOIL | {"poisson": 0.49}, k0=1, cohesion=30, friction_angle=0)])
    section = DriveSection(ground=ground, tunnels=[Hole(depth=15, radius=3)], lining=RING)
    found = driven(section, "steps", [replace(DRIVING, thrust=5e3, tail_pressure=0, beta_t=1)], segments=24)
    assert (found.outcome, found.failed_stage, found.max_settlement) == ("collapsed", "tail_void", None)
    # The bounds of Davis and others for a weightless soil, at a cover of two diameters.
    assert 2 * np.log(5) < found.share * 1.8 * GRAVITY * 15 / 30 < 2 * np.sqrt(4.5)


def test_ground_that_stands_by_itself_loses_less_than_was_asked():
    ground = Ground(layers=[Layer(**SOIL | {"youngs_modulus": 1e6}, cohesion=2000, friction_angle=40)])
    found = driven(DriveSection(ground=ground, tunnels=[TUNNEL]), "volume_loss", [0.01], segments=24)
    assert found.converged and found.stages[0].area_loss < 1e-3


def test_a_leak_settles_more_than_a_tight_lining():
    ground = Ground(layers=[Layer(**SOIL, soil="clay")], water_table=0)
    section = DriveSection(ground=ground, tunnels=[Hole(depth=15, radius=3)])
    wet = driven(section, "steps", [replace(DRIVING, beta_j=1e-9)], model="elastic")
    later = long_term(section, wet.last, Consolidation(years=1000), SURFACE)
    assert later.other.settlement[-1] > later.settlement[-1] + 0.01
    slow = long_term(section, wet.last, Consolidation(lining="leaking", lining_permeability=1e-11), SURFACE)
    assert later.settlement[-1] < slow.settlement[-1] < later.other.settlement[-1]


def test_a_tight_lining_ends_with_at_least_the_water_on_it():
    section = DriveSection(ground=clay(), tunnels=[TUNNEL], lining=RING)
    found = driven(section, "volume_loss", [0.01], segments=24, model="small_strain")
    assert found.linings[0].earth_pressure.mean() < 0.9 * 20 * GRAVITY
    later = long_term(section, found.last, Consolidation(), SURFACE)
    assert later.final_lining_load == pytest.approx(20 * GRAVITY, rel=1e-3)
