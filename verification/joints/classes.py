"""Classifies joints by EN 1993-1-8 5.2, and chooses the springs with which the frame is run."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from analysis.model.frame import HELD, Frame, Joint, JointClass
from analysis.model.notes import Finding, Note
from verification.joints.annex import JointsAnnex
from verification.joints.connection import Connection, Rating, Reading
from verification.joints.detail import Behaviour, Detail, E
from verification.joints.mechanisms import keep_standing
from verification.joints.settings import JointSettings
from verification.joints.sheet import Sheet

_PINNED = 0.5
_RIGID_BRACED, _RIGID_SWAY, _RIGID_BASE = 8.0, 25.0, 30.0
_LEAST_BEAM_SHARE = 0.1
"""Of the column's I/L: with less, no joint of a frame that sways is rigid (figure 5.4)."""
_PINNED_STRENGTH = 0.25
_PIN = "nominally pinned"
_ALIGNED = 0.9
_ORDER: tuple[JointClass, ...] = ("pinned", "semi-rigid", "rigid")


@lru_cache(4096)
def behaviour_of(detail: Detail, annex: JointsAnnex) -> Behaviour | None:
    return detail.behaviour(annex)


def classify(
    frame: Frame, found: Mapping[int, Connection], settings: JointSettings, annex: JointsAnnex
) -> tuple[dict[int, Connection], list[Note]]:
    """The connections with their ratings, and the findings on joints that contradict the project or the frame."""
    spans = _spans(frame) if found else {}
    ratings = {
        index: _rate(frame, frame.joints[index], connection.reading, spans, settings, annex)
        for index, connection in found.items()
        if connection.reading
    }
    standing = keep_standing(frame, {i: rating for i, rating in ratings.items() if frame.joints[i].source == "assumed"})
    ratings |= standing.ratings
    rated = {}
    for index, connection in found.items():
        gaps = connection.gaps + _too_stiff(frame.joints[index], ratings.get(index))
        if index in standing.needed:
            gaps += (
                "The frame stands only if the joint carries a moment, about an axis where it is nominally pinned.",
            )
        rated[index] = replace(connection, rating=ratings.get(index), gaps=gaps)
    return rated, [*standing.notes, *_contradictions(frame, ratings)]


def _spans(frame: Frame) -> dict[int, float]:
    """Each bar's length together with those that it runs on into, as two rafters make one span."""
    spans = {index: bar.line.length for index, bar in enumerate(frame.bars)}
    for joint in frame.joints:
        if not joint.to:
            continue
        bar, other = frame.bars[joint.bar], frame.bars[joint.to[0]]
        node = bar.attachments[joint.attachment].node
        meet = all(node in (each.attachments[0].node, each.attachments[-1].node) for each in (bar, other))
        if meet and bar.role == other.role == "rafter":
            spans[joint.bar] += other.line.length
            spans[joint.to[0]] += bar.line.length
    return spans


def _plastic_moment(frame: Frame, bar: int) -> float:
    return frame.bars[bar].line.section.Wpl_y * frame.bars[bar].material.strength


def _rigid_factor(frame: Frame, joint: Joint, reading: Reading, span: float, settings: JointSettings) -> float:
    if joint.support is not None:
        return _RIGID_BASE
    if settings.braced:
        return _RIGID_BRACED
    beam, support = frame.bars[reading.end[0]], frame.bars[reading.support[0] if reading.support else joint.bar]
    slender = beam.line.section.Iy / span < _LEAST_BEAM_SHARE * support.line.section.Iy / support.line.length
    return HELD if slender and support.role == "column" else _RIGID_SWAY


def _full_strength(frame: Frame, reading: Reading) -> float:
    """The moment of figure 5.5: that of the beam, or of the column on one or both sides of the joint."""
    own = _plastic_moment(frame, reading.end[0])
    if reading.support is None:
        return own
    bar, attachment = reading.support
    return min(own, _plastic_moment(frame, bar) * (2 if 0 < attachment < len(frame.bars[bar].attachments) - 1 else 1))


def _rate(
    frame: Frame, joint: Joint, reading: Reading, spans: dict[int, float], settings: JointSettings, annex: JointsAnnex
) -> Rating:
    """A weak joint that yields is a pin whatever its stiffness (5.2.3.2), unless it is a foot that is to be fixed."""
    behaviour = behaviour_of(reading.detail, annex)
    if behaviour is None:
        free = _in_bar_axes(frame, joint, reading, 0.0, 0.0)
        return Rating("pinned", _PIN, free) if reading.simple else Rating(joint.kind, None, (None, None))
    bar, stiffness = reading.end[0], behaviour.stiffness.result
    inertia, full = frame.bars[bar].line.section.Iy, _full_strength(frame, reading) / annex.gamma_M0
    sheet = Sheet().given(I_mm4=inertia, L_mm=spans[bar], M_full_kNm=full, M_j_Rd_kNm=behaviour.resistance)
    sheet.include(behaviour.stiffness)
    formula = "{S_j_ini_kNm_rad} · {L_mm} / ({E_MPa} · {I_mm4})"
    relative = sheet.let("k_b", stiffness * spans[bar] / (E * inertia), formula, "5.2.2.5")
    share = sheet.let("k_M", behaviour.resistance / full, "{M_j_Rd_kNm} / {M_full_kNm}", "5.2.3")
    strength = "full-strength" if share >= 1 else _PIN if share <= _PINNED_STRENGTH else "partial-strength"
    hinge = strength == _PIN and behaviour.ductile and (joint.support is None or joint.kind == "pinned")
    rigid = relative >= _rigid_factor(frame, joint, reading, spans[bar], settings)
    kind: JointClass = "pinned" if hinge or relative <= _PINNED else "rigid" if rigid else "semi-rigid"
    springs = _springs(frame, joint, behaviour, kind, 1.0 if settings.initial else behaviour.eta)
    yields = joint.kind == "pinned" and behaviour.ductile
    return Rating(kind, strength, _in_bar_axes(frame, joint, reading, *springs), sheet, stiffness, yields)


def _springs(
    frame: Frame, joint: Joint, behaviour: Behaviour, kind: JointClass, eta: float
) -> tuple[float, float | None]:
    """About the joint's y and z.

    A foot's stiffness is that with an anchor in tension, far below what it has while it is pressed down. Where that
    is no more than a pin's, the foot is released, and the mechanism reported, rather than the column found to buckle.
    """
    if kind == "pinned":
        return 0.0, 0.0
    major = HELD if kind == "rigid" else behaviour.stiffness.result / eta
    if behaviour.minor_stiffness is None or joint.kind == "pinned":
        return major, None
    line, minor = frame.bars[joint.bar].line, behaviour.minor_stiffness / eta
    least = _PINNED * E / line.length
    return major if major > least * line.section.Iy else 0.0, minor if minor > least * line.section.Iz else 0.0


def _in_bar_axes(
    frame: Frame, joint: Joint, reading: Reading, major: float, minor: float | None
) -> tuple[float | None, float | None]:
    """Springs about the joint's y and z as springs about those of the bar that has the attachment."""
    about_y, about_z = np.abs(frame.bars[joint.bar].line.axes[1:] @ reading.axes[1]) > _ALIGNED
    minor = minor if reading.end[0] == joint.bar else None
    if about_z:
        return minor, major
    return (major, minor) if about_y or reading.end[0] == joint.bar else (None, None)


def _too_stiff(joint: Joint, rating: Rating | None) -> tuple[str, ...]:
    """A gap where a joint is set stiffer than its parts make it."""
    if rating is None or joint.source == "assumed" or _ORDER.index(rating.kind) >= _ORDER.index(joint.kind):
        return ()
    if joint.stiffness and rating.stiffness and joint.stiffness <= rating.stiffness:
        return ()
    return (f"The frame is run with this joint {joint.kind}, but its parts make it {rating.kind}.",)


def _contradictions(frame: Frame, ratings: Mapping[int, Rating]) -> Iterator[Note]:
    groups: dict[tuple[JointClass, JointClass], set[int]] = defaultdict(set)
    for index, rating in ratings.items():
        joint = frame.joints[index]
        if joint.source != "assumed" and rating.kind != joint.kind:
            groups[joint.kind, rating.kind].add(frame.bars[joint.bar].element)
    for (given, found), elements in groups.items():
        message = f"Joints of these members are set as {given}, and are run so, but their parts make them {found}."
        yield Finding("joint-class", "warning", message, tuple(sorted(elements)))
