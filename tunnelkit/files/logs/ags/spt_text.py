"""A standard penetration test as a driller writes it, such as `N=50 (9,12/50 for 180mm)`."""

import re
from typing import NamedTuple

from tunnelkit.files.logs.borehole import FULL_DRIVE

SEATING, INCREMENT = 0.15, 0.075
STOPPING_BLOWS = 25
"""A British seating drive ends at so many blows, and no drive is given up at fewer unless it bounces."""
_LENGTH = r'(?P<length>\d{1,4}(?:\.\d+)?)\s*(?P<unit>mm|cm|m\b|in\b|"|)'
_SIZES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, '"': 0.0254}
_STATED_N = r"(spt\s*)?\bn\s*[=:>]+\s*(\d+|r(ef\w*)?\b)"


class Drive(NamedTuple):
    blows: float
    length: float


class Seating(NamedTuple):
    """The seating drive of an SPT. The `length` is None where the record does not give it."""

    blows: float
    length: float | None


def _metres(found: re.Match[str]) -> float:
    size = _SIZES.get(found["unit"], 1.0 if found["length"].startswith("0.") else 1e-3)
    return round(float(found["length"]) * size, 6)


def _blows_for_length(text: str) -> Drive | None:
    """The drive in a text such as 50/120, or 50 for 120mm.

    Of two, the first is the seating drive and is left out.
    """
    drives = [
        Drive(float(found["blows"]), _metres(found))
        for found in re.finditer(
            rf"(?<![\d,.])(?<!, )(?P<blows>\d{{1,4}})\s*(?:/|for)\s*{_LENGTH}(?!\s*[\d,/.]|\s*for)", text
        )
        # With no unit, 3/12 is the blows of the two drives.
        if found["unit"] or float(found["blows"]) >= STOPPING_BLOWS or _metres(found) >= FULL_DRIVE
    ]
    return drives[-1] if drives else None


def _increments(text: str) -> Drive | None:
    """The main drive from the increments that follow a stroke.

    The last may be short: 4,5/8,13,18,26 for 25mm.
    """
    found = re.search(rf"/\s*(?P<blows>\d{{1,3}}(?:\s*,\s*\d{{1,3}})*)(?:\s*(?:for|/)\s*{_LENGTH})?", text)
    if not found:
        return None
    blows = [float(each) for each in found["blows"].split(",")]
    if found["length"] is None:
        return Drive(sum(blows), FULL_DRIVE) if len(blows) == 4 else None
    # A length that exceeds one increment is that of the whole drive.
    before = INCREMENT * (len(blows) - 1) if _metres(found) <= INCREMENT else 0
    return Drive(sum(blows), round(before + _metres(found), 6)) if any(blows) else None


def _listed(text: str) -> Drive | None:
    """The main drive from a list of the whole test.

    The list has three counts for 150 mm each, six for 75 mm, or each count with its length.
    """
    text = re.sub(rf"{_STATED_N}|[()]", " ", text).strip()
    if re.fullmatch(r"\d+(\s*[/,-]\s*\d+)+", text):
        counts = [float(each) for each in re.findall(r"\d+", text)]
        lengths = counts[1::2]
        if len(counts) in (6, 12) and set(lengths[:-1]) in ({75}, {150}) and lengths[-1] <= lengths[0]:
            seating = len(lengths) // 3
            return Drive(sum(counts[2 * seating :: 2]), sum(lengths[seating:]) / 1000)
        if len(counts) == 6 and max(counts) <= 50:
            return Drive(sum(counts[2:]), FULL_DRIVE)
        # After a stroke, a great number is a length: 25/50/75.
        if len(counts) == 3 and ("/" not in text or ("," not in text and max(counts) <= 50 > counts[1])):
            return Drive(sum(counts[1:]), FULL_DRIVE)
    return None


def _cut_short(text: str) -> Drive | None:
    """The main drive from a list such as 12,30/80mm, whose last increment is short and whose seating is
    unmarked.
    """
    text = re.sub(rf"{_STATED_N}|refus\w*|[()]", " ", text).strip()
    found = re.fullmatch(rf"(?P<blows>\d+(?:\s*[,-]\s*\d+){{1,5}})\s*(?:/|for)\s*{_LENGTH}", text)
    if not found:
        return None
    counts = [float(each) for each in re.findall(r"\d+", found["blows"])]
    # Up to three counts are taken as increments of 150 mm, which gives the lower N.
    main, step = (counts[1:], SEATING) if len(counts) <= 3 else (counts[2:], INCREMENT)
    # With no unit, 1,1/12 may be the blows of the two drives.
    if sum(main) < STOPPING_BLOWS or _metres(found) > SEATING:
        return None
    return Drive(sum(main), round(step * (len(main) - 1) + _metres(found), 6))


def main_drive(text: str) -> Drive | None:
    """The blows that count towards N, and their length."""
    # A seating drive that was cut short, as in 25/70, 50/120, is no list of increments.
    text = re.sub(r"^\s*\d+\*?/\d+\s*(mm)?\s*[,;]\s*(?=\d+/\d+[^,;]*$)", "", text.lower()[:200])
    outside = re.sub(r"\(.*?\)", " ", text)
    stated = re.search(r"(?:\bn\s*[=>:]+|^\s*>?)\s*(\d{1,3})(?=\s*(?:\+|$|\(|spt))", text)
    stated = stated or re.search(r"\bn\s*[=>:]+\s*(\d{1,3})\b(?!\s*(?:/|for))", text)
    whole = Drive(float(stated[1]), FULL_DRIVE) if stated else None
    increments = _increments(text)
    # A drive is only cut short by a refusal. A few blows over a short length are some other list, misread.
    if increments and increments.length < FULL_DRIVE and not STOPPING_BLOWS <= increments.blows <= 120:
        increments = None
    short = increments if increments and increments.length < FULL_DRIVE else None
    if whole and whole.blows < 50 and (not short or short.blows != whole.blows):
        return whole
    listed = _listed(text) or _cut_short(text)
    if listed and (not whole or listed.blows == whole.blows):
        return listed
    return _blows_for_length(outside) or short or whole or increments or _blows_for_length(text)


def seating_alone(text: str) -> Seating | None:
    """A seating drive with no blow after it: (25), 120 / 60mm, or 0 (25 for 10mm/0 for 0mm)."""
    text = re.sub(rf"{_STATED_N}|^\s*\d+\s*(?=\()|\*|\bblows?\b", " ", text.lower()[:200])
    counts = r"(?P<first>\d{1,3})(?:\s*,\s*(?P<second>\d{1,3}))?"
    length = rf"\s*(?:/|for|in)\s*(?!0\s*(?:[,/]|for)){_LENGTH}"
    nothing = r"\s*[,/-][\s,/0-]*(?:for\s*0\s*(?:mm)?)?"
    found = re.fullmatch(rf"\D*?{counts}(?:{length})?(?P<nothing>{nothing})?\D*", text)
    # A bare number is N, or belongs to some other remark.
    if not found or not (found["length"] or found["nothing"] or re.fullmatch(r"\s*\([\d, ]+\)\s*", text)):
        return None
    blows = float(found["first"]) + float(found["second"] or 0)
    if not found["length"]:
        return Seating(blows, None)
    driven = round(_metres(found) + (INCREMENT if found["second"] else 0), 6)
    return (
        Seating(blows, driven) if driven <= SEATING and (found["unit"] or blows >= STOPPING_BLOWS) else None
    )
