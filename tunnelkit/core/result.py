"""What every solver's result has: named values with units, warnings, and a table in Jupyter."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any, ClassVar

import numpy as np

from tunnelkit.core.doubt import Doubt, Doubts, joined
from tunnelkit.core.formatting import figures, one_line, width
from tunnelkit.core.words import Severity, Words, severity


@dataclass(frozen=True)
class Caution:
    """A warning, kept as a key and its values so that a report can word it in any language.

    Attributes:
        key: The name of its words, such as `"ring.warning.cover"`. The table that holds them is its severity.
        values: The numbers and names that fill those words.
        motion: The motions that it is about, or None if it is about them all.
        puts_in_doubt: What cannot pass because of it, or None if it bears on no verdict.
    """

    key: str
    values: Mapping[str, float | str] = field(default_factory=dict)
    motion: str | None = None
    puts_in_doubt: Doubt | None = field(default=None, compare=False)

    @property
    def severity(self) -> Severity:
        return severity(self.key)

    def about(self, motion: str) -> "Caution":
        return replace(self, motion=motion)

    def text(self, language: str = "en") -> str:
        words = Words(language)
        text = words(self.key, **self.values)
        return text if self.motion is None else words("case.motion", motion=self.motion, text=text)

    def __str__(self) -> str:
        return self.text()


def doubts_about(warnings: Iterable[Caution], *subjects: Doubt) -> Doubts:
    """The keys of those warnings that put any of the subjects in doubt."""
    return joined(caution.key for caution in warnings if caution.puts_in_doubt in subjects)


@dataclass(frozen=True)
class Table:
    """Rows of plain text that show as a table in Jupyter and in a terminal."""

    heading: Sequence[str]
    rows: Sequence[Sequence[str]]

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            # A span keeps MathJax from pairing up dollars and backslashes.
            texts = (escape(cell).replace("$", "<span>$</span>") for cell in cells)
            texts = (text.replace("\\", "<span>\\</span>") for text in texts)
            return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>\n"

        return f"<table>\n{line('th', self.heading)}{''.join(line('td', row) for row in self.rows)}</table>"

    def __repr__(self) -> str:
        lines = [[one_line(cell) for cell in line] for line in (self.heading, *self.rows)]
        widths = [max(map(width, column)) for column in zip(*lines, strict=True)]
        padded = (
            (cell + " " * (most - width(cell)) for cell, most in zip(line, widths, strict=True))
            for line in lines
        )
        return "\n".join("  ".join(line).rstrip() for line in padded)


class Result:
    """Base of the frozen results."""

    KEYS: ClassVar[Mapping[str, str]]
    """The attributes that are shown and stored, each with its unit. One that is None is left out."""
    UNKNOWABLE: ClassVar[tuple[str, ...]] = ()
    """Keys for which None means "could not be found", and is stored."""

    def _entries(self) -> dict[str, Any]:
        values = {key: getattr(self, key) for key in self.KEYS}
        return {key: value for key, value in values.items() if value is not None or key in self.UNKNOWABLE}

    def to_dict(self) -> dict[str, Any]:
        """The values as plain numbers, lists and dicts, ready for JSON."""
        return _plain(self._entries())

    def to_table(self) -> Table:
        """The values by dotted key; an array is shown by its range."""
        return Table(("result", "value", "unit"), list(_rows("", self, "")))

    def _repr_html_(self) -> str:
        warnings = [(str(caution),) for caution in getattr(self, "warnings", ())]
        tables = [Table(("warning",), warnings)] if warnings else []
        return "\n".join(table._repr_html_() for table in [*tables, self.to_table()])

    def _repr_mimebundle_(self, **options: Any) -> dict[str, str]:
        # Otherwise a notebook would store the dataclass's repr, with every intermediate array.
        return {"text/plain": "\n".join([*map(str, getattr(self, "warnings", ())), repr(self.to_table())])}


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    # A masked element becomes None.
    return np.asanyarray(value).tolist()


def _rows(key: str, value: Any, unit: str) -> Iterator[tuple[str, str, str]]:
    prefix = f"{key}." if key else ""
    if isinstance(value, Result):
        for name, item in value._entries().items():
            yield from _rows(prefix + name, item, value.KEYS[name])
    elif isinstance(value, Mapping):
        for name, item in value.items():
            yield from _rows(prefix + name, item, unit)
    elif isinstance(value, tuple) and value and isinstance(value[0], Result | Mapping):
        for number, item in enumerate(value, start=1):
            yield from _rows(f"{key}[{number}]", item, unit)
    elif isinstance(value, tuple):
        yield key, ", ".join(map(str, dict.fromkeys(value))) or "none", unit
    elif value is None or not np.ma.count(value):
        yield key, "none", unit
    elif np.ndim(value):
        yield key, f"{figures(float(np.min(value)))} to {figures(float(np.max(value)))}", unit
    else:
        yield key, figures(value) if isinstance(value, float) else str(value), unit
