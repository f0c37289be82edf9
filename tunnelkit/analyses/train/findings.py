"""What `[train]` concludes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tunnelkit.analyses.train.table import TrainTable
from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.core.checks import Array
from tunnelkit.vibration.assessment import named_limits
from tunnelkit.vibration.train import TrainAnalysis

UNITS = {
    "vibration_level": "dB",
    "vdb": "VdB",
    "noise_level": "dBA",
    "day_dose": "m/s^1.75",
    "night_dose": "m/s^1.75",
    "band_velocity": "m/s",
}
_DOUBTS = {"unconverged", "no_elements", "smooth_roughness", "rough_roughness"}
ACCURACY, CALIBRATED = 10, 5
"""In dB. A level that is nearer than this to its limit does not surely meet it."""


def limits_of(table: TrainTable) -> dict[str, float]:
    if not (given := table.limits):
        return {}
    named = named_limits(given.criteria, table.day_trains + table.night_trains) if given.criteria else {}
    return named | {name: value for name in UNITS if (value := getattr(given, name)) is not None}


def _margin(finding: Finding) -> float:
    """Below its limit, in dB."""
    if finding.limit is None or not finding.value:
        return np.inf
    return (
        finding.limit - finding.value
        if "dB" in finding.unit
        else 20 * np.log10(finding.limit / finding.value)
    )


def _errors(found: TrainAnalysis) -> Array:
    """How far too low each band may be, in dB. Only a band that was measured is surer."""
    if found.correction is None:
        return np.full(len(found.band_frequency), ACCURACY)
    if found.measured_too_low:
        return ACCURACY - np.minimum(found.correction, 0)
    return np.where(found.correction == 0, ACCURACY, CALIBRATED)


def findings(results: Results, found: TrainAnalysis) -> Iterator[Finding]:
    """A ratio of two levels in decibels is never small, so they govern only if they fail."""
    limits, highest = limits_of(results.case.table(TrainTable)), found.band_frequency[-1]
    said = {caution.key.rsplit(".", 1)[1] for caution in found.warnings}
    raised = [replace(x, squares=x.squares * 10 ** (_errors(found) / 10)) for x in found.own.places]
    for name in (name for name in UNITS if name in limits or "dB" in UNITS[name]):
        worst, whole = (
            max(found.own.places, key=lambda place: getattr(place, name)),
            highest >= (250 if name == "noise_level" else 80),
        )
        finding = Finding(
            analysis="train",
            name=name,
            value=getattr(worst, name),
            unit=UNITS[name],
            limit=limits.get(name),
            subject=worst.name or None,
            complete=bool(whole or name not in limits),
            ranked="dB" not in UNITS[name],
        )
        doubted = said & _DOUBTS or (name == "noise_level" and "apart" in said)
        sure = all(getattr(place, name) <= limits.get(name, np.inf) for place in raised)
        # A second tunnel's trains can only add to the level.
        sure &= not (results.case.other_tunnels and name in limits)
        if whole or name != "noise_level" or name in limits:
            yield replace(finding, reliable=bool(whole and not doubted and (sure or finding.exceeds)))


def is_close(finding: Finding) -> bool:
    return finding.verdict == "in_doubt" and _margin(finding) < ACCURACY
