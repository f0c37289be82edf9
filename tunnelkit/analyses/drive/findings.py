"""What `[drive]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.drive.analysis import DriveAnalysis
from tunnelkit.drive.buildings import CATEGORIES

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
}
"""The warnings that put the method outside its range, or say that it has not converged."""


def findings(results: Results, drive: DriveAnalysis) -> Iterator[Finding]:
    """Settlement is the greatest of the finite elements', with or without rebound, and the Gaussian's."""
    doubted = any(caution.key.rsplit(".", 1)[1] in _DOUBTS for caution in drive.warnings)
    short = bool(results.case.log and results.case.log.base_rule == "end")
    finding = partial(Finding, analysis="drive", unit="m", reliable=not (doubted or short))
    elements = max(drive.max_settlement, drive.settlement_without_rebound)
    settlement = max(elements, float(drive.gaussian_settlement.max()))
    yield finding(name="settlement", value=settlement, limit=drive.window.settlement_limit)
    yield finding(name="heave", value=drive.max_heave, limit=drive.window.heave_limit)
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
        )
