"""Multiple reflection with strain-compatible stiffness and damping, as in SHAKE."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, get_args

import numpy as np
import scipy

from tunnelkit.core.checks import Array, InputError, Range, check_choice
from tunnelkit.core.result import Caution
from tunnelkit.ground import Ground
from tunnelkit.ground.column import Column, make_column, middles
from tunnelkit.seismic.motion.displacement import NarrowBandDisplacement
from tunnelkit.seismic.motion.record import Record
from tunnelkit.seismic.site.first_mode import exact_period
from tunnelkit.seismic.site.free_field import FreeField, sample_field
from tunnelkit.seismic.site.response import SiteResponse, profile_depths, range_warnings
from tunnelkit.seismic.site.shear_waves import GREATEST_GAIN, AppliedAt, ShearWaves

STRAIN_RATIO = 0.65
"""The effective strain over the peak."""
MOST_ITERATIONS = 100
TOLERANCE = 1e-3
"""The iteration has converged when no modulus or damping changes by more than this between two rounds."""
FIRST_STRAIN = 1e-4
RINGING = 0.005
"""The share of the peak that may be left in the padding, whence it wraps round onto the record's start."""
MOST_DOUBLINGS = 5
MOST_VALUES = 1e8
"""The limit on the sublayers times the padded samples, which takes about 2 GB."""


@dataclass(frozen=True, kw_only=True)
class RecordSite(SiteResponse):
    """The `SiteResponse` to a record by multiple reflection.

    Its strain, modulus and damping are all those of the last iteration.

    Attributes:
        surface_record: The acceleration of the surface, as a `Record`.
        outcrop_record: The acceleration of the bedrock's outcrop, as a `Record`.
        surface_acceleration: The peak acceleration of the surface, in m/s².
        outcrop_acceleration: The peak acceleration of the outcrop, in m/s².
        damping: The damping ratio at each depth, as a fraction.
        iterations: The number of iterations that were made.
        change: The greatest share by which one more would alter a modulus or a damping.
    """

    record: Record
    applied_at: AppliedAt
    strain_ratio: float
    waves: ShearWaves
    sublayer_damping: Array
    surface_record: Record
    outcrop_record: Record
    iterations: int
    change: float

    method: ClassVar = "equivalent_linear"
    KEYS: ClassVar = SiteResponse.KEYS | {
        "surface_acceleration": "m/s²",
        "outcrop_acceleration": "m/s²",
        "damping": "",
        "iterations": "",
    }

    @property
    def surface_acceleration(self) -> float:
        return self.surface_record.peak_acceleration

    @property
    def outcrop_acceleration(self) -> float:
        return self.outcrop_record.peak_acceleration

    @property
    def damping(self) -> Array:
        return np.pad(self.sublayer_damping, 1, mode="edge")

    @property
    def displacement_spectrum(self) -> NarrowBandDisplacement:
        return NarrowBandDisplacement(record=self.surface_record)

    def relative_displacement(self, top: float, bottom: float) -> Array:
        """The history of the displacement between two depths, in m."""
        upper, lower = self.waves.displacements(np.array([top, bottom]))
        return self.waves.history(upper - lower)

    def peak_between(self, top: float, bottom: float) -> float:
        return float(np.abs(self.relative_displacement(top, bottom)).max())

    def free_field(self, top: float, bottom: float) -> FreeField:
        waves = self.waves
        history = self.relative_displacement(top, bottom)
        sample = int(np.argmax(np.abs(history)))
        sign = np.copysign(1, history[sample])

        def profiles(z: Array) -> tuple[Array, Array]:
            return sign * waves.at_instant(waves.displacements(z), sample), sign * waves.at_instant(
                waves.stresses(z), sample
            )

        return sample_field(profiles, self.column.boundaries, self.shear_modulus, self.natural_period)

    def peak_stress(self, depth: Array) -> Array:
        return self.waves.peaks(self.waves.stresses(depth))


class _State(NamedTuple):
    waves: ShearWaves
    modulus: Array
    damping: Array
    strain: Array
    change: Array


def _compatible(column: Column, strain: Array) -> tuple[Array, Array]:
    # Caps that only a diverging run reaches, so that it ends with numbers and its warnings.
    pairs = [
        (c.modulus_at(s), c.damping_at(s)) for c, s in zip(column.curves, np.minimum(strain, 1), strict=True)
    ]
    ratio, damping = np.array(pairs, dtype=float).T
    return ratio * column.initial_modulus, np.minimum(damping, 0.5)


def _solve(
    column: Column, strain: Array, ratio: float, record: Record, applied_at: AppliedAt, size: int
) -> _State:
    modulus, damping = _compatible(column, ratio * strain)
    waves = ShearWaves(column, modulus, damping, record, applied_at, size)
    strain = waves.peaks(waves.strains(middles(column.boundaries)))
    next_modulus, next_damping = _compatible(column, ratio * strain)
    change = np.maximum(
        abs(next_modulus / modulus - 1), abs(next_damping - damping) / np.maximum(damping, 1e-3)
    )
    return _State(waves, modulus, damping, strain, change)


def _ringing(waves: ShearWaves, samples: int) -> float:
    """The share of the surface's peak displacement that is left late in the padding.

    The padding's end is not read, since it holds the response that precedes the record.
    """
    history = np.abs(waves.history(next(waves.displacements(np.zeros(1)))))
    start, end = (samples + int(share * (waves.size - samples)) for share in (0.6, 0.85))
    return float(history[start : end + 1].max() / history.max())


def _check_damping(column: Column, applied_at: AppliedAt) -> None:
    ground = column.ground
    for index, layer in enumerate(ground.layers):
        if layer.curve == "linear" and layer.damping is None:
            raise InputError(
                f"layer {ground.label(index)} is linear and has no damping, which a record needs"
            )
    radiates = applied_at == "outcrop" and ground.bedrock is not None
    if not (
        radiates or applied_at == "surface" or _compatible(column, np.full(len(column.layer), 1.0))[1].any()
    ):
        raise InputError(
            "with no damping in any layer and no wave leaving through the base, the ground never rests"
        )


def _guard_warnings(waves: ShearWaves) -> Iterator[Caution]:
    held = waves.guard < 1
    base = waves.outcrop()
    if np.abs(waves.history(base * held)).max() > 0.02 * np.abs(waves.history(base)).max():
        frequency = round(waves.omega[held][0] / (2 * np.pi), 1)
        yield Caution(
            "site.warning.deconvolution",
            {"frequency": frequency, "gain": GREATEST_GAIN},
            puts_in_doubt="result",
        )


def equivalent_linear(
    *,
    ground: Ground,
    record: Record,
    applied_at: AppliedAt,
    strain_ratio: float = STRAIN_RATIO,
    subdivide: bool = True,
    max_iterations: int = MOST_ITERATIONS,
) -> RecordSite:
    """The ground's response to a record, by multiple reflection as in SHAKE.

    Shear waves travel vertically through level layers, whose stiffness and damping are iterated to match
    their strain. It holds to about 1 % of strain. Beyond that it warns, and is not `reliable`.

    Args:
        ground: The ground. Every layer needs `density` and `vs`, and a linear one needs `damping`.
        record: The earthquake's acceleration.
        applied_at: Where the record acts, which is on the bedrock's `"outcrop"`, `"within"` the ground at the
            top of the bedrock, or at the `"surface"`.
        strain_ratio: The share of its peak strain at which each sublayer's curve is read, above 0 and at most
            1.
        subdivide: Whether to cut the layers into sublayers. If not, each layer is one.
        max_iterations: The number of iterations after which it stops, with `converged` false.

    Returns:
        A `RecordSite`, with the `surface_acceleration` in m/s², and the peak `displacement` in m,
        `shear_strain` and `shear_stress` in kPa at each `depth` in m. Its `natural_period`, in s, is the
        exact one of the softened column on a rigid base.
    """
    check_choice("applied_at", applied_at, get_args(AppliedAt))
    Range(above=0, at_most=1).check("strain_ratio", strain_ratio)
    Range(at_least=1).check("max_iterations", max_iterations)
    column = make_column(ground, subdivide=subdivide)
    _check_damping(column, applied_at)
    quiet = max(record.samples / 4, 32 * column.travel_time(column.initial_modulus).sum() / record.time_step)
    Range(at_most=MOST_VALUES).check(
        "sublayers × padded samples", len(column.layer) * (record.samples + quiet)
    )
    size = scipy.fft.next_fast_len(record.samples + int(quiet) + 8, real=True)

    strain = np.full(len(column.layer), FIRST_STRAIN)
    doublings = 0
    iterations = 0
    while True:
        state = _solve(column, strain, strain_ratio, record, applied_at, size)
        settled = state.change.max() <= TOLERANCE
        if not settled and iterations + 1 < max_iterations:
            strain = state.strain
            iterations = iterations + 1
        elif (ringing := _ringing(state.waves, record.samples)) > RINGING and (
            doublings < MOST_DOUBLINGS and 2 * size * len(column.layer) <= MOST_VALUES
        ):
            size = 2 * size
            doublings = doublings + 1
        else:
            break

    waves = state.waves
    depth = profile_depths(column)
    bottom_stress = waves.peaks(waves.stresses(column.boundaries[1:]))
    warnings = [*_guard_warnings(waves), *range_warnings(column, state.strain, bottom_stress, strain_ratio)]
    if ringing > RINGING:
        warnings.insert(0, Caution("site.warning.ringing", {"share": 100 * ringing}, puts_in_doubt="result"))
    if not settled:
        layer = ground.label(int(column.layer[np.argmax(state.change)]))
        values = {"iterations": max_iterations, "change": 100 * state.change.max()}
        warnings.insert(
            0, Caution("site.warning.unconverged", {"layer": layer, **values}, puts_in_doubt="result")
        )
    period = exact_period(column.travel_time(state.modulus), column.impedance(state.modulus))
    surface, outcrop = (
        Record(acceleration=waves.history(spectrum), time_step=record.time_step)
        for spectrum in (waves.acceleration(0), waves.outcrop())
    )
    return RecordSite(
        record=record,
        applied_at=applied_at,
        strain_ratio=strain_ratio,
        waves=waves,
        sublayer_damping=state.damping,
        surface_record=record if applied_at == "surface" else surface,
        outcrop_record=outcrop,
        iterations=iterations + 1,
        change=float(state.change.max()),
        column=column,
        shear_modulus=state.modulus,
        natural_period=period,
        exact_period=period,
        converged=bool(settled and ringing <= RINGING),
        displacement=waves.peaks(waves.displacements(depth)),
        shear_strain=np.insert(waves.peaks(waves.strains(depth[[0, -1]])), 1, state.strain),
        shear_stress=waves.peaks(waves.stresses(depth)),
        warnings=tuple(warnings),
    )
