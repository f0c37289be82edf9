"""The two ways of putting liquefied layers into the displacement profile (section 3.5(2))."""

from dataclasses import replace
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array, check_choice
from tunnelkit.core.result import Caution
from tunnelkit.ground.column import locate, middles
from tunnelkit.seismic.liquefaction.assessment import Liquefaction
from tunnelkit.seismic.liquefaction.code_load import DEEPEST
from tunnelkit.seismic.liquefaction.liquefied import LiquefiedProfile, ProfileMethod
from tunnelkit.seismic.liquefaction.resistance import code_reduction
from tunnelkit.seismic.site.free_field import FieldSet, FreeField, sample_field

LIQUEFIED_STRAIN = 0.075
"""Our stand-in: the whole swing of shear strain at which a triaxial test counts as liquefied, 5 % axial."""


def _softening(
    assessment: Liquefaction, point: int, method: ProfileMethod, strain: float
) -> tuple[float, float]:
    """How a liquefied slice softens: its new strain is the first value times its old `strain`, plus the
    second.
    """
    layer = assessment.ground.layers[assessment.layer[point]]
    raised = LIQUEFIED_STRAIN
    if method == "strain":
        raised = layer.liquefied_strain or raised
    elif layer.reduction_factor:
        return 1 / layer.reduction_factor, 0
    else:
        # The code has no D_E below 20 m. It rises with depth, so the deepest row is cautious there.
        depth = min(assessment.depth[point], DEEPEST)
        factor = code_reduction(assessment.design.safety_factor[point], assessment.resistance[point], depth)
        if factor and strain / factor < raised:
            return 1 / factor, 0
    return (1, 0) if strain >= raised else (0, raised)


def _warnings(
    assessment: Liquefaction, points: NDArray[np.intp], method: ProfileMethod
) -> tuple[Caution, ...]:
    ground = assessment.ground
    key = "liquefied_strain" if method == "strain" else "reduction_factor"
    lacking = [int(i) for i in np.unique(assessment.layer[points]) if getattr(ground.layers[i], key) is None]
    values: dict[str, float | str] = {"strain": 100 * LIQUEFIED_STRAIN}
    if method == "strain":
        values["layers"] = ", ".join(map(ground.label, lacking))
    name = "no_strain" if method == "strain" else "stand_in"
    return (Caution(f"liquefaction.warning.{name}", values),) if lacking else ()


def liquefied_profile(
    *, field: FreeField, assessment: Liquefaction, method: ProfileMethod
) -> LiquefiedProfile:
    """A free field with its liquefied layers put in (guideline, section 3.5(2)).

    The stress stays the same, and the strain grows wherever the design's F_L ≤ 1.

    `"strain"` takes the layer's `liquefied_strain`, or else 7.5 %, unless the slice is strained more already.
    `"modulus"` multiplies G by its `reduction_factor`. Without one the bridge code's D_E stands in for the
    guideline's table; it may be 0, so it raises the strain to 7.5 % at most.

    Args:
        field: The free field of the intact ground.
        assessment: What `assess_liquefaction` gave for the same ground and earthquake.
        method: `"strain"` or `"modulus"`.

    Returns:
        A `LiquefiedProfile`, with the new `field` and its `surface_displacement` in m.
    """
    check_choice("method", method, get_args(ProfileMethod))
    points = np.flatnonzero(assessment.design.liquefies)
    depth, thickness = assessment.depth[points], assessment.thickness[points]
    top = assessment.top[points]
    bottom = assessment.top[points] + thickness
    old = np.abs(field.displacement(top) - field.displacement(bottom)) / thickness
    pairs = [
        _softening(assessment, int(point), method, strain) for point, strain in zip(points, old, strict=True)
    ]
    gain, added = np.reshape(pairs, (-1, 2)).T
    factor = np.array(
        [1 / x if x else max(was / now, 1e-6) for x, was, now in zip(gain, old, added, strict=True)]
    )

    def profiles(z: Array) -> tuple[Array, Array]:
        upper = np.clip(z[:, None], top, bottom)
        extra = (gain - 1) * (field.displacement(upper) - field.displacement(bottom)) + added * (
            bottom - upper
        )
        return field.displacement(z) + extra.sum(axis=1), field.shear_stress(z)

    edges = np.sort(np.concatenate([field.boundaries, top, bottom]))
    edges = edges[np.append(True, np.diff(edges) > 1e-6)]
    middle = middles(edges)
    kept = np.where((top < middle[:, None]) & (middle[:, None] < bottom), factor, 1).prod(axis=1)
    modulus = field.shear_modulus[locate(field.boundaries, middle)] * kept
    return LiquefiedProfile(
        method=method,
        field=sample_field(profiles, edges, modulus, field.natural_period),
        original=field,
        slice_depth=depth,
        modulus_factor=factor,
        warnings=_warnings(assessment, points, method),
    )


def liquefied_fields(fields: FieldSet, assessment: Liquefaction, method: ProfileMethod) -> FieldSet:
    mean, *records = (
        liquefied_profile(field=field, assessment=assessment, method=method).field
        for field in (fields.mean, *fields.records)
    )
    return replace(fields, mean=mean, records=tuple(records), liquefied=True)
