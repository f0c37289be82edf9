"""A warning declares what it puts in doubt, a finding says why it is, and one rule gives every verdict."""

import ast
from dataclasses import replace

import pytest
from helpers import CASES, ROOT
from random_cases import make_case

from tunnelkit import parse_case, run
from tunnelkit.case.findings import Finding
from tunnelkit.core import words
from tunnelkit.core.doubt import judge, judge_all
from tunnelkit.core.result import Caution, doubts_about
from tunnelkit.lining.checks import Check
from tunnelkit.runtime.calls import sharing

SEEDS = (0, 1, 2, 3, 5, 9, 10, 14)
"""Cheap cases of a first mode, a lining, a spectrum, a drive, the support, a face and a vibration."""


def run_seed(seed):
    with sharing(cache=False, jobs=1):
        return run(parse_case(make_case(seed), source=CASES / "random.toml"))


@pytest.fixture(scope="module")
def runs():
    return [run_seed(seed) for seed in SEEDS]


def decided(results):
    """All that the results hold, without the names and the words of the warnings."""
    found = results.to_dict()
    findings = [each | {"doubts": len(each["doubts"])} for each in found["findings"]]
    return found | {"findings": findings, "notices": len(found["notices"]), "digest": None}


def test_renaming_every_warning_changes_no_verdict(runs, monkeypatch):
    before = [decided(results) for results in runs]
    topic, make = words._topic, Caution.__init__

    def with_new_names(language, name):
        found = topic(language, name)
        tables = {key: found[key] for key in (*words.SEVERITIES, "warning") if key in found}
        return found | {
            key: x | {f"new_{n}_name": text for n, text in x.items()} for key, x in tables.items()
        }

    def make_renamed(self, key, *arguments, **options):
        start, _, name = key.rpartition(".")
        make(self, key if name.startswith("new_") else f"{start}.new_{name}_name", *arguments, **options)

    monkeypatch.setattr(words, "_topic", with_new_names)
    monkeypatch.setattr(Caution, "__init__", make_renamed)
    renamed = [run_seed(seed) for seed in SEEDS]
    assert [decided(results) for results in renamed] == before
    doubted = {x.analysis for results in renamed for x in results.findings if ".new_" in "".join(x.doubts)}
    assert doubted >= {"drive", "ring", "vibration"}


def test_no_code_tells_a_warning_by_its_key():
    def tells(node):
        if isinstance(node, ast.Compare):
            return any(".warning." in ast.unparse(side) for side in (node.left, *node.comparators))
        cuts = (".key.endswith", ".key.rsplit", ".key.rpartition", ".warns")
        return isinstance(node, ast.Call) and ast.unparse(node.func).endswith(cuts)

    folders = ("analyses", "case", "drive", "lining", "seismic", "support", "vibration", "studies")
    found = [
        ast.unparse(node)
        for folder in folders
        for path in (ROOT / "tunnelkit" / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if tells(node)
    ]
    # That is the body of `SiteResponse.warns`, which only users call.
    assert found == ["caution.key.rsplit('.', 1)"]


def test_a_finding_in_doubt_names_warnings_that_the_run_gives(runs):
    doubted = 0
    for results in runs:
        given = {notice.key for notice in results.notices}
        for finding, stored in zip(results.findings, results["findings"], strict=True):
            assert bool(finding.doubts) == (not finding.reliable or finding.verdict == "in_doubt")
            assert stored["doubts"] == list(finding.doubts) and set(finding.doubts) <= given
            assert Finding.from_dict(stored).to_dict() == stored
            doubted += bool(finding.doubts)
    assert doubted


def test_only_a_warning_that_declares_a_subject_puts_it_in_doubt():
    warnings = [Caution("a", puts_in_doubt="result"), Caution("b"), Caution("c", puts_in_doubt="heave")]
    assert doubts_about([*warnings, warnings[0].about("L2")], "result") == ("a",)
    assert doubts_about(warnings, "heave", "result") == ("a", "c")


@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        ({"exceeds": False}, "pass"),
        ({"exceeds": False, "failure_in_doubt": True}, "pass"),
        ({"exceeds": False, "in_doubt": True}, "in_doubt"),
        ({"exceeds": False, "in_doubt": True, "complete": False}, "incomplete"),
        ({"exceeds": True, "in_doubt": True, "complete": False}, "fail"),
        ({"exceeds": True, "failure_in_doubt": True}, "in_doubt"),
    ],
)
def test_the_rule_of_a_verdict(facts, verdict):
    assert judge(**facts) == verdict
    assert judge_all(["pass", None, verdict]) == verdict


def test_a_reason_sets_the_flag_and_the_flag_needs_no_reason():
    within = Finding(analysis="face", name="blow_out", value=1, limit=2, failure_doubts=("a",))
    assert (within.verdict, within.doubts, within.undecided) == ("pass", (), True)
    assert (replace(within, value=3).verdict, replace(within, value=3).doubts) == ("in_doubt", ("a",))
    assert (within.with_doubts(("b",)).verdict, within.with_doubts(("b",)).reliable) == ("in_doubt", False)
    assert replace(within, reliable=False).verdict == "in_doubt"
    check = Check.whole("bearing", None, 1, 2)
    assert [replace(check, **x).verdict for x in ({}, {"doubts": ("a",)}, {"doubted": True})] == [
        "pass",
        "in_doubt",
        "in_doubt",
    ]


def test_a_finding_that_was_stored_without_its_doubts_still_opens():
    stored = Finding(analysis="face", name="blow_out", value=1, limit=2, reliable=False).to_dict()
    del stored["doubts"]
    assert Finding.from_dict(stored).verdict == "in_doubt"
