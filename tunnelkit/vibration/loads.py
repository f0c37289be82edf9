"""Loads, for each metre of tunnel: in kN/m down on the invert, or in kPa outward on the whole wall."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from tunnelkit.checks import (
    FINITE,
    POSITIVE,
    Array,
    InputError,
    Range,
    check_choice,
    check_fields,
    check_table,
)
from tunnelkit.ground import GRAVITY
from tunnelkit.result import Result

AppliedAt = Literal["invert", "wall"]


@dataclass(frozen=True, kw_only=True)
class HarmonicLoad:
    frequency: float
    amplitude: float

    def __post_init__(self) -> None:
        check_fields(self, frequency=POSITIVE, amplitude=POSITIVE)


@dataclass(frozen=True, kw_only=True)
class PointLoad(HarmonicLoad):
    """In kN, down on one point of the invert."""


@dataclass(frozen=True, kw_only=True)
class LoadHistory:
    """Samples from time 0, with no load before or after them."""

    values: Array
    time_step: float

    def __post_init__(self) -> None:
        check_fields(self, values=FINITE, time_step=POSITIVE)
        if np.ndim(self.values) != 1 or len(self.values) < 2 or not self.values.any():
            raise InputError("values must hold two or more samples, not all zero")

    @property
    def duration(self) -> float:
        return self.time_step * len(self.values)

    @property
    def time(self) -> Array:
        return np.arange(len(self.values), dtype=float) * self.time_step


def pulse(*, amplitude: float, duration: float, steps: int = 32) -> LoadHistory:
    """Half a sine, `duration` s long."""
    shape = np.sin(np.linspace(0, np.pi, steps + 1))
    return LoadHistory(values=POSITIVE.check("amplitude", amplitude) * shape, time_step=duration / steps)


@dataclass(frozen=True, kw_only=True)
class Impact(Result):
    velocity: float
    duration: float
    peak_force: float

    KEYS: ClassVar = {"velocity": "m/s", "duration": "s", "peak_force": "kN"}


def falling_weight(
    *,
    mass: float,
    drop_height: float,
    half_peak_time: float,
    shape: str = "half sine",
    restitution: float = 0.0,
) -> Impact:
    """The pulse that stops a `mass` in t, and stays above half its peak for `half_peak_time` s (section
    4(3)).

    Its `shape` is a "half sine" or a "triangle", and its area is the change of momentum.
    """
    shapes = {"half sine": (1.5, 2 / np.pi), "triangle": (2.0, 0.5)}
    check_choice("shape", shape, shapes)
    stretch, fullness = shapes[shape]
    velocity = float(np.sqrt(2 * GRAVITY * POSITIVE.check("drop_height", drop_height)))
    duration = stretch * float(POSITIVE.check("half_peak_time", half_peak_time))
    rebound = Range(at_least=0, at_most=1).check("restitution", restitution)
    momentum = POSITIVE.check("mass", mass) * velocity * (1 + rebound)
    return Impact(velocity=velocity, duration=duration, peak_force=float(momentum / (fullness * duration)))


@dataclass(frozen=True, kw_only=True)
class LineSource(Result):
    """What turns a wave measured under a point load into that of a line load.

    `factor` is the paper's, which adds energies. `coherent_factor` adds the waves themselves, as a plane
    model does.
    """

    energy_sum: float
    factor: float
    coherent_factor: float

    KEYS: ClassVar = {"energy_sum": "m", "factor": "", "coherent_factor": ""}

    def convert(self, wave: Array) -> Array:
        """Eq. 9, for the wave that the amplitudes are relative to."""
        return self.factor * np.asarray(FINITE.check("wave", wave))


def line_factor(
    *, energy_sum: float, peak_force: float, contact_length: float, line_load: float = GRAVITY
) -> float:
    """(q·l/P)·√(ΣA²Δx), with the sum in m (eq. 9). The default line load is the paper's 1 tf/m, in kN/m."""
    share = POSITIVE.check("line_load", line_load) * POSITIVE.check("contact_length", contact_length)
    return float(
        share / POSITIVE.check("peak_force", peak_force) * np.sqrt(POSITIVE.check("energy_sum", energy_sum))
    )


@dataclass(frozen=True)
class _Survey:
    position: Array
    amplitude: Array


def line_source(
    *, position: Array, amplitude: Array, peak_force: float, contact_length: float, line_load: float = GRAVITY
) -> LineSource:
    """Eqs. 8 and 9, from the `amplitude` A(x) measured at each `position` along the tunnel, in m from the
    drop.

    A is relative to the reference wave. Positions that start at 0 are one side, and are mirrored.
    """
    check_table(survey := _Survey(position, amplitude), position=FINITE, amplitude=FINITE)
    if not survey.position[0] <= 0 < survey.position[-1]:
        raise InputError("position must start at 0, or run from one side of the drop to the other")
    sides = 2 if survey.position[0] == 0 else 1
    energy, total = (
        sides * float(np.trapezoid(survey.amplitude**power, survey.position)) for power in (2, 1)
    )
    factor = line_factor(
        energy_sum=energy, peak_force=peak_force, contact_length=contact_length, line_load=line_load
    )
    return LineSource(energy_sum=energy, factor=factor, coherent_factor=line_load * total / peak_force)
