"""What `[longitudinal]` concludes."""

from collections.abc import Iterator, Mapping
from operator import attrgetter

from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results
from tunnelkit.seismic.longitudinal.analysis import LongitudinalAnalysis

_UNITS = {
    "joint_opening": "m",
    "max_compression": "kN",
    "max_tension": "kN",
    "max_moment": "kN·m",
    "max_shear": "kN",
}


def findings(results: Results, analyses: Mapping[str, LongitudinalAnalysis]) -> Iterator[Finding]:
    reliable = all(found.reliable for found in analyses.values())
    for name, unit in _UNITS.items():
        value, motion = greatest(analyses, attrgetter(name))
        yield Finding(
            analysis="longitudinal", name=name, value=value, unit=unit, subject=motion, reliable=reliable
        )
