"""A pytest plugin that has nbval compare a lesson's numbers within a tolerance, and its words exactly."""

import doctest
import re
from decimal import Decimal
from typing import NamedTuple

from nbval.plugin import IPyNbCell

TOLERANCE = Decimal("1e-4")
"""The share by which a solver's result may move between processors.

The nonlinear response steps in single precision, and moves by 6e-6 with the linear algebra's kernel.
"""
MOST_ROUNDING = Decimal("0.005")
"""A last digit may round the other way, up to this share of the number. More could hide a change of 1 %."""
NOISE = Decimal("1e-10")
"""Anything smaller is what rounding left of a zero."""

_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+|×10⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Number(NamedTuple):
    value: Decimal
    last_digit: Decimal
    is_difference: bool
    """A signed percentage is the difference of two results, and moves by a share of them, not of itself."""


def numbers(text):
    for found in _NUMBER.finditer(text):
        value = Decimal(found[0].replace("×10", "e").translate(_PLAIN_DIGITS))
        power = value.as_tuple().exponent
        if power == 0:
            # A large whole number is rounded to four figures, and filled with zeros.
            power = max(0, min(value.normalize().as_tuple().exponent, value.adjusted() - 3))
        is_difference = found[0][0] in "+-" and text.startswith(" %", found.end())
        yield Number(value, Decimal(10) ** power, is_difference)


def _words(text):
    """The text between the numbers, without the padding that their widths decide."""
    unpadded = re.sub(r"(?m)(?:^|(?<=[(\[])) +| +(?=$|[)\]])", "", text)
    return _NUMBER.split(re.sub(" +", " ", unpadded))


def _close(stored, fresh):
    gap = abs(stored.value - fresh.value)
    last_digit = min(stored.last_digit, fresh.last_digit)
    if stored.is_difference and fresh.is_difference:
        return gap <= last_digit + 100 * TOLERANCE
    least, greatest = sorted((abs(stored.value), abs(fresh.value)))
    return greatest < NOISE or (gap <= last_digit + TOLERANCE * least and gap <= MOST_ROUNDING * least)


def agree(stored, fresh):
    return _words(stored) == _words(fresh) and all(map(_close, numbers(stored), numbers(fresh)))


class Output(str):
    """A cell's text, which nbval compares with `!=`."""

    def __ne__(self, other):
        return not agree(self, other)


class AnswerChecker(doctest.OutputChecker):
    """The same comparison, for the worked answers."""

    def check_output(self, want, got, optionflags):
        return super().check_output(want, got, optionflags) or agree(want, got)


def pytest_itemcollected(item):
    if isinstance(item, IPyNbCell):
        item.sanitize = lambda output: Output(output) if isinstance(output, str) else output
        # nbval leaves out other pictures already. One pixel would change an animation's bytes.
        item.parent.skip_compare = tuple({*item.parent.skip_compare, "image/gif"})
