"""The compression along the tunnel, against the strength of the lining's material."""

from operator import attrgetter

from tunnelkit.analyses.lining.table import LiningCheckTable
from tunnelkit.analyses.longitudinal import LONGITUDINAL
from tunnelkit.analyses.longitudinal.findings import reliable
from tunnelkit.analyses.longitudinal.table import LongitudinalTable
from tunnelkit.case.findings import Finding, greatest
from tunnelkit.case.results import Results


def compression_along(results: Results) -> Finding | None:
    """None if that stress was not found, or has a limit of its own, or the strength is not given."""
    table, analyses = results.case.table(LiningCheckTable), results.of(LONGITUDINAL)
    concrete = table.concrete_strength and table.concrete_strength / table.concrete_factor
    strength = table.steel_strength if table.material == "metal" else concrete
    if not (analyses and strength) or results.case.table(LongitudinalTable).stress_limit:
        return None
    value, motion = greatest(analyses, attrgetter("design.compressive_stress"))
    return Finding(
        analysis="lining",
        name="compression_along",
        value=value,
        unit="kPa",
        limit=strength,
        subject=motion,
        reliable=reliable(analyses),
    )
