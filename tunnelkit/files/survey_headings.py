"""What the headings and the titles of a table of settlements say: quantity, unit, sign and date."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from tunnelkit.core.checks import InputError
from tunnelkit.files.dates import split_date
from tunnelkit.files.headings import says
from tunnelkit.files.sheet import plain, split_unit
from tunnelkit.files.surveys import Point

_AXIS = r"(the )?(tunnel )?(c/?\.?l\.?|cent(re|er)[ -]?(line)?|axis)"
COLUMNS = {
    "offset": rf"(transverse |lateral |horizontal )?offset( from {_AXIS})?|x|(transverse )?distance"
    rf"|(distance|dist\.?) (from|to) {_AXIS}|(トンネル)?(中心線?からの)?(水平距離|横断距離|距離|離れ|離隔)",
    "settlement": r"(cumulative |total |measured )?(surface |ground )?settlements?"
    r"|(累計|累積)?(地表面?)?沈下量?",
    "movement": r"(cumulative |total )?(vertical )?(displacement|movement)s?|(累計|累積)?(鉛直)?変位量?",
    "heave": r"heave|d[zh]|δ[zh]|level change|change in level|隆起量?",
    "level": r"(reduced )?levels?|elevations?|heights?|r\.?l\.?|標高|地盤高",
    "baseline": r"(base ?(line)?|initial)( level| elevation| reading)?|初期値|初期標高|初回",
    "date": r"(survey |reading )?date|date (of reading|of survey|read)|date ?(/|and |& )?time|timestamp"
    r"|(測定|計測|観測)?(日付?|日時|年月日)",
    "time": r"time|時刻",
    "stage": r"stage|段階",
    "name": r"name|id|(monitoring |survey )?(point|marker|stud|prism|sensor|target)( id| name| no\.?)?"
    r"|(計?測|観測|測定)点(名|番号| ?no\.?)?",
    "chainage": r"chainage|ch\.?|section|距離程|キロ程|断面",
}
"""The headings of each column."""
VALUES = ("settlement", "movement", "heave", "level")
NUMBERING = r"no\.?|#|station|番号"
"""Matches the headings of a column of numbers, which names the points unless another column does."""
UNUSED = (
    r"eastings?|northings?|record|surveyor|weather|天候|測定者|気温|温度"
    r"|(air |p)?temp(erature)?( ?c)?|batt(ery|v| ?volt\w*)?( min| avg)?"
)
"""Columns that have no bearing on a settlement."""
INCREMENT = (
    r"increment|since (the )?(last|previous)|from (the )?previous|(daily|weekly) (change|settlement)"
    r"|settlement rate|前回[比差と]|今回(沈下|変位)|日(沈下|変位)量|増分"
)
_LENGTH = r"(mm|cm|m|ft|in)"
_DATUM = r"\bm ?(?:a?od|asl|ahd|pd|nap|t\.?p\.?)(?![a-z])|(?<![a-z])t\.?p\.?[ +]*m\b"
_DOWN = r"(?:settle\w*|down\w*|沈下量?)"
_UP = r"(?:heave|(?<![a-z])up(?:wards?)?\b|隆起量?)"
# A bare sign counts only in brackets or beside a colon or an equals sign, since a title may hold a dash.
_PLUS = r"(?:positive|\+ve|plus|(?<![補修訂])正|プラス|\(\+\)|\+ ?[=:]|[=:] ?\+(?! ?\d))"
_MINUS = r"(?:negative|-ve|minus|負(?!荷)|マイナス|\(-\)|- ?[=:]|[=:] ?-(?! ?\d))"
_LINK = r"(?: |[=:(]|values?|readings?|is|are|as|for|means?|indicates?|denotes?|shown|を|は|が|側|値){0,8}"


class SurveyColumn(NamedTuple):
    """A column of readings, which may be those of one `date` or of one `point`.

    Its `kind` is one of `VALUES`, or is empty.
    """

    place: int
    kind: str
    unit: str
    date: str = ""
    point: Point | None = None


@lru_cache(maxsize=1024)
def name_and_unit(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit.

    The unit may stand in brackets, or after the name, as in settlement_mm. A datum is no unit.
    """
    name, unit = split_unit(re.sub(rf"(?:^|,? in |, |[_ /]){_LENGTH}$", r"(\1)", plain(heading)))
    unit = re.sub(_DATUM, "m", unit, flags=re.IGNORECASE)
    if stated_sign([unit]):
        unit = found[1] if (found := re.match(rf"{_LENGTH}\b", unit)) else ""
    return name.replace("_", " ").strip(), unit


def key_of(heading: str) -> str | None:
    name = name_and_unit(heading)[0]
    return next((key for key, names in COLUMNS.items() if re.fullmatch(names, name)), None)


def is_headed(pattern: str, heading: str) -> bool:
    return bool(re.fullmatch(pattern, name_and_unit(heading)[0]))


def dated_column(place: int, heading: str) -> SurveyColumn | None:
    date, rest = split_date(heading)
    if not date:
        date = split_date(split_unit(heading)[0])[0]
        rest = f"({split_unit(heading)[1]})"
    rest = re.sub(rf"(?i)\((\s*|{COLUMNS['baseline']})\)|\b(on|at)\b", "", rest).strip(" _")
    name, unit = name_and_unit(rest)
    kind = key_of(rest) or ""
    if date and (kind in VALUES or kind == "baseline" or not name):
        return SurveyColumn(place, kind if kind in VALUES else "", unit, date)
    return None


def stated_sign(texts: list[str]) -> Literal["down", "up"] | None:
    """The direction that is positive, if notes such as "negative = settlement" say so and agree."""
    direction = f"(?:{_DOWN}|{_UP})"
    sign = f"(?:{_PLUS}|{_MINUS})"
    pairs = re.findall(f"{direction}{_LINK}{sign}|{sign}{_LINK}{direction}", "\n".join(texts).casefold())
    downward = {says(_DOWN, pair) == says(_PLUS, pair) for pair in pairs}
    if len(downward) != 1:
        return None
    return "down" if downward.pop() else "up"


def check_titles(titles: list[str]) -> None:
    """Refuse titles of changes or of horizontal movements, over readings with no heading of their own."""
    text = "\n".join(titles)
    if (found := re.search(INCREMENT, text, re.IGNORECASE)) and not says("cumulative|累計|累積", text):
        raise InputError(f'says "{found[0]}"; it must list the whole movement since before the drive')
    found = re.search(r"(horizontal|lateral) (displacement|movement)|水平変位", text, re.IGNORECASE)
    if found and not says("vertical|settle|level|鉛直|沈下", text):
        raise InputError(f'says "{found[0]}"; it must list vertical movements')


def from_titles(titles: list[str]) -> tuple[str, str]:
    """The kind of reading and its unit, from such as "Levels (m)" or "Unit: mm". Either may be empty."""
    text = re.sub(_DATUM, "m", "\n".join(titles).casefold())
    text = re.sub(r"(alert|alarm|trigger|action|warning|water) levels?", "limit", text)
    between = r"(?: (?:readings|monitoring|survey|records?|results|data)|計測|測定|結果|一覧|表)*"
    named = {
        (kind, found["unit"])
        for kind in VALUES
        for found in re.finditer(
            rf"(?<![a-z])(?:{COLUMNS[kind]}){between}(?:\([-+]\))? ?"
            rf"(?:[(\[](?:(?:units?|単位)[ :]*)?|in |, ?)(?P<unit>{_LENGTH})(?![a-z/]| \w)",
            text,
        )
    }
    if len(named) == 1:
        return named.pop()
    lead = r"(?:units?|単位|(?:all|values|readings)(?: are)? in)"
    units = set(re.findall(rf"{lead}[ :=(]*{_LENGTH}(?![a-z/])", text))
    return "", units.pop() if len(units) == 1 else ""
