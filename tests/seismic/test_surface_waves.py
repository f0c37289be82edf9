import numpy as np
import pytest
from halving import halved_velocity, is_stable
from helpers import warning_keys

from tunnelkit import InputError, seismic
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.seismic import fundamental_mode, surface_waves
from tunnelkit.seismic.surface_waves import SOLVERS

RAYLEIGH = np.sqrt(2 - 2 / np.sqrt(3))


def ground(*layers, rock=600):
    layers = [Layer(thickness=thickness, density=1.8, vs=vs, poisson=0.25) for thickness, vs in layers]
    return Ground(layers=layers, bedrock=Bedrock(density=1.8, vs=rock, poisson=0.25))


def test_a_half_space_has_rayleighs_velocity_and_no_love_wave():
    found = seismic.dispersion(ground=ground((20, 600)), period=[0.001, 0.1, 50])
    assert found.rayleigh.tolist() == pytest.approx([600 * RAYLEIGH] * 3, rel=1e-9)
    assert (found.to_dict()["love"], warning_keys(found)) == ([None] * 3, ["love"])


def test_the_shortest_and_longest_waves_see_one_material():
    found = seismic.rayleigh_velocity(ground=ground((500, 100), (500, 300)), period=[0.002, 1e6])
    assert found.tolist() == pytest.approx([100 * RAYLEIGH, 600 * RAYLEIGH], rel=1e-4)


@pytest.mark.parametrize("solve", [seismic.rayleigh_velocity, seismic.love_velocity])
def test_a_buried_soft_layer_whatever_the_periods_and_the_cutting(solve):
    whole, cut = ground((10, 350), (6, 90), (14, 300)), ground((10, 350), (1, 90), (5, 90), (14, 300))
    periods = np.geomspace(0.003, 3, 25)
    together = solve(ground=whole, period=periods).tolist()
    assert [float(solve(ground=whole, period=period)) for period in periods[::-6]] == pytest.approx(
        together[::-6], rel=1e-12
    )
    assert solve(ground=cut, period=periods).tolist() == pytest.approx(together, rel=1e-8)
    assert together[0] == pytest.approx(90, rel=0.001)


def test_a_measured_curve_is_interpolated_and_not_extended():
    found = seismic.dispersion(
        ground=Ground(layers=[Layer(thickness=1)]), period=[1, 4], rayleigh=[200, 400], love=[1, 2]
    )
    assert found.velocity("rayleigh", np.array([2.0])) == pytest.approx([300])
    with pytest.raises(InputError, match="measured curve"):
        found.velocity("love", np.array([5.0]))


def hard_ground(kind, seed):
    random = np.random.default_rng(seed)
    count = random.integers(5, 9)
    thickness, vs, density, ratio = random.uniform([0.5, 150, 1.4, 1.5], [20, 500, 2.2, 9], (count, 4)).T
    rock = 700
    if kind == "buried soft layer":
        vs[random.integers(1, count)] = random.uniform(40, 100)
    elif kind == "stiff crust":
        vs[:2] = random.uniform([800, 50], [2500, 120])
    elif kind == "twin channels":
        # Two soft layers, all but alike and held apart, whose modes nearly touch.
        thickness[:5], density[:5], ratio[:5] = [20, 5, random.uniform(3, 40), 5, 20], 1.8, ratio[0]
        vs[:5] = [450, 100, 450, 100 * (1 + 10 ** random.uniform(-9, -2)), 450]
    elif kind == "rigid base":
        rock = 10 ** random.uniform(3.5, 5)
    elif kind == "cut-off":
        vs[0], thickness[0], rock = 60, 1, random.uniform(100, 200)
    columns = zip(thickness, density, vs, vs * ratio, strict=True)
    layers = [Layer(thickness=h, density=rho, vs=s, vp=p) for h, rho, s, p in columns]
    return Ground(layers=layers, bedrock=Bedrock(density=2.2, vs=rock, vp=2 * rock))


def assert_as_by_halving(wave, site, period):
    found, expected = SOLVERS[wave](ground=site, period=period), halved_velocity(wave, site, period)
    assert found.mask.tolist() == expected.mask.tolist()
    assert found.compressed() == pytest.approx(expected.compressed(), rel=1e-8)
    return found


KINDS = ["buried soft layer", "stiff crust", "twin channels", "rigid base", "cut-off"]
PERIODS = np.geomspace(0.003, 30, 60)


@pytest.mark.parametrize("wave", SOLVERS)
@pytest.mark.parametrize("kind", KINDS)
def test_on_hard_ground_it_finds_the_mode_that_halving_finds(kind, wave):
    for seed in range(6):
        assert_as_by_halving(wave, hard_ground(kind, seed), PERIODS)


@pytest.mark.parametrize("wave", SOLVERS)
def test_on_both_sides_of_a_cut_off_period(wave):
    site, shares = hard_ground("cut-off", 0), np.geomspace(1e-9, 0.1, 9)
    period = PERIODS
    for _ in range(7):
        first = np.argmax(is_stable(wave, site, 2 * np.pi / period, site.bedrock.vs * (1 - 1e-12)))
        period = np.linspace(period[first - 1], period[first], 60)
    found = assert_as_by_halving(wave, site, period[0] * np.append(1 - shares, 1 + shares))
    assert found.mask.tolist() == [False] * 9 + [True] * 9


@pytest.mark.parametrize("wave", SOLVERS)
@pytest.mark.parametrize("wrong", [np.nan, 0, 30])
def test_a_wrong_determinant_costs_time_but_cannot_change_the_answer(wave, wrong, monkeypatch):
    true, random = getattr(fundamental_mode, f"{wave}_test"), np.random.default_rng(0)
    monkeypatch.setattr(
        surface_waves, f"{wave}_test", lambda *x: (true(*x)[0], wrong * random.normal(size=len(x[-1])))
    )
    assert_as_by_halving(wave, hard_ground("twin channels", 0), PERIODS)


@pytest.mark.parametrize("wave", SOLVERS)
def test_ordinary_ground_takes_few_passes(wave, monkeypatch):
    true, passes = getattr(fundamental_mode, f"{wave}_test"), []
    monkeypatch.setattr(surface_waves, f"{wave}_test", lambda *x: passes.append(1) or true(*x))
    SOLVERS[wave](ground=ground((10, 150), (10, 250), (20, 400)), period=np.geomspace(0.05, 5, 16))
    assert len(passes) <= 14


@pytest.mark.parametrize("shape", [(), (1,), (2, 3), (450,)])
def test_the_velocities_have_the_shape_of_the_periods(shape):
    found = seismic.rayleigh_velocity(ground=ground((20, 600)), period=np.ones(shape))
    assert found.shape == shape
    assert found.filled(0) == pytest.approx(600 * RAYLEIGH, rel=1e-9)
