"""What the reader of each layout hands back."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tunnelkit.core.checks import Array, InputError
from tunnelkit.core.formatting import in_full
from tunnelkit.core.result import Caution


class Channel(NamedTuple):
    """One component of a record.

    `values` are in the file's unit, which `heading` or the file's titles may state.

    `offset` has been taken from them already, and `peak` is the header's; both are in that unit.
    """

    name: str
    heading: str
    values: Array
    offset: float = 0.0
    peak: float | None = None
    borehole: bool = False


@dataclass(frozen=True, kw_only=True)
class Channels:
    """All the components in a record's file.

    `clear` says that the first channel is the one to take when none is named.
    """

    layout: str
    channels: list[Channel]
    time_step: float | None
    titles: list[str]
    clear: bool = True
    warnings: tuple[Caution, ...] = ()

    def step(self, given: float | None, path: Path) -> float:
        """The time step that the user gave or the file states; they must not disagree."""
        step = self.time_step if given is None else given
        if step is None:
            raise InputError(f"{path}: has no column of times and states no time step; give time_step")
        if self.time_step is not None and abs(step - self.time_step) > 1e-3 * abs(step):
            raise InputError(f"{path}: time_step = {step:g}, but the file's is {self.time_step:g} s")
        return step


def check_count(found: int, stated: float, path: Path) -> None:
    if found != stated:
        cause = "is truncated: it" if found < stated else "does not match its header: it"
        raise InputError(f"{path}: {cause} holds {found} samples, and its header states {in_full(stated)}")


def check_step(found: float, stated: float | None, path: Path) -> None:
    if stated is not None and abs(found / stated - 1) > 0.01:
        raise InputError(f"{path}: its times step by {found:g} s, but its header states {stated:g} s")
