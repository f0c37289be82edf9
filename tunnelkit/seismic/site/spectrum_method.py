"""The guideline's spectrum method: where the motion's Us_max(T) meets the softening ground's Un_max(Tn)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal, get_args

import numpy as np
from scipy.special import expit

from tunnelkit.core.checks import Array, InputError, Real, check_choice
from tunnelkit.core.doubt import Doubt
from tunnelkit.core.result import Caution, Result
from tunnelkit.ground import Ground
from tunnelkit.ground.column import Column, locate, make_column, middles
from tunnelkit.seismic.motion.displacement import DisplacementSpectrum, SpectrumDisplacement
from tunnelkit.seismic.motion.spectra import STANDARD_DAMPING
from tunnelkit.seismic.site.first_mode import exact_period
from tunnelkit.seismic.site.free_field import FreeField, sample_field
from tunnelkit.seismic.site.natural_period import ApproximatePeriod, column_period
from tunnelkit.seismic.site.response import SiteResponse, profile_depths, range_warnings

PeriodRule = Literal["formula", "exact"]
PERIOD_RANGE = 4
"""The guideline looks for the crossing up to about this many times the elastic period."""
PERIOD_TOLERANCE = 0.15
DISPLACEMENT_TOLERANCE = 0.25
"""The share by which the exact period may raise the displacement without a warning.

The curves meet at a shallow angle, so a small error of period can move the crossing a long way.
"""
LEAST_PEAK_SHARE = 0.5
STRAINS = np.geomspace(1e-12, 1, 4801)
# Shares of the greatest base stress, dense at both ends: near 1 the displacement grows without bound.
_SHARES = expit(np.linspace(-24, 12, 721))


@dataclass(frozen=True, kw_only=True)
class GroundSpectrum(Result):
    """The ground's own curve, Un_max(Tn), a point for each shear stress on the bedrock."""

    base_stress: Array
    period: Array
    displacement: Array

    KEYS: ClassVar = {"base_stress": "kPa", "period": "s", "displacement": "m"}


class _Softening:
    """The column under τ = τ_max·sin(πz/2H), with G read at the middle of each sublayer (eq. 3.3-2)."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.wavenumber = np.pi / (2 * column.boundaries[-1])
        self.shape = np.sin(self.wavenumber * middles(column.boundaries))
        # A running maximum: where a tabulated curve weakens, the first strain that carries the stress counts.
        self.carried = [np.maximum.accumulate(STRAINS * curve.modulus_at(STRAINS)) for curve in column.curves]
        limits = column.initial_modulus * [carried[-1] for carried in self.carried] / self.shape
        self.greatest_stress = float(limits.min())

    def modulus(self, base_stress: Real) -> Array:
        """The shear modulus G(τ) under a base stress, with the sublayers along an added last axis."""
        ratios = []
        for curve, carried, share in zip(
            self.column.curves, self.carried, self.shape / self.column.initial_modulus, strict=True
        ):
            strain = np.exp(np.interp(np.log(base_stress * share), np.log(carried), np.log(STRAINS)))
            ratios.append(curve.modulus_at(strain))
        return np.stack(ratios, axis=-1) * self.column.initial_modulus

    def compliance(self, modulus: Array) -> Array:
        """Each sublayer's part of Un_max/τ_max (eq. 3.3-5, whose factor is 2H/π)."""
        return -np.diff(np.cos(self.wavenumber * self.column.boundaries)) / (self.wavenumber * modulus)

    def period(self, modulus: Array, rule: PeriodRule) -> Array:
        column = self.column
        if rule == "formula":
            return column_period(column, modulus).period
        return np.apply_along_axis(
            lambda g: exact_period(column.travel_time(g), column.impedance(g)), -1, modulus
        )

    def scan(self, rule: PeriodRule) -> GroundSpectrum:
        return self.spectrum(self.greatest_stress * _SHARES[:: 8 if rule == "exact" else 1], rule)

    def spectrum(self, base_stress: Real, rule: PeriodRule) -> GroundSpectrum:
        modulus = self.modulus(base_stress)
        return GroundSpectrum(
            base_stress=np.asarray(base_stress),
            period=self.period(modulus, rule),
            displacement=base_stress * self.compliance(modulus).sum(axis=-1),
        )


@dataclass(frozen=True, kw_only=True)
class SpectrumSite(SiteResponse):
    """The `SiteResponse` by the guideline's spectrum method.

    Attributes:
        period_rule: `"formula"` or `"exact"`, the rule that gave the `natural_period` and the
            `elastic_period`.
        ground_spectrum: The ground's own curve, Un_max(Tn), whose crossing with the motion's is the answer.
        formula_period: The softened ground's period by eq. 3.3-6, in s.
        exact_displacement: The surface displacement if the exact period is used, in m. It is None if the
            motion does not reach that period.
        elastic_period: The period at small strain, in s. It is the exact one where the formula drops layers,
            and so falls short.
        base_stress: τ_max, the shear stress on the bedrock, in kPa.
    """

    motion: DisplacementSpectrum
    ground_spectrum: GroundSpectrum
    period_rule: PeriodRule
    elastic_period: float
    base_stress: float
    exact_displacement: float | None
    period_working: ApproximatePeriod
    field: FreeField

    method: ClassVar = "spectrum"
    KEYS: ClassVar = SiteResponse.KEYS | {
        "formula_period": "s",
        "exact_displacement": "m",
        "elastic_period": "s",
        "base_stress": "kPa",
    }

    @property
    def formula_period(self) -> float:
        return float(self.period_working.period)

    @property
    def displacement_spectrum(self) -> DisplacementSpectrum:
        return self.motion

    def free_field(self, top: float, bottom: float) -> FreeField:
        return self.field


def _crossing(
    soft: _Softening, scan: GroundSpectrum, motion: DisplacementSpectrum, rule: PeriodRule
) -> tuple[float, dict[str, Doubt | None]]:
    """The base stress of the first crossing, and the name of each trouble with what it puts in doubt."""
    from scipy.optimize import brentq

    first, last = motion.period_range
    if not first <= scan.period[0] <= last:
        raise InputError(
            f"the ground's natural period, {scan.period[0]:.3g} s, is outside the motion's, {first:g} to"
            f" {last:g} s"
        )
    covered = np.logical_and.accumulate((first <= scan.period) & (scan.period <= last))
    periods, place = np.unique(scan.period[covered], return_inverse=True)
    beyond = scan.displacement[covered] >= np.asarray(motion(periods))[place]
    if not beyond.any():
        return float(scan.base_stress[covered][-1]), {"no_crossing": "result"}

    def excess(stress: float) -> float:
        point = soft.spectrum(stress, rule)
        return float(point.displacement / motion(np.clip(point.period, first, last)) - 1)

    index = int(np.argmax(beyond))
    lower = scan.base_stress[index - 1] if index else scan.base_stress[0] * 1e-30
    stress = brentq(excess, lower, scan.base_stress[index] * (1 + 1e-12), xtol=1e-300, maxiter=500)
    again = ~beyond[index:] & (scan.period[covered][index:] <= PERIOD_RANGE * scan.period[0])
    troubles: dict[str, Doubt | None] = {}
    # The motion's corners are rounded to 0.3 %, so a smaller mismatch is no jump of the ground's period.
    if abs(excess(stress)) > 0.01:
        troubles["jump"] = "result"
    if again.any():
        troubles["several"] = None
    return stress, troubles


def _formula_warnings(column: Column, working: ApproximatePeriod, exact: float) -> Iterator[Caution]:
    period = float(working.period)
    if working.used < len(column.layer):
        yield Caution("site.warning.dropped", {"depth": float(column.boundaries[working.used])})
    if abs(period / exact - 1) > PERIOD_TOLERANCE:
        yield Caution("site.warning.period", {"period": period, "exact": exact})


def _elastic_period(soft: _Softening, rule: PeriodRule) -> tuple[float, list[Caution]]:
    """The period at small strain. It is the exact one where eq. 3.3-6 falls short by dropping layers."""
    column = soft.column
    exact = float(soft.period(column.initial_modulus, "exact"))
    if rule == "exact":
        return exact, []
    working = column_period(column, column.initial_modulus)
    period = float(working.period)
    if working.used == len(column.layer) or period >= (1 - PERIOD_TOLERANCE) * exact:
        return period, []
    values = {"depth": float(column.boundaries[working.used]), "period": period, "exact": exact}
    return exact, [Caution("site.warning.elastic_period", values)]


def _exact_displacement(soft: _Softening, motion: DisplacementSpectrum) -> float | None:
    """The crossing's displacement with the exact period; None if the motion does not reach that period."""
    scan = soft.scan("exact")
    first, last = motion.period_range
    if not first <= scan.period[0] <= last:
        return None
    stress, _ = _crossing(soft, scan, motion, "exact")
    return float(soft.spectrum(stress, "exact").displacement)


def _motion_warnings(motion: DisplacementSpectrum, surface_acceleration: float) -> Iterator[Caution]:
    """Warn of a motion that does not suit the method.

    `surface_acceleration` is the one that the stress profile implies.
    """
    if isinstance(motion, SpectrumDisplacement):
        if not np.isclose(motion.spectrum.damping, STANDARD_DAMPING):
            # Eq. 3.3-1 shrinks with the spectrum's damping, so below 5 % it understates the earthquake.
            light = motion.spectrum.damping < STANDARD_DAMPING
            values = {"damping": 100 * motion.spectrum.damping}
            yield Caution("site.warning.damping", values, puts_in_doubt="result" if light else None)
    elif surface_acceleration < LEAST_PEAK_SHARE * (peak := motion.record.peak_acceleration):
        yield Caution(
            "site.warning.shallow", {"implied": surface_acceleration, "peak": peak}, puts_in_doubt="result"
        )


def spectrum_method(
    *, ground: Ground, motion: DisplacementSpectrum, subdivide: bool = True, period: PeriodRule = "formula"
) -> SpectrumSite:
    """The ground's response by the guideline's spectrum method (eqs. 3.3-2 to 3.3-8).

    The shear stress is taken as τ_max·sin(πz/2H), and is raised until the softening ground's displacement
    meets the motion's at the same period. If the curves do not cross, `converged` is false and the result is
    the last state that could be found. Beyond 1 % of strain it warns, and is not `reliable`.

    Args:
        ground: The ground. Every layer needs `density` and `vs`, and softens along its `curve`.
        motion: The surface displacement against the period, from a spectrum or a record.
        subdivide: Whether to cut the layers into sublayers. If not, each layer is one.
        period: `"formula"` takes the period of eq. 3.3-6, which falls short where the strain gathers in one
            band. `"exact"` takes the exact period on a rigid base.

    Returns:
        A `SpectrumSite`, with the `natural_period` in s, and the `displacement` in m, the `shear_strain` and
        the `shear_stress` in kPa at each `depth` in m.

    Raises:
        InputError: If the ground's period at small strain lies outside the motion's periods.
    """
    check_choice("period", period, get_args(PeriodRule))
    column = make_column(ground, subdivide=subdivide)
    soft = _Softening(column)
    scan = soft.scan(period)
    stress, troubles = _crossing(soft, scan, motion, period)
    converged = "result" not in troubles.values()
    modulus = soft.modulus(stress)
    k = soft.wavenumber
    bounds = column.boundaries
    below = stress * np.append(np.cumsum(soft.compliance(modulus)[:0:-1])[::-1], 0)

    def profiles(z: Array) -> tuple[Array, Array]:
        i = locate(bounds, z)  # eq. 3.3-4, up from the bedrock
        inside = stress * (np.cos(k * z) - np.cos(k * bounds[i + 1])) / (k * modulus[i])
        return below[i] + inside, stress * np.sin(k * z)

    working = column_period(column, modulus)
    depth = profile_depths(column)
    natural, exact = float(soft.period(modulus, period)), float(soft.period(modulus, "exact"))
    elastic, about_elastic = _elastic_period(soft, period)
    if natural > PERIOD_RANGE * elastic:
        troubles["range"] = "method"
    displacement, stresses = profiles(depth)
    strain = stresses / np.pad(modulus, 1, mode="edge")
    weakest = ground.label(int(column.layer[np.argmax(strain[1:-1])]))
    values: dict[str, float | str] = {"period": natural, "layer": weakest, "limit": PERIOD_RANGE * elastic}
    other = float(displacement[0]) if period == "exact" else _exact_displacement(soft, motion)
    if other and other > (1 + DISPLACEMENT_TOLERANCE) * displacement[0]:
        troubles["sensitive"] = "result"
        values |= {"used": 1000 * displacement[0], "exact": 1000 * other}
    return SpectrumSite(
        exact_displacement=other,
        period_rule=period,
        motion=motion,
        ground_spectrum=scan,
        elastic_period=elastic,
        base_stress=stress,
        period_working=working,
        field=sample_field(profiles, bounds, modulus, natural),
        column=column,
        shear_modulus=modulus,
        natural_period=natural,
        exact_period=exact,
        converged=converged,
        displacement=displacement,
        shear_strain=strain,
        shear_stress=stresses,
        warnings=(
            *(Caution(f"site.warning.{key}", values, puts_in_doubt=doubt) for key, doubt in troubles.items()),
            *(_formula_warnings(column, working, exact) if period == "formula" else ()),
            *about_elastic,
            *_motion_warnings(motion, stress * k / column.density[0]),
            *range_warnings(column, strain[1:-1], stress * np.sin(k * bounds[1:])),
        ),
    )
