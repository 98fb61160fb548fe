"""Classifies joints by EN 1993-1-8 5.2, and chooses the springs with which the frame is run."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.model.frame import HELD, Bar, Frame, Joint, JointClass
from analysis.model.notes import Finding, Note
from verification.joints.annex import JointsAnnex
from verification.joints.connection import Connection, JointClassification, PlacedDetail
from verification.joints.detail import Behaviour, Detail, E
from verification.joints.mechanisms import prevent_mechanisms
from verification.joints.settings import JointSettings
from verification.joints.tolerances import SAME_AXIS_MAX_ANGLE_DEG
from verification.sheets import Term, found, given, givens, let, minimum

_PINNED, _RIGID_BRACED, _RIGID_SWAY, _RIGID_BASE = 0.5, 8.0, 25.0, 30.0
"""The bounds of Sj,ini in EI/L: figure 5.4, and (5.2d) for a column base."""
_LEAST_BEAM_SHARE = 0.1
"""Of the column's I/L: with less, no joint of a frame that sways is rigid (figure 5.4)."""
_PINNED_STRENGTH = 0.25
"""Of full strength: a joint with no more is nominally pinned, 5.2.3.2(3)."""
_PIN = "nominally pinned"
_ORDER: tuple[JointClass, ...] = ("pinned", "semi-rigid", "rigid")


@lru_cache(4096)
def behaviour_of(detail: Detail, annex: JointsAnnex) -> Behaviour | None:
    return detail.behaviour(annex)


def classify(
    frame: Frame, recognised: Mapping[int, Connection], settings: JointSettings, annex: JointsAnnex
) -> tuple[dict[int, Connection], list[Note]]:
    """The connections with their classes, and the findings on joints that contradict the project or the frame."""
    spans = _spans(frame) if recognised else {}
    classes = {
        index: _classify(frame, frame.joints[index], placed, spans[placed.end[0]], settings, annex)
        for index, connection in recognised.items()
        if (placed := connection.placed)
    }
    assumed = {index: classed for index, classed in classes.items() if frame.joints[index].source == "assumed"}
    stable = prevent_mechanisms(frame, assumed)
    classes |= stable.classes
    connections = {}
    for index, connection in recognised.items():
        unverified = connection.unverified + _too_stiff(frame.joints[index], classes.get(index))
        if index in stable.needed:
            unverified += ("The frame is stable only if the joint carries a moment where it is nominally pinned.",)
        connections[index] = replace(connection, classed=classes.get(index), unverified=unverified)
    return connections, [*stable.notes, *_contradictions(frame, classes)]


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


def _plastic_moment(bar: Bar, annex: JointsAnnex) -> Term:
    W_pl, f_y = givens(W_pl_mm3=bar.line.section.Wpl_y, f_y_MPa=bar.material.strength)
    return W_pl * f_y / given("gamma_M0", annex.gamma_M0)


def _rigid_factor(frame: Frame, joint: Joint, placed: PlacedDetail, span: float, settings: JointSettings) -> float:
    if joint.support is not None:
        return _RIGID_BASE
    if settings.braced:
        return _RIGID_BRACED
    beam, support = frame.bars[placed.end[0]], frame.bars[placed.support[0] if placed.support else joint.bar]
    slender = beam.line.section.Iy / span < _LEAST_BEAM_SHARE * support.line.section.Iy / support.line.length
    return HELD if slender and support.role == "column" else _RIGID_SWAY


def _full_strength(frame: Frame, placed: PlacedDetail, annex: JointsAnnex) -> Term:
    """The moment of figure 5.5: that of the beam, or of the column on one or both sides of the joint."""
    own = _plastic_moment(frame.bars[placed.end[0]], annex)
    if placed.support is None:
        return own
    support = frame.bars[placed.support[0]]
    column = _plastic_moment(support, annex).tagged("col")
    return minimum(own, 2 * column if 0 < placed.support[1] < len(support.attachments) - 1 else column)


def _classify(
    frame: Frame, joint: Joint, placed: PlacedDetail, span: float, settings: JointSettings, annex: JointsAnnex
) -> JointClassification:
    """A weak joint that yields is a pin whatever its stiffness (5.2.3.2), unless it is a base that is to be fixed."""
    behaviour = behaviour_of(placed.detail, annex)
    if behaviour is None:
        if placed.simple:
            return JointClassification("pinned", _PIN, _in_bar_axes(frame, joint, placed, 0.0, 0.0))
        return JointClassification(joint.kind, None, (None, None))
    bar, S_j_ini = placed.end[0], behaviour.stiffness
    I_b, L_b = givens(I_mm4=frame.bars[bar].line.section.Iy, L_mm=span)
    M_j_Rd = found("M_j_Rd_kNm", behaviour.resistance, "from the components, under a moment on one side alone", "6.2")
    k_b = let("k_b", S_j_ini * L_b / (E * I_b), "5.2.2.5")
    k_M = let("k_M", M_j_Rd / let("M_full_kNm", _full_strength(frame, placed, annex), "figure 5.5"), "5.2.3")
    strength = "full-strength" if k_M >= 1 else _PIN if k_M <= _PINNED_STRENGTH else "partial-strength"
    hinge = strength == _PIN and behaviour.ductile and (joint.support is None or joint.kind == "pinned")
    rigid = k_b >= _rigid_factor(frame, joint, placed, span, settings)
    kind: JointClass = "pinned" if hinge or k_b <= _PINNED else "rigid" if rigid else "semi-rigid"
    springs = _springs(frame, joint, behaviour, kind, 1.0 if settings.initial else behaviour.eta)
    yields = joint.kind == "pinned" and behaviour.ductile
    in_bar_axes = _in_bar_axes(frame, joint, placed, *springs)
    return JointClassification(kind, strength, in_bar_axes, k_M.beside(k_b), float(S_j_ini), yields)


def _springs(
    frame: Frame, joint: Joint, behaviour: Behaviour, kind: JointClass, eta: float
) -> tuple[float, float | None]:
    """About the joint's y and z.

    A base's stiffness is that with an anchor in tension, far below what it has while it is pressed down. Where that
    is no more than a pin's, the base is released, and the mechanism reported, rather than the column found to buckle.
    """
    if kind == "pinned":
        return 0.0, 0.0
    major = HELD if kind == "rigid" else float(behaviour.stiffness) / eta
    if behaviour.minor_stiffness is None or joint.kind == "pinned":
        return major, None
    line, minor = frame.bars[joint.bar].line, behaviour.minor_stiffness / eta
    least = _PINNED * float(E) / line.length
    return major if major > least * line.section.Iy else 0.0, minor if minor > least * line.section.Iz else 0.0


def _in_bar_axes(
    frame: Frame, joint: Joint, placed: PlacedDetail, major: float, minor: float | None
) -> tuple[float | None, float | None]:
    """Springs about the joint's y and z as springs about those of the bar that has the attachment."""
    about_y, about_z = np.abs(frame.bars[joint.bar].line.axes[1:] @ placed.axes[1]) > cos_deg(SAME_AXIS_MAX_ANGLE_DEG)
    minor = minor if placed.end[0] == joint.bar else None
    if about_z:
        return minor, major
    return (major, minor) if about_y or placed.end[0] == joint.bar else (None, None)


def _too_stiff(joint: Joint, classed: JointClassification | None) -> tuple[str, ...]:
    """The reason why it cannot pass, where a joint is set stiffer than its parts make it."""
    if classed is None or joint.source == "assumed" or _ORDER.index(classed.kind) >= _ORDER.index(joint.kind):
        return ()
    if joint.stiffness and classed.stiffness and joint.stiffness <= classed.stiffness:
        return ()
    return (f"The frame is run with this joint {joint.kind}, but its parts make it {classed.kind}.",)


def _contradictions(frame: Frame, classes: Mapping[int, JointClassification]) -> Iterator[Note]:
    groups: dict[tuple[JointClass, JointClass], set[int]] = defaultdict(set)
    for index, classed in classes.items():
        joint = frame.joints[index]
        if joint.source != "assumed" and classed.kind != joint.kind:
            groups[joint.kind, classed.kind].add(frame.bars[joint.bar].element)
    for (stated, actual), elements in groups.items():
        message = f"Joints of these members are set as {stated}, and are run so, but their parts make them {actual}."
        yield Finding("joint-class", "warning", message, tuple(sorted(elements)))
