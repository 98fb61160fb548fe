"""The axes and the size of a body or an outline, from its geometry, whatever axes it was written in."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.frame.geometry import cos_deg, sin_deg
from analysis.model.arrays import Floats
from analysis.model.building import Mesh
from ifc_io.entities import UnreadableError
from ifc_io.geometry.meshes import area_vectors
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import axes_along, perpendicular, unit

CACHED_BODIES = 4096
"""Shapes whose measurements are kept. For memory."""
RANK_SHARE = 1e-3
"""An eigenvalue of the faces' normals under this share of the next is round-off: no face looks that way."""
_NARROWING_DEG = (23.6, 8.6, 2.3, 0.57, 0.115)
"""The angles within which a face counts as running along the axis, as the estimate of the axis improves."""
_SAME_NORMAL_DEG = 0.26
"""Tighter than parallel faces, so that the sloping flange of a slight taper cannot turn the section's axes."""
_LARGEST_FACES = 64
"""Only so many are tried as the commonest direction, to save time."""
_NO_AREA_M2, _TIE_BREAK_SHARE = 1e-30, 1e-9
"""The first keeps a collapsed triangle from dividing by zero. End faces count by the second, if nothing else does."""


@dataclass(frozen=True, eq=False)
class Box:
    """Axes as rows, and the body's least and greatest coordinates along them."""

    axes: Floats
    low: Floats
    high: Floats

    @property
    def extents(self) -> Floats:
        return self.high - self.low

    @property
    def sides(self) -> Floats:
        """The extents, the least first."""
        return np.sort(self.extents)


def faces_of(mesh: Mesh) -> tuple[Floats, Floats]:
    """The unit normal and the area of each triangle."""
    vectors = area_vectors(mesh)
    areas = np.sqrt(np.sum(vectors**2, axis=1))
    return vectors / np.maximum(areas, _NO_AREA_M2)[:, None], areas


def sweep_direction(normals: Floats, areas: Floats) -> Floats:
    """The direction along which most of the surface runs. Skew ends, holes and haunches drop out step by step."""
    direction = np.linalg.eigh((normals.T * areas) @ normals)[1][:, 0]
    for angle in _NARROWING_DEG:
        along = np.abs(normals @ direction) < sin_deg(angle)
        values, vectors = np.linalg.eigh((normals.T * (areas * along)) @ normals)
        if values[1] <= RANK_SHARE * values[2]:
            break
        direction = vectors[:, 0]
    return _forwards(direction)


def commonest_normal(normals: Floats, areas: Floats) -> Floats:
    """The direction, either way, in which the most area faces."""
    candidates = normals[np.argsort(-areas.round(9), kind="stable")[:_LARGEST_FACES]]
    totals = (np.abs(candidates @ normals.T) > cos_deg(_SAME_NORMAL_DEG)) @ areas
    return _forwards(candidates[np.argmax(totals.round(9))])


def _forwards(direction: Floats) -> Floats:
    return unit(direction) * float(np.sign(direction[np.argmax(np.abs(direction).round(6))]))


def box_along(mesh: Mesh, direction: Floats) -> Box:
    """The box with its first axis along a direction and its third square to the largest faces beside it."""
    normals, areas = faces_of(mesh)
    beside = areas * (np.abs(normals @ direction) < sin_deg(_NARROWING_DEG[0]))
    axes = axes_along(direction, perpendicular(direction, commonest_normal(normals, beside + _TIE_BREAK_SHARE * areas)))
    points = mesh.vertices @ axes.T
    return Box(axes, points.min(axis=0), points.max(axis=0))


@lru_cache(CACHED_BODIES)
def oriented_box(body: Body) -> Box:
    """The box whose first axis is the direction in which the body's section is swept."""
    normals, areas = faces_of(body.mesh)
    if not areas.sum() > 0:
        raise UnreadableError("it has no surface")
    return box_along(body.mesh, sweep_direction(normals, areas))


def least_rectangle(outline: BaseGeometry) -> tuple[Floats, float, float]:
    """The long side of the least enclosing rectangle as a vector, and the rectangle's length and width."""
    edges = np.diff(shapely.get_coordinates(outline.oriented_envelope)[:3], axis=0)
    lengths = np.hypot(*edges.T)
    return edges[np.argmax(lengths)], lengths.max(), lengths.min()


def diameter_of(outline: BaseGeometry) -> float:
    return 2 * float(shapely.minimum_bounding_radius(outline))


def wall_thickness(outline: BaseGeometry) -> float:
    """Twice the area over the perimeter: the thickness of a thin wall, or half the side of a square."""
    return 2 * outline.area / outline.length
