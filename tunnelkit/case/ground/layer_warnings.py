"""The warnings about single layers of a log or a table: what was assumed, left out or contradicted."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tunnelkit.case.ground.contradictions import contradictions, layer_label, logged_evidence, reclassed
from tunnelkit.case.ground.layering import LoggedLayer
from tunnelkit.core.result import Caution
from tunnelkit.files.logs.soil_names import is_interbedded

_ASSUMPTIONS = {
    "unknown": ("soil", "unknown"),
    "fill": ("soil", "fill"),
    "decomposed": ("soil", "decomposed"),
    "untested": ("spt_n", "nearby", "described", "untested"),
    "softest": ("vs", "softest"),
    "rock": ("friction_angle", "rock"),
    "core": ("cohesion", "core"),
}
"""For each warning, the key of the assumed value and then the rules that call for the warning."""


def layer_warnings(layers: Sequence[LoggedLayer], logged: Sequence[LoggedLayer]) -> Iterator[Caution]:
    """The warnings about a log's layers.

    `layers` are those above the base, and `logged` all those of the hole.
    """
    named = {layer_label(number, layer.get("name")): layer for number, layer in enumerate(layers, 1)}
    # The layers of the bedrock are checked too, since their tests are what makes it one.
    for number, layer in enumerate(logged, 1):
        evidence = logged_evidence(layer_label(number, layer.get("name")), layer, logged)
        if layer.rules.get("soil") == "soft_rock":
            yield reclassed(evidence)
        yield from contradictions(evidence)
    groups = {
        warning: [name for name, layer in named.items() if layer.rules.get(key) in rules]
        for warning, (key, *rules) in _ASSUMPTIONS.items()
    }
    groups["interbedded"] = [
        name for name, x in named.items() if is_interbedded(x.logged.name) and x.rules.get("soil") == "name"
    ]
    for key, names in groups.items():
        if names:
            yield Caution(f"log.warning.{key}", {"layers": ", ".join(names)})
    for name, layer in named.items():
        yield from (Caution(f"log.warning.{key}", {"layer": name} | values) for key, values in layer.remarks)
    if divided := [str(n) for n, count in Counter(layer.number for layer in layers).items() if count > 1]:
        yield Caution("log.warning.divided", {"layers": ", ".join(divided)})
