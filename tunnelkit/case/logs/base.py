"""Where the layers of a log end, and what lies under them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from tunnelkit.case.ground import BedrockTable, GroundTable
from tunnelkit.case.logs.customary import BEDROCK
from tunnelkit.case.logs.layering import LoggedLayer, Value
from tunnelkit.case.logs.overrides import given_values
from tunnelkit.ground import GRAVITY

FIRM_TESTS = 3
"""So many firm tests in a row, at the end of a log, show a bedrock within a layer."""
GREATEST_GAP = 3.0
"""In m: soil that goes on untested for longer than this is not shown to be firm."""
_BEDROCK_KEYS = [key for key in BedrockTable.model_fields if key != "assumed"]


def firm_top(layers: Sequence[LoggedLayer]) -> float | None:
    """The top of the firm layers that run unbroken to the end of the log; None if it ends in soft ground."""
    firm = list(takewhile(lambda layer: layer.is_firm, reversed(layers)))
    return firm[-1].top if firm else None


def firm_tests_top(layers: Sequence[LoggedLayer]) -> float | None:
    """The depth of the first of the firm tests that end the log, where its last layer is not all firm."""
    last = layers[-1]
    if last.has_velocity or last.source("spt_counts") != "measured":
        return None
    tests = zip(reversed(last.get("spt_depths")), reversed(last.get("spt_counts")), strict=True)
    depths = [depth for depth, _ in takewhile(lambda test: test[1] >= last.firm_n, tests)]
    reaches = bool(depths) and (last.get("soil") == "rock" or last.logged.bottom - depths[0] <= GREATEST_GAP)
    return depths[-1] if reaches and len(depths) >= FIRM_TESTS else None


def find_base(table: GroundTable, layers: Sequence[LoggedLayer], clear_to: float) -> tuple[float, str]:
    end = layers[-1].logged.bottom
    if table.bedrock_depth:
        return table.bedrock_depth, "given"
    if layers[0].logged.values is not None:
        return end, "table"
    firm, rule = firm_top(layers), "firm"
    if firm is None:
        firm, rule = firm_tests_top(layers), "tests"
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
    """The firm layer at the base stands for it, and under a short log an engineering bedrock is assumed.

    A base that the case puts in soft ground is rigid, unless the case describes it too.
    """
    if rule == "end":
        return {key: Value(value, "assumed") for key, value in BEDROCK.items()}
    under = next((layer for layer in layers if layer.logged.bottom > base + 1e-6), layers[-1])
    known = under.logged.values is None and under.is_firm
    values = {key: under.values[key] for key in _BEDROCK_KEYS if known and key in under.values}
    if known and (weight := under.values.get("unit_weight")):
        values["density"] = Value(weight.value / GRAVITY, weight.source)
    if table.bedrock:
        values |= given_values(table.bedrock)
    return values if table.bedrock or {"density", "vs"} <= values.keys() else {}
