"""Which neighbours are joined. Each end finds what carries it; a crossing is a joint only if it bears."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analysis.derivation.proximity import DIAGONAL, Pairs, box_gap
from analysis.derivation.sticks import LEVEL, PARALLEL, Sticks, dot
from analysis.model.arrays import Bools, Floats, Ints

TOUCH = 0.04
"""Solids this close are in contact: it covers Revit's cutback, end plates and a purlin's clearance."""
BEAM_REACH = 0.35
BRACE_REACH = 0.8
COLUMN_REACH = 0.1
SLAB_REACH = 0.7
"""How far an end is extended to find its support: the last is for a column that stands above a slab, on another
column or, where there is none, on a girder."""
CARRYING_STIFFNESS = 0.3
LEAST_STIFFNESS = 0.1
COLUMN_STIFFNESS = 0.01
"""Shares of a member's EI: a beam with the first is a likely carrier, with the second a possible one, as is a column
with the third."""
SQUARE = math.sin(math.radians(55))
CROSS_DEPTHS = 35
CROSS_MIDDLE = 0.15
SAME_PLACE = 0.15
OVERHANG = 1.0
"""A free end this close to a support is meant to be free."""
LIGHT_SHAPES = ("angle", "tee", "chs", "round")


class Kind(IntEnum):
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
class Contacts:
    """Rows of `Pairs` in which `b` is joined to `a` and carries it, the surest first.

    `spare` are further rows of members that touch, for those that would otherwise be loose. `reached` are
    the rows that are joined although the solids do not meet.
    """

    rows: Ints
    spare: Ints
    reached: Ints


def find_contacts(sticks: Sticks, pairs: Pairs, bridged: Bools, floors: Floats) -> Contacts:
    """`bridged` pairs share a fitting. `floors` are the levels of the slabs, through which a column may go on."""
    touching = (pairs.gap <= TOUCH) | bridged
    carries = _carries(sticks, pairs)
    crossing = touching & carries & _bears_across(sticks, pairs)
    kind = _end_kinds(sticks, pairs, touching, _within_reach(sticks, pairs, crossing, floors))
    chosen = _chosen(sticks, pairs, kind)
    crossing &= ~chosen & ~chosen[pairs.mirror]
    kind = np.where(crossing, Kind.CROSSING, kind)
    order = _by_precedence(sticks, pairs, kind)
    joined = chosen | crossing
    spare = touching & ~joined & ~joined[pairs.mirror] & could_carry(sticks, pairs.b, pairs.a)
    rows = np.where((kind == Kind.END_TO_END) & ~carries, pairs.mirror, np.arange(len(kind)))
    return Contacts(rows[order[joined[order]]], order[spare[order]], np.flatnonzero(chosen & ~touching))


def _chosen(sticks: Sticks, pairs: Pairs, kind: Ints) -> Bools:
    """For each end its surest row, and those at the same place with a column, another end or the carrier's twin."""
    worst_first = np.lexsort((np.round(pairs.gap, 3), -sticks.stiffness[pairs.b], kind))[::-1]
    ends = 2 * pairs.a + np.maximum(pairs.end, 0)
    best = np.zeros(2 * len(sticks), np.intp)
    best[ends[worst_first]] = worst_first
    first = best[ends]
    same_place = np.abs(pairs.at - pairs.at[first]) <= np.maximum(sticks.depth[pairs.a], SAME_PLACE)
    twin = np.abs(dot(sticks.direction[pairs.b], sticks.direction[pairs.b[first]])) > math.sqrt(1 - PARALLEL**2)
    on_columns = (kind[first] == Kind.ON_COLUMN) & (kind[first] == Kind.ON_COLUMN)[pairs.mirror]
    further = (kind == Kind.ON_COLUMN) | ((kind == Kind.END_TO_END) & ~on_columns) | ((kind == Kind.ON_MEMBER) & twin)
    return np.asarray((kind != Kind.NONE) & ((first == np.arange(len(kind))) | (further & same_place)))


def _by_precedence(sticks: Sticks, pairs: Pairs, kind: Ints) -> Ints:
    """The stiffest and longest member sets each node's place, but a column's end gives way to the beams at it."""
    yielding = sticks.upright[pairs.a] & (kind >= Kind.END_TO_END)
    level = np.round(sticks.point(pairs.b, pairs.at[pairs.mirror])[:, 2], 3)
    length = np.round(sticks.length[pairs.a], 2)
    return np.lexsort((level, -sticks.stiffness[pairs.b], kind, -length, -sticks.stiffness[pairs.a], yielding))


def could_carry(sticks: Sticks, host: Ints, guest: Ints) -> Bools:
    """Whether each host is stiff enough to carry its guest at all."""
    return sticks.stiffness[host] >= LEAST_STIFFNESS * sticks.stiffness[guest]


def _end_kinds(sticks: Sticks, pairs: Pairs, touching: Bools, reached: Bools) -> Ints:
    a, b = pairs.a, pairs.b
    host_end = pairs.end[pairs.mirror]
    through = (host_end < 0) | sticks.bent[b, host_end]
    parallel = pairs.sine < PARALLEL
    stands_on_it = (host_end == sticks.foot[b]) & (sticks.stiffness[b] < CARRYING_STIFFNESS * sticks.stiffness[a])
    column = sticks.upright[b] & ~sticks.upright[a] & ~sticks.rod[b] & ~stands_on_it
    column &= sticks.stiffness[b] >= COLUMN_STIFFNESS * sticks.stiffness[a]
    strong = (sticks.stiffness[b] >= CARRYING_STIFFNESS * sticks.stiffness[a]) | sticks.upright[a]
    carrier = through & ~parallel & strong & (~sticks.rod[b] | sticks.rod[a])
    splice = sticks.upright[a] & sticks.upright[b] & ~through & (host_end == sticks.foot[b]) & _at_top(sticks, pairs)
    splice |= splice[pairs.mirror]
    kind = np.select(
        [
            touching & column,
            touching & carrier,
            reached & (column | carrier),
            (touching | (reached & splice)) & ~through,
            touching & ~parallel,
            reached & ~parallel,
            touching,
        ],
        [k for k in Kind if k not in (Kind.CROSSING, Kind.NONE)],
        Kind.NONE,
    )
    return np.where((pairs.end >= 0) & ~sticks.bent[a, pairs.end], kind, Kind.NONE)


def _at_top(sticks: Sticks, pairs: Pairs) -> Bools:
    return np.asarray(pairs.end == 1 - sticks.foot[pairs.a])


def _within_reach(sticks: Sticks, pairs: Pairs, crossing: Bools, floors: Floats) -> Bools:
    """Whether `a` would touch `b` if it were a little longer. An overhang is not lengthened."""
    a, b = pairs.a, pairs.b
    light = np.array([section.shape not in ("I", "channel", "rectangle") for section in sticks.sections]) | sticks.rod
    reach = np.where(light | (sticks.rise > LEVEL), BRACE_REACH, np.maximum(BEAM_REACH, sticks.depth))
    reach = np.where(sticks.upright, COLUMN_REACH, np.minimum(reach, sticks.length / 2))[a]
    levels = np.sort([sticks.ends[a, pairs.end, 2], sticks.ends[b, pairs.end[pairs.mirror], 2]], axis=0)
    slab_between = np.searchsorted(floors, levels[1]) > np.searchsorted(floors, levels[0])
    reach[sticks.upright[a] & sticks.upright[b] & slab_between] = SLAB_REACH
    at_foot = sticks.upright[a] & (pairs.end == sticks.foot[a])
    post = at_foot & ~np.isin(a, a[at_foot & sticks.upright[b] & (sticks.ends[b, :, 2].max(axis=1) <= levels[1])])
    girder = (sticks.rise[b] < LEVEL) & (sticks.stiffness[b] >= sticks.stiffness[a])
    reach[post & girder & slab_between & (sticks.ends[a, pairs.end, 2] == levels[1])] = SLAB_REACH

    overhangs = np.zeros((len(sticks), 2), bool)
    rests = crossing & (pairs.end < 0)
    for end, distance in enumerate((pairs.at, sticks.length[a] - pairs.at)):
        overhangs[a[rests & (distance < OVERHANG)], end] = True
    rows = np.flatnonzero((pairs.end >= 0) & (pairs.gap > TOUCH) & (pairs.gap <= reach) & ~overhangs[a, pairs.end])
    before, after = (reach[rows] * (pairs.end[rows] == end) for end in (0, 1))
    reached = np.zeros(len(a), bool)
    reached[rows] = box_gap(sticks, a[rows], b[rows], before, after) <= TOUCH / 2
    return reached


def _carries(sticks: Sticks, pairs: Pairs) -> Bools:
    """Whether `b` is the one of the two on whose axis the node lies: the column, else the stiffer, else the lower."""
    a, b = pairs.a, pairs.b
    level = np.round(sticks.point(a, pairs.at)[:, 2], 3)
    carries = b < a
    for own, other in ((-level, -level[pairs.mirror]), (sticks.stiffness[a], sticks.stiffness[b])):
        carries = np.where(own == other, carries, other > own)
    return np.asarray(np.where(sticks.upright[a] == sticks.upright[b], carries, sticks.upright[b]))


def _bears_across(sticks: Sticks, pairs: Pairs) -> Bools:
    """Whether members that touch in passing are joined: a purlin on a rafter is, a diagonal past a rail is not."""
    a, b = pairs.a, pairs.b
    above = (sticks.point(a, pairs.at) - sticks.point(b, pairs.at[pairs.mirror]))[:, 2]
    light = np.array([section.shape in LIGHT_SHAPES for section in sticks.sections])
    inclined = (sticks.rise > LEVEL) & ~sticks.upright
    crossed = (inclined[a] & inclined[b]) | _plan_cross(sticks, pairs)
    past_diagonal = inclined[a] & (pairs.sine < DIAGONAL) & (np.abs(above) < TOUCH)
    square = (pairs.sine > SQUARE) & ~crossed & ~past_diagonal & ~past_diagonal[pairs.mirror]
    on_top = (above > sticks.half[b, 1]) & (sticks.stiffness[b] >= sticks.stiffness[a])
    on_top &= ~light[a] & ~light[b] & ~sticks.upright[a] & ~crossed
    on_head = sticks.upright[a] & _at_top(sticks, pairs) & could_carry(sticks, b, a)
    bears = square | on_top | on_head | (sticks.concrete[a] & sticks.concrete[b])
    return np.asarray((bears | bears[pairs.mirror]) & (pairs.sine > PARALLEL) & ~sticks.rod[a] & ~sticks.rod[b])


def _plan_cross(sticks: Sticks, pairs: Pairs) -> Bools:
    """Two thin members of one section that cross near their middles, as the diagonals of a roof's bracing do."""
    a, b = pairs.a, pairs.b
    thin = ~sticks.upright[a] & (sticks.length[a] > CROSS_DEPTHS * sticks.depth[a])
    midway = thin & (np.abs(pairs.at / sticks.length[a] - 0.5) < CROSS_MIDDLE)
    return np.asarray(midway & midway[pairs.mirror] & (sticks.stiffness[a] == sticks.stiffness[b]))
