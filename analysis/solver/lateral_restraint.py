"""Members that sheeting or the project file restrains laterally, although the frame lacks that stiffness.

The axial forces do their work as if such a line of members stayed straight in plan between its ends and its supports.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.frame.continuity import joined_groups
from analysis.frame.families import GIRDERS
from analysis.frame.geometry import sin_deg
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame
from analysis.model.sheeting import Sheeting
from analysis.solver.sparse import Sparse, diagonal, scatter

LATERAL_DEG = 30.0
"""An axis of a section points sideways while it slopes less than this. Judgement."""
SHORTEST_SEGMENT_M = 0.01
"""Anchors that are closer in plan are one point."""
SHEETED_SHARE = 0.5
"""A bar is kept straight if sheeting holds more than this of its length. Its own check finds the rest. Judgement."""


def with_sheeting(frame: Frame, sheeting: Sequence[Sheeting]) -> Frame:
    """With the girders marked that sheeting holds, unless a diaphragm has all their nodes anyway."""
    held = np.zeros(len(frame.bars))
    for each in sheeting:
        held[each.bar] += each.holds * (each.end - each.start)
    bars, in_floors = list(frame.bars), {node for floor in frame.diaphragms for node in floor.nodes}
    for index in np.flatnonzero(held).tolist():
        bar = bars[index]
        is_tied = bar.role == "beam" and in_floors.issuperset(each.node for each in bar.attachments)
        if bar.role in GIRDERS and not is_tied and held[index] > SHEETED_SHARE * bar.line.length:
            bars[index] = replace(bar, sheeted=True)
    return replace(frame, bars=tuple(bars))


def laterally_restrained(frame: Frame) -> Bools:
    """(plane, bar): the project's restraints act along y, and sheeting along the more level axis of the section."""
    restrained = np.zeros((2, len(frame.bars)), bool)
    restrained[0] = [bar.restrained and bar.role in GIRDERS for bar in frame.bars]
    for index, bar in enumerate(frame.bars):
        if bar.sheeted:
            restrained[np.abs(bar.line.axes[1:, 2]).argmin(), index] = True
    return restrained


def straight_in_plan(graph: FrameGraph, size: int) -> Sparse:
    """From the coordinates to those in which a restrained line's inner nodes move sideways only with its ends."""
    terms: list[Sequence[NDArray[Any]]] = []
    for nodes, shares, across in _segments(graph):
        inner = nodes[1:-1]
        rows = 6 * inner[:, None, None] + np.arange(2)[:, None]
        for source, weight in ((inner, -np.ones(len(inner))), (nodes[:1], 1 - shares), (nodes[-1:], shares)):
            columns = 6 * source[:, None, None] + np.arange(2)
            terms.append(np.broadcast_arrays(weight[:, None, None] * np.outer(across, across), rows, columns))
    same = diagonal(np.ones(size))
    if not terms:
        return same
    values, rows, columns = (np.concatenate(part) for part in zip(*terms, strict=True))
    return same + scatter(values, rows, columns, (size, size))


def _on_girders(graph: FrameGraph, label: Ints) -> dict[int, list[int]]:
    """For each line of beams, the nodes at which it meets a truss or a stiffer girder, which keeps its own sway."""
    own, other = graph.bar_of[graph.pairs]
    chord, inertia = graph.of_role("chord"), np.array([bar.line.section.Iy for bar in graph.frame.bars])
    stiffer = chord[other] | (graph.of_role(*GIRDERS)[other] & (inertia[other] > inertia[own]))
    rows = graph.pairs[0, stiffer & ~chord[own] & (label[own] != label[other])]
    nodes: dict[int, list[int]] = defaultdict(list)
    for line, node in zip(label[graph.bar_of[rows]].tolist(), graph.node_of[rows].tolist(), strict=True):
        nodes[line].append(node)
    return nodes


def _segments(graph: FrameGraph) -> Iterator[tuple[Ints, Floats, Floats]]:
    """The nodes from one anchor to the next, how far along the inner ones lie, and the direction across in plan."""
    frame = graph.frame
    level = sin_deg(LATERAL_DEG) > np.abs([bar.line.axes[1:, 2] for bar in frame.bars]).T
    restrained = np.logical_or(*(laterally_restrained(frame) & level))
    if not restrained.any():
        return
    anchors = [*graph.nodes(np.flatnonzero(graph.of_role("column"))), *graph.supported]
    anchored = np.isin(np.arange(len(frame.nodes)), anchors)
    label = joined_groups(graph, restrained, in_one_plane=True)
    carried = _on_girders(graph, label)
    for each in np.unique(label[restrained]):
        bars = np.flatnonzero(label == each)
        heading, nodes = graph.members.heading[bars[0], :2], np.unique(graph.nodes(bars))
        nodes = nodes[np.argsort(frame.nodes[nodes, :2] @ heading)]
        along = frame.nodes[nodes, :2] @ heading
        supported = anchored[nodes] | np.isin(nodes, carried.get(int(each), []))
        for first, last in pairwise(np.unique([0, *np.flatnonzero(supported), len(nodes) - 1])):
            if last - first > 1 and (length := along[last] - along[first]) > SHORTEST_SEGMENT_M:
                shares = (along[first + 1 : last] - along[first]) / length
                yield nodes[first : last + 1], shares, np.array([-heading[1], heading[0]])
