"""What `[drive]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.drive.buildings import CATEGORIES
from tunnelkit.drive.result import DriveAnalysis

_DOUBTS = {
    "diameter",
    "soil",
    "tail_length",
    "thrust",
    "water",
    "blow_out",
    "tension",
    "large",
    "narrow",
    "mesh",
    "held_open",
    "still_settling",
}
"""The warnings that put the method outside its range, or say that it has not converged."""
_UNSTATED_SIGN = ("drive.warning.sign", "drive.warning.sign_down")


def _of_operation(drive: DriveAnalysis) -> Iterator[Finding]:
    """Those of the given values that fail the face or the water. Within the window they are no finding."""
    window, first = drive.window, drive.drivings[0]
    finding = partial(Finding, analysis="drive", ranked=False)
    given = any(each.given.thrust is not None for each in drive.sourced)
    if not window.holds_face and (given or window.no_thrust_holds):
        weak = first.thrust < window.least_thrust
        limit = window.least_thrust if weak else window.greatest_thrust
        yield finding(name="thrust", value=first.thrust, unit="kN", limit=limit, least=weak)
    elif given and window.greatest_thrust is not None and first.thrust > window.greatest_thrust:
        # Only a drag that nobody has given can keep it from lifting the ground.
        yield finding(
            name="thrust", value=first.thrust, unit="kN", limit=window.greatest_thrust, undecided=True
        )
    if any(caution.key == "drive.warning.water" for caution in drive.warnings):
        yield finding(
            name="tail_pressure",
            value=first.tail_pressure,
            unit="kPa",
            limit=window.water_pressure,
            least=True,
        )


def _of_readings(drive: DriveAnalysis) -> Iterator[Finding]:
    """A fit smooths a reading away, but one beyond the limit still counts. An outlier may be a misreading."""
    if not (fit := drive.fitted):
        return
    limit, sound = drive.window.settlement_limit, fit.greatest_reading(outliers=False)
    value = sound if sound > limit else fit.greatest_reading(outliers=True)
    if value > max(limit, drive.design.max_settlement):
        yield Finding(
            analysis="drive", name="measured", value=value, unit="m", limit=limit, undecided=sound <= limit
        )
    limit = drive.window.heave_limit
    sound = fit.greatest_heave(outliers=False)
    value = sound if sound > limit else fit.greatest_heave(outliers=True)
    if value > max(limit, drive.design_heave):
        unsure = sound <= limit or any(x.key in _UNSTATED_SIGN for x in drive.warnings)
        yield Finding(
            analysis="drive", name="measured_heave", value=value, unit="m", limit=limit, undecided=unsure
        )


def findings(results: Results, drive: DriveAnalysis) -> Iterator[Finding]:
    """The settlement is the design trough's. A drive that finds no equilibrium has left its own out."""
    doubted = any(caution.key.rsplit(".", 1)[1] in _DOUBTS for caution in drive.warnings)
    short, soil = bool(results.case.log and results.case.log.base_rule == "end"), drive.nonlinear
    reliable = not (doubted or short) and (soil is None or soil.reliable)
    finding, window = partial(Finding, analysis="drive", unit="m", reliable=reliable), drive.window
    if soil and soil.outcome == "collapsed" and soil.control == "steps":
        yield finding(name="collapse", value=soil.share, unit="", limit=1, least=True, reliable=True)
    yield finding(
        name="settlement",
        value=drive.design.max_settlement,
        limit=window.settlement_limit,
        complete=not (soil and soil.lacks_long_term),
    )
    yield from _of_readings(drive)
    # A heave that meets its limit only under the surcharge is not shown to pass.
    possible = [float(x.values["bare"]) / 1000 for x in drive.warnings if x.key == "drive.warning.held_down"]
    # Readings whose sign was not stated may have been heave.
    if drive.fitted and any(x.key in _UNSTATED_SIGN for x in drive.warnings):
        possible.append(drive.fitted.greatest_reading(outliers=True))
    yield finding(
        name="heave",
        value=drive.design_heave,
        limit=window.heave_limit,
        reliable=reliable and not drive.design_heave <= window.heave_limit < max(possible, default=0),
    )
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
            complete=not (soil and soil.lacks_long_term),
        )
