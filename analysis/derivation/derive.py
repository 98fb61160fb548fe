"""Building -> Frame."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.derivation import review
from analysis.derivation.assumptions import assumption, joint_assumptions, support_assumptions
from analysis.derivation.bars import centred, eccentricity
from analysis.derivation.duplicates import find_duplicates
from analysis.derivation.floors import find_bearings, with_diaphragms
from analysis.derivation.joints import AXIAL, apply_joint_rules, assume_joints
from analysis.derivation.missing_columns import review_columns, vacant_pads
from analysis.derivation.prisms import find_touches, prisms_of
from analysis.derivation.proximity import neighbours
from analysis.derivation.roles import find_roles
from analysis.derivation.settings import FrameSettings
from analysis.derivation.skeleton import build_skeleton
from analysis.derivation.stacking import stack_prisms
from analysis.derivation.sticks import member_sticks
from analysis.derivation.stiffening import stiffen
from analysis.derivation.sway import sway_findings
from analysis.derivation.ties import tension_only
from analysis.derivation.topology import Topology
from analysis.model.building import Building
from analysis.model.frame import Frame, Joint
from analysis.model.notes import Assumption, Finding, Note

NOTED_ECCENTRICITY = 0.025


def derive_frame(building: Building, settings: FrameSettings | None = None) -> Frame:
    """The analytical frame of a building, with all that was assumed or found wrong in its notes."""
    settings = settings or FrameSettings()
    members = [member for member in building.members if member.element not in settings.ignore]
    ignored = [(element, "The project file leaves it out.") for element in sorted(settings.ignore)]
    if not members:
        return Frame(np.zeros((0, 3)), (), (), ignored=tuple(ignored))
    sticks = member_sticks(members)
    pairs = neighbours(sticks)
    notes: list[Note] = []
    if duplicates := find_duplicates(sticks, pairs):
        ignored += [(e, f"It duplicates {building.elements[kept].global_id}.") for e, kept in duplicates.items()]
        message = "These members are modelled twice in the same place. One of each pair was left out."
        notes.append(Finding("duplicate", "warning", message, tuple(sorted({*duplicates, *duplicates.values()}))))
        sticks = member_sticks([member for member in members if member.element not in duplicates])
        pairs = neighbours(sticks)

    prisms = prisms_of(building, settings.ignore)
    stacking = stack_prisms(sticks, prisms, find_touches(sticks, prisms))
    skeleton = build_skeleton(sticks, pairs, stacking, settings)
    notes += [*review.review_loose(skeleton, stacking, pairs), *review.review_near_misses(skeleton, pairs)]
    if not skeleton.frame.bars:
        return replace(skeleton.frame, ignored=tuple(ignored), notes=tuple(notes))

    frame = _with_roles(skeleton.frame, settings)
    notes += _axial_assumptions(building, frame, settings)
    frame = replace(frame, bars=tuple(centred(b, frame.nodes) if b.role in AXIAL else b for b in frame.bars))
    topology = Topology(frame)
    frame = apply_joint_rules(assume_joints(topology, skeleton.seated), settings.joints)
    frame = replace(frame, bearings=find_bearings(topology, skeleton.layout, stacking))
    if settings.diaphragms:
        frame = with_diaphragms(frame, skeleton.layout, stacking, building.panels)
    stiffened = stiffen(topology, frame, building.panels)
    frame = stiffened.frame
    joints = tuple(joint for joint in frame.joints if joint.support is None or _is_end(frame, joint))
    notes += [
        *review_columns(topology, frame, vacant_pads(sticks, stacking)),
        *review.review_panels(frame, skeleton, stacking, building),
        *sway_findings(building, topology, stiffened),
        *support_assumptions(building, skeleton, stiffened, stacking.ground),
        *joint_assumptions(building, stiffened),
    ]
    if frame.diaphragms:
        message = "Concrete floors are taken as rigid in their plane, and as held by the load-bearing walls under them."
        notes.append(Assumption(message, "[floors]\ndiaphragms = false"))
    return replace(frame, joints=joints, ignored=tuple(ignored), notes=tuple(notes))


def _is_end(frame: Frame, joint: Joint) -> bool:
    return joint.attachment in (0, len(frame.bars[joint.bar].attachments) - 1)


def _with_roles(frame: Frame, settings: FrameSettings) -> Frame:
    topology = Topology(frame)
    roles = [settings.roles.get(bar.element, role) for bar, role in zip(frame.bars, find_roles(topology), strict=True)]
    slack = tension_only(topology.sticks, roles).tolist()
    bars = (
        replace(bar, role=role, tension_only=settings.tension_only.get(bar.element, only))
        for bar, role, only in zip(frame.bars, roles, slack, strict=True)
    )
    return replace(frame, bars=tuple(bars))


def _axial_assumptions(building: Building, frame: Frame, settings: FrameSettings) -> Iterator[Assumption]:
    slack = [bar.element for bar in frame.bars if bar.tension_only and bar.element not in settings.tension_only]
    if slack:
        message = "Slender rods, flats and crossed diagonals are taken to carry tension only."
        yield assumption(building, message, "member", slack, "tension_only = false")
    axial = [bar for bar in frame.bars if bar.role in AXIAL]
    if moved := [bar.element for bar in axial if eccentricity(bar, frame.nodes) > NOTED_ECCENTRICITY]:
        message = "These braces and web members miss their nodes, and are taken as centred on them."
        yield assumption(building, message, "member", moved, 'role = "beam"')
