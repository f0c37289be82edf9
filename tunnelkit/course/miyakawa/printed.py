"""Miyakawa et al.'s three-dimensional cases (section 4) and twin tunnels (section 6), on our assumptions."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from tunnelkit.analyses.catalogue import load_case
from tunnelkit.analyses.drive import DRIVE
from tunnelkit.analyses.running import run
from tunnelkit.core import bundled
from tunnelkit.core.checks import Array
from tunnelkit.core.result import Table
from tunnelkit.course.comparison import Comparison, printed
from tunnelkit.drive import DriveSection, ImprovedZone, Instruments, solve_drive, tail_factor, thrust_factor
from tunnelkit.drive.factors import face_force_at_rest, terzaghi_loosening
from tunnelkit.drive.result import DriveAnalysis
from tunnelkit.drive.three_dimensions import EquivalentFactor, Release, Skin
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import GRAVITY, Ground, Layer

PAPER = printed("miyakawa")
COARSE = 24
_Changes = tuple[tuple[str, float], ...]


def trial_section(*, base_depth: float = 32, poisson: float = 0.35, tube: float = 0.35) -> DriveSection:
    """The section of the paper's three-dimensional trials, whose ground is given only in a figure.

    Ours is uniform dry sand of E = 5000 tf/m², with the axis 20 m deep.

    The unit weight and the depth of the base are those of Table 5's diluvial sand. The `tube` is concrete, in
    m.
    """
    sand = Layer(thickness=base_depth, density=2.0, youngs_modulus=5000 * GRAVITY, poisson=poisson)
    lining = (
        Lining(thickness=tube, axial_stiffness=3.5e7 * tube, bending_stiffness=3.5e7 * tube**3 / 12)
        if tube
        else None
    )
    return DriveSection(ground=Ground(layers=[sand]), tunnels=[Hole(depth=20, radius=4.05)], lining=lining)


# A cache tells a default from the same value given by name, so these take every value by position.
@cache
def _thrust(skin: Skin, segments: int, ground: _Changes) -> EquivalentFactor:
    return thrust_factor(trial_section(**dict(ground)), skin=skin, segments=segments)


@cache
def _tail(
    length: float, pressure: float, release: Release, segments: int, ground: _Changes
) -> EquivalentFactor:
    return tail_factor(
        trial_section(**dict(ground)),
        tail_length=length,
        tail_pressure=GRAVITY * pressure,
        release=release,
        segments=segments,
    )


def thrust_case(*, skin: Skin = "smooth", segments: int = COARSE, **ground: float) -> EquivalentFactor:
    """J-1 and J-2, which differ only in scale."""
    return _thrust(skin, segments, tuple(ground.items()))


def void_case(length: float, pressure: float) -> EquivalentFactor:
    """A tail void of any `length` in m, under a `pressure` in tf/m²."""
    return _tail(length, pressure, "axis", COARSE, ())


def tail_case(
    name: str = "T-1", *, release: Release = "axis", segments: int = COARSE, **ground: float
) -> EquivalentFactor:
    given = PAPER["table_1"][name]
    return _tail(given["tail_length"], given["tail_pressure"], release, segments, tuple(ground.items()))


def mindlin_heave(distance: Array, *, tunnel: Hole, shear_modulus: float, poisson: float) -> Array:
    """The heave of the surface above the axis, from 1 kPa on a buried upright disc.

    It is Mindlin's solution for a point force, summed over the disc.
    """
    nodes, weights = np.polynomial.legendre.leggauss(8)
    radius = tunnel.radius * (1 + nodes[:, None]) / 2
    angle = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    area = weights[:, None] * tunnel.radius / 2 * radius * 2 * np.pi / len(angle)
    x = distance[:, None, None]
    depth = tunnel.depth + radius * np.cos(angle)
    r = np.sqrt(x**2 + (radius * np.sin(angle)) ** 2 + depth**2)
    heave = x * (depth / r**3 - (1 - 2 * poisson) / (r * (r + depth))) / (4 * np.pi * shear_modulus)
    return (area * heave).sum(axis=(1, 2))


@cache
def mindlin_case(segments: int = COARSE) -> tuple[Array, Array, Array]:
    """Distance, then heave by finite elements and by Mindlin, in undug ground with a base 30 depths down."""
    section = trial_section(base_depth=600, tube=0)
    found = thrust_factor(section, skin="undug", segments=segments)
    sand = section.ground.layers[0]
    assert sand.youngs_modulus and sand.poisson
    near = np.abs(found.distance) < 100
    shear = sand.youngs_modulus / (2 * (1 + sand.poisson))
    exact = mindlin_heave(
        found.distance[near], tunnel=section.tunnels[0], shear_modulus=shear, poisson=sand.poisson
    )
    return found.distance[near], -found.movement[near, 0], exact


def _percent_table(columns: dict[str, Any]) -> Table:
    texts = [[x if isinstance(x, str) else f"{100 * x:z.0f}" for x in column] for column in columns.values()]
    points = [f"{n} {'horizontal' if 5 <= n <= 7 else 'vertical'}" for n in range(1, 9)]
    return Table(("point", *columns), list(zip(points, *texts, strict=True)))


def table_3() -> Table:
    """The paper's factors βj beside ours, in percent."""
    skins: tuple[Skin, ...] = ("smooth", "bonded", "undug")
    ours = {f"ours, {skin}": thrust_case(skin=skin).beta for skin in skins}
    return _percent_table({f"printed {name}": row for name, row in PAPER["table_3"].items()} | ours)


def table_4() -> Table:
    """The paper's factors βt beside ours, in percent."""
    ours = {f"ours {name}": tail_case(name).beta for name in ("T-1", "T-2", "T-3")}
    return _percent_table({f"printed {name}": row for name, row in PAPER["table_4"].items()} | ours)


def mesh_table(meshes: tuple[int, ...] = (16, COARSE, 48)) -> Table:
    pairs = [(n, thrust_case(segments=n), tail_case(segments=n)) for n in meshes]
    rows = [
        (str(n), str(j.unknowns), f"{j.surface:.3f}", str(t.unknowns), f"{t.surface:.3f}")
        for n, j, t in pairs
    ]
    return Table(("segments", "unknowns", "βj", "unknowns", "βt, T-1"), rows)


def assumptions_table(segments: int = COARSE) -> Table:
    """How the factors at the surface move with what we had to assume."""
    changes: dict[str, dict[str, Any]] = {
        "as assumed": {},
        "base at 28 m": {"base_depth": 28},
        "base at 40 m": {"base_depth": 40},
        "ν = 0.3": {"poisson": 0.3},
        "tube of 0.1 m": {"tube": 0.1},
    }
    rows = []
    for label, change in changes.items():
        given: dict[str, Any] = change | {"segments": segments}
        factors = thrust_case(**given), tail_case(**given), tail_case(release="depth", **given)
        rows.append((label, *(f"{factor.surface:z.2f}" for factor in factors)))
    return Table(("ground", "βj", "βt, stress at the axis", "βt, stress growing with depth"), rows)


@cache
def twin_tunnels() -> DriveAnalysis:
    """The drive of the twin tunnels at Nishi-Hatchobori, by the paper's elastic method alone."""
    case = load_case(bundled.CASES / "nishi-hatchobori.toml")
    elastic = case.table(DRIVE.table).model_copy(update={"soil_model": None})
    found = run(case.model_copy(update={"drive": elastic})).need(DRIVE)
    assert found
    return found


def text_checks() -> list[Comparison]:
    """The three numbers of the paper that our assumed depths and water table can be held against."""
    section, trial = twin_tunnels().model.section, trial_section()
    loosening = terzaghi_loosening(ground=section.ground, tunnel=section.tunnels[0])
    force = face_force_at_rest(ground=trial.ground, tunnel=trial.tunnels[0]) / GRAVITY
    return [
        Comparison("P₀ of the 3-D model (tf)", str(PAPER["table_1"]["face_force"]), force),
        Comparison("βs by Terzaghi", PAPER["section_6"]["beta_s"], loosening.beta_s),
        Comparison(
            "heave of the surface by the thrust (mm)",
            PAPER["section_6"]["heave_mm"],
            1000 * twin_tunnels().stages[0].max_heave,
        ),
    ]


def sensitivity_table() -> Table:
    """The twin tunnels, with each assumption changed in turn."""
    drive = twin_tunnels()
    section = drive.model.section
    first, second = drive.model.section.tunnels
    zone = PAPER["improved_ground"]
    pillar = ImprovedZone(
        left=2,
        right=6.5,
        top=18,
        bottom=22.6,
        youngs_modulus=GRAVITY * zone["youngs_modulus"],
        poisson=zone["poisson"],
    )
    changes: dict[str, dict[str, Any]] = {
        "as assumed": {},
        **{f"axis at {z} m": {"tunnels": [replace(t, depth=z) for t in (first, second)]} for z in (24, 27)},
        "gap of 0.8 m": {"tunnels": [first, replace(second, offset=8.9)]},
        "water table at 10 m": {"ground": replace(section.ground, water_table=10)},
        "improved ground above the gap": {"zones": [pillar]},
        "fixed base": {"base": "fixed"},
    }
    rows = []
    for label, change in changes.items():
        other = replace(section, **change)
        force = face_force_at_rest(ground=other.ground, tunnel=other.tunnels[0])
        stages = Instruments(solve_drive(other, segments=40)).read(
            [replace(d, face_force=force) for d in drive.drivings]
        )
        assert stages[-1].first_lining_change
        lengths = stages[0].max_heave, stages[2].max_settlement, stages[-1].max_settlement
        rows.append(
            (
                label,
                *(f"{1000 * x:.1f}" for x in lengths),
                f"{stages[-1].first_lining_change.axial.max():.0f}",
            )
        )
    return Table(("case", "heave (mm)", "first drive (mm)", "both (mm)", "added axial force (kN/m)"), rows)
