"""What is cut away from a straight steel part: bolt holes, slots, notches and copes, however they were modelled.

The section changes only where faces look along the part. So it is taken in and between those stretches, and compared
with the section that the part is measured to have there.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import compress, groupby, pairwise
from typing import TypeAlias

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from analysis.frame.geometry import sin_deg
from analysis.model.arrays import Floats
from analysis.model.building import BoltHole, Cut, Mesh, Segment
from ifc_io.geometry import meshes
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import transform
from ifc_io.measure.box import CACHED_BODIES, faces_of, wall_thickness
from ifc_io.measure.straight import StraightPart, sides
from ifc_io.tolerances import BOLT_HOLE_M, FLUSH_M

FreeEnds: TypeAlias = tuple[bool, bool]
"""Whether a part's start and end are the member's, and not kinks in it."""
_SLOPING_DEG = 1.5
"""A face that slopes by this much more than the part tapers belongs to a cut."""
_FACET_M = 0.008
"""Sloping faces this near each other belong to one cut, as those on either side of a round hole's flat top."""
_SAMPLES, _MOST_SAMPLES = 7, 150
"""The sections taken along a sloping cut that is longer than a bolt hole, and along staggered holes. For speed."""
_POINTED_SHARE, _TIP_SHARE = 0.15, 0.003
"""An end with less of its area than the first, at the second share of its slope, is a mitre or a saddle. Judgement."""
_END_RATIO = 2.0
"""The tip of a saddle may lie this many depths from where the part is measured to end. Judgement."""
_LEAST_LOSS_M2, _SLIVER_M, _SLIVER_SHARE = 1e-5, 1e-3, 0.2
"""Less area is round-off, and so is a strip whose half-width is under that length and that share of the wall."""
_LONGEST_SLOT_M = 0.115
"""The long slotted hole of an M42 bolt."""
_BULGE_RATIO = 1.5
"""A hole in a curved wall takes a little more than lies straight between its edges. Judgement."""


@dataclass(frozen=True, eq=False)
class _Sample:
    """The section `left` at `x`, which stands for the stretch from `start` to `end`, and the pieces that it lacks."""

    x: float
    start: float
    end: float
    sloping: bool
    left: BaseGeometry
    holes: tuple[Polygon, ...] = ()
    lost: tuple[Polygon, ...] = ()

    @property
    def loss(self) -> float:
        return sum(piece.area for piece in self.lost)


@dataclass(frozen=True, eq=False)
class _PartCut:
    """`run` is the length of the whole cut that the sample belongs to."""

    sample: _Sample
    run: float
    at_end: bool
    opening: bool


def _stretched(outline: BaseGeometry, bounds: Floats) -> BaseGeometry:
    """To other bounds, with its flanges and its web as thick as they were."""
    own = np.array(outline.bounds)
    middle, (low, high), quarter = (own[:2] + own[2:]) / 2, np.split(bounds - own, 2), (own[2:] - own[:2]) / 4

    def moved(points: Floats) -> Floats:
        outer = [points > middle + quarter, points < middle - quarter]
        return np.asarray(points + np.select(outer, [high, low], (low + high) / 2))

    return shapely.transform(outline, moved).buffer(0)


def _whole(part: StraightPart, x: float, left: BaseGeometry) -> BaseGeometry:
    """The section that the part would have at x without its cuts."""
    for (start, a), (end, b) in pairwise(part.stations):
        if start <= x < end:
            bounds = np.array(a.bounds) + (x - start) / (end - start) * np.subtract(b.bounds, a.bounds)
            return a if a is b else min((_stretched(s, bounds) for s in (a, b)), key=lambda s: (s - left).area)
    return part.outline


def _is_bolt_hole(piece: Polygon, left: BaseGeometry) -> bool:
    """Whether it is a narrow gap in a wall, with steel on both sides of it."""
    edges = polygons_of(left & piece.buffer(_SLIVER_M / 4, join_style="mitre"))
    narrow = len(edges) == 2 and edges[0].distance(edges[1]) <= BOLT_HOLE_M
    return narrow and piece.area < _BULGE_RATIO * shapely.MultiPolygon(edges).convex_hull.area


def _sample(aligned: Body, part: StraightPart, x: float, start: float, end: float, *, sloping: bool) -> _Sample:
    left = aligned.cut(x)
    found, whole = _Sample(x, start, end, sloping, left), _whole(part, x, left)
    if not isinstance(left, Polygon):  # The plane may pass through another leg of a bent member.
        left = shapely.MultiPolygon([piece for piece in polygons_of(left) if piece.intersects(whole.envelope)])
        found = replace(found, left=left)
    deficit = whole.area - left.area
    if deficit < _LEAST_LOSS_M2 or left.area < _LEAST_LOSS_M2:
        return found
    thin = min(_SLIVER_M, _SLIVER_SHARE * wall_thickness(whole))
    lost = (whole - left).buffer(-thin, join_style="mitre").buffer(thin, join_style="mitre")
    if lost.area > 2 * deficit:  # The section has moved, as along a curve.
        return found
    pieces = [piece for piece in polygons_of(lost) if piece.area > _LEAST_LOSS_M2]
    holes = tuple(piece for piece in pieces if end - start <= _LONGEST_SLOT_M and _is_bolt_hole(piece, left))
    return replace(found, holes=holes, lost=tuple(piece for piece in pieces if not any(piece is h for h in holes)))


def _trimmed(cutter: Mesh, body: Mesh) -> Mesh | None:
    """Without what lies beside the body, where a slanting face would seem to reach far along it."""
    normals, _ = faces_of(cutter)
    lengths = np.ptp(cutter.vertices[cutter.triangles, 0], axis=1)
    if not ((np.abs(normals[:, 0]) > sin_deg(_SLOPING_DEG)) & (lengths > BOLT_HOLE_M)).any():
        return cutter
    left: Mesh | None = cutter
    for outwards in np.vstack([np.eye(3)[1:], -np.eye(3)[1:]]):
        left = left and meshes.clipped(left, ((body.vertices @ outwards).max() + _SLIVER_M) * outwards, outwards)
    return left


def _changes(aligned: Body, part: StraightPart) -> list[tuple[float, float]]:
    """The stretches in which the section changes, in order. The first and the last hold the part's ends."""
    surfaces = meshes.joined([aligned.mesh, *filter(None, (_trimmed(c.mesh, aligned.mesh) for c in aligned.cutters()))])
    normals, areas = faces_of(surfaces)
    tapers = [(np.abs(np.subtract(b.bounds, a.bounds)).max(), y - x) for (x, a), (y, b) in pairwise(part.stations)]
    taper = max((math.degrees(math.atan2(*each)) for each in tapers if each[1] > BOLT_HOLE_M), default=0.0)
    corners = surfaces.vertices[
        surfaces.triangles[(np.abs(normals[:, 0]) > sin_deg(taper + _SLOPING_DEG)) & (areas > 0)]
    ]
    low, high, own = corners.min(axis=1), corners.max(axis=1), aligned.mesh.vertices
    within = ((low <= own.max(axis=0)) & (high >= own.min(axis=0))).all(axis=1)
    ends = [(part.start,) * 2, (part.end,) * 2]
    spans = np.clip(np.vstack([np.column_stack([low[within, 0], high[within, 0]]), ends]), part.start, part.end)
    starts, reached = np.sort(spans, axis=0).T
    first = np.flatnonzero(np.append(True, starts[1:] > reached[:-1] + _FACET_M))
    return list(zip(starts[first].tolist(), reached[np.append(first[1:], len(starts)) - 1].tolist(), strict=True))


def _is_pointed(aligned: Body, part: StraightPart, tip: float, inner: float) -> bool:
    """Whether the slope from the `tip` to `inner` is the end's own face, along which it is joined."""
    beyond = tip - math.copysign(FLUSH_M, inner - tip)
    if tip in (part.start, part.end) and (abs(inner - tip) < BOLT_HOLE_M or not aligned.cut(beyond).is_empty):
        return True
    return (
        abs(inner - tip) >= BOLT_HOLE_M
        and aligned.cut(tip + _TIP_SHARE * (inner - tip)).area < _POINTED_SHARE * part.outline.area
    )


def _along_slope(aligned: Body, part: StraightPart, start: float, end: float) -> list[_Sample]:
    """One section for a round hole or an opening, more for a longer cut, and many for holes that overlap in length."""

    def evenly(count: int) -> list[_Sample]:
        places = [start + (end - start) * (k + 0.5) / count for k in range(count)]
        return [_sample(aligned, part, x, *((start, end) if count == 1 else (x, x)), sloping=True) for x in places]

    opening = any(hole.start - FLUSH_M <= start and end <= hole.end + FLUSH_M for hole in part.holes)
    found = evenly(1 if end - start <= BOLT_HOLE_M or opening else _SAMPLES)
    widths = [sides(piece).max() for sample in found for piece in sample.holes]
    if widths and max(widths) < end - start - FLUSH_M and not opening:
        return evenly(min(math.ceil((end - start) / FLUSH_M), _MOST_SAMPLES))
    deepest = max(found, key=lambda sample: sample.loss)
    if len(found) == 1 or not deepest.lost:
        return found
    near = deepest.x + (end - start) / _SAMPLES * np.array([-0.45, -0.25, 0.25, 0.45])
    closer = max((_sample(aligned, part, x, x, x, sloping=True) for x in near.tolist()), key=lambda sample: sample.loss)
    return sorted([*found, closer], key=lambda sample: sample.x) if closer.loss > deepest.loss else found


def _samples(aligned: Body, part: StraightPart, free: FreeEnds) -> Iterator[_Sample]:
    """In a mitre only the holes are looked for."""
    changes = _changes(aligned, part)
    reaches = ((cutter.mesh.vertices[:, 0].min(), cutter.mesh.vertices[:, 0].max()) for cutter in aligned.cutters())
    drilled = sorted({round(float(a + b) / 2, 4) for a, b in reaches if b - a <= BOLT_HOLE_M})
    reach = min(_END_RATIO * sides(part.outline).max(), part.length / 2)
    for (start, end), after in zip(changes, [*changes[1:], None], strict=True):
        near = free[0] and start - part.start < reach, free[1] and part.end - end < reach
        tips = compress(((start, end), (end, start)), near)
        if any(_is_pointed(aligned, part, *pair) for pair in tips):
            yield from (
                replace(_sample(aligned, part, x, x, x, sloping=True), lost=()) for x in drilled if start < x < end
            )
        elif end - start > _SLIVER_M:
            yield from _along_slope(aligned, part, start, end)
        if after and after[0] - end > part.length / 2 and not part.stations:
            yield _Sample((end + after[0]) / 2, end, after[0], False, part.outline)
        elif after:
            yield _sample(aligned, part, (end + after[0]) / 2, end, after[0], sloping=False)


def _tracks(samples: Sequence[_Sample]) -> list[list[tuple[int, Polygon]]]:
    """The narrow gaps, each followed through the samples, by their numbers."""
    tracks: list[list[tuple[int, Polygon]]] = []
    for k, sample in enumerate(samples):
        for piece in sample.holes:
            same = next((own for own in tracks if own[-1][0] == k - 1 and own[-1][1].intersects(piece)), None)
            if same is None:
                tracks.append(same := [])
            same.append((k, piece))
    return tracks


def _holes(samples: list[_Sample]) -> list[tuple[float, Polygon]]:
    """Each where it is widest. A gap that runs on, or into a larger cut, is no hole, and goes back to what is lost."""
    found = []
    for track in _tracks(samples):
        (first, opening), (last, closing) = track[0], track[-1]
        neighbours = ((samples[max(first - 1, 0)], opening), (samples[min(last + 1, len(samples) - 1)], closing))
        length = math.hypot(samples[last].end - samples[first].start, opening.distance(closing))
        if length <= _LONGEST_SLOT_M and not any(p.intersects(own) for beside, own in neighbours for p in beside.lost):
            k, widest = max(track, key=lambda pair: pair[1].area)
            found.append((samples[k].x, widest))
            continue
        for k, piece in track:
            others = tuple(hole for hole in samples[k].holes if hole is not piece)
            samples[k] = replace(samples[k], holes=others, lost=(*samples[k].lost, piece))
    return found


def _merged(run: Sequence[_Sample], *, at_end: bool) -> list[_Sample]:
    """One for each stretch of one section. The bolts at an end fill their holes, and a rounded corner adds nothing."""
    merged: list[_Sample] = []
    for k, sample in enumerate(run):
        rounded = sample.sloping and 0 < sample.end - sample.start <= BOLT_HOLE_M
        if rounded and any(other.loss > sample.loss + _LEAST_LOSS_M2 for other in run[max(k - 1, 0) : k + 2]):
            continue
        alike = merged and abs(merged[-1].loss - sample.loss) < _LEAST_LOSS_M2
        if alike and (at_end or not (sample.holes or merged[-1].holes)):
            merged[-1] = replace(
                min(merged[-1], sample, key=lambda s: s.sloping), start=merged[-1].start, end=sample.end
            )
        else:
            merged.append(sample)
    return merged


def _is_opening(sample: _Sample, part: StraightPart) -> bool:
    """Whether it lacks nothing but one of the part's openings."""
    around = (hole.lost.buffer(_FACET_M) for hole in part.holes if hole.start <= sample.x <= hole.end)
    return any(opening.covers(sample.lost).all() for opening in around)


@lru_cache(CACHED_BODIES)
def _of_part(body: Body, part: StraightPart, free: FreeEnds) -> tuple[list[tuple[float, Polygon]], list[_PartCut]]:
    samples = list(_samples(body.in_axes(part.axes), part, free))
    holes = _holes(samples)
    shown = [sample for sample in samples if sample.lost or not (sample.sloping or sample.left.is_empty)]
    cuts = []
    for reduced, group in groupby(shown, key=lambda sample: bool(sample.lost)):
        if reduced:
            run = list(group)
            before, after = shown[: shown.index(run[0])], shown[shown.index(run[-1]) + 1 :]
            length = (after[0].start if after else part.end) - (before[-1].end if before else part.start)
            at_end = (free[0] and not before) or (free[1] and not after)
            cuts += [_PartCut(own, length, at_end, _is_opening(own, part)) for own in _merged(run, at_end=at_end)]
    return holes, cuts


@lru_cache(CACHED_BODIES)
def _outlines(cut: _PartCut, coefficients: tuple[float, ...]) -> tuple[BaseGeometry, BaseGeometry]:
    """What is left and what is lost, in the member's axes."""
    sample = cut.sample
    left, lost = sample.left, sample.lost if cut.at_end else sample.lost + sample.holes
    if cut.at_end and sample.holes:
        left = shapely.union_all([left, *shapely.buffer(sample.holes, _SLIVER_M / 10, join_style="mitre")])
    parts = (piece for piece in polygons_of(left) if piece.area > _LEAST_LOSS_M2)
    left, gone = (affinity.affine_transform(shapely.MultiPolygon(list(each)), coefficients) for each in (parts, lost))
    return left, gone


def cuts_of(
    body: Body, part: StraightPart, matrix: Floats, segment: Segment, free: FreeEnds
) -> tuple[list[BoltHole], list[Cut]]:
    """Of the part that became this segment."""
    if body.profile is part.outline or part.length < sides(part.outline).max():
        return [], []
    holes, cuts = _of_part(body, part, free)
    if not holes and not cuts:
        return [], []
    axes, origin = part.axes @ matrix[:3, :3].T, transform(matrix, np.zeros(3))
    turn, start, along = segment.axes[1:] @ axes[1:].T, axes @ (segment.start - origin), axes @ segment.axes[0]

    def on_line(x: float) -> Floats:
        """In the part's axes."""
        return np.asarray(start + (x - start[0]) / along[0] * along)

    def hole(x: float, piece: Polygon) -> BoltHole:
        y, z = turn @ (np.array(piece.centroid.coords[0]) - on_line(x)[1:])
        return BoltHole(origin + on_line(x) @ axes, float(y), float(z), piece.area)

    def cut(own: _PartCut) -> Cut:
        sample = own.sample
        coefficients = tuple(np.append(turn, -turn @ on_line(sample.x)[1:]).round(6).tolist())
        centre, length = origin + on_line((sample.start + sample.end) / 2) @ axes, sample.end - sample.start
        return Cut(centre, length, own.run, *_outlines(own, coefficients), own.at_end, sample.sloping, own.opening)

    return [hole(*each) for each in holes], [cut(each) for each in cuts]
