"""Faults that lie between keys. A value that has a fault of its own is NaN here, and raises no other."""

import math
from collections.abc import Iterator
from itertools import pairwise

from tunnelkit.case.drive import BuildingTable, ZoneTable, extent_faults
from tunnelkit.case.ground import (
    SELECTORS,
    BedrockTable,
    LayerTable,
    LayerValues,
    OverrideTable,
    TabulatedCurveTable,
)
from tunnelkit.case.motions import MotionTable, SpectrumTable, motion_faults
from tunnelkit.case.needs import needs_faults
from tunnelkit.case.schema import Case, LiningTable, LongitudinalTable, TunnelTable, WavesTable
from tunnelkit.case.table import CaseTable, DataTable, Fault
from tunnelkit.case.vibration import LoadTable, load_faults
from tunnelkit.ground.layers import TOUCHING


def consistency_faults(case: Case) -> Iterator[Fault]:
    for key, table in case.walk():
        yield from (Fault((*key, *fault.key), fault.problem) for fault in _table_faults(table))
    if case.ground.file is None:
        for name in sorted(
            case.ground.model_fields_set
            & {"borehole", "sheet", "laboratory_file", "inclination", "bedrock_depth", "overrides"}
        ):
            yield Fault(("ground", name), "applies only to a file")
    if not case.ground.layers and case.ground.file is None:
        yield Fault(("ground", "layers"), "is missing; add at least one [[ground.layers]], or a file")
    reached = 0.0
    for index, layer in enumerate(case.ground.layers):
        top, reached = reached, reached + layer.thickness
        if any(depth < top - 1e-6 or depth > reached + 1e-6 for depth in layer.spt_depths):
            yield Fault(
                ("ground", "layers", index, "spt_depths"),
                f"must be in the layer, {top:g} to {reached:g} m down",
            )
    names = [motion.name for motion in case.motions]
    for index, name in enumerate(names):
        if isinstance(name, str) and (not name.strip() or name in names[:index]):
            yield Fault(("motions", index, "name"), "must not be empty, nor the name of another motion")
    yield from needs_faults(case)


def _table_faults(table: CaseTable) -> Iterator[Fault]:
    if isinstance(table, DataTable):
        given = sorted(table.model_fields_set - {"assumed"})
        for index, name in enumerate(table.assumed):
            if name not in given:
                yield Fault(("assumed", index), f"must be a key given in this table: {', '.join(given)}")
    if isinstance(table, LayerTable | BedrockTable) and table.vs and table.vp:
        least = table.vs * math.sqrt(2)
        if table.vp < least:
            yield Fault(("vp",), f"must be at least √2·vs = {least:.5g} m/s")
    if isinstance(table, OverrideTable):
        yield from _override_faults(table)
    match table:
        case LayerValues():
            if len(table.spt_depths) != len(table.spt_counts) or any(
                b <= a for a, b in pairwise(table.spt_depths)
            ):
                yield Fault(("spt_depths",), "must rise, with one depth for each of spt_counts")
            if table.density is not None and table.unit_weight is not None:
                yield Fault(("unit_weight",), "give density or unit_weight, not both")
            if table.d10_mm and table.d50_mm and table.d10_mm > table.d50_mm:
                yield Fault(("d10_mm",), f"must be at most d50_mm = {table.d50_mm:g}")
        case TabulatedCurveTable():
            yield from _columns_faults(table, "strain", "modulus_ratio", "damping")
        case TunnelTable():
            yield from _tunnel_faults(table)
        case LiningTable():
            yield from _lining_faults(table)
        case MotionTable():
            yield from motion_faults(table)
        case SpectrumTable():
            yield from _columns_faults(table, "period", "acceleration")
        case WavesTable():
            yield from _waves_faults(table)
        case LongitudinalTable():
            yield from _joint_faults(table)
        case LoadTable():
            yield from load_faults(table)
        case ZoneTable() | BuildingTable():
            yield from extent_faults(table)


def _override_faults(table: OverrideTable) -> Iterator[Fault]:
    if table.thickness is not None:
        yield Fault(("thickness",), "is the file's own; bedrock_depth moves the foot of the layers")
    if not any(getattr(table, key) for key in SELECTORS):
        problem = "is missing; select the layers by layer (a number), where_soil, where_name or where_depth"
        yield Fault(("layer",), problem)
    depths = table.where_depth
    if len(depths) > 2 or (len(depths) == 2 and depths[0] >= depths[1]):
        yield Fault(("where_depth",), "must be one depth, or two with the shallower first")


def _columns_faults(table: CaseTable, first: str, *others: str) -> Iterator[Fault]:
    leading = getattr(table, first)
    if len(leading) < 2 or any(after <= before for before, after in pairwise(leading)):
        yield Fault((first,), "must hold two or more values, each greater than the one before")
    for name in others:
        if leading and len(getattr(table, name)) != len(leading):
            yield Fault((name,), f"must hold {len(leading)} values, as {first} does")


def _tunnel_faults(tunnel: TunnelTable) -> Iterator[Fault]:
    radius = tunnel.outer_diameter / 2
    if tunnel.crown <= TOUCHING:
        problem = f"the tunnel breaks the surface: must exceed half of outer_diameter, {radius:g} m"
        yield Fault(("depth",), problem)
    if tunnel.lining and tunnel.lining.thickness >= radius:
        yield Fault(("lining", "thickness"), f"must be below half of tunnel.outer_diameter, {radius:g} m")


def _lining_faults(lining: LiningTable) -> Iterator[Fault]:
    if lining.density is not None and lining.weight is not None:
        yield Fault(("weight",), "give density or weight, not both")
    if lining.area is not None and lining.area > lining.thickness:
        yield Fault(
            ("area",), f"must be at most that of a solid section, {lining.thickness:g} m² for each metre"
        )
    # All the area at the two faces gives the greatest inertia; a solid section caps it too.
    area = lining.thickness if lining.area is None else lining.area
    most = min(area * lining.thickness**2 / 4, 1.01 * lining.thickness**3 / 12)
    if lining.inertia is not None and lining.inertia > most:
        yield Fault(
            ("inertia",), f"must be at most {most:.4g} m⁴ for each metre, with this thickness and area"
        )
    if lining.inertia is None and lining.thickness**3 / 12 > most:
        yield Fault(("inertia",), "is missing; a section with so little area cannot have that of a solid one")


def _waves_faults(waves: WavesTable) -> Iterator[Fault]:
    if not waves.periods:
        yield Fault(("periods",), "must hold at least one period")
    if measured := sorted(waves.model_fields_set & {"rayleigh", "love"}):
        if "periods" in waves.model_fields_set:
            yield from _columns_faults(waves, "periods", *measured)
        else:
            yield Fault(("periods",), "is missing; a measured curve needs its periods")


def _joint_faults(table: LongitudinalTable) -> Iterator[Fault]:
    joint, given = ("ring_width", "bolts", "bolt_stiffness"), table.model_fields_set
    if given & set(joint):
        yield from (
            Fault((key,), f"is missing; joints need {', '.join(joint)}") for key in joint if key not in given
        )
    if "spring_factors" in given and (len(table.spring_factors) != 3 or "springs" in given):
        yield Fault(
            ("spring_factors",),
            "must be three factors on G (axial, horizontal, vertical), in place of springs",
        )
    if len(table.period_range) != 2 or table.period_range[0] >= table.period_range[1]:
        yield Fault(("period_range",), "must be two periods, the shorter first")
