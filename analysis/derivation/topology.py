"""Which bars of a frame meet at which nodes."""

from collections import defaultdict
from typing import NamedTuple

from analysis.derivation.sticks import bar_sticks
from analysis.model.arrays import Floats
from analysis.model.frame import Frame

STRAIGHT = 0.95


class Tie(NamedTuple):
    """One attachment of one bar; `end` is 0 or 1 at the bar's start or end, else -1."""

    bar: int
    attachment: int
    end: int


class Topology:
    """The frame as a graph. A node is `live` if it is supported or joins bars; the others are free ends."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.sticks = bar_sticks(frame.bars)
        self.supported = {support.node for support in frame.supports}
        self.at: dict[int, list[Tie]] = defaultdict(list)
        for index, bar in enumerate(frame.bars):
            last = len(bar.attachments) - 1
            for k, attachment in enumerate(bar.attachments):
                self.at[attachment.node].append(Tie(index, k, 0 if k == 0 else 1 if k == last else -1))
        live = self.supported | {node for node, ties in self.at.items() if len(ties) > 1}
        self.live = [[a.node for a in bar.attachments if a.node in live] for bar in frame.bars]

    def node(self, bar: int, end: int) -> int:
        """The node at a bar's start or end."""
        return self.frame.bars[bar].attachments[-end].node

    def others(self, node: int, bar: int) -> list[Tie]:
        """The other bars at a node."""
        return [tie for tie in self.at[node] if tie.bar != bar]

    def outwards(self, tie: Tie) -> Floats:
        """The direction in which a bar leaves the node at one of its ends."""
        direction: Floats = self.sticks.direction[tie.bar]
        return -direction if tie.end else direction

    def goes_down(self, tie: Tie) -> bool:
        """Whether the bar is upright and runs down from this node."""
        return bool(self.sticks.upright[tie.bar] and tie.end != self.sticks.foot[tie.bar])

    def in_line(self, first: Tie, second: Tie) -> bool:
        """Whether two bars that end at a node make one nearly straight line."""
        return min(first.end, second.end) >= 0 and bool(self.outwards(first) @ self.outwards(second) < -STRAIGHT)

    def goes_on(self, first: Tie, second: Tie) -> bool:
        """Whether two bars that end at a node leave it in opposite directions in plan, as at a splice or a ridge."""
        if first.end < 0 or second.end < 0:
            return False
        (ax, ay, _), (bx, by, _) = self.outwards(first).tolist(), self.outwards(second).tolist()
        return bool(-(ax * bx + ay * by) > 3 * abs(ax * by - ay * bx) + 1e-3)
