"""The warnings that an analysis gives if water bears on it, and the case is not sure of its water."""

from collections.abc import Iterator

from tunnelkit.case.schema import Case
from tunnelkit.core.result import Caution

WATER_TABLE = ("ground", "water_table")


def water_warnings(case: Case) -> Iterator[Caution]:
    """An action if the case says nothing of water, and a caution if it marks what it says as assumed."""
    if case.origin(WATER_TABLE) == "absent":
        yield Caution("basis.warning.no_water", puts_in_doubt="water")
    yield from assumed_water_warnings(case)


def assumed_water_warnings(case: Case) -> Iterator[Caution]:
    """A log with no water level has its own action, which says what was assumed."""
    if case.origin(WATER_TABLE) == "assumed" and (not case.log or case.log.water_table_known):
        yield Caution("basis.warning.assumed_water")
