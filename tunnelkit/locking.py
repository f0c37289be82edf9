"""One run at a time in an output folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from tunnelkit.checks import InputError
from tunnelkit.output_folder import make_folder

LOCK = ".tunnelkit.lock"
"""The system holds the lock, and frees it when its process ends. The file alone means nothing."""


def _remove_unused(folder: Path, made: list[Path]) -> None:
    with suppress(OSError):
        if made and all(path.name == LOCK for path in folder.iterdir()):
            (folder / LOCK).unlink(missing_ok=True)
            for path in made:
                path.rmdir()


@contextmanager
def hold(folder: Path) -> Iterator[None]:
    """Make `folder`, and refuse it to every other run until the block ends.

    A new folder in which nothing was written is removed again.
    """
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    make_folder(folder)
    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{folder}: is in use by another run of tunnelkit; wait for it to end, or give another folder"
        ) from None
    except NotImplementedError:
        raise InputError(
            f"{folder}: is on a file system that cannot lock it against other runs; give another folder"
        ) from None
    try:
        yield
    finally:
        # While it is held, so that no other run's lock is removed.
        _remove_unused(folder, made)
        lock.release()
        if os.name == "nt":
            # Windows removes no open file: not ours a moment ago, and not another run's now.
            _remove_unused(folder, made)
