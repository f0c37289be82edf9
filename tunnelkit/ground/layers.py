"""Layers from the surface down, and the vertical stresses in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from tunnelkit.checks import (
    DAMPING,
    NOT_NEGATIVE,
    POISSON,
    POSITIVE,
    Array,
    InputError,
    Range,
    Real,
    check_choice,
    check_fields,
    check_optional,
)
from tunnelkit.ground.curves import HyperbolicCurve, TabulatedCurve
from tunnelkit.result import Caution

GRAVITY = 9.80665
WATER_UNIT_WEIGHT = 1.0 * GRAVITY
FRICTION_ANGLE = Range(at_least=0, below=90)
TOUCHING = 1e-9
"""Depths closer than this, in m, are the same: sums of thicknesses carry rounding."""


Soil = Literal["sand", "clay", "gravel", "rock"]


def overlap(boundaries: Array, top: float, bottom: float) -> Array:
    """The thickness of each interval between two depths."""
    inside = np.diff(np.clip(boundaries, top, bottom))
    return np.where(inside > TOUCHING, inside, 0.0)


@dataclass(frozen=True, kw_only=True)
class Bedrock:
    """An elastic half-space, in t/m³ and m/s. Rayleigh waves need `vp` or `poisson`."""

    density: float
    vs: float
    vp: float | None = None
    poisson: float | None = None
    damping: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self, density=POSITIVE, vs=POSITIVE, damping=DAMPING)
        check_optional(self, vp=Range(above=self.vs * (4 / 3) ** 0.5), poisson=POISSON)


@dataclass(frozen=True, kw_only=True)
class Layer:
    """One layer, with the case file's keys and units. It needs only what the chosen analysis uses."""

    thickness: float
    name: str = ""
    soil: Soil | None = None
    density: float | None = None
    vs: float | None = None
    vp: float | None = None
    poisson: float | None = None
    damping: float | None = None
    curve: Literal["linear", "darendeli"] | HyperbolicCurve | TabulatedCurve = "linear"
    youngs_modulus: float | None = None
    k0: float | None = None
    cohesion: float | None = None
    friction_angle: float | None = None
    spt_n: float | None = None
    spt_depths: Sequence[float] = ()
    spt_counts: Sequence[float] = ()
    """Each test's own N, at its depth below the surface. Liquefaction takes these in place of `spt_n`."""
    fines_percent: float | None = None
    plasticity_index: float | None = None
    d50_mm: float | None = None
    d10_mm: float | None = None
    cyclic_strength: float | None = None
    liquefied_strain: float | None = None
    reduction_factor: float | None = None
    permeability: float | None = None

    def __post_init__(self) -> None:
        check_fields(self, thickness=POSITIVE)
        for name in ("spt_depths", "spt_counts"):
            if len(values := getattr(self, name)):
                object.__setattr__(self, name, tuple(np.ravel(NOT_NEGATIVE.check(name, values)).tolist()))
        if len(self.spt_depths) != len(self.spt_counts) or list(self.spt_depths) != sorted(
            set(self.spt_depths)
        ):
            raise InputError("spt_depths must rise, with one depth for each of spt_counts")
        check_choice("soil", self.soil, (*get_args(Soil), None))
        if not isinstance(self.curve, HyperbolicCurve | TabulatedCurve):
            check_choice("curve", self.curve, ("linear", "darendeli"))
        positive: tuple[str, ...] = ("density", "vs", "youngs_modulus", "k0", "d50_mm", "d10_mm")
        positive += ("cyclic_strength", "liquefied_strain", "permeability")
        check_optional(self, **dict.fromkeys(positive, POSITIVE))
        check_optional(self, **dict.fromkeys(("cohesion", "spt_n", "plasticity_index"), NOT_NEGATIVE))
        check_optional(
            self,
            vp=Range(above=(self.vs or 0) * (4 / 3) ** 0.5),
            poisson=POISSON,
            damping=DAMPING,
            friction_angle=FRICTION_ANGLE,
            fines_percent=Range(at_least=0, at_most=100),
            reduction_factor=Range(above=0, at_most=1),
        )

    @property
    def unit_weight(self) -> float | None:
        return None if self.density is None else self.density * GRAVITY


@dataclass(frozen=True, kw_only=True)
class Ground:
    """Layers on `bedrock` (None is rigid), a `water_table` in m (None is dry), a `surcharge` in kPa.

    With `water_table_known` false no layer is cleared of liquefaction. `doubts` are reasons why no response
    of this ground to an earthquake is reliable, such as a bedrock that no borehole reached.
    """

    layers: Sequence[Layer]
    bedrock: Bedrock | None = None
    water_table: float | None = None
    surcharge: float = 0.0
    water_table_known: bool = True
    doubts: tuple[Caution, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", tuple(self.layers))
        if not self.layers:
            raise InputError("layers is empty: the ground needs at least one layer")
        check_fields(self, surcharge=NOT_NEGATIVE)
        check_optional(self, water_table=NOT_NEGATIVE)

    @property
    def boundaries(self) -> Array:
        """Depths of the surface and of each layer's bottom."""
        return np.cumsum([0.0, *(layer.thickness for layer in self.layers)])

    @property
    def thickness(self) -> float:
        return float(self.boundaries[-1])

    def label(self, index: int) -> str:
        """A layer as reports and warnings call it: its number from 1, and its name."""
        name = self.layers[index].name
        return f"{index + 1} ({name})" if name else f"{index + 1}"

    def index_at(self, depth: Real) -> NDArray[np.intp]:
        """The layer at each depth; on a boundary, the lower one."""
        return np.searchsorted(self.boundaries[1:-1], depth, "right")

    def spans(self, top: float, bottom: float) -> dict[int, float]:
        """The thickness that each layer, by index, has between two depths."""
        Range(above=top, at_most=self.thickness + TOUCHING).check("depth within the layers", bottom)
        inside = overlap(self.boundaries, top, bottom)
        return {index: float(span) for index, span in enumerate(inside) if span}

    def values(self, name: str, top: float = 0.0, bottom: float | None = None) -> Array:
        """One property of each layer between two depths; InputError if a layer lacks it."""
        indices = self.spans(top, self.thickness if bottom is None else bottom)
        for index in indices:
            if getattr(self.layers[index], name) is None:
                raise InputError(f"layer {self.label(index)} has no {name}, which this analysis needs")
        return np.array([getattr(self.layers[index], name) for index in indices])

    def average(self, values: Array, top: float, bottom: float) -> float:
        """The mean by thickness of `values`, one for each layer between two depths."""
        return float(np.average(values, weights=list(self.spans(top, bottom).values())))

    def vertical_stress(self, depth: float) -> float:
        """Total vertical stress with the surcharge, in kPa."""
        if depth == 0:
            return self.surcharge
        return self.surcharge + depth * self.average(self.values("unit_weight", 0, depth), 0, depth)

    def effective_stress(self, depth: float) -> float:
        """Effective vertical stress with the surcharge, in kPa; InputError if the soil would float."""
        stress = self.vertical_stress(depth) - self.pore_pressure(depth)
        return float(POSITIVE.check(f"effective stress at {depth:g} m", stress))

    def pore_pressure(self, depth: Real) -> Real:
        """Hydrostatic water pressure, in kPa."""
        water_table = np.inf if self.water_table is None else self.water_table
        return WATER_UNIT_WEIGHT * np.maximum(np.subtract(depth, water_table), 0.0)
