"""Cladding panels and partitions that the file does not mark as such, and that their place in the frame gives away."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.building import Panel
from ifc_io.context.corbels import is_level, plan_of
from ifc_io.context.scene import Revisions, Scene, is_vertical
from ifc_io.elements import keywords
from ifc_io.elements.panels import THINNEST_UNFLAGGED_WALL_M
from ifc_io.tolerances import BEARING_GAP_M, CONTACT_M, LEAST_BEARING_M

_STOREY_M = 1.5
"""Half a storey. A shorter upright is no column, and a slab this near a wall's base is the floor that it stands on."""
_BAY_M, _STAND_OFF_M = 9.0, 0.6
"""Cladding spans no farther than the first between columns, and its face is within the second of their axes."""
_LEAVES_M = 1.0
"""A wall this near behind another is a leaf of it. One that is farther, up to a bay, makes a core or a room with it."""
_THINNEST_SHEAR_WALL_M = 0.18
"""A concrete wall this thick is tied to a floor that touches it."""
_LIGHTEST_FLOOR_N_M2 = 900.0
"""Anything lighter is sheeting, which oversails cladding without resting on it."""
_FLOOR_DEPTH_M = 0.45
"""Modellers stop walls at the floors, so a wall stands on another across a floor this thick."""
_COLUMN_REACH_M, _FRAMED_SHARE = 0.7, 0.8
"""A beam that ends this near a column's axis is on it. Such beams carry a slab if they enclose this share of it."""


def idle_walls(scene: Scene) -> Revisions:
    """From the top down, since a wall under one that bears must bear too."""
    frame = _Frame(scene)
    walls = [i for i, r in enumerate(scene.readings) if any(p.kind == "wall" and p.load_bearing for p in r.panels)]
    bearing = set(walls)
    for index in sorted(walls, key=lambda index: -scene.bounds[index, 0, 2]) if len(frame.columns) > 1 else ():
        product, reading = scene.products[index], scene.readings[index]
        if product.properties.get("loadbearing") is True or keywords.STABILITY_WALL.search(product.text):
            continue
        idle = all(_is_cladding(frame, wall) or _is_partition(frame, wall) for wall in reading.panels)
        if idle and not _carries_a_member(frame, index) and not _carries_a_wall(frame, index, bearing):
            bearing.remove(index)
            panels = tuple(replace(panel, load_bearing=False) for panel in reading.panels)
            yield index, replace(reading, panels=panels, remarks=(*reading.remarks, "idle-wall"))


class _Frame:
    """The columns of a scene, and the slabs that they carry without the help of a wall."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        lines = (member.segments[0] for member in scene.members() if is_vertical(member))
        self.columns = np.reshape([(line.start, line.end) for line in lines if line.length > _STOREY_M], (-1, 2, 3))
        self._plans: dict[int, BaseGeometry] = {}
        self._framed: dict[int, bool] = {}

    @cached_property
    def walls(self) -> set[int]:
        return {i for i, reading in enumerate(self.scene.readings) if any(p.kind == "wall" for p in reading.panels)}

    def plan(self, index: int) -> BaseGeometry:
        if index not in self._plans:
            self._plans[index] = plan_of(self.scene.vertices(index))
        return self._plans[index]

    def columns_at(self, level: float, reach: float = 0.0) -> Floats:
        """In plan, those that start below a level and come within `reach` of it."""
        return np.asarray(
            self.columns[(self.columns[:, 0, 2] < level) & (self.columns[:, 1, 2] > level - reach), 1, :2]
        )

    def on_columns(self, points: Floats) -> list[bool]:
        distances = (np.linalg.norm(self.columns_at(p[2], _STOREY_M) - p[:2], axis=1) for p in points)
        return [bool((distance < _COLUMN_REACH_M).any()) for distance in distances]

    def floors_at(self, wall: int) -> list[int]:
        """The heavy slabs that touch a wall, or lie over it, above its base."""
        scene = self.scene
        near = (
            i
            for i in scene.near(wall, _FLOOR_DEPTH_M)
            if scene.bounds[i, 0, 2] > scene.bounds[wall, 0, 2] + _STOREY_M / 2
        )
        floors = (i for i in near if any(map(_is_floor, scene.readings[i].panels)))
        return [i for i in floors if self.plan(i).distance(self.plan(wall)) < CONTACT_M]

    def is_framed(self, slab: int) -> bool:
        if slab not in self._framed:
            scene, plan = self.scene, self.plan(slab)
            low, high = scene.bounds[slab, :, 2]
            beams = (m for i in scene.near(slab, BEARING_GAP_M) if (m := scene.readings[i].member) and is_level(m))
            spans = (np.array([beam.segments[0].start, beam.segments[-1].end]) for beam in beams)
            points = [ends[:, :2] for ends in spans if ends[:, 2].min() < high and all(self.on_columns(ends))]
            columns = self.columns_at(low - BEARING_GAP_M, _STOREY_M)
            points.append(columns[shapely.dwithin(plan, shapely.points(columns), _COLUMN_REACH_M)])
            enclosed = plan_of(np.concatenate(points)).buffer(_COLUMN_REACH_M / 2)
            self._framed[slab] = enclosed.intersection(plan).area > _FRAMED_SHARE * plan.area
        return self._framed[slab]


def _is_floor(panel: Panel) -> bool:
    return panel.kind in ("slab", "roof") and panel.load_bearing and panel.weight >= _LIGHTEST_FLOOR_N_M2


def _is_cladding(frame: _Frame, wall: Panel) -> bool:
    """It runs past the faces of a row of columns, with no wall behind it, and no floor needs it or is tied to it."""
    scene, index = frame.scene, wall.element
    along, across = ((frame.columns_at(wall.origin[2]) - wall.origin[:2]) @ wall.axes[::2, :2].T).T
    beside = (np.abs(across) > wall.thickness / 2) & (np.abs(across) < wall.thickness / 2 + _STAND_OFF_M)
    beside &= np.abs(along) < np.ptp(wall.outline.bounds[::2]) / 2 + _BAY_M
    sides = np.unique(np.sign(across[beside]))
    if (
        len(sides) != 1
        or not along[beside].min() < _STAND_OFF_M
        or not along[beside].max() > -_STAND_OFF_M
        or beside.sum() == 1
    ):
        return False
    behind = wall.origin - sides[0] * np.outer([_LEAVES_M, _BAY_M], wall.axes[2])
    others = frame.walls.intersection(scene.within(behind.min(axis=0), behind.max(axis=0))) - {index}
    if any(frame.plan(other).intersects(shapely.LineString(behind[:, :2])) for other in others):
        return False
    floors = frame.floors_at(index)
    if floors and _is_concrete_from(scene, wall, _THINNEST_SHEAR_WALL_M):
        return False
    return all(frame.is_framed(floor) or not _overlap(frame, floor, index) for floor in floors)


def _is_partition(frame: _Frame, wall: Panel) -> bool:
    """It is thin, or is masonry that stops short of the floors over it, and the frame carries every one of them."""
    if _is_concrete_from(frame.scene, wall, THINNEST_UNFLAGGED_WALL_M):
        return False
    floors = frame.floors_at(wall.element)
    if wall.thickness > THINNEST_UNFLAGGED_WALL_M - CONTACT_M and any(_reaches(frame, wall.element, f) for f in floors):
        return False
    return bool(floors) and all(map(frame.is_framed, floors))


def _reaches(frame: _Frame, wall: int, floor: int) -> bool:
    bounds = frame.scene.bounds
    return bool(bounds[wall, 1, 2] > bounds[floor, 0, 2] - CONTACT_M) and _overlap(frame, floor, wall)


def _is_concrete_from(scene: Scene, wall: Panel, thickness: float) -> bool:
    return scene.is_of(wall.element, "concrete") and wall.thickness > thickness - CONTACT_M


def _overlap(frame: _Frame, first: int, second: int) -> bool:
    return not frame.plan(first).intersection(frame.plan(second)).buffer(-LEAST_BEARING_M / 2).is_empty


def _carries_a_member(frame: _Frame, wall: int) -> bool:
    """Whether a beam ends on a wall, or a column stands on it, with no column there to carry them."""
    scene = frame.scene
    base = scene.bounds[wall, 0, 2] + _STOREY_M / 2
    for other in scene.near(wall, BEARING_GAP_M):
        if (member := scene.readings[other].member) and _overlap(frame, other, wall):
            ends = np.array([member.segments[0].start, member.segments[-1].end])
            if is_vertical(member):
                ends = ends[:1] - [0, 0, BEARING_GAP_M]
            on_wall = (ends[:, 2] > base) & shapely.dwithin(frame.plan(wall), shapely.points(ends), _COLUMN_REACH_M)
            if not all(frame.on_columns(ends[on_wall])):
                return True
    return False


def _carries_a_wall(frame: _Frame, wall: int, bearing: set[int]) -> bool:
    scene = frame.scene
    top = scene.bounds[wall, 1, 2] - BEARING_GAP_M
    above = (
        other for other in scene.near(wall, _FLOOR_DEPTH_M) if other in bearing and scene.bounds[other, 0, 2] > top
    )
    own = frame.plan(wall)
    return any(own.intersection(frame.plan(i)).area > min(own.area, frame.plan(i).area) / 2 for i in above)
