"""Finite elements in two and three dimensions, all quadratic. The answers are vertical movements."""

from dataclasses import replace
from functools import partial

import numpy as np
from harness import Race
from rings import analyse

YOUNG, POISSON, DEPTH, RADIUS = 5e4, 0.3, 15, 4
SEGMENTS = 174
"""Gives 40,000 unknowns."""


def _mesh(segments):
    from tunnelkit.fem import Hole, graded_mesh

    hole = Hole(depth=DEPTH, radius=RADIUS)
    mesh = graded_mesh(offsets=[-40, 40], levels=[0, 40], holes=[hole], segments=segments)
    return mesh.part(~mesh.inside(hole)), hole


def _held_and_loaded(mesh, hole):
    """The sides and the base are fixed, and 100 kPa presses on the wall."""
    from tunnelkit.fem import Sides

    wall = Sides.of(mesh, mesh.wall(hole))
    return mesh.on_line(offset=-40) | mesh.on_line(offset=40) | mesh.on_line(depth=40), wall.load(
        100 * wall.normals, mesh.nodes.size
    )


def plane(segments=SEGMENTS, unknowns=40_000):
    from tunnelkit.fem import Solid, StagedModel, lame_constants

    def work():
        mesh, hole = _mesh(segments)
        held, load = _held_and_loaded(mesh, hole)
        model = StagedModel.of(
            Solid.of(mesh),
            *lame_constants(youngs_modulus=YOUNG, poisson=POISSON),
            np.stack([held, held], axis=1),
        )
        assert abs(model.size / unknowns - 1) < 0.05, model.size
        return model.stage()(load)[1::2].min()

    return work


def plane_by_opensees():
    """It is given our mesh, outside the timing."""
    import openseespy.opensees as ops

    mesh, hole = _mesh(SEGMENTS)
    held, load = _held_and_loaded(mesh, hole)
    nodes, triangles, load = mesh.nodes.tolist(), mesh.triangles.tolist(), load.reshape(-1, 2)

    def work():
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        ops.nDMaterial("ElasticIsotropic", 1, YOUNG, POISSON)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for tag, point in enumerate(nodes):
            ops.node(tag, *point)
        for tag in np.flatnonzero(held).tolist():
            ops.fix(tag, 1, 1)
        for tag in np.flatnonzero(load.any(axis=1)).tolist():
            ops.load(tag, *load[tag].tolist())
        for tag, corners in enumerate(triangles):
            ops.element("tri6n", tag, *corners, 1.0, "PlaneStrain", 1)
        analyse(ops, "UmfPack")
        return min(ops.nodeDisp(tag, 2) for tag in range(len(nodes)))

    return work


def _solve_by_ngsolve(ng, space, lame, shear, unknowns):
    """Under 100 kPa on the boundary called "wall"."""
    assert abs((count := space.FreeDofs().NumSet()) / unknowns - 1) < 0.1, count
    (u, v), found = space.TnT(), ng.GridFunction(space)
    energy = 2 * shear * ng.InnerProduct(ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v))) + lame * ng.div(u) * ng.div(
        v
    )
    stiffness = ng.BilinearForm(energy * ng.dx, symmetric=True).Assemble()
    away = ng.CF((ng.x, ng.y - DEPTH, 0)[: space.mesh.dim])
    load = ng.LinearForm(100 * away / ng.Norm(away) * v * ng.ds("wall")).Assemble()
    found.vec.data = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    return found


def plane_by_ngsolve():
    import ngsolve as ng
    from netgen.geom2d import SplineGeometry

    shear = YOUNG / (2 * (1 + POISSON))

    def work():
        shape = SplineGeometry()
        shape.AddRectangle((-40, 0), (40, 40), bcs=["surface", "held", "held", "held"])
        shape.AddCircle(
            (0, DEPTH), RADIUS, leftdomain=0, rightdomain=1, bc="wall", maxh=2 * np.pi * RADIUS / SEGMENTS
        )
        mesh = ng.Mesh(shape.GenerateMesh(maxh=0.9))
        mesh.Curve(2)
        space = ng.VectorH1(mesh, order=2, dirichlet="held")
        return _solve_by_ngsolve(ng, space, 2 * shear * POISSON / (1 - 2 * POISSON), shear, 40_000)(
            mesh(0, DEPTH - RADIUS - 1e-6)
        )[1]

    return work


def _tunnel(segments):
    """Half of a lined tunnel, which is bare for its first metre."""
    from tunnelkit.drive import DriveSection
    from tunnelkit.drive.three_dimensions import HalfSection
    from tunnelkit.fem import Hole, Lining
    from tunnelkit.fem.extrusion import Extrusion, graded_stations
    from tunnelkit.ground import Ground, Layer

    section = DriveSection(
        ground=Ground(layers=[Layer(thickness=30, density=2, youngs_modulus=YOUNG, poisson=POISSON)]),
        tunnels=[Hole(depth=DEPTH, radius=RADIUS)],
        lining=Lining(thickness=0.35, axial_stiffness=0.35 * 3.5e7, bending_stiffness=1.25e5),
    )
    half = HalfSection(section, segments)
    beyond = graded_stations(first=8 / segments, length=half.length, growth=half.growth)
    return half, Extrusion(
        half.solid, np.concatenate([np.linspace(0, 1, segments // 10, endpoint=False), 1 + beyond])
    )


SOLID_SEGMENTS = 46


def solid(segments=SOLID_SEGMENTS, unknowns=100_000):
    def work():
        half, extrusion = _tunnel(segments)
        load = np.zeros((len(extrusion.planes), len(half.mesh.nodes), 3))
        pressure = half.wall.load(100 * half.wall.normals, half.plane.size).reshape(-1, 2)
        load[..., :2] = extrusion.lengths(extrusion.slabs(end=1))[:, None, None] * pressure
        movement, count = half.solve(extrusion, half.tube(extrusion, extrusion.slabs(1)), load)
        assert abs(count / unknowns - 1) < 0.1, count
        return movement[0, :4]

    return work


def solid_by_ngsolve():
    """It is given our wedges, with straight sides, outside the timing."""
    import ngsolve as ng
    from netgen import meshing

    half, extrusion = _tunnel(SOLID_SEGMENTS)
    flat, stations, made, ids = half.mesh, extrusion.stations, meshing.Mesh(dim=3), {}

    def point(node, station):
        if (node, station) not in ids:
            ids[node, station] = made.Add(
                meshing.MeshPoint(meshing.Pnt(*flat.nodes[node], stations[station]))
            )
        return ids[node, station]

    soil, tube = (made.AddRegion(name, dim=3) for name in ("soil", "tube"))
    faces = {name: made.AddRegion(name, dim=2) for name in ("side", "base", "end", "wall")}
    for slab, start in enumerate(stations[:-1]):
        blocks = {soil: ~half.inside, tube: flat.ring(half.hole) & (start >= 1)}
        for region, chosen in blocks.items():
            for corners in flat.triangles[chosen, 2::-1]:
                made.Add(
                    meshing.Element3D(region, [point(node, slab + k) for k in (0, 1) for node in corners])
                )
                for end in {slab, slab + 1} & {0, len(stations) - 1}:
                    made.Add(meshing.Element2D(faces["end"], [point(node, end) for node in corners]))
        used = flat.nodes_of(blocks[soil] | blocks[tube])
        edges = {
            "side": flat.sides(used & (flat.on_line(offset=0) | flat.on_line(offset=half.length))),
            "base": flat.sides(flat.on_line(depth=30)),
            "wall": flat.wall(half.hole) if start < 1 else (),
        }
        for name, sides in edges.items():
            for a, _, b in sides:
                made.Add(
                    meshing.Element2D(
                        faces[name], [point(a, slab), point(b, slab), point(b, slab + 1), point(a, slab + 1)]
                    )
                )
    mesh = ng.Mesh(made)
    young, nu = (
        mesh.MaterialCF({"soil": YOUNG, "tube": 3.5e7}),
        mesh.MaterialCF({"soil": POISSON, "tube": 0.2}),
    )

    def work():
        space, shear = (
            ng.VectorH1(mesh, order=2, dirichletx="side|base", dirichlety="base", dirichletz="end|base"),
            young / (2 * (1 + nu)),
        )
        found = _solve_by_ngsolve(ng, space, 2 * shear * nu / (1 - 2 * nu), shear, 100_000)
        return [found(mesh(1e-6, depth + 1e-6, 1e-6))[1] for depth in half.points[:4, 1]]

    return work


def drive(solved):
    import tunnelkit
    from tunnelkit.core.bundled import CASES
    from tunnelkit.drive import Instruments, solve_drive

    first = tunnelkit.run(tunnelkit.load_case(CASES / "nishi-hatchobori.toml")).drive
    drivings = [replace(each, thrust=30e3, tail_pressure=250) for each in first.drivings]

    def solve():
        return Instruments(solve_drive(first.model.section, segments=first.model.segments))

    instruments = solve() if solved else None
    return lambda: [stage.max_settlement for stage in (instruments or solve()).read(drivings)[1:]]


RACES = [
    Race("2-D, 40,000 unknowns, from the mesh on: OpenSeesPy", plane, plane_by_opensees, 2, 1e-3, repeats=3),
    Race("2-D, the same: NGSolve", plane, plane_by_ngsolve, 1, 1e-3),
    Race(
        "3-D lined tunnel, 100,000 unknowns: NGSolve's direct solver",
        solid,
        solid_by_ngsolve,
        5,
        0.02,
        repeats=3,
    ),
    Race(
        "A new thrust and grout pressure: our first solve",
        partial(drive, True),
        partial(drive, False),
        50,
        1e-9,
    ),
]
