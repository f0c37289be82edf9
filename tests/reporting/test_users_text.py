"""A user's text reaches the page as it was typed, or the report says why not."""

import html
import io
import re
import string
import zipfile

import pypdf
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.font_manager import fontManager

from tunnelkit.pages.blocks import FigureBlock, Prose, TableBlock, literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.style import Plot, styled
from tunnelkit.reporting.document import Front, documents

TYPED = [
    *(form.format(sign) for sign in string.punctuation for form in ("{0} a", "{0}{0}b{0} {0}1")),
    *("1. c", "12) d", "/ e: f", "== g", "h --- i...", "j -? k", "http://l.m", "/* n */", "    o", "true"),
]
RARE, UNKNOWN, PRIVATE = "\U0003134a", "\U00031349", "\ue000"


def seen(files):
    """What a reader sees in each document, without white space."""
    with zipfile.ZipFile(io.BytesIO(files["report.docx"])) as docx:
        markups = files["report.html"].decode("utf-8"), docx.read("word/document.xml").decode("utf-8")
    texts = [html.unescape(re.sub(r"<[^>]*>", "", markup)) for markup in markups]
    texts.append(
        "".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(files["report.pdf"])).pages)
    )
    return [re.sub(r"\s", "", text) for text in texts]


def made(blocks, title="T", facts=(), notify=print):
    chapter = Chapter("report", 1, "en")
    chapter.blocks += [Prose("# Start"), *blocks]
    facts = dict(zip(Front.FACTS, facts, strict=False))
    return documents(
        [chapter], Front(title=title, subtitle="report.subtitle", facts=facts, language="en"), notify
    )


def test_no_sign_is_markup_wherever_it_stands():
    blocks, expected = [], []
    for number, typed in enumerate(TYPED):
        marked = {place: f"{typed} {place}{number}z" for place in "HPLCTD"}
        heading, prose, item, caption, top, cell = map(literal, marked.values())
        blocks += [Prose(f"## {heading}"), Prose(prose), Prose(f"1. {item}")]
        blocks.append(TableBlock(caption, [top], [[cell]], 1))
        expected += marked.values()
    title, *facts = cover = "- title", "= A-1", "1. issue", "/ day", "+ 山田", "true"
    for text in seen(made(blocks, title, facts)):
        assert [typed for typed in (*expected, *cover) if typed.replace(" ", "") not in text] == []


def test_a_number_in_the_pdf_has_a_minus_sign_and_a_name_its_hyphen():
    pdf = seen(made([TableBlock("c", ["name", "kPa"], [[literal("-1F"), "-2.5"]], 1)]))[-1]
    assert "-1F−2.5" in pdf


@styled
def labelled(text):
    plot = Plot(1)
    plot.subplots().set_title(text)
    return plot


@pytest.fixture
def system_font(tmp_path, monkeypatch):
    """One that has RARE alone."""
    pen, builder, names = TTGlyphPen(None), FontBuilder(1000), [".notdef", "rare"]
    pen.moveTo((100, 0))
    pen.lineTo((500, 800))
    pen.lineTo((900, 0))
    pen.closePath()
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord(RARE): "rare"})
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Rare", "styleName": "Regular", "psName": "Rare"})
    builder.setupOS2(usWeightClass=400)
    builder.setupPost()
    builder.save(tmp_path / "rare.ttf")
    monkeypatch.setattr(
        fontManager, "ttflist", [x for x in fontManager.ttflist if "mpl-data" in x.fname or "IPAex" in x.name]
    )
    fontManager.addfont(tmp_path / "rare.ttf")


def test_a_system_font_is_borrowed_and_what_none_has_is_named(request):
    labelled("Our own fonts are listed before the list is replaced")
    request.getfixturevalue("system_font")
    said, figure = [], FigureBlock.of(labelled(f"東 {RARE} {UNKNOWN}"), "figure", "- caption")
    files = made([figure, Prose(f"{RARE} 葛\U000e0100 ‡ ⁻")], title=PRIVATE, notify=said.append)
    assert b"Rare-" in figure.picture.svg
    assert b"+Rare" in files["report.pdf"]
    assert [re.findall(r"U\+(\w+)", line) for line in said] == [["E000", "31349"]]
    assert all("(U+31349)" in text and "-caption" in text for text in seen(files))
