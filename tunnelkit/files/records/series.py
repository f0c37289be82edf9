"""What the numbers themselves show: a clock, the order of the samples, an offset."""

from pathlib import Path
from typing import Literal

import numpy as np

from tunnelkit.core.checks import Array, InputError

LEAST_OFFSET = 1e-3
"""An offset below this share of the peak is left in, since it changes no result by more than that."""
FILLERS = (999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999, 99999, 999999, 12345)


def rises(values: Array) -> bool:
    """Whether the values rise nearly throughout.

    So a clock with a fault in it is still taken for one, and refused.
    """
    return len(values) > 1 and bool(np.mean(np.diff(values) > 0) >= 0.9)


def even_step(time: Array, lines: list[int], path: Path) -> float:
    """The step of the times, each of which stands on one of the `lines`."""
    steps = np.diff(time)
    mean = (time[-1] - time[0]) / (len(time) - 1)
    usual = np.median(steps)
    uneven = (np.abs(steps - usual) > 0.01 * usual) | (steps <= 0)
    # Times such as n/128, printed short, step unevenly all along but stay on one straight line.
    printed = next((10.0**-d for d in range(7) if np.allclose(time.round(d), time, rtol=0, atol=1e-9)), 0)
    drift = np.abs(time - time[0] - mean * np.arange(len(time))).max()
    rounded = uneven.mean() > 0.05 and drift <= 1.01 * printed <= mean / 4
    if uneven.any() and not rounded:
        at = int(np.argmax(uneven))
        raise InputError(
            f"{path}, line {lines[at + 1]}: uneven time step: {time[at]:g} to {time[at + 1]:g},"
            f" where the usual step is {usual:g}; the time must rise by one constant step"
        )
    return float(f"{mean:.12g}")


def check_fillers(values: Array, path: Path) -> None:
    """Refuse a filler such as -999.

    Loggers write one where a sample is missing, and some programs end a file with it.
    """
    filler = np.isin(sizes := np.abs(values), FILLERS)
    if filler.any() and (~filler).sum() >= 20 and sizes[filler].min() > 1.5 * sizes[~filler].max():
        at = int(filler.argmax())
        raise InputError(
            f"{path}: its sample {at + 1} is {values[at]:g}, far from all the others, and could mark a"
            " missing value or the end; correct it or remove it"
        )


def direction(values: Array) -> Literal["across", "down"] | None:
    """Whether samples follow each other across the rows or down the columns; None if they do not show it.

    A sample is nearer to the next one in time than to any other.
    """
    if len(values) < 10 or values.shape[1] < 2:
        return None
    along = np.diff(values.ravel())[values.shape[1] - 1 :].reshape(len(values) - 1, -1)
    across, down = np.abs(along).mean(axis=0), np.abs(np.diff(values, axis=0)).mean(axis=0)
    if across.max() < 0.75 * down.min() and across.max() < 2 * across.min():
        return "across"
    # A sine whose period is about a line long is smooth both ways.
    if across.max() < min(1.25 * across.min(), np.abs(values - values.mean()).mean()):
        return None
    return "down" if 0 < down.max() < 0.75 * across.max() else None


def without_offset(acceleration: Array) -> tuple[Array, float]:
    """The record less its mean, and that mean, if it is a shift of the zero line; else the record, and 0.

    A sound record has a mean too, where it was cut while the ground still moved, or is a pulse.
    """
    # Zeros that pad a record were added after the offset, and have none.
    live = np.trim_zeros(acceleration, "b") if not acceleration[-3:].any() else acceleration
    if len(live) < 50:
        return acceleration, 0.0
    mean = float(live.mean())
    centred = live - mean
    if abs(mean) <= LEAST_OFFSET * np.abs(centred).max() or np.ptp(live) == 0:
        return acceleration, 0.0
    # The ground cannot end faster than it ever swung, unless this is a pulse, which starts and ends at zero.
    runs_away = abs(mean) * len(live) > 1.5 * np.ptp(np.cumsum(centred))
    is_pulse = abs(live[0]) < 0.1 * abs(mean) and abs(live[-1]) < 0.2 * abs(mean)
    # Before the shaking, or after it, a sound record rests at zero, and not at its mean.
    quiet = max(len(live) // 200, 3)
    rests_on_mean = any(
        np.abs(end).max() < 0.3 * abs(mean) for end in (centred[:quiet], centred[-10 * quiet :])
    )
    if not (rests_on_mean or (runs_away and not is_pulse)):
        return acceleration, 0.0
    return np.concatenate([centred, acceleration[len(live) :]]), mean
