"""A straight run of a member: its plain section, its ends, how its depth varies, and the holes in its web."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from ifc_io.geometry.meshes import polygons_of
from ifc_io.measure.box import REMEMBERED
from ifc_io.measure.slices import Slice, Sliced

SAME_SIZE = 0.02
"""Sections are alike within this share of their size or area."""
_STEEPEST_TAPER = 0.7
"""A depth that changes faster than this along the member is a cut or a corbel."""
_END_ZONE = 1.5
"""Copes, mitres and brackets reach this many depths."""
_POINTED = 0.3
"""A taper that ends in less than this share of the plain section is a skew cut."""
_FLAT_END = 2e-3
_SMALLEST_OPENING = 0.045
"""Anything smaller is a bolt hole."""


@dataclass(frozen=True, eq=False)
class Hole:
    """A hole from side to side: `lost` is what it takes from the section."""

    start: float
    end: float
    lost: BaseGeometry


@dataclass(frozen=True, eq=False)
class Run:
    """Positions are along the first of `axes` (rows) and outlines in the other two, all from the body's origin.

    `outline` is the plain section. `stations` is empty unless the section varies, and then runs from end to end.
    `notches` are the slices between the ends from whose edge something is cut.
    """

    axes: Floats
    start: float
    end: float
    outline: BaseGeometry
    stations: tuple[tuple[float, BaseGeometry], ...] = ()
    holes: tuple[Hole, ...] = ()
    notches: tuple[Slice, ...] = ()

    @property
    def length(self) -> float:
        return self.end - self.start

    def point(self, x: float) -> Floats:
        """On the line of the plain section's centroid."""
        local: Floats = np.array([x, *self._centroid])
        return local @ self.axes

    @cached_property
    def _centroid(self) -> list[float]:
        return list(shapely.get_coordinates(self.outline.centroid)[0])


@lru_cache(REMEMBERED)
def sides(outline: BaseGeometry) -> Floats:
    left, bottom, right, top = outline.bounds
    return np.array([right - left, top - bottom])


@lru_cache(REMEMBERED)
def fullness(outline: BaseGeometry) -> float:
    """The share of its convex hull that a section fills."""
    return outline.area / outline.convex_hull.area


def straight_run(body: Sliced) -> Run:
    plain = plain_slice(body.slices).middle
    start, end = body.slices[0].start, body.slices[-1].end
    if len(body.slices) == 1 and body.slices[0].first is plain:
        return Run(body.box.axes, start, end, plain)
    telling = _telling(body, plain)
    cut_start, cut_end = _ends(body, plain)
    start = cut_start if not telling or _same_sides(plain, telling[0].first) else start
    end = cut_end if not telling or _same_sides(plain, telling[-1].last) else end
    stations = _stations(telling, plain, start, end)
    zone = _end_zone(body, plain)
    inner = [piece for piece in body.slices if piece.end > start + zone and piece.start < end - zone]
    stub = end - start < 2 * _END_ZONE * sides(plain).max()
    notches = () if stations or stub else tuple(piece for piece in inner if _is_notched(piece, plain))
    return Run(body.box.axes, start, end, plain, stations, _holes(body.slices, plain), notches)


def plain_slice(slices: tuple[Slice, ...]) -> Slice:
    """The slice whose section holds for the greatest length. One that a hole splits counts for little."""
    if len(slices) == 1:
        return slices[0]
    areas = np.array([piece.middle.area for piece in slices])
    lengths = np.array([piece.length * (1 if isinstance(piece.middle, Polygon) else 0.05) for piece in slices])
    even = np.array([_alike(piece.first, piece.last) for piece in slices])
    weights = lengths * np.where(even, 1, 0.2)
    support = (np.abs(areas[:, None] - areas) < 0.1 * SAME_SIZE * areas) @ weights
    return slices[int(np.lexsort((weights.round(6), areas.round(8), support.round(4)))[-1])]


def _alike(a: BaseGeometry, b: BaseGeometry) -> bool:
    return a is b or (_same_sides(a, b) and abs(a.area - b.area) < SAME_SIZE * a.area)


def _same_sides(a: BaseGeometry, b: BaseGeometry) -> bool:
    return bool((np.abs(sides(a) - sides(b)) < SAME_SIZE * sides(a)).all())


def _end_zone(body: Sliced, plain: BaseGeometry) -> float:
    return min(_END_ZONE * float(sides(plain).max()) + 0.1, body.length / 4)


def _ends(body: Sliced, plain: BaseGeometry) -> tuple[float, float]:
    """Where the centroid's line leaves the body, if the end is one plane; otherwise the farthest point."""
    start, end = body.slices[0].start, body.slices[-1].end
    if body.slices[0].first is body.slices[0].last and body.slices[-1].first is body.slices[-1].last:
        return start, end
    corners = shapely.get_coordinates(plain.convex_hull)[:-1] - plain.centroid.coords[0]
    vertices = body.aligned.mesh.vertices - (0, *plain.centroid.coords[0])
    on_edge = np.abs(vertices[:, 1:] - corners[:, None]).max(axis=2) < _FLAT_END / 4
    found = on_edge.any(axis=1)
    if found.sum() < max(3, len(corners) / 2):
        return start, end
    plane = np.column_stack([np.ones(found.sum()), corners[found]])
    ends = []
    for sign, farthest in ((-1, start), (1, end)):
        tips = sign * np.where(on_edge[found], sign * vertices[:, 0], -np.inf).max(axis=1)
        fit = np.linalg.lstsq(plane, tips)[0]
        flat = np.abs(plane @ fit - tips).max() < _FLAT_END and abs(fit[0] - farthest) < 2 * sides(plain).max()
        ends.append(float(np.clip(fit[0], start, end)) if flat else farthest)
    return (ends[0], ends[1]) if ends[1] - ends[0] > body.length / 2 else (start, end)


def _telling(body: Sliced, plain: BaseGeometry) -> list[Slice]:
    """The slices that show how the member varies: no copes, mitres, stiffeners, corbels, notches or holes."""
    zone, size = _end_zone(body, plain), float(sides(plain).max())
    start, end = body.slices[0].start, body.slices[-1].end
    gentle = [
        piece
        for piece in body.slices
        if np.abs(piece.change).max() < _STEEPEST_TAPER * piece.length
        and all(type(section) is type(plain) for section in (piece.first, piece.middle, piece.last))
    ]
    telling: list[Slice] = []
    for stretch in _stretches(gentle):
        first, last = stretch[0], stretch[-1]
        reach = min(last.end - start, end - first.start)
        least = min(float((sides(section) / sides(plain)).min()) for section in (first.first, last.last))
        cut_end = least < 1 - SAME_SIZE and (reach < zone or (least < _POINTED and reach < body.length / 4))
        long_enough = last.end - first.start > min(size * (1 if _tapers(first) else _END_ZONE), body.length / 4)
        if not cut_end and (long_enough or _alike(first.middle, plain)):
            telling.extend(piece for piece in stretch if piece.length > min(size / 4, body.length / 50))
    return telling


def _tapers(piece: Slice) -> bool:
    return bool(np.abs(piece.change).max() > 1e-3 * piece.length)


def _stretches(slices: list[Slice]) -> list[list[Slice]]:
    """Successive slices whose outer size stays the same, or goes on changing at the same rate."""
    stretches: list[list[Slice]] = []
    for piece in slices:
        before = stretches[-1][-1] if stretches else None
        if before and _continues(before, piece):
            stretches[-1].append(piece)
        else:
            stretches.append([piece])
    return stretches


def _continues(before: Slice, piece: Slice) -> bool:
    rate = before.change / before.length
    expected = sides(before.last) + rate * (piece.start - before.end)
    same_rate = np.abs(piece.change / piece.length - rate).max() < 0.1 * np.abs(rate).max() + 1e-3
    return bool(same_rate and (np.abs(sides(piece.first) - expected) < SAME_SIZE * expected).all())


def _stations(
    telling: list[Slice], plain: BaseGeometry, start: float, end: float
) -> tuple[tuple[float, BaseGeometry], ...]:
    """The sections between which the member varies evenly, or none if it is prismatic."""
    stations: list[tuple[float, BaseGeometry]] = []
    size = float(sides(plain).max())
    for stretch in _stretches(telling):
        if _tapers(stretch[0]):
            ends = ((stretch[0].start, stretch[0].first), (stretch[-1].end, stretch[-1].last))
            stations += [(x, plain if _alike(section, plain) else section) for x, section in ends]
            continue
        # Plates may change thickness while the outer size stays.
        longer = [piece for piece in stretch if piece.length > _END_ZONE * size or _alike(piece.middle, plain)]
        for piece in longer or [plain_slice(tuple(stretch))]:
            section = plain if _alike(piece.middle, plain) else piece.middle
            stations += [(piece.start, section), (piece.end, section)]
    if all(_alike(section, plain) for _, section in stations):
        return ()
    stations = [(min(max(x, start), end), section) for x, section in stations]
    every = [(start, stations[0][1]), *stations, (end, stations[-1][1])]
    kept = [now for a, now, b in zip(every, every[1:], every[2:], strict=False) if not a[1] is now[1] is b[1]]
    return (every[0], *kept, every[-1])


def _is_notched(piece: Slice, plain: BaseGeometry) -> bool:
    whole = isinstance(piece.middle, Polygon) and piece.length >= _SMALLEST_OPENING
    return whole and piece.middle.area < (1 - SAME_SIZE) * plain.area


def _holes(slices: tuple[Slice, ...], plain: BaseGeometry) -> tuple[Hole, ...]:
    """A hole leaves the section in more parts than it had. A slot at an end is no hole."""
    whole = len(polygons_of(plain))
    holes = []
    for split, group in groupby(slices, key=lambda piece: len(polygons_of(piece.middle)) > whole):
        pieces = list(group)
        if not split or pieces[0] is slices[0] or pieces[-1] is slices[-1]:
            continue
        widest = min(pieces, key=lambda piece: piece.middle.area)
        gaps = polygons_of(plain.intersection(widest.middle.convex_hull).difference(widest.middle.buffer(1e-4)))
        if gaps and min(pieces[-1].end - pieces[0].start, sides(gaps[0]).max()) > _SMALLEST_OPENING:
            holes.append(Hole(pieces[0].start, pieces[-1].end, gaps[0]))
    return tuple(holes)
