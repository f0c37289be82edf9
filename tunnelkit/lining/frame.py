"""One or two rings of straight beams, with springs at their joints, between them, and to the ground.

Each node moves outward and clockwise, and turns. Many problems of one frame are solved as one band, so an
array's first axis is the problem's, and the next two are the ring's and the node's.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy

from tunnelkit.core.checks import Array

PITCH = 5.0
"""The spacing of the nodes, in degrees.

It is about a segment's thickness, which is the length of a plastic hinge too.
"""
MOST_ROUNDS = 300
TOLERANCE = 2e-4
TURN_TOLERANCE, NO_TURN = 1e-3, 1e-7
"""A rotation has settled once a round changes it by less than this share, or this many radians."""
SOFTEST = 1e-4
"""The least share of its first stiffness that a beam or a joint keeps."""

Secant = Callable[[Array, Array], Array]
"""The secant stiffness at a curvature or a rotation, under an axial force."""


def _still_changing(before: Array, after: Array, length: float = 1.0) -> np.typing.NDArray[np.bool_]:
    """Whether each problem's rotations, or its curvatures over a `length`, have yet to settle."""
    change, size = (length * np.abs(x).max(axis=(1, 2)) for x in (after - before, after))
    return change > TURN_TOLERANCE * size + NO_TURN


class Response(NamedTuple):
    """A frame's response to its loads.

    `moved` has three values a node. A beam's `shear` is listed at its first node.
    """

    moved: Array
    moment: Array
    shear: Array
    axial: Array
    curvature: Array
    rotation: Array
    settled: np.typing.NDArray[np.bool_]


class Bed(NamedTuple):
    """Springs in kPa/m whose far ends have `moved`: radial ones that only push, or both ways if `bonded`."""

    modulus: float
    moved: Array
    bonded: bool = False


@dataclass(frozen=True, kw_only=True)
class Stiffness:
    """A ring's stiffnesses, for each metre of tunnel.

    Without a `Secant`, a beam or a joint keeps its first stiffness.

    A ring with no joints of its own stands for them by a further flexibility, 1/ηEI − 1/EI, and its segments
    then take `share` times its moment.
    """

    axial: float
    bending: float | Array
    joint: float = np.inf
    beam_secant: Secant | None = None
    joint_secant: Secant | None = None
    flexibility: float = 0.0
    share: float = 1.0


def _node_angles(joints: Array, ties: Array, pitch: float) -> Array:
    """The nodes' angles: the joints, then the ties and an even grid, where no earlier node is too near."""
    nodes = np.unique(np.round(joints, 1) % 360)
    for more, nearest in ((ties, 0.1 * pitch), (np.arange(0, 360, pitch), 0.4 * pitch)):
        apart = np.abs((more[:, None] - nodes + 180) % 360 - 180).min(axis=1, initial=np.inf)
        nodes = np.union1d(nodes, more[apart > nearest])
    return nodes


class Frame:
    def __init__(
        self,
        radius: float,
        joints: Sequence[Sequence[float]] = ((),),
        ties: int = 0,
        tie_stiffness: float = 0.0,
        pitch: float = PITCH,
        first_tie: float = 0.0,
    ) -> None:
        """`joints` lists each ring's angles. Two rings have `ties` of kN/m each, one at `first_tie`."""
        tied = (first_tie + np.linspace(0, 360, ties * (len(joints) > 1), endpoint=False)) % 360
        self.radius = radius
        self.angle = _node_angles(np.concatenate([np.array(x, float) for x in joints]), tied, pitch)
        count = len(self.angle)
        rings = len(joints)
        self.half = np.radians(np.diff(self.angle, append=self.angle[0] + 360)) / 2
        self.length = 2 * radius * np.sin(self.half)
        self.reach = (self.length + np.roll(self.length, 1)) / 2
        self.jointed = np.array([np.isin(np.arange(count), self.nearest(np.array(x, float))) for x in joints])
        self.ties = np.bincount(self.nearest(tied), minlength=count)
        self.tie_stiffness = tie_stiffness * (rings > 1)
        # Numbered down both sides at once, so that the closed ring has a narrow band.
        place = np.minimum(2 * np.arange(count), 2 * (count - np.arange(count)) - 1)
        self._unknowns = 3 * (rings * place + np.arange(rings)[:, None])[..., None] + np.arange(3)
        self._ends = np.concatenate([self._unknowns, np.roll(self._unknowns, -1, axis=1)], axis=-1)
        sin = np.sin(self.half)
        cos = np.cos(self.half)
        zero = np.zeros(count)
        slope = np.array([-cos, -sin, zero, cos, -sin, zero]) / self.length
        first, second = np.eye(6)[[2, 5], :, None]
        # Each beam's shortening, and the turn of each end against its chord.
        self._strains = np.array(
            [[-sin, cos, zero, -sin, -cos, zero], slope - first, second - slope]
        ).transpose(2, 0, 1)
        self._width = 9 * rings
        self._to_band = self._band_map()

    def nearest(self, angle: Array) -> np.typing.NDArray[np.intp]:
        return np.abs((self.angle - angle[:, None] + 180) % 360 - 180).argmin(axis=1)

    def _band_map(self) -> scipy.sparse.csr_array:
        """The matrix that turns each node's seven stiffnesses into the lower band of the frame's.

        Four are of its beam, two of its springs and one of its tie.
        """
        shorten, near, far = (x[:, :, None] for x in self._strains.transpose(1, 0, 2))
        across = near * far.mT
        beams = (shorten * shorten.mT, near * near.mT, across + across.mT, far * far.mT)
        node = np.arange(self.jointed.size).reshape(self.jointed.shape)
        moves = self._unknowns[..., :2]
        entries = [
            *((self._ends[..., None], self._ends[..., None, :], k, x) for k, x in enumerate(beams)),
            *((moves[..., [k], None], moves[..., [k], None], 4 + k, 1.0) for k in range(2)),
            (moves[..., None], moves[..., None], 6, 1.0),
            (moves[..., None], moves[::-1][..., None], 6, -1.0),
        ]
        parts = [np.broadcast_arrays(i, j, 7 * node[..., None, None] + k, x) for i, j, k, x in entries]
        row, column, source, value = (np.concatenate([part[k].ravel() for part in parts]) for k in range(4))
        lower = row >= column
        target = (column * self._width + row - column)[lower]
        return scipy.sparse.csr_array(
            (value[lower], (target, source[lower])), shape=(3 * node.size * self._width, 7 * node.size)
        )

    def nodal(self, outward: Array, clockwise: Array) -> Array:
        """Forces from the tractions in kPa at the middle of each beam. Any imbalance is removed."""
        sin, cos = np.sin(self.half) * self.length / 2, np.cos(self.half) * self.length / 2
        radial = outward * cos - clockwise * sin + np.roll(outward * cos + clockwise * sin, 1, axis=-1)
        around = clockwise * cos + outward * sin + np.roll(clockwise * cos - outward * sin, 1, axis=-1)
        forces = np.stack([radial, around, 0 * radial], axis=-1)
        theta = np.radians(self.angle)
        rigid = np.zeros((3, len(theta), 3))
        rigid[..., 0] = np.sin(theta), np.cos(theta), 0 * theta
        rigid[..., 1] = np.cos(theta), -np.sin(theta), 1 + 0 * theta
        spread = rigid * self.reach[:, None]
        excess = np.einsum("...nk,mnk->...m", forces, rigid) @ np.linalg.inv(
            np.einsum("mnk,lnk->ml", rigid, spread)
        )
        return forces - np.einsum("...m,mnk->...nk", excess, spread)

    def holding(self, moment: Array, axial: Array) -> Array:
        """The nodal forces that balance a `moment` at each node and an `axial` force in each beam."""
        basic = np.stack([axial, moment, np.roll(moment, -1, axis=-1)], axis=-1)
        ends = np.einsum("...nb,nbk->...nk", basic, self._strains)
        return ends[..., :3] + np.roll(ends[..., 3:], 1, axis=-2)

    def _linear(
        self, stiffness: Stiffness, beams: Array, joints: Array, springs: Array, load: Array
    ) -> tuple[Array, ...]:
        """The displacements, and each beam's axial force and its moment at each end."""
        near = 1 / beams + stiffness.flexibility
        far = np.roll(near, -1, axis=-1)
        first = self.length * (3 * near + far) / 12 + self.jointed / joints
        both, second = self.length * (near + far) / 12, self.length * (near + 3 * far) / 12
        scale = 1 / (first * second - both**2)
        own = (stiffness.axial / self.length, second * scale, -both * scale, first * scale)
        columns = np.broadcast_arrays(*own, springs[..., 0], springs[..., 1], self.ties * self.tie_stiffness)
        band = (self._to_band @ np.stack(columns, axis=-1).reshape(len(load), -1).T).T.reshape(
            -1, self._width
        )
        right = np.empty((len(load), self._unknowns.size))
        right[:, self._unknowns] = load
        solved = scipy.linalg.solveh_banded(band.T, right.ravel(), lower=True, check_finite=False).reshape(
            right.shape
        )
        shorten, turn, other = np.einsum("prnk,nbk->bprn", solved[:, self._ends], self._strains)
        return (
            solved[:, self._unknowns],
            own[0] * shorten,
            own[1] * turn + own[2] * other,
            own[2] * turn + own[3] * other,
        )

    def solve(self, stiffness: Stiffness, load: Array, bed: Bed) -> Response:
        """Solve the frame by iterating on secants until no moment, curvature or rotation changes.

        A load that has not `settled` is near collapse.
        """
        shape = (len(load), *self.jointed.shape)
        load, far_ends = (np.broadcast_to(x, (*shape, 3)) for x in (load, bed.moved))
        first = np.broadcast_to(stiffness.bending, shape)
        beams = first.copy()
        joints = np.full(shape, stiffness.joint)
        contact = np.ones(shape)
        moved = np.zeros((*shape, 3))
        moment, shear, axial, curvature, rotation = np.zeros((5, *shape))
        # The loads balance, so a spring too weak to carry any is enough to hold a ring that touches nothing.
        slack = 1e-5 * first.min() / self.radius**4
        busy = np.arange(len(load))
        for done in range(MOST_ROUNDS):
            pushing = np.stack([contact[busy], 0 * contact[busy] + bed.bonded, 0 * contact[busy]], axis=-1)
            springs = self.reach[:, None] * (bed.modulus * pushing + slack * np.array([1, 1, 0]))
            moved[busy], force, start, end = self._linear(
                stiffness, beams[busy], joints[busy], springs, load[busy] + springs * far_ends[busy]
            )
            change = np.abs(start - moment[busy]).max(axis=(1, 2))
            force = force / np.cos(self.half)
            moment[busy], shear[busy] = start, (end - start) / self.length
            axial[busy] = force + (np.roll(force, 1, axis=-1) - force) * self.length / (2 * self.reach)
            bent, turned = stiffness.share * start / beams[busy], self.jointed * start / joints[busy]
            # Where statics fixes the moments they settle at once, while a soft joint or beam goes on turning.
            turning = _still_changing(curvature[busy], bent, self.radius) | _still_changing(
                rotation[busy], turned
            )
            curvature[busy], rotation[busy] = bent, turned
            size = np.abs(start).max(axis=(1, 2)) + 1e-5 * self.radius * np.abs(force).max(axis=(1, 2))
            if not (busy := busy[(change > TOLERANCE * size) | turning]).size:
                break
            if stiffness.beam_secant:
                found = stiffness.beam_secant(curvature[busy], axial[busy])
                beams[busy] = np.clip(found, SOFTEST * first[busy], first[busy])
            if stiffness.joint_secant:
                found = stiffness.joint_secant(rotation[busy], axial[busy])
                joints[busy] = np.maximum(found, SOFTEST * stiffness.joint)
            if not bed.bonded:
                touching = moved[busy][..., 0] > far_ends[busy][..., 0]
                # A node that lifts off and lands by turns is brought to rest between the two.
                contact[busy] += (touching - contact[busy]) / max(1, done - 20)
        return Response(
            moved, moment, shear, axial, curvature, rotation, ~np.isin(np.arange(len(load)), busy)
        )

    def convergence(self, response: Response) -> Array:
        """The loss of the diameter through each node."""
        return -response.moved[..., 0] @ self._across

    @cached_property
    def _across(self) -> Array:
        """The matrix that turns the nodes' radial movements into the change of the diameter through each.

        A spline keeps the ring's own drift out of it.
        """
        closed = np.append(self.angle, self.angle[0] + 360)
        units = np.eye(len(self.angle))
        spline = scipy.interpolate.CubicSpline(closed, np.vstack([units, units[0]]), bc_type="periodic")
        return units + spline(self.angle + 180).T
