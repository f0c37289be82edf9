"""The forces along the tunnel that a design takes: with slip at the wall, and with liquefied ground."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, get_args

import numpy as np

from tunnelkit.core.calls import Call, directly
from tunnelkit.core.checks import Real, check_choice
from tunnelkit.core.result import Result
from tunnelkit.ground.layers import overlap
from tunnelkit.seismic.liquefaction.liquefied import LiquefiedProfile
from tunnelkit.seismic.longitudinal.beam import BendingForces, bending_forces
from tunnelkit.seismic.longitudinal.slip import SlippingForces, slipping_forces, wall_friction
from tunnelkit.seismic.longitudinal.springs import GroundSprings, SpringRule, springs_around
from tunnelkit.seismic.longitudinal.travelling import PERIODS, TravellingWave, wave_spectra
from tunnelkit.seismic.longitudinal.tube import Tube
from tunnelkit.seismic.site.response import ModalSite, SiteResponse
from tunnelkit.seismic.surface_waves import Dispersion

Amplitude = Literal["surface", "tunnel_depth"]
THINNING = 4
"""Slip is solved at every fourth period, and then at all those around the greatest force."""


@dataclass(frozen=True, kw_only=True)
class TubeState(Result):
    """The tube's forces in one state of the ground, each under the wave that makes it greatest."""

    liquefied: bool
    shear_modulus: float
    compression: SlippingForces
    tension: SlippingForces
    moment: BendingForces
    shear: BendingForces

    KEYS: ClassVar = {
        "liquefied": "",
        "shear_modulus": "kPa",
        **dict.fromkeys(("compression", "tension", "moment", "shear"), ""),
    }


@dataclass(frozen=True, kw_only=True)
class LongitudinalDesign(Result):
    """The design's forces along the tunnel, each the greatest over the states of the ground.

    A stress adds the axial force's to the moment's, which is cautious.

    Attributes:
        max_compression: The greatest compression of the whole section, in kN.
        max_tension: The greatest tension, in kN.
        max_moment: The greatest moment in either plane, in kN·m.
        max_shear: The greatest shear force in either plane, in kN.
        joint_opening: The opening of a ring joint from tension and bending together, in m.
        compressive_stress: The greatest compressive stress in the segments, in kPa.
        tensile_stress: The greatest tensile stress in the segments, in kPa.
        wall_friction: The stress at which the wall slips, in kPa, or None where no slip is allowed for.
        amplitude_ratio: The waves' amplitude over that at the surface.
        states: The forces in intact ground, and then in any liquefied ground, each under its worst wave.
    """

    tube: Tube
    bolts: float | None
    wall_friction: float | None
    amplitude_ratio: float
    states: tuple[TubeState, ...]

    KEYS: ClassVar = {
        "max_compression": "kN",
        "max_tension": "kN",
        "max_moment": "kN·m",
        "max_shear": "kN",
        "joint_opening": "m",
        "compressive_stress": "kPa",
        "tensile_stress": "kPa",
        "bolt_force": "kN",
        "wall_friction": "kPa",
        "amplitude_ratio": "",
        "states": "",
    }

    def _greatest(self, force: str) -> float:
        return max(float(getattr(getattr(state, force), force)) for state in self.states)

    @property
    def max_compression(self) -> float:
        return self._greatest("compression")

    @property
    def max_tension(self) -> float:
        return self._greatest("tension")

    @property
    def max_moment(self) -> float:
        return self._greatest("moment")

    @property
    def max_shear(self) -> float:
        return self._greatest("shear")

    @property
    def curvature(self) -> float:
        return self.max_moment / self.tube.bending_stiffness

    @property
    def stretch(self) -> float:
        """The strain of segments and joints together, at the outer face."""
        return self.max_tension / self.tube.tension_stiffness + self.curvature * self.tube.tension_lever

    @property
    def joint_opening(self) -> float:
        return self.stretch * self.tube.joint_length

    @property
    def compressive_stress(self) -> float:
        tube = self.tube
        bending = tube.youngs_modulus * self.curvature * (tube.outer_diameter - tube.tension_lever)
        return self.max_compression / tube.area + bending

    @property
    def tensile_stress(self) -> float:
        return self.stretch * self.tube.tension_stiffness / self.tube.area

    @property
    def bolt_force(self) -> float | None:
        """The force in the bolt where the joint opens most, in kN, or None with no bolts or joints."""
        stiffness = self.tube.joint_stiffness
        return self.joint_opening * stiffness / self.bolts if self.bolts and stiffness else None


def _state(
    tube: Tube,
    spectra: Sequence[Mapping[str, TravellingWave]],
    springs: Callable[[float, Real], GroundSprings],
    modulus: float,
    friction: float,
    liquefied: bool,
) -> TubeState:
    def axial(wave: TravellingWave) -> SlippingForces:
        spring = springs(modulus, wave.wavelength).axial
        return slipping_forces(tube=tube, wave=wave, spring=spring, friction=friction)

    def bending(wave: TravellingWave, plane: str) -> BendingForces:
        return bending_forces(tube=tube, wave=wave, spring=getattr(springs(modulus, wave.wavelength), plane))

    found: dict[str, list[SlippingForces]] = {"compression": [], "tension": []}
    for waves in (each["rayleigh"] for each in spectra):
        few = axial(waves.part(slice(None, None, THINNING)))
        for force, worst in found.items():
            peak = THINNING * int(np.argmax(getattr(few, force)))
            near = axial(waves.part(slice(max(peak - THINNING, 0), peak + THINNING + 1)))
            worst.append(axial(near.wave.greatest(getattr(near, force))))
    planes = [
        (each[kind], plane)
        for each in spectra
        for kind, plane in (("love", "horizontal"), ("rayleigh", "vertical"))
    ]

    def bent(force: str) -> BendingForces:
        worst = (
            bending(wave.greatest(getattr(bending(wave, plane), force)), plane) for wave, plane in planes
        )
        return max(worst, key=lambda forces: getattr(forces, force))

    return TubeState(
        liquefied=liquefied,
        shear_modulus=modulus,
        compression=max(found["compression"], key=lambda forces: float(forces.compression)),
        tension=max(found["tension"], key=lambda forces: float(forces.tension)),
        moment=bent("moment"),
        shear=bent("shear"),
    )


def _depth_ratio(site: SiteResponse, depth: float) -> float:
    """The displacement at a depth over that at the surface.

    Except in a modal site it is kept between the cosine profile and 1, since a layer that slips above the
    tunnel says nothing of the surface waves.
    """
    own = float(np.interp(depth, site.depth, site.displacement)) / site.surface_displacement
    cosine = float(np.cos(np.pi * depth / (2 * site.column.ground.thickness)))
    return own if isinstance(site, ModalSite) else min(max(own, cosine), 1)


def design_longitudinal(
    *,
    site: SiteResponse,
    waves: Dispersion,
    tube: Tube,
    depth: float,
    springs: SpringRule | Sequence[float] = "waterworks",
    periods: Sequence[float] = PERIODS,
    bolts: float | None = None,
    friction: float | None = None,
    amplitude: Amplitude = "surface",
    liquefied: LiquefiedProfile | None = None,
    call: Call = directly,
) -> LongitudinalDesign:
    """The forces and stresses along a tunnel that a design takes, with slip and liquefaction.

    It follows `analyse_longitudinal`, but the axial spring slips. Permanent movement of the ground is left
    out.

    Args:
        site: The ground's response. The springs take its stiffest G, averaged over the tunnel's height.
        waves: The phase velocities, from `dispersion`.
        tube: The tunnel's stiffnesses, from `jointed_tube`.
        depth: The depth of the axis, in m. The tunnel must lie inside the layers.
        springs: A `rule` of `ground_springs`, or three factors on G for the axial, horizontal and vertical
            springs.
        periods: The shortest and the longest period of the waves, in s.
        bolts: The number of bolts in one ring joint, for the force in each.
        friction: The shear stress at which the wall slips, in kPa. None is the soil's `wall_friction`.
        amplitude: With `"surface"` the waves are those of the surface. With `"tunnel_depth"` they fall with
            depth as the site's displacement does.
        liquefied: The ground's `liquefied_profile`. With it the tunnel is solved again on its softer springs,
            and under one more wave, which has that profile's displacement at the tunnel's depth and the
            ground's period.
        call: It makes each costly call, as `call(function, *arguments)`, and may keep the results.

    Returns:
        A `LongitudinalDesign`, with its greatest forces in kN and `max_moment` in kN·m, the
        `compressive_stress` and `tensile_stress` in kPa, the `joint_opening` in m and the `bolt_force` in kN.
    """
    check_choice("amplitude", amplitude, get_args(Amplitude))
    ground = site.column.ground
    diameter = tube.outer_diameter
    crown, invert = depth - diameter / 2, depth + diameter / 2
    rule = springs_around(ground, depth, diameter, springs)
    if friction is None:
        friction = wall_friction(ground=ground, depth=depth, outer_diameter=diameter)
    ratio = _depth_ratio(site, depth) if amplitude == "tunnel_depth" else 1.0
    spectra = {
        kind: replace(wave, displacement=ratio * wave.displacement)
        for kind, wave in call(wave_spectra, site, waves, periods).items()
    }
    # A stiffer spring passes more of the ground's strain to the tunnel.
    modulus = float(np.average(site.stiffest_modulus, weights=overlap(site.column.boundaries, crown, invert)))
    states = [_state(tube, [spectra], rule, modulus, friction, False)]
    if liquefied and (liquefied.slice_depth > crown - diameter).any():
        kept = liquefied.field.mean_modulus(crown, invert) / liquefied.original.mean_modulus(crown, invert)
        added = abs(float(liquefied.field.displacement(depth) - liquefied.original.displacement(depth)))
        moved = float(np.interp(depth, site.depth, site.displacement)) + added
        swaying = {}
        for kind, wave in spectra.items():
            nearest = int(np.argmin(np.abs(np.log(wave.period / site.natural_period))))
            swaying[kind] = replace(wave.part(slice(nearest, nearest + 1)), displacement=np.array([moved]))
        states.append(_state(tube, [spectra, swaying], rule, kept * modulus, friction, True))
    return LongitudinalDesign(
        tube=tube,
        bolts=bolts,
        wall_friction=friction if np.isfinite(friction) else None,
        amplitude_ratio=ratio,
        states=tuple(states),
    )
