"""Whether the program and its libraries are still on disk as they were when this process loaded tunnelkit.

After an upgrade a live process is partly old and partly new, since it imports some modules late.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress

from tunnelkit import bundled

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
"""Those that bear on a result or a page, spelt as in the names of their .dist-info folders."""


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


def _libraries() -> set[str]:
    """The names of their records, which hold their versions. Reading the records would take far longer."""
    names = set[str]()
    for folder in sys.path:
        with suppress(OSError, TypeError):
            names.update(name for name in os.listdir(folder) if name.endswith("-info"))  # noqa: PTH208
    return {name for name in names if name.partition("-")[0].lower() in LIBRARIES}


def _stamps() -> object:
    try:
        files = {entry.path: entry.stat() for entry in program_files()}
    except OSError:
        # An upgrade is under way, and this state is like no other.
        return object()
    return {path: (file.st_size, file.st_mtime_ns) for path, file in files.items()}, _libraries()


_AT_START = _stamps()
_upgraded = threading.Event()


def was_upgraded(*, look: bool = True) -> bool:
    """Once true, it stays so. Without `look` it gives the last answer, and saves a few milliseconds."""
    if look and not _upgraded.is_set() and _stamps() != _AT_START:
        _upgraded.set()
    return _upgraded.is_set()
