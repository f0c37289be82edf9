"""The ring in any free field: equilibrium solved one Fourier mode at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tunnelkit.core.checks import FINITE, POISSON, POSITIVE, Array, Real
from tunnelkit.core.result import Caution
from tunnelkit.seismic.ring.response import MAXIMA, POINTS, RingModes, RingResponse, per_mode
from tunnelkit.seismic.ring.section import RingSection
from tunnelkit.seismic.ring.springs import SpringConstants, Springs, ring_springs

Profile = Callable[[Array], Real]

MODES = POINTS // 2
"""The number of modes.

Many are needed, since a layer boundary kinks U(z), and the forces beside the kink converge only as 1/n.
"""
SAMPLES = 8 * MODES
TOLERANCE = 0.005


class FreeFieldModes(NamedTuple):
    """w_gn, v_gn in m and σ_gn, τ_gn in kPa, with n along the last axis (eq. 7)."""

    inward: Array
    tangential: Array
    normal_stress: Array
    shear_stress: Array


@dataclass(frozen=True, kw_only=True)
class ModalResponse(RingResponse):
    """A `RingResponse` with the loads and the springs of each Fourier mode.

    Attributes:
        loads: The free field's displacements in m and stresses in kPa on the ring, by mode (eq. 7).
        springs: The springs of each mode, in kPa/m.
    """

    loads: FreeFieldModes
    springs: SpringConstants


def _free_field_modes(radius: Array, depth: Array, displacement: Profile, stress: Profile) -> FreeFieldModes:
    theta = np.linspace(0, 2 * np.pi, SAMPLES, endpoint=False)
    z = depth - radius * np.cos(theta)
    u, tau = FINITE.check("displacement", displacement(z)), FINITE.check("shear_stress", stress(z))
    weight = np.where(np.arange(MODES) == 0, 1, 2) / SAMPLES
    w, v, normal, shear = (  # eqs. 16 and 17
        weight * np.fft.rfft(around)[..., :MODES]
        for around in (
            -u * np.sin(theta),
            u * np.cos(theta),
            -tau * np.sin(2 * theta),
            tau * np.cos(2 * theta),
        )
    )
    return FreeFieldModes(-w.imag, v.real, -normal.imag, shear.real)


def _solve_modes(section: RingSection, loads: FreeFieldModes, springs: SpringConstants) -> RingModes:
    """Solve eqs. 8d and 8e with eq. 9 put in and divided by R, which are a symmetric 2×2 system
    in wₙ and vₙ.
    """
    n = np.arange(MODES, dtype=float)
    radius = per_mode(section.radius)
    stretch = per_mode(section.axial_stiffness) / radius**2
    bend = stretch * per_mode(section.kappa) * (n**2 - 1) ** 2
    k, k_cross = springs
    normal = loads.normal_stress + k * loads.inward + k_cross * loads.tangential
    shear = loads.shear_stress + k * loads.tangential + k_cross * loads.inward
    ww, wv, vv = bend + stretch + k, n * stretch + k_cross, n**2 * stretch + k
    # ww·vv − wv², expanded: its two greatest terms cancel.
    determinant = bend * vv + stretch * ((n**2 + 1) * k - 2 * n * k_cross) + k**2 - k_cross**2
    w, v = (vv * normal - wv * shear) / determinant, (ww * shear - wv * normal) / determinant
    moment = per_mode(section.axial_stiffness * section.kappa) * (n**2 - 1) * w
    axial = radius * (normal - k * w - k_cross * v) - n**2 * moment / radius
    return RingModes(w, v, moment, n * moment / radius, axial)


def _convergence_warnings(modes: RingModes, noise: Real) -> tuple[Caution, ...]:
    """Warn if the series has not converged.

    With an error of 1/n, what the upper half of the modes adds is also what is still missing.
    """
    whole = RingResponse(modes=modes)
    half = RingResponse(modes=RingModes(*(values[..., : MODES // 2] for values in modes)))
    change = max(
        float(np.max(abs(getattr(whole, key) - getattr(half, key)) / (getattr(whole, key) + noise)))
        for key in MAXIMA
    )
    return (Caution("ring.warning.unconverged", {"change": 100 * change}),) if change > TOLERANCE else ()


def ring_response(
    *,
    section: RingSection,
    depth: Real,
    shear_modulus: Real,
    poisson: Real,
    displacement: Profile,
    shear_stress: Profile,
    springs: Springs = "coupled",
) -> ModalResponse:
    """A ring under any horizontal free field, solved mode by mode (Shiba & Okamoto, eqs. 7–13).

    The ring is bonded and has no inertia. The springs are those of an infinite solid; the distances to the
    surface and the bedrock are checked by `analyse_ring`, which knows the ground. It warns if the modes have
    not converged to 0.5 %. The numbers broadcast.

    Args:
        section: The lining, from `ring_section`.
        depth: The depth of the axis, in m, greater than the outer radius.
        shear_modulus: The ground's shear modulus G, in kPa.
        poisson: The ground's Poisson's ratio, from 0 to below 0.5.
        displacement: A function from an array of depths in m to the free field's U(z), in m to the right.
        shear_stress: A function from the same depths to τ = −G·dU/dz, in kPa. It is positive where the ground
            above has moved further to the right.
        springs: `"coupled"`, or `"winkler"`, which drops K′ₙ and so underestimates the axial force.

    Returns:
        A `ModalResponse`, with the `moment` in kN·m/m, the `shear` and `axial` force in kN/m and the
        displacements in m at each `angle` in degrees, and their maxima such as `max_moment`.
    """
    depth = POSITIVE.check("depth", depth)
    POSITIVE.check("depth − outer radius", depth - section.outer_radius)
    radius = per_mode(section.radius)
    constants = ring_springs(
        order=np.arange(MODES, dtype=float),
        radius=radius,
        shear_modulus=per_mode(POSITIVE.check("shear_modulus", shear_modulus)),
        poisson=per_mode(POISSON.check("poisson", poisson)),
        springs=springs,
    )
    loads = _free_field_modes(radius, per_mode(depth), displacement, shear_stress)
    modes = _solve_modes(section, loads, constants)
    # A rigid movement leaves forces that are rounding alone, and their change means nothing.
    noise = 1e-9 * constants.direct[..., 0] * np.abs(loads.tangential).max(axis=-1) + np.finfo(float).tiny
    warnings = _convergence_warnings(modes, noise)
    return ModalResponse(modes=modes, loads=loads, springs=constants, warnings=warnings)
