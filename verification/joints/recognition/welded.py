"""Reads a member that is welded straight to a flange."""

import math

import numpy as np

from verification.joints.connection import Reading
from verification.joints.kinds.welded import WeldedBeam, WeldedBrace
from verification.joints.recognition.bodies import Piece, parallel, square
from verification.joints.recognition.flanges import faces_flange, measure_beam, measure_column
from verification.joints.recognition.site import Axes, NotCovered, Site, tidy

_FLATTEST = 0.25
_FITTED = 0.015
"""How far a member's end may lie from the flange to which it is welded."""


def flange_axes(site: Site, support: Piece) -> Axes | None:
    """From the point where the member's line meets the nearer flange of an I section, if it does."""
    end, inward = site.piece.end_near(site.point)
    section, drift = support.section_near(site.point)
    side = float(inward @ support.line.axes[2])
    if section.shape != "I" or abs(side) < _FLATTEST:
        return None
    level = drift + section.outline.bounds[3 if side > 0 else 1]
    origin = end + inward * (level - support.local(end)[2]) / side
    towards_y = support.line.axes[1] * (1 if support.line.axes[1] @ site.piece.line.axes[1] >= 0 else -1)
    axes = Axes.of(origin, support.line.axes[2] * np.sign(side), towards_y)
    return axes if faces_flange(support, axes) and square(inward, axes.rows[1]) else None


def read_welded(site: Site, *, described: bool = False) -> Reading:
    """A member that is only `described` as welded need not be cut to fit."""
    end, inward = site.piece.end_near(site.point)
    for support in site.partners:
        axes = flange_axes(site, support)
        if axes and (described or abs(axes.local(end)[0]) <= _FITTED):
            break
    else:
        raise NotCovered("it is neither bolted, nor fitted to the flange of an I section")
    column, stiffeners = measure_column(site, support, axes)
    section = site.piece.line.section
    if section.shape == "I":
        detail: WeldedBeam | WeldedBrace = WeldedBeam(measure_beam(site, site.piece, axes), column)
    elif section.shape == "rhs" and any(parallel(axis, axes.rows[1]) for axis in site.piece.line.axes[1:]):
        if any(
            other is not support and square(other.line.axes[0], axes.rows[1]) and other.line.section.shape == "rhs"
            for other in site.partners
        ):
            raise NotCovered("several braces meet in it")
        upright = parallel(site.piece.line.axes[1], axes.rows[1])
        depth, width = (section.h, section.b) if upright else (section.b, section.h)
        angle = tidy(math.asin(min(float(inward @ axes.rows[0]), 1)))
        detail = WeldedBrace(section, site.wall(site.piece, section.tw), depth, width, angle, column, site.throat)
    else:
        raise NotCovered("the member is neither an I section nor a rectangular tube")
    return Reading(detail, site.end, axes.origin, axes.rows, site.partners[support], frozenset(stiffeners))
