"""The group ISPT. N is for the main drive, and firms write a refusal in many ways."""

import re
from typing import NamedTuple

from tunnelkit.files.logs.ags.groups import Row
from tunnelkit.files.logs.borehole import FULL_DRIVE, Spt, blow_count, reading, spt_warnings
from tunnelkit.result import Caution

SEATING, INCREMENT = 0.15, 0.075
_LENGTH = r'(?P<length>\d{1,4}(?:\.\d+)?)\s*(?P<unit>mm|cm|m\b|in\b|"|)'
_SIZES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, '"': 0.0254}


class _Drive(NamedTuple):
    blows: float
    length: float


def _metres(found: re.Match[str]) -> float:
    size = _SIZES.get(found["unit"], 1.0 if found["length"].startswith("0.") else 1e-3)
    return round(float(found["length"]) * size, 6)


def _blows_for_length(text: str) -> _Drive | None:
    """Such as 50/120, or 50 for 120mm. Of two, the first is the seating drive."""
    drives = [
        _Drive(float(found["blows"]), _metres(found))
        for found in re.finditer(
            rf"(?<![\d,.])(?<!, )(?P<blows>\d{{1,4}})\s*(?:/|for)\s*{_LENGTH}(?!\s*[\d,/.]|\s*for)", text
        )
        # With no unit, 3/12 is the blows of the two drives.
        if found["unit"] or float(found["blows"]) >= 25 or _metres(found) >= FULL_DRIVE
    ]
    return drives[-1] if drives else None


def _increments(text: str) -> _Drive | None:
    """Those of the main drive follow a stroke. The last may be short: 4,5/8,13,18,26 for 25mm."""
    found = re.search(rf"/\s*(?P<blows>\d{{1,3}}(?:\s*,\s*\d{{1,3}})*)(?:\s*(?:for|/)\s*{_LENGTH})?", text)
    if not found:
        return None
    blows = [float(each) for each in found["blows"].split(",")]
    if found["length"] is None:
        return _Drive(sum(blows), FULL_DRIVE) if len(blows) == 4 else None
    # A length that exceeds one increment is that of the whole drive.
    before = INCREMENT * (len(blows) - 1) if _metres(found) <= INCREMENT else 0
    return _Drive(sum(blows), round(before + _metres(found), 6)) if any(blows) else None


def _listed(text: str) -> _Drive | None:
    """A whole drive as a list: three counts for 150 mm each, six for 75 mm, or each count with its length."""
    text = re.sub(r"(spt\s*)?\bn\s*[=:]\s*\d+|[()]", " ", text).strip()
    if re.fullmatch(r"\d+(\s*[/,-]\s*\d+)+", text):
        counts = [float(each) for each in re.findall(r"\d+", text)]
        lengths = counts[1::2]
        if len(counts) in (6, 12) and set(lengths[:-1]) in ({75}, {150}) and lengths[-1] <= lengths[0]:
            seating = len(lengths) // 3
            return _Drive(sum(counts[2 * seating :: 2]), sum(lengths[seating:]) / 1000)
        if len(counts) == 6 and max(counts) <= 50:
            return _Drive(sum(counts[2:]), FULL_DRIVE)
        if len(counts) == 3 and "," not in text and max(counts) <= 50 and counts[1] < 50:
            return _Drive(sum(counts[1:]), FULL_DRIVE)
    return None


def _reported(text: str) -> _Drive | None:
    # A seating drive that was cut short, as in 25/70, 50/120, is no list of increments.
    text = re.sub(r"^\s*\d+\*?/\d+\s*(mm)?\s*[,;]\s*(?=\d+/\d+[^,;]*$)", "", text.lower()[:200])
    outside = re.sub(r"\(.*?\)", " ", text)
    stated = re.search(r"(?:\bn\s*[=>:]+|^\s*>?)\s*(\d{1,3})(?=\s*(?:\+|$|\(|spt))", text)
    stated = stated or re.search(r"\bn\s*[=>:]+\s*(\d{1,3})\b(?!\s*(?:/|for))", text)
    whole = _Drive(float(stated[1]), FULL_DRIVE) if stated else None
    increments = _increments(text)
    # A drive is only cut short by a refusal. A few blows over a short length are some other list, misread.
    if increments and increments.length < FULL_DRIVE and not 25 <= increments.blows <= 120:
        increments = None
    short = increments if increments and increments.length < FULL_DRIVE else None
    if whole and whole.blows < 50 and (not short or short.blows != whole.blows):
        return whole
    return (
        _listed(text) or _blows_for_length(outside) or short or whole or increments or _blows_for_length(text)
    )


def _columns(row: Row) -> _Drive | None:
    lengths = [row.number(f"ISPT_PEN{i}", "m", "mm") for i in range(1, 7)]
    blows = [reading(row.text(f"ISPT_INC{i}")) for i in range(3, 7)]
    if any(x is not None for x in blows) and any(x is not None for x in lengths[2:]):
        return _Drive(sum(filter(None, blows)), round(sum(filter(None, lengths[2:])), 6))
    if (main := blow_count(row.text("ISPT_MAIN"))) is None:
        return _Drive(sum(filter(None, blows)), FULL_DRIVE) if None not in blows else None
    seating, whole = sum(filter(None, lengths[:2])) or SEATING, row.number("ISPT_NPEN", "m", "mm")
    # With no length, or no refusal, the drive counts as whole, which gives the lowest N.
    return _Drive(main, round(whole - seating, 6) if whole and whole > seating and main >= 50 else FULL_DRIVE)


def read_spt(row: Row) -> Spt:
    depth, n = row.depth("ISPT_TOP"), blow_count(value := row.text("ISPT_NVAL"))
    report = row.text("ISPT_REP")
    drive = _reported(report)
    if n is not None:
        cut_short = drive and drive.blows == n and n >= 50 and drive.length < FULL_DRIVE
        drive = drive if cut_short else _Drive(n, FULL_DRIVE)
    else:
        drive = (_reported(value) if reading(value) is None else None) or drive or _columns(row)
    if drive and drive.blows >= 0 and drive.length >= 0:
        return Spt(depth=depth, blows=drive.blows, penetration=drive.length)
    words = " ".join([value, report, row.text("ISPT_REM")]).lower()
    words = re.sub(r"\b(no|not|without) (refus|bounc)\w*", "", words)
    if re.search(r"\b(sank|wo[hr]\b|self.weight|own weight)", words):
        return Spt(depth=depth, blows=None, penetration=None, remark="sank")
    refused = re.search(r"refus|bounc|no penetration", words)
    return Spt(depth=depth, blows=None, penetration=None, remark="refusal" if refused else None)


def read_spts(name: str, rows: list[Row]) -> tuple[tuple[Spt, ...], tuple[Caution, ...]]:
    """The tests of the hole of this `name` from the top down, and the warnings about them."""
    tests = tuple(sorted(map(read_spt, rows), key=lambda test: test.depth))
    return tests, spt_warnings(name, tests, 0)
