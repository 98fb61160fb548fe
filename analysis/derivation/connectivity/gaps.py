"""Joins by need: a member that still lacks support looks for its likeliest carrier within a detail's reach."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from analysis.derivation.connectivity.alongside import lies_on
from analysis.derivation.connectivity.contacts import COLUMN_CARRIER_SHARE, could_carry, end_reach, one_at_each_place
from analysis.derivation.connectivity.junctions import Junction, Junctions
from analysis.derivation.connectivity.needs import Needs
from analysis.derivation.connectivity.proximity import FACING_MAX_DEG, Pairs, box_gap
from analysis.derivation.tolerances import (
    CLEAT_REACH_M,
    DIAGONAL_MAX_DEG,
    FLOOR_ZONE_M,
    LIKELY_CARRIER_SHARE,
    TOUCH_M,
)
from analysis.frame.families import is_light
from analysis.frame.geometry import PARALLEL_MAX_DEG, ROUNDING, cos_deg, dot
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import NamedRule

SEAT_MAX_SLOPE_DEG = 60.0
"""By judgement: on a steeper face a member is beside its neighbour, and not on it."""

END_OFFSET = NamedRule(
    "end-offset", "These columns stop short of the beams by up to a beam's depth, and are assumed to reach them."
)
SPLICE_PLATES = NamedRule(
    "splice-plates", "These members stop just short of each other, and are assumed to be joined by plates."
)
CLEAT = NamedRule(
    "cleat", "These members stand clear of what would carry them, and are assumed to be fixed by cleats or packings."
)


class GapJoin(NamedTuple):
    """A row of `Pairs` in which `b` is assumed to carry `a` although they are apart."""

    row: int
    rule: NamedRule


def join_by_need(junctions: Junctions, pairs: Pairs, allowed: Bools, supported: Collection[Junction]) -> list[GapJoin]:
    """The `allowed` rows that would give support to members that lack it, once all that touches has been joined."""
    members = junctions.members
    allowed = allowed & (pairs.gap > TOUCH_M) & ~members.rod[pairs.b]
    if not allowed.any():
        return []
    needs, details = Needs(junctions, supported), _Details(junctions, pairs, allowed)
    offset, spliced = details.end_offsets(), details.splices()
    seated = details.seats(needs.grounded)
    rows = np.flatnonzero(offset | spliced | seated | details.near)
    rows = rows[np.array([needs.lacks_support(pairs, row, over_column=offset[row]) for row in rows.tolist()], bool)]
    likely = offset | spliced | seated
    # Only a member that nothing else would hold is taken to hang from what is above or beside it.
    resting = rows[likely[rows] & ~(details.near[rows] & (details.link[rows, 2] < 0))]
    hung = ~np.isin(pairs.a[rows], pairs.a[resting]) & ~needs.grounded[pairs.a[rows]]
    rows = rows[likely[rows] | hung]
    order = np.lexsort((-members.stiffness[pairs.b[rows]], pairs.gap[rows].round(3), ~offset[rows], spliced[rows]))
    rows = rows[order]
    # Two purlins that end over one rafter rest on it, and are not spliced as well.
    carried = rows[~spliced[rows]]
    ends = 2 * pairs.a + pairs.end
    rows = rows[~(spliced[rows] & np.isin(ends[pairs.mirror[rows]], ends[carried[pairs.end[carried] >= 0]]))]
    rows = one_at_each_place(members, pairs, rows)
    rows = _from_the_ground(pairs, _held_twice(junctions, pairs, rows), needs)
    return [GapJoin(r, END_OFFSET if offset[r] else SPLICE_PLATES if spliced[r] else CLEAT) for r in rows.tolist()]


def upper_columns(members: MemberAxes) -> Bools:
    """The uprights that start above the head of another, by no more than the zone of a floor on either side."""
    upright = np.flatnonzero(members.upright)
    feet, heads = (members.ends[upright, end] for end in (members.lower_end[upright], 1 - members.lower_end[upright]))
    near = cKDTree(feet).sparse_distance_matrix(cKDTree(heads), 2 * FLOOR_ZONE_M, output_type="ndarray")
    step, upper = feet[near["i"]] - heads[near["j"]], upright[near["i"]]
    over = (np.hypot(step[:, 0], step[:, 1]) < members.depth[upper]) & (step[:, 2] > 0)
    return np.isin(np.arange(len(members)), upper[over])


def _held_twice(junctions: Junctions, pairs: Pairs, rows: Ints) -> Ints:
    """No cleat is assumed to hold a cantilever, so a beam needs a second place, unless it lies along its carrier."""
    members, a = junctions.members, pairs.a[rows]
    places = np.bincount(a, minlength=len(members))[a] + [len(junctions.on[member]) for member in a.tolist()]
    return rows[(places > 1) | members.upright[a] | lies_on(members, a, pairs.b[rows])]


def _from_the_ground(pairs: Pairs, rows: Ints, needs: Needs) -> Ints:
    """Those whose carrier reaches the ground, by itself or through others of them."""
    guest, host = needs.groups[pairs.a[rows]], needs.groups[pairs.b[rows]]
    standing = np.zeros(needs.groups.max() + 1, bool)
    standing[needs.groups[needs.grounded]] = True
    while (rising := standing[host] & ~standing[guest]).any():
        standing[guest[rising]] = True
    return rows[standing[host]]


class _Details:
    """For each pair, whether a detail in everyday use would let `b` carry `a`."""

    def __init__(self, junctions: Junctions, pairs: Pairs, allowed: Bools) -> None:
        self.junctions, self.members, self.pairs, self.allowed = junctions, junctions.members, pairs, allowed
        members, a, b = self.members, pairs.a, pairs.b
        self.host_end = pairs.end[pairs.mirror]
        self.link = members.point(a, pairs.at) - members.point(b, pairs.at[pairs.mirror])
        self.column = members.upright[b] & ~members.upright[a] & (self.host_end != members.lower_end[b])
        self.column &= members.stiffness[b] >= COLUMN_CARRIER_SHARE * members.stiffness[a]
        self.light = np.array(list(map(is_light, members.sections, members.materials)), bool)
        # A light member that passes at a slant is bracing.
        across = pairs.angle > np.where(self.light[b], DIAGONAL_MAX_DEG, FACING_MAX_DEG)
        self.girder = ~members.upright[b] & could_carry(members, b, a) & across
        self.close = allowed & (pairs.gap <= CLEAT_REACH_M + ROUNDING)
        self.near = self.close & self.girder & ~members.upright[a] & ~members.rod[a]

    def end_offsets(self) -> Bools:
        """A beam above a column's head, or a column's base above the beams over the column below."""
        members, pairs = self.members, self.pairs
        a, b = pairs.a, pairs.b
        spanning = members.level | ((members.slope < SEAT_MAX_SLOPE_DEG) & ~self.light)
        over = self.allowed & self.column & (self.host_end >= 0) & spanning[a] & ~members.rod[a]
        over[over] = self._in_reach(pairs.mirror[over], pairs.gap[over] + members.depth[a[over]])
        depth = np.zeros(len(members))
        np.maximum.at(depth, b[over], members.depth[a[over]])
        over &= pairs.gap <= depth[b] + ROUNDING
        over[over] = [self._is_open(row) for row in np.flatnonzero(over).tolist()]

        at_base = members.upright[a] & (pairs.end == members.lower_end[a])
        stacked = upper_columns(members)[a]
        under = self.allowed & at_base & stacked & members.level[b] & (pairs.gap <= members.depth[b] + ROUNDING)
        under[under] = self._in_reach(np.flatnonzero(under), pairs.gap[under] + members.depth[b[under]])
        return np.asarray((over | under) & (self.link[:, 2] > -ROUNDING))

    def splices(self) -> Bools:
        """Ends that face each other on one axis; of two columns, the lower carries the upper."""
        members, pairs = self.members, self.pairs
        found = self.close & (pairs.end >= 0) & (self.host_end >= 0) & (pairs.angle < FACING_MAX_DEG)
        rows = np.flatnonzero(found)
        a, b, end = pairs.a[rows], pairs.b[rows], pairs.end[rows]
        outwards = members.direction[a] * (2 * end - 1)[:, None]
        step = members.ends[b, self.host_end[rows]] - members.ends[a, end]
        aside = np.linalg.norm(np.cross(step, outwards), axis=1)
        opposed = dot(outwards, members.direction[b]) * (2 * self.host_end[rows] - 1) < 0
        in_line = opposed & (dot(step, outwards) > 0) & (aside <= np.maximum(members.depth[a], members.depth[b]) / 2)
        found[rows] = in_line & (~members.upright[a] | (end == members.lower_end[a]))
        return np.asarray(found)

    def seats(self, grounded: Bools) -> Bools:
        """A member on a girder or beside a column, or a free end that would pass close by one."""
        members, pairs = self.members, self.pairs
        a, b = pairs.a, pairs.b
        normal = np.cross(members.direction[a], members.direction[b])
        flat = np.abs(normal[:, 2]) > cos_deg(SEAT_MAX_SLOPE_DEG) * np.linalg.norm(normal, axis=1)
        on_top = self.near & flat & (self.link[:, 2] > members.half[b].min(axis=1))
        on_top[self.close] |= lies_on(members, a[self.close], b[self.close]) & could_carry(members, b, a)[self.close]
        beside = self.close & self.column & members.level[a] & ~members.rod[a]

        likely = ~members.upright[b] & (members.stiffness[b] >= LIKELY_CARRIER_SHARE * members.stiffness[a])
        diagonal = ~members.level[a] & ~members.upright[a] & members.upright[b]
        post = members.upright[a] & (pairs.end == members.lower_end[a]) & self.girder
        passing = self.allowed & (pairs.end >= 0) & (self.column | likely | diagonal | post)
        reach = np.maximum(end_reach(members) - CLEAT_REACH_M, 0.0)[a]
        passing &= (pairs.angle > PARALLEL_MAX_DEG) & (pairs.gap <= reach + CLEAT_REACH_M + ROUNDING)
        ends = zip(a[passing].tolist(), pairs.end[passing].tolist(), strict=True)
        passing[passing] = [not (grounded[member] and self.junctions.at_end(member, end)) for member, end in ends]
        passing[passing] = self._in_reach(np.flatnonzero(passing), reach[passing])
        return np.asarray(on_top | beside | passing)

    def _in_reach(self, rows: Ints, longer: Floats) -> Bools:
        """Whether a cleat would close the gap, if `a` were this much longer at the joint."""
        pairs = self.pairs
        before, after = (longer * (pairs.end[rows] == end) for end in (0, 1))
        return box_gap(self.members, pairs.a[rows], pairs.b[rows], before, after) <= CLEAT_REACH_M + ROUNDING

    def _is_open(self, row: int) -> bool:
        """Whether the column's head has no beam yet, or only such as reach up to this one."""
        members, beam, column = self.members, int(self.pairs.a[row]), int(self.pairs.b[row])
        head = self.junctions.at_end(column, int(self.host_end[row]))
        least = LIKELY_CARRIER_SHARE * members.stiffness[beam]
        there = [p for p in (head.places.values() if head else ()) if members.level[p.member]]
        tops = [
            members.point(p.member, p.at)[2] + members.half[p.member, 1]
            for p in there
            if members.stiffness[p.member] >= least
        ]
        return not tops or bool(max(tops) >= members.point(beam, self.pairs.at[row])[2] - members.half[beam, 1])
