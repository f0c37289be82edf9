"""The lining as a curved beam, one metre long."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import POSITIVE, Range, Real
from tunnelkit.core.result import Result


@dataclass(frozen=True, kw_only=True)
class RingSection(Result):
    """One metre of lining as a curved beam of uniform stiffness.

    Attributes:
        radius: The radius R of the centroid, in m.
        thickness: The thickness h, in m.
        youngs_modulus: Young's modulus E, in kPa.
        area: The area A, in m²/m.
        inertia: The second moment of area I, without η, in m⁴/m.
        rigidity_ratio: η, the share of the bending stiffness that the joints leave.
        kappa: The curved beam's section factor κ, which includes η.
    """

    radius: Real
    thickness: Real
    youngs_modulus: Real
    area: Real
    inertia: Real
    rigidity_ratio: Real
    kappa: Real

    KEYS: ClassVar = {"radius": "m", "area": "m²/m", "inertia": "m⁴/m", "kappa": ""}

    @property
    def outer_radius(self) -> Real:
        return self.radius + self.thickness / 2

    @property
    def axial_stiffness(self) -> Real:
        """The axial stiffness EA, in kN/m."""
        return self.youngs_modulus * self.area

    @property
    def bending_stiffness(self) -> Real:
        """The bending stiffness η·EI, in kN·m²/m."""
        return self.rigidity_ratio * self.youngs_modulus * self.inertia


def ring_section(
    *,
    outer_diameter: Real,
    thickness: Real,
    youngs_modulus: Real,
    area: Real | None = None,
    inertia: Real | None = None,
    rigidity_ratio: Real = 1.0,
) -> RingSection:
    """The lining as a ring of uniform stiffness, with its centroid at mid-thickness.

    A solid rectangle has κ = (R/h)·ln[(2R + h)/(2R − h)] − 1 (Shiba & Okamoto, eq. 1). With `area` or
    `inertia` given, κ = I/(A·R²) (eq. 28). The arguments broadcast.

    Args:
        outer_diameter: The lining's outer diameter, in m.
        thickness: The thickness h, in m, less than half of the diameter.
        youngs_modulus: Young's modulus of the segments, in kPa.
        area: The area of a ribbed section, in m²/m. None is that of a solid one, h.
        inertia: Its second moment of area, in m⁴/m. None is that of a solid one, h³/12.
        rigidity_ratio: η, above 0 and at most 1, by which the joints lower the bending stiffness and so κ.

    Returns:
        A `RingSection`, with the centroid's `radius` in m, `kappa`, the `axial_stiffness` in kN/m and the
        `bending_stiffness` in kN·m²/m.
    """
    outer_diameter = POSITIVE.check("outer_diameter", outer_diameter)
    thickness = POSITIVE.check("thickness", thickness)
    Range(below=0.5).check("thickness / outer_diameter", thickness / outer_diameter)
    rigidity_ratio = Range(above=0, at_most=1).check("rigidity_ratio", rigidity_ratio)
    radius = (outer_diameter - thickness) / 2
    solid = area is None and inertia is None
    area = POSITIVE.check("area", thickness if area is None else area)
    inertia = POSITIVE.check("inertia", thickness**3 / 12 if inertia is None else inertia)
    slenderness = thickness / (2 * radius)
    kappa = np.arctanh(slenderness) / slenderness - 1 if solid else inertia / (area * radius**2)
    return RingSection(
        radius=radius,
        thickness=thickness,
        youngs_modulus=POSITIVE.check("youngs_modulus", youngs_modulus),
        area=area,
        inertia=inertia,
        rigidity_ratio=rigidity_ratio,
        kappa=rigidity_ratio * kappa,
    )
