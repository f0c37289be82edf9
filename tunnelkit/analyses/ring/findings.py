"""What `[ring]` concludes."""

from collections.abc import Iterator, Mapping
from operator import attrgetter

from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results
from tunnelkit.core.doubt import joined
from tunnelkit.seismic.ring.analysis import RingAnalysis

_UNITS = {"max_moment": "kN·m/m", "max_axial": "kN/m", "max_shear": "kN/m", "max_diameter_change": "m"}


def findings(results: Results, rings: Mapping[str, RingAnalysis]) -> Iterator[Finding]:
    # Any motion in doubt might be the one that governs.
    doubts = joined(*(ring.doubts for ring in rings.values()))
    for name, unit in _UNITS.items():
        value, motion = greatest(rings, attrgetter(f"design_values.{name}"))
        yield Finding(analysis="ring", name=name, value=value, unit=unit, subject=motion, value_doubts=doubts)
