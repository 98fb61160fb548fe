"""Keeps a floor diaphragm from taking axial force out of chords, rafters and collectors.

A slab that is not composite restrains only the mean axial displacement of such a line of beams, so the line keeps the
whole force of a truss, a portal's thrust or a brace.
"""

from collections.abc import Iterator

import numpy as np

from analysis.derivation.tolerances import FLOOR_MAX_SLOPE_DEG
from analysis.frame.continuity import joined_groups
from analysis.frame.families import GIRDERS, ROOF_GIRDERS
from analysis.frame.geometry import PARALLEL_MAX_DEG, cos_deg
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Diaphragm, Frame
from analysis.solver.sparse import ROUND_OFF_TERM, Sparse, diagonal, scatter

PLUMB_DEG = 2.56
"""A column that leans less puts no thrust on a beam worth following. Judgement."""


class AxialReleases:
    """A line is released if it is a chord or a rafter, or if a diagonal, a post or a raking column meets it."""

    def __init__(self, frame: Frame) -> None:
        self._graph = graph = FrameGraph(frame)
        slope = graph.members.slope
        self._column = graph.of_role("column")
        stack = joined_groups(graph, self._column)
        standing = np.isin(stack, [stack[bar] for support in frame.supports for bar in graph.bars_at(support.node)])
        thrusting = (slope > PARALLEL_MAX_DEG) & ~(self._column & standing & (slope > 90 - PLUMB_DEG))
        thrusting |= graph.of_role(*ROOF_GIRDERS)
        beams = graph.of_role(*GIRDERS) & [bar.material.kind != "concrete" for bar in frame.bars]
        line = joined_groups(graph, beams, in_one_plane=True)
        thrust_at = (met for met in map(graph.bars_at, graph.at) if thrusting[met].any())
        loaded = {line[bar] for met in thrust_at for bar in met if beams[bar]}
        self._released = [np.flatnonzero(line == each).tolist() for each in sorted(loaded)]

    def release(self, diaphragm: Diaphragm, plane: Floats) -> Sparse:
        """Turns the slips (node, axis of the `plane`) along each released line into their mean."""
        size = 2 * len(diaphragm.nodes)
        result = diagonal(np.ones(size))
        for tied, heading in self._under(diaphragm):
            along = plane @ heading
            rows = (2 * tied[:, None] + np.arange(2)).ravel()
            uneven = np.kron(np.eye(len(tied)) - 1 / len(tied), np.outer(along, along) / (along @ along))
            result -= scatter(uneven * (np.abs(uneven) > ROUND_OFF_TERM), rows[:, None], rows, (size, size))
        return result

    def _under(self, diaphragm: Diaphragm) -> Iterator[tuple[Ints, Floats]]:
        """For each line, its heading and the places in the diaphragm of its nodes and of those on its columns."""
        graph, place = self._graph, {node: index for index, node in enumerate(diaphragm.nodes)}
        for line in self._released if abs(diaphragm.normal[2]) > cos_deg(FLOOR_MAX_SLOPE_DEG) else ():
            own = [node for node in graph.nodes(line) if node in place]
            if own and graph.members.heading[line[0]].any():
                columns = [bar for node in own for bar in graph.bars_at(node) if self._column[bar]]
                tied = {place[node] for node in (*own, *graph.nodes(columns)) if node in place}
                yield np.array(sorted(tied)), graph.members.heading[line[0]]
