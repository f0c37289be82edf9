"""A plane model that is built in stages: ground is dug out, and linings are put in."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from tunnelkit.fem.assembly import Matrix, Numbers, assemble, factorise
from tunnelkit.fem.beams import Beams, Lining
from tunnelkit.fem.mesh import Mask
from tunnelkit.fem.solid import Solid


@dataclass(frozen=True, eq=False)
class StagedModel:
    """A model that is dug and lined in stages.

    Each stage gives increments, so a lining feels only what moves after it is put in.
    """

    solid: Solid
    matrices: Numbers
    fixed: Mask
    """Which displacements are held, with the shape (node, direction)."""
    beams: tuple[Beams, ...]
    size: int

    @classmethod
    def of(
        cls,
        solid: Solid,
        lame: Numbers | float,
        shear: Numbers | float,
        fixed: Mask,
        lining: Lining | None = None,
    ) -> "StagedModel":
        """Make the model. If a `lining` is given, each hole gets beams that a stage may put in."""
        mesh = solid.mesh
        beams = []
        size = 2 * len(mesh.nodes)
        for hole in mesh.holes if lining else ():
            assert lining
            beams.append(Beams.of(mesh, hole, lining, size))
            size = int(beams[-1].unknowns.max()) + 1
        return cls(solid, solid.stiffness(lame, shear), fixed, tuple(beams), size)

    def ground(self, dug: Collection[int] = ()) -> Mask:
        """The triangles that are left when the holes of these indices are dug."""
        mesh = self.solid.mesh
        return ~np.any(
            [np.zeros(len(mesh.triangles), bool), *(mesh.inside(mesh.holes[i]) for i in dug)], axis=0
        )

    def stiffness(self, triangles: Mask, lined: Collection[int] = ()) -> Matrix:
        matrix = assemble(self.matrices[triangles], self.solid.unknowns[triangles], self.size)
        for beams in (self.beams[index] for index in lined):
            matrix += assemble(beams.stiffness(), beams.unknowns, self.size)
        return matrix

    def free(self, triangles: Mask, lined: Collection[int] = ()) -> Mask:
        free = np.zeros(self.size, dtype=bool)
        free[: self.fixed.size] = (self.solid.mesh.nodes_of(triangles)[:, None] & ~self.fixed).ravel()
        for index in lined:
            free[self.beams[index].unknowns[:, 6:]] = True
        return free

    def stage(
        self, *, dug: Collection[int] = (), lined: Collection[int] = ()
    ) -> Callable[[Numbers], Numbers]:
        """The function from loads to displacements, with the holes of these indices dug and lined."""
        triangles = self.ground(dug)
        return factorise(self.stiffness(triangles, lined), self.free(triangles, lined))
