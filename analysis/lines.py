"""Bars that follow one line in plan, as the members of a truss or the rafters of a portal do."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

import numpy as np

from analysis.graphs import components
from analysis.model.arrays import Bools, Ints
from analysis.model.frame import Frame, Role

LEVEL = 0.1
IN_LINE = 0.98


class Lines:
    """`at` lists the bars at each node. `heading` is each bar's direction in plan, which an upright one lacks."""

    def __init__(self, frame: Frame) -> None:
        self._bars = frame.bars
        self.at: dict[int, list[int]] = defaultdict(list)
        for index, bar in enumerate(frame.bars):
            for attachment in bar.attachments:
                self.at[attachment.node].append(index)
        axes = np.array([bar.line.axes[0] for bar in frame.bars])
        self.rise = np.abs(axes[:, 2])
        self.heading = axes * (1, 1, 0) / np.maximum(np.hypot(axes[:, :1], axes[:, 1:2]), LEVEL)

    def of_role(self, *roles: Role) -> Bools:
        return np.array([bar.role in roles for bar in self._bars], bool)

    def nodes(self, bars: Iterable[int]) -> list[int]:
        return [attachment.node for bar in bars for attachment in self._bars[bar].attachments]

    def joined(self, chosen: Bools, *, straight: bool) -> Ints:
        """A label that the chosen bars share with those that they meet; if `straight`, only in line in plan."""
        pairs = [pair for met in self.at.values() for pair in combinations([bar for bar in met if chosen[bar]], 2)]
        first, second = np.array(pairs, np.intp).reshape(-1, 2).T
        kept = np.abs((self.heading[first] * self.heading[second]).sum(axis=1)) >= IN_LINE * straight
        return components(len(chosen), first[kept], second[kept])
