"""The docs say what the code does."""

import re
import runpy
import tomllib
from pkgutil import resolve_name

import pytest
from helpers import CASES, ROOT, case_of, example, whole_metro

from tunnelkit import parse_case, run
from tunnelkit.case.decision import decision_text
from tunnelkit.cli.inspecting import inspect_file
from tunnelkit.verification.claims import CLAIMS

PAGES = {path.name: path for path in (*ROOT.glob("README*.md"), *(ROOT / "docs").glob("*.md"))}


def page(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", PAGES)
def test_examples_run_and_links_lead_somewhere(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    for code in re.findall(r"```python\n(.*?)```", page(name), re.DOTALL):
        exec(code, {})
    for case in re.findall(r"```toml\n(format = .*?)```", page(name), re.DOTALL):
        source = CASES / "site.toml" if name == "tutorial.md" else "case"
        assert run(parse_case(tomllib.loads(case), source=source))["format"] == 1
    links = re.findall(r"\]\(([^)#]+)", page(name))
    assert [link for link in links if not (PAGES[name].parent / link).exists()] == []


def test_the_tutorial_quotes_what_the_program_prints():
    text = page("tutorial.md")
    (case,) = re.findall(r"```toml\n(.*?)```", text, re.DOTALL)
    printed = [inspect_file(CASES / "synthetic-log.xml").text]
    for steel in ("1014", "2292"):
        printed.append(decision_text(run(case_of(tomllib.loads(case.replace("1014", steel)))), "en"))
    for quoted, whole in zip(re.findall(r"```text\n(.*?)```", text, re.DOTALL), printed, strict=True):
        assert set(quoted.splitlines()) <= set(whole.splitlines())
    assert "217 N/mm²" in printed[1]


@pytest.mark.filterwarnings("ignore:tunnelkit:DeprecationWarning")
def test_the_api_page_lists_the_solvers():
    listed = set(re.findall(r"`(tunnelkit\.[\w.]+)`", page("api.md")))
    assert all(resolve_name(name) for name in listed)
    for package in (
        "tunnelkit",
        "tunnelkit.batch",
        "tunnelkit.files",
        "tunnelkit.ground",
        "tunnelkit.seismic",
        "tunnelkit.support",
        "tunnelkit.lining",
        "tunnelkit.drive",
        "tunnelkit.vibration",
        "tunnelkit.studies",
        "tunnelkit.reporting",
        "tunnelkit.verification",
        "tunnelkit.workbench",
    ):
        exported = {f"{package}.{name}" for name in resolve_name(package).__all__ if not name.isupper()}
        assert exported <= listed


def test_the_case_page_and_the_starter_are_what_the_tables_say():
    writer = runpy.run_path(str(ROOT / "docs" / "write_case_pages.py"))
    assert (page("case-file.md"), (CASES / "starter.toml").read_text(encoding="utf-8")) == (
        writer["page"](),
        writer["starter"](),
    )


def test_the_results_page_has_every_key():
    def keys(value):
        for key, item in value.items() if isinstance(value, dict) else ():
            yield key
            yield from keys(item)
        for item in value if isinstance(value, list) else ():
            yield from keys(item)

    found = set(keys(whole_metro().to_dict())) - {motion.name for motion in whole_metro().case.motions}
    found |= set(keys(run(case_of(example("tamura", vibration__highest_frequency=8))).to_dict()))
    assert found <= set(re.findall(r"`(\w+)[`.]", page("results.md")))


def test_the_verification_page_has_every_known_difference():
    for name, claim in CLAIMS.items():
        assert (f"| `{name}` | {claim['source']} | {claim.get('why')} |" in page("verification.md")) == (
            "known" in claim
        )
