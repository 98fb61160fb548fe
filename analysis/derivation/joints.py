"""The joints that the members' roles suggest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.derivation.contacts import CARRYING_STIFFNESS
from analysis.derivation.topology import Tie, Topology
from analysis.model.frame import HELD, PINNED, RIGID, Attachment, Frame, Joint, JointClass, JointSource, Role, Springs

MAIN: tuple[Role, ...] = ("column", "beam", "rafter", "chord")
AXIAL: tuple[Role, ...] = ("brace", "web", "tie")
RANK: dict[Role, int] = {
    "column": 0, "chord": 1, "rafter": 1, "beam": 1, "purlin": 2, "rail": 2, "web": 3, "brace": 3, "tie": 3
}  # fmt: skip
POST_RANK = 1.5
HANGING_RANK = 4
"""Who carries whom, the lowest first: beams carry a post that stands on them, and anything carries a loose end."""
HINGED_ABOUT_Y: Springs = (HELD, HELD, HELD, HELD, 0.0, HELD)
HINGED_ABOUT_Z: Springs = (HELD, HELD, HELD, HELD, HELD, 0.0)
SLIDING: Springs = (0.0, HELD, HELD, HELD, 0.0, 0.0)
"""For a member that lies along another: it follows that one, but the two are not made a composite beam."""
PARALLEL_COSINE = 0.999
BRACKET_DEPTHS = 4
HAUNCHED = 1.3
"""An end that is this many times as deep as the plain section is a moment joint."""


def joint_class(stiffness: float) -> JointClass:
    """The class of a joint that the analysis gives this rotational spring."""
    return "pinned" if stiffness == 0 else "rigid" if stiffness == HELD else "semi-rigid"


def assume_joints(topology: Topology, seated: dict[int, int]) -> Frame:
    """One bar carries each node and the others are joined to it. `seated` names the bar that a node's support holds."""
    frame = topology.frame
    carriers = {
        node: carrier_of(topology, [tie for tie in ties if tie.bar == seated.get(node)] or ties)
        for node, ties in topology.at.items()
    }
    joints = []
    for node, ties in topology.at.items():
        carrier = carriers[node]
        for tie in ties:
            if frame.bars[tie.bar].element != frame.bars[carrier.bar].element:
                springs = _assumed_springs(topology, tie, carrier, node)
                joints.append((joint_at(topology, tie, carrier, springs, "assumed"), springs))
    feet = (
        foot_joint(frame, carriers[support.node], index, "project" if support.source == "project" else "assumed")
        for index, support in enumerate(frame.supports)
    )
    return with_springs(replace(frame, joints=tuple(feet)), joints)


def foot_joint(frame: Frame, tie: Tie, index: int, source: JointSource) -> Joint:
    """The joint of a bar's end with the ground, classed by the support's spring about the bar's y axis."""
    support = frame.supports[index]
    spring = support.springs[3 + int(np.abs(support.axes @ frame.bars[tie.bar].line.axes[1]).argmax())]
    kind = joint_class(spring)
    return Joint(tie.bar, tie.attachment, (), kind, source, spring if kind == "semi-rigid" else None, index)


def with_springs(frame: Frame, changes: Sequence[tuple[Joint, Springs]]) -> Frame:
    """The frame with these joints added or replaced, and the attachments of those between bars given the springs."""
    joints = {(joint.bar, joint.attachment, joint.support): joint for joint in frame.joints}
    attachments: dict[int, list[Attachment]] = {}
    for joint, springs in changes:
        joints[joint.bar, joint.attachment, joint.support] = joint
        if joint.support is not None:
            continue
        tied = attachments.setdefault(joint.bar, list(frame.bars[joint.bar].attachments))
        tied[joint.attachment] = Attachment(tied[joint.attachment].node, tied[joint.attachment].at, springs)
    bars = (
        replace(bar, attachments=tuple(attachments[i])) if i in attachments else bar for i, bar in enumerate(frame.bars)
    )
    return replace(frame, bars=tuple(bars), joints=tuple(joints.values()))


def carrier_of(topology: Topology, ties: list[Tie]) -> Tie:
    """The bar that carries the others: by role, then one that runs on, then the stiffer, then the lower."""
    sticks, bars = topology.sticks, topology.frame.bars

    def rank(tie: Tie) -> float:
        role = bars[tie.bar].role
        if len(topology.live[tie.bar]) == 1:
            return HANGING_RANK
        return POST_RANK if role == "column" and not topology.goes_down(tie) else RANK[role]

    def precedence(tie: Tie) -> tuple[float, ...]:
        ending = tie.end >= 0 and not sticks.bent[tie.bar, tie.end]
        return ending, -sticks.stiffness[tie.bar], *np.round(sticks.ends[tie.bar].sum(axis=0)[::-1], 2)

    ranks = [rank(tie) for tie in ties]
    first = [tie for tie, own in zip(ties, ranks, strict=True) if own == min(ranks)]
    return first[0] if len(first) == 1 else min(first, key=precedence)


def joint_at(topology: Topology, tie: Tie, carrier: Tie, springs: Springs, source: JointSource) -> Joint:
    """The joint of a bar with its carrier, and with the column that stands on that one, if any."""
    bars = topology.frame.bars
    to = [carrier.bar]
    if bars[carrier.bar].role == "column":
        ties = topology.at[bars[tie.bar].attachments[tie.attachment].node]
        to += [other.bar for other in ties if bars[other.bar].role == "column" and other not in (tie, carrier)]
    kind = "pinned" if springs == HINGED_ABOUT_Z else joint_class(springs[4])
    return Joint(tie.bar, tie.attachment, tuple(to), kind, source, springs[4] if kind == "semi-rigid" else None)


def _assumed_springs(topology: Topology, tie: Tie, carrier: Tie, node: int) -> Springs:
    sticks = topology.sticks
    bar, host = topology.frame.bars[tie.bar], topology.frame.bars[carrier.bar]
    cast = all(material.kind == "concrete" and not material.precast for material in (bar.material, host.material))
    if cast or (tie.end >= 0 and sticks.bent[tie.bar, tie.end]):
        return RIGID
    if _rides(topology, tie, carrier):
        return SLIDING
    if len(topology.at[node]) == 2 and node not in topology.supported and topology.in_line(tie, carrier):
        return RIGID
    if bar.tension_only or bar.role in ("brace", "tie"):
        return PINNED
    if bar.role == "web":
        # Welded or bolted to a gusset, a web member keeps the truss in its plane.
        normal = np.cross(sticks.direction[tie.bar], sticks.direction[carrier.bar])
        about_y, about_z = np.abs(sticks.axes[tie.bar, 1:] @ normal)
        return HINGED_ABOUT_Y if about_y >= about_z else HINGED_ABOUT_Z
    if bar.role == host.role == "column":
        return RIGID if topology.goes_down(tie) != topology.goes_down(carrier) else PINNED
    if host.role == "column":
        return RIGID if _is_knee(topology, tie) or _is_bracket(topology, tie) else PINNED
    spliced = RANK[bar.role] == RANK[host.role] and topology.goes_on(tie, carrier) and node not in topology.supported
    return RIGID if spliced else PINNED


def _rides(topology: Topology, tie: Tie, carrier: Tie) -> bool:
    """Whether a lighter bar lies along the carrier, and an earlier node already holds it lengthwise."""
    sticks = topology.sticks
    if sticks.stiffness[tie.bar] >= CARRYING_STIFFNESS * sticks.stiffness[carrier.bar] or tie.end == 0:
        return False
    first = topology.live[tie.bar][0]
    node = topology.frame.bars[tie.bar].attachments[tie.attachment].node
    beside = first != node and (tie.end < 0 or first in topology.live[carrier.bar])
    return beside and abs(sticks.direction[tie.bar] @ sticks.direction[carrier.bar]) > PARALLEL_COSINE


def _is_knee(topology: Topology, tie: Tie) -> bool:
    """Whether this end is haunched, or belongs to a rafter that runs up to a ridge with nothing under it."""
    bars = topology.frame.bars
    bar = bars[tie.bar]
    if tie.end < 0 or bar.role not in ("rafter", "beam") or bar.material.precast:
        return False
    if bar.line.profile[-tie.end][1].h > HAUNCHED * bar.line.section.h:
        return True
    if bar.role != "rafter":
        return False
    far = topology.node(tie.bar, 1 - tie.end)
    own = next(other for other in topology.at[far] if other.bar == tie.bar)
    others = topology.others(far, tie.bar)
    propped = far in topology.supported or any(topology.goes_down(other) for other in others)
    return not propped and any(topology.goes_on(own, other) for other in others)


def _is_bracket(topology: Topology, tie: Tie) -> bool:
    """Whether this is a stub, such as a crane beam's, that only this column holds up."""
    sticks, bar = topology.sticks, topology.frame.bars[tie.bar]
    if tie.end < 0 or bar.role != "beam" or sticks.length[tie.bar] > BRACKET_DEPTHS * sticks.depth[tie.bar]:
        return False
    nodes = [node for node in topology.live[tie.bar] if node != topology.node(tie.bar, tie.end)]
    held = any(topology.goes_down(other) for node in nodes for other in topology.at[node])
    return not held and topology.supported.isdisjoint(nodes)
