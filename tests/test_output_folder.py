import os
from pathlib import Path

import pytest
from helpers import contents

from tunnelkit import InputError
from tunnelkit.runtime.output_folder import LEDGER, publish

OLD, NEW = (dict.fromkeys(("report.html", "report.pdf", "results.json"), text) for text in (b"old", b"new"))


def test_our_own_files_are_replaced_and_no_other(tmp_path):
    (tmp_path / "notes.txt").write_bytes(b"mine")
    publish(OLD, tmp_path)
    publish(NEW, tmp_path)
    after = contents(tmp_path)
    del after[LEDGER]
    assert after == NEW | {"notes.txt": b"mine"}


def test_a_file_that_the_user_put_there_or_edited_is_kept(tmp_path):
    notices = []
    (tmp_path / "report.pdf").write_bytes(b"theirs")
    publish(OLD, tmp_path, notices.append)
    (tmp_path / "report.pdf").write_bytes(b"signed")
    publish(NEW, tmp_path, notices.append)
    kept = {"report.kept-1.pdf": b"theirs", "report.kept-2.pdf": b"signed"}
    assert contents(tmp_path).items() >= (NEW | kept).items()
    assert len(notices) == 2


@pytest.mark.parametrize("failure", [PermissionError, KeyboardInterrupt])
@pytest.mark.parametrize("previous", [OLD, {"report.pdf": b"old"}])
def test_a_failure_halfway_puts_everything_back(tmp_path, monkeypatch, failure, previous):
    publish(previous, tmp_path)
    before, replace = contents(tmp_path), Path.replace

    def locked(source, target):
        if target.name == "results.json":
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(failure):
        publish(NEW, tmp_path)
    assert contents(tmp_path) == before


def test_a_folder_in_the_way_is_refused(tmp_path):
    (tmp_path / "report.pdf").mkdir()
    with pytest.raises(InputError, match="is a folder"):
        publish(NEW, tmp_path)
    assert list(contents(tmp_path)) == ["report.pdf"]


@pytest.mark.skipif(os.name != "posix", reason="reads the mode that stands for Windows' list of rights")
def test_files_are_not_made_in_a_folder_for_their_owner_alone(tmp_path, monkeypatch):
    """On Windows a file keeps the rights of the folder that it was made in."""
    (usual := tmp_path / "out").mkdir()
    modes, replace = set(), Path.replace

    def watched(source, target):
        modes.add(source.parent.stat().st_mode)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", watched)
    publish(NEW, usual)
    assert modes == {usual.stat().st_mode}
