import errno
import subprocess
import sys

import pytest
from helpers import CASES, contents

from tunnelkit import InputError
from tunnelkit.batch import run_batch
from tunnelkit.reporting import Report, make_report
from tunnelkit.runtime.locking import LOCK, hold

HOLDER = """
import pathlib, sys
from tunnelkit.runtime.locking import hold
with hold(pathlib.Path(sys.argv[1])):
    print("held", flush=True)
    sys.stdin.read()
"""


def test_a_held_folder_refuses_every_writer_until_its_holder_is_killed(tmp_path):
    folder, case, table = tmp_path / "out", CASES / "starter.toml", tmp_path / "t.csv"
    table.write_text("name\nA\n", encoding="utf-8")
    writers = (
        lambda: run_batch(case, table, folder),
        lambda: make_report(case, folder / ".." / "out"),
        lambda: Report.of_file(case).write(folder),
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER, folder], **pipes) as holder:
        assert holder.stdout.readline().strip() == b"held"
        for write in writers:
            with pytest.raises(InputError, match="out: is in use by another run"):
                write()
        holder.kill()
    assert [path.name for path in folder.iterdir()] == [LOCK]
    with hold(folder), pytest.raises(InputError, match="in use"), hold(folder):
        pass


def test_a_run_that_writes_nothing_leaves_no_new_folder(tmp_path):
    with pytest.raises(ZeroDivisionError), hold(tmp_path / "reports" / "a"):
        raise ZeroDivisionError
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("name", ["ENOSYS", "ENOLCK", "ENOTSUP"])
def test_a_file_system_with_no_locks_is_named_as_such(tmp_path, monkeypatch, name):
    def refuse(*given):
        raise OSError(getattr(errno, name), name)

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    with pytest.raises(InputError, match="out: is on a file system that cannot lock"), hold(tmp_path / "out"):
        pass
    assert contents(tmp_path) == {}
