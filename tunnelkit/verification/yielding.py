"""The nonlinear elements against closed forms, and against the limit analysis."""

from collections.abc import Iterator

import numpy as np
import scipy

from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.drive.reaction_curve import reaction_curve
from tunnelkit.fem import Hole, Mesh, Sides, graded_mesh
from tunnelkit.fem.mesh import Mask, grid_triangles
from tunnelkit.fem.nonlinear.body import Body, Elements
from tunnelkit.fem.nonlinear.consolidation import consolidate, elastic_moduli
from tunnelkit.fem.nonlinear.excavation import Excavation
from tunnelkit.fem.nonlinear.layers import LayeredSoil
from tunnelkit.fem.nonlinear.loading import Path, follow
from tunnelkit.fem.nonlinear.soil import Soil
from tunnelkit.ground import Ground, Layer
from tunnelkit.support import limit_analysis

SHEAR, BULK, COHESION, FRICTION, AT_REST = 2.8e6, 3.9e6, 3450.0, 30.0, 3e4
"""Salençon's rock, in kPa and degrees."""


def quarter(rings: int, sectors: int) -> tuple[Mesh, Mask, Array]:
    """A quarter of the ground around a hole of radius 1 m, out to 60 m.

    It gives the mesh, the displacements that are held, and the load that empties the hole.
    """
    hole = Hole(depth=0, radius=1)
    grid = np.arange((rings + 1) * (sectors + 1)).reshape(rings + 1, -1)
    along = np.linspace(0, 1, rings + 1)
    radii = 60 ** (0.3 * along + 0.7 * along**3)
    points = hole.at(np.linspace(0, np.pi / 2, sectors + 1)[None], radii[:, None]).reshape(-1, 2)
    mesh = Mesh.from_corners(points, grid_triangles(grid), (hole,))
    wall = Sides.of(mesh, mesh.wall(hole))
    far = np.hypot(*mesh.nodes.T) > 59.5
    fixed = np.stack([mesh.on_line(offset=0) | far, mesh.on_line(depth=0) | far], axis=1)
    return mesh, fixed, wall.load(-AT_REST * wall.normals, mesh.nodes.size)


def emptied(mesh: Mesh, fixed: Mask, load: Array, dilation: float = 0.0, steps: int = 10) -> Path:
    elements = Elements.of(mesh)
    count = len(elements.weights)
    soil = Soil.of(
        count, bulk=BULK, shear=SHEAR, cohesion=COHESION, friction_angle=FRICTION, dilation_angle=dilation
    )
    stress = np.outer([-AT_REST, 0, 0, -AT_REST], np.ones(count))
    return follow(Body.at_rest(elements, soil, stress, fixed), load, steps=steps)


def salencon() -> Iterator[Comparison]:
    k = np.tan(np.radians(45 + FRICTION / 2)) ** 2
    poisson = (3 * BULK - 2 * SHEAR) / (6 * BULK + 2 * SHEAR)
    apex = COHESION / np.tan(np.radians(FRICTION))
    radius = (2 / (k + 1) * (AT_REST + apex) / apex) ** (1 / (k - 1))
    mesh, fixed, load = quarter(30, 10)
    for dilation in (0, 30):
        m = np.tan(np.radians(45 + dilation / 2)) ** 2
        plastic = (1 - poisson) * (k**2 - 1) / (k + m) * radius ** (k + m)
        elastic = (1 - poisson) * (k * m + 1) / (k + m) - poisson
        exact = ((2 * poisson - 1) * (AT_REST + apex) + apex * (plastic + elastic)) / (2 * SHEAR)
        body = emptied(mesh, fixed, load, dilation).body
        yield Comparison.of(f"the wall, ψ = {dilation}°", exact, body.moved @ load / (AT_REST * np.pi / 2))
        area = body.elements.weights @ body.state.yielding
        yield Comparison.of(f"the plastic radius, ψ = {dilation}°", radius, np.sqrt(1 + 4 * area / np.pi))


def prandtl() -> Iterator[Comparison]:
    """Half of a smooth, rigid strip 2 m wide, on weightless soil with c = 1."""
    mesh = graded_mesh(
        offsets=[0, 1, 14],
        levels=[0, 7],
        limit=lambda points: 0.025 + 0.2 * np.hypot(points[:, 0] - 1, points[:, 1]),
    )
    under = mesh.on_line(depth=0) & (mesh.nodes[:, 0] < 1 + 1e-9)
    elements = Elements.of(mesh)
    base = mesh.on_line(depth=7)
    count = len(elements.weights)
    fixed = np.stack([mesh.on_line(offset=0) | mesh.on_line(offset=14) | base, base | under], axis=1)
    for angle, exact, depth in ((0, 2 + np.pi, 0.025), (30, (3 * np.exp(np.pi / 3**0.5) - 1) * 3**0.5, 0.08)):
        soil = Soil.of(count, bulk=2000, shear=1000, cohesion=1, friction_angle=angle, dilation_angle=angle)
        pushed = np.outer(under, [0, depth]).ravel()
        body = follow(Body.at_rest(elements, soil, np.zeros((4, count)), fixed), pushed=pushed, steps=8).body
        yield Comparison.of(f"Nc, φ = {angle}°", exact, elements.forces(body.state.total) @ pushed / depth)


def _block(width: float, columns: int, rows: int) -> Elements:
    """The elements of a rectangle that runs from the origin to `width` and to a depth of 1 m."""
    x, y = np.meshgrid(np.linspace(0, width, columns + 1), np.linspace(0, 1, rows + 1))
    grid = np.arange(x.size).reshape(x.shape)
    return Elements.of(Mesh.from_corners(np.stack([x.ravel(), y.ravel()], axis=1), grid_triangles(grid)))


def _squeezed(elements: Elements, fixed: Mask, drained: Mask, rigid: bool) -> tuple[Array, Array, Array]:
    """The times, settlements and pore pressures of a block that consolidates under 1 kPa on its top.

    It has ν = 0.2, and its confined modulus and its c_v are both 1.
    """
    mesh = elements.mesh
    ones = np.ones(len(elements.weights))
    stiffness = elements.stiffness(elastic_moduli(ones / 2, 3 / 8 * ones))
    top = mesh.on_line(depth=0)
    if rigid:
        each = scipy.sparse.eye_array(elements.size, format="csr")[2 * np.flatnonzero(top) + 1]
        stiffness += 1e5 * (each[1:] - each[:-1]).T @ (each[1:] - each[:-1])
    load = Sides.of(mesh, mesh.sides(top)).load(np.array([0, 1.0]), elements.size)
    found = consolidate(
        elements,
        stiffness=stiffness,
        free=~fixed.ravel(),
        conductivity=ones,
        storage=1e-6 * ones,
        drained=drained,
        pore=0 * ones,
        load=load,
        end=2,
        blocks=6,
    )
    time, moved, pore = map(np.array, zip(*found, strict=True))
    return time, moved @ load / load.sum(), pore


def terzaghi() -> Iterator[Comparison]:
    mesh = (elements := _block(0.1, 1, 30)).mesh
    fixed = np.stack([np.ones(len(mesh.nodes), bool), mesh.on_line(depth=1)], axis=1)
    time, settlement, _ = _squeezed(elements, fixed, mesh.on_line(depth=0), rigid=False)
    roots = np.pi * (np.arange(500) + 0.5)
    exact = 1 - np.exp(-np.outer(time, roots**2)) @ (2 / roots**2)
    yield Comparison.of("the degree of consolidation", exact, settlement)


def mandel() -> Iterator[Comparison]:
    """The pressure in the middle of a slab between rigid plates rises before it falls."""
    mesh = (elements := _block(1, 30, 6)).mesh
    fixed = np.stack([mesh.on_line(offset=0), mesh.on_line(depth=1)], axis=1)
    time, _, pore = _squeezed(elements, fixed, mesh.on_line(offset=1), rigid=True)
    roots = np.pi * (np.arange(200) + 0.5)
    for _ in range(50):  # tan α = α·(1 − ν)/(0.5 − ν)
        roots = np.pi * np.arange(200) + np.arctan(roots * 8 / 3)
    sin, cos = np.sin(roots), np.cos(roots)
    exact = np.exp(-np.outer(time, roots**2)) @ (2 * sin * (1 - cos) / (roots - sin * cos))
    ours = 2 * pore[:, elements.points[:, 0] < 1 / 30].mean(axis=1)
    yield Comparison.of("the pressure in the middle", exact, ours)
    yield Comparison.of("its peak", exact.max(), ours.max())


def collapse() -> Iterator[Comparison]:
    """A tunnel of 6 m at 12 m, in soil that dilates as the limit analysis takes it to."""
    tunnel = Hole(depth=12, radius=3)
    mesh = graded_mesh(offsets=[-60, 60], levels=[0, 24], holes=[tunnel], segments=40)
    base = mesh.on_line(depth=24)
    fixed = np.stack([mesh.on_line(offset=-60) | mesh.on_line(offset=60) | base, base], axis=1)
    for cohesion, angle, poisson in ((40, 0, 0.49), (2, 30, 0.3)):
        layer = Layer(
            thickness=24,
            density=1.8,
            youngs_modulus=2e4,
            poisson=poisson,
            cohesion=cohesion,
            friction_angle=angle,
        )
        soil = LayeredSoil(ground=Ground(layers=[layer]), dilation_angle=angle)
        found = reaction_curve(Excavation.of(mesh, soil, fixed)).collapse_pressure
        bounds = limit_analysis(ground=soil.ground, radius=3, depth=12, blow_out=False, most_triangles=800)
        stated = [round(x or 0, 2) for x in (bounds.collapse_pressure, bounds.safe_pressure)]
        yield Comparison.within(f"kPa, at c = {cohesion} and φ = {angle}°", stated, found or 0)
