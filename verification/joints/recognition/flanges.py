"""Measures the members on both sides of a butt joint: the beam with its haunch, and the column with its stiffeners."""

import math
from dataclasses import replace

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Floats
from verification.joints.components.beam import Beam, Flange
from verification.joints.components.column import ColumnStiffener, JointColumn
from verification.joints.recognition.bodies import MemberPiece, PlateBody
from verification.joints.recognition.zone import Axes, JointZone, NotCovered, rounded
from verification.joints.tolerances import CONTACT_M, FAR_M, IN_LINE_M, parallel, perpendicular

_FLANGE_MAX_SLOPE_DEG = 45.5
"""Of a haunch's flange, 45° by 6.2.6.7(2) with room for round-off. A stiffener in line with one may slope as much."""
_HAUNCH_MIN_SLOPE_DEG, _SLOPE_BASE_M = 4.0, 0.1
"""By judgement: a flange that leaves the member's line by less, over this length, is straight."""
_SNIPE_M = 0.05
"""A haunch's web may stop this short of a flange: the corner that is cut off to clear a weld."""
_FULL_DEPTH_SHARE = 0.75
"""Of the column's web. By judgement: a shorter plate is not counted as a stiffener."""


def _at_face(axes: Axes, point: Floats, direction: Floats) -> Floats:
    """Where a line meets the joint's plane, in the joint's coordinates."""
    start, along = axes.local(point), axes.rows @ direction
    return np.asarray(start - along * start[0] / along[0])


def measure_beam(zone: JointZone, piece: MemberPiece, axes: Axes, *, plain: bool = False) -> Beam:
    """The piece's flanges where they meet the plane x = 0: those of its end, or of its `plain` section."""
    end, inward = piece.end_near(axes.origin)
    section = piece.line.section
    turned = section.shape == "rhs" and abs(section.h - section.b) < CONTACT_M
    up = piece.line.axes[1 if turned and parallel(piece.line.axes[2], axes.rows[1]) else 2]
    if section.shape not in ("I", "rhs"):
        raise NotCovered("the member is neither an I section nor a rectangular tube")
    in_plane = perpendicular(up, axes.rows[1]) and perpendicular(inward, axes.rows[1])
    if not in_plane or abs(axes.local(end)[1]) > IN_LINE_M:
        raise NotCovered("the members are skewed, or their webs are not in line")
    flanges = (_flange(zone, piece, axes, up, way, plain=plain) for way in (-1, 1))
    lower, upper = sorted(flanges, key=lambda flange: flange.z)
    length = upper.z - lower.z - (lower.plate.t + upper.plate.t) / 2
    whole = section if plain or "haunch" in (lower.kind, upper.kind) else piece.section_near(end)[0]
    return Beam(whole, zone.wall(piece, section.tw), lower, upper, rounded(length), zone.throat)


def _flange(zone: JointZone, piece: MemberPiece, axes: Axes, up: Floats, way: int, *, plain: bool) -> Flange:
    """The flange towards `up` (`way` 1) or away from it. One that leaves the member's line is a haunch's."""
    end, inward = piece.end_near(axes.origin)
    points = []
    for point in (end + _SLOPE_BASE_M * inward, end):
        section, drift = (piece.line.section, 0.0) if plain else piece.section_near(point)
        width, thickness = (section.b, section.tf) if way > 0 else (section.b2, section.tf2)
        points.append(point + (drift + section.outline.bounds[2 + way] - way * thickness / 2) * up)
    along = (points[0] - points[1]) / np.linalg.norm(points[0] - points[1])
    flange = Flange(rounded(_at_face(axes, points[1], along)[2]), zone.wall(piece, thickness), rounded(width))
    kink = _angle(along, inward)
    if math.degrees(kink) < _HAUNCH_MIN_SLOPE_DEG:
        return flange
    return replace(flange, kind="haunch", slope=_angle(along, axes.rows[0]), kink=kink)


def _angle(first: Floats, second: Floats) -> float:
    return rounded(math.acos(min(abs(float(first @ second)), 1)))


def with_haunch(
    zone: JointZone, piece: MemberPiece, cap: PlateBody, beam: Beam, axes: Axes
) -> tuple[Beam, list[PlateBody]] | None:
    """The plain `beam` with the haunch whose web and flange stand on its end plate, and those two plates."""
    standing = [plate for plate in zone.plates if {cap, piece} <= {*zone.contacts.welded[plate]}]
    webs = [f for f in standing if parallel(f.normal, axes.rows[1]) and abs(axes.local(f.origin)[1]) <= IN_LINE_M]
    for plate in standing:
        if not perpendicular(plate.normal, axes.rows[1]) or parallel(plate.normal, axes.rows[0]):
            continue
        along = np.cross(plate.normal, axes.rows[1])
        z, kink = rounded(_at_face(axes, plate.origin, along)[2]), _angle(along, piece.line.axes[0])
        inner = beam.lower.z if z < beam.lower.z else beam.upper.z
        between = axes.origin + (z + inner) / 2 * axes.rows[2]
        web = next((web for web in webs if web.distance(between[None])[0] < _SNIPE_M), None)
        within = beam.lower.z - _SNIPE_M <= z <= beam.upper.z + _SNIPE_M
        if web is None or within or math.degrees(kink) > _FLANGE_MAX_SLOPE_DEG:
            continue
        width = rounded(np.ptp(axes.local(plate.corners)[:, 1]))
        haunch = Flange(z, zone.graded(plate), width, "haunch", _angle(along, axes.rows[0]), kink)
        thinner = min(beam.web, zone.graded(web), key=lambda plate: plate.t * plate.fy)
        beam = replace(beam, web=thinner, web_length=rounded(beam.web_length + abs(z - inner) - plate.thickness))
        return replace(beam, lower=haunch) if z < inner else replace(beam, upper=haunch), [web, plate]
    return None


def faces_flange(piece: MemberPiece, axes: Axes) -> bool:
    """Whether the piece is an I section that runs along the joint's z, with a flange towards it."""
    line = piece.line
    section = piece.section_near(axes.origin)[0]
    in_line = abs(piece.local(axes.origin)[1]) <= IN_LINE_M
    facing = parallel(line.axes[2], axes.rows[0]) and parallel(line.axes[0], axes.rows[2])
    return section.shape == "I" and facing and in_line


def measure_column(zone: JointZone, piece: MemberPiece, axes: Axes) -> tuple[JointColumn, list[PlateBody]]:
    """The supporting member with its stiffeners, and those plates."""
    section = piece.section_near(axes.origin)[0]
    face = -abs(piece.local(axes.origin)[2]) + section.h / 2
    along = axes.local(np.array([piece.line.start, piece.line.end]))[:, 2]
    if piece.mesh is not None:
        vertices = axes.local(piece.mesh.vertices)
        near = vertices[np.abs(vertices[:, 0] - face) <= CONTACT_M, 2]
        along = near if len(near) > 1 and np.ptp(near) > section.b else along
    low = rounded(along.min()) if along.min() > -FAR_M else -math.inf
    ends = low, rounded(along.max()) if along.max() < FAR_M else math.inf
    stiffeners: list[ColumnStiffener] = []
    used = []
    for plate in zone.plates:
        found = _stiffener(zone, plate, piece, axes, face)
        if found is None:
            continue
        used.append(plate)
        twin = next((other for other in stiffeners if abs(other.z - found.z) <= IN_LINE_M), None)
        stiffeners = [other for other in stiffeners if other is not twin] + [replace(found, count=2) if twin else found]
    thickness = min(section.tf, section.tf2)
    ordered = tuple(sorted(stiffeners, key=lambda stiffener: stiffener.z))
    return JointColumn(section, zone.wall(piece, section.tw), zone.wall(piece, thickness), ends, ordered), used


def _stiffener(
    zone: JointZone, plate: PlateBody, piece: MemberPiece, axes: Axes, face: float
) -> ColumnStiffener | None:
    """A plate across the piece, or across its end, from the loaded flange over most of the web."""
    touching = piece in zone.contacts.welded[plate] or piece in zone.contacts.capped[plate]
    level = abs(plate.normal @ axes.rows[2]) >= cos_deg(_FLANGE_MAX_SLOPE_DEG)
    if not (touching and level and perpendicular(plate.normal, axes.rows[1])):
        return None
    section, corners = piece.section_near(axes.origin)[0], axes.local(plate.corners)
    inside = min(corners[:, 0].max(), face) - max(corners[:, 0].min(), face - section.h)
    if inside < _FULL_DEPTH_SHARE * (section.h - 2 * section.tf) or corners[:, 0].max() < face - section.tf - IN_LINE_M:
        return None
    shifted = Axes(axes.origin + (face - section.tf) * axes.rows[0], axes.rows)
    z = _at_face(shifted, plate.origin, np.cross(plate.normal, axes.rows[1]))[2]
    reaches = (min(reach, section.b / 2) - section.tw / 2 for reach in (corners[:, 1].max(), -corners[:, 1].min()))
    widths = [width for width in reaches if width > IN_LINE_M]
    return ColumnStiffener(rounded(z), zone.graded(plate), rounded(min(widths)), len(widths)) if widths else None
