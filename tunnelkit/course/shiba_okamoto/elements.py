"""Shiba & Okamoto's dynamic finite elements (section 4), and the series against ours where it is in doubt."""

from functools import cache
from typing import Any

import numpy as np

from tunnelkit import seismic
from tunnelkit.core.checks import Array
from tunnelkit.core.result import Table
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.shiba_okamoto.printed import PAPER, SYMBOLS
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.seismic.ring.harmonic import HarmonicResponse
from tunnelkit.seismic.ring.section import RingSection

CASES = (1, 2, 3, 4)
STUDIES = {
    "cover": (0.1, 0.25, 0.5, 1, 2),
    "clearance": (0.05, 0.125, 0.25, 0.5, 1, 2),
    "contrast": (1, 1.5, 2, 4, 10),
}
"""Distances are in diameters, and the contrast is the lower layer's G over the upper's."""


def _section(diameter: float, thickness: float) -> RingSection:
    modulus = 1e6 * PAPER["table_2"]["lining"]["youngs_modulus"]
    return seismic.ring_section(
        outer_diameter=diameter + thickness, thickness=thickness, youngs_modulus=modulus
    )


@cache
def harmonic_case(number: int, bedrock_thickness: float | None = None) -> HarmonicResponse:
    """The response of a case of the paper to 100 Gal on the outcrop, at the layer's natural frequency."""
    given = {key: values[number - 1] for key, values in PAPER["table_1"].items()}
    rock, lining = PAPER["table_2"]["bedrock"], PAPER["table_2"]["lining"]
    layer = Layer(
        thickness=given["ground_thickness"],
        **{key: given[key] for key in ("density", "vs", "poisson", "damping")},
    )
    return seismic.harmonic_response(
        ground=Ground(
            layers=[layer],
            bedrock=Bedrock(**{key: rock[key] for key in ("density", "vs", "poisson", "damping")}),
        ),
        frequency=given["vs"] / (4 * given["ground_thickness"]),
        section=_section(given["diameter"], given["thickness"]),
        depth=given["depth"],
        lining_density=lining["density"],
        lining_damping=lining["damping"],
        bedrock_thickness=bedrock_thickness,
    )


def forces(
    number: int, *, per_displacement: bool, bedrock_thickness: float | None = None
) -> list[Comparison]:
    """Ours for 100 Gal, or scaled to the paper's Uh, beside Table 3's finite elements."""
    found = harmonic_case(number, bedrock_thickness)
    printed = PAPER["table_3"]
    scale = (
        float(printed["surface_displacement"][number - 1]) / 100 / found.surface_displacement
        if per_displacement
        else 1
    )
    return [
        Comparison(
            f"case {number}, {symbol}",
            printed["finite_element"][key][number - 1],
            scale * getattr(found.ring, key),
        )
        for key, symbol in SYMBOLS.items()
    ]


def table_3(bedrock_thickness: float | None = None) -> Table:
    rows = []
    for number in CASES:
        pairs = (
            forces(number, per_displacement=per, bedrock_thickness=bedrock_thickness) for per in (False, True)
        )
        rows += [
            (
                gal.label,
                gal.printed,
                f"{gal.ours:.0f}",
                f"{1 + gal.difference:.2f}",
                f"{1 + scaled.difference:.2f}",
            )
            for gal, scaled in zip(*pairs, strict=True)
        ]
    return Table(("force", "printed", "ours", "ratio per 100 Gal", "ratio per unit Uh"), rows)


@cache
def series_ratios(
    cover: float = 3.0, clearance: float = 3.0, contrast: float = 1.0, vs: float = 150.0
) -> Array:
    """The series' M, Q and N over the finite elements', for a ring of 8 m and 0.4 m under the first mode.

    The base is rigid, and a layer boundary passes through the axis.
    """
    section = _section(8, 0.4)
    depth = 8 * cover + 4.2
    pairs = ((depth, vs), (4.2 + 8 * clearance, vs * contrast**0.5))
    ground = Ground(
        layers=[Layer(thickness=thickness, density=1.8, vs=speed, poisson=0.4) for thickness, speed in pairs]
    )
    given: dict[str, Any] = {
        "ground": ground,
        "section": section,
        "depth": depth,
        "free_field": seismic.first_mode(ground=ground, surface_displacement=0.01),
    }
    series = seismic.analyse_ring(**given)
    elements = seismic.finite_element_ring(**given, segments=64, check=False)
    return np.array([getattr(series, key) / getattr(elements, key) for key in SYMBOLS])
