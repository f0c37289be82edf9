"""The shear capacity of a metre's width of concrete segment. The codes' formulae are in N and mm."""

from dataclasses import replace

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.lining.concrete import Capacity
from tunnelkit.lining.factors import Factors


def tensile_strength(strength: float, eurocode: bool) -> float:
    """The characteristic tensile strength of concrete from its f′ck, both in kPa."""
    return 1000 * (0.7 * 0.3 if eurocode else 0.23) * (strength / 1000) ** (2 / 3)


def _tension_side(capacity: Capacity, moment: Array) -> tuple[Array, Array]:
    """The effective depth in mm, and the ratio of the stretched bars."""
    section = capacity.section
    inner = moment >= 0
    depth = section.thickness - np.where(inner, section.inner_cover, section.outer_cover)
    return 1000 * depth, np.where(inner, section.inner_steel, section.outer_steel) / depth


def jsce_shear(capacity: Capacity, factors: Factors, moment: Array, axial: Array) -> dict[str, Array | float]:
    """V_yd = V_cd + V_sd in kN/m, as `resisted`, with its terms."""
    section = capacity.section
    depth, ratio = _tension_side(capacity, moment)
    strength = min(0.2 * (capacity.design_strength / 1000) ** (1 / 3), 0.72)
    pure = np.where(moment >= 0, *np.abs(replace(capacity, member_factor=1).moments(np.zeros(1))))
    closing = axial * section.thickness / 6 / pure
    terms = {
        "beta_d": np.minimum((1000 / depth) ** 0.25, 1.5),
        "beta_p": np.minimum(np.cbrt(100 * ratio), 1.5),
        "beta_n": np.clip(1 + np.where(axial >= 0, 2, 4) * closing, 0, factors.thrust_gain),
    }
    on_concrete, on_steel = factors.shear * factors.importance, capacity.member_factor
    concrete = np.prod(list(terms.values()), axis=0) * strength * depth / on_concrete
    stress = min(capacity.design_yield / 1000, 400)
    steel = section.shear_steel * stress * depth / 1.15 / on_steel
    values = {
        "fvcd": strength,
        "d": depth,
        "Vc": concrete,
        "Vs": steel,
        "fw": stress,
        "pw": section.shear_steel,
    }
    return {**terms, **values, "on_concrete": on_concrete, "on_steel": on_steel, "resisted": concrete + steel}


def eurocode_shear(
    capacity: Capacity, factors: Factors, moment: Array, axial: Array
) -> dict[str, Array | float]:
    """V_Rd in kN/m, as `resisted`: eq. 6.2 with the Model Code's term for fibres, or struts at 45°."""
    section = capacity.section
    depth, ratio = _tension_side(capacity, moment)
    fck, fcd = capacity.concrete_strength / 1000, capacity.design_strength / 1000
    size = np.minimum(1 + np.sqrt(200 / depth), 2)
    thrust = np.minimum(axial / section.thickness / 1000, 0.2 * fcd)
    fibres = 1 + 7.5 * capacity.residual_strength / 3 / tensile_strength(capacity.concrete_strength, True)
    by_bars = 0.18 / capacity.concrete_factor * size * np.cbrt(100 * np.minimum(ratio, 0.02) * fibres * fck)
    least = 0.035 * size**1.5 * np.sqrt(fck)
    concrete = np.maximum(np.maximum(by_bars, least) + 0.15 * thrust, 0) * depth
    struts = 0.6 * (1 - fck / 250) * fcd / 2
    steel = 0.9 * depth * min(section.shear_steel * capacity.design_yield / 1000, struts)
    factor = factors.shear * factors.importance
    values = {
        "k": size,
        "rho": np.minimum(ratio, 0.02),
        "fibres": fibres,
        "fck": fck,
        "gamma": capacity.concrete_factor,
    }
    values |= {
        "by_bars": by_bars,
        "least": least,
        "v": np.maximum(by_bars, least),
        "thrust": thrust,
        "d": depth,
    }
    return {
        **values,
        "Vc": concrete,
        "Vs": steel,
        "factor": factor,
        "resisted": np.maximum(concrete, steel) / factor,
    }
