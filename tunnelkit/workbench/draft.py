"""A case being edited: its tables as typed, and the files that they name."""

import json
from collections.abc import Iterator
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from tunnelkit.analyses.catalogue import Case, parse_case
from tunnelkit.case import schema
from tunnelkit.case.faults import keys_of
from tunnelkit.case.folder import Folder
from tunnelkit.case.loading import read_tables
from tunnelkit.case.table import Key, put
from tunnelkit.checks import InputError
from tunnelkit.files.logs import parse_log
from tunnelkit.files.toml import parse_toml
from tunnelkit.workspace import numbered, save_case


class Draft:
    def __init__(self, path: Path) -> None:
        self.path, (self.data, _) = path, read_tables(Case, path)
        self.files: dict[str, bytes] = {}
        self._saved: dict[Path, bytes] = {}

    def at(self, key: Key) -> Any:
        return reduce(getitem, key, self.data)  # type: ignore[arg-type]

    def tables(self, key: Key = ()) -> Iterator[Key]:
        value = self.at(key)
        if isinstance(value, dict) and key:
            yield key
        for part in (
            value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
        ):
            yield from self.tables((*key, part))

    def additions(self) -> Iterator[Key]:
        """The tables that it lacks, and the lists that can take one more."""
        for key in ((), *self.tables()):
            for name, table in keys_of(Case, key).items():
                if table.subtables(name) and (
                    table.is_list(name) or not (name in self.at(key) or table.choices(name))
                ):
                    yield (*key, name)

    def add(self, key: Key) -> Key:
        parent, name = self.at(key[:-1]), str(key[-1])
        if keys_of(Case, key[:-1])[name].is_list(name):
            parent.setdefault(name, []).append({})
            return (*key, len(parent[name]) - 1)
        parent[name] = {}
        return key

    def remove(self, key: Key) -> None:
        del self.at(key[:-1])[key[-1]]

    def text(self, key: Key) -> str:
        value = self.at(key[:-1]).get(key[-1], "")
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)

    def type_in(self, key: Key, text: str) -> None:
        """An empty text removes the key. What cannot be read is kept, for the case's check to name."""
        name = str(key[-1])
        table, value = keys_of(Case, key[:-1])[name], text.strip()
        if not value:
            self.at(key[:-1]).pop(name, None)
            return
        if table.quantity(name) or table.is_list(name) or table.is_switch(name):
            try:
                value = parse_toml(f"value = {value}", self.path)["value"]
            except InputError:
                value = text
        put(self.data, key, value)

    def _keep(self, name: str, content: bytes) -> str:
        """Under a name that the case does not use yet."""
        used = {table[key] for table, key in Case.file_keys(self.data)}
        self.files[free := next(path.name for path in numbered(Path(name)) if path.name not in used)] = (
            content
        )
        return free

    def use_log(self, name: str, content: bytes) -> None:
        """Only the surcharge stays: another site's water table or bedrock would override the log's."""
        parse_log(content, Path(name))
        kept = {key: value for key, value in self.data.get("ground", {}).items() if key == "surcharge"}
        self.data["ground"] = {"file": self._keep(name, content), **kept}

    def use_record(self, name: str, content: bytes) -> Key:
        name = self._keep(name, content)
        self.at(key := self.add(("motions",))).update(name=Path(name).stem[:30], record=name)
        return key

    def _named_files(self) -> dict[str, bytes]:
        names, folder = (table[key] for table, key in Case.file_keys(self.data)), Folder(self.path.parent)
        return {name: self.files[name] if name in self.files else folder.read(name)[0] for name in names}

    def case(self) -> schema.Case:
        return parse_case(self.data, source=self.path.name, files=self._named_files())

    def save(self, path: Path) -> None:
        """It replaces only a file that it wrote itself, and that nobody has changed since."""
        files = self._named_files()
        if path.is_file() and path.read_bytes() == self._saved.get(path):
            path.unlink()
        save_case(self.data, files, path)
        self._saved[path] = path.read_bytes()
