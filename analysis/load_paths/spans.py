"""The spans of beams, between the places where something holds them up."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from analysis.frame.geometry import PARALLEL_MAX_DEG
from analysis.load_paths.bars import Bars


class BeamSpan(NamedTuple):
    """From `start` to `end` along a bar. `nodes` hold its two ends up; None marks a free end, or a splice."""

    bar: int
    start: float
    end: float
    nodes: tuple[int | None, int | None]
    tip: float | None
    """Where the free end of a cantilever is."""

    @property
    def length(self) -> float:
        return self.end - self.start


def spans_of(bars: Bars, chosen: Iterable[int]) -> Iterator[BeamSpan]:
    """A beam is held up at a support, at a column below it, and where it is joined to a beam that crosses it."""
    graph = bars.graph
    joined = {(joint.bar, joint.attachment): joint.to for joint in bars.frame.joints}
    for bar in chosen:
        attachments = bars.frame.bars[bar].attachments
        stops = []
        for number, attachment in enumerate(attachments):
            others = graph.others(attachment.node, bar)
            crosses = any(bars.angle(bar, other) > PARALLEL_MAX_DEG for other in joined.get((bar, number), ()))
            is_end = number in (0, len(attachments) - 1)
            hangs = is_end and any(bars.upright[other.bar] for other in others)
            if crosses or hangs or attachment.node in graph.supported or any(map(graph.goes_down, others)):
                stops.append((attachment.at, attachment.node, False))
            elif is_end:
                stops.append(
                    (attachment.at, -1, all(bars.angle(bar, other.bar) > PARALLEL_MAX_DEG for other in others))
                )
        for (start, first, starts_free), (end, last, ends_free) in pairwise(stops):
            nodes = (None if first < 0 else first, None if last < 0 else last)
            yield BeamSpan(bar, start, end, nodes, None if starts_free == ends_free else start if starts_free else end)
