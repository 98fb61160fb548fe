"""Makes assumed hinges rigid where the frame could not stand with them: knees first, then feet, then the rest."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from analysis.derivation.joints import MAIN, foot_joint, with_springs
from analysis.derivation.probe import Probe, Turns
from analysis.derivation.supports import six
from analysis.derivation.topology import Tie, Topology
from analysis.model.arrays import Bools
from analysis.model.frame import HELD, RIGID, Frame, Joint, Springs

LOOSE = 0.3
"""A hinge that turns by more radians than this under the probe holds nothing."""
MECHANISM = 3.0
KNEE_STIFFNESS = 0.08
"""A beam that is less stiff than this share of its column is a strut, and makes no knee."""
ROUNDS = 6


class Tier(IntEnum):
    """The order in which hinges are given up."""

    KNEE = 0
    FOOT = 1
    MAIN = 2
    LIGHT = 3


@dataclass(frozen=True, eq=False)
class Stiffened:
    """The frame, the joints that had to be stiffened in each tier, and the project's hinges that still let it sway."""

    frame: Frame
    joints: dict[Tier, list[Joint]]
    swaying: list[Joint]


def stiffen(topology: Topology, frame: Frame) -> Stiffened:
    """Give up no more hinges than are needed. What the project file says is left as it is."""
    done: dict[Tier, list[Joint]] = {}
    if not any(joint.kind != "rigid" for joint in frame.joints):
        return Stiffened(frame, done, [])
    probe = Probe(frame, topology.sticks)
    swaying: list[Joint] = []
    for _ in range(ROUNDS):
        turns = probe.turns(frame)
        swaying = [j for j in frame.joints if j.source == "project" and _turning(j, turns, MECHANISM).any()]
        loose = _loose_joints(topology, frame, turns, swaying)
        if not loose:
            break
        tier = min(loose)
        done.setdefault(tier, []).extend(joint for joint, _ in loose[tier])
        frame = _fix_feet(frame, loose[tier]) if tier == Tier.FOOT else _fix_hinges(topology, frame, tier, loose[tier])
    return Stiffened(frame, done, swaying)


def _turning(joint: Joint, turns: Turns, limit: float) -> Bools:
    """About which of the y and z axes a joint turns."""
    if joint.support is not None:
        return np.asarray(turns.feet[joint.support, 1:] > limit)
    return np.asarray(turns.hinges[turns.first[joint.bar] + joint.attachment, 1:] > limit)


def _loose_joints(
    topology: Topology, frame: Frame, turns: Turns, swaying: list[Joint]
) -> dict[Tier, list[tuple[Joint, Bools]]]:
    """The assumed joints that turn, by tier.

    Where the project file pins the beams to the columns and those pins turn, the engineer counts on bracing. Its lack is
    not hidden by fixing the feet or the purlins.
    """
    pinned = [joint for joint in swaying if joint.support is None and _joins_column(frame, joint)]
    loose: dict[Tier, list[tuple[Joint, Bools]]] = {}
    for joint in frame.joints:
        tier = _tier(topology, frame, joint) if joint.source == "assumed" else None
        if tier is None:
            continue
        axes = _turning(joint, turns, LOOSE if tier <= Tier.FOOT else MECHANISM)
        alone = tier == Tier.FOOT and len(topology.live[joint.bar]) == 1
        barred = (tier == Tier.LIGHT and swaying) or (tier == Tier.FOOT and pinned and not alone)
        if axes[0] or (axes[1] and tier != Tier.KNEE):
            if not barred:
                loose.setdefault(tier, []).append((joint, axes))
        elif _turning(joint, turns, MECHANISM)[1]:
            loose.setdefault(Tier.MAIN, []).append((joint, axes))
    return loose


def _joins_column(frame: Frame, joint: Joint) -> bool:
    roles = {frame.bars[bar].role for bar in (joint.bar, *joint.to)}
    return "column" in roles and roles <= set(MAIN)


def _tier(topology: Topology, frame: Frame, joint: Joint) -> Tier | None:
    """None for what is never stiffened: a slack bar, and a beam's seat on a wall."""
    bar, stiffness = frame.bars[joint.bar], topology.sticks.stiffness
    if bar.tension_only:
        return None
    if joint.support is not None:
        return Tier.FOOT if bar.role == "column" else Tier.LIGHT
    if bar.role not in MAIN:
        return Tier.LIGHT
    host = joint.to[0]
    knee = frame.bars[host].role == "column" and stiffness[joint.bar] >= KNEE_STIFFNESS * stiffness[host]
    return Tier.KNEE if knee and not bar.material.precast else Tier.MAIN


def _held(springs: Springs, axes: Bools) -> Springs:
    return six([*springs[:4], *np.where(axes, HELD, springs[4:])])


def _fix_feet(frame: Frame, loose: list[tuple[Joint, Bools]]) -> Frame:
    supports, changed = list(frame.supports), {joint.support: axes for joint, axes in loose}
    for index, support in enumerate(supports):
        if index in changed:
            supports[index] = replace(support, springs=_held(support.springs, changed[index]))
    frame = replace(frame, supports=tuple(supports))
    joints = (
        foot_joint(frame, Tie(j.bar, j.attachment, 0), j.support, j.source)
        if j.support is not None and j.support in changed
        else j
        for j in frame.joints
    )
    return replace(frame, joints=tuple(joints))


def _fix_hinges(topology: Topology, frame: Frame, tier: Tier, loose: list[tuple[Joint, Bools]]) -> Frame:
    """A beam that becomes rigid against the side of another takes the beam opposite with it, as its back span."""
    assumed = {(j.bar, j.attachment): j for j in frame.joints if j.source == "assumed" and j.support is None}
    changes: list[tuple[Joint, Springs]] = []
    for joint, axes in loose:
        if joint.support is not None:
            continue
        attachment = frame.bars[joint.bar].attachments[joint.attachment]
        springs = RIGID if tier == Tier.KNEE else _held(attachment.springs, axes)
        changes.append((replace(joint, kind="rigid") if springs[4] == HELD else joint, springs))
        if tier == Tier.MAIN and axes[0] and frame.bars[joint.to[0]].role != "column":
            own = next(tie for tie in topology.at[attachment.node] if tie.bar == joint.bar)
            opposite = [
                assumed.get(t[:2]) for t in topology.others(attachment.node, joint.bar) if topology.goes_on(own, t)
            ]
            changes += [(replace(j, kind="rigid"), RIGID) for j in opposite if j and frame.bars[j.bar].role in MAIN]
    return _fix_feet(
        with_springs(frame, changes), [(joint, axes) for joint, axes in loose if joint.support is not None]
    )
