import json
import os
import re

import pytest
from helpers import CASES, command, contents

from tunnelkit.cli.workspace import copy_lessons


def test_json_is_alone_on_standard_output():
    done = command("run", CASES / "shiba-2.toml", "--json")
    assert done.returncode == 0
    assert json.loads(done.stdout)["ring"]["100 Gal"]["max_moment"] == pytest.approx(3091, abs=0.5)
    assert "bedrock" in done.stderr


@pytest.mark.slow
def test_a_table_on_a_console_with_no_greek():
    done = command("run", CASES / "nishi-hatchobori.toml", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert "drive.max_settlement" in done.stdout


@pytest.mark.parametrize("verb", ["run", "report"])
def test_bad_input_exits_2_with_every_fault_and_writes_nothing(tmp_path, verb):
    text = (CASES / "starter.toml").read_text(encoding="utf-8")
    (tmp_path / "bad.toml").write_text(
        text.replace("vs = 200", "vs = nan").replace("depth = 15", "depth = 1"), encoding="utf-8"
    )
    done = command(verb, "bad.toml", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("error: bad.toml: 2 faults")
    assert list(contents(tmp_path)) == ["bad.toml"]


@pytest.mark.parametrize("options", [("--language", "fr"), ("-o", CASES / "metro.toml" / "out")])
def test_bad_options_exit_2(tmp_path, options):
    done = command("report", CASES / "starter.toml", *options, cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr.startswith("error: ")


def test_new_never_overwrites(tmp_path):
    (path := tmp_path / "mine.toml").write_bytes(b"mine")
    assert command("new", path).returncode == 2
    assert path.read_bytes() == b"mine"


def test_lessons_are_copied_once(tmp_path):
    lesson, script, *_ = copy_lessons(tmp_path)
    lesson.write_bytes(b"edited")
    script.unlink()
    assert copy_lessons(tmp_path) == []
    assert lesson.read_bytes() == b"edited"


def test_no_link_is_dead_in_the_copied_lessons(tmp_path):
    pages = [path for path in copy_lessons(tmp_path) if path.suffix in (".ipynb", ".md")]
    links = [
        (path, link)
        for path in pages
        for link in re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8"))
    ]
    assert any(link.startswith("source/") for _, link in links)
    targets = ((path.parent / link).resolve() for path, link in links)
    assert [x for x in targets if not (x.is_file() and x.is_relative_to(tmp_path.resolve()))] == []
