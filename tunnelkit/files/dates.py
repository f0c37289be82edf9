"""Dates as people and spreadsheets write them. Day-first against month-first is never guessed."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal, get_args

from tunnelkit.core.checks import InputError
from tunnelkit.files.numerals import narrow

DateOrder = Literal["day_first", "month_first", "year_first"]

_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925, "s": 1925}
"""The year before the first of each Japanese era."""
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_ERA_YEAR = rf"(?P<era>{'|'.join(_ERAS)}) ?(?P<year>\d\d?|元)"
_MONTH_AND_DAY = r" ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)(?: ?日)?"
_TIME = (
    r"(?: ?\((?:[月火水木金土日]|mon|tue|wed|thu|fri|sat|sun)\))?"
    r"(?:[t ,]*(?<!\d)(?P<hour>\d\d?)(?::(?=\d\d)|時)(?P<minute>\d\d)?分?(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r" ?(?P<half>[ap]m)?(?:z|[-+]\d\d:?\d\d)?)?"
)
_WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?[., ]+)?"
_FORMS = [
    re.compile(rf"(?<![a-z\d]){_WEEKDAY}{form}(?!\d){_TIME}", re.IGNORECASE | re.ASCII)
    for form in (
        _YEAR + _MONTH_AND_DAY,
        _ERA_YEAR + _MONTH_AND_DAY,
        rf"{_YEAR}(?P<month>[01]\d)(?P<day>[0-3]\d)",
        rf"{_YEAR}[-/. ]{_MONTH}[-/. ]{_DAY}",
        rf"{_DAY}[-/. ]*{_MONTH}[-/., ]*(?P<year>\d{{4}}|\d\d)",
        rf"{_MONTH}[- ]*{_DAY}[-, ]+{_YEAR}",
        r"(?P<first>\d\d?)[-/.](?P<middle>\d\d?)[-/.](?P<last>\d{4}|\d\d)",
    )
]
_SERIAL = re.compile(r"[3-6]\d{4}(\.\d+)?")
"""Matches a date from 1982 to 2091 that is written as Excel's count of days."""
_EXCEL_EPOCH = datetime(1899, 12, 30)


def _match(text: str) -> re.Match[str] | None:
    return next((found for form in _FORMS if (found := form.search(text))), None)


@lru_cache(maxsize=1024)
def split_date(cell: str) -> tuple[str, str]:
    """The date in a cell, which is empty if there is none, and the rest of its text."""
    text = " ".join(narrow(cell[:500]).split())
    if _SERIAL.fullmatch(text):
        return text, ""
    if found := _match(text):
        return found[0], f"{text[: found.start()]} {text[found.end() :]}".strip()
    return "", text


def _read(text: str, order: DateOrder) -> datetime | None:
    """The date that the text gives, or None if there is no such day.

    The `order` bears only on a date that does not show its own.
    """
    if _SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(seconds=round(86400 * float(text)))
    if not (found := _match(text)):
        return None
    parts = {name: value.lower() for name, value in found.groupdict().items() if value}
    if "first" in parts:
        names = {
            "day_first": ("day", "month", "year"),
            "month_first": ("month", "day", "year"),
            "year_first": ("year", "month", "day"),
        }[order]
        parts.update(zip(names, (parts["first"], parts["middle"], parts["last"]), strict=True))
    year = int(parts["year"].replace("元", "1"))
    if "era" in parts:
        year += _ERAS[parts["era"]]
    elif year < 100:
        year += 2000 if year < 70 else 1900
    month = _MONTHS.index(parts["month"]) + 1 if parts["month"] in _MONTHS else int(parts["month"])
    hour, minute, second = (int(parts.get(name, 0)) for name in ("hour", "minute", "second"))
    if "half" in parts:
        hour = hour % 12 + (12 if parts["half"] == "pm" else 0)
    # The end of a day, as a logger may write it, belongs to that day.
    if (hour, minute, second) == (24, 0, 0):
        hour, minute, second = 23, 59, 59
    try:
        return datetime(year, month, int(parts["day"]), hour, minute, second)
    except ValueError:
        return None


def order_in(heading: str) -> DateOrder | None:
    """The order that a heading such as "Date (dd/mm/yy)" states."""
    forms: dict[DateOrder, str] = {
        "day_first": "d+.m+.y+",
        "month_first": "m+.d+.y+",
        "year_first": "y+.m+.d+",
    }
    return next((order for order, form in forms.items() if re.search(rf"(?i)\b{form}\b", heading)), None)


def read_dates(texts: Iterable[str], order: DateOrder | None, remedy: str) -> dict[str, datetime]:
    """Read the dates of one table, and return each by its text.

    They share one order, which any of them may settle. The `remedy` says how to state the order.
    """
    orders: list[DateOrder] = [order] if order else list(get_args(DateOrder))
    by_order = {each: dict[str, datetime]() for each in orders}
    for text in dict.fromkeys(texts):
        for each in list(by_order):
            if date := _read(text, each):
                by_order[each][text] = date
            else:
                del by_order[each]
        if not by_order:
            raise InputError(
                f'"{text[:40]}" is not a date, or is not in the order of the others; write it as 2024-05-22'
            )
    first, *others = by_order.values()
    for other in others:
        for text, date in first.items():
            if other[text] != date:
                raise InputError(f'"{text}" could be {date:%Y-%m-%d} or {other[text]:%Y-%m-%d}; {remedy}')
    return first
