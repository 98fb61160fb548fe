"""The frame with its assumed joints the other way, to see on which assumptions the verdict depends."""

from collections.abc import Iterable
from dataclasses import replace

from analysis.derivation.releases.details import PINS
from analysis.frame.families import BEAMS
from analysis.model.frame import HELD, Frame, Joint, JointClass
from analysis.solver import moving_bars
from verification.joints.springs import with_springs

_ATTEMPTS = 3
"""Each solves the frame: with all joints pinned, then without those of columns, then without the others that move."""


def alternative_frames(frame: Frame) -> tuple[Frame, ...]:
    """One frame with the assumed pins rigid, and one with as many of the assumed rigid joints pinned as it stands.

    Only joints between columns, beams and rafters, and column bases, are in doubt: a brace, a purlin or a cast joint
    has no other plausible class.
    """
    doubtful = [index for index, joint in enumerate(frame.joints) if _in_doubt(frame, joint)]
    pins = [index for index in doubtful if frame.joints[index].kind == "pinned"]
    released = _releasable(frame, [index for index in doubtful if frame.joints[index].kind == "rigid"])
    changes: tuple[tuple[list[int], JointClass], ...] = ((pins, "rigid"), (released, "pinned"))
    return tuple(_changed(frame, joints, kind) for joints, kind in changes if joints)


def _in_doubt(frame: Frame, joint: Joint) -> bool:
    bars = [frame.bars[bar] for bar in (joint.bar, *joint.to[:1])]
    cast = all(bar.material.kind == "concrete" and not bar.material.precast for bar in bars)
    if (
        joint.source != "assumed"
        or joint.rule in PINS
        or cast
        or any(bar.role not in ("column", *BEAMS) for bar in bars)
    ):
        return False
    columns = sum(bar.role == "column" for bar in bars)
    return columns == 1 or (all(bar.role == "rafter" for bar in bars) and joint.support is None)


def _changed(frame: Frame, joints: Iterable[int], kind: JointClass) -> Frame:
    springs = dict.fromkeys(joints, (HELD if kind == "rigid" else 0.0, None))
    changed = (replace(joint, kind=kind) if index in springs else joint for index, joint in enumerate(frame.joints))
    return replace(with_springs(frame, springs), joints=tuple(changed))


def _releasable(frame: Frame, joints: list[int]) -> list[int]:
    """Those of the joints that can be pinned together. Where a mechanism forms, columns' joints are kept first."""
    before = moving_bars(frame) if joints else frozenset[int]()
    for _ in range(_ATTEMPTS):
        moving = moving_bars(_changed(frame, joints, "pinned")) - before if joints else None
        if not moving:
            return joints
        bars = {index: (frame.joints[index].bar, *frame.joints[index].to) for index in joints}
        involved = {index for index in joints if not moving.isdisjoint(bars[index])}
        at_columns = {index for index in involved if any(frame.bars[bar].role == "column" for bar in bars[index])}
        joints = [index for index in joints if index not in (at_columns or involved)]
    return []
