"""Turns each joint's parts, modelled or described, into a connection."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from analysis.derivation.assumptions import assumption
from analysis.model.building import Bolt, Building
from analysis.model.frame import Frame, Joint
from analysis.model.notes import Finding, InputError, Note
from verification.joints.annex import JointsAnnex
from verification.joints.classes import classify
from verification.joints.connection import Connection, Connections, Reading
from verification.joints.recognition.bodies import Flat
from verification.joints.recognition.described import drawn
from verification.joints.recognition.knots import Knot, Part, elements_of, find_knots, pieces_of
from verification.joints.recognition.places import Places
from verification.joints.recognition.reading import read_joint
from verification.joints.recognition.rules import Rules
from verification.joints.recognition.site import USUAL_ANCHOR, USUAL_BOLT, Guess, NotCovered, Site
from verification.joints.recognition.welded import read_welded
from verification.joints.settings import Drawing, Grades, JointSettings

_LARGEST_WASHER = 0.005
_GUESSES: dict[Guess, tuple[str, str]] = {
    "bolt": (f"Bolts without a grade are taken as {USUAL_BOLT}.", f'bolt_grade = "{USUAL_BOLT}"'),
    "anchor": (f"Anchors without a grade are taken as {USUAL_ANCHOR}.", f'anchor_grade = "{USUAL_ANCHOR}"'),
    "plate": ("Plates without a grade are taken as S235.", 'plate_material = "S235"'),
    "concrete": (
        "The concrete under these base plates is taken as C25/30 and, if not modelled, half as wide again.",
        'concrete = "C25/30"',
    ),
    "throat": ("Welds without a throat are taken as fillets as strong as the plates that they join.", "throat_mm = 5"),
}


def recognise_joints(building: Building, frame: Frame, settings: JointSettings, annex: JointsAnnex) -> Connections:
    """The connections of the joints that are modelled or described, each with its class."""
    assembled = any(element.assembly is not None for element in building.elements)
    plated = any(panel.kind == "plate" for panel in building.panels)
    if not (building.bolts or (frame.joints and (plated or assembled or building.welds or settings.rules))):
        return Connections()
    reader = _Reader(building, frame, settings)
    found = {index: connection for index in range(len(frame.joints)) if (connection := reader.connection(index))}
    found = reader.without_bystanders(found)
    reader.rules.require_used()
    rated, findings = classify(frame, found, settings, annex)
    sections = {index: bar.line.section for index, bar in enumerate(frame.bars)}
    return Connections(rated, (*reader.notes(rated), *findings), sections)


def _could_help(part: Part) -> bool:
    """A bolt, or a plate that is more than a washer."""
    return isinstance(part, Bolt) or (isinstance(part, Flat) and part.outline.area > _LARGEST_WASHER)


def _inventory(parts: list[Part]) -> str:
    counts = Counter("plate" if isinstance(p, Flat) else "bolt" if isinstance(p, Bolt) else "weld" for p in parts)
    return ", ".join(f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items())


class _Reader:
    def __init__(self, building: Building, frame: Frame, settings: JointSettings) -> None:
        self.building, self.frame, self.settings = building, frame, settings
        self.steelwork = find_knots(building, frozenset(element for element, _ in frame.ignored))
        self.places = Places(frame, self.steelwork)
        self.knots = self.places.knots_by_joint(self.steelwork.knots)
        plated = [group for group in self.steelwork.loose if group.flats]
        self.stiffeners = self.places.knots_by_joint([*plated, *self.steelwork.knots], loose=True)
        self.guesses: dict[Guess, set[int]] = defaultdict(set)
        self.rules = Rules(settings.rules, self.places)

    def connection(self, index: int) -> Connection | None:
        joint = self.frame.joints[index]
        grades, rule = self.rules.of(joint)
        drawing = rule.drawing if rule else None
        knots = self.knots.get(index, [])
        if (drawing and drawing.kind == "none") or self.frame.bars[joint.bar].material.kind == "concrete":
            return None
        if not (drawing or knots or index in self.stiffeners or self._assembled(joint)):
            return None
        site = self._site(index, grades)
        if site is None:
            return None
        connection: Connection | None
        if rule and drawing:
            connection = self._described(site, joint, drawing, rule.place, knots)
        else:
            connection = self._modelled(site, joint, knots) if knots else self._shop_welded(site, joint)
        for what, elements in site.guesses.items() if connection and connection.reading else ():
            self.guesses[what] |= elements
        return connection

    def without_bystanders(self, found: dict[int, Connection]) -> dict[int, Connection]:
        """Leaves out the members that only happen to touch the parts of another member's joint."""
        used = {part for connection in found.values() if connection.reading for part in connection.reading.used}

        def has_own_parts(index: int) -> bool:
            joint = self.frame.joints[index]
            piece = self.places.piece((joint.bar, joint.attachment))
            parts = (part for knot in self.knots[index] for part in knot.parts)
            touching = (part for part in parts if piece in pieces_of(part, self.steelwork.contacts))
            return any(part not in used or isinstance(part, Bolt) for part in touching)

        return {index: connection for index, connection in found.items() if connection.reading or has_own_parts(index)}

    def _assembled(self, joint: Joint) -> bool:
        own, *others = (self.building.elements[self.frame.bars[b].element].assembly for b in (joint.bar, *joint.to))
        return own is not None and own in others

    def _site(self, index: int, grades: Grades) -> Site | None:
        """With all the parts near the joint, since a stiffener may serve several."""
        joint, places = self.frame.joints[index], self.places
        end = joint.bar, joint.attachment
        piece = places.piece(end)
        if piece is None:
            return None
        knots = self.knots.get(index, [])
        nearby = [part for knot in self.stiffeners.get(index, ()) for part in knot.flats]
        parts = list(dict.fromkeys([*(part for knot in knots for part in knot.parts), *nearby]))
        partners, trinkets = places.partners(end, joint.to), [item for knot in knots for item in knot.trinkets]
        contacts, common = self.steelwork.contacts, self.settings.grades
        point = places.point(end)
        return Site(self.building, self.frame, end, point, piece, partners, parts, contacts, grades, common, trinkets)

    def _described(self, site: Site, joint: Joint, drawing: Drawing, place: str, knots: list[Knot]) -> Connection:
        try:
            site = drawn(site, drawing)
            reading = (
                read_welded(site, described=True) if drawing.kind == "welded" else read_joint(site, joint, self.places)
            )
        except NotCovered as reason:
            name = self.building.elements[site.piece.element].name
            raise InputError(
                f'{place}: the joint of "{name}" cannot be a {drawing.kind} joint, since {reason}.'
            ) from None
        parts = tuple(sorted({element for knot in knots for element in knot.elements}))
        return Connection(parts, reading.detail.description, True, reading, gaps=reading.gaps)

    def _modelled(self, site: Site, joint: Joint, knots: list[Knot]) -> Connection:
        try:
            reading = read_joint(site, joint, self.places)
        except NotCovered as reason:
            joined = {site.piece, *(piece for piece, end in site.partners.items() if end[0] in joint.to[:1])}
            parts = self.places.own_parts(knots, joined) or [part for knot in knots for part in knot.parts]
            elements = tuple(sorted({*elements_of(parts), *site.trinkets}))
            return Connection(elements, _inventory(parts), gaps=(f"The joint is not checked, since {reason}.",))
        ends = (reading.end, reading.support, site.end)
        joined = {piece for end in ends if end and (piece := self.places.piece(end))}
        own = self.places.own_parts(knots, joined)
        used = [part for part in site.parts if part in reading.used]
        spare = sum(part not in reading.used and _could_help(part) for part in own)
        elements = tuple(sorted({*elements_of([*own, *used]), *site.trinkets}))
        return Connection(elements, reading.detail.description, reading=reading, spare=spare, gaps=reading.gaps)

    def _shop_welded(self, site: Site, joint: Joint) -> Connection | None:
        """A member with no parts of its own counts as welded if it fits, and has an assembly or stiffeners to show."""
        if not self.places.is_end(site.end):
            return None
        try:
            reading = read_welded(site)
        except NotCovered:
            return None
        stiffeners = [part for part in site.parts if part in reading.used and _in_line(part, site, reading)]
        if not (stiffeners or self._assembled(joint)):
            return None
        return Connection(tuple(sorted(elements_of(stiffeners))), reading.detail.description, reading=reading)

    def notes(self, found: dict[int, Connection]) -> Iterator[Note]:
        for what, (message, line) in _GUESSES.items():
            if self.guesses[what]:
                yield assumption(self.building, message, "connection", self.guesses[what], line)
        placed = {element for connection in found.values() for element in connection.parts}
        placed |= {element for knots in self.knots.values() for knot in knots for element in knot.elements}
        if left := [knot for knot in self.steelwork.knots if placed.isdisjoint(knot.elements)]:
            members = sorted({piece.element for knot in left for piece in knot.pieces})
            message = f"Groups of plates and bolts at no joint of the frame, and so not checked: {len(left)}."
            yield Finding("unplaced-connection", "info", message, tuple(members))


def _in_line(part: Part, site: Site, reading: Reading) -> bool:
    """Whether a stiffener lies behind the member, and so is there for it."""
    return (
        isinstance(part, Flat)
        and abs((part.corners.mean(axis=0) - reading.origin) @ reading.axes[2]) <= site.piece.size
    )
