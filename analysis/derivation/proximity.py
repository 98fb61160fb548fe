"""Which members lie near each other, how wide the gap between their solids is, and where their axes meet."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from analysis.derivation.sticks import PARALLEL, Sticks, dot
from analysis.model.arrays import Bools, Floats, Ints

SEARCH = 1.0
"""Members whose solids are farther apart than this are never compared."""
SAMPLE_SPACING = 1.0
IN_LINE = 0.5
"""The sine of the angle below which two ends that face each other are a splice or a flat ridge."""
LONGEST_EXTENSION = 1.5
DIAGONAL = 0.95
DIAGONAL_SPREAD = 0.2
"""A member at an angle with a sine below the first aims at any node within the second of where its axis lands."""
END_SLACK = 0.1
END_SHARE = 0.45


@dataclass(frozen=True, eq=False)
class Pairs:
    """Neighbours `a` and `b`, each pair in both orders; row `mirror[k]` is row k the other way round.

    Their axes meet `at` metres along `a`. `end` is 0 or 1 if that is a's start or end, else -1, and `radius` is how far
    the joint spreads along `a`. `gap` is negative where the boxes overlap.
    """

    a: Ints
    b: Ints
    mirror: Ints
    sine: Floats
    gap: Floats
    at: Floats
    end: Ints
    radius: Floats


def neighbours(sticks: Sticks) -> Pairs:
    """Every two runs of different members that come within `SEARCH` of each other."""
    a, b = _candidates(sticks)
    gap = box_gap(sticks, a, b)
    a, b, gap = a[gap <= SEARCH], b[gap <= SEARCH], gap[gap <= SEARCH]
    mirror = np.concatenate([np.arange(len(a)) + len(a), np.arange(len(a))])
    a, b, gap = np.concatenate([a, b]), np.concatenate([b, a]), np.concatenate([gap, gap])
    sine = np.linalg.norm(np.cross(sticks.direction[a], sticks.direction[b]), axis=1)
    at = _meeting(sticks, a, b, mirror, sine, gap)
    radius = sticks.extent(b, sticks.direction[a]) / np.maximum(sine, IN_LINE) ** 2
    slant = sticks.extent(a, sticks.direction[b]) * np.sqrt(np.maximum(1 - sine**2, 0)) / np.maximum(sine, IN_LINE) ** 2
    length = sticks.length[a]
    zone = np.minimum(radius + slant + END_SLACK, END_SHARE * length)
    end = np.where(at <= zone, 0, np.where(at >= length - zone, 1, -1))
    diagonal = (sine > PARALLEL) & (sine < DIAGONAL)
    spread = np.maximum(radius, diagonal * np.minimum(DIAGONAL_SPREAD, sticks.length[b] / 10))
    return Pairs(a, b, mirror, sine, gap, at, end, spread)


def box_gap(sticks: Sticks, a: Ints, b: Ints, before: Floats | float = 0.0, after: Floats | float = 0.0) -> Floats:
    """The widest gap between two boxes along any separating axis, with `a` lengthened at its start and end."""
    centre_a = sticks.point(a, (sticks.length[a] + after - before) / 2) + sticks.offset[a]
    centre_b = sticks.point(b, sticks.length[b] / 2) + sticks.offset[b]
    half_a = np.column_stack([(sticks.length[a] + after + before) / 2, sticks.half[a]])
    half_b = np.column_stack([sticks.length[b] / 2, sticks.half[b]])
    axes_a, axes_b = sticks.axes[a], sticks.axes[b]
    crossed = np.cross(axes_a[:, :, None], axes_b[:, None, :]).reshape(-1, 9, 3)
    size = np.linalg.norm(crossed, axis=2, keepdims=True)
    crossed = np.where(size > 1e-3, crossed / np.maximum(size, 1e-3), axes_a[:, :1])
    normals = np.concatenate([axes_a, axes_b, crossed], axis=1)
    apart = np.abs(dot(normals, (centre_b - centre_a)[:, None]))
    for axes, half in ((axes_a, half_a), (axes_b, half_b)):
        apart -= dot(np.abs(normals @ axes.transpose(0, 2, 1)), half[:, None])
    return np.asarray(apart.max(axis=1, initial=-np.inf))


def along(sticks: Sticks, stick: Ints | int, points: Floats) -> Floats:
    """The distance along each axis to the point's foot on it."""
    return dot(points - sticks.start[stick], sticks.direction[stick])


def _candidates(sticks: Sticks) -> tuple[Ints, Ints]:
    counts = np.ceil(sticks.length / SAMPLE_SPACING).astype(np.intp)
    owner = np.repeat(np.arange(len(sticks)), counts)
    step = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    points = sticks.point(owner, (step + 0.5) * (sticks.length / counts)[owner]) + sticks.offset[owner]
    radii = SEARCH + SAMPLE_SPACING / 2 + 2 * np.linalg.norm(sticks.half, axis=1)[owner]
    found = cKDTree(points).query_ball_point(points, radii, return_sorted=False)
    first = np.repeat(owner, [len(near) for near in found])
    second = owner[np.concatenate(found).astype(np.intp)]
    keys = np.unique(np.minimum(first, second) * len(sticks) + np.maximum(first, second))
    a, b = np.divmod(keys, len(sticks))
    distinct = sticks.element[a] != sticks.element[b]
    return a[distinct], b[distinct]


def _meeting(sticks: Sticks, a: Ints, b: Ints, mirror: Ints, sine: Floats, gap: Floats) -> Floats:
    """Where the axes cross; where that is far from the place at which the solids meet, that place instead."""
    cosine = dot(sticks.direction[a], sticks.direction[b])
    lead = along(sticks, a, sticks.start[b])
    crossing = (lead + cosine * lead[mirror]) / np.maximum(sine, 1e-3) ** 2
    length = sticks.length[a]
    size = (sticks.depth[a] + sticks.depth[b]) / 2
    allowed = np.minimum(
        (1.5 * size + np.maximum(gap, 0) + END_SLACK) / np.maximum(sine, 1e-3), LONGEST_EXTENSION + size
    )
    sound = (sine > 1e-2) & (np.maximum(-crossing, crossing - length) <= allowed)

    near_end, middle, facing = _facing_ends(sticks, a, b, size + np.maximum(gap, 0))
    facing &= sine < IN_LINE
    kink = np.where(sine > IN_LINE / 2, size / np.maximum(sine, 1e-3), size / 2)
    sound &= np.where(facing, np.abs(crossing - near_end * length) <= kink + np.maximum(gap, 0), sine > PARALLEL)
    sound &= sound[mirror]
    return np.where(sound, crossing, np.where(facing, along(sticks, a, middle), _nearest(sticks, a, b)))


def _facing_ends(sticks: Sticks, a: Ints, b: Ints, reach: Floats) -> tuple[Ints, Floats, Bools]:
    """Of the two nearest ends: which is a's, the point between them, and whether they are close and face each other."""
    distance = np.linalg.norm(sticks.ends[a][:, :, None] - sticks.ends[b][:, None], axis=3).reshape(-1, 4)
    end_a, end_b = np.divmod(distance.argmin(axis=1), 2)
    opposed = dot(sticks.direction[a], sticks.direction[b]) * (2 * end_a - 1) * (2 * end_b - 1) < 0
    middle = (sticks.ends[a, end_a] + sticks.ends[b, end_b]) / 2
    return end_a, middle, opposed & (distance.min(axis=1) <= 1.5 * reach + END_SLACK)


def _nearest(sticks: Sticks, a: Ints, b: Ints) -> Floats:
    """The place on `a` nearest to `b`, judged from the four ends; for runs side by side, the shorter one's end."""
    own = sticks.ends[a].transpose(1, 0, 2)
    other = sticks.ends[b].transpose(1, 0, 2)
    on_b = sticks.point(b, np.clip(along(sticks, b, own), 0, sticks.length[b]))
    on_a = sticks.point(a, np.clip(along(sticks, a, other), 0, sticks.length[a]))
    places, partners = np.concatenate([own, on_a]), np.concatenate([on_b, other])
    middle = (places + partners) / 2
    # The level of the place settles a tie, so that both orders of a pair choose the same one.
    score = np.linalg.norm(places - partners, axis=2) + 1e-6 * (middle - middle.mean(axis=0)) @ np.array([0.1, 0.3, 1])
    return along(sticks, a, places[score.argmin(axis=0), np.arange(len(a))])
