"""What an analysis may need from the rest of the case. A value that has a fault of its own is NaN here."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from tunnelkit.case.ground.table import BedrockTable, LayerTable
from tunnelkit.case.quantities import CLEARANCE
from tunnelkit.case.schema import Case
from tunnelkit.case.table import Fault, Key
from tunnelkit.ground import WATER_UNIT_WEIGHT
from tunnelkit.ground.layers import GRAVITY, TOUCHING


def layers_between(case: Case, top: float = 0, bottom: float = math.inf) -> Iterator[tuple[Key, LayerTable]]:
    """The layers that are known to reach between two depths."""
    boundaries = accumulate((layer.thickness for layer in case.ground.layers), initial=0.0)
    for index, (layer, (upper, lower)) in enumerate(
        zip(case.ground.layers, pairwise(boundaries), strict=True)
    ):
        if (top, bottom) == (0, math.inf) or (bottom - upper > TOUCHING and lower - top > TOUCHING):
            yield ("ground", "layers", index), layer


def lacks(key: Key, table: LayerTable | BedrockTable, who: str, *names: str) -> Iterator[Fault]:
    """The faults of the `names` that a table lacks. A name such as "poisson|vp" is met by either key."""
    for first, *others in (name.split("|") for name in names):
        if first == "vs" and isinstance(table, LayerTable):
            if table.vs is None and not table.has_spt_rule:
                hint = 'or an spt_n of at least 1 with soil = "sand", "gravel" or "clay"'
                yield Fault((*key, first), f"is missing; {who} needs it, {hint}")
        elif all(getattr(table, name) is None for name in (first, *others)):
            yield Fault((*key, first), " or ".join([f"is missing; {who} needs it", *others]))


def layers_lack(
    case: Case, who: str, *names: str, top: float = 0, bottom: float = math.inf
) -> Iterator[Fault]:
    for key, layer in layers_between(case, top, bottom):
        yield from lacks(key, layer, who, *names)


def placement_faults(case: Case, who: str, *, lined: bool) -> Iterator[Fault]:
    bottom = case.ground.thickness
    if not case.tunnel:
        yield Fault(("tunnel",), f"is missing; {who} needs its depth and outer_diameter")
        return
    if case.ground.layers and case.tunnel.invert > bottom + TOUCHING / 4:
        problem = (
            f"puts the invert at {case.tunnel.invert:g} m, below the last layer; they end at {bottom:g} m"
        )
        yield Fault(("tunnel", "depth"), problem)
    if lined and not case.tunnel.lining:
        yield Fault(("tunnel", "lining"), f"is missing; {who} needs its thickness and youngs_modulus")


def floating_faults(
    case: Case, bottom: float = math.inf, water_table: float | None = None
) -> Iterator[Fault]:
    """The faults of layers that are no heavier than water, below the ground's own water table or another."""
    if (level := case.ground.water_table if water_table is None else water_table) is None:
        return
    for key, layer in layers_between(case, level, bottom):
        for name, water in (("density", WATER_UNIT_WEIGHT / GRAVITY), ("unit_weight", WATER_UNIT_WEIGHT)):
            if getattr(layer, name) is not None and getattr(layer, name) <= water:
                problem = (
                    f"must be above that of water, {water:g}, below the water table: give the total weight"
                )
                yield Fault((*key, name), problem)


def poisson_faults(case: Case, who: str) -> Iterator[Fault]:
    if case.tunnel:
        yield from layers_lack(case, who, "poisson", top=case.tunnel.crown, bottom=case.tunnel.invert)


def meshing_faults(case: Case, who: str) -> Iterator[Fault]:
    """The fault of a tunnel that leaves too little ground above or below it for a mesh."""
    if not (case.tunnel and case.ground.layers):
        return
    least = CLEARANCE * case.tunnel.outer_diameter / 2
    bottom = case.ground.thickness
    if TOUCHING < case.tunnel.crown < least or -TOUCHING / 4 <= bottom - case.tunnel.invert < least:
        problem = f"must leave at least {least:.3g} m of the layers above and below the tunnel, for {who}"
        yield Fault(("tunnel", "depth"), problem)
