"""What `[longitudinal]` concludes."""

from collections.abc import Iterator, Mapping
from operator import attrgetter

from tunnelkit.analyses.longitudinal.table import LongitudinalTable
from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results
from tunnelkit.core.doubt import joined
from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis

_UNITS = {
    "joint_opening": "m",
    "max_compression": "kN",
    "max_tension": "kN",
    "max_moment": "kN·m",
    "max_shear": "kN",
    "compressive_stress": "kPa",
    "bolt_force": "kN",
}


def limits(results: Results) -> dict[str, float | None]:
    table = results.case.table(LongitudinalTable)
    return {
        "compressive_stress": table.stress_limit,
        "bolt_force": table.bolt_limit,
        "joint_opening": table.opening_limit,
    }


def reliable(analyses: Mapping[str, LongitudinalAnalysis]) -> bool:
    """Whether no motion's forces are in doubt. Programs of earlier releases may call this."""
    return not any(found.doubts for found in analyses.values())


def findings(results: Results, analyses: Mapping[str, LongitudinalAnalysis]) -> Iterator[Finding]:
    allowed = limits(results)
    for name, unit in _UNITS.items():
        if name == "bolt_force" and not results.case.table(LongitudinalTable).bolts:
            continue
        value, motion = greatest(analyses, attrgetter(f"design.{name}"))
        yield Finding(
            analysis="longitudinal",
            name=name,
            value=value,
            unit=unit,
            limit=allowed.get(name),
            subject=motion,
            value_doubts=joined(*(found.doubts for found in analyses.values())),
        )
