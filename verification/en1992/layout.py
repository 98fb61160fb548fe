"""Where the longitudinal bars lie in a section."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np
import shapely
from shapely import LineString, Polygon

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.effects import turned
from verification.en1992.settings import BarGroup

Placed: TypeAlias = tuple[float, float, float]
"""The y, z and diameter of one bar."""

_MOST_CORNERS = 16
"""An outline with more vertices than this is a curve."""
_BARS_ON_A_CURVE = 8
_CORNER_TOLERANCE = 0.005
_EDGE_CLEARANCE = 1e-6


@dataclass(frozen=True)
class RebarLayout:
    """The bars of one section, and their fyk. Equal layouts share their cached resistances."""

    bars: tuple[Placed, ...]
    f_yk: float

    @cached_property
    def points(self) -> Floats:
        return np.array(self.bars).reshape(-1, 3)[:, :2]

    @cached_property
    def diameters(self) -> Floats:
        return np.array(self.bars).reshape(-1, 3)[:, 2]

    @cached_property
    def areas(self) -> Floats:
        return math.pi / 4 * self.diameters**2

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def second_moments(self) -> Floats:
        """Is about y and about z, through the centroid of the concrete."""
        return self.areas @ self.points[:, ::-1] ** 2

    def scaled(self, area: float) -> "RebarLayout":
        """The same arrangement with this total area."""
        factor = math.sqrt(area / self.area)
        return RebarLayout(tuple((y, z, diameter * factor) for y, z, diameter in self.bars), self.f_yk)

    def face(self, section: Section, towards: Floats) -> tuple[float, float]:
        """The area and the effective depth of the bars in the third of the section nearest to one face."""
        outline = np.asarray(section.outline.exterior.coords) @ towards
        depths = self.points @ towards - outline.min()
        near = depths > 2 / 3 * np.ptp(outline)
        area = float(self.areas[near].sum())
        return area, float(self.areas[near] @ depths[near] / area) if area else 0.0


@lru_cache(maxsize=1024)
def corner_points(section: Section, axis_distance: float) -> tuple[tuple[float, float], ...]:
    """The corners of the outline, moved in by the axis distance; none for a curve."""
    core = _core(section, axis_distance).simplify(_CORNER_TOLERANCE)
    corners = [point for part in shapely.get_parts(core) for point in part.exterior.coords[:-1]]
    return () if section.shape == "round" or len(corners) > _MOST_CORNERS else tuple(corners)


def fits(section: Section, axis_distance: float) -> bool:
    """Whether there is room for bars this far from every face."""
    return not _core(section, axis_distance).is_empty


@lru_cache(maxsize=1024)
def nominal_layout(section: Section, axis_distance: float, f_yk: float) -> RebarLayout:
    """Bars in the corners or round a curve, to be scaled to the area that a member without known bars requires."""
    while not fits(section, 2 * axis_distance):
        axis_distance /= 2
    points = corner_points(section, axis_distance) or _round_curve(section, axis_distance, _BARS_ON_A_CURVE)
    return RebarLayout(tuple((y, z, axis_distance) for y, z in points), f_yk)


@lru_cache(maxsize=1024)
def group_bars(section: Section, group: BarGroup, axis_distance: float) -> tuple[Placed, ...]:
    """Half of the bars at each end of the depth or of the width, or all round the perimeter, as on any curve."""
    corners = corner_points(section, axis_distance)
    if corners and group.arrangement == "two-sides":
        on_faces = group_bars(turned(section, (1, 0)), replace(group, arrangement="two-faces"), axis_distance)
        return tuple((z, -y, diameter) for y, z, diameter in on_faces)
    if corners and group.arrangement == "two-faces":
        half = BarGroup(group.count // 2, group.diameter)
        return face_bars(section, half, axis_distance, top=True) + face_bars(section, half, axis_distance, top=False)
    if 0 < len(corners) <= group.count:
        points = _round_corners(np.array(corners), group.count)
    else:
        points = _round_curve(section, axis_distance, group.count)
    return tuple((y, z, group.diameter) for y, z in points)


@lru_cache(maxsize=1024)
def face_bars(section: Section, group: BarGroup, axis_distance: float, *, top: bool) -> tuple[Placed, ...]:
    """One evenly spaced layer along the +z or the -z face."""
    core = _core(section, axis_distance)
    left, low, right, high = core.bounds
    z = high - _EDGE_CLEARANCE if top else low + _EDGE_CLEARANCE
    first, _, last, _ = core.intersection(LineString([(left, z), (right, z)])).bounds
    across = np.linspace(first, last, group.count) if group.count > 1 else [(first + last) / 2]
    return tuple((float(y), high if top else low, group.diameter) for y in across)


@lru_cache(maxsize=1024)
def _core(section: Section, axis_distance: float) -> Polygon:
    return Polygon(section.outline.exterior).buffer(-axis_distance, join_style="mitre")


def _round_curve(section: Section, axis_distance: float, count: int) -> tuple[tuple[float, float], ...]:
    ring = max(shapely.get_parts(_core(section, axis_distance)), key=lambda part: part.area).exterior
    points = shapely.line_interpolate_point(ring, np.arange(count) / count, normalized=True)
    return tuple((float(y), float(z)) for y, z in shapely.get_coordinates(points))


def _round_corners(corners: Floats, count: int) -> tuple[tuple[float, float], ...]:
    """A bar in each corner, and each further bar on the side where the gaps are widest."""
    sides = np.roll(corners, -1, axis=0) - corners
    lengths = np.round(np.hypot(*sides.T), 6)
    gaps = np.ones(len(corners), int)
    side = 0
    for _ in range(count - len(corners)):
        widest = np.flatnonzero(lengths / gaps == np.max(lengths / gaps))
        side = widest[np.argmin(sides[widest] @ sides[side])]  # opposite the last one, to keep the symmetry
        gaps[side] += 1
    points = [corner + along * i / n for corner, along, n in zip(corners, sides, gaps, strict=True) for i in range(n)]
    return tuple((float(y), float(z)) for y, z in points)
