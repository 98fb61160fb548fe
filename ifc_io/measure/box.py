"""The natural axes of a body, found from its faces so that they do not depend on how it was written."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.building import Mesh
from ifc_io.entities import UnreadableError
from ifc_io.geometry.meshes import area_vectors
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import axes_along, perpendicular, unit

REMEMBERED = 4096
"""Bodies whose measurements are kept."""
_NARROWING = (0.4, 0.15, 0.04, 0.01, 0.002)
"""Sines of the angles within which a face counts as running along the axis, as the estimate improves."""
_PARALLEL = 0.99999
_LARGEST_FACES = 64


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
    def centre(self) -> Floats:
        return (self.low + self.high) / 2 @ self.axes


def faces_of(mesh: Mesh) -> tuple[Floats, Floats]:
    """The unit normal and the area of each triangle."""
    vectors = area_vectors(mesh)
    areas = np.sqrt(np.sum(vectors**2, axis=1))
    return vectors / np.maximum(areas, 1e-30)[:, None], areas


def sweep_direction(normals: Floats, areas: Floats) -> Floats:
    """The direction along which most of the surface runs. Skew ends, holes and haunches drop out step by step."""
    direction = np.linalg.eigh((normals.T * areas) @ normals)[1][:, 0]
    for sine in _NARROWING:
        along = np.abs(normals @ direction) < sine
        values, vectors = np.linalg.eigh((normals.T * (areas * along)) @ normals)
        if values[1] <= 1e-3 * values[2]:
            break
        direction = vectors[:, 0]
    return _forwards(direction)


def commonest_normal(normals: Floats, areas: Floats) -> Floats:
    """The direction, either way, in which the most area faces."""
    candidates = normals[np.argsort(-areas.round(9), kind="stable")[:_LARGEST_FACES]]
    totals = (np.abs(candidates @ normals.T) > _PARALLEL) @ areas
    return _forwards(candidates[np.argmax(totals.round(9))])


def _forwards(direction: Floats) -> Floats:
    return unit(direction) * float(np.sign(direction[np.argmax(np.abs(direction).round(6))]))


def box_along(mesh: Mesh, direction: Floats) -> Box:
    """The box with its first axis along a direction and its third square to the largest faces beside it."""
    normals, areas = faces_of(mesh)
    beside = areas * (np.abs(normals @ direction) < _NARROWING[0])
    return _box(mesh, axes_along(direction, perpendicular(direction, commonest_normal(normals, beside + 1e-9 * areas))))


def _box(mesh: Mesh, axes: Floats) -> Box:
    points = mesh.vertices @ axes.T
    return Box(axes, points.min(axis=0), points.max(axis=0))


@lru_cache(REMEMBERED)
def natural_box(body: Body) -> Box:
    """The box whose first axis is the direction in which the body's section is swept."""
    normals, areas = faces_of(body.mesh)
    if not areas.sum() > 0:
        raise UnreadableError("it has no surface")
    return box_along(body.mesh, sweep_direction(normals, areas))
