"""Concrete beams that Revit has exported without the part that they share with their slab."""

import re
from dataclasses import replace

import numpy as np
import shapely

from analysis.frame.geometry import PARALLEL_MAX_DEG, cos_deg, sin_deg
from analysis.model.building import Panel, Segment
from analysis.sections import rectangle
from ifc_io.context.scene import Revisions, Scene
from ifc_io.geometry.vectors import UP, axes_along

_PAIR = re.compile(r"(\d+(?:\.\d+)?) ?(?:mm)? ?[x×*] ?(\d+(?:\.\d+)?)", re.IGNORECASE)
_UNITS_M = (1e-3, 1e-2, 1.0)
"""A name may give its sizes in millimetres, centimetres or metres."""
_FIT_M, _TOPPING_M = 0.012, 0.06
"""A size in a type's name may be rounded by the first. The slab's top may be off the beam's by a topping."""
_CUT_RATIO, _LEVEL_DEG = 1.03, 0.6
"""A named rectangle under this times the drawn area differs only by chamfers. A beam may fall by 1 in 100."""


def beams_cut_by_slabs(scene: Scene) -> Revisions:
    """Only where the name gives the full rectangle, and a cast slab fills exactly what is missing from it."""
    for member in scene.members("concrete"):
        segment, index = member.segments[0], member.element
        if len(member.segments) > 1 or len(segment.profile) > 1 or abs(segment.axes[0, 2]) > sin_deg(_LEVEL_DEG):
            continue
        sizes = _PAIR.findall(scene.products[index].text)
        full = None if member.material.precast or not sizes else _full(segment, sizes)
        if full and any(_fills(panel, full) for o in scene.near(index, _FIT_M) for panel in scene.readings[o].panels):
            reading = scene.readings[index]
            yield index, replace(reading.with_member(segments=(full,)), remarks=(*reading.remarks, "beam-cut-by-slab"))


def _full(segment: Segment, sizes: list[tuple[str, str]]) -> Segment | None:
    """The named rectangle that stands on the drawn section's soffit, if it is as wide and larger."""
    axes = axes_along(segment.axes[0], UP)
    corners = shapely.get_coordinates(segment.section.outline) @ segment.axes[1:] @ axes[1:].T
    low, (width, depth) = corners.min(axis=0), np.ptp(corners, axis=0)
    named = [(float(a) * unit, float(b) * unit) for pair in sizes for a, b in (pair, pair[::-1]) for unit in _UNITS_M]
    height = next((h for b, h in named if abs(b - width) < _FIT_M and h > depth - _FIT_M), None)
    if height is None or width * height < _CUT_RATIO * segment.section.A:
        return None
    shift = (low + np.array([width, height]) / 2) @ axes[1:]
    section = rectangle(round(max(width, height), 4), round(min(width, height), 4))
    turned = axes if height >= width else axes_along(axes[0], axes[1])
    return Segment(segment.start + shift, segment.end + shift, turned, ((0.0, section),))


def _fills(panel: Panel, beam: Segment) -> bool:
    section = beam.section
    top = beam.start[2] + (section.h if beam.axes[2, 2] > abs(beam.axes[1, 2]) else section.b) / 2
    cast_slab = panel.kind in ("slab", "roof") and panel.span is None and panel.axes[2, 2] > cos_deg(PARALLEL_MAX_DEG)
    flush = abs(panel.origin[2] + panel.thickness / 2 - top) < _TOPPING_M
    return bool(cast_slab and flush)
