"""One damped layer on elastic bedrock, shaken at its natural frequency."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import DAMPING, POSITIVE, Real
from tunnelkit.core.result import Result


@dataclass(frozen=True, kw_only=True)
class Resonance(Result):
    """The steady amplitudes of a layer that is shaken at its natural frequency.

    Attributes:
        frequency: Vs/4H, in Hz.
        surface_acceleration: The acceleration of the surface, in m/s².
        surface_displacement: The displacement of the surface relative to the top of the bedrock, in m.
    """

    frequency: Real
    surface_acceleration: Real
    surface_displacement: Real

    KEYS: ClassVar = {"frequency": "Hz", "surface_acceleration": "m/s²", "surface_displacement": "m"}


def resonant_response(
    *,
    thickness: Real,
    density: Real,
    vs: Real,
    damping: Real,
    bedrock_density: Real,
    bedrock_vs: Real,
    bedrock_damping: Real,
    acceleration: Real,
) -> Resonance:
    """One damped layer on elastic rock, shaken at f = Vs/4H (Shiba & Okamoto, section 4).

    Surface/outcrop = 1/(cos kH + iα·sin kH), with `G* = G(1 + 2ih)` and α the ratio of impedances. The soil
    is linear, and the arguments broadcast.

    Args:
        thickness: The layer's thickness H, in m.
        density: Its density, in t/m³.
        vs: Its shear-wave velocity, in m/s.
        damping: Its damping ratio h, as a fraction below 0.5.
        bedrock_density: The rock's density, in t/m³.
        bedrock_vs: The rock's shear-wave velocity, in m/s.
        bedrock_damping: The rock's damping ratio, as a fraction below 0.5.
        acceleration: The amplitude of the harmonic acceleration on the rock's outcrop, in m/s².

    Returns:
        A `Resonance`, with the `frequency` in Hz, the `surface_acceleration` in m/s² and the
        `surface_displacement` in m.
    """
    thickness, vs = POSITIVE.check("thickness", thickness), POSITIVE.check("vs", vs)
    soil = vs * np.sqrt(1 + 2j * DAMPING.check("damping", damping))
    rock = POSITIVE.check("bedrock_vs", bedrock_vs)
    rock = rock * np.sqrt(1 + 2j * DAMPING.check("bedrock_damping", bedrock_damping))
    densities = POSITIVE.check("density", density) / POSITIVE.check("bedrock_density", bedrock_density)
    omega = np.pi * vs / (2 * thickness)
    kh = omega * thickness / soil
    gain = 1 / (np.cos(kh) + 1j * densities * soil / rock * np.sin(kh))
    surface = POSITIVE.check("acceleration", acceleration) * gain
    return Resonance(
        frequency=omega / (2 * np.pi),
        surface_acceleration=np.abs(surface),
        surface_displacement=np.abs(surface * (1 - np.cos(kh))) / omega**2,
    )
