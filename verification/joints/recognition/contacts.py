"""What touches what: the plates that cap a member or are welded to it, and what each bolt or weld holds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Building, Weld
from verification.joints.recognition.bodies import Body, MemberPiece, PlateBody, box_around, overlapping, points_of
from verification.joints.tolerances import CONTACT_M, parallel

_SHANK_STEP_M, _SHANK_MAX_POINTS = 2e-3, 400
"""A bolt is probed at steps shorter than the thinnest web, but a long rod at fewer, for speed."""
_WELD_REACH_M = 0.02
"""A weld joins what lies this near its centre: the leg of a large fillet."""
_SKEW_MAX_ANGLE_DEG = 63.3
"""By judgement: a plate whose normal is farther from a member's axis runs along it, and such a bolt runs across it."""
_CAP_GAP_M, _CAP_COVER_SHARE = 0.012, 0.1
"""An end plate lies within an erection clearance of the end, and covers as much of its outline as a header plate."""
_AROUND = np.linspace(0, 1, 80, endpoint=False)
"""Where a section's outline is probed, as shares of its length: eight points make the least cover."""


@dataclass(frozen=True, eq=False)
class PartContacts:
    """`welded` has the bodies against which each plate stands, and `capped` the pieces whose end it closes."""

    welded: dict[PlateBody, list[Body]]
    capped: dict[PlateBody, list[MemberPiece]]
    held: dict[Bolt | Weld, list[Body]]

    def through(self, body: Body, bolts: Sequence[Bolt]) -> list[Bolt]:
        return [bolt for bolt in bolts if body in self.held[bolt]]


def direction(bolt: Bolt) -> Floats:
    return np.asarray((bolt.end - bolt.start) / np.linalg.norm(bolt.end - bolt.start))


def find_contacts(
    building: Building, pieces: Sequence[MemberPiece], plates: Sequence[PlateBody], fasteners: Sequence[Bolt | Weld]
) -> PartContacts:
    bodies: list[Body] = [*pieces, *plates]
    boxes = np.array([body.bounds for body in bodies]).reshape(-1, 2, 3)
    contacts = PartContacts({p: [] for p in plates}, {p: [] for p in plates}, {item: [] for item in fasteners})
    for index, other in overlapping(boxes[len(pieces) :], boxes).tolist():
        plate, body = plates[index], bodies[other]
        if isinstance(body, MemberPiece) and _caps(plate, body):
            contacts.capped[plate].append(body)
        elif body is not plate and body.distance(plate.rim).min() <= CONTACT_M:
            contacts.welded[plate].append(body)
    for plate in plates:
        _settle_by_assembly(building, plate, contacts)
    reaches = np.array([box_around(points_of(item), _WELD_REACH_M) for item in fasteners]).reshape(-1, 2, 3)
    for index, other in overlapping(reaches, boxes).tolist():
        if _holds(fasteners[index], bodies[other]):
            contacts.held[fasteners[index]].append(bodies[other])
    return contacts


def _caps(plate: PlateBody, piece: MemberPiece) -> bool:
    """Whether the plate lies across an end of the piece, against a fair share of its steel."""
    end, inward = piece.end_near(plate.corners.mean(axis=0))
    cosine = abs(float(inward @ plate.normal))
    if cosine < cos_deg(_SKEW_MAX_ANGLE_DEG):
        return False
    section, drift = piece.section_near(end)
    outside = (end - plate.crossing(end, inward)) @ inward * cosine
    slack = piece.size * np.sqrt(max(1 - cosine**2, 0)) / 2
    if abs(outside) > plate.thickness / 2 + _CAP_GAP_M + slack:
        return False
    around = shapely.line_interpolate_point(section.outline.exterior, _AROUND, normalized=True)
    ring = shapely.get_coordinates(around) + np.array([0, drift])
    points = end + ring @ piece.line.axes[1:]
    points += np.outer((plate.origin - points) @ plate.normal / (inward @ plate.normal), inward)
    covered = plate.distance(points) <= CONTACT_M
    sides = np.sign(ring[covered, 0])
    return bool(covered.mean() >= _CAP_COVER_SHARE and sides.min() < sides.max())


def _settle_by_assembly(building: Building, plate: PlateBody, contacts: PartContacts) -> None:
    """A plate that could cap several members belongs to the one in its own assembly, or else to the nearest."""
    capped = contacts.capped[plate]
    if len(capped) < 2:
        return
    assembly = None if plate.element is None else building.elements[plate.element].assembly

    def remoteness(piece: MemberPiece) -> tuple[bool, float]:
        foreign = assembly is None or building.elements[piece.element].assembly != assembly
        return foreign, round(abs(float((piece.end_near(plate.origin)[0] - plate.origin) @ plate.normal)), 3)

    nearest = min(map(remoteness, capped))
    capped[:] = [piece for piece in capped if remoteness(piece) == nearest]


def _holds(item: Bolt | Weld, body: Body) -> bool:
    if isinstance(item, Weld):
        return body.element in item.joins if item.joins else bool(body.distance(item.centre[None])[0] <= _WELD_REACH_M)
    along, length = direction(item), float(np.linalg.norm(item.end - item.start))
    if isinstance(body, PlateBody):
        if not parallel(along, body.normal):
            return False
        crossing = body.crossing(item.start, along)
        return bool(0 <= (crossing - item.start) @ along <= length and body.distance(crossing[None])[0] <= CONTACT_M)
    if abs(along @ body.line.axes[0]) > cos_deg(_SKEW_MAX_ANGLE_DEG):
        return False
    points = np.linspace(item.start, item.end, min(int(length / _SHANK_STEP_M) + 3, _SHANK_MAX_POINTS))[1:-1]
    return bool(body.distance(points).min() <= 0)
