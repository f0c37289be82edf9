"""The moment–curvature relation of a concrete segment, by fibres."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.lining.concrete import CRUSHING_STRAIN, STEEL_MODULUS, Capacity, ConcreteSection

FIBRES = 80
FIBRE_STRAIN = 0.02
"""The tensile strain up to which the Model Code lets steel fibres count."""
_BENDS = np.geomspace(2e-5, 0.3, 44)
"""The curvatures at which the secant is tabulated, each times the thickness."""


def bend(
    section: ConcreteSection,
    concrete: Callable[[Array], Array],
    steel_strength: float,
    axial: Array,
    curvature: Array,
) -> tuple[Array, Array]:
    """The moment, and the strain at mid-thickness, that go with an `axial` force and a `curvature`.

    `concrete` gives the stress in kPa at a strain, with compression positive.
    """
    thickness = section.thickness
    areas, bars = section.bars
    places = thickness * ((np.arange(FIBRES) + 0.5) / FIBRES - 0.5)
    axial, curvature = np.broadcast_arrays(axial, curvature)
    middle = np.zeros(axial.shape)
    step = np.abs(curvature) * thickness / 2 + CRUSHING_STRAIN
    for _ in range(24):
        fibres, strain = (middle[..., None] + curvature[..., None] * y for y in (places, bars))
        forces = concrete(fibres) * thickness / FIBRES
        steel = areas * (np.clip(STEEL_MODULUS * strain, -steel_strength, steel_strength) - concrete(strain))
        step = step / 2
        middle = middle + step * np.sign(axial - forces.sum(axis=-1) - steel.sum(axis=-1))
    return forces @ places + steel @ bars, middle


def _cell(grid: Array, values: Array) -> tuple[NDArray[np.intp], Array]:
    """The interval of the `grid` that holds each value, and the share of the way across it."""
    place = np.interp(values, grid, np.arange(len(grid)))
    return (index := np.minimum(place.astype(np.intp), len(grid) - 2)), place - index


@dataclass(frozen=True)
class MomentCurvature:
    """The relation between moment and curvature of a concrete segment, found by fibres.

    Its stiffness comes from the strengths with no factor, and its limit from the design strengths.

    Attributes:
        capacity: The section, with its strengths and their factors.
    """

    capacity: Capacity

    def moment(self, curvature: Array, axial: Array) -> Array:
        """The moment at a curvature. The concrete takes no tension but that of its steel fibres.

        It does not stop at the `limit` of curvature. The arguments broadcast.

        Args:
            curvature: The curvature, in 1/m. A positive one stretches the inner face.
            axial: The axial force, in kN/m, with compression positive.

        Returns:
            The moment, in kN·m/m.
        """
        real = replace(self.capacity, concrete_factor=1, member_factor=1, steel_factor=1)
        return bend(real.section, real.concrete_stress, real.steel_strength, axial, curvature)[0]

    @cached_property
    def _secants(self) -> tuple[Array, Array, Array]:
        """The table of secants: its axial forces, its log curvatures, and the log secant by force, sign and
        size.
        """
        least, most = self.capacity.axial_range
        # Close together at low thrust, where the section cracks.
        axial = least + (most - least) * np.linspace(0, 1, 40) ** 2
        curvature = np.array([-_BENDS, _BENDS]) / self.capacity.section.thickness
        moment = self.moment(curvature, axial[:, None, None]) - self.moment(np.zeros(1), axial[:, None, None])
        secant = np.log(np.maximum(moment / curvature, 1e-9))
        return axial, np.log(curvature[1]), secant

    def secant(self, curvature: Array, axial: Array) -> Array:
        """The secant stiffness in bending, read from a table. Past the table the moment stays level.

        Args:
            curvature: The curvature, in 1/m. A positive one stretches the inner face.
            axial: The axial force, in kN/m, with compression positive.

        Returns:
            M/φ, in kN·m²/m, where M is counted from the moment at no curvature.
        """
        thrusts, sizes, table = self._secants
        size = np.log(np.maximum(np.abs(curvature), 1e-30)).clip(sizes[0], None)
        i, across = _cell(thrusts, axial)
        j, along = _cell(sizes, size)
        sign = np.where(curvature < 0, 0, 1)
        low, high = (
            (1 - along) * table[row, sign, j] + along * table[row, sign, j + 1] for row in (i, i + 1)
        )
        return np.exp((1 - across) * low + across * high - np.maximum(size - sizes[-1], 0))

    def limit(self, axial: Array, sense: Array) -> tuple[Array, Array]:
        """The curvature at which the concrete crushes, or the fibres of a section with no bars pull out.

        Args:
            axial: The axial force, in kN/m, with compression positive.
            sense: The moment's sign, which is positive if the inner face is stretched.

        Returns:
            The size of that curvature in 1/m, and the depth of the neutral axis from the crushed face in m.
        """
        capacity = self.capacity
        section = self.capacity.section
        neutral = np.where(
            sense < 0, *(capacity.neutral_axis(axial / capacity.member_factor, x) for x in (-1, 1))
        )
        crushed = CRUSHING_STRAIN / neutral
        if section.inner_steel and section.outer_steel:
            return crushed, neutral
        return np.minimum(crushed, FIBRE_STRAIN / np.maximum(section.thickness - neutral, 1e-9)), neutral
