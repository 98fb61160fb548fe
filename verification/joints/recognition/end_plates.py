"""Reads a bolted end plate."""

import math
from dataclasses import replace

import numpy as np

from analysis.model.building import Bolt
from verification.joints.components.beam import Beam, Flange
from verification.joints.components.column import Column
from verification.joints.components.tstub import Face
from verification.joints.components.welds import ROOT_SHARE, full_strength_throat
from verification.joints.connection import Reading
from verification.joints.kinds.bolt_rows import Bolted
from verification.joints.kinds.end_plate import EndPlate
from verification.joints.recognition.bodies import Flat, Piece, parallel
from verification.joints.recognition.flanges import CENTRED, faces_flange, measure_beam, measure_column, with_haunch
from verification.joints.recognition.knots import Part
from verification.joints.recognition.laps import notch_of
from verification.joints.recognition.site import Axes, NotCovered, Site, tidy

_LEAST_LEVER = 5e-3
_SAME_ROW = 5e-3


def cap_axes(site: Site, cap: Flat) -> Axes:
    """From the point where the member's line meets the plate's inner face."""
    end, inward = site.piece.end_near(site.point)
    x = cap.normal * np.sign(cap.normal @ inward)
    origin = cap.crossing(end, inward) + inward * cap.thickness / 2 / (inward @ x)
    return Axes.of(origin, x, site.piece.line.axes[1])


def read_end_plate(site: Site, cap: Flat) -> Reading:
    bolts = site.contacts.through(cap, site.bolts)
    if not bolts:
        raise NotCovered("no bolts pass through its end plate")
    axes = cap_axes(site, cap)
    support = next((piece for piece in site.partners if site.contacts.through(piece, bolts)), None)
    if support and site.piece.line.section.shape == "rhs" and parallel(support.line.axes[0], axes.rows[1]):
        axes = Axes.of(axes.origin, axes.rows[0], axes.rows[2])
    rows, gauge, paired = _rows(bolts, cap, axes)
    beam, near, haunch = _stub(site, site.piece, cap, axes, gauge, rows)
    joint = Bolted(beam, near, site.size(paired), rows)
    used: list[Part] = [cap, *paired, *haunch]
    gaps: tuple[str, ...] = ()
    support, plate = (support, None) if support else _far_plate(site, cap, paired)
    if plate and support not in site.contacts.capped[plate]:
        detail, used = EndPlate(joint, site.plate(plate)), [*used, plate]
        gaps += ("The plate on the support to which the end plate is bolted is checked only for bearing.",)
    elif plate:
        mate, far, haunch = _stub(site, support, plate, axes, gauge, rows)
        detail, used = EndPlate(replace(joint, far=far, mate=mate)), [*used, plate, *haunch]
    elif faces_flange(support, axes):
        column, stiffeners = measure_column(site, support, axes)
        detail, used = EndPlate(replace(joint, far=_flange(column, gauge, site), column=column)), used + stiffeners
    elif support.line.section.shape in ("I", "channel") and parallel(support.line.axes[1], axes.rows[0]):
        detail = EndPlate(joint, site.wall(support, support.line.section.tw))
    else:
        raise NotCovered("its end plate is bolted neither along a flange, nor to a web, nor to another end plate")
    if detail.header and notch_of(site.piece, axes) is not None:
        gaps += ("The notched end of the beam is not checked.",)
    simple = detail.backing is not None
    return Reading(detail, site.end, axes.origin, axes.rows, site.partners[support], frozenset(used), simple, gaps)


def _rows(bolts: list[Bolt], cap: Flat, axes: Axes) -> tuple[tuple[float, ...], float, list[Bolt]]:
    """The z of each row, the gauge, and the pair of bolts beside the web in each."""
    places = {bolt: axes.local(cap.crossing(bolt.start, cap.normal))[1:] for bolt in bolts}
    rows: list[list[Bolt]] = []
    for bolt in sorted(bolts, key=lambda bolt: places[bolt][1]):
        if not rows or places[bolt][1] - places[rows[-1][0]][1] > _SAME_ROW:
            rows.append([])
        rows[-1].append(bolt)
    pairs = [sorted(row, key=lambda bolt: abs(places[bolt][0]))[:2] for row in rows]
    offsets = [sorted(places[bolt][0] for bolt in pair) for pair in pairs]
    gauge = max(pair[-1] - pair[0] for pair in offsets)
    if not gauge or any(abs(pair[0] + gauge / 2) > CENTRED or abs(pair[-1] - gauge / 2) > CENTRED for pair in offsets):
        raise NotCovered("the bolts of its end plate do not stand in two lines, one on each side of the web")
    return tuple(tidy(places[row[0]][1]) for row in rows), tidy(gauge), [bolt for pair in pairs for bolt in pair]


def _far_plate(site: Site, cap: Flat, bolts: list[Bolt]) -> tuple[Piece, Flat]:
    """The other plate that the bolts hold, on the end of another member or else on its side."""
    held = [flat for flat in site.flats if flat is not cap and site.contacts.through(flat, bolts) == bolts]
    for bodies in (site.contacts.capped, site.contacts.welded):
        for flat in held:
            for piece in site.partners:
                if piece in bodies[flat]:
                    return piece, flat
    raise NotCovered("its end plate is not bolted to the member that carries it")


def _stub(
    site: Site, piece: Piece, cap: Flat, axes: Axes, gauge: float, rows: tuple[float, ...]
) -> tuple[Beam, Face, list[Flat]]:
    """A member's end, the plate on it, and the plates of its haunch."""
    corners = axes.local(cap.corners)
    level = float(corners[0, 0])
    inward = math.copysign(1, piece.end_near(axes.origin)[1] @ axes.rows[0])
    axes = Axes(axes.origin + (level + inward * cap.thickness / 2) * axes.rows[0], axes.rows)
    ends = tidy(corners[:, 2].min()), tidy(corners[:, 2].max())
    plain = measure_beam(site, piece, axes, plain=True)
    beam, haunch = with_haunch(site, piece, cap, plain, axes) or (measure_beam(site, piece, axes), [])
    crossing = {beam.lower, beam.upper, *((plain.lower, plain.upper) if haunch else ())}
    flanges = [flange for flange in crossing if ends[0] < flange.z < ends[1]]
    ribs = tuple(sorted((f.z, tidy(f.plate.t / 2 + ROOT_SHARE * beam.throat_at(f.plate))) for f in flanges))
    web_ends = max(beam.lower.z, ends[0]), min(beam.upper.z, ends[1])
    beam = _cut_short(beam, web_ends)
    solid = beam.web.t if beam.webs == 1 else beam.section.b
    m = max((gauge - solid) / 2 - ROOT_SHARE * beam.throat_at(beam.web), _LEAST_LEVER)
    edge = max(min(corners[:, 1].max(), -corners[:, 1].min()) - gauge / 2, _LEAST_LEVER)
    face = Face(site.plate(cap), gauge, tidy(m), tidy(edge), ends, web_ends, ribs)
    outside = [face.extends(row) for row in rows]
    if beam.webs == 2 and not all(outside):
        raise NotCovered("its bolts stand beside the tube's side walls")
    if any(outside) and gauge > beam.section.b + 2 * CENTRED:
        raise NotCovered("its bolts stand beyond the corners of the section")
    return beam, face, haunch


def _cut_short(beam: Beam, ends: tuple[float, float]) -> Beam:
    """Where the plate stops short of a flange, the last third of the web on it bears instead."""
    depth = ends[1] - ends[0]
    if depth <= 0:
        raise NotCovered("its end plate misses the web")
    lower, upper = (
        Flange(tidy(z), beam.web, tidy(depth / 3), "web") for z in (ends[0] + depth / 6, ends[1] - depth / 6)
    )
    lower, upper = lower if ends[0] > beam.lower.z else beam.lower, upper if ends[1] < beam.upper.z else beam.upper
    return replace(beam, lower=lower, upper=upper, web_length=tidy(min(beam.web_length, depth)))


def _flange(column: Column, gauge: float, site: Site) -> Face:
    section = column.section
    m = max((gauge - section.tw) / 2 - 0.8 * section.r, _LEAST_LEVER)
    edge = max((min(section.b, section.b2) - gauge) / 2, _LEAST_LEVER)
    ribs = tuple(
        (rib.z, tidy(rib.plate.t / 2 + ROOT_SHARE * (site.throat or full_strength_throat(rib.plate))))
        for rib in column.stiffeners
        if rib.count == 2
    )
    return Face(column.flange, gauge, tidy(m), tidy(edge), column.ends, (-math.inf, math.inf), ribs)
