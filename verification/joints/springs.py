"""Puts the joints' stiffness into the frame."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Floats
from analysis.model.frame import Frame, JointSource, Springs, Support
from analysis.model.notes import Assumption, Note
from verification.joints.connection import Connections
from verification.joints.tolerances import COPLANAR_MAX_ANGLE_DEG


def with_springs(frame: Frame, springs: Mapping[int, tuple[float | None, float | None]]) -> Frame:
    """The frame with new springs about the y and z of these joints' bars; None leaves one as it is."""
    bars, supports = list(frame.bars), list(frame.supports)
    for index, (about_y, about_z) in springs.items():
        joint = frame.joints[index]
        bar = bars[joint.bar]
        if joint.support is not None:
            support = _turned(supports[joint.support], bar.line.axes[1], about_y)
            supports[joint.support] = _turned(support, bar.line.axes[2], about_z)
        else:
            attachments = list(bar.attachments)
            old = attachments[joint.attachment]
            attachments[joint.attachment] = replace(old, springs=_set(_set(old.springs, 4, about_y), 5, about_z))
            bars[joint.bar] = replace(bar, attachments=tuple(attachments))
    return replace(frame, bars=tuple(bars), supports=tuple(supports))


def _set(springs: Springs, index: int, value: float | None) -> Springs:
    x, y, z, rx, ry, rz = (value if place == index and value is not None else old for place, old in enumerate(springs))
    return x, y, z, rx, ry, rz


def _turned(support: Support, axis: Floats, spring: float | None) -> Support:
    """The support with `spring` about `axis`. Its own axes turn to meet that one, if it holds all translations."""
    if spring is None:
        return support
    nearest = int(np.argmax(np.abs(support.axes @ axis)))
    axes = support.axes
    if abs(axes[nearest] @ axis) < cos_deg(COPLANAR_MAX_ANGLE_DEG) and np.isinf(support.springs[:3]).all():
        axes = axes.copy()
        axes[nearest] = axis * np.sign(axes[nearest] @ axis)
        following = axes[nearest - 2] - (axes[nearest - 2] @ axis) * axis
        axes[nearest - 2] = following / np.linalg.norm(following)
        axes[nearest - 1] = np.cross(axes[nearest], axes[nearest - 2])
    return replace(support, axes=axes, springs=_set(support.springs, 3 + nearest, spring))


def stiffened(frame: Frame, connections: Connections) -> Frame:
    """The frame with the class and the springs of its modelled joints. A joint that was set keeps its own."""
    joints, springs = list(frame.joints), {}
    for index, connection in connections.joints.items():
        classed = connection.classed
        joints[index] = replace(joints[index], detail="checked" if classed and connection.placed else "parts")
        if classed and joints[index].source == "assumed":
            source: JointSource = "project" if connection.described else "modelled"
            joints[index] = replace(joints[index], kind=classed.kind, source=source, stiffness=classed.stiffness)
            springs[index] = classed.springs
    if not springs:
        return replace(frame, joints=tuple(joints))
    assumed = {frame.bars[joint.bar].element for joint in joints if joint.source == "assumed" and joint.to}
    settled = {frame.bars[joints[index].bar].element for index in springs} - assumed
    notes = tuple(without_assumptions(frame.notes, settled))
    return replace(with_springs(frame, springs), joints=tuple(joints), notes=notes)


def without_assumptions(notes: Iterable[Note], settled: set[int], table: str = "joint") -> Iterator[Note]:
    """Takes the `settled` members out of the assumptions that such a table of the project file would override."""
    for note in notes:
        if not (isinstance(note, Assumption) and note.override.startswith(f"[[{table}]]") and note.elements):
            yield note
        elif left := tuple(element for element in note.elements if element not in settled):
            yield replace(note, elements=left)
