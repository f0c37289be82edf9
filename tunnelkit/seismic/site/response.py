"""What every way of finding the ground's response gives."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from tunnelkit.core.checks import Array
from tunnelkit.core.doubt import Doubt, Doubts, joined
from tunnelkit.core.result import Caution, Result, doubts_about
from tunnelkit.ground import Ground, TabulatedCurve
from tunnelkit.ground.column import Column, locate, make_column, middles
from tunnelkit.ground.curves import LinearCurve
from tunnelkit.seismic.motion.displacement import DisplacementSpectrum, SuiteDisplacement
from tunnelkit.seismic.site.cosine import CosineMode
from tunnelkit.seismic.site.first_mode import FirstMode
from tunnelkit.seismic.site.free_field import FieldSet, FreeField

GREATEST_STRAIN = 0.01
"""Our limit for standing a linear solid in for a soil."""
LEAST_BEDROCK_VS = 300
"""The guideline's engineering bedrock, in m/s."""


@dataclass(frozen=True, kw_only=True)
class SiteResponse(Result, ABC):
    """The ground's response to an earthquake, by any method.

    Displacements are relative to the top of the bedrock. Under a record the profiles are peaks over time.

    Attributes:
        method: `"first_mode"`, `"cosine"`, `"spectrum"`, `"equivalent_linear"` or `"nonlinear"`.
        column: The ground, cut into sublayers.
        shear_modulus: The strain-compatible G of each sublayer, in kPa.
        natural_period: The period of the softened ground as the method used it, in s.
        exact_period: The exact period of the same ground on a rigid base, in s.
        surface_displacement: The displacement of the surface, in m.
        tunnel: The depths of a crown and an invert, in m, or None.
        tunnel_displacement: The peak displacement of that crown past the invert, in m, or None.
        converged: Whether the method converged. If not, a warning says why.
        depth: The depths of the surface, the middle of each sublayer and the bedrock, in m.
        displacement: The displacement at each depth, in m.
        shear_strain: The shear strain at each depth, as a fraction.
        shear_stress: The shear stress at each depth, in kPa.
        modulus_ratio: G/G₀ at each depth.
        guideline: The guideline's own answer, where another method gave this one.
        warnings: Where the case lies outside the method's range.
    """

    column: Column
    shear_modulus: Array
    natural_period: float
    exact_period: float
    converged: bool
    displacement: Array
    shear_strain: Array
    shear_stress: Array
    warnings: tuple[Caution, ...]
    tunnel: tuple[float, float] | None = None
    guideline: "SiteResponse | None" = None

    method: ClassVar[str]
    KEYS: ClassVar = {
        "method": "",
        "natural_period": "s",
        "exact_period": "s",
        "surface_displacement": "m",
        "tunnel_displacement": "m",
        "converged": "",
        "reliable": "",
        "depth": "m",
        "displacement": "m",
        "shear_strain": "",
        "shear_stress": "kPa",
        "modulus_ratio": "",
    }

    @property
    def depth(self) -> Array:
        return profile_depths(self.column)

    @property
    def surface_displacement(self) -> float:
        return float(self.displacement[0])

    @property
    def tunnel_displacement(self) -> float | None:
        return self.peak_between(*self.tunnel) if self.tunnel else None

    @property
    def span(self) -> tuple[float, float]:
        """The depths that matter most, in m. They are the tunnel's, or with none the whole ground's."""
        return self.tunnel or (0.0, self.column.ground.thickness)

    def warns(self, *names: str) -> bool:
        """Whether it has a warning of any of these names. No verdict and no choice of method asks this."""
        return any(caution.key.rsplit(".", 1)[1] in names for caution in self.warnings)

    @property
    def holds(self) -> bool:
        """Whether it converged, and no warning says that its stress or displacement may be too low."""
        return self.converged and not doubts_about(self.warnings, "result")

    @property
    def doubts(self) -> Doubts:
        """The keys of the warnings that keep it from being `reliable`."""
        return joined(doubts_about(self.warnings, "result"), (x.key for x in self.column.ground.doubts))

    @property
    def reliable(self) -> bool:
        """Whether its method `holds`, on ground that is known down to the bedrock."""
        return self.holds and not self.column.ground.doubts

    def fails_between(self, top: float, bottom: float) -> bool:
        """Whether soil between two depths reaches its strength, which only a nonlinear response can tell."""
        return False

    @property
    def stiffest_modulus(self) -> Array:
        """The greatest `shear_modulus` that each sublayer may have."""
        return self.shear_modulus

    @property
    def modulus_ratio(self) -> Array:
        return np.pad(self.shear_modulus / self.column.initial_modulus, 1, mode="edge")

    @property
    def displacement_spectrum(self) -> DisplacementSpectrum | SuiteDisplacement | None:
        """Us_max(T) at the surface, where the motion has more than one period."""
        return None

    @abstractmethod
    def free_field(self, top: float, bottom: float) -> FreeField:
        """The field at the instant when the displacement between two depths is greatest.

        The upper depth has then moved to the right. A first mode and the spectrum method have only one field,
        whatever the depths.

        Args:
            top: The upper depth, such as that of the crown, in m.
            bottom: The lower depth, such as that of the invert, in m.

        Returns:
            A `FreeField`, as `analyse_ring` takes it, with its displacement in m and its stress in kPa.
        """

    def field_sets(self, top: float, bottom: float) -> tuple[FieldSet, ...]:
        """Every such field that a design must stand."""
        return (FieldSet(mean=self.free_field(top, bottom)),)

    def peak_between(self, top: float, bottom: float) -> float:
        """The greatest displacement of one depth past another.

        Args:
            top: The upper depth, in m.
            bottom: The lower depth, in m.

        Returns:
            The displacement, in m.
        """
        return float(np.subtract(*self.free_field(top, bottom).displacement([top, bottom])))

    def peak_stress(self, depth: Array) -> Array:
        """The greatest shear stress at given depths.

        Args:
            depth: Depths within the layers, in m.

        Returns:
            The stress at each, in kPa.
        """
        return self.free_field(0, self.column.boundaries[-1]).shear_stress(depth)


def profile_depths(column: Column) -> Array:
    return np.concatenate([[0], middles(column.boundaries), column.boundaries[-1:]])


def range_warnings(
    column: Column, strain: Array, bottom_stress: Array, strain_ratio: float = 1
) -> Iterator[Caution]:
    """Warn of the layers that are strained beyond the method's range or their curve's, and of the bedrock.

    It takes each sublayer's peak strain at its middle, and its peak stress at its bottom.
    """
    ground = column.ground
    curve_strain = strain_ratio * strain
    secant = np.array([curve.modulus_at(strain_ratio * GREATEST_STRAIN) for curve in column.curves])
    # A thick sublayer can be in range at its middle and far beyond it lower down.
    overstressed = bottom_stress > column.initial_modulus * secant * GREATEST_STRAIN
    ends = np.array(
        [curve.strain[-1] if isinstance(curve, TabulatedCurve) else np.inf for curve in column.curves]
    )
    strained = np.isin(column.layer, column.layer[strain > GREATEST_STRAIN])
    cases: tuple[tuple[str, NDArray[np.bool_], dict[str, float], Doubt | None], ...] = (
        ("strain", strained, {"strain": 100 * strain.max(), "limit": 100 * GREATEST_STRAIN}, "result"),
        ("coarse", overstressed & ~strained, {"limit": 100 * GREATEST_STRAIN}, "result"),
        ("table", curve_strain > ends, {"limit": 100 * ends[curve_strain > ends].min(initial=1)}, None),
    )
    for key, where, values, doubt in cases:
        if where.any():
            layers = ", ".join(ground.label(int(index)) for index in np.unique(column.layer[where]))
            yield Caution(f"site.warning.{key}", {"layers": layers, **values}, puts_in_doubt=doubt)
    yield from bedrock_warnings(ground)


def bedrock_warnings(ground: Ground) -> Iterator[Caution]:
    yield from ground.doubts
    # The rule for Vs gives 292 and 295 m/s at the blow counts that define a bedrock.
    if ground.bedrock and ground.bedrock.vs < 0.97 * LEAST_BEDROCK_VS:
        yield Caution("site.warning.bedrock", {"vs": ground.bedrock.vs, "limit": LEAST_BEDROCK_VS})


@dataclass(frozen=True, kw_only=True)
class ModalSite(SiteResponse):
    """The `SiteResponse` of linear ground in its first mode.

    Attributes:
        mode: That mode.
        cosine: The response by the cosine, where a case under a velocity spectrum shows it beside this one.
        first_mode: The response by the exact mode, where a case shows it beside the cosine.
    """

    mode: FirstMode
    cosine: "ModalSite | None" = None
    first_mode: "ModalSite | None" = None

    KEYS: ClassVar = SiteResponse.KEYS | {"cosine": "", "first_mode": ""}

    @property
    def method(self) -> str:  # type: ignore[override]
        return "cosine" if isinstance(self.mode, CosineMode) else "first_mode"

    def free_field(self, top: float, bottom: float) -> FirstMode:
        return self.mode


def modal_response(*, ground: Ground, mode: FirstMode, subdivide: bool = True) -> ModalSite:
    """A first mode as a site's response, which liquefaction and the longitudinal forces take.

    The ground stays linear. Beyond 1 % of strain the result warns, and is not `reliable`.

    Args:
        ground: The ground. Every layer needs `density` and `vs`.
        mode: The `first_mode` or the `cosine_mode` of that ground.
        subdivide: Whether to cut the layers into sublayers. If not, each layer is one.

    Returns:
        A `ModalSite`, with the `displacement` in m, the `shear_strain` and the `shear_stress` in kPa at each
        `depth` in m.
    """
    column = make_column(ground, subdivide=subdivide)
    depth = profile_depths(column)
    strain = mode.shear_strain(depth)
    return ModalSite(
        mode=mode,
        column=column,
        shear_modulus=mode.shear_modulus[locate(mode.boundaries, depth[1:-1])],
        natural_period=mode.natural_period,
        exact_period=mode.natural_period,
        converged=True,
        displacement=np.append(mode.displacement(depth[:-1]), 0),
        shear_strain=strain,
        shear_stress=mode.shear_stress(depth),
        warnings=tuple(
            range_warnings(
                replace(column, curves=[LinearCurve(0)] * len(column.layer)),
                strain[1:-1],
                mode.shear_stress(column.boundaries[1:]),
            )
        ),
    )
