"""Where the layers of a log end, and what lies under them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from tunnelkit.case.ground.customary import BEDROCK
from tunnelkit.case.ground.layering import THIN, LoggedLayer, Value, blow_counts
from tunnelkit.case.ground.overrides import given_values
from tunnelkit.case.ground.table import BedrockTable, GroundTable
from tunnelkit.files.logs import Borehole
from tunnelkit.files.logs.table_layers import HalfSpace
from tunnelkit.ground import GRAVITY

FIRM_TESTS = 3
"""This many firm tests in a row, at the end of a log, show a bedrock within a layer."""
GREATEST_GAP = 3.0
"""Soil that goes on untested for longer than this, in m, is not shown to be firm."""
_BEDROCK_KEYS = [key for key in BedrockTable.model_fields if key != "assumed"]


def _is_shown(firm: Sequence[LoggedLayer], hole: Borehole) -> bool:
    """Whether the log gives enough evidence that the firm layers are a bedrock.

    A boulder, or one hard blow, is not enough.
    """
    if any(layer.has_velocity or layer.source("spt_n") == "given" for layer in firm):
        return True
    last = firm[-1]
    tests = blow_counts(hole.spt, firm[0].top)
    counts = list(tests.values())
    # A test below the last layer counts too.
    if counts and max(tests) >= last.top and counts[-1] < last.firm_n:
        return False
    if sum(layer.get("thickness") for layer in firm if layer.get("soil") == "rock") >= THIN:
        return True
    # A cone shows it over the length that so many tests would span.
    if sum(x.get("thickness") for x in firm if x.rules.get("spt_n") == "cone") >= FIRM_TESTS - 1:
        return True
    return len(counts) >= FIRM_TESTS and last.logged.bottom - max(tests) <= GREATEST_GAP


def firm_top(layers: Sequence[LoggedLayer], hole: Borehole) -> float | None:
    """The top of the firm layers that run unbroken to the end of the log; None if it ends in soft ground."""
    firm = list(takewhile(lambda layer: layer.is_firm, reversed(layers)))[::-1]
    return firm[0].top if firm and _is_shown(firm, hole) else None


def firm_tests_top(layers: Sequence[LoggedLayer], hole: Borehole) -> float | None:
    """The depth of the first of the firm tests that end the log, in a layer that is not all firm."""
    depths: list[float] = []
    for depth, n in reversed(blow_counts(hole.spt).items()):
        layer = next((layer for layer in layers if depth < layer.logged.bottom), layers[-1])
        if n < layer.firm_n or (layer.source("spt_n") == "given" or layer.has_velocity) > layer.is_firm:
            break
        if depths and depths[-1] - depth > GREATEST_GAP:
            break
        depths.append(depth)
    end = layers[-1].logged.bottom
    if len(depths) < FIRM_TESTS or depths[-1] >= end or end - depths[0] > GREATEST_GAP:
        return None
    return depths[-1]


def find_base(
    table: GroundTable, layers: Sequence[LoggedLayer], hole: Borehole, clear_to: float
) -> tuple[float, str]:
    end = layers[-1].logged.bottom
    if table.bedrock_depth:
        return table.bedrock_depth, "given"
    if isinstance(hole.layers[-1], HalfSpace):
        return hole.layers[-2].bottom, "firm"
    if layers[0].logged.values is not None:
        return end, "table"
    firm, rule = firm_top(layers, hole), "firm"
    if firm is None:
        firm, rule = firm_tests_top(layers, hole), "tests"
    if firm is None:
        return end, "given" if table.bedrock else "end"
    return (firm, rule) if firm >= max(clear_to, 1e-6) else (end, "tunnel")


def cut(layers: Sequence[LoggedLayer], base: float) -> Iterator[LoggedLayer]:
    """The layers above the base, the last one shortened or lengthened to it."""
    kept = [layer for layer in layers if layer.top < base - 1e-6]
    yield from kept[:-1]
    last = kept[-1]
    if abs(base - last.logged.bottom) > 1e-9:
        values = last.values | {
            "thickness": Value(round(base - last.top, 9), "assumed" if base > last.logged.bottom else "given")
        }
        if count := sum(depth < base for depth in last.get("spt_depths") or ()):
            values |= {
                key: Value(values[key].value[:count], values[key].source)
                for key in ("spt_depths", "spt_counts")
            }
        else:
            values = {key: value for key, value in values.items() if key not in ("spt_depths", "spt_counts")}
        last = replace(last, values=values, rules=last.rules | {"thickness": "case"})
    yield last


def bedrock_values(
    table: GroundTable, layers: Sequence[LoggedLayer], base: float, rule: str
) -> dict[str, Value]:
    """The bedrock's values: those of the firm layer at the base, or an engineering bedrock's under a short
    log.

    A base that the case puts in soft ground is rigid, unless the case describes it too.
    """
    if rule == "end":
        return {key: Value(value, "assumed") for key, value in BEDROCK.items()}
    under = next((layer for layer in layers if layer.logged.bottom > base + 1e-6), layers[-1])
    shown = under.logged.values is None and (under.is_firm or rule == "tests")
    known = shown or isinstance(under.logged, HalfSpace)
    values = {key: under.values[key] for key in _BEDROCK_KEYS if known and key in under.values}
    if known and (weight := under.values.get("unit_weight")):
        values["density"] = Value(weight.value / GRAVITY, weight.source)
    if table.bedrock:
        values |= given_values(table.bedrock)
    return values if table.bedrock or {"density", "vs"} <= values.keys() else {}
