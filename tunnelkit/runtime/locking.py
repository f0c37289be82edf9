"""One run at a time in an output folder."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile

from filelock import FileLock, Timeout

from tunnelkit.core.checks import InputError
from tunnelkit.runtime.output_folder import make_folder

LOCK = ".tunnelkit.lock"
"""The system holds the lock, and frees it when its process ends. The file alone means nothing."""
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


def _can_lock(folder: Path) -> bool:
    """Tried on a file of our own, since filelock may take a lack of locks for another run's lock."""
    if sys.platform != "win32":
        import fcntl

        try:
            with TemporaryFile(dir=folder) as file:
                fcntl.flock(file.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return error.errno not in _NO_LOCKS
    return True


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
    if not _can_lock(folder):
        _remove_unused(folder, made)
        raise InputError(
            f"{folder}: is on a file system that cannot lock it against other runs; give another folder"
        )
    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{folder}: is in use by another run of tunnelkit; wait for it to end, or give another folder"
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
