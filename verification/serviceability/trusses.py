"""The bearings of a truss. Its web supports the ends of its chords too, so their own supports do not tell."""

import numpy as np

from analysis.graphs import components
from analysis.model.arrays import Floats
from verification.restraints import Chain, FrameRestraints


class Trusses:
    """The chords and web members that are connected, with the points at which something else supports them."""

    def __init__(self, restraints: FrameRestraints) -> None:
        attached, contacts = restraints.attached, restraints.contacts
        within = attached.role("chord", "web")
        joined = within[contacts.own] & within[contacts.other]
        pairs = attached.bar[contacts.own[joined]], attached.bar[contacts.other[joined]]
        self._attached, self._truss = attached, components(len(attached.roles), *pairs)[attached.bar]
        self._bearings = np.flatnonzero(restraints.borne & within)

    def outermost_bearings(self, chord: Chain) -> tuple[float, float] | None:
        """The distances along a chord that lie, in plan, at the outermost bearings of its truss."""
        plan: Floats = self._attached.centre[:, :2]
        bearings = self._bearings[self._truss[self._bearings] == self._truss[chord.rows[0]]]
        heading = plan[chord.rows[-1]] - plan[chord.rows[0]]
        if not len(bearings) or not heading.any():
            return None
        along, reach = plan[chord.rows] @ heading, plan[bearings] @ heading
        first, last = (chord.row_x[int(np.abs(along - each).argmin())] for each in (reach.min(), reach.max()))
        return first, last
