"""The `[support]` table, and what the analysis needs."""

from collections.abc import Iterator
from typing import Literal

from pydantic import StrictBool

from tunnelkit.case import needs
from tunnelkit.case import quantities as q
from tunnelkit.case.schema import AnalysisTable, Case
from tunnelkit.case.table import Fault, key


class SupportTable(AnalysisTable):
    """The least pressure that supports the tunnel.

    It needs a tunnel inside the layers, and down to its axis the density, `cohesion` and `friction_angle`.
    `limit_analysis` needs those three in every layer.
    """

    pressure: q.Pressure | None = key(
        "The support pressure at the crown. It is checked, and its plastic zone is found.", None, example=180
    )
    water: Literal["separate", "combined"] | None = key(
        "Whether soil and water act apart. By default they do, unless φ is 0 down to the axis.", None
    )
    limit_analysis: StrictBool = key(
        "Whether to find a pressure that is proven safe, and one proven to collapse.", False
    )

    @property
    def is_slow(self) -> bool:
        return self.limit_analysis

    def needs(self, case: Case, who: str) -> Iterator[Fault]:
        if self.limit_analysis is True:
            yield from needs.meshing_faults(case, "limit_analysis")
            yield from needs.layers_lack(
                case, "limit_analysis", "density|unit_weight", "cohesion", "friction_angle"
            )
            yield from needs.floating_faults(case)
        yield from needs.placement_faults(case, "[support]", lined=False)
        if case.tunnel:
            strength = ("density|unit_weight", "cohesion", "friction_angle")
            yield from needs.layers_lack(case, "[support]", *strength, bottom=case.tunnel.depth)
            yield from needs.floating_faults(case, case.tunnel.depth)
