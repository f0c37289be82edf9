"""The mean of a suite's peaks in the ring, and the worst of several states of the ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.seismic.ring.response import MAXIMA, RingValues

FORCES = ("moment", "shear", "axial")


@dataclass(frozen=True, kw_only=True)
class RingProfile(RingValues):
    moment: Array
    shear: Array
    axial: Array
    inward_displacement: Array
    tangential_displacement: Array


@dataclass(frozen=True, kw_only=True)
class RingState(RingProfile):
    """The ring in one state of the ground, by the `method` that the design takes there.

    A `record_` value lists each record's peak, and the maximum of that name is their mean.
    """

    strength_factor: float | None
    effective_stress: bool
    liquefied: bool
    method: str
    holds: bool
    shear_modulus: float
    record_moment: Array | None
    record_shear: Array | None
    record_axial: Array | None

    KEYS: ClassVar = {
        **dict.fromkeys(("strength_factor", "effective_stress", "liquefied", "method"), ""),
        **MAXIMA,
        "max_diameter_change": "m",
        **{f"record_{force}": MAXIMA[f"max_{force}"] for force in FORCES},
    }


def mean_of_peaks(mean: RingValues, records: Sequence[RingValues]) -> dict[str, Array]:
    """The values under the mean field, each raised until its maximum is the mean of the records' maxima."""

    def raised(name: str, maximum: str) -> Array:
        own = getattr(mean, maximum)
        wanted = np.mean([getattr(record, maximum) for record in records]) if records else own
        return getattr(mean, name) * (wanted / own if own else 1)

    moved = {
        name: raised(name, "max_diameter_change")
        for name in ("inward_displacement", "tangential_displacement")
    }
    return {force: raised(force, f"max_{force}") for force in FORCES} | moved


def envelope(states: Sequence[RingValues]) -> RingProfile:
    """Each force's greatest size at each angle, with the signs of the state that bends the ring most.

    The displacements are those of the state that changes the diameter most.
    """
    bent = max(states, key=lambda state: float(state.max_moment))
    moved = max(states, key=lambda state: float(state.max_diameter_change))
    return RingProfile(
        inward_displacement=moved.inward_displacement,
        tangential_displacement=moved.tangential_displacement,
        **{
            force: np.copysign(np.abs([getattr(x, force) for x in states]).max(axis=0), getattr(bent, force))
            for force in FORCES
        },
    )
