"""Finds the members that have no sound path to the ground."""

from collections.abc import Mapping

import numpy as np

from analysis.derivation.junctions import Junction, Junctions
from analysis.derivation.sticks import Sticks
from analysis.model.arrays import Bools, Floats

CANTILEVER_LENGTH = 4.0
CANTILEVER_DEPTHS = 12
SLENDER_CANTILEVER_DEPTHS = 40
"""A beam held at one end only is a cantilever, unless it is longer than the first and either of the others."""
OUTRIGGER_DEPTHS = 6
"""The limit in part of a building, where a free end more likely rests on something that is not in the model."""
PARTIAL_GROUPS = 3
PARTIAL_SHARE = 0.2
"""A model with this many separate loose pieces, which make up this share of its length, is part of a building."""
MOSTLY_LOOSE = 0.5
MOSTLY_LOOSE_MEMBERS = 10
"""So is one in which this share is loose, in this many members or more."""


def cantilever_limits(sticks: Sticks) -> Floats:
    """The greatest length at which each stick could be meant as a cantilever."""
    plausible = np.maximum(CANTILEVER_DEPTHS * sticks.depth, CANTILEVER_LENGTH)
    return np.minimum(plausible, SLENDER_CANTILEVER_DEPTHS * sticks.depth)


def standing_sticks(
    junctions: Junctions, seated: Mapping[Junction, int], vouched: set[int], *, partial: bool = False
) -> Bools:
    """Which sticks belong to the frame, given the one `seated` at each support and the elements that the project
    file has `vouched` for as cantilevers.
    """
    sticks = junctions.sticks
    keep = np.ones(len(sticks), bool)
    limit = OUTRIGGER_DEPTHS * sticks.depth if partial else cantilever_limits(sticks)
    doubtful = ~sticks.upright & ~sticks.bent.any(axis=1) & ~np.isin(sticks.element, list(vouched))
    waiting = np.flatnonzero(doubtful).tolist()
    while waiting:
        stick = waiting.pop()
        held = [j for j in junctions.on[stick] if seated.get(j) == stick or sum(keep[s] for s in j.places) > 1]
        if keep[stick] and doubtful[stick] and len(held) == 1:
            at = held[0].places[stick].at
            if sticks.rod[stick] or max(at, sticks.length[stick] - at) > limit[stick]:
                keep[stick] = False
                waiting += held[0].places
    groups = junctions.groups(np.flatnonzero(keep).tolist())
    grounded = [groups[stick] for stick in seated.values() if keep[stick]]
    return np.asarray(keep & np.isin(groups, grounded))


def is_partial(junctions: Junctions, loose: Bools) -> bool:
    """Whether so much is loose that the model must be only part of a building."""
    length = junctions.sticks.length
    share = length[loose].sum() / length.sum()
    pieces = len(np.unique(junctions.groups(np.flatnonzero(loose).tolist())[loose]))
    scattered = pieces >= PARTIAL_GROUPS and share >= PARTIAL_SHARE
    return bool(loose.all() or scattered or (loose.sum() >= MOSTLY_LOOSE_MEMBERS and share >= MOSTLY_LOOSE))
