"""What `[support]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.core.result import doubts_about
from tunnelkit.support.analysis import SupportAnalysis


def findings(results: Results, support: SupportAnalysis) -> Iterator[Finding]:
    """The findings of the support pressure.

    A given pressure is checked against the bounds where they were sought, and else against eq. 5.
    """
    given = support.pressure
    bounds = support.limit_analysis
    verdicts = support.verdicts or {}
    finding = partial(Finding, analysis="support", unit="kPa")
    doubts = partial(doubts_about, support.warnings)
    if bounds:
        safe = bounds.safe_pressure
        verdict = verdicts.get("pressure")
        value = safe if safe is not None else bounds.collapse_pressure if verdict == "unsafe" else None
        yield finding(
            name="safe_pressure",
            value=value,
            limit=given,
            value_doubts=doubts("safe_pressure"),
            failure_doubts=doubts("bounds"),
        )
        most = bounds.blow_out_pressure
        if given is not None and most and given > (most if safe is None else safe):
            lifting = doubts("bounds", "heave") if given <= most else doubts("bounds")
            yield finding(name="blow_out", value=given, limit=most, value_doubts=lifting)
        elif given is not None and safe is not None and given > safe and verdict == "undecided":
            yield finding(name="blow_out", value=given, value_doubts=doubts("bounds"))
    yield finding(
        name="minimum_pressure",
        value=support.minimum_pressure,
        limit=None if bounds else given,
        value_doubts=() if bounds else doubts("closed_form", "heave"),
    )
    yield finding(name="terzaghi_pressure", value=support.terzaghi_pressure)
