"""The governing values and every warning."""

from collections.abc import Iterator

from tunnelkit.analyses.lining.checks_chapter import write_verdict
from tunnelkit.case import Results
from tunnelkit.case.ground import OverrideTable
from tunnelkit.case.table import DataTable
from tunnelkit.formatting import figures
from tunnelkit.seismic.ring.response import MAXIMA
from tunnelkit.writing.blocks import literal
from tunnelkit.writing.chapter import Chapter

_BY_MOTION = {
    "site": {"surface_displacement": ("mm", 1000)},
    "ring": {key: (unit, 1) for key, unit in MAXIMA.items()} | {"max_diameter_change": ("mm", 1000)},
    "longitudinal": {
        "max_compression": ("kN", 1),
        "max_tension": ("kN", 1),
        "max_moment": ("kN·m", 1),
        "max_shear": ("kN", 1),
        "joint_opening": ("mm", 1000),
    },
}


def _doubt(results: Results) -> str:
    """Any motion in doubt might be the one that governs."""
    return "" if all(site.reliable for site in (results.site or {}).values()) else " ‡"


def _liquefaction(chapter: Chapter, results: Results) -> Iterator[tuple[str, str, str]]:
    if not (assessments := results.liquefaction):
        return
    complete = all(found.complete for found in assessments.values())
    factors = [(found.safety_factor.min(), name) for name, found in assessments.items() if found.depth.size]
    if not factors:
        yield "liquefaction.safety_factor", "", chapter.say("label.none" if complete else "label.incomplete")
        return
    caveat = ("" if complete else " " + chapter.say("label.incomplete")) + _doubt(results)
    yield "liquefaction.safety_factor", min(factors)[1], figures(min(factors)[0], 3) + caveat
    index, motion = max((found.potential_index or 0, name) for name, found in assessments.items())
    yield "liquefaction.potential_index", motion if index else "", figures(index, 3) + caveat
    if moved := [
        (found.profile.surface_displacement, name) for name, found in assessments.items() if found.profile
    ]:
        yield "liquefaction.displacement", max(moved)[1], f"{figures(1000 * max(moved)[0])} mm{caveat}"


def _governing(chapter: Chapter, results: Results) -> Iterator[tuple[str, str, str]]:
    """The key of each quantity's label, the motion that governs, and the value."""
    for analysis, keys in _BY_MOTION.items():
        for key, (unit, scale) in keys.items() if (found := getattr(results, analysis)) else ():
            value, motion = max(
                (getattr(getattr(result, "design_values", result), key), name)
                for name, result in found.items()
            )
            yield f"{analysis}.{key}", motion, f"{figures(scale * value)} {unit}{_doubt(results)}"
        if analysis == "site":
            yield from _liquefaction(chapter, results)
    if support := results.support:
        for key in ("minimum_pressure", "terzaghi_pressure"):
            flag = " " + chapter.say("label.unsafe") if (support.verdicts or {}).get(key) == "unsafe" else ""
            yield f"support.{key}", "", f"{figures(getattr(support, key))} kPa{flag}"
        if support.limit_analysis and (safe := support.limit_analysis.safe_pressure) is not None:
            yield "support.safe_pressure", "", f"{figures(safe)} kPa"
    if drive := results.drive:
        for key in ("max_settlement", "settlement_without_rebound", "max_heave"):
            yield f"drive.{key}", "", f"{figures(1000 * getattr(drive, key), 3)} mm"
        yield "drive.gaussian", "", f"{figures(1000 * drive.gaussian_settlement.max(), 3)} mm"
        if drive.buildings:
            worst = max(drive.buildings, key=lambda damage: damage.tensile_strain)
            yield "drive.damage", "", chapter.using("drive").say(f"category.{worst.category}")
    if vibration := results.vibration:
        velocity = max(receiver.peak_velocity for receiver in vibration.receivers)
        yield "vibration.peak_velocity", "", f"{figures(1000 * velocity, 3)} mm/s"
        if levels := [
            each.vibration_level for each in vibration.receivers if each.vibration_level is not None
        ]:
            yield "vibration.vibration_level", "", f"{max(levels):.1f} dB"


def write(chapter: Chapter, results: Results) -> None:
    if results.lining:
        chapter.section("checks")
        write_verdict(chapter.using("lining"), results.lining)
    if rows := [
        (chapter.say(f"label.{key}"), literal(motion), value)
        for key, motion, value in _governing(chapter, results)
    ]:
        chapter.section("governing")
        chapter.table("governing", rows, text_columns=2)
    if _doubt(results):
        chapter.text(
            "doubt",
            motions=", ".join(name for name, site in (results.site or {}).items() if not site.reliable),
        )
    if results.ring or results.longitudinal:
        chapter.text("ring")
        if not results.lining:
            chapter.text("unchecked")
    if results.support:
        chapter.text("support")
    if assumed := sum(
        len(set(table.assumed))
        for _, table in results.case.walk()
        if isinstance(table, DataTable) and not isinstance(table, OverrideTable)
    ):
        chapter.text("assumed", count=assumed)

    chapter.section("warnings")
    if results.warnings:
        texts = (caution.text(chapter.language) for caution in results.warnings)
        chapter.items(map(literal, texts), marker="1.")
    else:
        chapter.text("no_warnings")
