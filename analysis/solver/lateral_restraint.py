"""Members that a roof or the project file restrains laterally, although the frame lacks that stiffness.

The axial forces do their work as if such a line of members stayed straight in plan between its ends and its columns.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.frame.continuity import joined_groups
from analysis.frame.families import GIRDERS, ROOF_GIRDERS
from analysis.frame.geometry import sin_deg
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame
from analysis.solver.sparse import Sparse, diagonal, scatter

LATERAL_DEG = 30.0
"""An axis of a section points sideways while it slopes less than this. Judgement."""
SHORTEST_SEGMENT_M = 0.01
"""Anchors that are closer in plan are one point."""


def laterally_restrained(frame: Frame) -> Bools:
    """(plane, bar): the project's restraints act along y, and a roof along the more level axis of the section."""
    restrained = np.zeros((2, len(frame.bars)), bool)
    restrained[0] = [bar.restrained and bar.role in GIRDERS for bar in frame.bars]
    for index in {bar for bearing in frame.bearings for bar in bearing.bars}:
        if (bar := frame.bars[index]).role in ROOF_GIRDERS:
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
    for each in np.unique(label[restrained]):
        bars = np.flatnonzero(label == each)
        heading, nodes = graph.members.heading[bars[0], :2], np.unique(graph.nodes(bars))
        nodes = nodes[np.argsort(frame.nodes[nodes, :2] @ heading)]
        along = frame.nodes[nodes, :2] @ heading
        for first, last in pairwise(np.unique([0, *np.flatnonzero(anchored[nodes]), len(nodes) - 1])):
            if last - first > 1 and (length := along[last] - along[first]) > SHORTEST_SEGMENT_M:
                shares = (along[first + 1 : last] - along[first]) / length
                yield nodes[first : last + 1], shares, np.array([-heading[1], heading[0]])
