"""The bearings of a truss. Its web supports the ends of its chords too, so their own supports do not tell."""

import numpy as np

from analysis.graphs import components
from analysis.model.arrays import Floats
from verification.layout import Chain, Layout


class Trusses:
    """The chords and web members that are connected, with the points at which something else supports them."""

    def __init__(self, layout: Layout) -> None:
        places, contacts = layout.places, layout.contacts
        within = places.role("chord", "web")
        joined = within[contacts.own] & within[contacts.other]
        pairs = places.bar[contacts.own[joined]], places.bar[contacts.other[joined]]
        self._places, self._truss = places, components(len(places.roles), *pairs)[places.bar]
        self._bearings = np.flatnonzero(layout.borne & within)

    def outermost_bearings(self, chord: Chain) -> tuple[float, float] | None:
        """The distances along a chord that lie, in plan, at the outermost bearings of its truss."""
        plan: Floats = self._places.centre[:, :2]
        bearings = self._bearings[self._truss[self._bearings] == self._truss[chord.places[0]]]
        heading = plan[chord.places[-1]] - plan[chord.places[0]]
        if not len(bearings) or not heading.any():
            return None
        along, reach = plan[chord.places] @ heading, plan[bearings] @ heading
        first, last = (chord.place_x[int(np.abs(along - each).argmin())] for each in (reach.min(), reach.max()))
        return first, last
