"""Keys and choices in any letter case or width are those of the schema."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from tunnelkit.case.table import CaseTable
from tunnelkit.files.sheet import plain


@cache
def _keys(table: type[CaseTable]) -> dict[str, tuple[dict[str, str], list[type[CaseTable]]]]:
    return {
        key: ({word.casefold(): word for word in table.choices(key)}, table.subtables(key))
        for key in table.model_fields
    }


def respelt(data: Any, tables: Sequence[type[CaseTable]]) -> Any:
    """A copy of `data`, which is for one of the `tables`, with its keys and choices spelt as the schema has
    them.

    What is not recognised is left for the schema to refuse.
    """
    if isinstance(data, list | tuple):
        return [respelt(item, tables) for item in data]
    if not (isinstance(data, Mapping) and tables):
        return data
    known = {key: entry for table in tables for key, entry in _keys(table).items()}
    found = dict[str, Any]()
    for typed, value in data.items():
        key = plain(typed).lower() if isinstance(typed, str) and typed not in known else typed
        if key not in known or key in found or (key != typed and key in data):
            found[typed] = value
            continue
        choices, inner = known[key]
        if isinstance(value, str):
            found[key] = choices.get(plain(value).casefold(), value) if choices else value
        elif key == "assumed" and isinstance(value, list):
            found[key] = [name.lower() if isinstance(name, str) else name for name in value]
        else:
            found[key] = respelt(value, inner)
    return found
