"""Gathers the places where members meet into nodes, so that near ones become one and no sliver is left."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from analysis.derivation.connectivity.proximity import Pairs
from analysis.frame.members import MemberAxes
from analysis.graphs import components
from analysis.model.arrays import Floats, Ints

LEAST_SPACING_M, GREATEST_SPACING_M = 0.1, 0.15
"""Positions on a member within half its depth, bounded by these, are one node: a shorter piece is a stiff sliver."""
PASSING_CARRIER_SHARE = 0.2
"""By judgement: a member that runs through a node carries those that end there, if it has this share of their EI."""


class Position(NamedTuple):
    """A point `at` metres along a member; `end` is 0 or 1 at its start or end, else -1."""

    member: int
    at: float
    end: int = -1
    radius: float = 0.0


@dataclass(eq=False)
class Junction:
    """A node in the making, with one place on each of its members. Of two that merge, the older keeps its `point`."""

    age: int
    point: Floats
    places: dict[int, Position] = field(default_factory=dict)


class Junctions:
    """The junctions of a set of members. The runs of a kinked member are joined from the start.

    Two elements that are `parted` never share one, not even through a third.
    """

    def __init__(self, members: MemberAxes, parted: Callable[[int, int], bool] | None = None) -> None:
        self.members, self._parted = members, parted
        self.on: list[list[Junction]] = [[] for _ in range(len(members))]
        self._count = 0
        self._spacing: list[float] = np.clip(members.depth / 2, LEAST_SPACING_M, GREATEST_SPACING_M).tolist()
        for member in np.flatnonzero(members.kinked[:, 1]).tolist():
            self.join(self.end(member + 1, 0), self.end(member, 1))

    def end(self, member: int, end: int) -> Position:
        """The physical start or end of a member."""
        return Position(member, end * float(self.members.length[member]), end)

    def lower_end(self, member: int) -> Position:
        """The lower end of a member."""
        return self.end(member, int(self.members.lower_end[member]))

    def find(self, place: Position) -> Junction | None:
        """The junction that already covers this place."""
        best, least = None, np.inf
        for junction in self.on[place.member]:
            known = junction.places[place.member]
            if place.end >= 0 and known.end >= 0:
                if place.end == known.end:
                    return junction
                continue
            distance = abs(place.at - known.at)
            beyond = known.end >= 0 and (place.at - known.at) * (2 * known.end - 1) > 0
            if distance < least and (beyond or distance <= self._spread(place, known)):
                best, least = junction, distance
        return best

    def at(self, place: Position) -> Junction:
        """The junction at this place, a new one if there is none."""
        junction = self.find(place)
        if junction is None:
            self._count += 1
            junction = Junction(self._count, self.members.point(place.member, place.at))
            self._add(junction, place)
        elif place.end >= 0 > (known := junction.places[place.member]).end:
            junction.places[place.member] = Position(place.member, known.at, place.end, known.radius)
        return junction

    def join(self, guest: Position, host: Position) -> None:
        """Make two places one node, on the host's axis, unless that would tie two places of one member together."""
        ours, theirs = self.find(guest), self.find(host)
        guests = ours.places.keys() if ours else {guest.member}
        hosts = theirs.places.keys() if theirs else {host.member}
        if not guests.isdisjoint(hosts) or self._any_parted(guests, hosts):
            return
        theirs = self.at(host)
        if ours is None:
            self._add(theirs, guest)
        elif self.at(guest) is not theirs:
            older, newer = (ours, theirs) if ours.age < theirs.age else (theirs, ours)
            for place in newer.places.values():
                self.on[place.member].remove(newer)
                self._add(older, place)

    def join_pairs(self, pairs: Pairs, rows: Ints) -> None:
        """Join the members of these rows, in order."""
        sides = (_places(pairs, rows), _places(pairs, pairs.mirror[rows]))
        for guest, host in zip(*sides, strict=True):
            self.join(guest, host)

    def at_end(self, member: int, end: int) -> Junction | None:
        """The junction at one end of a member."""
        return next((junction for junction in self.on[member] if junction.places[member].end == end), None)

    def column_under(self, junction: Junction | None, member: int) -> bool:
        """Whether an upright other than `member` goes down from this junction."""
        upright, foot = self.members.upright, self.members.lower_end
        places = junction.places.values() if junction else ()
        return any(p.member != member and upright[p.member] and p.end != foot[p.member] for p in places)

    def passing(self, junction: Junction | None, member: int) -> list[int]:
        """The other members that run on through this junction and are stiff enough to carry `member`."""
        stiffness = self.members.stiffness
        places = junction.places.values() if junction else ()
        least = PASSING_CARRIER_SHARE * stiffness[member]
        return [p.member for p in places if p.member != member and p.end < 0 and stiffness[p.member] > least]

    def groups(self, among: Iterable[int]) -> Ints:
        """A label for each member, the same for those that hang together through the members `among`."""
        edges = np.array([(s, junction.age) for s in among for junction in self.on[s]], np.intp).reshape(-1, 2)
        count = len(self.members)
        return components(count + self._count + 1, edges[:, 0], edges[:, 1] + count)[:count]

    def _any_parted(self, guests: Iterable[int], hosts: Iterable[int]) -> bool:
        if self._parted is None:
            return False
        pairs = product(self.members.elements(guests), self.members.elements(hosts))
        return any(first != second and self._parted(first, second) for first, second in pairs)

    def _spread(self, place: Position, known: Position) -> float:
        """Beams of any depth share a node on a column, but a purlin keeps its own beside a knee or a ridge."""
        own = max(place.radius, self._spacing[place.member])
        return max(own, known.radius) if self.members.upright[place.member] else own

    def _add(self, junction: Junction, place: Position) -> None:
        junction.places[place.member] = place
        self.on[place.member].append(junction)


def _places(pairs: Pairs, rows: Ints) -> list[Position]:
    columns = (pairs.a[rows], pairs.at[rows], pairs.end[rows], pairs.radius[rows])
    return [Position(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
