"""Time and memory at ten times the size."""

from functools import partial

import commands
import earthquake
import elements
import kratos_hole
import rings
import sized
from harness import measure

QUARTERS = (37, 13), (118, 42)
"""The rings and sectors around a hole that give about 4,000 and 40,000 displacements."""
PAIRS = {
    "samples, equivalent-linear": [partial(earthquake.site, samples=n) for n in (16384, 163840)],
    "layers, equivalent-linear": [partial(earthquake.site, layers=n) for n in (30, 300)],
    "samples, response spectrum": [partial(earthquake.spectrum, n) for n in (16384, 163840)],
    "layers, phase velocities": [partial(earthquake.waves, n) for n in (10, 100)],
    "sections, ring": [partial(rings.series, n) for n in (10_000, 100_000)],
    "unknowns, 2-D": [elements.plane, partial(elements.plane, 550, 400_000)],
    "unknowns, 3-D": [partial(elements.solid, 29, 29_000), partial(elements.solid, 66, 290_000)],
    "sections, batch": [partial(commands.batch, n) for n in (300, 3000)],
    "samples, nonlinear site": [partial(sized.nonlinear_site, samples=n) for n in (1000, 10_000)],
    "sublayers, nonlinear site": [partial(sized.nonlinear_site, sublayers=n) for n in (30, 300)],
    "runs, nonlinear site": [partial(sized.nonlinear_site, runs=n) for n in (3, 30)],
    "load cases, beam-spring and checks": [partial(sized.lining_checks, n) for n in (2, 20)],
    "periods, slip along the tunnel": [partial(sized.slip, n) for n in (100, 1000)],
    "layers, face": [partial(sized.face, n) for n in (5, 50)],
    "readings, fitting": [partial(sized.fitting, n) for n in (200, 2000)],
    "unknowns, Mohr-Coulomb": [partial(kratos_hole.ours, *size) for size in QUARTERS],
    "unknowns, consolidation": [partial(sized.consolidation, *size) for size in QUARTERS],
    "triangles, limit analysis": [partial(sized.bounds, 15, 8), partial(sized.bounds, 50, 24)],
    # These give 3,329 and 33,006 unknowns.
    "unknowns, 2.5-D": [partial(sized.guided, 3.5, 32), partial(sized.guided, 16.5, 112)],
    "points, Pipe-in-Pipe": [partial(sized.pipe_in_pipe, n) for n in (20, 200)],
}


def run_pair(name):
    (_, small, low), (_, large, high) = (measure(size, repeats=2) for size in PAIRS[name])
    return f"| {name} | {large / small:.1f} | {low:.0f} to {high:.0f} |"
