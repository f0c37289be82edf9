"""Telling the heading of columns of numbers from a title that happens to have as many words."""

import re
from itertools import zip_longest
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.multiples import check_factor
from tunnelkit.files.numerals import is_numeral
from tunnelkit.files.separators import SEPARATORS, split_line

TIME = r"time|時間|時刻|^(t|sec(ond)?s?|zeit|temps|tiempo|tempo|秒)(?![^\W_])|^s$"
MILLISECONDS = r"ms(?:ec|ek)?s?|milli-?s[a-zé]*|ミリ秒|毫秒"
PERIOD = r"p[eé]r[ií]od|周期|週期|^tn?(?![^\W_])"
FREQUENCY = r"fr[eé]q|frecuen|^f\b|\bhz\b|振動数|周波数|頻率|^(ω|omega)\b|rad/s(ec)?\b"
ACCELERATION = r"acc(?!u)|aceler|beschl|加速度"
INDEX = r"^(no|index|step)\b(?!\W*\d)|^#$|番号|^(samples?|nr|序號)[ .#]*(no\.?|number)?$"
NOT_ACCELERATION = (
    r"(?<![a-z])(vel|disp|geschw|vitesse|verschieb|weg\b|d[eé]placem|spostam|desplaz)|変位|位移|(?<!加)速度"
)
REMARKS = r"^(remarks?|notes?|comments?|memo|備考)$"
AXIS = f"{TIME}|{PERIOD}|{FREQUENCY}"
_COMPONENT = (
    r"^(n-?s|e-?w|u-?d|[a-z]|up|[hb][nlgh][enz]|ch|col|comp|wave|case)[-_.]?\d*(?![a-z\d.])|^a_?[xyzg]$"
)
_COLUMN = rf"{AXIS}|{ACCELERATION}|{INDEX}|{NOT_ACCELERATION}|{REMARKS}|{_COMPONENT}|^p?s[avd]\b|load|荷重"
_COLUMN += r"|^(north|east|vert)|南北|東西|上下|垂直|成分|\S\s*[(\[]\D[^)\]]*[)\]]$"
_UNIT = r"-?|[(\[].*[)\]]|m?s(ec)?|秒|g|gal|ガル|kine|hz|%|°|[kcm]?m"
_UNIT += r"|(?:[cm]?m|in|ft)/s\S*|[kmg]?pa|(?:[km]?n|tf)(/\S+)?"
_UNIT += r"|[mμ]g(al)?|[μun]m/s\S*|[x×]?[\d.^-]+ ?(gal|g|[cm]?m/s\S*)|deg(ree)?s?|ft|in|[pk]s[if]|pcf"
_UNIT += r"|feet|inch(es)?|(?:centi|milli|kilo)?met(?:er|re)s?"
_UNIT += r"|(?:k?gf?|t|kips?|lbf?)/(?:[cm]?m|ft|in)\S*"
_PROSE = r"of|at|in|the|for|and|from|history|histories|series|record|spectrum|data|.*[=:].*"
_RULE = r"[-=_*#+|\s,;]+"


def says(pattern: str, cell: str) -> bool:
    return bool(re.search(pattern, cell, re.IGNORECASE))


def bracketed(cell: str) -> str:
    """What stands in brackets at the end of a heading, which is its unit if it has one."""
    found = re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$", cell)
    return found[1].strip() if found else ""


def seconds(heading: str, path: Path) -> float:
    """The seconds in one unit of a column of times or periods."""
    other = r"(?:[μunc]s(?:ec)?|(?:micro|mikro|nano)\w+|min(?:ute|s)?\w?|h|hrs?|hours?|分|微秒|マイクロ秒)"
    counted = r"samples|steps|counts|ticks"
    multiple = r"(?!1 ?m?s)[\d.,x×*/ ^-]*\d[\d.,e*/ ^-]*m?s(?:ec)?"
    pattern = rf"(?:[(\[_/]| in )\s*({other}|{counted}|{multiple})\s*(?:[)\]]|$)"
    if found := re.search(pattern, heading, re.IGNORECASE):
        raise InputError(f'{path}: has "{found[1]}" in its heading; times must be in s or ms')
    check_factor(heading, path)
    return 1e-3 if says(rf"(?:(?<![a-z])|(?<=time))(?:{MILLISECONDS})(?![a-z])|ミリ秒|毫秒", heading) else 1.0


def names_columns(cells: list[str]) -> bool:
    """Whether every cell is a usual name of a column, or has a unit."""
    return bool(cells) and all(says(_COLUMN, cell) for cell in cells)


def is_unit(cell: str) -> bool:
    return bool(re.fullmatch(_UNIT, cell, re.IGNORECASE))


def _readings(line: str, separator: str) -> list[tuple[list[str], bool]]:
    """Each way to cut the line, and whether it cuts at single spaces, as it would cut any sentence."""
    line = re.sub(r"^ *(?:[#%!]+|//) *(?=[^,;\t])", "", line)
    marks = [mark for mark in dict.fromkeys(separator + SEPARATORS) if mark != " " and mark in line]
    readings = [(split_line(line, mark), False) for mark in marks]
    if separator == " " or not marks:
        words = split_line(line, " ")
        readings += [(words, True), (re.split(r"\s{2,}", line.strip()), True)]
        if bracketed(line):
            readings.append((re.findall(r"[^\s()\[\]][^()\[\]]{0,60}[(\[][^()\[\]]*[)\]]", line), True))
        if words[0].endswith(":"):
            readings.append(([word.rstrip(",;") for word in words[1:]], True))
    return readings


def _is_heading(cells: list[str], spaced: bool, adjacent: bool) -> bool:
    if spaced and any(re.fullmatch(_PROSE, cell, re.IGNORECASE) and not bracketed(cell) for cell in cells):
        # A spectrum's heading may hold its damping.
        return len(cells) == 2 and says(PERIOD, cells[0]) and "=" not in cells[0]
    if says(f"{AXIS}|{INDEX}", cells[0]) and not says("[=:]", cells[0]):
        return adjacent or names_columns(cells)
    if spaced or not adjacent:
        # Proper names alone cannot mislead the choice of a column, as one "acc" or "NS" among them would.
        proper = not any(says(_COLUMN, cell) or is_unit(cell) or is_numeral(cell) for cell in cells)
        return names_columns(cells) or (adjacent and proper)
    return any(says(AXIS, cell) for cell in cells[1:]) or not any(
        is_numeral(cell) or says("[=:]", cell) for cell in cells
    )


def _joined(upper: str, cells: list[str], separator: str) -> list[str]:
    """Join the `upper` row of a heading to the `cells` of its lower row.

    A name that was merged over several columns stands only in the first.
    """
    names = split_line(upper, separator) if separator != " " else upper.split()
    if not 2 <= len(names) <= len(cells) or (separator == " " and len(names) < len(cells)):
        return cells
    if not all((says(_COLUMN, x) or is_unit(x)) and not says(r"[=:]", x) for x in names if x):
        return cells
    joined = []
    name = ""
    for own, cell in zip_longest(names, cells, fillvalue=""):
        name = own or ("" if says(AXIS, name) or says(AXIS, cell) or is_unit(name) else name)
        if is_unit(cell) and not says(_COLUMN, cell) and not is_unit(name):
            cell = f"({cell})" if cell and not bracketed(cell) else cell
        unit = name.strip("()[]-") if is_unit(name) else bracketed(name)
        words = "" if is_unit(name) else re.sub(r"\s*[(\[][^()\[\]]+[)\]]$", "", name)
        # The lower name leads, since the time and the number of a sample are known by their start.
        parts = [cell, words] if says(f"{AXIS}|{INDEX}", cell) and not bracketed(cell) else [words, cell]
        joined.append(
            " ".join(filter(None, [*parts, f"({unit})" if unit not in ("", bracketed(cell)) else ""]))
        )
    return joined


def find_heading(titles: list[str], separator: str, width: int) -> list[str]:
    """A cell for each column, with its unit in brackets if a row of units follows; or no cells."""
    titles = [line for line in titles[-10:] if not re.fullmatch(_RULE, line)]
    if width == 1:
        last = titles[-1].strip(' \t#",;') if titles else ""
        named = last and (len(last.split()) == 1 or bracketed(last)) and not says(r"=|[(\[]\d+[)\]]$", last)
        return [last] if named else []
    units: list[str] = []
    for above, line in enumerate(reversed(titles)):
        for cells, spaced in _readings(line, separator):
            if not above and any(cells) and all(map(is_unit, cells)) and width - 1 <= len(cells) <= width:
                if len(cells) == width or not spaced:
                    units = [cell.strip("()[]-") for cell in cells] + [""] * (width - len(cells))
                    break
            elif len(cells) == width and _is_heading(cells, spaced, above == bool(units)):
                if above + 1 < len(titles):
                    cells = _joined(titles[-above - 2], cells, separator)
                pairs = zip(cells, units or [""] * width, strict=True)
                return [f"{name} ({unit})" if unit else name for name, unit in pairs]
    return [f"({unit})" if unit else "" for unit in units]
