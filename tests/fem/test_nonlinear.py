"""The soil at a point, and loading. `tunnelkit verify` has Salençon, Prandtl, Terzaghi and Mandel."""

import numpy as np
import pytest

from tunnelkit.fem import Hole, Lining, graded_mesh
from tunnelkit.fem.nonlinear import loading
from tunnelkit.fem.nonlinear.excavation import Excavation
from tunnelkit.fem.nonlinear.layers import LayeredSoil
from tunnelkit.fem.nonlinear.mohr_coulomb import YieldSurface
from tunnelkit.fem.nonlinear.soil import Soil
from tunnelkit.ground import Ground, Layer
from tunnelkit.verification.settlement import SHARES
from tunnelkit.verification.yielding import emptied, quarter


@pytest.mark.parametrize("shares", [None, SHARES], ids=["mohr_coulomb", "small_strain"])
def test_the_tangent_by_differences_on_planes_edges_and_the_apex(shares):
    random, count = np.random.default_rng(0), 3000
    angle = random.choice([0, 30], count)
    soil = Soil.of(
        count,
        bulk=1e5,
        shear=5e4,
        cohesion=10,
        friction_angle=angle,
        dilation_angle=angle / 3,
        water=1e4,
        shares=shares,
    )
    state = soil.at_rest(np.outer([-80, 5, 0, -75], np.ones(count)))
    state, strain = (
        soil.strained(state, random.normal(0, 5e-4, (3, count))),
        random.normal(0, 1e-3, (3, count)),
    )
    ahead, behind = (
        [soil.strained(state, strain + sign * 1e-9 * x[:, None]).total for x in np.eye(3)] for sign in (1, -1)
    )
    assert soil.tangent(state, strain) == pytest.approx((np.subtract(ahead, behind) / 2e-9).T, abs=1)
    after = soil.strained(state, strain)
    assert YieldSurface(*soil.yield_surface).excess(after.stress)[after.yielding] == pytest.approx(
        0, abs=1e-9
    )
    radius = np.hypot(*after.stress[1:3])
    on_edge = np.isclose(np.abs(after.stress[3] - after.stress[0]), radius)
    assert min((radius < 1e-9).sum(), (on_edge & (radius > 1)).sum(), (after.yielding & ~on_edge).sum()) > 20


def test_a_step_that_does_not_converge_is_cut_and_never_returned(monkeypatch):
    monkeypatch.setattr(loading, "MEMORY", 1)
    mesh, fixed, load = quarter(12, 8)
    path = emptied(mesh, fixed, load)
    assert path.outcome == "unconverged" and 0.5 < path.share < 1
    assert np.linalg.norm(path.body.unbalanced) < loading.TOLERANCE * np.linalg.norm(load)


@pytest.mark.parametrize("friction", [None, 0])
def test_a_bonded_and_a_smooth_lining_against_einstein_and_schwartz(friction):
    """A deep tunnel in weightless ground under 100 kPa, with K = 0.5."""
    layer = Layer(
        thickness=120, density=1e-9, youngs_modulus=5e4, poisson=0.3, k0=0.5, cohesion=1e6, friction_angle=0
    )
    mesh = graded_mesh(offsets=[-60, 60], levels=[0, 120], holes=[Hole(depth=60, radius=2)], segments=32)
    edge = (np.abs(mesh.nodes - [0, 60]) > 60 - 1e-6).any(axis=1)
    soil = LayeredSoil(ground=Ground(layers=[layer], surcharge=100), undrained=())
    model = Excavation.of(mesh, soil, np.stack([edge, edge], axis=1)).dug(0)
    model = model.lined(0, Lining(thickness=0.2, axial_stiffness=6e6, bending_stiffness=2e4), friction)
    model, _ = model.loaded(model.held(0), steps=1)
    moment, _, axial = model.linings[0].forces(model.body.moved, np.array([0.0, 90]))
    c, f, v = 5e4 * 2 / 6e6 / 0.91, 5e4 * 8 / 2e4 / 0.91, 0.7
    a0, a2, b2 = c * f * v / (c + f + c * f * v), (f + 6) * v / (2 * f * v + 6 * (5 - 1.8)), 0
    expected = 200 * 0.25 * (1 - 2 * a2), 400 * 0.25 * (1 - 2 * a2)
    if friction is None:
        b = ((6 + f) * c * v + 2 * f * 0.3) / (3 * f + 3 * c + 2 * c * f * v)
        b2 = c * v / (2 * (c * v + 1.2 - 6 * b - 3 * b * c * v))
        expected = 200 * 0.25 * (1 + 2 * b * b2), 400 * 0.125 * (1 - 2 * b * b2 + 2 * b2)
    assert axial.mean() == pytest.approx(200 * 0.75 * (1 - a0), rel=0.01)
    assert (np.ptp(axial) / 2, np.ptp(moment) / 2) == pytest.approx(expected, rel=0.03)
