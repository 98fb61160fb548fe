"""Turns each joint's parts, modelled or described, into a connection."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from analysis.model.building import Bolt, Building
from analysis.model.frame import Frame, Joint
from analysis.model.notes import Finding, InputError, Note
from analysis.offered_lines import assumption
from verification.joints.annex import JointsAnnex
from verification.joints.classes import classify
from verification.joints.connection import Connection, Connections, PlacedDetail
from verification.joints.recognition.bodies import Part, PlateBody, points_of
from verification.joints.recognition.connection_parts import ConnectionParts, elements_of, group_parts, pieces_of
from verification.joints.recognition.described import drawn
from verification.joints.recognition.identify import read_joint
from verification.joints.recognition.locator import JointLocator
from verification.joints.recognition.rules import Rules
from verification.joints.recognition.welded import read_welded
from verification.joints.recognition.zone import USUAL_ANCHOR, USUAL_BOLT, Assumed, JointZone, NotCovered
from verification.joints.settings import Drawing, Grades, JointSettings

_LARGEST_WASHER_M2 = 0.005
"""By judgement: a plate of up to 70 mm square is a washer, and adds no strength."""
_ASSUMPTIONS: dict[Assumed, tuple[str, str]] = {
    "bolt": (f"Bolts without a grade are assumed to be {USUAL_BOLT}.", f'bolt_grade = "{USUAL_BOLT}"'),
    "anchor": (f"Anchors without a grade are assumed to be {USUAL_ANCHOR}.", f'anchor_grade = "{USUAL_ANCHOR}"'),
    "plate": ("Plates without a grade are assumed to be S235.", 'plate_material = "S235"'),
    "concrete": (
        "The concrete under these base plates is assumed to be C25/30, with √(Ac1/Ac0) = 1.5 if it is not modelled.",
        'concrete = "C25/30"',
    ),
    "throat": ("Welds without a throat are assumed to be fillets as strong as the plates they join.", "throat_mm = 5"),
}


def recognise_joints(building: Building, frame: Frame, settings: JointSettings, annex: JointsAnnex) -> Connections:
    """The connections of the joints that are modelled or described, each with its class."""
    assembled = any(element.assembly is not None for element in building.elements)
    plated = any(panel.kind == "plate" for panel in building.panels)
    if not (building.bolts or (frame.joints and (plated or assembled or building.welds or settings.rules))):
        return Connections()
    reader = _Reader(building, frame, settings)
    found = {index: connection for index in range(len(frame.joints)) if (connection := reader.connection(index))}
    found = reader.without_incidental_contacts(found)
    reader.rules.require_used()
    rated, findings = classify(frame, found, settings, annex)
    sections = {index: bar.line.section for index, bar in enumerate(frame.bars)}
    return Connections(rated, (*reader.notes(rated), *findings), sections)


def _could_help(part: Part) -> bool:
    """A bolt, or a plate that is more than a washer."""
    return isinstance(part, Bolt) or (isinstance(part, PlateBody) and part.outline.area > _LARGEST_WASHER_M2)


def _inventory(parts: list[Part]) -> str:
    counts = Counter("plate" if isinstance(p, PlateBody) else "bolt" if isinstance(p, Bolt) else "weld" for p in parts)
    return ", ".join(f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items())


class _Reader:
    def __init__(self, building: Building, frame: Frame, settings: JointSettings) -> None:
        self.building, self.frame, self.settings = building, frame, settings
        self.steelwork = group_parts(building, frozenset(element for element, _ in frame.ignored))
        self.locator = JointLocator(frame, self.steelwork)
        self.groups = self.locator.groups_by_joint(self.steelwork.groups)
        plated = [group for group in self.steelwork.loose if group.plates]
        self.stiffeners = self.locator.groups_by_joint([*plated, *self.steelwork.groups], loose=True)
        self.assumed: dict[Assumed, set[int]] = defaultdict(set)
        self.rules = Rules(settings.rules, self.locator)

    def connection(self, index: int) -> Connection | None:
        joint = self.frame.joints[index]
        grades, rule = self.rules.of(joint)
        drawing = rule.drawing if rule else None
        groups = self.groups.get(index, [])
        if (drawing and drawing.kind == "none") or self.frame.bars[joint.bar].material.kind == "concrete":
            return None
        if not (drawing or groups or index in self.stiffeners or self._assembled(joint)):
            return None
        zone = self._zone(index, grades)
        if zone is None:
            return None
        connection: Connection | None
        if rule and drawing:
            connection = self._described(zone, joint, drawing, rule.place, groups)
        else:
            connection = self._modelled(zone, joint, groups) if groups else self._shop_welded(zone, joint)
        for what, elements in zone.assumed.items() if connection and connection.placed else ():
            self.assumed[what] |= elements
        return connection

    def without_incidental_contacts(self, found: dict[int, Connection]) -> dict[int, Connection]:
        """Leaves out the members that only happen to touch the parts of another member's joint."""
        used = {part for connection in found.values() if connection.placed for part in connection.placed.used}

        def has_own_parts(index: int) -> bool:
            joint = self.frame.joints[index]
            piece = self.locator.piece((joint.bar, joint.attachment))
            parts = (part for group in self.groups[index] for part in group.parts)
            touching = (part for part in parts if piece in pieces_of(part, self.steelwork.contacts))
            return any(part not in used or isinstance(part, Bolt) for part in touching)

        return {index: connection for index, connection in found.items() if connection.placed or has_own_parts(index)}

    def _assembled(self, joint: Joint) -> bool:
        own, *others = (self.building.elements[self.frame.bars[b].element].assembly for b in (joint.bar, *joint.to))
        return own is not None and own in others

    def _zone(self, index: int, grades: Grades) -> JointZone | None:
        """With all the parts near the joint, since a stiffener may serve several."""
        joint, locator = self.frame.joints[index], self.locator
        end = joint.bar, joint.attachment
        piece = locator.piece(end)
        if piece is None:
            return None
        groups = self.groups.get(index, [])
        nearby = [part for group in self.stiffeners.get(index, ()) for part in group.plates]
        parts = list(dict.fromkeys([*(part for group in groups for part in group.parts), *nearby]))
        adjoining = locator.adjoining(end, joint.to)
        small_parts = [item for group in groups for item in group.small_parts]
        contacts, common = self.steelwork.contacts, self.settings.grades
        building, frame, point = self.building, self.frame, locator.point(end)
        return JointZone(building, frame, end, point, piece, adjoining, parts, contacts, grades, common, small_parts)

    def _described(
        self, zone: JointZone, joint: Joint, drawing: Drawing, place: str, groups: list[ConnectionParts]
    ) -> Connection:
        try:
            zone, welded = drawn(zone, drawing), drawing.kind == "welded"
            placed = read_welded(zone, described=True) if welded else read_joint(zone, joint, self.locator)
        except NotCovered as reason:
            name = self.building.elements[zone.piece.element].name
            message = f'{place}: the joint of "{name}" cannot be a {drawing.kind} joint, since {reason}.'
            raise InputError(message) from None
        parts = tuple(sorted({element for group in groups for element in group.elements}))
        return Connection(parts, placed.detail.description, True, placed, unverified=placed.unverified)

    def _modelled(self, zone: JointZone, joint: Joint, groups: list[ConnectionParts]) -> Connection:
        try:
            placed = read_joint(zone, joint, self.locator)
        except NotCovered as reason:
            joined = {zone.piece, *(piece for piece, end in zone.adjoining.items() if end[0] in joint.to[:1])}
            parts = self.locator.own_parts(groups, joined) or [part for group in groups for part in group.parts]
            elements = tuple(sorted({*elements_of(parts), *zone.small_parts}))
            return Connection(elements, _inventory(parts), unverified=(f"The joint is not checked, since {reason}.",))
        ends = (placed.end, placed.support, zone.end)
        joined = {piece for end in ends if end and (piece := self.locator.piece(end))}
        own = self.locator.own_parts(groups, joined)
        used = [part for part in zone.parts if part in placed.used]
        uncounted = sum(part not in placed.used and _could_help(part) for part in own)
        elements = tuple(sorted({*elements_of([*own, *used]), *zone.small_parts}))
        description = placed.detail.description
        return Connection(elements, description, placed=placed, uncounted=uncounted, unverified=placed.unverified)

    def _shop_welded(self, zone: JointZone, joint: Joint) -> Connection | None:
        """A member with no parts of its own counts as welded if it fits, and has an assembly or stiffeners to show."""
        if not self.locator.is_end(zone.end):
            return None
        try:
            placed = read_welded(zone)
        except NotCovered:
            return None
        stiffeners = [part for part in zone.parts if part in placed.used and _in_line(part, zone, placed)]
        if not (stiffeners or self._assembled(joint)):
            return None
        return Connection(tuple(sorted(elements_of(stiffeners))), placed.detail.description, placed=placed)

    def notes(self, found: dict[int, Connection]) -> Iterator[Note]:
        for what, (message, line) in _ASSUMPTIONS.items():
            if self.assumed[what]:
                yield assumption(self.building, message, "connection", self.assumed[what], line)
        assigned = {element for connection in found.values() for element in connection.parts}
        assigned |= {element for groups in self.groups.values() for group in groups for element in group.elements}
        if left := [group for group in self.steelwork.groups if assigned.isdisjoint(group.elements)]:
            members = sorted({piece.element for group in left for piece in group.pieces})
            message = f"Groups of plates and bolts at no joint of the frame, and so not checked: {len(left)}."
            yield Finding("unplaced-connection", "info", message, tuple(members))


def _in_line(part: Part, zone: JointZone, placed: PlacedDetail) -> bool:
    """Whether a stiffener lies behind the member, and so is there for it."""
    middle = points_of(part).mean(axis=0)
    return isinstance(part, PlateBody) and abs((middle - placed.origin) @ placed.axes[2]) <= zone.piece.size
