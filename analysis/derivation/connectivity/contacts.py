"""Which neighbours are joined. Each end finds what carries it; a crossing is a joint only if it bears."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analysis.derivation.connectivity.proximity import Pairs, box_gap
from analysis.derivation.tolerances import (
    CLEAT_REACH_M,
    DIAGONAL_MAX_DEG,
    LIKELY_CARRIER_SHARE,
    OVERHANG_M,
    POSSIBLE_CARRIER_SHARE,
    PROP_MIN_SLOPE_DEG,
    TOUCH_M,
)
from analysis.frame.families import BEAM_SHAPES, TUBES_AND_ANGLES
from analysis.frame.geometry import PARALLEL_MAX_DEG, dot
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats, Ints

BEAM_REACH_M, BRACE_REACH_M, COLUMN_REACH_M = 0.35, 0.8, 0.1
"""How far an end is extended to its support. Exporters stop a beam at its cleat, a brace at its gusset, and a column at
its cap plate."""
SLAB_REACH_M = 0.7
"""The same for a column that stands on a slab, over another column or a girder: a thick floor and its finishes."""
COLUMN_CARRIER_SHARE = 0.01
"""By judgement: a column with this share of a beam's EI may carry it, as a thin tube carries a deep girder."""
SQUARE_MIN_DEG = 55.0
"""By judgement: members that touch in passing at a wider angle bear on each other; at a flatter one, one is bracing."""
CROSS_MIN_DEPTHS, CROSS_MIDDLE_SHARE = 35, 0.15
"""By judgement: equal members this slender, that cross within this share of their length from midspan, are bracing."""
SAME_JOINT_M = 0.15
"""By judgement: what an end meets within this, or within its own depth, is one joint."""


class EndContact(IntEnum):
    """How a member's end meets another, the surest first."""

    ON_COLUMN = 0
    ON_MEMBER = 1
    SHORT_OF_CARRIER = 2
    END_TO_END = 3
    CROSSING = 4
    ON_LIGHTER = 5
    SHORT_OF_ANY = 6
    ALONGSIDE = 7
    NONE = 8


@dataclass(frozen=True, eq=False)
class MemberContacts:
    """Rows of `Pairs` in which `b` is joined to `a` and carries it, the surest first.

    `spare` are further rows of members that touch, for those that would otherwise be loose. `reached` are
    the rows that are joined although the solids do not meet.
    """

    rows: Ints
    spare: Ints
    reached: Ints


def find_contacts(members: MemberAxes, pairs: Pairs, touching: Bools, parted: Bools, floors: Floats) -> MemberContacts:
    """`parted` pairs are never joined. `floors` are the levels of the slabs, through which a column may go on."""
    carrying = carries(members, pairs)
    crossing = touching & carrying & _bears_across(members, pairs)
    kind = _end_kinds(members, pairs, touching, _within_reach(members, pairs, crossing, floors) & ~parted)
    lying = (touching | (pairs.gap <= CLEAT_REACH_M)) & _lies_on_chord(members, pairs, kind)
    rank = members.stiffness.copy()  # What lies on a chord comes just after it, so the node is where the diagonals aim.
    np.minimum.at(rank, pairs.a[lying], np.nextafter(members.stiffness[pairs.b[lying]], 0))
    chosen = _chosen(members, pairs, kind, rank)
    crossing &= ~chosen & ~chosen[pairs.mirror]
    kind = np.where(crossing, EndContact.CROSSING, kind)
    joined = chosen | crossing
    order = _by_precedence(members, pairs, kind, rank, lying)
    spare = touching & ~joined & ~joined[pairs.mirror] & could_carry(members, pairs.b, pairs.a)
    turned = ((kind == EndContact.END_TO_END) & ~carrying & ~lying) | lying[pairs.mirror]
    rows = np.where(turned, pairs.mirror, np.arange(len(kind)))
    return MemberContacts(rows[order[joined[order]]], order[spare[order]], np.flatnonzero(chosen & ~touching))


def _chosen(members: MemberAxes, pairs: Pairs, kind: Ints, rank: Floats) -> Bools:
    """For each end its surest row, and those at the same place with a column, another end or the carrier's twin."""
    worst_first = np.lexsort((np.round(pairs.gap, 3), -rank[pairs.b], kind))[::-1]
    ends = 2 * pairs.a + np.maximum(pairs.end, 0)
    best = np.zeros(2 * len(members), np.intp)
    best[ends[worst_first]] = worst_first
    first = best[ends]
    same_place = np.abs(pairs.at - pairs.at[first]) <= np.maximum(members.depth[pairs.a], SAME_JOINT_M)
    twin = members.angle(pairs.b, pairs.b[first]) < PARALLEL_MAX_DEG
    on_columns = (kind[first] == EndContact.ON_COLUMN) & (kind[first] == EndContact.ON_COLUMN)[pairs.mirror]
    further = (kind == EndContact.ON_COLUMN) | ((kind == EndContact.END_TO_END) & ~on_columns)
    further |= (kind == EndContact.ON_MEMBER) & twin
    return np.asarray((kind != EndContact.NONE) & ((first == np.arange(len(kind))) | (further & same_place)))


def _lies_across(members: MemberAxes, pairs: Pairs) -> Bools:
    """Whether `a` passes square over the top of `b`."""
    a, b = pairs.a, pairs.b
    above = (members.point(a, pairs.at) - members.point(b, pairs.at[pairs.mirror]))[:, 2] > members.half[b, 1]
    return np.asarray(above & (pairs.angle > SQUARE_MIN_DEG) & ~members.upright[a] & ~members.upright[b])


def _lies_on_chord(members: MemberAxes, pairs: Pairs, kind: Ints) -> Bools:
    """Whether `a` lies across a lighter `b` that diagonals hold up, as a purlin on a truss."""
    a, b = pairs.a, pairs.b
    diagonal = (kind <= EndContact.SHORT_OF_CARRIER) & (members.slope[a] > PROP_MIN_SLOPE_DEG) & ~members.upright[a]
    heavier = members.stiffness[a] >= members.stiffness[b]
    return np.asarray(_lies_across(members, pairs) & heavier & np.isin(b, b[diagonal]))


def _by_precedence(members: MemberAxes, pairs: Pairs, kind: Ints, rank: Floats, lying: Bools) -> Ints:
    """The member of highest rank sets each node's place, but a column's end gives way to the beams at it."""
    yielding = members.upright[pairs.a] & (kind >= EndContact.END_TO_END)
    level = np.round(members.point(pairs.b, pairs.at[pairs.mirror])[:, 2], 3)
    length = np.round(members.length[pairs.a], 2)
    guest = np.where(lying[pairs.mirror], pairs.b, pairs.a)
    first = np.where(lying | lying[pairs.mirror], -1, kind)
    return np.lexsort((level, -members.stiffness[pairs.b], first, -length, -rank[guest], yielding))


def could_carry(members: MemberAxes, host: Ints, guest: Ints) -> Bools:
    """Whether each host is stiff enough to carry its guest at all."""
    return members.stiffness[host] >= POSSIBLE_CARRIER_SHARE * members.stiffness[guest]


def one_at_each_place(members: MemberAxes, pairs: Pairs, rows: Ints) -> Ints:
    """Of the rows that meet a member at one end, or at one place between its ends, the first."""
    taken: dict[int, list[int]] = {}
    kept = []
    for row in rows.tolist():
        member, end = int(pairs.a[row]), pairs.end[row]
        earlier = taken.setdefault(member, [])
        spread = max(members.depth[member], SAME_JOINT_M) + pairs.radius[row]
        if not any(pairs.end[k] == end >= 0 or abs(pairs.at[k] - pairs.at[row]) <= spread for k in earlier):
            earlier.append(row)
            kept.append(row)
    return np.array(kept, np.intp)


def _end_kinds(members: MemberAxes, pairs: Pairs, touching: Bools, reached: Bools) -> Ints:
    a, b = pairs.a, pairs.b
    host_end = pairs.end[pairs.mirror]
    through = (host_end < 0) | members.kinked[b, host_end]
    parallel = pairs.angle < PARALLEL_MAX_DEG
    likely = members.stiffness[b] >= LIKELY_CARRIER_SHARE * members.stiffness[a]
    stands_on_it = (host_end == members.lower_end[b]) & ~likely
    column = members.upright[b] & ~members.upright[a] & ~members.rod[b] & ~stands_on_it
    column &= members.stiffness[b] >= COLUMN_CARRIER_SHARE * members.stiffness[a]
    carrier = through & ~parallel & (likely | members.upright[a]) & (~members.rod[b] | members.rod[a])
    at_ridge = _continued(members, pairs, touching)[b, host_end] & (host_end >= 0) & ~likely[pairs.mirror] & ~parallel
    under_its_base = (host_end == members.lower_end[b]) & _at_top(members, pairs)
    splice = members.upright[a] & members.upright[b] & ~through & under_its_base
    splice |= splice[pairs.mirror]
    rules = {  # The first that applies wins.
        EndContact.ON_COLUMN: touching & column,
        EndContact.ON_MEMBER: touching & carrier,
        EndContact.SHORT_OF_CARRIER: reached & (column | carrier | at_ridge),
        EndContact.END_TO_END: (touching | (reached & splice)) & ~through,
        EndContact.ON_LIGHTER: touching & ~parallel,
        EndContact.SHORT_OF_ANY: reached & ~parallel,
        EndContact.ALONGSIDE: touching,
    }
    kind = np.select(list(rules.values()), list(rules), EndContact.NONE)
    return np.where((pairs.end >= 0) & ~members.kinked[a, pairs.end], kind, EndContact.NONE)


def _continued(members: MemberAxes, pairs: Pairs, touching: Bools) -> Bools:
    """(member, end): whether a like member runs on from there, as at a ridge, and it lies on nothing there."""
    a, b, host_end = pairs.a, pairs.b, pairs.end[pairs.mirror]
    opposed = dot(members.direction[a], members.direction[b]) * (2 * pairs.end - 1) * (2 * host_end - 1) < 0
    like = members.stiffness[b] >= LIKELY_CARRIER_SHARE * members.stiffness[a]
    rows = touching & (pairs.end >= 0) & (host_end >= 0) & opposed & like & like[pairs.mirror]
    continued = np.zeros((len(members), 2), bool)
    continued[a[rows], pairs.end[rows]] = True
    resting = touching & (pairs.end >= 0) & _lies_across(members, pairs)
    continued[a[resting], pairs.end[resting]] = False
    return continued


def _at_top(members: MemberAxes, pairs: Pairs) -> Bools:
    return np.asarray(pairs.end == 1 - members.lower_end[pairs.a])


def end_reach(members: MemberAxes) -> Floats:
    """How far each member's ends may be extended."""
    on_cleats = members.rod | [section.shape not in (*BEAM_SHAPES, "channel") for section in members.sections]
    reach = np.where(on_cleats | ~members.level, BRACE_REACH_M, np.maximum(BEAM_REACH_M, members.depth))
    return np.where(members.upright, COLUMN_REACH_M, np.minimum(reach, members.length / 2))


def _within_reach(members: MemberAxes, pairs: Pairs, crossing: Bools, floors: Floats) -> Bools:
    """Whether `a` would touch `b` if it were a little longer. An overhang is not lengthened."""
    a, b = pairs.a, pairs.b
    reach = end_reach(members)[a]
    levels = np.sort([members.ends[a, pairs.end, 2], members.ends[b, pairs.end[pairs.mirror], 2]], axis=0)
    slab_between = np.searchsorted(floors, levels[1]) > np.searchsorted(floors, levels[0])
    reach[members.upright[a] & members.upright[b] & slab_between] = SLAB_REACH_M
    at_base = members.upright[a] & (pairs.end == members.lower_end[a])
    post = at_base & ~np.isin(a, a[at_base & members.upright[b] & (members.ends[b, :, 2].max(axis=1) <= levels[1])])
    girder = members.level[b] & (members.stiffness[b] >= members.stiffness[a])
    reach[post & girder & slab_between & (members.ends[a, pairs.end, 2] == levels[1])] = SLAB_REACH_M

    overhangs = np.zeros((len(members), 2), bool)
    resting = crossing & (pairs.end < 0)
    for end, distance in enumerate((pairs.at, members.length[a] - pairs.at)):
        overhangs[a[resting & (distance < OVERHANG_M)], end] = True
    rows = np.flatnonzero((pairs.end >= 0) & (pairs.gap > TOUCH_M) & (pairs.gap <= reach) & ~overhangs[a, pairs.end])
    before, after = (reach[rows] * (pairs.end[rows] == end) for end in (0, 1))
    reached = np.zeros(len(a), bool)
    reached[rows] = box_gap(members, a[rows], b[rows], before, after) <= TOUCH_M / 2
    return reached


def carries(members: MemberAxes, pairs: Pairs) -> Bools:
    """Whether `b` is the one of the two on whose axis the node lies: the column, else the stiffer, else the lower."""
    a, b = pairs.a, pairs.b
    level = np.round(members.point(a, pairs.at)[:, 2], 3)
    found = b < a
    for own, other in ((-level, -level[pairs.mirror]), (members.stiffness[a], members.stiffness[b])):
        found = np.where(own == other, found, other > own)
    return np.asarray(np.where(members.upright[a] == members.upright[b], found, members.upright[b]))


def _bears_across(members: MemberAxes, pairs: Pairs) -> Bools:
    """Whether members that touch in passing are joined: a purlin on a rafter is, a diagonal past a rail is not."""
    a, b = pairs.a, pairs.b
    above = (members.point(a, pairs.at) - members.point(b, pairs.at[pairs.mirror]))[:, 2]
    inclined = ~members.level & ~members.upright
    crossed = (inclined[a] & inclined[b]) | _plan_cross(members, pairs)
    past_diagonal = inclined[a] & (pairs.angle < DIAGONAL_MAX_DEG) & (np.abs(above) < TOUCH_M)
    square = (pairs.angle > SQUARE_MIN_DEG) & ~crossed & ~past_diagonal & ~past_diagonal[pairs.mirror]
    on_top = (above > members.half[b, 1]) & (members.stiffness[b] >= members.stiffness[a])
    flat_faced = np.array([section.shape not in TUBES_AND_ANGLES for section in members.sections])
    on_top &= flat_faced[a] & flat_faced[b] & ~members.upright[a] & ~crossed
    on_head = members.upright[a] & _at_top(members, pairs) & could_carry(members, b, a)
    bears = square | on_top | on_head | (members.concrete[a] & members.concrete[b])
    possible = (pairs.angle > PARALLEL_MAX_DEG) & ~members.rod[a] & ~members.rod[b]
    return np.asarray(possible & (bears | bears[pairs.mirror]))


def _plan_cross(members: MemberAxes, pairs: Pairs) -> Bools:
    """Two thin members of one section that cross near their middles, as the diagonals of a roof's bracing do."""
    a, b = pairs.a, pairs.b
    thin = ~members.upright[a] & (members.length[a] > CROSS_MIN_DEPTHS * members.depth[a])
    midway = thin & (np.abs(pairs.at / members.length[a] - 0.5) < CROSS_MIDDLE_SHARE)
    return np.asarray(midway & midway[pairs.mirror] & (members.stiffness[a] == members.stiffness[b]))
