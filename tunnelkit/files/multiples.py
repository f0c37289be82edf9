"""Factors that headings and titles put on a unit, as in "0.1 gal" or "Load x10 (kN/m)"."""

import re
from pathlib import Path

from tunnelkit.core.checks import InputError

FRACTION = r"10\s*(?:\^|\*\*)\s*[-+]?\d\d?|10-\d|1(?:\.0*)?e[-+]?\d\d?|1\s*/\s*10{1,9}|0[.,]0{0,9}1"
POWER = rf"(?:{FRACTION}|10{{1,9}})(?![\d.]|,\d)"
"""Matches a power of ten. Another factor, as in "Kobe x1.5", tells how the wave was made."""
_RATE = r" ?(?:hz|sps)"
"""Matches the unit of a sampling rate, as in "Acc X 100Hz", where the number is no factor."""
_DECLARED = r"(?:\bunits?\b\s*(?:of|are|[(\[:=,;\t])|単位|單位|\b(?:einheit|unité|unidad|unità)\w*)"
_RAW = r"(?:^|[(\[_]| in )\s*(?:(?:raw |adc |digital )?counts?|cts|cnts?|digits?|lsb|adu"
_RAW += r"|bits?|(?:milli)?volts?|[mμ]v|カウント値?)\s*(?:[)\]]|$)"


def declared(titles: list[str]) -> list[str]:
    """What follows each "Unit:", up to the next key."""
    found = re.findall(rf"{_DECLARED}[ \t:=,;\"]*(.*)", "\n".join(titles), re.IGNORECASE)
    return [re.split(r"[\s,;]+[^\s,;]+ ?[:=]", text[:200])[0].strip(' \t,;"') for text in found]


def check_calibrated(texts: list[str], path: Path) -> None:
    """Refuse values in an instrument's raw output. They need a factor, which no `unit` gives."""
    for text in texts:
        if found := re.search(_RAW, text, re.IGNORECASE):
            raise InputError(
                f'{path}: states "{found[0].strip("()[]_ ")}", an instrument\'s raw output;'
                " convert its values, and correct its heading"
            )


def size(factor: str) -> float:
    """The value of a `POWER`, or of a plain number."""
    factor = re.sub(r"^10(?:\^|\*\*|(?=-))", "1e", re.sub(r"\s", "", factor)).replace(",", ".")
    above, _, below = factor.partition("/")
    return float(above) / float(below or 1)


def refuse_multiple(found: str, path: Path) -> InputError:
    return InputError(
        f'{path}: states a multiple, "{found.strip("()[]_ ")}"; convert its values, and correct its heading'
    )


def check_factor(text: str, path: Path) -> None:
    """Refuse a factor that stands apart from the unit, or after it. It may or may not have been applied."""
    if found := re.search(
        rf"(?:(?<![a-z])x|[×÷]|(?<!\*)\*|(?<!\d)/)\s*{POWER}(?!{_RATE})", text, re.IGNORECASE
    ):
        raise refuse_multiple(found[0], path)
