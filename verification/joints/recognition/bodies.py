"""Plates and members as solids that can be asked how far a point lies from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats, Ints
from analysis.model.building import Bolt, Mesh, Panel, Segment, Weld
from analysis.model.section import Section
from analysis.sections import section_at

_RIM_STEP_M, _RIM_MAX_POINTS = 0.02, 200
"""A plate's edge is probed for contact at steps shorter than any weld, but a large plate's at fewer, for speed."""


@dataclass(frozen=True, eq=False)
class PlateBody:
    """A plate, or one leg of a cleat. Its `outline`, without holes, lies in the first two `axes` from `origin`.

    A plate that only the project file describes has no `element`.
    """

    element: int | None
    origin: Floats
    axes: Floats
    outline: Polygon
    thickness: float

    @staticmethod
    def of(panel: Panel) -> "PlateBody":
        return PlateBody(panel.element, panel.origin, panel.axes, Polygon(panel.outline.exterior), panel.thickness)

    @property
    def normal(self) -> Floats:
        return np.asarray(self.axes[2])

    @cached_property
    def corners(self) -> Floats:
        return np.asarray(self.origin + shapely.get_coordinates(self.outline)[:-1] @ self.axes[:2])

    @cached_property
    def rim(self) -> Floats:
        """Points along the edges of both its faces."""
        ring = self.outline.exterior.segmentize(max(_RIM_STEP_M, self.outline.length / _RIM_MAX_POINTS))
        middle, half = self.origin + shapely.get_coordinates(ring) @ self.axes[:2], self.normal * self.thickness / 2
        return np.vstack([middle - half, middle + half])

    @cached_property
    def bounds(self) -> Floats:
        return box_around(self.corners, self.thickness)

    def distance(self, points: Floats) -> Floats:
        local = (points - self.origin) @ self.axes.T
        inside = shapely.distance(self.outline, shapely.points(local[:, :2]))
        return np.asarray(np.hypot(np.maximum(np.abs(local[:, 2]) - self.thickness / 2, 0), inside))

    def crossing(self, point: Floats, direction: Floats) -> Floats:
        """Where a line meets the middle plane."""
        return np.asarray(point + direction * ((self.origin - point) @ self.normal) / (direction @ self.normal))


@dataclass(frozen=True, eq=False)
class MemberPiece:
    """A straight piece of a member as it is modelled, before the frame extends it to its nodes."""

    element: int
    line: Segment
    mesh: Mesh | None

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The distances along it between which it has steel; a slanting cut reaches past the line's end."""
        length = self.line.length
        if self.mesh is None or not len(self.mesh.vertices):
            return 0.0, length
        along, slack = (self.mesh.vertices - self.line.start) @ self.line.axes[0], self.size
        return max(float(along.min()), -slack), min(float(along.max()), length + slack)

    @cached_property
    def size(self) -> float:
        return max(max(section.h, section.b) for _, section in self.line.profile)

    @cached_property
    def bounds(self) -> Floats:
        return box_around(self.line.start + np.outer(self.extent, self.line.axes[0]), self.size)

    def local(self, points: Floats) -> Floats:
        return np.asarray((points - self.line.start) @ self.line.axes.T)

    def section_near(self, point: Floats) -> tuple[Section, float]:
        """The section abreast of a point, and the local z of its centroid."""
        line = self.line
        at = float(np.clip(self.local(point)[0], 0, line.length))
        return section_at(line, at), float(line.drift_at(at))

    def distance(self, points: Floats) -> Floats:
        section, drift = self.section_near(points.mean(axis=0))
        local = self.local(points)
        beyond = np.maximum(np.maximum(self.extent[0] - local[:, 0], local[:, 0] - self.extent[1]), 0)
        aside = shapely.distance(section.outline, shapely.points(local[:, 1:] - (0, drift)))
        return np.asarray(np.hypot(beyond, aside))

    def end_near(self, point: Floats) -> tuple[Floats, Floats]:
        """The nearer end, and the direction from it into the piece."""
        line = self.line
        return (line.start, line.axes[0]) if self.local(point)[0] < line.length / 2 else (line.end, -line.axes[0])


Body: TypeAlias = PlateBody | MemberPiece
Part: TypeAlias = PlateBody | Bolt | Weld


def points_of(part: Part) -> Floats:
    if isinstance(part, PlateBody):
        return part.corners
    return np.array([part.start, part.end] if isinstance(part, Bolt) else [part.centre])


def box_around(points: Floats, margin: float = 0.0) -> Floats:
    return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])


def overlapping(first: Floats, second: Floats) -> Ints:
    """The pairs of indices of boxes, each given as (box, corner, 3), that overlap."""
    if not len(first) or not len(second):
        return np.zeros((0, 2), np.intp)
    plans = [np.asarray(shapely.box(*boxes[:, 0, :2].T, *boxes[:, 1, :2].T)) for boxes in (first, second)]
    left, right = shapely.STRtree(plans[1]).query(plans[0])
    level = (first[left, 0, 2] <= second[right, 1, 2]) & (second[right, 0, 2] <= first[left, 1, 2])
    return np.unique(np.column_stack([left[level], right[level]]), axis=0)
