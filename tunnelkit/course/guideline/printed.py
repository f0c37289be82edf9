"""The guideline has no worked example, but its text gives ranges for the springs; ours stand beside them."""

from typing import get_args

import numpy as np

from tunnelkit.core.checks import Array, Real
from tunnelkit.core.formatting import figures
from tunnelkit.core.result import Table
from tunnelkit.course.comparison import printed
from tunnelkit.seismic import cylinder_factors, ground_springs
from tunnelkit.seismic.longitudinal.springs import SpringRule

PAPER = printed("guideline")
POISSON = 0.45
"""Poisson's ratio is our choice, since the text gives none."""


def table_3_6_1(
    shear_modulus: float = 50e3,
    diameter: float = 6.0,
    ground_thickness: float = 30.0,
    wavelength: float = 200.0,
) -> Table:
    """Each row's springs over G, for one tunnel."""
    tunnel = {
        "diameter": diameter,
        "ground_thickness": ground_thickness,
        "wavelength": wavelength,
        "poisson": POISSON,
    }
    rows = []
    for rule in get_args(SpringRule):
        springs = ground_springs(rule=rule, shear_modulus=shear_modulus, **tunnel)
        rows.append((rule, *(figures(value / shear_modulus, 3) for value in springs.to_dict().values())))
    return Table(("rule", "axial / G", "horizontal / G", "vertical / G"), rows)


def _cylinder(direction: str, diameter_ratio: Real, *speed_ratios: float) -> Array:
    factors = cylinder_factors(
        diameter_ratio=diameter_ratio, poisson=POISSON, speed_ratio=np.array(speed_ratios)
    )
    return np.abs(getattr(factors, direction))


def stated_ranges() -> dict[str, tuple[list[float], Real]]:
    """Each range that the text states, with our values, by label.

    Where the text names no diameter ratio or speed, the one in the label is our choice.
    """
    pipe, axial, transverse, by_size = (PAPER[f"figure_3_6_{number}"] for number in (1, 2, 3, 4))
    fem = ground_springs(
        rule="waterworks_fem",
        shear_modulus=1,
        diameter=np.array(pipe["diameter"]),
        ground_thickness=pipe["ground_thickness"],
    )
    found = {
        "Fig. 3.6-1, axial, D = 1 to 3 m": (pipe["axial"], fem.axial),
        "Fig. 3.6-1, transverse": (pipe["transverse"], fem.horizontal),
        "k_A, D/L = 0.001, c/Vs = 1 to 3": ([axial["thin"]], _cylinder("axial", 1e-3, 1, 3)),
        "k_A, D/L = 0.01, c/Vs = 1 to 3": (axial["usual"], _cylinder("axial", 1e-2, 1, 3)),
        "k_A, D/L = 0.1, c/Vs = 1 to 3": (axial["thick"], _cylinder("axial", 0.1, 1, 3)),
        "k_B, D/L = 0.001, c/Vs = 3 to 1": (
            transverse["thin"],
            _cylinder("transverse", transverse["diameter_ratio"], 3, 1),
        ),
    }
    for size in (by_size["water_main"], by_size["duct"]):
        label = "k_B, L = {} m, D = {} to {} m, c/Vs = 2".format(by_size["wavelength"], *size["diameter"])
        found[label] = (
            size["transverse"],
            _cylinder("transverse", np.array(size["diameter"]) / by_size["wavelength"], 2),
        )
    return found


def spring_statements() -> Table:
    rows = [
        (label, " to ".join(f"{x:g}" for x in stated), " to ".join(f"{x:.2f}" for x in np.ravel(ours)))
        for label, (stated, ours) in stated_ranges().items()
    ]
    return Table(("statement", "printed", "ours"), rows)
