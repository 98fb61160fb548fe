"""Divides a surface into cells, each of which spans between two of the lines that carry it.

A cell passes its load to those two by the lever rule, so force and moment are both kept. Two-way action is the same
thing on the triangles and trapezia between 45° lines.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.frame.geometry import sin_deg
from analysis.load_paths import planar
from analysis.load_paths.cells import LONGEST_OVERHANG_M, LONGEST_SPAN_M, REMNANT_SIZE_M, Carriers, Cells
from analysis.load_paths.plan import main_direction
from analysis.load_paths.planar import ROUND_OFF_M, Polygons, across
from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.sparse import indexed_ranges

NONE = -1
TWO_WAY_RATIO = 1.99
"""A bay spans both ways while its length is less than twice its width, as a slab does in EN 1992-1-1 5.3.1(5)."""
LEAST_CROSSING_DEG = 20.5
"""A line carries a span only if it crosses it at this angle or more. Judgement."""


@dataclass(frozen=True, eq=False)
class _Spans:
    """Pieces that span one way. `between` marks those with a carrier on each side."""

    direction: Floats
    polygon: Polygons
    pair: Ints
    between: Bools

    def cut(self, pieces: Polygons, source: Ints) -> "_Spans":
        return _Spans(self.direction, pieces, self.pair[source], self.between[source])

    def only(self, chosen: Bools) -> "_Spans":
        return self.cut(self.polygon[chosen], np.flatnonzero(chosen))

    @property
    def carried(self) -> Bools:
        return np.asarray(self.pair[:, 0] != NONE)


def cells_of(outline: BaseGeometry, carriers: Carriers, span: Floats | None = None, *, two_way: bool = True) -> Cells:
    """Cells that span along `span` wherever they can, or, with none given, the shorter way.

    What lies too far from every carrier is left out.
    """
    if not len(carriers) or outline.is_empty:
        return Cells.joined([])
    direction = main_direction(carriers.ends[:, 1] - carriers.ends[:, 0]) if span is None else span
    whole = _spans(outline, carriers, direction)
    pieces, source, _ = planar.overlaps(whole.polygon, planar.polygons(outline)[0])
    first = whole.cut(pieces, source)
    settled = first.carried & (span is not None)
    parts = [first.only(settled)]
    if not settled.all():
        first, other = first.only(~settled), _spans(outline, carriers, across(direction))
        pieces, i, j = planar.overlaps(first.polygon, other.polygon)
        parts += _chosen(first.cut(pieces, i), other.cut(pieces, j), carriers, two_way)
    pieces, pair = np.concatenate([part.polygon for part in parts]), np.concatenate([part.pair for part in parts])
    spans = np.concatenate([np.tile(part.direction, (len(part.pair), 1)) for part in parts])
    remnant = (pair[:, 0] == NONE) | _is_sliver(pieces, spans, pair)
    return Cells(carriers, pieces[~remnant], spans[~remnant], pair[~remnant]).extended(pieces[remnant])


def _is_sliver(pieces: Polygons, spans: Floats, pair: Ints) -> Bools:
    """A narrow strip on the tip of one carrier that outruns the others is better carried like its neighbours."""
    single = pair[:, 0] == pair[:, 1]
    sliver = np.zeros(len(pieces), bool)
    if single.any():
        low, high = planar.extents(pieces[single], across(spans[single]))
        narrow = np.flatnonzero(single)[high - low < REMNANT_SIZE_M]
        beside, _ = shapely.STRtree(pieces[~single]).query(shapely.centroid(pieces[narrow]), "dwithin", REMNANT_SIZE_M)
        sliver[narrow[beside]] = True
    return sliver


def _spans(outline: BaseGeometry, carriers: Carriers, direction: Floats) -> _Spans:
    """Trapezia between neighbouring carriers that cover the outline. u runs across the span and v along it."""
    along = -across(direction)
    u, v = carriers.ends @ along, carriers.ends @ direction
    least_width = sin_deg(LEAST_CROSSING_DEG) * np.hypot(*np.diff([u, v])[..., 0])
    usable = np.flatnonzero(np.abs(u[:, 1] - u[:, 0]) > np.maximum(least_width, ROUND_OFF_M))
    limits = planar.extent(outline, along)
    breaks = np.unique(np.clip([*u[usable].ravel(), *_crossings(carriers.ends[usable]) @ along, *limits], *limits))
    breaks = breaks[np.diff(breaks, append=np.inf) > ROUND_OFF_M / 1000]
    middles = (breaks[:-1] + breaks[1:]) / 2
    first, last = np.searchsorted(middles, np.sort(u[usable], axis=1).T)
    row, strip = indexed_ranges(first, last)
    line = usable[row]
    order = np.lexsort((line, _level(u[line], v[line], middles[strip]).round(6), strip))
    table = _merged(_bands(strip[order], line[order], len(middles)))
    low, high = planar.extent(outline, direction)
    far = min(low, v.min()) - 2 * LONGEST_OVERHANG_M, max(high, v.max()) + 2 * LONGEST_OVERHANG_M
    return _trapezia(table, breaks, u, v, far, direction)


def _crossings(ends: Floats) -> Floats:
    lines = np.asarray(shapely.linestrings(ends)) if len(ends) else np.zeros(0, object)
    i, j = shapely.STRtree(lines).query(lines, "crosses")
    return shapely.get_coordinates(shapely.intersection(lines[i[i < j]], lines[j[i < j]]))


def _level(u: Floats, v: Floats, at: Floats) -> Floats:
    """Where lines through the two points of each row of (u, v) pass `at`."""
    return np.asarray(v[:, 0] + (v[:, 1] - v[:, 0]) * (at - u[:, 0]) / (u[:, 1] - u[:, 0]))


def _bands(strip: Ints, line: Ints, strips: int) -> Ints:
    """Rows of strip, the carrier below, the one above, and the next behind an overhang, or NONE for each."""
    has_next, has_previous = np.diff(strip, append=-1) == 0, np.diff(strip, prepend=-1) == 0
    following = np.where(has_next, np.roll(line, -1), NONE)
    preceding = np.where(has_previous, np.roll(line, 1), NONE)
    nothing = np.full(len(line), NONE)
    above_each = np.column_stack([strip, line, following, np.where(has_next, NONE, preceding)])
    below_first = np.column_stack([strip, nothing, line, following])[~has_previous]
    bare = np.setdiff1d(np.arange(strips), strip)
    return np.vstack([above_each, below_first, np.column_stack([bare, np.full((len(bare), 3), NONE)])])


def _merged(bands: Ints) -> Ints:
    """Joins neighbouring strips that have the same carriers: rows of first strip, last strip and those carriers."""
    bands = bands[np.lexsort(bands.T)]
    starts = np.flatnonzero(np.r_[True, (np.diff(bands, axis=0) != [1, 0, 0, 0]).any(axis=1)])[: len(bands)]
    return np.column_stack([bands[starts, 0], bands[np.r_[starts[1:], len(bands)][: len(starts)] - 1]])


def _trapezia(table: Ints, breaks: Floats, u: Floats, v: Floats, far: tuple[float, float], direction: Floats) -> _Spans:
    """Each band as three: what its lower carrier can reach as an overhang, the middle, and what its upper one can."""
    first, last, below, above, behind = table.T
    sides = np.column_stack([breaks[first], breaks[last + 1]])
    low, high = np.full(sides.shape, far[0]), np.full(sides.shape, far[1])
    for edge, line in ((low, below), (high, above)):
        real = line != NONE
        edge[real] = np.column_stack([_level(u[line[real]], v[line[real]], at) for at in sides[real].T])
    high = np.maximum(high, low)
    between = (below != NONE) & (above != NONE) & ((high - low).mean(axis=1) <= LONGEST_SPAN_M)
    reach = np.minimum(LONGEST_OVERHANG_M, (high - low) / 2)
    inner_low = low + reach * (~between & (below != NONE))[:, None]
    inner_high = high - reach * (~between & (above != NONE))[:, None]
    pairs = (
        np.column_stack([below, np.where(behind == NONE, below, behind)]),
        np.where(between[:, None], np.column_stack([below, above]), NONE),
        np.column_stack([above, np.where(behind == NONE, above, behind)]),
    )
    bottom, top = np.vstack([low, inner_low, inner_high]), np.vstack([inner_low, inner_high, high])
    real = (top - bottom).max(axis=1) > ROUND_OFF_M
    corners_u = np.tile(sides, (3, 1))[real][:, [0, 1, 1, 0]]
    shapes = planar.shaped(-across(direction), corners_u, np.hstack([bottom, top[:, ::-1]])[real])
    return _Spans(direction, shapely.make_valid(shapes), np.vstack(pairs)[real], np.tile(between, 3)[real])


def _chosen(first: _Spans, second: _Spans, carriers: Carriers, two_way: bool) -> list[_Spans]:
    """The two have the same pieces. Each goes the way of the shorter span, or both ways."""
    if not len(first.polygon):
        return []
    (bay_1, length_1), (bay_2, length_2) = _bay(first, carriers), _bay(second, carriers)
    nearly_square = np.maximum(length_1, length_2) < TWO_WAY_RATIO * np.minimum(length_1, length_2)
    both = two_way & first.between & second.between & nearly_square
    shorter = length_1 <= length_2 + ROUND_OFF_M
    parts = [first.only(~both & shorter), second.only(~both & ~shorter)]
    for short, long, sides, ends, chosen in (
        (first, second, bay_1, bay_2, both & shorter),
        (second, first, bay_2, bay_1, both & ~shorter),
    ):
        if chosen.any():
            parts += _two_way(short.only(chosen), long.only(chosen), sides[chosen], ends[chosen])
    return parts


def _bay(spans: _Spans, carriers: Carriers) -> tuple[Floats, Floats]:
    """Where along the span each piece's bay starts and ends, and its length; an overhang counts twice."""
    along = -across(spans.direction)
    at = shapely.get_coordinates(shapely.centroid(spans.polygon)) @ along
    low, high = planar.extents(spans.polygon, spans.direction)
    carried = spans.carried
    bay = np.column_stack([low, high])
    for side in (0, 1):
        ends = carriers.ends[spans.pair[carried, side]]
        bay[carried, side] = _level(ends @ along, ends @ spans.direction, at[carried])
    overhang = np.maximum(high - bay[:, 0], bay[:, 0] - low)
    length = np.where(carried, np.where(spans.between, bay[:, 1] - bay[:, 0], 2 * overhang), np.inf)
    return np.column_stack([np.minimum(bay[:, 0], low), np.maximum(bay[:, 1], high)]), length


def _two_way(short: _Spans, long: _Spans, sides: Floats, ends: Floats) -> list[_Spans]:
    """Cuts the pieces at 45° from the corners of their bays: triangles go to the ends, and the rest to the sides."""
    (s_0, s_1), (e_0, e_1) = sides.T, ends.T
    middle = (s_0 + s_1) / 2
    depth = np.minimum(s_1 - s_0, e_1 - e_0) / 2
    hips = [(end, tip, side) for end, tip in ((e_0, e_0 + depth), (e_1, e_1 - depth)) for side in (s_0, s_1)]
    to_ends = [([end, end, tip], [side, middle, middle]) for end, tip, side in hips]
    to_sides = [([end, tip, tip], [side, side, middle]) for end, tip, side in hips]
    to_sides.append(([e_0 + depth, e_1 - depth, e_1 - depth, e_0 + depth], [s_0, s_0, s_1, s_1]))
    sense = float(across(long.direction) @ short.direction)
    partial = shapely.area(short.polygon) < (s_1 - s_0) * (e_1 - e_0) * (1 - ROUND_OFF_M / 10)
    parts = []
    for spans, patterns in ((long, to_ends), (short, to_sides)):
        for e, s in patterns:
            shapes = planar.shaped(long.direction, np.column_stack(e), sense * np.column_stack(s))
            cut = partial & (shapely.area(shapes) > ROUND_OFF_M)
            shapes[cut] = planar.common(shapes[cut], spans.polygon[cut])
            parts.append(spans.cut(*planar.polygons(shapes)))
    return parts
