"""The kinds of value that several tables hold, each with its unit and its possible and usual ranges."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import PlainValidator
from pydantic_core import core_schema

from tunnelkit.core.checks import POISSON, InputError, Range
from tunnelkit.files.units import parse_quantity

CLEARANCE = 0.01
"""The least ground around a tunnel in a finite-element model, over its radius."""


@dataclass(frozen=True)
class Quantity:
    """A kind of number in a case file, with its unit and its ranges.

    A value outside `possible` is a fault, and one outside `usual` gets a warning. `possible` is far wider
    than any site; it also keeps the arithmetic clear of overflow.
    """

    unit: str
    possible: Range
    usual: tuple[float, float] | None = None
    whole: bool = False

    @property
    def allowed(self) -> str:
        return f"{'a whole number, ' if self.whole else ''}{self.possible} {self.unit}".strip()

    def convert(self, value: object) -> float:
        if isinstance(value, str):
            try:
                number = parse_quantity(value, self.unit)
            except InputError as error:
                raise InputError(f"{error}; allowed: {self.allowed}") from None
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number = float(value) if abs(value) < 1e300 else math.nan
        else:
            raise InputError(f"must be a number, or text with a number and its unit; allowed: {self.allowed}")
        if not self.possible.holds(number) or (self.whole and number % 1):
            raise InputError(f"must be {'' if math.isfinite(number) else 'a finite number, '}{self.allowed}")
        return number

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.convert)


def between(unit: str, least: float, most: float, usual: tuple[float, float] | None = None) -> Quantity:
    return Quantity(unit, Range(at_least=least, at_most=most), usual)


def _text(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    if not isinstance(value, str):
        raise InputError("must be text, in quotes")
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff\ud800-\udfff]", value):
        raise InputError("must be text with no control character")
    if len(value) > 500:
        raise InputError("must be text of at most 500 characters")
    return value


Text = Annotated[str, PlainValidator(_text)]

AxisDepth = Annotated[float, between("m", 0.001, 1e5, (1, 500))]
ShearVelocity = Annotated[float, between("m/s", 0.01, 2e4, (30, 4000))]
SoilModulus = Annotated[float, between("kPa", 1e-3, 1e12, (300, 1e8))]
Pressure = Annotated[float, between("kPa", 0, 1e7, (0, 2000))]
Poisson = Annotated[float, Quantity("", POISSON, (0.1, 0.5))]
Period = Annotated[float, between("s", 1e-3, 100)]
Offset = Annotated[float, between("m", -1e4, 1e4, (-500, 500))]
Depth = Annotated[float, between("m", 0, 1e5, (0, 500))]
Share = Annotated[float, between("", 0, 1)]
