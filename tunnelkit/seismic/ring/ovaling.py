"""A ring in uniform shear: Shiba & Okamoto's approximation, and Wang's and Park's formulae beside it."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tunnelkit.core.checks import FINITE, POISSON, POSITIVE, Real
from tunnelkit.core.result import Result
from tunnelkit.seismic.ring.response import PeakForces
from tunnelkit.seismic.ring.section import RingSection

CONCRETE_POISSON = 0.2


@dataclass(frozen=True, kw_only=True)
class ApproximateForces(PeakForces):
    """The `PeakForces` of Shiba & Okamoto's eq. 29.

    Attributes:
        stiffness_ratio: GR³/6EI.
        interaction: The factor C of eq. 29d.
    """

    stiffness_ratio: Real
    interaction: Real


def approximate_forces(
    *, section: RingSection, shear_modulus: Real, poisson: Real, shear_strain: Real
) -> ApproximateForces:
    """The greatest forces in a ring, by Shiba & Okamoto's approximation (eq. 29).

    It leaves out the change of strain with depth, and is up to 20 % below the series in the paper's range.
    The arguments broadcast.

    Args:
        section: The lining, from `ring_section`.
        shear_modulus: The ground's shear modulus G, in kPa.
        poisson: The ground's Poisson's ratio, from 0 to below 0.5.
        shear_strain: The free field's strain at the axis, as a fraction. Its sign is ignored. In the paper's
            layer it is γ = πUh/(2Hg)·sin(πH/2Hg).

    Returns:
        `ApproximateForces`, with `max_moment` in kN·m/m, and `max_shear` and `max_axial` in kN/m.
    """
    nu = POISSON.check("poisson", poisson)
    strain = np.abs(FINITE.check("shear_strain", shear_strain))
    ratio = (
        POSITIVE.check("shear_modulus", shear_modulus) * section.radius**3 / (6 * section.bending_stiffness)
    )
    interaction = 4 * (1 - nu) * ratio / ((3 - 2 * nu) * ratio + 3 - 4 * nu)
    moment = 3 * section.bending_stiffness * strain * interaction / section.radius
    shear = 2 * moment / section.radius
    return ApproximateForces(
        max_moment=moment,
        max_shear=shear,
        max_axial=shear * (1 + ratio),
        stiffness_ratio=ratio,
        interaction=interaction,
    )


@dataclass(frozen=True, kw_only=True)
class Ovaling(Result):
    """The greatest forces in a thin ring under uniform shear.

    Attributes:
        flexibility_ratio: F, the ground's stiffness over the ring's in bending.
        compressibility_ratio: C, the ground's stiffness over the ring's in compression.
        full_slip: The `PeakForces` with a smooth wall (Wang 1993).
        no_slip: The `PeakForces` with a bonded wall (Park et al. 2009).
    """

    flexibility_ratio: Real
    compressibility_ratio: Real
    lining_poisson: Real
    denominator: Real
    load: Real
    full_slip: PeakForces
    no_slip: PeakForces

    KEYS: ClassVar = {"flexibility_ratio": "", "compressibility_ratio": "", "full_slip": "", "no_slip": ""}


def ovaling_forces(
    *,
    section: RingSection,
    shear_modulus: Real,
    poisson: Real,
    shear_strain: Real,
    lining_poisson: Real = CONCRETE_POISSON,
) -> Ovaling:
    """A thin ring in an infinite solid under uniform shear, by Wang's and Park's formulae.

    The lining is in plane strain, so it is stiffer by 1/(1 − ν_l²) than in Shiba & Okamoto. The shear force
    is 2M/R, since the moment varies as sin 2θ.

    Args:
        section: The lining, from `ring_section`.
        shear_modulus: The ground's shear modulus G, in kPa.
        poisson: The ground's Poisson's ratio, from 0 to below 0.5.
        shear_strain: The free field's shear strain, as a fraction. Its sign is ignored.
        lining_poisson: The lining's Poisson's ratio ν_l.

    Returns:
        An `Ovaling`, whose `full_slip` and `no_slip` each have `max_moment` in kN·m/m, and `max_shear` and
        `max_axial` in kN/m. They broadcast as the arguments do.
    """
    modulus = POSITIVE.check("shear_modulus", shear_modulus)
    nu = POISSON.check("poisson", poisson)
    plane_strain = 1 - POISSON.check("lining_poisson", lining_poisson) ** 2
    r = section.radius
    f = modulus * r**3 * plane_strain / (3 * section.bending_stiffness)
    c = 2 * modulus * r * plane_strain / (section.axial_stiffness * (1 - 2 * nu))
    delta = f * (3 - 2 * nu + (1 - 2 * nu) * c) + c * (2.5 - 8 * nu + 6 * nu**2) + 6 - 8 * nu
    load = 4 * (1 - nu) * modulus * r * np.abs(FINITE.check("shear_strain", shear_strain))
    slipping = load / (2 * f + 5 - 6 * nu)
    bonded = load * (1 + (0.5 - nu) * c) / delta
    return Ovaling(
        flexibility_ratio=f,
        compressibility_ratio=c,
        lining_poisson=lining_poisson,
        denominator=delta,
        load=load,
        full_slip=PeakForces(max_moment=slipping * r, max_shear=2 * slipping, max_axial=slipping),
        no_slip=PeakForces(
            max_moment=bonded * r, max_shear=2 * bonded, max_axial=load * (f + (0.5 - nu) * c + 2) / delta
        ),
    )
