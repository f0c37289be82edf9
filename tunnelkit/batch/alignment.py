"""The report of a whole alignment: each governing value along it, and the sections that need a look."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tunnelkit.batch.figures import plot_alignment
from tunnelkit.batch.summary import Entry
from tunnelkit.formatting import as_given, figures
from tunnelkit.writing.blocks import literal
from tunnelkit.writing.chapter import Chapter

QUANTITIES = {
    "utilisation": (r"lining\.governing\.utilisation", 1, max),
    "moment": (r"ring\..*\.design\.max_moment", 1, max),
    "axial": (r"ring\..*\.design\.max_axial", 1, max),
    "shear": (r"ring\..*\.design\.max_shear", 1, max),
    "displacement": (r"site\..*\.surface_displacement", 1000, max),
    "safety_factor": (r"liquefaction\..*\.least_safety_factor", 1, min),
    "opening": (r"longitudinal\..*\.joint_opening", 1000, max),
    "support": (r"support\.minimum_pressure", 1, max),
    "safe_pressure": (r"support\.limit_analysis\.safe_pressure", 1, max),
    "settlement": (r"drive\.max_settlement", 1000, max),
    "strain": (r"drive\.buildings\[\d+\]\.tensile_strain", 100, max),
    "vibration": (r"vibration\.receivers\[\d+\]\.vibration_level", 1, max),
}
"""The summary's keys of each, its scale, and which end governs."""
MOST_LISTED = 40
PANELS = 4


def _gather(entries: Sequence[Entry]) -> tuple[dict[str, Any], Any, Counter[str]]:
    """Each quantity by section, which sections are in doubt, and how many have each kind of warning."""
    values, doubted = (
        {name: np.full(len(entries), np.nan) for name in QUANTITIES},
        np.zeros(len(entries), bool),
    )
    kinds, warnings = dict[str, str | None](), Counter[str]()
    for index, entry in enumerate(entries):
        row = entry.row()
        # Warnings that differ only in their numbers are one kind.
        warnings.update(
            dict.fromkeys(
                (re.sub(r"(?<![\w.])-?\d[\d.]*(?!\w)", "…", text) for text in row.get("warnings", ())), 1
            )
        )
        for key, value in row.items():
            if key not in kinds:
                kinds[key] = next(
                    (name for name, (pattern, _, _) in QUANTITIES.items() if re.fullmatch(pattern, key)), None
                )
            if (name := kinds[key]) and value is not None:
                _, scale, worst = QUANTITIES[name]
                values[name][index] = worst(scale * value, values[name][index])
            doubted[index] |= value is False and key.endswith((".reliable", ".converged"))
        doubted[index] |= row.get("lining.verdict") in ("in_doubt", "incomplete")
    return {name: column for name, column in values.items() if not np.isnan(column).all()}, doubted, warnings


def _listed(chapter: Chapter, key: str, rows: list[tuple[str, ...]], text_columns: int = 2) -> None:
    if rows:
        chapter.section(key)
        chapter.table(key, rows[:MOST_LISTED], text_columns=text_columns)
    if len(rows) > MOST_LISTED:
        chapter.text("more", count=str(len(rows) - MOST_LISTED))


def write(chapter: Chapter, entries: Sequence[Entry], digests: Mapping[str, str]) -> None:
    values, doubted, warnings = _gather(entries)
    errors = [entry for entry in entries if entry.status != "ok"]
    chapter.text("count", ran=str(len(entries) - len(errors)), all=str(len(entries)))
    placed = all(entry.chainage is not None for entry in entries if entry.status == "ok")
    position = np.array(
        [entry.chainage for entry in entries] if placed else range(1, len(entries) + 1), dtype=float
    )
    rows = []
    for name, column in values.items():
        at = int(np.nanargmax(column if QUANTITIES[name][2] is max else -column))
        where = "–" if entries[at].chainage is None else as_given(entries[at].chainage or 0)
        rows.append(
            (
                chapter.say(f"label.{name}"),
                literal(entries[at].name),
                where,
                figures(column[at]) + " ‡" * bool(doubted[at]),
            )
        )
    if rows:
        chapter.section("governing")
        chapter.table("governing", rows, text_columns=2)
    if doubted.any():
        chapter.text("doubt", count=str(doubted.sum()))
    _listed(chapter, "errors", [(literal(entry.name), literal(entry.status[:400])) for entry in errors])
    used = values.get("utilisation", np.zeros(0))
    _listed(
        chapter,
        "failing",
        [(literal(entries[i].name), figures(used[i], 3)) for i in np.flatnonzero(used > 1).tolist()],
        1,
    )
    if values:
        chapter.section("along")
    for first in range(0, len(values), PANELS):
        panels = dict(list(values.items())[first : first + PANELS])
        chapter.figure(
            "along", plot_alignment(position, panels, doubted, by_chainage=placed, language=chapter.language)
        )
    _listed(chapter, "warnings", [(str(count), literal(text)) for text, count in warnings.most_common()])
    chapter.section("files")
    for name, digest in list(digests.items())[:MOST_LISTED]:
        chapter.using("inputs").text("file", name=name, digest=digest)
