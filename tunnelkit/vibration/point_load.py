"""A harmonic load at one point of the invert, at any place along the tunnel too."""

from dataclasses import dataclass

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.progress import announce
from tunnelkit.fem import Mesh
from tunnelkit.fem.assembly import Numbers
from tunnelkit.vibration.elements import GuidedModel
from tunnelkit.vibration.section import Pipe, VibrationSection


@dataclass(frozen=True, eq=False)
class PointTransfer:
    """The response to a point load of 1 kN at one frequency.

    It is used as a `Transfer` is, but has the movement along the tunnel as a third direction.
    """

    moved: Numbers
    converged: bool
    mesh: Mesh
    width: float
    bottom: float
    unknowns: int

    def __call__(self, frequency: Array | float, points: slice = slice(None)) -> Numbers:
        return self.moved[points, :, None]


def point_transfer(
    section: VibrationSection, pipe: Pipe | None, points: Array, frequency: float, fineness: float
) -> PointTransfer:
    """Solve for a point load's response at `points` (offset, depth, along), and last at the invert."""
    model = GuidedModel(
        section,
        pipe,
        points[:, :2],
        frequency,
        fineness=fineness,
        segments=int(np.clip(9 * fineness, 48, 128)),
    )
    announce(f"Vibration: {frequency:.3g} Hz, {model.unknowns:,} unknowns")
    moved, converged = model.of_point(frequency, points[:, 2])
    return PointTransfer(moved, converged, model.mesh, model.width, model.bottom, model.unknowns)
