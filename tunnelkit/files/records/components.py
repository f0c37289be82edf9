"""The names of a record's components."""

import re
from pathlib import Path

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.numerals import narrow
from tunnelkit.files.records.channels import Channel

_DIRECTIONS = {
    "NS": r"n-?s\d?|n|north|[hbe][nlgh]n|南北",
    "EW": r"e-?w\d?|e|east|[hbe][nlgh]e|東西",
    "UD": r"u-?d\d?|u|up|dwn|down|v|ver|vrt|vert|verti[ck]ale?|(?:a|acc)?z|[hbe][nlgh]z|上下|鉛直|垂直",
}


def _without_unit(name: str) -> str:
    return re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", name)


def _directions(name: str) -> set[str]:
    return {
        direction
        for direction, words in _DIRECTIONS.items()
        if re.search(rf"(?<![a-z\d/])(?:{words})(?![a-z\d/])", name, re.IGNORECASE)
    }


def names_direction(name: str) -> bool:
    return bool(_directions(name)) or bool(re.fullmatch(r"[xyhlt]\d?|horizontal|水平", name, re.IGNORECASE))


def is_vertical(name: str) -> bool:
    return _directions(name) == {"UD"}


def select(channels: list[Channel], component: str | None, path: Path) -> Channel:
    """The channel that `component` names, or the first if it is None.

    A channel is sought by its whole name, then by that without its unit, by one of its words, and by its
    direction.
    """
    if component is None:
        return channels[0]
    wanted = narrow(component).casefold().strip()

    def names(channel: Channel) -> list[set[str]]:
        name = channel.name.casefold()
        joined = name.replace("-", "")
        return [
            {name, channel.heading.casefold()},
            {_without_unit(name), _without_unit(channel.heading.casefold())},
            {joined, _without_unit(joined), joined.rstrip("12"), *re.findall(r"[^\W_]+", joined)},
            _directions(name),
        ]

    direction = next((key for key, words in _DIRECTIONS.items() if re.fullmatch(words, wanted)), "")
    # NS2 names a sensor as well as a direction.
    keys = (wanted, wanted, wanted.replace("-", ""), "" if wanted[-1:].isdigit() else direction)
    for level, key in enumerate(keys):
        if key and (matches := [channel for channel in channels if key in names(channel)[level]]):
            if len(matches) == 1:
                return matches[0]
            break
    listed = one_line(", ".join(channel.name for channel in channels))
    raise InputError(f'{path}: component = "{component}": must be one of {listed}')
