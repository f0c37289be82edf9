"""Miyakawa's steps 2 to 7, solved once for unit loads.

The model is linear, so the thrust, the tail pressure and the factors only weight those solutions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tunnelkit.core.checks import Array, InputError
from tunnelkit.core.defaults.drive import WALL_SEGMENTS
from tunnelkit.core.progress import announce
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.section import DriveSection
from tunnelkit.fem import Hole, Mesh, Sides, Solid, StagedModel, probe
from tunnelkit.fem.assembly import unknowns_of
from tunnelkit.ground import GRAVITY
from tunnelkit.ground.at_rest import at_rest_stresses

STAGES = ("thrust", "tail_void", "lining", "second_thrust", "second_tail_void", "second_lining")
RING_ANGLES = np.arange(0, 360, 3.0)


@dataclass(frozen=True, eq=False)
class DriveModel:
    """A drive that has been solved for unit loads. `Instruments` read it for any `Driving`.

    Attributes:
        section: The section that was solved.
        segments: The least number of elements around a tunnel.
        fields: The unknowns' movement, with a column for each unit load.
        ends: How many of those columns have acted by the end of each stage.
        mesh: The mesh.
        names: The names of the stages.
    """

    section: DriveSection
    segments: int
    model: StagedModel
    fields: Array
    ends: tuple[int, ...]

    @property
    def mesh(self) -> Mesh:
        return self.model.solid.mesh

    @property
    def names(self) -> tuple[str, ...]:
        return STAGES[: len(self.ends)]

    @cached_property
    def nodal(self) -> Array:
        """The nodes' displacements, with the shape (node, direction, load)."""
        return self.fields[: self.mesh.nodes.size].reshape(len(self.mesh.nodes), 2, -1)

    def weights(self, drivings: Sequence[Driving], *, rebound: bool = True) -> Array:
        """The weight of each unit load (load, stage), cumulative.

        Without `rebound` the dug soil and the lining weigh nothing, so that nothing lifts the tunnel as a
        whole.
        """
        if len(drivings) != len(self.section.tunnels):
            raise InputError(f"drivings must hold one for each tunnel: {len(self.section.tunnels)}")
        weights: list[float] = []
        for tunnel, driving in zip(self.section.tunnels, drivings, strict=True):
            weights.append(driving.push(tunnel.area))
            # A bare wall also loses what the earlier steps added to its stress.
            initial = np.array([1, rebound, *np.multiply(weights, not self.section.lining), 0])
            released = driving.beta_t * np.array([1, rebound, *weights, -driving.tail_pressure])  # eq. 2
            weights += [*released, *(driving.beta_s * initial - released), rebound]  # eq. 3
        return np.array(weights)[:, None] * (np.arange(len(weights))[:, None] < self.ends)

    def at(self, offset: Array | float, depth: Array | float) -> Array:
        """Displacements (point, direction, load), right and down."""
        points = np.stack(np.broadcast_arrays(np.atleast_1d(offset), depth), axis=1).astype(float)
        values = probe(self.mesh, points) @ self.nodal.reshape(len(self.nodal), -1)
        return values.reshape(len(points), 2, -1)

    @cached_property
    def lining_forces(self) -> Array:
        """Moment, shear, axial force and earth pressure (tunnel, 4, angle, load), since each was lined."""
        found = []
        for index, beams in enumerate(self.model.beams):
            moved = self.fields * (np.arange(self.ends[-1]) >= self.ends[3 * index + 1])
            pressure = beams.pressure(moved, RING_ANGLES)
            pressure[:, self.ends[3 * index + 2] - 1] -= (
                GRAVITY * beams.lining.mass * np.cos(np.radians(RING_ANGLES))
            )
            found.append([*beams.forces(moved, RING_ANGLES), pressure])
        return np.array(found)


def _wall_loads(section: DriveSection, model: StagedModel, tunnel: Hole) -> Array:
    """Four loads on a tunnel's wall, as columns.

    The first three act inward: the initial stress without its resultant, that resultant, and a unit pressure.
    The last is the lining's weight.
    """
    mesh = model.solid.mesh
    wall = Sides.of(mesh, mesh.wall(tunnel))
    stress = -at_rest_stresses(section.ground, wall.points[..., 1]) * wall.normals
    down = np.broadcast_to([0, 1.0], stress.shape)
    uplift = np.average(stress[..., 1], weights=wall.weights) * down
    weight = GRAVITY * (section.lining.mass if section.lining else 0) * down
    return np.stack(
        [wall.load(t, model.size) for t in (stress - uplift, uplift, -wall.normals, weight)], axis=1
    )


def solve_drive(section: DriveSection, *, segments: int = WALL_SEGMENTS) -> DriveModel:
    """Solve Miyakawa's steps of thrust, tail void and lining once, for unit loads.

    The ground is linear and elastic, in plane strain, so any thrust, tail pressure and factors only weight
    those solutions. Nothing yields, and nothing consolidates.

    Args:
        section: The ground, the tunnels and their lining.
        segments: The least number of elements around a tunnel.

    Returns:
        A `DriveModel`, which `Instruments` read.
    """
    solid = Solid.of(section.mesh(segments))
    mesh = solid.mesh
    tunnels = range(len(section.tunnels))
    model = StagedModel.of(solid, *section.moduli(solid.points), section.supports(mesh), section.lining)
    outside = model.stiffness(model.ground(tunnels))
    fields = np.empty((model.size, 0))
    ends = list[int]()

    def add(loads: Array, dug: int, lined: int) -> Array:
        announce(f"Drive: stage {len(ends) + 1} of {3 * len(tunnels)}, {model.size:,} unknowns")
        moved = model.stage(dug=range(dug), lined=range(lined if section.lining else 0))(loads)
        ends.append(fields.shape[1] + loads.shape[1])
        return np.hstack([fields, moved])

    for index, tunnel in enumerate(section.tunnels):
        initial, pressure, weight = np.hsplit(_wall_loads(section, model, tunnel), [2, 3])
        # The soil inside stays in place while the thrust acts.
        fields = add(-pressure, dug=index, lined=index)
        # What the earlier steps added to the stress just outside the wall, as nodal forces: these are far
        # more accurate than stresses read from the elements.
        on_wall = np.zeros((model.size, 1))
        on_wall[unknowns_of(mesh.wall(tunnel))] = 1
        released = np.hstack([initial, -on_wall * (outside @ fields), pressure])
        fields = add(released, dug=index + 1, lined=index)
        fields = add(np.hstack([released, weight]), dug=index + 1, lined=index + 1)
    return DriveModel(section, segments, model, fields, tuple(ends))
