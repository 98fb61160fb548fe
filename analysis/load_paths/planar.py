"""Geometry on arrays of polygons."""

from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats, Ints

Polygons: TypeAlias = NDArray[Any]

ROUND_OFF_M, ROUND_OFF_M2, ROUND_OFF_SHARE = 1e-6, 1e-7, 1e-6
"""A length, an area or a share below this is numerical round-off."""
COLLINEAR_M = 1e-4
"""A vertex this close to the line of its neighbours is left over from an offset, and is dropped."""
SNAP_GRID_M = 1e-9
"""Overlays snap to this. Without it GEOS can return a whole polygon for two that only share a side."""
FAR_M = 1e4
"""Further than any building reaches: it stands for no limit to a zone."""


def across(direction: Floats) -> Floats:
    """Plan vectors turned a quarter anticlockwise."""
    return np.stack([-direction[..., 1], direction[..., 0]], axis=-1)


def polygons(geometries: Any) -> tuple[Polygons, Ints]:
    """The simple polygons in the geometries, and the index of the geometry that each came from."""
    parts, outer = shapely.get_parts(geometries, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    real = shapely.area(parts) > ROUND_OFF_M2
    return parts[real], outer[inner][real]


def areal(geometry: BaseGeometry) -> BaseGeometry:
    """Without stray lines and points."""
    return shapely.MultiPolygon(list(polygons(geometry)[0]))


def common(first: Any, second: Any) -> Any:
    """The intersection of two geometries, or of arrays of them."""
    return shapely.intersection(first, second, grid_size=SNAP_GRID_M)


def without(first: BaseGeometry, second: BaseGeometry) -> BaseGeometry:
    return areal(shapely.difference(areal(first), areal(second), grid_size=SNAP_GRID_M))


def overlaps(first: Polygons, second: Polygons) -> tuple[Polygons, Ints, Ints]:
    """The pieces that polygons of the two sets have in common, with their indices in each set."""
    i, j = shapely.STRtree(second).query(first)
    a, b = shapely.bounds(first)[i], shapely.bounds(second)[j]
    share_a_box = (np.minimum(a[:, 2:], b[:, 2:]) - np.maximum(a[:, :2], b[:, :2]) > ROUND_OFF_M / 100).all(axis=1)
    order = np.flatnonzero(share_a_box)[np.lexsort((j[share_a_box], i[share_a_box]))]
    i, j = i[order], j[order]
    shapely.prepare(second)
    pieces = first[i]
    cut = ~shapely.covers(second[j], pieces)
    pieces[cut] = common(pieces[cut], second[j[cut]])
    pieces, source = polygons(pieces)
    return pieces, i[source], j[source]


def boxes(along: Floats, u_0: Any, u_1: Any, v_0: Any, v_1: Any) -> Polygons:
    """Rectangles between two distances `along` a direction and two across it."""
    u_0, u_1, v_0, v_1 = np.broadcast_arrays(*np.atleast_1d(u_0, u_1, v_0, v_1))
    return shaped(along, np.stack([u_0, u_1, u_1, u_0], axis=-1), np.stack([v_0, v_0, v_1, v_1], axis=-1))


def shaped(along: Floats, u: Floats, v: Floats) -> Polygons:
    """A polygon for each row of the coordinates `along` a direction and across it."""
    return np.asarray(shapely.polygons(u[..., None] * along + v[..., None] * across(along)))


def extent(geometry: Any, direction: Floats) -> tuple[float, float]:
    """The least and the greatest distance along a direction."""
    distances = shapely.get_coordinates(geometry) @ direction
    return float(distances.min()), float(distances.max())


def extents(pieces: Polygons, directions: Floats) -> tuple[Floats, Floats]:
    """As `extent`, for each piece along one direction or along its own."""
    points, owner = shapely.get_coordinates(pieces, return_index=True)
    distances = (points * np.broadcast_to(directions, (len(pieces), 2))[owner]).sum(axis=1)
    starts = np.searchsorted(owner, np.arange(len(pieces)))
    return np.minimum.reduceat(distances, starts), np.maximum.reduceat(distances, starts)


def integrals(pieces: Polygons, pressures: Floats) -> tuple[Floats, Floats]:
    """The force of a pressure p0 + p1 x + p2 y on each piece, and the point where it acts."""
    centres = shapely.get_coordinates(shapely.centroid(pieces))
    gradients = pressures[:, 1:]
    forces = shapely.area(pieces) * (pressures[:, 0] + (gradients * centres).sum(axis=1))
    if gradients.any():
        moments = np.einsum("nij,nj->ni", _second_moments(pieces, centres), gradients)
        centres += moments / np.where(forces == 0, 1.0, forces)[:, None]
    return forces, centres


def _second_moments(pieces: Polygons, centres: Floats) -> Floats:
    """∫ r rᵀ dA about the centres, summed over the triangles from the centre to each side."""
    rings, piece = shapely.get_rings(shapely.orient_polygons(pieces), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    points = points - centres[piece[ring]]
    side = np.flatnonzero(ring[:-1] == ring[1:])
    a, b = points[side], points[side + 1]
    corners = np.stack([a, b, a + b], axis=1)
    moments = np.zeros((len(pieces), 2, 2))
    np.add.at(moments, piece[ring[side]], np.einsum("n,nki,nkj->nij", (across(a) * b).sum(1) / 24, corners, corners))
    return moments


def united(geometries: Any) -> BaseGeometry:
    return areal(shapely.union_all(polygons(geometries)[0], grid_size=SNAP_GRID_M))


def closed(geometry: BaseGeometry, gap: float) -> BaseGeometry:
    """With gaps narrower than `gap` filled."""
    return _offset(_offset(geometry, gap / 2), -gap / 2)


def opened(geometry: BaseGeometry, width: float) -> BaseGeometry:
    """Without the parts that are narrower than `width`."""
    return areal(common(areal(geometry), _offset(_offset(geometry, -width / 2), width / 2 + ROUND_OFF_M)))


def _offset(geometry: BaseGeometry, distance: float) -> BaseGeometry:
    # GEOS divides by zero, harmlessly, at a mitre between sides that are all but parallel.
    with np.errstate(divide="ignore", invalid="ignore"):
        return areal(shapely.make_valid(geometry.simplify(ROUND_OFF_M).buffer(distance, join_style="mitre")))
