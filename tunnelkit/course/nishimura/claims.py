"""The support pressure, against integrations and the classical solutions of plasticity."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from tunnelkit.core.checks import Array
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.nishimura.printed import POINTS, integrated_ratio, pressure_ratio
from tunnelkit.fem import Hole, Mesh
from tunnelkit.fem.limit.adaptive import bracket
from tunnelkit.fem.limit.body import Edge, RigidPlasticBody
from tunnelkit.fem.mesh import SIDES, Indices, grid_triangles
from tunnelkit.ground import Strength
from tunnelkit.support import loosening_pressure, plastic_radius


def wall() -> Iterator[Comparison]:
    for point in POINTS:
        label = "σ/γh at h/a = {:g}, φ = {:.4g}°, c/γa = {:g}, θ = {:g}°".format(*point.values())
        yield Comparison.of(label, integrated_ratio(**point), pressure_ratio(**point), scale=1)


def terzaghi() -> Iterator[Comparison]:
    def slope(depth: float, stress: Array, friction: float) -> Array:
        return 18 - (10 + 0.8 * stress * np.tan(friction)) * np.tan(np.pi / 8 + friction / 4) / 4

    for angle in (0, 1e-9, 30):
        column = solve_ivp(slope, (0, 12), [25.0], args=[np.radians(angle)], rtol=1e-11, atol=1e-11).y[0, -1]
        soil = Strength(unit_weight=18, cohesion=10, friction_angle=angle)
        yield Comparison.of(
            f"kPa at φ = {angle:g}°",
            column,
            loosening_pressure(radius=4, cover=12, soil=soil, surcharge=25, lateral_ratio=0.8),
        )


def cavity() -> Iterator[Comparison]:
    clay = Strength(unit_weight=1e-12, cohesion=50, friction_angle=0)
    zone = plastic_radius(radius=4, depth=12, soil=clay, pressure=60, surcharge=200)
    yield Comparison.of("plastic radius (m)", 4 * np.exp((200 - 60 - 50) / (2 * 50)), zone.radius)


def _bounds(
    points: Array,
    kinds: Callable[[Array, Array], Any],
    *,
    sense: Any,
    friction: float = 0,
    pressure: float = 0,
    gap: float,
    place: Callable[[Array], Array] = np.asarray,
) -> tuple[float, float]:
    def describe(points: Array, triangles: Indices) -> RigidPlasticBody:
        mesh = Mesh.from_corners(place(points), triangles)
        ones = np.ones(len(triangles))
        middles = mesh.nodes[mesh.triangles[:, SIDES[:, 1]]]
        return RigidPlasticBody(
            mesh=mesh,
            cohesion=ones,
            friction_angle=friction * ones,
            unit_weight=0 * ones,
            kinds=kinds(*np.moveaxis(middles, -1, 0)),
            pressures=np.full((len(triangles), 3, 2), pressure),
            sense=sense,
        )

    corners, grid = np.unique(points.reshape(-1, 2).round(12), axis=0, return_inverse=True)
    triangles = grid_triangles(grid.reshape(points.shape[:2]))
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    found = bracket(
        describe,
        corners,
        triangles,
        close=lambda a, b: abs(a - b) < gap * abs(a),
        most_triangles=3000,
    )
    if not (found.safe and found.collapse):
        raise RuntimeError(
            "the cone solver failed, so the bounds of the limit analysis could not be verified"
        )
    return found.safe.pressure, found.collapse.pressure


def _footing(friction: float) -> tuple[float, float, float]:
    def kinds(x: Array, y: Array) -> Any:
        return np.select(
            [(y == 0) & (x < 1), y == 0, x == 0], [Edge.LOADED, Edge.PRESSED, Edge.SMOOTH], Edge.FIXED
        )

    # A fan about the footing's edge, where the stress jumps: refining alone adds no rays there.
    rim = (
        [(0, y) for y in (0, 0.3, 0.7, 1, 1.5, 2.2)]
        + [(x, 4) for x in range(8)]
        + [(8, y) for y in (4, 3, 2, 1, 0)]
    )
    points = [1, 0] + np.array([0, 0.05, 0.15, 0.3, 0.6, 1])[:, None, None] * (np.array(rim) - [1, 0])
    safe, collapse = _bounds(points, kinds, sense=1, friction=friction, gap=0.06)
    tan = np.tan(np.radians(friction))
    exact = (
        (np.exp(np.pi * tan) * np.tan(np.radians(45 + friction / 2)) ** 2 - 1) / tan
        if friction
        else 2 + np.pi
    )
    return safe, exact, collapse


def prandtl() -> Iterator[Comparison]:
    for friction in (0, 20):
        safe, exact, collapse = _footing(friction)
        yield Comparison.within(f"Nc at φ = {friction}°, lower bound", (0.93 * exact, exact), safe)
        yield Comparison.within(f"Nc at φ = {friction}°, upper bound", (exact, 1.06 * exact), collapse)


def cylinder() -> Iterator[Comparison]:
    def kinds(x: Array, y: Array) -> Any:
        return np.select(
            [np.abs(x * y) < 1e-9, np.hypot(x, y) < 1.01], [Edge.SMOOTH, Edge.LOADED], Edge.PRESSED
        )

    def on_circles(points: Array) -> Array:
        radius = np.hypot(*points.T)[:, None]
        return points / radius * np.where(radius > 2.995, 3, np.maximum(radius, 1))

    angle = np.linspace(0, np.pi / 2, 17)
    points = np.array([Hole(depth=0, radius=radius).at(angle) for radius in np.geomspace(1, 3, 12)])
    safe, collapse = _bounds(points, kinds, sense=-1, pressure=5, gap=0.02, place=on_circles)
    # Its walls are polygons, so the bounds need not straddle the circle's value.
    yield Comparison.of("safe pressure / c", 2 * np.log(3), 5 - safe)
    yield Comparison.of("collapse pressure / c", 2 * np.log(3), 5 - collapse)
    yield Comparison.of("the bounds' order", max(safe, collapse), safe)
