"""One tunnel under one motion's surface waves, in all three directions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, get_args

import numpy as np

from tunnelkit.checks import POSITIVE, Array, InputError, Range, Real
from tunnelkit.ground.layers import TOUCHING, overlap
from tunnelkit.result import Caution, Result
from tunnelkit.seismic.longitudinal.beam import AxialForces, BendingForces, axial_forces, bending_forces
from tunnelkit.seismic.longitudinal.springs import GroundSprings, SpringRule, ground_springs
from tunnelkit.seismic.longitudinal.travelling import TravellingWave
from tunnelkit.seismic.longitudinal.tube import Tube
from tunnelkit.seismic.site.response import SiteResponse
from tunnelkit.seismic.surface_waves import Dispersion

PERIODS = (0.1, 5.0)
POINTS = 400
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
    """The maxima are over all periods. `alternatives` has the directions under each row of Table 3.6-1."""

    tube: Tube
    rule: SpringRule | Literal["given"]
    shear_modulus: float
    axial: Direction
    horizontal: Direction
    vertical: Direction
    alternatives: Mapping[str, Mapping[str, Direction]]
    warnings: tuple[Caution, ...]
    reliable: bool = True

    KEYS: ClassVar = {
        "max_compression": "kN",
        "max_tension": "kN",
        "max_moment": "kN·m",
        "max_shear": "kN",
        "joint_opening": "m",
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


def _wave_spectrum(
    site: SiteResponse, waves: Dispersion, kind: str, periods: Sequence[float]
) -> TravellingWave:
    if motion := site.displacement_spectrum:
        ranges = np.array([periods, motion.period_range, waves.period_range(kind)])
        first, last = ranges[:, 0].max(), ranges[:, 1].min()
        if first > last:
            raise InputError(
                f"the motion and the {kind} curve share no period from {periods[0]:g} to {periods[1]:g} s"
            )
        period = np.geomspace(first, last, POINTS).clip(first, last)
        displacement = np.asarray(motion(period))
    else:
        period, displacement = np.array([site.natural_period]), np.array([site.surface_displacement])
    velocity = waves.velocity(kind, period)
    trapped = ~np.ma.getmaskarray(velocity)
    if not trapped.any():
        raise InputError(f"this ground carries no {kind} wave at the motion's periods; give a measured curve")
    return TravellingWave(
        period=period[trapped],
        phase_velocity=np.asarray(velocity)[trapped],
        displacement=displacement[trapped],
    )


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
    spectra = {kind: _wave_spectrum(site, waves, kind, periods) for kind in ("rayleigh", "love")}
    known = [ground.layers[index].poisson is not None for index in ground.spans(crown, invert)]
    poisson = ground.average(ground.values("poisson", crown, invert), crown, invert) if all(known) else None

    def springs_of(rule: SpringRule | Sequence[float]) -> Callable[[Real], GroundSprings]:
        if isinstance(rule, str):
            site_values = {"diameter": 2 * radius, "ground_thickness": ground.thickness, "poisson": poisson}
            return lambda length: ground_springs(
                rule=rule, shear_modulus=modulus, wavelength=length, **site_values
            )
        axial, horizontal, vertical = modulus * np.asarray(POSITIVE.check("springs", rule))
        return lambda length: GroundSprings(axial=axial, horizontal=horizontal, vertical=vertical)

    def directions(rule: SpringRule | Sequence[float]) -> dict[str, Direction]:
        return {
            name: _direction(name, tube, spectra[kind], springs_of(rule)) for name, kind in DIRECTIONS.items()
        }

    name: SpringRule | Literal["given"] = springs if isinstance(springs, str) else "given"
    chosen = directions(springs)
    others = [rule for rule in get_args(SpringRule) if rule != "elastic" or poisson is not None]
    return LongitudinalAnalysis(
        tube=tube,
        reliable=site.reliable,
        rule=name,
        shear_modulus=modulus,
        alternatives={rule: chosen if rule == name else directions(rule) for rule in others},
        warnings=(*springs_of(springs)(1.0).warnings, *_range_warnings(chosen, tube)),
        **chosen,
    )
