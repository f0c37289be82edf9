"""A lining as curved three-node beams, bonded to the wall of a hole."""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Array, check_fields, check_optional
from tunnelkit.fem.assembly import Numbers, unknowns_of
from tunnelkit.fem.geometry import Hole
from tunnelkit.fem.mesh import Indices, Mesh
from tunnelkit.fem.sides import Sides

SLENDER = 1000
"""A shear stiffness of this times EA stands for none of shear's deformation."""


@dataclass(frozen=True, kw_only=True)
class Lining:
    """A lining as a ring of beams. Its values are for each metre of tunnel.

    Attributes:
        thickness: The lining's thickness, in m.
        axial_stiffness: EA, in kN/m.
        bending_stiffness: EI, in kN·m²/m, with any reduction η for the joints already in it.
        mass: The mass of each m² of lining, in t/m².
        shear_stiffness: GAs, in kN/m. None is rigid in shear, except in a model of vibration, which then
            takes that of a solid section.
    """

    thickness: float
    axial_stiffness: float
    bending_stiffness: float
    mass: float = 0.0
    shear_stiffness: float | None = None

    def __post_init__(self) -> None:
        check_fields(
            self, thickness=POSITIVE, axial_stiffness=POSITIVE, bending_stiffness=POSITIVE, mass=NOT_NEGATIVE
        )
        check_optional(self, shear_stiffness=POSITIVE)


@dataclass(frozen=True, eq=False)
class Beams:
    """The beam elements of a lining.

    They share the ground's shape functions, so no zigzag of nodal forces bends them. Two Gauss points keep
    them from locking, and are where their forces are most accurate.
    """

    lining: Lining
    hole: Hole
    sides: Sides
    unknowns: Indices
    """Six displacements, then three rotations, of each beam."""

    @classmethod
    def of(
        cls, mesh: Mesh, hole: Hole, lining: Lining, first_rotation: int, sides: Indices | None = None
    ) -> "Beams":
        """Make beams around the whole wall of a hole, or along some of its `sides`."""
        wall = mesh.wall(hole) if sides is None else sides
        rotations = first_rotation + np.unique(wall, return_inverse=True)[1].reshape(wall.shape)
        return cls(lining, hole, Sides.of(mesh, wall, points=2), np.hstack([unknowns_of(wall), rotations]))

    @property
    def _stiffnesses(self) -> Array:
        lining = self.lining
        shear = lining.shear_stiffness or SLENDER * lining.axial_stiffness
        return np.array([lining.bending_stiffness, shear, lining.axial_stiffness])

    @property
    def _strains(self) -> Array:
        """The curvature, shear and shortening that each unknown causes, as (beam, point, 3, 9)."""
        sides = self.sides
        strains = np.zeros((*sides.weights.shape, 3, 9))
        strains[..., 0, 6:], strains[..., 1, 6:] = sides.slopes, sides.values
        for row, direction in ((1, sides.normals), (2, sides.tangents)):
            strains[..., row, :6] = -(sides.slopes[..., None] * direction[..., None, :]).reshape(-1, 2, 6)
        return strains

    def stiffness(self) -> Array:
        strains = self._strains
        return np.einsum("bp,r,bpri,bprj->bij", self.sides.weights, self._stiffnesses, strains, strains)

    def _around(self, points: Array, values: Numbers, angle: Array) -> Numbers:
        """Interpolate values (point, ...) to `angle` in degrees.

        The points must go in order around a whole ring.
        """
        from scipy.interpolate import CubicSpline

        at = np.degrees(self.hole.angle(points))
        spline = CubicSpline(
            np.append(at, at[0] + 360), np.concatenate([values, values[:1]]), bc_type="periodic"
        )
        return spline(angle)

    def forces(self, displacement: Numbers, angle: Array) -> Numbers:
        """M, Q and N (3, angle, ...) from the model's unknowns (unknown, ...).

        M stretches the inner face, Q = dM/ds clockwise, and N compresses.
        """
        forces = np.einsum(
            "r,bpri,bi...->bpr...", self._stiffnesses, self._strains, displacement[self.unknowns]
        )
        at_points = forces.reshape(-1, *forces.shape[2:])
        return self._around(self.sides.points.reshape(-1, 2), at_points, angle).swapaxes(0, 1)

    def movement(self, displacement: Numbers, angle: Array) -> Numbers:
        """Inward and clockwise (2, angle)."""
        moved = self.sides.values @ displacement[self.unknowns[:, :6]].reshape(-1, 3, 2)
        right, down = self._around(self.sides.points.reshape(-1, 2), moved.reshape(-1, 2), angle).T
        sin, cos = np.sin(np.radians(angle)), np.cos(np.radians(angle))
        return np.array([down * cos - right * sin, right * cos + down * sin])

    def pressure(self, displacement: Numbers, angle: Array) -> Numbers:
        """The inward load that the ring carries, in kPa, from its equilibrium: N/R − dQ/ds."""
        step = 180 / len(self.unknowns)
        behind, here, ahead = (self.forces(displacement, angle + shift) for shift in (-step, 0, step))
        return (here[2] - (ahead[1] - behind[1]) / np.radians(2 * step)) / self.hole.radius
