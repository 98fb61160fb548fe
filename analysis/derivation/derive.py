"""Building -> Frame."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.derivation.assumptions import axial_assumptions, joint_assumptions, support_assumptions
from analysis.derivation.bars import centred
from analysis.derivation.decks import with_decks
from analysis.derivation.duplicates import find_duplicates
from analysis.derivation.floors import find_bearings, with_diaphragms
from analysis.derivation.joint_rules import apply_joint_rules
from analysis.derivation.joints import AXIAL, assume_joints
from analysis.derivation.load_paths import review_panels
from analysis.derivation.missing_columns import review_columns
from analysis.derivation.proximity import neighbours
from analysis.derivation.review import (
    review_loose,
    review_near_misses,
    review_short_beams,
    review_support_rules,
)
from analysis.derivation.roles import find_roles
from analysis.derivation.settings import FrameSettings
from analysis.derivation.skeleton import Skeleton, build_skeleton
from analysis.derivation.sticks import member_sticks
from analysis.derivation.stiffening import Stiffened, stiffen
from analysis.derivation.sway import sway_findings
from analysis.derivation.thrust import without_thrust
from analysis.derivation.ties import tension_only
from analysis.derivation.topology import Topology
from analysis.model.building import Building
from analysis.model.frame import Frame, Joint
from analysis.model.notes import Finding, Note

DEFAULTS = FrameSettings()


def derive_frame(building: Building, settings: FrameSettings = DEFAULTS) -> Frame:
    """The analytical frame of a building, with all that was assumed or found wrong in its notes."""
    members = [member for member in building.members if member.element not in settings.ignore]
    ignored = tuple((element, "The project file leaves it out.") for element in sorted(settings.ignore))
    if not members:
        return Frame(np.zeros((0, 3)), (), (), ignored=ignored)
    sticks = member_sticks(members)
    pairs = neighbours(sticks)
    notes: list[Note] = []
    if duplicates := find_duplicates(sticks, pairs):
        ignored += tuple((e, f"It duplicates {building.elements[kept].global_id}.") for e, kept in duplicates.items())
        message = "These members are modelled twice in the same place. One of each pair was left out."
        notes.append(Finding("duplicate", "warning", message, tuple(sorted({*duplicates, *duplicates.values()}))))
        sticks = member_sticks([member for member in members if member.element not in duplicates])
        pairs = neighbours(sticks)

    skeleton = build_skeleton(building, sticks, pairs, settings)
    frame = _completed(building, skeleton, settings) if skeleton.frame.bars else skeleton.frame
    notes += [
        *review_loose(skeleton, pairs),
        *review_near_misses(skeleton, pairs),
        *review_short_beams(skeleton, pairs, frame),
        *review_support_rules(skeleton, settings.supports),
    ]
    return replace(frame, ignored=ignored, notes=(*notes, *frame.notes))


def _completed(building: Building, skeleton: Skeleton, settings: FrameSettings) -> Frame:
    """The skeleton with its roles, joints and floors."""
    frame = _with_roles(skeleton.frame, settings)
    notes = tuple(axial_assumptions(building, frame, settings))
    bars = tuple(centred(bar, frame.nodes) if bar.role in AXIAL else bar for bar in frame.bars)
    topology = Topology(replace(frame, bars=bars, notes=notes))
    frame = apply_joint_rules(topology, assume_joints(topology, skeleton.seated), settings.joints)
    frame = replace(frame, bearings=find_bearings(topology, skeleton.layout, skeleton.stacking))
    frame = without_thrust(frame)
    if settings.diaphragms:
        frame = with_diaphragms(frame, skeleton.layout, skeleton.stacking, building.panels)
    stiffened = stiffen(topology, with_decks(frame, settings.decked), building.panels)
    frame = stiffened.frame
    joints = tuple(joint for joint in frame.joints if joint.support is None or _is_end(frame, joint))
    return replace(frame, joints=joints, notes=(*frame.notes, *_notes(building, skeleton, topology, stiffened)))


def _with_roles(frame: Frame, settings: FrameSettings) -> Frame:
    topology = Topology(frame)
    roles = [settings.roles.get(bar.element, role) for bar, role in zip(frame.bars, find_roles(topology), strict=True)]
    slack = tension_only(topology.sticks, roles).tolist()
    bars = (
        replace(
            bar,
            role=role,
            tension_only=settings.tension_only.get(bar.element, only),
            restrained=bar.element in settings.restrained,
        )
        for bar, role, only in zip(frame.bars, roles, slack, strict=True)
    )
    return replace(frame, bars=tuple(bars))


def _is_end(frame: Frame, joint: Joint) -> bool:
    """The supports along a beam that lies on a wall are no joints to report."""
    return joint.attachment in (0, len(frame.bars[joint.bar].attachments) - 1)


def _notes(building: Building, skeleton: Skeleton, topology: Topology, stiffened: Stiffened) -> Iterator[Note]:
    frame = stiffened.frame
    yield from review_columns(skeleton, topology, frame)
    yield from review_panels(building, skeleton, frame)
    yield from sway_findings(building, topology, stiffened)
    yield from support_assumptions(building, skeleton, stiffened)
    yield from joint_assumptions(building, stiffened)
