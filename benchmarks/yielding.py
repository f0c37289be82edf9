"""Usage: uv run python benchmarks/yielding.py

The nonlinear response against OpenSees, with Masing's loops and no other damping on both sides. As a program
it compares the quasi-static ring with a ring in a two-dimensional model of yielding soil, shaken in time.
"""

from dataclasses import replace
from functools import partial

import numpy as np
import plane_ground

from tunnelkit import seismic
from tunnelkit.ground import Ground, HyperbolicCurve, Layer
from tunnelkit.ground.column import column_between, middles, split
from tunnelkit.ground.shear_strength import shear_strength
from tunnelkit.seismic.nonlinear.soil import backbone, make_springs
from tunnelkit.seismic.nonlinear.stepping import shake
from tunnelkit.seismic.nonlinear.trial import Trial
from tunnelkit.seismic.ring.design import design_ring

POISSON, STRAINS = 0.4, np.geomspace(1e-5, 0.3, 24)
SECTION = seismic.ring_section(outer_diameter=6.3, thickness=0.3, youngs_modulus=33e6)


def ground_of(*layers):
    """Each layer is a thickness, a Vs and a cohesion."""
    curve = HyperbolicCurve(reference_strain=1e-3, max_damping=0.2)
    return Ground(
        layers=[
            Layer(thickness=h, density=1.8, vs=vs, cohesion=c, poisson=POISSON, curve=curve)
            for h, vs, c in layers
        ]
    )


def level_2(duration, scale=1.0):
    spectrum = seismic.JraSpectrum(level="2-II", ground_type="I", zone_factor=scale)
    return seismic.synthetic_record(spectrum=spectrum, seed=1, duration=duration, longest_period=duration / 4)


def strengths(column):
    return np.array([shear_strength(column.ground, depth) for depth in middles(column.boundaries)])


def ours(column, records):
    springs = make_springs(column, strengths(column))
    springs = replace(springs, loop_share=np.ones_like(springs.loop_share))
    return Trial(
        strength_factor=1.0,
        effective_stress=False,
        column=column,
        strength=strengths(column),
        springs=springs,
        histories=shake(column, [springs], records, "within"),
        tunnel=None,
    )


def peer_model(column, record, step=0.0025, **more):
    soils = zip(column.curves, column.initial_modulus, strengths(column), strict=True)
    return more | {
        "boundaries": column.boundaries.tolist(),
        "density": column.density.tolist(),
        "modulus": column.initial_modulus.tolist(),
        "poisson": POISSON,
        "strain": STRAINS.tolist(),
        "stress": [backbone(*soil, STRAINS).tolist() for soil in soils],
        "acceleration": record.acceleration.tolist(),
        "time_step": record.time_step,
        "step": step,
    }


def ring_by_both(ground, depth, record, segments=24, columns=22, growth=1.3, step=0.002):
    """Our ring and the column that loads it, and the plane model's peaks."""
    radius = float(SECTION.radius)
    around = depth - radius * np.cos(np.linspace(0, np.pi, segments + 1))
    # That model's rows follow the ring, and each boundary takes the place of the nearest.
    for level in ground.boundaries[np.abs(ground.boundaries - depth) < radius]:
        around[np.argmin(np.abs(around - level))] = level
    column = column_between(ground, split(np.union1d(ground.boundaries, around), 1.0))
    trial = ours(column, [record])
    analyse = partial(seismic.analyse_ring, ground=ground, section=SECTION, depth=depth, finite_element=None)
    ring = design_ring(analyse, [trial.fields(depth - radius, depth + radius)]).design_values
    stiffness = {"EA": float(SECTION.axial_stiffness), "EI": float(SECTION.bending_stiffness)}
    sizes = {
        "ring": {"radius": radius, "depth": depth, **stiffness},
        "columns": columns,
        "width": 200.0,
        "growth": growth,
    }
    return ring, trial, plane_ground.shake(peer_model(column, record, step, **sizes))


RINGS = {
    "Firm ground, weak shaking": (ground_of((24, 200, 200)), 12, 0.1),
    "Firm ground": (ground_of((24, 200, 200)), 12, 1),
    "Under a layer that fails": (ground_of((5, 160, 80), (2, 120, 20), (17, 220, 250)), 14, 1),
    "Across a layer near failure": (ground_of((11, 200, 150), (2, 120, 40), (11, 250, 250)), 12, 0.2),
    "Across a layer that fails": (ground_of((11, 200, 150), (2, 120, 40), (11, 250, 250)), 12, 1),
    "In soft clay that fails at the invert": (ground_of((14.5, 110, 35), (9.5, 250, 250)), 12, 1),
    "In soft clay that fails below it": (ground_of((19, 110, 35), (5, 250, 250)), 12, 1),
}

if __name__ == "__main__":
    print("| Ring | Strain (%) | Crown past invert (mm) | M | Q | N |\n|---|---|---|---|---|---|")
    for name, (ground, depth, scale) in RINGS.items():
        ring, trial, theirs = ring_by_both(ground, depth, level_2(8, scale))
        near = np.abs(middles(trial.column.boundaries) - depth) < 3
        cells = [
            f"{100 * trial.strain[near].max():.2g}",
            f"{1000 * trial.peaks_between(depth - 3, depth + 3)[0]:.0f}",
        ]
        cells += [f"{getattr(ring, f'max_{x}'):.0f} / {theirs[x]:.0f}" for x in ("moment", "shear", "axial")]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
