"""βj and βt from a three-dimensional model of the first tunnel (Miyakawa et al., section 4)."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, get_args

import numpy as np
import scipy

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Array, InputError, Range, check_choice
from tunnelkit.core.progress import announce
from tunnelkit.core.result import Result
from tunnelkit.drive.section import DriveSection
from tunnelkit.fem import Sides, Solid, StagedModel, graded_mesh, lame_constants, probe
from tunnelkit.fem.extrusion import Extrusion, Term, graded_stations
from tunnelkit.fem.memory import COARSER, check_memory
from tunnelkit.fem.mesh import Mask
from tunnelkit.fem.meshing import GROWTH
from tunnelkit.fem.multigrid import ExtrudedSolver
from tunnelkit.ground.at_rest import at_rest_stresses

Skin = Literal["smooth", "bonded", "undug"]
Release = Literal["axis", "depth"]
SEGMENTS = Range(at_least=16, at_most=128)
TUBE_POISSON = 0.2
MOST_UNKNOWNS = 3_000_000
VERTICAL = np.array([1, 1, 1, 1, 0, 0, 0, 1])
"""The direction that each of the paper's points ① to ⑧ is read in."""


@dataclass(frozen=True, kw_only=True)
class EquivalentFactor(Result):
    """The ratio of movements in three and in two dimensions at eight points (eqs. 4, 5).

    Points 1 to 4 lie above the crown, at depths from none to three quarters of the cover. Points 5 to 7 are
    level with the axis, one, a half and a quarter diameter from the wall, and are read horizontally. Point 8
    lies a quarter diameter below the invert, or halfway to the base.

    Attributes:
        offset: Each point's offset from the axis, in m.
        depth: Each point's depth, in m.
        three_dimensional: δ₃ at each point, in m.
        two_dimensional: δ₂ at each point, in m.
        beta: δ₃/δ₂ at each point.
        surface: That ratio at the surface above the axis, which is the factor that a drive takes.
        distance: Distances along the tunnel, in m.
        movement: The movement in three dimensions (distance, point), in m.
        unknowns: The number of unknowns in three dimensions.
    """

    offset: Array
    depth: Array
    three_dimensional: Array
    two_dimensional: Array
    distance: Array
    movement: Array
    unknowns: int

    KEYS: ClassVar = {"offset": "m", "depth": "m", "beta": "", "surface": "", "unknowns": ""}

    @property
    def beta(self) -> Array:
        return self.three_dimensional / self.two_dimensional

    @property
    def surface(self) -> float:
        return float(self.beta[0])


class HalfSection:
    """The right half of the section, with the lining as a solid tube of the same thickness and EA."""

    def __init__(self, section: DriveSection, segments: int) -> None:
        SEGMENTS.check("segments", segments)
        lining = section.lining
        ground = section.ground
        self.hole = hole = replace(section.tunnels[0], offset=0, thickness=lining.thickness if lining else 0)
        self.section = replace(section, tunnels=[hole], zones=())
        self.length = self.section.sides[1]
        self.growth = GROWTH / segments
        self.mesh = mesh = graded_mesh(
            offsets=[0, self.length], levels=ground.boundaries, holes=[hole], segments=segments
        )
        self.solid = Solid.of(mesh)
        self.soil, self.fixed = self.section.moduli(self.solid.points), self.section.supports(mesh)
        self.plane = StagedModel.of(self.solid, *self.soil, self.fixed)
        self.wall = Sides.of(mesh, mesh.wall(hole))
        self.inside = mesh.inside(hole)
        invert = hole.depth + hole.radius
        above = [(0, share * (hole.depth - hole.radius)) for share in (0, 0.25, 0.5, 0.75)]
        beside = [
            (hole.radius + min(share * hole.radius, (self.length - hole.radius) * share / 3), hole.depth)
            for share in (2, 1, 0.5)
        ]
        self.points = np.array(
            [*above, *beside, (0, min(invert + hole.radius / 2, (invert + ground.thickness) / 2))]
        )

    def tube(self, extrusion: Extrusion, slabs: Mask, *, rings: bool = False) -> list[Term]:
        if not (lining := self.section.lining):
            return []
        moduli = lame_constants(
            youngs_modulus=lining.axial_stiffness / lining.thickness, poisson=TUBE_POISSON
        )
        return list(extrusion.terms(self.mesh.ring(self.hole), slabs, *moduli, rings=rings))

    def read(self, fields: Array) -> Array:
        """The vertical movement (plane, point) at the section's points, from fields (plane,
        node, component).
        """
        reader = probe(self.mesh, self.points).toarray()
        return np.einsum("pn,knp->kp", reader, fields[:, :, VERTICAL])

    def solve(self, extrusion: Extrusion, inner: list[Term], load: Array) -> tuple[Array, int]:
        """Solve the outer ground and the `inner` terms under a load (plane, node, component).

        The ends are on rollers.
        """
        # SuperLU reserves ten times what it fills, and here many factors are held at once.
        check_memory(
            unknowns=load.size, bytes_each=4000, reserved_each=32_000, most=MOST_UNKNOWNS, remedy=COARSER
        )
        announce(f"Drive: a model in three dimensions, {load.size:,} unknowns")
        fixed = np.zeros(load.shape, dtype=bool)
        fixed[..., :2] = self.fixed
        fixed[[0, -1], :, 2] = True
        fixed[..., 2] |= self.fixed[:, 1] & (self.section.base == "fixed")
        terms = [*extrusion.terms(~self.inside, extrusion.slabs(), *self.soil), *inner]
        solver = ExtrudedSolver(terms, extrusion.planes, fixed.reshape(len(load), -1))
        return self.read(solver(load.reshape(len(load), -1)).reshape(load.shape)), solver.unknowns

    def factor(
        self, three: Array, plane: Array, distance: Array, movement: Array, unknowns: int
    ) -> EquivalentFactor:
        return EquivalentFactor(
            offset=self.points[:, 0],
            depth=self.points[:, 1],
            three_dimensional=three,
            two_dimensional=plane,
            distance=distance,
            movement=movement,
            unknowns=unknowns,
        )


def thrust_factor(section: DriveSection, *, skin: Skin = "smooth", segments: int = 32) -> EquivalentFactor:
    """βj from an elastic model in three dimensions (Miyakawa et al., eq. 4).

    It is the peak movement ahead of a face under 1 kPa, over that of the plane model under 1 kPa on its wall.

    Args:
        section: The section, of which only the first tunnel counts, with no improved zones.
        skin: A `"smooth"` shield holds the wall but passes no shear, as the paper argues for slurry. A
            `"bonded"` one carries much of the force away. `"undug"` leaves the soil in place, which is
            Mindlin's problem.
        segments: The least number of elements around the tunnel, from 16 to 128.

    Returns:
        An `EquivalentFactor`, whose `surface` is βj. Its `beta` has the ratio at the paper's eight points.
    """
    check_choice("skin", skin, get_args(Skin))
    half = HalfSection(section, segments)
    ahead = graded_stations(
        first=2 * np.pi * half.hole.radius / segments, length=half.length, growth=half.growth
    )
    extrusion = Extrusion(half.solid, np.concatenate([-ahead[:0:-1], ahead]))
    inner = list(extrusion.terms(half.inside, extrusion.slabs(-np.inf if skin == "undug" else 0), *half.soil))
    if skin != "undug":
        inner += half.tube(extrusion, extrusion.slabs(end=0), rings=skin == "smooth")
    planes = extrusion.planes
    load = np.zeros((len(planes), len(half.mesh.nodes), 3))
    shares = half.solid.mass(1.0).sum(axis=2)
    np.add.at(load[len(planes) // 2, :, 2], half.mesh.triangles[half.inside], shares[half.inside])
    movement, unknowns = half.solve(extrusion, inner, load)
    plane = half.read(
        half.plane.stage()(half.wall.load(half.wall.normals, half.plane.size)).reshape(1, -1, 2)
    )[0]
    curves = scipy.interpolate.CubicSpline(planes, movement)(
        np.interp(np.arange(0, len(ahead), 0.05), range(len(ahead)), ahead)
    )
    peak = np.sign(plane) * (np.sign(plane) * curves).max(axis=0)
    return half.factor(peak, plane, planes, movement, unknowns)


def tail_factor(
    section: DriveSection,
    *,
    tail_length: float,
    tail_pressure: float = 0.0,
    release: Release = "axis",
    segments: int = 32,
) -> EquivalentFactor:
    """βt from an elastic model in three dimensions (Miyakawa et al., eq. 5).

    The void lies between two tubes. The ground is uniform along the tunnel, so one solution integrated along
    it, over the advance, is the sum over all positions of the shield.

    Args:
        section: The section, of which only the first tunnel counts, with no improved zones.
        tail_length: The length of the tail void, in m.
        tail_pressure: The grout's pressure in it, in kPa.
        release: Whether the stress that is released is that at the `"axis"`, or grows with `"depth"` and so
            lifts the tubes.
        segments: The least number of elements around the tunnel, from 16 to 128.

    Returns:
        An `EquivalentFactor`, whose `surface` is βt. Its `movement` is that sum so far, in m, against the
        `distance` ahead of the void's middle.

    Raises:
        InputError: If the tail pressure releases no stress at all.
    """
    check_choice("release", release, get_args(Release))
    half = HalfSection(section, segments)
    void = float(POSITIVE.check("tail_length", tail_length)) / 2
    # The stress is singular at the end of the tube, so the elements shrink toward it from both sides.
    first = min(void, half.hole.radius) * half.growth / 2
    inward, outward = (
        graded_stations(first=first, length=x, growth=half.growth) for x in (void, half.length)
    )
    extrusion = Extrusion(half.solid, np.concatenate([void - inward[:0:-1], void + outward]))
    depth = half.wall.points[..., 1] if release == "depth" else half.hole.depth
    stress = at_rest_stresses(section.ground, depth) - NOT_NEGATIVE.check("tail_pressure", tail_pressure)
    released = half.wall.load(-stress * half.wall.normals, half.plane.size)
    load = np.zeros((len(extrusion.planes), len(half.mesh.nodes), 3))
    load[..., :2] = extrusion.lengths(extrusion.slabs(end=void))[:, None, None] * released.reshape(-1, 2)
    movement, unknowns = half.solve(extrusion, half.tube(extrusion, extrusion.slabs(void)), load)
    plane = half.read(half.plane.stage(dug=[0])(released).reshape(1, -1, 2))[0]
    if not plane.all():
        raise InputError(f"tail_pressure = {tail_pressure:g}: it releases no stress, so βt has no value")
    beyond = (
        np.array([extrusion.lengths(extrusion.slabs(start)) for start in extrusion.stations])
        @ movement
        / (2 * void)
    )
    total = 2 * beyond[0]
    stations = extrusion.stations
    distance = np.concatenate([-stations[:0:-1], stations])
    summed = np.vstack([total - beyond[:0:-1], beyond])
    return half.factor(total, plane, distance, summed, unknowns)
