"""Perfectly matched layers: beyond a line, the coordinate turns into the complex plane and waves die out in
it.
"""

from dataclasses import dataclass, replace

import numpy as np

from tunnelkit.fem.mesh import Mesh, grid_triangles
from tunnelkit.fem.solid import Solid


@dataclass(frozen=True, kw_only=True)
class AbsorbingLayer:
    """Strips to the right (`axis` 0) or below (1) of `start`, the `first` so many m wide, for time as
    exp(iωt).

    The less the `turn`, in radians, the longer a wave lives, so the more strips it takes. `wavenumber` is the
    least. With a `sense` of −1 they lie to the left or above.
    """

    axis: int
    start: float
    first: float
    wavenumber: float
    turn: float
    sense: int = 1

    def added_to(self, mesh: Mesh) -> Mesh:
        growth = min(0.8, 1.5 * self.turn)
        length = (4 + 3 / self.turn) / self.wavenumber
        corners = mesh.triangles[:, :3]
        points = mesh.nodes[: corners.max() + 1]
        edge = np.flatnonzero(points[:, self.axis] == self.start)
        edge = edge[np.argsort(points[edge, 1 - self.axis])]
        count = max(4, int(np.ceil(np.log1p(growth * length / self.first) / np.log1p(growth))))
        shifts = (
            np.cumsum(self.first * (1 + growth) ** np.arange(count))[:, None, None] * np.eye(2)[self.axis]
        )
        grid = np.vstack([edge, len(points) + np.arange(count * len(edge)).reshape(count, -1)])
        points = np.vstack([points, (points[edge] + self.sense * shifts).reshape(-1, 2)])
        return Mesh.from_corners(points, np.vstack([corners, grid_triangles(grid)]), mesh.holes)

    def applied_to(self, solid: Solid) -> Solid:
        """The solid with its coordinates stretched inside this layer.

        The stretch does not depend on the frequency, so one pair of matrices serves a band.
        """
        stretch = np.where(
            self.sense * (solid.points[..., self.axis] - self.start) > 0, np.exp(-1j * self.turn), 1
        )
        gradients = solid.gradients.astype(complex)
        gradients[..., self.axis] /= stretch[..., None]
        return replace(solid, weights=solid.weights * stretch, gradients=gradients)
