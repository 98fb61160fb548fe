"""Crane runways and their brackets, which carry the crane and nothing else."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from analysis.frame.geometry import PARALLEL_MAX_DEG
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools

LONGEST_BRACKET_M, CRANE_HEADROOM_M = 1.2, 1.0
"""By judgement: a crane's bracket is no longer than the first, and its column runs on above it by the second."""


def runways(graph: FrameGraph, named: Collection[int]) -> Bools:
    """The bars of the elements `named` as runways, bare steel beams that lie across brackets, and those brackets."""
    bars, members = graph.frame.bars, graph.members
    short = np.flatnonzero(graph.of_role("beam") & (members.length <= LONGEST_BRACKET_M)).tolist()
    brackets = {bar for bar in short if _is_bracket(graph, bar)}
    seats: dict[int, set[int]] = defaultdict(set)
    for bracket in brackets:
        for beam in _crossing(graph, bracket):
            seats[beam].add(bracket)
    found = np.array([bar.element in named for bar in bars], bool)
    for beam, own in seats.items():
        is_bare = bars[beam].role == "beam" and bars[beam].material.kind == "steel" and _crossing(graph, beam) == own
        found[[beam, *own]] |= found[beam] or (is_bare and len(own) > 1)
    return found


def _is_bracket(graph: FrameGraph, bar: int) -> bool:
    """Whether it juts out from one column, well below that column's head."""
    columns = [other for other in _crossing(graph, bar) if graph.frame.bars[other].role == "column"]
    levels = graph.members.ends[..., 2]
    return len(columns) == 1 and bool(levels[columns[0]].max() - levels[bar].max() >= CRANE_HEADROOM_M)


def _crossing(graph: FrameGraph, bar: int) -> set[int]:
    """The bars that meet this one at an angle."""
    met = np.array([other for node in graph.nodes([bar]) for other in graph.bars_at(node)], np.intp)
    return set(met[graph.members.angle(np.full(len(met), bar), met) > PARALLEL_MAX_DEG].tolist())
