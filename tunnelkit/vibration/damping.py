"""Three measures of one damping (Tamura et al., section 2(3)): the ratio h, the decay α in 1/m, and Q."""

import numpy as np

from tunnelkit.core.checks import NOT_NEGATIVE, POSITIVE, Range, Real


def attenuation(*, damping: Real, wavelength: Real) -> Real:
    """The decay of a wave with distance that goes with a damping ratio.

    α = 2πh/(λ·√(1 − h²)), so that a wave falls as exp(−αr) apart from its spreading (Tamura et al., section
    2(3)). The arguments broadcast.

    Args:
        damping: The damping ratio h, as a fraction from 0 to below 1.
        wavelength: The wavelength λ, in m.

    Returns:
        α, in 1/m.
    """
    damping = Range(at_least=0, below=1).check("damping", damping)
    return 2 * np.pi * damping / (POSITIVE.check("wavelength", wavelength) * np.sqrt(1 - damping**2))


def damping_from_attenuation(*, attenuation: Real, wavelength: Real) -> Real:
    """The damping ratio that goes with a wave's decay with distance.

    h = 1/√(1 + (2π/αλ)²) (Tamura et al., section 2(3)). The arguments broadcast.

    Args:
        attenuation: α, in 1/m, where the wave falls as exp(−αr) apart from its spreading.
        wavelength: The wavelength λ, in m.

    Returns:
        h, as a fraction.
    """
    decay = NOT_NEGATIVE.check("attenuation", attenuation) * POSITIVE.check("wavelength", wavelength)
    return decay / np.hypot(decay, 2 * np.pi)


def quality_factor(*, damping: Real) -> Real:
    """The quality factor Q = √(1 − h²)/2h (Tamura et al., section 2(3)).

    Args:
        damping: The damping ratio h, as a fraction above 0 and below 1. It may be an array.

    Returns:
        Q, which has no unit.
    """
    damping = Range(above=0, below=1).check("damping", damping)
    return np.sqrt(1 - damping**2) / (2 * damping)


def damping_from_quality(*, quality_factor: Real) -> Real:
    """The damping ratio h = 1/√(1 + 4Q²) (Tamura et al., section 2(3)).

    Args:
        quality_factor: Q, above 0. It may be an array.

    Returns:
        h, as a fraction.
    """
    return 1 / np.hypot(1, 2 * POSITIVE.check("quality_factor", quality_factor))
