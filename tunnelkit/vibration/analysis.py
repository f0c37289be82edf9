"""One load in the tunnel, through to the levels at each receiver."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import Array, InputError, Range
from tunnelkit.core.defaults.vibration import HIGHEST, LONGEST_LOAD, REACH
from tunnelkit.core.progress import Progress
from tunnelkit.core.result import Caution, Result
from tunnelkit.fem.assembly import Numbers
from tunnelkit.vibration import levels
from tunnelkit.vibration.frequency_domain import (
    ELEMENTS_PER_WAVELENGTH,
    LOWEST,
    TURNS,
    Transfer,
    safe_turn,
    transfer,
)
from tunnelkit.vibration.loads import AppliedAt, HarmonicLoad, LoadHistory, PointLoad
from tunnelkit.vibration.point_load import PointTransfer, point_transfer
from tunnelkit.vibration.receivers import Lines, Receiver, settled_lines
from tunnelkit.vibration.section import Pipe, VibrationSection
from tunnelkit.vibration.slab import FloatingSlab

SURFACE_POINTS = 41
TOP_SHARE = 0.05
MOST_VELOCITY_RATIO = 15.0


@dataclass(frozen=True, kw_only=True)
class SurfaceLine(Result):
    """The vibration of the surface against the distance from the centre line."""

    points: tuple[Receiver, ...]

    KEYS: ClassVar = {
        "offset": "m",
        "peak_velocity": "m/s",
        "acceleration_level": "dB",
        "vibration_level": "dB",
    }
    UNKNOWABLE: ClassVar = ("vibration_level",)

    def __getattr__(self, key: str) -> Array | None:
        if key not in self.KEYS:
            raise AttributeError(key)
        values = [getattr(point, key) for point in self.points]
        return None if None in values else np.array(values)


@dataclass(frozen=True, kw_only=True)
class SlabEffect(Result):
    """The results with the load straight on the invert, and the dB that the slab takes off."""

    slab: FloatingSlab
    receivers_without: tuple[Receiver, ...]
    surface_without: SurfaceLine
    insertion_loss: Array
    """The insertion loss in each band, at the first receiver."""

    KEYS: ClassVar = {"insertion_loss": "dB", "receivers_without": "", "surface_without": ""}


@dataclass(frozen=True, kw_only=True)
class VibrationAnalysis(Result):
    """The vibration from one load in the tunnel. With a slab, it includes the slab's effect.

    Attributes:
        receivers: The peaks and the levels of each `Receiver`.
        surface: The `peak_velocity` in m/s, and the `acceleration_level` and `vibration_level` in dB, at each
            `offset` in m along the surface.
        slab: The slab's `insertion_loss` in dB and the results without it, or None with no slab.
        highest_frequency: The frequency of the highest band, or that of a harmonic load, in Hz.
        band_frequency: The nominal frequency of each one-third-octave band, in Hz.
        averaging_time: The time that the levels are averaged over, in s. It is the load's duration and at
            least 1 s, or None for a harmonic load.
        reference_acceleration: The acceleration of 0 dB, in m/s².
        reference_velocity: The velocity of 0 dB, in m/s.
        unknowns: The number of unknowns in the finest mesh.
        unit: The complex displacements (receiver, direction, frequency) under a unit load, in m.
        warnings: Where the case lies outside the method's range.
    """

    section: VibrationSection
    load: HarmonicLoad | LoadHistory
    applied_at: AppliedAt
    transfer: Transfer | PointTransfer
    lines: Lines
    unit: Numbers
    receivers: tuple[Receiver, ...]
    surface: SurfaceLine
    slab: SlabEffect | None
    warnings: tuple[Caution, ...] = ()

    KEYS: ClassVar = {
        "highest_frequency": "Hz",
        "band_frequency": "Hz",
        "averaging_time": "s",
        "reference_acceleration": "m/s²",
        "reference_velocity": "m/s",
        **dict.fromkeys(("unknowns", "receivers", "surface", "slab"), ""),
    }
    reference_acceleration: ClassVar = levels.REFERENCE_ACCELERATION
    reference_velocity: ClassVar = levels.REFERENCE_VELOCITY

    @property
    def highest_frequency(self) -> float:
        return self.lines.highest

    @property
    def band_frequency(self) -> Array:
        return levels.nominal_frequency(self.lines.bands)

    @property
    def averaging_time(self) -> float | None:
        return self.lines.averaging_time

    @property
    def unknowns(self) -> int:
        return self.transfer.unknowns


def _warnings(found: VibrationAnalysis, settled: bool, elements: float) -> Iterator[Caution]:
    section = found.section
    load = found.load
    ground = section.ground
    _, vs, vp, _ = section.media.T
    point = isinstance(load, PointLoad)
    yield from [] if point else [Caution("vibration.warning.line_source")]
    wet = ground.boundaries[1:] > (np.inf if ground.water_table is None else ground.water_table)
    if slow := [i for i, layer in enumerate(ground.layers) if wet[i] and not layer.vp and vp[i] < 1000]:
        values: dict[str, float | str] = {
            "layers": ", ".join(map(ground.label, slow)),
            "velocity": vp[slow].min(),
        }
        yield Caution("vibration.warning.unsaturated", values)
    if layers := [str(number) for number, layer in enumerate(ground.layers, 1) if layer.damping is None]:
        yield Caution("vibration.warning.no_damping", {"layers": ", ".join(layers)})
    if not ground.bedrock:
        yield Caution("vibration.warning.rigid")
    if safe_turn(section) < TURNS[0]:
        yield Caution("vibration.warning.undamped", puts_in_doubt="result")
    if elements < 4 or ((vp / vs).max() > MOST_VELOCITY_RATIO and not point):
        yield Caution(
            "vibration.warning.mesh", {"elements": elements, "ratio": (vp / vs).max()}, puts_in_doubt="result"
        )
    if not found.transfer.converged:
        yield Caution("vibration.warning.unconverged", puts_in_doubt="result")
    if not settled:
        yield Caution("vibration.warning.ringing", puts_in_doubt="result")
    if (share := max(receiver.top_share for receiver in found.receivers)) > TOP_SHARE:
        yield Caution(
            "vibration.warning.cut_off",
            {"percent": round(100 * share), "highest": found.highest_frequency},
            puts_in_doubt="result",
        )
    if isinstance(load, LoadHistory):
        if np.abs(load.values[[0, -1]]).max() > 0.1 * np.abs(load.values).max():
            yield Caution("vibration.warning.abrupt")
        if (top := found.lines.frequency[-1]) < 0.99 * min(
            levels.WEIGHTED[1], found.highest_frequency
        ) or found.highest_frequency < 79:
            yield Caution(
                "vibration.warning.bands",
                {"highest": min(top, found.highest_frequency)},
                puts_in_doubt="vibration_level",
            )
    invert = section.tunnel.at(np.array(np.pi))
    if found.applied_at == "invert" and not section.lining:
        near = any(
            np.hypot(r.offset - invert[0], r.depth - invert[1]) < section.tunnel.radius / 4
            for r in found.receivers
        )
        yield from [Caution("vibration.warning.point_load")] if near or found.slab else []


def analyse_vibration(
    *,
    section: VibrationSection,
    load: HarmonicLoad | LoadHistory,
    receivers: Sequence[tuple[float, ...]] = ((0.0, 0.0),),
    applied_at: AppliedAt = "invert",
    highest_frequency: float = HIGHEST,
    reach: float | None = None,
    slab: FloatingSlab | None = None,
    elements_per_wavelength: float = ELEMENTS_PER_WAVELENGTH,
    progress: Progress | None = None,
    pipe: Pipe | None = None,
) -> VibrationAnalysis:
    """The peaks and the levels of vibration in the ground, under one load in the tunnel.

    The ground is linear, and is solved in the frequency domain with absorbing edges. Every load but a
    `PointLoad` acts in phase along the whole tunnel, and the result warns of that.

    Args:
        section: The ground, the tunnel and its lining.
        load: A `HarmonicLoad` or a `LoadHistory`, in kN/m on the invert or in kPa on the wall, or a
            `PointLoad` in kN. A history may last 300 s, at a step of at most 0.25 s.
        receivers: The offset and the depth of each point, in m. Under a point load each may have a third
            value, its distance along the tunnel in m.
        applied_at: Whether the load acts down on the `"invert"`, or outward on the whole `"wall"`. A point
            load and a slab need the invert.
        highest_frequency: The last one-third-octave band of a history, in Hz, at least 2. A harmonic load is
            solved at its own frequency.
        reach: How far the surface is followed from the centre line, in m. None is to the farthest receiver,
            and at least to the lesser of the tunnel's depth and 30 m.
        slab: A floating slab between a line load and the invert.
        elements_per_wavelength: The number of quadratic elements in a shear wavelength.
        progress: A function that is called with a line of text as each band of a line load begins.
        pipe: The lining under a point load. None is the tube of the section's own stiffnesses.

    Returns:
        A `VibrationAnalysis`, whose `receivers` each have their `peak_velocity` in m/s, `peak_acceleration`
        in m/s², and `vibration_level` in dB re 10⁻⁵ m/s².
    """
    if not receivers:
        raise InputError("receivers is empty: give at least one")
    if slab and applied_at != "invert":
        raise InputError('a floating slab needs a load with applied_at = "invert"')
    if reach is None:
        reach = max(min(section.tunnel.depth, REACH), *(abs(each[0]) for each in receivers))
    line = [(x, 0.0) for x in np.linspace(0, Range(above=0).check("reach", reach), SURFACE_POINTS)]
    if (point := isinstance(load, PointLoad)) and (slab or applied_at != "invert"):
        raise InputError("a point load acts straight on the invert, with no slab")
    if not point and any(any(each[2:]) for each in receivers):
        raise InputError("a receiver's distance along the tunnel needs a point load")
    places = [*receivers, *line, section.tunnel.at(np.array(np.pi))]
    count = len(receivers)
    points = np.array([(*each, 0)[: 3 if point else 2] for each in places])
    if isinstance(load, HarmonicLoad):
        span = {"lowest": load.frequency, "highest": load.frequency}
        # A history's frequencies lie, on average, half an octave below the top of their band.
        fineness = min(50, 2**0.5 * elements_per_wavelength)
    else:
        Range(at_most=LONGEST_LOAD).check("duration of the load", load.duration)
        Range(at_most=0.25).check("time step of the load", load.time_step)
        highest_frequency = float(Range(at_least=2).check("highest_frequency", highest_frequency))
        span = {"lowest": LOWEST, "highest": levels.HALF_BAND * highest_frequency}
        fineness = elements_per_wavelength
    solved: Transfer | PointTransfer
    if point:
        pipe = pipe or (Pipe.of(section.lining) if section.lining else None)
        solved = point_transfer(section, pipe, points[:-1], span["highest"], fineness)
    else:
        solved = transfer(
            section,
            points=points,
            applied_at=applied_at,
            elements_per_wavelength=fineness,
            progress=progress,
            **span,
        )

    def through_slab(frequency: Array) -> Numbers | float:
        return slab.transmission(frequency, solved(frequency, slice(-1, None))[0, 1]) if slab else 1.0

    lines, settled = settled_lines(
        load, highest_frequency, lambda f: solved(f, slice(count)) * through_slab(f)
    )
    unit = solved(lines.frequency, slice(-1))
    passed = through_slab(lines.frequency)

    def read(share: Numbers | float) -> tuple[tuple[Receiver, ...], SurfaceLine]:
        every = tuple(lines.read(point, share * moved) for point, moved in zip(points, unit, strict=False))
        return every[:count], SurfaceLine(points=every[count:])

    at_receivers, surface = read(passed)
    effect = None
    if slab:
        bare, bare_surface = read(1.0)
        loss = bare[0].band_acceleration_level - at_receivers[0].band_acceleration_level
        effect = SlabEffect(
            slab=slab, receivers_without=bare, surface_without=bare_surface, insertion_loss=loss
        )
    found = VibrationAnalysis(
        section=section,
        load=load,
        applied_at=applied_at,
        transfer=solved,
        lines=lines,
        unit=passed * unit[:count],
        receivers=at_receivers,
        surface=surface,
        slab=effect,
    )
    return replace(found, warnings=tuple(_warnings(found, settled, elements_per_wavelength)))
