"""The ground's part of a train's vibration. It is solved once, for any train, speed, roughness and track."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from tunnelkit.core.calls import Map
from tunnelkit.core.checks import Array, InputError, Range
from tunnelkit.core.defaults.vibration import (
    BEDROCK_DAMPING,
    LEAST_DAMPING,
    LOWEST_BAND,
    MESHED_BANDS,
    NOISE_BANDS,
    USUAL_DAMPING,
)
from tunnelkit.core.progress import announce
from tunnelkit.ground import Ground
from tunnelkit.ground.velocities import pressure_velocity
from tunnelkit.vibration import levels
from tunnelkit.vibration.elements import ELEMENTS_PER_WAVELENGTH, GuidedModel
from tunnelkit.vibration.pipe_in_pipe import pipe_in_pipe
from tunnelkit.vibration.section import FINENESS, WAVE_KEYS, Pipe, VibrationSection
from tunnelkit.vibration.wavenumbers import Receptances

SATURATED_VELOCITY = 1500.0
FIRST_BAND = int(levels.band_number(LOWEST_BAND))
LAST_MESHED_BAND = int(levels.band_number(MESHED_BANDS))
FIRST_UNMESHED = float(levels.nominal_frequency(np.array([LAST_MESHED_BAND + 1]))[0])
"""The first band that Pipe-in-Pipe solves alone, in Hz."""
HALVES = 10 ** np.array([-0.025, 0.025])
"""Each band is solved at the middle of each of its halves. One frequency alone can miss by 5 dB."""


def as_waves_see_it(ground: Ground) -> Ground:
    """The ground with the P waves of saturated soil, and with some damping everywhere.

    Below the water table, a layer or a bedrock that has no `vp` carries P waves at 1500 m/s or more, as water
    does. Such a layer is cut in two at the water table, so the layers' indices may change. A layer with no
    damping takes 0.02, and an undamped bedrock 0.01.

    Args:
        ground: The ground. Every layer needs `vp`, or `vs` and `poisson`.

    Returns:
        A new `Ground`, ready for `solve_ground`.
    """
    water = np.inf if ground.water_table is None else ground.water_table
    layers = []
    for index, (layer, top) in enumerate(zip(ground.layers, ground.boundaries, strict=False)):
        layer = replace(layer, damping=USUAL_DAMPING if layer.damping is None else layer.damping)
        own = pressure_velocity(layer, f"layer {ground.label(index)}")
        dry = water - top
        # A sliver would only spoil the mesh.
        if layer.vp or own >= SATURATED_VELOCITY or dry > layer.thickness - 0.1:
            layers.append(layer)
            continue
        dry *= dry > 0.1
        layers += [replace(layer, thickness=dry)] if dry else []
        layers.append(replace(layer, thickness=layer.thickness - dry, vp=SATURATED_VELOCITY))
    if (rock := ground.bedrock) and not rock.vp and water <= ground.thickness:
        rock = replace(rock, vp=max(pressure_velocity(rock, "the bedrock"), SATURATED_VELOCITY))
    return replace(
        ground, layers=layers, bedrock=rock and replace(rock, damping=rock.damping or BEDROCK_DAMPING)
    )


@dataclass(frozen=True, eq=False)
class TrainGround:
    """The ground's response to a load on the invert, which `analyse_train` takes for any train.

    Attributes:
        section: The section that was solved.
        pipe: Its lining, as a tube.
        points: The offset and the depth of each point, in m.
        bands: The number n of each one-third-octave band, whose middle is at 10^(n/10) Hz.
        frequency: The middle of each band, in Hz.
        elements: The receptances at two frequencies in each band up to 80 Hz, by finite elements.
        pipe_in_pipe: The same in every band, by Pipe-in-Pipe.
        converged: Whether the finite elements converged.
        unknowns: The number of unknowns in the largest mesh.
    """

    section: VibrationSection
    pipe: Pipe
    points: Array
    bands: Array
    elements: tuple[tuple[Receptances, ...], ...]
    pipe_in_pipe: tuple[tuple[Receptances, ...], ...]
    converged: bool
    unknowns: int

    @property
    def frequency(self) -> Array:
        return 10 ** (self.bands / 10)

    @property
    def best(self) -> tuple[tuple[Receptances, ...], ...]:
        return self.elements + self.pipe_in_pipe[len(self.elements) :]


class _Band(NamedTuple):
    receptances: tuple[Receptances, ...]
    converged: bool
    unknowns: int


def _by_elements(section: VibrationSection, pipe: Pipe, places: Array, band: float, fineness: float) -> _Band:
    pair = 10 ** (band / 10) * HALVES
    model = GuidedModel(section, pipe, places, pair[-1], fineness=fineness)
    nominal = levels.nominal_frequency(np.array([band]))[0]
    announce(f"Train: the band of {nominal:g} Hz, {model.unknowns:,} unknowns")
    found, converged = zip(*map(model.receptances, pair), strict=True)
    return _Band(found, all(converged), model.unknowns)


def _by_pipe_in_pipe(
    section: VibrationSection, pipe: Pipe, places: Array, band: float
) -> tuple[Receptances, ...]:
    if band == FIRST_BAND:
        announce("Train: Pipe-in-Pipe")
    return tuple(pipe_in_pipe(section, pipe, places, each) for each in 10 ** (band / 10) * HALVES)


def solve_ground(
    section: VibrationSection,
    pipe: Pipe,
    points: Sequence[tuple[float, float]] | Array,
    *,
    highest_frequency: float = float(NOISE_BANDS),
    elements: bool = True,
    elements_per_wavelength: float = ELEMENTS_PER_WAVELENGTH,
    map: Map = map,
) -> TrainGround:
    """The ground's part of a train's vibration, solved once for any train, speed and track.

    The ground is linear and the same along the tunnel. It is solved in one-third-octave bands from 4 Hz, by
    Pipe-in-Pipe in every band and by finite elements up to 80 Hz.

    Args:
        section: The ground and the tunnel. Every layer and any bedrock need a damping of at least 0.005; see
            `as_waves_see_it`.
        pipe: The lining, as a tube.
        points: The offset and the depth of each point, in m, outside the tunnel and above any rigid base.
        highest_frequency: The last band, in Hz, from 4 to 250. Vibration needs 80 Hz, and noise 250 Hz.
        elements: Whether to run the finite elements. Pipe-in-Pipe alone is quick and rougher.
        elements_per_wavelength: The number of quadratic elements in a shear wavelength, from 2 to 50.
        map: It solves the bands, as the built-in `map` would, and may do so side by side.

    Returns:
        A `TrainGround` for `analyse_train`, with the `frequency` of each band in Hz and whether the elements
        have `converged`.
    """
    Range(at_least=LOWEST_BAND, at_most=NOISE_BANDS).check("highest_frequency", highest_frequency)
    FINENESS.check("elements_per_wavelength", elements_per_wavelength)
    Range(at_least=LEAST_DAMPING).check("damping of every layer", section.media[:, 3])
    places = np.array(points, dtype=float).reshape(-1, 2)
    ground = section.ground
    Range(at_least=0, at_most=np.inf if ground.bedrock else ground.thickness).check(
        "depth of a point", places[:, 1]
    )
    if not ground.bedrock and (places[:, 1] > ground.thickness - 1e-3).any():
        raise InputError(
            f"a point at a depth of {ground.thickness:g} m is on the rigid base, which cannot move;"
            " raise the point, or give the bedrock"
        )
    if not len(places) or (section.tunnel.distance(places) < -1e-6).any():
        raise InputError("points must hold one or more, and none inside the tunnel")
    bands = np.arange(FIRST_BAND, float(levels.band_number(highest_frequency)) + 1)
    bare = replace(section, ground=ground.keeping(*WAVE_KEYS))
    # From the top down, so that a model that will not fit is refused at once, and the longest work is first.
    meshed = bands[(bands <= LAST_MESHED_BAND) & elements][::-1]
    works: list[partial[Any]] = [
        partial(_by_elements, bare, pipe, places, x, elements_per_wavelength) for x in meshed
    ]
    works += [partial(_by_pipe_in_pipe, bare, pipe, places, band) for band in bands[::-1]]
    solved = list(map(operator.call, works))[::-1]
    exact, found = solved[: len(bands)], solved[len(bands) :]
    return TrainGround(
        section=section,
        pipe=pipe,
        points=places,
        bands=bands,
        elements=tuple(each.receptances for each in found),
        pipe_in_pipe=tuple(exact),
        converged=all(each.converged for each in found),
        unknowns=max((each.unknowns for each in found), default=0),
    )
