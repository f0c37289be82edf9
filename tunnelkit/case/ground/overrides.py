"""`[[ground.overrides]]`: which layers of a file each one selects, and what it gives them."""

from collections.abc import Sequence

from tunnelkit.case.ground.layering import WEIGHTS, Value
from tunnelkit.case.ground.table import SELECTORS, BedrockTable, OverrideTable
from tunnelkit.files.logs.borehole import LogLayer
from tunnelkit.files.sheet import plain


def given_values(table: BedrockTable | OverrideTable) -> dict[str, Value]:
    keys = table.model_fields_set - {"assumed", *SELECTORS}
    return {key: Value(x, "assumed" if key in table.assumed else "given") for key, x in table if key in keys}


def _at_depth(depths: Sequence[float], top: float, bottom: float) -> bool:
    """Whether `depths` select a layer.

    One depth selects the layer that holds it, and two select the layers whose middles lie between them.
    """
    return top <= depths[0] < bottom if len(depths) == 1 else depths[0] <= (top + bottom) / 2 <= depths[1]


def overridden(
    overrides: Sequence[OverrideTable], number: int, top: float, logged: LogLayer
) -> tuple[dict[str, Value], set[int]]:
    """What the overrides give one layer, a later one winning, and the positions of those that select it."""
    values = dict[str, Value]()
    used = set()
    # A log's layer of no known class is assumed to be sand.
    soil = logged.soil or ("sand" if logged.values is None else None)
    for position, override in enumerate(overrides):
        if (
            override.layer in (None, number)
            and override.where_soil in (None, values["soil"].value if "soil" in values else soil)
            and plain(override.where_name or "").casefold() in plain(logged.name).casefold()
            and (not override.where_depth or _at_depth(override.where_depth, top, logged.bottom))
        ):
            new = given_values(override)
            values = {
                key: x for key, x in values.items() if not (key in WEIGHTS and WEIGHTS & new.keys())
            } | new
            used.add(position)
    return values, used
