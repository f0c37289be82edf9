"""What `[support]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.support.analysis import SupportAnalysis

_DOUBTS = {"overburden", "deep", "passive", "estimates", "lifting"}
"""The warnings under which the closed forms cannot pass a pressure."""


def findings(results: Results, support: SupportAnalysis) -> Iterator[Finding]:
    """A given pressure is checked against the bounds where they were sought, and else against eq. 5."""
    given, bounds, verdicts = support.pressure, support.limit_analysis, support.verdicts or {}
    finding = partial(Finding, analysis="support", unit="kPa")
    sure = not any(caution.key.rsplit(".", 1)[1] in _DOUBTS for caution in support.warnings)
    # Such a pressure may be safe only for as long as the surcharge is there.
    held = any(
        x.key == "support.warning.held_down" and float(x.values["pressure"]) > float(x.values["cover"])
        for x in support.warnings
    )
    if bounds:
        safe, verdict = bounds.safe_pressure, verdicts.get("pressure")
        value = safe if safe is not None else bounds.collapse_pressure if verdict == "unsafe" else None
        yield finding(
            name="safe_pressure",
            value=value,
            limit=given,
            reliable=safe is not None,
            undecided=verdict == "undecided",
        )
        most = bounds.blow_out_pressure
        if given is not None and most and given > (most if safe is None else safe):
            reliable = verdict != "undecided" and not (held and given <= most)
            yield finding(name="blow_out", value=given, limit=most, reliable=reliable)
        elif given is not None and safe is not None and given > safe and verdict == "undecided":
            yield finding(name="blow_out", value=given, reliable=False)
    yield finding(
        name="minimum_pressure",
        value=support.minimum_pressure,
        limit=None if bounds else given,
        reliable=bool(bounds) or (sure and not held),
    )
    yield finding(name="terzaghi_pressure", value=support.terzaghi_pressure)
