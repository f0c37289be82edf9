"""Each motion's surface waves, along the tunnel."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tunnelkit import seismic
from tunnelkit.analyses.analysis import Outcome, for_each_motion
from tunnelkit.analyses.levels import kinder_warnings
from tunnelkit.analyses.liquefaction import LIQUEFACTION
from tunnelkit.analyses.longitudinal.findings import limits
from tunnelkit.analyses.longitudinal.table import LongitudinalTable
from tunnelkit.analyses.shaking import shaking_water_warnings
from tunnelkit.analyses.site import SITE
from tunnelkit.analyses.waves import WAVES
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.results import Results
from tunnelkit.case.tunnel import TunnelTable
from tunnelkit.case.water import water_warnings
from tunnelkit.core.result import Caution
from tunnelkit.ground.shear_strength import has_strength
from tunnelkit.runtime.calls import cached, cached_here
from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis
from tunnelkit.seismic.longitudinal.design import LongitudinalDesign
from tunnelkit.seismic.longitudinal.tube import Tube

_COMPARED = ("max_compression", "max_tension", "max_moment", "max_shear", "joint_opening")


def _tube(table: LongitudinalTable, tunnel: TunnelTable) -> Tube:
    assert tunnel.lining
    lining = tunnel.lining
    diameter = tunnel.outer_diameter
    return seismic.jointed_tube(
        outer_diameter=diameter,
        thickness=lining.thickness,
        youngs_modulus=lining.youngs_modulus,
        area=table.area or (lining.area and np.pi * (diameter - lining.thickness) * lining.area),
        ring_width=table.ring_width,
        joint_stiffness=table.bolts and table.bolt_stiffness and table.bolts * table.bolt_stiffness,
    )


def _slips(design: LongitudinalDesign) -> bool:
    return any(state.compression.slipped or state.tension.slipped for state in design.states)


def _water_warnings(table: LongitudinalTable, done: Results) -> list[Caution]:
    """Water bears on the forces through the ground's response, through liquefaction and through friction."""
    if done.of(LIQUEFACTION):
        return list(water_warnings(done.case))
    if of_site := list(shaking_water_warnings(done, done.need(SITE))):
        return of_site
    # Water lowers the wall's friction, and with it the forces, so dry ground is on the safe side.
    by_friction = () if table.wall_friction else water_warnings(done.case)
    return [replace(caution, puts_in_doubt=None) for caution in by_friction]


def _friction_warnings(
    table: LongitudinalTable, done: Results, analyses: Mapping[str, LongitudinalAnalysis]
) -> list[Caution]:
    """A log with no water level takes the highest, which gives the least friction and so the least forces."""
    log = done.case.log
    if not log or table.wall_friction or not any(x.design and _slips(x.design) for x in analyses.values()):
        return []
    return [caution for caution in log.warnings if caution.puts_in_doubt == "water"]


def run(table: LongitudinalTable, done: Results) -> Outcome[Mapping[str, LongitudinalAnalysis]]:
    tunnel = done.case.given_tunnel
    ribbed = bool(tunnel.lining and tunnel.lining.area and not table.area)
    ground = done.ground
    around = ground.spans(tunnel.crown, tunnel.invert)
    untested = ", ".join(ground.label(index) for index in around if not has_strength(ground.layers[index]))

    def load(motion: MotionTable) -> Outcome[LongitudinalAnalysis]:
        site = done.need(SITE)[motion.name]
        liquefaction = (done.of(LIQUEFACTION) or {}).get(motion.name)
        shared: dict[str, Any] = {
            "waves": done.need(WAVES),
            "tube": _tube(table, tunnel),
            "depth": tunnel.depth,
            "springs": table.spring_factors or table.springs,
            "periods": table.period_range,
            "call": cached_here,
        }
        found = cached(seismic.analyse_longitudinal, site=site.guideline or site, **shared)
        profile = liquefaction.profile if liquefaction and liquefaction.design.liquefies.any() else None
        design = cached(
            seismic.design_longitudinal,
            site=site,
            bolts=table.bolts,
            friction=table.wall_friction,
            amplitude=table.amplitude,
            liquefied=profile,
            **shared,
        )
        applies = {"liquefied": profile, "ribbed": ribbed, "no_slip": design.wall_friction is None}
        warnings = [Caution(f"longitudinal.warning.{name}") for name in applies if applies[name]]
        if _slips(design) and untested and not table.wall_friction:
            warnings.append(Caution("longitudinal.warning.assumed_friction", {"layers": untested}))
        if over := [name for name, limit in limits(done).items() if limit and getattr(design, name) > limit]:
            warnings.append(Caution("longitudinal.warning.exceeds", {"checks": ", ".join(over)}))
        found = replace(found, design=design, reliable=site.reliable, site_doubts=site.doubts)
        return Outcome(found, [*warnings, *found.warnings])

    analyses, warnings = for_each_motion(done.case, load)
    demands = {name: {key: getattr(x.design, key) for key in _COMPARED} for name, x in analyses.items()}
    warnings = [*warnings, *kinder_warnings(done.case, done.need(SITE), demands)]
    return Outcome(
        analyses, [*warnings, *_water_warnings(table, done), *_friction_warnings(table, done, analyses)]
    )
