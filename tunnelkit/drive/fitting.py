"""Back-analysis: the Gaussian trough, and the factors β, that match measured settlements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import scipy

from tunnelkit.core.checks import FINITE, Array, InputError
from tunnelkit.core.result import Caution, Result
from tunnelkit.drive.factors import Driving
from tunnelkit.drive.gaussian import GaussianTrough
from tunnelkit.drive.history import Gap, History
from tunnelkit.drive.unit_loads import STAGES, DriveModel
from tunnelkit.fem import Hole
from tunnelkit.fem.mesh import Indices, Mask

CONFIDENCE = 0.95
WIDTHS = (0.1, 2.0)
"""The least and the greatest K that is tried."""
LEAST_SCATTER = 1e-4
"""The least scatter of the readings, in m.

No levelling is closer, so a point that misses by less is never an outlier.
"""


@dataclass(frozen=True, kw_only=True)
class Measurements:
    """Measured settlements of the surface, across the tunnel.

    Attributes:
        offset: The offset of each point, in m.
        settlement: Its cumulative settlement, in m, positive downward.
        stage: The name of the `Stage` after which each was read. None, or no list at all, is the last stage.
        name: The name of each point, if they have names.
        date: The day on which they were read, as 2024-05-22, if that is known.
        greatest_other: The greatest settlement that was read at any other time, in m. It is not fitted, but
            is held against the limit.
        greatest_other_heave: The greatest heave that was read at any other time, in m.
        history: The readings of every date, if there were several.
        gaps: The readings that were missing from their table.
        warnings: The doubts of their reader.
    """

    offset: Array
    settlement: Array
    stage: Sequence[str | None] = ()
    name: Sequence[str] = ()
    date: str | None = None
    greatest_other: float | None = None
    greatest_other_heave: float = 0.0
    history: History | None = None
    gaps: Sequence[Gap] = ()
    warnings: Sequence[Caution] = ()

    def __post_init__(self) -> None:
        for key in ("offset", "settlement"):
            object.__setattr__(self, key, np.ravel(FINITE.check(key, getattr(self, key))))
        if any(
            len(x) != len(self.offset)
            for x in (self.settlement, self.stage or self.offset, self.name or self.offset)
        ):
            raise InputError("the measurements need one settlement, and any stage or name, for each offset")

    def stages(self, tunnels: int) -> Indices:
        """The stage of each point, as a number.

        Args:
            tunnels: The number of tunnels that are driven, 1 or 2.

        Returns:
            The index of each point's stage, from 0.

        Raises:
            InputError: If those drives have no stage of a point's name.
        """
        names = STAGES[: 3 * tunnels]
        if unknown := [stage for stage in self.stage if stage and stage not in names]:
            raise InputError(f'the stage "{unknown[0]}" of a measurement must be one of {", ".join(names)}')
        return np.array(
            [names.index(stage or names[-1]) for stage in self.stage or [None] * len(self.offset)]
        )


@dataclass(frozen=True, kw_only=True)
class FittedTrough(GaussianTrough):
    """A Gaussian trough that was fitted to measurements, with the 95 % interval of each value."""

    volume_loss_interval: tuple[float, float]
    trough_width_interval: tuple[float, float]

    KEYS: ClassVar = GaussianTrough.KEYS | {"volume_loss_interval": "", "trough_width_interval": ""}


@dataclass(frozen=True, kw_only=True)
class Outlier(Result):
    """A measurement that the fit set aside. `number` counts the measurements from 1."""

    number: int
    name: str
    offset: float
    settlement: float
    expected: float

    KEYS: ClassVar = {"number": "", "name": "", **dict.fromkeys(("offset", "settlement", "expected"), "m")}


@dataclass(frozen=True, kw_only=True)
class FittedFactors(Result):
    """The factors that the measurements decide; the others are None. The `misfit` is a root mean square."""

    beta_j: float | None = None
    beta_t: float | None = None
    beta_s: float | None = None
    misfit: float
    drivings: tuple[Driving, ...]

    KEYS: ClassVar = {"beta_j": "", "beta_t": "", "beta_s": "", "misfit": "m"}

    @property
    def at_bound(self) -> bool:
        return any(x is not None and not 1e-3 < x < 0.999 for x in (self.beta_j, self.beta_t, self.beta_s))


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """The troughs and the factors that match measured settlements.

    Attributes:
        volume_loss: The first drive's volume loss, as a fraction.
        trough_width: The first drive's K.
        volume_loss_interval: The 95 % interval of that volume loss.
        trough_width_interval: The 95 % interval of that K.
        misfit: The root mean square by which the troughs miss the points that were kept, in m.
        troughs: The Gaussian trough of each measured drive, with the outliers left out.
        outliers: The points that were left out, with their `settlement` and the `expected` one in m.
        with_outliers: The troughs with those points kept. It is empty if there are none.
        factors: Those of βj, βt and βs that the measurements decide, with their own `misfit` in m.
        date: The day whose readings were fitted, or None if they have no date.
        history: The settlement of each point on each date, or None with only one date.
        no_reading: Each missing reading's point, date and mark, or None if none is missing.
    """

    measurements: Measurements
    stage: Indices
    troughs: tuple[FittedTrough, ...]
    with_outliers: tuple[FittedTrough, ...]
    outliers: tuple[Outlier, ...]
    misfit: float
    factors: FittedFactors

    KEYS: ClassVar = {
        **dict.fromkeys(("volume_loss", "trough_width", "volume_loss_interval", "trough_width_interval"), ""),
        "misfit": "m",
        **dict.fromkeys(("troughs", "outliers", "with_outliers", "factors"), ""),
        **dict.fromkeys(("date", "history", "no_reading"), ""),
    }

    @property
    def volume_loss(self) -> float:
        return self.troughs[0].volume_loss

    @property
    def trough_width(self) -> float:
        return self.troughs[0].trough_width

    @property
    def volume_loss_interval(self) -> tuple[float, float]:
        return self.troughs[0].volume_loss_interval

    @property
    def trough_width_interval(self) -> tuple[float, float]:
        return self.troughs[0].trough_width_interval

    @property
    def date(self) -> str | None:
        return self.measurements.date

    @property
    def history(self) -> History | None:
        return self.measurements.history

    @property
    def no_reading(self) -> tuple[str, ...] | None:
        return tuple(map(str, self.measurements.gaps)) or None

    def greatest_reading(self, *, outliers: bool) -> float:
        """The greatest settlement that was measured at any time, in m, with or without the outliers."""
        left_out = [] if outliers else [point.number - 1 for point in self.outliers]
        greatest = float(np.delete(self.measurements.settlement, left_out).max())
        other = self.measurements.greatest_other
        return greatest if other is None else max(greatest, other)

    def greatest_heave(self, *, outliers: bool) -> float:
        """The greatest heave that was measured at any time, in m, with or without the outliers."""
        left_out = [] if outliers else [point.number - 1 for point in self.outliers]
        least = float(np.delete(self.measurements.settlement, left_out).min())
        return max(self.measurements.greatest_other_heave, -least)

    @property
    def decided(self) -> bool:
        """Whether every interval is narrower than its value, and no width ran to the end of its range."""
        return all(
            np.ptp(x.volume_loss_interval) < x.volume_loss
            and np.ptp(x.trough_width_interval) < x.trough_width
            and 1.01 * WIDTHS[0] < x.trough_width < 0.99 * WIDTHS[1]
            for x in self.troughs
        )


class _Troughs:
    """The fit of Gaussian troughs, whose unknowns are each tunnel's volume loss and then its K.

    Twins share K unless the first was read alone.
    """

    def __init__(self, tunnels: Sequence[Hole], offset: Array, settlement: Array, driven: Indices) -> None:
        self.tunnels = tunnels
        self.offset = offset
        self.settlement = settlement
        self.driven = driven
        self.widths = len(tunnels) if min((driven == 1).sum(), (driven == len(tunnels)).sum()) >= 4 else 1
        self.count = len(tunnels) + self.widths

    def _shapes(self, widths: Array) -> Array:
        pairs = enumerate(zip(self.tunnels, np.resize(widths, len(self.tunnels)), strict=True))
        return np.array(
            [
                GaussianTrough(tunnel=t, volume_loss=1, trough_width=k).at(self.offset)[:, 1]
                * (self.driven > i)
                for i, (t, k) in pairs
            ]
        ).T

    def at(self, values: Array) -> Array:
        return self._shapes(values[-self.widths :]) @ values[: -self.widths]

    def fit(self, kept: Mask) -> tuple[Array, Array, float]:
        """The values, their covariance, and the sum of the squared misses."""
        trials = {
            k: scipy.optimize.nnls(self._shapes(np.array([k]))[kept], self.settlement[kept])
            for k in np.geomspace(0.12, 1.8, 12)
        }
        width = min(trials, key=lambda k: trials[k][1])
        losses = len(self.tunnels)
        scale = np.abs(self.settlement[kept]).max() or 1
        found = scipy.optimize.least_squares(
            lambda values: (self.at(values) - self.settlement)[kept] / scale,
            [*np.clip(trials[width][0], 1e-6, 0.99), *[width] * self.widths],
            bounds=([0] * losses + [WIDTHS[0]] * self.widths, [1] * losses + [WIDTHS[1]] * self.widths),
            x_scale=[0.01] * losses + [0.5] * self.widths,
        )
        information = found.jac.T @ found.jac
        # The small addition turns a value that nothing decides into a very wide interval.
        covariance = np.linalg.inv(information + 1e-12 * np.eye(self.count) * (1 + information.max()))
        return (
            found.x,
            covariance * 2 * found.cost / (kept.sum() - self.count),
            float(2 * found.cost * scale**2),
        )

    def troughs(self, kept: Mask) -> tuple[FittedTrough, ...]:
        values, covariance, _ = self.fit(kept)
        reach = scipy.special.stdtrit(kept.sum() - self.count, (1 + CONFIDENCE) / 2) * np.sqrt(
            np.diag(covariance)
        )
        spans = [(max(0.0, float(x - r)), float(x + r)) for x, r in zip(values, reach, strict=True)]
        places = [(i, len(self.tunnels) + i % self.widths) for i in range(len(self.tunnels))]
        return tuple(
            FittedTrough(
                tunnel=self.tunnels[i],
                volume_loss=values[i],
                trough_width=values[k],
                volume_loss_interval=spans[i],
                trough_width_interval=spans[k],
            )
            for i, k in places
        )

    def without_outliers(self) -> Mask:
        """Mark the points that are not outliers.

        The point that a fit misses most is set aside in turn, up to a quarter of them, so that none masks
        another. They are outliers up to the last whose absence lowers the misses by more than chance would,
        99 times in 100.
        """
        kept = np.ones(len(self.offset), bool)
        count = len(self.offset)
        chosen = kept
        values, _, squares = self.fit(kept)
        for _ in range(min(count // 4, count - self.count - 3, 10)):
            worst = np.argsort(-np.abs(self.at(values) - self.settlement) * kept)[:3]
            trials = [(fewer := kept & (np.arange(count) != index), self.fit(fewer)) for index in worst]
            kept, (values, _, less) = min(trials, key=lambda trial: trial[1][2])
            freedom = kept.sum() - self.count
            ratio = (squares - less) / max(less / freedom, LEAST_SCATTER**2)
            if ratio > scipy.special.stdtrit(freedom, 1 - 0.005 / count) ** 2:
                chosen = kept
            squares = less
        return chosen


def _factors(
    model: DriveModel, drivings: Sequence[Driving], offset: Array, settlement: Array, stage: Indices
) -> FittedFactors:
    """Fit the factors that the readings decide.

    A final trough decides only βt. βj needs readings after a thrust, and βs needs them both after the tail
    void and later.
    """
    steps = set(stage % 3)
    unit = model.at(np.clip(offset, *model.section.sides), 0.0)[:, 1]
    pushes = any(each.thrust != each.face_force for each in drivings)
    names = [
        name
        for name, known in (("beta_j", 0 in steps and pushes), ("beta_t", True), ("beta_s", steps >= {1, 2}))
        if known
    ]

    def changed(values: Array) -> tuple[Driving, ...]:
        return tuple(replace(each, **dict(zip(names, values, strict=True))) for each in drivings)

    def misses(values: Array) -> Array:
        return 1000 * ((unit * model.weights(changed(values))[:, stage].T).sum(axis=1) - settlement)

    found = scipy.optimize.least_squares(misses, [0.5] * len(names), bounds=(1e-6, 1))
    misfit = float(np.sqrt(np.mean(found.fun**2)) / 1000)
    return FittedFactors(
        **dict(zip(names, map(float, found.x), strict=True)), misfit=misfit, drivings=changed(found.x)
    )


def fit_measurements(measurements: Measurements, model: DriveModel, drivings: Sequence[Driving]) -> Fit:
    """The Gaussian troughs, and Miyakawa's factors, that match measured settlements.

    The troughs are fitted by least squares to the points that were read after a lining, with K from 0.1 to 2.
    Up to a quarter of those points may be set aside as outliers. The factors are fitted to the points of
    every stage, without the outliers.

    A final trough decides only βt. βj needs readings after a thrust, and βs needs them both after the tail
    void and after the lining.

    Args:
        measurements: The measured settlements.
        model: The drive, from `solve_drive`.
        drivings: The `Driving` of each tunnel, whose factors stay where the measurements do not decide them.

    Returns:
        A `Fit`, with the `volume_loss` as a fraction, the `trough_width` K, their intervals, the `misfit` in
        m and the `factors`.

    Raises:
        InputError: If too few offsets were read after a drive had ended. One tunnel needs four.
    """
    tunnels = model.section.tunnels
    offset = measurements.offset
    settlement = measurements.settlement
    stage = measurements.stages(len(tunnels))
    final = np.flatnonzero(stage % 3 == 2)
    driven = stage[final] // 3 + 1
    troughs = _Troughs(tunnels[: driven.max(initial=1)], offset[final], settlement[final], driven)
    left, right = model.section.sides
    places = np.unique(offset[final])
    if ((left <= places) & (places <= right)).sum() < (least := troughs.count + 2):
        dated = f" of {measurements.date}" if measurements.history else ""
        raise InputError(
            f"the measurements{dated} must have points at {least} or more offsets"
            f" from {left:g} to {right:g} m,"
            f" read after a drive has ended{'; or fit another date' if dated else ''}"
        )
    kept = troughs.without_outliers()
    values, _, squares = troughs.fit(kept)
    outliers = tuple(
        Outlier(
            number=int(index) + 1,
            name=measurements.name[index] if measurements.name else "",
            offset=float(offset[index]),
            settlement=float(settlement[index]),
            expected=float(expected),
        )
        for index, expected in zip(final[~kept], troughs.at(values)[~kept], strict=True)
    )
    sound = ~np.isin(np.arange(len(offset)), final[~kept])
    return Fit(
        measurements=measurements,
        stage=stage,
        troughs=troughs.troughs(kept),
        with_outliers=troughs.troughs(kept | True) if outliers else (),
        outliers=outliers,
        misfit=float(np.sqrt(squares / kept.sum())),
        factors=_factors(model, drivings, offset[sound], settlement[sound], stage[sound]),
    )
