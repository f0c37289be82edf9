"""The dynamic model of Shiba & Okamoto's section 4: a ring in damped layers on an elastic bedrock, shaken
steadily.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import DAMPING, NOT_NEGATIVE, POSITIVE, Array, InputError
from tunnelkit.core.result import Result
from tunnelkit.fem import Beams, Hole, Mesh, Sides, Solid, graded_mesh
from tunnelkit.fem.assembly import Matrix, Numbers, assemble, factorise, unknowns_of
from tunnelkit.ground import Ground
from tunnelkit.ground.curves import damped_modulus
from tunnelkit.seismic.ring.finite_elements import FiniteElementRing, poisson_ratios, ring_lining, ring_values
from tunnelkit.seismic.ring.section import RingSection

ELEMENTS_PER_WAVELENGTH = 12


@dataclass(frozen=True, kw_only=True)
class HarmonicResponse(Result):
    """The steady response of ground and ring to a harmonic shear wave.

    Attributes:
        mesh: The mesh of the ground.
        displacement: The complex displacements (node, direction), right and down, in m.
        surface_acceleration: The amplitude of the surface's acceleration at the side of the model, in m/s².
        surface_displacement: The amplitude of its displacement there, relative to the bedrock, in m.
        ring: The ring's values, or None with no tunnel. They are complex, so their maxima are the greatest at
            any instant.
    """

    mesh: Mesh
    displacement: Numbers
    surface_acceleration: float
    surface_displacement: float
    ring: FiniteElementRing | None

    KEYS: ClassVar = {"surface_acceleration": "m/s²", "surface_displacement": "m"}


class _SoilColumn:
    """The layers and the bedrock, and their exact response to a unit displacement of the outcrop."""

    def __init__(self, ground: Ground, omega: float) -> None:
        if not (rock := ground.bedrock):
            raise InputError("the harmonic model needs an elastic bedrock")
        self.tops = ground.boundaries
        self.omega = omega
        self.poisson = poisson_ratios(ground)[0]
        self.density, self.vs, damping = (
            np.append(ground.values(key), getattr(rock, key)) for key in ("density", "vs", "damping")
        )
        self.shear = damped_modulus(self.density * self.vs**2, damping)
        self.lame = self.shear * 2 * self.poisson / (1 - 2 * self.poisson)
        self.impedance = omega * np.sqrt(self.density * self.shear)
        states = [np.array([1, 0j])]
        for index, thickness in enumerate(np.diff(self.tops)):
            states.append(self._carry(states[-1], index, thickness))
        self.states = np.array(states).T / (states[-1][0] - 1j * states[-1][1] / self.impedance[-1])

    def _carry(self, state: Numbers, index: Numbers | int, distance: Array) -> Numbers:
        moved, stress = state
        impedance = self.impedance[index]
        cos, sin = (wave(impedance / self.shear[index] * distance) for wave in (np.cos, np.sin))
        return np.array([moved * cos + stress / impedance * sin, stress * cos - moved * impedance * sin])

    def index(self, depth: Array) -> Numbers:
        return np.searchsorted(self.tops[1:], depth - 1e-9)

    def at(self, depth: Array) -> Numbers:
        """The displacement U and the shear stress G·dU/dz at each depth."""
        index = self.index(depth)
        return self._carry(self.states[:, index], index, depth - self.tops[index])


def _edge(column: _SoilColumn, sides: Sides, normal: Array, size: int) -> tuple[Matrix, Numbers]:
    """Dashpots that resist only what differs from the free field, and the load that carries that field."""
    depth = sides.points[..., 1]
    across = int(normal[1] != 0)
    index = column.index(depth + 1e-6 * across)
    moved, stress = column.at(depth)
    moduli = [column.shear[index]] * 2
    moduli[across] = moduli[across] * 2 + column.lame[index]
    dashpots = [1j * column.omega * np.sqrt(column.density[index] * modulus) for modulus in moduli]
    matrix = sum(assemble(sides.mass(c), 2 * sides.nodes + axis, size) for axis, c in enumerate(dashpots))
    traction = stress[..., None] * normal[::-1] + (dashpots[0] * moved)[..., None] * [1, 0]
    return matrix, sides.load(traction, size)


def harmonic_response(
    *,
    ground: Ground,
    frequency: float,
    outcrop_acceleration: float = 1.0,
    section: RingSection | None = None,
    depth: float | None = None,
    lining_density: float = 2.6,
    lining_damping: float = 0.02,
    bedrock_thickness: float | None = None,
    segments: int = 72,
) -> HarmonicResponse:
    """The steady response to a shear wave from below, with inertia (Shiba & Okamoto, section 4).

    The ring is bonded to linear, damped layers on an elastic bedrock. The model's base and sides are viscous.

    Args:
        ground: The ground, with a `bedrock`. Every layer needs `density`, `vs` and `damping`, and at least
            one needs `poisson` or `vp`.
        frequency: The wave's frequency, in Hz.
        outcrop_acceleration: Its amplitude on the bedrock's outcrop, in m/s².
        section: The lining, from `ring_section`. None is ground with no tunnel.
        depth: The depth of the axis, in m, which a `section` needs.
        lining_density: The lining's density, in t/m³.
        lining_damping: The lining's damping ratio, as a fraction.
        bedrock_thickness: How far the model reaches into the bedrock, in m. None is as far as the layers are
            thick.
        segments: The least number of elements around the ring.

    Returns:
        A `HarmonicResponse`, with the `surface_acceleration` in m/s², the `surface_displacement` in m, and
        the forces of the `ring` in kN·m/m and kN/m.
    """
    omega = 2 * np.pi * float(POSITIVE.check("frequency", frequency))
    column = _SoilColumn(ground, omega)
    height = ground.thickness
    holes = (
        [Hole(depth=float(POSITIVE.check("depth", depth)), radius=float(section.radius))] if section else []
    )
    below = (
        height if bedrock_thickness is None else NOT_NEGATIVE.check("bedrock_thickness", bedrock_thickness)
    )
    levels = np.unique([*ground.boundaries, height + below])
    reach = 5 * height
    largest = column.vs[: len(levels) - 1] / (ELEMENTS_PER_WAVELENGTH * frequency)
    mesh = graded_mesh(
        offsets=[-reach, reach], levels=levels, holes=holes, segments=segments, largest=largest
    )
    beams = None
    if section:
        mesh = mesh.part(~mesh.inside(holes[0]))
        lining = ring_lining(
            section, float(NOT_NEGATIVE.check("lining_density", lining_density) * section.area)
        )
        beams = Beams.of(mesh, holes[0], lining, mesh.nodes.size)
    size = int(beams.unknowns.max()) + 1 if beams else mesh.nodes.size
    solid = Solid.of(mesh)
    index = column.index(solid.points[..., 1])
    dynamic = solid.stiffness(column.lame[index], column.shear[index]) - omega**2 * np.kron(
        solid.mass(column.density[index]), np.eye(2)
    )
    matrix = assemble(dynamic, solid.unknowns, size)
    load = np.zeros(size, dtype=complex)
    factor = damped_modulus(1.0, DAMPING.check("lining_damping", lining_damping))
    if beams:
        inertia = omega**2 * np.kron(Sides.of(mesh, beams.sides.nodes).mass(lining.mass), np.eye(2))
        matrix += assemble(factor * beams.stiffness(), beams.unknowns, size) - assemble(
            inertia, unknowns_of(beams.sides.nodes), size
        )
    for line, normal in (
        ({"offset": -reach}, (-1, 0)),
        ({"offset": reach}, (1, 0)),
        ({"depth": levels[-1]}, (0, 1)),
    ):
        dashpots, carried = _edge(
            column, Sides.of(mesh, mesh.sides(mesh.on_line(**line))), np.array(normal), size
        )
        matrix, load = matrix + dashpots, load + carried
    moved = (
        factorise(matrix, np.ones(size, bool))(load)
        * POSITIVE.check("outcrop_acceleration", outcrop_acceleration)
        / omega**2
    )
    nodal = moved[: mesh.nodes.size].reshape(-1, 2)
    surface, rock = (
        nodal[mesh.on_line(offset=-reach) & mesh.on_line(depth=level), 0][0] for level in (0, height)
    )
    return HarmonicResponse(
        mesh=mesh,
        displacement=nodal,
        surface_acceleration=float(omega**2 * abs(surface)),
        surface_displacement=float(abs(surface - rock)),
        ring=FiniteElementRing(mesh=mesh, **ring_values(beams, moved)) if beams else None,
    )
