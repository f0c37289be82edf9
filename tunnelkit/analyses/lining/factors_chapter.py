"""Every factor that the checks used, and where it came from."""

from tunnelkit.analyses.lining.inputs import used_factors
from tunnelkit.analyses.lining.table import LiningCheckTable
from tunnelkit.core.formatting import as_given
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.pages.chapter import Chapter

_SOURCES = dict.fromkeys(("jack", "grout", "handling", "impact"), "aci")
_SOURCES |= dict.fromkeys(("seismic_increase", "uplift_factor"), "practice")


def write(chapter: Chapter, table: LiningCheckTable, found: LiningAnalysis) -> None:
    factors = found.ring.segment.factors
    given = table.model_fields_set | (table.factors.model_fields_set if table.factors else set())
    rows = []
    for name in used_factors(found):
        source = _SOURCES.get(name, factors.code)
        value = getattr(factors if hasattr(factors, name) else found.limits, name)
        rows.append(
            (
                chapter.say(f"key.{name}"),
                chapter.say(f"source.{'given' if name in given else source}"),
                as_given(value),
            )
        )
    if rows:
        chapter.table("factors", rows, text_columns=2)
