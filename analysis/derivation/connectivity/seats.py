"""Beams that a column carries on a corbel or on its head, however far from its shaft they pass."""

import numpy as np

from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.tolerances import SEARCH_M
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools


def seated(members: MemberAxes, pairs: Pairs) -> Bools:
    """For each pair, whether one has a seat on the other where they meet."""
    found = np.zeros(len(pairs.a), bool)
    for row in np.flatnonzero(np.isin(members.element[pairs.a], list(members.seats))).tolist():
        beam, column = int(pairs.a[row]), members.element[pairs.b[row]]
        place = members.point(beam, min(max(pairs.at[row], 0.0), members.length[beam]))
        seats = (seat for seat in members.seats[int(members.element[beam])] if seat.column == column)
        found[row] = any(np.linalg.norm((seat.centre - place)[:2]) < SEARCH_M for seat in seats)
    return np.asarray(found | found[pairs.mirror])
