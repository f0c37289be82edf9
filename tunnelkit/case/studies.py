"""`[sizing]` and `[uncertainty]`: the tables that ask for a study of many variants of the case."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import Field, PlainValidator

from tunnelkit.case import quantities as q
from tunnelkit.case.keys import find_key
from tunnelkit.case.table import CaseTable, Fault, FaultError, Key, key
from tunnelkit.case.tunnel import LiningThickness
from tunnelkit.core.checks import InputError, Range

USUAL_SHARES = (0.035, 0.07)
"""The least and the greatest thickness that is tried, as shares of the outer diameter."""
MOST_SIZES = 40
MOST_INPUTS = 500
MOST_SAMPLES = 100_000
MOST_SET_ASIDE = 1000
MOST_ANALYSES = 100
Steel = Annotated[float, q.between("m²", 1e-7, 1, (2e-4, 0.03))]
SAMPLES = q.Quantity("", Range(at_least=2, at_most=MOST_SAMPLES), whole=True)
Seed = Annotated[float, q.Quantity("", Range(at_least=0, at_most=1e6), whole=True)]


class SizingTable(CaseTable):
    """The candidates of `tunnelkit size`, and a chapter of the report on them.

    It needs `[lining]`, and a solid concrete segment. See [Sizing and sensitivity](studies.md).
    """

    thickness: Annotated[tuple[LiningThickness, ...], Field(max_length=MOST_SIZES)] = key(
        f"The thicknesses to try. By default they run from {100 * USUAL_SHARES[0]:g} to"
        f" {100 * USUAL_SHARES[1]:g} % of the outer diameter.",
        (),
        example=[0.25, 0.3, 0.35],
    )
    steel: Annotated[tuple[Steel, ...], Field(max_length=MOST_SIZES)] = key(
        "The areas of bars to try, for each metre at each face. By default they are eight bars of 13"
        " to 32 mm.",
        (),
        example=["1589 mm2", "2292 mm2"],
    )
    set_aside: Annotated[tuple[q.Text, ...], Field(max_length=MOST_SET_ASIDE)] = key(
        'Findings that you will meet by other means, each as `"liquefaction"` or `"lining.uplift"`. They'
        " are shown, and stop no candidate.",
        (),
    )


def _bound(value: object) -> float | str:
    if isinstance(value, str) or (isinstance(value, int | float) and not isinstance(value, bool)):
        return value
    raise InputError("must be a number, or text with a number and its unit")


Bound = Annotated[float | str, PlainValidator(_bound)]


class RangeTable(CaseTable):
    """One input to vary. With none of these, every value that is assumed or derived is varied."""

    key: q.Text = Field(
        description="The dotted key of a number. Entries count from 1, and a log's layers as in the report.",
        examples=["ground.layers[1].vs"],
    )
    low: Bound = Field(description="Its least value, in the key's own unit or with a unit.", examples=[150])
    high: Bound = Field(description="Its greatest value.", examples=[250])


class GivenRange(NamedTuple):
    key: Key
    unit: q.Quantity
    low: float
    high: float


class UncertaintyTable(CaseTable):
    """What `tunnelkit sensitivity` varies, and a chapter of the report on it.

    See [Sizing and sensitivity](studies.md).
    """

    inputs: Annotated[tuple[RangeTable, ...], Field(max_length=MOST_INPUTS)] = ()
    samples: Annotated[float, SAMPLES] | None = key(
        "The number of runs in which all inputs vary at once. By default there are none.", None, example=64
    )
    seed: Seed = key("Another seed gives other samples.", 0)
    analyses: Annotated[tuple[q.Text, ...], Field(max_length=MOST_ANALYSES)] = key(
        "The analyses to run, with those that they read. By default they are all of the case's.", ()
    )

    def _range(self, given: RangeTable, root: type[CaseTable], tables: Mapping[str, Any]) -> GivenRange:
        try:
            found, table = find_key(given.key, root, tables)
            if not (quantity := table.quantity(name := str(found[-1]))) or table.is_list(name):
                raise InputError("must be a key that holds one number")
            if found[0] in ("sizing", "uncertainty") or found[0] not in tables:
                raise InputError(
                    "must be a key of the ground, the tunnel, a motion or an analysis of the case"
                )
        except InputError as error:
            raise FaultError(Fault(("key",), str(error))) from None
        ends = []
        for end in ("low", "high"):
            try:
                ends.append(quantity.convert(getattr(given, end)))
            except InputError as error:
                raise FaultError(Fault((end,), str(error))) from None
        if ends[0] >= ends[1]:
            raise FaultError(Fault(("high",), f"must be above low, {ends[0]:g} {quantity.unit}".strip()))
        return GivenRange(found, quantity, *ends)

    def ranges(self, root: type[CaseTable], tables: Mapping[str, Any]) -> list[GivenRange]:
        """The ranges that are given for the inputs. The case's `tables` must have no fault."""
        return [self._range(given, root, tables) for given in self.inputs]

    def range_faults(self, root: type[CaseTable], tables: Mapping[str, Any]) -> Iterator[Fault]:
        seen = set[Key]()
        for index, given in enumerate(self.inputs):
            # One that is not text has a fault of its own.
            if not isinstance(given.key, str):
                continue
            try:
                if (found := self._range(given, root, tables).key) in seen:
                    raise FaultError(Fault(("key",), "is that of an earlier input"))
                seen.add(found)
            except FaultError as error:
                yield Fault(("uncertainty", "inputs", index, *error.fault.key), error.fault.problem)
