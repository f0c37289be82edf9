"""The closed form for one uniform layer in its first mode: a series of Bessel functions."""

import numpy as np
from scipy.special import jv

from tunnelkit.core.checks import FINITE, POISSON, POSITIVE, Array, Real
from tunnelkit.seismic.ring.limits import position_warnings, strain_warnings
from tunnelkit.seismic.ring.response import RingModes, RingResponse, per_mode
from tunnelkit.seismic.ring.section import RingSection
from tunnelkit.seismic.ring.springs import Springs, ring_springs

LAST_MODE = 14
"""The last mode that is summed.

The Bessel argument is below π/4 for a ring inside the layer, where J₁₂ is already 3e-14.
"""


def _bessel(x: Array) -> Array:
    """Bessel's J of orders −2 to LAST_MODE + 2 along a last axis, by the recurrence, which is stable
    downward.
    """
    values = [jv(LAST_MODE + 2, x), jv(LAST_MODE + 1, x)]
    for n in range(LAST_MODE + 1, 0, -1):
        values.append(2 * n / x * values[-1] - values[-2])
    return np.stack([values[-3], -values[-2], *values[::-1]], axis=-1)


def ring_series(
    *,
    section: RingSection,
    depth: Real,
    ground_thickness: Real,
    shear_modulus: Real,
    poisson: Real,
    surface_displacement: Real,
    springs: Springs = "coupled",
) -> RingResponse:
    """A ring in one uniform layer that moves in its first mode (Shiba & Okamoto, eqs. 19–21).

    The ring is bonded to linear ground and has no inertia. The series holds for a cover of at least one
    diameter, an invert as far above the bedrock and a strain of up to 1 %, and warns otherwise. The numbers
    broadcast.

    Args:
        section: The lining, from `ring_section`.
        depth: The depth of the axis, in m. The tunnel must lie inside the layers.
        ground_thickness: The depth of the rigid bedrock, in m.
        shear_modulus: The ground's shear modulus G, in kPa.
        poisson: The ground's Poisson's ratio, from 0 to below 0.5.
        surface_displacement: Uh, the displacement of the surface to the right, in m.
        springs: `"coupled"`, or `"winkler"`, which drops K′ₙ and so underestimates the axial force.

    Returns:
        A `RingResponse`, with the `moment` in kN·m/m, the `shear` and `axial` force in kN/m and the
        displacements in m at each `angle` in degrees, and their maxima such as `max_moment`.
    """
    depth = POSITIVE.check("depth", depth)
    ground_thickness = POSITIVE.check("ground_thickness", ground_thickness)
    warnings = position_warnings(section=section, depth=depth, ground_thickness=ground_thickness)
    radius = per_mode(section.radius)
    kappa = per_mode(section.kappa)
    modulus = per_mode(POSITIVE.check("shear_modulus", shear_modulus))
    nu = per_mode(POISSON.check("poisson", poisson))
    uh = per_mode(FINITE.check("surface_displacement", surface_displacement))
    rigidity = per_mode(section.axial_stiffness) * kappa

    n = np.arange(LAST_MODE + 1.0)
    direct, cross = ring_springs(order=n, radius=radius, shear_modulus=modulus, poisson=nu, springs=springs)
    b, b_cross = radius**2 * direct / rigidity, radius**2 * cross / rigidity  # eq. 11
    wavenumber = per_mode(np.pi / (2 * ground_thickness))
    x = wavenumber * radius
    level = wavenumber * per_mode(depth)
    bc_x = radius * modulus / rigidity * x  # eq. 19d
    bessel = _bessel(x[..., 0])
    j = {shift: bessel[..., 2 + shift : 2 + shift + len(n)] for shift in (-2, -1, 1, 2)}  # J(n + shift)

    p = uh * (-1) ** np.ceil(n / 2) * np.where(n % 2, np.cos(level), np.sin(level))  # eq. 19c
    f = p * (  # eq. 19b
        (n**2 + n + kappa * (b + b_cross)) * ((b - b_cross) * j[-1] + bc_x * j[-2])
        + (n**2 - n + kappa * (b - b_cross)) * ((b + b_cross) * j[1] - bc_x * j[2])
    )
    # Eq. 19a, with its powers of n gathered so that nothing cancels at n = 1.
    denominator = (n**2 - 1) ** 2 * (n**2 + kappa * b) + (n**2 + 1) * b - 2 * n * b_cross
    w = np.where(n > 0, f / (denominator + kappa * (b**2 - b_cross**2)), 0.0)

    load = p * (b * (j[1] + j[-1]) + b_cross * (j[1] - j[-1]) - bc_x * (j[2] - j[-2]))
    divisor = np.maximum(n, 1) + kappa * b_cross
    v = (kappa * load - (kappa * (n**2 - 1) ** 2 + 1 + kappa * b) * w) / divisor  # eq. 21b
    v = np.where(n > 0, v, p * (j[1] - bc_x / b * j[2]))
    moment = rigidity * (n**2 - 1) * w  # eq. 21c
    tension = (((n**3 + kappa * b_cross) * (n**2 - 1) + n * b - b_cross) * w - n * load) / divisor  # eq. 21e
    return RingResponse(
        modes=RingModes(w, v, moment, shear=n * moment / radius, axial=-rigidity / radius * tension),
        warnings=warnings + strain_warnings(uh * wavenumber * np.sin(level)),
    )
