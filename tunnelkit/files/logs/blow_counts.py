"""N as a log writes it: 50以上, >50, 50/10, R or 自沈."""

import re

from tunnelkit.core.checks import InputError
from tunnelkit.files.logs.borehole import FULL_DRIVE, Spt
from tunnelkit.files.sheet import plain
from tunnelkit.files.units import unit_factor

REFUSAL_BLOWS = 50.0
FORMS = "write N as 12, as >50 or 50以上, as blows over a penetration (50/10 cm), as R, or as 自沈"
_COUNT = r"(\d{1,3}(?:\.\d+)?)"
_REFUSED = r"r|ref\.?|refus(?:al|ed)|貫入不[能可]|反発"
_SANK = r"(?:モンケン|ハンマー?|ロッド)?自沈|w\.?o?\.?[hr]\.?|weight of (?:hammer|rods?)|self[- ]?weight"
_AT_LEAST = (
    rf"(?:>=?|[≥≧]|over) ?{_COUNT}|{_COUNT} ?回? ?(?:以上|超え?|\+|<|[≤≦]|or more|\(?(?:{_REFUSED})\)?)"
)
_OVER = rf"{_COUNT} ?(?:回|blows)? ?(?:/|for) ?(\d{{1,4}}(?:\.\d+)?) ?([cm]?m|in|\"|''|″|′′)?"


def penetration_of(blows: float, length: float) -> float:
    """The penetration in m, from a length with no unit.

    A drive ends at 0.3 m or at 50 blows, and that usually shows the unit. Where 50 blows could have driven
    either so many cm or so many mm, cm gives the lower N.
    """
    if blows >= REFUSAL_BLOWS:
        return length if length <= FULL_DRIVE else length / 100 if length <= 35 else length / 1000
    if FULL_DRIVE <= length < 1:
        return length
    # Only very soft ground lets a sampler run on far past its 30 cm.
    if 30 <= length <= (100 if blows < 10 else 35):
        return length / 100
    if length >= 300 or (length > 100 and blows >= 10):
        return length / 1000
    raise InputError(f"the penetration of {length:g} could be in cm, mm or inches; write its unit")


def written_test(cell: str) -> Spt | None:
    """The test that a cell records in words or signs, at a depth of 0; None for any other cell."""
    text = re.sub(r"^n ?(=|(?=[<>≥≧]))", "", " ".join(plain(cell).lower().split())).strip()
    if re.fullmatch(_REFUSED, text):
        return Spt(depth=0, blows=None, penetration=None, remark="refusal")
    if re.fullmatch(rf"0? ?\(?(?:{_SANK})\)?|< ?1|1未満", text):
        return Spt(depth=0, blows=0, penetration=None, remark="sank")
    if found := re.fullmatch(_AT_LEAST, text):
        return Spt(depth=0, blows=float(found[1] or found[2]), penetration=FULL_DRIVE, remark="refusal")
    if found := re.fullmatch(_OVER, text):
        blows, length = float(found[1]), float(found[2])
        if not found[3]:
            return driven(blows, penetration_of(blows, length))
        return driven(blows, length * (unit_factor(found[3], "m") if found[3].endswith("m") else 0.0254))
    if text != plain(cell).lower() and re.fullmatch(_COUNT, text):
        return driven(float(text), FULL_DRIVE)
    return None


def driven(blows: float, penetration: float) -> Spt:
    """A test at a depth of 0, of so many blows for a penetration in m."""
    if not 0 <= blows < 999:
        raise InputError("must be at least 0 and below 999; leave the cell empty where there was no test")
    if not 0 <= penetration <= 2 or not (blows or penetration):
        raise InputError(f"has a penetration of {penetration:g} m, which must be above 0 and at most 2 m")
    refused = penetration == 0 or (blows >= REFUSAL_BLOWS and penetration < FULL_DRIVE)
    return Spt(depth=0, blows=blows, penetration=round(penetration, 9), remark="refusal" if refused else None)
