"""Where a member lacks support, once all that touches has been joined."""

from collections.abc import Collection

import numpy as np

from analysis.derivation.connectivity.junctions import Junction, Junctions
from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.supports.loose import cantilever_limits
from analysis.derivation.tolerances import (
    COLUMN_MIN_LENGTH_M,
    LIKELY_CARRIER_SHARE,
    OVERHANG_M,
    PROP_MIN_SLOPE_DEG,
)
from analysis.frame.families import STRUT_MIN_DEPTHS, is_light
from analysis.frame.geometry import PARALLEL_MAX_DEG, angle_between


class Needs:
    """The places at which the members are held. `groups` labels those that hang together."""

    def __init__(self, junctions: Junctions, supported: Collection[Junction]) -> None:
        self.junctions, self.members, self.supported = junctions, junctions.members, supported
        self.groups = junctions.groups(range(len(self.members)))
        self.grounded = np.isin(self.groups, [self.groups[m] for junction in supported for m in junction.places])
        self.overhangs = np.maximum(cantilever_limits(self.members), OVERHANG_M)

    def lacks_support(self, pairs: Pairs, row: int, *, over_column: bool) -> bool:
        """Whether `a` needs `b`: it is loose, or its end is free, or it could not span past it."""
        members, member, host = self.members, int(pairs.a[row]), int(pairs.b[row])
        at, end, own = float(pairs.at[row]), int(pairs.end[row]), self.junctions.on[member]
        if any(host in junction.places for junction in own) or (end >= 0 and members.kinked[member, end]):
            return False
        if not self.grounded[member]:
            return True
        if members.upright[member]:
            return self._column_lacks_support(member, end)
        held = [j.places[member] for j in own if self._carries(j, member) or (end < 0 and self._props(j, member))]
        places = [place.at for place in held] + (
            members.length[member] * np.flatnonzero(members.kinked[member])
        ).tolist()
        nearest = min((abs(at - place) for place in places), default=np.inf)
        if nearest <= OVERHANG_M or (end >= 0 and any(place.end == end for place in held)):
            return False
        before, after = [place for place in places if place < at], [place for place in places if place > at]
        if before and after:
            spans = min(after) - max(before) < STRUT_MIN_DEPTHS * members.depth[member]
            bends = members.level[member] and not is_light(members.sections[member], members.materials[member])
            return bool((bends and not spans) or (over_column and members.concrete[member]))
        if end < 0 and not members.level[member] and is_light(members.sections[member], members.materials[member]):
            return False
        return bool(over_column or len(places) < 2 or nearest > self.overhangs[member])

    def is_ledger(self, member: int) -> bool:
        """Whether it is carried at one place or none, and meets only members that lie across it, as joists do."""
        members, own = self.members, self.junctions.on[member]
        met = np.array([m for junction in own for m in junction.places if m != member], np.intp)
        across = angle_between(members.heading[met], members.heading[member]) > PARALLEL_MAX_DEG
        return bool(sum(self._carries(j, member) for j in own) < 2 and (across & ~members.upright[met]).all())

    def _column_lacks_support(self, member: int, end: int) -> bool:
        """At a base that stands on nothing, or at the head of a post that no girder meets."""
        members, junctions = self.members, self.junctions
        if end == members.lower_end[member]:
            return not any(j.places[member].end == end and self._carries(j, member) for j in junctions.on[member])
        least = LIKELY_CARRIER_SHARE * members.stiffness[member]
        above = (j for j in junctions.on[member] if j.places[member].end != members.lower_end[member])
        alone = not any(
            j.places[member].end == end or any(members.stiffness[m] >= least for m in j.places if m != member)
            for j in above
        )
        return bool(end >= 0 and alone and members.length[member] >= COLUMN_MIN_LENGTH_M)

    def _carries(self, junction: Junction, member: int) -> bool:
        """Whether there is a support or a column at the junction, or a passing member that does not lie on this one."""
        if junction in self.supported or self.junctions.column_under(junction, member):
            return True
        members, places = self.members, junction.places
        top = members.point(member, places[member].at)[2] + members.half[member, 1]
        return any(members.point(m, places[m].at)[2] <= top for m in self.junctions.passing(junction, member))

    def _props(self, junction: Junction, member: int) -> bool:
        """Whether a diagonal meets the member there, as in a truss."""
        members = self.members
        return any(
            m != member and members.slope[m] > PROP_MIN_SLOPE_DEG and not members.upright[m] for m in junction.places
        )
