"""A body measured as one or more flat panels."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Bools, Floats
from ifc_io.geometry import meshes
from ifc_io.geometry.solids import Body, fused
from ifc_io.geometry.vectors import axes_along, matrix_of
from ifc_io.measure.box import REMEMBERED, commonest_normal, faces_of, natural_box
from ifc_io.measure.slices import sliced_naturally

_FACING = 0.9999
_COPLANAR = 2e-3
_ONE_PLANE = 0.7
"""A body is one panel if one plane holds this share of the faces on that side."""
_FILLED = (0.15, 1.15)
"""The volume over area times thickness: less for a ribbed unit, more for a panel with an upstand."""
_SMALLEST_PART = 0.01
"""As a share of the whole area."""
_DEEPEST_DECK = 0.25
"""A body no deeper is one panel however it is folded."""
_MOST_PLANES = 200
_STEEPEST_WALL = 0.7
_STEEPEST_ROOF = 0.1
"""Both as the rise of a face's normal."""


@dataclass(frozen=True, eq=False)
class Flat:
    """The first of `axes` (rows) is the normal. The middle plane is at `level` along it, `outline` in the other two."""

    axes: Floats
    level: float
    outline: Polygon
    thickness: float


@dataclass(frozen=True, eq=False)
class Flats:
    """`solid_thickness` is the volume over the area, which is less than the thickness of a hollow or ribbed unit."""

    parts: tuple[Flat, ...]
    solid_thickness: float

    @property
    def area(self) -> float:
        return sum(part.outline.area for part in self.parts)


def volume_of(body: Body) -> float:
    if any(body.cutters()):
        return sliced_naturally(body).volume
    return sum(meshes.volume(solid.mesh) for solid in body.solids)


def shadow(body: Body, axes: Floats, faces: Bools | None = None) -> BaseGeometry:
    """The outline, in the last two axes, of the faces that look along the first; or of the given faces."""
    mesh = body.mesh
    if faces is None:
        faces = faces_of(mesh)[0] @ axes[0] > 1e-3
    corners = (mesh.vertices @ axes[1:].T)[mesh.triangles[faces]]
    return fused([shapely.union_all(shapely.make_valid(shapely.polygons(corners)), grid_size=1e-7)]).simplify(1e-5)


@lru_cache(REMEMBERED)
def as_flats(body: Body, up: tuple[float, ...] | None = None, upright: bool = False) -> Flats:
    """Given the upward direction, the panels lie under the upper faces, or if `upright` between the side faces."""
    normals, areas = faces_of(body.mesh)
    across = None if upright else up
    eligible = areas
    if up:
        rise = normals @ up
        facing = np.abs(rise) < _STEEPEST_WALL if upright else rise > _STEEPEST_ROOF
        eligible = areas * facing if areas[facing].sum() > 0.05 * areas.sum() else areas
    normal = commonest_normal(normals, eligible)
    normal = -normal if across and normal @ across < 0 else normal
    whole = _whole(body, axes_along(normal, natural_box(body).axes[0]))
    solid = volume_of(body)
    area = sum(part.outline.area for part in whole)
    planes = _planes(body, eligible)
    if area and (np.ptp(body.mesh.vertices @ normal) < _DEEPEST_DECK or _is_one_plane(whole, areas[planes[0]], solid)):
        return Flats(whole, solid / area)
    thickness = float(solid / (eligible.sum() if across else eligible.sum() / 2))
    parts = _folded(body, planes, thickness)
    area = sum(part.outline.area for part in parts)
    return Flats(parts, solid / area) if parts else Flats(whole, thickness)


def _is_one_plane(whole: tuple[Flat, ...], largest_plane: Floats, volume: float) -> bool:
    area = sum(part.outline.area for part in whole)
    filled = volume / (area * whole[0].thickness)
    return bool(largest_plane.sum() > _ONE_PLANE * area and _FILLED[0] < filled < _FILLED[1])


def _whole(body: Body, axes: Floats) -> tuple[Flat, ...]:
    """The body as one plane, between the outermost of its large faces."""
    normals, areas = faces_of(body.mesh)
    levels = body.mesh.vertices @ axes[0]
    low, high = (_face_level(body, levels, areas * (sign * normals @ axes[0] > _FACING), sign) for sign in (-1, 1))
    if high - low < _COPLANAR / 10:
        low, high = float(levels.min()), float(levels.max())
    if body.profile is not None and abs(axes[0, 2]) > _FACING:
        outline = shapely.transform(body.profile, lambda points: points @ axes[1:, :2].T)
    else:
        outline = shadow(body, axes)
    outline = _pierced(body, outline, axes, low, high)
    return tuple(Flat(axes, (low + high) / 2, part, high - low) for part in _larger_parts(outline))


def _face_level(body: Body, levels: Floats, areas: Floats, sign: int) -> float:
    """The level beyond which only an upstand or a boss lies."""
    if not areas.any():
        return sign * float((sign * levels).max())
    outwards = sign * levels[body.mesh.triangles[:, 0]]
    order = np.argsort(-outwards)
    return sign * float(outwards[order][np.searchsorted(np.cumsum(areas[order]), 0.08 * areas.sum())])


def _pierced(body: Body, outline: BaseGeometry, axes: Floats, low: float, high: float) -> BaseGeometry:
    """Without what the cutters take away from face to face."""
    inset = (high - low) / 10
    to_axes = matrix_of(np.zeros(3), axes.T)
    for cutter in body.cutters():
        aligned = cutter.moved(to_axes)
        outline = outline.difference(aligned.cut(low + inset).intersection(aligned.cut(high - inset)))
    return outline


def _larger_parts(outline: BaseGeometry) -> list[Polygon]:
    return [part for part in meshes.polygons_of(outline) if part.area > _SMALLEST_PART * outline.area]


def _planes(body: Body, areas: Floats) -> list[Bools]:
    """The triangles of each plane, the largest plane first."""
    normals = faces_of(body.mesh)[0]
    corners = body.mesh.vertices[body.mesh.triangles[:, 0]]
    left, planes = areas > 0, list[Bools]()
    while areas[left].sum() > _SMALLEST_PART * areas.sum() and len(planes) < _MOST_PLANES:
        seed = int(np.argmax(areas * left))
        in_plane = np.abs((corners - corners[seed]) @ normals[seed]) < _COPLANAR
        planes.append(left & in_plane & (normals @ normals[seed] > _FACING))
        left = left & ~planes[-1]
    return sorted(planes, key=lambda plane: -round(float(areas[plane].sum()), 6))


def _folded(body: Body, planes: list[Bools], thickness: float) -> tuple[Flat, ...]:
    """A panel behind each plane of a pitched roof or a bent wall, but none for an edge or for a panel's other face."""
    normals, areas = faces_of(body.mesh)
    centres = body.mesh.vertices[body.mesh.triangles].mean(axis=1)
    parts: list[Flat] = []
    for plane in planes:
        normal, centre = normals[plane][np.argmax(areas[plane])], np.average(centres[plane], 0, areas[plane])
        if any(_within(part, centre) for part in parts):
            continue
        axes = axes_along(normal, natural_box(body).axes[0])
        level = float(centre @ normal) - thickness / 2
        outline = _pierced(body, shadow(body, axes, plane), axes, level - thickness / 2, level + thickness / 2)
        broad = [part for part in _larger_parts(outline) if not part.buffer(-0.6 * thickness).is_empty]
        parts += [Flat(axes, level, part, thickness) for part in broad]
    return tuple(parts)


def _within(flat: Flat, point: Floats) -> bool:
    level, *across = flat.axes @ point
    return bool(abs(level - flat.level) < flat.thickness and flat.outline.envelope.contains(shapely.Point(across)))
