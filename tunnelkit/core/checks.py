"""Refusing impossible input, for scalars and arrays alike."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tunnelkit.core.formatting import in_full

Array = NDArray[np.float64]
Real = float | Array
"""A number, or an array of numbers that broadcasts against the other arguments."""


class InputError(ValueError):
    """Input that cannot be used. The message names the value and what is allowed."""


@dataclass(frozen=True)
class Range:
    """An interval of finite numbers; a bound that is None is absent."""

    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def holds(self, value: Real) -> NDArray[np.bool_]:
        inside = np.isfinite(np.asarray(value))
        for bound, compare in (
            (self.above, np.greater),
            (self.at_least, np.greater_equal),
            (self.below, np.less),
            (self.at_most, np.less_equal),
        ):
            if bound is not None:
                inside &= compare(value, bound)
        return inside

    def check(self, name: str, value: ArrayLike | None) -> Real:
        """`value` as a float or a read-only array; InputError if any element is outside."""
        try:
            numbers = np.array(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name} = {value!r}: must be a number, {self}") from None
        inside = self.holds(numbers)
        if not inside.all():
            raise InputError(f"{name} = {self._shown(numbers[~inside].flat[0])}: must be {self}")
        numbers.flags.writeable = False
        return numbers if numbers.ndim else float(numbers)

    def _shown(self, value: float) -> str:
        """A value outside the range as text, with enough figures to show that it is outside."""
        return repr(float(value)) if self.holds(float(in_full(value))) else in_full(value)

    def __str__(self) -> str:
        bounds = [
            f"{key.replace('_', ' ')} {in_full(at)}" for key, at in vars(self).items() if at is not None
        ]
        return " and ".join(bounds) or "finite"


FINITE = Range()
POSITIVE = Range(above=0)
NOT_NEGATIVE = Range(at_least=0)
POISSON = Range(at_least=0, below=0.5)
DAMPING = Range(at_least=0, below=0.5)


def check_fields(record: object, **allowed: Range) -> None:
    """Check and convert the named fields of a frozen dataclass, from its `__post_init__`."""
    for name, interval in allowed.items():
        object.__setattr__(record, name, interval.check(name, getattr(record, name)))


def check_optional(record: object, **allowed: Range) -> None:
    """Check fields as `check_fields` does, but let them be None."""
    check_fields(record, **{name: r for name, r in allowed.items() if getattr(record, name) is not None})


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    if value not in choices:
        raise InputError(f"{name} = {value!r}: must be one of {', '.join(map(str, choices))}")


def check_table(record: object, **columns: Range) -> None:
    """Check fields as `check_fields` does, and also that they are columns of one length whose first rises."""
    check_fields(record, **columns)
    first, *others = columns
    leading = np.asarray(getattr(record, first))
    if leading.ndim != 1 or len(leading) < 2 or (np.diff(leading) <= 0).any():
        raise InputError(f"{first} must hold two or more values, each greater than the one before")
    for name in others:
        if np.shape(getattr(record, name)) != leading.shape:
            raise InputError(f"{name} must hold {len(leading)} values, as {first} does")
