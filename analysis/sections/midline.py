"""The midline of a section that is folded from one strip: a channel, a C, a Z, a sigma or a hat."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon

from analysis.frame.geometry import sin_deg
from analysis.model.arrays import Floats
from analysis.model.section import Shape

# The limits are judgement, from makers' ranges and from how exporters draw them.
THICKEST_STRIP_M = 0.0081
"""Open sections are seldom folded from thicker strip."""
STRAIGHT_SHARE, MISFIT_SHARE = 0.02, 0.08
"""A point within the first share of the thickness from its neighbours' line is no corner. The strip along the midline
differs from the outline by less than the second share of its area."""
EDGE_RATIO, EDGE_TURN_DEG = 1.5, 20.0
"""A cut edge is at most this many thicknesses long, and the two faces beside it are parallel within this angle."""
FACET_RATIO, FACET_M = 3.0, 0.006
"""A face shorter than this many thicknesses, or than this, is a facet of a rounded corner."""
PARALLEL_DEG = 2.0
"""Flats within this angle are parallel."""
FOLD_SHARE = 0.2
"""A fold that stands out of a wall by less than this share of the wall's width is a stiffener of that wall."""
MOST_WALLS_BESIDE = 3
"""On each side of the base lie at most a flange, its lip and the lip's return."""


@dataclass(frozen=True, eq=False)
class Midline:
    """Flat i runs from `points[i]` to `points[i + 1]`, as if the corners were sharp; `radii` are their inner radii.

    A wall is a flat, or flats in one plane with the folds between them. The walls meet at the points `bounds`. The
    `base` is the wall in the middle: a web, or a hat's crown.
    """

    points: Floats
    radii: Floats
    t: float
    bounds: tuple[int, ...]
    base: int

    @property
    def widths(self) -> Floats:
        return np.asarray(np.hypot(*np.diff(self.points, axis=0).T))

    @property
    def turns(self) -> Floats:
        """The angle through which the strip is bent at each inner point, anticlockwise."""
        return _turns(np.diff(self.points, axis=0))

    @property
    def walls(self) -> Floats:
        """From the start of each to its end."""
        return np.diff(self.points[list(self.bounds)], axis=0)

    @property
    def shape(self) -> Shape:
        senses, base = np.sign(_turns(self.walls)), self.base
        if senses[base - 1] != senses[base]:
            return "zed"
        if _is_hat(senses):
            return "hat"
        if self.bounds[base + 1] - self.bounds[base] > 1:
            return "sigma"
        return "channel" if len(senses) == 2 else "lipped-channel"

    @property
    def turn(self) -> float:
        """From the first axis to the y axis that `Section` wants; of a Z's two, the nearer."""
        before, base, after = self.walls[self.base - 1 : self.base + 2]
        inwards = np.array([-base[1], base[0]]) * np.sign(cross(base, after))
        if self.shape == "hat":
            return math.atan2(inwards[0], -inwards[1])
        y = after if is_parallel(before, after) else inwards
        turn = math.atan2(y[1], y[0])
        return (turn + math.pi / 2) % math.pi - math.pi / 2 if self.shape == "zed" else turn


def cross(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def is_parallel(a: Floats, b: Floats) -> bool:
    return bool(abs(cross(a, b)) < sin_deg(PARALLEL_DEG) * np.hypot(*a) * np.hypot(*b))


def _turns(edges: Floats) -> Floats:
    return np.asarray(np.arctan2(cross(edges[:-1], edges[1:]), (edges[:-1] * edges[1:]).sum(axis=1)))


def _is_hat(senses: Floats) -> bool:
    """Whether the strip turns outwards on both sides of its three middle walls."""
    half = len(senses) // 2
    return len(senses) in (4, 6) and bool(senses[half - 2] == senses[half + 1] != senses[half - 1] == senses[half])


def _faces(outline: Polygon, t: float) -> tuple[Floats, Floats] | None:
    """The strip's two faces, each from one cut edge to the other with the steel on its left."""
    ring = shapely.get_coordinates(shapely.orient_polygons(outline.simplify(STRAIGHT_SHARE * t)))[:-1]
    edges = np.roll(ring, -1, axis=0) - ring
    turns = _turns(np.vstack([edges[-1:], edges, edges[:1]]))
    reversing = np.abs(turns[:-1] + turns[1:] - math.pi) < math.radians(EDGE_TURN_DEG)
    cuts = np.flatnonzero(reversing & (np.hypot(*edges.T) < EDGE_RATIO * t))
    if len(cuts) != 2:
        return None
    ring, count = np.roll(ring, -cuts[0] - 1, axis=0), cuts[1] - cuts[0]
    return ring[:count], ring[count:]


def _sharp_corners(face: Floats, t: float) -> Floats | None:
    """Where the flats of one face meet, once they are moved to the middle of the strip."""
    edges = np.diff(face, axis=0)
    lengths = np.hypot(*edges.T)
    flat = lengths > max(FACET_RATIO * t, FACET_M)
    flat[[0, -1]] = True
    along = edges[flat] / lengths[flat, None]
    inwards = t / 2 * along[:, ::-1] * (-1, 1)
    starts, sines = face[:-1][flat] + inwards, cross(along[:-1], along[1:])
    if len(along) < 3 or np.abs(sines).min() < sin_deg(PARALLEL_DEG):
        return None
    reach = cross(np.diff(starts, axis=0), along[1:]) / sines
    return np.vstack([starts[0], starts[:-1] + reach[:, None] * along[:-1], face[-1] + inwards[-1]])


def _inner_radii(points: Floats, faces: tuple[Floats, Floats], t: float) -> Floats:
    """From how far the outer face falls short of each sharp corner."""
    edges = np.diff(points, axis=0)
    turns, along = _turns(edges), edges / np.hypot(*edges.T)[:, None]
    secant, outwards = 1 / np.cos(turns / 2), along[:-1] - along[1:]
    tips = points[1:-1] + outwards * (t / 2 * secant / np.hypot(*outwards.T))[:, None]
    short = shapely.distance(shapely.points(tips), shapely.MultiLineString(list(faces)))
    return np.asarray(np.maximum(short / (secant - 1) - t, 0))


def _wall_bounds(points: Floats, t: float) -> tuple[int, ...]:
    def in_one_wall(first: int, last: int) -> bool:
        chord = points[last] - points[first]
        width = float(np.hypot(*chord))
        offsets = np.abs(cross(chord, points[first : last + 1] - points[first])) / width
        return bool(max(offsets[1], offsets[-2]) < t / 2 and offsets.max() < FOLD_SHARE * width)

    bounds, end = [0, 1], len(points) - 1
    while (first := bounds[-1]) < end:
        bounds.append(next((last for last in range(end - 1, first + 2, -1) if in_one_wall(first, last)), first + 1))
    return tuple(bounds)


def _thickness(outline: Polygon) -> float:
    """Of the rectangle with the same area and perimeter."""
    half = outline.length / 2
    return (half - math.sqrt(max(half**2 - 4 * outline.area, 0))) / 2


@lru_cache(1024)
def midline(outline: Polygon) -> Midline | None:
    """None unless the outline is a thin strip of one thickness, folded into one of these shapes."""
    t = round(_thickness(outline), 5)
    faces = _faces(outline, t) if 0 < t < THICKEST_STRIP_M and not outline.interiors else None
    if faces is None or min(map(len, faces)) < 4:
        return None
    for face in faces:
        points = _sharp_corners(face, t)
        if points is None:
            continue
        bounds = _wall_bounds(points, t)
        walls = np.diff(points[list(bounds)], axis=0)
        if len(walls) < 3 or not _fits(outline, points, face, t):
            continue
        hat = _is_hat(np.sign(_turns(walls)))
        base = len(walls) // 2 if hat else 1 + int(np.hypot(*walls[1:-1].T).argmax())
        if max(base, len(walls) - 1 - base) <= MOST_WALLS_BESIDE:
            return Midline(points, _inner_radii(points, faces, t), t, bounds, base)
    return None


def _fits(outline: Polygon, points: Floats, face: Floats, t: float) -> bool:
    """Whether the strip is `t` thick throughout, and the middle of each of its flats lies in it."""
    strip = LineString(face).buffer(t, single_sided=True, join_style="mitre")
    middles = shapely.points([(a + b) / 2 for a, b in pairwise(points[1:-1])])
    misfit = outline.symmetric_difference(shapely.make_valid(strip)).area
    return bool(misfit < MISFIT_SHARE * outline.area and shapely.dwithin(outline, middles, t).all())
