"""Which bars of a frame meet at which nodes."""

from collections import defaultdict
from typing import NamedTuple

from analysis.frame.members import axes_of_bars
from analysis.model.arrays import Floats
from analysis.model.frame import Frame

STRAIGHT = 0.95


class Attached(NamedTuple):
    """One attachment of one bar; `end` is 0 or 1 at the bar's start or end, else -1."""

    bar: int
    number: int
    end: int


class FrameGraph:
    """The frame as a graph. A node is `connected` if it is supported or joins bars; the others are free ends."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.members = axes_of_bars(frame.bars)
        self.supported = {support.node for support in frame.supports}
        self.at: dict[int, list[Attached]] = defaultdict(list)
        for index, bar in enumerate(frame.bars):
            last = len(bar.attachments) - 1
            for k, attachment in enumerate(bar.attachments):
                self.at[attachment.node].append(Attached(index, k, 0 if k == 0 else 1 if k == last else -1))
        connected = self.supported | {node for node, at_node in self.at.items() if len(at_node) > 1}
        self.connected = [[a.node for a in bar.attachments if a.node in connected] for bar in frame.bars]

    def node(self, bar: int, end: int) -> int:
        """The node at a bar's start or end."""
        return self.frame.bars[bar].attachments[-end].node

    def find(self, bar: int, node: int) -> Attached:
        return next(own for own in self.at[node] if own.bar == bar)

    def others(self, node: int, bar: int) -> list[Attached]:
        """The other bars at a node."""
        return [own for own in self.at[node] if own.bar != bar]

    def outwards(self, own: Attached) -> Floats:
        """The direction in which a bar leaves the node at one of its ends."""
        direction: Floats = self.members.direction[own.bar]
        return -direction if own.end else direction

    def goes_down(self, own: Attached) -> bool:
        """Whether the bar is upright and runs down from this node."""
        return bool(self.members.upright[own.bar] and own.end != self.members.lower_end[own.bar])

    def in_line(self, first: Attached, second: Attached) -> bool:
        """Whether two bars that end at a node make one nearly straight line."""
        return min(first.end, second.end) >= 0 and bool(self.outwards(first) @ self.outwards(second) < -STRAIGHT)

    def in_line_in_plan(self, first: Attached, second: Attached) -> bool:
        """Whether two bars that end at a node leave it in opposite directions in plan, as at a splice or a ridge."""
        if first.end < 0 or second.end < 0:
            return False
        (ax, ay, _), (bx, by, _) = self.outwards(first).tolist(), self.outwards(second).tolist()
        return bool(-(ax * bx + ay * by) > 3 * abs(ax * by - ay * bx) + 1e-3)
