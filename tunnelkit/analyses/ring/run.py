"""Each motion's free field, into the ring."""

from collections.abc import Mapping
from dataclasses import replace

from tunnelkit import seismic
from tunnelkit.analyses.analysis import Outcome, for_each_motion
from tunnelkit.analyses.liquefaction import LIQUEFACTION
from tunnelkit.analyses.ring.table import RingTable
from tunnelkit.analyses.site import SITE
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.results import Results
from tunnelkit.formatting import one_line
from tunnelkit.progress import announce
from tunnelkit.result import Caution
from tunnelkit.seismic.ring.analysis import RingAnalysis


def run(table: RingTable, done: Results) -> Outcome[Mapping[str, RingAnalysis]]:
    tunnel = done.case.given_tunnel

    def load(motion: MotionTable) -> Outcome[RingAnalysis]:
        assert tunnel.lining
        if len(done.case.motions) > 1:
            announce(one_line(f"Motion {motion.name}: the ring"))
        site, liquefaction = done.need(SITE)[motion.name], (done.of(LIQUEFACTION) or {}).get(motion.name)
        field, left_out = site.free_field(tunnel.crown, tunnel.invert), False
        if liquefaction and "liquefies" in liquefaction.verdict:
            if profile := liquefaction.profile:
                field = seismic.liquefied_profile(
                    field=field, assessment=liquefaction, method=profile.method
                ).field
            left_out = not profile
        ring = seismic.analyse_ring(
            ground=done.ground,
            section=tunnel.ring_section(),
            depth=tunnel.depth,
            free_field=field,
            lining_poisson=tunnel.lining.poisson,
            finite_element=table.finite_element,
        )
        ring = replace(ring, reliable_field=site.reliable and not left_out)
        return Outcome(ring, [*[Caution("liquefaction.warning.left_out")] * left_out, *ring.warnings])

    return for_each_motion(done.case, load)
