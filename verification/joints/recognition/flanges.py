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
_HAUNCHED = 1.1
_SNIPE = 0.05
_FULL_DEPTH = 0.75
_STEEPEST_STIFFENER = 0.7


def _at_face(axes: Axes, point: Floats, direction: Floats) -> Floats:
    """Where a line meets the joint's plane, in the joint's coordinates."""
    start, along = axes.local(point), axes.rows @ direction
    return np.asarray(start - along * start[0] / along[0])


def measure_beam(site: Site, piece: Piece, axes: Axes) -> Beam:
    """The piece's flanges where they meet the plane x = 0. A member that deepens towards it has a haunch."""
    end, inward = piece.end_near(axes.origin)
    plain, (section, drift) = piece.line.section, piece.section_near(end)
    turned = plain.shape == "rhs" and abs(plain.h - plain.b) < CONTACT and parallel(piece.line.axes[2], axes.rows[1])
    up = piece.line.axes[1 if turned else 2]
    if plain.shape not in ("I", "rhs"):
        raise NotCovered("the member is neither an I section nor a rectangular tube")
    if (
        not square(up, axes.rows[1])
        or not square(inward, axes.rows[1])
        or abs(_at_face(axes, end, inward)[1]) > CENTRED
    ):
        raise NotCovered("the members are skewed, or their webs are not in line")
    _, low, _, high = section.outline.bounds
    flanges = []
    for level, width, thickness in ((low, plain.b2, plain.tf2), (high, plain.b, plain.tf)):
        z = _at_face(axes, end + (drift + level - math.copysign(thickness / 2, level)) * up, inward)[2]
        flanges.append(Flange(tidy(z), site.wall(piece, thickness), tidy(width)))
    if section.h > _HAUNCHED * plain.h and len(piece.line.profile) > 2:
        deeper = int(drift > 0)
        flanges[deeper] = _tapered(piece, flanges[deeper], end, axes)
    lower, upper = sorted(flanges, key=lambda flange: flange.z)
    whole = plain if "haunch" in (lower.kind, upper.kind) else section
    length = upper.z - lower.z - (lower.plate.t + upper.plate.t) / 2
    return Beam(whole, site.wall(piece, plain.tw), lower, upper, tidy(length), site.throat)


def _tapered(piece: Piece, flange: Flange, end: Floats, axes: Axes) -> Flange:
    """The flange of a haunch that is modelled as part of its member."""
    at = piece.local(end)[0]
    plain = piece.line.section
    length = min(abs(x - at) for x, section in piece.line.profile if section.h < _HAUNCHED * plain.h)
    kink = math.atan2(piece.section_near(end)[0].h - plain.h, length)
    pitch = math.acos(min(abs(piece.line.axes[0] @ axes.rows[0]), 1))
    return replace(flange, kind="haunch", slope=tidy(kink + pitch), kink=tidy(kink))


def with_haunch(site: Site, piece: Piece, cap: Flat, beam: Beam, axes: Axes) -> tuple[Beam, list[Flat]]:
    """The beam with the haunch whose web and flange stand on its end plate, and those two plates."""
    standing = [flat for flat in site.flats if {cap, piece} <= {*site.contacts.welded[flat]}]
    webs = [f for f in standing if parallel(f.normal, axes.rows[1]) and abs(axes.local(f.origin)[1]) <= CENTRED]
    for flat in standing:
        along = np.cross(flat.normal, axes.rows[1])
        if not square(flat.normal, axes.rows[1]) or parallel(flat.normal, axes.rows[0]):
            continue
        z = tidy(_at_face(axes, flat.origin, along)[2])
        inner = beam.lower.z if z < beam.lower.z else beam.upper.z
        web = next(
            (web for web in webs if web.distance(axes.origin[None] + (z + inner) / 2 * axes.rows[2])[0] < _SNIPE), None
        )
        kink = math.acos(min(abs(along @ piece.line.axes[0]), 1))
        if web is None or beam.lower.z <= z <= beam.upper.z or kink > _STEEPEST_HAUNCH:
            continue
        width = tidy(np.ptp(axes.local(flat.corners)[:, 1]))
        slope = math.acos(min(abs(along @ axes.rows[0]), 1))
        haunch = Flange(z, site.plate(flat), width, "haunch", tidy(slope), tidy(kink))
        thinner = min(beam.web, site.plate(web), key=lambda plate: plate.t * plate.fy)
        beam = replace(beam, web=thinner, web_length=tidy(beam.web_length + abs(z - inner) - flat.thickness))
        return replace(beam, lower=haunch) if z < inner else replace(beam, upper=haunch), [web, flat]
    return beam, []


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
    """A plate across the piece from flange to flange, or across its end."""
    touching = piece in site.contacts.welded[flat] or piece in site.contacts.capped[flat]
    if not touching or abs(flat.normal @ axes.rows[2]) < _STEEPEST_STIFFENER or not square(flat.normal, axes.rows[1]):
        return None
    section, corners = piece.section_near(axes.origin)[0], axes.local(flat.corners)
    inside = min(corners[:, 0].max(), face) - max(corners[:, 0].min(), face - section.h)
    if inside < _FULL_DEPTH * (section.h - 2 * section.tf):
        return None
    shifted = Axes(axes.origin + (face - section.tf) * axes.rows[0], axes.rows)
    z = _at_face(shifted, flat.origin, np.cross(flat.normal, axes.rows[1]))[2]
    outstands = [min(reach, section.b / 2) - section.tw / 2 for reach in (corners[:, 1].max(), -corners[:, 1].min())]
    outstands = [outstand for outstand in outstands if outstand > CENTRED]
    return Stiffener(tidy(z), site.plate(flat), tidy(min(outstands)), len(outstands)) if outstands else None
