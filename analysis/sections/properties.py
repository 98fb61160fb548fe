"""Moments of area of a polygon, exact by Green's theorem."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats

BISECTIONS, LEVEL_EDGE_M = 24, 1e-12
"""The first find the plastic neutral axis within 1e-7 of the depth. An edge that rises less is level: round-off."""


class Moments(NamedTuple):
    """About the origin. `wagner` is ∫ z (y² + z²) dA."""

    Iy: float
    Iz: float
    Iyz: float
    wagner: float


def _edges(outline: Polygon) -> tuple[Floats, Floats]:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.orient_polygons(outline))]
    return np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])


def moments(outline: Polygon) -> Moments:
    start, end = _edges(outline)
    places, weights = np.polynomial.legendre.leggauss(3)
    y, z = np.moveaxis(start + (end - start) * (places[:, None, None] + 1) / 2, -1, 0)
    dz = weights[:, None] / 2 * (end - start)[:, 1]
    primitives = (y * z**2, y**3 / 3, y**2 * z / 2, z * y**3 / 3 + y * z**3)
    return Moments(*(float(np.sum(primitive * dz)) for primitive in primitives))


def plastic_modulus(outline: Polygon, across: int) -> float:
    """Wpl for stresses that vary with the coordinate `across`; the centroid must be at the origin."""
    return _halved(outline, across)[1]


def plastic_neutral_axis(outline: Polygon, across: int) -> float:
    """The value of the coordinate `across` that halves the area."""
    return _halved(outline, across)[0]


def _halved(outline: Polygon, across: int) -> tuple[float, float]:
    start, end = _edges(outline)
    u0, u1, v0, v1 = start[:, 1 - across], end[:, 1 - across], start[:, across], end[:, across]
    slope = np.divide(u1 - u0, v1 - v0, out=np.zeros(len(u0)), where=np.abs(v1 - v0) > LEVEL_EDGE_M)

    def above(level: float) -> tuple[Floats, Floats, Floats, Floats]:
        low, high = np.maximum(v0, level), np.maximum(v1, level)
        return u0 + slope * (low - v0), u0 + slope * (high - v0), low, high

    lower, upper, half = float(v0.min()), float(v0.max()), outline.area / 2
    for _ in range(BISECTIONS):
        level = (lower + upper) / 2
        ua, ub, va, vb = above(level)
        lower, upper = (level, upper) if abs((ua + ub) @ (vb - va)) / 2 > half else (lower, level)
    return level, abs(float((ua * (2 * va + vb) + ub * (va + 2 * vb)) @ (vb - va))) / 3
