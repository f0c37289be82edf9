"""The right half of a section that carries waves. Both loads are symmetric about the tunnel's centre line."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np
import scipy

from tunnelkit.core.checks import POISSON, POSITIVE, Array, InputError, Range, check_choice, check_fields
from tunnelkit.fem import Beams, Hole, Lining, Mesh, Sides, Solid, lame_constants, probe
from tunnelkit.fem.assembly import Matrix, Numbers, assemble, lumped, unknowns_of
from tunnelkit.fem.mesh import Mask
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.ground.velocities import pressure_velocity
from tunnelkit.vibration.loads import AppliedAt

LINING_POISSON, LINING_DAMPING = 0.2, 0.02


FINENESS = Range(at_least=2, at_most=50)
"""The number of elements in a wavelength."""
WAVE_KEYS = ("density", "vs", "vp", "poisson", "damping")
"""The keys of all the properties of a layer that its waves depend on."""


@dataclass(frozen=True, kw_only=True)
class VibrationSection:
    """The cross-section that carries waves. It is symmetric about the tunnel's centre line.

    Attributes:
        ground: The ground. Every layer and any bedrock need `density`, `vs`, and `vp` or `poisson`. A layer
            with no `damping` is undamped.
        tunnel: The tunnel's outer circle, at an offset of 0.
        lining: The lining. None is unlined.
        lined_to: How far the lining runs from the crown on each side, in degrees from 30 to 180. Less than
            180 leaves the invert bare.
    """

    ground: Ground
    tunnel: Hole
    lining: Lining | None = None
    lined_to: float = 180.0

    def __post_init__(self) -> None:
        check_fields(self, lined_to=Range(at_least=30, at_most=180))
        Range(at_least=0, at_most=0).check("offset of the tunnel", self.tunnel.offset)

    @cached_property
    def media(self) -> Array:
        """Density, Vs, Vp and damping of each layer, and last of the bedrock if it is elastic."""
        ground = self.ground
        for key in ("density", "vs"):
            ground.values(key)
        named: list[tuple[Layer | Bedrock, str]] = [
            (x, f"layer {ground.label(i)}") for i, x in enumerate(ground.layers)
        ]
        named += [(ground.bedrock, "the bedrock")] if ground.bedrock else []
        return np.array([(x.density, x.vs, pressure_velocity(x, name), x.damping or 0) for x, name in named])

    def media_at(self, depth: Array) -> Array:
        """The ground's properties at given depths.

        Args:
            depth: An array of depths, in m.

        Returns:
            The density in t/m³, Lamé's λ and G in kPa, and the damping ratio, along an added first axis.
        """
        index = np.searchsorted(self.ground.boundaries[1 : len(self.media)], depth)
        density, vs, vp, damping = np.moveaxis(self.media[index], -1, 0)
        return np.array([density, density * (vp**2 - 2 * vs**2), density * vs**2, damping])


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """A lining as a solid elastic tube, with a damping ratio of 0.02.

    Attributes:
        thickness: The tube's thickness, in m.
        youngs_modulus: Its Young's modulus, in kPa.
        poisson: Its Poisson's ratio, from 0 to below 0.5.
        density: Its density, in t/m³.
    """

    thickness: float
    youngs_modulus: float
    poisson: float = LINING_POISSON
    density: float = 2.5

    def __post_init__(self) -> None:
        check_fields(self, thickness=POSITIVE, youngs_modulus=POSITIVE, poisson=POISSON, density=POSITIVE)

    @classmethod
    def of(cls, lining: Lining, rigidity_ratio: float = 1.0, poisson: float = LINING_POISSON) -> "Pipe":
        """The tube that has a lining's stiffnesses and mass.

        Args:
            lining: The lining.
            rigidity_ratio: The η that its bending stiffness includes. So slight a motion opens no joint, so η
                is taken out again.
            poisson: The tube's Poisson's ratio.

        Returns:
            A `Pipe` of thickness √(12·EI/EA), in m.
        """
        thickness = (12 * lining.bending_stiffness / rigidity_ratio / lining.axial_stiffness) ** 0.5
        modulus = lining.axial_stiffness / thickness
        density = max(lining.mass / thickness, 1e-9)
        return cls(thickness=thickness, youngs_modulus=modulus, poisson=poisson, density=density)

    @property
    def medium(self) -> Array:
        """The lining's density, λ, G and damping."""
        moduli = lame_constants(youngs_modulus=self.youngs_modulus, poisson=self.poisson)
        return np.array([self.density, *moduli, LINING_DAMPING])


class HalfModel:
    """The matrices of the ground outside the tunnel, and of its lining, which deforms in shear too."""

    def __init__(self, section: VibrationSection, mesh: Mesh) -> None:
        self.section = section
        tunnel = section.tunnel
        self.mesh = mesh = mesh.part(~mesh.inside(tunnel))
        self.solid = Solid.of(mesh)
        self.beams = None
        self.size = mesh.nodes.size
        if lining := section.lining:
            shear = lining.shear_stiffness or 5 / 6 * lining.axial_stiffness / (2 + 2 * LINING_POISSON)
            wall = mesh.wall(tunnel)
            wall = wall[np.degrees(tunnel.angle(mesh.nodes[wall[:, 1]])) < section.lined_to]
            self.beams = Beams.of(mesh, tunnel, replace(lining, shear_stiffness=shear), self.size, wall)
            self.size = int(self.beams.unknowns.max()) + 1

    def free(self, fixed: Mask) -> Mask:
        """The unknowns that neither symmetry nor `fixed` (node, direction) holds."""
        centre = self.mesh.on_line(offset=0)
        free = np.append(~(fixed | np.outer(centre, [True, False])), np.ones(self.size - fixed.size, bool))
        if self.beams:
            free[self.beams.unknowns[:, 6:][centre[self.beams.sides.nodes]]] = False
        return free

    def stiffness(self, solid: Solid, lame: Numbers, shear: Numbers, lining_factor: complex = 1) -> Matrix:
        matrix = assemble(solid.stiffness(lame, shear), solid.unknowns, self.size)
        if self.beams:
            matrix = matrix + lining_factor * assemble(self.beams.stiffness(), self.beams.unknowns, self.size)
        return matrix

    def mass(self, solid: Solid, density: Array, *, diagonal: bool = False) -> Matrix:
        blocks = [(solid.mass(density), solid.unknowns[:, axis::2]) for axis in range(2)]
        if beams := self.beams:
            ring = Sides.of(self.mesh, beams.sides.nodes).mass(beams.lining.mass or 1e-9)
            blocks += [(ring, beams.unknowns[:, axis:6:2]) for axis in range(2)]
            blocks.append(
                (ring * beams.lining.bending_stiffness / beams.lining.axial_stiffness, beams.unknowns[:, 6:])
            )
        return sum(assemble(lumped(m) if diagonal else m, unknowns, self.size) for m, unknowns in blocks)

    def load(self, applied_at: AppliedAt) -> Array:
        """The nodal forces of a unit load. This half of the model takes half of a load on the invert."""
        check_choice("applied_at", applied_at, get_args(AppliedAt))
        wall = self.mesh.wall(self.section.tunnel)
        if applied_at == "wall":
            return (sides := Sides.of(self.mesh, wall)).load(sides.normals, self.size)
        load = np.zeros(self.size)
        load[unknowns_of(wall)[-1, -1]] = 0.5
        return load

    def readout(self, points: Array) -> Matrix:
        """The matrix that turns the unknowns into each point's movement right and down.

        A point on the left is mirrored.
        """
        if (inside := self.section.tunnel.distance(points) < -1e-6).any():
            raise InputError(
                "the point at offset {:g} m and depth {:g} m is inside the tunnel".format(*points[inside][0])
            )
        both = scipy.sparse.kron(
            probe(self.mesh, np.stack([np.abs(points[:, 0]), points[:, 1]], axis=1)), np.eye(2), "csr"
        )
        both.resize(both.shape[0], self.size)
        return (
            scipy.sparse.diags_array(np.stack([np.sign(points[:, 0]), np.ones(len(points))], axis=1).ravel())
            @ both
        )
