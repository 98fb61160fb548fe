"""The outer walls, one under each line of exposed roof edges."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.settings import Vector
from analysis.actions.surfaces.edges import NOTCH_M, Edge
from analysis.actions.surfaces.rules import flat_polygon
from analysis.frame.geometry import cos_deg
from analysis.load_paths.cells import Cells
from analysis.load_paths.plan import Plan
from analysis.load_paths.planar import Polygons, across, areal, closed, common, united, without
from analysis.load_paths.shares import Shares, traced
from analysis.model.arrays import Floats

SAME_FACE_DEG = 3.0
"""Edges whose directions differ by less lie over one wall. Judgement."""
WALL_DEPTH_M, DEEPEST_EAVES_M = 1.0, 4.0
"""How far a wall's members may lie behind its outermost one, and behind the edge of the roof. Judgement."""
HORIZONTAL = np.array([1.0, 0.0])


@dataclass(frozen=True, eq=False)
class Facade:
    """A vertical surface `offset` along its `outwards` normal, under the edge of `roof`.

    The outline and the cells are in elevation, seen from outside: the distance along `heading`, and the level.
    `elements` are the columns and rails behind it.
    """

    outline: BaseGeometry
    outwards: Floats
    offset: float
    roof: int | None
    cells: Cells
    elements: frozenset[int] = frozenset()

    @property
    def heading(self) -> Floats:
        return across(self.outwards)

    @property
    def normal(self) -> Floats:
        return np.array([*self.outwards, 0.0])

    def is_selected(self, selection: frozenset[int]) -> bool:
        """A corner column stands in two walls, so a selection must include most of a wall's columns and rails."""
        return len(self.elements & selection) > len(self.elements) / 2

    def elevation(self, points: Floats) -> Floats:
        return np.stack([points[..., :2] @ self.heading, points[..., 2]], axis=-1)

    def under(self, patches: Polygons | BaseGeometry, pressures: Floats | None = None) -> Shares:
        """The shares of pressures, or of a unit one, on those parts of the patches that lie on the wall."""
        return traced(self.cells, common(patches, self.outline), lambda points: points[:, 1], pressures)

    def is_coplanar(self, outwards: Floats, point: Floats, tolerance: float) -> bool:
        distance = abs(point[:2] @ self.outwards - self.offset)
        return bool(self.outwards @ outwards > cos_deg(SAME_FACE_DEG) and distance <= tolerance)

    def cut_around(self, points: Floats, own: "Facade") -> "Facade":
        """Without the part that the wall `own`, through these points, replaces."""
        if not self.is_coplanar(own.outwards, points[0], DEEPEST_EAVES_M):
            return self
        return replace(self, outline=without(self.outline, shapely.Polygon(self.elevation(points))))


def vertical_polygon(corners: Sequence[Vector], plan: Plan, place: str) -> tuple[Floats, Facade]:
    """The corners in the building's axes, and a wall through them that faces away from the building's middle."""
    points, normal = flat_polygon(corners, plan, place)
    centre = points[:, :2].mean(axis=0)
    outwards = normal[:2] / np.linalg.norm(normal[:2]) * (1 if normal[:2] @ centre >= 0 else -1)
    bare = Facade(shapely.Polygon(), outwards, float(centre @ outwards), None, Cells.joined([]))
    return points, replace(bare, outline=shapely.Polygon(bare.elevation(points)))


def walls_under(edges: Sequence[Edge], ground: float) -> list[Facade]:
    """One wall for all the exposed edges along a line."""
    found: list[tuple[Facade, list[BaseGeometry]]] = []
    for edge in sorted((edge for edge in edges if edge.is_exposed), key=lambda edge: -round(edge.length, 3)):
        middle = edge.ends.mean(axis=0)
        match = next((each for each in found if each[0].is_coplanar(edge.outwards, middle, WALL_DEPTH_M / 2)), None)
        if match is None:
            offset = float(middle @ edge.outwards)
            match = Facade(shapely.Polygon(), edge.outwards, offset, edge.roof, Cells.joined([])), []
            found.append(match)
        along = edge.ends @ match[0].heading
        bases = np.minimum(np.full(2, ground) if edge.neighbour is None else edge.beyond, edge.levels)
        corners = np.column_stack([np.r_[along, along[::-1]], np.r_[bases, edge.levels[::-1]]])
        match[1].append(areal(shapely.make_valid(shapely.Polygon(corners))))
    return [replace(bare, outline=closed(united(parts), NOTCH_M)) for bare, parts in found]
