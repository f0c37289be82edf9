"""The pieces of a chapter, each of which shows in a notebook and gives Markdown for pandoc."""

import re
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial

from IPython.display import Image, Markdown

from tunnelkit.core.formatting import one_line
from tunnelkit.pages.pictures import Picture, Sketch, picture_of
from tunnelkit.pages.style import Plot
from tunnelkit.runtime.calls import started

_SIGNS = re.compile(r"[!-+/:-@\[-`{-~]|(?<=[-.])[-.]")
_OPENING = re.compile(r"^(-|\d+\.)(?= |$)|^ ")
"""Matches an opening that Markdown would take for a list or a block of code."""


class Markup(str):
    """Markdown that is safe already, so that it is not escaped twice."""


def literal(text: str) -> str:
    """A user's text as Markdown that means only itself."""
    if isinstance(text, Markup):
        return text
    escaped = _SIGNS.sub(lambda match: f"&#{ord(match[0])};", one_line(text))
    return _OPENING.sub(lambda match: f"{match[0][:-1]}&#{ord(match[0][-1])};", escaped)


def keys_as_code(keys: str) -> Markup:
    """Keys of the case file, with commas between them. Each is set apart, so that a line can break there."""
    return Markup(", ".join(f"`{key}`" for key in keys.split(", ") if key))


def shown(markdown: str) -> Markdown:
    # Jupyter looks for maths after it has read the entities; a tag around the sign stops it.
    return Markdown(re.sub("&#(36|92);", r"<span>\g<0></span>", markdown))


@dataclass(frozen=True)
class Prose:
    markdown: str

    def outputs(self) -> list[object]:
        return [shown(self.markdown)]

    def write(self) -> str:
        return self.markdown


@dataclass(frozen=True)
class EquationBlock:
    lead: str
    tex: str
    number: str
    conclusion: str = ""

    def outputs(self) -> list[object]:
        maths = f"$${self.tex}\\qquad\\text{{({self.number})}}$$"
        return [shown(f"{self.lead}\n\n{maths}\n\n{self.conclusion}".rstrip())]

    def write(self) -> str:
        body = f"{self.lead}\n\n$${self.tex}$$\n\n{self.conclusion}".rstrip()
        return f'::: {{.equation number="{self.number}"}}\n{body}\n:::'


@dataclass(frozen=True)
class TableBlock:
    """A table with its caption.

    The first `text_columns` are set flush left, and the numbers after them flush right.
    """

    caption: str
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int

    def _grid(self) -> str:
        rule = [":--" if column < self.text_columns else "--:" for column in range(len(self.heading))]
        return "\n".join(f"| {' | '.join(row)} |" for row in (self.heading, rule, *self.rows))

    def outputs(self) -> list[object]:
        return [shown(f"{self.caption}\n\n{self._grid()}")]

    def write(self) -> str:
        return f"{self._grid()}\n\nTable: {self.caption}"


@dataclass(frozen=True)
class FigureBlock:
    """A figure with its caption. The picture may still be on its way from another process."""

    name: str
    caption: str
    drawing: Future[Picture]

    @classmethod
    def of(cls, plot: Plot | Sketch, name: str, caption: str) -> "FigureBlock":
        return cls(name, caption, started(partial(picture_of, plot)))

    @property
    def picture(self) -> Picture:
        return self.drawing.result()

    def outputs(self) -> list[object]:
        return [Image(self.picture.png, width=round(110 * self.picture.inches)), shown(self.caption)]

    def write(self) -> str:
        """The figure as Markdown. The link has no suffix, since each format adds the one that it wants."""
        return f"![{self.caption}]({self.name}){{width=100%}}"


Block = Prose | EquationBlock | TableBlock | FigureBlock
