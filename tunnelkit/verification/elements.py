"""The finite elements. Each model takes the closed form on its outer edge, so only they are in error."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.fem import Hole, Lining, Sides, Solid, StagedModel, graded_mesh, lame_constants
from tunnelkit.fem.assembly import assemble, factorise

HOLE = Hole(depth=8, radius=2)
ANGLE = np.arange(0.0, 360, 5)


def model_of(segments: int, poisson: float, lining: Lining | None = None) -> StagedModel:
    # One line cuts the hole, and one touches it.
    mesh = graded_mesh(offsets=[-8, 8], levels=[0, 6, 8.7, 16], holes=[HOLE], segments=segments)
    edge = (np.abs(mesh.nodes - HOLE.centre) > 8 - 1e-9).any(axis=1)
    lame, shear = lame_constants(youngs_modulus=2 * (1 + poisson), poisson=poisson)
    return StagedModel.of(Solid.of(mesh), lame, shear, np.stack([edge, edge], axis=1), lining)


def solve(
    model: StagedModel,
    exact: Array,
    traction: Callable[[Array], Array] | None = None,
    dug: Sequence[int] = (0,),
    lined: Sequence[int] = (),
) -> Array:
    mesh = model.solid.mesh
    given = np.zeros(model.size)
    given[: exact.size] = np.where(model.fixed, exact, 0).ravel()
    wall = Sides.of(mesh, mesh.wall(HOLE))
    load = wall.load(traction(wall.normals), model.size) if traction else 0
    return given + model.stage(dug=dug, lined=lined)(load - model.stiffness(model.ground(dug), lined) @ given)


def polar(points: Array) -> tuple[Array, Array]:
    x, y = np.moveaxis(points - HOLE.centre, -1, 0)
    return np.maximum(np.hypot(x, y), 0.1), np.arctan2(y, x)


def kirsch_field(points: Array, poisson: float) -> Array:
    """What digging adds to the displacement, under a unit tension along x, with G = 1."""
    r, t = polar(points)
    a = HOLE.radius
    k = 3 - 4 * poisson
    radial = a**2 / (4 * r) * (1 + (k + 1 - a**2 / r**2) * np.cos(2 * t))
    hoop = -(a**2) / (4 * r) * (k - 1 + a**2 / r**2) * np.sin(2 * t)
    return np.stack([radial * np.cos(t) - hoop * np.sin(t), radial * np.sin(t) + hoop * np.cos(t)], axis=-1)


def kirsch() -> Iterator[Comparison]:
    for poisson in (0.3, 0.49, 0.4999):
        model = model_of(64, poisson)
        exact = kirsch_field(model.solid.mesh.nodes, poisson)
        ground = model.solid.mesh.nodes_of(model.ground([0]))
        found = solve(model, exact, lambda normals: normals * [1, 0]).reshape(-1, 2)
        yield Comparison.of(f"displacement, ν = {poisson}", exact[ground], found[ground])


def lame() -> Iterator[Comparison]:
    for poisson in (0.3, 0.49):
        hole = Hole(depth=8, radius=3, thickness=0.4)
        mesh = graded_mesh(offsets=[0, 8], levels=[0, 16], holes=[hole], segments=96)
        mesh = mesh.part(mesh.ring(hole))
        fixed = np.stack([mesh.on_line(offset=0), mesh.on_line(depth=8)], axis=1)
        model = StagedModel.of(Solid.of(mesh), *lame_constants(youngs_modulus=1.0, poisson=poisson), fixed)
        wall = Sides.of(mesh, mesh.wall(hole))
        found = model.stage()(wall.load(-wall.normals, model.size)).reshape(-1, 2)
        r = polar(mesh.nodes)[0]
        exact = -(1 + poisson) * 3**2 / (3**2 - 2.6**2) * ((1 - 2 * poisson) * r + 2.6**2 / r)
        yield Comparison.of(
            f"displacement, ν = {poisson}",
            exact,
            ((mesh.nodes - hole.centre) * found).sum(axis=1) / r,
            scale=np.abs(exact).min(),
        )


def lined_hole() -> Iterator[Comparison]:
    model = model_of(48, 0.3, Lining(thickness=0.2, axial_stiffness=6, bending_stiffness=0.02))
    a = HOLE.radius
    ring = 6 / HOLE.radius**2
    ground = 2 / HOLE.radius
    inward = 1 / (ring + ground)
    away = model.solid.mesh.nodes - HOLE.centre
    exact = -inward * a * away / polar(model.solid.mesh.nodes)[0][:, None] ** 2
    found = solve(model, exact, lambda normals: -normals, lined=[0])
    moment, _, axial = model.beams[0].forces(found, ANGLE)
    yield Comparison.of("axial force", ring * inward * a, axial)
    yield Comparison.of("pressure", ring * inward, model.beams[0].pressure(found, ANGLE))
    yield Comparison.of("moment, against N·a", 0, moment, scale=ring * inward * a**2)


def free_ring() -> Iterator[Comparison]:
    model = model_of(64, 0.3, Lining(thickness=0.2, axial_stiffness=1e4, bending_stiffness=1))
    mesh = model.solid.mesh
    beams = model.beams[0]
    a = HOLE.radius
    wall = Sides.of(mesh, mesh.wall(HOLE))
    free = np.zeros(model.size, bool)
    free[beams.unknowns] = True
    free[: 2 * len(mesh.nodes)] &= ~np.stack([mesh.on_line(offset=0), mesh.on_line(depth=8)], axis=1).ravel()
    stiffness = assemble(beams.stiffness(), beams.unknowns, model.size)
    found = factorise(stiffness, free)(wall.load(-wall.normals * [0, 1], model.size))
    s, c = np.sin(np.radians(ANGLE)), np.cos(np.radians(ANGLE))
    exact = np.array([a**2 * (1 - 2 * s**2) / 4, -a * s * c, a * s**2])
    for name, *pair in zip("MQN", exact, beams.forces(found, ANGLE), strict=True):
        yield Comparison.of(name, pair[0], pair[1], scale=1)
    yield Comparison.of("pressure", c**2, beams.pressure(found, ANGLE))
    yield Comparison.of("deflection", a**4 / 12, np.abs(found[beams.unknowns[:, :6]]).max())
