"""The ring in every state that the ground may be in."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from tunnelkit.seismic.ring.analysis import RingAnalysis
from tunnelkit.seismic.ring.envelope import FORCES, RingState, envelope, mean_of_peaks
from tunnelkit.seismic.site.free_field import FieldSet, FreeField


def _state(ring: RingAnalysis, fields: FieldSet) -> RingState:
    moment, shear, axial = (
        np.array([getattr(record, f"max_{force}") for record in ring.records]) if ring.records else None
        for force in FORCES
    )
    return RingState(
        strength_factor=fields.strength_factor,
        effective_stress=fields.effective_stress,
        liquefied=fields.liquefied,
        method=ring.design_method,
        holds=ring.holds,
        shear_modulus=ring.shear_modulus,
        record_moment=moment,
        record_shear=shear,
        record_axial=axial,
        **mean_of_peaks(ring.own_values, ring.records),
    )


def design_ring(
    analyse: Callable[..., RingAnalysis],
    sets: Sequence[FieldSet],
    *,
    guideline: FreeField | None = None,
    show_liquefied: bool = False,
) -> RingAnalysis:
    """The envelope of the ring under all `sets`, by `analyse_ring` with its other arguments filled in.

    The working is that of the state that bends the ring most, among the intact ones or else the liquefied.
    The ring under the `guideline`'s field stands beside them, and is no part of the design.
    """
    rings = [analyse(free_field=fields.mean, records=fields.records) for fields in sets]
    states = tuple(map(_state, rings, sets))
    if len(sets) == 1 and not sets[0].records:
        return replace(rings[0], states=states)
    ranks = [(state.liquefied == show_liquefied, float(state.max_moment)) for state in states]
    shown = rings[index := ranks.index(max(ranks))]
    # Another state's doubts are the design's too; its notes would only repeat these.
    warnings = {caution.key: caution for caution in shown.warnings}
    for ring in rings:
        grave = (
            x for x in ring.warnings if x.severity != "note" or x.puts_in_doubt in ("result", "elements")
        )
        warnings = {caution.key: caution for caution in grave} | warnings
    return replace(
        shown,
        states=states,
        shown_state=index,
        envelope=envelope(states),
        guideline=_state(analyse(free_field=guideline), FieldSet(mean=guideline)) if guideline else None,
        warnings=tuple(warnings.values()),
    )
