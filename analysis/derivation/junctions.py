"""Gathers the places where members meet into nodes, so that near ones become one and no sliver is left."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.derivation.proximity import Pairs
from analysis.derivation.sticks import Sticks
from analysis.graphs import components
from analysis.model.arrays import Floats, Ints

LEAST_SPACING = 0.1
DEPTH_SPACING = 0.15
"""Places on a member within half its depth are one, but never less than `LEAST_SPACING` nor more than this apart."""
PASSING_STIFFNESS = 0.2


class Place(NamedTuple):
    """A point `at` metres along a stick; `end` is 0 or 1 at its start or end, else -1."""

    stick: int
    at: float
    end: int = -1
    radius: float = 0.0


@dataclass(eq=False)
class Junction:
    """A node in the making, with one place on each of its sticks. Of two that merge, the older keeps its `point`."""

    age: int
    point: Floats
    places: dict[int, Place] = field(default_factory=dict)


class Junctions:
    """The junctions of a set of sticks. The runs of a bent member are joined from the start."""

    def __init__(self, sticks: Sticks) -> None:
        self.sticks = sticks
        self.on: list[list[Junction]] = [[] for _ in range(len(sticks))]
        self._count = 0
        self._spacing: list[float] = np.clip(sticks.depth / 2, LEAST_SPACING, DEPTH_SPACING).tolist()
        for stick in np.flatnonzero(sticks.bent[:, 1]).tolist():
            self.join(self.end(stick + 1, 0), self.end(stick, 1))

    def end(self, stick: int, end: int) -> Place:
        """The physical start or end of a stick."""
        return Place(stick, end * float(self.sticks.length[stick]), end)

    def foot(self, stick: int) -> Place:
        """The lower end of a stick."""
        return self.end(stick, int(self.sticks.foot[stick]))

    def find(self, place: Place) -> Junction | None:
        """The junction that already covers this place."""
        best, least = None, np.inf
        for junction in self.on[place.stick]:
            known = junction.places[place.stick]
            if place.end >= 0 and known.end >= 0:
                if place.end == known.end:
                    return junction
                continue
            distance = abs(place.at - known.at)
            beyond = known.end >= 0 and (place.at - known.at) * (2 * known.end - 1) > 0
            if distance < least and (beyond or distance <= self._spread(place, known)):
                best, least = junction, distance
        return best

    def at(self, place: Place) -> Junction:
        """The junction at this place, a new one if there is none."""
        junction = self.find(place)
        if junction is None:
            self._count += 1
            junction = Junction(self._count, self.sticks.point(place.stick, place.at))
            self._add(junction, place)
        elif place.end >= 0 > (known := junction.places[place.stick]).end:
            junction.places[place.stick] = Place(place.stick, known.at, place.end, known.radius)
        return junction

    def join(self, guest: Place, host: Place) -> None:
        """Make two places one node, on the host's axis, unless that would tie two places of one stick together."""
        ours, theirs = self.find(guest), self.find(host)
        guests = ours.places.keys() if ours else {guest.stick}
        if not guests.isdisjoint(theirs.places if theirs else (host.stick,)):
            return
        theirs = self.at(host)
        if ours is None:
            self._add(theirs, guest)
        elif self.at(guest) is not theirs:
            older, newer = (ours, theirs) if ours.age < theirs.age else (theirs, ours)
            for place in newer.places.values():
                self.on[place.stick].remove(newer)
                self._add(older, place)

    def join_pairs(self, pairs: Pairs, rows: Ints) -> None:
        """Join the sticks of these rows, in order."""
        sides = (_places(pairs, rows), _places(pairs, pairs.mirror[rows]))
        for guest, host in zip(*sides, strict=True):
            self.join(guest, host)

    def at_end(self, stick: int, end: int) -> Junction | None:
        """The junction at one end of a stick."""
        return next((junction for junction in self.on[stick] if junction.places[stick].end == end), None)

    def column_under(self, junction: Junction | None, stick: int) -> bool:
        """Whether an upright other than `stick` goes down from this junction."""
        upright, foot = self.sticks.upright, self.sticks.foot
        places = junction.places.values() if junction else ()
        return any(p.stick != stick and upright[p.stick] and p.end != foot[p.stick] for p in places)

    def passing(self, junction: Junction | None, stick: int) -> list[int]:
        """The other sticks that run on through this junction and are stiff enough to carry `stick`."""
        stiffness = self.sticks.stiffness
        places = junction.places.values() if junction else ()
        least = PASSING_STIFFNESS * stiffness[stick]
        return [p.stick for p in places if p.stick != stick and p.end < 0 and stiffness[p.stick] > least]

    def groups(self, among: Iterable[int]) -> Ints:
        """A label for each stick, the same for those that hang together through the sticks `among`."""
        edges = np.array([(s, junction.age) for s in among for junction in self.on[s]], np.intp).reshape(-1, 2)
        count = len(self.sticks)
        return components(count + self._count + 1, edges[:, 0], edges[:, 1] + count)[:count]

    def _spread(self, place: Place, known: Place) -> float:
        """Beams of any depth share a node on a column, but a purlin keeps its own beside a knee or a ridge."""
        own = max(place.radius, self._spacing[place.stick])
        return max(own, known.radius) if self.sticks.upright[place.stick] else own

    def _add(self, junction: Junction, place: Place) -> None:
        junction.places[place.stick] = place
        self.on[place.stick].append(junction)


def _places(pairs: Pairs, rows: Ints) -> list[Place]:
    columns = (pairs.a[rows], pairs.at[rows], pairs.end[rows], pairs.radius[rows])
    return [Place(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
