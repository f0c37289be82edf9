"""The ground cut into sublayers, each with one stiffness and one soil curve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.ground.curves import DarendeliCurve, HyperbolicCurve, LinearCurve, SoilCurve
from tunnelkit.ground.layers import Ground

SUBLAYER_TIME = 1 / 250
"""A shear wave crosses a sublayer in at most this many seconds: a fifth of a wavelength at 50 Hz."""
MOST_SUBLAYERS = 300
DEFAULT_K0 = 0.5


def split(boundaries: Array, thickest: float | Array) -> Array:
    """`boundaries`, with each interval cut into equal parts no thicker than `thickest`."""
    counts = np.maximum(np.ceil(np.diff(boundaries) / thickest - 1e-9).astype(int), 1)
    parts = [
        np.linspace(*ends, count, endpoint=False)
        for ends, count in zip(pairwise(boundaries), counts, strict=True)
    ]
    return np.concatenate([*parts, boundaries[-1:]])


def middles(boundaries: Array) -> Array:
    return (boundaries[:-1] + boundaries[1:]) / 2


def locate(boundaries: Array, depth: float | Array) -> NDArray[np.intp]:
    """The interval that holds each depth; on a boundary, the lower one."""
    return np.searchsorted(boundaries[1:-1], np.asarray(depth), side="right")


@dataclass(frozen=True, kw_only=True)
class Column:
    """The ground as a column of sublayers.

    Each array has a value for each, and `layer` is the index of the layer that it belongs to.
    """

    ground: Ground
    boundaries: Array
    layer: NDArray[np.intp]
    density: Array
    initial_modulus: Array
    curves: Sequence[SoilCurve]

    @property
    def thickness(self) -> Array:
        return np.diff(self.boundaries)

    def travel_time(self, modulus: Array) -> Array:
        return self.thickness * np.sqrt(self.density / modulus)

    def impedance(self, modulus: Array) -> Array:
        return np.sqrt(self.density * modulus)


def soil_curve(ground: Ground, index: int, depth: float) -> SoilCurve:
    layer = ground.layers[index]
    if layer.curve == "linear":
        return LinearCurve(layer.damping or 0.0)
    if layer.curve == "darendeli":
        mean = ground.effective_stress(depth) * (1 + 2 * (layer.k0 or DEFAULT_K0)) / 3
        return DarendeliCurve(mean_stress=mean, plasticity_index=layer.plasticity_index or 0.0)
    if isinstance(layer.curve, HyperbolicCurve) and layer.damping is not None:
        return replace(layer.curve, min_damping=layer.damping)
    return layer.curve


def column_between(ground: Ground, boundaries: Array) -> Column:
    density, vs = ground.values("density"), ground.values("vs")
    layer = locate(ground.boundaries, middles(boundaries))
    return Column(
        ground=ground,
        boundaries=boundaries,
        layer=layer,
        density=density[layer],
        initial_modulus=(density * vs**2)[layer],
        curves=[
            soil_curve(ground, int(i), depth) for i, depth in zip(layer, middles(boundaries), strict=True)
        ],
    )


def make_column(ground: Ground, *, subdivide: bool, crossing: float = SUBLAYER_TIME) -> Column:
    """The ground as a column of layers.

    With `subdivide` they are cut into sublayers that a shear wave crosses in at most `crossing` seconds, or
    proportionally more in very deep ground.
    """
    vs = ground.values("vs")
    boundaries = ground.boundaries
    if subdivide:
        deep = np.sum(np.diff(boundaries) / vs) / (MOST_SUBLAYERS * SUBLAYER_TIME)
        boundaries = split(boundaries, vs * crossing * max(1, deep))
    return column_between(ground, boundaries)


def halved(column: Column) -> Column:
    """The column with each sublayer cut in two.

    Slivers stay whole, since halving them would only shorten the step of a response in time.
    """
    crossing = column.travel_time(column.initial_modulus)
    parts = np.where(crossing < SUBLAYER_TIME / 8, 1, 2)
    return column_between(column.ground, split(column.boundaries, column.thickness / parts))
