"""Numbers and users' text as they are printed."""

import re
import unicodedata

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _decimal(value: float, digits: int, trim: bool) -> tuple[str, int]:
    """A value's digits and its power of ten, which is 0 where plain notation reads well."""
    if value == 0:
        return "0", 0
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if -3 <= power < 6:
        # A whole number keeps four figures at least: 1482, not 1480.
        rounded = float(f"{value:.{max(digits, 4) - 1}e}") if power >= digits else value
        mantissa, power = f"{rounded:.{max(0, digits - 1 - power)}f}", 0
    if trim and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa, power


def figures(value: float, digits: int = 4, *, trim: bool = False) -> str:
    """`value` to so many significant figures; `trim` drops trailing zeros."""
    mantissa, power = _decimal(value, digits, trim)
    return f"{mantissa}×10{str(power).translate(_SUPERSCRIPT)}" if power else mantissa


def fixed(value: float, greatest: float, digits: int = 4) -> str:
    """`value` with the decimals that give the `greatest` of its column so many figures."""
    power = int(f"{greatest:.{digits - 1}e}".split("e")[1])
    return f"{value:z.{max(0, digits - 1 - power)}f}"


def tex_figures(value: float, digits: int = 4) -> str:
    """The value to so many significant figures, as TeX for an equation."""
    mantissa, power = _decimal(value, digits, trim=True)
    return rf"{mantissa}{{\times}}10^{{{power}}}" if power else mantissa


def as_given(value: float) -> str:
    """An input, with the figures that a user would have typed."""
    return figures(value, 6, trim=True)


def in_full(value: float) -> str:
    """A number for a message, to six figures; but a whole number has all of its digits."""
    return f"{value:z.0f}" if abs(value) < 1e15 and value == int(value) else f"{value:g}"


def one_line(text: str) -> str:
    """`text` with no line break and no control character that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+", " ", text)


def width(text: str) -> int:
    """The width of a text in a terminal's columns, of which a Japanese character takes two."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def wrapped(text: str, columns: int, *, whole_words: bool = True) -> list[str]:
    """Lines of at most so many `columns`. Japanese may break anywhere."""
    lines = [""]
    for piece in re.findall(rf"[!-\u2fff]{{1,{columns}}}|." if whole_words else ".", one_line(text)):
        if width(lines[-1] + piece) > columns:
            lines.append("")
        lines[-1] += piece if lines[-1] else piece.lstrip()
    return [line.rstrip() for line in lines]
