"""One or two drives, through to the buildings above."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, get_args

import numpy as np

from tunnelkit.checks import POSITIVE, Array, InputError, Range, check_choice
from tunnelkit.drive.buildings import CATEGORIES, Building, BuildingDamage, worst_distortion
from tunnelkit.drive.defaults import Factors, Operation, SourcedDriving, complete_driving
from tunnelkit.drive.factors import PAPER_TAIL_LENGTHS, Driving
from tunnelkit.drive.gaussian import GaussianTrough, usual_trough_width
from tunnelkit.drive.profile import DriveProfile
from tunnelkit.drive.readings import Instruments, Stage
from tunnelkit.drive.refinement import MeshValues, Refinement
from tunnelkit.drive.section import DriveSection
from tunnelkit.drive.unit_loads import STAGES, DriveModel, solve_drive
from tunnelkit.drive.window import NEGLIGIBLE_SETTLEMENT, OperatingWindow, operating_window
from tunnelkit.result import Caution, Result

SEGMENTS = Range(at_least=32, at_most=256)
REBOUND = 0.25
"""The share of the settlement that the rebound may hide without a warning."""
LARGE_CONVERGENCE = 0.01


@dataclass(frozen=True, kw_only=True)
class DriveAnalysis(Result):
    """`sourced`, `drivings`, `gaussian` and `profiles` hold one entry for each tunnel."""

    instruments: Instruments
    sourced: tuple[SourcedDriving, ...]
    stages: tuple[Stage, ...]
    settlement_without_rebound: float
    gaussian: tuple[GaussianTrough, ...]
    profiles: tuple[DriveProfile, ...]
    buildings: tuple[BuildingDamage, ...]
    window: OperatingWindow
    refinement: Refinement
    warnings: tuple[Caution, ...] = ()

    KEYS: ClassVar = {
        **dict.fromkeys(("max_settlement", "max_heave", "settlement_without_rebound"), "m"),
        **dict.fromkeys(
            ("drivings", "stages", "gaussian", "profiles", "buildings", "window", "refinement"), ""
        ),
    }

    @property
    def model(self) -> DriveModel:
        return self.instruments.model

    @property
    def drivings(self) -> tuple[Driving, ...]:
        return tuple(each.driving for each in self.sourced)

    @property
    def max_settlement(self) -> float:
        return max(0.0, *(stage.max_settlement for stage in self.stages))

    @property
    def gaussian_settlement(self) -> Array:
        """Of all the tunnels, at the stages' offsets."""
        return np.sum([trough.at(self.instruments.offset)[:, 1] for trough in self.gaussian], axis=0)

    @property
    def max_heave(self) -> float:
        return max(stage.max_heave for stage in self.stages)


def _own_settlement(stages: Sequence[Stage], tunnel: int) -> Array:
    """What one drive adds at the surface, after each of its three stages."""
    before = stages[3 * tunnel - 1].settlement if tunnel else 0
    return np.array([stage.settlement - before for stage in stages[3 * tunnel : 3 * tunnel + 3]])


def _gaussians(
    section: DriveSection, both: Sequence[Sequence[Stage]], volume_loss: float | None, width: float | None
) -> Iterator[GaussianTrough]:
    for index, tunnel in enumerate(section.tunnels):
        volume = max(
            np.trapezoid(_own_settlement(each, index).clip(0), each[0].offset).max() for each in both
        )
        yield GaussianTrough(
            tunnel=tunnel,
            volume_loss=volume / tunnel.area if volume_loss is None else volume_loss,
            trough_width=usual_trough_width(ground=section.ground, depth=tunnel.depth)
            if width is None
            else width,
        )


def drive_profiles(
    section: DriveSection, stages: Sequence[Stage], shield_length: float | None, tail_length: float
) -> tuple[DriveProfile, ...]:
    """At the surface above each tunnel; none if a layer above an invert has no friction angle."""
    ground, profiles = section.ground, []
    for index, tunnel in enumerate(section.tunnels):
        invert = tunnel.depth + tunnel.radius
        if any(ground.layers[layer].friction_angle is None for layer in ground.spans(0, invert)):
            return ()
        friction = ground.average(np.tan(np.radians(ground.values("friction_angle", 0, invert))), 0, invert)
        thrust, _, final = (
            np.interp(tunnel.offset, stages[0].offset, row) for row in _own_settlement(stages, index)
        )
        profiles.append(
            DriveProfile(
                thrust_settlement=thrust,
                tail_settlement=final - thrust,
                height=tunnel.depth,
                diameter=2 * tunnel.radius,
                friction_angle=np.degrees(np.arctan(friction)),
                shield_length=2 * tunnel.radius if shield_length is None else shield_length,
                tail_length=tail_length,
            )
        )
    return tuple(profiles)


def _damage(
    building: Building, model: DriveModel, stages: Sequence[Stage], troughs: Sequence[GaussianTrough]
) -> BuildingDamage:
    crown = min(tunnel.depth - tunnel.radius for tunnel in model.section.tunnels)
    depth = float(Range(below=crown).check(f"foundation_depth of {building.name}", building.foundation_depth))
    unit = model.at(building.offsets, depth)
    empirical = np.cumsum([trough.at(building.offsets, depth) for trough in troughs], axis=0)
    return BuildingDamage(
        name=building.name,
        finite_element=worst_distortion(building, {stage.name: unit @ stage.weights for stage in stages}),
        gaussian=worst_distortion(building, dict(zip(STAGES[2::3], empirical, strict=False))),
    )


def _warnings(found: DriveAnalysis) -> Iterator[Caution]:
    section, window = found.model.section, found.window
    yield from (caution for each in found.sourced for caution in each.warnings)
    if layers := [str(number) for number, layer in enumerate(section.ground.layers, 1) if layer.k0 is None]:
        yield Caution("drive.warning.k0", {"layers": ", ".join(layers)})
    if not section.lining:
        yield Caution("drive.warning.unlined")
    if found.max_settlement < (1 - REBOUND) * found.settlement_without_rebound - 1e-5:
        values = {
            "settlement": 1000 * found.max_settlement,
            "without": 1000 * found.settlement_without_rebound,
        }
        yield Caution("drive.warning.rebound", values)
    if any(ring.axial.mean() < 0 for stage in found.stages[2::3] for ring in stage.linings[-1:]):
        yield Caution("drive.warning.tension")
    if (share := found.refinement.fine.convergence / (2 * section.tunnels[0].radius)) > LARGE_CONVERGENCE:
        yield Caution("drive.warning.large", {"percent": 100 * share})
    if (
        edge := max(np.abs(stage.settlement[[0, -1]]).max() for stage in found.stages)
    ) > 0.05 * found.refinement.fine.surface + 1e-6:
        yield Caution("drive.warning.narrow", {"edge": 1000 * edge})
    if not found.refinement.converged:
        yield Caution("drive.warning.mesh", {"segments": found.model.segments})
    if not found.profiles:
        yield Caution("drive.warning.no_profile")
    if (empirical := found.gaussian_settlement.max()) > window.settlement_limit:
        yield Caution(
            "drive.warning.gaussian",
            {"settlement": 1000 * empirical, "limit": 1000 * window.settlement_limit},
        )
    for damage in found.buildings:
        if damage.tensile_strain > CATEGORIES["slight"]:
            yield Caution(
                "drive.warning.damage", {"name": damage.name, "strain": 100 * damage.tensile_strain}
            )
    if not window.within_limits:
        limits = {"settlement": 1000 * window.settlement_limit, "heave": 1000 * window.heave_limit}
        yield Caution("drive.warning.limits", limits)


def analyse_drive(
    *,
    section: DriveSection,
    operations: Sequence[Operation],
    factors: Factors = "paper",
    shield_length: float | None = None,
    tail_length: float = PAPER_TAIL_LENGTHS[0],
    trough_depths: Sequence[float] = (),
    boreholes: Sequence[float] = (),
    buildings: Sequence[Building] = (),
    volume_loss: float | None = None,
    trough_width: float | None = None,
    settlement_limit: float = NEGLIGIBLE_SETTLEMENT,
    heave_limit: float = NEGLIGIBLE_SETTLEMENT,
    segments: int = 64,
) -> DriveAnalysis:
    """Miyakawa's method, with an `Operation` for each tunnel. Lengths are in m.

    βj and βt that are not given are the "paper"'s, or "computed" in three dimensions. The shield is one
    diameter long by default. The Gaussian trough takes the `volume_loss`, else that of the finite elements'
    trough, and the `trough_width` K, else the usual one of the soils. `boreholes` are offsets.
    """
    check_choice("factors", factors, get_args(Factors))
    SEGMENTS.check("segments", segments)
    POSITIVE.check("tail_length", tail_length)
    if len(operations) != len(section.tunnels):
        raise InputError(f"operations must hold one for each tunnel: {len(section.tunnels)}")
    if section.margin is None:
        watched = [*boreholes, *(x for building in buildings for x in (building.left, building.right))]
        (left, right), first = section.sides, min(tunnel.offset for tunnel in section.tunnels)
        beyond = max([0, *(max(left - x, x - right) + section.ground.thickness for x in watched)])
        section = replace(section, margin=first - left + beyond)
    pairs = zip(section.tunnels, operations, strict=True)
    sourced = tuple(complete_driving(section, tunnel, given, factors, tail_length) for tunnel, given in pairs)
    drivings = [each.driving for each in sourced]
    model, coarse = (solve_drive(section, segments=count) for count in (segments, segments // 2))
    instruments = Instruments(model, depths=trough_depths, offsets=boreholes)
    # The rebound grows with the depth of the base, and must not decide that a building is safe.
    stages, weightless = (instruments.read(drivings, rebound=rebound) for rebound in (True, False))
    both = [*stages, *(replace(stage, name=f"{stage.name}_without_rebound") for stage in weightless)]
    gaussian = tuple(_gaussians(section, (stages, weightless), volume_loss, trough_width))
    found = DriveAnalysis(
        instruments=instruments,
        sourced=sourced,
        stages=stages,
        settlement_without_rebound=max(0.0, *(stage.max_settlement for stage in weightless)),
        gaussian=gaussian,
        profiles=drive_profiles(section, stages, shield_length, tail_length),
        buildings=tuple(_damage(building, model, both, gaussian) for building in buildings),
        window=operating_window(
            instruments=instruments,
            drivings=drivings,
            settlement_limit=settlement_limit,
            heave_limit=heave_limit,
        ),
        refinement=Refinement(
            coarse=MeshValues.of(coarse, Instruments(coarse).read(drivings)),
            fine=MeshValues.of(model, stages),
        ),
    )
    return replace(found, warnings=tuple({str(caution): caution for caution in _warnings(found)}.values()))
