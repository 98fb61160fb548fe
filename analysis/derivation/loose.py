"""Finds the members that have no sound path to the ground."""

from collections.abc import Collection

import numpy as np

from analysis.derivation.junctions import Junction, Junctions
from analysis.derivation.sticks import Sticks
from analysis.model.arrays import Bools, Floats

CANTILEVER_LENGTH = 4.0
CANTILEVER_DEPTHS = 12
SLENDER_CANTILEVER_DEPTHS = 40
"""A beam held at one end only is a cantilever, unless it is longer than the first and either of the others."""


def cantilever_limits(sticks: Sticks) -> Floats:
    """The greatest length at which each stick could be meant as a cantilever."""
    plausible = np.maximum(CANTILEVER_DEPTHS * sticks.depth, CANTILEVER_LENGTH)
    return np.minimum(plausible, SLENDER_CANTILEVER_DEPTHS * sticks.depth)


def standing_sticks(junctions: Junctions, supported: Collection[Junction], vouched: set[int]) -> Bools:
    """Which sticks belong to the frame. The project file has `vouched` for the cantilevers among some elements."""
    sticks = junctions.sticks
    keep = np.ones(len(sticks), bool)
    limit = cantilever_limits(sticks)
    doubtful = ~sticks.upright & ~sticks.bent.any(axis=1) & ~np.isin(sticks.element, list(vouched))
    waiting = np.flatnonzero(doubtful).tolist()
    while waiting:
        stick = waiting.pop()
        held = [j for j in junctions.on[stick] if j in supported or sum(keep[other] for other in j.places) > 1]
        if keep[stick] and doubtful[stick] and len(held) == 1:
            at = held[0].places[stick].at
            if sticks.rod[stick] or max(at, sticks.length[stick] - at) > limit[stick]:
                keep[stick] = False
                waiting += held[0].places
    groups = junctions.groups(np.flatnonzero(keep).tolist())
    grounded = [groups[stick] for junction in supported for stick in junction.places if keep[stick]]
    return np.asarray(keep & np.isin(groups, grounded))
