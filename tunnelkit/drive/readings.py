"""What the instruments would read after each stage. Values are cumulative, from the ground at rest."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.unit_loads import RING_ANGLES, STAGES, DriveModel
from tunnelkit.fem import Sides
from tunnelkit.fem.seeding import along_line

BOREHOLE_POINTS = 81


@dataclass(frozen=True, kw_only=True)
class Line(Result):
    """Movement along a line with one `depth` or one `offset`; masked where the soil has been dug out."""

    offset: Array | float
    depth: Array | float
    settlement: Array
    horizontal: Array
    """The horizontal movement, positive toward greater offsets."""

    KEYS: ClassVar = dict.fromkeys(("offset", "depth", "settlement", "horizontal"), "m")


@dataclass(frozen=True, kw_only=True)
class LiningForces(Result):
    """The forces around a lining.

    A positive moment stretches the inner face, and a positive axial force or earth pressure compresses.
    """

    angle: Array
    moment: Array
    shear: Array
    axial: Array
    earth_pressure: Array

    KEYS: ClassVar = {
        "angle": "°",
        "moment": "kN·m/m",
        "shear": "kN/m",
        "axial": "kN/m",
        "earth_pressure": "kPa",
    }


@dataclass(frozen=True, kw_only=True)
class LiningChange(LiningForces):
    """What the second drive has done to the first lining (Fig. 14); `convergence` is the loss of each
    diameter.
    """

    convergence: Array

    KEYS: ClassVar = {**LiningForces.KEYS, "convergence": "m"}


@dataclass(frozen=True, kw_only=True)
class Stage(Result):
    """What the instruments read after one stage. Values are cumulative, from the ground at rest.

    Attributes:
        name: `"thrust"`, `"tail_void"` or `"lining"`, or the same after `second_` for a second tunnel.
        offset: Offsets along the surface, in m.
        settlement: The settlement at each, in m, positive downward.
        horizontal: The horizontal movement at each, in m, positive to the right.
        max_settlement: The greatest settlement of the surface, in m.
        max_heave: The greatest heave of the surface, in m.
        horizontal_convergence: The loss of the first tunnel's horizontal diameter, in m.
        vertical_convergence: The loss of its vertical diameter, in m.
        volume_loss: The surface trough's net area, as a fraction of the faces so far driven.
        area_loss: The area that the walls have lost, as a fraction of the same faces.
        troughs: The movement in m along the line at each of the instruments' depths.
        boreholes: The movement in m down each borehole.
        linings: For each lining so far, its `moment` in kN·m/m, `shear` and `axial` force in kN/m, and
            `earth_pressure` in kPa, at each `angle` in degrees.
        first_lining_change: What the second drive has done to the first lining, or None before it.
    """

    name: str
    offset: Array
    settlement: Array
    horizontal: Array
    horizontal_convergence: float
    vertical_convergence: float
    volume_loss: float
    area_loss: float
    troughs: tuple[Line, ...]
    boreholes: tuple[Line, ...]
    linings: tuple[LiningForces, ...]
    first_lining_change: LiningChange | None
    weights: Array

    KEYS: ClassVar = {
        "name": "",
        **dict.fromkeys(("offset", "settlement", "horizontal", "max_settlement", "max_heave"), "m"),
        **dict.fromkeys(("horizontal_convergence", "vertical_convergence"), "m"),
        **dict.fromkeys(
            ("volume_loss", "area_loss", "troughs", "boreholes", "linings", "first_lining_change"), ""
        ),
    }

    @property
    def max_settlement(self) -> float:
        return float(self.settlement.max())

    @property
    def max_heave(self) -> float:
        return max(0.0, -float(self.settlement.min()))


def _trough_offsets(model: DriveModel) -> Array:
    left, right = model.section.sides
    tunnels = model.section.tunnels
    axes = np.array([tunnel.offset for tunnel in tunnels])
    step = tunnels[0].radius / 16

    def size(offset: Array) -> Array:
        return step + 0.03 * np.abs(offset[:, None] - axes).min(axis=1)

    inner = along_line(size, left + step, right - step, axes[0], step)
    return np.unique([left, *inner[np.abs(inner[:, None] - axes).min(axis=1) > step / 4], *axes, right])


class Instruments:
    """Troughs and boreholes in a solved drive, which can be read for any way of driving.

    The surface is always read. A borehole is both an inclinometer (Miyakawa et al., Fig. 12) and an
    extensometer (Fig. 13).

    Args:
        model: The drive, from `solve_drive`.
        depths: The depths of further troughs, in m.
        offsets: The offsets of boreholes, in m.
    """

    def __init__(
        self, model: DriveModel, *, depths: Sequence[float] = (), offsets: Sequence[float] = ()
    ) -> None:
        self.model = model
        mesh = model.mesh
        tunnels = model.section.tunnels
        self.offset = _trough_offsets(model)
        self.surface = model.at(self.offset, 0.0)
        down = np.linspace(0, model.section.ground.thickness, BOREHOLE_POINTS)
        self._troughs = [(self.offset, depth, model.at(self.offset, depth)) for depth in depths]
        self._boreholes = [(offset, down, model.at(offset, down)) for offset in offsets]
        points = tunnels[0].at(np.radians(RING_ANGLES))
        inward = np.einsum("pi,pil->pl", tunnels[0].centre - points, model.at(*points.T)) / tunnels[0].radius
        self._convergence = inward + np.roll(inward, len(inward) // 2, axis=0)
        top = Sides.of(mesh, mesh.sides(mesh.on_line(depth=0)))
        walls = [Sides.of(mesh, mesh.wall(tunnel)) for tunnel in tunnels]
        self._volume = top.load(np.array([0, 1.0]), model.model.size) @ model.fields
        self._areas = np.cumsum(
            [-wall.load(wall.normals, model.model.size) @ model.fields for wall in walls], axis=0
        )

    def _line(self, offset: Array | float, depth: Array | float, moved: Array, stage: int) -> Line:
        points = np.stack(np.broadcast_arrays(offset, depth), axis=1)
        dug = np.zeros(len(points), dtype=bool)
        for tunnel in self.model.section.tunnels[: (stage + 2) // 3]:
            dug |= tunnel.distance(points) < 0
        horizontal, settlement = (np.ma.array(component, mask=dug) for component in moved.T)
        return Line(offset=offset, depth=depth, settlement=settlement, horizontal=horizontal)

    def _ring(self, tunnel: int, weights: Array) -> dict[str, Array]:
        forces = self.model.lining_forces[tunnel] @ weights
        return dict(zip(LiningForces.KEYS, (RING_ANGLES, *forces), strict=True))

    def _stage(self, number: int, all_weights: Array) -> Stage:
        weights = all_weights[:, number]
        section = self.model.section
        horizontal, settlement = (self.surface @ weights).T
        faces = sum(tunnel.area for tunnel in section.tunnels[: number // 3 + 1])
        lined = (number + 1) // 3 if section.lining else 0
        change = None
        if lined and number > 2:
            added = weights - all_weights[:, 2]
            change = LiningChange(**self._ring(0, added), convergence=self._convergence @ added)
        troughs, boreholes = (
            tuple(self._line(offset, depth, unit @ weights, number) for offset, depth, unit in lines)
            for lines in (self._troughs, self._boreholes)
        )
        return Stage(
            name=STAGES[number],
            offset=self.offset,
            settlement=settlement,
            horizontal=horizontal,
            horizontal_convergence=float(self._convergence[len(RING_ANGLES) // 4] @ weights),
            vertical_convergence=float(self._convergence[0] @ weights),
            volume_loss=float(self._volume @ weights / faces),
            area_loss=float(self._areas[number // 3] @ weights / faces),
            troughs=troughs,
            boreholes=boreholes,
            linings=tuple(LiningForces(**self._ring(tunnel, weights)) for tunnel in range(lined)),
            first_lining_change=change,
            weights=weights,
        )

    def read(self, drivings: Sequence[Driving], *, rebound: bool = True) -> tuple[Stage, ...]:
        """The readings after every stage. Nothing is solved again.

        Args:
            drivings: One `Driving` for each tunnel.
            rebound: Whether the dug soil and the lining have weight. If not, nothing lifts the tunnel as a
                whole.

        Returns:
            Three of `Stage` for each tunnel, after the thrust, the tail void and the lining. Each has the
            cumulative `settlement` in m, positive downward, at each `offset` in m.
        """
        weights = self.model.weights(drivings, rebound=rebound)
        return tuple(self._stage(number, weights) for number in range(weights.shape[1]))
