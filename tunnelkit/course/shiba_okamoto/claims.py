"""The seismic ring, against Shiba & Okamoto's tables and Michell's elastic solution."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.shiba_okamoto import elements as shiba_elements
from tunnelkit.course.shiba_okamoto import printed as paper
from tunnelkit.seismic import ovaling_forces, ring_response, ring_section, ring_springs
from tunnelkit.seismic.ring.section import RingSection

series, approximate = (partial(paper.table_3, method) for method in ("series", "approximate"))
ground = paper.table_3_ground


def inputs() -> list[Comparison]:
    return paper.table_1() + paper.table_2() + paper.table_4()


def elements() -> Iterator[Comparison]:
    for number in shiba_elements.CASES:
        yield from shiba_elements.forces(number, per_displacement=True)
    for value in shiba_elements.forces(2, per_displacement=True, bedrock_thickness=0):
        yield replace(value, label=f"{value.label}, on dashpots")


def statements() -> Iterator[Comparison]:
    return (Comparison.within(label, *pair) for label, pair in paper.stated_ranges().items())


def _michell(n: int, modulus: float, poisson: float, radius: float) -> tuple[Array, Array]:
    """The stresses (σr, τ) and displacements (u outward, v) on a hole's wall, from two of Michell's stress
    functions.

    They are r⁻ⁿ·cos nθ and r²⁻ⁿ·cos nθ.
    """
    kolosov = 3 - 4 * poisson
    stress = np.array([[-n * (n + 1), -(n + 2) * (n - 1)], [-n * (n + 1), -n * (n - 1)]])
    displacement = np.array([[n, kolosov + n - 1], [n, -(kolosov - n + 1)]]) * radius / (2 * modulus)
    return stress, displacement


def _thin_ring(
    section: RingSection, modulus: float, poisson: float, strain: float, lining_poisson: float, bonded: bool
) -> tuple[float, float]:
    """M and N of a thin ring in pure shear, by minimising the energy of ring and ground together."""
    r = float(section.radius)
    stress, displacement = _michell(2, modulus, poisson, r)
    ground = -stress @ np.linalg.inv(displacement)
    # Where the wall of an unlined hole would go: the free field, plus the release of its stress.
    far = np.array([1, -1])
    unlined = far * strain * r / 2 + np.linalg.solve(ground, far * modulus * strain)
    stretch, curvature = np.array([1, 2]) / r, np.array([3, 0]) / r**2
    ea, ei = np.array([section.axial_stiffness, section.bending_stiffness]) / (1 - lining_poisson**2)
    ring = ea * np.outer(stretch, stretch) + ei * np.outer(curvature, curvature)
    if bonded:
        moved = np.linalg.solve(ring + ground, ground @ unlined)
        axial = ea * stretch @ moved
    else:
        # No tangential load: the ring does not stretch, and the ground's wall slides freely.
        radial = 1 / np.linalg.inv(ground)[0, 0]
        moved = np.array([radial * unlined[0] / (radial + ei * curvature[0] ** 2), 0])
        axial = 0
    moment = ei * curvature @ moved
    # A ring that only bends is in compression, by M/R, at the ends of its long axis.
    return abs(moment), abs(axial - moment / r)


def springs() -> Iterator[Comparison]:
    for n, poisson in product((2, 3, 7), (0, 0.3, 0.49)):
        stress, displacement = _michell(n, 5e4, poisson, 4)
        direct, cross = ring_springs(order=n, radius=4, shear_modulus=5e4, poisson=poisson)
        yield Comparison.of(
            f"n = {n}, ν = {poisson}",
            -stress @ np.linalg.inv(displacement),
            np.array([[direct, cross], [cross, direct]]),
            scale=float(min(abs(direct), abs(cross))),
        )


def uniform_shear() -> Iterator[Comparison]:
    section = ring_section(outer_diameter=8.2, thickness=0.2, youngs_modulus=3e7, inertia=0.2**3 / 12)
    for modulus in (2e3, 5e4, 1e6):
        ours = ring_response(
            section=section,
            depth=30,
            shear_modulus=modulus,
            poisson=0.35,
            displacement=lambda z: -1e-3 * z,
            shear_stress=partial(np.full_like, fill_value=modulus * 1e-3),
        )
        moment, axial = _thin_ring(section, modulus, 0.35, 1e-3, 0, True)
        yield Comparison.of(f"M, G = {modulus:g} kPa", moment, ours.max_moment)
        yield Comparison.of(f"N, G = {modulus:g} kPa", axial, ours.max_axial)


def ovaling() -> Iterator[Comparison]:
    section = ring_section(outer_diameter=8.2, thickness=0.2, youngs_modulus=3e7)
    for modulus, poisson in product((2e3, 5e4, 1e6), (0.2, 0.35, 0.49)):
        ours = ovaling_forces(
            section=section, shear_modulus=modulus, poisson=poisson, shear_strain=1e-3, lining_poisson=0.2
        )
        for name, forces in (("Wang", ours.full_slip), ("Park", ours.no_slip)):
            exact = _thin_ring(section, modulus, poisson, 1e-3, 0.2, name == "Park")
            pairs = zip("MN", exact, (forces.max_moment, forces.max_axial), strict=True)
            both = (
                Comparison.of(f"{name}'s {force}, G = {modulus:g} kPa, ν = {poisson}", a, b)
                for force, a, b in pairs
            )
            yield max(both, key=lambda value: abs(value.difference))
