"""Moves the forces of the bars to the faces of their joints."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Frame
from verification.checks import Solved
from verification.joints.connection import Connections, Reading
from verification.joints.forces import End, end_forces
from verification.joints.sheet import Loading

_FACING = -0.9
_ACROSS = -0.5
_SUPPORTS_AT_ONCE = 256


def loadings(
    solved: Solved, connections: Connections, combinations: Ints, names: tuple[str, ...]
) -> dict[int, Loading]:
    """The loading of each joint that has a reading, by its index."""
    frame = solved.frame
    readings = {index: item.reading for index, item in connections.joints.items() if item.reading}
    pinned = {index: _turns_freely(frame, index, reading) for index, reading in readings.items()}
    facing = _unread_across(frame, readings)
    checked, readings = readings, facing | readings
    indices = list(readings)
    forces: dict[int, Floats] = {}
    for chosen, batch in end_forces(frame, solved.response, [readings[index].end for index in indices], combinations):
        for position, found in zip(chosen.tolist(), batch, strict=True):
            index = indices[position]
            forces[index] = _at_face(frame, readings[index], found, pinned=pinned.get(index, False))
    on: dict[End | None, list[int]] = defaultdict(list)
    for index, reading in readings.items():
        on[reading.support].append(index)
    stresses = _support_stresses(solved, [end for end in on if end], combinations)
    loaded = {}
    for index, reading in checked.items():
        across = [other for other in on[reading.support] if readings[other].axes[0] @ reading.axes[0] < _FACING]
        opposite = _mirrored(forces[across[0]], readings[across[0]], reading) if reading.support and across else None
        position = frame.bars[reading.end[0]].attachments[reading.end[1]].at
        stress = stresses[reading.support] if reading.support else 0.0
        loaded[index] = Loading(forces[index], names, position, pinned[index], opposite, stress)
    return loaded


def _unread_across(frame: Frame, readings: dict[int, Reading]) -> dict[int, Reading]:
    """A mirror image for each unchecked moment joint that faces a checked one, since both shear the same panel."""
    checked = {reading.support: reading for reading in readings.values() if reading.support and not reading.simple}
    at_node = {frame.bars[bar].attachments[at].node: reading for (bar, at), reading in checked.items()}
    found = {}
    for index, joint in enumerate(frame.joints):
        bar = frame.bars[joint.bar]
        tie = bar.attachments[joint.attachment]
        reading = at_node.get(tie.node)
        inward = bar.line.axes[0] * (-1 if joint.attachment else 1)
        end = joint.bar, joint.attachment
        if reading and index not in readings and tie.springs[4] and inward @ reading.axes[0] < _ACROSS:
            origin, axes = 2 * frame.nodes[tie.node] - reading.origin, reading.axes * np.array([[-1], [-1], [1]])
            found[index] = replace(reading, end=end, origin=origin, axes=axes)
    return {index: reading for index, reading in found.items() if reading.end != reading.support}


def _turns_freely(frame: Frame, index: int, reading: Reading) -> bool:
    """Whether the frame was run with no spring about the joint's y."""
    joint = frame.joints[index]
    bar = frame.bars[joint.bar]
    axes, springs = bar.line.axes, bar.attachments[joint.attachment].springs
    if joint.support is not None:
        axes, springs = frame.supports[joint.support].axes, frame.supports[joint.support].springs
    return springs[3 + int(np.argmax(np.abs(axes @ reading.axes[1])))] == 0


def _at_face(frame: Frame, reading: Reading, forces: Floats, *, pinned: bool) -> Floats:
    """The bar's pull on the joint. A pinned joint's hinge is taken to lie in its face, so it gains no moment."""
    bar = frame.bars[reading.end[0]]
    turn = reading.axes @ bar.line.axes.T * (-1 if reading.end[1] == len(bar.attachments) - 1 else 1)
    force, moment = forces[:, :3] @ turn.T, forces[:, 3:] @ turn.T
    if not pinned:
        point = bar.line.start + bar.attachments[reading.end[1]].at * bar.line.axes[0]
        moment[:, 1] += np.cross(reading.axes @ (point - reading.origin), force)[:, 1]
    return np.hstack([force, moment])


def _mirrored(forces: Floats, theirs: Reading, ours: Reading) -> Floats:
    """The forces of the joint across the support, signed so that equal ones balance."""
    upright = np.sign(theirs.axes[2] @ ours.axes[2])
    return np.asarray(forces * (1, 1, upright, 1, upright, -upright))


def _support_stresses(solved: Solved, ends: list[End], combinations: Ints) -> dict[End, float]:
    """The largest compression at the root of each supporting web, for kwc of 6.2.6.2(2)."""
    response, stresses = solved.response, {}
    for start in range(0, len(ends), _SUPPORTS_AT_ONCE):
        batch = ends[start : start + _SUPPORTS_AT_ONCE]
        bars = np.array([bar for bar, _ in batch], dtype=np.intp)
        counts = response.first[bars + 1] - response.first[bars]
        for end, forces in zip(
            batch, np.split(response.forces(bars, combinations), np.cumsum(counts)[:-1], axis=1), strict=True
        ):
            bar = solved.frame.bars[end[0]]
            section = bar.line.section
            distance = np.abs(
                response.x[response.first[end[0]] : response.first[end[0] + 1]] - bar.attachments[end[1]].at
            )
            near = np.nan_to_num(forces[:, np.isclose(distance, distance.min())])
            root = section.h / 2 - section.tf - section.r
            stress = -near[..., 0] / section.A + np.abs(near[..., 4]) * root / section.Iy
            stresses[end] = float(np.clip(stress.max(), 0, bar.material.strength))
    return stresses
