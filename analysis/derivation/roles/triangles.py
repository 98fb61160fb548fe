"""The triangles that a bar closes with its neighbours or with the ground."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.frame.graph import FrameGraph
from analysis.graphs import components
from analysis.model.arrays import Bools

GAP_JOINT_M = 0.5
"""Detailers leave a gap between diagonals. Those that end this close on one member meet, as far as triangles go."""
SLIVER_SHARE = 0.05
"""By judgement: a triangle whose height is under this share of its base braces nothing."""
GROUND = -1


class Triangle(NamedTuple):
    """The sides at a bar's upper and lower ends, the latter perhaps `GROUND`, and its slope in degrees."""

    upper: int
    lower: int
    slope: float


class Triangles:
    """The frame as a graph whose corners are nodes, or the two nodes of a gap joint between `slanted` bars."""

    def __init__(self, graph: FrameGraph, slanted: Bools) -> None:
        self.graph = graph
        bars = graph.frame.bars
        ends = {graph.node(bar, end) for bar in np.flatnonzero(slanted).tolist() for end in (0, 1)}
        gaps = [
            (first.node, second.node)
            for bar in bars
            for first, second in pairwise(a for a in bar.attachments if a.node in ends)
            if second.at - first.at <= min(GAP_JOINT_M, bar.line.length / 4)
        ]
        self.corner: list[int] = components(len(graph.frame.nodes), *np.array(gaps, np.intp).reshape(-1, 2).T).tolist()
        self.bars_at: dict[int, list[int]] = defaultdict(list)
        for node, at_node in graph.at.items():
            self.bars_at[self.corner[node]] += [own.bar for own in at_node]

    def closed_by(self, bar: int) -> Iterator[Triangle]:
        graph, corner, nodes = self.graph, self.corner, self.graph.frame.nodes
        base = int(graph.members.lower_end[bar])
        low, high = graph.node(bar, base), graph.node(bar, 1 - base)
        lower = {
            corner[node]: side for side in self.bars_at[corner[low]] if side != bar for node in graph.connected[side]
        }
        for upper in (side for side in self.bars_at[corner[high]] if side != bar):
            for apex in graph.connected[upper]:
                on_ground = low in graph.supported and apex in graph.supported
                side = lower.get(corner[apex], GROUND if on_ground else upper)
                if side == upper or corner[apex] in (corner[low], corner[high]):
                    continue
                (ax, ay, az), (bx, by, bz) = (nodes[high] - nodes[low]).tolist(), (nodes[apex] - nodes[low]).tolist()
                area = math.hypot(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
                if area > SLIVER_SHARE * (ax * ax + ay * ay + az * az):
                    yield Triangle(upper, side, math.degrees(math.acos(min(abs(ax * by - ay * bx) / area, 1))))
