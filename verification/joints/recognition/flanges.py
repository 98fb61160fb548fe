"""Measures the members on both sides of a butt joint: the beam with its haunch, and the column with its stiffeners."""

import math
from dataclasses import replace

import numpy as np

from analysis.model.arrays import Floats
from verification.joints.components.beam import Beam, Flange
from verification.joints.components.column import Column, Stiffener
from verification.joints.recognition.bodies import CONTACT, Flat, Piece, parallel, square
from verification.joints.recognition.site import Axes, NotCovered, Site, tidy

CENTRED = 0.012
"""How far webs, or the middle of a pair of bolts, may lie out of line."""
_FAR_END = 1.0
_STEEPEST_HAUNCH = math.radians(45.5)
_FLATTEST_HAUNCH = math.radians(4)
_SLOPE_BASE = 0.1
_SNIPE = 0.05
_FULL_DEPTH = 0.75
_STEEPEST_STIFFENER = 0.7


def _at_face(axes: Axes, point: Floats, direction: Floats) -> Floats:
    """Where a line meets the joint's plane, in the joint's coordinates."""
    start, along = axes.local(point), axes.rows @ direction
    return np.asarray(start - along * start[0] / along[0])


def measure_beam(site: Site, piece: Piece, axes: Axes, *, plain: bool = False) -> Beam:
    """The piece's flanges where they meet the plane x = 0: those of its end, or of its `plain` section."""
    end, inward = piece.end_near(axes.origin)
    section = piece.line.section
    turned = section.shape == "rhs" and abs(section.h - section.b) < CONTACT
    up = piece.line.axes[1 if turned and parallel(piece.line.axes[2], axes.rows[1]) else 2]
    if section.shape not in ("I", "rhs"):
        raise NotCovered("the member is neither an I section nor a rectangular tube")
    if not (square(up, axes.rows[1]) and square(inward, axes.rows[1]) and abs(axes.local(end)[1]) <= CENTRED):
        raise NotCovered("the members are skewed, or their webs are not in line")
    flanges = (_flange(site, piece, axes, up, way, plain=plain) for way in (-1, 1))
    lower, upper = sorted(flanges, key=lambda flange: flange.z)
    length = upper.z - lower.z - (lower.plate.t + upper.plate.t) / 2
    whole = section if plain or "haunch" in (lower.kind, upper.kind) else piece.section_near(end)[0]
    return Beam(whole, site.wall(piece, section.tw), lower, upper, tidy(length), site.throat)


def _flange(site: Site, piece: Piece, axes: Axes, up: Floats, way: int, *, plain: bool) -> Flange:
    """The flange towards `up` (`way` 1) or away from it. One that leaves the member's line is a haunch's."""
    end, inward = piece.end_near(axes.origin)
    points = []
    for point in (end + _SLOPE_BASE * inward, end):
        section, drift = (piece.line.section, 0.0) if plain else piece.section_near(point)
        width, thickness = (section.b, section.tf) if way > 0 else (section.b2, section.tf2)
        points.append(point + (drift + section.outline.bounds[2 + way] - way * thickness / 2) * up)
    along = (points[0] - points[1]) / np.linalg.norm(points[0] - points[1])
    flange = Flange(tidy(_at_face(axes, points[1], along)[2]), site.wall(piece, thickness), tidy(width))
    kink = _angle(along, inward)
    if kink < _FLATTEST_HAUNCH:
        return flange
    return replace(flange, kind="haunch", slope=_angle(along, axes.rows[0]), kink=kink)


def _angle(first: Floats, second: Floats) -> float:
    return tidy(math.acos(min(abs(float(first @ second)), 1)))


def with_haunch(site: Site, piece: Piece, cap: Flat, beam: Beam, axes: Axes) -> tuple[Beam, list[Flat]] | None:
    """The plain `beam` with the haunch whose web and flange stand on its end plate, and those two plates."""
    standing = [flat for flat in site.flats if {cap, piece} <= {*site.contacts.welded[flat]}]
    webs = [f for f in standing if parallel(f.normal, axes.rows[1]) and abs(axes.local(f.origin)[1]) <= CENTRED]
    for flat in standing:
        if not square(flat.normal, axes.rows[1]) or parallel(flat.normal, axes.rows[0]):
            continue
        along = np.cross(flat.normal, axes.rows[1])
        z, kink = tidy(_at_face(axes, flat.origin, along)[2]), _angle(along, piece.line.axes[0])
        inner = beam.lower.z if z < beam.lower.z else beam.upper.z
        between = axes.origin + (z + inner) / 2 * axes.rows[2]
        web = next((web for web in webs if web.distance(between[None])[0] < _SNIPE), None)
        if web is None or beam.lower.z - _SNIPE <= z <= beam.upper.z + _SNIPE or kink > _STEEPEST_HAUNCH:
            continue
        width = tidy(np.ptp(axes.local(flat.corners)[:, 1]))
        haunch = Flange(z, site.plate(flat), width, "haunch", _angle(along, axes.rows[0]), kink)
        thinner = min(beam.web, site.plate(web), key=lambda plate: plate.t * plate.fy)
        beam = replace(beam, web=thinner, web_length=tidy(beam.web_length + abs(z - inner) - flat.thickness))
        return replace(beam, lower=haunch) if z < inner else replace(beam, upper=haunch), [web, flat]
    return None


def faces_flange(piece: Piece, axes: Axes) -> bool:
    """Whether the piece is an I section that runs along the joint's z, with a flange towards it."""
    line = piece.line
    section = piece.section_near(axes.origin)[0]
    in_line = abs(piece.local(axes.origin)[1]) <= CENTRED
    return (
        section.shape == "I"
        and parallel(line.axes[2], axes.rows[0])
        and parallel(line.axes[0], axes.rows[2])
        and in_line
    )


def measure_column(site: Site, piece: Piece, axes: Axes) -> tuple[Column, list[Flat]]:
    """The supporting member with its stiffeners, and those plates."""
    section = piece.section_near(axes.origin)[0]
    face = -abs(piece.local(axes.origin)[2]) + section.h / 2
    along = axes.local(np.array([piece.line.start, piece.line.end]))[:, 2]
    if piece.mesh is not None:
        vertices = axes.local(piece.mesh.vertices)
        near = vertices[np.abs(vertices[:, 0] - face) <= CONTACT, 2]
        along = near if len(near) > 1 and np.ptp(near) > section.b else along
    ends = (
        tidy(along.min()) if along.min() > -_FAR_END else -math.inf,
        tidy(along.max()) if along.max() < _FAR_END else math.inf,
    )
    stiffeners: list[Stiffener] = []
    used = []
    for flat in site.flats:
        found = _stiffener(site, flat, piece, axes, face)
        if found is None:
            continue
        used.append(flat)
        twin = next((other for other in stiffeners if abs(other.z - found.z) <= CENTRED), None)
        stiffeners = [other for other in stiffeners if other is not twin] + [replace(found, count=2) if twin else found]
    thickness = min(section.tf, section.tf2)
    ordered = tuple(sorted(stiffeners, key=lambda stiffener: stiffener.z))
    return Column(section, site.wall(piece, section.tw), site.wall(piece, thickness), ends, ordered), used


def _stiffener(site: Site, flat: Flat, piece: Piece, axes: Axes, face: float) -> Stiffener | None:
    """A plate across the piece, or across its end, from the loaded flange over most of the web."""
    touching = piece in site.contacts.welded[flat] or piece in site.contacts.capped[flat]
    if not touching or abs(flat.normal @ axes.rows[2]) < _STEEPEST_STIFFENER or not square(flat.normal, axes.rows[1]):
        return None
    section, corners = piece.section_near(axes.origin)[0], axes.local(flat.corners)
    inside = min(corners[:, 0].max(), face) - max(corners[:, 0].min(), face - section.h)
    if inside < _FULL_DEPTH * (section.h - 2 * section.tf) or corners[:, 0].max() < face - section.tf - CENTRED:
        return None
    shifted = Axes(axes.origin + (face - section.tf) * axes.rows[0], axes.rows)
    z = _at_face(shifted, flat.origin, np.cross(flat.normal, axes.rows[1]))[2]
    outstands = [min(reach, section.b / 2) - section.tw / 2 for reach in (corners[:, 1].max(), -corners[:, 1].min())]
    outstands = [outstand for outstand in outstands if outstand > CENTRED]
    return Stiffener(tidy(z), site.plate(flat), tidy(min(outstands)), len(outstands)) if outstands else None
