"""What `[drive]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.core.doubt import joined
from tunnelkit.core.result import doubts_about
from tunnelkit.drive.buildings import CATEGORIES
from tunnelkit.drive.result import DriveAnalysis


def _leaking_tails(drive: DriveAnalysis) -> Iterator[tuple[float, float]]:
    """Each given tail pressure that is below the water pressure at its own invert, with that pressure."""
    section = drive.model.section
    for each, tunnel in zip(drive.sourced, section.tunnels, strict=True):
        water = float(section.ground.pore_pressure(tunnel.depth + tunnel.radius))
        if each.given.tail_pressure is not None and each.driving.tail_pressure < water:
            yield each.driving.tail_pressure, water


def _of_operation(drive: DriveAnalysis) -> Iterator[Finding]:
    """A finding for each given value that fails to hold the face or the water. One that holds gives none."""
    window = drive.window
    first = drive.drivings[0]
    finding = partial(Finding, analysis="drive", ranked=False)
    given = any(each.given.thrust is not None for each in drive.sourced)
    if not window.holds_face and (given or window.no_thrust_holds):
        weak = first.thrust < window.least_thrust
        limit = window.least_thrust if weak else window.greatest_thrust
        yield finding(name="thrust", value=first.thrust, unit="kN", limit=limit, least=weak)
    elif given and window.greatest_thrust is not None and first.thrust > window.greatest_thrust:
        # Only a drag that nobody has given can keep it from lifting the ground.
        yield finding(
            name="thrust",
            value=first.thrust,
            unit="kN",
            limit=window.greatest_thrust,
            undecided=True,
            failure_doubts=doubts_about(drive.warnings, "thrust_failure"),
        )
    if leaks := list(_leaking_tails(drive)):
        pressure, water = min(leaks, key=lambda leak: leak[0] / leak[1])
        yield finding(name="tail_pressure", value=pressure, unit="kPa", limit=water, least=True)


def _of_readings(drive: DriveAnalysis) -> Iterator[Finding]:
    """The findings of measured movements beyond their limits.

    A fit smooths such a reading away, but it still counts. An outlier may be a misreading, and so leaves the
    finding undecided.
    """
    if not (fit := drive.fitted):
        return
    outliers = doubts_about(drive.warnings, "reading_failure")
    limit = drive.window.settlement_limit
    sound = fit.greatest_reading(outliers=False)
    value = sound if sound > limit else fit.greatest_reading(outliers=True)
    if value > max(limit, drive.design.max_settlement):
        yield Finding(
            analysis="drive",
            name="measured",
            value=value,
            unit="m",
            limit=limit,
            failure_doubts=outliers if sound <= limit else (),
        )
    limit = drive.window.heave_limit
    sound = fit.greatest_heave(outliers=False)
    value = sound if sound > limit else fit.greatest_heave(outliers=True)
    if value > max(limit, drive.design_heave):
        doubts = joined(outliers if sound <= limit else (), doubts_about(drive.warnings, "sign"))
        yield Finding(
            analysis="drive", name="measured_heave", value=value, unit="m", limit=limit, failure_doubts=doubts
        )


def findings(results: Results, drive: DriveAnalysis) -> Iterator[Finding]:
    """The findings of the drive.

    The settlement is the design trough's. A drive that finds no equilibrium has left its own out.
    """
    log = results.case.log
    soil = drive.nonlinear
    window = drive.window
    doubts = joined(doubts_about(drive.warnings, "result"), doubts_about(log.warnings if log else (), "base"))
    finding = partial(Finding, analysis="drive", unit="m", value_doubts=doubts)
    if soil and soil.outcome == "collapsed" and soil.control == "steps":
        yield finding(name="collapse", value=soil.share, unit="", limit=1, least=True, value_doubts=())
    yield finding(
        name="settlement",
        value=drive.design.max_settlement,
        limit=window.settlement_limit,
        complete=not (soil and soil.lacks_long_term),
    )
    yield from _of_readings(drive)
    heave = finding(name="heave", value=drive.design_heave, limit=window.heave_limit)
    # Readings whose sign was not stated may have been heave.
    if drive.fitted and drive.design_heave <= window.heave_limit < drive.fitted.greatest_reading(
        outliers=True
    ):
        heave = heave.with_doubts(doubts_about(drive.warnings, "sign"))
    yield heave.with_doubts(doubts_about(drive.warnings, "heave"))
    yield from _of_operation(drive)
    if drive.buildings:
        worst = max(drive.buildings, key=lambda damage: damage.tensile_strain)
        # The deep beam only screens: beyond slight damage a building needs a study of its own.
        yield finding(
            name="tensile_strain",
            value=worst.tensile_strain,
            unit="",
            limit=CATEGORIES["slight"],
            subject=worst.name,
            undecided=True,
            failure_doubts=doubts_about(drive.warnings, "building_failure"),
            complete=not (soil and soil.lacks_long_term),
        )
