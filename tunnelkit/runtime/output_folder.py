"""Moving a finished report into its folder: all files or none, and never at the cost of a user's file."""

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from tunnelkit.core.checks import InputError

LEDGER = ".tunnelkit.json"
"""The digest of each file as we wrote it, to tell it from one that a user put there or edited."""


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"{folder}: must be a folder, but a file is in the way") from None


def digest(content: bytes | Path) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read_ledger(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / LEDGER).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def _spare_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


@contextmanager
def _staging(folder: Path) -> Iterator[tuple[Path, Path]]:
    """Folders for the new files and the old: inside `folder`, as a rename is atomic only in one file system.

    Not tempfile's. On Windows those are for their owner alone, and a file renamed out of one stays so.
    """
    new = folder / f".tunnelkit-{secrets.token_hex(4)}"
    new.mkdir()
    try:
        (old := new / ".old").mkdir()
        yield new, old
    finally:
        shutil.rmtree(new, ignore_errors=True)


def _replace_all(names: list[str], new: Path, old: Path, folder: Path) -> None:
    """Rename each file into place; if one fails, or we are interrupted, put the others back."""
    try:
        for name in names:
            (new / name).replace(folder / name)
    except BaseException:
        for name in (name for name in names if not (new / name).exists()):
            if os.path.lexists(old / name):
                (old / name).replace(folder / name)
            else:
                (folder / name).unlink()
        raise


def publish(
    files: Mapping[str, bytes | Path], folder: Path, notify: Callable[[str], None] = print
) -> list[Path]:
    """Write `files` into `folder`. One in the way that is not our own is kept as `name.kept-1.ext`."""
    make_folder(folder)
    ledger = _read_ledger(folder)
    updated = ledger | {name: digest(content) for name, content in files.items()}
    contents = {**files, LEDGER: json.dumps(updated, indent=1).encode("utf-8")}
    for name in contents:
        if (folder / name).is_dir():
            raise InputError(f"{folder / name}: is a folder, where the report needs to write a file")
    with _staging(folder) as (new, old):
        for name, content in contents.items():
            target = folder / name
            if isinstance(content, Path):
                shutil.copyfile(content, new / name)
            else:
                (new / name).write_bytes(content)
            if not os.path.lexists(target):
                continue
            shutil.copy2(target, old / name, follow_symlinks=False)
            if name in files and (
                target.is_symlink() or digest(target) not in (ledger.get(name), updated[name])
            ):
                kept = shutil.copy2(target, _spare_name(target), follow_symlinks=False)
                notify(f"{target} was not as tunnelkit wrote it, and is kept as {Path(kept).name}")
        _replace_all(list(contents), new, old, folder)
    return [folder / name for name in files]


def withdraw(folder: Path, keep: Collection[str], pattern: str = "*") -> None:
    """Remove our files of this `pattern` in `folder`, except those to `keep`. An edited one is renamed."""
    for name, written in _read_ledger(folder).items():
        path = folder / name
        if name not in keep and name == path.name and path.match(pattern) and path.is_file():
            if digest(path) == written:
                path.unlink()
            else:
                path.rename(_spare_name(path))
