"""Classifies joints by EN 1993-1-8 5.2, and chooses the springs with which the frame is run."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from analysis.model.frame import HELD, Frame, Joint, JointClass
from analysis.model.notes import Finding, Gap, Note
from analysis.solver import moving_bars
from verification.joints.annex import JointsAnnex
from verification.joints.connection import Connection, Rating, Reading
from verification.joints.detail import Behaviour, Detail, E
from verification.joints.settings import JointSettings
from verification.joints.sheet import Sheet
from verification.joints.springs import with_springs

_PINNED = 0.5
_RIGID_BRACED, _RIGID_SWAY, _RIGID_BASE = 8.0, 25.0, 30.0
_LEAST_BEAM_SHARE = 0.1
"""Of the column's I/L: with less, no joint of a frame that sways is rigid (figure 5.4)."""
_PINNED_STRENGTH = 0.25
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
    free = {index: rating for index, rating in ratings.items() if frame.joints[index].source == "assumed"}
    needed, notes = _keep_standing(frame, free)
    rated = {
        index: replace(connection, rating=free.get(index, ratings.get(index))) for index, connection in found.items()
    }
    for index in needed:
        gap = ("The joint is nominally pinned, but the frame stands only if it carries a moment.",)
        rated[index] = replace(rated[index], gaps=rated[index].gaps + gap)
    return rated, [*notes, *_contradictions(frame, rated)]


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


def _rate(
    frame: Frame, joint: Joint, reading: Reading, spans: dict[int, float], settings: JointSettings, annex: JointsAnnex
) -> Rating:
    behaviour = behaviour_of(reading.detail, annex)
    if behaviour is None:
        springs = (0.0, 0.0) if reading.simple else (None, None)
        return Rating(
            "pinned" if reading.simple else joint.kind, "nominally pinned" if reading.simple else None, springs
        )
    bar, stiffness = reading.end[0], behaviour.stiffness.result
    inertia, factor = frame.bars[bar].line.section.Iy, _rigid_factor(frame, joint, reading, spans[bar], settings)
    full = _plastic_moment(frame, bar)
    if reading.support:
        through = 0 < reading.support[1] < len(frame.bars[reading.support[0]].attachments) - 1
        full = min(full, _plastic_moment(frame, reading.support[0]) * (2 if through else 1))
    share = behaviour.resistance * annex.gamma_M0 / full
    strength = (
        "full-strength" if share >= 1 else "nominally pinned" if share <= _PINNED_STRENGTH else "partial-strength"
    )
    relative = stiffness / (E * inertia / spans[bar])
    hinge = share <= _PINNED_STRENGTH and behaviour.ductile and (joint.support is None or joint.kind == "pinned")
    kind: JointClass = "pinned" if hinge or relative <= _PINNED else "rigid" if relative >= factor else "semi-rigid"
    sheet = Sheet().given(I_mm4=inertia, L_mm=spans[bar], M_full_kNm=full, M_j_Rd_kNm=behaviour.resistance)
    sheet.include(behaviour.stiffness)
    sheet.let("S_relative", relative, "{S_j_ini_kNm_rad} · {L_mm} / ({E_MPa} · {I_mm4})", "5.2.2.5")
    eta = 1.0 if settings.initial else behaviour.eta
    minor = behaviour.minor_stiffness and behaviour.minor_stiffness / eta if joint.kind != "pinned" else None
    about_y = {"pinned": 0.0, "semi-rigid": stiffness / eta, "rigid": HELD}[kind]
    springs_ = _in_bar_axes(frame, joint, reading, about_y, 0.0 if kind == "pinned" else minor)
    yields = joint.kind == "pinned" and behaviour.ductile
    return Rating(kind, strength, springs_, sheet, stiffness, (stiffness / eta, minor), yields)


def _in_bar_axes(
    frame: Frame, joint: Joint, reading: Reading, major: float, minor: float | None
) -> tuple[float | None, float | None]:
    """Springs about the joint's y and z as springs about those of the bar that has the attachment."""
    about_y, about_z = np.abs(frame.bars[joint.bar].line.axes[1:] @ reading.axes[1]) > _ALIGNED
    minor = minor if reading.end[0] == joint.bar else None
    return (major, minor) if about_y else (minor, major) if about_z else (None, None)


def _keep_standing(frame: Frame, ratings: dict[int, Rating]) -> tuple[list[int], list[Note]]:
    """Takes back, in `ratings`, the releases without which the frame would stand: those about z, then those about y.

    Such a joint is run with its own stiffness, or else as it was assumed, and is checked for the moment that it gets.
    """
    released = [index for index, rating in ratings.items() if 0 in rating.springs]
    if not any(frame.joints[index].kind != "pinned" for index in released):
        return [], []
    before = moving_bars(frame)
    needed: list[int] = []
    moving: frozenset[int] = frozenset()
    for axis in (1, 0):
        moving = moving_bars(with_springs(frame, {index: rating.springs for index, rating in ratings.items()})) - before
        if not moving:
            return [], []
        needed = [
            i
            for i in released
            if frame.joints[i].kind != "pinned" and not moving.isdisjoint((frame.joints[i].bar, *frame.joints[i].to))
        ]
        for index in needed:
            springs = ratings[index].springs
            ratings[index] = replace(
                ratings[index], springs=ratings[index].elastic if axis == 0 else (springs[0], ratings[index].elastic[1])
            )
    if _feet_could_hold(frame, ratings, needed, before):
        ratings.update({index: replace(ratings[index], may_yield=True) for index in needed})
    elements = tuple(sorted({frame.bars[frame.joints[index].bar].element for index in needed}))
    message = (
        "The modelled joints of these members are nominally pinned, which leaves the frame a mechanism. They are run"
        " with what stiffness they have, or as was assumed, and checked for the moments that they then get."
    )
    reason = "It stands only by moments in joints that are nominally pinned."
    swaying = tuple(sorted({frame.bars[bar].element for bar in moving}))
    return needed, [Finding("mechanism", "warning", message, elements), Gap(reason, swaying)]


def _feet_could_hold(frame: Frame, ratings: dict[int, Rating], needed: list[int], before: frozenset[int]) -> bool:
    """Whether the frame would stand with its pins if the feet that are only assumed to be pinned were fixed."""
    feet = [i for i, joint in enumerate(frame.joints) if joint.support is not None and joint.source == "assumed"]
    fixed = {index: (HELD, HELD) for index in feet if index not in ratings}
    springs = {index: rating.springs for index, rating in ratings.items()} | dict.fromkeys(needed, (0.0, None))
    return bool(fixed) and not moving_bars(with_springs(frame, springs | fixed)) - before


def _contradictions(frame: Frame, rated: dict[int, Connection]) -> Iterator[Note]:
    """A joint that is softer than the project file says also gets a gap, in `rated`: the frame is run too stiff."""
    groups: dict[tuple[JointClass, JointClass], set[int]] = defaultdict(set)
    for index, connection in rated.items():
        joint, rating = frame.joints[index], connection.rating
        if rating and joint.source != "assumed" and rating.kind != joint.kind:
            groups[joint.kind, rating.kind].add(frame.bars[joint.bar].element)
            if _ORDER.index(rating.kind) < _ORDER.index(joint.kind) and not (joint.stiffness or HELD) <= (
                rating.stiffness or 0
            ):
                gap = f"The frame is run with this joint {joint.kind}, but its parts make it {rating.kind}."
                rated[index] = replace(connection, gaps=(*connection.gaps, gap))
    for (given, found), elements in groups.items():
        message = f"Joints of these members are set as {given}, and are run so, but their parts make them {found}."
        yield Finding("joint-class", "warning", message, tuple(sorted(elements)))
