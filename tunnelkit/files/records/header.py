"""The fields of a network's header, and the signs of a file that was cut short."""

import re
from pathlib import Path

import numpy as np

from tunnelkit.core.checks import InputError
from tunnelkit.files.table import Row, numbers


def field(header: str, pattern: str, name: str, path: Path) -> tuple[str, ...]:
    if not (found := re.search(pattern, header, re.IGNORECASE | re.MULTILINE)):
        raise InputError(f"{path}: its header is truncated or damaged: {name} cannot be read")
    return found.groups()


def positive(header: str, pattern: str, name: str, path: Path) -> list[float]:
    values = numbers([Row(1, list(field(header, pattern, name, path)))], path)
    if not (values > 1e-9).all():
        raise InputError(f"{path}: {name} in its header must be above 0")
    return list(values)


def check_last_value(text: str, path: Path) -> None:
    """Refuse a file in fixed columns that was cut inside its last number, and so ends short of the column
    above.
    """
    *_, above, last = ["", *text.split("\n")]
    ends = [match.end() for match in re.finditer(r"\S+", above)]
    regular = len(ends) > 2 and len(set(np.diff(ends))) == 1
    if regular and last and not last[-1].isspace() and len(last) not in ends:
        raise InputError(f"{path}: is truncated inside its last value")
