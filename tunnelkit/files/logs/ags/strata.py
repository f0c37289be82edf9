"""The group GEOL: the layers of a hole."""

from collections.abc import Iterator, Mapping

from tunnelkit.files.logs.ags.groups import Row
from tunnelkit.files.logs.borehole import LogLayer
from tunnelkit.files.logs.soil_names import soil_class
from tunnelkit.result import Caution

GROUPS = ("GEOL",)


def _layers(rows: list[Row]) -> Iterator[LogLayer]:
    # A row of no thickness is a remark, such as "end of borehole".
    end = max((row.number("GEOL_BASE", "m") or 0 for row in rows), default=0)
    rows = [row for row in rows if row.text("GEOL_BASE") or row.depth("GEOL_TOP") != end]
    reached = 0.0
    for row in sorted(rows, key=lambda row: row.depth("GEOL_TOP")):
        if (top := row.depth("GEOL_TOP")) == (bottom := row.depth("GEOL_BASE")):
            continue
        if abs(top - reached) > 0.011:
            above = f"the layer above ends at {reached:g} m" if reached else "a log must start at the surface"
            raise row.fault(f"GEOL_TOP = {top:g}, but {above}")
        reached, name = bottom, row.text("GEOL_DESC")
        yield LogLayer(bottom=bottom, name=name, soil=soil_class(name))


def read_strata(name: str, groups: Mapping[str, list[Row]]) -> tuple[tuple[LogLayer, ...], list[Caution]]:
    """The layers of the hole of this `name`, and the warnings about them."""
    return tuple(_layers(groups.get("GEOL", []))), []
