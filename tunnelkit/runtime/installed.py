"""Whether the program and its libraries are still on disk as they were when this process loaded tunnelkit.

After an upgrade a live process is partly old and partly new, since it imports some modules late.
"""

import hashlib
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from tunnelkit.core import bundled

LIBRARIES = (
    "numpy",
    "scipy",
    "matplotlib",
    "clarabel",
    "pythoncdt",
    "scikit_fem",
    "pint",
    "pydantic",
    "pypandoc_binary",
    "typst",
    "fonttools",
    "matplotlib_fontja",
    "ziamath",
)
"""The libraries that bear on a result or a page, spelt as in the names of their .dist-info folders."""


def program_files(folder: str = str(bundled.PACKAGE)) -> Iterator[os.DirEntry[str]]:
    """The package's code and words, without the lessons and data that a wheel carries."""
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.startswith("."):
                continue
            if entry.name.endswith((".py", ".toml")):
                yield entry
            elif entry.name not in ("share", "__pycache__") and entry.is_dir():
                yield from program_files(entry.path)


def _libraries() -> dict[str, set[str]]:
    """The names of each one's records, which hold its version. Reading the records would take far longer.

    Only the first folder that has a library counts, since no other is imported from.
    """
    found: dict[str, set[str]] = {}
    for folder in sys.path:
        here: dict[str, set[str]] = {}
        with suppress(OSError, TypeError):
            for name in os.listdir(folder):  # noqa: PTH208
                if name.endswith("-info") and (library := name.partition("-")[0].lower()) in LIBRARIES:
                    here.setdefault(library, set()).add(name)
        found = here | found
    return found


def _stamp(status: os.stat_result) -> tuple[int, int]:
    return status.st_size, status.st_mtime_ns


def _content(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes().replace(b"\r\n", b"\n")).digest()


_stamps: dict[str, tuple[int, int]] = {}
"""Each file's size and time when it was last seen to hold what it held at the start."""
_contents: dict[str, bytes] = {}
_upgraded = threading.Event()
_LIBRARIES_AT_START = _libraries()
try:
    for _entry in program_files():
        _stamps[_entry.path] = _stamp(_entry.stat())
        _contents[_entry.path] = _content(_entry.path)
except OSError:
    # An upgrade is under way.
    _upgraded.set()


def program_digest() -> str:
    """Return a digest of the code and the words that were loaded, which can change under one version."""
    paths = sorted(_contents, key=lambda path: path.replace(os.sep, "/"))
    return hashlib.sha256(b"".join(_contents[path] for path in paths)).hexdigest()


def _is_rewritten(path: str, status: os.stat_result) -> bool:
    """A new time alone, as a checkout leaves, is no change."""
    if _stamp(status) != _stamps[path] and _content(path) != _contents[path]:
        return True
    _stamps[path] = _stamp(status)
    return False


def note_import(path: str) -> None:
    """Look at a module's file as it is loaded, since the old one may be put back before the next look."""
    with suppress(OSError):
        if path in _contents and _is_rewritten(path, Path(path).stat()):
            _upgraded.set()


def _differs() -> bool:
    try:
        files = {entry.path: entry.stat() for entry in program_files()}
        if files.keys() != _contents.keys() or any(_is_rewritten(*file) for file in files.items()):
            return True
    except OSError:
        return True
    return _libraries() != _LIBRARIES_AT_START


def was_upgraded(*, look: bool = True) -> bool:
    """Once true, it stays so. Without `look` it gives the last answer, and saves a few milliseconds."""
    if look and not _upgraded.is_set() and _differs():
        _upgraded.set()
    return _upgraded.is_set()
