"""Each motion's response, against the resistance of the soil."""

from collections.abc import Mapping
from dataclasses import replace

from tunnelkit import seismic
from tunnelkit.analyses.analysis import Outcome, for_each_motion
from tunnelkit.analyses.liquefaction.table import LiquefactionTable, checks_uplift
from tunnelkit.analyses.site import SITE
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.results import Results
from tunnelkit.result import Caution
from tunnelkit.seismic.liquefaction.assessment import Liquefaction


def run(table: LiquefactionTable, done: Results) -> Outcome[Mapping[str, Liquefaction]]:
    def assess(motion: MotionTable) -> Outcome[Liquefaction]:
        site = done.need(SITE)[motion.name]
        found = seismic.assess_liquefaction(
            site=site,
            level=motion.level,
            edition=table.edition,
            cw=motion.cw,
            seismic_coefficient=motion.build_coefficient(done.ground),
        )
        if not (table.profile or found.design.liquefies.any()):
            return Outcome(found, found.warnings)
        field = site.free_field(0, site.column.boundaries[-1])
        profile = seismic.liquefied_profile(field=field, assessment=found, method=table.profile or "modulus")
        warnings = [*found.warnings, *profile.warnings]
        if found.design.liquefies.any() and not (table.profile and checks_uplift(done.case)):
            warnings.append(
                Caution(f"liquefaction.warning.{'no_uplift' if table.profile else 'not_accepted'}")
            )
        return Outcome(replace(found, profile=profile), warnings)

    return for_each_motion(done.case, assess)
