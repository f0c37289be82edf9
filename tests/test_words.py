import re
import tomllib

import pytest
from fontTools.ttLib import TTFont
from helpers import ROOT

from tunnelkit.analyses.catalogue import Case
from tunnelkit.core import bundled
from tunnelkit.core.formatting import figures, fixed, tex_figures
from tunnelkit.core.words import PLACEHOLDER, Words, severity, words_file

TOPICS = {path.stem for path in (ROOT / "tunnelkit" / "core" / "words").glob("*/*.toml")} | set(Case.ANALYSES)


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


def sentences(entry, key=""):
    """Every text under an entry, with its dotted key."""
    if isinstance(entry, str):
        yield key, entry
    else:
        for name, each in entry.items() if isinstance(entry, dict) else enumerate(entry):
            yield from sentences(each, f"{key}.{name}".lstrip("."))


def words_of(language, topic):
    return dict(sentences(tomllib.loads(words_file(language, topic).read_text(encoding="utf-8"))))


# The workbench speaks to its user, and so politely.
@pytest.mark.parametrize("topic", sorted(TOPICS - {"workbench"}))
def test_a_japanese_sentence_is_whole_and_in_the_plain_style(topic):
    words = words_of("ja", topic)
    assert [key for key, text in words.items() if re.search(r"[:：]\**$|(です|ます|ください)。", text)] == []
    tables = ("action.", "caution.", "note.", "assumption.", "equation.", "conclusion.")
    whole = {key: text.rstrip("*") for key, text in words.items() if key.startswith(tables)}
    assert [key for key, text in whole.items() if not text.endswith("。")] == []
    # A lead says what its equation is for, and so ends in a verb.
    leads = {key: re.sub("（.*?）", "", text) for key, text in whole.items() if key.startswith("equation.")}
    assert [key for key, text in leads.items() if not re.search("[ぁ-ん]。", text)] == []


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("topic", sorted(TOPICS))
def test_a_key_of_the_case_appears_only_as_code(language, topic):
    key = re.compile(rf"[a-z]+_[a-z0-9]+|\[[a-z.]+\]|(?:{'|'.join(Case.model_fields)})\.[a-z]")
    words = words_of(language, topic)
    assert [x for x, text in words.items() if key.search(re.sub(r"`.*?`|\$.*?\$|<.*?>", "", text))] == []
    assert [x for x, text in words.items() if text.count("`") % 2] == []


def test_a_warning_names_a_check_in_words_and_is_plain_text():
    english, japanese = (Words(x)("lining.warning.fail", checks="steel_stress, uplift") for x in ("en", "ja"))
    assert "steel stress; safety against uplift" in english
    assert "鉄筋の応力度、浮上りに対する安全率" in japanese
    assert "`" not in english + japanese


def test_every_key_of_the_case_has_a_label_and_a_description():
    def keys(table):
        for key, field in table.model_fields.items():
            assert field.description or table.subtables(key), key
            yield from (name for each in table.subtables(key) for name in keys(each))
            yield from [key] * (not table.subtables(key))

    for name in Case.model_fields.keys() - {"project", "sizing", "uncertainty"}:
        own = Words().entry(f"{name}.key") if name in Case.ANALYSES and Words().has(f"{name}.key") else {}
        printed = {key for table in Case.subtables(name) for key in keys(table)}
        assert printed - {"assumed"} <= {*Words().entry("inputs.key"), *own}


def test_every_warning_in_the_code_has_words_and_a_grade():
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "tunnelkit").rglob("*.py"))
    keys = {key for source in sources for key in re.findall(r'"(\w+\.warning\.\w+)"', source)}
    assert {severity(key) for key in keys} == {"action", "caution", "note"}


@pytest.mark.parametrize("topic", sorted(TOPICS))
def test_an_action_names_what_to_change(topic):
    def keys(table):
        for key in table.model_fields:
            yield from (key, *(name for each in table.subtables(key) for name in keys(each)))

    known = {*keys(Case), "key", "keys", "tables"}
    actions = Words().entry(f"{topic}.action") if Words().has(f"{topic}.action") else {}
    assert [name for name, text in actions.items() if not known & set(re.findall(r"\w+", text))] == []


@pytest.mark.parametrize(
    ("layers", "start"),
    [
        ("2", "layer 2 is not"),
        ("2 (Sand, loose and wet)", "layer 2 (Sand, loose and wet) is not"),
        ("1 (埋土(砂, 礫)), 3", "layers 1 (埋土(砂, 礫)), 3 are not"),
    ],
)
def test_a_sentence_agrees_in_number(layers, start):
    text = Words()("liquefaction.warning.not_assessed", layers=layers, keys="d50_mm")
    assert text.startswith(f"Liquefaction: {start}")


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
