"""The names of a case's tables, keys and choices, in the reader's language."""

import re
from dataclasses import dataclass
from html.entities import html5
from typing import Any

from tunnelkit.analyses.catalogue import Case
from tunnelkit.case import manual
from tunnelkit.case.table import CaseTable, Key
from tunnelkit.core.words import Words


def _without_tex(text: str) -> str:
    r"""The text with its TeX made plain, as a widget's label needs: $\gamma_c$ becomes γc."""
    text = re.sub(r"\\([A-Za-z]+)", lambda found: html5.get(f"{found[1]};", ""), text)
    return re.sub(r"\$([^$]*)\$", lambda found: re.sub(r"[_{}]", "", found[1]), text)


@dataclass(frozen=True)
class Labels:
    words: Words

    def __call__(self, key: str, /, **values: Any) -> str:
        """One of the workbench's own words."""
        return self.words(f"workbench.{key}", **values)

    def _first(self, key: Key, entry: str) -> Any:
        """The first wording of an `entry` that is found: in the key's analysis, in the labels, or in the
        inputs.
        """
        topics = [*(name for name in key[:1] if name in Case.ANALYSES), "labels", "inputs"]
        found = (f"{topic}.{entry}" for topic in topics)
        return next((self.words.entry(each) for each in found if self.words.has(each)), None)

    def name(self, key: Key) -> str:
        if len(key) == 1 and key[0] in Case.ANALYSES:
            return self.words(f"{key[0]}.title")
        own = self._first((), f"path.{'_'.join(part for part in key if isinstance(part, str))}")
        return _without_tex(own or self._first(key, f"key.{key[-1]}") or str(key[-1]))

    def field(self, table: type[CaseTable], key: Key) -> str:
        unit = manual.unit(table, str(key[-1]))
        return f"{self.name(key)} ({unit})" if unit else self.name(key)

    def choice(self, key: Key, word: str) -> str:
        if word in ("true", "false"):
            return self.words(f"labels.switch.{word}")
        choices = self._first(key, f"choice.{str(key[-1]).removeprefix('where_')}") or {}
        return _without_tex(choices.get(word, word))

    def table(self, key: Key, name: object = "") -> str:
        """The label of a key's last part, such as "Layer 2: Clay"."""
        if isinstance(key[-1], str):
            return self.name(key)
        return f"{self.name(key[:-1])} {key[-1] + 1}" + (f": {name}" if name else "")

    def path(self, key: Key) -> str:
        """The labels of all a key's parts, such as "Ground / Layer 2 / Vs"."""
        ends = [n for n in range(1, len(key) + 1) if n == len(key) or isinstance(key[n], str)]
        return " / ".join(self.table(key[:end]) for end in ends)

    def hint(self, table: type[CaseTable], key: Key) -> str:
        """What an empty field means, and its usual range."""
        name = str(key[-1])
        default = manual.default(table, name).removeprefix("default ").strip('"')
        if default == "required":
            hints = [self.words("labels.hint.required")]
        else:
            hints = [self.words("labels.hint.default", value=self.choice(key, default))] if default else []
        if (quantity := table.quantity(name)) and quantity.usual:
            hints.append(self.words("labels.hint.usual", least=quantity.usual[0], most=quantity.usual[1]))
        return "; ".join(hints + ([self.words("labels.hint.list")] if table.is_list(name) else []))
