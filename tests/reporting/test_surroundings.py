"""A report is made wherever the user works, and leaves the caller's process as it was."""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import nbformat
import pytest
import tomli_w
from helpers import example

from tunnelkit.reporting import make_report


def test_a_report_from_a_thread_in_an_awkward_folder_with_a_relative_cache(tmp_path, monkeypatch):
    # These bytes are Shift-JIS. Other systems allow no name that is not Unicode.
    name = os.fsdecode("トン $HOME".encode("cp932")) if sys.platform == "linux" else "トン $HOME"
    (folder := tmp_path / name).mkdir()
    (folder / f"{name}.toml").write_text(tomli_w.dumps(example("shiba-3", project=None)), encoding="utf-8")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("TUNNELKIT_CACHE", "cache")
    # Too long for the path of a socket.
    (scratch := tmp_path / ("t" * 100)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor() as pool:
        patch.setattr(os, "chdir", lambda path: pytest.fail(f"moved to {path}"))
        paths = pool.submit(make_report, f"{name}.toml", "out", progress=len, jobs=1).result()
    assert {path.name for path in paths} >= {"report.html", "report.pdf", "report.docx", "results.json"}
    nbformat.validate(nbformat.reads((folder / "out/report.ipynb").read_text(encoding="utf-8"), 4))
    assert list(folder.glob("cache/*.entry"))
