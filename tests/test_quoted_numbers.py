"""A number that the program uses is written once, and the report quotes it from there."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from helpers import ROOT, case_of, example
from test_words import TOPICS, words_of

from tunnelkit import run
from tunnelkit.core.result import Caution
from tunnelkit.core.words import Words
from tunnelkit.core.words.quoting import QUOTATION
from tunnelkit.reporting import Report

REVIEWED = tomllib.loads(Path(__file__).with_name("bare_numbers.toml").read_text(encoding="utf-8"))
CLAUSE = r"\d+[a-z]?(?:[.-]\d+)*(?:\(\w\))*"
ALLOWED = re.compile(
    "|".join(
        [
            r"<[^<>]*>|`.*?`",
            rf"(?i:eqs?\.|fig\.|figure|table|section|chapter)s? {CLAUSE}(?:(?:, | and | to |–){CLAUSE})*",
            r"\b(?:19|20)\d\d\b",
            r"Level [12]|Eurocode 2|(?:ISO|ACI|JIS C) [\d.-]+|SHA-256|FRA class \d|place 1",
            # These are subscripts, squares, the reference values of decibels, and reciprocals.
            r"_\{\w+\}|[A-Za-z_]\d+|\^2|re (?:1 [nµ]m|10⁻⁵)|\b1/(?=[A-Za-z\\(])",
        ]
    )
)


def bare_numbers(text):
    """Zero is left out, since it is nobody's default."""
    return [x for x in re.findall(r"\d+(?:\.\d+)?", ALLOWED.sub(" ", text)) if x != "0"]


def test_a_new_literal_is_noticed():
    assert bare_numbers("By eqs. 3.3-1 and 4 (1996), $K_0$ is 0.5 at <depth> m, with 2 %.") == ["0.5", "2"]


def test_every_bare_number_in_the_english_words_has_been_reviewed():
    """Quote a number that the program uses. List any other in bare_numbers.toml, under its reason."""
    found = {
        f"{topic}.{key}": " ".join(numbers)
        for topic in TOPICS
        for key, text in words_of("en", topic).items()
        if not key.startswith("sources.") and (numbers := bare_numbers(text))
    }
    assert found == {key: numbers for reason in REVIEWED.values() for key, numbers in reason.items()}


def quotations(language, topic):
    found = {key: {x[0] for x in QUOTATION.finditer(text)} for key, text in words_of(language, topic).items()}
    # The Japanese heading has no room for the confidence.
    return {key: quoted for key, quoted in found.items() if quoted and not key.startswith("heading.fit.")}


@pytest.mark.parametrize("topic", sorted(TOPICS))
def test_both_languages_quote_the_same_constants_and_each_exists(topic):
    assert quotations("ja", topic) == quotations("en", topic)
    for language in ("en", "ja"):
        for table in {key.partition(".")[0] for key in words_of(language, topic)}:
            assert "<=" not in str(Words(language).entry(f"{topic}.{table}"))


@pytest.mark.parametrize("topic", sorted(TOPICS))
def test_a_warning_loads_no_solver_but_its_own(topic):
    own = {"face": "drive", "train": "vibration"}.get(topic, topic)
    loaded = {"core", "ground", "files", "case", "seismic", "lining", own}
    for key, text in words_of("en", topic).items():
        if key.startswith(("action.", "caution.", "note.")):
            for module in (x["module"] for x in QUOTATION.finditer(text)):
                assert module.partition(".")[0] in loaded or module == f"analyses.{topic}.findings"


@pytest.mark.parametrize(
    ("constant", "value", "key", "english", "japanese"),
    [
        ("drive.face.SILO_RATIO", 0.65, "face.text.silo", "ratio of 0.65,", "0.65"),
        ("drive.face.SILO_COVER", 3, "face.text.silo", "three diameters", "3 倍"),
        ("drive.face.SILO_COVER", 2.5, "face.text.silo", "2.5 diameters", "2.5 倍"),
        ("vibration.section.LINING_DAMPING", 0.035, "vibration.assumption.lining", "3.5 %", "3.5 %"),
        ("lining.concrete.GREATEST_STRENGTH", 60_000, "lining.warning.strong", "60 MPa", "60"),
        ("vibration.assessment.RADIATION", -7, "train.text.levels", "less 7 dB", " 7 dB"),
        ("support.bounds.AIM", (0.2, 0.03), "support.warning.gap", "20 % and 0.03", "0.03"),
        ("ground.cone.CONE_FACTOR", 17, "cpt.assumption.strength", ")/17$", ")/17$"),
    ],
)
def test_a_sentence_follows_its_constant(monkeypatch, constant, value, key, english, japanese):
    assert english not in Words().entry(key)
    monkeypatch.setattr(f"tunnelkit.{constant}", value)
    assert english in Words().entry(key)
    assert japanese in Words("ja").entry(key)


def test_a_warning_follows_its_constant(monkeypatch):
    monkeypatch.setattr("tunnelkit.analyses.train.findings.ACCURACY", 12)
    assert "about 12 dB" in Caution("train.warning.accuracy").text()


def test_the_report_prints_the_value_that_the_solver_used(monkeypatch):
    def chapter():
        soil = {"thickness": 40, "density": 1.9, "vs": 200, "cohesion": 0, "friction_angle": 32}
        data = example(ground={"water_table": 3, "layers": [soil]}, tunnel__depth=25)
        results = run(case_of({key: data[key] for key in ("format", "ground", "tunnel")} | {"face": {}}))
        text = str(Report(results).chapter("face").blocks)
        return re.search(r"ratio of ([\d.]+), leaves an effective stress of ([\d.]+)", text).groups()

    ratio, stress = chapter()
    monkeypatch.setattr("tunnelkit.drive.face.SILO_RATIO", 0.5)
    changed_ratio, changed_stress = chapter()
    assert (ratio, changed_ratio) == ("0.8", "0.5")
    assert float(changed_stress) > float(stress)


def test_a_changed_default_reaches_the_table_its_description_the_solver_and_the_words():
    code = """
from tunnelkit.core.defaults import drive, vibration
drive.EARTH_FACTOR = 1.7
drive.UNIT_WEIGHTS["slurry"] = 11.5
vibration.MESHED_BANDS = 63
from tunnelkit.analyses.face.table import FaceTable
from tunnelkit.analyses.train.table import TrainTable
from tunnelkit.case.manual import about
from tunnelkit.core.words import Words
from tunnelkit.drive import FaceSupport
from tunnelkit.vibration.train_ground import LAST_MESHED_BAND
print(FaceTable().earth_factor, FaceSupport().earth_factor, LAST_MESHED_BAND)
print(about(FaceTable, "unit_weight"), about(TrainTable, "method"), Words().entry("train.text.elements"))
"""
    printed = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8", cwd=ROOT)
    for expected in ("1.7 1.7 18", "11.5 for slurry", "up to 63 Hz", "Up to 63 Hz", "from 80 Hz up"):
        assert expected in printed
