"""Finding the unit of an acceleration in a file's heading or titles. It is never guessed."""

import re
from math import isclose
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.headings import bracketed
from tunnelkit.files.multiples import (
    FRACTION,
    POWER,
    check_calibrated,
    check_factor,
    declared,
    refuse_multiple,
    size,
)
from tunnelkit.files.units import unit_factor

_SPELT = r"(?<![a-zμ/])(gal|(?:[cm]?m|in|ft)/s(?:ec)?(?:\^?2|/s(?:ec)?))(?![a-z])"
_GRAVITY = r"(?:[(\[_]|\bunits?\s*(?:of|[:=])|単位\s*[:=]?|\bin\s|\bacc\w*\s|\b(?:acc\w*|p?s?a|se)\s*/)"
_GRAVITY += r"\s*g(?![\w/])|^g$"
# "0.1 gal" in brackets, or "cm/s2/10": the unit alone would be wrong by the factor.
_SCALED = rf"[(\[][\sx×*]*[\d.][\d.e^\s*×/-]*(?:{_SPELT}|g\b)|{_SPELT}\s*[/*×x]\s*\d"
_BASE = r"(?P<base>gal|g|(?:[cm]?m|in|ft)/s2)(?![a-z\d])"
_PREFIXES = {"%": 1e-2, "d": 1e-1, "m": 1e-3, "milli": 1e-3, "μ": 1e-6, "u": 1e-6, "micro": 1e-6, "n": 1e-9}
_MULTIPLES = (
    rf"(?:^|[(\[])[\sx×*]*(?P<factor>{POWER}|\d+(?:\.\d+)?)[\s×*]*{_BASE}",
    rf"(?<![\d.,])(?P<factor>{FRACTION})[\s×*]*{_BASE}",
    rf"(?<![a-z])(?P<factor>%|milli|micro|[mμu](?=g)|[dμun](?=m/))[ -]?{_BASE}",
)
_OTHER_UNIT = r"[cm]?m(/s(ec)?)?|(in|ft|[μu]m)/s(ec)?|kine|kn(/m2?)?|[km]pa|rad/s\S*"
EXAMPLES = '"Gal", "g" or "m/s2"'


def _spelt(text: str) -> str:
    """The text in lower case, with m s-2, m / s**2 and their like spelt as m/s2."""
    squared = r"(?: ?/ ?s(?:ec)? ?(?:(?:\^|\*\*)?2|/ ?s(?:ec)?)|[ .·⋅*]?s(?:ec)?(?:\^|\*\*)?-2)(?![a-z])"
    return re.sub(rf"(m|in|ft){squared}", r"\1/s2", text.lower().replace("ガル", "gal"))


def stated_units(text: str) -> set[str]:
    text = re.sub(_SCALED, " ", _spelt(text))
    found = [*re.findall(_SPELT, text), *("g" for _ in re.findall(_GRAVITY, text, re.MULTILINE))]
    return {"Gal" if unit == "gal" or unit.startswith("cm") else re.sub("/.*", "/s2", unit) for unit in found}


def without_quantities(title: str) -> str:
    """The title without any acceleration that it quotes, such as "300 gal".

    A declared multiple of a unit stays.
    """
    if declared([title]):
        return title
    return re.sub(rf"(?<![\w.,(\[×^/-])\d[\d.,]* ?{_SPELT}", " ", _spelt(title))


def to_si(unit: str, path: Path) -> float:
    try:
        return unit_factor(unit, "m/s^2")
    except InputError as error:
        raise InputError(
            f'{path}: unit = "{unit}" {error}; allowed: an acceleration, such as {EXAMPLES}'
        ) from None


def _is_multiple(path: Path, given: str | None, text: str) -> bool:
    """Whether the text states a multiple of a unit, such as 0.1 gal or mg.

    Such a file is not in gal or in g, and is refused unless the `given` unit has that same size.
    """
    text = _spelt(text)
    for found in filter(None, (re.search(form, text) for form in _MULTIPLES)):
        factor = _PREFIXES.get(found["factor"]) or size(found["factor"])
        # In "Kobe 0.1g (m/s2)", the first is the wave's peak.
        rest = text.replace(found[0], " ")
        # And in "Unit: g (9.81 m/s2)", the brackets explain the unit.
        explains = rest.startswith("g ") and isclose(factor * to_si(found["base"], path), 9.81, rel_tol=2e-3)
        if factor == 1 or stated_units(rest) or explains:
            continue
        if given is None or not isclose(to_si(given, path), factor * to_si(found["base"], path)):
            raise refuse_multiple(found[0], path)
        return True
    check_factor(text, path)
    if after := re.search(rf"(?:{_SPELT}|(?<![a-z])g)\s*[/*×x]\s*\d+(?!\d| ?(?:hz|sps))", text):
        raise refuse_multiple(after[0], path)
    return False


def unknown_unit(heading: str) -> str:
    """What a heading has in the place of its unit, if that is no acceleration and no multiple of one."""
    own = bracketed(heading)
    if stated_units(heading) or any(re.search(form, _spelt(own)) for form in _MULTIPLES):
        return ""
    return own if re.search(r"[^\W\d]|%", own) else ""


def choose_unit(path: Path, given: str | None, heading: str, titles: list[str]) -> str:
    """The unit that the user gave, or the one that the file states; they must not disagree."""
    own = bracketed(heading) if re.search(r"\w", bracketed(heading)) else ""
    phrases = declared(titles)
    # Beside "Unit: gal", a "Depth unit: m" is for something else.
    others = [] if any(map(stated_units, phrases)) else phrases
    for name, place in [(own, "heading"), *((phrase.strip("()[]"), "title") for phrase in others)]:
        if not stated_units(heading) and re.fullmatch(_OTHER_UNIT, name.lower()):
            raise InputError(f'{path}: has "{name}" in its {place}, which is not a unit of acceleration')
    stated = stated_units(heading) or (set() if own else stated_units("\n".join(titles)))
    if given is not None and own and not stated:
        # Brackets such as (NS) hold no unit, and must not hide the one that a title declares.
        stated = stated_units("\n".join(f"unit: {phrase}" for phrase in phrases))
    if not stated and not own:
        phrases += re.findall(rf"[(\[][\sx×*]*(?:{FRACTION})[^()\[\]]*[)\]]", "\n".join(titles))
    if any(_is_multiple(path, given, text) for text in (heading, *phrases)):
        stated = set()
    if given is not None:
        if not stated:
            check_calibrated([heading, *phrases], path)
        if stated and all(abs(to_si(given, path) / to_si(unit, path) - 1) > 1e-9 for unit in stated):
            raise InputError(f'{path}: unit = "{given}", but the file states {" and ".join(sorted(stated))}')
        return given
    if len(stated) == 1:
        return stated.pop()
    problem = f"states several units ({', '.join(sorted(stated))})" if stated else "states no unit"
    if own and not stated:
        problem = f'has "{own}" in its heading, which is not a known unit of acceleration'
    raise InputError(f"{path}: {problem}; give unit, such as {EXAMPLES}")
