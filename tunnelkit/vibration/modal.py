"""The paper's own method: the modes of two models with opposite boundaries, stepped exactly and averaged."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from tunnelkit.core.checks import DAMPING, POSITIVE, Array, InputError, Range, Real, check_choice
from tunnelkit.core.result import Caution
from tunnelkit.fem import Mesh, graded_mesh
from tunnelkit.fem.assembly import Matrix
from tunnelkit.fem.memory import check_memory
from tunnelkit.vibration.loads import AppliedAt, LoadHistory
from tunnelkit.vibration.section import HalfModel, VibrationSection

CUT_OFF = 2.2
"""The φ up to which the paper's own examples keep modes."""
MOST_UNKNOWNS = 12_000


def recurrence(*, frequency: Real, damping: Real, time_step: float) -> tuple[Array, Array]:
    """The matrices that step a damped oscillator exactly (Tamura et al., eq. 5).

    The oscillator obeys z̈ + 2hωż + ω²z = f, where f is straight between the steps. The next (z, ż) is a
    times the present (z, ż), plus b times the present and the next f. Any step is stable.

    Args:
        frequency: The natural frequency ω/2π, in Hz. It broadcasts with the damping.
        damping: The damping ratio h, as a fraction from 0 to below 1.
        time_step: The step, in s.

    Returns:
        The matrices a and b, each shaped (2, 2, ...), for time in s and f as a force on each unit of mass.
    """
    w = 2 * np.pi * POSITIVE.check("frequency", frequency)
    h = Range(at_least=0, below=1).check("damping", damping)
    dt = POSITIVE.check("time_step", time_step)
    q = np.sqrt(1 - h**2)
    c, s = np.exp(-h * w * dt) * np.cos(q * w * dt), np.exp(-h * w * dt) * np.sin(q * w * dt) / q
    a11, a12 = c + h * s, s / w
    b12 = (w * dt - 2 * h + 2 * h * c - (1 - 2 * h**2) * s) / (w**3 * dt)
    b22 = (1 - a11) / (w**2 * dt)
    return np.array([[a11, a12], [-(w**2) * a12, c - h * s]]), np.array(
        [[(1 - a11) / w**2 - b12, b12], [a12 - b22, b22]]
    )


def reflection_times(width: float, radius: float, offset: Array, speed: float) -> tuple[Array, Array]:
    """The times at which a boundary's first and second reflections can reach an `offset`.

    Averaging the boundaries cancels the first, but keeps the second.
    """
    echo = (2 * width - radius - offset) / speed
    return echo, echo + 2 * (width - radius) / speed


@dataclass(frozen=True, eq=False)
class Modes:
    """Frequencies in Hz, each mode's share of a unit load, and its value at each output (output, mode)."""

    frequency: Array
    participation: Array
    shapes: Array

    @classmethod
    def of(cls, stiffness: Matrix, mass: Array, load: Array, readout: Matrix, highest: float) -> "Modes":
        """Find the modes up to `highest` Hz, with a lumped `mass`."""
        scale = mass**-0.5
        squares, vectors = scipy.linalg.eigh(
            scale[:, None] * stiffness.toarray() * scale, driver="evd", overwrite_a=True
        )
        if not (kept := squares <= (2 * np.pi * highest) ** 2).any():
            raise InputError(f"the model has no mode below {highest:g} Hz: raise cut_off")
        vectors = scale[:, None] * vectors[:, kept]
        return cls(np.sqrt(squares[kept]) / (2 * np.pi), load @ vectors, readout @ vectors)

    def impulse_response(self, *, damping: float, time_step: float, steps: int) -> Array:
        """Displacement, velocity and acceleration (3, output, step) under a unit triangle that peaks at step
        0.
        """
        a, b = recurrence(frequency=self.frequency, damping=damping, time_step=time_step)
        states = np.empty((steps, 2, len(self.frequency)))
        states[0] = b[:, 1]
        for step in range(1, steps):
            states[step] = (a * states[step - 1]).sum(axis=1) + (step == 1) * b[:, 0]
        w = 2 * np.pi * self.frequency
        moved, speed = states.swapaxes(0, 1)
        acceleration = (np.arange(steps) == 0)[:, None] - 2 * damping * w * speed - w**2 * moved
        return self.shapes * self.participation @ np.array([moved.T, speed.T, acceleration.T])


@dataclass(frozen=True, kw_only=True, eq=False)
class TransientResponse:
    """The motion under a load, in time. Each motion is shaped (output, step).

    Attributes:
        time: The time of each step, in s.
        displacement: The displacement, in m.
        velocity: The velocity, in m/s.
        acceleration: The acceleration, in m/s².
        window: For each output, the time until which the motion is that of endless ground, in s.
        warnings: A warning if the duration runs past any window.
    """

    time: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    window: Array
    warnings: tuple[Caution, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class ModalModel:
    """The modes of two models whose boundaries reflect with opposite signs. Use its `respond`.

    Attributes:
        mesh: The mesh of both.
        first: The modes with boundary I, which holds the normal movement.
        second: The modes with boundary II, which holds the tangential movement.
        echo: When the first reflection can reach each output, in s.
        window: When the second can, which the average does not cancel, in s.
        highest: The frequency up to which modes are kept, in Hz.
    """

    mesh: Mesh
    first: Modes
    second: Modes
    echo: Array
    window: Array
    highest: float

    def respond(
        self, load: LoadHistory, *, damping: float, duration: float, boundary: str | None = None
    ) -> TransientResponse:
        """The motion under a load, as the average of the two models (Tamura et al., eq. 6).

        It is that of endless ground only until each output's window, and warns if the duration is longer.

        Args:
            load: The load, in kN/m on the invert or in kPa on the wall, wherever the model was built to take
                it.
            damping: The damping ratio of every mode, as a fraction below 0.5.
            duration: The time to follow, in s, at the load's own step.
            boundary: `"I"` or `"II"` for that model alone. None is the average.

        Returns:
            A `TransientResponse`, with the `displacement` in m, `velocity` in m/s and `acceleration` in m/s²,
            each shaped (output, step), and each output's `window` in s.
        """
        steps = int(np.ceil(POSITIVE.check("duration", duration) / load.time_step)) + 1
        check_choice("boundary", boundary, ("I", "II", None))
        models = {"I": [self.first], "II": [self.second], None: [self.first, self.second]}[boundary]
        options = {"damping": DAMPING.check("damping", damping), "time_step": load.time_step, "steps": steps}
        impulse = np.mean([modes.impulse_response(**options) for modes in models], axis=0)  # type: ignore[arg-type]
        moved, speed, acceleration = scipy.signal.fftconvolve(impulse, load.values[None, None], axes=2)[
            ..., :steps
        ]
        window = self.echo if boundary else self.window
        late = duration > window.min()
        return TransientResponse(
            time=np.arange(steps, dtype=float) * load.time_step,
            displacement=moved,
            velocity=speed,
            acceleration=acceleration,
            window=window,
            warnings=(Caution("vibration.warning.window", {"window": window.min()}),) if late else (),
        )


def modal_model(
    section: VibrationSection,
    *,
    points: Sequence[tuple[float, float]] | Array,
    width: float,
    highest: float,
    applied_at: AppliedAt = "invert",
    cut_off: float = CUT_OFF,
) -> ModalModel:
    """The model of Tamura et al., whose two opposite boundaries cancel their first reflections.

    The layers lie on a rigid base. The window closes when the fastest wave has run to the tunnel's image
    beyond the boundary, and from there to the point.

    Args:
        section: The ground, with no bedrock, and the tunnel. The layers' own damping is not used.
        points: The offset and the depth of each point, in m. Each has two outputs, right and then down.
        width: From the axis to the side boundary, in m, beyond every point.
        highest: The frequency up to which modes are kept, in Hz.
        applied_at: Whether the load acts down on the `"invert"`, or outward on the whole `"wall"`.
        cut_off: φ = 2πl/λ of a shear wave at the highest frequency, at most π, which sets the spacing l of
            the nodes.

    Returns:
        A `ModalModel`, whose `respond` gives the motion under a load.

    Raises:
        InputError: If the ground has a bedrock, or the model would have more than about 12,000 unknowns.
    """
    if section.ground.bedrock:
        raise InputError("the modal method needs a rigid base: give the ground no bedrock")
    places = np.array(points, dtype=float)
    ground = section.ground
    tunnel = section.tunnel
    _, vs, vp, _ = section.media.T
    Range(above=max(tunnel.radius, *np.abs(places[:, 0]))).check("width", width)
    side = (
        Range(above=0, at_most=np.pi).check("cut_off", cut_off)
        * vs
        / (np.pi * POSITIVE.check("highest", highest))
    )
    unknowns = 4 * width * float((np.diff(ground.boundaries) / (0.433 * side**2)).sum())
    remedy = "Lower highest or width, or solve it in the frequency domain."
    check_memory(unknowns=unknowns, bytes_each=40 * unknowns, most=MOST_UNKNOWNS, remedy=remedy)
    model = HalfModel(
        section,
        graded_mesh(offsets=[0, width], levels=ground.boundaries, holes=[tunnel], segments=20, largest=side),
    )
    density, lame, shear, _ = section.media_at(model.solid.points[..., 1])
    stiffness = model.stiffness(model.solid, lame, shear)
    mass = model.mass(model.solid, density, diagonal=True).diagonal()
    base, edge = model.mesh.on_line(depth=ground.thickness), model.mesh.on_line(offset=width)
    load = model.load(applied_at)
    readout = model.readout(places)

    def modes(*held: bool) -> Modes:
        free = model.free(base[:, None] | np.outer(edge, held))
        return Modes.of(stiffness[free][:, free], mass[free], load[free], readout[:, free], highest)

    echo, window = reflection_times(width, tunnel.radius, np.abs(places[:, 0]).repeat(2), vp.max())
    return ModalModel(
        mesh=model.mesh,
        first=modes(True, False),
        second=modes(False, True),
        echo=echo,
        window=window,
        highest=highest,
    )
