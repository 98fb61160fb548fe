"""Where the longitudinal rebars lie in a section, and the links along a member."""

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
from verification.en1992.numerics import SAME_PLACE_M
from verification.en1992.settings import LinkGroup, RebarGroup

PlacedRebar: TypeAlias = tuple[float, float, float]
"""The y, z and diameter of one rebar."""

_MOST_CORNERS = 16
"""An outline with more vertices than this is a curve that an exporter has faceted."""
_CORNER_TOLERANCE_M = 0.005
"""A vertex nearer than this to the line between its neighbours is no corner. Kantava's choice."""
_REBARS_ON_A_CURVE = 8
"""Unknown rebars in a round section: enough for nearly the same resistance in every direction."""


@dataclass(frozen=True)
class RebarLayout:
    """The rebars of one section, and their fyk. Equal layouts share their cached resistances."""

    rebars: tuple[PlacedRebar, ...]
    f_yk: float

    @cached_property
    def points(self) -> Floats:
        return np.array(self.rebars).reshape(-1, 3)[:, :2]

    @cached_property
    def diameters(self) -> Floats:
        return np.array(self.rebars).reshape(-1, 3)[:, 2]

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

    @lru_cache(maxsize=1024)  # noqa: B019
    def scaled(self, area: float) -> "RebarLayout":
        """The same arrangement with this total area. Like members try the same areas, and so share the layouts."""
        factor = math.sqrt(area / self.area)
        return RebarLayout(tuple((y, z, diameter * factor) for y, z, diameter in self.rebars), self.f_yk)

    def face(self, section: Section, towards: Floats) -> tuple[float, float]:
        """The area and the effective depth of the rebars in the third of the section nearest to one face."""
        outline = np.asarray(section.outline.exterior.coords) @ towards
        depths = self.points @ towards - outline.min()
        near = depths > 2 / 3 * np.ptp(outline)
        area = float(self.areas[near].sum())
        return area, float(self.areas[near] @ depths[near] / area) if area else 0.0


@dataclass(frozen=True, eq=False)
class Links:
    """Links at the rising distances `x`. `areas` are those of each one's legs along z and along y, (axis, link).

    Up to `reach` beyond the first and the last, as inside a joint, they are taken to go on as they began.
    """

    x: Floats
    areas: Floats
    diameter: float
    f_yk: float
    reach: float

    @staticmethod
    def stated(group: LinkGroup, length: float, f_yk: float) -> "Links":
        x = group.spacing * np.arange(math.ceil(length / group.spacing) + 1, dtype=float)
        areas = np.full((2, len(x)), group.legs * math.pi / 4 * group.diameter**2)
        return Links(x, areas, group.diameter, f_yk, group.spacing)

    @property
    def spacing(self) -> float:
        """The widest, to the millimetre."""
        return round(float(np.diff(self.x).max()), 3)

    def area_per_metre(self, axis: int, x: Floats, window: float) -> Floats:
        """Asw/s at these places, averaged over the length that a crack crosses."""
        window = min(window, self.x[-1] - self.x[0])
        start = np.clip(x - window / 2, self.x[0], self.x[-1] - window)
        running = np.cumsum(self.areas[axis]) - self.areas[axis] / 2
        density = (np.interp(start + window, self.x, running) - np.interp(start, self.x, running)) / window
        return np.where((x >= self.x[0] - self.reach) & (x <= self.x[-1] + self.reach), density, 0)


@lru_cache(maxsize=1024)
def corner_points(section: Section, axis_distance: float) -> tuple[tuple[float, float], ...]:
    """The corners of the outline, moved in by the axis distance; none for a curve."""
    core = _core(section, axis_distance).simplify(_CORNER_TOLERANCE_M)
    corners = [point for part in shapely.get_parts(core) for point in part.exterior.coords[:-1]]
    return () if section.shape == "round" or len(corners) > _MOST_CORNERS else tuple(corners)


def rebars_fit(section: Section, axis_distance: float) -> bool:
    """Whether there is room for rebars this far from every face."""
    return not _core(section, axis_distance).is_empty


@lru_cache(maxsize=1024)
def nominal_layout(section: Section, axis_distance: float, f_yk: float) -> RebarLayout:
    """Rebars in the corners or round a curve, to be scaled to the area that a member without known rebars requires."""
    while not rebars_fit(section, 2 * axis_distance):
        axis_distance /= 2
    points = corner_points(section, axis_distance) or _round_curve(section, axis_distance, _REBARS_ON_A_CURVE)
    return RebarLayout(tuple((y, z, axis_distance) for y, z in points), f_yk)


@lru_cache(maxsize=1024)
def group_rebars(section: Section, group: RebarGroup, axis_distance: float) -> tuple[PlacedRebar, ...]:
    """Half of the rebars at each end of the depth or of the width, or all round the perimeter, as on any curve."""
    corners = corner_points(section, axis_distance)
    if corners and group.arrangement == "two-sides":
        on_faces = group_rebars(turned(section, (1, 0)), replace(group, arrangement="two-faces"), axis_distance)
        return tuple((z, -y, diameter) for y, z, diameter in on_faces)
    if corners and group.arrangement == "two-faces":
        half = RebarGroup(group.count // 2, group.diameter)
        top, bottom = (face_rebars(section, half, axis_distance, top=top) for top in (True, False))
        return top + bottom
    if 0 < len(corners) <= group.count:
        points = _round_corners(np.array(corners), group.count)
    else:
        points = _round_curve(section, axis_distance, group.count)
    return tuple((y, z, group.diameter) for y, z in points)


@lru_cache(maxsize=1024)
def face_rebars(section: Section, group: RebarGroup, axis_distance: float, *, top: bool) -> tuple[PlacedRebar, ...]:
    """One evenly spaced layer along the +z or the -z face."""
    core = _core(section, axis_distance)
    left, low, right, high = core.bounds
    z = high - SAME_PLACE_M / 10 if top else low + SAME_PLACE_M / 10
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
    """A rebar in each corner, and each further rebar on the side where the gaps are widest."""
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
