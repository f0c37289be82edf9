"""One motion, through the ground and into the tunnel."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from tunnelkit import seismic
from tunnelkit.case.building import build_record, build_section, build_spectrum, build_tube
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.schema import Case, SiteTable
from tunnelkit.files.records import RecordFile
from tunnelkit.ground import Ground
from tunnelkit.result import Caution
from tunnelkit.seismic.liquefaction.assessment import Liquefaction
from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis
from tunnelkit.seismic.ring.analysis import RingAnalysis
from tunnelkit.seismic.ring.ovaling import CONCRETE_POISSON
from tunnelkit.seismic.site.free_field import FreeField
from tunnelkit.seismic.site.response import SiteResponse
from tunnelkit.seismic.surface_waves import Dispersion


@dataclass(frozen=True, kw_only=True)
class Earthquake:
    site: SiteResponse
    liquefaction: Liquefaction | None
    ring: RingAnalysis | None
    longitudinal: LongitudinalAnalysis | None
    warnings: tuple[Caution, ...]


def shows_site(case: Case) -> bool:
    """A ring under first modes alone prints its own free field; anything more needs the site's working."""
    return bool(
        case.site or case.liquefaction or case.longitudinal or not all(m.is_modal for m in case.motions)
    )


def _site(case: Case, motion: MotionTable, ground: Ground) -> SiteResponse:
    options = case.site or SiteTable()
    if motion.is_modal:
        scale = {
            "surface_displacement": motion.surface_displacement,
            "velocity_spectrum": motion.velocity_spectrum,
        }
        mode = seismic.first_mode(ground=ground, **scale)
        return seismic.modal_response(ground=ground, mode=mode, subdivide=options.subdivide)
    if motion.record is None or motion.method == "spectrum":
        displacement = (
            build_spectrum(case, motion, ground)
            if motion.record is None
            else seismic.NarrowBandDisplacement(record=build_record(case, motion), bandwidth=motion.bandwidth)
        )
        return seismic.spectrum_method(
            ground=ground, motion=displacement, subdivide=options.subdivide, period=options.period
        )
    return seismic.equivalent_linear(
        ground=ground,
        record=build_record(case, motion),
        applied_at=motion.applied_at or "outcrop",
        strain_ratio=options.strain_ratio,
        subdivide=options.subdivide,
        max_iterations=int(options.max_iterations),
    )


def _motion_warnings(case: Case, motion: MotionTable) -> Iterator[Caution]:
    if motion.is_standard:
        yield Caution("motions.warning.code")
        if motion.level != "1" and motion.c_a is None:
            yield Caution("motions.warning.site_specific")
    if isinstance(record := case.motion_file(motion.name), RecordFile):
        yield from record.warnings
        if motion.applied_at is None:
            yield Caution("motions.warning.outcrop")
        if record.borehole and motion.applied_at != "within":
            yield Caution("motions.warning.borehole")


def _liquefaction(case: Case, motion: MotionTable, site: SiteResponse) -> Liquefaction:
    assert case.liquefaction
    found = seismic.assess_liquefaction(
        site=site, level=motion.level, edition=case.liquefaction.edition, cw=motion.cw
    )
    if not case.liquefaction.profile:
        return found
    field = site.free_field(0, site.column.boundaries[-1])
    return replace(
        found,
        profile=seismic.liquefied_profile(field=field, assessment=found, method=case.liquefaction.profile),
    )


def _tunnel_field(case: Case, site: SiteResponse, liquefaction: Liquefaction | None) -> FreeField:
    assert case.tunnel
    field = site.free_field(case.tunnel.crown, case.tunnel.invert)
    if liquefaction and liquefaction.profile and liquefaction.profile.slice_depth.size:
        return seismic.liquefied_profile(
            field=field, assessment=liquefaction, method=liquefaction.profile.method
        ).field
    return field


def _ring(case: Case, ground: Ground, field: FreeField) -> RingAnalysis:
    assert case.tunnel and case.tunnel.lining
    poisson = case.tunnel.lining.poisson
    return seismic.analyse_ring(
        ground=ground,
        section=build_section(case),
        depth=case.tunnel.depth,
        free_field=field,
        lining_poisson=CONCRETE_POISSON if poisson is None else poisson,
        finite_element=case.ring.finite_element if case.ring else None,
    )


def _longitudinal(case: Case, site: SiteResponse, waves: Dispersion) -> LongitudinalAnalysis:
    assert case.tunnel and case.longitudinal
    table = case.longitudinal
    return seismic.analyse_longitudinal(
        site=site,
        waves=waves,
        tube=build_tube(case),
        depth=case.tunnel.depth,
        springs=table.spring_factors or table.springs,
        periods=table.period_range,
    )


def run_motion(case: Case, motion: MotionTable, ground: Ground, waves: Dispersion | None) -> Earthquake:
    site = _site(case, motion, ground)
    liquefaction = _liquefaction(case, motion, site) if case.liquefaction else None
    warnings = [*_motion_warnings(case, motion), *(site.warnings if shows_site(case) else ())]
    if liquefaction:
        warnings += [*liquefaction.warnings, *(liquefaction.profile.warnings if liquefaction.profile else ())]
    ring = _ring(case, ground, _tunnel_field(case, site, liquefaction)) if case.ring_table else None
    longitudinal = _longitudinal(case, site, waves) if case.longitudinal and waves else None
    if ring and not site.reliable:
        ring = replace(ring, reliable_field=False)
        # A ring under a first mode has no chapter on the site to say why.
        warnings += ground.doubts
    if liquefaction and "liquefies" in liquefaction.verdict:
        if ring and not liquefaction.profile:
            ring = replace(ring, reliable_field=False)
            warnings.append(Caution("liquefaction.warning.left_out"))
        if longitudinal:
            longitudinal = replace(longitudinal, reliable=False)
            warnings.append(Caution("longitudinal.warning.liquefied"))
    warnings += [caution for analysis in (ring, longitudinal) if analysis for caution in analysis.warnings]
    return Earthquake(
        site=site, liquefaction=liquefaction, ring=ring, longitudinal=longitudinal, warnings=tuple(warnings)
    )
