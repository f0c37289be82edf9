"""Loads, for each metre of tunnel: in kN/m down on the invert, or in kPa outward on the whole wall."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from tunnelkit.core.checks import (
    FINITE,
    POSITIVE,
    Array,
    InputError,
    Range,
    check_choice,
    check_fields,
    check_table,
)
from tunnelkit.core.result import Result
from tunnelkit.ground import GRAVITY

AppliedAt = Literal["invert", "wall"]


@dataclass(frozen=True, kw_only=True)
class HarmonicLoad:
    """A steady sinusoidal load that is the same all along the tunnel.

    Attributes:
        frequency: Its frequency, in Hz.
        amplitude: Its amplitude, in kN/m down on the invert, or in kPa outward on the whole wall.
    """

    frequency: float
    amplitude: float

    def __post_init__(self) -> None:
        check_fields(self, frequency=POSITIVE, amplitude=POSITIVE)


@dataclass(frozen=True, kw_only=True)
class PointLoad(HarmonicLoad):
    """A steady sinusoidal load on one point of the invert.

    Attributes:
        frequency: Its frequency, in Hz.
        amplitude: Its amplitude, in kN downward.
    """


@dataclass(frozen=True, kw_only=True)
class LoadHistory:
    """A load that is the same all along the tunnel, sampled from time 0, with none before or after.

    Attributes:
        values: Two or more samples that are not all zero, in kN/m down on the invert, or in kPa outward on
            the whole wall.
        time_step: The time between samples, in s.
        duration: The number of samples times that step, in s.
        time: The time of each sample, in s.
    """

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
    """A load that is half of a sine wave.

    Args:
        amplitude: Its peak, in kN/m on the invert, or in kPa on the wall.
        duration: Its length, in s.
        steps: The number of time steps in that length.

    Returns:
        A `LoadHistory` of one sample more than the steps, in the unit of the amplitude.
    """
    shape = np.sin(np.linspace(0, np.pi, steps + 1))
    return LoadHistory(values=POSITIVE.check("amplitude", amplitude) * shape, time_step=duration / steps)


@dataclass(frozen=True, kw_only=True)
class Impact(Result):
    """The pulse of force that stops a falling weight.

    Attributes:
        velocity: The weight's speed as it lands, in m/s.
        duration: The pulse's whole length, in s.
        peak_force: Its peak, in kN.
    """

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
    """The pulse of force from a weight that falls freely (Tamura et al., section 4(3)).

    The pulse's shape is assumed, and its area is the change of momentum.

    Args:
        mass: The weight's mass, in t.
        drop_height: The height that it falls, in m.
        half_peak_time: The time for which the force stays above half of its peak, in s.
        shape: `"half sine"` or `"triangle"`.
        restitution: The speed of its rebound over that of its landing, from 0 to 1.

    Returns:
        An `Impact`, with the `velocity` in m/s, the `duration` in s and the `peak_force` in kN.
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
    """What turns a wave that was measured under a point load into that of a line load.

    Attributes:
        energy_sum: ΣA²Δx along the whole tunnel, in m.
        factor: The paper's factor, which adds the energies of the waves (eq. 9). As printed it has the unit
            √m, so it holds only with a reference length of 1 m.
        coherent_factor: The factor that adds the waves themselves, as a plane model does.
    """

    energy_sum: float
    factor: float
    coherent_factor: float

    KEYS: ClassVar = {"energy_sum": "m", "factor": "√m", "coherent_factor": ""}

    def convert(self, wave: Array) -> Array:
        """The wave under the line load, by the paper's factor (eq. 9).

        Args:
            wave: The reference wave that the amplitudes are relative to, in any unit.

        Returns:
            That wave times the `factor`, in the same unit.
        """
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
class _LoadSurvey:
    position: Array
    amplitude: Array


def line_source(
    *, position: Array, amplitude: Array, peak_force: float, contact_length: float, line_load: float = GRAVITY
) -> LineSource:
    """The factor from a point load's wave to a line load's (Tamura et al., eqs. 8 and 9).

    It is (q·l/P)·√(ΣA²Δx). The ground must be linear and the same along the tunnel, and what lies beyond the
    last position is left out.

    Args:
        position: Rising distances along the tunnel from the drop, in m. If they start at 0 they are one side,
            and are mirrored. Otherwise they must run from one side to the other.
        amplitude: A, the amplitude that was measured at each position, over that of the reference wave.
        peak_force: P, the peak of the point load, in kN.
        contact_length: l, the length along the tunnel that the point load acts on, in m.
        line_load: q, the line load, in kN/m. The default is the paper's 1 tf/m.

    Returns:
        A `LineSource`, with the paper's `factor` and the `coherent_factor`. The second has no unit. The first
        is in √m, and holds only with a reference length of 1 m (docs/errata.md).
    """
    check_table(survey := _LoadSurvey(position, amplitude), position=FINITE, amplitude=FINITE)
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
