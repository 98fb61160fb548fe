"""What a joint's modelled parts say about its moment, whether or not the joint checks cover them.

A moment needs both flanges. So the parts are read by where they lie against the member's section, and not by their
class or their bolts.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from analysis.derivation.connectivity.fittings import FITTING_MAX_SIZE_M, fittings_of
from analysis.derivation.releases.assumed import ALONGSIDE, AT_KINK, SEATED, with_springs
from analysis.frame.families import GIRDERS
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Floats
from analysis.model.building import Building, Segment
from analysis.model.frame import PINNED, Frame, Joint, NamedRule

CLEARANCE_M = 0.02
"""Detailers leave up to this between a member and a part that is fixed to it, for a weld or a packing."""
BEHIND_M = 0.05
"""By judgement: a stiffener or an end plate this far behind a member's end, past a column's flange, still serves it."""
HOLDING_SHARE = 0.25
"""By judgement: a part holds a web if it covers this share of the depth, and a flange if this share of the width."""
WEB_PART_MAX_DEPTHS = 1.5
"""By judgement: a plate that is deeper than this many times its member is a knee's gusset, made for a moment."""
ANCHOR_ROOM_M = 0.05
"""An M20 anchor needs this between a column's face and its plate's edge: 1.2 d0 (EN 1993-1-8 table 3.3) and a nut."""

WEB_ONLY = NamedRule("web-only", "Members whose modelled parts hold only the web, as a fin plate does, are pinned.")
ON_CAP = NamedRule("on-cap-plate", "Beams that lie on the cap plates of mast columns are assumed to be pinned.")
NARROW_BASE = NamedRule("narrow-base", "A base plate with no room for anchors outside its column is a pin.")
PINS = (WEB_ONLY, NARROW_BASE)


class _Surroundings(NamedTuple):
    """A member's run as it is modelled, and the vertices of each part near one of its joints, in its axes.

    x counts into the member from its end, or from the joint if the member runs on, and the joint lies at `node`. A weld
    is a part with one vertex.
    """

    line: Segment
    node: float
    parts: list[Floats]


def with_modelled_pins(building: Building, graph: FrameGraph, frame: Frame, ignore: frozenset[int]) -> Frame:
    """The frame with the assumed joints of its steel beams and bases as their parts show them."""
    parts = [
        *(mesh.vertices for mesh in fittings_of(building, ignore)),
        *(weld.centre[None] for weld in building.welds),
    ]
    joints = [joint for joint in frame.joints if _is_open(frame, joint)]
    if not parts or not joints:
        return frame
    near = dict(zip(joints, _surroundings(building, frame, joints, parts), strict=True))
    room = {joint: _anchor_room(near[joint]) for joint in joints if joint.support is not None}
    narrow = (joint for joint, width in room.items() if width is not None and width < ANCHOR_ROOM_M)
    rules = {joint: NARROW_BASE for joint in narrow if _needs_anchors(building, graph, joint)}
    masts = {joint.bar for joint, width in room.items() if width is not None and width >= ANCHOR_ROOM_M}
    for joint in (joint for joint in joints if joint.support is None):
        own = graph.find(joint.bar, frame.bars[joint.bar].attachments[joint.attachment].node)
        if own.end >= 0 and _holds_web_only(graph, joint, near[joint]):
            rules[joint] = WEB_ONLY
        elif joint.kind == "pinned" and joint.to[0] in masts and _is_seated(near[joint]):
            rules[joint] = ON_CAP
    return with_springs(frame, [(replace(joint, kind="pinned", rule=rule), PINNED) for joint, rule in rules.items()])


def _is_open(frame: Frame, joint: Joint) -> bool:
    """Whether the joint is a guess about a steel beam, or about a steel column's pinned base."""
    bar = frame.bars[joint.bar]
    if joint.source != "assumed" or bar.material.kind != "steel" or joint.rule in (AT_KINK, ALONGSIDE, SEATED):
        return False
    return bar.role in GIRDERS if joint.support is None else bar.role == "column" and joint.kind == "pinned"


def _surroundings(
    building: Building, frame: Frame, joints: list[Joint], parts: list[Floats]
) -> Iterator[_Surroundings]:
    runs = {member.element: member.segments for member in building.members}
    tree = cKDTree(np.array([part.mean(axis=0) for part in parts]))
    for joint in joints:
        bar = frame.bars[joint.bar]
        point = bar.line.start + bar.attachments[joint.attachment].at * bar.line.axes[0]
        line = min(runs[bar.element], key=lambda run: _detour(run, (bar.line.start + bar.line.end) / 2))
        last = joint.attachment == len(bar.attachments) - 1
        origin = line.end if last else line.start if joint.attachment == 0 else point
        axes = line.axes * np.array([[-1 if last else 1], [1], [1]])
        found = [(parts[i] - origin) @ axes.T for i in tree.query_ball_point(origin, FITTING_MAX_SIZE_M)]
        yield _Surroundings(line, float((point - origin) @ axes[0]), found)


def _detour(run: Segment, point: Floats) -> float:
    return float(np.linalg.norm([point - run.start, point - run.end], axis=1).sum()) - run.length


def _holds_web_only(graph: FrameGraph, joint: Joint, near: _Surroundings) -> bool:
    """As a fin plate, web cleats, a header plate or a tube's gusset do, with or without a seat."""
    members, section = graph.members, near.line.section
    if any(other.h > section.h + CLEARANCE_M for _, other in near.line.profile):
        return False
    left, bottom, right, top = section.outline.bounds
    if section.shape == "I":
        left, right = -section.tw / 2, section.tw / 2
    inset = members.extent(np.array(joint.to[:1]), members.direction[joint.bar])[0]
    face = max(near.node + float(inset), 0.0) + CLEARANCE_M
    flanges = np.array([[bottom - BEHIND_M, bottom + section.tf / 2], [top - section.tf / 2, top + BEHIND_M]])
    web, held = False, np.zeros(2, bool)
    for part in near.parts:
        low, high = part.min(axis=0), part.max(axis=0)
        if low[0] > face or high[0] < -BEHIND_M:
            continue
        if len(part) == 1 and abs(low[1]) <= section.b / 2:
            held |= np.abs(low[2] - (bottom, top)) <= section.tf + CLEARANCE_M
        if low[1] > right + CLEARANCE_M or high[1] < left - CLEARANCE_M:
            continue
        if high[1] - low[1] >= HOLDING_SHARE * section.b:
            held |= (high[2] >= flanges[:, 0]) & (low[2] <= flanges[:, 1])
        covered = min(high[2], top) - max(low[2], bottom)
        slim = high[2] - low[2] <= WEB_PART_MAX_DEPTHS * section.h
        web |= bool(high[0] >= -CLEARANCE_M and covered >= HOLDING_SHARE * section.h and slim)
    return web and not held.all()


def _needs_anchors(building: Building, graph: FrameGraph, base: Joint) -> bool:
    """Whether a column of the frame has no modelled anchors, from which its base's stiffness could be worked out."""
    foot = graph.frame.nodes[graph.frame.bars[base.bar].attachments[base.attachment].node]
    anchored = any(math.dist(bolt.start, foot) <= graph.members.depth[base.bar] for bolt in building.bolts)
    return len(graph.connected[base.bar]) > 1 and not anchored


def _is_seated(near: _Surroundings) -> bool:
    """Whether a plate lies under the member where it meets its column."""
    bottom = near.line.section.outline.bounds[1]
    boxes = ((part.min(axis=0), part.max(axis=0)) for part in near.parts)
    return any(
        low[0] < near.node < high[0] and low[1] < 0 < high[1] and low[2] < bottom and abs(high[2] - bottom) < BEHIND_M
        for low, high in boxes
    )


def _anchor_room(near: _Surroundings) -> float | None:
    """How far the parts under a column reach beyond two opposite faces; None without a base plate."""
    under = [part for part in near.parts if part[:, 0].min() < 0 and part[:, 0].max() > -CLEARANCE_M]
    if not any((part[:, 1:].min(axis=0) < 0).all() and (part[:, 1:].max(axis=0) > 0).all() for part in under):
        return None
    points, bounds = np.vstack(under)[:, 1:], np.array(near.line.section.outline.bounds)
    return float(np.minimum(bounds[:2] - points.min(axis=0), points.max(axis=0) - bounds[2:]).max())
