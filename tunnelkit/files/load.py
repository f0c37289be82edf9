"""A record of a load: a column of times, and one of kN/m or kPa."""

import re
from pathlib import Path

from tunnelkit.checks import InputError
from tunnelkit.files.headings import bracketed
from tunnelkit.files.records.columns import read_columns
from tunnelkit.files.sheet import split_unit
from tunnelkit.files.units import unit_factor
from tunnelkit.vibration.loads import LoadHistory

_UNIT = r"((?:[kM]?N|tf|kgf)/[cm]?m(?:\^?2)?|[kM]?Pa)(?![\w/])"


def _stated_unit(heading: str, titles: list[str]) -> str:
    found = re.search(rf"(?<![A-Za-z]){_UNIT}", heading) or re.search(
        rf"(?i:units?|単位|load|荷重)\s*[:=(\[]?\s*{_UNIT}", "\n".join(titles)
    )
    unit = bracketed(heading) or (found[1] if found else "")
    return split_unit(f"({unit})")[1]


def parse_load(
    text: str, path: Path, *, wanted: str, unit: str | None = None, time_step: float | None = None
) -> LoadHistory:
    """In the `wanted` unit. The file's own is in its heading or a title, or given; it is never guessed."""
    found = read_columns(text, path)
    if len(found.channels) > 1:
        raise InputError(
            f"{path}: must have one column of loads, beside any of times; it has {len(found.channels)}"
        )
    stated = _stated_unit(found.channels[0].heading, found.titles)
    factors = []
    for name in filter(None, (unit, stated)):
        try:
            factors.append(unit_factor(name, wanted))
        except InputError as error:
            raise InputError(f'{path}: the unit "{name}" {error}') from None
    if not factors:
        raise InputError(f'{path}: states no unit; give unit, such as "{wanted}"')
    if abs(factors[0] / factors[-1] - 1) > 1e-9:
        raise InputError(f'{path}: unit = "{unit}", but the file states {stated}')
    try:
        return LoadHistory(
            values=factors[0] * found.channels[0].values, time_step=found.step(time_step, path)
        )
    except InputError as error:
        raise InputError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None
