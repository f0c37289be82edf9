"""Handing a case to the solvers."""

from collections.abc import Iterator, Mapping
from pkgutil import resolve_name
from types import MappingProxyType
from typing import Any

from tunnelkit.case.building import build_ground
from tunnelkit.case.earthquake import Earthquake, run_motion, shows_site
from tunnelkit.case.faults import CaseError
from tunnelkit.case.plausibility import plausibility_warnings
from tunnelkit.case.results import Results
from tunnelkit.case.schema import Case, WavesTable
from tunnelkit.checks import InputError
from tunnelkit.fem.memory import refusing_exhaustion
from tunnelkit.formatting import one_line
from tunnelkit.ground import Ground
from tunnelkit.progress import Progress, announce, listening
from tunnelkit.result import Caution
from tunnelkit.seismic.surface_waves import Dispersion, dispersion
from tunnelkit.threads import one_thread

_RUNNERS = {
    "support": "checking:run_support",
    "lining": "checking:run_lining",
    "drive": "meshed:run_drive",
    "vibration": "meshed:run_vibration",
}


def _waves(case: Case, ground: Ground) -> Dispersion:
    table = case.waves or WavesTable()
    curves: dict[str, Any] = {
        "period": table.periods,
        "rayleigh": table.rayleigh or None,
        "love": table.love or None,
    }
    with refusing_exhaustion():
        return dispersion(ground=ground, **curves)


def _analysis(case: Case, ground: Ground, name: str, **more: Any) -> Any:
    """A fault that shows only in the solver, such as a mesh too large, still names the file and the table."""
    if not getattr(case, name):
        return None
    # Late, so that a case loads only the solvers that it uses.
    analyse = resolve_name(f"tunnelkit.case.{_RUNNERS[name]}")
    try:
        with refusing_exhaustion():
            return analyse(case, ground, **more)
    except InputError as error:
        raise CaseError(case.source, [one_line(f"[{name}]: {error}")]) from None


def _earthquakes(case: Case, ground: Ground, waves: Dispersion | None) -> dict[str, Earthquake]:
    """Some faults show only once a motion is run, such as a liquefied layer that lacks its strain."""
    done, faults = {}, []
    for number, motion in enumerate(case.motions if case.is_shaken else (), start=1):
        if motion.record or len(case.motions) > 1:
            announce(one_line(f"Motion {number} of {len(case.motions)}: {motion.name}"))
        try:
            with refusing_exhaustion():
                done[motion.name] = run_motion(case, motion, ground, waves)
        except InputError as error:
            faults.append(one_line(f'motions[{number}] "{motion.name}": {error}'))
    if faults:
        raise CaseError(case.source, faults)
    return done


def _motion_warnings(earthquakes: Mapping[str, Earthquake]) -> Iterator[Caution]:
    """Each stands once, and names its motions unless all have it."""
    for earthquake in earthquakes.values():
        for caution in earthquake.warnings:
            names = [name for name, other in earthquakes.items() if caution in other.warnings]
            yield caution if len(names) == len(earthquakes) else caution.about(", ".join(names))


def run(case: Case, *, progress: Progress | None = None) -> Results:
    """Run every analysis that the case has a table for, and those that they stand on.

    The slow ones tell `progress` where they are.
    """
    with one_thread(), listening(progress):
        return _run(case)


def _run(case: Case) -> Results:
    ground = build_ground(case.ground)
    # First, so that a model too large is refused at once.
    vibration = _analysis(case, ground, "vibration")
    waves = _waves(case, ground) if case.waves or case.longitudinal else None
    earthquakes = _earthquakes(case, ground, waves)
    support = _analysis(case, ground, "support")
    lining = _analysis(case, ground, "lining", earthquakes=earthquakes)
    drive = _analysis(case, ground, "drive")

    def by_motion(analysis: str, wanted: object) -> Mapping[str, Any] | None:
        found = {name: getattr(earthquake, analysis) for name, earthquake in earthquakes.items()}
        return MappingProxyType(found) if wanted and found else None

    warnings = [*plausibility_warnings(case), *_motion_warnings(earthquakes)]
    warnings += [
        caution
        for analysis in (waves, support, lining, drive, vibration)
        if analysis
        for caution in analysis.warnings
    ]
    return Results(
        case=case,
        ground=ground,
        site=by_motion("site", shows_site(case)),
        liquefaction=by_motion("liquefaction", case.liquefaction),
        ring=by_motion("ring", case.ring_table),
        waves=waves,
        longitudinal=by_motion("longitudinal", case.longitudinal),
        support=support,
        lining=lining,
        drive=drive,
        vibration=vibration,
        warnings=tuple({str(caution): caution for caution in warnings}.values()),
    )
