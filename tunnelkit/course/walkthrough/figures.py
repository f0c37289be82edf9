"""The design lesson's segment under its permanent loads, for other values of what a designer chooses."""

from dataclasses import replace

from tunnelkit import lining
from tunnelkit.analyses.lining import LINING
from tunnelkit.analyses.lining.figures import plot_utilisations
from tunnelkit.course.walkthrough.tables import EXAMPLE, at_rest
from tunnelkit.fem import Lining
from tunnelkit.pages.style import Plot


def plot_segment(
    lateral_ratio: float = 0.4,
    subgrade_modulus: float = 20,
    thickness: float = 0.25,
    steel: float = 1600,
    water_table: float = 5,
) -> Plot:
    """Plot the segment's utilisations.

    The subgrade modulus is in MN/m³, and the steel at each face in mm² for each metre.
    """
    results = at_rest(str(EXAMPLE))
    checked = results.need(LINING)
    assert isinstance(checked.section, lining.ConcreteSection)
    ring = Lining(
        thickness=thickness,
        axial_stiffness=3.3e7 * thickness,
        bending_stiffness=0.8 * 3.3e7 * thickness**3 / 12,
        mass=2.6 * thickness,
    )
    ground = replace(results.ground, water_table=water_table)
    tunnel = results.case.given_tunnel.hole
    found = lining.analyse_lining(
        ground=ground,
        tunnel=tunnel,
        lining=ring,
        loads=lining.ring_loads(ground=ground, tunnel=tunnel, lining=ring, lateral_ratio=lateral_ratio),
        section=replace(
            checked.section, thickness=thickness, inner_steel=steel / 1e6, outer_steel=steel / 1e6
        ),
        limits=checked.limits,
        rigidity_ratio=0.8,
        moment_increase=0.3,
        subgrade_modulus=1000 * subgrade_modulus,
    )
    return plot_utilisations(found)
