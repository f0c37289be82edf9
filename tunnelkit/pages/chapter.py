"""A chapter under construction: it looks up the words and numbers the sections, equations and captions."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

from IPython.display import display

from tunnelkit.case.notices import Notice
from tunnelkit.core.formatting import figures, tex_figures
from tunnelkit.core.words import PLACEHOLDER, Words
from tunnelkit.pages.blocks import Block, EquationBlock, FigureBlock, Markup, Prose, TableBlock, literal
from tunnelkit.pages.notices import notice_markdown
from tunnelkit.pages.style import Plot


def _substitute(tex: str, values: dict[str, float]) -> str:
    def number(match: re.Match[str]) -> str:
        before, text, after = tex[: match.start()].rstrip(), tex_figures(values[match[1]]), tex[match.end() :]
        negative_operand = text.startswith("-") and not before.endswith(("=", "{"))
        split_power = "times" in text and (before.endswith("/") or after.startswith("^"))
        return f"({text})" if negative_operand or split_power else text

    return PLACEHOLDER.sub(number, tex)


def _in_prose(value: Any) -> Any:
    if isinstance(value, str):
        return literal(value)
    # After a hyphen, a line may break and part the number from its sign.
    return f"\u2212{figures(-value, trim=True)}" if value is not None and value < 0 else value


class Chapter:
    """Keys are looked up in the words of `topic`. Text given as a value is escaped, and a number rounded."""

    def __init__(self, topic: str, number: int, language: str) -> None:
        self.topic, self.number, self.language = topic, number, language
        self.blocks: list[Block] = []
        self._words = Words(language)
        self._counts: Counter[str] = Counter()
        self._worked: dict[tuple[str, ...], str] = {}

    def say(self, key: str, /, **values: Any) -> str:
        return self._words(f"{self.topic}.{key}", **{name: _in_prose(x) for name, x in values.items()})

    def entry(self, key: str) -> Any:
        return self._words.entry(f"{self.topic}.{key}")

    def has(self, key: str) -> bool:
        return self._words.has(f"{self.topic}.{key}")

    def using(self, topic: str) -> "Chapter":
        """This same chapter, with the words of another topic."""
        view = copy(self)
        view.topic = topic
        return view

    def _next(self, kind: str) -> str:
        self._counts[kind] += 1
        return f"{self.number}.{self._counts[kind]}"

    def title(self) -> None:
        self.blocks.append(Prose(f"# {self.number} {self.say('title')}"))

    def section(self, key: str, /, **values: Any) -> None:
        self.blocks.append(Prose(f"## {self._next('section')} {self.say(f'section.{key}', **values)}"))

    def text(self, key: str, /, **values: Any) -> None:
        self.blocks.append(Prose(self.say(f"text.{key}", **values)))

    def items(self, lines: Iterable[str], marker: str = "-") -> None:
        """A list of lines that are Markdown already."""
        self.blocks.append(Prose("\n".join(f"{marker} {line}" for line in lines)))

    def assumptions(self, **used: bool) -> None:
        """The topic's assumptions, without those that this run did not use."""
        listed = self.entry("assumption")
        assert used.keys() <= listed.keys()
        self.items(text for name, text in listed.items() if used.get(name, True))

    def notices(self, notices: Iterable[Notice], marker: str = "-") -> None:
        self.items((notice_markdown(notice, self.language) for notice in notices), marker)

    def equation(self, key: str, *lines: str, **values: Any) -> None:
        """The text that names the source, then TeX lines aligned at `&`, with each `<name>` substituted."""
        self._equation(self.say(f"equation.{key}"), [_substitute(line, values) for line in lines])

    def equation_once(self, key: str, *lines: str, **values: Any) -> None:
        """An equation that several sections may need. After the first, the text of that key cites it."""
        filled = tuple(_substitute(line, values) for line in lines)
        if number := self._worked.get(filled):
            self.text(key, number=Markup(number))
        else:
            self._worked[filled] = self._equation(self.say(f"equation.{key}"), filled)

    def working(self, key: str, *lines: str, **values: Any) -> None:
        """An equation whose last line is its conclusion. Steps that the chapter has already are cited."""
        *steps, conclusion = (_substitute(line, values) for line in lines)
        if number := self._worked.get(tuple(steps)):
            self._equation(self.say("equation.as_above", number=Markup(number)), [conclusion])
            return
        number = self._equation(self.say(f"equation.{key}"), [*steps, conclusion])
        if steps:
            self._worked[tuple(steps)] = number

    def conclusion(self, key: str) -> None:
        """Close the last equation with a sentence, which stays on its page."""
        last = self.blocks[-1]
        assert isinstance(last, EquationBlock)
        self.blocks[-1] = replace(last, conclusion=self.say(f"conclusion.{key}"))

    def _equation(self, lead: str, lines: Sequence[str]) -> str:
        body, number = r" \\ ".join(lines), self._next("equation")
        self.blocks.append(EquationBlock(lead, rf"\begin{{aligned}}{body}\end{{aligned}}", number))
        return number

    def _caption(self, kind: str, number: str, key: str, values: dict[str, Any]) -> str:
        return f"**{self._words(f'report.{kind}', number=number)}** {self.say(f'{kind}.{key}', **values)}"

    def table(
        self,
        key: str,
        rows: Sequence[Sequence[str]],
        /,
        *,
        heading: Sequence[str] | None = None,
        text_columns: int = 1,
        **values: Any,
    ) -> None:
        """Cells are Markdown already. The heading comes from the words unless it is given."""
        caption = self._caption("table", self._next("table"), key, values)
        self.blocks.append(TableBlock(caption, heading or self.entry(f"heading.{key}"), rows, text_columns))

    def figure(self, key: str, plot: Plot, /, **values: Any) -> None:
        number = self._next("figure")
        name = f"figure-{number.replace('.', '-')}"
        self.blocks.append(FigureBlock.of(plot, name, self._caption("figure", number, key, values)))

    def _ipython_display_(self) -> None:
        for block in self.blocks:
            display(*block.outputs())
