"""What `[support]` concludes."""

from collections.abc import Iterator
from functools import partial

from tunnelkit.case.findings import Finding
from tunnelkit.case.results import Results
from tunnelkit.support.analysis import SupportAnalysis

_OUT_OF_RANGE = {"support.warning.overburden", "support.warning.deep"}


def findings(results: Results, support: SupportAnalysis) -> Iterator[Finding]:
    """A given pressure is checked against the bounds where they were sought, and else against eq. 5."""
    given, bounds, verdicts = support.pressure, support.limit_analysis, support.verdicts or {}
    finding = partial(Finding, analysis="support", unit="kPa")
    keys = {caution.key for caution in support.warnings}
    # Eq. 5 is an estimate for uniform ground. A pass is sure only above the other estimates too.
    others = max(support.terzaghi_pressure, *support.layer_pressures.values())
    sure = not keys & _OUT_OF_RANGE and (
        given is None or (given >= others and "support.warning.passive" not in keys)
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
        if given is not None and safe is not None and given > safe and (most := bounds.blow_out_pressure):
            yield finding(name="blow_out", value=given, limit=most, reliable=verdict != "undecided")
        elif given is not None and safe is not None and given > safe and verdict == "undecided":
            yield finding(name="blow_out", value=given, reliable=False)
    yield finding(
        name="minimum_pressure",
        value=support.minimum_pressure,
        limit=None if bounds else given,
        reliable=bool(bounds) or sure,
    )
    yield finding(name="terzaghi_pressure", value=support.terzaghi_pressure)
