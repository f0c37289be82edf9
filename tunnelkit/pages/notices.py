"""A warning as Markdown, with the keys that the reader must type set as code."""

import re
from dataclasses import replace

from tunnelkit.case.notices import Notice
from tunnelkit.core.formatting import one_line
from tunnelkit.core.result import Caution
from tunnelkit.core.words import Words
from tunnelkit.pages.blocks import keys_as_code, literal

_MARK = "\x00"
"""This mark stands on both sides of a key. Unlike a backtick, it cannot come from a user's text."""
_SYMBOL = re.compile(r"(?<![A-Za-z0-9_])(C_[AN]|D_E|[FR]_L)(?![A-Za-z0-9_])")
"""Plain text has no subscripts, so a warning spells these with an underscore."""


class _Marked(Caution):
    def text(self, language: str = "en") -> str:
        words = Words(language)
        values = {name: one_line(x) if isinstance(x, str) else x for name, x in self.values.items()}
        text = words.filled(self.key, values, code=_MARK)
        return text if self.motion is None else words("case.motion", motion=one_line(self.motion), text=text)


def _prose(text: str) -> str:
    return "".join(f"${x}$" if index % 2 else literal(x) for index, x in enumerate(_SYMBOL.split(text)))


def notice_markdown(notice: Notice, language: str) -> str:
    marked = replace(notice, cautions=tuple(_Marked(x.key, x.values, x.motion) for x in notice.cautions))
    pieces = marked.text(language).split(_MARK)
    return "".join(keys_as_code(x) if index % 2 else _prose(x) for index, x in enumerate(pieces))
