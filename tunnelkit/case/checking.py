"""Handing `[support]`, and `[lining]` with each motion's ring, to their checks."""

from collections.abc import Mapping

from tunnelkit.case.building import build_hole, build_lining, build_section, values_for
from tunnelkit.case.earthquake import Earthquake
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.schema import Case
from tunnelkit.fem import Hole
from tunnelkit.ground import Ground
from tunnelkit.lining import ConcreteSection, Limits, MetalSection, SeismicLoad, Slices, ring_loads
from tunnelkit.lining.analysis import LiningAnalysis, analyse_lining
from tunnelkit.support.analysis import SupportAnalysis, analyse_support


def _seismic_load(motion: MotionTable, earthquake: Earthquake, tunnel: Hole) -> SeismicLoad:
    ring, found, doubted = earthquake.ring, earthquake.liquefaction, not earthquake.site.reliable
    assert ring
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
        slices=Slices(found.top + found.thickness / 2, found.thickness, found.safety_factor)
        if found
        else None,
        slices_doubted=doubted or unknown,
    )


def run_lining(case: Case, ground: Ground, earthquakes: Mapping[str, Earthquake]) -> LiningAnalysis:
    table, tunnel, lining, ring = case.lining, build_hole(case), build_lining(case), build_section(case)
    assert table and lining
    section: ConcreteSection | MetalSection | None = None
    if table.material == "metal":
        section = MetalSection(thickness=lining.thickness, area=float(ring.area), inertia=float(ring.inertia))
    elif table.reinforcement:
        section = ConcreteSection(
            thickness=lining.thickness, **values_for(ConcreteSection, table.reinforcement)
        )
    options = {
        key: getattr(table, key)
        for key in ("water", "earth_pressure", "lateral_ratio", "least_loosening_height")
    }
    return analyse_lining(
        ground=ground,
        tunnel=tunnel,
        lining=lining,
        loads=ring_loads(ground=ground, tunnel=tunnel, lining=lining, **options),
        section=section,
        limits=Limits(**values_for(Limits, table)),
        motions=[_seismic_load(motion, earthquakes[motion.name], tunnel) for motion in case.motions],
        rigidity_ratio=float(ring.rigidity_ratio),
        moment_increase=table.moment_increase,
        subgrade_modulus=table.subgrade_modulus,
    )


def run_support(case: Case, ground: Ground) -> SupportAnalysis:
    assert case.tunnel and case.support
    return analyse_support(
        ground=ground,
        radius=case.tunnel.outer_diameter / 2,
        depth=case.tunnel.depth,
        pressure=case.support.pressure,
        water=case.support.water,
        bounds=case.support.limit_analysis,
    )
