"""Site response, response spectra and phase velocities. Every input is synthetic and seeded."""

import json
from functools import partial

import numpy as np
from harness import Race, program

STEP, PADDED = 0.005, 20736
"""The second is what our solver pads 16384 samples to; it is checked."""
PERIODS = np.geomspace(0.03, 10, 200)


def noise(samples=16384):
    spectrum, frequency = (
        np.fft.rfft(np.random.default_rng(1).normal(size=samples)),
        np.fft.rfftfreq(samples, STEP),
    )
    wave = np.fft.irfft(
        spectrum * frequency**2 / (1 + frequency**2) / (1 + (frequency / 6) ** 2)
    ) * np.hanning(samples)
    return 1.2 * wave / np.abs(wave).max()


def _ground(layers):
    from tunnelkit.ground import Bedrock, Ground, HyperbolicCurve, Layer

    curve = HyperbolicCurve(reference_strain=1e-3, max_damping=0.2, min_damping=0.02)
    soil = [
        Layer(thickness=45 / layers, density=1.8, vs=vs, curve=curve) for vs in np.linspace(150, 400, layers)
    ]
    return Ground(layers=soil, bedrock=Bedrock(density=2.2, vs=700, damping=0.01))


def site(layers=30, samples=16384):
    from tunnelkit import seismic

    ground, record = _ground(layers), seismic.Record(acceleration=noise(samples), time_step=STEP)

    def work():
        found = seismic.equivalent_linear(ground=ground, record=record, applied_at="outcrop", subdivide=False)
        assert found.converged and (samples != 16384 or found.waves.size == PADDED)
        return [found.surface_acceleration, *found.shear_strain[1:-1]]

    return work


def site_by_pystrata():
    import pystrata as peer

    g, ground, strains = 9.80665, _ground(30), np.geomspace(1e-7, 0.05, 300)
    curve = ground.layers[0].curve
    curves = (
        peer.site.NonlinearProperty("", strains, values(strains), name)
        for name, values in (("mod_reduc", curve.modulus_at), ("damping", curve.damping_at))
    )
    soil, rock = peer.site.SoilType("", 1.8 * g, *curves), peer.site.SoilType("", 2.2 * g, None, 0.01)
    # Its tolerance is in percent and signed. This makes it ours: 0.1 % either way.
    peer.site.IterativeValue.relative_error = property(
        lambda self: 0 if self.previous is None else 100 * np.max(np.abs(self.previous / self.value - 1))
    )
    record = noise() / g

    def work():
        column = peer.site.Profile(
            [
                *(peer.site.Layer(soil, x.thickness, x.vs) for x in ground.layers),
                peer.site.Layer(rock, 0, 700),
            ]
        )
        motion = peer.motion.TimeSeriesMotion("", "", STEP, record, fa_length=PADDED)
        solver = peer.propagation.EquivalentLinearCalculator(
            0.65, tolerance=0.1, max_iterations=100, strain_limit=None
        )
        solver(motion, column, base := column.location("outcrop", index=-1))
        surface = g * motion.calc_peak(solver.calc_accel_tf(base, column.location("outcrop", index=0)))
        return [surface, *(layer.strain_max for layer in column[:-1])]

    return work


def spectrum(samples=16384):
    from tunnelkit import seismic

    record = seismic.Record(acceleration=noise(samples), time_step=STEP)
    return lambda: seismic.response_spectrum(record=record, period=PERIODS).displacement[PERIODS >= 0.1]


def spectrum_by_eqsig():
    from eqsig.sdof import true_response_spectra

    record = noise()
    return lambda: true_response_spectra(record, STEP, PERIODS, 0.05)[0][PERIODS >= 0.1]


WAVE_PERIODS, VS = np.geomspace(0.05, 5, 100), np.linspace(120, 480, 10)


def waves(layers=10):
    from tunnelkit import seismic
    from tunnelkit.ground import Bedrock, Ground, Layer

    soil = [
        Layer(thickness=50 / layers, density=1.8, vs=vs, vp=3 * vs) for vs in np.linspace(120, 480, layers)
    ]
    ground = Ground(layers=soil, bedrock=Bedrock(density=2.2, vs=700, vp=1800))

    def work():
        found = seismic.dispersion(ground=ground, period=WAVE_PERIODS)
        return [found.rayleigh.tolist(), found.love.tolist()]

    return work


def waves_by_disba():
    import disba

    model = np.array([[*[5] * 10, 1], [*3 * VS, 1800], [*VS, 700]]) / 1000
    # It works in km, and can jump modes at its default step.
    peer = disba.PhaseDispersion(*model, np.array([*[1.8] * 10, 2.2]), dc=5e-4)
    return lambda: [(1000 * peer(WAVE_PERIODS, wave=wave).velocity).tolist() for wave in ("rayleigh", "love")]


def _yielding_column():
    """40 m with a weak layer, under 30 s of Level 2."""
    import yielding

    from tunnelkit.ground.column import make_column

    ground = yielding.ground_of((12, 140, 70), (2, 130, 45), (10, 220, 200), (16, 380, 400))
    return yielding, make_column(ground, subdivide=True), yielding.level_2(30)


def nonlinear(runs=1):
    yielding, column, record = _yielding_column()
    return lambda: yielding.ours(column, [record] * runs).surface_displacement


def nonlinear_by_opensees():
    import opensees_ground

    yielding, column, record = _yielding_column()
    model = yielding.peer_model(column, record)
    return lambda: opensees_ground.shake(model)["displacement"][0]


def whole_process(side):
    return program("-c", f"import earthquake; print(earthquake.{side}()())", read=json.loads)


RACES = [
    Race("Nonlinear, 49 sublayers × 30 s: OpenSeesPy", nonlinear, nonlinear_by_opensees, 20, 0.03, repeats=3),
    Race("Nonlinear, 14 runs at once: our one", partial(nonlinear, 14), nonlinear, 1 / 4, 1e-3),
    Race("Equivalent-linear, 30 layers × 16384 samples: pystrata", site, site_by_pystrata, 4, 0.01),
    # eqsig reads the peak at the samples alone, so only periods of 20 samples or more are compared.
    Race("Response spectrum, 200 periods × 16384 samples: eqsig", spectrum, spectrum_by_eqsig, 4, 0.02),
    Race(
        "Rayleigh and Love, 10 layers × 100 periods, whole process: disba",
        partial(whole_process, "waves"),
        partial(whole_process, "waves_by_disba"),
        1,
        1e-3,
    ),
    Race("Rayleigh and Love, within the process: disba", waves, waves_by_disba, 1 / 4, 1e-3, repeats=25),
]
