"""Finds where a column seems to be missing, so that rigid joints assumed in its place do not hide the fault."""

from collections.abc import Iterator
from itertools import combinations

import shapely

from analysis.derivation.roles.rules import RING
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.supports.loose import cantilever_limits
from analysis.derivation.supports.stacking import Stacking
from analysis.derivation.tolerances import (
    BRACKET_MAX_DEPTHS,
    COLUMN_MIN_LENGTH_M,
    POSSIBLE_CARRIER_SHARE,
    PROP_MIN_SLOPE_DEG,
    ROOF_MIN_SLOPE_DEG,
)
from analysis.frame.continuity import in_line_in_plan, runs_to_open_ridge
from analysis.frame.families import BEAMS
from analysis.frame.geometry import PARALLEL_MAX_DEG
from analysis.frame.graph import Attached, FrameGraph
from analysis.frame.members import MemberAxes
from analysis.model.frame import Frame, Role
from analysis.model.notes import Finding, Severity

COMPARABLE_SHARE = 0.5
"""By judgement: the share of another member's EI that makes a member its equal."""
PAD_MAX_AREA_M2 = 16.0
"""By judgement: a larger footing is a raft or a machine's base, and need not carry a column."""
HANGING_MIN_M = 2.0
"""By judgement: a column that reaches further below all that holds it was meant to stand."""

MESSAGES: dict[Severity, tuple[str, str]] = {
    "error": (
        "unsupported",
        "These members end in the air where a column should carry them. Restore the column, or add a [[support]]; "
        "if they are meant to carry each other, give them a rigid [[joint]].",
    ),
    "warning": (
        "no-column",
        "These members meet with nothing under them, and are assumed to carry each other. Is a column missing?",
    ),
}


def review_columns(skeleton: Skeleton, graph: FrameGraph, frame: Frame) -> Iterator[Finding]:
    """Nodes that hang in the air, and columns that hang from the frame."""
    review = _NodeReview(graph, frame, _vacant_pads(skeleton.junctions.members, skeleton.stacking))
    found: dict[Severity, list[int]] = {"error": [], "warning": []}
    for node, at_node in graph.at.items():
        if severity := review.severity(node):
            found[severity] += [own.bar for own in at_node if frame.bars[own.bar].role in (*BEAMS, "column")]
    for severity, bars in found.items():
        if bars:
            kind, message = MESSAGES[severity]
            yield Finding(kind, severity, message, graph.members.elements(bars))
    if hanging := [bar for bar in range(len(frame.bars)) if _hangs(graph, bar)]:
        message = "These columns stand on nothing and hang from the frame. Correct the model, or add a [[support]]."
        yield Finding("unsupported", "error", message, graph.members.elements(hanging))


def _vacant_pads(members: MemberAxes, stacking: Stacking) -> list[tuple[shapely.Geometry, float]]:
    """The plans and levels of the pads that carry nothing, in a building most of whose pads do."""
    diagonal = ~members.upright & (members.slope > PARALLEL_MAX_DEG)
    used = {touch.prism for touch in stacking.touches if not diagonal[touch.member]}
    pads = [i for i, p in enumerate(stacking.prisms) if p.kind == "footing" and p.outline.area < PAD_MAX_AREA_M2]
    vacant = [stacking.prisms[i] for i in pads if i not in used]
    if 2 * len(vacant) > len(pads):
        return []
    walls = [prism.plan for prism in stacking.prisms if prism.kind == "wall"]
    above = shapely.STRtree(walls + [stacking.prisms[i].plan for i in pads if i in used])
    return [(pad.plan, pad.top) for pad in vacant if not len(above.query(pad.plan, "intersects"))]


def _hangs(graph: FrameGraph, bar: int) -> bool:
    """Whether a column reaches far below all that holds it, and is stiffer than a hanger would be."""
    members, connected = graph.members, graph.connected[bar]
    if graph.frame.bars[bar].role != "column" or graph.supported.intersection(connected):
        return False
    drop = graph.frame.nodes[connected, 2].min() - members.ends[bar, :, 2].min()
    if drop <= HANGING_MIN_M:
        return False
    holders = [own.bar for node in connected for own in graph.others(node, bar)]
    return bool(members.stiffness[bar] > POSSIBLE_CARRIER_SHARE * members.stiffness[holders].max())


class _NodeReview:
    """Tells a node where a column is surely missing from one where it may be."""

    def __init__(self, graph: FrameGraph, frame: Frame, pads: list[tuple[shapely.Geometry, float]]) -> None:
        self.graph, self.members, self.pads = graph, graph.members, pads
        self.limits, self.steep = cantilever_limits(self.members), self.members.slope > PROP_MIN_SLOPE_DEG
        rigid = (joint for joint in frame.joints if joint.source == "project" and joint.kind != "pinned")
        self.vouched = {frame.bars[joint.bar].attachments[joint.attachment].node for joint in rigid}
        self.given = {support.node for support in frame.supports if support.source == "project"}

    def severity(self, node: int) -> Severity | None:
        """None where a column, a passing beam or a truss holds the node up, or where nothing suggests a fault."""
        graph, members = self.graph, self.members
        at_node = graph.at[node]
        if node in graph.supported or any(graph.goes_down(own) or graph.is_bedded(own.bar) for own in at_node):
            return None
        beams = [own for own in at_node if graph.frame.bars[own.bar].role in BEAMS]
        least = COMPARABLE_SHARE * max((members.stiffness[own.bar] for own in beams), default=0.0)
        main = [own for own in beams if members.stiffness[own.bar] >= least]
        if not main or any(own.end < 0 or members.kinked[own.bar, own.end] for own in beams):
            return None
        if any(self._is_corbel(own) or graph.frame.bars[own.bar].role_rule == RING.rule for own in beams):
            return None
        x, y, z = graph.frame.nodes[node]
        if any(level < z and shapely.contains_xy(plan, x, y) for plan, level in self.pads):
            return "warning" if node in self.vouched else "error"
        props = {self._prop(own) for own in at_node}
        alone = len(main) == 1
        if props & {"chord", "web"} or (alone and self.given.intersection(graph.connected[main[0].bar])):
            return None
        severity = self._by_shape(at_node, main)
        propped = props & {"brace", "tie"} or (alone and self._on_lighter_beams(main[0]))
        meant = node in self.vouched or (len(at_node) == 1 and self.vouched.intersection(graph.connected[main[0].bar]))
        return "warning" if severity and (propped or meant) else severity

    def _is_corbel(self, own: Attached) -> bool:
        """Whether a beam is a stub that a column holds, and so may carry stiffer beams than itself."""
        length, on_column = self._next_support(own)
        return on_column and length <= BRACKET_MAX_DEPTHS * float(self.members.depth[own.bar])

    def _on_lighter_beams(self, own: Attached) -> bool:
        """Whether a beam may be meant to rest on lighter ones. Half a portal that has lost its leg is not."""
        graph, far = self.graph, self.graph.node(own.bar, 1 - own.end)
        if runs_to_open_ridge(graph, own):
            return False
        others = (other for node in graph.connected[own.bar] if node != far for other in graph.others(node, own.bar))
        return any(graph.frame.bars[other.bar].role == "beam" for other in others)

    def _by_shape(self, at_node: list[Attached], main: list[Attached]) -> Severity | None:
        """A ridge is sound. A corner of long beams is not, nor a crossing of the grid without its column."""
        graph, members = self.graph, self.members
        sloping = (own for own in main if members.slope[own.bar] > ROOF_MIN_SLOPE_DEG)
        if len(main) > 1 and any(own.end != members.lower_end[own.bar] for own in sloping):
            return None
        straight = [in_line_in_plan(graph.outwards(a), graph.outwards(b)) for a, b in combinations(main, 2)]
        spans = [self._next_support(own) for own in main]
        long = all(length > self.limits[own.bar] for own, (length, _) in zip(main, spans, strict=True))
        on_grid = all(on_column for _, on_column in spans) and len(main) > 1
        loaded = any(members.upright[own.bar] and members.length[own.bar] >= 2 * COLUMN_MIN_LENGTH_M for own in at_node)
        cast = any(members.concrete[own.bar] for own in main)
        if (long and not any(straight)) or (on_grid and not cast and (loaded or (any(straight) and not all(straight)))):
            return "error"
        return "warning" if loaded or (on_grid and (long or len(main) > 2)) else None

    def _prop(self, own: Attached) -> Role | None:
        """The role of a member at a node, unless it is too flat or too slack to hold the node up."""
        bar = self.graph.frame.bars[own.bar]
        slack = bar.tension_only and own.end != self.members.lower_end[own.bar]
        return bar.role if bar.role == "chord" or (self.steep[own.bar] and not slack) else None

    def _next_support(self, own: Attached) -> tuple[float, bool]:
        """The length from a beam's end to the nearest node that can carry it, and whether a column does so there."""
        graph, stiffness = self.graph, self.members.stiffness
        attachments = graph.frame.bars[own.bar].attachments[:: 1 - 2 * own.end]
        for attachment in attachments[1:]:
            holders = graph.others(attachment.node, own.bar)
            on_column = any(graph.goes_down(holder) for holder in holders)
            stiff = any(stiffness[h.bar] >= COMPARABLE_SHARE * stiffness[own.bar] or self.steep[h.bar] for h in holders)
            if on_column or stiff or attachment.node in graph.supported:
                return abs(attachment.at - attachments[0].at), on_column
        return float(self.members.length[own.bar]), False
