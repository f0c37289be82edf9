"""The words of reports, figures and warnings, by topic and language."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

from tunnelkit.core.checks import check_choice
from tunnelkit.core.formatting import figures
from tunnelkit.core.words.quoting import with_numbers

Language = Literal["en", "ja"]
Severity = Literal["action", "caution", "note"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
"""The tables that hold a topic's warnings, the gravest first."""
PLACEHOLDER = re.compile(r"<(\w+)>")
"""Braces belong to TeX."""
_FIELD = re.compile(r"<(\w+)(?:\?([^<>|]*)\|([^<>|]*)|:(\w+))?>")
"""A placeholder; the singular and the plural that agree with it, as in `<layers?is|are>`; or a list of the
program's own names, to be said in the words of one of the topic's tables, as in `<checks:finding>`."""


def _is_several(text: str) -> bool:
    """Whether the text is a list of names, and not one name with commas inside its brackets."""
    return bool(re.search(", | and ", re.sub(r"(\(|&#40;).*?(\)|&#41;)(?=, \d|$)", "", text)))


def within_a_sentence(label: str) -> str:
    """Drop the capital that starts an English label. A symbol, such as D50, keeps its own."""
    return label[0].lower() + label[1:] if re.match("[A-Z] ?[a-z]", label) else label


def words_file(language: str, topic: str) -> Path:
    """An analysis keeps its words in its own folder. The other topics are shared."""
    shared = Path(__file__).parent / language / f"{topic}.toml"
    return shared if shared.exists() else Path(__file__).parents[2] / "analyses" / topic / f"{language}.toml"


@cache
def _topic(language: str, name: str) -> dict[str, Any]:
    words = tomllib.loads(words_file(language, name).read_text(encoding="utf-8"))
    return words | {
        "warning": {key: text for table in SEVERITIES for key, text in words.get(table, {}).items()}
    }


def severity(key: str) -> Severity:
    """The severity of a warning, such as "ring.warning.cover", is the table of the words that holds it."""
    topic, _, name = key.split(".")
    return next(table for table in SEVERITIES if name in _topic("en", topic).get(table, ()))


@dataclass(frozen=True)
class Words:
    """`Words("ja")("ring.warning.cover", cover=3.0, ...)` looks up `warning.cover` among the ring's words."""

    language: str = "en"

    def __post_init__(self) -> None:
        check_choice("language", self.language, get_args(Language))

    def _as_written(self, key: str) -> Any:
        topic, *path = key.split(".")
        found = _topic(self.language, topic)
        for name in path:
            found = found[name]
        return found

    def entry(self, key: str) -> Any:
        """The text, list or table under a dotted key. It has the constants that it quotes, and no values."""
        return with_numbers(self._as_written(key), self._as_written("numbers.spelt"))

    def has(self, key: str) -> bool:
        try:
            self._as_written(key)
        except KeyError:
            return False
        return True

    def __call__(self, key: str, /, **values: Any) -> str:
        """The text under a key, filled in. A warning is plain text, and the rest are Markdown."""
        return self.filled(key, values, code="" if ".warning." in key else "`")

    def _named(self, table: str, names: str, code: str) -> str:
        """Say a list of names in the words of a table. A name that the table lacks stays as it is."""
        known = self.entry(table)
        said = (known.get(name, name).replace("`", code) for name in names.split(", "))
        return self.entry("case.separator").join(map(within_a_sentence, said))

    def filled(self, key: str, values: Mapping[str, Any], *, code: str) -> str:
        """The text under a key, with the mark `code` on both sides of whatever the reader must type."""
        printed = {name: v if isinstance(v, str) else figures(v, trim=True) for name, v in values.items()}

        def fill(field: re.Match[str]) -> str:
            if field[4]:
                return self._named(f"{key.partition('.')[0]}.{field[4]}", printed[field[1]], code)
            if field[2] is None:
                return printed[field[1]]
            value = values[field[1]]
            return field[3] if (_is_several(value) if isinstance(value, str) else value != 1) else field[2]

        return _FIELD.sub(fill, self.entry(key).replace("`", code))
