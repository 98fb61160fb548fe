"""The joints at each node: those that the members' roles suggest, then those that the project file gives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.derivation.contacts import CARRYING_STIFFNESS
from analysis.derivation.settings import JointRule
from analysis.derivation.topology import Tie, Topology
from analysis.model.frame import HELD, PINNED, RIGID, Attachment, Frame, Joint, JointClass, JointSource, Role, Springs

MAIN: tuple[Role, ...] = ("column", "beam", "rafter", "chord")
AXIAL: tuple[Role, ...] = ("brace", "web", "tie")
RANK: dict[Role, int] = {
    "column": 0, "chord": 1, "rafter": 1, "beam": 1, "purlin": 2, "rail": 2, "web": 3, "brace": 3, "tie": 3
}  # fmt: skip
HINGED_ABOUT_Y: Springs = (HELD, HELD, HELD, HELD, 0.0, HELD)
HINGED_ABOUT_Z: Springs = (HELD, HELD, HELD, HELD, HELD, 0.0)
SLIDING: Springs = (0.0, HELD, HELD, HELD, 0.0, 0.0)
"""For a member that lies along another: it follows that one, but the two are not made a composite beam."""
PARALLEL_COSINE = 0.999
HAUNCHED = 1.3
"""An end that is this many times as deep as the plain section is a moment joint."""


def joint_class(stiffness: float) -> JointClass:
    """The class of a joint that the analysis gives this rotational spring."""
    return "pinned" if stiffness == 0 else "rigid" if stiffness == HELD else "semi-rigid"


def assume_joints(topology: Topology, seated: dict[int, int]) -> Frame:
    """One bar carries each node and the others are joined to it. `seated` names the bar that a node's support holds."""
    frame = topology.frame
    carriers = {node: _carrier(topology, ties, seated.get(node)) for node, ties in topology.at.items()}
    joints = []
    for node, ties in topology.at.items():
        carrier = carriers[node]
        for tie in ties:
            if frame.bars[tie.bar].element != frame.bars[carrier.bar].element:
                springs = _assumed_springs(topology, tie, carrier, node)
                joints.append((_joint(topology, tie, carrier, node, springs, "assumed"), springs))
    feet = []
    for index, support in enumerate(frame.supports):
        if (tie := carriers.get(support.node)) is not None:
            source: JointSource = "project" if support.source == "project" else "assumed"
            feet.append(foot_joint(frame, tie, index, source))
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


def _carrier(topology: Topology, ties: list[Tie], seated: int | None) -> Tie:
    sticks, bars = topology.sticks, topology.frame.bars

    def precedence(tie: Tie) -> tuple[float, ...]:
        role = bars[tie.bar].role
        stands_here = role == "column" and not topology.goes_down(tie)
        through = tie.end < 0 or sticks.bent[tie.bar, tie.end]
        level = round(float(sticks.point(tie.bar, bars[tie.bar].attachments[tie.attachment].at)[2]), 3)
        rank = len(RANK) if len(topology.live[tie.bar]) == 1 else 1.5 if stands_here else RANK[role]
        return (
            tie.bar != seated,
            rank,
            not through,
            -sticks.stiffness[tie.bar],
            level,
            *np.round(-sticks.ends[tie.bar].sum(0), 2),
        )

    return ties[0] if len(ties) == 1 else min(ties, key=precedence)


def _joint(topology: Topology, tie: Tie, carrier: Tie, node: int, springs: Springs, source: JointSource) -> Joint:
    """`to` is the carrier, then the column that stands on it, if any."""
    bars = topology.frame.bars
    others = [other for other in topology.others(node, tie.bar) if other != carrier]
    stacked = [o.bar for o in others if bars[o.bar].role == bars[carrier.bar].role == "column"]
    kind = joint_class(springs[4]) if bars[tie.bar].role != "web" or springs[5] > 0 else "pinned"
    return Joint(
        tie.bar, tie.attachment, (carrier.bar, *stacked), kind, source, springs[4] if kind == "semi-rigid" else None
    )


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
        return RIGID if _is_knee(topology, tie) else PINNED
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
    far = topology.node(tie.bar, 1 - tie.end)
    own = next(other for other in topology.at[far] if other.bar == tie.bar)
    others = topology.others(far, tie.bar)
    propped = far in topology.supported or any(topology.goes_down(other) for other in others)
    return bar.role == "rafter" and not propped and any(topology.goes_on(own, other) for other in others)


def apply_joint_rules(frame: Frame, rules: Sequence[JointRule]) -> Frame:
    """The frame with the project file's joints, whichever bar carries each node."""
    if not rules:
        return frame
    topology = Topology(frame)
    given = _GivenJoints(topology)
    for rule in rules:
        for node, ties in topology.at.items():
            for tie in ties:
                if frame.bars[tie.bar].element in rule.elements:
                    given.apply(rule, node, tie)
    carriers = given.carriers
    changes = [
        (_joint(topology, tie, carriers[node], node, springs, "project"), springs)
        for (node, tie), springs in given.springs.items()
    ]
    changed = with_springs(frame, changes)
    carrying = {(tie.bar, tie.attachment) for (node, tie) in given.springs if carriers[node] == tie}
    kept = (j for j in changed.joints if j.support is not None or (j.bar, j.attachment) not in carrying)
    return replace(changed, joints=tuple(kept))


class _GivenJoints:
    """The springs that the rules give to attachments, and the bar that carries each node under them."""

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.bars = topology.frame.bars
        jointed = {(joint.bar, joint.attachment) for joint in topology.frame.joints if joint.support is None}
        self.carriers = {
            node: _carrier(topology, [tie for tie in ties if tie[:2] not in jointed] or ties, None)
            for node, ties in topology.at.items()
        }
        self.springs: dict[tuple[int, Tie], Springs] = {}

    def apply(self, rule: JointRule, node: int, tie: Tie) -> None:
        """Apply a rule to one attachment of a bar that it selects."""
        partners = self._partners(rule, node, tie)
        if not partners:
            return
        springs: Springs = PINNED if rule.stiffness == 0 else (HELD, HELD, HELD, HELD, rule.stiffness, HELD)
        carrier = self.carriers[node]
        main = [other for other in partners if self.bars[other.bar].role in MAIN] or partners
        main = [
            other for other in main if other.end >= 0 or "column" in (self.bars[t.bar].role for t in (tie, other))
        ] or main
        unselected = [other for other in main if self.bars[other.bar].element not in rule.elements]
        if self.bars[tie.bar].element != self.bars[carrier.bar].element:
            self.springs[node, tie] = springs
            if rule.stiffness > 0 and carrier not in partners:
                self.springs.update(dict.fromkeys(((node, other) for other in unselected), RIGID))
        elif springs != RIGID and self._continuous(node, unselected) and node not in self.topology.supported:
            self.carriers[node] = unselected[0]
            self.springs.update({(node, unselected[0]): RIGID, (node, tie): springs})
        elif rule.to is not None or any(self.bars[other.bar].role in MAIN for other in unselected):
            self.springs.update(dict.fromkeys(((node, other) for other in unselected), springs))

    def _partners(self, rule: JointRule, node: int, tie: Tie) -> list[Tie]:
        """The bars that the rule joins this one to. Between its ends, only a column and a beam count as meeting."""
        bar = self.bars[tie.bar]
        others = [other for other in self.topology.at[node] if self.bars[other.bar].element != bar.element]
        if rule.to is not None:
            others = [other for other in others if self.bars[other.bar].element in rule.to]
        if tie.end >= 0 and not self.topology.sticks.bent[tie.bar, tie.end]:
            return others
        if bar.role == "column":
            return [other for other in others if rule.to is not None and self.bars[other.bar].role in MAIN]
        outermost = node in (self.topology.live[tie.bar][0], self.topology.live[tie.bar][-1])
        on_column = [other for other in others if self.bars[other.bar].role == "column"]
        return on_column if (rule.to is not None or outermost) and tie.end < 0 else []

    def _continuous(self, node: int, ties: list[Tie]) -> bool:
        """Whether these bars are rigidly joined to each other, and so must stay when their carrier is released."""
        now = [self.springs.get((node, tie), self.bars[tie.bar].attachments[tie.attachment].springs) for tie in ties]
        return len(ties) > 1 and all(springs == RIGID for springs in now)
