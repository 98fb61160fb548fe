"""Slabs, walls and footings as prisms, and the stretches along which members touch them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from analysis.derivation.tolerances import BEDDING_M, FLOOR_MIN_WEIGHT_N_M2, GROUT_M
from analysis.frame.geometry import ROUNDING, angle_between, dot
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Floats, Ints
from analysis.model.building import Building, Footing, Panel

PrismKind: TypeAlias = Literal["slab", "wall", "footing", "pile"]

MARGIN_STEP_M = 0.05
"""Margins round an outline are rounded up to this, so that members share the work of growing it."""
CROSSING_MIN_DEG = 44.4
"""By judgement: a member at a wider angle to a wall's plane lies more across the wall than along it."""
END_ON_MAX_DEG = 5.74
"""Within 1:10 of a prism's normal, a member's axis gives no direction in the prism's plane."""


@dataclass(frozen=True, eq=False)
class Prism:
    """An outline in the first two `axes`, with a thickness. `panel` indexes the building's panels.

    One that is not `heavy` is sheeting or boards.
    """

    element: int
    kind: PrismKind
    origin: Floats
    axes: Floats
    outline: shapely.Polygon
    thickness: float
    load_bearing: bool = True
    panel: int | None = None
    heavy: bool = True

    @cached_property
    def rim(self) -> Floats:
        """The corners of the middle plane."""
        return np.asarray(self.origin + shapely.get_coordinates(self.outline.exterior) @ self.axes[:2])

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest world coordinates."""
        spread = np.abs(self.axes[2]) * self.thickness / 2
        return np.array([self.rim.min(axis=0) - spread, self.rim.max(axis=0) + spread])

    @property
    def bottom(self) -> float:
        return float(self.bounds[0, 2])

    @property
    def top(self) -> float:
        return float(self.bounds[1, 2])

    @cached_property
    def plan(self) -> BaseGeometry:
        """Its shadow from above."""
        if self.kind == "wall":
            line = shapely.MultiPoint(self.rim[:, :2]).convex_hull
            return line.buffer(self.thickness / 2, cap_style="flat", join_style="mitre")
        return shapely.make_valid(shapely.transform(self.outline, lambda xy: (self.origin + xy @ self.axes[:2])[:, :2]))

    def local(self, points: Floats) -> Floats:
        """World points in the prism's axes."""
        return (points - self.origin) @ self.axes.T


class Touch(NamedTuple):
    """A member touches a prism between two distances along it; its axis is `offset` from the middle plane there.

    `angle` lies between the member and that plane, in degrees.
    """

    member: int
    prism: int
    start: float
    end: float
    offset: float
    angle: float


def prisms_of(building: Building, ignore: frozenset[int]) -> tuple[Prism, ...]:
    """All but the connection plates."""
    panels = [_panel_prism(panel, i) for i, panel in enumerate(building.panels) if panel.kind != "plate"]
    prisms = panels + [_footing_prism(footing) for footing in building.footings]
    return tuple(prism for prism in prisms if prism.element not in ignore and not prism.outline.is_empty)


def overlapping(first: Floats, second: Floats, margin: float) -> tuple[Ints, Ints]:
    """The pairs of boxes, each (least or greatest, 3), that come within the margin of each other."""
    grown = first + np.array([-margin, margin])[:, None]
    tree = shapely.STRtree(_plans(second))
    i, j = tree.query(_plans(grown))
    near = (grown[i, 0, 2] <= second[j, 1, 2]) & (grown[i, 1, 2] >= second[j, 0, 2])
    order = np.lexsort((j[near], i[near]))
    return i[near][order], j[near][order]


def _plans(boxes: Floats) -> NDArray[np.object_]:
    return np.asarray(shapely.box(*boxes[:, :, :2].reshape(-1, 4).T))


def find_touches(members: MemberAxes, prisms: tuple[Prism, ...]) -> list[Touch]:
    """Every stretch of contact, in the order of the prisms."""
    if not prisms or not len(members):
        return []
    owners, near = overlapping(np.array([prism.bounds for prism in prisms]), members.bounds, GROUT_M)
    indices, first = np.unique(owners, return_index=True)
    groups = zip(indices.tolist(), np.split(near, first[1:]), strict=False)
    return [touch for index, group in groups for touch in _touches(members, group, prisms[index], index)]


def _touches(members: MemberAxes, near: Ints, prism: Prism, index: int) -> list[Touch]:
    start = prism.local(members.start[near] + members.offset[near])
    heading = members.direction[near] @ prism.axes.T
    limit = prism.thickness / 2 + members.extent(near, prism.axes[2]) + BEDDING_M
    rate = np.where(np.abs(heading[:, 2]) < 1e-9, 1e-9, heading[:, 2])
    span = np.sort(np.stack([-limit - start[:, 2], limit - start[:, 2]]) / rate, axis=0)
    grout = GROUT_M - BEDDING_M
    span = np.array([np.maximum(span[0], -grout), np.minimum(span[1], members.length[near] + grout)])
    sideways = np.cross(prism.axes[2], members.direction[near])
    angle = 90 - angle_between(members.direction[near], prism.axes[2])
    size = np.maximum(np.linalg.norm(sideways, axis=1, keepdims=True), ROUNDING)
    sideways = np.where(angle[:, None] < 90 - END_ON_MAX_DEG, sideways / size, prism.axes[1])
    reach = members.extent(near, sideways)
    if prism.kind == "wall":
        # A rafter that crosses a wall rests on it with its depth, measured plumb.
        plumb = members.extent(near, prism.axes[1]) / (1 - members.rise[near] ** 2).clip(0.5)
        reach = np.where(angle > CROSSING_MIN_DEG, np.maximum(reach, plumb), reach)
    steps = np.ceil((reach + BEDDING_M) / MARGIN_STEP_M - 1e-6)
    found = []
    for step in np.unique(steps[span[0] < span[1]]):
        rows = np.flatnonzero((steps == step) & (span[0] < span[1]))
        area = prism.outline.buffer(step * MARGIN_STEP_M, join_style="mitre")
        row, stretch = _clipped(area, start[rows, :2], heading[rows, :2], span[:, rows].T)
        row = rows[row]
        offset = start[row, 2] + heading[row, 2] * stretch.mean(axis=1)
        columns = (near[row], np.full(len(row), index), *stretch.T, offset, angle[row])
        found += [Touch(*values) for values in zip(*(column.tolist() for column in columns), strict=True)]
    return sorted(found)


def _clipped(area: shapely.Polygon, start: Floats, heading: Floats, span: Floats) -> tuple[Ints, Floats]:
    """The parts of the lines start + t heading, for t in each span, that lie in the area: their rows and spans."""
    points = start[:, None] + span[:, :, None] * heading[:, None]
    short = np.linalg.norm(points[:, 1] - points[:, 0], axis=1) < MARGIN_STEP_M
    shapely.prepare(area)
    lines = np.asarray(shapely.linestrings(points))
    whole = np.where(short, shapely.intersects_xy(area, *points.mean(axis=1).T), shapely.covers(area, lines))
    cut = np.flatnonzero(~short & ~whole & shapely.intersects(area, lines))
    parts, owner = shapely.get_parts(shapely.intersection(lines[cut], area), return_index=True)
    real = shapely.length(parts) > 0
    rows = cut[owner[real]]
    ends = np.stack([shapely.get_coordinates(shapely.get_point(parts[real], i)) for i in (0, -1)], axis=1)
    spans = dot(ends - start[rows, None], heading[rows, None]) / dot(heading[rows], heading[rows])[:, None]
    return np.concatenate([np.flatnonzero(whole), rows]), np.concatenate([span[whole], np.sort(spans, axis=1)])


def _panel_prism(panel: Panel, index: int) -> Prism:
    kind: PrismKind = "wall" if panel.kind == "wall" else "slab"
    shape = panel.origin, panel.axes, panel.outline, panel.thickness
    return Prism(panel.element, kind, *shape, panel.load_bearing, index, panel.weight >= FLOOR_MIN_WEIGHT_N_M2)


def _footing_prism(footing: Footing) -> Prism:
    origin = np.array([0, 0, (footing.top + footing.bottom) / 2])
    kind: PrismKind = "pile" if footing.kind == "pile" else "footing"
    return Prism(footing.element, kind, origin, np.eye(3), footing.plan, footing.top - footing.bottom)
