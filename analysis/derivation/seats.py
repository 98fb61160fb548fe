"""Where the members meet the ground: on footings, walls and slabs, by assumption, or as the project file says."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.derivation.junctions import Junction, Junctions, Place
from analysis.derivation.prisms import BEDDING, GROUT, Prism, Touch
from analysis.derivation.stacking import GROUND_RANGE, Stacking
from analysis.derivation.sticks import LEVEL, Sticks
from analysis.model.frame import SupportSource

SEAT_SPACING = 1.5
"""Between the supports of a beam that lies along a wall or a footing."""
SHORT_SEAT = 1.2
COLUMN_LENGTH = 1.5
"""Shorter uprights are stubs and hangers, which do not stand on ground that is not modelled."""
LEAST_STRUT_RISE = 0.5
WALL_OVERLAP = 0.03


@dataclass(frozen=True)
class Seat:
    """A support at a place on a stick. `on` is a prism's index; one that is not `firm` leaves its load unfollowed."""

    place: Place
    source: SupportSource
    on: int | None = None
    firm: bool = True


def infer_seats(junctions: Junctions, stacking: Stacking) -> list[Seat]:
    """The supports that the model shows or implies, columns first."""
    sticks = junctions.sticks
    touches = [touch for touch in stacking.touches if stacking.prisms[touch.prism].load_bearing]
    touches.sort(key=lambda t: (not stacking.firm[t.prism], -round(stacking.prisms[t.prism].top, 2)))
    feet: dict[int, Seat] = {}
    lying: list[Seat] = []
    for touch in touches:
        if not sticks.upright[touch.stick]:
            lying += _beam_seats(junctions, stacking, touch)
        elif touch.stick not in feet and _stands_on(junctions, stacking, touch):
            feet[touch.stick] = _seat(foot_of(junctions, touch.stick), stacking, touch)
    seated = {seat.place.stick for seat in lying} | set(feet)
    return [*feet.values(), *_assumed_seats(junctions, stacking, seated, on_footings=bool(feet)), *lying]


def foot_of(junctions: Junctions, stick: int) -> Place:
    """The lower end."""
    return junctions.end(stick, int(junctions.sticks.foot[stick]))


def column_under(junctions: Junctions, junction: Junction | None, stick: int) -> bool:
    """Whether another upright stick goes down from this junction."""
    sticks = junctions.sticks
    places = junction.places.values() if junction else ()
    return any(p.stick != stick and sticks.upright[p.stick] and p.end != sticks.foot[p.stick] for p in places)


def passing(junctions: Junctions, junction: Junction | None, stick: int) -> list[int]:
    """The other sticks that run on through this junction and are stiff enough to carry `stick`."""
    stiffness = junctions.sticks.stiffness
    places = junction.places.values() if junction else ()
    return [p.stick for p in places if p.stick != stick and p.end < 0 and stiffness[p.stick] > 0.2 * stiffness[stick]]


def _seat(place: Place, stacking: Stacking, touch: Touch) -> Seat:
    return Seat(place, stacking.prisms[touch.prism].kind, touch.prism, stacking.firm[touch.prism])


def _stands_on(junctions: Junctions, stacking: Stacking, touch: Touch) -> bool:
    """Whether an upright stick has its foot on or in this prism, and on nothing of the frame."""
    sticks, prism = junctions.sticks, stacking.prisms[touch.prism]
    foot = foot_of(junctions, touch.stick)
    junction = junctions.find(foot)
    low, high = np.sort(sticks.ends[touch.stick, :, 2])
    if sticks.bent[touch.stick, foot.end] or column_under(junctions, junction, touch.stick):
        return False
    if prism.panel is None:
        return bool(high > prism.top + BEDDING and low > prism.bottom - GROUND_RANGE)
    if not touch.start - GROUT <= foot.at <= touch.end + GROUT:
        return False
    if prism.kind == "wall" and (abs(touch.offset) > prism.thickness / 2 + WALL_OVERLAP or low < prism.bottom + GROUT):
        return False
    return junction is None or (stacking.firm[touch.prism] and not passing(junctions, junction, touch.stick))


def _beam_seats(junctions: Junctions, stacking: Stacking, touch: Touch) -> Iterator[Seat]:
    sticks, stick = junctions.sticks, touch.stick
    if not _can_bear(junctions, stacking, touch):
        return
    for place in _seat_places(junctions, stacking.prisms[touch.prism], touch):
        junction = junctions.find(place)
        if column_under(junctions, junction, stick) or (place.end >= 0 and passing(junctions, junction, stick)):
            continue
        others = [other for other in (junction.places if junction else ()) if sticks.upright[other]]
        slanting = place.end < 0 and (sticks.rod[stick] or sticks.rise[stick] > math.sqrt(0.5))
        if slanting or (others and stacking.prisms[touch.prism].panel is None and place.end >= 0):
            continue
        if stacking.firm[touch.prism] or not _is_framed(junctions, stick, place.end):
            yield _seat(place, stacking, touch)


def _can_bear(junctions: Junctions, stacking: Stacking, touch: Touch) -> bool:
    """Whether the prism lies under the stick or round it, rather than beside or above it."""
    sticks, stick, prism = junctions.sticks, touch.stick, stacking.prisms[touch.prism]
    framed = _is_framed(junctions, stick, -1)
    if stick in stacking.rests[touch.prism].beams:
        return False
    if prism.kind == "slab":
        return touch.offset > (0.0 if touch.across > LEVEL else prism.thickness / 2) and not framed
    if prism.kind != "wall":
        return touch.offset > -prism.thickness / 2
    if sticks.point(stick, (touch.start + touch.end) / 2)[2] < prism.bottom + BEDDING:
        return False
    if touch.across > LEVEL:
        return True
    in_line = abs(touch.offset) < prism.thickness / 2 + sticks.half[stick, 0] - WALL_OVERLAP
    return bool(in_line and (sticks.concrete[stick] or not framed))


def _is_framed(junctions: Junctions, stick: int, end: int) -> bool:
    """Whether other members carry this end; for a place between the ends, whether they carry the stick twice."""
    carried = [j for j in junctions.on[stick] if column_under(junctions, j, stick) or passing(junctions, j, stick)]
    return len(carried) >= 2 or (end >= 0 and any(junction.places[stick].end == end for junction in carried))


def _seat_places(junctions: Junctions, prism: Prism, touch: Touch) -> list[Place]:
    """One place in the middle of a short bearing, or a row of them along a long one."""
    sticks, stick = junctions.sticks, touch.stick
    length = float(sticks.length[stick])
    start, end = (min(max(at, 0.0), length) for at in (touch.start, touch.end))
    margin = float(sticks.half[stick].max()) + BEDDING
    short = end - start <= (SHORT_SEAT if prism.kind == "wall" else 2 * SHORT_SEAT) + margin
    if short and not (start <= 0 and end >= length):
        middle = (start + end) / 2
        at_end = 0 if start <= 0 else 1 if end >= length else -1
        return [Place(stick, middle, at_end if min(middle, length - middle) < 0.4 * length else -1, margin)]
    start, end = start + margin * (start > 0), end - margin * (end < length)
    row = np.linspace(start, end, math.ceil((end - start) / SEAT_SPACING) + 1).tolist()
    return [Place(stick, at, 0 if at <= 0 else 1 if at >= length else -1, margin) for at in row]


def _assumed_seats(junctions: Junctions, stacking: Stacking, seated: set[int], *, on_footings: bool) -> list[Seat]:
    """Feet with nothing modelled under them: those at ground level, then those of long columns on higher ground."""
    sticks = junctions.sticks
    low: list[int] = []
    high: list[int] = []
    beneath = _Beneath(sticks, stacking)
    for stick in np.flatnonzero(sticks.rise > LEAST_STRUT_RISE).tolist():
        foot = foot_of(junctions, stick)
        junction = junctions.find(foot)
        if stick in seated or sticks.bent[stick, foot.end] or column_under(junctions, junction, stick):
            continue
        level = sticks.ends[stick, foot.end, 2]
        column = sticks.upright[stick] and sticks.length[stick] >= COLUMN_LENGTH and not sticks.rod[stick]
        if junction is not None and not _may_stand(junctions, junction, stick, seated, column=bool(column)):
            continue
        if level <= stacking.ground + GROUND_RANGE and not (on_footings and beneath.footing(stick)):
            low.append(stick)
        elif column and beneath.nothing(stick) and _only_braces_meet(junctions, junction):
            high.append(stick)
    groups = junctions.groups(range(len(sticks)))
    standing = {groups[stick] for stick in (*low, *seated)}
    return [Seat(foot_of(junctions, stick), "assumed") for stick in low + [s for s in high if groups[s] in standing]]


def _may_stand(junctions: Junctions, junction: Junction, stick: int, seated: set[int], *, column: bool) -> bool:
    """Whether a foot that other members meet stands on the ground, rather than on them."""
    sticks = junctions.sticks
    beams = passing(junctions, junction, stick)
    if beams:
        return column and all(sticks.concrete[beam] and beam not in seated for beam in beams)
    return column or all(
        sticks.rise[other] > LEAST_STRUT_RISE and not sticks.upright[other] for other in junction.places
    )


def _only_braces_meet(junctions: Junctions, junction: Junction | None) -> bool:
    return junction is None or all(junctions.sticks.rise[stick] > LEVEL for stick in junction.places)


class _Beneath:
    """What lies straight under a column's foot, at any depth."""

    def __init__(self, sticks: Sticks, stacking: Stacking) -> None:
        self._sticks = sticks
        self._prisms = stacking.prisms
        plans = [*shapely.convex_hull(shapely.multipoints(sticks.ends[:, :, :2])), *(p.plan for p in stacking.prisms)]
        self._tree = shapely.STRtree(plans)
        self._levels = np.array([*sticks.ends[:, :, 2].max(axis=1), *(prism.top for prism in stacking.prisms)])

    def _found(self, stick: int) -> list[int]:
        foot = self._sticks.ends[stick, self._sticks.foot[stick]]
        near = self._tree.query(shapely.Point(foot[:2]), "dwithin", self._sticks.depth[stick] / 2)
        return [int(i) for i in near if self._levels[i] < foot[2] + BEDDING]

    def nothing(self, stick: int) -> bool:
        return not self._found(stick)

    def footing(self, stick: int) -> bool:
        count = len(self._sticks)
        return any(i >= count and self._prisms[i - count].panel is None for i in self._found(stick))
