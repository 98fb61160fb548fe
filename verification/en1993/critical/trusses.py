"""Chords that buckle sideways together with their truss, whose webs and other chord no span's eigenproblem has."""

import numpy as np

from analysis.frame.geometry import ROUNDING
from analysis.model.frame import Frame
from verification.en1993.segment import BucklingSegment

TRUSS_SHARE = 0.85
"""By judgement: a chord is credited with this share of its truss's mode, which leaves out its bending moments."""


def chords_with_known_webs(frame: Frame) -> set[int]:
    """Those whose truss the frame's modes show rightly: no joint of a web is assumed, and no bar may go slack."""
    if any(bar.tension_only for bar in frame.bars):
        return set()
    guessed = (joint for joint in frame.joints if joint.source == "assumed" and frame.bars[joint.bar].role == "web")
    doubted = {frame.bars[joint.bar].attachments[joint.attachment].node for joint in guessed}
    chords = ((index, bar) for index, bar in enumerate(frame.bars) if bar.role == "chord")
    return {index for index, bar in chords if doubted.isdisjoint(each.node for each in bar.attachments)}


def least_torsional_force(segment: BucklingSegment) -> float:
    """G It / i0², below which a doubly symmetric member cannot buckle by twisting. Zero for any other."""
    if any(np.hypot(s.ys, s.zs) > ROUNDING for s in segment.sections):
        return 0.0
    return min(segment.G * s.It * s.A / (s.Iy + s.Iz) for s in segment.sections)
