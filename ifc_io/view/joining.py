"""Makes whole bars of the pieces into which analysis programs cut them, and finds the joints between them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from analysis.derivation.releases.assumed import base_joint, joint_class
from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Floats
from analysis.model.frame import RIGID, Attachment, Bar, Frame, Joint
from ifc_io.tolerances import FLUSH_M

ONE_BAR_MAX_DEG = 0.081
"""Pieces whose axes differ by less differ by the file's rounding alone, and are one straight bar."""


@dataclass(frozen=True, eq=False)
class Joined:
    """`bar_of` gives the bar that each of the pieces became a part of."""

    bars: list[Bar]
    bar_of: list[int]


def tie_passing_nodes(bars: Sequence[Bar], points: Floats, supported: Collection[int]) -> list[Bar]:
    """Tie each bar to the nodes that lie on it. ETABS relates a member to its ends alone, yet meshes it at them all."""
    used = np.array(sorted({a.node for bar in bars for a in bar.attachments} | set(supported)))
    tree, tied = KDTree(points[used]), []
    for bar in bars:
        line, own = bar.line, {a.node for a in bar.attachments}
        near = used[sorted(tree.query_ball_point((line.start + line.end) / 2, line.length / 2 - FLUSH_M / 2))]
        local = (points[near] - line.start) @ line.axes.T
        on = np.hypot(local[:, 1], local[:, 2]) <= FLUSH_M
        added = [
            Attachment(n, at) for n, at in zip(near[on].tolist(), local[on, 0].tolist(), strict=True) if n not in own
        ]
        tied.append(replace(bar, attachments=tuple(sorted((*bar.attachments, *added), key=lambda a: a.at))))
    return tied


def join_in_line(graph: FrameGraph, first_analytical: int) -> Joined:
    """Join the equal pieces that continue one another rigidly, so that spans and buckling lengths are the member's.

    They must be of one physical member or, if purely analytical, meet nothing else there.
    """
    bars = graph.frame.bars

    def continues(a: int, b: int, node: int) -> bool:
        alone = len(graph.at[node]) == 2 and node not in graph.supported
        related = bars[a].element == bars[b].element or (
            alone and min(bars[a].element, bars[b].element) >= first_analytical
        )
        return related and _one_bar(bars[a], bars[b], node)

    joined: list[Bar] = []
    bar_of = [-1] * len(bars)
    for index, bar in enumerate(bars):
        if bar_of[index] >= 0:
            continue
        bar_of[index], run = len(joined), [index]
        for piece in run:
            for end in (bars[piece].attachments[0], bars[piece].attachments[-1]):
                for other in graph.bars_at(end.node):
                    if bar_of[other] < 0 and continues(piece, other, end.node):
                        bar_of[other] = len(joined)
                        run.append(other)
        joined.append(_as_one([bars[piece] for piece in run]) if len(run) > 1 else bar)
    return Joined(joined, bar_of)


def _end_at(bar: Bar, node: int) -> tuple[Floats, Floats] | None:
    """The point and the outward direction of the bar's end that is rigidly tied to a node."""
    line, first, last = bar.line, bar.attachments[0], bar.attachments[-1]
    ends = ((first, line.start, -line.axes[0]), (last, line.end, line.axes[0]))
    return next(((point, out) for end, point, out in ends if end.node == node and end.springs == RIGID), None)


def _one_bar(a: Bar, b: Bar, node: int) -> bool:
    alike = a.line.profile == b.line.profile and len(a.line.profile) == 1 and a.material == b.material
    one, other = _end_at(a, node), _end_at(b, node)
    if not alike or one is None or other is None or a.tension_only != b.tension_only:
        return False
    touching = np.linalg.norm(one[0] - other[0]) <= FLUSH_M
    return bool(touching and min(-one[1] @ other[1], abs(a.line.axes[2] @ b.line.axes[2])) > cos_deg(ONE_BAR_MAX_DEG))


def _as_one(run: Sequence[Bar]) -> Bar:
    first = run[0].line
    places = {
        a: float((bar.line.start + a.at * bar.line.axes[0] - first.start) @ first.axes[0])
        for bar in run
        for a in bar.attachments
    }
    low, high = min(places.values()), max(places.values())
    line = replace(first, start=first.start + low * first.axes[0], end=first.start + high * first.axes[0])
    by_node = {a.node: replace(a, at=line.length if at == high else at - low) for a, at in places.items()}
    return replace(run[0], line=line, attachments=tuple(sorted(by_node.values(), key=lambda a: a.at)))


def find_joints(frame: Frame) -> Iterator[Joint]:
    """At each node one bar carries the others: one that runs through if there is any, and a column before a beam."""
    graph, carriers = FrameGraph(frame), {}
    assumed = {(joint.bar, joint.attachment): joint for joint in frame.joints}
    for node, at_node in graph.at.items():
        springs = {own: graph.attachment(own).springs for own in at_node}
        carriers[node] = carrier = min(
            at_node, key=lambda t: (springs[t] != RIGID, t.end >= 0, frame.bars[t.bar].role != "column")
        )
        for own in at_node:
            if frame.bars[own.bar].element != frame.bars[carrier.bar].element:
                others = tuple(dict.fromkeys(each.bar for each in (carrier, *at_node) if each.bar != own.bar))
                kind, spring = joint_class(springs[own][4]), springs[own][4]
                given = Joint(own.bar, own.number, others, kind, "file", spring if kind == "semi-rigid" else None)
                yield replace(assumed.get(own[:2], given), to=others)
    for index, support in enumerate(frame.supports):
        if support.source in ("file", "assumed") and support.node in carriers and carriers[support.node].end >= 0:
            yield base_joint(frame, carriers[support.node], index)
