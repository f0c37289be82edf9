"""New values in a TOML file that keeps its comments and its layout."""

import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

import tomli_w
import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable

from tunnelkit.files.toml import STRING_OR_COMMENT, narrowed

_HEADING = r"[ \t]*\[\[?[\w. \t]+\]\]?[ \t]*(?:#.*)?\n"
_MARK = "#\ue000"
"""Marks a comment that has been moved under its heading for a while.

Above the heading, tomlkit would take it for the previous table's.
"""


def _marked(text: str) -> str:
    def move(found: re.Match[str]) -> str:
        return found[2] + "".join(_MARK + line for line in found[1].splitlines(keepends=True))

    return re.sub(rf"(?m)^((?:[ \t]*#.*\n)+)({_HEADING})", move, text)


def _unmarked(text: str) -> str:
    return re.sub(rf"(?m)^({_HEADING})((?:{_MARK}.*\n)+)", r"\2\1", text).replace(_MARK, "")


def _same(old: Any, new: Any) -> bool:
    """Whether two values are equal. Unlike ==, this tells true from 1."""
    return json.dumps(old, sort_keys=True, default=str) == json.dumps(new, sort_keys=True, default=str)


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)


def _inline(value: Any) -> Any:
    if isinstance(value, Mapping):
        (table := tomlkit.inline_table()).update({key: _inline(item) for key, item in value.items()})
        return table
    return [_inline(item) for item in value] if isinstance(value, list) else value


def _merge_entries(tables: AoT, new: list[Any]) -> None:
    """Update an array of tables in place to match `new`.

    An entry is known by its name, so that removing a layer does not hand its comments to the next.
    """
    before, after = (
        [str(entry.get("name") or sorted(entry.items())) for entry in entries]
        for entries in (tables.unwrap(), new)
    )
    for _, start, end, first, last in reversed(SequenceMatcher(None, before, after, False).get_opcodes()):
        shared = min(end - start, last - first)
        for index in reversed(range(start + shared, end)):
            del tables[index]
        for offset, entry in enumerate(new[first:last]):
            if offset < shared:
                _merge(tables[start + offset], entry)
            else:
                tables.insert(start + offset, entry)


def _merge(table: Any, new: Mapping[str, Any]) -> None:
    typed = {key.lower(): key for key in table}
    for key in [key for key in table if key not in new and key.lower() not in new]:
        del table[key]
    for name, value in new.items():
        key = name if name in table else typed.get(name, name)
        old = table.get(key)
        if key in table and _same(old.unwrap() if hasattr(old, "unwrap") else old, value):
            continue
        if isinstance(old, AoT) and _is_tables(value):
            _merge_entries(old, value)
        elif isinstance(old, Mapping) and isinstance(value, Mapping) and not isinstance(old, InlineTable):
            _merge(old, value)
        else:
            table[key] = _inline(value) if key in table and not isinstance(old, AoT) else value


def _lowered(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key.lower(): _lowered(item) for key, item in value.items()}
    return [_lowered(item) for item in value] if isinstance(value, list) else value


def rewritten(text: str, data: Mapping[str, Any]) -> str:
    """`text` with the values of `data`. A comment goes only with the key or the table that it stands by.

    Where the layout cannot be kept, the values are written afresh under all the comments.
    """
    text = narrowed(text).replace("\r\n", "\n")
    with suppress(TOMLKitError, ValueError, LookupError, TypeError):
        _merge(document := tomlkit.parse(_marked(text)), data)
        written = _unmarked(tomlkit.dumps(document))
        if text and _same(_lowered(tomllib.loads(written)), _lowered(data)):
            return written
    comments = [part for part in re.findall(STRING_OR_COMMENT, text, flags=re.DOTALL) if part[0] == "#"]
    return "".join(f"{comment}\n" for comment in comments) + tomli_w.dumps(data)
