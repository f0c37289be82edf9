"""Whether water bears on the ground's response to an earthquake, and so on all that stands on it."""

from collections.abc import Iterator, Mapping

from tunnelkit.case.motions import MotionTable
from tunnelkit.case.results import Results
from tunnelkit.case.water import water_warnings
from tunnelkit.core.result import Caution
from tunnelkit.ground import Ground
from tunnelkit.ground.column import make_column
from tunnelkit.ground.curves import LinearCurve
from tunnelkit.seismic.site.response import SiteResponse


def needs_checking(motion: MotionTable, ground: Ground) -> bool:
    """Whether a motion is a Level 2 spectrum on soil that can yield.

    Eq. 3.3-1 can then move firm soil so little that it seems in range where it would fail.
    """
    yields = not all(isinstance(curve, LinearCurve) for curve in make_column(ground, subdivide=False).curves)
    return yields and motion.spectrum is not None and motion.level in ("2-I", "2-II")


def shaking_water_warnings(done: Results, sites: Mapping[str, SiteResponse]) -> Iterator[Caution]:
    """Darendeli's curves and the strength of a nonlinear response follow the effective stress."""
    by_stress = any(layer.curve == "darendeli" for layer in done.ground.layers)
    if any(
        by_stress or sites[motion.name].method == "nonlinear" or needs_checking(motion, done.ground)
        for motion in done.case.motions
        if not motion.is_modal
    ):
        yield from water_warnings(done.case)
