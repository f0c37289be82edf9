"""One ring in real ground under one motion, by every method at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from tunnelkit.ground import Ground
from tunnelkit.ground.column import middles
from tunnelkit.ground.layers import overlap
from tunnelkit.result import Caution
from tunnelkit.seismic.ring.envelope import RingState
from tunnelkit.seismic.ring.finite_elements import TOLERANCE, FiniteElementRing, finite_element_ring
from tunnelkit.seismic.ring.limits import position_warnings, strain_warnings
from tunnelkit.seismic.ring.modes import ModalResponse, ring_response
from tunnelkit.seismic.ring.ovaling import (
    CONCRETE_POISSON,
    ApproximateForces,
    Ovaling,
    approximate_forces,
    ovaling_forces,
)
from tunnelkit.seismic.ring.response import (
    NormalisedForces,
    PeakForces,
    RingResponse,
    RingValues,
    normalised_forces,
)
from tunnelkit.seismic.ring.section import RingSection
from tunnelkit.seismic.site.first_mode import FirstMode
from tunnelkit.seismic.site.free_field import FreeField

NEAR_CONTRAST = 1.5
"""The ratio of G, within a diameter of the ring, beyond which uniform springs do not hold."""


@dataclass(frozen=True, kw_only=True)
class RingAnalysis(ModalResponse):
    """The series with coupled springs, what went into it, and the other methods for comparison.

    `records` has the ring under each record of a suite, by the design's method. Where the ground may be in
    several `states`, this is the `shown_state`, and the design takes their `envelope`.
    """

    section: RingSection
    depth: float
    free_field: FreeField
    shear_modulus: float
    poisson: float
    shear_strain: float
    approximate: ApproximateForces
    winkler: PeakForces
    ovaling: Ovaling
    normalised: NormalisedForces | None
    series_holds: bool = True
    finite_element: FiniteElementRing | None = None
    reliable_field: bool = True
    records: tuple[RingValues, ...] = ()
    states: tuple[RingState, ...] = ()
    shown_state: int = 0
    envelope: RingValues | None = None
    guideline: RingState | None = None

    KEYS: ClassVar = RingResponse.KEYS | {
        "section": "",
        "free_field": "",
        "shear_modulus": "kPa",
        "poisson": "",
        "shear_strain": "",
        "approximate": "",
        "winkler": "",
        "ovaling": "",
        "normalised": "",
        "finite_element": "",
        "design_method": "",
        "design": "",
        "states": "",
        "guideline": "",
        "reliable": "",
    }

    @property
    def design_method(self) -> str:
        return "finite_element" if self.finite_element and not self.series_holds else "series"

    @property
    def design_values(self) -> RingValues:
        return self.envelope or self.own_values

    @property
    def own_values(self) -> RingValues:
        """The finite elements where the series' assumptions fail, and else the series."""
        return self.finite_element if self.finite_element and not self.series_holds else self

    @property
    def design(self) -> PeakForces:
        return PeakForces(**{key: getattr(self.design_values, key) for key in PeakForces.KEYS})

    @property
    def reliable(self) -> bool:
        """Whether the design values come from a method that holds here, under a reliable free field."""
        return self.reliable_field and self.holds and all(state.holds for state in self.states)

    @property
    def holds(self) -> bool:
        converged = bool(self.finite_element and (self.finite_element.mesh_change or 0) <= TOLERANCE)
        return self.series_holds or converged


def layer_moduli(ground: Ground, field: FreeField, crown: float, invert: float) -> dict[int, float]:
    """The mean G, by index, of each layer's part between two depths."""
    bounds = np.clip(ground.boundaries, crown, invert)
    return {index: field.mean_modulus(*bounds[index : index + 2]) for index in ground.spans(crown, invert)}


def _layering_warnings(ground: Ground, field: FreeField, crown: float, invert: float) -> list[Caution]:
    warnings, moduli = [], layer_moduli(ground, field, crown, invert)
    if np.ptp(ground.values("density")) or np.ptp(field.shear_modulus) > 1e-9 * field.shear_modulus[0]:
        warnings.append(Caution("ring.warning.layered"))
    if (contrast := round(max(moduli.values()) / min(moduli.values()), 2)) > 1:
        layers = ", ".join(map(ground.label, moduli))
        warnings.append(Caution("ring.warning.boundary", {"layers": layers, "contrast": contrast}))
    return warnings


def analyse_ring(
    *,
    ground: Ground,
    section: RingSection,
    depth: float,
    free_field: FreeField,
    lining_poisson: float = CONCRETE_POISSON,
    finite_element: bool | None = False,
    records: Sequence[FreeField] = (),
) -> RingAnalysis:
    """The ring with its axis at `depth` in m; in one uniform layer it equals `ring_series`.

    The springs take the means by thickness of G and ν from crown to invert. The formulae for uniform shear
    take the stress at the axis times the mean of 1/G: within one layer, that is the strain at the axis.
    With `finite_element` = None the finite elements run only where the series' assumptions fail.
    `records` are further fields of the same stiffness.
    """
    position = position_warnings(section=section, depth=depth, ground_thickness=ground.thickness)
    crown, invert = depth - float(section.outer_radius), depth + float(section.outer_radius)
    modulus = free_field.mean_modulus(crown, invert)
    poisson = ground.average(ground.values("poisson", crown, invert), crown, invert)
    strain = abs(float(free_field.shear_stress(depth))) * free_field.mean_modulus(crown, invert, power=-1)
    across = middles(np.linspace(crown, invert, 201))

    solve = partial(
        ring_response,
        section=section,
        depth=depth,
        shear_modulus=modulus,
        poisson=poisson,
        displacement=free_field.displacement,
        shear_stress=free_field.shear_stress,
    )
    coupled, winkler = solve(), solve(springs="winkler")
    layering, reach = _layering_warnings(ground, free_field, crown, invert), 2 * float(section.radius)
    near = free_field.shear_modulus[overlap(free_field.boundaries, crown - reach, invert + reach) > 0]
    crossed = any(caution.key.endswith("boundary") for caution in layering)
    holds, elements = not (position or crossed or near.max() > NEAR_CONTRAST * near.min()), None
    if finite_element or (finite_element is None and not holds):
        elements = finite_element_ring(
            ground=ground,
            section=section,
            depth=depth,
            free_field=free_field,
            records=() if holds else records,
        )
    if not holds:
        layering.append(Caution("ring.warning.finite_element" if elements else "ring.warning.series"))
    return RingAnalysis(
        series_holds=holds,
        finite_element=elements,
        records=elements.records
        if elements and not holds
        else tuple(solve(displacement=x.displacement, shear_stress=x.shear_stress) for x in records),
        modes=coupled.modes,
        loads=coupled.loads,
        springs=coupled.springs,
        section=section,
        depth=depth,
        free_field=free_field,
        shear_modulus=modulus,
        poisson=poisson,
        shear_strain=strain,
        approximate=approximate_forces(
            section=section, shear_modulus=modulus, poisson=poisson, shear_strain=strain
        ),
        winkler=PeakForces(
            max_moment=winkler.max_moment, max_shear=winkler.max_shear, max_axial=winkler.max_axial
        ),
        ovaling=ovaling_forces(
            section=section,
            shear_modulus=modulus,
            poisson=poisson,
            shear_strain=strain,
            lining_poisson=lining_poisson,
        ),
        normalised=normalised_forces(
            forces=coupled, section=section, velocity_spectrum=free_field.velocity_spectrum
        )
        if isinstance(free_field, FirstMode)
        else None,
        warnings=(
            *position,
            *layering,
            *strain_warnings(free_field.shear_strain(across)),
            *coupled.warnings,
            *(elements.warnings if elements else ()),
        ),
    )
