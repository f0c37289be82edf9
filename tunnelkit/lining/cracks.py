"""The width of bending cracks under the permanent loads, in m, each with the terms of its formula."""

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.lining.concrete import STEEL_MODULUS, ConcreteSection
from tunnelkit.lining.curvature import bend
from tunnelkit.lining.shear import tensile_strength

SHRINKAGE = 150e-6
"""ε′csd: what shrinkage and creep add to the bars' strain."""
Terms = dict[str, Array | float]


def _stretched(section: ConcreteSection, moment: Array, axial: Array) -> dict[str, Array]:
    """The stress, clear cover, spacing and area of the bars that pull more, and the compressed depth."""
    assert section.bar_diameter
    found = section.stresses(axial=axial, moment=moment)
    inner = found.inner_steel <= found.outer_steel
    area = np.where(inner, section.inner_steel, section.outer_steel)
    least, most = np.minimum(found.inner_face, found.outer_face), found.concrete
    return {
        "stress": np.maximum(-np.minimum(found.inner_steel, found.outer_steel), 0),
        "cover": np.where(inner, section.inner_cover, section.outer_cover) - section.bar_diameter / 2,
        "spacing": np.pi * section.bar_diameter**2 / 4 / area,
        "area": area,
        "neutral": section.thickness * np.minimum(most / np.maximum(most - least, 1e-9), 1),
    }


def jsce_crack(section: ConcreteSection, strength: float, moment: Array, axial: Array) -> Terms:
    """The crack's width by JSCE, with its terms, for one layer of deformed bars (k₁ = k₃ = 1).

    It is 0 where no bar pulls.
    """
    found = _stretched(section, moment, axial)
    diameter = section.bar_diameter or 0
    quality = 15 / (strength / 1000 + 20) + 0.7
    length = 1.1 * quality * (4 * found["cover"] + 0.7 * (found["spacing"] - diameter))
    width = length * (found["stress"] / STEEL_MODULUS + SHRINKAGE) * (found["stress"] > 0)
    return {**found, "k2": quality, "diameter": diameter, "width": width}


def eurocode_crack(
    section: ConcreteSection, strength: float, modulus: float, moment: Array, axial: Array
) -> Terms:
    """The crack's width by Eurocode 2, section 7.3.4, with its terms, for a long-term load and high-bond
    bars.

    Any fibres are left out, which is cautious.
    """
    found = _stretched(section, moment, axial)
    diameter = section.bar_diameter or 0
    depth = section.thickness
    centre = found["cover"] + diameter / 2
    open_depth = np.maximum(depth - found["neutral"], 1e-6)
    zone = np.minimum(2.5 * centre, np.where(found["neutral"] > 0, open_depth / 3, depth / 2))
    ratio = found["area"] / zone
    mean = tensile_strength(strength, True) / 0.7
    relief = 0.4 * mean / ratio * (1 + STEEL_MODULUS / modulus * ratio)
    strain = np.maximum(found["stress"] - relief, 0.6 * found["stress"]) / STEEL_MODULUS
    close = 3.4 * found["cover"] + 0.8 * np.where(found["neutral"] > 0, 0.5, 1) * 0.425 * diameter / ratio
    length = np.where(found["spacing"] <= 5 * centre, close, 1.3 * open_depth)
    return {**found, "effective": ratio, "length": length, "strain": strain, "width": length * strain}


def fibre_crack(
    section: ConcreteSection, residual: float, modulus: float, moment: Array, axial: Array
) -> Terms:
    """The crack's width in a section with fibres and no bars, with its terms.

    It is the open face's strain times the thickness, with 0.45·f_R1 acting across the crack.
    """
    thickness = section.thickness
    across = 0.45 * residual

    def concrete(strain: Array) -> Array:
        return np.maximum(modulus * strain, -across)

    # The moment rises with the curvature, whose logarithm is found by halving.
    size = np.full(moment.shape, np.log(1e-4 / thickness))
    step = 8.0
    for _ in range(14):
        carried, middle = bend(section, concrete, 1.0, axial, curvature := np.exp(size))
        size = size + step / 2 * np.sign(np.abs(moment) - carried)
        step = step / 2
    strain = np.maximum(curvature * thickness / 2 - middle - across / modulus, 0)
    return {"across": across, "strain": strain, "length": thickness, "width": strain * thickness}
