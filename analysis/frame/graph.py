"""The one index of which bars meet at which nodes."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from analysis.frame.members import MemberAxes, axes_of_bars
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Attachment, Frame, Role

BEDDED_SPACING_M = 2.0
"""Supports along a wall are put 1.5 m apart, and each may have moved to a node nearby."""


class Attached(NamedTuple):
    """Attachment `number` of a bar; `end` is 0 or 1 at the bar's start or end, else -1."""

    bar: int
    number: int
    end: int


class FrameGraph:
    """`at` lists what is attached to each node.

    For work on arrays the attachments are also counted through the bars, as rows: those of bar i run from `first[i]` to
    `first[i + 1]`, and `bar_of` and `node_of` have an entry for each.
    """

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.supported = {support.node for support in frame.supports}
        self.at: dict[int, list[Attached]] = defaultdict(list)
        for index, bar in enumerate(frame.bars):
            last = len(bar.attachments) - 1
            for k, attachment in enumerate(bar.attachments):
                self.at[attachment.node].append(Attached(index, k, 0 if k == 0 else 1 if k == last else -1))
        self.first: Ints = np.cumsum([0, *(len(bar.attachments) for bar in frame.bars)])
        self.bar_of: Ints = np.repeat(np.arange(len(frame.bars)), np.diff(self.first))
        self.node_of: Ints = np.array(self.nodes(range(len(frame.bars))), np.intp)

    @cached_property
    def members(self) -> MemberAxes:
        return axes_of_bars(self.frame.bars)

    @cached_property
    def connected(self) -> list[list[int]]:
        """For each bar, its nodes that are supported or join other bars; the rest are free ends."""
        joined = self.supported | {node for node, at_node in self.at.items() if len(at_node) > 1}
        return [[a.node for a in bar.attachments if a.node in joined] for bar in self.frame.bars]

    @cached_property
    def anchored(self) -> Bools:
        """For each node, whether it is at a support or in a floor."""
        in_floors = (node for floor in self.frame.diaphragms for node in floor.nodes)
        return np.isin(np.arange(len(self.frame.nodes)), [*self.supported, *in_floors])

    @cached_property
    def pairs(self) -> Ints:
        """(own or other, pair): the rows of every two bars at one node, in both orders."""
        first = self.first.tolist()
        met = (pair for at_node in self.at.values() for pair in permutations(at_node, 2))
        rows = sorted((first[a.bar] + a.number, first[b.bar] + b.number) for a, b in met if a.bar != b.bar)
        return np.array(rows, np.intp).reshape(-1, 2).T

    def of_role(self, *roles: Role) -> Bools:
        return np.array([bar.role in roles for bar in self.frame.bars], bool)

    def node(self, bar: int, end: int) -> int:
        """The node at a bar's start or end."""
        return self.frame.bars[bar].attachments[-end].node

    def nodes(self, bars: Iterable[int]) -> list[int]:
        return [attachment.node for bar in bars for attachment in self.frame.bars[bar].attachments]

    def bars_at(self, node: int) -> list[int]:
        return [own.bar for own in self.at.get(node, ())]

    def find(self, bar: int, node: int) -> Attached:
        return next(own for own in self.at[node] if own.bar == bar)

    def attachment(self, own: Attached) -> Attachment:
        return self.frame.bars[own.bar].attachments[own.number]

    def others(self, node: int, bar: int) -> list[Attached]:
        """The other bars at a node."""
        return [other for other in self.at[node] if other.bar != bar]

    def outwards(self, own: Attached) -> Floats:
        """The direction in which a bar leaves the node at one of its ends; zero where it runs through."""
        direction: Floats = self.members.direction[own.bar]
        return direction * (1, -1, 0)[own.end]

    def is_bedded(self, bar: int) -> bool:
        """Whether a level bar lies along a wall or a footing, as a wall plate does."""
        held = [each.at for each in self.frame.bars[bar].attachments if each.node in self.supported]
        if len(held) < 3 or not self.members.level[bar]:
            return False
        return bool(np.diff([0.0, *held, self.members.length[bar]]).max() <= BEDDED_SPACING_M)

    def goes_down(self, own: Attached) -> bool:
        """Whether the bar is upright and runs down from this node."""
        return bool(self.members.upright[own.bar] and own.end != self.members.lower_end[own.bar])
