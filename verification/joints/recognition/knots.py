"""Groups the plates, bolts and welds of a building into knots, one for each place where steelwork is joined.

This needs no frame. Parts that hold each other make a knot, if they also join two members or cap one. A stiffener, a
nut or a washer then goes to the knot beside it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from scipy.spatial import KDTree

from analysis.graphs import components
from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Building, Weld
from verification.joints.recognition.bodies import PARALLEL, Flat, Piece, overlapping
from verification.joints.recognition.contacts import Contacts, find_contacts
from verification.joints.recognition.fittings import flats_of

Part: TypeAlias = Flat | Bolt | Weld

_LARGEST_PART = 2.5
"""A longer plate is part of a member or of the cladding, and would tie distant joints together."""
_LONGEST_BARE = 1.5
_SAME_GROUP = 0.3
_STIFFENER_REACH = 0.15
_TRINKET_REACH = 0.05


@dataclass(eq=False)
class Knot:
    """Parts and the `pieces` that they join. `trinkets` are the elements of its nuts, washers and rods."""

    parts: list[Part] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    trinkets: list[int] = field(default_factory=list)

    @property
    def flats(self) -> list[Flat]:
        return [part for part in self.parts if isinstance(part, Flat)]

    @property
    def points(self) -> Floats:
        return np.vstack([points_of(part) for part in self.parts])

    @property
    def bounds(self) -> Floats:
        return np.array([self.points.min(axis=0), self.points.max(axis=0)])

    @property
    def elements(self) -> set[int]:
        return {*elements_of(self.parts), *self.trinkets}


@dataclass(frozen=True, eq=False)
class Steelwork:
    """`loose` are the groups of parts that join nothing: stiffeners in a span, lone holes, plates without a member."""

    pieces: dict[int, list[Piece]]
    contacts: Contacts
    knots: list[Knot]
    loose: list[Knot]


def points_of(part: Part) -> Floats:
    if isinstance(part, Flat):
        return part.corners
    return np.array([part.start, part.end] if isinstance(part, Bolt) else [part.centre])


def elements_of(parts: Iterable[Part]) -> set[int]:
    return {part.element for part in parts if part.element is not None}


def find_knots(building: Building, not_members: frozenset[int] = frozenset()) -> Steelwork:
    """`not_members` are members that the frame left out as fittings."""
    pieces = {
        member.element: [Piece(member.element, s, building.elements[member.element].mesh) for s in member.segments]
        for member in building.members
        if member.element not in not_members
    }
    flats, trinkets = _plates_and_trinkets(building, not_members)
    fasteners: list[Bolt | Weld] = [*(b for b in building.bolts if (b.start != b.end).any()), *building.welds]
    every = [piece for own in pieces.values() for piece in own] if flats or fasteners else []
    contacts = find_contacts(building, every, flats, fasteners)
    groups = _groups([*flats, *fasteners], contacts)
    knots = _merged([group for group in groups if _joins(group, contacts)])
    loose = _adopt(knots, [group for group in groups if not _joins(group, contacts)])
    _add_trinkets(building, knots, trinkets)
    return Steelwork(pieces, contacts, knots, loose)


def _plates_and_trinkets(building: Building, not_members: frozenset[int]) -> tuple[list[Flat], list[int]]:
    flats = [Flat.of(panel) for panel in building.panels if panel.kind == "plate"]
    taken = {*(panel.element for panel in building.panels), *(bolt.element for bolt in building.bolts)}
    merged = {part for member in building.members for part in member.parts}
    trinkets = []
    for index in sorted({*(element for element, _ in building.ignored), *not_members, *merged} - taken):
        mesh, material = building.elements[index].mesh, building.elements[index].material
        if mesh is None or not len(mesh.vertices) or (material and material.kind != "steel"):
            continue
        if np.ptp(mesh.vertices, axis=0).max() < _LARGEST_PART:
            legs = flats_of(index, mesh)
            flats += legs
            trinkets += [] if legs else [index]
    return [flat for flat in flats if np.ptp(flat.corners, axis=0).max() < _LARGEST_PART], trinkets


def _links(parts: Sequence[Part], contacts: Contacts) -> Iterator[tuple[Part, Part]]:
    bare: dict[frozenset[int | None], list[Part]] = defaultdict(list)
    for part in parts:
        bodies = contacts.welded[part] if isinstance(part, Flat) else contacts.held[part]
        yield from ((part, body) for body in bodies if isinstance(body, Flat))
        if not isinstance(part, Flat) and len(bodies) > 1 and not any(isinstance(body, Flat) for body in bodies):
            bare[frozenset(body.element for body in bodies)].append(part)
    for group in bare.values():
        pairs = KDTree([points_of(part)[0] for part in group]).query_pairs(_SAME_GROUP, output_type="ndarray")
        yield from ((group[first], group[second]) for first, second in pairs)


def _groups(parts: Sequence[Part], contacts: Contacts) -> list[Knot]:
    number = {part: index for index, part in enumerate(parts)}
    links = np.array([(number[a], number[b]) for a, b in _links(parts, contacts)], np.intp).reshape(-1, 2)
    groups: dict[int, Knot] = defaultdict(Knot)
    for part, label in zip(parts, components(len(parts), links[:, 0], links[:, 1]).tolist(), strict=True):
        group = groups[label]
        group.parts.append(part)
        group.pieces += [piece for piece in pieces_of(part, contacts) if piece not in group.pieces]
    return list(groups.values())


def pieces_of(part: Part, contacts: Contacts) -> list[Piece]:
    """The members that a part is in direct contact with."""
    bodies = [*contacts.capped[part], *contacts.welded[part]] if isinstance(part, Flat) else contacts.held[part]
    return [body for body in bodies if isinstance(body, Piece)]


def _joins(group: Knot, contacts: Contacts) -> bool:
    """Whether it joins two members, or caps one with bolts or under its foot. A long bare strip joins nothing."""
    fastened = len(group.flats) < len(group.parts)
    caps = [(flat, piece) for flat in group.flats for piece in contacts.capped[flat]]
    if any(fastened or piece.end_near(flat.origin)[1][2] > PARALLEL for flat, piece in caps):
        return True
    compact = fastened or bool(caps) or np.ptp(group.bounds, axis=0).max() < _LONGEST_BARE
    return bool(compact) and len({piece.element for piece in group.pieces}) > 1


def _merged(knots: list[Knot]) -> list[Knot]:
    """Neighbours between the same members are one, like the web's and the flanges' plates of a splice."""
    boxes = np.array([knot.bounds + np.array([[-_SAME_GROUP], [_SAME_GROUP]]) / 2 for knot in knots])
    pairs = overlapping(boxes, boxes)
    same = pairs[[set(knots[first].pieces) == set(knots[second].pieces) for first, second in pairs]]
    merged: dict[int, Knot] = {}
    for knot, label in zip(knots, components(len(knots), same[:, 0], same[:, 1]).tolist(), strict=True):
        merged.setdefault(label, Knot(pieces=knot.pieces)).parts.extend(knot.parts)
    return list(merged.values())


def _adopt(knots: list[Knot], strays: list[Knot]) -> list[Knot]:
    """Gives the plates that stand on one member to the nearest knot on it, and returns those that are left."""
    on: dict[Piece, list[tuple[int, Floats]]] = defaultdict(list)
    for index, knot in enumerate(knots):
        for piece in knot.pieces:
            on[piece].append((index, piece.local(knot.points)[:, 0]))
    left = []
    for stray in strays:
        unbolted = stray.flats and not any(isinstance(part, Bolt) for part in stray.parts)
        gaps = []
        for piece in stray.pieces if unbolted and np.ptp(stray.bounds, axis=0).max() < _LONGEST_BARE else ():
            at = piece.local(stray.points)[:, 0]
            gaps += [(max(spread.min() - at.max(), at.min() - spread.max(), 0), i) for i, spread in on[piece]]
        if gaps and min(gaps)[0] <= _STIFFENER_REACH:
            knots[min(gaps)[1]].parts.extend(stray.parts)
        else:
            left.append(stray)
    return left


def _add_trinkets(building: Building, knots: list[Knot], trinkets: list[int]) -> None:
    meshes = [mesh.vertices for index in trinkets if (mesh := building.elements[index].mesh)]
    boxes = np.array([(mesh.min(axis=0) - _TRINKET_REACH, mesh.max(axis=0) + _TRINKET_REACH) for mesh in meshes])
    nearest = dict(overlapping(boxes, np.array([knot.bounds for knot in knots])).tolist())
    for trinket, knot in nearest.items():
        knots[knot].trinkets.append(trinkets[trinket])
