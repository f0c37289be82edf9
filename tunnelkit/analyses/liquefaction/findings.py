"""What `[liquefaction]` concludes."""

from collections.abc import Iterator, Mapping
from functools import partial

from tunnelkit.analyses.liquefaction.table import LiquefactionTable, checks_uplift
from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results
from tunnelkit.case.water import WATER_TABLE
from tunnelkit.core.doubt import joined
from tunnelkit.core.result import doubts_about
from tunnelkit.seismic.liquefaction.assessment import Liquefaction
from tunnelkit.seismic.liquefaction.safety import LIQUEFIES


def findings(results: Results, assessments: Mapping[str, Liquefaction]) -> Iterator[Finding]:
    """The findings of liquefaction.

    Liquefaction fails the case, unless the design allows for it by a `profile`.
    """
    each = assessments.values()
    assessed = {name: found for name, found in assessments.items() if found.depth.size}
    doubts = joined(*(doubts_about(found.warnings, "result") for found in each))
    finding = partial(Finding, analysis="liquefaction", value_doubts=doubts)
    # Ground that is dry only for want of data has not been cleared.
    complete = all(found.complete for found in each) and results.case.origin(WATER_TABLE) != "absent"
    complete &= checks_uplift(results.case) or not any(found.design.liquefies.any() for found in each)
    factor, motion = (
        greatest(assessed, lambda found: -found.design.safety_factor.min()) if assessed else (None, None)
    )
    yield finding(
        name="safety_factor",
        value=None if factor is None else -factor,
        limit=None if results.case.table(LiquefactionTable).profile else LIQUEFIES,
        least=True,
        subject=motion,
        complete=complete,
    )
    if assessed and any(found.design.potential_index is not None for found in each):
        index, motion = greatest(assessments, lambda found: found.design.potential_index or 0)
        yield finding(name="potential_index", value=index, subject=motion if index else None)
    if profiles := {name: found.profile for name, found in assessed.items() if found.profile}:
        value, motion = greatest(profiles, lambda profile: profile.surface_displacement)
        yield finding(name="displacement", value=value, unit="m", subject=motion)
