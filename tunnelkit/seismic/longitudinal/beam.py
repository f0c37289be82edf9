"""An endless tube on springs whose far ends follow a travelling wave. Forces are of the whole section."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import POSITIVE, Real
from tunnelkit.core.result import Result
from tunnelkit.seismic.longitudinal.travelling import TravellingWave
from tunnelkit.seismic.longitudinal.tube import Tube


@dataclass(frozen=True, kw_only=True)
class AxialForces(Result):
    """The greatest axial forces in the whole section under a wave. Both are positive.

    Attributes:
        wave: The wave.
        spring: The ground's axial spring, in kPa.
        compression: The greatest compression, in kN.
        tension: The greatest tension, in kN.
        opening: The opening of a ring joint under that tension, in m.
        linear_compression: The force in a tube that had its stiffness in compression throughout, in kN.
        linear_tension: The force in a tube that had its stiffness in tension throughout, in kN.
        tension_phase: How far the tension reaches to each side of its peak, in radians of the wave.
    """

    wave: TravellingWave
    spring: Real
    linear_compression: Real
    linear_tension: Real
    tension_phase: Real
    compression: Real
    tension: Real
    opening: Real

    KEYS: ClassVar = {"wave": "", "spring": "kPa", "compression": "kN", "tension": "kN", "opening": "m"}


def _sech(x: Real) -> Real:
    return 2 * np.exp(-x) / (1 + np.exp(-2 * x))


def axial_forces(*, tube: Tube, wave: TravellingWave, spring: Real) -> AxialForces:
    """The greatest axial forces in an endless tube on springs, under a travelling wave.

    A linear tube takes 1/(1 + EA·k²/K_A) of the ground's strain. A jointed one is stiff where pushed and soft
    where pulled; N″/K_A = N/EA − ε·cos kx is solved in each zone, and N = 0 and its slope join them.

    The springs never slip; see `slipping_forces` for that. The wave and the spring broadcast.

    Args:
        tube: The tunnel's stiffnesses, from `jointed_tube`.
        wave: The ground's wave.
        spring: K_A, the ground's axial spring for each metre of tunnel, in kPa.

    Returns:
        `AxialForces`, with the `compression` and the `tension` of the whole section in kN, and a joint's
        `opening` in m.
    """
    from scipy.optimize.elementwise import find_root

    spring = POSITIVE.check("spring", spring)
    k = wave.wavenumber
    # λ/k, with λ = √(K_A/EA).
    pushed, pulled = (np.sqrt(spring / ea) / k for ea in (tube.compression_stiffness, tube.tension_stiffness))
    per_strain_c, per_strain_t = (
        tube.compression_stiffness / (1 + pushed**-2),
        tube.tension_stiffness / (1 + pulled**-2),
    )

    def kink(phase: Real, c: Real, t: Real, ratio: Real) -> Real:
        sin, cos = np.sin(phase), np.cos(phase)
        return sin - c * cos * np.tanh(c * (np.pi - phase)) - ratio * (sin + t * cos * np.tanh(t * phase))

    phase = find_root(kink, (0, np.pi / 2 + 1e-6), args=(pushed, pulled, per_strain_t / per_strain_c)).x[()]
    tension = wave.strain * per_strain_t * (1 - np.cos(phase) * _sech(pulled * phase))
    return AxialForces(
        wave=wave,
        spring=spring,
        linear_compression=wave.strain * per_strain_c,
        linear_tension=wave.strain * per_strain_t,
        tension_phase=phase,
        compression=wave.strain * per_strain_c * (1 + np.cos(phase) * _sech(pushed * (np.pi - phase))),
        tension=tension,
        opening=tension / tube.tension_stiffness * tube.joint_length,
    )


@dataclass(frozen=True, kw_only=True)
class BendingForces(Result):
    """The greatest forces of bending in the whole section under a wave.

    Attributes:
        wave: The wave.
        spring: The ground's transverse spring, in kPa.
        transfer: The share of the ground's curvature that the tube takes.
        moment: The greatest moment, in kN·m.
        shear: The greatest shear force, in kN.
        opening: The opening of a ring joint at the stretched face, in m.
    """

    wave: TravellingWave
    spring: Real
    transfer: Real
    moment: Real
    shear: Real
    opening: Real

    KEYS: ClassVar = {"wave": "", "spring": "kPa", "moment": "kN·m", "shear": "kN", "opening": "m"}


def bending_forces(*, tube: Tube, wave: TravellingWave, spring: Real) -> BendingForces:
    """The greatest moment and shear in an endless tube on springs, under a travelling wave.

    M = EI·λ/(1 + EI·k⁴/K_B) and Q = M·k, where λ is the ground's curvature and k the wavenumber. The tube is
    a slender beam, so the wave should be at least three diameters long. The wave and the spring broadcast.

    Args:
        tube: The tunnel's stiffnesses, from `jointed_tube`.
        wave: The ground's wave.
        spring: K_B, the ground's transverse spring for each metre of tunnel, in kPa.

    Returns:
        `BendingForces`, with the whole section's `moment` in kN·m and `shear` in kN, and a joint's `opening`
        in m.
    """
    spring = POSITIVE.check("spring", spring)
    transfer = 1 / (1 + tube.bending_stiffness * wave.wavenumber**4 / spring)
    curvature = transfer * wave.strain_gradient
    return BendingForces(
        wave=wave,
        spring=spring,
        transfer=transfer,
        moment=tube.bending_stiffness * curvature,
        shear=tube.bending_stiffness * curvature * wave.wavenumber,
        opening=curvature * tube.tension_lever * tube.joint_length,
    )
