"""Makes the plates and bolts of a joint that the project file describes, to be read like modelled ones."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.frame.continuity import in_line, in_line_in_plan
from analysis.model.arrays import Floats
from analysis.model.building import Bolt
from verification.joints.recognition.bodies import Body, MemberPiece, PlateBody
from verification.joints.recognition.contacts import PartContacts
from verification.joints.recognition.zone import Axes, JointZone, NotCovered
from verification.joints.settings import Drawing
from verification.joints.tolerances import parallel

_HAUNCH_LENGTH_RATIO = 3.0
"""A described haunch's length over its depth. By judgement: a short one, which loads the web at its toe the most."""
_NO_ELEMENT = -1


def drawn(zone: JointZone, drawing: Drawing) -> JointZone:
    """The zone with the drawing's parts in place of any that are modelled."""
    contacts = PartContacts({}, {}, {})
    support = None if drawing.kind == "base-plate" else next(iter(zone.adjoining), None)
    if drawing.kind != "base-plate" and support is None:
        raise NotCovered("the member meets no steel member there")
    axes = _face(zone, support)
    levels = _flange_levels(zone, axes)
    if drawing.kind == "fin-plate":
        _add_fin_plate(zone, drawing, axes, support, contacts)
    elif drawing.kind != "welded":
        levels = _add_end_plate(zone, drawing, axes, support, contacts)
    if drawing.stiffener and support:
        section = support.section_near(axes.origin)[0]
        for z in levels:
            outline = shapely.box(-section.h + section.tf, -section.b / 2, -section.tf, section.b / 2)
            plate = PlateBody(None, axes.origin + z * axes.rows[2], axes.rows, outline, drawing.stiffener)
            _add(contacts, plate, [support])
    return replace(zone, parts=[*contacts.welded, *contacts.held], contacts=contacts, small_parts=())


def _add(contacts: PartContacts, plate: PlateBody, welded: list[Body], capped: MemberPiece | None = None) -> PlateBody:
    contacts.welded[plate], contacts.capped[plate] = welded, [capped] if capped else []
    return plate


def _spliced(zone: JointZone, support: MemberPiece) -> bool:
    """Whether the two members run on from each other, as in a splice or at a ridge."""
    own, other = (piece.end_near(zone.point)[1] for piece in (zone.piece, support))
    columns = [zone.frame.bars[bar].role == "column" for bar in (zone.end[0], zone.adjoining[support][0])]
    return bool(in_line(own, other) if all(columns) else not any(columns) and in_line_in_plan(own, other))


def _face(zone: JointZone, support: MemberPiece | None) -> Axes:
    """The plane against which the joint's plate lies, with z towards the member's top."""
    end, inward = zone.piece.end_near(zone.point)
    origin, x = end, inward
    if support and _spliced(zone, support):
        x = inward - support.end_near(zone.point)[1]
        x, origin = x / np.linalg.norm(x), end + inward * ((zone.point - end) @ inward)
    elif support:
        section = support.section_near(zone.point)[0]
        axis = 1 + int(np.argmax(np.abs(support.line.axes[1:] @ inward)))
        way = float(np.sign(support.line.axes[axis] @ inward))
        if not way:
            raise NotCovered("the members are parallel")
        x = way * support.line.axes[axis]
        web = axis == 1 and section.shape == "I"
        level = way * section.tw / 2 if web else section.outline.bounds[axis - 1 + (2 if way > 0 else 0)]
        origin = end + inward * (level - support.local(end)[axis]) / (inward @ support.line.axes[axis])
    if parallel(zone.piece.line.axes[1], x):
        raise NotCovered("the members are skewed")
    return Axes.of(origin, x, np.cross(zone.piece.line.axes[2], x))


def _flange_levels(zone: JointZone, axes: Axes, offset: float = 0.0) -> tuple[float, float]:
    """The z of the middles of the member's flanges, at `offset` from the face."""
    section, along = zone.piece.section_near(zone.point)[0], axes.rows @ zone.piece.end_near(zone.point)[1]
    half, middle = (section.h - section.tf) / 2 / along[0], offset * along[2] / along[0]
    return middle - half, middle + half


def _top(zone: JointZone, drawing: Drawing, levels: tuple[float, float]) -> float:
    if drawing.above is None:
        return (sum(levels) + drawing.depth) / 2
    return levels[1] + zone.piece.line.section.tf / 2 + drawing.above


def _add_bolts(contacts: PartContacts, drawing: Drawing, heads: list[Floats], shank: Floats, held: list[Body]) -> None:
    for head in heads:
        contacts.held[Bolt(_NO_ELEMENT, head, head + shank, drawing.diameter)] = held


def _add_fin_plate(
    zone: JointZone, drawing: Drawing, axes: Axes, support: MemberPiece | None, contacts: PartContacts
) -> None:
    x, y, z = axes.rows
    top, section = _top(zone, drawing, _flange_levels(zone, axes)), zone.piece.line.section
    web = section.outline.bounds[0] + section.tw / 2 if section.shape in ("channel", "angle") else 0.0
    middle = axes.origin + web * zone.piece.line.axes[1]
    outline = shapely.box(0, top - drawing.depth, drawing.width, top)
    origin = middle + (section.tw + drawing.thickness) / 2 * y
    plate = PlateBody(None, origin, np.array([x, z, -y]), outline, drawing.thickness)
    _add(contacts, plate, [support] if support else [])
    lines = {drawing.offset, drawing.offset + drawing.gauge}
    heads = [middle + at * x + (top - row) * z - section.tw * y for at in sorted(lines) for row in drawing.rows]
    _add_bolts(contacts, drawing, heads, (2 * section.tw + drawing.thickness) * y, [plate, zone.piece])


def _add_end_plate(
    zone: JointZone, drawing: Drawing, axes: Axes, support: MemberPiece | None, contacts: PartContacts
) -> tuple[float, float]:
    """Returns the levels of the outermost flanges."""
    x, y, z = axes.rows
    levels = _flange_levels(zone, axes, drawing.thickness if support else 0.0)
    outer = levels[0] - drawing.haunch, levels[1]
    top = _top(zone, drawing, outer)
    outline = shapely.box(-drawing.width / 2, top - drawing.depth, drawing.width / 2, top)
    sides = [(zone.piece, 1 if support else -1)] + ([(support, -1)] if support and _spliced(zone, support) else [])
    held: list[Body] = [support] if support and len(sides) == 1 else []
    for piece, way in sides:
        origin = axes.origin + way * drawing.thickness / 2 * x
        held.append(_add(contacts, PlateBody(None, origin, np.array([y, z, x]), outline, drawing.thickness), [], piece))
        if drawing.haunch:
            corner = origin + way * drawing.thickness / 2 * x + levels[0] * z
            _add_haunch(piece, corner, axes, drawing, held[-1], contacts)
    heads = [axes.origin + side * drawing.gauge / 2 * y + (top - row) * z for side in (-1, 1) for row in drawing.rows]
    _add_bolts(contacts, drawing, heads, -(drawing.thickness + drawing.embedment) * x, held)
    return outer


def _add_haunch(
    piece: MemberPiece, corner: Floats, axes: Axes, drawing: Drawing, cap: Body, contacts: PartContacts
) -> None:
    """A cutting of the member's own section, under its flange from `corner`."""
    section, (x, y, z) = piece.line.section, axes.rows
    toe = _HAUNCH_LENGTH_RATIO * drawing.haunch * piece.end_near(corner)[1]
    web = shapely.Polygon([(0, 0), (0, -drawing.haunch), (toe @ x, toe @ z)])
    _add(contacts, PlateBody(None, corner, np.array([x, z, -y]), web, section.tw), [cap, piece])
    slope = toe + drawing.haunch * z
    length = float(np.linalg.norm(slope))
    outline = shapely.box(0, -section.b / 2, length, section.b / 2)
    flange = PlateBody(None, corner - drawing.haunch * z, Axes.of(corner, slope / length, y).rows, outline, section.tf)
    _add(contacts, flange, [cap, piece])
