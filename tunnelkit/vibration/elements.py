"""The tunnel and the ground by finite elements in two and a half dimensions."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

import numpy as np
import scipy

from tunnelkit.core.checks import Array, InputError
from tunnelkit.core.defaults.vibration import GUIDED_FINENESS, LEAST_DAMPING
from tunnelkit.fem import Solid, graded_mesh, probe
from tunnelkit.fem.assembly import Numbers
from tunnelkit.fem.guided import MOST_VECTORS, Guide, Poles, respond
from tunnelkit.fem.memory import check_memory
from tunnelkit.ground.curves import damped_modulus
from tunnelkit.vibration.frequency_domain import absorbing_layers
from tunnelkit.vibration.section import Pipe, VibrationSection
from tunnelkit.vibration.wavenumbers import Receptances, wavenumbers

ELEMENTS_PER_WAVELENGTH = GUIDED_FINENESS
MOST_UNKNOWNS = 600_000


def _check_size(unknowns: float) -> None:
    check_memory(
        unknowns=unknowns,
        bytes_each=7000 + 8 * MOST_VECTORS,
        most=MOST_UNKNOWNS,
        remedy="Lower the highest frequency, bring the receivers nearer, or put the bedrock higher.",
    )


class GuidedModel:
    """The right half of the section, meshed for waves up to a `frequency`, with `points` (offset, depth).

    The invert is read too, after them. With no `surface` the ground goes on upward without end.
    """

    def __init__(
        self,
        section: VibrationSection,
        pipe: Pipe | None,
        points: Array,
        frequency: float,
        *,
        fineness: float = ELEMENTS_PER_WAVELENGTH,
        segments: int = 32,
        surface: bool = True,
    ) -> None:
        ground = section.ground
        tunnel = replace(section.tunnel, thickness=pipe.thickness if pipe else 0)
        if (inside := tunnel.distance(points) < -1e-6).any():
            raise InputError(
                "the point at offset {:g} m and depth {:g} m is inside the tunnel".format(*points[inside][0])
            )
        self.section = section
        self.points = np.vstack([points, [0, tunnel.depth + tunnel.radius - tunnel.thickness]])
        self.width = max(2 * tunnel.radius, *np.abs(points[:, 0])) + tunnel.radius
        rock = [max(ground.thickness, *points[:, 1]) + tunnel.radius / 2] if ground.bedrock else []
        levels = np.append(ground.boundaries, rock)
        sides = section.media[:, 1] / (fineness * frequency)
        # The absorbing strips add about 20 triangles for each side along the edge.
        _check_size(6.5 * np.sum(np.diff(levels) / sides * (self.width / (0.433 * sides) + 20)))
        self.bottom = float(levels[-1])
        self.mesh = graded_mesh(
            offsets=[0, self.width], levels=levels, holes=[tunnel], segments=segments, largest=sides
        )
        layers = absorbing_layers(section, self.width, self.bottom, sides, frequency / 1.3)
        layers += [] if surface else [replace(layers[-1], start=0, sense=-1)]
        mesh = reduce(lambda grown, layer: layer.added_to(grown), layers, self.mesh)
        mesh = mesh.part(~mesh.inside(tunnel) | (mesh.ring(tunnel) & bool(pipe)))
        _check_size(3 * len(mesh.nodes))
        media = section.media_at(mesh.centres[:, 1])
        if pipe:
            media[:, mesh.ring(tunnel)] = pipe.medium[:, None]
        far = (mesh.nodes > mesh.nodes.max(axis=0) - mesh.slack).any(axis=1)
        far |= mesh.on_line(depth=mesh.nodes[:, 1].min()) & (not surface)
        self.guide = Guide.of(
            reduce(lambda solid, layer: layer.applied_to(solid), layers, Solid.of(mesh)),
            media[0],
            damped_modulus(media[1], media[3]),
            damped_modulus(media[2], media[3]),
            np.stack([far | mesh.on_line(offset=0), far, far], axis=1),
        )
        self.unknowns = int(self.guide.free.sum())
        self._readout = scipy.sparse.kron(probe(mesh, np.abs(self.points)), np.eye(3), "csr")

    def _respond(
        self, frequency: float, source: int, read: Callable[[Poles], Numbers], tolerance: float
    ) -> Poles:
        def settled(before: Poles, after: Poles) -> bool:
            old, new = read(before), read(after)
            return bool(
                (np.linalg.norm(new - old, axis=1) <= tolerance * np.linalg.norm(new, axis=1) + 1e-30).all()
            )

        tunnel = self.section.tunnel
        density, _, shear, _ = self.section.media_at(np.array(tunnel.depth))
        wavenumber = max(2 * np.pi * frequency * (density / shear) ** 0.5, 0.8 / tunnel.radius)
        # A point load has more of the short waves than a long train has.
        wavenumber *= 1 if tolerance > 0.01 else 1.7
        # This half takes half of the load.
        load = self._readout[[3 * source + 1]].toarray()[0] / 2
        return respond(
            self.guide,
            frequency,
            load,
            self._readout,
            wavenumber=wavenumber,
            settled=settled,
            single=tolerance > 0.01,
        )

    def receptances(self, frequency: float, tolerance: float = 0.1) -> tuple[Receptances, bool]:
        """The receptances at a frequency, and whether more vectors changed each by less than
        the `tolerance`.
        """
        _, vs, vp, damping = self.section.media.T
        omega = 2 * np.pi * frequency
        radius = self.section.tunnel.radius
        grid, weights = wavenumbers(
            omega / vp.max(), 1.2 * omega / vs.min() + 4 / radius, max(damping.min(), LEAST_DAMPING)
        )

        def read(poles: Poles) -> Numbers:
            return Poles(poles.poles, poles.residues[1::3])(grid) * np.sqrt(weights)

        found = self._respond(frequency, len(self.points) - 1, read, tolerance)
        down = found(grid)[1::3]
        return Receptances(frequency, grid, weights, down[-1], down[:-1]), found.converged

    def of_point(
        self, frequency: float, along: Array, source: int = -1, tolerance: float = 0.003
    ) -> tuple[Numbers, bool]:
        """Each point's movement right, down and along, under 1 kN down on the invert; and whether it
        converged.

        Each point lies so many m `along` the tunnel. The `source` may be another point on the centre line.
        """
        distance = np.repeat(np.append(along, 0), 3)
        axial = np.tile([False, False, True], len(self.points))

        def read(poles: Poles) -> Numbers:
            return poles.along(distance, axial).reshape(-1, 3)

        # Right under a point load the movement is endless, so that point is left out.
        source %= len(self.points)
        found = self._respond(
            frequency, source, lambda poles: np.delete(read(poles), [source, -1], axis=0), tolerance
        )
        moved = read(found)
        moved[:, 0] *= np.sign(self.points[:, 0])
        return moved, found.converged
