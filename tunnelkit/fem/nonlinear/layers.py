"""From a site's layers to the soil at the Gauss points, and its stresses at rest."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from tunnelkit.core.checks import Array, Range, check_choice
from tunnelkit.fem.mesh import Mask
from tunnelkit.fem.nonlinear.mohr_coulomb import YieldSurface
from tunnelkit.fem.nonlinear.soil import SLIPS, Soil, spring_shares
from tunnelkit.ground import Ground, Layer
from tunnelkit.ground.at_rest import at_rest_stresses
from tunnelkit.ground.column import soil_curve

SoilModel = Literal["elastic", "mohr_coulomb", "small_strain"]
UNDRAINED_POISSON = 0.495
SKELETON_POISSON = 1 / 3
"""The greatest Poisson's ratio of a saturated soil's skeleton. Anything above it is due to the water."""
LEAST_COHESION = 0.5
"""The least cohesion, in kPa. With none, sand at the surface would have no strength at all."""
UNBREAKABLE = 1e12


def bulk_modulus(shear: Array, poisson: Array | float) -> Array:
    return shear * 2 * (1 + poisson) / (3 * (1 - 2 * poisson))


def is_clay(layer: Layer) -> bool:
    """Whether a layer acts as a clay.

    A strength with no friction is an undrained one, whatever the soil is called.
    """
    return layer.soil == "clay" or (layer.soil != "rock" and layer.friction_angle == 0)


@dataclass(frozen=True, kw_only=True)
class LayeredSoil:
    """The `ground` under a soil `model`. The layers of the indices in `undrained` keep their water.

    By default those are the clays. The other layers dilate by `dilation_angle`, and at most by their φ.
    """

    ground: Ground
    model: SoilModel = "mohr_coulomb"
    undrained: Collection[int] | None = None
    dilation_angle: float = 0.0

    def __post_init__(self) -> None:
        check_choice("soil_model", self.model, get_args(SoilModel))
        Range(at_least=0, below=90).check("dilation_angle", self.dilation_angle)
        for index in self.undrained or ():
            Range(at_least=0, below=len(self.ground.layers)).check("index of an undrained layer", index)

    @property
    def keeps_water(self) -> Mask:
        """Whether each layer is undrained. Unless the layers are named, the clays are."""
        given = self.undrained
        return np.array(
            [is_clay(x) if given is None else i in given for i, x in enumerate(self.ground.layers)]
        )

    @property
    def softens(self) -> Mask:
        """Whether each layer's stiffness falls with strain.

        Rock with no curve keeps its Young's modulus: its Vs would make it too stiff.
        """
        plain = np.array([x.soil == "rock" and x.curve == "linear" for x in self.ground.layers])
        return ~plain & (self.model == "small_strain")

    def strength(self, depth: Array) -> tuple[Array, Array]:
        """The cohesion in kPa and the friction angle in degrees, at each depth."""
        if self.model == "elastic":
            return UNBREAKABLE + 0 * depth, 0 * depth
        cohesion, angle = (
            self.ground.values(key)[self.ground.index_at(depth)] for key in ("cohesion", "friction_angle")
        )
        return np.maximum(cohesion, LEAST_COHESION), angle

    def at_rest(self, depth: Array) -> Array:
        """The effective horizontal and vertical stress (..., 2), positive in compression.

        A K₀ that the soil is too weak to hold is moved to its active or its passive limit.
        """
        horizontal, vertical = np.moveaxis(
            at_rest_stresses(self.ground, depth), -1, 0
        ) - self.ground.pore_pressure(depth)
        k, _, strength = YieldSurface.of(*self.strength(depth), 0 * depth)
        return np.stack(
            [np.clip(horizontal, (vertical - strength) / k, k * vertical + strength), vertical], axis=-1
        )

    def working_moduli(self, depth: Array) -> tuple[Array, Array]:
        """G from Young's modulus, and the Poisson's ratio of the grains' skeleton."""
        layer = self.ground.index_at(depth)
        modulus, poisson = (self.ground.values(key)[layer] for key in ("youngs_modulus", "poisson"))
        capped = (self.keeps_water | self.softens)[layer]
        return modulus / (2 * (1 + poisson)), np.where(capped, np.minimum(poisson, SKELETON_POISSON), poisson)

    def _shares(self, depth: Array, softens: Mask) -> Array:
        layers = [replace(x, curve="darendeli") if x.curve == "linear" else x for x in self.ground.layers]
        ground = replace(self.ground, layers=layers)
        shares = np.zeros((len(SLIPS) + 1, len(depth)))
        shares[-1] = 1
        # A curve may follow the stress, which changes little within half a metre.
        slices = np.floor(2 * depth)
        layer = ground.index_at(depth)
        for index, level in np.unique(np.stack([layer, slices])[:, softens], axis=1).T:
            at = (layer == index) & (slices == level) & softens
            curve = soil_curve(ground, int(index), float(depth[at].mean()))
            shares[:, at] = spring_shares(curve.modulus_at)[:, None]
        return shares

    def at(self, depth: Array, improved: tuple[Array, Array, Array] | None = None) -> Soil:
        """The soil at points of these depths.

        `improved` is G, ν and c at each point. Where that G is above 0, the soil is linear until it yields.
        """
        layer = self.ground.index_at(depth)
        cohesion, angle = self.strength(depth)
        shear, poisson = self.working_moduli(depth)
        undrained = self.keeps_water[layer]
        softens = self.softens[layer]
        if softens.any():
            shear = np.where(
                softens, (self.ground.values("density") * self.ground.values("vs") ** 2)[layer], shear
            )
        if improved:
            plain = improved[0] == 0
            shear, poisson = np.where(plain, shear, improved[0]), np.where(plain, poisson, improved[1])
            cohesion = np.maximum(cohesion, improved[2])
            undrained = undrained & plain
            softens = softens & plain
        bulk = bulk_modulus(shear, poisson)
        return Soil.of(
            len(depth),
            bulk=bulk,
            shear=shear,
            cohesion=cohesion,
            friction_angle=angle,
            dilation_angle=np.minimum(self.dilation_angle, angle) * ~undrained,
            water=(bulk_modulus(shear, UNDRAINED_POISSON) - bulk) * undrained,
            shares=self._shares(depth, softens) if softens.any() else None,
        )
