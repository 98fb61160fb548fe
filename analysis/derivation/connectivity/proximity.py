"""Which members lie near each other, how wide the gap between their solids is, and where their axes meet."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from analysis.derivation.tolerances import DIAGONAL_MAX_DEG, SEARCH_M, STATED_REACH_M
from analysis.frame.geometry import PARALLEL_MAX_DEG, ROUNDING, dot, sin_deg
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats, Ints

SAMPLE_SPACING_M = 1.0
"""Between the points by which neighbours are looked up. It sets the speed, and not the result."""
FACING_MAX_DEG = 30.0
"""By judgement: two ends that face each other at a flatter angle are a splice or a ridge, and meet between them."""
LONGEST_EXTENSION_M, EXTENSION_DEPTHS = 1.5, 1.5
"""By judgement: axes that cross farther beyond an end, by length or by depths, do not show where the joint is."""
DIAGONAL_AIM_M, DIAGONAL_AIM_SHARE = 0.2, 0.1
"""Detailers move diagonals to leave a gap. One aims at any node this near its axis, within this share of its length."""
END_SLACK_M, END_ZONE_SHARE = 0.1, 0.45
"""A joint this far clear of an end, as behind a cleat, is still at that end; but the two ends never share a zone."""
ONE_AXIS_MAX_DEG = 0.573
"""Axes within 1:100 differ by the exporter's rounding, and have no crossing."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """Neighbours `a` and `b`, each pair in both orders; row `mirror[k]` is row k the other way round.

    Their axes meet `at` metres along `a`. `end` is 0 or 1 if that is a's start or end, else -1, and `radius` is how far
    the joint spreads along `a`. `angle` is in degrees, and `gap` is negative where the boxes overlap.
    """

    a: Ints
    b: Ints
    mirror: Ints
    angle: Floats
    gap: Floats
    at: Floats
    end: Ints
    radius: Floats


class Boxes(NamedTuple):
    """Boxes at any angle, each with its `axes` as rows and `half` its sides."""

    centre: Floats
    axes: Floats
    half: Floats


def neighbours(members: MemberAxes, stated: Callable[[Ints, Ints], Bools] | None = None) -> Pairs:
    """Every two runs of different members within `SEARCH_M`, or farther if their elements are `stated` to be joined."""
    a, b = _candidates(members, STATED_REACH_M if stated else SEARCH_M)
    gap = box_gap(members, a, b)
    near = gap <= SEARCH_M
    if stated:
        near |= (gap <= STATED_REACH_M) & stated(members.element[a], members.element[b])
    a, b, gap = a[near], b[near], gap[near]
    mirror = np.concatenate([np.arange(len(a)) + len(a), np.arange(len(a))])
    a, b, gap = np.concatenate([a, b]), np.concatenate([b, a]), np.concatenate([gap, gap])
    angle = members.angle(a, b)
    at = _meeting(members, a, b, mirror, angle, gap)
    obliquity = np.sin(np.radians(np.maximum(angle, FACING_MAX_DEG))) ** 2
    radius = members.extent(b, members.direction[a]) / obliquity
    slant = members.extent(a, members.direction[b]) * np.cos(np.radians(angle)) / obliquity
    length = members.length[a]
    zone = np.minimum(radius + slant + END_SLACK_M, END_ZONE_SHARE * length)
    end = np.where(at <= zone, 0, np.where(at >= length - zone, 1, -1))
    diagonal = (angle > PARALLEL_MAX_DEG) & (angle < DIAGONAL_MAX_DEG)
    spread = np.maximum(radius, diagonal * np.minimum(DIAGONAL_AIM_M, DIAGONAL_AIM_SHARE * members.length[b]))
    return Pairs(a, b, mirror, angle, gap, at, end, spread)


def box_gap(members: MemberAxes, a: Ints, b: Ints, before: Floats | float = 0.0, after: Floats | float = 0.0) -> Floats:
    """The gap between the boxes of two members, with `a` lengthened at its start and end."""
    centre_a = members.point(a, (members.length[a] + after - before) / 2) + members.offset[a]
    centre_b = members.point(b, members.length[b] / 2) + members.offset[b]
    half_a = np.column_stack([(members.length[a] + after + before) / 2, members.half[a]])
    half_b = np.column_stack([members.length[b] / 2, members.half[b]])
    return gap_between(Boxes(centre_a, members.axes[a], half_a), Boxes(centre_b, members.axes[b], half_b))


def gap_between(first: Boxes, second: Boxes) -> Floats:
    """The widest gap along any separating axis; negative where the boxes overlap."""
    (centre_a, axes_a, half_a), (centre_b, axes_b, half_b) = first, second
    crossed = np.cross(axes_a[:, :, None], axes_b[:, None, :]).reshape(-1, 9, 3)
    size = np.linalg.norm(crossed, axis=2, keepdims=True)
    crossed = np.where(size > ROUNDING, crossed / np.maximum(size, ROUNDING), axes_a[:, :1])
    normals = np.concatenate([axes_a, axes_b, crossed], axis=1)
    apart = np.abs(dot(normals, (centre_b - centre_a)[:, None]))
    for axes, half in ((axes_a, half_a), (axes_b, half_b)):
        apart -= dot(np.abs(normals @ axes.transpose(0, 2, 1)), half[:, None])
    return np.asarray(apart.max(axis=1, initial=-np.inf))


def along(members: MemberAxes, member: Ints | int, points: Floats) -> Floats:
    """The distance along each axis to the point's foot on it."""
    return dot(points - members.start[member], members.direction[member])


def _candidates(members: MemberAxes, reach: float) -> tuple[Ints, Ints]:
    counts = np.ceil(members.length / SAMPLE_SPACING_M).astype(np.intp)
    owner = np.repeat(np.arange(len(members)), counts)
    step = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    points = members.point(owner, (step + 0.5) * (members.length / counts)[owner]) + members.offset[owner]
    radii = reach + SAMPLE_SPACING_M / 2 + 2 * np.linalg.norm(members.half, axis=1)[owner]
    found = cKDTree(points).query_ball_point(points, radii, return_sorted=False)
    first = np.repeat(owner, [len(near) for near in found])
    second = owner[np.concatenate(found).astype(np.intp)]
    keys = np.unique(np.minimum(first, second) * len(members) + np.maximum(first, second))
    a, b = np.divmod(keys, len(members))
    distinct = members.element[a] != members.element[b]
    return a[distinct], b[distinct]


def _meeting(members: MemberAxes, a: Ints, b: Ints, mirror: Ints, angle: Floats, gap: Floats) -> Floats:
    """Where the axes cross; where that is far from the place at which the solids meet, that place instead."""
    cosine = dot(members.direction[a], members.direction[b])
    sine = np.maximum(np.linalg.norm(np.cross(members.direction[a], members.direction[b]), axis=1), ROUNDING)
    lead = along(members, a, members.start[b])
    crossing = (lead + cosine * lead[mirror]) / sine**2
    length = members.length[a]
    size, clear = (members.depth[a] + members.depth[b]) / 2, np.maximum(gap, 0)
    allowed = np.minimum((EXTENSION_DEPTHS * size + clear + END_SLACK_M) / sine, LONGEST_EXTENSION_M + size)
    sound = (angle > ONE_AXIS_MAX_DEG) & (np.maximum(-crossing, crossing - length) <= allowed)

    near_end, middle, facing = _facing_ends(members, a, b, size + clear)
    facing &= angle < FACING_MAX_DEG
    kink = np.where(sine > sin_deg(FACING_MAX_DEG) / 2, size / sine, size / 2)
    sound &= np.where(facing, np.abs(crossing - near_end * length) <= kink + clear, angle > PARALLEL_MAX_DEG)
    sound &= sound[mirror]
    return np.where(sound, crossing, np.where(facing, along(members, a, middle), _nearest(members, a, b)))


def _facing_ends(members: MemberAxes, a: Ints, b: Ints, reach: Floats) -> tuple[Ints, Floats, Bools]:
    """Of the two nearest ends: which is a's, the point between them, and whether they are close and face each other."""
    distance = np.linalg.norm(members.ends[a][:, :, None] - members.ends[b][:, None], axis=3).reshape(-1, 4)
    end_a, end_b = np.divmod(distance.argmin(axis=1), 2)
    opposed = dot(members.direction[a], members.direction[b]) * (2 * end_a - 1) * (2 * end_b - 1) < 0
    middle = (members.ends[a, end_a] + members.ends[b, end_b]) / 2
    return end_a, middle, opposed & (distance.min(axis=1) <= EXTENSION_DEPTHS * reach + END_SLACK_M)


def _nearest(members: MemberAxes, a: Ints, b: Ints) -> Floats:
    """The place on `a` nearest to `b`, judged from the four ends; for runs side by side, the shorter one's end."""
    own = members.ends[a].transpose(1, 0, 2)
    other = members.ends[b].transpose(1, 0, 2)
    on_b = members.point(b, np.clip(along(members, b, own), 0, members.length[b]))
    on_a = members.point(a, np.clip(along(members, a, other), 0, members.length[a]))
    places, partners = np.concatenate([own, on_a]), np.concatenate([on_b, other])
    middle = (places + partners) / 2
    # The level of the place settles a tie, so that both orders of a pair choose the same one.
    score = np.linalg.norm(places - partners, axis=2) + 1e-6 * (middle - middle.mean(axis=0)) @ np.array([0.1, 0.3, 1])
    return along(members, a, places[score.argmin(axis=0), np.arange(len(a))])
