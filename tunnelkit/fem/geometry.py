"""What a cross-section is meshed from. x is the offset, and y the depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tunnelkit.core.checks import FINITE, POSITIVE, Array, InputError, Range, check_fields

LEAST_CLEARANCE = 0.002
"""The least ground between a hole and an edge or another hole, over the hole's radius."""


@dataclass(frozen=True, kw_only=True)
class Hole:
    """A tunnel's circle in the cross-section, where x is the offset to the right and y the depth.

    Attributes:
        offset: The offset of the axis, in m.
        depth: The depth of the axis, in m.
        radius: The outer radius, in m.
        thickness: The thickness of a ring of solid elements inside the circle, in m. Leave it at 0 for a
            tunnel that is unlined or has a `Lining`.
        centre: The offset and the depth of the axis, in m.
        area: The area of the circle, in m².
    """

    offset: float = 0.0
    depth: float
    radius: float
    thickness: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self, offset=FINITE, depth=FINITE, radius=POSITIVE)
        check_fields(self, thickness=Range(at_least=0, below=self.radius))

    @property
    def centre(self) -> Array:
        return np.array([self.offset, self.depth])

    @property
    def area(self) -> float:
        return np.pi * self.radius**2

    def distance(self, points: Array) -> Array:
        """How far points lie from the wall.

        Args:
            points: Offsets and depths in m, along a last axis of length 2.

        Returns:
            The distance of each, in m. It is negative inside the circle.
        """
        return np.hypot(points[..., 0] - self.offset, points[..., 1] - self.depth) - self.radius

    def angle(self, points: Array) -> Array:
        """The direction of points from the axis.

        Args:
            points: Offsets and depths in m, along a last axis of length 2.

        Returns:
            The angle of each, in radians from 0 to 2π, clockwise from the crown.
        """
        return np.arctan2(points[..., 0] - self.offset, self.depth - points[..., 1]) % (2 * np.pi)

    def at(self, angle: Array, radius: float | Array | None = None) -> Array:
        """The points at given angles around the axis.

        Args:
            angle: The angles, in radians, clockwise from the crown.
            radius: The distance from the axis, in m. None is on the wall.

        Returns:
            Offsets and depths in m, along an added last axis.
        """
        # Rounded, so that the crown and the invert lie exactly on the centre line.
        direction = np.stack([np.sin(angle), -np.cos(angle)], axis=-1).round(15)
        return self.centre + np.asarray(self.radius if radius is None else radius)[..., None] * direction


def check_clearances(holes: Sequence[Hole], left: float, right: float, top: float, bottom: float) -> None:
    for hole in holes:
        room = min(hole.offset - left, right - hole.offset, hole.depth - top, bottom - hole.depth)
        if room - hole.radius < LEAST_CLEARANCE * hole.radius:
            raise InputError(
                f"the tunnel at offset {hole.offset:g} m and depth {hole.depth:g} m must lie at least"
                f" {LEAST_CLEARANCE * hole.radius:.3g} m inside the ground"
            )
    for first, second in combinations(holes, 2):
        gap = float(first.distance(second.centre)) - second.radius
        if gap < (least := LEAST_CLEARANCE * max(first.radius, second.radius)):
            raise InputError(f"the gap between two tunnels is {gap:.3g} m: must be at least {least:.3g} m")
