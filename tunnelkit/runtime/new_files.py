"""Writing a file for the user, and never over one that is there."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.runtime.output_folder import make_folder


def write_new(content: bytes, target: Path) -> Path:
    make_folder(target.parent)
    with target.open("xb") as file:
        file.write(content)
    return target


def check_new(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(f"{path}: exists already; give the name of a new file")


def numbered(path: Path) -> Iterator[Path]:
    """The path itself, then name-2.ext and so on."""
    return (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
