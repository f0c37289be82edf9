"""A run that is stopped leaves no process behind it, and no old summary beside new sections."""

import os
import signal
import sys
import time
from contextlib import suppress

import psutil
import pytest
from helpers import CASES, PATIENCE

from tunnelkit.batch import run_batch, running

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and a shell")
# A test run in the background inherits an ignored SIGINT.
START = """
import multiprocessing, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.executable = sys.argv.pop(1)
multiprocessing.set_executable(sys.executable)
"""
BUSY = """
from tunnelkit.runtime import cached, sharing
with sharing(jobs=2, cache=False) as shared:
    shared.slow = True
    cached(exec, "open('busy', 'wb').close(); import time; time.sleep(3600)")
"""


@pytest.fixture
def launcher(tmp_path):
    """It stays between a process and its parent, as the python.exe of a Windows venv does."""
    (path := tmp_path / "python").write_text(
        f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n', encoding="utf-8"
    )
    path.chmod(0o700)
    return path


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def is_alive(process):
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def survivors(arguments, is_ready, name, folder):
    """The command lines of the processes that outlive one which gets this signal when it is ready."""
    errors = folder / "stderr"
    with (
        errors.open("wb") as said,
        psutil.Popen([sys.executable, "-c", *map(str, arguments)], cwd=folder, stderr=said) as process,
    ):
        try:
            assert until(lambda: is_ready(process))
            family = process.children(recursive=True)
            process.send_signal(getattr(signal, name))
            process.wait(PATIENCE)
        finally:
            with suppress(psutil.Error):
                process.kill()
    until(lambda: not any(map(is_alive, family)))
    left = [each for each in family if is_alive(each)]
    lines = [each.cmdline() for each in left]
    for each in left:
        each.kill()
    assert b"resource_tracker" not in errors.read_bytes()
    return lines


@posix
def test_a_busy_worker_behind_a_launcher_ends_with_its_run(tmp_path, launcher):
    assert (
        survivors([START + BUSY, launcher], lambda _: (tmp_path / "busy").exists(), "SIGKILL", tmp_path) == []
    )


@posix
@pytest.mark.parametrize(
    ("name", "jobs"),
    [
        ("SIGINT", 2),
        *(
            pytest.param(*each, marks=pytest.mark.slow)
            for each in (("SIGINT", 1), ("SIGKILL", 1), ("SIGTERM", 2), ("SIGKILL", 2))
        ),
    ],
)
def test_the_reports_of_a_batch_end_with_it(tmp_path, launcher, monkeypatch, name, jobs):
    # Each report's kernel says that it has started, and then never ends by itself.
    (tmp_path / "sitecustomize.py").write_text(
        "import sys\n"
        "def hang(event, arguments):\n"
        "    if event == 'import' and arguments[0] == 'tunnelkit.reporting.document':\n"
        f"        open({str(tmp_path / 'busy')!r}, 'wb').close()\n"
        "        __import__('time').sleep(3600)\n"
        "sys.addaudithook(hang)\n",
        encoding="utf-8",
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    (tmp_path / "t.csv").write_text("name\nA\nB\n", encoding="utf-8")
    batch = ["batch", CASES / "shiba-3.toml", "t.csv", "-o", "out", "--reports", "--jobs", jobs]
    arguments = [f"{START}import tunnelkit.__main__", launcher, *batch]
    assert survivors(arguments, lambda _: (tmp_path / "busy").exists(), name, tmp_path) == []


def test_the_old_summary_and_report_are_gone_before_a_new_section_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_alignment_report", lambda *given: {"alignment.html": b"old"})
    (table := tmp_path / "t.csv").write_text("name,tunnel.depth\nA,14\n", encoding="utf-8")
    run_batch(CASES / "starter.toml", table, folder := tmp_path / "out", progress=len)
    (folder / "notes.txt").write_text("mine", encoding="utf-8")
    table.write_text("name,tunnel.depth\nA,15\n", encoding="utf-8")
    seen = []

    def stop(*given):
        seen.extend(path.name for path in folder.iterdir() if not path.name.startswith("."))
        raise KeyboardInterrupt

    monkeypatch.setattr(running, "keep", stop)
    with pytest.raises(KeyboardInterrupt):
        run_batch(CASES / "starter.toml", table, folder, progress=len)
    assert sorted(seen) == ["notes.txt", "sections"]
