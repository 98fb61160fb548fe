"""Light members that lie along a heavier one, such as a ledger angle on a beam, and are fixed to it at intervals."""

import math

import numpy as np

from analysis.derivation.contacts import CARRYING_STIFFNESS, TOUCH
from analysis.derivation.junctions import Junctions, Place
from analysis.derivation.proximity import Pairs, along

FIXING_SPACING = 2.0
ALONG = 0.02
"""The sine of the greatest angle between a member and one that it lies along."""


def join_riders(junctions: Junctions, pairs: Pairs) -> None:
    """Join each to its host between its ends, at the host's own nodes where there are any."""
    sticks = junctions.sticks
    lighter = sticks.stiffness[pairs.a] < CARRYING_STIFFNESS * sticks.stiffness[pairs.b]
    rows = np.flatnonzero((pairs.sine < ALONG) & (pairs.gap <= TOUCH) & lighter & ~sticks.rod[pairs.a])
    for rider, host in zip(pairs.a[rows].tolist(), pairs.b[rows].tolist(), strict=True):
        start, end = np.sort(np.clip(along(sticks, rider, sticks.ends[host]), 0, sticks.length[rider]))
        for at in np.linspace(start, end, math.ceil((end - start) / FIXING_SPACING) + 1)[1:-1]:
            on_host = Place(host, float(along(sticks, host, sticks.point(rider, at))), radius=FIXING_SPACING / 3)
            point = junctions.at(on_host).point
            junctions.join(Place(rider, float(along(sticks, rider, point))), on_host)
