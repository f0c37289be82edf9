"""Problems of any size, for the solvers whose races do not give one.

Each function sets its problem up, and returns the function that is timed. Every input is synthetic.
"""

import numpy as np

SAND = {"density": 1.9, "cohesion": 5, "friction_angle": 32}


def nonlinear_site(samples=500, sublayers=40, runs=1):
    """The stepping alone. The sublayers are all 1 m thick, so that the stable step does not change."""
    import yielding

    from tunnelkit import seismic
    from tunnelkit.ground.column import column_between

    column = column_between(yielding.ground_of((sublayers, 200, 100)), np.arange(sublayers + 1.0))
    shaking = np.resize(yielding.level_2(5).acceleration, samples)
    records = [seismic.Record(acceleration=shaking, time_step=0.01)] * runs
    return lambda: yielding.ours(column, records).surface_displacement


def lining_checks(cases):
    """Staggered rings by the beam-spring model, and their checks, under so many water tables."""
    from tunnelkit import lining
    from tunnelkit.fem import Hole, Lining
    from tunnelkit.ground import Ground, Layer

    segment = Lining(
        thickness=0.35, axial_stiffness=33e6 * 0.35, bending_stiffness=33e6 * 0.35**3 / 12, mass=0.9
    )
    place = {"tunnel": Hole(depth=22, radius=4), "lining": segment}

    def under(water_table):
        ground = Ground(layers=[Layer(thickness=60, vs=200, poisson=0.35, **SAND)], water_table=water_table)
        loads = lining.ring_loads(ground=ground, lateral_ratio=0.45, **place)
        return {"ground": ground, "loads": loads, "subgrade_modulus": 2e4}

    own, *others = map(under, np.linspace(2, 16, cases))
    more = {
        "load_cases": [lining.LoadCase(name=str(i), **each) for i, each in enumerate(others)],
        "joints": lining.Joints(
            angles=(12, 68, 124, 180, 236, 292, 348), rotational_stiffness=4e4, stagger=28
        ),
        "section": lining.ConcreteSection(
            thickness=0.35, inner_steel=2e-3, outer_steel=2e-3, inner_cover=0.06, outer_cover=0.06
        ),
        "limits": lining.Limits(
            allowable_concrete=16e3,
            allowable_steel=200e3,
            allowable_shear=700,
            diameter_limit=0.005,
            concrete_strength=42e3,
            steel_strength=345e3,
        ),
    }
    return lambda: len(lining.analyse_lining(**place, **own, **more).checks)


def slip(periods):
    from tunnelkit import seismic

    tube = seismic.jointed_tube(
        outer_diameter=8, thickness=0.35, youngs_modulus=33e6, ring_width=1, joint_stiffness=1.2e7
    )
    wave = seismic.TravellingWave(period=np.geomspace(0.5, 5, periods), phase_velocity=450, displacement=0.3)
    return lambda: seismic.slipping_forces(tube=tube, wave=wave, spring=1e5, friction=80).slipped.mean()


def face(layers):
    """So many equal layers lie in the 30 m of ground, and a fifth of them are in the face."""
    from tunnelkit.drive import analyse_face
    from tunnelkit.fem import Hole
    from tunnelkit.ground import Ground, Layer

    ground = Ground(layers=[Layer(thickness=30 / layers, **SAND)] * layers, water_table=3)
    return lambda: analyse_face(ground=ground, tunnel=Hole(depth=21, radius=3)).least_pressure


def fitting(readings):
    from tunnelkit import drive
    from tunnelkit.fem import Hole, Lining
    from tunnelkit.ground import Ground, Layer

    tunnel, offset = Hole(depth=15, radius=3), np.linspace(-25, 25, readings)
    section = drive.DriveSection(
        ground=Ground(layers=[Layer(thickness=24, density=1.8, youngs_modulus=2e4, poisson=0.3)]),
        tunnels=(tunnel,),
        lining=Lining(thickness=0.3, axial_stiffness=1e7, bending_stiffness=6e4),
    )
    model = drive.solve_drive(section, segments=24)
    driving = drive.Driving(
        thrust=9e3, face_force=5e3, tail_pressure=120, beta_j=0.3, beta_t=0.35, beta_s=0.7
    )
    trough = drive.GaussianTrough(tunnel=tunnel, volume_loss=0.01, trough_width=0.45).at(offset)[:, 1]
    read = drive.Measurements(
        offset=offset, settlement=trough + np.random.default_rng(1).normal(0, 5e-4, readings)
    )
    return lambda: drive.fit_measurements(read, model, [driving]).volume_loss


def consolidation(rings, sectors):
    """The excess pressure around a hole drains into it, in as many steps as a drive's does."""
    from tunnelkit.fem.nonlinear.body import Elements
    from tunnelkit.fem.nonlinear.consolidation import consolidate, elastic_moduli
    from tunnelkit.verification.yielding import quarter

    mesh, fixed, _ = quarter(rings, sectors)
    elements = Elements.of(mesh)
    ones = np.ones(len(elements.weights))

    def work():
        moments = consolidate(
            elements,
            stiffness=elements.stiffness(elastic_moduli(ones / 2, 3 / 8 * ones)),
            free=~fixed.ravel(),
            conductivity=ones,
            storage=1e-6 * ones,
            drained=np.hypot(*mesh.nodes.T) < 1.001,
            pore=ones,
            end=1000,
            blocks=8,
        )
        return [moment.pore.mean() for moment in moments][-1]

    return work


def bounds(columns, rows):
    """Both bounds for a strip load on soil with weight, on one mesh with two triangles in each cell."""
    from tunnelkit.fem import Mesh
    from tunnelkit.fem.limit.body import Edge, RigidPlasticBody
    from tunnelkit.fem.limit.lower import lower_bound
    from tunnelkit.fem.limit.upper import upper_bound
    from tunnelkit.fem.mesh import SIDES, grid_triangles

    grid = np.stack(np.meshgrid(np.linspace(0, 5, columns + 1), np.linspace(0, 2.5, rows + 1)), axis=-1)
    numbers = np.arange(grid.size // 2).reshape(rows + 1, -1)
    mesh = Mesh.from_corners(grid.reshape(-1, 2), grid_triangles(numbers))
    (x, y), ones = mesh.nodes[mesh.triangles[:, SIDES[:, 1]]].transpose(2, 0, 1), np.ones(2 * columns * rows)
    body = RigidPlasticBody(
        mesh=mesh,
        cohesion=ones,
        friction_angle=20 * ones,
        unit_weight=ones,
        kinds=np.select(
            [(y == 0) & (x < 1), y == 0, x == 0], [Edge.LOADED, Edge.PRESSED, Edge.SMOOTH], Edge.FIXED
        ),
        pressures=np.zeros((len(ones), 3, 2)),
        sense=1,
    )
    return lambda: (lower_bound(body).pressure, upper_bound(body).pressure)


def _vibrating():
    from tunnelkit.fem import Hole
    from tunnelkit.ground import Bedrock, Ground, Layer
    from tunnelkit.vibration import Pipe, VibrationSection

    ground = Ground(
        layers=[Layer(thickness=28, density=1.8, vs=200, vp=400, damping=0.04)],
        bedrock=Bedrock(density=2, vs=400, vp=800, damping=0.02),
    )
    section = VibrationSection(ground=ground, tunnel=Hole(depth=17, radius=3))
    return section, Pipe(thickness=0.25, youngs_modulus=35e6)


def guided(fineness, segments):
    """From the mesh on, at one frequency, so that only the mesh changes."""
    from tunnelkit.vibration.elements import GuidedModel

    section, pipe = _vibrating()

    def work():
        points = np.array([[0, 0], [16, 1.0]])
        model = GuidedModel(section, pipe, points, 20, fineness=fineness, segments=segments)
        assert model.receptances(20)[1]
        return model.unknowns

    return work


def pipe_in_pipe(points):
    """Each point has a depth of its own, which is the costlier case."""
    from tunnelkit.vibration.pipe_in_pipe import pipe_in_pipe

    section, pipe = _vibrating()
    places = np.linspace([0, 0], [30, 10], points)
    return lambda: len(pipe_in_pipe(section, pipe, places, 40).of_point(0.0))
