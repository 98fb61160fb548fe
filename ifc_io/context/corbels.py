"""Corbels, which belong to their columns, and the ledges and heads of concrete columns that beams lie on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.frame.geometry import LEVEL_MAX_DEG, sin_deg
from analysis.model.arrays import Floats
from analysis.model.building import Member
from ifc_io.context.scene import Revisions, Scene, is_vertical
from ifc_io.elements.reading import Reading
from ifc_io.tolerances import BEARING_GAP_M, CONTACT_M, LEAST_BEARING_M

CORBEL = "It is a corbel, which passes its load to its column. Its own strength (EN 1992-1-1 J.3) is not checked."
_PROJECTIONS_M, _HEIGHTS_M = (0.07, 0.9), (0.1, 1.5)
"""A smaller block has no room for a bearing and its bars. A larger one is a cantilever or a pier."""
_PROJECTION_RATIO = 1.0
"""Over the height. EN 1992-1-1 J.3 has a corbel's load within its lever arm, so a longer block is a beam."""
_WIDER_BY_M = 0.25
"""A block that is wider than its column by more, both ways, is a capital or a drop panel."""
_WEDGE_SHARE = 0.95
"""A block that fills less of its box has a sloping soffit, as only a corbel has."""
_NIB_SHARE = 0.25
"""A dapped end keeps at least this share of the beam's depth above its bearing."""


@dataclass(frozen=True, eq=False)
class Ledge:
    """Where a beam lies on a column: the middle of the `contact` in plan, and the `gap` between the two there."""

    contact: Floats
    gap: float
    on_corbel: bool


def corbels(scene: Scene) -> Revisions:
    """A small concrete block on a column's face, of any class, that is wedge-shaped or has a beam lying on it."""
    taken: set[int] = set()
    for column in concrete_columns(scene):
        near = (other for other in scene.near(column.element, CONTACT_M) if other not in taken)
        own = tuple(other for other in near if _is_corbel(scene, other, column))
        taken.update(own)
        if own:
            yield column.element, scene.readings[column.element].with_member(corbels=own)
        for index in own:
            material = scene.readings[index].material or column.material
            yield index, Reading(material, ignored=CORBEL, unverified=CORBEL, remarks=("corbel",))


def concrete_columns(scene: Scene) -> list[Member]:
    """Those that are too long to be corbels themselves."""
    return [m for m in scene.members("concrete") if is_vertical(m) and m.segments[0].length > _HEIGHTS_M[1]]


def is_level(member: Member) -> bool:
    return all(abs(segment.axes[0, 2]) < sin_deg(LEVEL_MAX_DEG) for segment in member.segments)


def plan_of(points: Floats) -> BaseGeometry:
    return shapely.MultiPoint(points[:, :2]).convex_hull


def shaft_of(column: Member, level: float) -> BaseGeometry:
    """The plan of a column's plain section at a level."""
    line = column.segments[0]
    centre = line.start + line.axes[0] * (level - line.start[2]) / line.axes[0, 2]
    return plan_of(centre + shapely.get_coordinates(line.section.outline) @ line.axes[1:])


def ledge_under(scene: Scene, beam: Member, column: Member) -> Ledge | None:
    """On a corbel, whether that is an element or a part of the column's body, or else on the column's head."""
    bodies = [scene.vertices(index) for index in (*column.corbels, column.element)]
    return next(_ledges(scene, beam, column, bodies), None)


def _ledges(scene: Scene, beam: Member, column: Member, bodies: list[Floats]) -> Iterator[Ledge]:
    soffit, top = levels_at(beam, column.segments[0].end)
    plan, shaft = plan_of(scene.vertices(beam.element)), shaft_of(column, soffit)
    for body in bodies:
        levels = body[:, 2]
        within = body[(levels > soffit - BEARING_GAP_M) & (levels < top - _NIB_SHARE * (top - soffit))]
        for level in np.unique(within[:, 2].round(3))[::-1]:
            face = plan_of(within[np.abs(within[:, 2] - level) < CONTACT_M]).intersection(plan)
            outside = face.difference(shaft.buffer(CONTACT_M, join_style="mitre"))
            on_head = abs(level - column.segments[0].end[2]) < CONTACT_M and level < soffit + BEARING_GAP_M
            corbel = _bears(outside)
            if corbel or (on_head and _bears(face)):
                middle = shapely.get_coordinates((outside if corbel else face).centroid)[0]
                yield Ledge(np.append(middle, level), float(soffit - level), corbel)


def _bears(contact: BaseGeometry) -> bool:
    return not contact.buffer(-LEAST_BEARING_M / 2).is_empty


def levels_at(beam: Member, point: Floats) -> tuple[float, float]:
    """Of a beam's soffit and top, where it comes nearest to a point in plan."""
    line = min(beam.segments, key=lambda s: shapely.LineString([s.start, s.end]).distance(shapely.Point(point)))
    heading = line.axes[0, :2]
    at = float(np.clip((point - line.start)[:2] @ heading / (heading @ heading), 0, line.length))
    rises = [shapely.get_coordinates(section.outline) @ line.axes[1:, 2] for _, section in line.profile]
    places = [x for x, _ in line.profile]
    axis = line.start[2] + at * line.axes[0, 2] + float(line.drift_at(at)) * line.axes[2, 2]
    low, high = (float(axis + np.interp(at, places, [side(rise) for rise in rises])) for side in (np.min, np.max))
    return low, high


def _is_corbel(scene: Scene, index: int, column: Member) -> bool:
    reading, line = scene.readings[index], column.segments[0]
    bare = reading.material is None and not reading.ignored
    if not (scene.is_of(index, "concrete") or bare) or reading.footings or reading.rebars:
        return False
    points = scene.vertices(index)
    local = (points - line.start) @ line.axes.T
    low, high = local.min(axis=0), local.max(axis=0)
    height = high[0] - low[0]
    if not _HEIGHTS_M[0] <= height <= _HEIGHTS_M[1] or low[0] < BEARING_GAP_M or high[0] > line.length + CONTACT_M:
        return False
    near, far = np.reshape(line.section.outline.bounds, (2, 2))
    projection = np.maximum(near - low[1:], high[1:] - far)
    fits = _PROJECTIONS_M[0] <= projection.max() <= min(_PROJECTIONS_M[1], _PROJECTION_RATIO * height + CONTACT_M)
    touches = plan_of(points).distance(shaft_of(column, points[:, 2].mean())) <= CONTACT_M
    if not fits or not touches or projection.min() > _WIDER_BY_M:
        return False
    beams = (m for other in scene.near(index, BEARING_GAP_M) if (m := scene.readings[other].member) and is_level(m))
    loaded = any(ledge.on_corbel for beam in beams for ledge in _ledges(scene, beam, column, [points]))
    side = local[:, [0, 1 + int(projection.argmax())]]
    return loaded or (not bare and plan_of(side).area < _WEDGE_SHARE * np.ptp(side, axis=0).prod())
