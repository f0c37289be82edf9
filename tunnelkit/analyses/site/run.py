"""Each motion, through the ground."""

from collections.abc import Iterator, Mapping

from tunnelkit import seismic
from tunnelkit.analyses.analysis import Outcome, for_each_motion
from tunnelkit.analyses.site.table import SiteTable
from tunnelkit.case.motions import MotionTable
from tunnelkit.case.plausibility import velocity_warnings
from tunnelkit.case.results import Results
from tunnelkit.files.records import RecordFile
from tunnelkit.formatting import one_line
from tunnelkit.ground import Ground
from tunnelkit.progress import announce
from tunnelkit.result import Caution
from tunnelkit.seismic.site.response import SiteResponse


def _response(options: SiteTable, motion: MotionTable, ground: Ground) -> SiteResponse:
    if motion.is_modal:
        scale = {
            "surface_displacement": motion.surface_displacement,
            "velocity_spectrum": motion.velocity_spectrum,
        }
        mode = seismic.first_mode(ground=ground, **scale)
        return seismic.modal_response(ground=ground, mode=mode, subdivide=options.subdivide)
    if motion.record is None or motion.method == "spectrum":
        displacement = (
            motion.build_spectrum(ground)
            if motion.record is None
            else seismic.NarrowBandDisplacement(record=motion.build_record(), bandwidth=motion.bandwidth)
        )
        return seismic.spectrum_method(
            ground=ground, motion=displacement, subdivide=options.subdivide, period=options.period
        )
    return seismic.equivalent_linear(
        ground=ground,
        record=motion.build_record(),
        applied_at=motion.applied_at or "outcrop",
        strain_ratio=options.strain_ratio,
        subdivide=options.subdivide,
        max_iterations=int(options.max_iterations),
    )


def _motion_warnings(motion: MotionTable) -> Iterator[Caution]:
    if motion.is_standard:
        yield Caution("motions.warning.code")
        if motion.level != "1" and motion.c_a is None:
            yield Caution("motions.warning.site_specific")
    if isinstance(record := motion.content, RecordFile):
        yield from record.warnings
        if motion.applied_at is None:
            yield Caution("motions.warning.outcrop")
        if record.borehole and motion.applied_at != "within":
            yield Caution("motions.warning.borehole")


def run(table: SiteTable, done: Results) -> Outcome[Mapping[str, SiteResponse]]:
    case, shown = done.case, "site" not in done.hidden

    def shake(motion: MotionTable) -> Outcome[SiteResponse]:
        if motion.record or len(case.motions) > 1:
            announce(one_line(f"Motion {motion.name}: the ground's response"))
        site = _response(table, motion, done.ground)
        # With no chapter of its own, it still says why it is not reliable.
        return Outcome(
            site, [*_motion_warnings(motion), *(site.warnings if shown or not site.reliable else ())]
        )

    sites, warnings = for_each_motion(case, shake)
    return Outcome(sites, [*velocity_warnings(case), *warnings])
