"""In soil that yields: the drive and its check, the contraction, the curve and the long term."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from tunnelkit.core.checks import Array, Range, check_choice, check_optional
from tunnelkit.core.progress import announce
from tunnelkit.core.result import Caution
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.long_term import Consolidation, LongTerm, long_term
from tunnelkit.drive.nonlinear import Driver, NonlinearDrive, at_rest
from tunnelkit.drive.reaction_curve import ReactionCurve, reaction_curve
from tunnelkit.drive.section import DriveSection
from tunnelkit.fem.nonlinear.layers import LayeredSoil, SoilModel

MESH_CHANGE = 0.1
"""The most that a mesh half as fine may change the settlement."""
REACHED = 0.98
"""The share of a volume loss from which it counts as reached."""


@dataclass(frozen=True, kw_only=True)
class RealSoil:
    """What `analyse_drive` needs to follow a drive in soil that yields.

    Every layer then needs `cohesion` and `friction_angle`, and small-strain soil needs `vs` too.

    Attributes:
        soil_model: `"elastic"`, `"mohr_coulomb"`, or `"small_strain"` for soil that is stiffer at small
            strain.
        release: Whether the wall's stress is released by the paper's `"steps"`, or until the `"volume_loss"`
            is reached.
        undrained: The indices, from 0, of the layers that keep their water during the drive. None is the
            clays.
        dilation_angle: ψ of the drained layers, in degrees. No layer dilates by more than its own φ.
        wall_friction: The share of the soil's strength at which the lining slips, from 0 to 1. None is
            bonded.
        consolidation: How the ground drains afterward. None leaves the long term out.
    """

    soil_model: SoilModel = "small_strain"
    release: Literal["steps", "volume_loss"] = "volume_loss"
    undrained: Collection[int] | None = None
    dilation_angle: float = 0.0
    wall_friction: float | None = None
    consolidation: Consolidation | None = None

    def __post_init__(self) -> None:
        check_choice("release", self.release, ("steps", "volume_loss"))
        check_optional(self, wall_friction=Range(at_least=0, at_most=1))


@dataclass(frozen=True, kw_only=True)
class NonlinearAnalysis(NonlinearDrive):
    """The drive in soil that yields, with its checks.

    `mesh_change` is the change of the settlement on a mesh half as fine, or None if either found no
    equilibrium.

    `losses` holds the volume loss that was asked of each tunnel.
    """

    options: RealSoil
    losses: tuple[float, ...] = ()
    segments: int
    mesh_change: float | None
    contraction: NonlinearDrive
    reaction_curve: ReactionCurve
    long_term: LongTerm | None

    KEYS: ClassVar = {
        "soil_model": "",
        **NonlinearDrive.KEYS,
        **dict.fromkeys(("mesh_change", "reliable", "contraction", "reaction_curve", "long_term"), ""),
    }

    @property
    def soil_model(self) -> str:
        return self.options.soil_model

    @property
    def reliable(self) -> bool:
        return self.mesh_change is not None and self.mesh_change <= MESH_CHANGE and self.contraction.converged

    @property
    def lacks_long_term(self) -> bool:
        """Whether consolidation was asked for, and had no equilibrium to start from."""
        return bool(self.options.consolidation) and not self.long_term

    @property
    def warnings(self) -> Iterator[Caution]:
        soil = self.last.ground
        ground = self.last.ground.ground
        unsettled = self.mesh_change is None or self.mesh_change > MESH_CHANGE
        if not self.converged:
            collapsed = self.outcome == "collapsed" and self.control == "steps"
            yield Caution(
                f"drive.warning.{'collapsed' if collapsed else 'unconverged'}",
                {"percent": 100 * (self.share or 0)},
                puts_in_doubt="result" if unsettled else None,
            )
        elif unsettled:
            yield Caution("drive.warning.nonlinear_mesh", {"segments": self.segments}, puts_in_doubt="result")
        bare = self.converged and not self.last.linings
        if bare and self.control == "volume_loss" and not self.reaction_curve.stands:
            yield Caution("drive.warning.held_open", puts_in_doubt="result")
        voids = [x for x in self.stages if x.name.endswith("tail_void") and self.control == "volume_loss"]
        for stage, asked in zip(voids, self.losses, strict=False):
            if stage.area_loss < REACHED * asked:
                values = {"reached": 100 * stage.area_loss, "asked": 100 * asked}
                yield Caution("drive.warning.short_loss", values)
        if self.lacks_long_term:
            yield Caution("drive.warning.no_long_term")
        if not self.contraction.converged:
            yield Caution("drive.warning.no_contraction", puts_in_doubt="result")
        if not self.reaction_curve.converged and self.reaction_curve.collapse_pressure is None:
            yield Caution("drive.warning.short_curve")
        numbered = list(enumerate(ground.layers))
        if layers := [ground.label(i) for i, x in numbered if soil.softens[i] and x.curve == "linear"]:
            yield Caution("drive.warning.no_curve", {"layers": ", ".join(layers)})
        if self.long_term and (layers := [ground.label(i) for i, x in numbered if x.permeability is None]):
            yield Caution("drive.warning.permeability", {"layers": ", ".join(layers)})
        if (
            (found := self.long_term)
            and found.other
            and found.other.max_settlement > found.max_settlement + 1e-3
        ):
            yield Caution(
                f"drive.warning.if_{found.other.lining}", {"added": 1000 * found.other.max_settlement}
            )


def analyse_nonlinear(
    section: DriveSection,
    options: RealSoil,
    *,
    drivings: Sequence[Driving],
    losses: Sequence[float],
    offset: Array,
    segments: int = 48,
) -> NonlinearAnalysis:
    """Analyse the drive in soil that yields, with a `Driving` and a volume loss for each tunnel.

    The surface is read at each `offset`, in m.
    """
    soil = LayeredSoil(
        ground=section.ground,
        model=options.soil_model,
        undrained=options.undrained,
        dilation_angle=options.dilation_angle,
    )
    driver = Driver(section=section, wall_friction=options.wall_friction)
    start = at_rest(section, soil, segments)
    given = drivings if options.release == "steps" else losses
    announce(f"Drive: soil that yields, {len(start.body.free):,} unknowns")
    found = driver.drive(start, options.release, given, offset)
    change = None
    later = None
    if (fine := found.max_settlement) is not None:
        coarse = driver.drive(
            at_rest(section, soil, segments // 2), options.release, given, offset
        ).max_settlement
        # A change of under a tenth of a millimetre is nothing, to an engineer.
        change = None if coarse is None else abs(coarse - fine) / max(fine, 1e-3)
        if options.consolidation:
            announce("Drive: consolidation")
            later = long_term(section, found.last, options.consolidation, offset)
    announce("Drive: the contraction, and the ground reaction curve")
    return NonlinearAnalysis(
        **vars(found),
        options=options,
        losses=tuple(losses),
        segments=segments,
        mesh_change=change,
        contraction=driver.drive(start, "contraction", losses, offset),
        reaction_curve=reaction_curve(start),
        long_term=later,
    )
