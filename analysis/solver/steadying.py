"""Members that a roof or the project's restraints hold sideways, although the frame lacks that stiffness.

The axial forces do their work as if such a line of members stayed straight in plan between its ends and its columns.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.lines import Lines
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame
from analysis.solver.sparse import Sparse, diagonal, scatter

ROOF_ROLES = ("rafter", "chord")
SIDEWAYS = 0.5
"""The greatest rise of a section's axis that still points sideways."""
APART = 0.01


def held_sideways(frame: Frame) -> Bools:
    """(plane, bar): the project's restraints act along y, and a roof along the more level axis of the section."""
    held = np.zeros((2, len(frame.bars)), bool)
    held[0] = [bar.restrained and bar.role in (*ROOF_ROLES, "beam") for bar in frame.bars]
    for index in {bar for bearing in frame.bearings for bar in bearing.bars}:
        if (bar := frame.bars[index]).role in ROOF_ROLES:
            held[np.abs(bar.line.axes[1:, 2]).argmin(), index] = True
    return held


def steadying(frame: Frame, size: int) -> Sparse:
    """From the coordinates to those in which the inner nodes of the held lines move sideways only with their ends."""
    terms: list[Sequence[NDArray[Any]]] = []
    for nodes, shares, across in _stretches(frame):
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


def _stretches(frame: Frame) -> Iterator[tuple[Ints, Floats, Floats]]:
    """The nodes from one anchor to the next, how far along the inner ones lie, and the direction across in plan."""
    level = np.abs([bar.line.axes[1:, 2] for bar in frame.bars]).T < SIDEWAYS
    held = np.logical_or(*(held_sideways(frame) & level))
    if not held.any():
        return
    lines = Lines(frame)
    anchors = [*lines.nodes(np.flatnonzero(lines.of_role("column"))), *(support.node for support in frame.supports)]
    anchored = np.isin(np.arange(len(frame.nodes)), anchors)
    label = lines.joined(held, straight=True)
    for each in np.unique(label[held]):
        bars = np.flatnonzero(label == each)
        heading, nodes = lines.heading[bars[0], :2], np.unique(lines.nodes(bars))
        nodes = nodes[np.argsort(frame.nodes[nodes, :2] @ heading)]
        along = frame.nodes[nodes, :2] @ heading
        for first, last in pairwise(np.unique([0, *np.flatnonzero(anchored[nodes]), len(nodes) - 1])):
            if last - first > 1 and (length := along[last] - along[first]) > APART:
                shares = (along[first + 1 : last] - along[first]) / length
                yield nodes[first : last + 1], shares, np.array([-heading[1], heading[0]])
