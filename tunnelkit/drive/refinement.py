"""The same drive on a mesh half as fine."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.result import Result
from tunnelkit.drive.readings import Stage
from tunnelkit.drive.unit_loads import DriveModel

TOLERANCES = {"surface": 0.02, "convergence": 0.02, "moment": 0.05}


@dataclass(frozen=True, kw_only=True)
class MeshValues(Result):
    """The greatest absolute values in any stage."""

    segments: int
    unknowns: int
    surface: float
    convergence: float
    moment: float

    KEYS: ClassVar = {"segments": "", "unknowns": "", "surface": "m", "convergence": "m", "moment": "kN·m/m"}

    @classmethod
    def of(cls, model: DriveModel, stages: Sequence[Stage]) -> "MeshValues":
        return cls(
            segments=model.segments,
            unknowns=model.model.size,
            surface=max(float(np.abs(stage.settlement).max()) for stage in stages),
            convergence=max(max(abs(s.horizontal_convergence), abs(s.vertical_convergence)) for s in stages),
            moment=max(
                (float(np.abs(ring.moment).max()) for stage in stages for ring in stage.linings), default=0.0
            ),
        )


@dataclass(frozen=True, kw_only=True)
class Refinement(Result):
    """The results on a coarse mesh and on a fine one.

    The change is nearly the coarse mesh's error, which is several times the fine one's.
    """

    coarse: MeshValues
    fine: MeshValues

    KEYS: ClassVar = dict.fromkeys(("coarse", "fine", "converged"), "")

    def change(self, key: str) -> float:
        coarse, fine = getattr(self.coarse, key), getattr(self.fine, key)
        # The floor is a micrometre, or a newton-millimetre: nothing, to an engineer.
        return abs(coarse - fine) / max(coarse, fine, 1e-6)

    @property
    def converged(self) -> bool:
        return all(self.change(key) <= tolerance for key, tolerance in TOLERANCES.items())
