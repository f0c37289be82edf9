"""Quadratic shape functions and Gauss rules, on the triangle and on the line."""

from functools import cache

import numpy as np

from tunnelkit.core.checks import Array

CORNER_SHAPES = np.vstack([np.eye(3), (np.eye(3) + np.roll(np.eye(3), 1, axis=1)) / 2])
"""A linear field at a triangle's six nodes, from that at its corners."""


def triangle_shapes(local: Array) -> tuple[Array, Array]:
    """Values (point, node) and gradients (point, node, direction) at local coordinates (point, 2)."""
    from skfem import ElementTriP2

    values, gradients = zip(*(ElementTriP2().lbasis(local.T, node) for node in range(6)), strict=True)
    return np.array(values).T, np.array(gradients).transpose(2, 0, 1)


@cache
def triangle_rule(degree: int = 4) -> tuple[Array, Array, Array]:
    """Weights, values and gradients. The default's six points are exact for a straight triangle's mass."""
    from skfem import ElementTriP2
    from skfem.quadrature import get_quadrature

    local, weights = get_quadrature(ElementTriP2(), degree)
    return weights, *triangle_shapes(local.T)


@cache
def line_rule(points: int) -> tuple[Array, Array, Array]:
    """Weights, values and slopes (point, node) of a side's first, middle and last node, on −1 to 1."""
    s, weights = np.polynomial.legendre.leggauss(points)
    values = np.stack([s * (s - 1) / 2, 1 - s**2, s * (s + 1) / 2], axis=1)
    return weights, values, np.stack([s - 0.5, -2 * s, s + 0.5], axis=1)
