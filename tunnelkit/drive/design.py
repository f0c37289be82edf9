"""The design trough: the worst of every method's. The limits and the buildings are judged on it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Result
from tunnelkit.drive.gaussian import GaussianTrough
from tunnelkit.drive.long_term import LongTerm
from tunnelkit.drive.nonlinear import NonlinearDrive, movement
from tunnelkit.drive.readings import Stage
from tunnelkit.drive.unit_loads import STAGES, DriveModel

Movements = Callable[[Array, float], Mapping[str, Array]]
"""A function from offsets and a depth to each stage's displacements (point, direction), right and down."""


def elastic_movements(model: DriveModel, stages: Sequence[Stage]) -> Movements:
    def at(offset: Array, depth: float) -> dict[str, Array]:
        unit = model.at(offset, depth)
        return {stage.name: unit @ stage.weights for stage in stages}

    return at


def gaussian_movements(troughs: Sequence[GaussianTrough]) -> Movements:
    def at(offset: Array, depth: float) -> dict[str, Array]:
        added = np.cumsum([trough.at(offset, depth) for trough in troughs], axis=0)
        return dict(zip(STAGES[2::3], added, strict=False))

    return at


def nonlinear_movements(drive: NonlinearDrive) -> Movements:
    return lambda offset, depth: {
        x.name: movement(x.model, x.model.body.moved, offset, depth) for x in drive.stages
    }


def later_movements(short: Mapping[str, Movements], later: LongTerm) -> Movements:
    """The movements with consolidation added to every stage of every method, since any may be
    the true one.
    """

    def at(offset: Array, depth: float) -> dict[str, Array]:
        added = {when: movement(later.model, moved, offset, depth) for when, moved in later.moved.items()}
        return {
            f"{method}.{stage}.{when}": moved + more
            for method, movements in short.items()
            for stage, moved in movements(offset, depth).items()
            for when, more in added.items()
        }

    return at


@dataclass(frozen=True, kw_only=True)
class DesignTrough(Result):
    """The design's trough, which is the deepest of the `troughs`.

    Those are each method's deepest at the surface.
    """

    offset: Array
    troughs: Mapping[str, Array]

    KEYS: ClassVar = {
        "method": "",
        **dict.fromkeys(("max_settlement", "by_method", "offset", "settlement"), "m"),
    }

    @classmethod
    def of(cls, methods: Mapping[str, Movements], offset: Array) -> "DesignTrough":
        stages = {name: [x[:, 1] for x in at(offset, 0.0).values()] for name, at in methods.items()}
        return cls(offset=offset, troughs={name: max(each, key=np.max) for name, each in stages.items()})

    @property
    def by_method(self) -> dict[str, float]:
        return {name: max(0.0, float(trough.max())) for name, trough in self.troughs.items()}

    @property
    def method(self) -> str:
        """The method whose trough is deepest.

        Consolidation that adds under a hundredth of a millimetre does not govern.
        """
        return max(self.by_method, key=lambda name: self.by_method[name] - 1e-5 * (name == "long_term"))

    @property
    def settlement(self) -> Array:
        return self.troughs[self.method]

    @property
    def max_settlement(self) -> float:
        return self.by_method[self.method]
