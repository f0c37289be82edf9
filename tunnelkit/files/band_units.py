"""The units of a spectrum in bands: decibels with their reference, or root mean squares."""

import re
from typing import NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.files.headings import says
from tunnelkit.files.numerals import narrow
from tunnelkit.files.units import unit_factor

LENGTH, VELOCITY, ACCELERATION = "m", "m/s", "m/s^2"
_UNIT = r"(?:(?:[μunmc]?m|[μu]?in|microns?)(?:/s(?:\^?2)?)?|[μum]?g|gal)(?![a-z\d/^])"
_POWER = r"(?:(?P<factor>\d+(?:\.\d+)?) ?(?:[x×*·] ?10|e)|10)\^?[({]?(?P<power>-\d\d?)[)}]?"
_REFERENCE = (
    rf"(?:(?<![a-z])re(?:f|l)?(?:erence)?\.?(?: to)?|0 ?db ?=|db ?/|基準値?)[ :=]*"
    rf"(?:{_POWER}|(?P<plain>\d+(?:\.\d+)?))? ?(?P<unit>{_UNIT})"
)
_DECIBELS = r"(?<![a-z])v?db"
_NOT_BAND_LEVELS = (
    r"db ?\(?[ac]\b|(?<!un)(?<!un-)weighted|振動レベル|(?<![a-z])(ppv|peak|psd|fft)(?![a-z])|density"
    r"|narrow.?band|/ ?√?hz"
)


class Scale(NamedTuple):
    """A value is so many times `size`, or so many `decibels` above it. `size` is in the SI `unit`."""

    unit: str
    size: float
    decibels: bool


VDB = Scale(VELOCITY, 25.4e-9, True)


def _plain(text: str) -> str:
    text = " ".join(narrow(text).casefold().replace("_", " ").split())
    text = re.sub(r"micro-? ?(?=inch)", "μ", text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return re.sub(r"/sec(?:ond)?", "/s", re.sub(r"inch(?:es)?", "in", text))


def _scale(size: float, unit: str, *, decibels: bool) -> Scale:
    if unit.endswith("g"):
        size *= {"g": 1, "mg": 1e-3, "μg": 1e-6, "ug": 1e-6}[unit]
        unit = "g"
    wanted = ACCELERATION if says(r"2$|^g", unit) else VELOCITY if "/" in unit else LENGTH
    return Scale(wanted, float(f"{size * unit_factor(unit, wanted):.12g}"), decibels)


def stated_scale(text: str, *, in_title: bool = False) -> Scale | None:
    """The one that a text states in full. In a title, a bare unit counts only after the word "unit"."""
    text = _plain(text)
    if found := re.search(_REFERENCE, text):
        size = float(found["factor"] or found["plain"] or 1) * 10.0 ** int(found["power"] or 0)
        if not size:
            raise InputError(f'has a reference of zero in "{text[:60]}"')
        return _scale(size, found["unit"], decibels=True)
    if says(_DECIBELS, text) and says(r"(?<![a-z])ref?\b", text):
        raise InputError(f'has a reference that is not known in "{text[:60]}"; write it as dB re 1e-9 m/s')
    if says(r"(?<![a-z])vdb", text):
        return VDB
    if says(_DECIBELS, text):
        # JIS C 1510 fixes the reference of the level that has this name.
        return Scale(ACCELERATION, 1e-5, True) if "振動加速度レベル" in text else None
    lead = r"(?:units?|単位)[ :=(]*" if in_title else r"(?:^|[(\[]|(?<=[a-z]) )(?:rms,? )?"
    found = re.search(rf"{lead}({_UNIT})(?:,? rms)?(?:[)\]]|$)", text)
    return _scale(1, found[1], decibels=False) if found else None


def says_decibels(text: str) -> bool:
    return says(_DECIBELS, _plain(text))


def check_titles(text: str) -> None:
    """Refuse titles that speak of weighted or peak levels.

    Where the heading has its own unit, only these plain words tell against it.
    """
    weighted = r"(?<![a-z])(a|c|w[bdkmg]|kb)[- ]weight(ed|ing)"
    if found := re.search(rf"{weighted}|peak (levels?|values?|velocit(y|ies)|hold)", _plain(text)):
        raise InputError(f'says "{found[0]}"; it must list the unweighted root mean square of each band')


def check_band_levels(text: str) -> None:
    """Refuse a weighted level, a peak or a density, which cannot be turned into the level of a band."""
    if found := re.search(_NOT_BAND_LEVELS, _plain(text)):
        raise InputError(f'says "{found[0]}"; it must list the unweighted root mean square of each band')
