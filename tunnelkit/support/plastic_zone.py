"""A circle of yielded soil around the tunnel, with weight inside it and a uniform stress outside.

The paper's terms (1 − ρ⁻ᵏ)/k are written ln ρ·exprel(−k·ln ρ), which is smooth through k = 0. So one form
serves for φ = 0 (eq. 6), for ζ = 2 and for all other soils.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from tunnelkit.core.checks import FINITE, NOT_NEGATIVE, POSITIVE, Range, Real
from tunnelkit.core.doubt import Doubt
from tunnelkit.core.result import Caution, Result
from tunnelkit.ground import Strength

GREATEST_COVER = 5
"""The greatest cover, in diameters. It is our reading of the paper's scope, a cover of a few diameters."""


@dataclass(frozen=True)
class _Equilibrium:
    """Eq. 1 along one ray, with every argument checked once."""

    zeta: Real
    strength: Real
    weight: Real

    def terms(self, stress: Real, start: Real, end: Real) -> tuple[Real, Real, Real]:
        """The parts of σr at `end` that come from σr at `start`, from the weight and from cohesion."""
        log = np.log(start / end)
        return (
            stress * np.exp((1 - self.zeta) * log),
            self.weight * end * log * exprel((2 - self.zeta) * log),
            -self.strength * log * exprel((1 - self.zeta) * log),
        )

    def carry(self, stress: Real, start: Real, end: Real) -> Real:
        return sum(self.terms(stress, start, end))

    def yield_stress(self, far_field: Real) -> Real:
        """The radial stress σr at which yield begins, from σr + σθ = 2p₀ and σθ = ζσr + Sc."""
        return (2 * far_field - self.strength) / (self.zeta + 1)

    def turning_radius(self, far_field: Real, limit: Real) -> Real:
        """The plastic radius at which eq. 3 is least, or `limit` if it is still falling there."""
        resistance = (self.zeta - 1) * self.yield_stress(far_field) + self.strength
        turns = self.weight * limit > resistance * (1 + 1e-12)
        return np.where(turns, resistance / np.where(turns, self.weight, 1), limit)


def _along(soil: Strength, angle: Real) -> _Equilibrium:
    weight = soil.unit_weight * np.cos(np.radians(FINITE.check("angle", angle)))
    return _Equilibrium(soil.passive_ratio, soil.unconfined_strength, weight)


def _setting(radius: Real, depth: Real, soil: Strength, surcharge: Real) -> tuple[Real, Real, Real]:
    """The checked radius and depth, and the stress p₀ far away."""
    radius, depth = POSITIVE.check("radius", radius), POSITIVE.check("depth", depth)
    Range(above=1).check("depth / radius", depth / radius)
    return radius, depth, soil.unit_weight * depth + NOT_NEGATIVE.check("surcharge", surcharge)


def radial_stress(*, radius: Real, distance: Real, pressure: Real, soil: Strength, angle: Real = 0.0) -> Real:
    """The radial stress in the yielded soil around a tunnel (Nishimura et al., eq. 2).

    It holds in dry, uniform soil, out to the edge of the plastic zone, which it does not look for. The
    arguments broadcast.

    Args:
        radius: The excavated radius, in m.
        distance: The distance from the axis, in m, no less than the radius.
        pressure: The pressure on the wall at that angle, in kPa.
        soil: The soil's unit weight, cohesion and friction angle.
        angle: The angle from the crown, in degrees.

    Returns:
        σr, in kPa, with compression positive.
    """
    radius, distance = POSITIVE.check("radius", radius), POSITIVE.check("distance", distance)
    Range(at_least=1).check("distance / radius", distance / radius)
    return _along(soil, angle).carry(FINITE.check("pressure", pressure), radius, distance)


def wall_pressure(
    *,
    radius: Real,
    depth: Real,
    soil: Strength,
    angle: Real = 0.0,
    surcharge: Real = 0.0,
    plastic_radius: Real | None = None,
) -> Real:
    """The pressure on the wall that holds a given plastic circle (Nishimura et al., eqs. 3 and 4).

    The soil is dry and uniform. It has weight inside the circle, and a uniform stress outside. The arguments
    broadcast.

    Args:
        radius: The excavated radius, in m.
        depth: The depth of the axis, in m, greater than the radius.
        soil: The soil's unit weight, cohesion and friction angle.
        angle: The angle from the crown, in degrees.
        surcharge: The load on the surface, in kPa, which is added to the stress far away.
        plastic_radius: The circle's radius, in m, from the tunnel's radius to its depth. None is the circle
            that touches the surface (eq. 4).

    Returns:
        The pressure, in kPa. It is negative where the soil needs none.
    """
    radius, depth, far_field = _setting(radius, depth, soil, surcharge)
    edge = depth if plastic_radius is None else POSITIVE.check("plastic_radius", plastic_radius)
    Range(at_least=1).check("plastic_radius / radius", edge / radius)
    Range(at_most=1).check("plastic_radius / depth", edge / depth)
    ray = _along(soil, angle)
    return ray.carry(ray.yield_stress(far_field), edge, radius)


@dataclass(frozen=True, kw_only=True)
class MinimumSupport(Result):
    """The least pressure at the crown, and the three terms whose sum it is.

    Attributes:
        pressure: The least pressure, in kPa. If it is negative, the tunnel stands unsupported.
        ratio: That pressure over γh, where h is the depth of the axis.
        far_field_stress: p₀, which is γh and the surcharge, in kPa.
        yield_stress: The radial stress at the edge of the plastic circle, in kPa.
        boundary_term: The part of the pressure that comes from that stress, in kPa.
        weight_term: The part that comes from the weight of the yielded soil, in kPa.
        cohesion_term: The part that comes from cohesion, in kPa. It is never positive.
        warnings: Where the case lies outside the method's range.
    """

    pressure: Real
    ratio: Real
    far_field_stress: Real
    yield_stress: Real
    boundary_term: Real
    weight_term: Real
    cohesion_term: Real
    warnings: tuple[Caution, ...]

    KEYS: ClassVar = {
        "pressure": "kPa",
        "ratio": "",
        "far_field_stress": "kPa",
        "yield_stress": "kPa",
        "boundary_term": "kPa",
        "weight_term": "kPa",
        "cohesion_term": "kPa",
    }


def minimum_support(*, radius: Real, depth: Real, soil: Strength, surcharge: Real = 0.0) -> MinimumSupport:
    """The least support pressure at the crown (Nishimura et al., eqs. 5 and 6).

    It is the pressure at which the plastic circle touches the surface. It holds in dry, uniform ground under
    a cover of a few diameters, and warns beyond five. The arguments broadcast.

    Args:
        radius: The excavated radius, in m.
        depth: The depth of the axis, in m, greater than the radius.
        soil: The soil's unit weight, cohesion and friction angle.
        surcharge: The load on the surface, in kPa. The paper has none, so we add it to the far-field stress
            γh, with a warning.

    Returns:
        A `MinimumSupport`, whose `pressure` is in kPa. A negative one means that the tunnel stands
        unsupported.
    """
    radius, depth, far_field = _setting(radius, depth, soil, surcharge)
    ray = _along(soil, 0.0)
    boundary, weight, cohesion = ray.terms(ray.yield_stress(far_field), depth, radius)
    pressure = boundary + weight + cohesion
    outside: dict[str, tuple[ArrayLike, Doubt | None]] = {
        "deep": (depth - radius > GREATEST_COVER * 2 * radius, "closed_form"),
        "surcharge": (np.greater(surcharge, 0), None),
        "overburden": (pressure > far_field - soil.unit_weight * radius, "closed_form"),
        "turning": (ray.turning_radius(far_field, depth) < depth, None),
    }
    return MinimumSupport(
        pressure=pressure,
        ratio=pressure / (soil.unit_weight * depth),
        far_field_stress=far_field,
        yield_stress=ray.yield_stress(far_field),
        boundary_term=boundary,
        weight_term=weight,
        cohesion_term=cohesion,
        warnings=tuple(
            Caution(f"support.warning.{key}", {"diameters": GREATEST_COVER}, puts_in_doubt=doubt)
            for key, (applies, doubt) in outside.items()
            if np.any(applies)
        ),
    )


@dataclass(frozen=True, kw_only=True)
class PlasticZone(Result):
    """The circle of yielded soil around a tunnel.

    Attributes:
        radius: Its radius, in m. If it is not contained, this is the depth of the axis.
        contained: Whether any circle below the surface is in equilibrium.
        warnings: Where the case lies outside the method's range.
    """

    radius: Real
    contained: np.typing.NDArray[np.bool_] | np.bool_
    warnings: tuple[Caution, ...]

    KEYS: ClassVar = {"radius": "m", "contained": ""}


def plastic_radius(
    *, radius: Real, depth: Real, soil: Strength, pressure: Real, surcharge: Real = 0.0
) -> PlasticZone:
    """The size of the plastic circle under a given support pressure.

    It is the smallest root R of eq. 3 of Nishimura et al., for dry, uniform ground, and the tunnel's own
    radius while the wall is elastic. The arguments broadcast.

    Args:
        radius: The excavated radius, in m.
        depth: The depth of the axis, in m, greater than the radius.
        soil: The soil's unit weight, cohesion and friction angle.
        pressure: The support pressure at the crown, in kPa.
        surcharge: The load on the surface, in kPa, which is added to the stress far away.

    Returns:
        A `PlasticZone`, with its `radius` in m and whether it is `contained` below the surface.
    """
    from scipy.optimize.elementwise import find_root

    radius, depth, far_field = _setting(radius, depth, soil, surcharge)
    pressure = FINITE.check("pressure", pressure)
    ray = _along(soil, 0.0)
    elastic = ray.yield_stress(far_field)
    furthest = np.maximum(ray.turning_radius(far_field, depth), radius)
    least = ray.carry(elastic, furthest, radius)
    contained = np.greater_equal(pressure, least - 1e-12 * far_field)

    def excess(edge: Real, wall: Real, stress: Real, target: Real, *along: Real) -> Real:
        return _Equilibrium(*along).carry(stress, edge, wall) - target

    arguments = (radius, elastic, pressure, ray.zeta, ray.strength, ray.weight)
    root = find_root(excess, (radius, furthest), args=arguments).x
    edge = np.select([pressure >= elastic, pressure > least, contained], [radius, root, furthest], depth)
    warnings = [] if np.all(contained) else [Caution("support.warning.uncontained")]
    if np.any(pressure > ray.zeta * elastic + ray.strength):
        warnings.append(Caution("support.warning.passive", puts_in_doubt="closed_form"))
    return PlasticZone(radius=edge[()], contained=contained, warnings=tuple(warnings))
