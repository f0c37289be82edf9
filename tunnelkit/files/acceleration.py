"""Finding the unit of an acceleration in a file's heading or titles. It is never guessed."""

import re
from pathlib import Path

from tunnelkit.checks import InputError
from tunnelkit.files.headings import bracketed
from tunnelkit.files.units import unit_factor

_SPELT = r"(?<![a-z/])(gal|(?:[cm]?m|in|ft)/s(?:ec)?(?:\^?2|/s(?:ec)?))(?![a-z])"
_GRAVITY = r"(?:[(\[_]|\bunits?\s*(?:of|[:=])|単位\s*[:=]?|\bin\s|\bacc\w*\s)\s*g(?![\w/])|^g$"
# "0.1 gal" in brackets, or "cm/s2/10": the unit alone would be wrong by the factor.
_SCALED = rf"[(\[][\sx×*]*[\d.][\d.e^\s*×-]*(?:{_SPELT}|g\b)|{_SPELT}\s*[/*×x]\s*\d"
EXAMPLES = '"Gal", "g" or "m/s2"'


def stated_units(text: str) -> set[str]:
    text = re.sub(_SCALED, " ", text.lower().replace("ガル", "gal"))
    found = [*re.findall(_SPELT, text), *("g" for _ in re.findall(_GRAVITY, text, re.MULTILINE))]
    return {"Gal" if unit == "gal" or unit.startswith("cm") else re.sub("/.*", "/s2", unit) for unit in found}


def to_si(unit: str, path: Path) -> float:
    try:
        return unit_factor(unit, "m/s^2")
    except InputError as error:
        raise InputError(
            f'{path}: unit = "{unit}" {error}; allowed: an acceleration, such as {EXAMPLES}'
        ) from None


def _check_multiple(path: Path, given: str, text: str) -> None:
    """A file in 0.1 gal or in mg is not in gal or in g."""
    for found in re.finditer(rf"{_SCALED}|[(\[](?:%\s*|[mμu])(?:g|gal)[)\]]|[(\[]g\s*/\s*\d", text.lower()):
        base = stated_units(re.sub(r"^[^a-z]*(e[^a-z]*)?|^.[mμu](?=g)", "", found[0])) or {"g"}
        base = {"Gal"} if "gal" in found[0] else base
        if any(abs(to_si(given, path) / to_si(unit, path) - 1) < 1e-9 for unit in base):
            raise InputError(
                f'{path}: unit = "{given}", but the file states a multiple, "{found[0].strip("()[] ")}";'
                " convert its values, and correct its heading"
            )


def choose_unit(path: Path, given: str | None, heading: str, titles: list[str]) -> str:
    """The unit that the user gave, or the one that the file states; they must not disagree."""
    own = bracketed(heading) if re.search(r"\w", bracketed(heading)) else ""
    if re.fullmatch(r"[cm]?m(/s(ec)?)?|kine", own.lower()):
        raise InputError(f'{path}: has "{own}" in its heading, which is not a unit of acceleration')
    stated = stated_units(heading) or (set() if own else stated_units("\n".join(titles)))
    if given is not None:
        if stated and all(abs(to_si(given, path) / to_si(unit, path) - 1) > 1e-9 for unit in stated):
            raise InputError(f'{path}: unit = "{given}", but the file states {" and ".join(sorted(stated))}')
        if not stated:
            _check_multiple(path, given, heading)
        return given
    if len(stated) == 1:
        return stated.pop()
    problem = f"states several units ({', '.join(sorted(stated))})" if stated else "states no unit"
    if own and not stated:
        problem = f'has "{own}" in its heading, which is not a known unit of acceleration'
    raise InputError(f"{path}: {problem}; give unit, such as {EXAMPLES}")
