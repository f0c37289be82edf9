"""The tunnel as a beam, softer where its ring joints are pulled open (after Shiba and Kawashima)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import POSITIVE, InputError, Range
from tunnelkit.core.result import Result


@dataclass(frozen=True, kw_only=True)
class Tube(Result):
    """The tunnel as a beam. Its values are those of the whole section.

    Attributes:
        area: The area A, in m².
        inertia: The second moment of area I, in m⁴.
        compression_stiffness: EA, in kN.
        tension_stiffness: EA_t, that of segments and joints together in tension, in kN.
        bending_stiffness: EI_eq, with the joints open on the side in tension, in kN·m².
        neutral_angle: ψ, in degrees. The neutral axis lies r·sin ψ off the centre.
    """

    outer_diameter: float
    area: float
    inertia: float
    youngs_modulus: float
    ring_width: float | None
    joint_stiffness: float | None
    compression_stiffness: float
    tension_stiffness: float
    bending_stiffness: float
    neutral_angle: float

    KEYS: ClassVar = {
        "area": "m²",
        "inertia": "m⁴",
        "compression_stiffness": "kN",
        "tension_stiffness": "kN",
        "bending_stiffness": "kN·m²",
        "neutral_angle": "°",
    }

    @property
    def joint_length(self) -> float:
        """A joint's opening for each unit of tensile strain in the tube, in m.

        It is the joint's share of one ring's stretch.
        """
        return (self.ring_width or 0) * (1 - self.tension_stiffness / self.compression_stiffness)

    @property
    def tension_lever(self) -> float:
        """The distance from the neutral axis to the outer face that is stretched, in m."""
        return self.outer_diameter / 2 * float(1 + np.sin(np.radians(self.neutral_angle)))


def jointed_tube(
    *,
    outer_diameter: float,
    thickness: float,
    youngs_modulus: float,
    area: float | None = None,
    ring_width: float | None = None,
    joint_stiffness: float | None = None,
) -> Tube:
    """The tunnel's stiffness along its axis, with ring joints that open (after Shiba and Kawashima).

    With Ks = EA/ring_width, EA_t = EA/(1 + Ks/Kj), ψ + cot ψ = π(½ + Kj/Ks), and EI_eq = EI·cos³ψ/[cos ψ +
    (π/2 + ψ)·sin ψ]. The bolts stay elastic. Give both `ring_width` and `joint_stiffness`, or neither for a
    continuous tube.

    Args:
        outer_diameter: The lining's outer diameter, in m.
        thickness: The lining's thickness, in m.
        youngs_modulus: Young's modulus of the segments, in kPa.
        area: The area of the whole section, in m². None is that of a solid tube.
        ring_width: The width of one ring along the tunnel, in m.
        joint_stiffness: Kj, the sum of the springs of all the bolts in one ring joint, in kN/m.

    Returns:
        A `Tube`, with its `compression_stiffness` and `tension_stiffness` in kN and its `bending_stiffness`
        in kN·m².
    """
    from scipy.optimize import brentq

    outer = float(POSITIVE.check("outer_diameter", outer_diameter)) / 2
    inner = outer - float(Range(above=0, below=outer).check("thickness", thickness))
    area = float(POSITIVE.check("area", np.pi * (outer**2 - inner**2) if area is None else area))
    modulus = float(POSITIVE.check("youngs_modulus", youngs_modulus))
    inertia = area * (outer**2 + inner**2) / 4
    if (ring_width is None) != (joint_stiffness is None):
        raise InputError("give both ring_width and joint_stiffness, or neither")
    psi = 0.0
    in_tension = 1.0
    if ring_width is not None:
        segment = modulus * area / POSITIVE.check("ring_width", ring_width)
        ratio = float(
            Range(at_least=1e-12).check("Kj/Ks", POSITIVE.check("joint_stiffness", joint_stiffness) / segment)
        )
        psi = brentq(lambda x: np.cos(x) + (x - np.pi * (0.5 + ratio)) * np.sin(x), 0, np.pi / 2, xtol=1e-15)
        in_tension = ratio / (1 + ratio)
    in_bending = np.cos(psi) ** 3 / (np.cos(psi) + (np.pi / 2 + psi) * np.sin(psi))
    return Tube(
        outer_diameter=2 * outer,
        area=area,
        inertia=inertia,
        youngs_modulus=modulus,
        ring_width=ring_width,
        joint_stiffness=joint_stiffness,
        compression_stiffness=modulus * area,
        tension_stiffness=modulus * area * in_tension,
        bending_stiffness=modulus * inertia * in_bending,
        neutral_angle=np.degrees(psi),
    )
