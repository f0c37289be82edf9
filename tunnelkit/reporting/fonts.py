"""Fonts inside the HTML page, cut down to the characters that it uses."""

import base64
import io
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

from tunnelkit.core import bundled

_ITALIC_LETTERS = (*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x210E)
_FIRST_JAPANESE = 0x2460


def _font_face(family: str, path: Path, characters: Iterable[str]) -> str:
    with TTFont(path, recalcTimestamp=False) as font:
        subsetter = subset.Subsetter(subset.Options(hinting=False, layout_features=["ssty"]))
        subsetter.options.drop_tables += ["FFTM"]
        subsetter.populate(unicodes=map(ord, characters))
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(buffer := io.BytesIO())
    data = base64.b64encode(buffer.getvalue()).decode("ascii")
    return f'@font-face {{ font-family: "{family}"; src: url(data:font/woff;base64,{data}); }}\n'


def embedded_fonts(page: str) -> str:
    """The CSS that defines the families "tunnelkit maths" and, where needed, "tunnelkit Japanese"."""
    used = set(page)
    # A browser sets a variable in the mathematical italic letter, and draws roots itself.
    italics = {chr(code) for code in _ITALIC_LETTERS if unicodedata.normalize("NFKC", chr(code)) in used}
    css = _font_face("tunnelkit maths", bundled.maths_font(), used | italics | {"√", "−"})
    if japanese := {character for character in used if ord(character) >= _FIRST_JAPANESE}:
        css += _font_face("tunnelkit Japanese", bundled.japanese_font(), japanese)
    return css
