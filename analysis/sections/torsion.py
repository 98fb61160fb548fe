"""Torsion and warping constants and the shear centre, from Saint-Venant's warping function."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve
from shapely import Polygon

from analysis.model.arrays import Floats, Ints

LEAST_TRIANGLES, MOST_BOUNDARY_POINTS = 150, 400
"""The size of the mesh: accuracy against run time."""
SLIVER_SHARE = 1e-10
"""Of the area. A smaller triangle has its corners in line, and would make the matrix singular."""

# A six-point rule of degree four on the triangle, in area coordinates.
_POINTS = np.array([np.roll([1 - 2 * a, a, a], i) for a in (0.445948490915965, 0.091576213509771) for i in range(3)])
_WEIGHTS = np.repeat([0.223381589678011, 0.109951743655322], 3)
_NEXT = [1, 2, 0]
_VALUES = np.hstack([_POINTS * (2 * _POINTS - 1), 4 * _POINTS * _POINTS[:, _NEXT]])
_CORNER_SLOPES = (4 * _POINTS - 1)[:, :, None] * np.eye(3)
_SIDE_SLOPES = 4 * (_POINTS[:, _NEXT, None] * np.eye(3) + _POINTS[:, :, None] * np.eye(3)[_NEXT])
_SLOPES = np.concatenate([_CORNER_SLOPES, _SIDE_SLOPES], axis=1)


class Torsion(NamedTuple):
    It: float
    Iw: float
    ys: float = 0.0
    zs: float = 0.0


def _with_midpoints(points: Floats, triangles: Ints) -> tuple[Floats, Ints]:
    ends = np.sort(np.stack([triangles, triangles[:, _NEXT]]), axis=0)
    edges, index = np.unique(ends[0] * len(points) + ends[1], return_inverse=True)
    middles = (points[edges // len(points)] + points[edges % len(points)]) / 2
    return np.vstack([points, middles]), np.hstack([triangles, len(points) + index.reshape(-1, 3)])


def _quadratic_mesh(outline: Polygon) -> tuple[Floats, Ints]:
    spacing = max(4 * outline.area / outline.length, outline.length / MOST_BOUNDARY_POINTS)
    pieces = shapely.constrained_delaunay_triangles(shapely.segmentize(outline, spacing))
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    sides = corners[:, 1:] - corners[:, :1]
    corners = corners[np.abs(np.linalg.det(sides)) > SLIVER_SHARE * outline.area]
    points, index = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    points, six = _with_midpoints(points, index.reshape(-1, 3))
    while True:
        points, six = _with_midpoints(points, six[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]].reshape(-1, 3))
        if len(six) >= LEAST_TRIANGLES:
            return points, six


def warping(outline: Polygon) -> Torsion:
    return warping_function(outline)[0]


def warping_function(outline: Polygon) -> tuple[Torsion, float]:
    """The constants, and the greatest sectorial coordinate.

    By quadratic triangles. The shear centre is Trefftz's: the pole that makes the warping least.
    """
    points, six = _quadratic_mesh(outline)
    corners = points[six[:, :3]]
    affine = np.concatenate([np.ones((len(six), 3, 1)), corners], axis=2)
    weight = np.abs(np.linalg.det(affine))[:, None] / 2 * _WEIGHTS
    slopes = _SLOPES @ np.linalg.inv(affine)[:, None, 1:].swapaxes(2, 3)
    y, z = np.moveaxis(_POINTS @ corners, -1, 0)
    blocks = (weight[..., None, None] * slopes @ slopes.swapaxes(2, 3)).sum(axis=1)
    loads = (weight[..., None] * (z[..., None] * slopes[..., 0] - y[..., None] * slopes[..., 1])).sum(axis=1)
    stiffness = coo_array((blocks.ravel(), (np.repeat(six, 6, axis=1).ravel(), np.tile(six, 6).ravel()))).tocsc()
    load = np.bincount(six.ravel(), loads.ravel())
    omega = np.append(0, spsolve(stiffness[1:, 1:], load[1:]))
    root = np.sqrt(weight).ravel()
    plane = np.column_stack([y.ravel(), z.ravel(), np.ones(y.size)]) * root[:, None]
    warp = (omega[six] @ _VALUES.T).ravel() * root
    fit = np.linalg.lstsq(plane, warp)[0]
    torsion_constant = np.sum(weight * (y**2 + z**2)) - load @ omega
    Iw, greatest = np.sum((warp - plane @ fit) ** 2), np.abs(omega - points @ fit[:2] - fit[2]).max()
    return Torsion(float(torsion_constant), float(Iw), float(-fit[1]), float(fit[0])), float(greatest)


def tabulated_torsion_constant(h: float, b: float, tw: float, tf: float, r: float) -> float:
    """It of a rolled I section, by the formula behind the European section tables."""
    bulb = ((r + tw / 2) ** 2 + (r + tf) ** 2 - r**2) / (2 * r + tf)
    plates = 2 / 3 * (b - 0.63 * tf) * tf**3 + (h - 2 * tf) * tw**3 / 3
    return plates + 2 * tw / tf * (0.145 + 0.1 * r / tf) * bulb**4


def three_plates(h: float, b: float, tw: float, tf: float, b2: float, tf2: float, top: float) -> Torsion:
    """An I section without fillets whose +z face is at `top`; the junctions count as El Darwish and Johnston found."""
    torsion_constant = (h - tf - tf2) * tw**3 / 3
    for width, t in ((b, tf), (b2, tf2)):
        ratio = min(tw / t, 1.0)
        junction = max(-0.042 + 0.2204 * ratio - 0.0725 * ratio**2, 0) * (t * (1 + ratio**2 / 4)) ** 4
        torsion_constant += (width - 0.63 * t) * t**3 / 3 + junction
    upper, lower, lever = tf * b**3 / 12, tf2 * b2**3 / 12, h - (tf + tf2) / 2
    share = lower / (upper + lower)
    return Torsion(torsion_constant, upper * share * lever**2, 0.0, top - tf / 2 - share * lever)
