"""Steady waves in ground with absorbing edges and constant damping.

Nothing limits how long a load may last.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Array, InputError, Range
from tunnelkit.core.defaults.vibration import LEAST_DAMPING, PLANE_FINENESS, USUAL_DAMPING
from tunnelkit.core.progress import Progress, announce, listening
from tunnelkit.fem import Mesh, graded_mesh
from tunnelkit.fem.absorbing import AbsorbingLayer
from tunnelkit.fem.assembly import Numbers
from tunnelkit.fem.memory import check_memory
from tunnelkit.fem.sweep import MOST_VECTORS, Band, sweep
from tunnelkit.ground.curves import damped_modulus
from tunnelkit.vibration.loads import AppliedAt
from tunnelkit.vibration.section import FINENESS, LINING_DAMPING, HalfModel, VibrationSection

ELEMENTS_PER_WAVELENGTH = PLANE_FINENESS
LOWEST = 0.01
"""The response is taken as static below this frequency, in Hz."""
TURNS = (0.05, 0.45)
"""The least and the greatest of the absorbing layer at the side, in radians."""
TURN_PER_DAMPING = 5
SAFE_DAMPING = TURNS[0] / TURN_PER_DAMPING
"""On a rigid base, soil with less damping than this does not allow even the least turn."""
MOST_UNKNOWNS = 1_500_000
MOST_UNDAMPED_RESONANCES = 5
"""Below the least damping the sweep must resolve every sharp peak, and can do so for only so many."""


@dataclass(frozen=True, eq=False)
class Transfer:
    """The steady movement of some points under a unit load. Call it with frequencies.

    Attributes:
        points: The offset and the depth of each point, in m.
        bands: The solution in each band of frequency.
        mesh: The mesh of the highest band, without its absorbing layers.
        width: The offset at which that mesh ends, in m.
        bottom: The depth at which it ends, in m.
        unknowns: The number of unknowns in the highest band.
        converged: Whether the sweep over frequency converged in every band.
    """

    points: Array
    bands: tuple[Band, ...]
    mesh: Mesh
    width: float
    bottom: float
    unknowns: int

    @property
    def converged(self) -> bool:
        return all(band.converged for band in self.bands)

    def __call__(self, frequency: Array | float, points: slice = slice(None)) -> Numbers:
        """The displacements under 1 kN/m on the invert, or 1 kPa on the wall.

        Args:
            frequency: The frequencies, in Hz, within those that were solved. If those start at 0.01 Hz, any
                lower one is taken as static.
            points: The slice of the points to read.

        Returns:
            Complex displacements (point, direction, frequency), right and down, in m, for time as exp(iωt).
        """
        low, high = self.bands[0].low, self.bands[-1].high
        allowed = Range(at_least=0 if low == LOWEST else low, at_most=high)
        frequency = np.atleast_1d(allowed.check("frequency", frequency)).clip(low)
        outputs = np.arange(self.points.size).reshape(-1, 2)[points].ravel()
        found = np.empty((len(outputs), len(frequency)), dtype=complex)
        for band in self.bands:
            if (inside := (frequency >= band.low) & (frequency <= band.high)).any():
                found[:, inside] = band(frequency[inside], outputs)
        return found.reshape(-1, 2, len(frequency))


def _band_edges(low: float, high: float, graded: float) -> list[float]:
    """The edges of the bands, from the highest down.

    The bands are octaves while the waves set the mesh, and wider below `graded` Hz, where the tunnel does.
    """
    edges = [high]
    while len(edges) == 1 or edges[-1] > low:
        edges.append(max(low, edges[-1] / (2 if edges[-1] > graded else 16)))
    return edges


def _leak(section: VibrationSection) -> float:
    """The ratio of impedances that lets waves out through the base."""
    density, vs, _, _ = section.media.T
    return float((density * vs).min() / (density * vs).max()) if section.ground.bedrock else 0.0


def _check_damping(section: VibrationSection, lowest: float, highest: float) -> None:
    ground = section.ground
    _, vs, _, damping = section.media[: len(ground.layers)].T
    crossing = np.diff(ground.boundaries) / vs
    mean = np.average(damping, weights=crossing)
    resonances = 2 * crossing.sum() * (highest - lowest)
    # A base of under ten times the impedance is as good as the least damping. The margin is for rounding.
    if mean + _leak(section) / 20 < LEAST_DAMPING - 1e-12 and resonances > MOST_UNDAMPED_RESONANCES:
        layers = ", ".join(str(index + 1) for index in np.flatnonzero(damping < LEAST_DAMPING))
        raise InputError(
            f"damping is needed: the layers have a mean damping = {mean:.2g} on a"
            f" {'very stiff' if ground.bedrock else 'rigid'} base, so their waves would not die away."
            f" It must be at least {LEAST_DAMPING:g}, and {USUAL_DAMPING:g} is usual for soil."
            f" Give damping in these layers: {layers}."
        )


def safe_turn(section: VibrationSection) -> float:
    """How far the absorbing layer at the side may turn.

    Soil on a stiff base carries backward waves near its resonances, whose crests run against their energy.
    Turned further than they are damped, the layer makes them grow, and the result can be several times too
    large.
    """
    return float(TURN_PER_DAMPING * section.media[: len(section.ground.layers), 3].min() + _leak(section))


def absorbing_layers(
    section: VibrationSection, width: float, bottom: float, sides: Array, low: float
) -> list[AbsorbingLayer]:
    wavenumber = 2 * np.pi * low / section.media[:, 2].max()
    first = np.minimum(sides, width / 8)
    turn = float(np.clip(safe_turn(section), *TURNS))
    side = AbsorbingLayer(axis=0, start=width, first=first.min(), wavenumber=wavenumber, turn=turn)
    below = AbsorbingLayer(axis=1, start=bottom, first=first[-1], wavenumber=wavenumber, turn=0.6)
    return [side, below] if section.ground.bedrock else [side]


def _check_size(unknowns: float) -> None:
    check_memory(
        unknowns=unknowns,
        bytes_each=9000 + 16 * MOST_VECTORS,
        most=MOST_UNKNOWNS,
        remedy="Lower the highest frequency, bring the receivers nearer, or put the bedrock higher.",
    )


def _solve_band(
    model: HalfModel,
    layers: Sequence[AbsorbingLayer],
    places: Array,
    applied_at: AppliedAt,
    low: float,
    high: float,
) -> list[Band]:
    solid = reduce(lambda stretched, layer: layer.applied_to(stretched), layers, model.solid)
    density, lame, shear, damping = model.section.media_at(solid.points[..., 1])
    moduli = damped_modulus(lame, damping), damped_modulus(shear, damping)
    stiffness = model.stiffness(solid, *moduli, complex(damped_modulus(1.0, LINING_DAMPING)))
    outer = (model.mesh.nodes > model.mesh.nodes.max(axis=0) - model.mesh.slack).any(axis=1)
    free = model.free(np.stack([outer, outer], axis=1))
    stiffness, mass = (matrix[free][:, free] for matrix in (stiffness, model.mass(solid, density)))
    return list(
        sweep(stiffness, mass, model.load(applied_at)[free], model.readout(places)[:, free], low, high)
    )


def transfer(
    section: VibrationSection,
    *,
    points: Sequence[tuple[float, float]] | Array,
    highest: float,
    lowest: float = LOWEST,
    applied_at: AppliedAt = "invert",
    elements_per_wavelength: float = ELEMENTS_PER_WAVELENGTH,
    progress: Progress | None = None,
) -> Transfer:
    """The steady response to a unit line load, over a range of frequencies.

    The ground is linear, with constant damping and absorbing edges, so nothing limits how long a load may
    last. Each octave has its own mesh.

    Args:
        section: The ground, the tunnel and its lining.
        points: The offset and the depth of each point, in m, outside the tunnel.
        highest: The highest frequency, in Hz.
        lowest: The lowest frequency, in Hz, at least 0.01. It may equal the highest.
        applied_at: Whether the load acts down on the `"invert"`, or outward on the whole `"wall"`.
        elements_per_wavelength: The number of quadratic elements in each layer's shear wavelength at the top
            of a band, from 2 to 50. More are used where Poisson's ratio is above 0.4.
        progress: A function that is called with a line of text as each band begins.

    Returns:
        A `Transfer`. Called with frequencies, it gives the complex displacements in m under 1 kN/m on the
        invert, or 1 kPa on the wall.

    Raises:
        InputError: If the layers have too little damping for their waves to die away, or the model is too
            large.
    """
    Range(at_least=LOWEST, at_most=float(POSITIVE.check("highest", highest))).check("lowest", lowest)
    FINENESS.check("elements_per_wavelength", elements_per_wavelength)
    places = np.array(points, dtype=float).reshape(-1, 2)
    ground = section.ground
    tunnel = section.tunnel
    (NOT_NEGATIVE if ground.bedrock else Range(at_least=0, at_most=ground.thickness)).check(
        "depth of a point", places[:, 1]
    )
    _, vs, vp, _ = section.media.T
    width = max(2 * tunnel.radius, *np.abs(places[:, 0])) + tunnel.radius
    rock = [max(ground.thickness, *places[:, 1]) + tunnel.radius / 2] if ground.bedrock else []
    levels = np.append(ground.boundaries, rock)

    def sides(frequency: float) -> Array:
        # Nearly incompressible elements are too stiff in shear.
        return vs / (elements_per_wavelength * frequency * np.maximum(1, vp / vs / 2.5) ** 0.3)

    # The absorbing strips add about 30 triangles for each side along the edge.
    triangles = np.diff(levels) / sides(highest) * (width / (0.433 * sides(highest)) + 30)
    _check_size(4.3 * triangles.sum())
    _check_damping(section, lowest, highest)
    edges = _band_edges(lowest, highest, vs.min() / (elements_per_wavelength * tunnel.radius))
    bands: list[Band] = []
    for high, low in pairwise(edges):
        mesh = graded_mesh(
            offsets=[0, width], levels=levels, holes=[tunnel], segments=48, largest=sides(high)
        )
        layers = absorbing_layers(section, width, levels[-1], sides(high), low)
        model = HalfModel(section, reduce(lambda grown, layer: layer.added_to(grown), layers, mesh))
        if high == highest:
            # Again, since light damping lengthens the absorbing layer beyond the estimate.
            _check_size(model.size)
            finest = mesh, model.size
        with listening(progress):
            announce(f"Vibration: {low:.3g} to {high:.3g} Hz, {model.size:,} unknowns")
            bands[:0] = _solve_band(model, layers, places, applied_at, low, high)
    return Transfer(places, tuple(bands), finest[0], width, float(levels[-1]), finest[1])
