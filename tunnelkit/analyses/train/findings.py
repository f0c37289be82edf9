"""What `[train]` concludes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tunnelkit.analyses.train.table import TrainTable
from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.core.checks import Array
from tunnelkit.core.result import Caution, doubts_about
from tunnelkit.vibration.assessment import named_limits
from tunnelkit.vibration.train import NOISE_BANDS, VIBRATION_BANDS, TrainAnalysis

UNITS = {
    "vibration_level": "dB",
    "vdb": "VdB",
    "noise_level": "dBA",
    "day_dose": "m/s^1.75",
    "night_dose": "m/s^1.75",
    "band_velocity": "m/s",
}
SECOND_TUNNEL = Caution("train.warning.second_tunnel", puts_in_doubt="margin")
"""A second tunnel's trains can only add to a level, so no margin is sure."""
ACCURACY, CALIBRATED = 10, 5
"""The accuracy of a level in dB, without and with calibration.

A level that is nearer than this to its limit does not surely meet it.
"""


def limits_of(table: TrainTable) -> dict[str, float]:
    if not (given := table.limits):
        return {}
    named = named_limits(given.criteria, table.day_trains + table.night_trains) if given.criteria else {}
    return named | {name: value for name in UNITS if (value := getattr(given, name)) is not None}


def _margin(finding: Finding) -> float:
    """How far the finding lies below its limit, in dB."""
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
    """The findings of the train's vibration.

    A ratio of two levels in decibels is never small, so they govern only if they fail.
    """
    limits = limits_of(results.case.table(TrainTable))
    highest = found.band_frequency[-1]
    raised = [replace(x, squares=x.squares * 10 ** (_errors(found) / 10)) for x in found.own.places]
    for name in (name for name in UNITS if name in limits or "dB" in UNITS[name]):
        worst = max(found.own.places, key=lambda place: getattr(place, name))
        whole = highest >= (NOISE_BANDS if name == "noise_level" else VIBRATION_BANDS)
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
        finding = finding.with_doubts(doubts_about(found.warnings, "result"))
        if name == "noise_level":
            finding = finding.with_doubts(doubts_about(found.warnings, "noise_level"))
        if name in limits and not finding.exceeds:
            if not all(getattr(place, name) <= limits[name] for place in raised):
                finding = finding.with_doubts(doubts_about(found.warnings, "margin"))
            if results.case.other_tunnels:
                finding = finding.with_doubts((SECOND_TUNNEL.key,))
        if whole or name != "noise_level" or name in limits:
            yield finding


def is_close(finding: Finding) -> bool:
    return finding.verdict == "in_doubt" and _margin(finding) < ACCURACY
