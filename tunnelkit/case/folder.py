"""The files that a case names."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.files.text import decode, read_bytes


class Folder:
    """Files beside a case, or their `contents` by name where there is no disk to read.

    It keeps each one that is read, and its SHA-256.
    """

    def __init__(self, path: Path, contents: Mapping[str, bytes] | None = None) -> None:
        self.path = path
        self.contents = contents
        self.digests: dict[str, str] = {}
        self.files: dict[str, bytes] = {}

    def read(self, name: str) -> tuple[bytes, Path]:
        # A case written on Windows must find its files elsewhere too.
        path = self.path / name.replace("\\", "/")
        if self.contents is not None and name not in self.contents:
            raise InputError(f"{path}: was not given with the case")
        content = read_bytes(path) if self.contents is None else self.contents[name]
        self.files[name] = content
        self.digests[name] = hashlib.sha256(content).hexdigest()
        return content, path

    def text(self, name: str) -> tuple[str, Path]:
        content, path = self.read(name)
        return decode(content, path), path
