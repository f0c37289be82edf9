"""The `[lining]` table, and what the analysis needs."""

import math
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from tunnelkit.analyses.ring.table import RingTable
from tunnelkit.case import needs
from tunnelkit.case import quantities as q
from tunnelkit.case.schema import AnalysisTable, Base, Case
from tunnelkit.case.table import DataTable, Fault, key

LateralRatio = Annotated[float, q.between("", 0, 5, (0.3, 1))]
SubgradeModulus = Annotated[float, q.between("kPa/m", 0, 1e9, (0, 1e5))]
SteelArea = Annotated[float, q.between("m²", 1e-7, 1, (2e-4, 0.03))]
BarCover = Annotated[float, q.between("m", 0.001, 10, (0.02, 0.2))]
ModularRatio = Annotated[float, q.between("", 1, 100, (5, 15))]
ConcreteStress = Annotated[float, q.between("kPa", 1, 1e6, (5e3, 1e5))]
SteelStress = Annotated[float, q.between("kPa", 1, 1e7, (1e5, 7e5))]
ShearStress = Annotated[float, q.between("kPa", 0.01, 1e6, (200, 3000))]
Factor = Annotated[float, q.between("", 1, 100, (1, 2))]
DiameterLimit = Annotated[float, q.between("", 1e-5, 0.2, (1e-3, 0.02))]


class ReinforcementTable(DataTable):
    """The bars, for each metre of tunnel."""

    inner_steel: SteelArea = key("The area of the inner bars.", example="2292 mm2")
    outer_steel: SteelArea = key("The area of the outer bars.", example="2292 mm2")
    inner_cover: BarCover = key("From the inner face to the centre of its bars.", example=0.05)
    outer_cover: BarCover = key("From the outer face to the centre of its bars.", example=0.05)
    modular_ratio: ModularRatio = key("The modulus of the steel over that of the concrete.", 15.0)


class LiningCheckTable(AnalysisTable):
    """Checks of the segment under its permanent loads and each earthquake.

    It needs a lined tunnel inside the layers, and the density down to its invert. It runs `[ring]` if there
    are motions. A check whose limit is absent is not made.
    """

    water: Literal["separate", "combined"] = key("Whether earth and water pressure act apart.", "separate")
    earth_pressure: Literal["overburden", "loosening"] = key("The vertical earth pressure.", "overburden")
    least_loosening_height: q.Depth | None = key(
        "The least height of loosened ground. By default it is two diameters.", None
    )
    lateral_ratio: LateralRatio | None = key(
        "λ, the lateral over the vertical earth pressure. By default it is that at rest.", None, example=0.5
    )
    subgrade_modulus: SubgradeModulus = key(
        "k, the modulus of the ground's reaction.", 0.0, example="20 MN/m3"
    )
    moment_increase: q.Share | None = key(
        "ζ, the segment's added share of moment. By default it is 0, or 0.3 if η is below 1.",
        None,
        example=0.3,
    )
    material: Literal["concrete", "metal"] = key(
        "The segment's material. Metal needs the `area` and `inertia` of `tunnel.lining`.", "concrete"
    )
    reinforcement: ReinforcementTable | None = None
    allowable_concrete: ConcreteStress | None = key(
        "The allowable stress of the concrete.", None, example="16 MPa"
    )
    allowable_steel: SteelStress | None = key(
        "The allowable stress of the bars, or of a metal segment.", None, example="200 MPa"
    )
    allowable_shear: ShearStress | None = key(
        "The allowable shear stress of the concrete.", None, example="0.73 MPa"
    )
    seismic_increase: Factor = key("The factor on the allowable stresses in an earthquake.", 1.5)
    concrete_strength: ConcreteStress | None = key(
        "f′ck, the strength of the concrete.", None, example="42 MPa"
    )
    steel_strength: SteelStress | None = key("The yield strength of the steel.", None, example="345 MPa")
    concrete_factor: Factor = key("γc, the material factor of the concrete.", 1.3)
    member_factor: Factor = key("γb, the member factor.", 1.1)
    diameter_limit: DiameterLimit | None = key("The greatest change of diameter, as a share of it.", None)
    uplift_factor: Factor = key("The least factor of safety against uplift.", 1.1)

    def stands_on(self, case: Case) -> Iterable[Base]:
        return [Base(RingTable)] if case.motions else []

    def needs(self, case: Case, who: str) -> Iterator[Fault]:
        yield from needs.placement_faults(case, "[lining]", lined=True)
        if not (case.tunnel and (lining := case.tunnel.lining)):
            return
        crown, invert = case.tunnel.crown, case.tunnel.invert
        yield from needs.layers_lack(case, "[lining]", "density|unit_weight", bottom=invert)
        yield from needs.floating_faults(case, invert)
        if self.earth_pressure == "loosening":
            yield from needs.layers_lack(
                case, "the loosening pressure", "cohesion", "friction_angle", bottom=crown
            )
        if self.lateral_ratio is None:
            for place, layer in needs.layers_between(case, crown, invert):
                if not layer.friction_angle:
                    yield from needs.lacks(place, layer, "[lining] with no lateral_ratio", "k0|poisson")
        for name in ("area", "inertia") if self.material == "metal" else ():
            if getattr(lining, name) is None:
                yield Fault(
                    ("tunnel", "lining", name),
                    'is missing; material = "metal" needs it, since a segment is ribbed',
                )
        solid = not (lining.area or math.inf) < 0.999 * lining.thickness
        for fault in _section_faults(self, lining.thickness, solid):
            yield Fault(("lining", *fault.key), fault.problem)


def _section_faults(table: LiningCheckTable, thickness: float, solid: bool) -> Iterator[Fault]:
    given, bars = table.model_fields_set, table.reinforcement
    of_concrete = {"allowable_concrete", "allowable_shear", "concrete_strength", "concrete_factor"}
    if table.material == "metal":
        yield from (
            Fault((name,), 'does not apply to material = "metal"')
            for name in sorted(given & {*of_concrete, "reinforcement"})
        )
    elif table.material == "concrete":
        if (asked := sorted(given & {*of_concrete, "allowable_steel", "steel_strength"})) and not bars:
            yield Fault(("reinforcement",), f'is missing; {asked[0]} needs it, or material = "metal"')
        for name, other in (("concrete_strength", "steel_strength"), ("steel_strength", "concrete_strength")):
            if other in given and name not in given:
                yield Fault((name,), f"is missing; the capacity needs it beside {other}")
        if bars and not solid:
            yield Fault(
                ("reinforcement",), "needs a solid section: tunnel.lining has less area than its thickness"
            )
    if "least_loosening_height" in given and table.earth_pressure == "overburden":
        yield Fault(("least_loosening_height",), 'applies only to earth_pressure = "loosening"')
    for side in ("inner", "outer") if bars else ():
        if getattr(bars, f"{side}_cover") >= thickness / 2:
            yield Fault(
                ("reinforcement", f"{side}_cover"),
                f"must be below half of the thickness, {thickness / 2:g} m",
            )
        if getattr(bars, f"{side}_steel") > thickness / 10:
            yield Fault(
                ("reinforcement", f"{side}_steel"),
                f"must be at most a tenth of the section, {thickness / 10:g} m²",
            )
