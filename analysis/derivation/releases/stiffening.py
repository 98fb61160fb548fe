"""Makes assumed hinges rigid where the frame could not stand with them: welds, knees, bases, then the rest."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import compress

import numpy as np

from analysis.derivation.releases.assumed import SEATED, is_welded, with_springs
from analysis.derivation.releases.details import ON_CAP, PINS, WEB_ONLY
from analysis.derivation.releases.probe import CASES, Probe, Turns
from analysis.frame.continuity import in_line
from analysis.frame.families import AXIAL, MAIN
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Building
from analysis.model.frame import HELD, Frame, Joint, NamedRule, Springs

LOOSE_RAD = 0.3
"""A hinge that turns by more under the probe holds nothing: by judgement, the frame's αcr is then below about 3."""
MECHANISM_RAD = 3.0
"""One that turns by more than this is part of a mechanism, not merely of a soft frame."""
KNEE_STIFFNESS_SHARE = 0.08
"""By judgement: a beam with a smaller share of its column's EI is a strut, and makes no knee."""
ROUNDS = 10
"""Of probing: one for each tier, and a few more for a tier that comes up again."""
BOTH = np.array([True, True])


class Tier(IntEnum):
    """The order in which hinges are given up."""

    WELD = 0
    CONTINUITY = 1
    KNEE = 2
    BASE = 3
    MAIN = 4
    SECONDARY = 5
    PIN = 6


RULES = {
    Tier.WELD: NamedRule(
        "needed-weld", "The members of one assembly are assumed welded rigidly where pins would turn."
    ),
    Tier.CONTINUITY: NamedRule("needed-continuity", "Beams are assumed continuous where pins would let them drop."),
    Tier.KNEE: NamedRule("needed-knee", "Beams are assumed rigidly joined to columns where pins would let them fall."),
    Tier.BASE: NamedRule("needed-fixity", "Column bases are assumed fixed where nothing else keeps them upright."),
    Tier.MAIN: NamedRule("needed-joint", "Main members are assumed rigidly joined where a pin would let them swing."),
    Tier.SECONDARY: NamedRule("needed-fixing", "Other members are assumed rigidly fixed where they would swing."),
    Tier.PIN: NamedRule("held-pin", "A pin that alone holds a member up is run as rigid, and the member cannot pass."),
}


@dataclass(frozen=True, eq=False)
class Stiffened:
    """The frame, the joints that had to be stiffened in each tier, and the known hinges that still let it sway."""

    frame: Frame
    joints: dict[Tier, list[Joint]]
    swaying: list[Joint]


def stiffen(graph: FrameGraph, frame: Frame, building: Building) -> Stiffened:
    """Give up no more hinges than are needed. What the project file says is left as it is.

    So are the modelled pins of beams between columns, whose sway is then a mechanism. Any other modelled pin is given
    up last, only so that the rest of the frame can be analysed.
    """
    done: dict[Tier, list[Joint]] = {}
    swaying: list[Joint] = []
    if all(joint.kind == "rigid" for joint in frame.joints):
        return Stiffened(frame, done, swaying)
    probe = Probe(frame, graph, building.panels)
    for _ in range(ROUNDS):
        turns = probe.turns(frame)
        given = [joint for joint in frame.joints if _is_known_hinge(graph, frame, joint)]
        swaying = list(compress(given, _turning(given, turns).max(axis=1, initial=0.0) > MECHANISM_RAD))
        loose = _loose_joints(building, graph, frame, turns, swaying)
        if not loose:
            break
        tier = Tier.BASE if Tier.BASE in loose and _is_simple_construction(frame, turns) else min(loose)
        done.setdefault(tier, []).extend(joint for joint, _ in loose[tier])
        frame = _fixed(frame, loose[tier], RULES[tier])
    return Stiffened(frame, done, swaying)


def _is_known_hinge(graph: FrameGraph, frame: Frame, joint: Joint) -> bool:
    """A pin of the project file, or a modelled one at either end of a beam between columns."""
    if joint.source == "project":
        return joint.kind == "pinned"
    return joint.rule == WEB_ONLY and _joins_column(frame, joint) and joins_two_columns(graph, joint.bar)


def joins_two_columns(graph: FrameGraph, bar: int) -> bool:
    """As a cantilever, whose root is rigid for its own sake, does not."""
    return sum(any(graph.goes_down(own) for own in graph.at[node]) for node in graph.connected[bar]) > 1


def _is_simple_construction(frame: Frame, turns: Turns) -> bool:
    """Whether the frame sways on beams that were detailed as simply supported. Its columns are then meant as masts."""
    simple = [joint for joint in frame.joints if joint.rule in (WEB_ONLY, ON_CAP) and _joins_column(frame, joint)]
    return bool((_turning(simple, turns) > MECHANISM_RAD).any())


def _turning(joints: Sequence[Joint], turns: Turns) -> Floats:
    """How far each joint turns about y and z, by a measure that does not depend on how the building is turned."""
    return np.asarray(np.linalg.norm(np.reshape([turns.of(joint) for joint in joints], (-1, 2, CASES)), axis=2))


def _kinks(frame: Frame, turns: Turns, first: Joint, second: Joint) -> bool:
    """Whether two beams in line turn against each other, and not together as their girder rolls."""
    sense = frame.bars[first.bar].line.axes[1] @ frame.bars[second.bar].line.axes[1]
    return bool(np.linalg.norm(turns.of(first)[0] - np.sign(sense) * turns.of(second)[0]) > LOOSE_RAD)


def _loose_joints(
    building: Building, graph: FrameGraph, frame: Frame, turns: Turns, swaying: list[Joint]
) -> dict[Tier, list[tuple[Joint, Bools]]]:
    """The assumed joints that turn, by tier, with the axes about which they do.

    Where the project file pins the beams to the columns and those pins turn, the engineer counts on bracing. Its lack
    is not hidden by fixing the bases or the purlins. Where it holds the bases against turning, the engineer counts on
    them, and a frame that is merely too soft keeps its pins. So do masts under beams that are modelled as simple.
    """
    given = (joint for joint in frame.joints if joint.source == "project" and joint.support is not None)
    rules = {joint.rule for joint in frame.joints if joint.support is not None or _joins_column(frame, joint)}
    masts = any(joint.kind != "pinned" for joint in given)
    on_masts = RULES[Tier.BASE] in rules and not rules.isdisjoint((WEB_ONLY, ON_CAP))
    limit = MECHANISM_RAD if masts else LOOSE_RAD
    braced = any(j.source == "project" and j.support is None and _joins_column(frame, j) for j in swaying)
    joints = [joint for joint in frame.joints if joint.source == "assumed" and not _is_known_hinge(graph, frame, joint)]
    assumed = {(j.bar, j.attachment): j for j in joints if j.support is None and j.rule not in PINS}
    joints = [joint for joint in joints if joint.rule != SEATED]
    loose: dict[Tier, list[tuple[Joint, Bools]]] = defaultdict(list)
    angles = _turning(joints, turns)
    for index in np.flatnonzero((angles > limit).any(axis=1)).tolist():
        joint, soft, free = joints[index], angles[index] > limit, angles[index] > MECHANISM_RAD
        tier = _tier(graph, frame, joint)
        framed_base = tier == Tier.BASE and len(graph.connected[joint.bar]) > 1
        if (tier == Tier.SECONDARY and swaying) or (framed_base and braced):
            continue
        if joint.rule in PINS:
            if free.any() and not swaying:
                loose[Tier.PIN].append((joint, free))
        elif (
            joint.to and frame.bars[joint.bar].role not in AXIAL and is_welded(building, frame, joint.bar, joint.to[0])
        ):
            loose[Tier.WELD].append((joint, BOTH))
        elif soft[0] and (opposite := _opposite(graph, joint, assumed)) and _kinks(frame, turns, joint, opposite):
            loose[Tier.CONTINUITY] += [(joint, BOTH), (opposite, BOTH)]
        elif tier == Tier.BASE or (tier == Tier.KNEE and (free if on_masts else soft)[0]):
            loose[tier].append((joint, soft if tier == Tier.BASE else BOTH))
        elif free.any():
            loose[max(tier, Tier.MAIN)].append((joint, free))
    return loose


def _opposite(graph: FrameGraph, joint: Joint, assumed: dict[tuple[int, int], Joint]) -> Joint | None:
    """The joint of the beam that goes on from this one beyond a girder, as a cantilever's back span does."""
    bars = graph.frame.bars
    node = bars[joint.bar].attachments[joint.attachment].node
    if joint.support is not None or bars[joint.bar].role in AXIAL or bars[joint.to[0]].role == "column":
        return None
    outwards = graph.outwards(graph.find(joint.bar, node))
    beams = (other for other in graph.others(node, joint.bar) if bars[other.bar].role not in AXIAL)
    return next((assumed[b[:2]] for b in beams if b[:2] in assumed and in_line(outwards, graph.outwards(b))), None)


def _joins_column(frame: Frame, joint: Joint) -> bool:
    roles = {frame.bars[bar].role for bar in (joint.bar, *joint.to)}
    return "column" in roles and roles <= set(MAIN)


def _tier(graph: FrameGraph, frame: Frame, joint: Joint) -> Tier:
    """One chord of a truss makes no knee: such a hall stands on mast columns."""
    bar, stiffness = frame.bars[joint.bar], graph.members.stiffness
    if joint.support is not None:
        return Tier.BASE if bar.role == "column" else Tier.SECONDARY
    if bar.role not in MAIN:
        return Tier.SECONDARY
    host = joint.to[0]
    knee = frame.bars[host].role == "column" and stiffness[joint.bar] >= KNEE_STIFFNESS_SHARE * stiffness[host]
    return Tier.KNEE if knee and bar.role != "chord" else Tier.MAIN


def _held(springs: Springs, axes: Bools) -> Springs:
    return (*springs[:4], HELD if axes[0] else springs[4], HELD if axes[1] else springs[5])


def _fixed(frame: Frame, loose: list[tuple[Joint, Bools]], rule: NamedRule) -> Frame:
    """The frame with these joints held about these axes."""
    supports = list(frame.supports)
    changes: list[tuple[Joint, Springs]] = []
    for joint, axes in loose:
        if joint.support is None:
            springs = _held(frame.bars[joint.bar].attachments[joint.attachment].springs, axes)
        else:
            springs = _held(supports[joint.support].springs, axes)
            supports[joint.support] = replace(supports[joint.support], springs=springs)
        hinged = frame.bars[joint.bar].role == "web" and 0 in springs
        kind = "rigid" if springs[4] == HELD and not hinged else joint.kind
        changes.append((replace(joint, kind=kind, rule=rule), springs))
    return with_springs(replace(frame, supports=tuple(supports)), changes)
