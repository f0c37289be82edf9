"""From what an engineer gives of a drive to all six of its values, with a warning for each one borrowed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from tunnelkit.core.result import Caution
from tunnelkit.drive.factors import (
    FACTOR,
    PAPER_BETA_J,
    PAPER_TAIL_LENGTHS,
    Driving,
    Loosening,
    face_force_at_rest,
    paper_beta_t,
    terzaghi_loosening,
)
from tunnelkit.drive.section import DriveSection
from tunnelkit.drive.three_dimensions import EquivalentFactor, tail_factor, thrust_factor
from tunnelkit.fem import Hole
from tunnelkit.ground import Ground

Factors = Literal["paper", "computed"]
PAPER_DIAMETERS = (7.0, 10.0)
FIRM_MODULUS = 7 * 30 * 98.0665
"""The Young's modulus of firm ground, in kPa: a blow count of 30, by the paper's E = 7N kgf/cm²."""
FIRM_SHARE = 0.75
"""A face is like the paper's if this share of its height is firm."""
MOST_THRUST = 3
"""The greatest usual thrust over P₀. The paper's cases reach 2.75."""


@dataclass(frozen=True, kw_only=True)
class Operation:
    """A `Driving` in which each value that is None is found from the ground or from the paper.

    Attributes:
        thrust: Pj, the thrust of all the jacks, in kN. None is the face force, with a warning.
        face_force: P₀, the force at rest on the face, in kN. None is `face_force_at_rest`.
        tail_pressure: pt, the grout's pressure in the tail void, in kPa. None is the water's at the axis,
            with a warning.
        beta_j: βj, the factor of the thrust, from 0 to 1. None is the paper's 0.3, or is computed.
        beta_t: βt, the factor of the tail void, from 0 to 1. None is the paper's for the void's length, from
            0.35 at 2 m to 0.55 at 4 m, or is computed.
        beta_s: βs, the factor of the lining's load, from 0 to 1. None is Terzaghi's pressure with the water's
            over the overburden, or 1 with no lining or no known strength.
    """

    thrust: float | None = None
    face_force: float | None = None
    tail_pressure: float | None = None
    beta_j: float | None = None
    beta_t: float | None = None
    beta_s: float | None = None


@dataclass(frozen=True, kw_only=True)
class SourcedDriving:
    """A drive's values, and the working behind those that were not given."""

    given: Operation
    driving: Driving
    loosening: Loosening | None
    thrust_factor: EquivalentFactor | None
    tail_factor: EquivalentFactor | None
    warnings: tuple[Caution, ...]


def _in_firm_sand(ground: Ground, tunnel: Hole) -> bool:
    spans = ground.spans(tunnel.depth - tunnel.radius, tunnel.depth + tunnel.radius)
    layers = ((ground.layers[index], span) for index, span in spans.items())
    firm = (
        x
        for layer, x in layers
        if layer.soil in ("sand", "gravel") and (layer.youngs_modulus or 0) >= FIRM_MODULUS
    )
    return sum(firm) >= FIRM_SHARE * 2 * tunnel.radius


def _borrowing_warnings(
    ground: Ground, tunnel: Hole, given: Operation, tail_length: float
) -> Iterator[Caution]:
    if names := ", ".join(key for key in ("beta_j", "beta_t") if getattr(given, key) is None):
        if not PAPER_DIAMETERS[0] <= 2 * tunnel.radius <= PAPER_DIAMETERS[1]:
            yield Caution(
                "drive.warning.diameter",
                {"names": names, "diameter": 2 * tunnel.radius},
                puts_in_doubt="result",
            )
        if not _in_firm_sand(ground, tunnel):
            yield Caution("drive.warning.soil", {"names": names}, puts_in_doubt="result")
    if given.beta_t is None and not PAPER_TAIL_LENGTHS[0] <= tail_length <= PAPER_TAIL_LENGTHS[1]:
        yield Caution("drive.warning.tail_length", {"length": tail_length}, puts_in_doubt="result")


def _range_warnings(ground: Ground, tunnel: Hole, given: Operation, driving: Driving) -> Iterator[Caution]:
    forces = {"thrust": driving.thrust, "force": driving.face_force}
    if given.thrust is None:
        yield Caution("drive.warning.no_thrust")
    elif not driving.face_force <= driving.thrust <= MOST_THRUST * driving.face_force:
        yield Caution("drive.warning.thrust", forces, puts_in_doubt="result")
    overburden = ground.vertical_stress(tunnel.depth - tunnel.radius)
    if given.tail_pressure is None:
        yield Caution("drive.warning.no_tail_pressure", {"pressure": driving.tail_pressure})
    elif driving.tail_pressure < (water := float(ground.pore_pressure(tunnel.depth + tunnel.radius))):
        yield Caution(
            "drive.warning.water", {"pressure": driving.tail_pressure, "water": water}, puts_in_doubt="result"
        )
    if driving.tail_pressure > overburden:
        yield Caution(
            "drive.warning.blow_out",
            {"pressure": driving.tail_pressure, "overburden": overburden},
            puts_in_doubt="result",
        )


def _has_strength(ground: Ground, depth: float) -> bool:
    layers = [ground.layers[index] for index in ground.spans(0, depth)]
    return all(layer.cohesion is not None and layer.friction_angle is not None for layer in layers)


def complete_driving(
    section: DriveSection, tunnel: Hole, given: Operation, factors: Factors, tail_length: float
) -> SourcedDriving:
    ground = section.ground
    alone = replace(section, tunnels=[tunnel])
    warnings = []
    values = {key: value for key, value in vars(given).items() if value is not None}
    values.setdefault("face_force", face_force_at_rest(ground=ground, tunnel=tunnel))
    values.setdefault("thrust", values["face_force"])
    values.setdefault("tail_pressure", float(ground.pore_pressure(tunnel.depth)))

    loosening = thrust = tail = None
    if given.beta_s is None and section.lining:
        if _has_strength(ground, tunnel.depth - tunnel.radius):
            loosening = terzaghi_loosening(ground=ground, tunnel=tunnel)
        else:
            warnings.append(Caution("drive.warning.no_strength"))
    values.setdefault("beta_s", loosening.beta_s if loosening else 1.0)

    if factors == "paper":
        warnings += _borrowing_warnings(ground, tunnel, given, tail_length)
    else:
        if given.beta_j is None:
            thrust = thrust_factor(alone)
        if given.beta_t is None:
            tail = tail_factor(alone, tail_length=tail_length, tail_pressure=values["tail_pressure"])
            # A ratio of two movements that are both nearly nothing.
            if not FACTOR.holds(tail.surface) or tail.beta[:4].std() > 0.1 * tail.surface:
                tail = tail_factor(alone, tail_length=tail_length)
                warnings.append(Caution("drive.warning.balanced"))
        warnings += [Caution("drive.warning.computed")] if thrust or tail else []
    values.setdefault("beta_j", min(1.0, thrust.surface) if thrust else PAPER_BETA_J)
    values.setdefault("beta_t", min(1.0, tail.surface) if tail else paper_beta_t(tail_length))

    driving = Driving(**values)
    warnings += _range_warnings(ground, tunnel, given, driving)
    return SourcedDriving(
        given=given,
        driving=driving,
        loosening=loosening,
        thrust_factor=thrust,
        tail_factor=tail,
        warnings=tuple(warnings),
    )
