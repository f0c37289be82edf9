"""The figures of the lesson on sizing and uncertainty."""

from typing import Any

import numpy as np

from tunnelkit.analyses.lining import LINING
from tunnelkit.analyses.running import run
from tunnelkit.course.deciding import sewer
from tunnelkit.pages.style import INK, Plot, styled
from tunnelkit.studies.figures import plot_sizing, plot_tornado

__all__ = ["plot_sizing", "plot_thickness", "plot_tornado"]


@styled
def plot_thickness(subgrade_modulus: float = 80, water_table: float = 20) -> Plot:
    """The moment and the stress in the bars against the thickness, with λ = 0.36. k is in MN/m³."""
    left, right = (plot := Plot(2.7)).subplots(1, 2)
    thickness = np.array([0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5])
    ground: dict[str, Any] = {"subgrade_modulus": 1000 * subgrade_modulus, "water_table": water_table}
    runs = [run(sewer.case(thickness=t, steel=2292e-6, lateral_ratio=0.36, **ground)) for t in thickness]
    left.plot(thickness, [each.need(LINING).modified.max_moment for each in runs], marker=".")
    stress = [next(x.load for x in each.findings if x.name == "steel_stress") for each in runs]
    right.plot(thickness, stress, marker=".")
    right.axhline(1, color=INK, linewidth=0.8, linestyle=":")
    left.set(xlabel="Thickness t (m)", ylabel="Greatest moment (kN·m/m)")
    right.set(xlabel="Thickness t (m)", ylabel="Stress in the bars over the allowable")
    return plot
