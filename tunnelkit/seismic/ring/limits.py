"""Where the ring's assumptions end (section 2.3). Given arrays, a warning quotes the worst element."""

import numpy as np

from tunnelkit.core.checks import POSITIVE, Range, Real
from tunnelkit.core.result import Caution
from tunnelkit.ground.layers import TOUCHING
from tunnelkit.seismic.ring.section import RingSection
from tunnelkit.seismic.site.response import GREATEST_STRAIN


def position_warnings(*, section: RingSection, depth: Real, ground_thickness: Real) -> tuple[Caution, ...]:
    """Refuse a ring that leaves the soil, and warn within one diameter 2R of its top or bottom.

    The paper sets that limit for the cover. It gives none for the bedrock, but all the cases that agreed
    with its finite elements keep the same distance.
    """
    cover = POSITIVE.check("depth − outer radius", depth - section.outer_radius)
    clearance = ground_thickness - depth - section.outer_radius
    Range(at_least=0).check("bedrock depth − invert depth", np.round(clearance, 9))
    warnings = []
    for key, distance in (("cover", cover), ("bedrock", np.maximum(clearance, 0))):
        distances, diameters = map(np.ravel, np.broadcast_arrays(distance, 2 * section.radius))
        worst = np.argmin(distances / diameters)
        if distances[worst] < diameters[worst] - TOUCHING:
            values = {"distance": round(distances[worst], 6), "diameter": diameters[worst]}
            warnings.append(Caution(f"ring.warning.{key}", values, puts_in_doubt="method"))
    return tuple(warnings)


def strain_warnings(shear_strain: Real) -> tuple[Caution, ...]:
    strain = float(np.max(np.abs(shear_strain)))
    if strain <= GREATEST_STRAIN:
        return ()
    return (Caution("ring.warning.strain", {"strain": 100 * strain, "limit": 100 * GREATEST_STRAIN}),)
