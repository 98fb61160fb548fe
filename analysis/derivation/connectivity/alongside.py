"""Members that lie along a heavier one, such as a ledger angle on a beam, and are fixed to it at intervals."""

import math

import numpy as np

from analysis.derivation.connectivity.junctions import Junctions, Position
from analysis.derivation.connectivity.proximity import Pairs, along
from analysis.derivation.tolerances import LIKELY_CARRIER_SHARE, TOUCH_M

FIXING_SPACING_M = 2.0
"""By judgement: wider than real fixings are, so that the lighter member is not flattered."""
ALONGSIDE_MAX_DEG = 1.15
"""By judgement: a member that strays from another by more than 1:50 is not fixed along it."""


def join_alongside(junctions: Junctions, pairs: Pairs) -> None:
    """Join each to its host between its ends, at the host's own nodes where there are any."""
    members = junctions.members
    lighter = members.stiffness[pairs.a] < LIKELY_CARRIER_SHARE * members.stiffness[pairs.b]
    rows = np.flatnonzero((pairs.angle < ALONGSIDE_MAX_DEG) & (pairs.gap <= TOUCH_M) & lighter & ~members.rod[pairs.a])
    for guest, host in zip(pairs.a[rows].tolist(), pairs.b[rows].tolist(), strict=True):
        start, end = np.sort(np.clip(along(members, guest, members.ends[host]), 0, members.length[guest]))
        for at in np.linspace(start, end, math.ceil((end - start) / FIXING_SPACING_M) + 1)[1:-1]:
            on_host = Position(host, float(along(members, host, members.point(guest, at))), radius=FIXING_SPACING_M / 3)
            point = junctions.at(on_host).point
            junctions.join(Position(guest, float(along(members, guest, point))), on_host)
