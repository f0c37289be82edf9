"""The `[longitudinal]` table, and what the analysis needs."""

from collections.abc import Iterable, Iterator
from typing import Annotated

from pydantic import Field

from tunnelkit.analyses.site import SiteTable
from tunnelkit.analyses.waves import WavesTable
from tunnelkit.case import needs
from tunnelkit.case import quantities as q
from tunnelkit.case.schema import AnalysisTable, Base, Case
from tunnelkit.case.table import Fault, key
from tunnelkit.seismic.longitudinal.design import Amplitude
from tunnelkit.seismic.longitudinal.springs import SpringRule
from tunnelkit.seismic.longitudinal.travelling import PERIODS

RingWidth = Annotated[float, q.between("m", 0.01, 1000, (0.3, 3))]
SectionArea = Annotated[float, q.between("m²", 1e-6, 1e6, (0.01, 100))]
Bolts = Annotated[float, q.between("", 1, 1e4, (4, 200))]
BoltStiffness = Annotated[float, q.between("kN/m", 1, 1e12, (1e3, 1e7))]
Friction = Annotated[float, q.between("kPa", 0.01, 1e6, (5, 1000))]
Strength = Annotated[float, q.between("kPa", 1, 1e7, (5e3, 7e5))]
BoltForce = Annotated[float, q.between("kN", 0.01, 1e6, (50, 3000))]
Opening = Annotated[float, q.between("m", 1e-6, 1, (5e-4, 0.03))]
SpringFactor = Annotated[float, q.between("", 1e-4, 1e4, (0.1, 30))]


class LongitudinalTable(AnalysisTable):
    """Seismic forces along the tunnel.

    It needs what `[site]` and `[waves]` do, and a lined tunnel inside the layers.
    """

    ring_width: RingWidth | None = key(
        "The width of a ring. Give this and the next two, or none for a continuous tube.", None, example=1.2
    )
    bolts: Bolts | None = key("The number of bolts in one ring joint.", None, example=36)
    bolt_stiffness: BoltStiffness | None = key(
        "The stiffness of one bolt in tension.", None, example="300 MN/m"
    )
    area: SectionArea | None = key(
        "The area of the whole section. By default it is the lining's, all round.", None
    )
    springs: SpringRule = key(
        "The row of the guideline's Table 3.6-1 that gives the ground springs.", "waterworks"
    )
    spring_factors: Annotated[tuple[SpringFactor, ...], Field(max_length=3)] = key(
        "In place of `springs`, three factors on G: axial, horizontal and vertical.", ()
    )
    period_range: Annotated[tuple[q.Period, ...], Field(max_length=2)] = key(
        "The shortest and the longest period of the waves.", PERIODS
    )
    amplitude: Amplitude = key(
        "Whether the design's waves are those of the surface, or fall with depth.", "surface"
    )
    wall_friction: Friction | None = key(
        "The stress at which the ground slips along the tunnel. By default it is the soil's strength.", None
    )
    stress_limit: Strength | None = key(
        "The greatest compressive stress. Without it, `[lining]` holds it to the material's strength.",
        None,
    )
    bolt_limit: BoltForce | None = key("The greatest force in one bolt.", None)
    opening_limit: Opening | None = key("The greatest opening of a ring joint that its seal allows.", None)

    def faults(self) -> Iterator[Fault]:
        joint = ("ring_width", "bolts", "bolt_stiffness")
        given = self.model_fields_set
        if given & set(joint):
            yield from (
                Fault((key,), f"is missing; joints need {', '.join(joint)}")
                for key in joint
                if key not in given
            )
        elif limits := sorted(given & {"bolt_limit", "opening_limit"}):
            yield Fault((limits[0],), f"applies only to joints, which need {', '.join(joint)}")
        if "spring_factors" in given and (len(self.spring_factors) != 3 or "springs" in given):
            yield Fault(
                ("spring_factors",),
                "must be three factors on G (axial, horizontal, vertical), in place of springs",
            )
        if len(self.period_range) != 2 or self.period_range[0] >= self.period_range[1]:
            yield Fault(("period_range",), "must be two periods, the shorter first")

    def stands_on(self, case: Case) -> Iterable[Base]:
        return [Base(SiteTable), Base(WavesTable)]

    def needs(self, case: Case, who: str) -> Iterator[Fault]:
        yield from needs.placement_faults(case, "[longitudinal]", lined=True)
        if self.springs == "elastic":
            yield from needs.poisson_faults(case, 'springs = "elastic"')
