"""Damage to a building that follows the ground: a weightless deep beam, after Burland and Wroth."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import ClassVar, Literal

import numpy as np

from tunnelkit.core.checks import FINITE, NOT_NEGATIVE, POSITIVE, Array, Range, check_choice, check_fields
from tunnelkit.core.result import Result

Structure = Literal["masonry", "frame"]
E_OVER_G = {"masonry": 2.6, "frame": 12.5}
POISSON = 0.3
CATEGORIES = {
    "negligible": 0.0005,
    "very slight": 0.00075,
    "slight": 0.0015,
    "moderate": 0.003,
    "severe": np.inf,
}
"""The limiting tensile strain below which each holds."""
TROUGH_EDGE = np.exp(-(2.5**2) / 2)
"""A Gaussian trough is taken to end at 2.5·i, where it has this share of its depth."""
POINTS = 401
METHODS = ("finite_element", "gaussian", "nonlinear", "contraction", "fitted", "long_term")


@dataclass(frozen=True, kw_only=True)
class Building:
    """A building as one wall across the tunnel, which follows the ground and has no weight.

    Attributes:
        name: The building's name.
        left: The offset of its left end, in m.
        right: The offset of its right end, in m.
        height: Its height above the foundation, in m.
        structure: `"masonry"`, with E/G = 2.6, or `"frame"`, with E/G = 12.5.
        foundation_depth: The depth at which it takes the ground's movement, in m, above every crown.
        offsets: The 401 offsets at which that movement is read, in m.
    """

    name: str
    left: float
    right: float
    height: float
    structure: Structure = "masonry"
    foundation_depth: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self, left=FINITE, height=POSITIVE, foundation_depth=NOT_NEGATIVE)
        check_fields(self, right=Range(above=self.left))
        check_choice("structure", self.structure, E_OVER_G)

    @property
    def offsets(self) -> Array:
        return np.linspace(self.left, self.right, POINTS)


@dataclass(frozen=True, kw_only=True)
class Distortion(Result):
    """The span of a building that is strained most.

    Attributes:
        stage: The name of the stage that strains it most.
        settlement: The greatest settlement anywhere and in any stage, in m.
        heave: The greatest heave anywhere and in any stage, in m.
        slope: The greatest slope anywhere and in any stage, as a fraction.
        mode: `"sagging"` or `"hogging"`.
        span: The span's length, in m.
        deflection_ratio: Its greatest deflection from its chord, over that length.
        horizontal_strain: The span's mean horizontal strain, as a fraction, positive in tension.
        tensile_strain: The greater of the bending and the diagonal strain, each with any horizontal tension,
            as a fraction.
        category: The damage, which is `"negligible"`, `"very slight"`, `"slight"`, `"moderate"` or
            `"severe"`. The limits between them are strains of 0.05, 0.075, 0.15 and 0.3 %.
    """

    building: Building
    stage: str
    settlement: float
    heave: float
    slope: float
    mode: Literal["sagging", "hogging"]
    span: float
    deflection_ratio: float
    horizontal_strain: float

    KEYS: ClassVar = {
        "stage": "",
        "settlement": "m",
        "heave": "m",
        "slope": "",
        "mode": "",
        "span": "m",
        **dict.fromkeys(("deflection_ratio", "horizontal_strain", "tensile_strain", "category"), ""),
    }

    @property
    def beam(self) -> tuple[float, float]:
        """I, and the distance t from the neutral axis to the stretched edge.

        In hogging that axis is at the foot.
        """
        height = self.building.height
        return (height**3 / 3, height) if self.mode == "hogging" else (height**3 / 12, height / 2)

    @property
    def bending_strain(self) -> float:
        inertia, t = self.beam
        ratio = E_OVER_G[self.building.structure]
        flexibility = self.span / (12 * t) + 3 * inertia * ratio / (2 * t * self.span * self.building.height)
        return self.deflection_ratio / flexibility

    @property
    def diagonal_strain(self) -> float:
        ratio = E_OVER_G[self.building.structure]
        return self.deflection_ratio / (1 + self.building.height * self.span**2 / (18 * self.beam[0] * ratio))

    @property
    def stretch(self) -> float:
        """The ground's horizontal strain if it is tensile, or else 0. Compression earns no credit."""
        return max(0.0, self.horizontal_strain)

    @property
    def stretched_diagonal_strain(self) -> float:
        """The greater principal strain, by Mohr's circle."""
        centre, offset = self.stretch * (1 - POISSON) / 2, self.stretch * (1 + POISSON) / 2
        return centre + float(np.hypot(offset, self.diagonal_strain))

    @property
    def tensile_strain(self) -> float:
        return max(self.bending_strain + self.stretch, self.stretched_diagonal_strain)

    @property
    def category(self) -> str:
        return next(name for name, limit in CATEGORIES.items() if self.tensile_strain < limit)


def _inflections(slope: Array) -> list[int]:
    """The indices at which the slope turns by more than a tenth of its range.

    A mesh makes smaller turns of its own.
    """
    turns = []
    least = 0.1 * np.ptp(slope)
    sense = 0.0
    extreme = 0
    for index, value in enumerate(slope):
        if not sense:
            spread = slope[: index + 1]
            if np.ptp(spread) > least:
                sense, extreme = np.sign(value - spread.mean()), index
                first = int(spread.argmin() if sense > 0 else spread.argmax())
                turns.append(first)
        elif sense * (value - slope[extreme]) >= 0:
            extreme = index
        elif abs(value - slope[extreme]) > least:
            turns.append(extreme)
            sense, extreme = -sense, index
    return [*turns, extreme]


def _spans(settlement: Array, slope: Array) -> Iterator[tuple[int, int]]:
    """The spans between inflections, each given whole and again without what lies beyond the trough.

    Ground that is still would dilute the strain.
    """
    for start, end in pairwise(sorted({0, *_inflections(slope), len(slope) - 1})):
        yield start, end
        moved = np.abs(settlement[start : end + 1]) >= TROUGH_EDGE * np.abs(settlement).max()
        if moved.sum() > 1:
            yield start + np.flatnonzero(moved)[0], start + np.flatnonzero(moved)[-1]


def _distortions(building: Building, stage: str, moved: Array) -> Iterator[Distortion]:
    x = building.offsets
    horizontal, settlement = moved.T
    slope = np.gradient(settlement, x)
    for start, end in _spans(settlement, slope):
        part = slice(start, end + 1)
        span = float(x[end] - x[start])
        sag = settlement[part] - np.interp(x[part], x[[start, end]], settlement[[start, end]])
        yield Distortion(
            building=building,
            stage=stage,
            settlement=max(0.0, float(settlement.max())),
            heave=max(0.0, -float(settlement.min())),
            slope=float(np.abs(slope).max()),
            mode="sagging" if sag.max() > -sag.min() else "hogging",
            span=span,
            deflection_ratio=float(np.abs(sag).max()) / span,
            horizontal_strain=float(horizontal[end] - horizontal[start]) / span,
        )


def worst_distortion(building: Building, movements: Mapping[str, Array]) -> Distortion:
    """The worst strain in a building that follows the ground, after Burland and Wroth.

    Each span between the trough's points of inflection is a weightless deep beam. The building's stiffness
    does not change the ground's movement, and compression of the ground earns no credit.

    Args:
        building: The building.
        movements: By the name of each stage, the displacements (point, direction) at `building.offsets`,
            right and down, in m.

    Returns:
        The `Distortion` of the worst span and stage, with its `tensile_strain` as a fraction and its
        `category` of damage.
    """
    found = [each for stage, moved in movements.items() for each in _distortions(building, stage, moved)]
    greatest = {key: max(getattr(each, key) for each in found) for key in ("settlement", "heave", "slope")}
    return replace(max(found, key=lambda each: each.tensile_strain), **greatest)


@dataclass(frozen=True, kw_only=True)
class BuildingDamage(Result):
    """The damage to one building under the trough of each method. Its own values are the worst among them."""

    name: str
    finite_element: Distortion
    gaussian: Distortion
    nonlinear: Distortion | None = None
    contraction: Distortion | None = None
    fitted: Distortion | None = None
    long_term: Distortion | None = None

    KEYS: ClassVar = {
        "name": "",
        "settlement": "m",
        **dict.fromkeys(("slope", "tensile_strain", "category", *METHODS), ""),
    }

    @property
    def by_method(self) -> dict[str, Distortion]:
        return {name: found for name in METHODS if (found := getattr(self, name))}

    @property
    def governing(self) -> Distortion:
        return max(self.by_method.values(), key=lambda each: each.tensile_strain)

    @property
    def settlement(self) -> float:
        return max(each.settlement for each in self.by_method.values())

    @property
    def slope(self) -> float:
        return max(each.slope for each in self.by_method.values())

    @property
    def tensile_strain(self) -> float:
        return self.governing.tensile_strain

    @property
    def category(self) -> str:
        return self.governing.category
