"""Multiple reflection against pystrata, with its own Darendeli curves."""

import numpy as np
import pytest

from tunnelkit.course.guideline.teaching_site import rock_record
from tunnelkit.ground import GRAVITY, Bedrock, Ground, Layer
from tunnelkit.seismic import equivalent_linear

pystrata = pytest.importorskip("pystrata", reason="a peer: uv sync --group peers")


@pytest.mark.parametrize(
    ("applied_at", "peak"), [("outcrop", 0.5), ("outcrop", 2.5), ("within", 1), ("surface", 0.4)]
)
def test_within_two_percent(applied_at, peak):
    profile = [(2, 1.8, 180, 0)] * 4 + [(2, 1.6, 160, 40)] * 3 + [(3, 1.9, 320, 10)] * 4
    ground = Ground(
        layers=[
            Layer(thickness=h, density=rho, vs=vs, plasticity_index=pi, curve="darendeli")
            for h, rho, vs, pi in profile
        ],
        bedrock=Bedrock(density=2.2, vs=700, damping=0.01),
        water_table=3,
    )
    record = rock_record().scaled_to(peak)
    ours = equivalent_linear(ground=ground, record=record, applied_at=applied_at, subdivide=False)

    layers = []
    for (h, rho, vs, pi), depth in zip(profile, ours.depth[1:-1], strict=True):
        mean, strains = 2 / 3 * ground.effective_stress(depth), np.geomspace(1e-7, 0.05, 300)
        soil = pystrata.site.DarendeliSoilType(
            rho * GRAVITY, plas_index=pi, stress_mean=mean, strains=strains
        )
        layers.append(pystrata.site.Layer(soil, h, vs))
    column = pystrata.site.Profile(
        [*layers, pystrata.site.Layer(pystrata.site.SoilType("", 2.2 * GRAVITY, None, 0.01), 0, 700)]
    )
    motion = pystrata.motion.TimeSeriesMotion(
        "", "", record.time_step, record.acceleration / GRAVITY, fa_length=8192
    )
    # Its tolerance is in percent and signed, so it is made to run all its iterations.
    solver = pystrata.propagation.EquivalentLinearCalculator(
        0.65, tolerance=-np.inf, max_iterations=60, strain_limit=None
    )
    source = column.location(
        "within" if applied_at == "within" else "outcrop", index=0 if applied_at == "surface" else -1
    )
    solver(motion, column, source)
    surface = GRAVITY * motion.calc_peak(solver.calc_accel_tf(source, column.location("outcrop", index=0)))
    strains = [layer.strain_max for layer in column[:-1]]
    print(
        "pystrata:",
        ours.surface_acceleration / surface - 1,
        np.abs(ours.shear_strain[1:-1] / strains - 1).max(),
        max(strains),
    )
    assert ours.surface_acceleration == pytest.approx(surface, rel=0.02)
    assert ours.shear_strain[1:-1] == pytest.approx(strains, rel=0.02)
