"""Faults in a case, worded for the person who typed it."""

import json
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from tunnelkit.case.table import CaseTable, Fault, Key, dotted, too_long
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line

_EXPECTED = {
    "model_type": "must be a table",
    "tuple_type": "must be a list; a list of tables is written with [[double brackets]]",
    "string_type": "must be text, in quotes",
    "bool_type": "must be true or false",
}


class CaseError(InputError):
    """Every fault of a case; `faults` has a line for each, and `located` has their keys, where known."""

    def __init__(self, source: str, faults: Iterable[str], located: Iterable[Fault] = ()) -> None:
        self.source = source
        self.faults = tuple(faults)
        self.located = tuple(located)
        super().__init__(source, self.faults)

    def __str__(self) -> str:
        count = f"{len(self.faults)} fault{'s' if len(self.faults) > 1 else ''}"
        return "\n  ".join([f"{self.source}: {count}", *self.faults])


def describe(fault: Fault, data: Any) -> str:
    """The key, its value as typed where it has one, and the problem."""
    shown = ""
    try:
        for part in fault.key:
            data = data[part]
    except (LookupError, TypeError):
        pass
    else:
        if not isinstance(data, dict):
            typed = (
                str(data) if isinstance(data, float) else json.dumps(data, ensure_ascii=False, default=str)
            )
            shown = f" = {typed[:77]}{'…' if len(typed) > 77 else ''}"
    return one_line(f"{dotted(fault.key) or 'case'}{shown}: {fault.problem}")


def keys_of(root: type[CaseTable], key: Key) -> dict[str, type[CaseTable]]:
    """The keys that the table at `key` may hold, each with the kind of table that defines it."""
    tables = [root]
    for part in key:
        if isinstance(part, str):
            tables = [
                inner for table in tables if part in table.model_fields for inner in table.subtables(part)
            ]
    return {name: table for table in tables for name in table.model_fields}


def _homes(name: str, table: type[CaseTable], key: Key = ()) -> Iterator[str]:
    if name in table.model_fields and key[-1:] != ("overrides",):
        yield f"[{dotted(key)}]" if key else "the top of the file, before any table"
    for field in table.model_fields:
        for inner in table.subtables(field):
            yield from _homes(name, inner, (*key, field))


def _unknown(root: type[CaseTable], key: Key) -> str:
    known = list(keys_of(root, key[:-1]))
    name = str(key[-1])
    problem = "unknown key"
    if homes := list(_homes(name, root)):
        problem += f" here (it belongs in {' or '.join(homes)})"
    lower = name.lower()
    nearest = get_close_matches(lower, known, n=1) or [field for field in known if lower and lower in field]
    return f"{problem}; did you mean {nearest[0]}?" if nearest else f"{problem}; allowed: {', '.join(known)}"


def _missing(root: type[CaseTable], key: Key) -> str:
    name = str(key[-1])
    if name == "format":
        return "is missing; begin the file with format = 1"
    table = keys_of(root, key[:-1]).get(name)
    quantity = table.quantity(name) if table else None
    return f"is missing; allowed: {quantity.allowed}" if quantity else "is missing"


def schema_faults(root: type[CaseTable], error: ValidationError) -> Iterator[Fault]:
    for found in error.errors():
        *path, last = found["loc"] or ("()",)
        kind = found["type"]
        context = found.get("ctx", {})
        key = tuple(part for part in (*path, last) if not str(part).startswith("("))
        if kind == "extra_forbidden":
            key = (*(part for part in path if not str(part).startswith("(")), last)
            yield Fault(key, _unknown(root, key))
        elif kind == "missing":
            yield Fault(key, _missing(root, key))
        elif kind == "value_error":
            yield Fault(key, str(context["error"]))
        elif kind == "literal_error":
            yield Fault(key, "must be " + context["expected"].replace("'", '"'))
        elif kind == "too_long":
            yield Fault(key, too_long(len(found["input"]), context["max_length"]))
        else:
            yield Fault(key, _EXPECTED.get(kind, found["msg"]))
