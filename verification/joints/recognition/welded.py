"""Reads a member that is welded straight to a flange."""

import math

import numpy as np

from analysis.frame.geometry import sin_deg
from verification.joints.connection import PlacedDetail
from verification.joints.kinds.welded import WeldedBeam, WeldedBrace
from verification.joints.recognition.bodies import MemberPiece
from verification.joints.recognition.flanges import faces_flange, measure_beam, measure_column
from verification.joints.recognition.zone import Axes, JointZone, NotCovered, rounded
from verification.joints.tolerances import parallel, perpendicular

_LEAST_ANGLE_DEG = 14.5
"""By judgement: a member that meets a flange at less, 1 in 4, runs along it."""
_FITTED_M = 0.015
"""How far a member's end may lie from the flange to which it is welded: exporters leave a gap for the weld."""


def flange_axes(zone: JointZone, support: MemberPiece) -> Axes | None:
    """From the point where the member's line meets the nearer flange of an I section, if it does."""
    end, inward = zone.piece.end_near(zone.point)
    section, drift = support.section_near(zone.point)
    side = float(inward @ support.line.axes[2])
    if section.shape != "I" or abs(side) < sin_deg(_LEAST_ANGLE_DEG):
        return None
    level = drift + section.outline.bounds[3 if side > 0 else 1]
    origin = end + inward * (level - support.local(end)[2]) / side
    towards_y = support.line.axes[1] * (1 if support.line.axes[1] @ zone.piece.line.axes[1] >= 0 else -1)
    axes = Axes.of(origin, support.line.axes[2] * np.sign(side), towards_y)
    return axes if faces_flange(support, axes) and perpendicular(inward, axes.rows[1]) else None


def read_welded(zone: JointZone, *, described: bool = False) -> PlacedDetail:
    """A member that is only `described` as welded need not be cut to fit."""
    end, inward = zone.piece.end_near(zone.point)
    for support in zone.adjoining:
        axes = flange_axes(zone, support)
        if axes and (described or abs(axes.local(end)[0]) <= _FITTED_M):
            break
    else:
        raise NotCovered("it is neither bolted, nor fitted to the flange of an I section")
    column, stiffeners = measure_column(zone, support, axes)
    section = zone.piece.line.section
    if section.shape == "I":
        detail: WeldedBeam | WeldedBrace = WeldedBeam(measure_beam(zone, zone.piece, axes), column)
    elif section.shape == "rhs" and any(parallel(axis, axes.rows[1]) for axis in zone.piece.line.axes[1:]):
        tubes = (other for other in zone.adjoining if other is not support and other.line.section.shape == "rhs")
        if any(perpendicular(tube.line.axes[0], axes.rows[1]) for tube in tubes):
            raise NotCovered("several braces meet in it")
        upright = parallel(zone.piece.line.axes[1], axes.rows[1])
        depth, width = (section.h, section.b) if upright else (section.b, section.h)
        angle = rounded(math.asin(min(float(inward @ axes.rows[0]), 1)))
        detail = WeldedBrace(section, zone.wall(zone.piece, section.tw), depth, width, angle, column, zone.throat)
    else:
        raise NotCovered("the member is neither an I section nor a rectangular tube")
    return PlacedDetail(detail, zone.end, axes.origin, axes.rows, zone.adjoining[support], frozenset(stiffeners))
