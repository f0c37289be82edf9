"""A sentence quotes a number of the program by naming its definition, so that the two cannot disagree.

`<=drive.face.SILO_RATIO>` is that constant of that module. Further names lead into a mapping, a sequence or a
class, as in `<=support.bounds.AIM.1>`. A form may follow a colon, as in `<=support.bounds.AIM.0:percent>`.
"""

import re
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from tunnelkit.core.formatting import as_given, figures

QUOTATION = re.compile(r"<=(?P<module>[a-z_.]+)\.(?P<name>[A-Z][\w. -]*)(?::(?P<form>\w+))?>")
_FORMS: dict[str | None, Callable[[float], str]] = {
    None: as_given,
    "percent": lambda value: as_given(100 * value),
    "megapascals": lambda value: figures(value / 1000, 3, trim=True),
    "decimal": str,
    "negated": lambda value: as_given(-value),
}


def _defined_value(module: str, name: str) -> float:
    found: Any = import_module(f"tunnelkit.{module}")
    for part in name.split("."):
        if isinstance(found, Mapping):
            found = found[part]
        else:
            found = found[int(part)] if part.isdigit() else getattr(found, part)
    return float(found)


def with_numbers(entry: Any, spelt: Mapping[str, str]) -> Any:
    """A text, list or table with the present value in place of each quotation.

    The form `words` takes the number's spelling from `spelt`, and falls back on its figures. A module is
    imported only when a text that quotes it is asked for.
    """

    def number(quotation: re.Match[str]) -> str:
        value = _defined_value(quotation["module"], quotation["name"])
        if quotation["form"] == "words":
            return spelt.get(as_given(value), as_given(value))
        return _FORMS[quotation["form"]](value)

    if isinstance(entry, str):
        return QUOTATION.sub(number, entry)
    if isinstance(entry, list):
        return [with_numbers(each, spelt) for each in entry]
    return {key: with_numbers(each, spelt) for key, each in entry.items()}
