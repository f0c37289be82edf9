"""Each motion's surface waves, along the tunnel."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tunnelkit import seismic
from tunnelkit.analyses.analysis import Outcome, for_each_motion
from tunnelkit.analyses.liquefaction import LIQUEFACTION
from tunnelkit.analyses.longitudinal.table import LongitudinalTable
from tunnelkit.analyses.site import SITE
from tunnelkit.analyses.waves import WAVES
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.results import Results
from tunnelkit.case.tunnel import TunnelTable
from tunnelkit.result import Caution
from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis
from tunnelkit.seismic.longitudinal.tube import Tube


def _tube(table: LongitudinalTable, tunnel: TunnelTable) -> Tube:
    assert tunnel.lining
    lining, diameter = tunnel.lining, tunnel.outer_diameter
    return seismic.jointed_tube(
        outer_diameter=diameter,
        thickness=lining.thickness,
        youngs_modulus=lining.youngs_modulus,
        area=table.area or (lining.area and np.pi * (diameter - lining.thickness) * lining.area),
        ring_width=table.ring_width,
        joint_stiffness=table.bolts and table.bolt_stiffness and table.bolts * table.bolt_stiffness,
    )


def run(table: LongitudinalTable, done: Results) -> Outcome[Mapping[str, LongitudinalAnalysis]]:
    tunnel = done.case.given_tunnel
    ribbed = bool(tunnel.lining and tunnel.lining.area and not table.area)

    def load(motion: MotionTable) -> Outcome[LongitudinalAnalysis]:
        found = seismic.analyse_longitudinal(
            site=done.need(SITE)[motion.name],
            waves=done.need(WAVES),
            tube=_tube(table, tunnel),
            depth=tunnel.depth,
            springs=table.spring_factors or table.springs,
            periods=table.period_range,
        )
        warnings = [*[Caution("longitudinal.warning.ribbed")] * ribbed, *found.warnings]
        liquefaction = (done.of(LIQUEFACTION) or {}).get(motion.name)
        if liquefaction and "liquefies" in liquefaction.verdict:
            return Outcome(
                replace(found, reliable=False), [Caution("longitudinal.warning.liquefied"), *warnings]
            )
        return Outcome(found, warnings)

    return for_each_motion(done.case, load)
