"""Runs as the segments of a member: in the world's axes, with recognised sections."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.building import Opening, Segment
from analysis.model.section import Section
from analysis.sections import from_outline, i_section, recognise
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.solids import fused
from ifc_io.geometry.vectors import UP, Y, axes_along, transform
from ifc_io.measure.box import REMEMBERED
from ifc_io.measure.runs import SAME_SIZE, Run, fullness, sides

_LEVEL = 1e-3
"""The slope below which a member is level, or plumb."""
_STEP = 1e-3
"""The length over which one section changes into another at a step."""
_PLAIN_SHARE = 0.3
"""A member that is plain for this share of its length has its line on the plain part's centroid."""
_BRIDGE = 1e-4
"""The width of the strips that tie the parts of a compound section into one outline."""


@dataclass(frozen=True, eq=False)
class _Layout:
    """A segment in its body's axes, from the body's origin."""

    ends: Floats
    axes: Floats
    profile: tuple[tuple[float, Section], ...]
    drift: tuple[float, ...]


def segments_of(runs: tuple[Run, ...], matrix: Floats, names: tuple[str, ...]) -> tuple[Segment, ...]:
    """A member runs upwards, and a level one towards +x, or else +y. Its z axis is as near up as its section allows."""
    turn = matrix[:3, :3]
    first, last = runs[0], runs[-1]
    chord = first.axes[0] if first is last else last.point(last.end) - first.point(first.start)
    x, y, z = (turn @ chord / np.linalg.norm(chord)).tolist()
    sign = 1 if next(part for part in (z, x, y) if abs(part) > _LEVEL) > 0 else -1
    up = tuple(turn[2].round(6).tolist())
    layouts = [_layout(run, sign, up, names) for run in runs[::sign]]
    ends = [transform(matrix, layout.ends) for layout in layouts]
    return tuple(
        Segment(start, end, layout.axes @ turn.T, layout.profile, layout.drift)
        for layout, (start, end) in zip(layouts, ends, strict=True)
    )


def openings_of(run: Run, matrix: Floats) -> tuple[Opening, ...]:
    openings = []
    for hole in run.holes:
        left, bottom, right, top = hole.lost.bounds
        centre = np.array([(hole.start + hole.end) / 2, (left + right) / 2, (bottom + top) / 2]) @ run.axes
        deep = int(np.argmax(sides(hole.lost) if fullness(run.outline) < 0.5 else sides(run.outline)))
        openings.append(Opening(transform(matrix, centre), hole.end - hole.start, float(sides(hole.lost)[deep])))
    return tuple(openings)


@lru_cache(REMEMBERED)
def _layout(run: Run, sign: int, up: tuple[float, ...], names: tuple[str, ...]) -> _Layout:
    x = sign * run.axes[0]
    upright = abs(x @ up) > 1 - _LEVEL**2
    # A square or round column has its depth where the file has: along its own z, or along y if it runs along z.
    own_depth = Y if abs(x[2]) > math.sqrt(0.5) else UP
    axes = axes_along(x, own_depth if upright else np.array(up))
    section, turn = _recognised(run.outline, _projection(run, axes), names)
    cos, sin = math.cos(turn), math.sin(turn)
    axes = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ axes
    ends = np.array([run.point(run.start), run.point(run.end)])[::sign]
    if run.stations and section.shape == "other" and (core := _core(run)):
        return _layout(replace(run, outline=core, stations=()), sign, up, names)
    if run.stations:
        return _varying(run, sign, axes, section)
    return _Layout(ends, axes, ((0.0, section),), ())


def _core(run: Run) -> BaseGeometry | None:
    """A standard section that runs through all the others, which are then that section with plates added."""
    least = min((outline for _, outline in run.stations), key=lambda outline: outline.area)
    inside = all(outline.buffer(_STEP).covers(least) for _, outline in run.stations)
    return least if inside and recognise(_in_one_piece(least))[0].shape != "other" else None


def _projection(run: Run, axes: Floats) -> tuple[float, ...]:
    """Shapely's coefficients from the run's plane to the y and z of `axes`."""
    return (*((axes[1:] @ run.axes[1:].T).round(9) + 0.0).ravel().tolist(), 0.0, 0.0)


@lru_cache(REMEMBERED)
def _recognised(outline: BaseGeometry, projection: tuple[float, ...], names: tuple[str, ...]) -> tuple[Section, float]:
    return recognise(_in_one_piece(affinity.affine_transform(outline, projection)), names)


def _in_one_piece(outline: BaseGeometry) -> Polygon:
    """Two angles back to back, say, act as one section, and one outline must then hold them both."""
    whole, *others = polygons_of(outline)
    for part in others:
        bridge = shapely.shortest_line(whole, part).buffer(_BRIDGE, cap_style="square")
        whole = polygons_of(fused([whole, part, bridge], _BRIDGE / 10))[0]
    return whole


def _varying(run: Run, sign: int, axes: Floats, plain: Section) -> _Layout:
    projection = _projection(run, axes)
    stations = _spaced([(sign * x, outline) for x, outline in run.stations[::sign]])
    along = np.array([x for x, _ in stations])
    outlines = [_in_one_piece(affinity.affine_transform(outline, projection)) for _, outline in stations]
    sections = [
        plain if drawn is run.outline else _like(plain, outline)
        for (_, drawn), outline in zip(stations, outlines, strict=True)
    ]
    levels = np.array([o.bounds[3] - s.outline.bounds[3] for o, s in zip(outlines, sections, strict=True)])
    centres = np.column_stack([along, [outline.centroid.x for outline in outlines], levels])
    is_plain = np.array([section is plain for section in sections])
    ends = centres[[0, -1]]
    if np.diff(along)[is_plain[:-1] & is_plain[1:]].sum() > _PLAIN_SHARE * run.length:
        ends[:, 1:] = centres[np.argmax(is_plain), 1:]
    line = ends[1] - ends[0]
    length = float(np.linalg.norm(line))
    shares = (along - along[0]) / line[0]
    drift = levels - ends[0, 2] - shares * line[2]
    profile = tuple(zip((shares * length).tolist(), sections, strict=True))
    return _Layout(ends @ axes, axes_along(line / length @ axes, axes[2]), profile, tuple(drift.round(6).tolist()))


def _spaced(stations: list[tuple[float, BaseGeometry]]) -> list[tuple[float, BaseGeometry]]:
    """With one station where two give the same section at one place, and a short gap where the section steps."""
    spaced = stations[:1]
    for x, outline in stations[1:]:
        before, other = spaced[-1]
        if x - before > _STEP:
            spaced.append((x, outline))
        elif np.abs(sides(outline) - sides(other)).max() > 5 * _STEP or abs(outline.area / other.area - 1) > 0.02:
            spaced.append((before + _STEP, outline))
    return [*spaced[:-1], (max(stations[-1][0], spaced[-2][0] + _STEP), spaced[-1][1])]


def _like(plain: Section, outline: Polygon) -> Section:
    """The section at another station, in the same axes. The middle flange of a haunched I is left out."""
    section, turn = recognise(outline)
    if section.shape == plain.shape and abs(turn) < _LEVEL:
        return section
    width, depth = sides(outline).round(4).tolist()
    if plain.shape == "I" and depth > plain.h:
        top, bottom = (flange_of(outline, sign) for sign in (1, -1))
        if min(top[0], bottom[0]) > 2 * plain.tw and max(top[0], bottom[0]) <= width + _STEP:
            section = i_section(depth, top[0], plain.tw, top[1], plain.r, b2=bottom[0], tf2=bottom[1])
            if (1 + SAME_SIZE) * outline.area > section.A:
                return section
    return from_outline(affinity.translate(outline, -outline.centroid.x, -outline.centroid.y))


def flange_of(outline: Polygon, sign: int) -> tuple[float, float]:
    """The width and thickness of the top (+1) or bottom (-1) flange of an I."""
    left, bottom, right, top = outline.bounds
    face = (top if sign > 0 else bottom) - sign * _STEP
    start, _, end, _ = outline.intersection(shapely.LineString([(left, face), (right, face)])).bounds
    outstand = start + (end - start) / 5
    across = shapely.get_parts(outline.intersection(shapely.LineString([(outstand, bottom), (outstand, top)])))
    return round(end - start, 4), round(max(across, key=lambda part: sign * part.centroid.y).length, 4)
