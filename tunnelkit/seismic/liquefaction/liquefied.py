"""The free field of ground that has liquefied."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from tunnelkit.core.checks import Array
from tunnelkit.core.result import Caution, Result
from tunnelkit.seismic.site.free_field import FreeField

ProfileMethod = Literal["strain", "modulus"]


@dataclass(frozen=True, kw_only=True)
class LiquefiedProfile(Result):
    """The free field of ground in which some slices have liquefied.

    Attributes:
        method: `"strain"` or `"modulus"`.
        field: The new `FreeField`, which the ring takes.
        original: The field before any slice liquefied.
        surface_displacement: The new displacement of the surface, in m.
        depth: The boundaries of the new field, in m.
        displacement: The new displacement at each of them, in m.
        slice_depth: The depth of each liquefied slice, in m.
        modulus_factor: The share of its stiffness that each of those keeps.
        warnings: Which values had to be assumed.
    """

    method: ProfileMethod
    field: FreeField
    original: FreeField
    slice_depth: Array
    modulus_factor: Array
    warnings: tuple[Caution, ...]

    KEYS: ClassVar = {
        "method": "",
        "surface_displacement": "m",
        "depth": "m",
        "displacement": "m",
        "slice_depth": "m",
        "modulus_factor": "",
    }

    @property
    def surface_displacement(self) -> float:
        return self.field.surface_displacement

    @property
    def depth(self) -> Array:
        return self.field.boundaries

    @property
    def displacement(self) -> Array:
        return self.field.displacement(self.depth)
