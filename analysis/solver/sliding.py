"""The lines of beams that may stretch under a floor, which then holds them lengthwise only as a whole.

A slab that is not composite must not take over the force of a truss's chord, a portal's thrust or a collector.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Diaphragm, Frame
from analysis.solver.sparse import Sparse, diagonal, scatter

BEAMS = ("beam", "rafter", "chord")
PLUMB, LEVEL = 0.999, 0.1
"""The rise of a column that leans too little to push on a beam, and of a member that lies in the floor."""
IN_LINE = 0.98


class Sliding:
    """A line slides if it is a chord or a rafter, or if a diagonal, a post or a raking column meets it."""

    def __init__(self, frame: Frame) -> None:
        self._bars = frame.bars
        self._at: dict[int, list[int]] = defaultdict(list)
        for index, bar in enumerate(frame.bars):
            for attachment in bar.attachments:
                self._at[attachment.node].append(index)
        axes = np.array([bar.line.axes[0] for bar in frame.bars])
        rise = np.abs(axes[:, 2])
        self._heading = axes * (1, 1, 0) / np.maximum(np.hypot(axes[:, :1], axes[:, 1:2]), LEVEL)
        self._column = np.array([bar.role == "column" for bar in frame.bars])
        stack = self._joined(self._column, straight=False)
        standing = np.isin(stack, [stack[bar] for support in frame.supports for bar in self._at[support.node]])
        pushing = (rise > LEVEL) & ~(self._column & standing & (rise > PLUMB))
        pushing |= [bar.role in ("chord", "rafter") for bar in frame.bars]
        beams = np.array([bar.role in BEAMS and bar.material.kind != "concrete" for bar in frame.bars])
        line = self._joined(beams, straight=True)
        loaded = {line[bar] for met in self._at.values() if pushing[met].any() for bar in met if beams[bar]}
        self._lines = [np.flatnonzero(line == each).tolist() for each in sorted(loaded)]

    def release(self, diaphragm: Diaphragm, plane: Floats) -> Sparse:
        """Turns the slips (node, axis of the `plane`) along each sliding line into their mean."""
        size = 2 * len(diaphragm.nodes)
        result = diagonal(np.ones(size))
        for tied, heading in self._under(diaphragm):
            along = plane @ heading
            rows = (2 * tied[:, None] + np.arange(2)).ravel()
            uneven = np.kron(np.eye(len(tied)) - 1 / len(tied), np.outer(along, along) / (along @ along))
            result -= scatter(uneven * (np.abs(uneven) > 1e-12), rows[:, None], rows, (size, size))
        return result

    def _under(self, diaphragm: Diaphragm) -> Iterator[tuple[Ints, Floats]]:
        """For each line, its heading and the places in the diaphragm of its nodes and of those on its columns."""
        place = {node: index for index, node in enumerate(diaphragm.nodes)}
        for line in self._lines if abs(diaphragm.normal[2]) > IN_LINE else ():
            if own := [node for node in self._nodes(line) if node in place]:
                columns = [bar for node in own for bar in self._at[node] if self._column[bar]]
                tied = {place[node] for node in (*own, *self._nodes(columns)) if node in place}
                yield np.array(sorted(tied)), self._heading[line[0]]

    def _nodes(self, bars: list[int]) -> list[int]:
        return [attachment.node for bar in bars for attachment in self._bars[bar].attachments]

    def _joined(self, chosen: Bools, *, straight: bool) -> Ints:
        """A label that the chosen bars share with those that they meet; if `straight`, only in line in plan."""
        pairs = [pair for met in self._at.values() for pair in combinations([bar for bar in met if chosen[bar]], 2)]
        first, second = np.array(pairs, np.intp).reshape(-1, 2).T
        kept = np.abs((self._heading[first] * self._heading[second]).sum(axis=1)) >= IN_LINE * straight
        return components(len(chosen), first[kept], second[kept])
