"""Straight parts as the segments of a member: in the world's axes, with recognised sections."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from analysis.frame.geometry import cos_deg, sin_deg
from analysis.model.arrays import Floats
from analysis.model.building import Segment
from analysis.model.section import Section
from analysis.sections import from_outline, i_section, recognise
from analysis.sections.pairs import recognise_chords
from analysis.sections.tapers import haunched
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.solids import fused
from ifc_io.geometry.vectors import UP, Y, axes_along, transform, turned_about_x
from ifc_io.measure.box import CACHED_BODIES
from ifc_io.measure.straight import SAME_SIZE_SHARE, Station, StraightPart, sides
from ifc_io.tolerances import PLUMB_DEG, STEP_M

_VERTICAL_DEG = 0.08
"""A member that leans less has no upper side to speak of, so its z axis is that of its own profile."""
FLANGE_RATIO = 2.0
"""A flange is more than this many times as wide as the web is thick."""
_PLAIN_SHARE = 0.3
"""A member that is plain for this share of its length has its line on the plain part's centroid."""
_SMALLEST_STEP_M = 0.005
"""Sections at one station whose sides differ by less are one section, cut twice."""
_BRIDGE_M = 1e-4
"""The width of the strips that tie the parts of a compound section into one outline: too thin to add to it."""


def segments_of(parts: tuple[StraightPart, ...], matrix: Floats, names: tuple[str, ...]) -> tuple[Segment, ...]:
    """A member runs upwards, and a level one towards +x, or else +y. Its z axis is as near up as its section allows."""
    turn = matrix[:3, :3]
    first, last = parts[0], parts[-1]
    chord = first.axes[0] if first is last else last.point(last.end) - first.point(first.start)
    x, y, z = (turn @ chord / np.linalg.norm(chord)).tolist()
    sign = 1 if next(cosine for cosine in (z, x, y) if abs(cosine) > sin_deg(PLUMB_DEG)) > 0 else -1
    up = tuple(turn[2].round(6).tolist())
    local = [_local_segment(part, sign, up, names) for part in parts[::sign]]
    return tuple(
        replace(s, start=transform(matrix, s.start), end=transform(matrix, s.end), axes=s.axes @ turn.T) for s in local
    )


@lru_cache(CACHED_BODIES)
def _local_segment(part: StraightPart, sign: int, up: tuple[float, ...], names: tuple[str, ...]) -> Segment:
    """In the body's axes, from its origin."""
    x = sign * part.axes[0]
    plumb = abs(x @ up) > cos_deg(_VERTICAL_DEG)
    # A square or round column has its depth where the file has: along its own z, or along y if it runs along z.
    own_depth = Y if abs(x[2]) > cos_deg(45) else UP
    axes = axes_along(x, own_depth if plumb else np.array(up))
    section, turn = _recognised(part.outline, _projection(part, axes), names)
    axes = turned_about_x(axes, turn)
    if part.stations and (section.shape == "other" or section.chords) and (base := _base_section(part)):
        return _local_segment(replace(part, outline=base, stations=()), sign, up, names)
    if part.stations:
        return _varying(part, sign, axes, section)
    start, end = [part.point(part.start), part.point(part.end)][::sign]
    return Segment(start, end, axes, ((0.0, section),))


def _base_section(part: StraightPart) -> BaseGeometry | None:
    """A standard section that runs through all the others, which are then that section with plates added."""
    least = min((outline for _, outline in part.stations), key=lambda outline: outline.area)
    inside = all(outline.buffer(STEP_M).covers(least) for _, outline in part.stations)
    return least if inside and recognise(_in_one_piece(least))[0].shape != "other" else None


def _projection(part: StraightPart, axes: Floats) -> tuple[float, ...]:
    """Shapely's coefficients from the part's plane to the y and z of `axes`."""
    return (*((axes[1:] @ part.axes[1:].T).round(9) + 0.0).ravel().tolist(), 0.0, 0.0)


@lru_cache(CACHED_BODIES)
def _recognised(outline: BaseGeometry, projection: tuple[float, ...], names: tuple[str, ...]) -> tuple[Section, float]:
    projected = affinity.affine_transform(outline, projection)
    whole = _in_one_piece(projected)
    return recognise_chords(polygons_of(projected), whole, names) or recognise(whole, names)


def _in_one_piece(outline: BaseGeometry) -> Polygon:
    """A section has one outline, even if it is two angles back to back, or plates with gaps for their welds."""
    whole, *others = polygons_of(outline)
    while others:
        part = others.pop(int(np.argmin(shapely.distance(whole, others))))
        bridge = shapely.shortest_line(whole, part).buffer(_BRIDGE_M, cap_style="square")
        whole = polygons_of(fused([whole, part, bridge], _BRIDGE_M / 10))[0]
    return whole


def _varying(part: StraightPart, sign: int, axes: Floats, plain: Section) -> Segment:
    projection = _projection(part, axes)
    stations = _spaced([(sign * x, outline) for x, outline in part.stations[::sign]])
    along = np.array([x for x, _ in stations])
    outlines = [_in_one_piece(affinity.affine_transform(outline, projection)) for _, outline in stations]
    pairs = zip(stations, outlines, strict=True)
    sections = [plain if drawn is part.outline else _like(plain, outline) for (_, drawn), outline in pairs]
    levels = np.array([o.bounds[3] - s.outline.bounds[3] for o, s in zip(outlines, sections, strict=True)])
    centres = np.column_stack([along, [outline.centroid.x for outline in outlines], levels])
    is_plain = np.array([section is plain for section in sections])
    ends = centres[[0, -1]]
    if np.diff(along)[is_plain[:-1] & is_plain[1:]].sum() > _PLAIN_SHARE * part.length:
        ends[:, 1:] = centres[np.argmax(is_plain), 1:]
    line = ends[1] - ends[0]
    length = float(np.linalg.norm(line))
    shares = (along - along[0]) / line[0]
    drift = levels - ends[0, 2] - shares * line[2]
    profile = tuple(zip((shares * length).tolist(), sections, strict=True))
    start, end = ends @ axes
    return Segment(start, end, axes_along(line / length @ axes, axes[2]), profile, tuple(drift.round(6).tolist()))


def _spaced(stations: list[Station]) -> list[Station]:
    """With one station where two give the same section at one place, and a short gap where the section steps."""
    spaced = stations[:1]
    for x, outline in stations[1:]:
        before, other = spaced[-1]
        stepped = np.abs(sides(outline) - sides(other)).max() > _SMALLEST_STEP_M
        if x - before > STEP_M:
            spaced.append((x, outline))
        elif stepped or abs(outline.area / other.area - 1) > SAME_SIZE_SHARE:
            spaced.append((before + STEP_M, outline))
    return [*spaced[:-1], (max(stations[-1][0], spaced[-2][0] + STEP_M), spaced[-1][1])]


def _like(plain: Section, outline: Polygon) -> Section:
    """The section at another station, in the same axes. The middle flange of a haunched I adds no strength."""
    section, turn = recognise(outline)
    width, depth = sides(outline).round(4).tolist()
    runs_on = _has_middle_flange(plain, outline)
    if section.shape == plain.shape and abs(math.degrees(turn)) < PLUMB_DEG and not runs_on:
        return section
    if plain.shape == "I" and depth > plain.h:
        top, bottom = (flange_of(outline, sign) for sign in (1, -1))
        if min(top[0], bottom[0]) > FLANGE_RATIO * plain.tw and max(top[0], bottom[0]) <= width + STEP_M:
            section = i_section(depth, top[0], plain.tw, top[1], plain.r, b2=bottom[0], tf2=bottom[1])
            if (1 + SAME_SIZE_SHARE) * outline.area > section.A:
                return haunched(section, round(depth - plain.h, 4)) if runs_on else section
    return from_outline(affinity.translate(outline, -outline.centroid.x, -outline.centroid.y))


def _has_middle_flange(plain: Section, outline: Polygon) -> bool:
    """Whether a flange of the plain I runs on through a deeper section, at its own distance from the other one."""
    left, bottom, right, top = outline.bounds
    if plain.shape != "I" or top - bottom < plain.h + 2 * max(plain.tf, plain.tf2):
        return False
    levels = (top - plain.h + plain.tf2 / 2, bottom + plain.h - plain.tf / 2)
    widths = (outline.intersection(shapely.LineString([(left, z), (right, z)])).length for z in levels)
    return max(widths) > (1 - SAME_SIZE_SHARE) * min(plain.b, plain.b2)


def flange_of(outline: Polygon, sign: int) -> tuple[float, float]:
    """The width and thickness of the top (+1) or bottom (-1) flange of an I."""
    left, bottom, right, top = outline.bounds
    face = (top if sign > 0 else bottom) - sign * STEP_M
    start, _, end, _ = outline.intersection(shapely.LineString([(left, face), (right, face)])).bounds
    outstand = start + (end - start) / 5
    across = shapely.get_parts(outline.intersection(shapely.LineString([(outstand, bottom), (outstand, top)])))
    return round(end - start, 4), round(max(across, key=lambda part: sign * part.centroid.y).length, 4)
