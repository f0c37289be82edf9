import numpy as np
import pytest
from helpers import warning_keys

from tunnelkit import InputError, seismic
from tunnelkit.course.guideline.teaching_site import rock_record, teaching_ground
from tunnelkit.ground import Ground, Layer
from tunnelkit.seismic.site import long_transform


def uniform(damping=0.05, bedrock=None, thickness=30):
    return Ground(layers=[Layer(thickness=thickness, density=1.8, vs=150, damping=damping)], bedrock=bedrock)


def shake(ground, applied_at="outcrop", record=None, **options):
    return seismic.equivalent_linear(
        ground=ground, record=record or rock_record(), applied_at=applied_at, **options
    )


@pytest.fixture(scope="module")
def site():
    return shake(teaching_ground(), record=rock_record().scaled_to(3))


def test_strain_modulus_and_damping_are_of_one_iteration(site):
    curve = site.column.curves[0]
    assert site.converged
    assert site.modulus_ratio[1:-1] == pytest.approx(
        curve.modulus_at(0.65 * site.shear_strain[1:-1]), rel=1e-3
    )
    frozen = zip(
        site.column.thickness, site.column.density, site.shear_modulus, site.sublayer_damping, strict=True
    )
    layers = [Layer(thickness=t, density=rho, vs=np.sqrt(g / rho), damping=h) for t, rho, g, h in frozen]
    again = shake(
        Ground(layers=layers, bedrock=site.column.ground.bedrock), record=site.record, subdivide=False
    )
    assert again.shear_strain == pytest.approx(site.shear_strain, rel=1e-4, abs=1e-12)


def test_deconvolution_gives_back_the_outcrop():
    forward = shake(teaching_ground())
    back = shake(teaching_ground(), "surface", forward.surface_record)
    assert back.outcrop_record.acceleration[:2000] == pytest.approx(rock_record().acceleration, abs=0.005)
    assert back.shear_strain == pytest.approx(forward.shear_strain, rel=0.003, abs=1e-12)
    assert not back.warnings


@pytest.mark.parametrize("ground", [uniform(0.2, thickness=2000), teaching_ground(reference_strain=2e-4)])
def test_deconvolving_what_the_ground_could_not_pass_stays_finite_and_warns(ground):
    found = shake(ground, "surface", rock_record().scaled_to(5), max_iterations=15)
    assert "deconvolution" in warning_keys(found)
    assert np.isfinite(found.shear_strain).all()
    assert found.surface_acceleration == pytest.approx(5)


def test_the_rings_field_is_one_instant_and_in_equilibrium(site):
    field, history = site.free_field(17, 23), site.relative_displacement(17, 23)
    sample = np.argmax(np.abs(history))
    assert field.displacement(17) - field.displacement(23) == pytest.approx(abs(history[sample]), rel=1e-5)
    assert field.displacement(30) == pytest.approx(0, abs=1e-12)
    inertia = -1.7 * np.sign(history[sample]) * site.waves.history(site.waves.acceleration(20))[sample]
    assert (field.shear_stress(20.01) - field.shear_stress(19.99)) / 0.02 == pytest.approx(inertia, rel=1e-3)


def test_no_convergence_and_large_strain_name_the_layer():
    found = shake(teaching_ground(sand_vs=80), record=rock_record().scaled_to(10), max_iterations=3)
    assert not found.converged
    assert warning_keys(found)[:2] == ["unconverged", "strain"]
    assert all("(sand)" in str(warning) for warning in found.warnings[:2])


def test_light_damping_gets_more_padding_so_that_nothing_wraps_round():
    found = shake(uniform(0.003), subdivide=False)
    padded = seismic.Record(acceleration=np.pad(rock_record().acceleration, (0, 100_000)), time_step=0.01)
    assert found.surface_displacement == pytest.approx(
        shake(uniform(0.003), record=padded, subdivide=False).surface_displacement, rel=0.005
    )
    assert found.converged
    assert "ringing" in warning_keys(shake(uniform(1e-6), subdivide=False))


def test_ground_that_never_rests_is_refused():
    with pytest.raises(InputError, match="never rests"):
        shake(uniform(0))
    with pytest.raises(InputError, match="no damping"):
        shake(uniform(None))


@pytest.mark.parametrize("size", [100, 2**16, 3**10, 5**7, 2 * 3**9, 45_000, 207_360])
def test_the_long_transform_is_the_plain_one_for_odd_and_even_rows_and_columns(size):
    spectrum = np.random.default_rng(0).normal(size=(size // 2 + 1, 2)) @ [1, 1j]
    plain = np.fft.irfft(spectrum, size)
    np.testing.assert_allclose(
        long_transform.history(spectrum, size), plain, rtol=0, atol=1e-13 * np.abs(plain).max()
    )
    peaks = long_transform.peaks([spectrum, -2 * spectrum], size)
    assert peaks / np.abs(plain).max() == pytest.approx([1, 2], rel=1e-13)


def test_a_long_record_meets_the_closed_form_in_every_band():
    record = seismic.Record(acceleration=np.random.default_rng(0).normal(size=60_000), time_step=0.01)
    waves = shake(uniform(), "within", record).waves
    k, base = waves.omega / waves.velocity[0], np.fft.rfft(record.acceleration, waves.size)
    np.testing.assert_allclose(waves.acceleration(7), base * np.cos(7 * k) / np.cos(30 * k), rtol=1e-9)
    # The strain is the gradient of the displacement upward.
    strain = -base * k * np.sin(7 * k) / np.cos(30 * k) / waves.omega**2
    np.testing.assert_allclose(next(waves.strains(np.array([7.0]))), strain, rtol=1e-9)
