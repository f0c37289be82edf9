"""Finding the key that a dotted name such as `ground.layers[2].vs` means."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from tunnelkit.case.table import CaseTable, Key
from tunnelkit.core.checks import InputError
from tunnelkit.files.sheet import plain


def _entry(name: str, entry: str, data: Any) -> int:
    entries = data if isinstance(data, list | tuple) else []
    names = [plain(str(x.get("name", ""))).casefold() if isinstance(x, dict) else "" for x in entries]
    if re.fullmatch("[0-9]{1,4}", entry) and 1 <= int(entry) <= len(entries):
        return int(entry) - 1
    if entry in names and not re.fullmatch("[0-9]{1,4}", entry):
        if len(found := [str(n) for n, each in enumerate(names, 1) if each == entry]) > 1:
            raise InputError(f"{entry} names several of the case's {name}; give a number: {', '.join(found)}")
        return names.index(entry)
    raise InputError(f"{entry} must name one of the case's {name}, or be its number, 1 to {len(entries)}")


def find_key(text: str, root: type[CaseTable], tables: Mapping[str, Any]) -> tuple[Key, type[CaseTable]]:
    """The key in a case's `tables`, and the kind of table that defines it.

    An entry of a list is named by its number from 1, or by its name: motions.L2.zone_factor.
    """
    parts = [part.strip() for part in re.split(r"[.\[\]]+", plain(text).casefold()) if part.strip()]
    key = list[str | int]()
    kinds = [root]
    data: Any = tables
    while parts:
        name = parts.pop(0)
        known = {field: kind for kind in kinds for field in kind.model_fields}
        if name not in known:
            near = get_close_matches(name, known, n=1)
            hint = f"did you mean {near[0]}?" if near else f"allowed: {', '.join(known) or 'none'}"
            raise InputError(f"unknown key {name}; {hint}")
        table = known[name]
        data = data.get(name) if isinstance(data, dict) else None
        key.append(name)
        kinds = table.subtables(name)
        if parts and kinds and table.is_list(name):
            key.append(index := _entry(name, parts.pop(0), data))
            data = data[index]
    if not key or isinstance(key[-1], int):
        raise InputError("must end in a key")
    return tuple(key), table
