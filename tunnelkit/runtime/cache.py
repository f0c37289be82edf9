"""The cache: packed results by their fingerprints, in this process's memory and in a folder.

Unpacking runs code. So each entry in the folder is signed with a key that only this user can read, and one
whose signature is wrong, whether from damage or from another's hand, is never unpacked.

The folder has shelves. A process that runs only our code, such as a command, uses the first alone. One that
runs a user's code may read that one, but writes to another. So nothing that it does can reach a command.
"""

import hashlib
import hmac
import os
import re
import secrets
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.runtime.experiments import is_as_installed, is_untouched
from tunnelkit.runtime.installed import was_upgraded

FOLDER_VARIABLE, SIZE_VARIABLE = "TUNNELKIT_CACHE", "TUNNELKIT_CACHE_MB"
MOST_ON_DISK, MOST_IN_MEMORY, LARGEST_ENTRY = 1000, 150, 100
"""These sizes are in MB."""
COMMANDS_SHELF, SCRIPTS_SHELF = "", "scripts"
_SIGNATURE = 32
_OURS = re.compile(r"[0-9a-f]{64}\.(entry|[0-9a-f]{8}\.draft)")

_memory: dict[str, bytes] = {}
"""The least recently used comes first."""
_lock = threading.Lock()


def _remember(memory: dict[str, bytes], key: str, content: bytes) -> None:
    with _lock:
        memory.pop(key, None)
        memory[key] = content
        excess = sum(map(len, memory.values())) - MOST_IN_MEMORY * 1e6
        while excess > 0:
            excess -= len(memory.pop(next(iter(memory))))


def forget() -> None:
    """Empty this process's memory of results."""
    with _lock:
        _memory.clear()


def _write_private(path: Path, content: bytes) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    draft = path.with_suffix(f".{secrets.token_hex(4)}.draft")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _on_shelf(name: str, shelf: str) -> str:
    return hashlib.sha256(f"{shelf} {name}".encode()).hexdigest() if shelf else name


def _signing_key(path: Path) -> bytes:
    """A key that another user may have read or written is replaced, which voids what it signed."""
    with suppress(FileNotFoundError), path.open("rb") as file:
        status, key = os.fstat(file.fileno()), file.read()
        private = os.name != "posix" or (status.st_uid == os.geteuid() and not status.st_mode & 0o077)
        if private and len(key) == _SIGNATURE:
            return key
    _write_private(path, key := secrets.token_bytes(_SIGNATURE))
    return key


@dataclass
class Cache:
    """Results are kept in memory, and in a `folder` if there is one. A `fresh` cache reads no file.

    One with a `private` memory shares nothing with any other, and so can serve a program that was changed.
    """

    folder: Path | None = None
    key: bytes = field(default=b"", repr=False)
    most: float = MOST_ON_DISK * 1e6
    fresh: bool = False
    writes: bool = True
    shelf: str = SCRIPTS_SHELF
    private: dict[str, bytes] | None = field(default=None, repr=False)
    _unswept: int = 0

    @classmethod
    def of_user(cls, *, fresh: bool = False) -> "Cache":
        """Open the user's cache folder, or use memory alone where that folder cannot be used."""
        import platformdirs

        size = os.environ.get(SIZE_VARIABLE) or str(MOST_ON_DISK)
        if not re.fullmatch("[0-9]{1,7}", size):
            raise InputError(f'{SIZE_VARIABLE} = "{size}": must be a whole number of MB; 0 keeps nothing')
        if fresh:
            forget()
        with suppress(OSError, RuntimeError):
            if int(size):
                folder = os.environ.get(FOLDER_VARIABLE) or platformdirs.user_cache_path("tunnelkit", False)
                key = _signing_key(platformdirs.user_state_path("tunnelkit", False) / "cache.key")
                shelf = COMMANDS_SHELF if is_untouched() else SCRIPTS_SHELF
                return cls(Path(folder).absolute(), key, 1e6 * int(size), fresh, shelf=shelf)
        return cls()

    def _signature(self, name: str, content: bytes) -> bytes:
        signer = hmac.new(self.key, name.encode("ascii"), "sha256")
        signer.update(content)
        return signer.digest()

    @property
    def is_usable(self) -> bool:
        """Whether what it holds is what this process would compute. Ask before reading."""
        return self.private is not None or is_as_installed(look=False)

    @property
    def _memory(self) -> dict[str, bytes]:
        return _memory if self.private is None else self.private

    def _read_file(self, folder: Path, name: str) -> bytes | None:
        path = folder / f"{name}.entry"
        with suppress(OSError):
            if path.is_file() and path.stat().st_size <= 2e6 * LARGEST_ENTRY:
                signed = path.read_bytes()
                if hmac.compare_digest(signed[:_SIGNATURE], self._signature(name, signed[_SIGNATURE:])):
                    with suppress(OSError):
                        os.utime(path)
                    return signed[_SIGNATURE:]
        return None

    def read(self, name: str) -> bytes | None:
        content = self._memory.get(name)
        for shelf in dict.fromkeys((COMMANDS_SHELF, self.shelf)):
            if content is None and self.folder and not self.fresh:
                content = self._read_file(self.folder, _on_shelf(name, shelf))
        if content is not None:
            _remember(self._memory, name, content)
        return content

    def write(self, name: str, content: bytes) -> None:
        """A full disk costs only the time to compute it again."""
        if len(content) > 1e6 * LARGEST_ENTRY or not self.is_usable:
            return
        _remember(self._memory, name, content)
        if self.folder and self.writes and len(content) < self.most and not was_upgraded():
            name = _on_shelf(name, self.shelf)
            with suppress(OSError):
                _write_private(self.folder / f"{name}.entry", self._signature(name, content) + content)
            self._unswept += len(content)
            if self._unswept > self.most / 10:
                self.sweep()

    def sweep(self) -> None:
        """Remove the entries that were used longest ago, until the rest fit. No other file is touched."""
        if not (self.folder and self._unswept):
            return
        self._unswept, entries = 0, []
        for path in (path for path in self.folder.glob("*") if _OURS.fullmatch(path.name)):
            with suppress(OSError):
                entries.append((path.stat().st_mtime, path.stat().st_size, path))
        entries.sort(reverse=True)
        # A study's findings are small and dear, so the newest small entries are the last to go.
        small = [entry for entry in entries if entry[1] < 1e5][: int(self.most / 1e5)]
        room, first = self.most, set(small)
        for _, size, path in (*small, *(entry for entry in entries if entry not in first)):
            if (room := room - size) < 0:
                with suppress(OSError):
                    path.unlink()
