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
    found = np.array([bar.element in named for bar in graph.frame.bars], bool)
    for beam, own in _seats(graph).items():
        found[[beam, *own]] |= found[beam] or _is_bare(graph, beam, own)
    return found


def across_brackets(graph: FrameGraph) -> list[int]:
    """The steel beams that lie on two or more brackets, and meet nothing else."""
    return [beam for beam, own in _seats(graph).items() if _is_bare(graph, beam, own)]


def _seats(graph: FrameGraph) -> dict[int, set[int]]:
    """The brackets that each bar meets, if any."""
    short = np.flatnonzero(graph.of_role("beam") & (graph.members.length <= LONGEST_BRACKET_M)).tolist()
    seats: dict[int, set[int]] = defaultdict(set)
    for bracket in (bar for bar in short if _is_bracket(graph, bar)):
        for beam in _crossing(graph, bracket):
            seats[beam].add(bracket)
    return seats


def _is_bare(graph: FrameGraph, beam: int, brackets: set[int]) -> bool:
    bar = graph.frame.bars[beam]
    return (
        bar.role == "beam" and bar.material.kind == "steel" and len(brackets) > 1 and _crossing(graph, beam) == brackets
    )


def _is_bracket(graph: FrameGraph, bar: int) -> bool:
    """Whether it juts out from one column, well below that column's head."""
    columns = [other for other in _crossing(graph, bar) if graph.frame.bars[other].role == "column"]
    levels = graph.members.ends[..., 2]
    return len(columns) == 1 and bool(levels[columns[0]].max() - levels[bar].max() >= CRANE_HEADROOM_M)


def _crossing(graph: FrameGraph, bar: int) -> set[int]:
    """The bars that meet this one at an angle."""
    met = np.array([other for node in graph.nodes([bar]) for other in graph.bars_at(node)], np.intp)
    return set(met[graph.members.angle(np.full(len(met), bar), met) > PARALLEL_MAX_DEG].tolist())
