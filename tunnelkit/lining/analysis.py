"""The check that a designer signs: permanent loads with each earthquake, angle by angle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from tunnelkit.checks import Array, Range
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Ground
from tunnelkit.lining.checks import (
    UNITS,
    Check,
    Combination,
    Limits,
    MetalSection,
    Verdict,
    capacity_checks,
    stress_checks,
)
from tunnelkit.lining.concrete import GREATEST_STRENGTH, Capacity, ConcreteSection
from tunnelkit.lining.conventional import ANGLES, ConventionalForces, RingForces, conventional_forces
from tunnelkit.lining.loads import RingLoads
from tunnelkit.lining.springs import ring_on_springs
from tunnelkit.lining.uplift import Slices, Uplift, uplift
from tunnelkit.result import Caution, Result

USUAL_INCREASE = 0.3
SPRINGS_EXCESS = 1.15
NEVER_CHECKED = ("joints", "bolts", "jacking", "other_loads")


@dataclass(frozen=True, kw_only=True, eq=False)
class SeismicLoad:
    """One motion's increment at 0°, 0.5°, …; `ultimate` is Level 2.

    `slices` is None if liquefaction was not assessed.
    """

    name: str
    moment: Array
    shear: Array
    axial: Array
    inward_displacement: Array
    ultimate: bool = False
    doubted: bool = False
    slices: Slices | None = None
    slices_doubted: bool = False


@dataclass(frozen=True, kw_only=True)
class LiningAnalysis(Result):
    """`moment`, `shear` and `axial` are the segment's under the permanent loads, by the `modified` method."""

    loads: RingLoads
    subgrade_modulus: float
    moment_increase: float
    conventional: ConventionalForces
    modified: ConventionalForces
    on_springs: RingForces
    section: ConcreteSection | MetalSection | None
    limits: Limits
    capacity: Capacity | None
    combinations: tuple[Combination, ...]
    uplifts: dict[str | None, Uplift]
    checks: tuple[Check, ...]
    not_checked: tuple[str, ...]
    warnings: tuple[Caution, ...] = ()

    angle: ClassVar = ANGLES
    KEYS: ClassVar = {
        **dict.fromkeys(("verdict", "governing", "checks", "not_checked", "loads", "moment_increase"), ""),
        "angle": "°",
        "moment": "kN·m/m",
        "shear": "kN/m",
        "axial": "kN/m",
        "max_joint_moment": "kN·m/m",
        "max_diameter_change": "m",
        **dict.fromkeys(("conventional", "modified", "on_springs"), ""),
    }

    @property
    def moment(self) -> Array:
        return self.combinations[0].moment[0]

    @property
    def shear(self) -> Array:
        return self.modified.shear

    @property
    def axial(self) -> Array:
        return self.modified.axial

    @property
    def max_joint_moment(self) -> float:
        """(1 − ζ)M, in any combination."""
        share = (1 - self.moment_increase) / (1 + self.moment_increase)
        return share * max(float(np.abs(each.moment).max()) for each in self.combinations)

    @property
    def max_diameter_change(self) -> float:
        return max(float(np.abs(each.convergence).max()) for each in self.combinations)

    @property
    def worst_checks(self) -> list[Check]:
        """Each kind of check in its worst combination."""
        groups = ([check for check in self.checks if check.name == name] for name in UNITS)
        return [max(group, key=lambda check: check.utilisation) for group in groups if group]

    @property
    def governing(self) -> Check | None:
        return max(self.checks, key=lambda check: check.utilisation, default=None)

    @property
    def verdict(self) -> Verdict | str:
        """Of the checks that were made; "incomplete" if the segment's strength was left out of any
        combination.
        """
        verdicts = {check.verdict for check in self.checks} | (
            {"incomplete"} if "strength" in self.not_checked else set()
        )
        return next((worst for worst in ("fail", "incomplete", "in_doubt") if worst in verdicts), "pass")


def _combinations(
    static: ConventionalForces, increase: float, motions: Sequence[SeismicLoad], doubted: bool
) -> Iterator[Combination]:
    permanent = np.array([static.moment, static.shear, static.axial, static.convergence])[:, None]
    for motion in (None, *motions):
        totals = permanent
        if motion:
            closing = motion.inward_displacement + np.roll(motion.inward_displacement, len(ANGLES) // 2)
            totals = permanent + np.array([motion.moment, motion.shear, motion.axial, closing])[:, None] * [
                [1],
                [-1],
            ]
        yield Combination(
            motion=motion.name if motion else None,
            ultimate=bool(motion and motion.ultimate),
            doubted=doubted or bool(motion and motion.doubted),
            moment=(1 + increase) * totals[0],
            shear=totals[1],
            axial=totals[2],
            convergence=totals[3],
        )


def _not_checked(
    checks: Sequence[Check], motions: Sequence[SeismicLoad], wet: bool, concrete: bool
) -> Iterator[str]:
    made = {(check.name, check.motion) for check in checks}

    def everywhere(name: str, among: Sequence[str | None]) -> bool:
        return all((name, motion) in made for motion in among)

    every, serviceable = (
        [None, *(m.name for m in motions)],
        [None, *(m.name for m in motions if not m.ultimate)],
    )
    stresses = ("concrete_stress", "steel_stress") if concrete else ("metal_stress",)
    if not (everywhere("moment_capacity", every) or all(everywhere(name, every) for name in stresses)):
        yield "strength"
    yield from (name for name in stresses if not everywhere(name, serviceable))
    yield from ["moment_capacity"] * (concrete and not everywhere("moment_capacity", every))
    if not everywhere("shear_stress", every):
        yield "ultimate_shear" if everywhere("shear_stress", serviceable) else "shear_stress"
    yield from ["diameter_change"] * (not everywhere("diameter_change", every))
    yield from ["liquefied_uplift"] * (wet and any(motion.slices is None for motion in motions))
    yield from ["earthquake"] * (not motions)
    yield from NEVER_CHECKED


def _warnings(found: LiningAnalysis) -> Iterator[Caution]:
    yield Caution("lining.warning.code")
    if not found.subgrade_modulus:
        yield Caution("lining.warning.no_reaction")
    if found.combinations[0].doubted:
        yield Caution(
            "lining.warning.springs",
            {"springs": found.on_springs.max_moment, "moment": found.modified.max_moment},
        )
    if found.capacity and found.capacity.concrete_strength > GREATEST_STRENGTH:
        yield Caution("lining.warning.strong")
    if found.verdict == "incomplete" and isinstance(found.section, MetalSection):
        yield Caution("lining.warning.incomplete_metal")
    elif found.verdict != "pass":
        yield Caution(f"lining.warning.{found.verdict}")


def analyse_lining(
    *,
    ground: Ground,
    tunnel: Hole,
    lining: Lining,
    loads: RingLoads,
    section: ConcreteSection | MetalSection | None = None,
    limits: Limits | None = None,
    motions: Sequence[SeismicLoad] = (),
    rigidity_ratio: float = 1.0,
    moment_increase: float | None = None,
    subgrade_modulus: float = 0.0,
) -> LiningAnalysis:
    """The `lining`'s bending stiffness includes the `rigidity_ratio` η.

    The segment takes (1 + ζ) of the moment.

    ζ is the `moment_increase`: by default 0 if η is 1, and else 0.3. No load carries a factor.
    """
    limits, assumed = limits or Limits(), moment_increase is None and rigidity_ratio < 1
    increase = float(
        Range(at_least=0, at_most=1).check(
            "moment_increase", USUAL_INCREASE * assumed if moment_increase is None else moment_increase
        )
    )
    conventional, modified = (
        conventional_forces(
            loads=loads, bending_stiffness=lining.bending_stiffness / ratio, subgrade_modulus=subgrade_modulus
        )
        for ratio in (float(Range(above=0, at_most=1).check("rigidity_ratio", rigidity_ratio)), 1)
    )
    heights = np.linspace(-1, 1, len(loads.lateral_kink))
    springs = ring_on_springs(
        loads=loads,
        lining=lining,
        subgrade_modulus=subgrade_modulus,
        side_pressure=lambda y: np.interp(y, heights, loads.lateral_kink),
    )
    # A difference that moves the thrust by under a fiftieth of the thickness cannot matter.
    doubted = springs.max_moment > max(
        SPRINGS_EXCESS * modified.max_moment,
        modified.max_moment + 0.02 * lining.thickness * modified.max_axial,
    )
    capacity = None
    if isinstance(section, ConcreteSection) and limits.concrete_strength and limits.steel_strength:
        keys = ("concrete_strength", "steel_strength", "concrete_factor", "member_factor")
        capacity = Capacity(section=section, **{key: getattr(limits, key) for key in keys})
    combinations, checks = tuple(_combinations(modified, increase, motions, doubted)), list[Check]()
    for forces in combinations:
        checks += stress_checks(forces, section, limits) if section else ()
        if capacity:
            brittle = capacity.concrete_strength > GREATEST_STRENGTH
            checks += capacity_checks(replace(forces, doubted=forces.doubted or brittle), capacity)
        if limits.diameter_limit:
            checks.append(
                forces.check(
                    "diameter_change", np.abs(forces.convergence), 2 * tunnel.radius * limits.diameter_limit
                )
            )
    wet, uplifts = bool(ground.pore_pressure(tunnel.depth + tunnel.radius)), {}
    for name, slices, unsure in [
        (None, None, False),
        *((m.name, m.slices, m.slices_doubted) for m in motions if m.slices),
    ] * wet:
        uplifts[name] = lift = uplift(ground=ground, tunnel=tunnel, lining=lining, slices=slices)
        checks.append(
            Check(
                name="uplift",
                motion=name,
                demand=limits.uplift_factor * lift.force,
                capacity=lift.resistance,
                doubted=unsure,
            )
        )
    found = LiningAnalysis(
        loads=loads,
        subgrade_modulus=subgrade_modulus,
        moment_increase=increase,
        conventional=conventional,
        modified=modified,
        on_springs=springs,
        section=section,
        limits=limits,
        capacity=capacity,
        combinations=combinations,
        uplifts=uplifts,
        checks=tuple(checks),
        not_checked=tuple(_not_checked(checks, motions, wet, not isinstance(section, MetalSection))),
    )
    guessed = [Caution("lining.warning.increase", {"increase": increase})] * assumed
    return replace(found, warnings=(*guessed, *_warnings(found)))
