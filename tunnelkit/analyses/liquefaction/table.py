"""The `[liquefaction]` table, and what the analysis needs."""

from collections.abc import Iterable, Iterator
from typing import Annotated

from pydantic import BeforeValidator

from tunnelkit.analyses.site import SiteTable
from tunnelkit.case import needs
from tunnelkit.case.schema import AnalysisTable, Base, Case
from tunnelkit.case.table import Fault, key
from tunnelkit.seismic.liquefaction.liquefied import ProfileMethod
from tunnelkit.seismic.liquefaction.resistance import EDITION, Edition

Year = Annotated[Edition, BeforeValidator(lambda x: int(x) if x in ("1996", "2017") else x)]


class LiquefactionTable(AnalysisTable):
    """The safety factor against liquefaction, down the column.

    It needs what `[site]` does, and a `water_table`. A sand is assessed if it has `spt_n`, `fines_percent`
    and `d50_mm`; also `plasticity_index` above 35 % of fines, and `d10_mm` if D50 is above 1 mm with under
    10 % of fines.
    """

    edition: Year = key("The edition of the bridge code's formulae: 1996 or 2017.", EDITION, example=2017)
    profile: ProfileMethod | None = key(
        "How liquefied layers enter the ground's displacement. With it, liquefaction is accepted and is no"
        ' failure by itself. Without it they enter by `"modulus"`, and fail the case.',
        None,
    )

    def stands_on(self, case: Case) -> Iterable[Base]:
        return [Base(SiteTable)]

    def needs(self, case: Case, who: str) -> Iterator[Fault]:
        return needs.floating_faults(case)


def checks_uplift(case: Case) -> bool:
    return "lining" in case.plan()
