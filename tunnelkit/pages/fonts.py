"""Finding a font for each character of a user's text: ours first, and then the system's."""

import unicodedata
from dataclasses import dataclass
from functools import cache

from matplotlib.font_manager import FontEntry, FontProperties, findfont, fontManager
from matplotlib.ft2font import FT2Font

from tunnelkit.core.bundled import japanese_font

OWN_FAMILIES = ("DejaVu Sans", "IPAexGothic")


@dataclass(frozen=True)
class Coverage:
    """The `fonts` that a text needs, as each family's file, and the characters `missing` from every font."""

    fonts: dict[str, str]
    missing: frozenset[str]


@cache
def own_fonts() -> dict[str, str]:
    """The file of each of our own font families. Calling this also makes them known to Matplotlib."""
    fontManager.addfont(japanese_font())
    files = findfont(FontProperties(family=[OWN_FAMILIES[0]], style="normal", weight=400)), japanese_font()
    return dict(zip(OWN_FAMILIES, map(str, files), strict=True))


def _system_fonts() -> dict[str, str]:
    """The file of the plainest face of each installed family.

    Last Resort is left out, since it has only a box for every character.
    """

    def plainness(font: FontEntry) -> tuple[bool, bool, str]:
        return font.style != "normal", font.weight not in (400, "normal"), font.name

    found: dict[str, str] = {}
    for font in sorted(fontManager.ttflist, key=plainness):
        if not font.name.replace(" ", "").lstrip(".").startswith("LastResort"):
            found.setdefault(font.name, font.fname)
    return found


def _held(path: str, characters: set[str]) -> set[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # Removed or damaged since Matplotlib listed it.
        return set()
    return {character for character in characters if font.get_char_index(ord(character))}


def _is_drawn(character: str) -> bool:
    invisible = unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zs", "Zl", "Zp")
    return not invisible and "VARIATION SELECTOR" not in unicodedata.name(character, "")


def coverage(text: str) -> Coverage:
    """Find the fonts that a text needs.

    A private-use character, such as a firm's own kanji, counts as missing, since each font gives it another
    shape.
    """
    drawn = {character for character in set(text) if not character.isascii() and _is_drawn(character)}
    private = {character for character in drawn if unicodedata.category(character) == "Co"}
    wanted = drawn - private
    fonts = {}
    for candidates in (own_fonts, _system_fonts):
        for family, path in candidates().items() if wanted else ():
            if wanted and (held := _held(path, wanted)):
                fonts[family] = path
                wanted -= held
    return Coverage(fonts, frozenset(wanted | private))
