"""What touches what: the plates that cap a member or are welded to it, and what each bolt or weld holds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Building, Weld
from verification.joints.recognition.bodies import CONTACT, Body, Flat, Piece, overlapping, parallel

_SHANK_STEP = 2e-3
_SHANK_POINTS = 400
_WELD_REACH = 0.02
_STEEPEST_CAP = 0.45
"""The least cosine between a member and the normal of its end plate."""
_CAP_GAP = 0.012
_CAP_COVER = 0.1
_AROUND = np.linspace(0, 1, 80, endpoint=False)


@dataclass(frozen=True, eq=False)
class Contacts:
    """`welded` has the bodies against which each flat stands, and `capped` the pieces whose end it closes."""

    welded: dict[Flat, list[Body]]
    capped: dict[Flat, list[Piece]]
    held: dict[Bolt | Weld, list[Body]]

    def through(self, body: Body, bolts: Sequence[Bolt]) -> list[Bolt]:
        return [bolt for bolt in bolts if body in self.held[bolt]]


def direction(bolt: Bolt) -> Floats:
    return np.asarray((bolt.end - bolt.start) / np.linalg.norm(bolt.end - bolt.start))


def find_contacts(
    building: Building, pieces: Sequence[Piece], flats: Sequence[Flat], fasteners: Sequence[Bolt | Weld]
) -> Contacts:
    bodies: list[Body] = [*pieces, *flats]
    boxes = np.array([body.bounds for body in bodies]).reshape(-1, 2, 3)
    contacts = Contacts({flat: [] for flat in flats}, {flat: [] for flat in flats}, {item: [] for item in fasteners})
    for index, other in overlapping(boxes[len(pieces) :], boxes).tolist():
        flat, body = flats[index], bodies[other]
        if isinstance(body, Piece) and _caps(flat, body):
            contacts.capped[flat].append(body)
        elif body is not flat and body.distance(flat.rim).min() <= CONTACT:
            contacts.welded[flat].append(body)
    for flat in flats:
        _trust_assemblies(building, flat, contacts)
    reaches = np.array([_box(item) for item in fasteners]).reshape(-1, 2, 3)
    for index, other in overlapping(reaches, boxes).tolist():
        if _holds(fasteners[index], bodies[other]):
            contacts.held[fasteners[index]].append(bodies[other])
    return contacts


def _caps(flat: Flat, piece: Piece) -> bool:
    """Whether the plate lies across an end of the piece, against a fair share of its steel."""
    end, inward = piece.end_near(flat.corners.mean(axis=0))
    cosine = abs(float(inward @ flat.normal))
    if cosine < _STEEPEST_CAP:
        return False
    section, drift = piece.section_near(end)
    outside = (end - flat.crossing(end, inward)) @ inward * cosine
    slack = piece.size * np.sqrt(max(1 - cosine**2, 0)) / 2
    if abs(outside) > flat.thickness / 2 + _CAP_GAP + slack:
        return False
    around = shapely.line_interpolate_point(section.outline.exterior, _AROUND, normalized=True)
    ring = shapely.get_coordinates(around) + np.array([0, drift])
    points = end + ring @ piece.line.axes[1:]
    points += np.outer((flat.origin - points) @ flat.normal / (inward @ flat.normal), inward)
    covered = flat.distance(points) <= CONTACT
    sides = np.sign(ring[covered, 0])
    return bool(covered.mean() >= _CAP_COVER and sides.min() < sides.max())


def _trust_assemblies(building: Building, flat: Flat, contacts: Contacts) -> None:
    """A plate that could cap several members belongs to the one in its own assembly, or else to the nearest."""
    capped = contacts.capped[flat]
    if len(capped) < 2:
        return
    assembly = None if flat.element is None else building.elements[flat.element].assembly

    def remoteness(piece: Piece) -> tuple[bool, float]:
        foreign = assembly is None or building.elements[piece.element].assembly != assembly
        return foreign, round(abs(float((piece.end_near(flat.origin)[0] - flat.origin) @ flat.normal)), 3)

    nearest = min(map(remoteness, capped))
    capped[:] = [piece for piece in capped if remoteness(piece) == nearest]


def _box(item: Bolt | Weld) -> Floats:
    points = np.array([item.start, item.end] if isinstance(item, Bolt) else [item.centre])
    return np.array([points.min(axis=0) - _WELD_REACH, points.max(axis=0) + _WELD_REACH])


def _holds(item: Bolt | Weld, body: Body) -> bool:
    if isinstance(item, Weld):
        return body.element in item.joins if item.joins else bool(body.distance(item.centre[None])[0] <= _WELD_REACH)
    along, length = direction(item), float(np.linalg.norm(item.end - item.start))
    if isinstance(body, Flat):
        if not parallel(along, body.normal):
            return False
        crossing = body.crossing(item.start, along)
        return bool(0 <= (crossing - item.start) @ along <= length and body.distance(crossing[None])[0] <= CONTACT)
    if abs(along @ body.line.axes[0]) > _STEEPEST_CAP:
        return False
    points = np.linspace(item.start, item.end, min(int(length / _SHANK_STEP) + 3, _SHANK_POINTS))[1:-1]
    return bool(body.distance(points).min() <= 0)
