"""A long train on rough rails, through the ground, to the rooms above."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Array, check_fields
from tunnelkit.core.defaults.vibration import DAY_TRAINS, NIGHT_TRAINS, NOISE_BANDS, VIBRATION_BANDS, WORN
from tunnelkit.core.result import Caution, Result
from tunnelkit.vibration import levels
from tunnelkit.vibration.assessment import COUPLING, FLOOR_RESONANCE, Exposure, Foundation, fta_level
from tunnelkit.vibration.calibration import Calibration
from tunnelkit.vibration.roughness import MeasuredRoughness, Roughness
from tunnelkit.vibration.track import FORMS, WAVENUMBERS, Form, Track, Vehicle
from tunnelkit.vibration.train_ground import TrainGround
from tunnelkit.vibration.wavenumbers import Receptances

_THIRDS = 10 ** (np.array([-1, 0, 1]) / 60)
"""The factors that give three frequencies for each of the ground's, since the track's
resonances are sharper.
"""
FTA_TRACKS = {"direct": 0, "ballast": 0, "slab": -15}
WORSE, APART = 1.0, 6.0
"""A slab that adds WORSE dB makes a band worse, and two models that differ by APART dB disagree."""
TOO_LOW = 15.0
"""A measurement this many dB below the prediction may be in VdB, which read 28 dB lower."""
UNLIKELY_ROUGHNESS = 25.0
"""A roughness this many dB from an average network's is likely to be in another unit."""


@dataclass(frozen=True, kw_only=True)
class Train:
    """A long train that runs on rough rails, and how often it passes.

    Attributes:
        speed: Its speed, in m/s.
        vehicle: Its masses and springs.
        track: The track that it runs on.
        roughness: The roughness of the rails and the wheels.
        day_trains: The number of trains in the 16 hours of a day, in both directions.
        night_trains: The number in the 8 hours of a night.
    """

    speed: float
    vehicle: Vehicle = field(default_factory=Vehicle)
    track: Track = field(default_factory=Track)
    roughness: Roughness = field(default_factory=Roughness)
    day_trains: float = DAY_TRAINS
    night_trains: float = NIGHT_TRAINS

    def __post_init__(self) -> None:
        check_fields(self, speed=POSITIVE, day_trains=NOT_NEGATIVE, night_trains=NOT_NEGATIVE)

    @property
    def fta_adjustment(self) -> float:
        """What FTA adds to its curve for this track and these wheels, in dB."""
        return FTA_TRACKS[self.track.form] + WORN * (self.roughness.wheel == "worn")

    def force(self, frequency: float, rail: complex) -> float:
        """The force of one axle on the rails, in one one-third-octave band.

        Args:
            frequency: The band's frequency, in Hz.
            rail: The rails' complex receptance, in m/kN, as `Track.respond` gives it.

        Returns:
            The force's root mean square, in kN.
        """
        level = self.roughness.level(np.array(self.speed / frequency))
        return float(1e-6 * 10 ** (level / 20) / abs(rail + self.vehicle.receptance(frequency)))

    def _squares(self, ground: Receptances) -> Iterator[Array]:
        invert = np.interp(WAVENUMBERS, ground.wavenumber, ground.invert)
        for frequency in ground.frequency * _THIRDS:
            rail, passed = self.track.respond(frequency, invert)
            # The track's own waves are sharper than the ground's grid, so their energy is averaged over it.
            energy = np.abs(passed) ** 2
            total = np.append(0, np.cumsum(np.diff(WAVENUMBERS) * (energy[1:] + energy[:-1]) / 2))
            shares = np.diff(np.interp(np.append(0, np.cumsum(ground.weights)), WAVENUMBERS, total))
            velocity = 2 * np.pi * frequency * self.force(frequency, rail)
            yield velocity**2 / self.vehicle.axle_spacing * (np.abs(ground.receivers) ** 2 @ shares) / np.pi

    def squares(self, bands: Sequence[Sequence[Receptances]]) -> Array:
        """The mean square of the vertical velocity (point, band), under axles that are not in phase."""
        return np.transpose(
            [np.mean([list(self._squares(each)) for each in band], axis=(0, 1)) for band in bands]
        )


@dataclass(frozen=True, kw_only=True)
class Place:
    """Where a train's vibration is judged. Each band takes the worst of its points.

    Attributes:
        name: The place's name.
        points: The indices, from 0, of some of the points that were given to `solve_ground`.
        foundation: The building whose lowest floor it is, which is `"timber"`, `"low_masonry"`, `"masonry"`
            or `"large"`. None is the ground itself.
    """

    name: str = ""
    points: Sequence[int]
    foundation: Foundation | None = None


@dataclass(frozen=True, kw_only=True)
class TrackResult(Result):
    """The results with one form of track.

    `insertion_loss` is what this form takes off the direct fixing's bands at the first place.
    """

    form: Form
    receivers: tuple[Exposure, ...]
    buildings: tuple[Exposure, ...]
    insertion_loss: Array

    KEYS: ClassVar = {"form": "", "receivers": "", "buildings": "", "insertion_loss": "dB"}

    @property
    def places(self) -> tuple[Exposure, ...]:
        return self.receivers + self.buildings


@dataclass(frozen=True, kw_only=True)
class TrainAnalysis(Result):
    """The vertical vibration while a train passes, with any correction from a measurement.

    Attributes:
        speed: The train's speed, in m/s.
        form: The train's own form of track.
        band_frequency: The nominal frequency of each one-third-octave band, in Hz.
        receivers: The `Exposure` of each receiver, over the train's own form of track.
        buildings: The `Exposure` of each building, over the same track.
        tracks: The same for each form of track, with its `insertion_loss` in dB against direct fixing.
        correction: What a measured spectrum added to each band, in dB, or None with no measurement.
        model_difference: Pipe-in-Pipe over the finite elements at the ground's first point, in dB, in each
            band that both solved. It is None with no elements.
        both_models: The mean squares of velocity (point, band) by the elements and by Pipe-in-Pipe, in m²/s²,
            with no correction.
        converged: Whether the finite elements converged.
        warnings: Where the case lies outside the method's range.
    """

    ground: TrainGround
    train: Train
    tracks: tuple[TrackResult, ...]
    correction: Array | None
    both_models: tuple[Array, Array] | None
    measured_too_low: bool = False
    warnings: tuple[Caution, ...] = ()

    KEYS: ClassVar = {
        "speed": "m/s",
        "form": "",
        "band_frequency": "Hz",
        **dict.fromkeys(("receivers", "buildings", "tracks"), ""),
        "correction": "dB",
        "model_difference": "dB",
        "converged": "",
    }

    @property
    def speed(self) -> float:
        return self.train.speed

    @property
    def form(self) -> Form:
        return self.train.track.form

    @property
    def band_frequency(self) -> Array:
        return levels.nominal_frequency(self.ground.bands)

    @property
    def own(self) -> TrackResult:
        return self.tracks[FORMS.index(self.form)]

    @property
    def receivers(self) -> tuple[Exposure, ...]:
        return self.own.receivers

    @property
    def buildings(self) -> tuple[Exposure, ...]:
        return self.own.buildings

    @property
    def converged(self) -> bool:
        return self.ground.converged

    @property
    def model_difference(self) -> Array | None:
        return (
            None
            if self.both_models is None
            else 10 * np.log10(self.both_models[1][0] / self.both_models[0][0])
        )

    @property
    def slab_worsens(self) -> Array:
        """The bands in which a floating slab adds to the vibration at any place."""
        pairs = zip(self.tracks[0].places, self.tracks[-1].places, strict=True)
        added = np.max(
            [slab.band_velocity_level - direct.band_velocity_level for direct, slab in pairs], axis=0
        )
        return self.band_frequency[added > WORSE]


def _exposure(ground: TrainGround, train: Train, place: Place, squares: Array) -> Exposure:
    """The exposure of one place.

    In each band it takes the value of the place's point where that is greatest.
    """
    adjustment = None if place.foundation is None else COUPLING[place.foundation] + FLOOR_RESONANCE
    points = ground.points[list(place.points)]
    tunnel = ground.section.tunnel
    distance = np.hypot(points[:, 0], points[:, 1] - tunnel.depth - tunnel.radius + ground.pipe.thickness)
    seconds = train.vehicle.length / train.speed
    return Exposure(
        name=place.name,
        offset=float(points[distance.argmin(), 0]),
        depth=float(points[distance.argmin(), 1]),
        frequency=ground.frequency,
        squares=squares[list(place.points)].max(axis=0) * 10 ** ((adjustment or 0) / 10),
        passing=(seconds * train.day_trains, seconds * train.night_trains),
        adjustment=adjustment,
        fta_vdb=float(fta_level(distance.min(), train.speed) + train.fta_adjustment + (adjustment or 0)),
    )


def _of_roughness(roughness: Roughness) -> Iterator[Caution]:
    for name in ("rail", "wheel"):
        if not isinstance(table := getattr(roughness, name), MeasuredRoughness):
            continue
        named: dict[str, float | str] = {"table": f"train.{name}_roughness"}
        values = named | {
            "difference": round(abs(table.above_average)),
            "least": float(table.wavelength[0]),
            "most": float(table.wavelength[-1]),
        }
        if table.above_average < -UNLIKELY_ROUGHNESS:
            yield Caution("train.warning.smooth_roughness", values, puts_in_doubt="result")
        elif table.above_average > UNLIKELY_ROUGHNESS:
            yield Caution("train.warning.rough_roughness", values, puts_in_doubt="result")
        if (
            table.bands is None
            and len(table.wavelength) > 2
            and levels.octaves_apart(np.array(table.wavelength))
        ):
            yield Caution("train.warning.octave_roughness", named)


def _warnings(found: TrainAnalysis, measured: Calibration | None) -> Iterator[Caution]:
    ground = found.ground
    rail = found.train.roughness.rail
    yield Caution(
        f"train.warning.{'accuracy' if found.correction is None else 'calibrated'}", puts_in_doubt="margin"
    )
    yield from _of_roughness(found.train.roughness)
    if measured and measured.in_octaves:
        yield Caution("train.warning.octaves" if measured.bands else "train.warning.taken_as_octaves")
    elif measured and measured.could_be_octaves:
        yield Caution("train.warning.taken_as_thirds")
    if found.measured_too_low:
        yield Caution("train.warning.measured_low", {"difference": TOO_LOW}, puts_in_doubt="margin")
    if not ground.converged:
        yield Caution("train.warning.unconverged", puts_in_doubt="result")
    if not ground.section.ground.bedrock:
        yield Caution("train.warning.rigid")
    if (highest := found.band_frequency[-1]) < VIBRATION_BANDS:
        yield Caution("train.warning.bands", {"highest": highest}, puts_in_doubt="result")
    elif highest < NOISE_BANDS:
        yield Caution("train.warning.noise_bands", {"highest": highest}, puts_in_doubt="noise_level")
    if found.both_models is None:
        yield Caution("train.warning.no_elements", puts_in_doubt="result")
    elif (
        apart := np.abs(10 * np.log10(np.divide(*(x.sum(axis=1) for x in found.both_models)))).max()
    ) > APART:
        yield Caution("train.warning.apart", {"difference": round(apart, 1)}, puts_in_doubt="noise_level")
    needed = found.speed / ground.frequency[[-1, 0]]
    if isinstance(rail, MeasuredRoughness) and (
        needed[0] < rail.wavelength[0] or needed[1] > rail.wavelength[-1]
    ):
        yield Caution("train.warning.short_roughness", {"least": needed[0], "most": needed[1]})
    pairs = zip(found.tracks[0].places, found.own.places, strict=True)
    if (
        found.form == "slab"
        and (added := max(x.vibration_level - bare.vibration_level for bare, x in pairs)) > 0
    ):
        yield Caution("train.warning.slab_worse", {"added": round(added, 1)})


def analyse_train(
    ground: TrainGround,
    train: Train,
    *,
    receivers: Sequence[Place] | None = None,
    buildings: Sequence[Place] = (),
    measured: Calibration | None = None,
) -> TrainAnalysis:
    """The vibration and the ground-borne noise from a train, over each form of track.

    The train is taken as endless, with axles that are not in phase, and only roughness shakes it. The ground
    is not solved again, so this is quick for any train, speed or track.

    Args:
        ground: The ground's response, from `solve_ground`.
        train: The train, with its track and roughness.
        receivers: The places to judge. None makes each of the ground's points a receiver.
        buildings: Further places, which are listed apart as buildings.
        measured: A measured spectrum that corrects every prediction.

    Returns:
        A `TrainAnalysis`, whose `receivers` and `buildings` each have their `velocity_level` in dB re 10⁻⁹
        m/s, `vibration_level` in dB re 10⁻⁵ m/s² and `noise_level` in dBA.
    """
    receivers = [Place(points=[i]) for i in range(len(ground.points))] if receivers is None else receivers
    trains = {form: replace(train, track=replace(train.track, form=form)) for form in FORMS}
    squares = {form: each.squares(ground.best) for form, each in trains.items()}
    own = train.track.form
    count = len(ground.elements)
    correction = None
    both = None
    if count:
        both = squares[own][:, :count], train.squares(ground.pipe_in_pipe[:count])
    too_low = False
    if measured:
        correction = measured.correction(ground.bands, squares[measured.form or own][measured.point])
        ours = squares[measured.form or own][measured.point] * (correction != 0)
        too_low = bool(ours @ 10 ** ((correction + TOO_LOW) / 10) < ours.sum())
        squares = {form: each * 10 ** (correction / 10) for form, each in squares.items()}
    seen = {
        form: tuple(
            _exposure(ground, trains[form], place, squares[form]) for place in (*receivers, *buildings)
        )
        for form in FORMS
    }
    tracks = tuple(
        TrackResult(
            form=form,
            receivers=places[: len(receivers)],
            buildings=places[len(receivers) :],
            insertion_loss=seen["direct"][0].band_velocity_level - places[0].band_velocity_level,
        )
        for form, places in seen.items()
    )
    found = TrainAnalysis(
        ground=ground,
        train=train,
        tracks=tracks,
        correction=correction,
        both_models=both,
        measured_too_low=too_low,
    )
    return replace(found, warnings=tuple(_warnings(found, measured)))
