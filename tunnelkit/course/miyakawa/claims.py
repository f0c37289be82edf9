"""The shield drive, against Miyakawa et al.'s tables and the closed forms of a deep tunnel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from tunnelkit import drive
from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.miyakawa import printed as paper
from tunnelkit.drive.buildings import Structure
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Ground, Layer

G = 2e4
NU = 0.3
R = 2.0
P = 500.0
LINING = Lining(thickness=0.2, axial_stiffness=2e5, bending_stiffness=700)
DRIVING = drive.Driving(thrust=9000, face_force=4000, tail_pressure=200, beta_j=0.3, beta_t=0.4, beta_s=0.8)

text = paper.text_checks


def table_3() -> Iterator[Comparison]:
    smooth = paper.thrust_case(skin="smooth").beta
    for name, row in paper.PAPER["table_3"].items():
        for point, value in enumerate(row):
            yield Comparison(f"βj (%), {name}, point {point + 1}", value, 100 * smooth[point])


def table_4() -> Iterator[Comparison]:
    for name, row in paper.PAPER["table_4"].items():
        for point, value in enumerate(row):
            yield Comparison(
                f"βt (%), {name}, point {point + 1}", value, 100 * paper.tail_case(name).beta[point]
            )


def figure_6() -> Iterator[Comparison]:
    stated = paper.PAPER["figure_6"]
    for name, length in (("T-1", 0), ("T-2", 0), ("T-3", 1)):
        yield Comparison.within(
            f"βt above the tunnel, {name}",
            (stated["least"][length], stated["most"][length]),
            paper.tail_case(name).beta[:4],
        )


def no_lining() -> Iterator[Comparison]:
    yield Comparison.of("βt", 1, paper.tail_case(tube=0, segments=16).beta)


def mindlin() -> Iterator[Comparison]:
    _, found, exact = paper.mindlin_case()
    yield Comparison.of("heave (m/kPa)", exact, found)


def deep(
    k0: float = 1.0, lining: Lining | None = LINING, offsets: Sequence[float] = (0,), **more: Any
) -> drive.DriveSection:
    """Weightless ground under a surcharge, with the tunnel 150 radii from any edge."""
    layer = Layer(thickness=600, density=1e-9, youngs_modulus=2 * G * (1 + NU), poisson=NU, k0=k0)
    tunnels = [Hole(offset=x, depth=300, radius=R) for x in offsets]
    return drive.DriveSection(
        ground=Ground(layers=[layer], surcharge=P), tunnels=tunnels, lining=lining, margin=300, **more
    )


def deep_steps() -> tuple[Array, float]:
    """The wall's inward movement after each step of DRIVING, and the last pressure on the lining."""
    outside = 2 * G / R
    core = 2 * G / (1 - 2 * NU) / R
    ring = 2e5 / R**2
    thrust = -0.3 * 5000 / (np.pi * R**2) / (outside + core)
    released = 0.4 * (P - outside * thrust - 200)
    lining = (0.8 * P - released) / (outside + ring)
    return np.cumsum([thrust, released / outside, lining]), ring * lining


def steps() -> Iterator[Comparison]:
    stages = drive.Instruments(drive.solve_drive(deep(), segments=64)).read([DRIVING])
    for stage, inward in zip(stages, deep_steps()[0], strict=True):
        yield Comparison.of(f"loss of width after {stage.name} (m)", 2 * inward, stage.horizontal_convergence)
    bare = drive.Instruments(drive.solve_drive(deep(k0=0.5, lining=None), segments=64))
    last = bare.read([replace(DRIVING, beta_j=0, beta_s=1)])[-1]
    mean, oval = 1.5 * P * R / (2 * G), 0.5 * (3 - 4 * NU) * P * R / (2 * G)
    yield Comparison.of(
        "bare hole, K₀ = 0.5 (m)",
        [mean - oval, mean + oval],
        [last.horizontal_convergence, last.vertical_convergence],
        scale=mean,
    )


def building() -> Iterator[Comparison]:
    ratios: dict[Structure, float] = {"masonry": 2.6, "frame": 12.5}
    for (sense, inertia, edge), (structure, ratio) in product(
        [(1, 10**3 / 12, 5), (-1, 10**3 / 3, 10)], ratios.items()
    ):
        load = 1e-3
        span = 30
        shear = 1.5 * (load / 2) * ratio / 10
        sag = load * span**3 / (48 * inertia) + shear * span / 2
        wall = drive.Building(name="", left=-15, right=15, height=10, structure=structure)
        moved = np.stack([1e-4 * wall.offsets, 1 + sense * sag * (1 - (wall.offsets / 15) ** 2)], axis=1)
        found = drive.worst_distortion(wall, {"last": moved})
        stretched = np.linalg.eigvalsh([[1e-4, shear / 2], [shear / 2, -0.3e-4]]).max()
        exact = load * span / 4 * edge / inertia, shear / 2, stretched
        yield Comparison.of(
            f"strains, {structure}, {found.mode}",
            exact,
            (found.bending_strain, found.diagonal_strain, found.stretched_diagonal_strain),
            scale=min(exact),
        )
