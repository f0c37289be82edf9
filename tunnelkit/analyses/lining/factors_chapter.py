"""Every factor that the checks used, and where it came from."""

from tunnelkit.analyses.lining.table import LiningCheckTable
from tunnelkit.formatting import as_given
from tunnelkit.lining.analysis import LiningAnalysis
from tunnelkit.writing.chapter import Chapter

_LOADS = ("earth", "loosening", "lateral", "least_water", "most_water", "subgrade", "weight")
_SOURCES = dict.fromkeys(("jack", "grout", "handling", "impact"), "aci")
_SOURCES |= dict.fromkeys(("seismic_increase", "uplift_factor"), "practice")


def write(chapter: Chapter, table: LiningCheckTable, found: LiningAnalysis) -> None:
    factors, names = found.ring.segment.factors, {check.name for check in found.checks}
    loosened = {each.loads.terzaghi is not None for each in found.load_cases}
    strength = bool(found.capacity or (found.limits.steel_strength and "metal_stress" in names))
    used = dict.fromkeys(_LOADS, factors.limit_state) | {
        "earth": factors.limit_state and (False in loosened or any(x.case.added for x in found.load_cases)),
        "loosening": factors.limit_state and True in loosened,
        "concrete_factor": bool(found.capacity),
        **dict.fromkeys(("steel", "member_factor", "importance"), strength),
        "compression": factors.limit_state and bool(found.capacity),
        "shear": "shear_capacity" in names,
        "thrust_gain": "shear_capacity" in names and factors.code != "eurocode",
        "seismic_increase": any(each.motion and each.in_service for each in found.combinations),
        "jack": "bearing" in names,
        "grout": found.construction.grout_pressure is not None and strength,
        "handling": "lifting" in names and bool(found.capacity),
        "impact": "lifting" in names,
        "uplift_factor": "uplift" in names,
    }
    given = table.model_fields_set | (table.factors.model_fields_set if table.factors else set())
    rows = []
    for name in filter(used.get, used):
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
