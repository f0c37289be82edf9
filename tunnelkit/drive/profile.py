"""The profile along the tunnel (Miyakawa et al., Fig. 9)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import FINITE, POSITIVE, Array, Range, check_fields
from tunnelkit.core.result import Result
from tunnelkit.ground.layers import FRICTION_ANGLE


@dataclass(frozen=True, kw_only=True)
class DriveProfile(Result):
    """The settlement along the tunnel as the shield passes (Miyakawa et al., Fig. 9).

    It spreads the values of the plane model along the tunnel with assumed sine curves. As in the paper's
    section 6, the lining's share goes with the tail void's.

    Attributes:
        thrust_settlement: The settlement from the thrust, in m. A heave is negative.
        tail_settlement: The settlement from the tail void and the lining, in m.
        height: The height of the profile above the axis, in m, no less than the radius.
        diameter: The shield's diameter, in m.
        friction_angle: The ground's angle of friction, in degrees.
        shield_length: The shield's length, in m.
        tail_length: The length of the tail void, in m.
        distance: Distances ahead of the face that span the whole profile, in m.
        settlement: The settlement at each of them, in m, positive downward.
    """

    thrust_settlement: float
    tail_settlement: float
    height: float
    diameter: float
    friction_angle: float
    shield_length: float
    tail_length: float

    KEYS: ClassVar = dict.fromkeys(("thrust_reach", "tail_reach", "distance", "settlement"), "m")

    def __post_init__(self) -> None:
        check_fields(self, thrust_settlement=FINITE, tail_settlement=FINITE, friction_angle=FRICTION_ANGLE)
        check_fields(self, diameter=POSITIVE, shield_length=POSITIVE, tail_length=POSITIVE)
        check_fields(self, height=Range(at_least=self.diameter / 2))

    @property
    def thrust_reach(self) -> float:
        """How far ahead the thrust is felt, in m, by a passive slip plane from the foot of the face."""
        return float((self.height + self.diameter / 2) * np.tan(np.radians(45 + self.friction_angle / 2)))

    @property
    def tail_reach(self) -> float:
        """How far to each side of its middle the void is felt, in m, by lines at 45° from its ends."""
        return self.height - self.diameter / 2 + self.tail_length / 2

    def thrust_share(self, distance: Array) -> Array:
        """The part of the settlement that comes from the thrust.

        Args:
            distance: The distance ahead of the face, in m. Behind it is negative.

        Returns:
            The settlement, in m, positive downward.
        """
        return self.thrust_settlement * (1 - np.sin(np.pi / 2 * np.clip(distance / self.thrust_reach, 0, 1)))

    def tail_share(self, distance: Array) -> Array:
        """The part of the settlement that comes from the tail void and the lining.

        Args:
            distance: The distance ahead of the face, in m. Behind it is negative.

        Returns:
            The settlement, in m, positive downward.
        """
        from_rear = distance + self.shield_length + self.tail_length / 2 + self.tail_reach
        return self.tail_settlement * (1 - np.sin(np.pi / 4 * np.clip(from_rear / self.tail_reach, 0, 2)))

    def at(self, distance: Array) -> Array:
        """The settlement at given places along the tunnel.

        Args:
            distance: The distance ahead of the face, in m. Behind it is negative.

        Returns:
            The settlement, in m, positive downward.
        """
        return self.thrust_share(distance) + self.tail_share(distance)

    @property
    def distance(self) -> Array:
        rear = self.shield_length + self.tail_length / 2 + self.tail_reach
        return np.union1d(np.linspace(-1.25 * rear, 1.15 * self.thrust_reach, 121), [-rear, 0])

    @property
    def settlement(self) -> Array:
        return self.at(self.distance)
