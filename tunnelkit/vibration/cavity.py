"""A circular cavity under a uniform pressure, in endless ground (Tamura et al., section 3)."""

from dataclasses import dataclass

import numpy as np
import scipy
from scipy.special import hankel2

from tunnelkit.core.checks import DAMPING, POISSON, POSITIVE, Array, Range, Real, check_fields
from tunnelkit.fem import Hole, Mesh, Sides, Solid, probe
from tunnelkit.fem.assembly import Numbers, assemble, lumped
from tunnelkit.fem.mesh import grid_triangles
from tunnelkit.ground.curves import damped_modulus
from tunnelkit.vibration.modal import CUT_OFF, ModalModel, Modes, reflection_times


@dataclass(frozen=True, kw_only=True)
class Cavity:
    """A circular cavity under a uniform pressure, in endless elastic ground (Tamura et al., section 3).

    Attributes:
        radius: The cavity's radius, in m.
        vp: The ground's pressure-wave velocity, in m/s.
        poisson: Its Poisson's ratio, from 0 to below 0.5.
        density: Its density, in t/m³.
    """

    radius: float
    vp: float
    poisson: float
    density: float

    def __post_init__(self) -> None:
        check_fields(self, radius=POSITIVE, vp=POSITIVE, poisson=POISSON, density=POSITIVE)

    @property
    def moduli(self) -> tuple[float, float]:
        """Lamé's λ and G, in kPa."""
        constrained = self.density * self.vp**2
        shear = constrained * (1 - 2 * self.poisson) / (2 - 2 * self.poisson)
        return constrained - 2 * shear, shear

    def steady(self, *, distance: Real, frequency: Real, damping: float = 0.0) -> Numbers:
        """The exact steady response to a harmonic pressure, which is eq. 7 for any Poisson's ratio.

        Args:
            distance: The distance from the centre, in m, no less than the radius. It broadcasts with the
                frequency.
            frequency: The pressure's frequency, in Hz.
            damping: The ground's damping ratio, as a fraction below 0.5.

        Returns:
            The complex outward displacement under 1 kPa, in m, for time as exp(iωt).
        """
        distance = Range(at_least=self.radius).check("distance", distance)
        lame, shear = (damped_modulus(x, DAMPING.check("damping", damping)) for x in self.moduli)
        k = 2 * np.pi * POSITIVE.check("frequency", frequency) * np.sqrt(self.density / (lame + 2 * shear))
        a = self.radius
        return -hankel2(1, k * distance) / (
            (lame + 2 * shear) * k * hankel2(0, k * a) - 2 * shear * hankel2(1, k * a) / a
        )

    def sector(self, *, outer_radius: float, angle: float = 20.0, side: float = 1.25) -> Mesh:
        """The mesh of a wedge about the cavity's centre (Fig. 3).

        Args:
            outer_radius: The radius of its outer boundary, in m.
            angle: The wedge's angle, in degrees.
            side: About how long each element's side is, in m.

        Returns:
            A `Mesh` of quadratic triangles, with its nodes in m from the centre.
        """
        Range(above=self.radius).check("outer_radius", outer_radius)
        radii = np.linspace(self.radius, outer_radius, max(1, round((outer_radius - self.radius) / side)) + 1)
        spread = np.radians(
            90 + angle * np.linspace(-0.5, 0.5, 1 + int(np.ceil(np.radians(angle) * outer_radius / side)))
        )
        wall = Hole(depth=0, radius=self.radius)
        points = np.concatenate([wall.at(spread, radius) for radius in radii])
        grid = np.arange(len(points)).reshape(len(radii), -1)
        # As one thick ring, so that every side is curved.
        ring = Hole(depth=0, radius=outer_radius, thickness=outer_radius - self.radius)
        mesh = Mesh.from_corners(points, grid_triangles(grid), [ring])
        return Mesh(mesh.nodes, mesh.triangles, (wall,))

    def modal_model(
        self,
        *,
        distances: Array,
        outer_radius: float,
        side: float = 1.25,
        cut_off: float = CUT_OFF,
        curved: bool = False,
    ) -> ModalModel:
        """The paper's model of that wedge, whose nodes move only outward.

        The window closes when the wave has run to the boundary, back to the cavity, and been reflected by the
        boundary again.

        Args:
            distances: The distance of each output from the centre, in m.
            outer_radius: The radius of its outer boundary, in m.
            side: About how long each element's side is, in m.
            cut_off: The φ = 2πl/λ up to which modes are kept, where l is half of the side.
            curved: On a curved boundary I and II are not quite opposite. If this is true, a spring of our own
                is added that makes them so.

        Returns:
            A `ModalModel`, whose `respond` gives the outward motion under a pressure in kPa.
        """
        mesh = self.sector(outer_radius=outer_radius, side=side)
        solid = Solid.of(mesh)
        count = len(mesh.nodes)
        radius = np.hypot(*mesh.nodes.T)
        outward = scipy.sparse.csr_array(
            ((mesh.nodes / radius[:, None]).ravel(), np.arange(2 * count), 2 * np.arange(count + 1))
        )
        stiffness = outward @ assemble(solid.stiffness(*self.moduli), solid.unknowns, 2 * count) @ outward.T
        mass = assemble(lumped(solid.mass(self.density)), mesh.triangles, count).diagonal()
        if curved:
            edge = Sides.of(mesh, mesh.sides(radius > outer_radius - mesh.slack))
            lame, shear = self.moduli
            stiffness += assemble(edge.mass((shear - lame / 2) / outer_radius), edge.nodes, count)
        wall = Sides.of(mesh, mesh.wall(mesh.holes[0]))
        load = outward @ wall.load(wall.normals, 2 * count)
        readout = probe(mesh, np.outer(distances, [1, 0]))
        highest = POSITIVE.check("cut_off", cut_off) * self.vp / (np.pi * side)
        first, second = (
            Modes.of(stiffness[free][:, free], mass[free], load[free], readout[:, free], float(highest))
            for free in (radius < outer_radius - mesh.slack, radius > 0)
        )
        echo, window = reflection_times(outer_radius, self.radius, np.asarray(distances), self.vp)
        return ModalModel(
            mesh=mesh, first=first, second=second, echo=echo, window=window, highest=float(highest)
        )
