"""Handing `[lining]`, with each motion's ring, to its checks."""

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.lining.along import compression_along
from tunnelkit.analyses.lining.table import LiningCheckTable
from tunnelkit.analyses.liquefaction import LIQUEFACTION
from tunnelkit.analyses.ring import RING
from tunnelkit.analyses.site import SITE
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.plausibility import weight_warnings
from tunnelkit.case.results import Results
from tunnelkit.lining import (
    ConcreteSection,
    Limits,
    MetalSection,
    SeismicLoad,
    Slices,
    analyse_lining,
    ring_loads,
)
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.result import Caution


def _seismic_load(motion: MotionTable, done: Results) -> SeismicLoad:
    ring, found = done.need(RING)[motion.name], (done.of(LIQUEFACTION) or {}).get(motion.name)
    tunnel, doubted = done.case.given_tunnel.hole, not done.need(SITE)[motion.name].reliable
    layers = found.layers if found else ()
    unknown = any(
        x.status == "not_assessed" and x.top < tunnel.depth + tunnel.radius and x.bottom > tunnel.depth
        for x in layers
    )
    return SeismicLoad(
        name=motion.name,
        **{
            key: getattr(ring.design_values, key)
            for key in ("moment", "shear", "axial", "inward_displacement")
        },
        ultimate=motion.level in ("2-I", "2-II"),
        doubted=not ring.reliable,
        slices=Slices(found.top + found.thickness / 2, found.thickness, found.design.safety_factor)
        if found
        else None,
        slices_doubted=doubted or unknown,
    )


def run(table: LiningCheckTable, done: Results) -> Outcome[LiningAnalysis]:
    ground, given = done.ground, done.case.given_tunnel
    tunnel, lining, ring = given.hole, given.beams(), given.ring_section()
    assert lining
    section: ConcreteSection | MetalSection | None = None
    if table.material == "metal":
        section = MetalSection(thickness=lining.thickness, area=float(ring.area), inertia=float(ring.inertia))
    elif table.reinforcement:
        section = ConcreteSection(
            thickness=lining.thickness, **table.reinforcement.values_for(ConcreteSection)
        )
    options = {
        key: getattr(table, key)
        for key in ("water", "earth_pressure", "lateral_ratio", "least_loosening_height")
    }
    found = analyse_lining(
        ground=ground,
        tunnel=tunnel,
        lining=lining,
        loads=ring_loads(ground=ground, tunnel=tunnel, lining=lining, **options),
        section=section,
        limits=Limits(**table.values_for(Limits)),
        motions=[_seismic_load(motion, done) for motion in done.case.motions],
        rigidity_ratio=float(ring.rigidity_ratio),
        moment_increase=table.moment_increase,
        subgrade_modulus=table.subgrade_modulus,
    )
    at_rest = [Caution("lining.warning.at_rest")] * (table.lateral_ratio is None)
    crushed = (
        [Caution("lining.warning.crushed")] if (along := compression_along(done)) and along.exceeds else []
    )
    return Outcome(found, [*weight_warnings(given), *at_rest, *found.warnings, *crushed])
