"""Groups the plates, bolts and welds of a building into the parts of each connection.

This needs no frame. Parts that hold each other make a connection, if they also join two members or cap one. A
stiffener, a nut or a washer then goes to the connection beside it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import KDTree

from analysis.frame.geometry import cos_deg
from analysis.graphs import components
from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Building, Weld
from verification.joints.recognition.bodies import MemberPiece, Part, PlateBody, box_around, overlapping, points_of
from verification.joints.recognition.contacts import PartContacts, find_contacts
from verification.joints.recognition.fittings import plates_of
from verification.joints.tolerances import FACE_MAX_SKEW_DEG

_LARGEST_PART_M = 2.5
"""By judgement: a longer plate is part of a member or of the cladding, and would link distant joints."""
_LONGEST_UNBOLTED_M = 1.5
"""By judgement: a longer plate with no bolts or welds is a strip along its members, and no connection."""
_SAME_GROUP_M = 0.3
"""By judgement: parts between the same members that lie within this, a wide pitch, are one connection."""
_STIFFENER_REACH_M, _SMALL_PART_REACH_M = 0.15, 0.05
"""By judgement: how far beyond a connection's plates its stiffeners lie, and its nuts and washers."""


@dataclass(eq=False)
class ConnectionParts:
    """Parts and the `pieces` that they join. `small_parts` are the elements of its nuts, washers and rods."""

    parts: list[Part] = field(default_factory=list)
    pieces: list[MemberPiece] = field(default_factory=list)
    small_parts: list[int] = field(default_factory=list)

    @property
    def plates(self) -> list[PlateBody]:
        return [part for part in self.parts if isinstance(part, PlateBody)]

    @property
    def points(self) -> Floats:
        return np.vstack([points_of(part) for part in self.parts])

    @property
    def bounds(self) -> Floats:
        return box_around(self.points)

    @property
    def elements(self) -> set[int]:
        return {*elements_of(self.parts), *self.small_parts}


@dataclass(frozen=True, eq=False)
class Steelwork:
    """`loose` are the groups of parts that join nothing: stiffeners in a span, lone holes, plates without a member."""

    pieces: dict[int, list[MemberPiece]]
    contacts: PartContacts
    groups: list[ConnectionParts]
    loose: list[ConnectionParts]


def elements_of(parts: Iterable[Part]) -> set[int]:
    return {part.element for part in parts if part.element is not None}


def group_parts(building: Building, not_members: frozenset[int] = frozenset()) -> Steelwork:
    """`not_members` are members that the frame left out as fittings."""
    members = [member for member in building.members if member.element not in not_members]
    meshes = [element.mesh for element in building.elements]
    pieces = {m.element: [MemberPiece(m.element, line, meshes[m.element]) for line in m.segments] for m in members}
    plates, small_parts = _plates_and_small_parts(building, not_members)
    fasteners: list[Bolt | Weld] = [*(b for b in building.bolts if (b.start != b.end).any()), *building.welds]
    every = [piece for own in pieces.values() for piece in own] if plates or fasteners else []
    contacts = find_contacts(building, every, plates, fasteners)
    linked = _linked([*plates, *fasteners], contacts)
    groups = _merged([group for group in linked if _joins(group, contacts)])
    loose = _add_stiffeners(groups, [group for group in linked if not _joins(group, contacts)])
    _add_small_parts(building, groups, small_parts)
    return Steelwork(pieces, contacts, groups, loose)


def _plates_and_small_parts(building: Building, not_members: frozenset[int]) -> tuple[list[PlateBody], list[int]]:
    plates = [PlateBody.of(panel) for panel in building.panels if panel.kind == "plate"]
    taken = {*(panel.element for panel in building.panels), *(bolt.element for bolt in building.bolts)}
    merged = {part for member in building.members for part in member.parts}
    small_parts = []
    for index in sorted({*(element for element, _ in building.ignored), *not_members, *merged} - taken):
        mesh, material = building.elements[index].mesh, building.elements[index].material
        if mesh is None or not len(mesh.vertices) or (material and material.kind != "steel"):
            continue
        if np.ptp(mesh.vertices, axis=0).max() < _LARGEST_PART_M:
            legs = plates_of(index, mesh)
            plates += legs
            small_parts += [] if legs else [index]
    return [plate for plate in plates if np.ptp(plate.corners, axis=0).max() < _LARGEST_PART_M], small_parts


def _links(parts: Sequence[Part], contacts: PartContacts) -> Iterator[tuple[Part, Part]]:
    bare: dict[frozenset[int | None], list[Part]] = defaultdict(list)
    for part in parts:
        bodies = contacts.welded[part] if isinstance(part, PlateBody) else contacts.held[part]
        yield from ((part, body) for body in bodies if isinstance(body, PlateBody))
        if len(bodies) > 1 and not any(isinstance(each, PlateBody) for each in (part, *bodies)):
            bare[frozenset(body.element for body in bodies)].append(part)
    for group in bare.values():
        pairs = KDTree([points_of(part)[0] for part in group]).query_pairs(_SAME_GROUP_M, output_type="ndarray")
        yield from ((group[first], group[second]) for first, second in pairs)


def _linked(parts: Sequence[Part], contacts: PartContacts) -> list[ConnectionParts]:
    number = {part: index for index, part in enumerate(parts)}
    links = np.array([(number[a], number[b]) for a, b in _links(parts, contacts)], np.intp).reshape(-1, 2)
    linked: dict[int, ConnectionParts] = defaultdict(ConnectionParts)
    for part, label in zip(parts, components(len(parts), links[:, 0], links[:, 1]).tolist(), strict=True):
        group = linked[label]
        group.parts.append(part)
        group.pieces += [piece for piece in pieces_of(part, contacts) if piece not in group.pieces]
    return list(linked.values())


def pieces_of(part: Part, contacts: PartContacts) -> list[MemberPiece]:
    """The members that a part is in direct contact with."""
    bodies = [*contacts.capped[part], *contacts.welded[part]] if isinstance(part, PlateBody) else contacts.held[part]
    return [body for body in bodies if isinstance(body, MemberPiece)]


def _joins(group: ConnectionParts, contacts: PartContacts) -> bool:
    """Whether it joins two members, or caps one with bolts or as its base. A long bare strip joins nothing."""
    fastened = len(group.plates) < len(group.parts)
    caps = [(plate, piece) for plate in group.plates for piece in contacts.capped[plate]]
    upright = cos_deg(FACE_MAX_SKEW_DEG)
    if any(fastened or piece.end_near(plate.origin)[1][2] > upright for plate, piece in caps):
        return True
    compact = fastened or bool(caps) or np.ptp(group.bounds, axis=0).max() < _LONGEST_UNBOLTED_M
    return bool(compact) and len({piece.element for piece in group.pieces}) > 1


def _merged(groups: list[ConnectionParts]) -> list[ConnectionParts]:
    """Neighbours between the same members are one, like the web's and the flanges' plates of a splice."""
    boxes = np.array([box_around(group.points, _SAME_GROUP_M / 2) for group in groups])
    pairs = overlapping(boxes, boxes)
    same = pairs[[set(groups[first].pieces) == set(groups[second].pieces) for first, second in pairs]]
    merged: dict[int, ConnectionParts] = {}
    for group, label in zip(groups, components(len(groups), same[:, 0], same[:, 1]).tolist(), strict=True):
        merged.setdefault(label, ConnectionParts(pieces=group.pieces)).parts.extend(group.parts)
    return list(merged.values())


def _add_stiffeners(groups: list[ConnectionParts], others: list[ConnectionParts]) -> list[ConnectionParts]:
    """Gives the plates that stand on one member to the nearest group on it, and returns those that are left."""
    on: dict[MemberPiece, list[tuple[int, Floats]]] = defaultdict(list)
    for index, group in enumerate(groups):
        for piece in group.pieces:
            on[piece].append((index, piece.local(group.points)[:, 0]))
    left = []
    for other in others:
        unbolted = other.plates and not any(isinstance(part, Bolt) for part in other.parts)
        distances = []
        for piece in other.pieces if unbolted and np.ptp(other.bounds, axis=0).max() < _LONGEST_UNBOLTED_M else ():
            at = piece.local(other.points)[:, 0]
            distances += [(max(spread.min() - at.max(), at.min() - spread.max(), 0), i) for i, spread in on[piece]]
        if distances and min(distances)[0] <= _STIFFENER_REACH_M:
            groups[min(distances)[1]].parts.extend(other.parts)
        else:
            left.append(other)
    return left


def _add_small_parts(building: Building, groups: list[ConnectionParts], small_parts: list[int]) -> None:
    meshes = [mesh.vertices for index in small_parts if (mesh := building.elements[index].mesh)]
    boxes = np.array([box_around(mesh, _SMALL_PART_REACH_M) for mesh in meshes])
    nearest = dict(overlapping(boxes, np.array([group.bounds for group in groups])).tolist())
    for small_part, group in nearest.items():
        groups[group].small_parts.append(small_parts[small_part])
