"""The triangles that a bar closes with its neighbours or with the ground."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.derivation.topology import Topology
from analysis.graphs import components
from analysis.model.arrays import Bools

GAP_JOINT = 0.5
"""Diagonals that end this close on one member meet, as far as triangles go."""
SLIVER = 0.05
GROUND = -1


class Triangle(NamedTuple):
    """The sides at a bar's upper and lower ends, the latter perhaps `GROUND`, and the rise of the normal."""

    upper: int
    lower: int
    flatness: float


class Triangles:
    """The frame as a graph whose corners are nodes, or the two nodes of a gap joint between `slanted` bars."""

    def __init__(self, topology: Topology, slanted: Bools) -> None:
        self.topology = topology
        bars = topology.frame.bars
        ends = {topology.node(bar, end) for bar in np.flatnonzero(slanted).tolist() for end in (0, 1)}
        gaps = [
            (first.node, second.node)
            for bar in bars
            for first, second in pairwise(a for a in bar.attachments if a.node in ends)
            if second.at - first.at <= min(GAP_JOINT, bar.line.length / 4)
        ]
        self.corner: list[int] = components(
            len(topology.frame.nodes), *np.array(gaps, np.intp).reshape(-1, 2).T
        ).tolist()
        self.bars_at: dict[int, list[int]] = defaultdict(list)
        for node, ties in topology.at.items():
            self.bars_at[self.corner[node]] += [tie.bar for tie in ties]

    def closed_by(self, bar: int) -> Iterator[Triangle]:
        topology, corner, nodes = self.topology, self.corner, self.topology.frame.nodes
        foot = int(topology.sticks.foot[bar])
        low, high = topology.node(bar, foot), topology.node(bar, 1 - foot)
        lower = {
            corner[node]: side for side in self.bars_at[corner[low]] if side != bar for node in topology.live[side]
        }
        for upper in (side for side in self.bars_at[corner[high]] if side != bar):
            for apex in topology.live[upper]:
                on_ground = low in topology.supported and apex in topology.supported
                side = lower.get(corner[apex], GROUND if on_ground else upper)
                if side == upper or corner[apex] in (corner[low], corner[high]):
                    continue
                (ax, ay, az), (bx, by, bz) = (nodes[high] - nodes[low]).tolist(), (nodes[apex] - nodes[low]).tolist()
                area = math.hypot(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx)
                if area > SLIVER * (ax * ax + ay * ay + az * az):
                    yield Triangle(upper, side, abs(ax * by - ay * bx) / area)
