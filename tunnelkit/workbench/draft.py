"""A case being edited: its tables as typed, and the files that they name."""

import copy
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from tunnelkit.analyses.catalogue import Case, parse_case
from tunnelkit.analyses.saving import case_text, save_case
from tunnelkit.case import schema
from tunnelkit.case.faults import keys_of
from tunnelkit.case.folder import Folder
from tunnelkit.case.loading import read_tables
from tunnelkit.case.table import Key, put
from tunnelkit.case.water import WATER_TABLE
from tunnelkit.core.checks import InputError
from tunnelkit.files.logs import parse_log
from tunnelkit.files.toml import parse_toml
from tunnelkit.runtime.new_files import numbered
from tunnelkit.runtime.output_folder import digest


class Draft:
    """The case that is being edited. A file that the `earlier` draft saved may be loaded and saved again."""

    def __init__(self, path: Path, earlier: "Draft | None" = None) -> None:
        self.path = path
        (self.data, _) = read_tables(Case, path)
        self.typed, _ = Folder(path.parent).text(path.name)
        self.files: dict[str, bytes] = {}
        saved = earlier._saved if earlier else {}
        self._saved: dict[Path, bytes] = {name: text for name, text in saved.items() if name == path}

    def state(self) -> dict[str, Any]:
        """What a run depends on. A file's digest stands beside its name, since another may take the name."""
        state = copy.deepcopy(self.data)
        files = self._named_files(missing_ok=True)
        for table, key in Case.file_keys(state):
            table[key] += f" ({digest(files.get(table[key], b''))[:8]})"
        return state

    @property
    def has_log(self) -> bool:
        return isinstance(ground := self.data.get("ground"), dict) and "file" in ground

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
        """Remove a table or an entry.

        A list goes with its last entry, since an empty one could not be seen or removed.
        """
        del self.at(key[:-1])[key[-1]]
        if self.at(key[:-1]) == []:
            self.remove(key[:-1])

    def text(self, key: Key) -> str:
        value = self.at(key[:-1]).get(key[-1], "")
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)

    def type_in(self, key: Key, text: str) -> None:
        """Set a key from the text that was typed.

        An empty text removes the key. What cannot be read is kept, for the case's check to name.
        """
        name = str(key[-1])
        table = keys_of(Case, key[:-1])[name]
        value = text.strip()
        if not value and self.at(key[:-1]).get(name) != "":
            self.assume(key, False)
            self.at(key[:-1]).pop(name, None)
            return
        if table.quantity(name) or name in ("low", "high") or table.is_list(name) or table.is_switch(name):
            try:
                value = parse_toml(f"value = {value}", self.path)["value"]
            except InputError:
                value = text
        put(self.data, key, value)
        if key == WATER_TABLE:
            # A level would contradict dry ground.
            self.type_in(("ground", "dry"), "")

    def is_assumed(self, key: Key) -> bool:
        listed = self.at(key[:-1]).get("assumed")
        return isinstance(listed, list) and key[-1] in listed

    def assume(self, key: Key, assumed: bool) -> None:
        """Mark a value as assumed, or take the mark off. Only a value that is given can be marked."""
        table, name = self.at(key[:-1]), key[-1]
        if assumed and name in table and not self.is_assumed(key):
            table["assumed"] = [*(x if isinstance(x := table.get("assumed"), list) else ()), name]
        elif not assumed and self.is_assumed(key):
            table["assumed"] = [each for each in table["assumed"] if each != name]

    def _keep(self, name: str, content: bytes) -> str:
        """Keep a file's content under a name that the case does not use yet, and return that name."""
        used = {table[key] for table, key in Case.file_keys(self.data)}
        self.files[free := next(path.name for path in numbered(Path(name)) if path.name not in used)] = (
            content
        )
        return free

    def use_log(self, name: str, content: bytes) -> None:
        """Take the ground from a log.

        Of the old ground only the surcharge stays, since another site's water table or bedrock would override
        the log's.
        """
        parse_log(content, Path(name))
        kept = {key: value for key, value in self.data.get("ground", {}).items() if key == "surcharge"}
        if kept and self.is_assumed(("ground", "surcharge")):
            kept["assumed"] = ["surcharge"]
        self.data["ground"] = {"file": self._keep(name, content), **kept}

    def use_record(self, name: str, content: bytes) -> Key:
        name = self._keep(name, content)
        self.at(key := self.add(("motions",))).update(name=Path(name).stem[:30], record=name)
        return key

    def _named_files(self, missing_ok: bool = False) -> dict[str, bytes]:
        found = {}
        folder = Folder(self.path.parent)
        for name in (table[key] for table, key in Case.file_keys(self.data)):
            with suppress(*([InputError] if missing_ok else [])):
                found[name] = self.files[name] if name in self.files else folder.read(name)[0]
        return found

    def _parsed(self, data: dict[str, Any]) -> schema.Case:
        return parse_case(data, source=self.path.name, files=self._named_files(missing_ok=True))

    def case(self) -> schema.Case:
        return self._parsed(self.data)

    def site(self) -> schema.Case | None:
        """A case of the ground and the tunnel, or of the ground alone if the tunnel has a fault, or else
        None.
        """
        for names in (("ground", "tunnel"), ("ground",)):
            with suppress(InputError):
                return self._parsed({"format": 1} | {x: self.data[x] for x in names if x in self.data})
        return None

    def save(self, path: Path) -> None:
        """Save the case. It replaces only a file that this draft wrote, and that nobody has changed since."""
        files = self._named_files()
        if path.is_file() and path.read_bytes() == self._saved.get(path):
            path.write_bytes(case_text(self.data, files, path, self.typed).encode("utf-8"))
        else:
            save_case(self.data, files, path, self.typed)
        self._saved[path] = path.read_bytes()
