"""The lesson's invented tunnel, in uniform ground."""

from functools import lru_cache

from tunnelkit.fem import Hole
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.vibration import Pipe, VibrationSection, solve_ground
from tunnelkit.vibration.train_ground import TrainGround

PIPE = Pipe(thickness=0.25, youngs_modulus=35e6)


def section(vs: float = 200, vp: float | None = None) -> VibrationSection:
    """A tunnel of 6 m at a depth of 15 m. By default Vp is twice Vs."""
    vp = vp or 2 * vs
    ground = Ground(
        layers=[Layer(thickness=20, density=1.8, vs=vs, vp=vp, damping=0.04)],
        bedrock=Bedrock(density=1.8, vs=vs, vp=vp, damping=0.04),
    )
    return VibrationSection(ground=ground, tunnel=Hole(depth=15, radius=3))


@lru_cache(maxsize=32)
def _solved(vs: float, vp: float | None) -> TrainGround:
    return solve_ground(section(vs, vp), PIPE, [(10, 0)], elements=False)


def solved(vs: float = 200, vp: float | None = None) -> TrainGround:
    """The ground's response at the surface 10 m from the axis, solved by Pipe-in-Pipe alone."""
    # A cache tells a default from the same value given by name, so every value goes to it by position.
    return _solved(vs, vp)
