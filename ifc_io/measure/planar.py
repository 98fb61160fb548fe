"""A body measured as one or more plane panels."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.frame.geometry import cos_deg, sin_deg
from analysis.model.arrays import Bools, Floats
from ifc_io.geometry import meshes
from ifc_io.geometry.solids import Body, fused
from ifc_io.geometry.vectors import axes_along, matrix_of
from ifc_io.measure.box import CACHED_BODIES, commonest_normal, faces_of, oriented_box
from ifc_io.measure.slices import sliced_along_axis
from ifc_io.tolerances import FLUSH_DEG, FLUSH_M, PLUMB_DEG

_ONE_PLANE_SHARE = 0.7
"""A body is one panel if one plane holds this share of the faces on that side."""
_FILLED_RATIOS = (0.15, 1.15)
"""The volume of one panel over its area times its thickness: less for a ribbed unit, more with an upstand."""
_SMALLEST_PART_SHARE, _BOSS_SHARE, _FACING_SHARE = 0.01, 0.08, 0.05
"""Of the area: less is an offcut, an upstand on a face, and too few faces that look the way that was asked for."""
_DEEPEST_DECK_M = 0.25
"""A body no deeper is one panel however it is folded, as the deepest profiled sheets are."""
_WALL_LEAN_DEG, _STEEPEST_ROOF_DEG = 44.4, 84.3
"""The faces of a wall lean less than the first from the vertical, and those of a roof slope less than the second."""
_EDGE_RATIO = 1.2
"""A face no wider than this many thicknesses is the panel's edge."""
_THINNEST_M = 2e-4
"""Large faces nearer than this are the two sides of a sheet that is drawn as a surface."""
_GRID_M, _STRAIGHT_M = 1e-7, 1e-5
"""Against round-off, projected faces are snapped to this grid and their outline straightened within this."""
_MOST_PLANES = 200
"""A curved shell has one for each facet; the largest are enough."""


@dataclass(frozen=True, eq=False)
class PlanePart:
    """The first of `axes` (rows) is the normal. The middle plane is at `level` along it, `outline` in the other two."""

    axes: Floats
    level: float
    outline: Polygon
    thickness: float


@dataclass(frozen=True, eq=False)
class Planar:
    """`solid_thickness` is the volume over the area, which is less than the thickness of a hollow or ribbed unit."""

    parts: tuple[PlanePart, ...]
    solid_thickness: float

    @property
    def thickness(self) -> float:
        return self.parts[0].thickness

    @property
    def area(self) -> float:
        return sum(part.outline.area for part in self.parts)


def volume_of(body: Body) -> float:
    if any(body.cutters()):
        return sliced_along_axis(body).volume
    return sum(meshes.volume(solid.mesh) for solid in body.solids)


def projection(body: Body, axes: Floats, faces: Bools | None = None) -> BaseGeometry:
    """The outline, in the last two axes, of the faces that look along the first; or of the given faces."""
    mesh = body.mesh
    if faces is None:
        faces = faces_of(mesh)[0] @ axes[0] > sin_deg(PLUMB_DEG)
    corners = (mesh.vertices @ axes[1:].T)[mesh.triangles[faces]]
    union = shapely.union_all(shapely.make_valid(shapely.polygons(corners)), grid_size=_GRID_M)
    return fused([union]).simplify(_STRAIGHT_M)


@lru_cache(CACHED_BODIES)
def as_planar(body: Body, up: tuple[float, ...] | None = None, *, wall: bool = False) -> Planar:
    """Given the upward direction, the panels lie under the upper faces, or in a `wall` between the side faces."""
    normals, areas = faces_of(body.mesh)
    across = None if wall else up
    eligible = areas
    if up:
        rise = normals @ up
        facing = np.abs(rise) < sin_deg(_WALL_LEAN_DEG) if wall else rise > cos_deg(_STEEPEST_ROOF_DEG)
        eligible = areas * facing if areas[facing].sum() > _FACING_SHARE * areas.sum() else areas
    normal = commonest_normal(normals, eligible)
    normal = -normal if across and normal @ across < 0 else normal
    whole = _whole(body, axes_along(normal, oriented_box(body).axes[0]))
    solid = volume_of(body)
    area = sum(part.outline.area for part in whole)
    planes = _planes(body, eligible)
    shallow = np.ptp(body.mesh.vertices @ normal) < _DEEPEST_DECK_M
    if area and (shallow or _is_one_plane(whole, areas[planes[0]], solid)):
        return Planar(whole, solid / area)
    thickness = float(solid / (eligible.sum() if across else eligible.sum() / 2))
    parts = _folded(body, planes, thickness)
    area = sum(part.outline.area for part in parts)
    return Planar(parts, solid / area) if parts else Planar(whole, thickness)


def _is_one_plane(whole: tuple[PlanePart, ...], largest_plane: Floats, volume: float) -> bool:
    area = sum(part.outline.area for part in whole)
    filled = volume / (area * whole[0].thickness)
    return bool(largest_plane.sum() > _ONE_PLANE_SHARE * area and _FILLED_RATIOS[0] < filled < _FILLED_RATIOS[1])


def _whole(body: Body, axes: Floats) -> tuple[PlanePart, ...]:
    """The body as one plane, between the outermost of its large faces."""
    normals, areas = faces_of(body.mesh)
    levels = body.mesh.vertices @ axes[0]
    parallel = cos_deg(FLUSH_DEG)
    low, high = (_face_level(body, levels, areas * (sign * normals @ axes[0] > parallel), sign) for sign in (-1, 1))
    if high - low < _THINNEST_M:
        low, high = float(levels.min()), float(levels.max())
    if body.profile is not None and abs(axes[0, 2]) > parallel:
        outline = shapely.transform(body.profile, lambda points: points @ axes[1:, :2].T)
    else:
        outline = projection(body, axes)
    outline = _pierced(body, outline, axes, low, high)
    return tuple(PlanePart(axes, (low + high) / 2, part, high - low) for part in _larger_parts(outline))


def _face_level(body: Body, levels: Floats, areas: Floats, sign: int) -> float:
    """The level beyond which only an upstand or a boss lies."""
    if not areas.any():
        return sign * float((sign * levels).max())
    outwards = sign * levels[body.mesh.triangles[:, 0]]
    order = np.argsort(-outwards)
    return sign * float(outwards[order][np.searchsorted(np.cumsum(areas[order]), _BOSS_SHARE * areas.sum())])


def _pierced(body: Body, outline: BaseGeometry, axes: Floats, low: float, high: float) -> BaseGeometry:
    """Without what the cutters take away from face to face."""
    inset = (high - low) / 10
    to_axes = matrix_of(np.zeros(3), axes.T)
    for cutter in body.cutters():
        aligned = cutter.moved(to_axes)
        outline = outline.difference(aligned.cut(low + inset).intersection(aligned.cut(high - inset)))
    return outline


def _larger_parts(outline: BaseGeometry) -> list[Polygon]:
    return [part for part in meshes.polygons_of(outline) if part.area > _SMALLEST_PART_SHARE * outline.area]


def _planes(body: Body, areas: Floats) -> list[Bools]:
    """The triangles of each plane, the largest plane first."""
    normals = faces_of(body.mesh)[0]
    corners = body.mesh.vertices[body.mesh.triangles[:, 0]]
    left, planes = areas > 0, list[Bools]()
    while areas[left].sum() > _SMALLEST_PART_SHARE * areas.sum() and len(planes) < _MOST_PLANES:
        seed = int(np.argmax(areas * left))
        in_plane = np.abs((corners - corners[seed]) @ normals[seed]) < FLUSH_M
        planes.append(left & in_plane & (normals @ normals[seed] > cos_deg(FLUSH_DEG)))
        left = left & ~planes[-1]
    return sorted(planes, key=lambda plane: -round(float(areas[plane].sum()), 6))


def _folded(body: Body, planes: list[Bools], thickness: float) -> tuple[PlanePart, ...]:
    """A panel behind each plane of a pitched roof or a kinked wall, but none for an edge or a panel's other face."""
    normals, areas = faces_of(body.mesh)
    centres = body.mesh.vertices[body.mesh.triangles].mean(axis=1)
    parts: list[PlanePart] = []
    for plane in planes:
        normal, centre = normals[plane][np.argmax(areas[plane])], np.average(centres[plane], 0, areas[plane])
        if any(_within(part, centre) for part in parts):
            continue
        axes = axes_along(normal, oriented_box(body).axes[0])
        level = float(centre @ normal) - thickness / 2
        outline = _pierced(body, projection(body, axes, plane), axes, level - thickness / 2, level + thickness / 2)
        broad = [part for part in _larger_parts(outline) if not part.buffer(-_EDGE_RATIO / 2 * thickness).is_empty]
        parts += [PlanePart(axes, level, part, thickness) for part in broad]
    return tuple(parts)


def _within(part: PlanePart, point: Floats) -> bool:
    level, *across = part.axes @ point
    return bool(abs(level - part.level) < part.thickness and part.outline.envelope.contains(shapely.Point(across)))
