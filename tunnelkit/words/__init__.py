"""The words of reports, figures and warnings, by topic and language."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

from tunnelkit.checks import check_choice
from tunnelkit.formatting import figures

Language = Literal["en", "ja"]
PLACEHOLDER = re.compile(r"<(\w+)>")
"""Braces belong to TeX."""


def words_file(language: str, topic: str) -> Path:
    """An analysis keeps its words in its own folder. The other topics are shared."""
    shared = Path(__file__).parent / language / f"{topic}.toml"
    return shared if shared.exists() else Path(__file__).parents[1] / "analyses" / topic / f"{language}.toml"


@cache
def _topic(language: str, name: str) -> dict[str, Any]:
    return tomllib.loads(words_file(language, name).read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Words:
    """`Words("ja")("ring.warning.cover", cover=3.0, ...)` looks up `warning.cover` among the ring's words."""

    language: str = "en"

    def __post_init__(self) -> None:
        check_choice("language", self.language, get_args(Language))

    def entry(self, key: str) -> Any:
        """The text, list or table under a dotted key, unfilled."""
        topic, *path = key.split(".")
        found = _topic(self.language, topic)
        for name in path:
            found = found[name]
        return found

    def __call__(self, key: str, /, **values: Any) -> str:
        printed = {name: v if isinstance(v, str) else figures(v, trim=True) for name, v in values.items()}
        return PLACEHOLDER.sub(lambda match: printed[match[1]], self.entry(key))
