"""One tunnel under one motion's surface waves, in all three directions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal, get_args

import numpy as np

from tunnelkit.checks import Array, Range, Real
from tunnelkit.ground.layers import TOUCHING, overlap
from tunnelkit.result import Caution, Result
from tunnelkit.seismic.longitudinal.beam import AxialForces, BendingForces, axial_forces, bending_forces
from tunnelkit.seismic.longitudinal.design import LongitudinalDesign
from tunnelkit.seismic.longitudinal.springs import GroundSprings, SpringRule, springs_around
from tunnelkit.seismic.longitudinal.travelling import PERIODS, TravellingWave, wave_spectra
from tunnelkit.seismic.longitudinal.tube import Tube
from tunnelkit.seismic.site.response import SiteResponse
from tunnelkit.seismic.surface_waves import Dispersion

SHORTEST_WAVE = 3
"""In diameters: our limit for taking the tunnel as a slender beam."""

DIRECTIONS = {"axial": "rayleigh", "horizontal": "love", "vertical": "rayleigh"}


@dataclass(frozen=True, kw_only=True)
class Direction(Result):
    """The forces at every period, under the guideline's wave, and under the wave that makes each greatest."""

    spectrum: AxialForces | BendingForces
    governing: AxialForces | BendingForces
    worst: Mapping[str, AxialForces | BendingForces]

    KEYS: ClassVar = {"governing": "", "worst": ""}

    def peak(self, force: str) -> float:
        return float(np.max(getattr(self.spectrum, force)))


@dataclass(frozen=True, kw_only=True)
class LongitudinalAnalysis(Result):
    """The maxima are over all periods. `alternatives` has the directions under each row of Table 3.6-1.

    These are the guideline's forces. Those that allow for slip and liquefaction are the `design`.
    """

    tube: Tube
    rule: SpringRule | Literal["given"]
    shear_modulus: float
    axial: Direction
    horizontal: Direction
    vertical: Direction
    alternatives: Mapping[str, Mapping[str, Direction]]
    warnings: tuple[Caution, ...]
    reliable: bool = True
    design: LongitudinalDesign | None = None

    KEYS: ClassVar = {
        "max_compression": "kN",
        "max_tension": "kN",
        "max_moment": "kN·m",
        "max_shear": "kN",
        "joint_opening": "m",
        "design": "",
        "reliable": "",
        "rule": "",
        "shear_modulus": "kPa",
        "tube": "",
        **dict.fromkeys(DIRECTIONS, ""),
    }

    def _bending(self, force: str) -> float:
        return max(self.horizontal.peak(force), self.vertical.peak(force))

    @property
    def max_compression(self) -> float:
        return self.axial.peak("compression")

    @property
    def max_tension(self) -> float:
        return self.axial.peak("tension")

    @property
    def max_moment(self) -> float:
        return self._bending("moment")

    @property
    def max_shear(self) -> float:
        return self._bending("shear")

    @property
    def joint_opening(self) -> float:
        """The greatest from tension plus the greatest from bending, though they need not coincide."""
        return self.axial.peak("opening") + self._bending("opening")


def _direction(
    name: str, tube: Tube, spectrum: TravellingWave, springs: Callable[[Real], GroundSprings]
) -> Direction:
    def solve(wave: TravellingWave) -> AxialForces | BendingForces:
        method = axial_forces if name == "axial" else bending_forces
        return method(tube=tube, wave=wave, spring=getattr(springs(wave.wavelength), name))

    everywhere = solve(spectrum)
    forces = ("compression", "tension") if name == "axial" else ("moment", "shear")
    return Direction(
        spectrum=everywhere,
        governing=solve(spectrum.greatest(spectrum.strain if name == "axial" else spectrum.strain_gradient)),
        worst={force: solve(spectrum.greatest(getattr(everywhere, force))) for force in forces},
    )


def _range_warnings(directions: Mapping[str, Direction], tube: Tube) -> Iterator[Caution]:
    edges, shortest = set(), np.inf
    for direction in directions.values():
        periods: Array = np.asarray(direction.spectrum.wave.period)
        for forces in direction.worst.values():
            shortest = min(shortest, float(forces.wave.wavelength))
            edges |= {float(forces.wave.period)} & set(periods[[0, -1]] if len(periods) > 1 else ())
    for period in sorted(edges):
        yield Caution("longitudinal.warning.edge", {"period": period})
    if shortest < SHORTEST_WAVE * tube.outer_diameter:
        yield Caution("longitudinal.warning.short", {"wavelength": shortest, "diameters": SHORTEST_WAVE})
    if tube.joint_stiffness is None:
        yield Caution("longitudinal.warning.continuous")


def analyse_longitudinal(
    *,
    site: SiteResponse,
    waves: Dispersion,
    tube: Tube,
    depth: float,
    springs: SpringRule | Sequence[float] = "waterworks",
    periods: Sequence[float] = PERIODS,
) -> LongitudinalAnalysis:
    """Rayleigh waves stretch the tunnel and bend it vertically; Love waves bend it horizontally.

    The guideline takes the wave of the greatest ground strain, or curvature. A stiff tube filters short
    waves, so another period can load it more: the maxima are over all `periods`. A first mode has only its
    own. `springs` is a row of Table 3.6-1, or three factors on G. G is the mean over the tunnel's height in
    the site's response. The amplitude is the surface's, at any depth.
    """
    ground, radius = site.column.ground, tube.outer_diameter / 2
    Range(above=radius, at_most=ground.thickness - radius + TOUCHING).check("depth", depth)
    crown, invert = depth - radius, depth + radius
    modulus = float(np.average(site.shear_modulus, weights=overlap(site.column.boundaries, crown, invert)))
    spectra = wave_spectra(site, waves, periods)
    known = [ground.layers[index].poisson is not None for index in ground.spans(crown, invert)]

    def springs_of(rule: SpringRule | Sequence[float]) -> Callable[[Real], GroundSprings]:
        return partial(springs_around(ground, depth, 2 * radius, rule), modulus)

    def directions(rule: SpringRule | Sequence[float]) -> dict[str, Direction]:
        return {
            name: _direction(name, tube, spectra[kind], springs_of(rule)) for name, kind in DIRECTIONS.items()
        }

    name: SpringRule | Literal["given"] = springs if isinstance(springs, str) else "given"
    chosen = directions(springs)
    others = [rule for rule in get_args(SpringRule) if rule != "elastic" or all(known)]
    return LongitudinalAnalysis(
        tube=tube,
        reliable=site.reliable,
        rule=name,
        shear_modulus=modulus,
        alternatives={rule: chosen if rule == name else directions(rule) for rule in others},
        warnings=(*springs_of(springs)(1.0).warnings, *_range_warnings(chosen, tube)),
        axial=chosen["axial"],
        horizontal=chosen["horizontal"],
        vertical=chosen["vertical"],
    )
