import re
import tomllib

import pytest
from fontTools.ttLib import TTFont
from helpers import ROOT

from tunnelkit import bundled
from tunnelkit.case import Case
from tunnelkit.formatting import figures, fixed, tex_figures
from tunnelkit.words import PLACEHOLDER, Words, words_file

TOPICS = {path.stem for path in (ROOT / "tunnelkit" / "words").glob("*/*.toml")} | set(Case.ANALYSES)


def shape(entry):
    if isinstance(entry, dict):
        return {key: shape(value) for key, value in entry.items()}
    return list(map(shape, entry)) if isinstance(entry, list) else set(PLACEHOLDER.findall(entry))


@pytest.mark.parametrize("name", sorted(TOPICS))
def test_japanese_has_every_entry_and_every_glyph(name):
    english, japanese = (words_file(language, name).read_text(encoding="utf-8") for language in ("en", "ja"))
    assert shape(tomllib.loads(japanese)) == shape(tomllib.loads(english))
    with TTFont(bundled.japanese_font()) as font:
        assert set(map(ord, re.findall("[\u2460-\uffff]", japanese))) <= set(font.getBestCmap())


def test_every_key_of_the_case_has_a_label():
    def keys(table):
        for key in table.model_fields:
            inner = table.subtables(key)
            yield from (name for each in inner for name in keys(each)) if inner else [key]

    printed = {
        name for key in Case.model_fields if key != "project" for t in Case.subtables(key) for name in keys(t)
    }
    assert printed - {"assumed"} <= set(Words().entry("inputs.key"))


def test_numbers():
    assert [figures(x) for x in (0, 2364.92, -0.25, 9.99996, 123456.7, 8.346e-4, 3.43e7)] == [
        "0",
        "2365",
        "-0.2500",
        "10.00",
        "123500",
        "8.346×10⁻⁴",
        "3.430×10⁷",
    ]
    assert (figures(1200, trim=True), tex_figures(3.43e7), fixed(-1e-9, 46.25)) == (
        "1200",
        r"3.43{\times}10^{7}",
        "0.00",
    )
