"""Finds where a column seems to be missing, so that rigid joints assumed in its place do not hide the fault."""

from collections.abc import Iterator
from itertools import combinations

import shapely

from analysis.derivation.contacts import LEAST_STIFFNESS
from analysis.derivation.feet import COLUMN_LENGTH
from analysis.derivation.joints import BRACKET_DEPTHS
from analysis.derivation.loose import cantilever_limits
from analysis.derivation.roles import ROOF_SLOPE
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.stacking import Stacking
from analysis.derivation.sticks import PARALLEL, Sticks
from analysis.derivation.topology import Tie, Topology
from analysis.model.frame import Frame, Role
from analysis.model.notes import Finding, Severity

BEAMS = ("beam", "rafter")
COMPARABLE = 0.5
"""The share of another member's stiffness that makes a member its equal."""
PROP_RISE = 0.5
PAD_AREA = 16.0
HANGING_LENGTH = 2.0

MESSAGES: dict[Severity, tuple[str, str]] = {
    "error": (
        "unsupported",
        "These members end in the air where a column should carry them. Restore the column, or add a [[support]]; "
        "if they are meant to carry each other, give them a rigid [[joint]].",
    ),
    "warning": (
        "no-column",
        "These members meet with nothing under them, and were taken to carry each other. Is a column missing?",
    ),
}


def review_columns(skeleton: Skeleton, topology: Topology, frame: Frame) -> Iterator[Finding]:
    """Nodes that hang in the air, and columns that hang from the frame."""
    judge = _Judge(topology, frame, _vacant_pads(skeleton.junctions.sticks, skeleton.stacking))
    found: dict[Severity, list[int]] = {"error": [], "warning": []}
    for node, ties in topology.at.items():
        if severity := judge.severity(node):
            found[severity] += [tie.bar for tie in ties if frame.bars[tie.bar].role in (*BEAMS, "column")]
    for severity, bars in found.items():
        if bars:
            kind, message = MESSAGES[severity]
            yield Finding(kind, severity, message, topology.sticks.elements(bars))
    if hanging := [bar for bar in range(len(frame.bars)) if _hangs(topology, bar)]:
        message = "These columns stand on nothing and hang from the frame. Correct the model, or add a [[support]]."
        yield Finding("unsupported", "error", message, topology.sticks.elements(hanging))


def _vacant_pads(sticks: Sticks, stacking: Stacking) -> list[tuple[shapely.Geometry, float]]:
    """The plans and levels of the pads that carry nothing, in a building most of whose pads do."""
    diagonal = ~sticks.upright & (sticks.rise > PARALLEL)
    used = {touch.prism for touch in stacking.touches if not diagonal[touch.stick]}
    pads = [i for i, prism in enumerate(stacking.prisms) if prism.kind == "footing" and prism.outline.area < PAD_AREA]
    vacant = [stacking.prisms[i] for i in pads if i not in used]
    if 2 * len(vacant) > len(pads):
        return []
    walls = [prism.plan for prism in stacking.prisms if prism.kind == "wall"]
    above = shapely.STRtree(walls + [stacking.prisms[i].plan for i in pads if i in used])
    return [(pad.plan, pad.top) for pad in vacant if not len(above.query(pad.plan, "intersects"))]


def _hangs(topology: Topology, bar: int) -> bool:
    """Whether a column reaches far below all that holds it, and is stiffer than a hanger would be."""
    sticks, live = topology.sticks, topology.live[bar]
    if topology.frame.bars[bar].role != "column" or topology.supported.intersection(live):
        return False
    drop = topology.frame.nodes[live, 2].min() - sticks.ends[bar, :, 2].min()
    if drop <= HANGING_LENGTH:
        return False
    holders = [tie.bar for node in live for tie in topology.others(node, bar)]
    return bool(sticks.stiffness[bar] > LEAST_STIFFNESS * sticks.stiffness[holders].max())


class _Judge:
    """Tells a node where a column is surely missing from one where it may be."""

    def __init__(self, topology: Topology, frame: Frame, pads: list[tuple[shapely.Geometry, float]]) -> None:
        self.topology, self.sticks, self.pads = topology, topology.sticks, pads
        self.limits = cantilever_limits(self.sticks)
        rigid = (joint for joint in frame.joints if joint.source == "project" and joint.kind != "pinned")
        self.vouched = {frame.bars[joint.bar].attachments[joint.attachment].node for joint in rigid}
        self.given = {support.node for support in frame.supports if support.source == "project"}

    def severity(self, node: int) -> Severity | None:
        """None where a column, a passing beam or a truss holds the node up, or where nothing suggests a fault."""
        topology, sticks = self.topology, self.sticks
        ties = topology.at[node]
        if node in topology.supported or any(topology.goes_down(tie) for tie in ties):
            return None
        beams = [tie for tie in ties if topology.frame.bars[tie.bar].role in BEAMS]
        least = COMPARABLE * max((sticks.stiffness[tie.bar] for tie in beams), default=0.0)
        main = [tie for tie in beams if sticks.stiffness[tie.bar] >= least]
        if not main or any(tie.end < 0 or sticks.bent[tie.bar, tie.end] for tie in beams):
            return None
        if any(self._is_corbel(tie) for tie in beams):
            return None
        x, y, z = topology.frame.nodes[node]
        if any(level < z and shapely.contains_xy(plan, x, y) for plan, level in self.pads):
            return "warning" if node in self.vouched else "error"
        props = {self._prop(tie) for tie in ties}
        alone = len(main) == 1
        if props & {"chord", "web"} or (alone and self.given.intersection(topology.live[main[0].bar])):
            return None
        severity = self._by_shape(ties, main)
        propped = props & {"brace", "tie"} or (alone and self._on_lighter_beams(main[0]))
        meant = node in self.vouched or (len(ties) == 1 and self.vouched.intersection(topology.live[main[0].bar]))
        return "warning" if severity and (propped or meant) else severity

    def _is_corbel(self, tie: Tie) -> bool:
        """Whether a beam is a stub that a column holds, and so may carry stiffer beams than itself."""
        length, on_column = self._next_hold(tie)
        return on_column and length <= BRACKET_DEPTHS * float(self.sticks.depth[tie.bar])

    def _on_lighter_beams(self, tie: Tie) -> bool:
        """Whether a beam may be meant to rest on lighter ones. Half a portal that has lost its leg is not."""
        topology = self.topology
        far = topology.node(tie.bar, 1 - tie.end)
        own = next(other for other in topology.at[far] if other.bar == tie.bar)
        ridge = any(topology.goes_on(own, other) for other in topology.others(far, tie.bar))
        if ridge and not any(topology.goes_down(other) for other in topology.at[far]):
            return False
        others = (other for node in topology.live[tie.bar] if node != far for other in topology.others(node, tie.bar))
        return any(topology.frame.bars[other.bar].role == "beam" for other in others)

    def _by_shape(self, ties: list[Tie], main: list[Tie]) -> Severity | None:
        """A ridge is sound. A corner of long beams is not, nor a crossing of the grid without its column."""
        topology, sticks = self.topology, self.sticks
        if any(sticks.rise[tie.bar] > ROOF_SLOPE and tie.end != sticks.foot[tie.bar] for tie in main) and len(main) > 1:
            return None
        in_line = [topology.goes_on(a, b) for a, b in combinations(main, 2)]
        spans = [self._next_hold(tie) for tie in main]
        long = all(length > self.limits[tie.bar] for tie, (length, _) in zip(main, spans, strict=True))
        on_grid = all(on_column for _, on_column in spans) and len(main) > 1
        loaded = any(sticks.upright[tie.bar] and sticks.length[tie.bar] >= 2 * COLUMN_LENGTH for tie in ties)
        cast = any(sticks.concrete[tie.bar] for tie in main)
        if (long and not any(in_line)) or (on_grid and not cast and (loaded or (any(in_line) and not all(in_line)))):
            return "error"
        return "warning" if loaded or (on_grid and (long or len(main) > 2)) else None

    def _prop(self, tie: Tie) -> Role | None:
        """The role of a member at a node, unless it is too flat or too slack to hold the node up."""
        bar = self.topology.frame.bars[tie.bar]
        slack = bar.tension_only and tie.end != self.sticks.foot[tie.bar]
        return bar.role if bar.role == "chord" or (self.sticks.rise[tie.bar] > PROP_RISE and not slack) else None

    def _next_hold(self, tie: Tie) -> tuple[float, bool]:
        """The length from a beam's end to the nearest node that can carry it, and whether a column does so there."""
        topology, stiffness = self.topology, self.sticks.stiffness
        attachments = topology.frame.bars[tie.bar].attachments[:: 1 - 2 * tie.end]
        for attachment in attachments[1:]:
            holders = topology.others(attachment.node, tie.bar)
            on_column = any(topology.goes_down(holder) for holder in holders)
            stiff = any(
                stiffness[h.bar] >= COMPARABLE * stiffness[tie.bar] or self.sticks.rise[h.bar] > PROP_RISE
                for h in holders
            )
            if on_column or stiff or attachment.node in topology.supported:
                return abs(attachment.at - attachments[0].at), on_column
        return float(self.sticks.length[tie.bar]), False
