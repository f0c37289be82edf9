"""The ground's resistance to each Fourier mode of a circular hole."""

from typing import Literal, NamedTuple, get_args

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POISSON, POSITIVE, Array, Real, check_choice

Springs = Literal["coupled", "winkler"]


class SpringConstants(NamedTuple):
    """The ground's springs for one Fourier mode of a hole's wall."""

    direct: Array
    """Kₙ, which ties a traction to the displacement in its own direction, in kPa/m."""
    cross: Array
    """K′ₙ, which ties it to the displacement in the other direction, in kPa/m."""


def ring_springs(
    *, order: Real, radius: Real, shear_modulus: Real, poisson: Real, springs: Springs = "coupled"
) -> SpringConstants:
    """The springs of a circular hole in an infinite elastic solid (Shiba & Okamoto, eq. 6).

    The solid is in plane strain. The numbers broadcast.

    Args:
        order: The number n of the Fourier mode around the hole, from 0.
        radius: The hole's radius, in m.
        shear_modulus: The ground's shear modulus G, in kPa.
        poisson: The ground's Poisson's ratio, from 0 to below 0.5.
        springs: `"coupled"`, or `"winkler"`, which drops K′ₙ and so underestimates the axial force.

    Returns:
        `SpringConstants`, with Kₙ as `direct` and K′ₙ as `cross`, in kPa/m.
    """
    check_choice("springs", springs, get_args(Springs))
    n = NOT_NEGATIVE.check("order", order)
    nu = POISSON.check("poisson", poisson)
    scale = 2 * POSITIVE.check("shear_modulus", shear_modulus) / POSITIVE.check("radius", radius)
    direct = np.where(n >= 2, (2 * n + 1 - 2 * nu * (n + 1)) / (3 - 4 * nu), n + 1)
    cross = np.where((n >= 2) & (springs == "coupled"), (n + 2 - 2 * nu * (n + 1)) / (3 - 4 * nu), 0.0)
    return SpringConstants(scale * direct, scale * cross)
