"""Keeps a floor diaphragm from taking axial force out of chords, rafters and collectors.

A slab that is not composite restrains only the mean axial displacement of such a line of beams, so the line keeps the
whole force of a truss, a portal's thrust or a brace.
"""

from collections.abc import Iterator

import numpy as np

from analysis.frame.families import GIRDERS, ROOF_GIRDERS
from analysis.frame.geometry import cos_deg
from analysis.lines import IN_LINE, LEVEL, Lines
from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Diaphragm, Frame
from analysis.solver.sparse import Sparse, diagonal, scatter

PLUMB_DEG = 2.56
"""A column that leans less puts no thrust on a beam worth following. Judgement."""


class AxialReleases:
    """A line is released if it is a chord or a rafter, or if a diagonal, a post or a raking column meets it."""

    def __init__(self, frame: Frame) -> None:
        self._lines = lines = Lines(frame)
        self._column = lines.of_role("column")
        stack = lines.joined(self._column, straight=False)
        standing = np.isin(stack, [stack[bar] for support in frame.supports for bar in lines.at[support.node]])
        thrusting = (lines.rise > LEVEL) & ~(self._column & standing & (lines.rise > cos_deg(PLUMB_DEG)))
        thrusting |= lines.of_role(*ROOF_GIRDERS)
        beams = lines.of_role(*GIRDERS) & [bar.material.kind != "concrete" for bar in frame.bars]
        line = lines.joined(beams, straight=True)
        loaded = {line[bar] for met in lines.at.values() if thrusting[met].any() for bar in met if beams[bar]}
        self._released = [np.flatnonzero(line == each).tolist() for each in sorted(loaded)]

    def release(self, diaphragm: Diaphragm, plane: Floats) -> Sparse:
        """Turns the slips (node, axis of the `plane`) along each released line into their mean."""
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
        lines, place = self._lines, {node: index for index, node in enumerate(diaphragm.nodes)}
        for line in self._released if abs(diaphragm.normal[2]) > IN_LINE else ():
            own = [node for node in lines.nodes(line) if node in place]
            if own and lines.heading[line[0]].any():
                columns = [bar for node in own for bar in lines.at[node] if self._column[bar]]
                tied = {place[node] for node in (*own, *lines.nodes(columns)) if node in place}
                yield np.array(sorted(tied)), lines.heading[line[0]]
